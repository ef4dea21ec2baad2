//! Card dumps. The input follows the opening of each kind, so that every reader is reached.
#![no_main]

const OPENINGS: [&str; 10] = [
    "",
    "select MF/ADF.USIM/EF.ACC\nupdate_binary 0008\n",
    "IMSI: 001010000000003\nACC: 0008\n",
    "AT+CRSM=176,28536,0,0,2\n+CRSM: 144,0,\"0008\"\n",
    "AT+CSIM=14,\"00A40004026F78\"\n+CSIM: 4,\"6119\"\nAT+CSIM=",
    "pySIM-shell (00:MF/ADF.USIM/EF.ACC)> read_binary\n0008\npySIM-shell (00:MF/ADF.USIM/EF.FPLMN)> ",
    "Generated card parameters :\n > MCC/MNC : 001/01\n > ",
    "supi: 'imsi-001010000000003'\n",
    "{\"files\": {\"MF/DF.GSM/EF.AD\": {\"body\": ",
    "[usim]\nmode = soft\n",
];

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    cellbar_fuzz::profile(&[OPENINGS[input.len() % OPENINGS.len()].as_bytes(), input].concat());
});

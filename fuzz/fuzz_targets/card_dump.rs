//! Card dumps. The input follows the opening of each kind, so that every reader is reached.
#![no_main]

const OPENINGS: [&str; 5] = [
    "",
    "select MF/ADF.USIM/EF.ACC\nupdate_binary 0008\n",
    "IMSI: 001010000000003\nACC: 0008\n",
    "AT+CRSM=176,28536,0,0,2\n+CRSM: 144,0,\"0008\"\n",
    "[usim]\nmode = soft\n",
];

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    cellbar_fuzz::profile(&[OPENINGS[input.len() % OPENINGS.len()].as_bytes(), input].concat());
});

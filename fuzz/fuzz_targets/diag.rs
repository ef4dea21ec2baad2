//! Qualcomm DIAG: the input as it is, which may be DLF, and as HDLC frames with sound checksums.
#![no_main]

const CRC: crc::Crc<u16> = crc::Crc::<u16>::new(&crc::CRC_16_IBM_SDLC);
const FLAG: u8 = 0x7e;
const ESCAPE: u8 = 0x7d;

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    cellbar_fuzz::capture(input, None);
    let mut framed = Vec::new();
    for body in input.split(|&byte| byte == FLAG) {
        for &byte in body.iter().chain(&CRC.checksum(body).to_le_bytes()) {
            match byte {
                FLAG | ESCAPE => framed.extend([ESCAPE, byte ^ 0x20]),
                _ => framed.push(byte),
            }
        }
        framed.push(FLAG);
    }
    cellbar_fuzz::capture(&framed, None);
});

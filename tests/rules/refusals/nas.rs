//! NAS messages in hex, as TS 24.301 8.2, TS 24.501 8.2 and TS 24.008 9 lay them out.

/// With the IMSI 001010000000003.
pub const ATTACH: &str = "0741 71 08 0910100000000030 02e0e0 0004 0201d011";
pub const LOW_PRIORITY_ATTACH: &str = "0741 71 08 0910100000000030 02e0e0 0004 0201d011 d1";
/// With the IMSI 001010000000009.
pub const OTHER_CARDS_ATTACH: &str = "0741 71 08 0910100000000090 02e0e0 0004 0201d011";
pub const GUTI_ATTACH: &str = "0741 01 0b f600f120000101c0000001 02e0e0 0004 0201d011";
pub const EMERGENCY_ATTACH: &str = "0741 76 08 0910100000000030 02e0e0 0004 0201d014";
pub const UPDATE: &str = "0748 00 0b f600f120000101c0000001";
pub const PERIODIC_UPDATE: &str = "0748 03 0b f600f120000101c0000001";
pub const SERVICE: &str = "074c 08 05 f4c0000001";
pub const LOW_PRIORITY_SERVICE: &str = "074c 08 05 f4c0000001 d1";
pub const SHORT_SERVICE: &str = "c7 01 a1b2";
pub const CONTROL_PLANE_SERVICE: &str = "074d 00";
pub const PAGED_SERVICE: &str = "074d 01";
pub const SWITCH_OFF: &str = "0745 09 0b f600f120000101c0000001";
pub const DETACH: &str = "0745 01 0b f600f120000101c0000001";
/// It chooses ciphering algorithm 2.
pub const SECURITY_MODE: &str = "37 a1b2c3d4 00 075d 22 00 02e0e0";
/// For the tracking area 0x51 of 001-02.
pub const ATTACH_ACCEPT: &str = "0742 01 49 06 0000f1200051 0003 5201c2";
pub const UPDATE_ACCEPT: &str = "0749 00";
pub const SERVICE_ACCEPT: &str = "074f";
/// An ATTACH REJECT for congestion, with T3346 at 5 min.
pub const CONGESTION: &str = "0744 16 5f0125";

/// With a 5G-GUTI.
pub const REGISTRATION: &str = "7e0041 01 000b f200f120010041c0000001";
pub const MOBILITY_REGISTRATION: &str = "7e0041 02 000b f200f120010041c0000001";
pub const REGISTRATION_ACCEPT: &str = "7e0042 01 01";

pub const LOCATION_UPDATE: &str = "0508 00 00f1200051 33 05 f4c0000001";
pub const GPRS_ATTACH: &str = "0801 02 e5e0 01 0000 05 f4c0000001 00f120005101 05 1a53432b25";
pub const COMBINED_GPRS_ATTACH: &str =
    "0801 02 e5e0 03 0000 05 f4c0000001 00f120005101 05 1a53432b25";
/// For the location area 0x51 of 001-02.
pub const LOCATION_ACCEPT: &str = "0502 00f1200051";
pub const GPRS_ACCEPT: &str = "0802 01 49 44 00f120005101";

/// An EPS or 5GS message behind a header that says it is integrity protected.
pub fn protected(hex: &str) -> String {
    let header = if hex.starts_with("7e") { "7e01" } else { "17" };
    format!("{header} a1b2c3d4 05 {hex}")
}

/// An EPS message of the same length, as it looks when it is ciphered.
pub fn ciphered(hex: &str) -> String {
    format!("27 a1b2c3d4 05 {}", "9c".repeat(hex.replace(' ', "").len() / 2))
}

//! AT lines: as one frame, as a log, and as a card. The input follows an opening, so that each kind of
//! line is reached.
#![no_main]

use cellbar::Channel;

const OPENINGS: [&str; 11] = [
    "",
    "+CEREG: ",
    "+CGREG: ",
    "+C5GREG: ",
    "+CEER: ",
    "+CESQ: ",
    "%XMONITOR: ",
    "AT+CIMI\r\n",
    "AT+CRSM=176,28536,0,0,2\r\n+CRSM: ",
    "[2024-01-02 10:00:00.000] AT+CFUN=4\n[",
    "[00001000ms] AT RX (9): +COPS: ",
];

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let text = [OPENINGS[input.len() % OPENINGS.len()].as_bytes(), input].concat();
    std::hint::black_box(cellbar_fuzz::invariants::check(Channel::At, &text).to_string());
    cellbar_fuzz::capture(&text, None);
    cellbar_fuzz::profile(&text);
});

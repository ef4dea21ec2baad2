//! XER and Wireshark's PDML, and the binder behind it.
#![no_main]

libfuzzer_sys::fuzz_target!(|text: &str| {
    // An opening in front leads the reader into this notation at once.
    for opening in ["<BCCH-DL-SCH-Message>\n", "<SIB1>\n", "<packet>\n"] {
        cellbar_fuzz::decoded::check(&format!("{opening}{text}"));
    }
});

//! Wireshark's tree, and the binder behind it.
#![no_main]

libfuzzer_sys::fuzz_target!(|text: &str| {
    // An opening in front leads the reader into this notation at once.
    for opening in
        ["Frame 1: 2 bytes on wire\n", "LTE Radio Resource Control (RRC) protocol\n", "sib2\n"]
    {
        cellbar_fuzz::decoded::check(&format!("{opening}{text}"));
    }
});

//! ASN.1 value notation and JSON, and the binder behind it.
#![no_main]

libfuzzer_sys::fuzz_target!(|text: &str| {
    // An opening in front leads the reader into this notation at once.
    for opening in ["value BCCH-DL-SCH-Message ::= {\n", "sib2 {\n", "{\"_source\": {\n"] {
        cellbar_fuzz::decoded::check(&format!("{opening}{text}"));
    }
});

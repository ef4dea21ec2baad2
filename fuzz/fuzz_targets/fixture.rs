//! Fixtures, read and run.
#![no_main]

use cellbar::fixture::Fixture;

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    if let Ok(reports) = Fixture::parse(input).and_then(|fixture| fixture.run()) {
        assert!(!reports.is_empty());
    }
});

//! What holds for any text. The fuzz targets use this file too.

use cellbar::capture::{Options, Reader};
use cellbar::{Decoder, Record};

/// Reads a text, and asserts that what is rebuilt from it is a sound message, whole or cut short.
pub fn check(text: &str) -> Vec<Record> {
    let Ok(reader) = Reader::new(text.as_bytes(), Options::default()) else {
        return Vec::new();
    };
    let mut records = Vec::new();
    for next in reader {
        let Ok(frame) = next.inspect_err(|error| {
            assert!(!error.to_string().contains(char::is_control), "{error:?}")
        }) else {
            continue;
        };
        let Some(rebuilt) = frame.rebuilt.clone() else {
            continue;
        };
        assert!(!rebuilt.unknown_names.concat().contains(char::is_control));
        let record = Decoder::new().decode(frame).next().expect("each frame has a record");
        let tree = &record.tree;
        assert_eq!(tree.is_cut_short(), rebuilt.is_cut_short(), "{:?}", tree.error());
        assert_eq!(tree.error().is_some(), rebuilt.is_cut_short(), "{:?}", tree.error());
        assert!(tree.bytes().starts_with(&record.frame.bytes));
        let covered: usize = tree.segments().iter().map(|segment| segment.span.len()).sum();
        assert_eq!(covered, tree.bytes().len() * 8);
        records.push(record);
    }
    records
}

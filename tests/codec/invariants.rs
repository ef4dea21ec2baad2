//! What holds for any octets on any channel. The fuzz targets use this file too.

use cellbar::{Channel, Tree};

/// Decodes, and asserts that the segments cover every bit once and that what decodes encodes back.
pub fn check(channel: Channel, bytes: &[u8]) -> Tree {
    let mut tree = Tree::new();
    let decoded = cellbar::decode_into(channel, bytes, &mut tree);
    assert_eq!(decoded.as_ref().err(), tree.error());

    let covered = tree.segments().iter().fold(0, |position, segment| {
        assert!(
            segment.span.start == position && segment.span.end > position,
            "{segment:?} after bit {position}"
        );
        segment.span.end
    });
    assert_eq!(covered, tree.bytes().len() * 8);

    let value = serde_json::to_value(&tree).expect("a tree serializes");
    if decoded.is_ok() {
        assert_eq!(cellbar::encode(channel, &value).as_deref(), Ok(bytes), "{value}");
    }
    tree
}

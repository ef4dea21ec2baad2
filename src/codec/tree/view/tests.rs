//! What a view says of a message that is cut short. The bits are laid out by X.691 and TS 36.331.

use super::{List, MaybeField, View};
use crate::codec::tree::{BitBuffer, Field, Tree};
use crate::{Channel, decode_into};

fn decoded(channel: Channel, bytes: &[u8]) -> Tree {
    let mut tree = Tree::new();
    let _ = decode_into(channel, bytes, &mut tree);
    tree
}

/// Random messages of every ASN.1 channel, made by pycrate.
fn vectors() -> impl Iterator<Item = (Channel, Vec<u8>)> {
    include_str!("../../../../tests/data/pycrate.jsonl").lines().map(|line| {
        let record: serde_json::Value = serde_json::from_str(line).unwrap();
        let text = |key: &str| record[key].as_str().unwrap();
        (text("channel").parse().unwrap(), hex::decode(text("hex")).unwrap())
    })
}

fn sib14(bits: &str) -> Tree {
    let bits: BitBuffer = bits.chars().filter(|&c| c != ' ').map(|c| c == '1').collect();
    decoded(Channel::LteSib14, bits.as_raw_slice())
}

fn place<'a>(tree: &'a Tree, path: &'static str) -> MaybeField<'a> {
    path.split('.').fold(MaybeField::of(tree.root()), MaybeField::member)
}

#[test]
fn flags_before_the_cut_prove_absence() {
    // No additions, eab-Param alone, eab-Common, category b, and two bits of the bitmap.
    let tree = sib14("010 0 01 00");
    assert!(tree.is_cut_short());
    assert!(place(&tree, "eab-Param-r11.eab-Common-r11.eab-Category-r11").is("b"));
    assert!(place(&tree, "eab-Param-r11.eab-Common-r11.eab-BarringBitmap-r11").is_beyond_cut());
    for absent in
        ["lateNonCriticalExtension", "eab-PerRSRP-r15", "eab-Param-r11.eab-PerPLMN-List-r11"]
    {
        assert!(!place(&tree, absent).is_beyond_cut(), "{absent}");
    }
    let tree = sib14("111 0 01 00");
    assert!(place(&tree, "lateNonCriticalExtension").is_beyond_cut());
    assert!(place(&tree, "eab-PerRSRP-r15").is_beyond_cut());
}

#[test]
fn a_list_knows_its_count() {
    // Three PLMNs, of which the first has no eab-Config.
    let tree = sib14("010 1 010 0");
    let list: List<'_, MaybeField<'_>> =
        place(&tree, "eab-Param-r11").member("eab-PerPLMN-List-r11");
    assert!(list.may_have_more());
    let config = |position| list.get(position).member::<MaybeField<'_>>("eab-Config-r11");
    assert_eq!(
        [0, 1, 2, 3].map(|position| config(position).is_beyond_cut()),
        [false, true, true, false]
    );
}

#[test]
fn an_open_type_that_is_too_short_for_its_content_is_no_cut() {
    // A SystemInformation with a SIB14 of two octets, of which one is there; then with a length of one.
    assert!(decoded(Channel::LteBcchDlSch, &[0x00, 0x41, 0x01, 0x20]).is_cut_short());
    let malformed = decoded(Channel::LteBcchDlSch, &[0x00, 0x41, 0x00, 0xa0, 0x20]);
    assert!(malformed.error().is_some() && !malformed.is_cut_short());
}

/// Holds a field of a cut message to the same field of the whole one, which ends at bit `end`.
fn compare(cut: MaybeField<'_>, whole: Field<'_>, end: usize) {
    let Some(field) = cut.field() else {
        assert!(cut.is_beyond_cut(), "{whole:?} is called absent");
        assert!(whole.span().end > end || whole.span().start + 24 > end, "{whole:?} is lost");
        return;
    };
    if !field.is_cut_short() && !matches!(whole.value(), crate::Value::Raw(_)) {
        assert_eq!((field.span(), field.value()), (whole.span(), whole.value()));
    }
    for (position, child) in whole.children().enumerate() {
        match child.name() {
            "" => compare(List::at(cut).get(position), child, end),
            name => compare(cut.member(name), child, end),
        }
    }
}

#[test]
fn no_cut_loses_an_earlier_field_or_denies_a_later_one() {
    for (channel, bytes) in vectors() {
        let whole = decoded(channel, &bytes);
        for length in 1..bytes.len() {
            let cut = decoded(channel, &bytes[..length]);
            if cut.error().is_some() {
                assert!(cut.is_cut_short(), "{channel} {length}: {:?}", cut.error());
                compare(MaybeField::of(cut.root()), whole.root(), length * 8);
            }
        }
    }
}

//! Our UPER reader against rasn's, on SIB1s with a few bits flipped.

use cellbar::Channel;
use cellbar::typed::lte::SystemInformationBlockType1 as Sib1;
use proptest::strategy::{Strategy, ValueTree};
use proptest::test_runner::TestRunner;
use serde_json::Value;

use crate::properties::damaged;
use crate::{json, vectors};

const CASES: usize = 1500;

fn bare_sib1s() -> Vec<(Channel, Vec<u8>)> {
    let values = vectors().into_iter().filter(|vector| vector.channel == Channel::LteBcchDlSch);
    let values = values.filter_map(|vector| {
        vector.value["message"]["c1"].get("systemInformationBlockType1").cloned()
    });
    values
        .map(|sib1| (Channel::LteSib1, cellbar::encode(Channel::LteSib1, &sib1).unwrap()))
        .collect()
}

/// The value without what only records the sender's choices.
pub fn without_annotations(value: Value) -> Value {
    match value {
        Value::Object(members) => {
            let members = members.into_iter().filter(|(key, _)| !key.starts_with('_'));
            members.map(|(key, member)| (key, without_annotations(member))).collect()
        }
        Value::Array(elements) => elements.into_iter().map(without_annotations).collect(),
        other => other,
    }
}

#[test]
fn our_reader_agrees_with_rasn() {
    let (messages, mut runner) = (damaged(bare_sib1s()), TestRunner::deterministic());
    let (mut compared, mut refused) = (0, 0);
    for _ in 0..CASES {
        let (channel, bytes) = messages.new_tree(&mut runner).unwrap().current();
        let shown = hex::encode(&bytes);
        // rasn checks some ranges only when it encodes. Its JSON is not X.697, so its value is
        // compared through its encoding too.
        let theirs = rasn::uper::decode_with_remainder::<Sib1>(&bytes).ok();
        let theirs = theirs.and_then(|(value, _)| rasn::uper::encode(&value).ok());
        match (cellbar::decode(channel, &bytes), theirs) {
            (Err(_), None) => refused += 1,
            (Err(error), Some(_)) => panic!("only rasn reads {shown}: {error}"),
            // rasn fails on an enumeration from a later release, and drops other additions.
            (Ok(tree), _)
                if tree.fields().any(|it| matches!(it.value(), cellbar::Value::Raw(_))) => {}
            (Ok(_), None) => panic!("only we read {shown}"),
            (Ok(tree), Some(theirs)) => {
                let again = cellbar::decode(channel, &theirs).unwrap();
                let [ours, theirs] = [tree, again].map(|tree| without_annotations(json(&tree)));
                assert_eq!(ours, theirs, "{shown}");
                compared += 1;
            }
        }
    }
    assert!(compared > CASES / 3 && refused > CASES / 20, "{compared} compared, {refused} refused");
}

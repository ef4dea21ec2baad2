//! `encode` on decoded text and on keys that start with `_`, and the way back from what it prints.

use cellbar::Channel;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use serde_json::json;

use crate::{piped, run};

const QCAT: &str = include_str!("../data/decoded/qcat.txt");

#[test]
fn decoded_text_in_any_notation_becomes_hex() {
    for file in [
        "qcat.txt",
        "pycrate.txt",
        "pycrate.json",
        "xer.xml",
        "wireshark.txt",
        "tshark.json",
        "tshark.pdml",
    ] {
        let encoded = run(&format!("encode tests/data/decoded/{file}"));
        let line = "lte-rrc.bcch.dl.sch 404004030001000010100130105000\n";
        assert_eq!((encoded.code, encoded.out.as_str()), (0, line), "{file}: {}", encoded.err);
    }
    assert_eq!(piped("encode --as lte-dl", "{ waitTime 5 }").out, "lte-rrc.dl.ccch 4080\n");
}

#[test]
fn text_that_cannot_be_encoded_whole_is_refused() {
    for (text, words) in [
        (QCAT.replace("cellBarred barred,", ""), "lacks `cellBarred`"),
        (QCAT.replace("freqBand", "someFeature 1, freqBand"), "someFeature: unknown name"),
        ("sib24-v1530 : { t-ReselectionNR-r15 1 }".into(), "by name only"),
    ] {
        let encoded = piped("encode", text);
        assert!(
            encoded.code == 1 && encoded.out.is_empty() && encoded.err.contains(words),
            "{}",
            encoded.err
        );
    }
}

#[test]
fn the_commands_say_that_a_message_was_rebuilt() {
    let note =
        "1 message rebuilt from decoded text; the octets and bit positions are cellbar's own";
    let decoded = piped("decode -", QCAT.replace("freqBand", "someFeature 1, freqBand"));
    assert!(decoded.out.lines().next().unwrap().ends_with("rebuilt from text"), "{}", decoded.out);
    assert!(
        decoded.err.contains(note) && decoded.err.contains("unknown name `someFeature`"),
        "{}",
        decoded.err
    );
    let checked = piped("check - --access-class 3 --attempt attach --expect barred", QCAT);
    assert!(checked.code == 0 && checked.err.contains(note), "{}", checked.err);
    let record = &piped("decode - --format json", QCAT).json()[0];
    assert_eq!(record["rebuilt"], json!({"unknown_names": [], "undescribed": []}));
}

#[test]
fn a_misspelt_key_is_refused_and_a_remark_is_not() {
    let encode =
        |value| cellbar::encode(Channel::LteSib14, &value).map_err(|error| error.to_string());
    for (key, meant) in [
        ("_paddng", "_padding"),
        ("_Padding", "_padding"),
        ("_pad", "_padding"),
        ("_aditions", "_additions"),
        ("_addition2", "_addition_1"),
    ] {
        let error = encode(json!({key: {"_raw": "ff"}})).unwrap_err();
        assert!(
            error.contains(&format!("unknown key `{key}`; did you mean `{meant}`?")),
            "{error}"
        );
    }
    assert!(
        encode(json!({"_padding": {"_raw": "80", "_bit": 1}})).unwrap_err().contains("`_bits`")
    );
    assert_eq!(encode(json!({"_note": "mine", "_comment": {"_bit": 1}})), Ok(vec![0]));
}

/// Octets whose hex could be taken for something else: bits, `0b` and bits, a date, or a number.
fn misleading_octets() -> impl Strategy<Value = Vec<u8>> {
    let octet = prop_oneof![
        12 => prop::sample::select(&[0x00, 0x01, 0x10, 0x11][..]),
        1 => prop::sample::select(&[0x0b, 0x20, 0x24][..]),
        1 => any::<u8>(),
    ];
    (any::<bool>(), prop::collection::vec(octet, 1..24)).prop_map(|(is_marked, mut octets)| {
        octets[0] = if is_marked { 0x0b } else { octets[0] };
        octets
    })
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 2, max_shrink_iters: 0, rng_seed: RngSeed::Fixed(3), failure_persistence: None, ..Default::default() })]

    #[test]
    fn what_encode_prints_reads_back_on_every_channel(samples in prop::collection::vec(misleading_octets(), 60)) {
        let (mut records, mut expected) = (String::new(), Vec::new());
        for (channel, octets) in Channel::all().flat_map(|channel| samples.iter().map(move |octets| (channel, octets))) {
            if let Ok(tree) = cellbar::decode(channel, octets) {
                records += &format!("{}\n", json!({"channel": channel, "value": tree}));
                expected.push(json!([channel, hex::encode(octets)]));
            }
        }
        let read = piped("decode - --format json", piped("encode", records).out).json();
        let own = read.iter().filter(|record| record.get("reassembled_from").or(record.get("carried_on")).is_none());
        let found: Vec<_> = own.map(|record| json!([record["channel"], record["hex"]])).collect();
        prop_assert!(expected.len() > 1000);
        prop_assert_eq!(found.iter().zip(&expected).find(|(found, expected)| found != expected), None);
        prop_assert_eq!(found.len(), expected.len());
    }
}

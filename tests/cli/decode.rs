//! `decode` and `encode`.

use serde_json::json;

use crate::{OPEN_CELL, piped, run};

#[test]
fn json_has_one_object_a_line_with_the_keys_of_the_contract() {
    let decoded = run("decode --format json rrc.si.sib21:00 lte-sib14:40");
    assert_eq!(
        decoded.out.lines().next(),
        Some(r#"{"frame":1,"channel":"rrc.si.sib21","hex":"00","value":{}}"#)
    );
    let failed = &decoded.json()[1];
    let path = "eab-Param-r11.eab-Common-r11.eab-BarringBitmap-r11";
    assert_eq!(
        failed["error"],
        json!({"bit": 6, "path": path, "message": "needs 10 bits, 2 left"})
    );
    assert_eq!(
        failed["value"],
        json!({"eab-Param-r11": {"eab-Common-r11": {"eab-Category-r11": "a"}}})
    );
    assert_eq!((decoded.code, &failed["frame"]), (1, &json!(2)));
    assert!(decoded.err.contains("frame 2 (lte-sib14), bit 6"), "{}", decoded.err);
}

#[test]
fn encode_reverses_decode_and_builds_from_the_value() {
    let lines = format!("{OPEN_CELL}ff\nlte-sib14 4040\n{OPEN_CELL}ff\n");
    let decoded = piped("decode - --format json", &lines).out;
    assert_eq!(piped("encode", &decoded).out, lines);
    let edited = piped("encode -", decoded.replace(r#""a""#, r#""b""#));
    assert_eq!(edited.out.lines().nth(1), Some("lte-sib14 4440"));
}

#[test]
fn encode_reads_json_as_people_write_it_and_goes_on_after_a_bad_record() {
    let input = r#"{
  "channel": "sib14",
  "value": {"_note": "a } in a string"}
}
{"channel": "lte-sib14", "value": {"eab-PerRSRP-r15": "thresh9"}}
{"channel": "lte-sib14", "value": {
{"channel": "rrc.si.sib21", "value": {}, "reassembled_from": [1, 2]}
{"channel": "lte-sib14", "value": {}, "error": {"bit": 0}}
{"value": {}}
[{"channel": "rrc.si.sib21", "value": {}}]
"#;
    let encoded = piped("encode", input);
    assert_eq!((encoded.code, encoded.out.as_str()), (1, "lte-sib14 00\nrrc.si.sib21 00\n"));
    let errors = [
        "line 5: eab-PerRSRP-r15: expected one of thresh0, thresh1, thresh2, thresh3",
        "line 6: not JSON",
        "line 8: this message did not decode",
        "line 9: a record is an object with",
    ];
    assert_eq!(encoded.err.lines().count(), errors.len(), "{}", encoded.err);
    errors.iter().for_each(|error| assert!(encoded.err.contains(error), "{}", encoded.err));
}

#[test]
fn a_million_nested_brackets_are_refused() {
    let encoded = piped("encode", "[".repeat(1_000_000));
    assert!(encoded.code == 2 && encoded.err.contains("recursion limit"), "{}", encoded.err);
}

#[test]
fn a_written_capture_reads_back_with_its_times_and_a_summary() {
    let folder = tempfile::tempdir().unwrap();
    let capture = folder.path().join("out.pcap");
    let decoded = run("decode examples/congestion.hex --format json");
    let mut encode = crate::command("encode --pcap");
    encode.arg(&capture);
    assert_eq!(crate::finish(encode, &decoded.out).code, 0);
    let bytes = std::fs::read(capture).unwrap();
    let again = piped("decode - --format json", &bytes);
    assert_eq!(again.out, decoded.out);
    assert_eq!(
        again.err,
        "standard input: pcapng, 10 frames read, 10 decoded, 0 unrelated, 0 failed\n"
    );

    let cut = piped("decode - --format json", &bytes[..bytes.len() - 5]);
    assert_eq!((cut.code, cut.json().len()), (1, 9));
    assert!(cut.err.ends_with("1 failed: the file is cut short\n"), "{}", cut.err);
}

#[test]
fn decode_can_be_narrowed() {
    let frames = |options: &str| {
        let decoded =
            run(&format!("decode examples/congestion.hex --format json {options}")).json();
        decoded.iter().map(|record| record["frame"].as_u64().unwrap()).collect::<Vec<_>>()
    };
    assert_eq!(frames("--only sib14"), [3, 5, 7, 9]);
    assert_eq!(frames("--only SIB1,lte-rrc.pcch"), [1, 4, 6, 8]);
    assert_eq!(frames("--only paging --distinct"), [4]);
    assert!(
        run("decode examples/cell.hex --only SIB15").err.contains("there are SIB1, SIB2, SIB14")
    );
}

#[test]
fn the_bits_view_shows_every_bit_once() {
    let hex = OPEN_CELL.split(' ').nth(1).unwrap();
    let shown = run(&format!("decode --as lte-si {hex} --format bits")).out;
    let bits: String =
        shown.lines().skip(2).map(|line| line[15..].split(' ').next().unwrap()).collect();
    assert_eq!(
        bits,
        hex::decode(hex).unwrap().iter().map(|octet| format!("{octet:08b}")).collect::<String>()
    );
}

#[test]
fn a_guess_is_reported_and_an_unclear_message_asks_for_its_channel() {
    let guessed = run("decode 49061b000100f1100001c90305274740e500003c032b2b --format json");
    assert_eq!(
        (&guessed.json()[0]["channel"], &guessed.json()[0]["guessed"]),
        (&json!("gsm_a_ccch"), &json!(true))
    );
    assert!(guessed.err.contains("guessed gsm_a_ccch"));
    let unclear = run("decode 4040");
    assert!(
        unclear.code == 2 && unclear.err.contains("lte-sib14") && unclear.err.contains("--as"),
        "{}",
        unclear.err
    );
}

#[test]
fn times_stay_as_written_and_encode_keeps_them_if_asked() {
    let lines = "@10 lte-sib14 00\n@0 lte-sib14 00\n@2.5 lte-sib14 00\n";
    let decoded = piped("decode - --format json", lines);
    assert!(decoded.err.contains("frame 2 goes back in time"));
    assert_eq!(piped("encode --times", &decoded.out).out, lines);
    assert!(piped("encode", &decoded.out).err.contains("--times keeps them"));
    let followed = piped("decode - lte-sib14:00 examples/cell.hex --format json", lines).json();
    assert!(followed[3..].iter().all(|record| record["time"] == 2.5));
}

#[test]
fn a_channel_may_be_an_argument_of_its_own() {
    assert_eq!(
        run("decode lte-sib14 4040 --format json").out,
        run("decode lte-sib14:4040 --format json").out
    );
    assert!(run("decode lte-sib14 40 40").err.contains("in quotes"));
}

#[test]
fn a_chain_of_extensions_stays_in_one_column() {
    for view in ["tree", "bits"] {
        let shown = run(&format!("decode lte-rrc.pcch:0ac0 --format {view}")).out;
        let mut columns: Vec<usize> = shown
            .lines()
            .filter(|line| !line.contains("paging: "))
            .filter_map(|line| line.find("nonCriticalExtension"))
            .collect();
        assert!(columns.len() >= 3, "{shown}");
        columns.dedup();
        assert_eq!(columns.len(), 1, "{shown}");
    }
}

/// X.691 19.8: a normally small length of 7 bits comes before the bitmap.
#[test]
fn the_length_of_an_extension_bitmap_is_named() {
    let shown = run("decode lte-rrc.bcch.dl.sch:00410240101c0000 --format bits").out;
    let length = shown.lines().find(|line| line.ends_with("length of the extension bitmap"));
    assert_eq!(length.and_then(|line| line.split_whitespace().nth(1)), Some("7"), "{shown}");
    assert!(!shown.contains("flags"), "{shown}");
}

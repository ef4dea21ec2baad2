//! Messages as names and values, without octets.

mod incomplete;
mod invariants;

use cellbar::Channel;
use cellbar::capture::{looks_like_literal, parse_literal};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::{Run, first_on_a_pipe};

/// The SIB1 of a barred cell, which pycrate and tshark printed from these octets. The other samples
/// give the same values in their tools' manner.
const SIB1: &str = "lte-si 404004030001000010100130105000";

const SAMPLES: [&str; 7] = [
    include_str!("../../data/decoded/qcat.txt"),
    include_str!("../../data/decoded/pycrate.txt"),
    include_str!("../../data/decoded/xer.xml"),
    include_str!("../../data/decoded/wireshark.txt"),
    include_str!("../../data/decoded/pycrate.json"),
    include_str!("../../data/decoded/tshark.json"),
    include_str!("../../data/decoded/tshark.pdml"),
];

#[test]
fn every_notation_gives_the_octets_that_it_was_printed_from() {
    for sample in SAMPLES {
        let run = Run::of(format!(
            "Here is what I get:\n```\n{sample}```\n{sample}Any idea (or two?\nsib14 4040\n"
        ));
        assert_eq!(run.messages(), [SIB1, SIB1, "sib14 4040"], "{sample}{:?}", run.errors);
        assert_eq!(run.causes(), [""; 0], "{sample}");
        let rebuilt = run.frames[0].rebuilt.as_ref().unwrap();
        assert!(rebuilt.unknown_names.is_empty() && !rebuilt.is_cut_short(), "{rebuilt:?}");
        assert!(run.frames[2].rebuilt.is_none());
    }
}

#[test]
fn margins_and_ways_of_saving_make_no_difference() {
    let margins: [fn(usize) -> String; 6] = [
        |_| "> ".into(),
        |number| format!("{number:6}\t"),
        |number| format!("{number}:"),
        |number| format!("Jan  2 10:00:{:02} lab enb[{number}]: ", number % 60),
        |_| "[INFO] ".into(),
        |_| "\n".into(),
    ];
    for sample in SAMPLES {
        let with_margin = |margin: &fn(usize) -> String| {
            (1..)
                .zip(sample.lines())
                .map(|(number, line)| format!("{}{line}\n", margin(number)))
                .collect()
        };
        let windows = format!("\u{feff}{}", sample.replace('\n', " \r\n").replace(' ', "\u{a0}"));
        let texts = margins.iter().map(with_margin).chain([windows, sample.replace("    ", "\t")]);
        for text in texts.collect::<Vec<String>>() {
            let utf16: Vec<u8> =
                format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect();
            for run in
                [Run::of(&text)].into_iter().chain(text.contains('\r').then(|| Run::of(utf16)))
            {
                assert_eq!((run.messages(), run.causes()), (vec![SIB1.into()], vec![]), "{text}");
            }
        }
    }
}

#[test]
fn the_json_of_pycrate_gives_the_same_values_on_every_channel() {
    for line in include_str!("../../data/pycrate.jsonl").lines() {
        let record: serde_json::Value = serde_json::from_str(line).unwrap();
        let channel: Channel = record["channel"].as_str().unwrap().parse().unwrap();
        if record["value"].as_object().unwrap().is_empty() {
            continue;
        }
        let frame = parse_literal(&format!("{:#}", record["value"]), Some(channel)).unwrap();
        let tree = cellbar::decode(frame.channel, &frame.bytes).unwrap();
        assert_eq!(
            (frame.channel, serde_json::to_value(tree).unwrap()),
            (channel, record["value"].clone())
        );
    }
}

#[test]
fn a_bare_part_is_known_by_its_name_or_its_members() {
    const EAB: &str = "eab-Param-r11 eab-Common-r11 : { eab-Category-r11 a, eab-BarringBitmap-r11 '0001000000'B }";
    const MIB: &str = "dl-Bandwidth n100, phich-Config { phich-Duration normal, phich-Resource one }, \
        systemFrameNumber '1F'H";
    for (text, message) in [
        (format!("{{ {EAB} }}"), "sib14 4040"),
        (format!("sib14-v1130 : {{ {EAB} }}"), "lte-si 004101202000"),
        (format!("x SystemInformationBlockType14-r11 ::= {{ {EAB} }}"), "sib14 4040"),
        (format!("ltem-si {{ {EAB} }}"), "ltem-si 004101202000"),
        // Release 8 has ten spare bits where later ones have four fields.
        (format!("MIB {{ {MIB}, spare '0000000000'B }}"), "lte-mib a87c00"),
        (format!("{{ {MIB}, spare '0010100000'B }}"), "lte-mib a87ca0"),
        ("rrcConnectionReject-r8 { waitTime 5 }".into(), "lte-dl 4080"),
    ] {
        let frame = parse_literal(&text, None).unwrap_or_else(|error| panic!("{text}: {error}"));
        assert_eq!(
            format!("{} {}", frame.channel.alias(), hex::encode(frame.bytes)),
            message,
            "{text}"
        );
        assert!(looks_like_literal(&text), "{text}");
    }
    let error = parse_literal("{ waitTime 5 }", None).unwrap_err();
    assert!(error.to_string().contains("choose with --as"), "{error}");
}

#[test]
fn extension_groups_are_read_however_a_tool_marks_them() {
    let expected = parse_literal("sib14 { eab-PerRSRP-r15 thresh2 }", None).unwrap().bytes;
    for text in [
        "sib14 { [[ eab-PerRSRP-r15 thresh2 ]] } -- a comment",
        "<SystemInformationBlockType14-r11><ext1><eab-PerRSRP-r15><thresh2/></eab-PerRSRP-r15></ext1></SystemInformationBlockType14-r11>",
        r#"{"eab_PerRSRP_r15": "thresh2"}"#,
    ] {
        assert_eq!(parse_literal(text, None).unwrap().bytes, expected, "{text}");
    }
}

#[test]
fn a_part_that_is_only_named_is_listed_and_nr_is_not_taken_for_lte() {
    let run = Run::of(
        "value BCCH-DL-SCH-Message ::= { message c1 : systemInformation : { criticalExtensions \
         systemInformation : { sib-TypeAndInfo { sib3 : { intraFreqNeighCellList { } } } } } }",
    );
    assert_eq!(run.frames[0].channel, Channel::NrBcchDlSch);
    assert_eq!(
        run.frames[0].rebuilt.as_ref().unwrap().undescribed,
        ["message.c1.systemInformation"]
    );
}

#[test]
fn lines_of_other_threads_are_taken_out_of_xer() {
    let text =
        SAMPLES[2].replace("<cellBarred>", "<cellBa[GTPU]   Configuring\n[NGAP]   Ready\nrred>");
    assert_eq!(
        Run::of(format!("[NR_RRC]   Starting\n[RRC]   SIB1 follows\n{text}")).messages(),
        [SIB1]
    );
}

#[test]
fn a_value_is_yielded_when_its_last_bracket_has_arrived() {
    for sample in [SAMPLES[1], SAMPLES[2]] {
        assert_eq!(
            format!("lte-si {}", hex::encode(first_on_a_pipe(sample.as_bytes()).bytes)),
            SIB1
        );
    }
}

#[test]
fn depth_and_size_have_limits() {
    let steps: String =
        (0..200).map(|depth| format!("{:depth$}nonCriticalExtension\n", " ")).collect();
    for text in [
        format!("sib2 {{ ac-BarringInfo {}", "{".repeat(100_000)),
        format!("sib2 {{ ac-BarringInfo {}", "a : ".repeat(100_000)),
        "<sib2>".repeat(100_000),
        format!("Frame 1: 2 bytes on wire\n{steps}"),
    ] {
        assert_eq!(Run::of(text).causes(), ["the decoded text nests too deeply"]);
    }
    let long = format!("<sib2>\n{}sib14 4040", format!("{}\n", " ".repeat(1 << 19)).repeat(9));
    let run = Run::of(long);
    assert_eq!(
        (run.causes(), run.messages()),
        (vec!["the decoded text is too long"], vec!["sib14 4040".into()])
    );
}

const PIECES: &[&str] = &[
    "", "{", "}", "[", "]", "\n", ":", ",", "'", "\"", "<", ">", "</", "...", "--", "::=", "é",
    "\t", "    ", "9", "-", "(", "Item 0\n", "spare", "sib2", "'B", "\u{7}",
];

proptest! {
    #![proptest_config(ProptestConfig { cases: 300, rng_seed: RngSeed::Fixed(14), failure_persistence: None, ..Default::default() })]

    #[test]
    fn a_damaged_text_gives_a_sound_message_or_none(
        sample in prop::sample::select(&SAMPLES[..]),
        edits in prop::collection::vec((any::<prop::sample::Index>(), 0..60usize, prop::sample::select(PIECES)), 1..4),
    ) {
        let mut text = sample.to_owned();
        for (place, length, piece) in edits {
            let start = text.floor_char_boundary(place.index(text.len()));
            text.replace_range(start..text.floor_char_boundary(start + length), piece);
        }
        invariants::check(&text);
    }
}

#[test]
fn a_reject_is_read_from_inside_rrc_and_a_lone_one_is_warned_of() {
    let inside = "value DL-DCCH-Message ::= { message c1 : dlInformationTransfer : { rrc-TransactionIdentifier 0, \
        criticalExtensions c1 : dlInformationTransfer-r15 : { dedicatedInfoType-r15 dedicatedInfoNAS-r15 : '07440F'H } } }";
    let frame = parse_literal(inside, None).unwrap();
    let carried = cellbar::Decoder::new().decode(frame).last().unwrap().frame;
    assert_eq!((carried.channel, carried.bytes), (Channel::NasEps, vec![0x07, 0x44, 0x0f]));

    let lone = Run::of("Frame 1: 3 bytes on wire\nNon-Access-Stratum (NAS)PDU\n    EMM cause\n");
    assert!(lone.errors.is_empty() && lone.summary.unrelated_groups()[0].may_hold_refusal);
}

//! UTRAN blocks from the pieces on the BCH (TS 25.331 8.1.1.1.4, 8.1.1.1.5), and how they are shown.
//!
//! The transport blocks are written here bit by bit. The blocks in them were encoded with pycrate.

use std::time::Duration;

use cellbar::{Channel, Decoder, Frame, Warning, decode};
use serde_json::{Value, json};

/// 001-01 and 001-02. SIB3 is at 4 of 64 frames, and SIB21 at 10 of 64.
const MIB: (&str, usize) = ("800040201020b800a40310a8", 95);
/// Classes 3 and 10 are barred.
const SIB3: (&str, usize) = ("0000000480c00832bfbf7c", 86);
/// Class 3 is barred by EAB; and two PLMNs.
const SIB21: (&str, usize) = ("a4efc0", 18);
const LONG_SIB21: (&str, usize) = ("85cf7e0000", 35);

const MIB_TYPE: usize = 0;
const SIB3_TYPE: usize = 3;
const SIB5_TYPE: usize = 5;
const EXTENSION: usize = 31;

fn bits((hex, length): (&str, usize)) -> String {
    let octets = hex::decode(hex).unwrap();
    let all: String = octets.iter().map(|octet| format!("{octet:08b}")).collect();
    all[..length].into()
}

fn octets(bits: &str) -> Vec<u8> {
    let octet =
        |chunk: &[u8]| u8::from_str_radix(&format!("{:0<8}", str::from_utf8(chunk).unwrap()), 2);
    bits.as_bytes()
        .chunks(8)
        .map(|chunk| octet(chunk).unwrap())
        .collect()
}

fn bch(sfn: usize, choice: u8, payload: &str) -> Frame {
    let bits = format!("{:011b}{choice:04b}{payload}", sfn / 2);
    Frame::new(Channel::UtranBcchBch, octets(&format!("{bits:0<246}")))
}

fn short(data: &str) -> String {
    format!("{:08b}{data}", data.len() - 1)
}

fn list(kind: usize, data: &str) -> String {
    format!("0000{kind:05b}{}", short(data))
}

fn complete(sfn: usize, kind: usize, block: (&str, usize)) -> Frame {
    bch(sfn, 7, &list(kind, &bits(block)))
}

/// A short first segment can only follow another piece, here a SIB7.
fn first(sfn: usize, kind: usize, count: usize, data: &str) -> Frame {
    bch(
        sfn,
        8,
        &format!("{}{kind:05b}{:04b}{}", list(7, "1"), count - 1, short(data)),
    )
}

fn middle(sfn: usize, kind: usize, index: usize) -> Frame {
    bch(
        sfn,
        2,
        &format!("{kind:05b}{:04b}{}", index - 1, "1".repeat(222)),
    )
}

fn last(sfn: usize, kind: usize, index: usize, data: &str) -> Frame {
    bch(
        sfn,
        3,
        &format!("{kind:05b}{:04b}{}", index - 1, short(data)),
    )
}

/// The two segments of `SIB21`, as blocks of this type.
fn halves(kind: usize, sfns: [usize; 2]) -> [Frame; 2] {
    let data = bits(SIB21);
    [
        first(sfns[0], kind, 2, &data[..7]),
        last(sfns[1], kind, 1, &data[7..]),
    ]
}

/// Segments at `position` of 64 frames and after it.
fn scheduling(position: usize, segments: usize) -> Value {
    json!({"scheduling": {"segCount": segments, "sib-Pos": {"rep64": position / 2}}})
}

fn entry(block: u8, scheduling: Value) -> Value {
    json!({
        "extensionSIB-Type2": {format!("systemInfoType{block}"): null},
        "schedulingInfo": scheduling,
        "valueTagInfo": {"cellValueTag": 1},
    })
}

fn whole(channel: Channel, value: &Value) -> Frame {
    Frame::new(channel, cellbar::encode(channel, value).unwrap())
}

fn v6b0(block: &str, entries: &[Value]) -> Value {
    let list = (!entries.is_empty()).then(|| json!({"extSIBTypeInfoSchedulingInfo-List": entries}));
    json!({
        format!("{block}-v6b0ext"): {},
        "v860NonCriticalExtensions": {format!("{block}-v860ext"): list.unwrap_or(json!({}))},
    })
}

/// A MIB that has one ordinary block, in two segments from frame 20 on, and these extension blocks.
fn mib_with(tag: u8, ordinary: &str, entries: &[Value]) -> Frame {
    let value = json!({
        "mib-ValueTag": tag,
        "plmn-Type": {"gsm-MAP": {"plmn-Identity": {"mcc": [0, 0, 1], "mnc": [0, 1]}}},
        "sibSb-ReferenceList": [{"sibSb-Type": {ordinary: 1}, "scheduling": scheduling(20, 2)}],
        "v690NonCriticalExtensions": {
            "masterInformationBlock-v690ext": {},
            "v6b0NonCriticalExtensions": v6b0("masterInformationBlock", entries),
        },
    });
    whole(Channel::UtranMib, &value)
}

fn mib(tag: u8, entries: &[Value]) -> Frame {
    mib_with(tag, "sysInfoType5", entries)
}

/// SIB21 at frames 10 and 12, and SIB19 at 26 and 28.
fn split_mib(tag: u8) -> Frame {
    mib(
        tag,
        &[entry(21, scheduling(10, 2)), entry(19, scheduling(26, 2))],
    )
}

fn sb1(entries: &[Value]) -> Frame {
    let ordinary = json!({"sib-Type": {"sysInfoType11": 1}, "scheduling": scheduling(40, 1)});
    let value = json!({"sib-ReferenceList": [ordinary], "v6b0NonCriticalExtensions": v6b0("sysInfoTypeSB1", entries)});
    whole(Channel::UtranSb1, &value)
}

#[derive(Debug, Default)]
struct Outcome {
    /// Without the SIB7 of [`first`].
    blocks: Vec<Frame>,
    warnings: Vec<Warning>,
}

fn run(frames: impl IntoIterator<Item = Frame>) -> Outcome {
    let (mut decoder, mut outcome) = (Decoder::new(), Outcome::default());
    for (number, frame) in (1..).zip(frames) {
        let blocks = decoder
            .decode(frame.numbered(number))
            .skip(1)
            .map(|record| record.frame);
        outcome
            .blocks
            .extend(blocks.filter(|block| block.channel.name() != "rrc.si.sib7"));
        outcome.warnings.extend_from_slice(decoder.warnings());
    }
    decoder.finish();
    outcome.warnings.extend_from_slice(decoder.warnings());
    outcome
}

/// Asserts which blocks come out, and that each warning has these words.
#[track_caller]
fn expect(frames: impl IntoIterator<Item = Frame>, blocks: &[&str], warnings: &[&str]) {
    let outcome = run(frames);
    let names = outcome
        .blocks
        .iter()
        .map(|block| &block.channel.name()["rrc.si.".len()..]);
    assert_eq!(names.collect::<Vec<_>>(), blocks, "{:#?}", outcome.warnings);
    assert_eq!(
        outcome.warnings.len(),
        warnings.len(),
        "{:#?}",
        outcome.warnings
    );
    for (warning, words) in outcome.warnings.iter().zip(warnings) {
        assert!(warning.message.contains(words), "{warning}");
    }
}

#[test]
fn a_sib21_split_at_any_bit_is_joined() {
    let data = bits(LONG_SIB21);
    for cut in 1..data.len() {
        let (start, end) = data.split_at(cut);
        let Outcome { blocks, warnings } = run([
            split_mib(1),
            first(74, EXTENSION, 2, start),
            last(76, EXTENSION, 1, end),
        ]);
        let mut expected =
            Frame::new(Channel::UtranSib21, hex::decode(LONG_SIB21.0).unwrap()).numbered(3);
        expected.reassembled_from = vec![2, 3];
        assert_eq!((blocks, warnings), (vec![expected], vec![]), "cut at {cut}");
    }
}

#[test]
fn every_kind_of_piece_is_read_in_wire_order() {
    let ones = |count| "1".repeat(count);
    let (end, sib3) = (
        format!("001010000{}", short("1")),
        list(SIB3_TYPE, &bits(SIB3)),
    );
    let start = format!("001010001{}", short("0"));
    let outcome = run([
        bch(2, 1, &format!("001010010{}", ones(222))),
        middle(4, SIB5_TYPE, 1),
        bch(6, 10, &format!("001010001{}", ones(222))),
        bch(8, 9, &format!("00011{}", bits(SIB3))),
        first(10, SIB5_TYPE, 2, "0"),
        bch(12, 4, &format!("{end}{start}")),
        bch(14, 6, &format!("{end}{sib3}{start}")),
        bch(16, 5, &format!("{end}{sib3}")),
        bch(18, 0, ""),
    ]);
    let blocks: Vec<_> = outcome
        .blocks
        .iter()
        .map(|block| hex::encode(&block.bytes))
        .collect();
    let (long, padded) = ("ff".repeat(83) + "c0", format!("{:0<58}", SIB3.0));
    assert_eq!(blocks, [&long, &padded, "40", "40", SIB3.0, "40", SIB3.0]);
    assert_eq!(outcome.warnings, []);
}

#[test]
fn a_sib19_is_never_taken_for_sib21() {
    let [start, end] = halves(EXTENSION, [26, 28]);
    expect([split_mib(1), start.clone(), end.clone()], &["sib19"], &[]);
    expect([start, end], &[], &["not identified"; 2]);

    let offsets = |position: usize| json!({"scheduling": {"segCount": 2, "sib-Pos": {"rep64": position / 2}, "sib-PosOffsetInfo": ["so4"]}});
    let interleaved = mib(1, &[entry(21, offsets(10)), entry(19, offsets(12))]);
    let ([a, b], [c, d]) = (halves(EXTENSION, [10, 14]), halves(EXTENSION, [12, 16]));
    expect(
        [interleaved.clone(), a.clone(), c, b, d.clone()],
        &["sib21", "sib19"],
        &[],
    );
    expect(
        [interleaved, a, d],
        &[],
        &["SIB19 is dropped", "SIB21 is dropped"],
    );

    let clash = mib(
        1,
        &[entry(21, scheduling(10, 1)), entry(19, scheduling(10, 1))],
    );
    expect(
        [clash, complete(10, EXTENSION, SIB21)],
        &[],
        &["not identified"],
    );
}

#[test]
fn the_other_lists_have_other_blocks_at_the_index_of_sib21() {
    let mut value =
        serde_json::to_value(decode(Channel::UtranMib, &mib(1, &[]).bytes).unwrap()).unwrap();
    let level = &mut value["v690NonCriticalExtensions"]["v6b0NonCriticalExtensions"];
    level["masterInformationBlock-v6b0ext"] = json!({"extSIBTypeInfoSchedulingInfo-List": [{
        "extensionSIB-Type": {"systemInfoType15-2bis": null},
        "schedulingInfo": scheduling(10, 1),
        "valueTagInfo": {"none": null},
    }]});
    level["v860NonCriticalExtensions"]["vc50NonCriticalExtensions"] = json!({
        "masterInformationBlock-vc50ext": {"extSIBTypeInfoSchedulingInfo-List": [{
            "extensionSIB-Type3": {"systemInfoType25": null},
            "schedulingInfo": {"scheduling": {"segCount": 2, "sib-Pos": {"rep64": 6}, "sib-PosOffsetInfo": [{"sibOFF": "so6"}]}},
            "valueTagInfo": {"cellValueTag": 1},
        }]},
    });
    let frames = [
        whole(Channel::UtranMib, &value),
        complete(10, EXTENSION, SIB21),
    ];
    expect(
        frames.into_iter().chain(halves(EXTENSION, [12, 18])),
        &["sib15-2bis", "sib25"],
        &[],
    );
}

#[test]
fn segments_without_offsets_may_leave_out_the_frame_of_the_mib() {
    for (second, blocks) in [(16, &["sib21"][..]), (18, &["sib21"]), (20, &[])] {
        let frames = [mib(1, &[entry(21, scheduling(14, 2))])]
            .into_iter()
            .chain(halves(EXTENSION, [14, second]));
        let names: Vec<_> = run(frames)
            .blocks
            .iter()
            .map(|block| block.channel.alias().replace("umts-", ""))
            .collect();
        assert_eq!(names, blocks);
    }
}

#[test]
fn a_schedule_identifies_the_pieces_that_came_before_it() {
    let late = complete(80, MIB_TYPE, MIB).at(Duration::from_secs(1));
    let blocks = run([complete(74, EXTENSION, SIB21), late]).blocks;
    let Frame {
        number,
        time,
        channel,
        reassembled_from,
        ..
    } = &blocks[1];
    assert_eq!(
        (*number, time.as_secs(), *channel, &reassembled_from[..]),
        (2, 1, Channel::UtranSib21, &[1][..])
    );

    let [start, end] = halves(EXTENSION, [10, 12]);
    expect([start.clone(), split_mib(1), end.clone()], &["sib21"], &[]);
    let (naming, sb1) = (
        || mib_with(1, "sysInfoTypeSB1", &[]),
        || sb1(&[entry(21, scheduling(10, 2))]),
    );
    expect(
        [naming(), start.clone(), end.clone(), naming(), sb1()],
        &["sib21"],
        &[],
    );
    expect([sb1(), start.clone(), end], &["sib21"], &[]);
    expect(
        [start, split_mib(1).at(Duration::from_secs(41))],
        &[],
        &["a whole SFN cycle"],
    );
}

#[test]
fn a_missing_or_repeated_segment_is_reported_once() {
    let [start, end] = halves(EXTENSION, [10, 12]);
    let (mib, ends) = (
        || split_mib(1),
        "segment 2 of 2 is missing, and the input ends",
    );
    expect([mib(), start.clone()], &[], &[ends]);
    expect(
        [mib(), end.clone(), end.clone()],
        &[],
        &["SIB21 is dropped: segment 1 is missing"; 2],
    );
    expect(
        [mib(), start.clone(), start.clone(), end],
        &["sib21"],
        &["segment 1 is repeated"],
    );
    let again = [mib(), start]
        .into_iter()
        .chain(halves(EXTENSION, [74, 76]));
    expect(again, &["sib21"], &["segment 1 comes again"]);

    let (start, end) = (
        || first(2, SIB5_TYPE, 5, "1"),
        || last(10, SIB5_TYPE, 4, "1"),
    );
    let middle = |index| middle(2 + 2 * index, SIB5_TYPE, index);
    expect(
        [start(), middle(1), middle(2), middle(3), end()],
        &["sib5"],
        &[],
    );
    expect(
        [start(), middle(2), middle(3), end()],
        &[],
        &["segment 2 is missing"],
    );
    expect(
        [start(), middle(3), end()],
        &[],
        &["segments 2 to 3 are missing"],
    );
    expect(
        [start(), middle(1), middle(1), middle(2), middle(3), end()],
        &[],
        &["segment 2 is repeated"],
    );
    expect(
        halves(SIB5_TYPE, [2, 36]),
        &[],
        &["SFN 36 is not that segment's"],
    );
}

#[test]
fn a_count_that_disagrees_drops_the_block() {
    expect(
        [split_mib(1), complete(10, EXTENSION, SIB21)],
        &[],
        &["count is 1, and 2 by the schedule"],
    );
    let three = [
        split_mib(1),
        first(20, SIB5_TYPE, 3, "1"),
        middle(22, SIB5_TYPE, 1),
        last(26, SIB5_TYPE, 2, "1"),
    ];
    expect(three, &[], &["count is 3, and 2 by the schedule"]);
    expect(
        [first(2, SIB5_TYPE, 3, "1"), last(4, SIB5_TYPE, 1, "1")],
        &[],
        &["by its first segment"],
    );
    expect(
        [split_mib(1), complete(20, SIB5_TYPE, SIB21)],
        &["sib5"],
        &[],
    );
}

#[test]
fn a_changed_schedule_makes_the_old_pieces_stale() {
    const STALE: &[&str] = &["the schedule has changed", "segment 1 is missing"];
    let [start, end] = halves(EXTENSION, [10, 12]);
    expect(
        [split_mib(1), start.clone(), split_mib(1), end.clone()],
        &["sib21"],
        &[],
    );
    expect(
        [split_mib(1), start.clone(), split_mib(2), end.clone()],
        &[],
        STALE,
    );

    let listing = |other| {
        sb1(&[
            entry(21, scheduling(10, 2)),
            entry(other, scheduling(30, 1)),
        ])
    };
    expect(
        [listing(19), start.clone(), listing(20), end.clone()],
        &[],
        STALE,
    );
    let naming = |tag| mib_with(tag, "sysInfoTypeSB1", &[]);
    expect([naming(1), start.clone(), split_mib(2)], &[], &STALE[..1]);
    expect(
        [
            naming(1),
            listing(19),
            naming(2),
            start.clone(),
            end.clone(),
        ],
        &[],
        &["not identified"; 2],
    );

    // What the old schedule has no place for may be of the new one.
    expect(
        [mib(1, &[]), start.clone(), split_mib(2), end],
        &["sib21"],
        &[],
    );
    expect(
        [mib(1, &[]), start, mib(1, &[]), split_mib(2)],
        &[],
        &["no single block"],
    );
}

#[test]
fn carriers_are_kept_apart() {
    let on = |code: u16, mut frame: Frame| {
        (frame.frequency, frame.physical_cell) = (Some(10700), Some(code));
        frame
    };
    let [start, end] = halves(EXTENSION, [10, 12]);
    let frames = [
        on(1, split_mib(1)),
        on(1, start.clone()),
        on(2, start.clone()),
        on(1, end.clone()),
    ];
    expect(frames.clone(), &["sib21"], &["not identified"]);
    assert_eq!(run(frames).blocks[0].physical_cell, Some(1));
    expect([on(1, start), split_mib(1), on(1, end)], &["sib21"], &[]);
}

#[test]
fn another_cell_on_the_same_carrier_needs_its_own_mib() {
    let at = |milliseconds, frame: Frame| frame.at(Duration::from_millis(milliseconds));
    let start = || {
        [
            complete(0, MIB_TYPE, MIB),
            at(40, complete(4, SIB3_TYPE, SIB3)),
        ]
        .into_iter()
    };
    let piece = |milliseconds| at(milliseconds, complete(74, EXTENSION, SIB21));
    expect(start().chain([piece(740)]), &["mib", "sib3", "sib21"], &[]);
    let sib19_there = at(9100, mib(1, &[entry(19, scheduling(10, 1))]));
    expect(
        start().chain([piece(9000), sib19_there]),
        &["mib", "sib3", "sib19"],
        &[],
    );
    // Times that never followed the frame numbers show no jump.
    expect(
        [complete(0, MIB_TYPE, MIB), piece(9000)],
        &["mib", "sib21"],
        &[],
    );

    let other = || {
        Frame::new(
            Channel::UtranSib3,
            hex::decode("0000000880c00832bfbf7c").unwrap(),
        )
    };
    expect(
        start().chain([other(), piece(740)]),
        &["mib", "sib3"],
        &["not identified"],
    );
    let with_mib = [at(80, complete(8, MIB_TYPE, MIB)), other(), piece(740)];
    expect(
        start().chain(with_mib),
        &["mib", "sib3", "mib", "sib21"],
        &[],
    );
}

#[test]
fn what_waits_is_bounded_and_never_lost_in_silence() {
    let pieces = (0..1000).map(|index| complete(10 + 64 * (index % 64), EXTENSION, SIB21));
    let Outcome { blocks, warnings } = run(pieces.chain([complete(0, MIB_TYPE, MIB)]));
    assert_eq!((blocks.len(), warnings.len()), (1 + 128, 1000 - 128));

    let carriers = (0..100).map(|code| {
        let mut frame = first(2, SIB5_TYPE, 2, "1");
        frame.physical_cell = Some(code);
        frame
    });
    let warnings = run(carriers).warnings;
    let silent = warnings.iter().filter(|it| it.message.contains("silent"));
    assert_eq!((warnings.len(), silent.count()), (100, 36));
}

#[test]
fn a_bch_block_is_named_by_its_pieces() {
    let title = |frame: Frame| decode(frame.channel, &frame.bytes).unwrap().title();
    assert_eq!(
        title(first(2, EXTENSION, 2, "1")),
        "BCH[SIB7, extensionType 1/2]"
    );
    assert_eq!(title(middle(2, 30, 1)), "BCH[SIB5bis 2/?]");
    assert_eq!(title(last(2, 27, 2, "1")), "BCH[SB1 3/3]");
    assert_eq!(title(bch(2, 0, "")), "BCH[]");
    assert_eq!(
        title(Frame::new("rrc.si.sib15-2ter".parse().unwrap(), [0])),
        "SIB15-2ter"
    );
}

/// Asserts a message's title, and the meanings or else the values of some fields.
#[track_caller]
fn shows(channel: &str, hex: &str, title: &str, fields: &[(&str, &str)]) {
    let tree = decode(channel.parse().unwrap(), &hex::decode(hex).unwrap()).unwrap();
    assert_eq!(tree.title(), title);
    for (path, expected) in fields {
        let field = tree
            .find(path)
            .unwrap_or_else(|| panic!("no {path} in\n{tree}"));
        assert_eq!(
            field.meaning().unwrap_or(field.value().to_string()),
            *expected,
            "{path}"
        );
    }
}

#[test]
fn sib21_is_explained() {
    const LIST: &str = "eab-AccessClassBarredList";
    let sib21 = |hex, fields: &[_]| shows("rrc.si.sib21", hex, "SIB21", fields);
    sib21(
        SIB21.0,
        &[
            (
                "commonEAB-Parameters.eab-Category",
                "home and roaming devices",
            ),
            (LIST, "bars class 3"),
        ],
    );
    sib21(
        "aa7f80",
        &[
            (
                "ps-DomainSpecificEAB-Parameters.eab-Category",
                "roaming devices that are not on their preferred PLMN",
            ),
            (LIST, "bars classes 0, 9"),
        ],
    );
    sib21(
        LONG_SIB21.0,
        &[
            (
                "eab-ParametersPerPLMN-List[1].domainSpecificEAB-Parameters.cs-DomainSpecificEAB-Parameters.eab-Category",
                "roaming devices",
            ),
            (LIST, "bars class 3"),
            (
                "ps-DomainSpecificEAB-Parameters.eab-AccessClassBarredList",
                "bars classes 0-9",
            ),
        ],
    );
    assert_eq!(
        decode(Channel::UtranSib21, &[0]).unwrap().fields().count(),
        0
    );
}

#[test]
fn the_other_messages_are_explained() {
    shows(
        "rrc.si.mib",
        MIB.0,
        "MIB",
        &[
            ("plmn-Identity", "001-01"),
            ("multiplePLMNs[0]", "001-02, with the MCC before it"),
            ("rep64", "where SFN mod 64 is 4, every 0.64 s"),
            (
                "schedulingInfo.scheduling.sib-Pos.rep64",
                "where SFN mod 64 is 10, every 0.64 s",
            ),
            ("systemInfoType21", "extended access barring"),
            ("cellValueTag", "1"),
        ],
    );
    shows(
        "rrc.si.sib3",
        SIB3.0,
        "SIB3",
        &[
            ("cellIdentity", "1"),
            (
                "accessClassBarredList",
                "bars class 3; emergency calls only for classes 11-15",
            ),
        ],
    );
    shows(
        "rrc.si.sib3",
        "8000000480c00832bffffeacfbffe0b3ffbc",
        "SIB3",
        &[
            ("accessClassBarredList", "bars no class"),
            ("cSDomainSpecificAccessRestriction.noRestriction", "null"),
            ("domainSpecficAccessClassBarredList", "bars class 3"),
            (
                "pagingResponseRestrictionIndicator",
                "paging responses are never barred",
            ),
            (
                "locationRegistrationRestrictionIndicator",
                "locationRegistration holds in both domains",
            ),
            ("locationRegistration.restriction", "bars class 11"),
        ],
    );
    shows(
        "rrc.dl.ccch",
        "142400404000000000c2b5295c",
        "RRCConnectionReject",
        &[
            ("rejectionCause", "congestion"),
            ("waitTime", "5 s"),
            ("extendedWaitTime", "600 s"),
        ],
    );
    shows("rrc.pcch", "21", "PagingType1", &[("mib-ValueTag", "2")]);
}

#[test]
fn transport_blocks_from_another_encoder_yield_their_blocks() {
    let given = [
        ("000e005e800040201020b800a40310a8", "BCH[MIB]", "SFN 0", MIB),
        ("004e03550000000480c00832bfbf7c", "BCH[SIB3]", "SFN 4", SIB3),
        ("04ae1f11a4efc0", "BCH[extensionType]", "SFN 74", SIB21),
    ];
    let frames = given.map(|(hex, title, sfn, _)| {
        let hex = format!("{hex:0<62}");
        shows("rrc.bcch.bch", &hex, title, &[("sfn-Prime", sfn)]);
        Frame::new(Channel::UtranBcchBch, hex::decode(hex).unwrap())
    });
    expect(frames.clone(), &["mib", "sib3", "sib21"], &[]);
    let blocks = run(frames)
        .blocks
        .into_iter()
        .map(|block| hex::encode(block.bytes));
    assert_eq!(blocks.collect::<Vec<_>>(), given.map(|(.., block)| block.0));
}

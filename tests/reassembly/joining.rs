//! Which blocks come out, and which losses are told.

use std::time::Duration;

use cellbar::{Channel, Frame, decode};
use serde_json::json;

use crate::support::*;

#[test]
fn a_sib21_split_at_any_bit_is_joined() {
    let data = bits(LONG_SIB21);
    for cut in 1..data.len() {
        let (start, end) = data.split_at(cut);
        let Outcome { blocks, warnings } =
            run([split_mib(1), first(74, EXTENSION, 2, start), last(76, EXTENSION, 1, end)]);
        let mut expected =
            Frame::new(Channel::UtranSib21, hex::decode(LONG_SIB21.0).unwrap()).numbered(3);
        expected.reassembled_from = vec![2, 3];
        assert_eq!((blocks, warnings), (vec![expected], vec![]), "cut at {cut}");
    }
}

#[test]
fn every_kind_of_piece_is_read_in_wire_order() {
    let ones = |count| "1".repeat(count);
    let (end, sib3) = (format!("001010000{}", short("1")), list(SIB3_TYPE, &bits(SIB3)));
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
    let blocks: Vec<_> = outcome.blocks.iter().map(|block| hex::encode(&block.bytes)).collect();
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
    expect([interleaved.clone(), a.clone(), c, b, d.clone()], &["sib21", "sib19"], &[]);
    expect([interleaved, a, d], &[], &["SIB19 is dropped", "SIB21 is dropped"]);

    let clash = mib(1, &[entry(21, scheduling(10, 1)), entry(19, scheduling(10, 1))]);
    expect([clash, complete(10, EXTENSION, SIB21)], &[], &["not identified"]);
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
    let frames = [whole(Channel::UtranMib, &value), complete(10, EXTENSION, SIB21)];
    expect(frames.into_iter().chain(halves(EXTENSION, [12, 18])), &["sib15-2bis", "sib25"], &[]);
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
    let Frame { number, time, channel, reassembled_from, .. } = &blocks[1];
    assert_eq!(
        (*number, time.as_secs(), *channel, &reassembled_from[..]),
        (2, 1, Channel::UtranSib21, &[1][..])
    );

    let [start, end] = halves(EXTENSION, [10, 12]);
    expect([start.clone(), split_mib(1), end.clone()], &["sib21"], &[]);
    let (naming, sb1) =
        (|| mib_with(1, "sysInfoTypeSB1", &[]), || sb1(&[entry(21, scheduling(10, 2))]));
    expect([naming(), start.clone(), end.clone(), naming(), sb1()], &["sib21"], &[]);
    expect([sb1(), start.clone(), end], &["sib21"], &[]);
    expect([start, split_mib(1).at(Duration::from_secs(41))], &[], &["a whole SFN cycle"]);
}

#[test]
fn a_missing_or_repeated_segment_is_reported_once() {
    let [start, end] = halves(EXTENSION, [10, 12]);
    let (mib, ends) = (|| split_mib(1), "segment 2 of 2 is missing, and the input ends");
    expect([mib(), start.clone()], &[], &[ends]);
    expect([mib(), end.clone(), end.clone()], &[], &["SIB21 is dropped: segment 1 is missing"; 2]);
    expect([mib(), start.clone(), start.clone(), end], &["sib21"], &["segment 1 is repeated"]);
    let again = [mib(), start].into_iter().chain(halves(EXTENSION, [74, 76]));
    expect(again, &["sib21"], &["segment 1 comes again"]);

    let (start, end) = (|| first(2, SIB5_TYPE, 5, "1"), || last(10, SIB5_TYPE, 4, "1"));
    let middle = |index| middle(2 + 2 * index, SIB5_TYPE, index);
    expect([start(), middle(1), middle(2), middle(3), end()], &["sib5"], &[]);
    expect([start(), middle(2), middle(3), end()], &[], &["segment 2 is missing"]);
    expect([start(), middle(3), end()], &[], &["segments 2 to 3 are missing"]);
    expect(
        [start(), middle(1), middle(1), middle(2), middle(3), end()],
        &[],
        &["segment 2 is repeated"],
    );
    expect(halves(SIB5_TYPE, [2, 36]), &[], &["SFN 36 is not that segment's"]);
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
    expect([split_mib(1), complete(20, SIB5_TYPE, SIB21)], &["sib5"], &[]);
}

#[test]
fn a_changed_schedule_makes_the_old_pieces_stale() {
    const STALE: &[&str] = &["the schedule has changed", "segment 1 is missing"];
    let [start, end] = halves(EXTENSION, [10, 12]);
    expect([split_mib(1), start.clone(), split_mib(1), end.clone()], &["sib21"], &[]);
    expect([split_mib(1), start.clone(), split_mib(2), end.clone()], &[], STALE);

    let listing = |other| sb1(&[entry(21, scheduling(10, 2)), entry(other, scheduling(30, 1))]);
    expect([listing(19), start.clone(), listing(20), end.clone()], &[], STALE);
    let naming = |tag| mib_with(tag, "sysInfoTypeSB1", &[]);
    expect([naming(1), start.clone(), split_mib(2)], &[], &STALE[..1]);
    expect(
        [naming(1), listing(19), naming(2), start.clone(), end.clone()],
        &[],
        &["not identified"; 2],
    );

    // What the old schedule has no place for may be of the new one.
    expect([mib(1, &[]), start.clone(), split_mib(2), end], &["sib21"], &[]);
    expect([mib(1, &[]), start, mib(1, &[]), split_mib(2)], &[], &["no single block"]);
}

#[test]
fn carriers_are_kept_apart() {
    let on = |code: u16, mut frame: Frame| {
        (frame.frequency, frame.physical_cell) = (Some(10700), Some(code));
        frame
    };
    let [start, end] = halves(EXTENSION, [10, 12]);
    let frames =
        [on(1, split_mib(1)), on(1, start.clone()), on(2, start.clone()), on(1, end.clone())];
    expect(frames.clone(), &["sib21"], &["not identified"]);
    assert_eq!(run(frames).blocks[0].physical_cell, Some(1));
    expect([on(1, start), split_mib(1), on(1, end)], &["sib21"], &[]);
}

#[test]
fn another_cell_on_the_same_carrier_needs_its_own_mib() {
    let at = |milliseconds, frame: Frame| frame.at(Duration::from_millis(milliseconds));
    let start = || [complete(0, MIB_TYPE, MIB), at(40, complete(4, SIB3_TYPE, SIB3))].into_iter();
    let piece = |milliseconds| at(milliseconds, complete(74, EXTENSION, SIB21));
    expect(start().chain([piece(740)]), &["mib", "sib3", "sib21"], &[]);
    let sib19_there = at(9100, mib(1, &[entry(19, scheduling(10, 1))]));
    expect(start().chain([piece(9000), sib19_there]), &["mib", "sib3", "sib19"], &[]);
    // Times that never followed the frame numbers show no jump.
    expect([complete(0, MIB_TYPE, MIB), piece(9000)], &["mib", "sib21"], &[]);

    let other = || Frame::new(Channel::UtranSib3, hex::decode("0000000880c00832bfbf7c").unwrap());
    expect(start().chain([other(), piece(740)]), &["mib", "sib3"], &["not identified"]);
    let with_mib = [at(80, complete(8, MIB_TYPE, MIB)), other(), piece(740)];
    expect(start().chain(with_mib), &["mib", "sib3", "mib", "sib21"], &[]);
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

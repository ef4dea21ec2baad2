//! Qualcomm DIAG logs.

use crate::build::{hdlc, log_frame, mib_record, record};
use crate::{MIB, Run, SI3, first_on_a_pipe, octets};

fn dlf(code: u16, bodies: &[&str]) -> Run {
    Run::of(bodies.iter().flat_map(|body| record(code, 0, &octets(body))).collect::<Vec<_>>())
}

#[test]
fn qmdl_skips_what_is_no_sound_log() {
    const YEAR_2020: u64 = 1_010_000_000_000;
    let wrapped =
        [&octets("98010000 02000000 1000 2200")[..], &mib_record(YEAR_2020 + 800)].concat();
    let file = [
        b"\x00\x01the end of a frame\x7e".to_vec(),
        log_frame(&record(0x1098, YEAR_2020, &[1])),
        hdlc(b"\x79 debug"),
        log_frame(&mib_record(YEAR_2020 + 8)),
        log_frame(&mib_record(5)),
        vec![0x7e],
        hdlc(&wrapped),
        vec![0x10, 0],
    ];
    let run = Run::of(file.concat());
    assert_eq!((run.numbers(), run.milliseconds()), (vec![4, 5, 6], vec![10, 10, 1000]));
    assert_eq!((run.frames[0].frequency, run.frames[0].physical_cell), (Some(125), Some(126)));
    assert_eq!(
        run.unrelated(),
        ["1 DIAG frames with a bad CRC", "1 other DIAG logs", "1 DIAG frames other than logs"]
    );
    assert_eq!(
        (run.summary.format, run.causes()),
        ("Qualcomm DIAG", vec!["the file is cut short"])
    );
}

#[test]
fn a_record_is_yielded_as_soon_as_it_has_arrived() {
    for input in [log_frame(&mib_record(0)), mib_record(0)] {
        assert_eq!(first_on_a_pipe(&input).bytes, MIB);
    }
}

#[test]
fn each_lte_layout_has_its_own_numbers() {
    let run = dlf(
        0xb0c0,
        &[
            "02 0900 00 0100 6400 0000 04 0100 20",
            "07 0a00 00 0100 6400 0000 05 00000000 0200 4080",
            "09 0b00 00 0100 64000000 0000 09 00000000 0100 00",
            "14 0e00 00 0100 64000000 0000 37 00000000 0100 00",
            "1b 1000 0f00 00 0100 64000000 0000 07 00000000 0100 20",
            "1b 1000 0f00 00 0100 64000000 0000 09 00000000 0100 20",
            "1b 1000 0f00 00 0100 64000000 0000 03 00000000 0900 20",
            "11 1000",
            "1b 1000 0f00 00 0100 64000000 0000 06 00000000 0100 20",
            "1b 1000 0f00 00 0100 64000000 0000 02 00000000 0100 20",
        ],
    );
    assert_eq!(
        run.messages(),
        [
            "lte-paging 20",
            "lte-dl 4080",
            "lte-si 00",
            "nb-si 00",
            "lte-paging 20",
            "lte-dl-dcch 20"
        ]
    );
    assert!(
        run.frames
            .iter()
            .all(|frame| (frame.frequency, frame.physical_cell) == (Some(100), Some(1)))
    );
    assert_eq!(
        run.unrelated(),
        [
            "!1 DIAG log 0xB0C0 (LTE RRC) version 17",
            "1 other LTE RRC channels",
            "!1 DIAG log 0xB0C0 (LTE RRC) PDU number 2"
        ]
    );
    assert_eq!(run.causes(), ["truncated DIAG log record"]);
}

#[test]
fn pieces_are_joined_only_in_order() {
    let piece = |number: u8| {
        format!("1e 1100 1100 00 0100 64000000 0000 03 00000000 0100 0000{number:02x} a{number}")
    };
    let pieces = [1, 2, 7, 7, 1, 3, 0].map(piece);
    let run = dlf(0xb0c0, &pieces.each_ref().map(String::as_str));
    assert_eq!(run.messages(), ["lte-si a1a2a7", "lte-si a0"]);
    assert_eq!(run.causes(), ["a piece of a DIAG message is missing"; 2]);
}

#[test]
fn nr_layouts_are_read() {
    let cell = "0f90 00 f401 0000000000000000 00c40900 000000";
    let run = dlf(
        0xb821,
        &[
            "09000000 0f90 00 f401 00c40900 00000000 01 00000000 0400 6e800655",
            "0c000000 0f90 00 f401 00c40900 000000 03 00000000 0200 0880",
            &format!("11000000 {cell} 02 00000000 0100 74"),
            &format!("13000000 {cell} 02 00000000 0100 00 74"),
            &format!("1a000000 {cell} 02 00000000 0100 00000000 74"),
        ],
    );
    assert_eq!(run.messages(), ["nr-mib 6e8006", "nr-dl 0880", "nr-si 74", "nr-si 74", "nr-si 74"]);
    assert!(
        run.frames
            .iter()
            .all(|frame| (frame.frequency, frame.physical_cell) == (Some(640_000), Some(500)))
    );
}

#[test]
fn unknown_versions_share_a_group_past_the_limit() {
    let bodies: Vec<_> = (100..200).map(|version| format!("{version:02x}000000")).collect();
    let run = dlf(0xb821, &bodies.iter().map(String::as_str).collect::<Vec<_>>());
    let groups = run.unrelated();
    assert_eq!((groups.len(), groups[0].as_str()), (65, "!36 further unknown layouts"));
}

#[test]
fn wcdma_and_gsm_records_are_read() {
    let run = dlf(
        0x412f,
        &["84 28 0100 a226 0200 aa", "06 00 0100 21", "fe 28 0200 1b bb", "03 01 0100 00"],
    );
    assert_eq!(run.messages(), ["umts-bch aa", "umts-paging 21", "umts-sb1 bb", "umts-dl-dcch 00"]);
    assert_eq!((run.frames[0].frequency, run.frames[0].physical_cell), (Some(9890), Some(2)));

    for (code, subscription) in [(0x512f, ""), (0x5b2f, "01")] {
        let run = dlf(
            code,
            &[&format!("{subscription} 81 1b 17 {SI3}"), &format!("{subscription} 84 1d 00")],
        );
        assert_eq!(run.messages(), [format!("gsm {SI3}")]);
    }
}

#[test]
fn a_dlf_file_may_open_with_other_logs() {
    let other = record(0x1098, 0, &[0; 4]);
    assert_eq!(Run::of([other.repeat(9), mib_record(0)].concat()).numbers(), [10]);
    assert_eq!(Run::of(other).summary.format, "Qualcomm DIAG (DLF)");
}

//! The cell bar, the messages that carry the class list, and packet access (TS 45.008 9,
//! TS 44.018 3.3.1.1.1, 3.5.2.1).

use cellbar::Attempt::*;
use cellbar::Domain::{Cs, Ps};
use cellbar::typed::geran::SelectionParameters;
use cellbar::{Channel, Frame};

use super::cell::*;
use crate::support::*;

const OPEN: &str = "e50000";
const CELL_BAR: &str = "e70000";
const CLASS_3: &str = "e50008";
/// H, then CBQ.
const CBQ_1: &str = "c000";
const CBQ_0: &str = "8000";

#[track_caller]
fn call(frames: impl IntoIterator<Item = Frame>, answer: &str) {
    expect(&heard(frames), &card(&[3], ""), MoVoice, answer);
}

fn cell(is_barred: bool, cbq: Option<bool>) -> Frame {
    si3(|si3| {
        si3.rach_control_parameters.cell_bar_access = is_barred;
        si3.rest_octets.selection_parameters =
            cbq.map(|cbq| with(|it: &mut SelectionParameters| it.cbq = cbq));
    })
}

#[test]
fn cbq_turns_a_bar_into_low_priority() {
    call([cell(false, Some(false))], "allowed");
    call([cell(false, Some(true))], "allowed");
    call([cell(true, Some(true))], "allowed");
    call([cell(true, Some(false))], "barred (cell-barred)");
    expect(&heard([cell(true, None)]), &card(&[3, 11], ""), Emergency, "barred (cell-barred)");
    says(&verdict(&heard([cell(false, Some(true))]), &card(&[3], ""), MoVoice), "low priority");
}

#[test]
fn the_last_bit_of_the_list_is_class_0() {
    for barred in 0..10 {
        let cell = heard([rach_in("SI1", &format!("e5{:04x}", 1 << barred))]);
        for own in 0..10 {
            let answer = if own == barred { "barred (acb)" } else { "allowed" };
            expect(&cell, &card(&[own], ""), MoVoice, answer);
        }
    }
}

#[test]
fn a_message_without_cbq_gives_classes_but_no_cell_bar() {
    for message in ["SI1", "SI2", "SI2bis", "SI9"] {
        call([rach_in(message, OPEN)], "allowed");
        call([rach_in(message, CLASS_3)], "barred (acb)");
        call([rach_in(message, CELL_BAR)], "unknown");
        call([open(), rach_in(message, CELL_BAR)], "barred (cell-barred)");
        call([cell(false, Some(true)), rach_in(message, CELL_BAR)], "allowed");
    }
}

#[test]
fn si4_alone_has_all_that_a_cell_bar_needs() {
    call([si4(1, CELL_BAR, "")], "barred (cell-barred)");
    call([si4(1, CELL_BAR, CBQ_1)], "allowed");
    let alone = verdict(&heard([si4(1, CLASS_3, "")]), &card(&[3], ""), MoVoice);
    assert_eq!(alone.answer.to_string(), "barred (acb)");
    assert_eq!((alone.plmn, alone.missing), ("001-01".parse().ok(), vec!["SI3"]));
}

#[test]
fn the_latest_parameters_apply() {
    call([open(), rach_in("SI2", CLASS_3)], "barred (acb)");
    call([open(), rach_in("SI2", CLASS_3), rach_in("SI2bis", OPEN)], "allowed");
    call([open(), rach_in("SI2", CLASS_3), si4(1, OPEN, "")], "allowed");
    call([open(), rach_in("SI2", CLASS_3), open()], "allowed");
    call([open(), si4(1, CLASS_3, "")], "barred (acb)");
    call([open(), si4(1, CLASS_3, ""), open()], "allowed");
    call([cell(true, Some(true)), si4(1, CELL_BAR, CBQ_0)], "barred (cell-barred)");
    call([cell(true, Some(true)), si4(1, CELL_BAR, "")], "allowed");
    call([cell(true, None), si4(1, CELL_BAR, CBQ_1), si4(1, CELL_BAR, "")], "barred (cell-barred)");
}

#[test]
fn the_si4_of_another_location_area_is_not_this_cells() {
    call([open(), si4(2, CLASS_3, "")], "allowed");
}

#[test]
fn a_cell_is_named_by_its_area_and_identity() {
    let next_area = si3(|si3| si3.location_area.lac = 2);
    let monitor = heard([open(), next_area]);
    let names: Vec<_> = monitor.cells().iter().map(|cell| cell.id().unwrap().to_string()).collect();
    assert_eq!(names, ["001-01 / LAC 1 / 0x0001", "001-01 / LAC 2 / 0x0001"]);
}

#[test]
fn packet_access_needs_gprs() {
    let cell = heard([si3(|si3| si3.rest_octets.gprs_indicator = None)]);
    expect(&cell, &card(&[3], ""), Attach, "barred (unsupported)");
    expect(&cell, &card(&[3], ""), LocationUpdate, "allowed");
    assert_eq!(verdict(&cell, &card(&[3], ""), Attach).missing, [""; 0]);
}

#[test]
fn bare_rest_octets_of_si3_say_what_they_can() {
    let rest = |octets: [u8; 4]| Frame::new(Channel::GsmSi3Rest, octets);
    let announcing = || rest([0x3c, 0x03, 0x2b, 0x2b]);
    expect(&heard([announcing()]), &card(&[3], ""), Attach, "allowed");
    expect(&heard([announcing()]), &card(&[3], EAB), Attach, "unknown");
    expect(&heard([announcing(), open()]), &card(&[3], EAB), Attach, "allowed");
    expect(&heard([rest([0x2b; 4])]), &card(&[3], ""), Attach, "barred (unsupported)");
    assert_eq!(verdict(&heard([announcing()]), &card(&[3], ""), MoVoice).missing, ["SI3"]);
}

#[test]
fn the_priority_threshold_admits_signalling_first() {
    const BARRED: &str = "barred (priority-access)";
    for (threshold, signalling, data) in [
        (0, BARRED, BARRED),
        (2, BARRED, BARRED),
        (3, "allowed", "unknown"),
        (5, "allowed", "unknown"),
        (6, "allowed", "allowed"),
        (7, "allowed", "allowed"),
    ] {
        let (cell, device) = (heard([open(), si13(threshold)]), card(&[3], ""));
        expect(&cell, &device, Attach, signalling);
        expect(&cell, &device, MoData, data);
        expect(&cell, &device, within(Ps, MoSms), data);
        expect(&cell, &device, within(Cs, MoData), "allowed");
    }
    expect(&heard([si13(0)]), &card(&[3], ""), Attach, BARRED);
    expect(&heard([si13(6)]), &card(&[3], ""), Attach, "unknown");
    assert_eq!(verdict(&heard([open()]), &card(&[3], ""), Attach).missing, ["SI13"]);
}

#[test]
fn si4_settles_a_bar_that_si1_left_open() {
    call([rach_in("SI1", CELL_BAR), si4(1, CELL_BAR, "")], "barred (cell-barred)");
}

#[test]
fn an_si4_that_repeats_si3_leaves_si3_in_force() {
    let frames = [cell(true, Some(true)), si4(1, CELL_BAR, CBQ_1)];
    let verdict = verdict(&heard(frames), &card(&[3], ""), MoVoice);
    assert_eq!(verdict.answer.to_string(), "allowed");
    let mut cited = verdict.steps.iter().flat_map(|step| &step.fields);
    assert!(cited.all(|field| field.message == "SI3"), "{verdict}");
}

#[test]
fn a_first_si13_just_before_another_cells_si3_stays_with_its_own() {
    let timed = |(time, frame): (u64, Frame)| frame.at(std::time::Duration::from_millis(time));
    let monitor = heard([(0, open()), (200, si13(0)), (400, other_cell())].map(timed));
    assert_eq!(
        answers_by_cell(&monitor, &card(&[3], ""), Attach),
        ["barred (priority-access)", "allowed"]
    );
}

//! The switch in MIB-NB, the validity of what is stored, and the extended wait time (TS 36.331 5.2.1).

use std::time::Duration;

use cellbar::Attempt::*;
use cellbar::{Channel, Frame};
use serde_json::json;

use super::cell::*;
use crate::support::*;

const DAY: u64 = 24 * 3600;

/// The answer to a weak device's data, and what is missing.
fn state(frames: impl IntoIterator<Item = Frame>) -> String {
    let verdict =
        verdict(&heard(frames), &card(&[3], ""), request(MoData, |r| r.rsrp = Some(-120.0)));
    format!("{} {:?}", verdict.answer, verdict.missing).replace('"', "")
}

#[test]
fn a_stored_sib14_counts_only_while_the_mib_enables_it() {
    assert_eq!(state([mib(false), sib1(HOME), shut()]), "allowed []");
    assert_eq!(state([mib(false), sib1(HOME), shut(), mib(true)]), "barred (ab) []");
    let late = at(10, mib(true));
    assert_eq!(state([mib(false), sib1(HOME), shut(), late]), "unknown [SIB14-NB]");
    assert_eq!(state([mib(true), sib1(HOME), shut(), mib(false)]), "allowed []");
    assert_eq!(state([mib_with(0, false, true), shut()]), "allowed [SIB1-NB]");
    assert_eq!(state([tdd_mib(0, false, true), shut()]), "allowed [SIB1-NB]");
    assert_eq!(state([tdd_mib(0, true, false), shut()]), "barred (ab) [SIB1-NB]");
}

#[test]
fn sib14_without_a_mib_is_taken_as_enabled_and_says_so() {
    assert_eq!(state([shut()]), "barred (ab) [SIB1-NB]");
    let alone = verdict(&heard([shut()]), &card(&[3], ""), MoData);
    says(&alone, "taken as enabled");
    assert!(alone.deciding_step().unwrap().caveat.is_some());
    let confirmed = verdict(&heard([mib(true), shut()]), &card(&[3], ""), MoData);
    assert_eq!(confirmed.deciding_step().unwrap().caveat, None);
}

#[test]
fn sib14_that_is_announced_and_absent_leaves_the_answer_open() {
    assert_eq!(state([mib(true)]), "unknown [SIB1-NB, SIB14-NB]");
    assert_eq!(state([mib(true), sib1(HOME)]), "unknown [SIB14-NB]");
    assert_eq!(state([sib1(HOME)]), "unknown [MIB-NB, SIB14-NB]");
    let needs = |frames: Vec<Frame>| verdict(&heard(frames), &card(&[3], ""), MoData).needs.len();
    assert_eq!((needs(vec![sib1(HOME)]), needs(vec![mib(true), sib1(HOME)])), (2, 1));
}

#[test]
fn either_the_mib_or_sib1_can_rule_barring_out() {
    assert_eq!(state([mib(false)]), "allowed [SIB1-NB]");
    assert_eq!(state([mib(false), sib1(HOME)]), "allowed []");
    assert_eq!(state([quiet_sib1()]), "allowed []");
    assert_eq!(state([mib(true), quiet_sib1()]), "allowed []");
    assert_eq!(state([mib(true), sib1(HOME), shut(), quiet_sib1()]), "allowed []");
    assert_eq!(state([sib2()]), "unknown [MIB-NB, SIB1-NB, SIB14-NB]");
}

#[test]
fn a_new_value_tag_invalidates_sib1_and_sib2_but_not_sib14() {
    let next = || mib_with(1, true, false);
    assert_eq!(state([mib(true), sib1(HOME), shut(), next()]), "barred (ab) [SIB1-NB]");
    let closed = || sib1_with(HOME, &[access(json!({"cellBarred-r13": "barred"}))]);
    assert_eq!(state([mib(false), closed(), mib(false)]), "barred (cell-barred) []");
    assert_eq!(state([mib(false), closed(), mib_with(1, false, false)]), "unknown [SIB1-NB]");
    assert_eq!(
        state([tdd_mib(0, false, false), closed(), tdd_mib(1, false, false)]),
        "unknown [SIB1-NB]"
    );
    // The first MIB-NB has nothing to differ from.
    assert_eq!(state([closed(), next()]), "barred (cell-barred) [SIB14-NB]");

    let before = [mib(true), sib1(HOME), sib2(), by_signal("thresh1"), next(), sib1(HOME)];
    assert_eq!(state(before.clone()), "unknown [SIB2-NB]");
    assert_eq!(state(before.into_iter().chain([sib2()])), "barred (ab) []");
}

#[test]
fn sib2_with_a_tag_of_its_own_outlasts_a_change_of_the_others() {
    let tagged = |tags: [u8; 2]| sib1_with(HOME, &[json!({"systemInfoValueTagList-r13": tags})]);
    let after = |frames: Vec<Frame>| {
        let before = [mib(true), tagged([0, 0]), sib2(), by_signal("thresh1")];
        state(before.into_iter().chain(frames))
    };
    let next = || mib_with(1, true, false);
    assert_eq!(after(vec![]), "barred (ab) []");
    assert_eq!(after(vec![next()]), "unknown [SIB1-NB]");
    assert_eq!(after(vec![next(), tagged([0, 1])]), "barred (ab) []");
    assert_eq!(after(vec![next(), tagged([1, 0])]), "unknown [SIB2-NB]");
    assert_eq!(after(vec![next(), sib1(HOME)]), "unknown [SIB2-NB]");
}

#[test]
fn information_lasts_24_hours_from_its_last_confirmation() {
    let answer = |frames: Vec<Frame>, seconds| {
        let mut cell = heard(frames);
        cell.advance(Duration::from_secs(seconds));
        verdict(&cell, &card(&[3], ""), request(MoData, |r| r.rsrp = Some(-120.0)))
            .answer
            .to_string()
    };
    let cell = || vec![mib(true), sib1(HOME), sib2(), by_signal("thresh1")];
    assert_eq!(answer(cell(), DAY - 1), BARRED);
    assert_eq!(answer(cell(), DAY), "unknown");
    let confirmed = [cell(), vec![at(100, mib(true)), at(100, sib1(HOME))]].concat();
    assert_eq!(answer(confirmed, DAY + 99), BARRED);
    // The value tag says nothing of SIB14-NB.
    assert_eq!(answer([cell(), vec![at(100, mib(true))]].concat(), DAY), "unknown");
}

#[test]
fn a_mib_just_before_another_cells_sib1_is_that_cells() {
    let other = sib1_with(HOME, &[access(json!({"cellIdentity-r13": "00001020"}))]);
    let monitor = heard([mib(false), sib1(HOME), shut(), mib_with(7, true, false), other, shut()]);
    let verdicts: Vec<_> = monitor
        .cells()
        .iter()
        .map(|cell| cell.check(&card(&[3], ""), &MoData.into_request()))
        .collect();
    let shown: Vec<_> = verdicts
        .iter()
        .map(|v| format!("{} {} {}", v.cell.unwrap(), v.answer, v.missing.len()))
        .collect();
    assert_eq!(shown, ["001-01 / 0x0000101 allowed 0", "001-01 / 0x0000102 barred (ab) 0"]);
}

#[test]
fn the_extended_wait_time_holds_back_any_device_without_a_special_class() {
    let mut cell = heard([mib(false), sib1(HOME), reject(600)]);
    expect(&cell, &card(&[3], ""), MoData, "barred (t3346)");
    expect(&cell, &card(&[3], ""), ExceptionData, "barred (t3346)");
    expect(&cell, &card(&[3], EXCEPTIONS), ExceptionData, "allowed");
    expect(&cell, &card(&[3, 11], ""), MoData, "allowed");
    expect(&cell, &card(&[3], ""), PagingResponse, "allowed");
    cell.restart();
    cell.advance(Duration::from_secs(599));
    expect(&cell, &card(&[3], ""), Attach, "barred (t3346)");
    cell.advance(Duration::from_secs(600));
    expect(&cell, &card(&[3], ""), Attach, "allowed");
    assert_eq!(state([reject(1)]), "barred (t3346) [MIB-NB, SIB1-NB, SIB14-NB]");
}

#[test]
fn exception_data_waits_too_if_it_was_what_was_rejected() {
    let exception = || connection_request("mo-ExceptionData");
    let setup = Frame::new(Channel::NbDlCcch, vec![0x30, 0x00]);
    for (frames, answer) in [
        (vec![exception(), reject(60)], "barred (t3346)"),
        (vec![exception(), connection_request("mo-Data"), reject(60)], "allowed"),
        (vec![exception(), setup, reject(60)], "allowed"),
        (vec![exception(), reject(60), reject(60)], "allowed"),
        (vec![reject(60), exception()], "allowed"),
    ] {
        expect(&heard(frames), &card(&[3], EXCEPTIONS), ExceptionData, answer);
    }
}

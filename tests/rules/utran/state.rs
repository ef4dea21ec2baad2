//! What is held, what is missing, and what time and later messages do to it
//! (TS 25.331 8.1.1.5, 8.1.3.9; TS 24.008 4.4.4.9, 4.7.3.1.5).

use cellbar::Attempt::*;
use cellbar::{Channel, Frame, Monitor};
use serde_json::json;

use super::cell::*;
use crate::support::*;

const BARRED: &str = "barred (eab)";
const LOW: &str = "nas.low_priority = true";

/// The answer for an attach by a device of class 3 with EAB.
#[track_caller]
fn attach(frames: impl IntoIterator<Item = Frame>, answer: &str) {
    expect(&heard(frames), &card(&[3], EAB), Attach, answer);
}

fn missing(frames: impl IntoIterator<Item = Frame>, toml: &str) -> Vec<&'static str> {
    verdict(&heard(frames), &card(&[3], toml), Attach).missing
}

fn with_sb1(tag: u8) -> Frame {
    mib(|mib| (mib.tag, mib.sb1) = (tag, tag))
}

#[test]
fn missing_lists_what_could_still_bar() {
    assert_eq!(missing([open()], ""), [""; 0]);
    assert_eq!(missing([open()], EAB), ["MIB", "SIB21"]);
    assert_eq!(missing([sib21(&[])], EAB), ["SIB3"]);
    assert_eq!(missing([plain_mib(), open()], EAB), [""; 0]);
    assert_eq!(missing([eab_mib(1), open()], EAB), ["SIB21"]);
    assert_eq!(missing([with_sb1(1), open()], EAB), ["SB1", "SIB21"]);
    assert_eq!(missing([with_sb1(1), open()], ""), [""; 0]);
    assert_eq!(verdict(&heard([open()]), &card(&[3], ""), on("001-01", Attach)).missing, ["MIB"]);
}

#[test]
fn a_schedule_alone_does_not_bear_on_access() {
    expect(&heard([plain_mib()]), &card(&[3], ""), Attach, "unknown");
}

#[test]
fn sib21_is_awaited_unless_the_whole_schedule_lacks_it() {
    let two = || mib(|mib| (mib.sb1, mib.sb2) = (1, 1));
    let sb3 = json!({"sb3-Sib-Rep": "frame-8", "second-BCH-Channelizationcode": 2});
    let with_sb3 = || mib(|mib| mib.more = json!({"vc50": {"sb3-Information": sb3}}));
    attach([open()], "allowed");
    attach([plain_mib(), open()], "allowed");
    attach([eab_mib(1), open()], "unknown");
    attach([two(), sb(1, 0), open()], "unknown");
    attach([two(), sb(1, 0), sb(2, 0), open()], "allowed");
    attach([two(), sb(1, 0), sb(2, 1), open()], "unknown");
    attach([sb(1, 1), open()], "unknown");
    attach([with_sb3(), open()], "unknown");
    attach([sib21(&[3]), with_sb3(), open()], BARRED);
    expect(&heard([eab_mib(1), open()]), &card(&[3], EAB), Emergency, "allowed");
}

#[test]
fn sib21_leaves_only_with_a_current_mib_and_all_its_scheduling_blocks() {
    let start = || [with_sb1(1), sb(1, 1), open(), sib21(&[3])].into_iter();
    attach(start(), BARRED);
    attach(start().chain([with_sb1(2)]), "unknown");
    attach(start().chain([with_sb1(2), sb(1, 0)]), "allowed");
    attach(start().chain([with_sb1(2), sb(1, 1)]), BARRED);
    attach(start().chain([with_sb1(2), sb(1, 2)]), "unknown");
    attach(start().chain([plain_mib()]), "allowed");
    attach(start().chain([mib(|mib| mib.sb2 = 1)]), "unknown");
    attach(start().chain([paging(2, None), sb(1, 0)]), "unknown");
    attach([eab_mib(1), open(), sib21(&[3]), with_sb1(2)], "unknown");
    attach([open(), sib21(&[3]), with_sb1(1)], BARRED);
    attach([open(), sib21(&[3]), with_sb1(1), sb(1, 0)], "allowed");
}

#[test]
fn a_sib21_after_a_schedule_without_it_applies_with_a_note() {
    let cell = heard([plain_mib(), open(), sib21(&[3])]);
    expect(&cell, &card(&[3], EAB), Attach, BARRED);
    says(&verdict(&cell, &card(&[3], EAB), Attach), "does not list SIB21");
}

#[test]
fn a_block_stays_valid_until_its_own_tag_changes() {
    let start = || [eab_mib(1), open(), sib21(&[3])].into_iter();
    attach(start().chain([mib(|mib| (mib.tag, mib.sib21) = (2, 1))]), BARRED);
    attach(start().chain([eab_mib(2)]), "unknown");
    attach(start().chain([eab_mib(2), sib21(&[])]), "allowed");
    attach(start().chain([eab_mib(2), sib21(&[3]), eab_mib(2)]), BARRED);
    attach(start().chain([mib(|mib| (mib.mnc, mib.sib21) = ([0, 2], 1))]), "unknown");

    let changed = || mib(|mib| (mib.tag, mib.sib3) = (2, 2));
    attach([plain_mib(), sib3(barring(&[3])), changed()], "unknown");
    attach([plain_mib(), open(), changed()], "allowed");
    assert_eq!(missing([plain_mib(), open(), changed()], ""), ["SIB3"]);
}

#[test]
fn the_extension_is_part_of_a_tag() {
    let extended = |block: &str, bits: u8| {
        let list = json!([{"sibSb-Type": {block: bits}}]);
        mib(|mib| (mib.sib21, mib.more) = (1, json!({"vc50": {"sibSb-ReferenceList": list}})))
    };
    let start = || [extended("sysInfoType21", 1), open(), sib21(&[3])].into_iter();
    attach(start().chain([extended("sysInfoType21", 2)]), "unknown");
    attach(start().chain([eab_mib(1)]), "unknown");
    attach([eab_mib(1), open(), sib21(&[3]), extended("sysInfoType22", 2)], BARRED);
}

#[test]
fn a_tag_that_a_block_was_stored_without_does_not_invalidate_it() {
    attach([sib3(barring(&[3])), mib(|mib| mib.sib3 = 4)], "barred (acb)");
    attach([sib21(&[3]), open(), eab_mib(3)], BARRED);

    let changed =
        || [with_sb1(1), sb(1, 1), open(), sib21(&[]), with_sb1(2), sib21(&[3])].into_iter();
    attach(changed(), BARRED);
    attach(changed().chain([sb(1, 2)]), BARRED);
    attach(changed().chain([with_sb1(3)]), "unknown");
    attach(changed().chain([sb(1, 2), sb(1, 3)]), "unknown");

    let paged = || [eab_mib(1), open(), sib21(&[]), paging(2, None)].into_iter();
    attach(paged().chain([sib21(&[3]), eab_mib(2)]), BARRED);
    attach(paged().chain([sib21(&[]), eab_mib(2)]), "unknown");
}

#[test]
fn a_paging_puts_only_the_mib_out_of_date() {
    let start = || [eab_mib(1), open(), sib21(&[3])].into_iter();
    attach(start().chain([paging(2, None)]), BARRED);
    for (paging, expected) in [
        (paging(1, None), &[][..]),
        (paging(1, Some(0)), &[]),
        (paging(2, None), &["MIB"]),
        (paging(1, Some(1)), &["MIB"]),
    ] {
        assert_eq!(missing(start().chain([paging]), EAB), expected);
    }
    assert_eq!(missing([plain_mib(), open(), paging(2, None)], EAB), ["MIB", "SIB21"]);
    assert_eq!(missing([open(), paging(2, None)], ""), [""; 0]);
}

#[test]
fn a_block_lasts_six_hours_however_often_its_tag_is_confirmed() {
    const END: u64 = 6 * 3600;
    let start = || [eab_mib(1), open(), sib21(&[3])].into_iter();
    attach(start().chain([at(END - 1, eab_mib(1))]), BARRED);
    attach(start().chain([at(END - 1, eab_mib(1)), at(END, open())]), "unknown");
    attach(start().chain([at(END, sib21(&[3]))]), BARRED);
    attach([sib3(barring(&[3])), at(END, plain_mib())], "unknown");
}

fn answers(monitor: &Monitor) -> Vec<String> {
    answers_by_cell(monitor, &card(&[3], EAB), Attach)
}

#[test]
fn the_blocks_after_another_mib_are_those_of_the_cell_named_next() {
    let start = || [eab_mib(1), open(), sib21(&[])].into_iter();
    let monitor = heard(start().chain([eab_mib(2), sib21(&[3]), eab_mib(2), other_cell()]));
    assert_eq!(answers(&monitor), ["allowed", BARRED]);
    let monitor = heard(start().chain([eab_mib(2), sib21(&[3]), plain_mib(), other_cell()]));
    assert_eq!(answers(&monitor), [BARRED, "allowed"]);
    let monitor = heard(start().chain([sib21(&[3]), other_cell()]));
    assert_eq!(answers(&monitor), [BARRED, "allowed"]);
    let late = [eab_mib(2), sib21(&[3]), at(9, eab_mib(2)), at(11, other_cell())];
    assert_eq!(answers(&heard(start().chain(late))), [BARRED, "allowed"]);
}

#[test]
fn an_unchanged_mib_goes_to_the_next_cell_only_if_it_has_just_come() {
    let start = || [eab_mib(1), open(), sib21(&[3]), eab_mib(1)].into_iter();
    assert_eq!(answers(&heard(start().chain([other_cell()]))), [BARRED, "unknown"]);
    let barring = sib3(patched(barring(&[3]), &json!({"cellIdentity": "00000020"})));
    let monitor = heard(start().chain([at(1, barring), mib(|mib| mib.sib3 = 2)]));
    assert_eq!(answers(&monitor), [BARRED, "barred (acb)"]);
}

#[test]
fn the_first_mib_after_a_long_silence_is_the_next_cells() {
    let then = |seconds| heard([open(), at(seconds, eab_mib(1)), other_cell()]);
    assert_eq!(answers(&then(10)), ["unknown", "allowed"]);
    assert_eq!(answers(&then(11)), ["allowed", "unknown"]);
}

#[test]
fn the_wait_time_holds_all_but_emergency_calls_in_this_cell() {
    let (device, start) = (card(&[3], ""), || [open(), reject(5, None)].into_iter());
    for attempt in [Attach, MoVoice, PagingResponse] {
        expect(&later(heard(start()), 4), &device, attempt, "barred (wait-time)");
        expect(&later(heard(start()), 5), &device, attempt, "allowed");
    }
    expect(&heard(start()), &device, Emergency, "allowed");
    expect(&heard(start()), &device, request(Attach, |it| it.connected = true), "allowed");
    expect(&heard(start().chain([other_cell(), open()])), &device, Attach, "allowed");
    let setup = Frame::new(Channel::UtranDlCcch, [0x30, 0x00]);
    expect(&heard(start().chain([setup])), &device, Attach, "allowed");
}

#[test]
fn a_wait_time_of_zero_holds_nothing_back() {
    let verdict = verdict(&heard([open(), reject(0, None)]), &card(&[3], ""), Attach);
    assert_eq!(verdict.answer.to_string(), "allowed");
    says(&verdict, "not repeated");
}

#[test]
fn the_extended_wait_time_holds_low_priority_in_the_whole_network() {
    let start = || [plain_mib(), open(), reject(1, Some(600)), at(2, plain_mib()), other_cell()];
    let mut cell = later(heard(start()), 599);
    cell.restart();
    expect(&cell, &card(&[3], LOW), Attach, "barred (t3346)");
    expect(&cell, &card(&[3], LOW), LocationUpdate, "barred (t3246)");
    expect(&cell, &card(&[3], LOW), Emergency, "allowed");
    expect(&cell, &card(&[3], EAB), Attach, "allowed");
    expect(&later(cell, 600), &card(&[3], LOW), Attach, "allowed");
}

#[test]
fn a_stated_wait_time_runs_whatever_the_last_reject_said() {
    let stated = request(Attach, |it| it.timers = vec![cellbar::Timer::WaitTime]);
    expect(&heard([open(), reject(0, None)]), &card(&[3], ""), stated, "barred (wait-time)");
}

#[test]
fn only_a_block_whose_own_tag_was_unknown_outlasts_a_new_one() {
    let listing = |tag, sib3, sb1| mib(|mib| (mib.tag, mib.sib3, mib.sb1) = (tag, sib3, sb1));
    let then = |frames: &[Frame], answer| {
        let start = [listing(1, 1, 1), sb(1, 0), open()];
        let monitor = heard(start.iter().chain(frames).cloned());
        expect(&monitor, &card(&[3], ""), Attach, answer);
    };
    let (barred, paged) = (|| sib3(barring(&[3])), || paging(2, None));
    then(&[paged(), barred(), listing(2, 2, 2)], "barred (acb)");
    // The MIB shows SIB3's tag, whatever has become of SB1.
    then(&[listing(2, 1, 2), barred(), listing(3, 2, 2)], "unknown");
    // The old MIB after it shows that it was read before the change.
    then(&[paged(), barred(), listing(1, 1, 1), listing(2, 2, 1)], "unknown");
}

#[test]
fn there_are_no_access_categories() {
    let category = request(Attach, |it| it.access_category = Some(7));
    expect(&heard([open()]), &card(&[3], ""), category, "unknown");
}

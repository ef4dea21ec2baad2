//! Which cell a message belongs to, and who is barred in it.

use cellbar::Attempt::{self, *};
use cellbar::{
    AccessClasses, Channel, Core, Device, FeedError, Frame, Monitor, Radio, Request, Roaming,
    WhoIsBarred,
};
use serde_json::json;

use crate::lte::cell::*;
use crate::support::*;

fn cell(id: u32) -> Frame {
    sib1_with(HOME, &[identity(id)])
}

fn shut_sib2() -> Frame {
    sib2(barring(json!({"ac-BarringForMO-Signalling": shut()})))
}

fn on(frequency: u32, mut frame: Frame) -> Frame {
    frame.frequency = Some(frequency);
    frame
}

fn reduced(mut frame: Frame) -> Frame {
    frame.channel = Channel::LteBcchDlSchBr;
    frame
}

/// Each cell's radio, identity and answer to an attach, in order.
fn answers(monitor: &Monitor, toml: &str) -> Vec<String> {
    let describe = |cell: &cellbar::Cell<'_>| {
        let answer = cell.check(&card(&[3], toml), &Request::new(Attach)).answer;
        format!("{} {} {answer}", cell.radio(), cell.id().map_or(0, |id| id.identity))
    };
    monitor.cells().iter().map(describe).collect()
}

#[test]
fn each_cell_keeps_its_own_information_and_the_last_seen_comes_last() {
    let frames = [cell(1), shut_sib2(), cell(2), sib2(json!({}))];
    assert_eq!(answers(&heard(frames.clone()), ""), ["LTE 1 barred (acb)", "LTE 2 allowed"]);
    let back = heard(frames.into_iter().chain([cell(1)]));
    assert_eq!(answers(&back, ""), ["LTE 2 allowed", "LTE 1 barred (acb)"]);
}

#[test]
fn a_message_belongs_to_the_cell_last_seen_on_its_frequency() {
    let monitor = heard([on(100, cell(1)), on(200, cell(2)), on(100, shut_sib2())]);
    assert_eq!(answers(&monitor, ""), ["LTE 2 allowed", "LTE 1 barred (acb)"]);
    assert_eq!(monitor.cells()[0].frequency(), Some(200));
    let without_frequency = heard([on(100, cell(1)), on(200, cell(2)), shut_sib2()]);
    assert_eq!(answers(&without_frequency, ""), ["LTE 1 allowed", "LTE 2 barred (acb)"]);
}

#[test]
fn messages_before_the_first_name_are_that_cells() {
    assert_eq!(answers(&heard([shut_sib2(), cell(1)]), ""), ["LTE 1 barred (acb)"]);
    let moved = heard([on(100, cell(1)), on(200, shut_sib2()), on(200, cell(1))]);
    assert_eq!(answers(&moved, ""), ["LTE 1 barred (acb)"]);
    assert_eq!(
        answers(&heard([on(100, cell(1)), on(200, paging(json!({})))]), ""),
        ["LTE 1 allowed"]
    );
}

#[test]
fn a_mib_just_before_another_cells_sib1_is_that_cells() {
    let lte_m = "device.lte_m = true";
    let handed_over = heard([mib(4), cell(1), mib(0), cell(2)]);
    assert_eq!(answers(&handed_over, lte_m), ["LTE 1 allowed", "LTE 2 barred (unsupported)"]);
    let first_of_its_kind = heard([cell(1), mib(0), cell(2)]);
    assert_eq!(answers(&first_of_its_kind, lte_m), ["LTE 1 barred (unsupported)", "LTE 2 allowed"]);
    let long_before = heard([mib(4), cell(1), mib(0), at(60, cell(2))]);
    assert_eq!(answers(&long_before, lte_m), ["LTE 1 barred (unsupported)", "LTE 2 allowed"]);
    let both = ["LTE 1 barred (unsupported)", "LTE 2 barred (unsupported)"];
    let changed_before = heard([mib(4), cell(1), mib(0), mib(4), cell(2)]);
    assert_eq!(answers(&changed_before, lte_m), ["LTE 1 barred (unsupported)", "LTE 2 allowed"]);
    assert_eq!(
        answers(&heard([mib(4), cell(1), at(5, mib(0)), at(6, mib(0)), at(6, cell(2))]), lte_m),
        both
    );
    let mut next_frame = mib(0);
    next_frame.bytes[1] ^= 0x04;
    let repeated = heard([mib(4), cell(1), mib(0), next_frame, cell(2)]);
    assert_eq!(answers(&repeated, lte_m), ["LTE 1 allowed", "LTE 2 barred (unsupported)"]);
    let interrupted = heard([mib(4), cell(1), mib(0), sib2(json!({})), cell(2)]);
    assert_eq!(answers(&interrupted, lte_m), ["LTE 1 barred (unsupported)", "LTE 2 allowed"]);
}

#[test]
fn a_cell_with_lte_m_has_two_sides_and_moving_between_them_is_no_reselection() {
    let frames = [cell(1), sib2(json!({})), reduced(cell(1)), reduced(shut_sib2())];
    assert_eq!(answers(&heard(frames.clone()), ""), ["LTE 1 allowed", "LTE-M 1 barred (acb)"]);
    let rejected = heard(frames.into_iter().chain([reject(10, None), reduced(cell(1)), cell(1)]));
    assert_eq!(answers(&rejected, ""), ["LTE-M 1 barred (t302)", "LTE 1 barred (t302)"]);
    assert_eq!(
        answers(&heard([mib(4), reduced(cell(1)), shut_sib2()]), ""),
        ["LTE-M 1 barred (acb)"]
    );
    let mislabelled = heard([sib1_with(HOME, &[bandwidth_reduced(&json!({}))])]);
    assert_eq!(mislabelled.cells()[0].radio(), Radio::LteM);
}

#[test]
fn a_cell_that_was_left_is_judged_as_last_heard() {
    let monitor = heard([cell(1), shut_sib2(), at(5 * 3600, cell(2))]);
    assert_eq!(answers(&monitor, ""), ["LTE 1 barred (acb)", "LTE 2 allowed"]);
}

#[test]
fn no_part_of_a_broken_message_is_trusted() {
    // Its bits say that the cell is barred. The first digit of its MCC is then made 15, which is no digit.
    let mut broken =
        sib1_with(&["001-01"], &[json!({"cellAccessRelatedInfo": {"cellBarred": "barred"}})]);
    let tree = cellbar::decode(broken.channel, &broken.bytes).unwrap();
    for position in tree.find("mcc").unwrap().span().take(4) {
        broken.bytes[position / 8] |= 0x80 >> (position % 8);
    }
    let mut monitor = heard([cell(1)]);
    assert!(matches!(monitor.feed(broken), Err(FeedError::Decode(error)) if !error.cut_short));
    assert_eq!(answers(&monitor, ""), ["LTE 1 allowed"]);
}

#[test]
fn a_full_monitor_forgets_the_cells_heard_longest_ago() {
    let mut monitor = Monitor::new();
    let first = cell(0);
    let span =
        cellbar::decode(first.channel, &first.bytes).unwrap().find("cellIdentity").unwrap().span();
    let numbered = |number: u32| {
        let mut frame = first.clone();
        for (bit, position) in span.clone().rev().enumerate() {
            frame.bytes[position / 8] |= ((number >> bit & 1) as u8) << (7 - position % 8);
        }
        frame
    };
    for number in 1..=12_000 {
        monitor.feed(numbered(number)).unwrap();
        if number % 1000 == 0 {
            monitor.feed(numbered(0)).unwrap();
        }
    }
    let kept: Vec<u64> = monitor.cells().iter().map(|cell| cell.id().unwrap().identity).collect();
    let forgotten = monitor.forgotten_cells();
    assert!(forgotten > 0 && kept.len() > 5000, "{forgotten} forgotten, {} kept", kept.len());
    assert_eq!(kept, Vec::from_iter((forgotten + 1..=12_000).chain([0])));
}

fn census(frames: impl IntoIterator<Item = Frame>) -> WhoIsBarred {
    let monitor = heard(frames);
    let cell = monitor.cells()[0];
    cell.who_is_barred(&Device::default(), &Request::new(Attach), cell.attempts(Core::Epc))
}

const SUBJECT_TO_EAB: [Attempt; 7] =
    [Attach, MoSignalling, MoData, MoVoice, MoVideo, MoSms, MoCsfb];

#[test]
fn an_open_cell_has_no_groups() {
    let who = census([cell(1)]);
    assert_eq!((who.groups.len(), &who.missing[..]), (0, &["SIB2"][..]));
}

#[test]
fn devices_with_the_same_answer_make_one_group() {
    let who =
        census([sib1_eab(&["001-01", "001-02"]), sib2(json!({})), common_eab("b", "1100000001")]);
    let [group] = &who.groups[..] else { panic!("{who}") };
    assert_eq!(group.answer.to_string(), "barred (eab)");
    assert_eq!(
        (&group.roaming[..], group.eab),
        (&[Roaming::Preferred, Roaming::Other][..], Some(true))
    );
    assert_eq!(
        (group.classes, &group.attempts[..]),
        (AccessClasses::from_iter([0, 1, 9]), &SUBJECT_TO_EAB[..])
    );
    assert_eq!(group.plmns, who.plmns);
}

#[test]
fn groups_tell_plmns_and_special_classes_apart() {
    let who = census([sib1(&["001-01", "001-02!"])]);
    let [group] = &who.groups[..] else { panic!("{who}") };
    assert_eq!(group.classes, AccessClasses::ORDINARY | AccessClasses::from_iter(12..=14));
    assert_eq!((&group.plmns[..], group.eab), (&["001-02".parse().unwrap()][..], None));
    assert_eq!((&group.roaming[..], &group.attempts), (Roaming::ALL, &who.attempts));
}

#[test]
fn a_reject_before_the_name_of_a_known_cell_is_that_cells() {
    let moved = heard([on(100, cell(1)), on(200, reject(10, None)), on(200, cell(1))]);
    assert_eq!(answers(&moved, ""), ["LTE 1 barred (t302)"]);
}

#[test]
fn an_unchanged_mib_after_a_pause_leaves_the_earlier_ones_with_their_cell() {
    let after = |pause| {
        let frames = [mib(4), cell(1), mib(0), at(pause, mib(0)), cell(2)];
        answers(&heard(frames), "device.lte_m = true").remove(0)
    };
    assert_eq!([after(0), after(1)], ["LTE 1 allowed", "LTE 1 barred (unsupported)"]);
}

#[test]
fn the_groups_are_those_of_devices_with_the_capabilities_given() {
    let monitor = heard([cell(1)]);
    let category_0 = device("category_0 = true").device;
    let who = monitor.cells()[0].who_is_barred(&category_0, &Request::new(Attach), &[Attach]);
    let [group] = &who.groups[..] else { panic!("{who}") };
    assert_eq!(group.answer.to_string(), "barred (unsupported)");
}

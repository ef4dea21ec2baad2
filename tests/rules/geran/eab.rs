//! SI21: when it is awaited, applied and dropped (TS 44.018 3.2.1, 3.3.1.4, 10.5.2.37m).

use std::time::Duration;

use cellbar::Attempt::*;
use cellbar::{Channel, Frame};

use super::cell::*;
use crate::support::*;

const BARRED: &str = "barred (eab)";

/// The answer for a location update by a device of class 3 with EAB.
#[track_caller]
fn update(frames: impl IntoIterator<Item = Frame>, answer: &str) {
    expect(&heard(frames), &card(&[3], EAB), LocationUpdate, answer);
}

fn missing(frames: impl IntoIterator<Item = Frame>, toml: &str) -> Vec<&'static str> {
    verdict(&heard(frames), &card(&[3], toml), LocationUpdate).missing
}

fn with_where() -> Frame {
    si3(|si3| si3.rest_octets.si9_where = Some(0))
}

/// H, the type `10 10000` or `10 10001`, modulus 1, and zeros for the rest of the only entry.
fn si9(lists_si21: bool) -> Frame {
    block(if lists_si21 { "050604 e50000 d01003" } else { "050604 e50000 d11003" })
}

fn instance(mark: u8, index: u8, barred: Option<&[u8]>) -> Frame {
    si21_with(|rest| {
        (rest.change_mark, rest.index, rest.count) = (mark, index, 1);
        rest.eab = barred.and_then(|barred| eab(0, barred));
    })
}

#[test]
fn the_last_bit_of_the_mask_is_class_0_and_1_bars() {
    let bare = Frame::new(Channel::GsmSi21Rest, [0x00, 0x80, 0x23]);
    for cell in [heard([block("090646008023")]), heard([bare])] {
        expect(&cell, &card(&[0], EAB), Attach, BARRED);
        expect(&cell, &card(&[9], EAB), Attach, "allowed");
    }
}

#[test]
fn si21_is_awaited_if_si3_or_si9_announces_it() {
    update([open()], "allowed");
    update([announcing(1)], "unknown");
    update([with_where()], "unknown");
    update([with_where(), si9(false)], "allowed");
    update([with_where(), si9(false), with_where()], "allowed");
    update([with_where(), si9(true)], "unknown");
    update([with_where(), si21(&[3])], BARRED);
    update([open(), si9(true)], "allowed");
    expect(&heard([announcing(1)]), &card(&[3], EAB), PagingResponse, "allowed");
}

#[test]
fn missing_lists_what_could_still_bar() {
    assert_eq!(missing([open()], EAB), [""; 0]);
    assert_eq!(missing([announcing(1)], ""), [""; 0]);
    assert_eq!(missing([announcing(1)], EAB), ["SI21"]);
    assert_eq!(missing([with_where()], EAB), ["SI9", "SI21"]);
    assert_eq!(missing([si21(&[])], EAB), ["SI3"]);
    assert_eq!(missing([rach_in("SI1", "e50000")], EAB), ["SI3", "SI21"]);
    assert_eq!(missing([announcing(1), instance(0, 0, Some(&[]))], EAB), ["SI21"]);
}

#[test]
fn eab_ends_when_si21_is_no_longer_sent_or_has_no_mask() {
    update([announcing(1), si21(&[3]), announcing(1)], BARRED);
    update([announcing(1), si21(&[3]), open()], "allowed");
    update([announcing(1), si21(&[3]), open(), announcing(1)], "unknown");
    update([announcing(1), si21(&[3]), si21_with(|_| {})], "allowed");
    update([with_where(), si21(&[3]), si9(false)], "allowed");
}

#[test]
fn an_si21_that_si3_denies_is_a_conflict() {
    let conflict = verdict(&heard([open(), si21(&[3])]), &card(&[3], EAB), Attach);
    assert_eq!(conflict.answer.to_string(), BARRED);
    says(&conflict, "conflict");
}

#[test]
fn instances_count_together_under_one_change_mark() {
    let mask = Some(&[3][..]);
    update([announcing(1), instance(0, 0, None)], "unknown");
    update([announcing(1), instance(0, 0, None), instance(0, 1, None)], "allowed");
    update([announcing(1), instance(0, 1, mask), instance(0, 0, None)], BARRED);
    update([announcing(1), instance(0, 1, mask)], BARRED);
    update([announcing(1), instance(0, 1, mask), instance(1, 0, None)], "unknown");
    update([announcing(1), instance(0, 1, mask), si21_with(|_| {})], "allowed");
}

#[test]
fn a_further_instance_may_overrule_the_mask_in_a_shared_cell() {
    let shared = si3(|si3| {
        (si3.control_channel_description.si22ind, si3.rest_octets.si21_position) = (true, Some(0));
    });
    let cell = heard([shared, instance(0, 0, Some(&[3]))]);
    expect(&cell, &card(&[3], EAB), LocationUpdate, BARRED);
    expect(&cell, &card(&[3], EAB), Attach, "unknown");
    expect(&cell, &card(&[3], EAB), on("001-02", LocationUpdate), "unknown");
    expect(&cell, &card(&[3], "nas.eab = true\ndevice.network_sharing = false"), Attach, BARRED);
}

#[test]
fn an_old_si21_still_applies_with_a_note() {
    let after = |seconds| verdict(&later(heard([si21(&[3])]), seconds), &card(&[3], EAB), Attach);
    assert!(!after(30).to_string().contains("30 s old"));
    says(&after(31), "30 s old");
    assert_eq!(after(31).answer.to_string(), BARRED);
}

#[test]
fn an_override_lifts_only_eab() {
    let device = card(&[3], "nas = { eab = true, eab_override = true }");
    let asked = request(Attach, |it| it.override_eab = true);
    expect(&heard([barring(&[3]), si21(&[3])]), &device, asked, "barred (acb)");
}

/// The answers of the cells after these messages, each at a time in milliseconds.
fn answers(frames: impl IntoIterator<Item = (u64, Frame)>) -> Vec<String> {
    let timed = frames.into_iter().map(|(time, frame)| frame.at(Duration::from_millis(time)));
    answers_by_cell(&heard(timed), &card(&[3], EAB), LocationUpdate)
}

#[test]
fn a_message_just_before_the_si3_of_another_cell_is_that_cells() {
    let changed = |gap: u64| {
        [(0, announcing(1)), (200, si21(&[])), (400, si21(&[3])), (400 + gap, announcing(2))]
    };
    assert_eq!(answers(changed(900)), ["allowed", BARRED]);
    assert_eq!(answers(changed(1000)), [BARRED, "unknown"]);
    assert_eq!(answers(changed(0)), [BARRED, "unknown"]);

    let first =
        |pause: u64| [(0, announcing(1)), (pause, si21(&[3])), (pause + 200, announcing(2))];
    assert_eq!(answers(first(200)), [BARRED, "unknown"]);
    assert_eq!(answers(first(5000)), ["unknown", BARRED]);

    assert_eq!(
        answers([(0, open()), (200, si21(&[3])), (400, announcing(2))]),
        ["allowed", BARRED]
    );
    let list = [(0, open()), (200, rach_in("SI1", "e50008")), (400, other_cell())];
    assert_eq!(answers(list), ["allowed", "allowed"]);
}

/// TS 44.018 3.3.1.1.1, 3.8.1.
#[test]
fn a_device_without_dsac_ignores_the_ps_mask() {
    let shared = si3(|si3| {
        si3.rest_octets.si21_position = Some(0);
        si3.control_channel_description.si22ind = true;
    });
    let masks = si21_with(|rest| {
        rest.eab = eab(0, &[3]);
        rest.network_sharing = Some(with(|it: &mut cellbar::typed::geran::NetworkSharingEab| {
            it.common_plmn_ps_eab = eab(0, &[4]);
            it.additional_plmns = vec![Default::default()];
        }));
    });
    let cell = heard([shared, masks]);
    for (class, with_dsac, without) in
        [(3, "allowed", "barred (eab)"), (4, "barred (eab)", "allowed")]
    {
        expect(&cell, &card(&[class], EAB), MoData, with_dsac);
        expect(&cell, &card(&[class], "nas.eab = true\ndevice.dsac = false"), MoData, without);
    }
}

/// TS 44.018 3.5.2.1.1.
#[test]
fn packet_access_has_no_exception_for_emergencies() {
    let packet = || within(cellbar::Domain::Ps, Emergency);
    expect(&heard([barring(&[10])]), &card(&[3], ""), packet(), "allowed");
    expect(&heard([barring(&[3])]), &card(&[3], ""), packet(), "barred (acb)");
    expect(&heard([announcing(1), si21(&[3])]), &card(&[3], EAB), packet(), "barred (eab)");
}

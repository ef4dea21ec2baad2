//! Wait indications and implicit reject (TS 44.018 3.3.1.1.3.2, 3.3.1.1.3.2a, 3.5.2.1.3.4).

use std::time::Duration;

use cellbar::Attempt::*;
use cellbar::{Attempt, Frame, Monitor, Request, Timeline, Timer};

use super::cell::*;
use crate::support::*;

const CALL: u8 = 0xe1;
const EMERGENCY: u8 = 0xa1;
const PACKET: u8 = 0x78;
const CS: u8 = 0x20;
const PS: u8 = 0x10;
const LOW: &str = "nas.low_priority = true";
const IMPLICIT: &str = "barred (implicit-reject)";

fn after(seconds: u64, frames: impl IntoIterator<Item = Frame>) -> Monitor {
    later(heard([open()].into_iter().chain(frames)), seconds)
}

fn assignment(message_type: u8, features: u8) -> Frame {
    block(&format!("4906{message_type:02x}{features:02x}"))
}

#[test]
fn the_request_reference_tells_which_timer_runs() {
    const T3122: &str = "barred (t3122)";
    let attempts = [MoVoice, PagingResponse, Emergency, Attach];
    for (requests, expected) in [
        ([CALL, 0x6f], [T3122, T3122, "allowed", "allowed"]),
        ([EMERGENCY, 0xbf], [T3122, T3122, T3122, "allowed"]),
        ([0x70, 0x7f], ["allowed", "allowed", "allowed", "barred (t3142)"]),
        ([0x61, 0x68], [T3122, T3122, "allowed", "allowed"]),
        ([0x60, 0x66], ["allowed", "allowed", "allowed", "barred (t3142)"]),
    ] {
        for request in requests {
            for (attempt, answer) in attempts.into_iter().zip(expected) {
                let rejected = |seconds| after(seconds, [reject(0, &[(request, 10)])]);
                expect(&rejected(9), &card(&[3], ""), attempt, answer);
                expect(&rejected(10), &card(&[3], ""), attempt, "allowed");
            }
        }
    }
}

#[test]
fn which_slot_is_the_devices_matters_only_where_they_differ() {
    let device = card(&[3], "");
    let waits = |seconds| after(seconds, [reject(0, &[(CALL, 20), (0x05, 10)])]);
    expect(&waits(9), &device, MoVoice, "barred (t3122)");
    expect(&waits(10), &device, MoVoice, "unknown");
    expect(&waits(20), &device, MoVoice, "allowed");
    expect(&waits(0), &device, Emergency, "allowed");
    expect(&waits(0), &device, Attach, "allowed");

    let kinds = after(0, [reject(0, &[(EMERGENCY, 10), (PACKET, 10)])]);
    for attempt in [MoVoice, Emergency, Attach] {
        expect(&kinds, &device, attempt, "unknown");
    }
}

#[test]
fn a_change_of_cell_resets_t3122_and_leaves_t3142_to_its_cell() {
    let device = card(&[3], "");
    for (request, attempt, on_return) in
        [(CALL, MoVoice, "allowed"), (PACKET, Attach, "barred (t3142)")]
    {
        let rejected = || reject(0, &[(request, 10)]);
        expect(&after(1, [rejected(), other_cell()]), &device, attempt, "allowed");
        let mut back = after(1, [rejected(), other_cell(), open()]);
        expect(&back, &device, attempt, on_return);
        back.restart();
        expect(&back, &device, attempt, "allowed");
    }
    let both = after(1, [reject(0, &[(CALL, 10)]), reject(0, &[(PACKET, 5)])]);
    expect(&both, &device, MoVoice, "barred (t3122)");
}

/// In this cell, T3126 and T3146 last from 0.52 s (3 + 2 * 55 slots) to 5 s.
#[test]
fn a_second_reject_counts_only_once_the_device_has_stopped_ignoring_them() {
    for (request, attempt, barred) in
        [(CALL, MoVoice, "barred (t3122)"), (PACKET, Attach, "barred (t3142)")]
    {
        for (waits, milliseconds, at_8, at_30) in [
            ([100, 10], 500, barred, barred),
            ([10, 100], 500, barred, "allowed"),
            ([100, 10], 550, barred, "unknown"),
            ([10, 100], 4900, barred, "unknown"),
            ([100, 10], 5000, barred, "allowed"),
            ([10, 100], 5000, barred, barred),
        ] {
            let [first, second] = waits.map(|wait| reject(0, &[(request, wait)]));
            let frames = [first, second.at(Duration::from_millis(milliseconds))];
            for (seconds, answer) in [(8, at_8), (30, at_30), (105, "allowed")] {
                expect(&after(seconds, frames.clone()), &card(&[3], ""), attempt, answer);
            }
        }
    }
}

#[test]
fn implicit_reject_depends_on_low_priority_and_not_on_eab() {
    for (features, cs, ps) in [(CS, IMPLICIT, "allowed"), (PS, "allowed", IMPLICIT)] {
        for message in
            [reject(features, &[(CALL, 0)]), assignment(0x39, features), assignment(0x69, features)]
        {
            let cell = after(0, [message]);
            expect(&cell, &card(&[3], LOW), LocationUpdate, cs);
            expect(&cell, &card(&[3], LOW), Attach, ps);
            for attempt in [LocationUpdate, Attach] {
                expect(&cell, &card(&[3], EAB), attempt, "allowed");
                expect(&cell, &card(&[3, 11], LOW), attempt, "allowed");
            }
            for attempt in [Emergency, PagingResponse] {
                expect(&cell, &card(&[3], LOW), attempt, "allowed");
            }
        }
    }
}

#[test]
fn its_back_off_lasts_from_10_to_200_seconds() {
    for (seconds, answer) in [(9, IMPLICIT), (10, "unknown"), (199, "unknown"), (200, "allowed")] {
        expect(&after(seconds, [reject(PS, &[(CALL, 0)])]), &card(&[3], LOW), Attach, answer);
    }
}

#[test]
fn a_reselection_stops_it_and_so_does_any_later_message_without_the_bit() {
    let (device, paging) = (card(&[3], LOW), |rest| block(&format!("1506210001f0{rest}")));
    for set in [reject(CS | PS, &[(CALL, 0)]), assignment(0x39, CS | PS), paging("2b7b")] {
        expect(&after(1, [set.clone(), other_cell(), open()]), &device, Attach, "allowed");
        for attempt in [LocationUpdate, Attach] {
            expect(&after(1, [set.clone()]), &device, attempt, IMPLICIT);
            for cleared in [assignment(0x39, 0), paging("2b4b"), paging("")] {
                expect(&after(1, [set.clone(), cleared]), &device, attempt, "allowed");
            }
        }
    }
}

#[test]
fn an_assignment_that_has_no_place_for_the_cs_bit_leaves_that_domain_as_it_was() {
    let cell = after(1, [assignment(0x39, CS | PS), block("2d063f0041e001e100000000")]);
    expect(&cell, &card(&[3], LOW), LocationUpdate, IMPLICIT);
    expect(&cell, &card(&[3], LOW), Attach, "allowed");
}

#[test]
fn bits_that_cannot_be_read_are_not_known_and_the_verdict_shows_no_identity() {
    let behind_mbms = block("2506210005f4c1a2b3d4 28ab");
    let malformed = block("25062100 20f4c1a2b3d4");
    for unreadable in [behind_mbms, malformed] {
        let cell = after(1, [unreadable.clone()]);
        expect(&cell, &card(&[3], LOW), Attach, "unknown");
        expect(&cell, &card(&[3], EAB), Attach, "allowed");
        let verdict = verdict(&cell, &card(&[3], LOW), Attach);
        assert!(!format!("{verdict} {}", serde_json::json!(verdict)).contains("c1a2"));
        expect(&after(1, [unreadable, assignment(0x39, 0)]), &card(&[3], LOW), Attach, "allowed");
    }
}

#[test]
fn a_timer_can_be_stated() {
    let running = |timer, attempt: Attempt| request(attempt, |it| it.timers = vec![timer]);
    let (cell, device) = (after(100, [reject(CS, &[(PACKET, 0)])]), card(&[3], LOW));
    expect(&cell, &device, running(Timer::T3234, MoVoice), IMPLICIT);
    expect(&cell, &device, running(Timer::T3122, PagingResponse), "barred (t3122)");
    expect(&cell, &device, running(Timer::T3122, Emergency), "allowed");
    expect(&cell, &device, running(Timer::T3346, Attach), "barred (t3346)");
}

#[test]
fn the_timeline_shows_when_a_timer_may_have_ended() {
    let mut timeline =
        Timeline::new(card(&[3], LOW), Request::new(Attach), &[Attach, PagingResponse]);
    timeline.feed(reject(PS, &[(CALL, 5), (CALL, 7)])).unwrap();
    timeline.events();
    timeline.run_out();
    let events = timeline.events().into_iter();
    let told: Vec<_> = events
        .map(|it| format!("{} {}: {}", it.time.as_secs(), it.trigger, it.verdict.answer))
        .collect();
    let expected = [
        "5 T3122 may end: unknown",
        "7 T3122 ends: allowed",
        "10 T3236 may end: unknown",
        "200 T3236 ends: allowed",
    ];
    assert_eq!(told, expected);
}

#[test]
fn an_earlier_reject_without_the_bit_does_not_keep_it_running() {
    let frames = [reject(0, &[(CALL, 10)]), assignment(0x39, PS), assignment(0x39, 0)];
    expect(&after(1, frames), &card(&[3], LOW), Attach, "allowed");
}

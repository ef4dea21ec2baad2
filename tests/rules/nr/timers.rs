//! T302 and T390 (TS 38.331 5.3.14.2, 5.3.15).

use std::time::Duration;

use cellbar::Attempt::*;
use cellbar::{Channel, Frame, Timer};
use serde_json::json;

use super::cell::*;
use crate::support::*;

const WAITS: &str = "barred (t302)";

#[test]
fn t302_bars_all_but_categories_0_and_2_for_exactly_the_wait_time() {
    let mut cell = heard([mib("notBarred"), sib1(&[]), reject(Some(10))]);
    cell.advance(Duration::from_millis(9999));
    for attempt in [Attach, MoData, MoVoice, MoSms] {
        expect(&cell, &card(&[3, 11], "mps = true"), attempt, WAITS);
    }
    expect(&cell, &device(""), category(8), WAITS);
    for question in
        [Emergency.into_request(), PagingResponse.into_request(), category(0), category(2)]
    {
        expect(&cell, &device(""), question.clone(), "allowed");
        says(&verdict(&cell, &device(""), question), "T302 does not hold back");
    }
    cell.advance(Duration::from_secs(10));
    expect(&cell, &device(""), MoData, "allowed");
}

#[test]
fn an_emergency_call_is_exempt_from_t302_only() {
    expect(&heard([sib1(&[shuts(&[2])]), reject(Some(10))]), &device(""), Emergency, BARRED);
    expect(&cell(&[]), &device(""), request(Emergency, |r| r.timers = vec![Timer::T390]), BARRED);
}

#[test]
fn t390_bars_priority_identities_too_and_starts_no_timer() {
    let running = |attempt| request(attempt, |r| r.timers = vec![Timer::T390]);
    let cell = cell(&[restricts(&[7], set("p00", "0000000"))]);
    let barred = verdict(&cell, &card(&[3, 11], "mps = true"), running(MoData));
    assert_eq!((barred.answer.to_string(), barred.answer.backoff_s), (BARRED.into(), None));
    expect(&cell, &device(""), running(PagingResponse), "allowed");
    expect(&cell, &device(""), request(MoVoice, |r| r.timers = vec![Timer::T309]), "allowed");
}

#[test]
fn what_stops_t302() {
    let setup = Frame::new(Channel::NrDlCcch, vec![0x20, 0x00]);
    let other_cell = sib1(&[groups(&[group(HOME, json!({"cellIdentity": "0000001020"}))])]);
    for (next, answer) in [
        (reject(None), "allowed"),
        (reject(Some(1)), "allowed"),
        (setup, "allowed"),
        (other_cell, "allowed"),
        (sib1(&[shuts(&[4])]), WAITS),
    ] {
        let mut cell = heard([sib1(&[]), reject(Some(16)), at(2, next)]);
        cell.advance(Duration::from_secs(3));
        expect(&cell, &device(""), MoData, answer);
    }
}

#[test]
fn a_reject_alone_gets_a_verdict() {
    let waiting = verdict(&heard([reject(Some(5))]), &device(""), MoData);
    assert_eq!((waiting.answer.to_string(), waiting.missing), (WAITS.into(), vec!["MIB", "SIB1"]));
    let freed = heard([reject(Some(5)), reject(None)]);
    expect(&freed, &device(""), MoData, "allowed");
    says(&verdict(&freed, &device(""), MoData), "starts none");
    let again = verdict(&heard([reject(None), reject(Some(5))]), &device(""), MoData);
    assert!(!again.to_string().contains("starts none"), "{again}");
}

#[test]
fn a_connected_device_has_left_the_rejects_t302_behind() {
    let cell = heard([sib1(&[]), reject(Some(10))]);
    expect(&cell, &device(""), request(MoData, |r| r.connected = true), "allowed");
    expect(
        &cell,
        &device(""),
        request(MoData, |r| (r.connected, r.timers) = (true, vec![Timer::T302])),
        WAITS,
    );
}

#[test]
fn sib1_lasts_three_hours() {
    let mut cell = cell(&[shuts(&[7])]);
    cell.advance(Duration::from_secs(3 * 3600 - 1));
    expect(&cell, &device(""), MoData, BARRED);
    cell.advance(Duration::from_secs(3 * 3600));
    expect(&cell, &device(""), MoData, "unknown");
}

//! Abnormal cases and the attempt counters (TS 24.301 5.5.1.2.6, 5.5.3.2.6; TS 24.501 5.5.1.2.7; TS 24.008
//! 4.4.4.9, 4.7.3.1.5).

use cellbar::Attempt::*;

use super::log::*;
use super::nas::*;
use super::rrc;
use super::site::*;
use crate::lte;
use crate::support::card;

const FAILURE: &str = "17 a1b2c3d4 05 0744 11";
const T3402: u64 = 12 * MINUTE;

/// The log goes on with `count` attempts that get this reject, at 20 s, 40 s and so on after `start`.
fn fails(log: &Log, start: u64, count: u64, request: &str, reject: &str) -> Log {
    (1..=count)
        .fold(log.clone(), |log, number| log.at(start + 20 * number).nas(request).nas(reject))
}

fn four_failures() -> Log {
    fails(&on(&LTE), 0, 4, GUTI_ATTACH, FAILURE)
}

#[test]
fn a_short_wait_follows_each_failure_and_a_long_one_the_last() {
    let procedures = [
        (LTE, Attach, GUTI_ATTACH, "0744 11", 10, 5, T3402),
        (LTE, Attach, UPDATE, "074b 11", 10, 5, T3402),
        (NR, Attach, REGISTRATION, "7e0044 05", 10, 5, T3402),
        (GSM, Attach, GPRS_ATTACH, "0804 11", 15, 5, T3402),
        (GSM, LocationUpdate, LOCATION_UPDATE, "0504 11", 15, 4, 30 * MINUTE),
        (UMTS, LocationUpdate, LOCATION_UPDATE, "0504 11", 15, 4, 30 * MINUTE),
    ];
    for (site, attempt, request, reject, short, limit, long) in procedures {
        for count in 1..=limit {
            let end = 20 * count + if count == limit { long } else { short };
            fails(&on(&site), 0, count, request, reject)
                .expect_range(&site, attempt, RETRY, [end; 2]);
        }
        // The count starts anew after the long wait.
        let again = fails(&fails(&on(&site), 0, limit, request, reject), HOUR, 1, request, reject);
        again.expect_range(&site, attempt, RETRY, [HOUR + 20 + short; 2]);
    }
}

#[test]
fn a_wait_holds_in_its_area_and_domain_and_spares_emergency_calls() {
    let log = fails(&four_failures(), 80, 1, GUTI_ATTACH, FAILURE);
    log.expect(MoData, RETRY).expect(PagingResponse, RETRY).expect(Emergency, ALLOWED);
    // At the limit, the device may turn the radio off.
    log.expect_in(&LTE.elsewhere(), Attach, UNKNOWN).expect_in(
        &NB_IOT.elsewhere(),
        Attach,
        ALLOWED,
    );
    log.by(card(&[3, 12], "")).expect(Attach, UNKNOWN);
    four_failures().by(card(&[3, 12], "")).expect(Attach, RETRY);
    log.reads(&LTE.neighbour()).nas(GUTI_ATTACH).expect_in(&LTE, Attach, RETRY);
    log.reads(&GSM.elsewhere()).nas(GPRS_ATTACH).expect_in(&LTE, Attach, RETRY);
    log.reads(&LTE.elsewhere()).nas(GUTI_ATTACH).expect_in(&LTE, Attach, ALLOWED);
    let moved = on(&GSM).nas(LOCATION_ACCEPT).reads(&GSM.elsewhere()).nas("0504 11");
    moved.expect(MoVoice, RETRY).expect(Attach, ALLOWED).expect(PagingResponse, ALLOWED);
    moved.nas(GPRS_ACCEPT).expect(MoVoice, RETRY);
}

#[test]
fn the_network_can_set_the_long_wait() {
    let fifth = |log: &Log, reject: &str| fails(log, 80, 1, GUTI_ATTACH, reject);
    let (four, ends) = (four_failures(), |length: u64| [100 + length; 2]);
    fifth(&four, &protected("0744 11 160121")).expect_range(&LTE, Attach, RETRY, ends(MINUTE));
    fifth(&four, &protected("0744 11 1601e0")).expect_range(&LTE, Attach, RETRY, ends(T3402));
    fifth(&four, &protected("0744 11 160100")).expect(Attach, ALLOWED);
    fifth(&four, "0744 11 160121").expect_range(&LTE, Attach, RETRY, ends(T3402));
    let open = four.at(100).nas(GUTI_ATTACH).stripped("0744 11 160121");
    open.expect_range(&LTE, Attach, RETRY, [100 + MINUTE, 100 + T3402]);
    // In an accept it has no length octet.
    let accepted = on(&LTE).protected("0749 00 1721");
    let five = |log: &Log| fails(log, 0, 5, GUTI_ATTACH, FAILURE);
    five(&accepted).expect_range(&LTE, Attach, RETRY, ends(MINUTE));
    five(&accepted.protected(UPDATE_ACCEPT)).expect_range(&LTE, Attach, RETRY, ends(T3402));
    let other = LTE.of(OTHER);
    five(&accepted.reads(&other)).expect_range(&other, Attach, RETRY, [100 + MINUTE, 100 + T3402]);
}

#[test]
fn what_resets_the_counter() {
    let four = four_failures();
    let resets = [
        four.protected(ATTACH_ACCEPT),
        four.restarts(),
        four.protected("0744 16 5f0101"),
        four.reads(&LTE.elsewhere()).nas(FAILURE).reads(&LTE),
        four.protected("074b 11"),
    ];
    for log in resets {
        fails(&log, 80, 1, GUTI_ATTACH, FAILURE).at(110).expect(Attach, ALLOWED);
    }
    let lifted = fails(&four.nas("0744 0f"), 2 * HOUR, 1, GUTI_ATTACH, FAILURE);
    lifted.at(2 * HOUR + 30).expect(Attach, ALLOWED);
    // These do not, and turning the radio off may.
    for log in
        [four.protected("074e 11"), four.protected("074e 0e"), four.protected("0745 01 530f")]
    {
        fails(&log, 80, 1, GUTI_ATTACH, FAILURE).at(110).expect(Attach, RETRY);
    }
    let perhaps = four.line("AT+CFUN=4").line("AT+CFUN=1");
    fails(&perhaps, 80, 1, GUTI_ATTACH, FAILURE).expect_range(
        &LTE,
        Attach,
        RETRY,
        [110, 100 + T3402],
    );
}

#[test]
fn some_causes_may_take_the_counter_to_its_limit() {
    // The last is not defined.
    for cause in [19, 95, 96, 97, 99, 111, 200] {
        let reject = protected(&format!("0744 {cause:02x}"));
        on(&LTE).nas(&reject).expect_range(&LTE, Attach, RETRY, [10, T3402]);
        // A device that tries again at once has not gone to the limit.
        fails(&on(&LTE), 0, 5, GUTI_ATTACH, &reject).expect_range(
            &LTE,
            Attach,
            RETRY,
            [100 + T3402; 2],
        );
        fails(&on(&LTE).nas(&reject), 0, 1, GUTI_ATTACH, FAILURE)
            .expect_range(&LTE, Attach, RETRY, [30; 2]);
        // One that waits may have.
        let late = fails(&on(&LTE).nas(&reject), HOUR, 4, GUTI_ATTACH, FAILURE);
        late.expect_range(&LTE, Attach, RETRY, [HOUR + 90, HOUR + 80 + T3402]);
    }
    on(&LTE)
        .nas(LOW_PRIORITY_ATTACH)
        .protected("0744 13")
        .expect_range(&LTE, Attach, RETRY, [10; 2]);
    on(&GSM).nas("0504 16").expect_range(&GSM, LocationUpdate, RETRY, [15, 30 * MINUTE]);
    on(&GSM).nas("0504 c8").expect_range(&GSM, LocationUpdate, RETRY, [15; 2]);
    // A later reject shows that the device was no longer waiting.
    on(&LTE).protected("074b 6f").at(20).protected("074b 09").expect(Attach, ALLOWED);
    on(&LTE).protected("074b 6f").at(20).protected("074e 09").expect(Attach, UNKNOWN);
}

#[test]
fn a_failed_update_in_a_registered_area_leaves_data() {
    let attached = on(&LTE).protected(ATTACH_ACCEPT);
    let update = |log: &Log, count| fails(log, 0, count, UPDATE, "074b 11");
    update(&attached, 4).expect(Attach, RETRY).expect(MoData, ALLOWED);
    update(&attached, 5).expect(MoData, RETRY).expect(PagingResponse, ALLOWED);
    update(&attached.reads(&LTE.elsewhere()), 1).expect(MoData, RETRY);
    update(&on(&LTE), 1).expect(MoData, UNKNOWN);
    on(&LTE).nas(PERIODIC_UPDATE).nas("074b 11").expect(MoData, ALLOWED);
    attached.nas(UPDATE).nas("074b 6f").expect(MoData, UNKNOWN);
    attached.nas(GUTI_ATTACH).nas("0744 11").expect(MoData, RETRY);
}

#[test]
fn an_emergency_attach_does_not_count() {
    on(&LTE).nas(EMERGENCY_ATTACH).nas("0744 05").expect(Attach, ALLOWED);
}

#[test]
fn a_release_before_the_answer_is_a_failure() {
    let asked = on(&LTE).connects(ATTACH);
    asked.released(None).expect_range(&LTE, Attach, RETRY, [10; 2]);
    four_failures().at(100).connects(ATTACH).released(None).at(200).expect(Attach, RETRY);
    // An answer has come, or may have.
    let ciphered = asked.receives(SECURITY_MODE).receives(&ciphered(ATTACH_ACCEPT));
    let others =
        [asked.then(rrc::security_mode()), ciphered, on(&LTE).connects(SERVICE), asked.nas(DETACH)];
    for log in others {
        assert_eq!(log.released(None).expect(Attach, ALLOWED).counts(), [0; 0]);
    }
}

#[test]
fn a_request_that_is_logged_before_the_last_release_has_not_failed() {
    let again = on(&LTE).connects(UPDATE).receives("074b 09").stripped(ATTACH).released(None);
    assert_eq!(again.expect(Attach, ALLOWED).counts(), [1]);
    again.connects(ATTACH).released(None).expect(Attach, RETRY);
    let sent =
        on(&LTE).connects(UPDATE).receives("074b 09").stripped(ATTACH).then(rrc::uplink(ATTACH));
    sent.released(None).expect(Attach, RETRY);
}

#[test]
fn a_request_without_an_answer_counts_unless_the_cell_refused_the_connection() {
    let last = |log: &Log| fails(log, 100, 1, GUTI_ATTACH, FAILURE).at(200);
    let four =
        |step: &dyn Fn(Log) -> Log| (0..4).fold(on(&LTE), |log, number| step(log.at(25 * number)));
    last(&four(&|log| log.nas(GUTI_ATTACH))).expect(Attach, RETRY);
    let refused =
        |log: Log| log.stripped(GUTI_ATTACH).asks("mo-Signalling").then(lte::cell::reject(1, None));
    last(&four(&refused)).expect(Attach, ALLOWED);
    last(&four(&|log| log.nas(EMERGENCY_ATTACH))).expect(Attach, ALLOWED);
    // What could not be read may have been an accept.
    last(&four(&|log| log.connects(GUTI_ATTACH).receives(&ciphered(ATTACH_ACCEPT))))
        .expect(Attach, UNKNOWN);
}

#[test]
fn a_detach_without_a_cause_starts_the_long_wait() {
    on(&LTE).protected("0745 02").expect_range(&LTE, Attach, RETRY, [T3402; 2]);
    on(&NR).protected("7e0047 01").expect_range(&NR, Attach, RETRY, [T3402; 2]);
}

#[test]
fn the_two_domains_of_umts_are_followed_apart() {
    let both =
        on(&UMTS).connects(LOCATION_UPDATE).completes(1, GPRS_ATTACH).receives(LOCATION_ACCEPT);
    let log = both.then(rrc::signalling_release("cs-domain", None));
    log.expect(Attach, ALLOWED).expect(LocationUpdate, ALLOWED);
    log.then(rrc::signalling_release("ps-domain", None))
        .expect(Attach, RETRY)
        .expect(LocationUpdate, ALLOWED);
}

#[test]
fn a_failed_mobility_registration_is_an_update() {
    let accept = format!("{REGISTRATION_ACCEPT} 5407 0000f120000051");
    let registered = on(&NR).protected(&accept);
    registered.nas(MOBILITY_REGISTRATION).protected("7e0044 05").expect(MoData, ALLOWED);
    registered.nas(REGISTRATION).protected("7e0044 05").expect(MoData, RETRY);
}

#[test]
fn a_detach_during_a_service_request_starts_the_long_wait() {
    on(&LTE).nas(SERVICE).protected("0745 02").at(MINUTE).expect(Attach, RETRY);
}

#[test]
fn unanswered_service_requests_leave_the_counter_alone() {
    let log = four_failures().at(100).nas(SERVICE).at(120).nas(SERVICE);
    fails(&log, 120, 1, GUTI_ATTACH, FAILURE).at(200).expect(Attach, RETRY);
}

#[test]
fn what_ends_the_long_wait() {
    let waiting = on(&LTE).protected("0745 02").at(20);
    let ended = [
        waiting.protected("0744 16 5f0101"),
        waiting.connects(UPDATE).released(None),
        waiting.connects(LOW_PRIORITY_ATTACH).released(Some(2)),
    ];
    for log in ended {
        log.at(40).expect(Attach, ALLOWED);
    }
    // A request alone, a detach from CS, and messages that may not be answers do not.
    let on_nb_iot = on(&NB_IOT).protected("0745 02").asks("mo-Data").released(Some(2));
    let member = crate::support::device("csg_ids = [7]");
    let closed = on(&LTE.closed(7)).by(member).protected("0745 02").stripped("0744 19");
    for log in [waiting.nas(UPDATE), waiting.protected("0745 03"), on_nb_iot, closed] {
        log.at(40).expect(Attach, RETRY);
    }
    // In whichever network of the shared cell it was, this is another area.
    let moved = on(&LTE.of(SHARED)).protected("0745 02").reads(&LTE.elsewhere()).nas(UPDATE);
    moved.expect_in(&LTE.of(SHARED), Attach, ALLOWED);
}

#[test]
fn a_wait_time_in_a_release_is_no_failure() {
    let released = on(&NB_IOT).connects(ATTACH).released(Some(2));
    fails(&released, 0, 4, ATTACH, FAILURE).at(90).expect(Attach, ALLOWED);
    let special = on(&LTE).by(card(&[3, 12], ""));
    special.connects(LOW_PRIORITY_ATTACH).released(Some(300)).expect(Attach, ALLOWED);
}

#[test]
fn the_counter_keeps_its_value_until_the_limit_and_then_starts_anew() {
    let four = four_failures();
    fails(&four, HOUR, 1, GUTI_ATTACH, FAILURE).at(HOUR + 100).expect(Attach, RETRY);
    fails(&four, 80, 2, GUTI_ATTACH, FAILURE).at(130).expect(Attach, ALLOWED);
    fails(&four, 80, 6, GUTI_ATTACH, FAILURE).at(300).expect(Attach, RETRY);
    // Updates have a counter of their own.
    fails(&four, 80, 1, UPDATE, "074b 11").at(110).expect(Attach, ALLOWED);
    // The device may have ignored this reject, so its count is not known.
    on(&LTE).stripped("0744 19").at(20).expect(Attach, UNKNOWN);
}

#[test]
fn without_rrc_only_a_request_that_surely_had_no_answer_counts() {
    let fifth = |step: &dyn Fn(Log) -> Log| {
        let four = (0..4).fold(on(&LTE), |log, number| step(log.at(25 * number).nas(GUTI_ATTACH)));
        fails(&four, 100, 1, GUTI_ATTACH, FAILURE).at(200)
    };
    fifth(&|log| log.then(lte::cell::reject(1, None))).expect(Attach, ALLOWED);
    fifth(&|log| log.nas(&ciphered(ATTACH_ACCEPT))).expect(Attach, UNKNOWN);
}

#[test]
fn a_protected_value_for_the_long_wait_replaces_one_that_may_not_have_counted() {
    let log = on(&LTE).stripped("0744 11 160121").protected(UPDATE_ACCEPT);
    fails(&log, 0, 5, GUTI_ATTACH, FAILURE).expect_range(&LTE, Attach, RETRY, [100 + T3402; 2]);
}

#[test]
fn without_periodic_updating_the_long_wait_has_no_known_end() {
    let cell =
        empty().then(crate::geran::cell::si3(|si3| si3.control_channel_description.t3212 = 0));
    let log = fails(&cell, 0, 4, LOCATION_UPDATE, "0504 11");
    log.at(5 * MINUTE).expect(LocationUpdate, RETRY).at(100 * HOUR).expect(LocationUpdate, UNKNOWN);
}

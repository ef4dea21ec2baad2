//! One message that a log holds several times, and the protection of a copy without its header.

use cellbar::Attempt::*;

use super::log::*;
use super::nas::*;
use super::rrc;
use super::site::*;

const FAILURE: &str = "0744 11";

/// The orders in which modems log one failed attach.
const ORDERS: [fn(&Log) -> Log; 6] = [
    |log| log.stripped(ATTACH).connects(ATTACH).receives(FAILURE).stripped(FAILURE).released(None),
    |log| log.stripped(ATTACH).connects(ATTACH).receives(FAILURE).released(None).stripped(FAILURE),
    |log| {
        log.nas(ATTACH)
            .connects(ATTACH)
            .receives(FAILURE)
            .nas(FAILURE)
            .released(None)
            .stripped(FAILURE)
    },
    |log| log.stripped(ATTACH).connects(ATTACH).stripped(FAILURE).receives(FAILURE).released(None),
    |log| log.stripped(ATTACH).asks("mo-Signalling").released(None).stripped(FAILURE),
    |log| log.stripped(ATTACH).nas(ATTACH).stripped(FAILURE).nas(FAILURE),
];

#[test]
fn copies_count_once_and_retries_each_time() {
    for (number, attempt) in ORDERS.iter().enumerate() {
        let mut log = on(&LTE);
        for count in 1..=5 {
            log = attempt(&log.at(20 * count));
            assert_eq!(log.counts(), [count as u32], "order {number}");
            log.at(20 * count + 10).expect(Attach, if count < 5 { ALLOWED } else { RETRY });
        }
    }
    // Without the requests, a repeat from the same layer is a retry.
    assert_eq!(
        on(&LTE).receives(FAILURE).stripped(FAILURE).receives(FAILURE).stripped(FAILURE).counts(),
        [2]
    );
    assert_eq!(on(&LTE).receives(FAILURE).nas(ATTACH).nas(FAILURE).counts(), [2]);
    assert_eq!(on(&LTE).receives(FAILURE).asks("mo-Signalling").nas(FAILURE).counts(), [2]);
    assert_eq!(on(&LTE).receives(FAILURE).stripped("0744 0f").counts(), [1, 1]);
}

#[test]
fn the_copies_of_a_request_may_differ_or_alternate() {
    // On the air, a registration has only its cleartext elements.
    let whole = format!("{REGISTRATION} 1001 03");
    let attempt = |log: Log, count: u64| {
        log.at(20 * count).nas(&whole).connects(REGISTRATION).receives("7e0044 05")
    };
    (1..=4).fold(on(&NR), attempt).at(90).expect(Attach, ALLOWED);
    let attempt = |log: Log, count: u64| {
        let asked = log.at(20 * count).nas(LOCATION_UPDATE).nas(GPRS_ATTACH);
        let sent = asked.connects(LOCATION_UPDATE).completes(1, GPRS_ATTACH);
        sent.receives("0504 11").receives("0804 11").nas("0504 11").nas("0804 11")
    };
    let log = (1..=3).fold(on(&UMTS), attempt).at(75);
    assert_eq!(log.expect(Attach, ALLOWED).expect(LocationUpdate, ALLOWED).counts(), [3, 3]);
}

#[test]
fn the_session_reject_inside_an_attach_reject_is_no_second_refusal() {
    let log = on(&LTE).stripped("0744 13 780004 0201d11b");
    assert_eq!(log.stripped("0201d11b").counts(), [1]);
    assert_eq!(log.stripped("0201d11a").counts(), [1, 1]);
}

/// Asserts whether cause 3 was taken as protected, by its effect in another network.
#[track_caller]
fn expect_protection(log: &Log, is_protected: Option<bool>) {
    assert_eq!(log.refusals().last().unwrap().protected, is_protected);
    let later = match is_protected {
        Some(true) => CARD,
        Some(false) => ALLOWED,
        None => UNKNOWN,
    };
    log.expect_in(&LTE, Attach, CARD).at(2 * HOUR).expect_in(&LTE.of(OTHER), Attach, later);
}

#[test]
fn a_stripped_copy_takes_its_protection_from_its_twin() {
    let (asked, reject) = (on(&LTE).connects(GUTI_ATTACH), "0744 03");
    for (twin, is_protected) in [(protected(reject), true), (reject.into(), false)] {
        expect_protection(&asked.receives(&twin).stripped(reject), Some(is_protected));
        expect_protection(&asked.stripped(reject).receives(&twin), Some(is_protected));
        expect_protection(&asked.stripped(reject).released(None).nas(&twin), Some(is_protected));
    }
    let unreadable = asked.receives(&ciphered(reject));
    expect_protection(&unreadable.stripped(reject), Some(true));
    expect_protection(&unreadable.nas(&ciphered(reject)).stripped(reject), Some(true));
    expect_protection(&asked.receives(&ciphered("0201d9 00")).stripped(reject), None);
}

#[test]
fn without_a_twin_the_connection_shows_the_protection() {
    let reject = "0744 03";
    expect_protection(&on(&LTE).stripped(ATTACH).stripped(reject), Some(false));
    expect_protection(&on(&LTE).connects(ATTACH).released(None).stripped(reject), Some(false));
    expect_protection(&on(&LTE).stripped(GUTI_ATTACH).stripped(reject), None);
    let command = "075d 22 00 02e0e0";
    let secured = on(&LTE).stripped(ATTACH).stripped(command);
    expect_protection(&secured.stripped(reject), Some(true));
    expect_protection(&secured.stripped(ATTACH).stripped(reject), Some(true));
    expect_protection(
        &on(&LTE).connects(ATTACH).stripped(command).released(None).stripped(reject),
        Some(true),
    );
    expect_protection(&secured.at(MINUTE).stripped(GUTI_ATTACH).stripped(reject), None);
    expect_protection(&secured.stripped(ATTACH_ACCEPT).stripped("0745 02 5303"), Some(true));
    on(&LTE).stripped("0745 02 5303").expect(Attach, UNKNOWN);
}

#[test]
fn where_protection_is_open_only_what_both_cases_share_is_sure() {
    on(&LTE).stripped("0744 0f").expect_range(&LTE, Attach, AREA, [30 * MINUTE, 24 * HOUR]);
    on(&LTE).stripped("0744 16 5f0125").expect_range(
        &LTE,
        Attach,
        T3346,
        [5 * MINUTE, 30 * MINUTE],
    );
}

#[test]
fn a_correction_undoes_all_that_the_first_copy_did() {
    // The twin shows that the detach was not protected, so the back-off runs on.
    let congested = on(&LTE).protected("0744 16 5f0125").asks("mo-Signalling");
    congested.stripped("0745 01").nas("0745 01").expect(Attach, T3346);
    // The request is still known, by which the reject answers an emergency attach.
    on(&LTE).nas(EMERGENCY_ATTACH).stripped("0744 05").nas("0744 05").expect(Attach, ALLOWED);
    let both = on(&NB_IOT).stripped("074e 16 5f010f 6b0123").protected("074e 16 5f010f 6b0123");
    both.at(30).expect(Attach, ALLOWED).expect_range(&NB_IOT, MoData, T3448, [3 * MINUTE; 2]);
}

#[test]
fn an_answer_that_is_logged_after_the_release_came_before_it() {
    let released = on(&NB_IOT).stripped(ATTACH).asks("mo-Signalling").released(Some(300));
    assert_eq!(released.stripped(ATTACH_ACCEPT).expect(Attach, ALLOWED).counts(), [0; 0]);
    released.stripped("074b 09").expect(Attach, ALLOWED);
    released.at(MINUTE).stripped("074b 09").expect(Attach, T3346);
    let log = released.reads(&NB_IOT.elsewhere()).stripped("0744 0f");
    log.expect_in(&NB_IOT, Attach, AREA).expect_in(&NB_IOT.elsewhere(), Attach, ALLOWED);
}

#[test]
fn umts_protects_in_rrc_and_gsm_not_at_all() {
    let protection =
        |log: Log| log.refusals().iter().map(|it| (it.count, it.protected)).collect::<Vec<_>>();
    let reject = "0504 0f";
    assert_eq!(protection(on(&GSM).nas(reject)), [(1, Some(false))]);
    assert_eq!(protection(on(&UMTS).nas(reject)), [(1, None)]);
    assert_eq!(protection(on(&UMTS).nas(reject).receives(reject)), [(1, Some(false))]);
    assert_eq!(protection(on(&UMTS).nas(reject).protected(reject)), [(1, Some(true))]);
    // The integrity check may be that of the other domain.
    let both = on(&UMTS).connects(GPRS_ATTACH).completes(1, LOCATION_UPDATE);
    assert_eq!(protection(both.then(rrc::checked_downlink(reject))), [(1, None)]);
}

#[test]
fn a_session_reject_after_the_release_is_no_answer_to_the_request() {
    let released = on(&NB_IOT).connects(ATTACH).released(Some(300));
    released.stripped("0201d1 1b").expect(Attach, T3346);
}

#[test]
fn protection_follows_from_security_only_on_the_same_connection() {
    let (command, reject) = ("075d 22 00 02e0e0", "0744 03");
    let (asked, started) = (on(&LTE).connects(GUTI_ATTACH), rrc::security_mode());
    let secured = [
        asked.then(started.clone()),
        asked.then(started.clone()).then(rrc::reestablishment_request()),
        empty().connects(GUTI_ATTACH).then(started.clone()).reads(&LTE),
        asked.stripped(command).then(started).released(None),
        // It is SECURITY MODE COMPLETE, logged late.
        on(&LTE).asks("mo-Data").stripped(command).released(None).then(rrc::uplink("075e")),
    ];
    for log in secured {
        expect_protection(&log.stripped(reject), Some(true));
    }
    let open = [
        on(&LTE).stripped(command).stripped(SERVICE),
        on(&LTE).protected(ATTACH_ACCEPT),
        // Another message came between the ciphered one and this, which only has the same length.
        asked.receives(&ciphered(reject)).stripped("0201d9 00"),
    ];
    for log in open {
        expect_protection(&log.stripped(reject), None);
    }
    expect_protection(&asked.stripped(reject).released(Some(300)).protected(reject), Some(true));
    let both = on(&UMTS).connects(GPRS_ATTACH).completes(1, LOCATION_UPDATE);
    assert_eq!(both.receives("0504 0f").refusals()[0].protected, Some(false));
}

#[test]
fn a_message_is_corrected_only_by_its_own_copy_and_only_until_something_else_happens() {
    on(&LTE).stripped("0744 0f").nas("074b 09").expect(Attach, AREA);
    on(&UMTS).nas("0804 0f").nas(LOCATION_ACCEPT).protected("0804 0f").expect(Attach, ALLOWED);
    let released = on(&NB_IOT).connects(ATTACH).released(Some(300));
    released.line("+CNEC_EMM: 15").stripped("074b 09").expect(Attach, AREA);
    released.nas(UPDATE).stripped("074b 09").expect(Attach, T3346);
    let both =
        on(&UMTS).connects(LOCATION_UPDATE).completes(1, GPRS_ATTACH).receives(LOCATION_ACCEPT);
    both.then(rrc::signalling_release("ps-domain", None))
        .nas(LOCATION_ACCEPT)
        .expect(Attach, RETRY);
    // Turning the radio off may have reset the counter.
    let failure = |log: Log, number: u64| log.at(20 * number).nas(GUTI_ATTACH).nas(FAILURE);
    let off = (1..=4).fold(on(&LTE), failure).stripped("074e 09").line("AT+CFUN=4").nas("074e 09");
    failure(off, 5).at(110).expect(Attach, UNKNOWN);
}

#[test]
fn a_detach_that_turns_out_to_be_ignored_leaves_the_equivalent_networks() {
    let accepted = on(&LTE).protected("0749 00 4a03 00f130").asks("mo-Signalling");
    let log = accepted.stripped("0745 02 530b").nas("0745 02 530b").protected(CONGESTION);
    log.expect_in(&LTE.of(OTHER), Attach, T3346);
}

#[test]
fn each_layer_logs_a_message_once() {
    assert_eq!(on(&LTE).receives(FAILURE).nas(FAILURE).nas(FAILURE).counts(), [2]);
    assert_eq!(on(&LTE).nas("0201d1 1b").nas("0201d1 1b").nas("0201d1 1a").counts(), [2, 1]);
    let registration = on(&NR).nas(&format!("{REGISTRATION} 1001 03")).connects(REGISTRATION);
    assert_eq!(registration.events().iter().filter(|it| it.nas.is_some()).count(), 1);
    let off = on(&LTE).nas(SWITCH_OFF).line("+CNEC_EMM: 15").then(rrc::uplink(SWITCH_OFF));
    assert_eq!(off.expect(Attach, AREA).counts(), [1]);
}

//! Which connection a message belongs to, and so which cell, network, request and security count for it.

use cellbar::Attempt::*;
use cellbar::{Core, Radio};

use super::log::*;
use super::nas::*;
use super::rrc;
use super::site::*;
use crate::lte;
use crate::support::request;

/// Asserts that the area of `barred` is forbidden, and that of `other` is not.
#[track_caller]
fn expect_only(log: &Log, barred: &Site, other: &Site) {
    log.at(MINUTE).expect_in(barred, Attach, AREA).expect_in(other, Attach, ALLOWED);
}

#[test]
fn a_cell_that_is_read_while_an_answer_is_due_is_no_move() {
    let other = LTE.elsewhere();
    let waiting = [
        on(&LTE).connects(ATTACH).stripped("075d 22 00 02e0e0"),
        on(&LTE).connects(SERVICE).stripped("5200eb 0001 00"),
    ];
    for log in waiting {
        expect_only(&log.reads(&other).protected("0744 0f").expect(Attach, AREA), &LTE, &other);
    }
    let asking = on(&LTE).asks("mo-Signalling").reads(&other).nas(ATTACH);
    assert_eq!(asking.verdict(Attach).tracking_area, Some(0x51));
    expect_only(&asking.nas("0744 0f"), &LTE, &other);
    // A message that is neither a request nor an answer does not show where the device is.
    let scanning = on(&LTE).connects(ATTACH).reads(&other).nas("0201d9");
    assert_eq!(scanning.verdict(Attach).tracking_area, Some(0x52));
    assert_eq!(empty().nas("0201d9").monitor().cells().len(), 1);
    // On UMTS the accept comes in a message of its own, so the start of security is no sign of it.
    let secured = on(&UMTS).connects(LOCATION_UPDATE).then(rrc::utran_security_mode());
    expect_only(&secured.reads(&GSM.elsewhere()).nas("0504 0f"), &UMTS, &GSM.elsewhere());
}

#[test]
fn once_the_connection_is_over_the_cell_last_read_counts() {
    let other = LTE.elsewhere();
    let over = [
        on(&LTE).connects(UPDATE).receives("074b 09").reads(&other),
        on(&LTE).asks("mo-Signalling").released(None).reads(&other),
        on(&LTE).connects(ATTACH).released(None).reads(&other).nas(UPDATE),
    ];
    for log in over {
        expect_only(&log.nas("0744 0f"), &other, &LTE);
    }
}

#[test]
fn a_message_belongs_to_a_radio_that_can_carry_it() {
    on(&NR)
        .connects(REGISTRATION)
        .reads(&LTE.elsewhere())
        .nas("0744 0f")
        .expect(Attach, AREA)
        .expect_in(&LTE, Attach, ALLOWED);
    let radio = |log: Log| log.refusals()[0].radio;
    // Neither cell of a connection has named itself.
    let on_lte =
        empty().completes(1, REGISTRATION).receives("7e0044 0f").reads(&LTE.with_5g_core());
    on_lte.expect(request(Attach, |it| it.core = Core::FiveGc), AREA).expect_in(
        &NR.elsewhere(),
        Attach,
        ALLOWED,
    );
    assert_eq!(
        on(&LTE).completes(1, REGISTRATION).receives("7e0044 0f").monitor().cells().len(),
        1
    );
    let on_nr = empty().then(rrc::complete(Radio::Nr, 1, REGISTRATION));
    assert_eq!(radio(on_nr.reads(&LTE.with_5g_core()).nas("7e0044 0f")), Radio::Nr);
}

#[test]
fn a_request_counts_only_for_an_answer_of_its_own_protocol_and_procedure() {
    on(&LTE).nas(EMERGENCY_ATTACH).reads(&NR).protected("7e0044 05").expect(Attach, RETRY);
    on(&LTE).protected(ATTACH_ACCEPT).nas(UPDATE).nas("0744 11").expect(MoData, RETRY);
    on(&UMTS).nas(GPRS_ACCEPT).reads(&LTE).nas(UPDATE).nas("074b 11").expect(MoData, UNKNOWN);
}

#[test]
fn the_selected_network_is_kept_in_a_new_cell_only_if_that_offers_it() {
    let reversed = LTE.of(&["001-03", "001-02"]).on_another_frequency();
    let asked =
        [on(&LTE.of(SHARED)).connects(UPDATE), empty().completes(1, UPDATE).reads(&LTE.of(SHARED))];
    for log in asked {
        let log = log.reads(&reversed).receives("074b 0b");
        log.expect_in(&LTE, Attach, PLMN).expect_in(&LTE.of(OTHER), Attach, ALLOWED);
    }
    let on_umts = on(&UMTS.of(OTHER))
        .connects(LOCATION_UPDATE)
        .reads(&UMTS.of(SHARED).on_another_frequency());
    on_umts.receives("0504 0b").expect_in(&LTE.of(OTHER), Attach, PLMN);
    let second = on(&LTE.of(SHARED)).completes(2, UPDATE);
    second.reads(&LTE.on_another_frequency()).receives("074b 0f").expect(Attach, AREA);
    // Until a cell names its networks, it may offer any.
    let unnamed = second.then(rrc::downlink(Radio::Utran, "0804 0b"));
    unnamed.expect_in(&LTE.of(OTHER), Attach, PLMN);
}

#[test]
fn the_selected_network_has_its_own_area_in_the_new_cell() {
    use crate::nr::cell::{group, groups};
    let own = |plmns, area| group(plmns, serde_json::json!({"trackingAreaCode": area}));
    let shared = NR.of(SHARED).with(groups(&[own(VISITED, "000060"), own(OTHER, "000077")]));
    let log = on(&NR.of(OTHER)).connects(REGISTRATION).reads(&shared.on_another_frequency());
    log.receives("7e0044 0f").expect_in(&NR.in_area(0x77).of(OTHER), Attach, AREA);
}

#[test]
fn the_5g_core_of_an_lte_cell_has_its_own_area() {
    let log = on(&LTE.in_area(0x60).with_5g_core().in_area(0x51)).nas("7e0044 0f");
    log.expect_in(&NR.in_area(0x60), Attach, AREA).expect_in(&NR, Attach, ALLOWED);
    log.expect(request(Attach, |it| it.core = Core::FiveGc), AREA);
}

#[test]
fn the_selected_network_shows_without_a_request_or_before_the_cells_name() {
    let shared = LTE.of(SHARED);
    let refused = [
        on(&shared).released(None).completes(2, ATTACH).receives("0744 0b"),
        empty().completes(2, ATTACH).receives("0744 0b").reads(&shared),
        on(&UMTS.of(SHARED))
            .then(rrc::transfer_to_other_network(LOCATION_UPDATE))
            .receives("0504 0b"),
        on(&shared).asks("mo-Signalling").completes(2, ATTACH).line("+CNEC_EMM: 11"),
    ];
    for log in refused {
        log.expect_in(&LTE.of(OTHER), Attach, PLMN).expect_in(&LTE, Attach, ALLOWED);
    }
    // What the device selected in another cell says nothing of this one.
    let on_nr = on(&NR.of(SHARED)).completes(2, REGISTRATION).reads(&shared);
    on_nr.line("+CNEC_EMM: 11").expect_in(&LTE, Attach, PLMN);
    let accepted = on(&shared).protected("0749 00 5406 0000f1300051");
    assert_eq!(accepted.verdict(Attach).plmn, "001-03".parse().ok());
}

#[test]
fn what_is_learnt_of_a_cell_reaches_all_that_happened_in_it_and_nothing_else() {
    let [mib, sib1, sib3] = UMTS.broadcast().try_into().unwrap();
    let before_area =
        empty().then(mib.clone()).then(sib3.clone()).nas("0504 0f").then(sib1.clone());
    before_area.expect_in(&UMTS.neighbour(), Attach, AREA);
    let before_name = empty().then(mib.clone()).then(sib1).nas("0504 0f").then(sib3);
    assert!(before_name.refusals()[0].cell.is_some());
    // The second copy of the last reject puts the state back, and that must not undo the name.
    for (reject, answer) in [("0744 0b", PLMN), (CONGESTION, T3346)] {
        let log = empty().protected(reject).stripped("074b 09").reads(&LTE).nas("074b 09");
        log.expect_in(&GSM, Attach, answer);
    }
    let on_lte = empty().nas("0522 11").reads(&LTE).connects(ATTACH);
    on_lte.reads(&LTE.elsewhere()).reads(&GSM).nas("0744 0f").expect_in(&LTE, Attach, AREA);
    let waiting =
        on(&LTE).then(rrc::downlink(Radio::Utran, "0522 11")).then(lte::cell::reject(10, None));
    waiting.then(mib).expect_in(&LTE, Attach, "barred (t302)");
}

#[test]
fn security_ends_with_a_reject_or_a_new_attach() {
    let accepted = on(&LTE).connects(UPDATE).protected(UPDATE_ACCEPT);
    for secured in [accepted.clone(), accepted.then(rrc::uplink(UPDATE))] {
        secured.receives("074b 0f").expect(Attach, ALLOWED);
    }
    let started = on(&LTE).connects(GUTI_ATTACH).then(rrc::security_mode());
    let ended = [
        accepted.protected("074e 09"),
        accepted.then(rrc::uplink(ATTACH)),
        started.then(rrc::uplink(GUTI_ATTACH)),
        on(&LTE).connects(SERVICE).receives(SECURITY_MODE).then(rrc::uplink(ATTACH)),
    ];
    for log in ended {
        log.receives("0744 0f").expect(Attach, AREA);
    }
}

#[test]
fn the_priority_of_a_request_counts_only_for_its_own_connection() {
    let refused = |log: Log| log.then(lte::cell::reject(1, Some(300))).at(20);
    let ordinary = on(&LTE).by_low_priority();
    for log in [
        ordinary.asks("mo-Data").reads(&LTE.elsewhere()),
        ordinary.connects(UPDATE).receives("074b 09"),
        ordinary.asks("spare1"),
    ] {
        refused(log).expect(Attach, T3346);
    }
    let low = on(&LTE).asks("delayTolerantAccess-v1020").completes(1, LOW_PRIORITY_SERVICE);
    let next = low.protected(SERVICE_ACCEPT).then(rrc::uplink(UPDATE)).released(Some(300));
    next.expect_range(&LTE, Attach, RETRY, [10; 2]);
}

#[test]
fn one_request_of_low_priority_shows_that_the_device_is_configured_for_it() {
    let later = |log: Log| log.restarts().then(lte::cell::reject(1, Some(300))).at(20);
    later(on(&LTE).asks("delayTolerantAccess-v1020")).expect(Attach, T3346);
    later(on(&LTE).nas(LOW_PRIORITY_ATTACH)).expect(Attach, T3346);
    later(on(&LTE).connects(ATTACH)).expect(Attach, ALLOWED);
}

#[test]
fn a_release_fails_the_request_that_is_waiting() {
    let waiting = [
        on(&LTE).nas(ATTACH),
        on(&LTE).connects(UPDATE).nas(GUTI_ATTACH),
        // What could not be read came before this request.
        on(&LTE).connects(SERVICE).receives(&ciphered(SERVICE_ACCEPT)).then(rrc::uplink(UPDATE)),
    ];
    for log in waiting {
        log.released(None).expect(Attach, RETRY);
    }
    on(&LTE).connects(ATTACH).restarts().released(None).expect(Attach, ALLOWED);
    let secured = on(&LTE).connects(LOW_PRIORITY_ATTACH).then(rrc::security_mode());
    secured.released(Some(300)).expect(Attach, UNKNOWN);
}

#[test]
fn a_ciphered_message_may_have_been_the_answer_unless_its_own_copy_is_read() {
    let (asked, other) = (on(&LTE).connects(LOW_PRIORITY_ATTACH), "0201d9");
    let after = |log: Log| log.receives(&ciphered(other)).stripped(other).released(Some(300));
    after(asked.receives(&ciphered(ATTACH_ACCEPT))).expect(Attach, UNKNOWN);
    after(asked.nas(&ciphered(other))).expect(Attach, T3346);
}

#[test]
fn on_umts_a_release_ends_the_requests_of_the_domains_that_it_names() {
    let release = |log: &Log, domain| log.then(rrc::signalling_release(domain, None));
    let both = on(&UMTS).connects(LOCATION_UPDATE).completes(1, GPRS_ATTACH);
    both.then(rrc::utran_release()).expect(Attach, RETRY).expect(LocationUpdate, RETRY);
    assert_eq!(release(&release(&both, "cs-domain"), "cs-domain").counts(), [1]);
    // The requests may be logged without RRC, but none waits for ever.
    let alone = on(&UMTS).nas(GPRS_ATTACH).nas(LOCATION_UPDATE).at(20).nas(GPRS_ATTACH);
    release(&alone, "cs-domain").expect(LocationUpdate, RETRY);
    let old = on(&UMTS).nas(GPRS_ATTACH).at(HOUR).nas(LOCATION_UPDATE);
    release(&old, "ps-domain").expect(Attach, ALLOWED);
}

#[test]
fn on_umts_a_wait_time_counts_only_where_a_request_may_be_waiting() {
    let release = |log: &Log, domain| log.then(rrc::signalling_release(domain, Some(300)));
    let device = on(&UMTS).by_low_priority();
    let asked = device.connects(&format!("{LOCATION_UPDATE} d1"));
    release(&asked, "ps-domain").expect(Attach, ALLOWED);
    let accepted = asked.receives(LOCATION_ACCEPT);
    release(&accepted.at(10), "cs-domain").expect(LocationUpdate, ALLOWED);
    // A release is repeated at once. A later one is of a connection that the input does not show.
    let released = accepted.then(rrc::utran_release());
    release(&released.at(1), "cs-domain").expect(LocationUpdate, ALLOWED);
    release(&released.at(10), "cs-domain").expect(LocationUpdate, UNKNOWN);
    let unseen = release(&device, "ps-domain").expect(Attach, UNKNOWN);
    unseen.line("+CGREG: 5").expect(Attach, ALLOWED);
}

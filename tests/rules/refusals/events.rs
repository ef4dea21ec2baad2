//! What a timeline reports of the device's signalling, and which requests its audit flags.

use cellbar::Attempt::*;
use cellbar::capture::{Options, Reader};
use cellbar::{Channel, EventKind, Frame, Timer};
use serde_json::json;

use super::log::*;
use super::nas::*;
use super::rrc;
use super::site::*;
use crate::lte::cell::{bandwidth_reduced, barring, config, shut, sib2};
use crate::support::{card, device, patched, request};

/// Each event's second, kind and answer.
fn story(log: &Log) -> Vec<String> {
    let events = log.events().into_iter().filter(|event| event.kind != EventKind::Refinement);
    events.map(|it| format!("{} {} {}", it.time.as_secs(), it.kind, it.verdict.answer)).collect()
}

#[test]
fn a_timeline_has_each_message_once_and_both_ends_of_a_range() {
    let asked = on(&LTE).at(1).stripped(ATTACH).connects(ATTACH);
    let log = asked.at(2).receives("0744 0f").released(None).stripped("0744 0f");
    let expected = [
        "0 change allowed",
        "1 request allowed",
        "2 refusal barred (forbidden-area)",
        "2 change barred (forbidden-area)",
        "1802 change unknown",
        "3602 change allowed",
    ];
    assert_eq!(story(&log), expected);
    let accepted = log.at(9).restarts().stripped(ATTACH_ACCEPT).protected(ATTACH_ACCEPT);
    assert_eq!(story(&accepted)[4..], ["2 change allowed", "9 accept allowed"]);
    let congested = story(&on(&LTE).nas("0744 16 5f0125"));
    assert_eq!(
        congested[2..],
        ["0 change barred (t3346)", "900 change unknown", "1800 change allowed"]
    );
}

#[test]
fn a_move_between_cells_is_no_accept() {
    let log =
        empty().line(r#"+CEREG: 5,"0051","00000001",7"#).line(r#"+CEREG: 5,"0051","00000002",7"#);
    assert_eq!(log.events().iter().filter(|event| event.kind == EventKind::Accept).count(), 1);
}

#[test]
fn a_verdict_lists_the_refusals_of_its_cell_and_those_that_reach_it() {
    let log =
        on(&LTE).nas("074b 09").nas("0744 0f").reads(&LTE.of(OTHER)).protected("0744 16 5f0125");
    let causes = |log: Log| {
        log.verdict(Attach).refusals.iter().map(|it| it.reject_cause.unwrap()).collect::<Vec<_>>()
    };
    assert_eq!(causes(log.at(300).reads(&LTE)), [9, 15]);
    assert_eq!(causes(log.at(300).reads(&LTE.neighbour())), [15]);
    assert_eq!(causes(log.reads(&LTE.elsewhere().of(OTHER))), [22]);
}

#[test]
fn a_request_during_a_back_off_is_a_violation() {
    let log = on(&LTE).protected("0744 16 5f0125").at(MINUTE);
    // The cause `mo-Signalling` could be a detach, until the NAS request shows that it is not.
    let flagged = [
        log.asks("mo-Data").completes(1, SERVICE),
        log.nas(ATTACH),
        log.connects(ATTACH),
        log.connects(UPDATE),
    ];
    for log in flagged {
        assert_eq!(log.violations(), [T3346]);
    }
    let other_card = "imsi = '001010000000009'\nmnc_length = 2".parse().unwrap();
    let passed = [
        log.connects(DETACH),
        log.nas(EMERGENCY_ATTACH),
        log.nas(SHORT_SERVICE),
        log.asks("mt-Access").completes(1, SHORT_SERVICE),
        log.by(card(&[3, 12], "")).connects(ATTACH),
        log.by(other_card).connects(ATTACH),
        log.reads(&LTE.of(OTHER)).connects(ATTACH),
        log.at(5 * MINUTE).connects(ATTACH),
        log.then(rrc::uplink(UPDATE)),
    ];
    for (number, log) in passed.iter().enumerate() {
        assert_eq!(log.violations(), [""; 0], "log {number}");
    }
    let cs = on(&GSM).nas("0504 16 360125");
    assert_eq!(cs.nas(LOCATION_UPDATE).violations(), [T3246]);
    assert_eq!(cs.nas(GPRS_ATTACH).violations(), [""; 0]);
    assert_eq!(on(&NR).protected("7e0044 16 5f0125").connects(REGISTRATION).violations(), [T3346]);
}

#[test]
fn a_request_in_spite_of_a_list_is_no_violation() {
    for reject in ["0744 03", "0744 0b", "0744 0f", "0744 11", "0744 2a"] {
        assert_eq!(on(&LTE).protected(reject).connects(ATTACH).violations(), [""; 0]);
    }
}

#[test]
fn a_broadcast_bar_is_held_against_an_attempt_once() {
    let log = on(&LTE).then(sib2(barring(json!({"ac-BarringForMO-Signalling": shut()}))));
    assert_eq!(log.connects(ATTACH).violations(), ["barred (acb)"]);
    assert_eq!(log.completes(1, ATTACH).violations(), ["barred (acb)"]);
    assert_eq!(log.then(rrc::uplink(UPDATE)).violations(), [""; 0]);
}

#[test]
fn an_lte_m_device_reads_only_the_bandwidth_reduced_broadcast() {
    let barred = json!({"cellAccessRelatedInfo": {"cellBarred": "barred"}});
    let reduced = |site: &Site| {
        let sib1 = site.with(bandwidth_reduced(&json!({}))).broadcast().remove(0);
        Frame::new(Channel::LteBcchDlSchBr, sib1.bytes)
    };
    let lte_m = device("lte_m = true");
    for (wide, narrow, answer) in
        [(LTE.with(barred.clone()), LTE, ALLOWED), (LTE, LTE.with(barred), "barred (cell-barred)")]
    {
        for log in [on(&wide).then(reduced(&narrow)), empty().then(reduced(&narrow)).reads(&wide)] {
            let log = log.by(lte_m.clone()).expect(Attach, answer);
            assert_eq!(log.asks("mo-Data").violations().is_empty(), answer == ALLOWED);
            let last =
                log.nas(ATTACH).events().into_iter().rfind(|it| it.kind == EventKind::Request);
            assert_eq!(last.unwrap().verdict.answer.to_string(), answer);
        }
    }
    // LTE and LTE-M share the lists.
    let log = on(&LTE).nas("0744 0f").then(reduced(&LTE.neighbour()));
    log.by(lte_m).expect(Attach, AREA);
}

#[test]
fn the_audit_reads_the_kind_of_a_service_request() {
    let log = on(&NB_IOT).protected("074e 16 6b0123");
    assert_eq!(log.nas(PAGED_SERVICE).violations(), [""; 0]);
    // It may be for a short message, which T3448 does not hold back.
    assert_eq!(log.nas(CONTROL_PLANE_SERVICE).violations(), [""; 0]);
    let congested = on(&LTE).protected("074e 16 5f0125");
    assert_eq!(congested.nas(SERVICE).violations(), [T3346]);
    assert_eq!(congested.then(rrc::uplink(ATTACH)).violations(), [T3346]);
    let shut = on(&LTE).then(sib2(barring(json!({"ac-BarringForMO-Signalling": shut()}))));
    assert_eq!(shut.nas(SERVICE).violations(), [""; 0]);
}

#[test]
fn without_the_rrc_request_the_audit_reads_the_nas_request() {
    let shutting =
        |key: &str, more| on(&LTE).then(sib2(patched(barring(json!({key: shut()})), &more)));
    let data = shutting("ac-BarringForMO-Data", json!({}));
    assert_eq!(data.completes(1, CONTROL_PLANE_SERVICE).violations(), ["barred (acb)"]);
    assert_eq!(data.completes(1, PAGED_SERVICE).violations(), [""; 0]);
    // The update may be for a call, which this cell lets pass.
    let skipping =
        shutting("ac-BarringForMO-Signalling", json!({"ac-BarringSkipForMMTELVoice-r12": "true"}));
    assert_eq!(skipping.completes(1, ATTACH).violations(), ["barred (acb)"]);
    assert_eq!(skipping.completes(1, UPDATE).violations(), [""; 0]);
    let events = on(&UMTS).nas("0504 16 360125").completes(1, LOCATION_UPDATE).events();
    let flagged = events.iter().find(|it| it.kind == EventKind::Violation);
    assert_eq!(flagged.map(|it| it.verdict.attempt), Some(LocationUpdate));
    let set_up = on(&LTE).protected(CONGESTION).asks("mo-Signalling").then(rrc::setup());
    assert_eq!(set_up.nas(UPDATE).violations(), [T3346]);
}

#[test]
fn a_request_that_a_modem_logs_has_not_yet_been_put_to_rrc() {
    // It is behind a GSMTAP header.
    let packet = format!("02041200 00000000 00000000 00000000 {ATTACH}").replace(' ', "");
    let logged =
        Reader::new(packet.as_bytes(), Options::default()).unwrap().next().unwrap().unwrap();
    let shut = on(&LTE).then(sib2(barring(json!({"ac-BarringForMO-Signalling": shut()}))));
    assert_eq!(shut.then(logged.clone()).violations(), [""; 0]);
    assert_eq!(on(&LTE).protected(CONGESTION).then(logged).violations(), [T3346]);
}

#[test]
fn a_timeline_judges_again_whenever_the_input_shows_more_of_the_device() {
    assert_eq!(
        story(&on(&LTE).protected("0744 03")).last().unwrap(),
        "0 change barred (card-invalid)"
    );
    // Only a device of low priority can override it.
    let overriding =
        request(Attach, |it| (it.timers, it.override_eab) = (vec![Timer::T3346], true));
    let low = on(&LTE).by(card(&[3], "nas.eab_override = true")).asks("delayTolerantAccess-v1020");
    let answers = low.events_for(overriding).into_iter().filter(|it| it.kind == EventKind::Change);
    assert_eq!(
        answers.map(|it| it.verdict.answer.to_string()).collect::<Vec<_>>(),
        [T3346, ALLOWED]
    );
    let closed = json!({"ac-BarringForMO-Signalling": config("p00", "00")});
    let log = on(&LTE).then(sib2(barring(closed))).by("access_classes = [3, 12]".parse().unwrap());
    let story = story(&log.at(1).line("AT+CIMI\r\n001010000000003"));
    assert_eq!(story[1..], ["0 change unknown", "1 change allowed"]);
}

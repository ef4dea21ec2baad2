//! Whose reject it is.

use cellbar::Attempt::*;
use cellbar::Profile;

use super::log::*;
use super::nas::*;
use super::site::*;
use crate::support::{request, says};
use crate::{lte, nbiot};

/// The card whose IMSI ends in this digit.
fn imsi(last: u8) -> Profile {
    format!("imsi = '00101000000000{last}'\nmnc_length = 2\naccess_classes = [3]").parse().unwrap()
}

#[test]
fn another_cards_rejects_are_listed_and_do_not_apply() {
    for (reject, answer) in [("0744 0f", AREA), ("0744 16 5f0125", T3346)] {
        let log = on(&LTE).nas(ATTACH).protected(reject);
        log.by(imsi(3)).expect(Attach, answer);
        let verdict = log.by(imsi(9)).expect(Attach, ALLOWED).verdict(Attach);
        says(&verdict, "another card");
        assert_eq!(verdict.refusals.iter().map(|it| it.applies).collect::<Vec<_>>(), [false]);
        log.by("hplmn = '002-01'".parse().unwrap()).expect(Attach, ALLOWED);
        on(&LTE).nas(GUTI_ATTACH).protected(reject).by(imsi(9)).expect(Attach, answer);
    }
    // The IMSI may come after the reject, and in an identity response or an AT line.
    let refused = on(&LTE).nas("0744 0f").by(imsi(9));
    refused.nas("0756 08 0910100000000030").expect(Attach, ALLOWED);
    refused.line("AT+CIMI\r\n001010000000003").expect(Attach, ALLOWED);
}

#[test]
fn a_concealed_imsi_shows_only_its_home_network() {
    let log = on(&NR).nas("7e0041 71 000d 0100f110 0000 0101 a1b2c3d4e5").nas("7e0044 0f");
    log.by(imsi(9)).expect(Attach, AREA);
    log.by("hplmn = '002-01'".parse().unwrap()).expect(Attach, ALLOWED);
}

#[test]
fn each_card_of_an_input_has_its_own_state() {
    let first = on(&LTE).nas(ATTACH).protected("0744 03");
    let log = first.at(MINUTE).nas(OTHER_CARDS_ATTACH).protected(ATTACH_ACCEPT);
    log.by(imsi(3))
        .expect(Attach, CARD)
        .by(imsi(9))
        .expect(Attach, ALLOWED)
        .by(imsi(5))
        .expect(Attach, ALLOWED);
    // A profile without an IMSI could be either.
    log.expect(Attach, UNKNOWN);
    let back = log.at(2 * MINUTE).nas(ATTACH).by(imsi(3)).expect(Attach, CARD);
    back.protected(ATTACH_ACCEPT).expect(Attach, ALLOWED);
    let congested = on(&LTE).nas(ATTACH).protected("0744 16 5f0125").at(20).nas(OTHER_CARDS_ATTACH);
    congested.expect(Attach, UNKNOWN).expect(Emergency, ALLOWED).at(300).expect(Attach, ALLOWED);
}

#[test]
fn an_answer_while_two_cards_wait_binds_neither_for_sure() {
    let asked = on(&LTE).nas(ATTACH).at(1).nas(OTHER_CARDS_ATTACH);
    for log in [
        asked.nas("0744 0f"),
        asked.stripped("0744 0f").nas("0744 0f"),
        asked.nas("0744 16 5f0125"),
    ] {
        log.by(imsi(3)).expect(Attach, UNKNOWN).by(imsi(9)).expect(Attach, UNKNOWN);
    }
    let later = on(&LTE).nas(ATTACH).at(MINUTE).nas(OTHER_CARDS_ATTACH).nas("0744 0f");
    later.by(imsi(3)).expect(Attach, ALLOWED).by(imsi(9)).expect(Attach, AREA);
    // A temporary identity could be any card's.
    later.nas(UPDATE).protected(UPDATE_ACCEPT).by(imsi(9)).expect(Attach, UNKNOWN);
    let congested =
        later.restarts().nas(OTHER_CARDS_ATTACH).protected("0744 16 5f0125").by(imsi(9));
    congested.expect(Attach, T3346).nas(UPDATE).protected(UPDATE_ACCEPT).expect(Attach, UNKNOWN);
    let unnamed =
        later.nas(OTHER_CARDS_ATTACH).protected(ATTACH_ACCEPT).nas(UPDATE).protected("074b 03");
    unnamed.by(imsi(9)).expect(Attach, UNKNOWN);
}

#[test]
fn broadcast_only_leaves_out_all_that_was_said_to_the_device() {
    let logs = [
        on(&LTE).protected("0744 03"),
        on(&LTE).protected("0744 16 5f0125"),
        on(&LTE).then(lte::cell::reject(10, None)),
        on(&NB_IOT).then(nbiot::cell::reject(300)),
        on(&NR).then(super::rrc::nr_release(12)),
    ];
    for log in logs {
        let verdict = log.verdict(request(Attach, |it| it.broadcast_only = true));
        assert_eq!((verdict.answer.to_string().as_str(), verdict.refusals.len()), (ALLOWED, 0));
        assert_ne!(log.verdict(Attach).answer.to_string(), ALLOWED);
    }
}

#[test]
fn one_cards_back_off_does_not_surely_bind_a_profile_that_fits_two() {
    let first = on(&LTE).nas(OTHER_CARDS_ATTACH).protected(ATTACH_ACCEPT).at(MINUTE);
    let log = first.nas(ATTACH).protected("0744 16 5f0125");
    log.expect(Attach, UNKNOWN).by(imsi(3)).expect(Attach, T3346);
    first
        .nas(ATTACH)
        .protected("0744 0f")
        .expect(Attach, UNKNOWN)
        .restarts()
        .expect(Attach, ALLOWED);
}

#[test]
fn a_concealed_imsi_of_another_network_is_another_card() {
    let suci = |plmn| format!("7e0041 71 000d 01{plmn} 0000 0101 a1b2c3d4e5");
    let log = on(&NR).nas(&suci("00f110")).protected("7e0044 03").at(MINUTE);
    log.nas(&suci("00f110"))
        .expect(Attach, CARD)
        .protected(REGISTRATION_ACCEPT)
        .expect(Attach, ALLOWED);
    log.nas(&suci("00f210")).protected(REGISTRATION_ACCEPT).expect(Attach, CARD);
}

#[test]
fn the_table_of_who_is_barred_leaves_out_what_one_device_was_told() {
    let table = |log: Log| {
        let (monitor, request) = (log.monitor(), cellbar::Request::new(Attach));
        monitor.cells()[0].who_is_barred(&Default::default(), &request, &[Attach]).to_string()
    };
    for reject in ["0744 03", "0744 16 5f0125"] {
        assert_eq!(table(on(&LTE).protected(reject)), table(on(&LTE)));
    }
    // A cell that turns one device away is congested for all of its kind.
    assert!(table(on(&NB_IOT).then(nbiot::cell::reject(300))).contains("barred (t3346)"));
}

#[test]
fn a_new_card_takes_over_the_connection_and_the_modem_but_no_request() {
    let first = on(&LTE.of(SHARED)).nas(ATTACH).protected(ATTACH_ACCEPT).at(MINUTE);
    let refused = first.asks("mo-Signalling").completes(2, OTHER_CARDS_ATTACH).receives("0744 0b");
    refused.by(imsi(9)).expect_in(&LTE.of(OTHER), Attach, PLMN);
    let swapped = |log: Log| log.line("AT+CIMI\r\n001010000000009").by(imsi(9));
    let manual = swapped(empty().nas(ATTACH).at(MINUTE).line(r#"AT+COPS=1,2,"00102""#));
    let denied = manual.line(r#"+CEREG: 3,"0051","00000001",7,0,11"#);
    assert_eq!(denied.verdict(Attach).plmn, "001-02".parse().ok());
    swapped(on(&NB_IOT).connects(ATTACH)).released(Some(300)).expect(Attach, UNKNOWN);
}

#[test]
fn an_earlier_card_learns_the_name_of_its_cell_too() {
    let log = empty().nas(ATTACH).protected("0744 0b").at(MINUTE).nas(OTHER_CARDS_ATTACH);
    log.reads(&LTE).by(imsi(3)).expect_in(&GSM, Attach, PLMN);
}

#[test]
fn one_cards_wait_time_may_bind_a_profile_that_fits_two() {
    let log = on(&LTE).connects(ATTACH).then(lte::cell::reject(10, None)).nas(OTHER_CARDS_ATTACH);
    log.expect(Attach, UNKNOWN)
        .expect_in(&LTE.neighbour(), Attach, ALLOWED)
        .at(10)
        .expect(Attach, ALLOWED);
}

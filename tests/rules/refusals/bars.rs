//! Where each kind of bar holds, and what ends it (TS 23.122 3.1, TS 24.301 5.3.2).

use cellbar::Attempt::*;
use cellbar::{Core, Profile};
use serde_json::json;

use super::log::*;
use super::nas::*;
use super::rrc;
use super::site::*;
use crate::lte::cell::extension;
use crate::support::{self, card, request, says};

#[test]
fn each_generation_has_its_own_lists_of_areas() {
    let sites = [LTE, NB_IOT, NR, UMTS, GSM];
    let rejects = [
        (LTE, "0744 0f", [AREA, AREA, ALLOWED, ALLOWED, ALLOWED]),
        (NR, "7e0044 0f", [ALLOWED, ALLOWED, AREA, ALLOWED, ALLOWED]),
        (UMTS, "0504 0f", [ALLOWED, ALLOWED, ALLOWED, AREA, AREA]),
        (GSM, "0804 0f", [ALLOWED, ALLOWED, ALLOWED, AREA, AREA]),
    ];
    for (origin, reject, answers) in rejects {
        for (site, answer) in sites.iter().zip(answers) {
            on(&origin).nas(reject).expect_in(&site.neighbour(), Attach, answer);
        }
    }
    on(&GSM).nas("0804 0f").expect(MoVoice, AREA).expect_in(&UMTS.elsewhere(), Attach, ALLOWED);
}

#[test]
fn the_two_cores_of_an_lte_cell_are_barred_apart() {
    let (both, on_5gc) = (LTE.with_5g_core(), request(Attach, |it| it.core = Core::FiveGc));
    for log in [on(&both).nas("7e0044 0f"), on(&both).connects(REGISTRATION).receives("7e0044 0f")]
    {
        log.expect(on_5gc.clone(), AREA).expect(Attach, ALLOWED).expect_in(&NR, Attach, AREA);
    }
    on(&both).nas("0744 0f").expect(on_5gc, ALLOWED).expect(Attach, AREA);
    // A 5GS message is not of an LTE cell without a 5G core.
    on(&NR).reads(&LTE.elsewhere()).connects(ATTACH).nas("7e0044 0f").expect_in(&NR, Attach, AREA);
}

#[test]
fn a_card_or_a_network_is_barred_on_every_radio_and_for_every_class() {
    for (reject, answer) in [("0744 03", CARD), ("0744 0b", PLMN), ("0744 0e", PLMN)] {
        let log = on(&LTE).by(card(&[3, 12], "")).protected(reject).at(1000 * HOUR);
        for site in [LTE, NB_IOT, NR, UMTS, GSM] {
            log.expect_in(&site.elsewhere(), Attach, answer).expect_in(&site, MoData, answer);
        }
    }
    on(&LTE).protected("0744 0e").expect(MoCsfb, PLMN).expect_in(&UMTS, MoVoice, ALLOWED);
}

#[test]
fn an_area_is_erased_after_12_to_24_hours() {
    on(&LTE).at(HOUR).protected("0744 0d").expect_range(&LTE, Attach, AREA, [13 * HOUR, 25 * HOUR]);
}

#[test]
fn a_switch_off_lifts_all_but_a_forbidden_network_and_a_back_off() {
    let rejects = [
        ("0744 03", ALLOWED),
        ("0744 0b", PLMN),
        ("0744 0e", ALLOWED),
        ("0744 0f", ALLOWED),
        ("0744 11", ALLOWED),
        ("0744 16 5f0125", T3346),
    ];
    for (reject, answer) in rejects {
        let log = on(&LTE).protected(reject);
        log.restarts().expect(Attach, answer);
        log.nas(SWITCH_OFF).expect(Attach, answer);
        assert_ne!(log.nas(DETACH).verdict(Attach).answer.to_string(), ALLOWED);
        assert_ne!(log.restarts().protected(reject).verdict(Attach).answer.to_string(), ALLOWED);
    }
    let off = on(&LTE).protected("0744 03").nas(SWITCH_OFF).reads(&LTE.of(OTHER));
    says(&off.verdict(Attach), "switched off in frame 3");
    on(&NR)
        .protected("7e0044 0f")
        .nas("7e0045 09 000b f200f120010041c0000001")
        .expect(Attach, ALLOWED);
}

#[test]
fn an_accept_within_a_bar_ends_it_and_a_request_does_not() {
    let area = on(&LTE).protected("0744 0f").at(MINUTE);
    says(&area.nas(ATTACH).expect(Attach, AREA).verdict(Attach), "asked here again in frame 3");
    area.reads(&LTE.neighbour()).protected(UPDATE_ACCEPT).expect_in(&LTE, Attach, ALLOWED);
    area.protected(SERVICE_ACCEPT).expect(Attach, ALLOWED);
    let elsewhere = area.reads(&LTE.elsewhere());
    elsewhere.protected(UPDATE_ACCEPT).expect_in(&LTE, Attach, AREA);
    // Its list of areas names the forbidden one. A later list without it forbids nothing again.
    let named =
        elsewhere.protected("0749 00 5408 0100f12000520051").expect_in(&LTE, Attach, ALLOWED);
    named.protected("0749 00 5406 0000f1200052").expect_in(&LTE, Attach, ALLOWED);
    named.reads(&LTE).protected("074b 0f").expect(Attach, AREA);

    let network = on(&LTE).protected("0744 0b");
    network.reads(&GSM).nas(LOCATION_ACCEPT).expect_in(&LTE, Attach, ALLOWED);
    network.reads(&LTE.of(OTHER)).protected(UPDATE_ACCEPT).expect_in(&LTE, Attach, PLMN);
    let for_ps = on(&LTE).protected("0744 0e").reads(&GSM);
    for_ps
        .nas(LOCATION_ACCEPT)
        .expect(Attach, PLMN)
        .nas(GPRS_ACCEPT)
        .expect_in(&LTE, Attach, ALLOWED);
}

#[test]
fn an_emergency_attach_proves_nothing() {
    let log = on(&LTE).protected("0744 0f").nas(EMERGENCY_ATTACH);
    log.protected(ATTACH_ACCEPT).expect(Attach, AREA);
}

#[test]
fn an_emergency_call_goes_ahead_in_limited_service() {
    let lte = LTE.with(extension("v920", json!({"ims-EmergencySupport-r9": "true"})));
    let nr = NR.with(json!({"ims-EmergencySupport": "true"}));
    for reject in ["0744 03", "0744 0b", "0744 0e"] {
        let log = on(&LTE).protected(reject);
        for site in [&lte, &nr, &UMTS, &GSM] {
            log.expect_in(site, Emergency, ALLOWED);
        }
        for site in [LTE, NR] {
            log.expect_in(&site, Emergency, "barred (limited-service)");
        }
    }
    on(&LTE).nas("0744 03").expect_in(&LTE.elsewhere(), Emergency, UNKNOWN);
}

#[test]
fn the_home_network_never_enters_a_list_of_networks() {
    let home = LTE.of(HOME);
    for reject in ["0744 0b", "0744 0e"] {
        let log = on(&home).protected(reject).expect(Attach, UNKNOWN);
        assert_eq!(log.expect_in(&LTE, Attach, ALLOWED).counts(), [1]);
    }
    on(&home).protected("0744 0f").expect(Attach, AREA);
    // A list of EHPLMNs replaces the IMSI's network.
    let listing = card(&[3], "ehplmn = ['001-02']");
    on(&LTE).by(listing.clone()).protected("0744 0b").expect(Attach, UNKNOWN);
    on(&home).by(listing).protected("0744 0b").expect(Attach, PLMN);
    // An equivalent network is not home.
    let equivalent = on(&home).protected("0749 00 4a03 00f120").reads(&LTE);
    equivalent.protected("074b 0b").expect(Attach, PLMN);
}

#[test]
fn without_the_home_network_only_the_area_is_sure() {
    let log = on(&LTE).by(Profile::default());
    let refused = log.protected("0744 0b").expect(Attach, PLMN);
    refused.expect_in(&LTE.elsewhere(), Attach, UNKNOWN).restarts().expect(Attach, UNKNOWN);
    log.nas(ATTACH).protected("0744 0b").expect_in(&LTE.elsewhere(), Attach, PLMN);
}

#[test]
fn a_reject_forbids_the_network_that_the_device_selected() {
    let [first, second] = ["001-02", "001-03"].map(|plmn| support::on(plmn, Attach));
    for (site, request, reject) in
        [(LTE, GUTI_ATTACH, "0744"), (NB_IOT, GUTI_ATTACH, "0744"), (NR, REGISTRATION, "7e0044")]
    {
        let asked = on(&site.of(SHARED)).asks("mo-Signalling").completes(2, request);
        let area = asked.receives(&format!("{reject} 0f"));
        area.expect(Attach, AREA).expect(second.clone(), AREA).expect(first.clone(), ALLOWED);
        area.expect_in(&site, Attach, ALLOWED).expect_in(&site.of(OTHER), Attach, AREA);
        // Automatic selection goes on to the other network, and selection by hand lifts nothing by itself.
        let network = asked.receives(&format!("{reject} 0b"));
        network.expect(Attach, ALLOWED).expect(second.clone(), PLMN);
        let both = network.connects(request).receives(&format!("{reject} 0b"));
        both.expect(Attach, PLMN);
        both.connects(request)
            .protected(if reject == "0744" { UPDATE_ACCEPT } else { REGISTRATION_ACCEPT })
            .expect(Attach, ALLOWED)
            .expect(second.clone(), PLMN);
    }
    // If the input does not show it, it is the one that the device would select.
    on(&LTE.of(SHARED)).nas("0744 0b").expect(Attach, PLMN).expect_in(
        &LTE.of(OTHER),
        Attach,
        ALLOWED,
    );
}

#[test]
fn a_network_has_its_own_area_in_a_shared_cell() {
    use crate::nr::cell::{group, groups};
    let own = |plmns, area| group(plmns, json!({"trackingAreaCode": area}));
    let shared = NR.of(SHARED).with(groups(&[own(VISITED, "000051"), own(OTHER, "000077")]));
    let log = on(&shared).asks("mo-Signalling").completes(2, REGISTRATION).receives("7e0044 0f");
    log.expect_in(&NR.in_area(0x77).of(OTHER), Attach, AREA).expect_in(
        &NR.of(OTHER),
        Attach,
        ALLOWED,
    );
}

#[test]
fn a_reject_belongs_to_the_cell_of_its_connection() {
    let other = LTE.elsewhere();
    let scanned = on(&LTE).connects(ATTACH).reads(&other);
    for log in [scanned.receives("0744 0f"), scanned.nas("0744 0f")] {
        log.expect_in(&LTE, Attach, AREA).expect_in(&other, Attach, ALLOWED);
    }
    // After a handover, that is the new cell.
    let secured = on(&LTE).asks("mo-Data").then(rrc::security_mode());
    let attached = on(&LTE).connects(ATTACH).then(rrc::security_mode());
    for log in [secured, attached, on(&LTE).connects(ATTACH).at(HOUR)] {
        let log = log.reads(&other).then(rrc::uplink(UPDATE)).receives(&protected("074b 0f"));
        log.expect_in(&LTE, Attach, ALLOWED).expect_in(&other, Attach, AREA);
    }
}

#[test]
fn a_reject_before_the_cells_name_gets_its_area_later() {
    let log = empty().nas("0744 0f").expect(Attach, AREA).reads(&LTE).expect(Attach, AREA);
    log.expect_in(&LTE.neighbour(), Attach, AREA).expect_in(&LTE.elsewhere(), Attach, ALLOWED);
    // It is never learnt in which network this cell was.
    empty().nas("0504 0b").expect_in(&LTE, Attach, UNKNOWN);
}

#[test]
fn a_message_can_list_further_areas() {
    let lists = "1d06 0000f1200060 1e0b 4100f120006100f1300062";
    for message in ["0744 11", "0749 00"] {
        let log =
            on(&LTE).protected(&format!("{message} {lists}")).at(MINUTE).expect(Attach, ALLOWED);
        log.expect_in(&LTE.in_area(0x60), Attach, AREA).expect_in(
            &NB_IOT.in_area(0x61),
            Attach,
            AREA,
        );
        log.expect_in(&NR.in_area(0x60), Attach, ALLOWED).expect_in(
            &LTE.in_area(0x60).of(OTHER),
            Attach,
            ALLOWED,
        );
        log.expect_in(&LTE.in_area(0x62).of(OTHER), Attach, ALLOWED);
    }
    let equivalent = on(&LTE).stripped(&format!("0749 00 4a03 00f130 {lists}"));
    equivalent.expect_range(&LTE.in_area(0x62).of(OTHER), Attach, AREA, [12 * HOUR, 24 * HOUR]);
    let unprotected = on(&LTE).nas(&format!("0744 11 {lists}"));
    unprotected.expect_range(&LTE.in_area(0x60), Attach, AREA, [30 * MINUTE, HOUR]);
}

#[test]
fn automatic_selection_passes_over_a_network_only_while_it_is_forbidden() {
    let shared = LTE.of(SHARED);
    let selected = |log: Log| log.reads(&shared).verdict(Attach).plmn.unwrap().to_string();
    let forbidden = on(&LTE).protected("0744 0b");
    assert_eq!(selected(forbidden.protected("0744 11")), "001-03");
    assert_eq!(selected(forbidden.reads(&LTE.of(OTHER)).protected(UPDATE_ACCEPT)), "001-03");
    assert_eq!(selected(forbidden.protected(UPDATE_ACCEPT)), "001-02");
    assert_eq!(selected(on(&LTE).nas("0744 0b").at(HOUR)), "001-02");
    assert_eq!(selected(on(&LTE).protected("0744 0e")), "001-02");
    assert_eq!(selected(forbidden.by(Profile::default())), "001-02");
}

#[test]
fn an_accept_shows_the_selected_network_by_its_areas() {
    let log = on(&LTE.of(OTHER)).protected("0744 0b").reads(&LTE.of(SHARED));
    log.protected("0749 00 5406 0000f1300077").expect_in(&LTE.of(OTHER), Attach, ALLOWED);
    log.protected("0749 00 5406 0000f1200077").expect_in(&LTE.of(OTHER), Attach, PLMN);
}

#[test]
fn an_accept_on_one_core_ends_nothing_on_the_other() {
    let log = on(&LTE.with_5g_core()).protected("0744 0f");
    log.protected(REGISTRATION_ACCEPT).expect(Attach, AREA);
    let limited = on(&LTE).protected("0749 00 6c0121").reads(&GSM).nas(GPRS_ACCEPT);
    limited.expect_in(&LTE, MoData, UNKNOWN);
}

#[test]
fn a_combined_accept_with_a_cause_is_for_packet_services_only() {
    let log = on(&GSM).nas("0504 16 360125").reads(&LTE);
    log.protected("0749 01").expect_in(&GSM, MoVoice, ALLOWED);
    log.protected("0749 01 5312").expect_in(&GSM, MoVoice, T3246);
}

#[test]
fn a_repeated_message_keeps_the_areas_that_the_first_listed() {
    let log = on(&LTE).protected("074b 09 1d06 0000f1200060").protected("074b 09");
    log.expect_in(&LTE.in_area(0x60), Attach, AREA);
    empty().protected("074b 09 1d06 0000f1200060").reads(&LTE).expect_in(
        &LTE.in_area(0x60),
        Attach,
        AREA,
    );
}

#[test]
fn a_ciphered_message_is_noted_until_its_copy_is_read() {
    let log = on(&LTE).connects(ATTACH).receives(&ciphered("0201d9"));
    let is_noted =
        |log: &Log| log.verdict(Attach).steps.iter().any(|it| it.result.contains("ciphered"));
    assert!(is_noted(&log));
    assert!(!is_noted(&log.stripped("0201d9")) && !is_noted(&log.reads(&LTE.neighbour())));
    assert!(!is_noted(&log.stripped("075d 22 00 02e0e0")) && !is_noted(&log.stripped("074b 09")));
    assert!(!is_noted(&on(&LTE).then(rrc::uplink(&ciphered("0201da")))));
}

#[test]
fn an_emergency_attach_leaves_a_back_off_running() {
    let log = on(&LTE).protected("0744 16 5f0125").nas(EMERGENCY_ATTACH);
    log.protected(ATTACH_ACCEPT).expect(Attach, T3346);
}

#[test]
fn the_selected_network_stays_through_a_handover() {
    let secured =
        on(&LTE.of(SHARED)).asks("mo-Signalling").completes(2, ATTACH).then(rrc::security_mode());
    let reversed = LTE.of(&["001-03", "001-02"]);
    let log = secured.reads(&reversed).then(rrc::uplink(UPDATE)).receives(&protected("074b 0b"));
    log.expect_in(&LTE.of(OTHER), Attach, PLMN).expect_in(&LTE, Attach, ALLOWED);
}

#[test]
fn a_reject_that_forbids_its_own_area_can_list_others() {
    on(&LTE).protected("0744 0f 1d06 0000f1200060").expect_in(&LTE.in_area(0x60), Attach, AREA);
    on(&LTE).nas("0749 00 1d06 0000f1200060").expect_in(&LTE.in_area(0x60), Attach, ALLOWED);
    for accept in ["0749 00 1d06 0000f1200060", "0749 01 5312"] {
        assert_eq!(on(&LTE).protected(accept).counts(), [1]);
    }
}

#[test]
fn an_accept_frees_its_own_cell_whatever_else_is_known() {
    let unnamed = empty().nas("0504 0b").reads(&LTE).expect(Attach, UNKNOWN);
    unnamed.protected(UPDATE_ACCEPT).expect(Attach, ALLOWED);
    let area = on(&LTE).protected("0744 0f");
    area.protected("0749 00 5406 0000f1300077").expect(Attach, ALLOWED);
}

#[test]
fn a_bar_on_some_attempts_outlasts_other_procedures() {
    let slices = on(&NR).protected("7e0044 3e").protected("7e004e").expect(Attach, UNKNOWN);
    slices.protected(REGISTRATION_ACCEPT).expect(Attach, ALLOWED);
    on(&LTE).protected("0749 00 6c0121").protected("074b 11").at(HOUR).expect(MoData, UNKNOWN);
    let no_fallback = on(&LTE).protected("074e 27");
    no_fallback.reads(&LTE.elsewhere()).nas(SERVICE).expect(MoCsfb, REFUSED);
    // The accept shows that the update was asked for, which ends this one.
    no_fallback.protected(UPDATE_ACCEPT).expect(MoCsfb, ALLOWED);
}

//! T3346, T3246 and T3448, and the wait times in a release (TS 24.301 5.3.9, 5.3.9A; TS 24.501 5.3.9).

use cellbar::Attempt::*;
use cellbar::{Core, Radio};

use super::log::*;
use super::nas::*;
use super::rrc;
use super::site::*;
use crate::support::{card, request};
use crate::{lte, nbiot};

const FIVE_MINUTES: [u64; 2] = [5 * MINUTE; 2];

fn congested() -> Log {
    on(&LTE).protected(CONGESTION)
}

#[test]
fn t3346_holds_on_every_radio_for_its_time() {
    let origins = [
        (LTE, CONGESTION),
        (NB_IOT, CONGESTION),
        (NR, "7e0044 16 5f0125"),
        (UMTS, "080b 16 00 3a0125"),
    ];
    for (origin, reject) in origins {
        let log = on(&origin).protected(reject);
        for site in [LTE, NB_IOT, NR, UMTS, GSM] {
            let there = log.reads(&site.elsewhere());
            there
                .expect(MoData, T3346)
                .expect(MoSignalling, ALLOWED)
                .expect(PagingResponse, ALLOWED);
            there.by(card(&[3, 12], "")).expect(Attach, ALLOWED);
            // Class 11 is not valid in a visited network.
            there.by(card(&[3, 11], "")).expect(Attach, T3346);
            log.expect_range(&site, Attach, T3346, FIVE_MINUTES);
            // Reading another network's cell stops nothing.
            log.reads(&site.of(OTHER)).expect(Attach, ALLOWED).expect_in(&origin, Attach, T3346);
        }
        log.expect_in(&LTE, Emergency, ALLOWED).expect_in(&NR, Emergency, ALLOWED);
        log.expect_in(&GSM, MoVoice, ALLOWED);
        log.expect_in(&LTE.with_5g_core(), request(MoData, |it| it.core = Core::FiveGc), T3346);
    }
    congested().by(card(&[3], "mps = true")).expect(Attach, T3346).expect_in(&NR, Attach, ALLOWED);
}

#[test]
fn t3246_holds_in_the_cs_domain() {
    let log = on(&UMTS).protected("0522 16 360125");
    log.expect(Attach, ALLOWED).expect(Emergency, ALLOWED).expect_range(
        &GSM,
        MoVoice,
        T3246,
        FIVE_MINUTES,
    );
    log.restarts().expect(LocationUpdate, T3246);
    log.nas(GPRS_ACCEPT).expect(MoVoice, T3246).nas(LOCATION_ACCEPT).expect(MoVoice, ALLOWED);
}

#[test]
fn a_procedure_in_another_network_stops_it() {
    let requests = [
        (LTE, "mo-Signalling"),
        (NB_IOT, "mo-Data"),
        (NR, "mo-Signalling"),
        (UMTS, "registration"),
    ];
    for (site, cause) in requests {
        congested().reads(&site.of(OTHER)).asks(cause).expect_in(&LTE, Attach, ALLOWED);
        congested().reads(&site.elsewhere()).asks(cause).expect_in(&LTE, Attach, T3346);
    }
    congested().reads(&GSM.of(OTHER)).nas(GPRS_ATTACH).expect_in(&LTE, Attach, ALLOWED);
}

#[test]
fn in_a_shared_cell_the_selected_network_decides() {
    let shared = congested().at(10).reads(&LTE.of(SHARED)).expect(Attach, T3346);
    for asked in [shared.clone(), shared.stripped(GUTI_ATTACH)] {
        let asked = asked.asks("mo-Signalling").expect_in(&LTE, Attach, UNKNOWN);
        asked.completes(1, GUTI_ATTACH).expect_in(&LTE, Attach, T3346);
        asked.completes(2, GUTI_ATTACH).expect_in(&LTE, Attach, ALLOWED);
        asked.at(200).connects(GUTI_ATTACH).expect_in(&LTE, Attach, UNKNOWN);
    }
    // The device stays in its network where that is offered, unless it can go home.
    congested().expect_in(&LTE.of(&["001-03", "001-02"]), Attach, T3346);
    congested().expect_in(&LTE.of(&["001-01", "001-02"]), Attach, ALLOWED);
    congested().expect_in(&LTE.of(SHARED), crate::support::on("001-03", Attach), ALLOWED);
}

#[test]
fn it_holds_in_equivalent_networks() {
    let (accepted, other) = (on(&LTE).protected("0749 00 4a03 00f130"), LTE.of(OTHER));
    let log = accepted.protected(CONGESTION).expect_in(&other, Attach, T3346);
    log.expect_in(&LTE.of(HOME), Attach, ALLOWED);
    log.reads(&other).asks("mo-Signalling").expect_in(&LTE, Attach, T3346);
    let keeping = [SERVICE_ACCEPT, "074b 0c", "074b 0f", "074b 11", "074e 0e"];
    let deleting = [UPDATE_ACCEPT, "074b 03", "074b 06", "074b 08", "074b 0d", "074b 0e"];
    for (messages, answer) in [(&keeping[..], T3346), (&deleting, ALLOWED)] {
        for message in messages {
            accepted
                .protected(message)
                .restarts()
                .protected(CONGESTION)
                .expect_in(&other, Attach, answer);
        }
    }
    let failed = (0..5).fold(accepted, |log, _| log.protected("074b 11"));
    failed.protected(CONGESTION).expect_in(&other, Attach, ALLOWED);
}

#[test]
fn a_page_an_accept_or_a_call_to_attach_again_stops_it() {
    let log = congested();
    let stops = [
        log.asks("mt-Access"),
        log.nas(PAGED_SERVICE),
        log.protected("0745 01"),
        log.protected(UPDATE_ACCEPT),
    ];
    for stopped in stops {
        stopped.expect(Attach, ALLOWED);
    }
    log.protected("0745 03").expect(Attach, T3346);
    // On UTRAN, the request does not say which domain has paged.
    let paged = log.reads(&UMTS).asks("terminatingInteractiveCall").expect(Attach, UNKNOWN);
    paged.completes(1, "080c 20 05 f4c0000001").expect(Attach, ALLOWED);
}

#[test]
fn an_override_passes_only_if_a_request_of_low_priority_was_refused() {
    let device = on(&LTE).by(card(&[3], "nas.low_priority = true\nnas.eab_override = true"));
    let overriding = request(MoData, |it| it.override_eab = true);
    let low = device.nas(LOW_PRIORITY_ATTACH).protected(CONGESTION);
    low.expect(MoData, T3346).expect(overriding.clone(), ALLOWED);
    device.nas(ATTACH).protected(CONGESTION).expect(overriding, T3346);
}

#[test]
fn exception_data_passes_unless_that_was_refused() {
    let device = on(&NB_IOT).by(card(&[3], "nas.exception_data = true"));
    let refused = |cause| device.asks(cause).completes(1, ATTACH).protected(CONGESTION);
    refused("mo-Data")
        .expect(ExceptionData, ALLOWED)
        .by(card(&[3], ""))
        .expect(ExceptionData, T3346);
    refused("mo-ExceptionData").expect(ExceptionData, T3346);
}

#[test]
fn a_cells_reject_starts_it_for_a_request_of_low_priority() {
    let refused = |log: Log| log.then(lte::cell::reject(1, Some(300))).at(2);
    refused(on(&LTE).asks("delayTolerantAccess-v1020")).expect(MoData, T3346);
    let configured = on(&LTE).by(card(&[3], "nas.low_priority = true"));
    refused(configured.asks("mo-Data")).expect(MoData, ALLOWED);
    refused(configured).expect_in(&NR, MoData, T3346);
    on(&NB_IOT).asks("mo-Data").then(nbiot::cell::reject(300)).expect(MoData, T3346);
}

#[test]
fn an_extended_wait_time_counts_only_before_the_answer() {
    let asked = on(&LTE).connects(LOW_PRIORITY_ATTACH);
    asked.released(Some(300)).expect(Attach, T3346).expect_range(&LTE, Attach, T3346, FIVE_MINUTES);
    asked.protected(ATTACH_ACCEPT).released(Some(300)).expect(MoData, ALLOWED);
    let service = on(&LTE).connects(LOW_PRIORITY_SERVICE);
    service.released(Some(300)).expect(MoData, T3346);
    service.then(rrc::security_mode()).released(Some(300)).expect(MoData, ALLOWED);
    let short = on(&LTE).asks("delayTolerantAccess-v1020").completes(1, SHORT_SERVICE);
    short.released(Some(300)).expect(MoData, T3346);
    // The answer may have been in what could not be read, unless the log also has that deciphered.
    let asking = asked.receives(SECURITY_MODE).receives(&ciphered("0201d9"));
    asking.released(Some(300)).expect(Attach, UNKNOWN);
    asking.stripped("0201d9").released(Some(300)).expect(Attach, T3346);
    asking
        .receives(&ciphered(ATTACH_ACCEPT))
        .stripped("0201d9")
        .released(Some(300))
        .expect(Attach, UNKNOWN);
    // Data in reply has completed the service request, or may have.
    let replied = on(&NB_IOT).connects(CONTROL_PLANE_SERVICE).stripped("5200eb 0001 00");
    replied.released(Some(300)).expect(MoData, UNKNOWN);
}

#[test]
fn without_low_priority_it_is_a_release_before_the_answer_except_on_nb_iot() {
    on(&LTE).connects(ATTACH).released(Some(300)).expect_range(&LTE, Attach, RETRY, [10; 2]);
    let log = on(&NB_IOT).connects(ATTACH).released(Some(300)).expect(Attach, T3346);
    log.expect_range(&NB_IOT, Attach, T3346, FIVE_MINUTES);
    log.by(card(&[3, 12], "")).expect_range(&NB_IOT, Attach, RETRY, [10; 2]);
}

#[test]
fn an_extended_wait_time_without_nas_is_unknown() {
    let log = on(&NB_IOT).released(Some(300)).expect(MoData, UNKNOWN);
    log.at(300).expect(MoData, ALLOWED).released(Some(300)).expect(MoData, UNKNOWN);
    let lte = on(&LTE).released(Some(300)).expect(MoData, ALLOWED);
    lte.by(card(&[3], "nas.low_priority = true")).expect(MoData, UNKNOWN);
    // It may replace a back-off that runs, or leave it.
    let running = on(&NB_IOT).protected(CONGESTION).asks("mo-Data").released(Some(60));
    running.expect_range(&NB_IOT, MoData, T3346, [60, 300]);
}

#[test]
fn on_umts_it_starts_the_timer_of_the_released_domain() {
    let asked = on(&UMTS)
        .connects(&format!("{LOCATION_UPDATE} d1"))
        .completes(1, &format!("{GPRS_ATTACH} d1"));
    let release = |domain| asked.then(rrc::signalling_release(domain, Some(300)));
    release("cs-domain").expect(LocationUpdate, T3246).expect(Attach, ALLOWED);
    release("ps-domain").expect(LocationUpdate, ALLOWED).expect(Attach, T3346);
}

#[test]
fn the_wait_time_for_control_plane_data() {
    let release = |request| on(&NB_IOT).connects(request).then(rrc::control_plane_release(60));
    release(ATTACH).expect_range(&NB_IOT, Attach, T3346, [60; 2]);
    for request in [UPDATE, CONTROL_PLANE_SERVICE] {
        // A device that lacks T3448 starts T3346.
        release(request).expect(Attach, UNKNOWN).expect_range(&NB_IOT, MoData, T3448, [60; 2]);
    }
}

#[test]
fn t3448_holds_back_only_data() {
    for message in ["074e 16 6b0123", "0749 00 6b0123", "074f 6b0123"] {
        let log = on(&NB_IOT).protected(message);
        log.expect(Attach, ALLOWED).expect(PagingResponse, ALLOWED).expect(ExceptionData, T3448);
        log.expect_range(&NB_IOT, MoData, T3448, [3 * MINUTE; 2]);
        log.by(card(&[3, 12], "")).expect(MoData, ALLOWED);
        log.by(card(&[3], "nas.exception_data = true")).expect(ExceptionData, ALLOWED);
        log.expect(request(MoData, |it| it.connected = true), ALLOWED);
        log.expect_in(&NR, MoData, ALLOWED).expect_in(&GSM, MoData, ALLOWED);
        let stops = [
            log.protected(UPDATE_ACCEPT),
            log.protected(SERVICE_ACCEPT),
            log.nas(DETACH),
            log.protected("0745 01"),
            log.restarts(),
            log.reads(&NB_IOT.of(OTHER)).asks("mo-Data"),
        ];
        for stopped in stops {
            stopped.expect_in(&NB_IOT, MoData, ALLOWED);
        }
    }
}

#[test]
fn the_wait_time_of_a_release_is_t302() {
    let log = on(&NR).then(rrc::nr_release(12));
    log.expect(PagingResponse, ALLOWED).expect(Emergency, ALLOWED).expect_in(
        &NR.neighbour(),
        MoData,
        ALLOWED,
    );
    log.expect_range(&NR, MoData, "barred (t302)", [12; 2]);
    assert_eq!(log.verdict(MoData).radio, Radio::Nr);
}

#[test]
fn a_connected_device_may_signal_but_not_on_gsm() {
    let connected = |attempt| request(attempt, |it| it.connected = true);
    congested().expect_in(&UMTS, connected(Attach), ALLOWED).expect_in(
        &NR,
        connected(MoData),
        ALLOWED,
    );
    congested().expect_in(&UMTS, connected(MoData), T3346).expect_in(
        &GSM,
        connected(Attach),
        T3346,
    );
}

#[test]
fn the_home_networks_are_equivalent() {
    let log = congested().by(card(&[3], "ehplmn = ['001-02', '001-03']"));
    log.expect_in(&LTE.of(OTHER), Attach, T3346);
    congested().by(card(&[3], "ehplmn = ['001-02']")).expect_in(&LTE.of(OTHER), Attach, ALLOWED);
    // A list of equivalents says nothing of a network that is not on it.
    let elsewhere =
        on(&LTE.of(HOME)).protected("0749 00 4a03 00f130").reads(&LTE).protected(CONGESTION);
    elsewhere.expect_in(&LTE.of(OTHER), Attach, ALLOWED);
}

#[test]
fn a_back_off_from_a_cell_without_a_name_holds_there_and_perhaps_elsewhere() {
    let log = empty().protected(CONGESTION).expect(Attach, T3346).expect_in(&GSM, Attach, UNKNOWN);
    log.reads(&LTE).expect_in(&GSM, Attach, T3346).expect_in(&GSM.of(OTHER), Attach, ALLOWED);
}

#[test]
fn t3448_spares_exception_data_and_no_override() {
    let settings = "nas.exception_data = true\nnas.low_priority = true\nnas.eab_override = true";
    let device = on(&NB_IOT).by(card(&[3], settings));
    let log = device
        .asks("mo-ExceptionData")
        .completes(1, LOW_PRIORITY_SERVICE)
        .protected("074e 16 6b0123");
    log.expect(ExceptionData, ALLOWED).expect(request(MoData, |it| it.override_eab = true), T3448);
    device.nas(ATTACH).protected(CONGESTION).expect(MoData, T3346);
    on(&NB_IOT).then(rrc::control_plane_release(60)).expect(MoData, UNKNOWN);
}

#[test]
fn only_a_page_for_cs_fallback_stops_t3246_from_lte() {
    let log = on(&GSM).nas("0504 16 360125").reads(&LTE);
    log.nas("074c 01 05 f4c0000001").expect_in(&GSM, MoVoice, ALLOWED);
    log.nas(PAGED_SERVICE).expect_in(&GSM, MoVoice, T3246);
}

#[test]
fn a_wait_time_that_may_not_apply_does_not_replace_a_back_off() {
    let later = congested().at(10);
    for log in
        [later.then(lte::cell::reject(1, Some(600))), later.asks("spare1").released(Some(600))]
    {
        log.expect_range(&LTE, Attach, T3346, [300, 610]);
    }
    // A device of low priority restarts the timer with each reject.
    let low = on(&LTE).by_low_priority().then(lte::cell::reject(1, Some(600))).at(10);
    low.then(lte::cell::reject(1, Some(60))).expect_range(&LTE, Attach, T3346, [70; 2]);
    low.released(Some(60)).expect_range(&LTE, Attach, T3346, [70, 600]);
    low.reads(&NB_IOT).released(Some(60)).by(card(&[3], "")).expect(Attach, UNKNOWN);
    // One that is sure replaces any.
    let shown = later.asks("delayTolerantAccess-v1020").then(lte::cell::reject(1, Some(600)));
    shown.expect_range(&LTE, Attach, T3346, [610; 2]);
    later.protected("0744 16 5f0101").expect_range(&LTE, Attach, T3346, [12; 2]);
}

#[test]
fn a_wait_time_that_may_not_apply_is_not_joined_to_an_unrelated_timer() {
    let may_wait =
        |log: Log, site: &Site| log.reads(site).released(Some(600)).expect(Attach, UNKNOWN);
    may_wait(congested(), &NB_IOT.of(OTHER));
    may_wait(on(&GSM).nas("0504 16 360125"), &NB_IOT);
    // That of the first release has run out, and the second needs low priority.
    on(&NB_IOT).released(Some(60)).at(HOUR).reads(&LTE).released(Some(600)).expect(Attach, ALLOWED);
}

#[test]
fn it_runs_on_if_the_device_asks_in_the_same_circumstances() {
    empty().protected(CONGESTION).asks("mo-Signalling").expect(Attach, T3346);
    let shared = on(&LTE.of(SHARED)).protected(CONGESTION);
    shared.reads(&LTE.of(SHARED).neighbour()).nas(GUTI_ATTACH).expect(Attach, T3346);
    // It is not known in which network the first cell refused, or which network the second has.
    shared.connects(UPDATE).expect(Attach, UNKNOWN);
    let unnamed = empty().protected(CONGESTION).nas(GPRS_ATTACH);
    unnamed.expect_in(&LTE, Attach, UNKNOWN);
    // The refusing network is not among the equivalent ones.
    let listed =
        on(&LTE.of(HOME)).protected("0749 00 4a03 00f130").reads(&LTE).protected(CONGESTION);
    listed.reads(&LTE.of(OTHER)).asks("mo-Data").expect_in(&LTE, Attach, ALLOWED);
}

#[test]
fn a_setup_in_the_same_network_clears_only_the_doubt_of_its_own_request() {
    let shared = LTE.of(SHARED);
    let asked = congested().at(10).reads(&shared).asks("mo-Signalling");
    let paged = asked.at(11).then(rrc::request(Radio::Utran, "terminatingInteractiveCall"));
    let doubtful = [
        asked.at(20).reads(&shared.neighbour()).connects(GUTI_ATTACH),
        paged.reads(&shared).completes(1, GUTI_ATTACH),
        on(&LTE).nas(CONGESTION).at(10).reads(&shared).connects(GUTI_ATTACH).at(20 * MINUTE),
        on(&NB_IOT).released(Some(300)).reads(&shared).connects(GUTI_ATTACH),
    ];
    for log in doubtful {
        log.expect_in(&LTE, Attach, UNKNOWN);
    }
}

#[test]
fn a_page_on_umts_may_stop_the_timers_of_both_domains_and_no_other() {
    let paged = |log: Log| log.reads(&UMTS).asks("terminatingInteractiveCall");
    paged(on(&GSM).nas("0504 16 360125")).expect(LocationUpdate, UNKNOWN);
    let data = on(&NB_IOT).protected("074e 16 6b0123");
    for log in
        [paged(data.clone()), data.reads(&GSM).nas(LOCATION_ACCEPT), data.protected("074b 09")]
    {
        log.expect_in(&NB_IOT, MoData, T3448);
    }
}

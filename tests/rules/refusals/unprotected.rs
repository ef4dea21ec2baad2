//! Messages without integrity protection (TS 24.301 4.4.4.2, 5.3.7b; TS 24.501 5.3.20.2; TS 24.008 4.1.1.6A).

use cellbar::Attempt::*;

use super::log::*;
use super::nas::*;
use super::rrc;
use super::site::*;
use crate::support::card;

const T3247: [u64; 2] = [30 * MINUTE, HOUR];

#[test]
fn t3247_lifts_an_area() {
    for cause in ["0c", "0d", "0f"] {
        for (site, reject) in [(LTE, "0744"), (NR, "7e0044"), (GSM, "0504"), (GSM, "0804")] {
            on(&site).nas(&format!("{reject} {cause}")).expect_range(&site, Attach, AREA, T3247);
        }
    }
    on(&UMTS).receives("0504 0f").expect_range(&UMTS, Attach, AREA, T3247);
}

#[test]
fn t3247_lifts_protected_entries_only_on_2g_and_3g() {
    let eps = on(&LTE).protected("0744 0f").reads(&LTE.elsewhere()).nas("0744 0f");
    eps.at(2 * HOUR).expect_in(&LTE, Attach, AREA);
    let umts = on(&UMTS).protected("0504 0f");
    umts.at(2 * HOUR).expect_in(&UMTS, Attach, AREA);
    umts.reads(&GSM.elsewhere()).nas("0504 0d").expect_range(&UMTS, Attach, AREA, T3247);
    // T3247 has ended before the protected reject, or may have.
    let earlier = on(&GSM.elsewhere()).nas("0504 0d");
    earlier.at(HOUR).reads(&UMTS).protected("0504 0f").at(3 * HOUR).expect_in(&UMTS, Attach, AREA);
    let log = earlier.at(40 * MINUTE).reads(&UMTS).protected("0504 0f").expect(Attach, AREA);
    log.at(3 * HOUR).expect_in(&UMTS, Attach, UNKNOWN);
}

#[test]
fn a_second_reject_does_not_restart_t3247() {
    let (first, other) = (on(&LTE).nas("0744 0f"), LTE.elsewhere());
    let second = |seconds| first.at(seconds).reads(&other).nas("0744 0f");
    second(20 * MINUTE).expect_range(&other, Attach, AREA, T3247);
    second(HOUR).expect_range(&other, Attach, AREA, [90 * MINUTE, 2 * HOUR]);
    // The first T3247 may end at any moment, or may have ended already.
    let open = second(40 * MINUTE).expect(Attach, AREA);
    open.at(41 * MINUTE).expect(Attach, UNKNOWN).at(99 * MINUTE).expect(Attach, UNKNOWN);
    open.at(100 * MINUTE).expect(Attach, ALLOWED);
}

#[test]
fn t3247_starts_anew_after_a_switch_off() {
    let first = on(&LTE).nas("0744 0f").at(20 * MINUTE);
    first.restarts().nas("0744 0d").expect_range(&LTE, Attach, AREA, [50 * MINUTE, 80 * MINUTE]);
    let perhaps = first.line("AT+CFUN=4").line("AT+CFUN=1").nas("0744 0d");
    perhaps.expect_range(&LTE, Attach, AREA, [30 * MINUTE, 80 * MINUTE]);
}

#[test]
fn a_reject_that_may_not_start_t3247_does_not_shorten_a_later_bar() {
    for first in [on(&LTE).stripped("0744 0f"), on(&LTE).nas("0744 1f")] {
        let log = first.at(20 * MINUTE).reads(&LTE.elsewhere()).nas("0744 0d");
        log.expect_range(&LTE.elsewhere(), Attach, AREA, [30 * MINUTE, 80 * MINUTE]);
    }
}

#[test]
fn t3247_lifts_a_network_unless_the_device_has_counted_enough() {
    for (site, reject) in [(LTE, "0744 0b"), (LTE, "0744 23"), (NR, "7e0044 49"), (GSM, "0504 0b")]
    {
        let once = on(&site).nas(reject);
        once.expect_range(&site.elsewhere(), Attach, PLMN, T3247);
        once.nas(reject).at(2 * HOUR).expect_in(&site, Attach, UNKNOWN);
        once.reads(&site.neighbour()).nas(reject).at(2 * HOUR).expect_in(&site, Attach, UNKNOWN);
        // Each network has its own count.
        once.reads(&site.of(OTHER)).nas(reject).at(2 * HOUR).expect_in(&site, Attach, ALLOWED);
    }
    let for_ps = on(&LTE).nas("0744 0e").at(30 * MINUTE - 1).expect(Attach, PLMN);
    for_ps.at(2 * HOUR).expect(Attach, UNKNOWN).expect_in(&GSM, LocationUpdate, ALLOWED);
}

#[test]
fn at_home_those_causes_forbid_only_the_area() {
    let home = LTE.of(HOME);
    for reject in ["0744 0b", "0744 0e", "0744 23"] {
        let log = on(&home).nas(reject).expect_in(&LTE.elsewhere().of(HOME), Attach, ALLOWED);
        log.expect_range(&home, Attach, AREA, T3247);
    }
}

#[test]
fn a_cause_against_the_card_surely_bars_only_the_area() {
    let eps =
        ["0744 03", "0744 06", "0744 07", "0744 08", "0754"].map(|reject| (LTE, reject, Attach));
    let others =
        [(NR, "7e0044 03", Attach), (GSM, "0504 02", LocationUpdate), (GSM, "0814", Attach)];
    for (site, reject, attempt) in eps.into_iter().chain(others) {
        let log = on(&site).nas(reject);
        log.expect_in(&site.elsewhere(), attempt, UNKNOWN).expect_in(
            &site.of(OTHER),
            attempt,
            UNKNOWN,
        );
        log.expect_range(&site.neighbour(), attempt, CARD, T3247);
        log.at(HOUR).expect_in(&site.elsewhere(), attempt, ALLOWED);
        log.nas(reject).at(2 * HOUR).expect_in(&site, attempt, UNKNOWN);
    }
    on(&LTE).nas("0744 07").nas("0744 08").at(2 * HOUR).expect(Attach, UNKNOWN);
    on(&GSM).nas("0804 03").nas("0804 07").at(2 * HOUR).expect(Attach, UNKNOWN);
    on(&GSM).nas("0504 02").nas("0804 07").at(2 * HOUR).expect(Attach, ALLOWED);
    // A forbidden location area would hold in the other domain too.
    on(&GSM).nas("0504 02").expect(Attach, UNKNOWN).expect_in(&GSM.elsewhere(), Attach, ALLOWED);
}

#[test]
fn an_accept_elsewhere_shows_that_only_the_area_was_barred() {
    let log = on(&LTE).nas("0744 08").at(53).reads(&LTE.in_area(0x60)).protected(UPDATE_ACCEPT);
    log.expect(Attach, ALLOWED)
        .expect_in(&LTE.elsewhere(), Attach, ALLOWED)
        .expect_in(&LTE, Attach, CARD);
}

#[test]
fn the_value_of_a_back_off_is_ignored() {
    let random = [15 * MINUTE, 30 * MINUTE];
    on(&LTE).nas("0744 16 5f010f").expect_range(&LTE, Attach, T3346, random);
    on(&NR).nas("7e0044 16 5f010f").expect_range(&NR, Attach, T3346, random);
    on(&GSM).nas("0504 16 36010f").expect_range(&GSM, LocationUpdate, T3246, random);
    let data = on(&NB_IOT).nas("074e 16 6b0123").expect(Attach, ALLOWED);
    data.expect_range(&NB_IOT, MoData, T3448, random);
    // It starts no T3247.
    let later = on(&LTE).nas("0744 16 5f010f").at(31 * MINUTE).nas("0744 0f");
    later.expect_range(&LTE, Attach, AREA, [61 * MINUTE, 91 * MINUTE]);
}

#[test]
fn a_redirection_or_a_lack_of_slices_is_dropped_or_forbids_the_area() {
    for (site, reject) in [(LTE, "0744 1f"), (NR, "7e0044 1f"), (NR, "7e0044 3e")] {
        let log = on(&site).nas(reject).expect(Attach, UNKNOWN);
        log.expect_in(&site.elsewhere(), Attach, ALLOWED).at(HOUR).expect(Attach, ALLOWED);
    }
}

#[test]
fn t3247_lifts_cause_27() {
    let log = on(&NR).nas("7e0044 1b");
    log.expect_range(&NR.elsewhere(), Attach, REFUSED, T3247);
    log.nas("7e0044 1b").at(2 * HOUR).expect(Attach, UNKNOWN);
}

#[test]
fn some_messages_are_dropped() {
    for message in ["0745 02 5303", "0744 19", "0744 4e"] {
        assert_eq!(on(&LTE).nas(message).expect(Attach, ALLOWED).counts(), [1]);
    }
    for message in ["7e0047 01 5803", "7e0044 4c", "7e0044 4e", "7e0044 51", "7e0044 52"] {
        on(&NR).nas(message).expect(Attach, ALLOWED);
    }
    on(&LTE).nas("0744 0f").nas(ATTACH_ACCEPT).expect(Attach, AREA);
    // Nothing is protected on GSM, so nothing is dropped.
    on(&GSM).nas("0805 02 250f").expect(Attach, AREA).nas(GPRS_ACCEPT).expect(Attach, ALLOWED);
}

#[test]
fn a_dropped_message_does_not_tie_the_next_to_its_cell() {
    let log = on(&LTE).nas("0744 19").reads(&LTE.elsewhere()).nas("0744 0f");
    log.expect_in(&LTE, Attach, ALLOWED).expect_in(&LTE.elsewhere(), Attach, AREA);
}

#[test]
fn a_reject_is_dropped_only_while_security_is_running() {
    let secured = on(&LTE).connects(ATTACH).receives(SECURITY_MODE);
    secured.receives("0744 0f").expect(Attach, ALLOWED);
    let accepted = secured.receives(&protected(ATTACH_ACCEPT));
    accepted.receives("074b 0f").expect(Attach, ALLOWED);
    on(&LTE)
        .connects(SERVICE)
        .then(rrc::security_mode())
        .receives("074e 0f")
        .expect(Attach, ALLOWED);
    for connected in [secured, accepted] {
        connected.connects(UPDATE).receives("074b 0f").expect(Attach, AREA);
        // The input lacks the request of the next connection, or all of its uplink.
        connected.completes(1, UPDATE).receives("074b 0f").expect(Attach, AREA);
        connected.released(None).at(MINUTE).receives("074b 0f").expect(Attach, AREA);
    }
    on(&LTE).nas(ATTACH).nas(SECURITY_MODE).nas("0744 0f").expect(Attach, ALLOWED);
    on(&LTE).protected(ATTACH_ACCEPT).nas("074b 0f").expect(Attach, AREA);
}

#[test]
fn a_device_with_t3245_treats_every_reject_as_protected() {
    let device = on(&LTE).by(card(&[3], "nas.t3245 = true"));
    let t3245 = [12 * HOUR, 24 * HOUR];
    device.nas("0744 03").expect_range(&LTE.of(OTHER), Attach, CARD, t3245);
    device.nas("0744 0f").expect_range(&LTE, Attach, AREA, t3245);
    // It starts with the first bar, runs on through a switch-off, and clears them all.
    let log = device
        .protected("0744 0b")
        .at(6 * HOUR)
        .restarts()
        .reads(&LTE.of(OTHER))
        .protected("0744 0b");
    log.expect_range(&LTE, Attach, PLMN, t3245);
    log.expect_range(&LTE.of(OTHER), Attach, PLMN, t3245);
    device.reads(&GSM).nas("0504 0f").expect_range(&GSM, Attach, AREA, t3245);
}

#[test]
fn a_forbidden_area_does_not_count_against_its_network() {
    let log = on(&LTE).nas("0744 0f").nas("0744 0b");
    log.at(HOUR).expect(Attach, ALLOWED);
}

#[test]
fn the_t3247_of_one_generation_leaves_the_protected_entries_of_another() {
    let eps = on(&GSM).nas("0504 0f").reads(&LTE).protected("0744 0f");
    eps.at(2 * HOUR).expect(Attach, AREA);
    let umts = on(&LTE).nas("0744 0f").reads(&UMTS).protected("0504 0f");
    umts.at(2 * HOUR).expect(Attach, AREA);
}

#[test]
fn a_protected_reject_is_not_among_those_that_the_device_counts() {
    let log = on(&LTE).protected("0744 03").restarts().reads(&LTE.neighbour());
    log.nas("0744 03").at(HOUR).expect(Attach, ALLOWED);
}

#[test]
fn on_lte_a_cause_against_cs_leaves_the_area_open() {
    on(&LTE).stripped("0745 02 5302").expect(Attach, ALLOWED);
}

#[test]
fn t3245_starts_only_with_a_bar_on_a_card_or_network() {
    let device = on(&LTE).by(card(&[3], "nas.t3245 = true"));
    let forbidden = |log: Log| log.at(6 * HOUR).reads(&LTE.of(OTHER)).protected("0744 0b");
    let other = LTE.of(OTHER);
    forbidden(device.protected("0744 0f")).expect_range(
        &other,
        Attach,
        PLMN,
        [18 * HOUR, 30 * HOUR],
    );
    // The detach may have been ignored.
    forbidden(device.stripped("0745 02 5303")).at(25 * HOUR).expect(Attach, UNKNOWN);
}

//! What each protected cause does in each procedure (TS 24.301 5.5, 5.6; TS 24.501 5.5, 5.6; TS 24.008 4).

use cellbar::Attempt::{self, *};
use serde_json::json;

use super::log::*;
use super::nas::*;
use super::site::*;
use crate::support::{card, device};
use crate::{lte, nr};

/// The answers to six questions, a letter each: a registration in the same area, in another area and in
/// another network; on GSM in the same network, a GPRS attach and a location update; and the first again
/// after 16 s. `-` is allowed, `?` unknown, `t` a back-off, and any other the first letter of the cause.
type Effect = &'static str;

const NO_BAR: Effect = "------";
const SHORT_WAIT: Effect = "r-----";
const LONG_WAIT: Effect = "r?---r";
const LONG_GPRS_WAIT: Effect = "r----r";
const FORBIDDEN_AREA: Effect = "a----a";
const FORBIDDEN_PLMN: Effect = "pp-ppp";
const PS_PLMN: Effect = "pp-p-p";
const INVALID: Effect = "cccccc";
const INVALID_FOR_PS: Effect = "cccc-c";
const INVALID_FOR_CS: Effect = "----c-";
const BACK_OFF: Effect = "tt-t-t";
const THIS_RADIO: Effect = "ss---s";

fn effect(log: &Log, site: &Site, attempt: Attempt) -> String {
    let gsm = GSM.in_area(0x99);
    let questions = [
        (0, site.neighbour(), attempt),
        (0, site.elsewhere(), attempt),
        (0, site.of(OTHER), attempt),
        (0, gsm.clone(), Attach),
        (0, gsm, LocationUpdate),
        (16, site.clone(), attempt),
    ];
    let letter = |(seconds, site, attempt): (u64, Site, Attempt)| match log
        .at(seconds)
        .reads(&site)
        .verdict(attempt)
        .answer
        .to_string()
        .as_str()
    {
        ALLOWED => '-',
        UNKNOWN => '?',
        AREA => 'a',
        PLMN => 'p',
        CARD => 'c',
        RETRY => 'r',
        REFUSED => 's',
        T3346 | T3246 => 't',
        other => panic!("{other}"),
    };
    questions.map(letter).iter().collect()
}

/// A procedure's letter, its request, its reject with `{}` for the cause, and the effect of an abnormal
/// cause in it.
type Procedure = (char, Option<&'static str>, &'static str, Effect);

/// Each row has causes, the procedures in which they have their own effect, and that effect.
fn check_table(
    site: &Site,
    attempt: Attempt,
    procedures: &[Procedure],
    rows: &[(&[u8], &str, Effect)],
) {
    let mut wrong = Vec::new();
    for &(causes, letters, own) in rows {
        for (&cause, &(letter, request, reject, abnormal)) in
            causes.iter().flat_map(|cause| procedures.iter().map(move |it| (cause, it)))
        {
            let log = request.map_or(on(site), |request| on(site).nas(request));
            let log = log.protected(&reject.replace("{}", &format!("{cause:02x}")));
            let expected = if letters.contains(letter) { own } else { abnormal };
            let found = effect(&log, site, attempt);
            if found != expected || log.counts() != [1] {
                wrong.push(format!("cause {cause} in {letter}: {found}, not {expected}"));
            }
        }
    }
    assert_eq!(wrong, [""; 0]);
}

#[test]
fn eps_causes() {
    let procedures = [
        ('A', None, "0744 {} 5f0125", SHORT_WAIT),
        ('T', None, "074b {} 5f0125", SHORT_WAIT),
        ('S', None, "074e {} 5f0125", NO_BAR),
        ('D', None, "0745 02 53{}", LONG_WAIT),
    ];
    let rows: &[(&[u8], _, _)] = &[
        (&[2], "D", INVALID_FOR_CS),
        (&[3, 6, 8], "ATSD", INVALID),
        (&[7], "ATSD", INVALID_FOR_PS),
        (&[9, 10, 40], "TS", NO_BAR),
        (&[11, 36], "ATSD", FORBIDDEN_PLMN),
        (&[12, 13, 15], "ATSD", FORBIDDEN_AREA),
        (&[14], "ATD", PS_PLMN),
        (&[22], "ATS", BACK_OFF),
        (&[35], "ATS", FORBIDDEN_PLMN),
        (&[42], "ATS", THIS_RADIO),
        // Causes 25 and 78 are abnormal from an ordinary cell.
        (&[5, 16, 17, 18, 25, 39, 78], "", NO_BAR),
    ];
    check_table(&LTE, Attach, &procedures, rows);
}

#[test]
fn five_gs_causes() {
    let procedures = [
        ('I', Some(REGISTRATION), "7e0044 {} 5f0125", SHORT_WAIT),
        ('M', Some(MOBILITY_REGISTRATION), "7e0044 {} 5f0125", SHORT_WAIT),
        ('S', None, "7e004d {} 5f0125", NO_BAR),
        ('D', None, "7e0047 01 58{} 5f0125", LONG_WAIT),
    ];
    let rows: &[(&[u8], _, _)] = &[
        (&[3, 6], "IMSD", INVALID),
        (&[7], "IMSD", INVALID_FOR_PS),
        (&[9, 10], "MS", NO_BAR),
        (&[11], "IMSD", FORBIDDEN_PLMN),
        (&[73], "IMS", FORBIDDEN_PLMN),
        (&[12, 13, 15], "IMSD", FORBIDDEN_AREA),
        (&[22], "IMSD", BACK_OFF),
        (&[27, 76], "IMSD", THIS_RADIO),
        (&[62], "IMD", "?----?"),
        (&[5, 28, 36, 74, 75, 78], "", NO_BAR),
    ];
    check_table(&NR, Attach, &procedures, rows);
}

#[test]
fn gprs_causes() {
    let procedures = [
        ('G', None, "0804 {} 3a0125", SHORT_WAIT),
        ('R', None, "080b {} 00 3a0125", SHORT_WAIT),
        ('S', None, "080e {} 3a0125", NO_BAR),
        ('D', None, "0805 02 25{}", LONG_GPRS_WAIT),
    ];
    let rows: &[(&[u8], _, _)] = &[
        (&[2], "D", INVALID_FOR_CS),
        // The input does not show whether the device is attached for CS.
        (&[3, 6], "GRSD", "cccc?c"),
        (&[7], "GRSD", INVALID_FOR_PS),
        (&[8], "GRSD", INVALID),
        (&[9, 10], "RS", NO_BAR),
        (&[40], "S", NO_BAR),
        (&[11], "GRSD", FORBIDDEN_PLMN),
        (&[12, 13, 15], "GRSD", FORBIDDEN_AREA),
        (&[14], "GRD", PS_PLMN),
        (&[22], "GRS", BACK_OFF),
        (&[17, 25], "", NO_BAR),
    ];
    check_table(&UMTS, Attach, &procedures, rows);
}

#[test]
fn circuit_switched_causes() {
    let procedures =
        [('L', None, "0504 {} 360125", SHORT_WAIT), ('C', None, "0522 {} 360125", NO_BAR)];
    let rows: &[(&[u8], _, _)] = &[
        (&[2, 3], "L", "ccc-cc"),
        (&[6], "LC", "ccc-cc"),
        (&[11], "L", FORBIDDEN_PLMN),
        (&[12, 13, 15], "L", FORBIDDEN_AREA),
        (&[22], "LC", "tt--tt"),
        (&[4, 17, 25, 32, 33, 34], "", NO_BAR),
    ];
    check_table(&UMTS, LocationUpdate, &procedures, rows);
}

#[test]
fn every_authentication_reject_invalidates_the_card() {
    for (site, reject) in [(LTE, "0754"), (NR, "7e0058"), (UMTS, "0511"), (UMTS, "0814")] {
        assert_eq!(effect(&on(&site).protected(reject), &site, Attach), INVALID, "{reject}");
    }
}

#[test]
fn an_illegal_device_loses_cs_too_if_it_is_attached_for_it() {
    let combined = on(&UMTS).nas(COMBINED_GPRS_ATTACH);
    let updated = on(&UMTS).nas(LOCATION_ACCEPT).asks("registration");
    for log in [combined, updated] {
        log.protected("0804 03").expect(LocationUpdate, CARD);
    }
}

#[test]
fn other_kinds_of_detach_ignore_their_cause() {
    for detach in ["0745 01 5303", "0745 03 530b"] {
        assert_eq!(effect(&on(&LTE).protected(detach), &LTE, Attach), NO_BAR);
    }
    // The first asks for a new registration, and the second is for access outside 3GPP.
    for detach in ["7e0047 05 5803", "7e0047 02 5803"] {
        assert_eq!(effect(&on(&NR).protected(detach), &NR, Attach), NO_BAR);
    }
    assert_eq!(effect(&on(&LTE).protected("0745 02"), &LTE, Attach), LONG_WAIT);
}

#[test]
fn congestion_without_a_usable_timer_is_an_abnormal_case() {
    for reject in ["0744 16", "0744 16 5f0100", "0744 16 5f01e5"] {
        assert_eq!(effect(&on(&LTE).protected(reject), &LTE, Attach), SHORT_WAIT, "{reject}");
    }
}

#[test]
fn the_same_type_is_a_reject_in_eps_and_an_accept_in_5gs() {
    assert_eq!(on(&LTE).protected("074e 0f").counts(), [1]);
    assert_eq!(on(&NR).protected("7e004e").counts(), [0; 0]);
}

#[test]
fn an_accept_for_packet_services_only_leaves_no_cs_fallback() {
    for cause in [16, 17, 18, 22] {
        let log = on(&LTE).protected(&format!("{ATTACH_ACCEPT} 53{cause:02x}"));
        log.expect(MoCsfb, REFUSED).expect(MoData, ALLOWED).expect(Emergency, ALLOWED);
        log.expect_in(&LTE.elsewhere(), MoCsfb, REFUSED).expect_in(&LTE.of(OTHER), MoCsfb, ALLOWED);
        log.expect_in(&GSM, MoVoice, ALLOWED);
        log.protected(UPDATE_ACCEPT).expect(MoCsfb, REFUSED);
        log.protected("0749 01").expect(MoCsfb, ALLOWED);
    }
    on(&LTE).protected("074e 12").expect(MoCsfb, REFUSED).expect(MoData, ALLOWED);
    let unknown_for_cs = on(&LTE).stripped(&format!("{ATTACH_ACCEPT} 5302")).at(2 * HOUR);
    unknown_for_cs.expect(MoCsfb, CARD).expect(MoData, ALLOWED).expect_in(
        &GSM.of(OTHER),
        MoVoice,
        CARD,
    );
    on(&GSM).nas(&format!("{GPRS_ACCEPT} 2502")).expect_in(&GSM.elsewhere(), MoVoice, CARD);
    on(&GSM).nas(&format!("{GPRS_ACCEPT} 2510")).expect(LocationUpdate, ALLOWED);
}

#[test]
fn cause_39_bars_cs_fallback_for_t3442_or_until_an_update() {
    let log = on(&LTE).protected("074e 27 5b22");
    log.expect(MoData, ALLOWED).expect(Emergency, ALLOWED);
    log.expect_range(&LTE, MoCsfb, REFUSED, [2 * MINUTE; 2]);
    log.nas(SERVICE).expect(MoCsfb, REFUSED).nas(UPDATE).expect(MoCsfb, ALLOWED);
    on(&LTE).protected("074e 27 5be0").at(HOUR).expect(MoCsfb, REFUSED);
}

#[test]
fn cause_25_bars_the_closed_group() {
    let (group, member) = (LTE.closed(7), device("csg_ids = [7, 8]"));
    let log = on(&group).by(member).protected("0744 19").at(MINUTE);
    log.expect(Attach, REFUSED).restarts().expect(Attach, REFUSED);
    log.expect_in(&LTE.elsewhere().closed(7), Attach, REFUSED);
    log.expect_in(&LTE.neighbour().closed(8), Attach, ALLOWED).expect_in(
        &LTE.neighbour(),
        Attach,
        ALLOWED,
    );
    empty().protected("0744 19").expect(Attach, UNKNOWN);
}

#[test]
fn cause_31_depends_on_what_the_device_supports() {
    for (site, reject) in [(LTE, "0744 1f"), (NR, "7e0044 1f")] {
        assert_eq!(effect(&on(&site).protected(reject), &site, Attach), "r??--?");
    }
}

#[test]
fn cause_42_lasts_two_search_periods_on_this_radio() {
    let log = on(&LTE).protected("0744 2a");
    log.expect_in(&NB_IOT, Attach, ALLOWED).expect_range(&LTE, Attach, REFUSED, [2 * HOUR; 2]);
    log.restarts().expect(Attach, UNKNOWN);
    on(&NB_IOT).protected("0744 2a").expect_range(&NB_IOT, Attach, REFUSED, [2 * HOUR, 144 * HOUR]);
}

#[test]
fn cause_78_bars_the_network_by_satellite() {
    let info = json!({"cellAccessRelatedInfo-NTN-r17": {"cellBarred-NTN-r17": "notBarred"}});
    let satellite = LTE.with(lte::cell::extension("v1700", info));
    let log = on(&satellite).by(device("ntn = true")).protected("0744 4e").at(MINUTE);
    log.expect_in(&satellite.elsewhere(), Attach, REFUSED).expect_in(
        &satellite.of(OTHER),
        Attach,
        ALLOWED,
    );
    log.by(device("")).expect_in(&LTE.neighbour(), Attach, ALLOWED);
}

#[test]
fn the_extended_cause_may_turn_a_radio_off() {
    let lte_off = on(&LTE).protected("0744 0f a1");
    lte_off.expect(Attach, AREA).expect_in(&LTE.elsewhere(), Attach, ALLOWED);
    let configured = lte_off.by(card(&[3], "nas.eutra_disabling = true"));
    configured.expect(Attach, AREA).expect_in(&LTE.elsewhere(), Attach, UNKNOWN);
    configured.expect_in(&NB_IOT.elsewhere(), Attach, ALLOWED).expect_in(
        &LTE.of(OTHER),
        Attach,
        ALLOWED,
    );
    let nb_iot_off = on(&NB_IOT).protected("0744 0f a4");
    nb_iot_off.expect_in(&NB_IOT.elsewhere(), Attach, UNKNOWN).expect_in(
        &LTE.elsewhere(),
        Attach,
        ALLOWED,
    );
    on(&NB_IOT).protected("0744 0d a4").expect_in(&NB_IOT.elsewhere(), Attach, ALLOWED);
}

#[test]
fn cause_27_leaves_the_4g_core_usable() {
    let log = on(&NR).protected("7e0044 1b");
    log.expect_in(&LTE, Attach, ALLOWED).restarts().expect(Attach, ALLOWED);
    log.at(30 * MINUTE - 1).expect(Attach, REFUSED).at(100 * HOUR).expect_in(&NR, Attach, UNKNOWN);
}

#[test]
fn cause_28_bars_data_and_not_registration() {
    let log = on(&NR).protected("7e004d 1c");
    log.expect(MoData, REFUSED).expect(MoVoice, REFUSED).expect_in(
        &NR.elsewhere(),
        MoData,
        ALLOWED,
    );
    for attempt in [Attach, MoSignalling, Emergency, PagingResponse] {
        log.expect(attempt, ALLOWED);
    }
    log.protected("7e004e").expect(MoData, REFUSED);
    log.protected(REGISTRATION_ACCEPT).expect(MoData, ALLOWED);
}

#[test]
fn cause_36_in_5gs_forbids_the_network_to_an_iab_node() {
    let log = on(&NR).protected("7e0044 24").at(MINUTE).reads(&GSM);
    log.expect(Attach, ALLOWED).by(device("iab = true")).expect(Attach, PLMN);
}

/// An NR cell that also offers this private network.
fn private(network: serde_json::Value) -> Site {
    let info = json!({
        "npn-IdentityList-r16": [network], "trackingAreaCode-r16": "000051",
        "cellIdentity-r16": "0000002020", "cellReservedForOperatorUse-r16": "notReserved"
    });
    NR.with(nr::cell::access(json!({"npn-IdentityInfoList-r16": [info]})))
}

#[test]
fn causes_of_private_networks() {
    let plmn = nr::cell::plmn("001-02");
    let alone =
        private(json!({"snpn-r16": {"plmn-Identity-r16": plmn, "nid-List-r16": ["000000000010"]}}));
    for reject in ["7e0044 4a", "7e0044 4b"] {
        let log = on(&alone).protected(reject).at(MINUTE);
        log.expect(Attach, REFUSED).expect_in(&alone.neighbour(), Attach, UNKNOWN);
    }
    let ids = json!([{"cag-Identity-r16": "00000005"}]);
    let grouped =
        private(json!({"pni-npn-r16": {"plmn-Identity-r16": plmn, "cag-IdentityList-r16": ids}}));
    let log = on(&grouped).protected("7e0044 4c").expect(Attach, REFUSED);
    log.expect_in(&grouped.neighbour(), Attach, UNKNOWN).expect_in(
        &NR.neighbour(),
        Attach,
        ALLOWED,
    );
    on(&NR).protected("7e0044 4c").expect_in(&grouped.neighbour(), Attach, ALLOWED);
}

#[test]
fn a_session_reject_is_named_and_bars_no_cell() {
    let log = on(&LTE).nas("0201d1 1b 3701a5").expect(Attach, ALLOWED).expect(MoData, ALLOWED);
    let refusal = &log.refusals()[0];
    assert_eq!((refusal.procedure, refusal.reject_cause), ("session", Some(27)));
    assert!(refusal.effects[0].contains("for 5 min"), "{refusal:?}");
    let log = on(&NR).protected("7e0068 01 0005 2e0101c31b").expect(MoData, ALLOWED);
    assert_eq!(log.refusals()[0].reject_cause, Some(27));
}

#[test]
fn limits_in_an_accept_make_data_unknown_until_the_next_registration() {
    for accept in [format!("{ATTACH_ACCEPT} 6c0121"), format!("{ATTACH_ACCEPT} 5312 6c0121")] {
        let log = on(&LTE).protected(&accept).expect(MoData, UNKNOWN).expect(Attach, ALLOWED);
        log.protected(SERVICE_ACCEPT).expect(MoData, UNKNOWN);
        log.protected(UPDATE_ACCEPT).expect(MoData, ALLOWED);
        log.reads(&LTE.of(OTHER)).protected(UPDATE_ACCEPT).expect_in(&LTE, MoData, ALLOWED);
    }
    on(&NR)
        .protected(&format!("{REGISTRATION_ACCEPT} 2707 0000f120000051"))
        .expect(MoData, UNKNOWN);
}

#[test]
fn an_lte_m_device_may_search_as_seldom_as_an_iot_device() {
    let log = on(&LTE).protected("0744 2a").at(3 * HOUR).by(device("lte_m = true"));
    assert_eq!(log.expect_in(&LTE, Attach, UNKNOWN).refusals().len(), 1);
}

#[test]
fn only_its_own_bit_of_the_extended_cause_turns_lte_off() {
    let configured = on(&LTE).by(card(&[3], "nas.eutra_disabling = true"));
    configured.protected("0744 0f a4").expect_in(&LTE.elsewhere(), Attach, ALLOWED);
    configured.protected("0744 0d a1").at(25 * HOUR).expect_in(&LTE, Attach, ALLOWED);
}

#[test]
fn cause_25_bars_a_closed_group_of_umts() {
    let group = UMTS.closed(7);
    for reject in ["0504 19", "0804 19"] {
        let log = on(&group).by(device("csg_ids = [7]")).protected(reject).at(MINUTE);
        log.expect_in(&group.elsewhere(), Attach, REFUSED).expect_in(
            &UMTS.neighbour(),
            Attach,
            ALLOWED,
        );
    }
}

#[test]
fn cause_78_bars_the_network_by_satellite_in_5gs() {
    let satellite = NR.with(nr::cell::v1700(json!({"cellBarredNTN-r17": "notBarred"})));
    let log = on(&satellite).by(device("ntn = true")).protected("7e0044 4e").at(MINUTE);
    log.expect_in(&satellite.elsewhere(), Attach, REFUSED);
}

#[test]
fn cause_76_from_a_cell_of_unknown_kind_may_bar_others() {
    let named =
        empty().line(r#"+COPS: 0,2,"00102",11"#).line(r#"+C5GREG: 5,"000051","000000009",11"#);
    named.protected("7e0044 4c").expect(Attach, REFUSED).expect_in(&NR, Attach, UNKNOWN);
}

#[test]
fn a_bar_cites_the_clause_of_its_procedure() {
    let clauses = [
        (LTE, "0744 03", Attach, "TS 24.301 5.5.1.2.5"),
        (LTE, "074b 03", Attach, "TS 24.301 5.5.3.2.5"),
        (LTE, "074e 03", Attach, "TS 24.301 5.6.1.5"),
        (LTE, "0745 02 5303", Attach, "TS 24.301 5.5.2.3.2"),
        (LTE, "0754", Attach, "TS 24.301 5.4.2.5"),
        (LTE, "0749 01 5312", MoCsfb, "TS 24.301 5.5.1.3.4.3"),
        (LTE, "0745 02", Attach, "TS 24.301 5.5.2.3.4"),
        (LTE, "0744 11", Attach, "TS 24.301 5.5.1.2.6"),
        (UMTS, "0504 16 360125", LocationUpdate, "TS 24.008 4.4.4.9"),
        (UMTS, "080b 16 00 3a0125", Attach, "TS 24.008 4.7.3.1.5"),
    ];
    for (site, message, attempt, clause) in clauses {
        let verdict = on(&site).protected(message).verdict(attempt);
        assert_eq!(verdict.deciding_step().map(|step| step.clause), Some(clause), "{message}");
    }
}

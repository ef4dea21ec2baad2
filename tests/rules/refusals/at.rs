//! A modem's AT lines (TS 27.007), alone and beside the messages that they repeat.

use cellbar::Attempt::*;
use cellbar::{Core, Radio};
use serde_json::json;

use super::log::*;
use super::nas::*;
use super::site::*;
use crate::{lte, nbiot, support, utran};

/// The cells that `LTE` and `LTE.elsewhere()` are.
const HERE: &str = r#""0051","00000001",7"#;
const ELSEWHERE: &str = r#""0052","00000520",7"#;

/// `+CEREG` with this status, cell and any further fields.
fn cereg(log: &Log, stat: &str, cell: &str, more: &str) -> Log {
    log.line(&format!("+CEREG: {stat},{cell}{more}"))
}

fn refused(cause: u8) -> Log {
    cereg(&empty(), "2", HERE, &format!(",0,{cause}"))
}

#[test]
fn a_cause_counts_whatever_the_status_and_its_protection_is_open() {
    for stat in ["2", "3", "5,2", "5,3"] {
        let log = cereg(&empty(), stat, HERE, ",0,15").expect(Attach, AREA);
        log.at(30 * MINUTE).expect(Attach, UNKNOWN).at(24 * HOUR).expect(Attach, ALLOWED);
        cereg(&log, "2", r#""0051","00000002",7"#, "").expect(Attach, UNKNOWN);
        assert_eq!(log.verdict(Attach).tracking_area, Some(0x51));
    }
    refused(11).expect(Attach, PLMN);
    refused(3).expect(Attach, CARD);
    refused(9).expect(Attach, ALLOWED);
    refused(17)
        .expect(Attach, RETRY)
        .at(10)
        .expect(Attach, UNKNOWN)
        .at(12 * MINUTE)
        .expect(Attach, ALLOWED);
    refused(22)
        .expect(Attach, T3346)
        .at(10)
        .expect(Attach, UNKNOWN)
        .at(186 * MINUTE)
        .expect(Attach, ALLOWED);
    // A maker's own cause is none of EMM.
    assert_eq!(cereg(&empty(), "2", HERE, ",1,15").counts(), [0; 0]);
}

#[test]
fn each_command_has_its_protocol_and_radio() {
    let lines = [
        (r#"+CEREG: 3,"0051","00000001",9,0,15"#, Radio::NbIot, Attach),
        (r#"+C5GREG: 3,"000051","000000001",11,0,"",0,15"#, Radio::Nr, Attach),
        (r#"+CEREG: 3,"0051","00000001",12,0,15"#, Radio::Nr, Attach),
        (r#"+CREG: 3,"0051","0001",0,0,13"#, Radio::Geran, LocationUpdate),
        (r#"+CGREG: 3,"0051","00010001",2,"01",0,13"#, Radio::Utran, Attach),
        (r#"+CREG: 3,"0051","00000001",7,0,15"#, Radio::Lte, Attach),
    ];
    for (line, radio, attempt) in lines {
        assert_eq!(
            empty().line(line).expect(attempt, AREA).verdict(attempt).radio,
            radio,
            "{line}"
        );
    }
    let gsm = empty().line(r#"+CREG: 3,"0051","0001",0,0,13"#);
    gsm.at(HOUR).expect(LocationUpdate, ALLOWED);
}

#[test]
fn a_denial_without_a_cause_is_unknown_until_one_follows() {
    let denied = cereg(&empty(), "3", HERE, "").expect(Attach, UNKNOWN);
    assert_eq!(cereg(&denied, "2,3", HERE, "").counts(), [1]);
    let explained = denied.line("+CEER: EMM cause 15").expect(Attach, AREA);
    assert_eq!(explained.counts(), [1]);
    explained.expect_in(&LTE.elsewhere(), Attach, ALLOWED);
    cereg(&denied, "5", HERE, "").expect(Attach, ALLOWED);
}

#[test]
fn a_poll_or_another_command_repeats_a_refusal() {
    let log = refused(15).at(20 * MINUTE);
    let repeats = [
        cereg(&log, "5,2", HERE, ",0,15"),
        cereg(&log, "2,3", HERE, ""),
        log.line("+CEER: EMM cause 15"),
        log.line("+CNEC_EMM: 15"),
    ];
    for repeated in repeats {
        assert_eq!(repeated.at(30 * MINUTE).expect(Attach, UNKNOWN).counts(), [1]);
    }
    assert_eq!(cereg(&log, "2", HERE, ",0,15").counts(), [2]);
    assert_eq!(cereg(&log, "5,2", HERE, ",0,13").counts(), [1, 1]);
    cereg(&log, "5,2", ELSEWHERE, ",0,15").expect(Attach, AREA);
    // The last failure is older than the registration.
    cereg(&log, "5", HERE, "").line("+CEER: EMM cause 15").expect(Attach, ALLOWED);
    cereg(&log, "5", HERE, "").line("+CNEC_EMM: 15").expect(Attach, AREA);
}

#[test]
fn in_a_trace_the_line_is_one_more_copy() {
    let log =
        on(&LTE).nas(ATTACH).connects(ATTACH).receives("0744 0f").nas("0744 0f").released(None);
    let log = cereg(&log, "2", HERE, ",0,15");
    assert_eq!((log.counts(), log.monitor().cells().len()), (vec![1], 1));
    log.expect_range(&LTE, Attach, AREA, [30 * MINUTE, HOUR]);
    // The line may also name the cell before its broadcast does.
    let named = refused(15).reads(&LTE).expect_in(&LTE.neighbour(), Attach, AREA);
    assert_eq!(named.monitor().cells().len(), 1);
}

#[test]
fn a_registration_ends_the_bars_that_it_contradicts() {
    for cause in [3, 11, 15, 17, 22] {
        cereg(&refused(cause), "5", HERE, "").expect(Attach, ALLOWED);
        refused(cause).line("+CEREG: 1").expect(Attach, ALLOWED);
    }
    cereg(&refused(15), "5", ELSEWHERE, "").expect(Attach, ALLOWED).expect_in(&LTE, Attach, AREA);
    cereg(&on(&LTE).protected("0744 16 5f0125"), "5", HERE, "").expect(Attach, ALLOWED);
}

#[test]
fn a_device_that_stays_registered_keeps_its_back_off() {
    let attached = cereg(&on(&LTE).protected(ATTACH_ACCEPT), "5", HERE, "");
    let congested = attached.nas(SERVICE).protected("074e 16 5f0125");
    cereg(&congested, "5,5", HERE, "").expect(MoData, T3346);
    cereg(&congested, "5", ELSEWHERE, "").reads(&LTE.elsewhere()).expect(MoData, T3346);
    cereg(&congested.line("+CEREG: 4"), "5", HERE, "").expect(MoData, UNKNOWN);
    let waiting = attached.nas(UPDATE).protected("074b 11");
    cereg(&waiting, "5,5", HERE, "").expect(Attach, RETRY);
    cereg(&waiting.line("+CEREG: 2"), "5", HERE, "").expect(Attach, ALLOWED);
    let nb_iot = r#""0051","00000001",9"#;
    let rejected = cereg(&on(&NB_IOT), "5", nb_iot, "").then(nbiot::cell::reject(300));
    cereg(&rejected, "5,5", nb_iot, "").expect(MoData, T3346);
}

#[test]
fn beside_cereg_the_older_commands_say_nothing_of_lte() {
    let attached = cereg(&empty().line(r#"+COPS: 0,2,"00102",7"#), "5", HERE, "");
    let log = attached.line(&format!("+CREG: 3,{HERE}")).line("+CREG: 0,3").line("+CGREG: 0,4");
    assert_eq!(log.expect(Attach, ALLOWED).counts(), [0; 0]);
    refused(15).line(&format!("+CREG: 5,{HERE}")).expect(Attach, AREA);
    // A status of another domain does not take the network away.
    let named = cereg(&empty(), "5", HERE, "").line("+CREG: 0,0").line(r#"+COPS: 0,2,"00102",7"#);
    assert_eq!(named.verdict(Attach).plmn, "001-02".parse().ok());
    let moved = cereg(&attached.line("+CREG: 0,0"), "5", ELSEWHERE, "");
    assert_eq!(moved.verdict(Attach).plmn, "001-02".parse().ok());
    assert_eq!(cereg(&attached.line("+CEREG: 2"), "5", ELSEWHERE, "").verdict(Attach).plmn, None);
}

#[test]
fn cops_names_the_network() {
    let log = cereg(&empty().line(r#"AT+COPS=1,2,"00102""#), "3", HERE, ",0,11");
    log.expect(Attach, PLMN).expect_in(&GSM, Attach, PLMN).expect_in(
        &LTE.of(OTHER),
        Attach,
        ALLOWED,
    );
    // The same cell accepts the device in another of its networks.
    let other = cereg(&log.line("AT+COPS=0"), "5", HERE, "").line(r#"+COPS: 0,2,"00103",7"#);
    other.expect(Attach, ALLOWED).expect(support::on("001-02", Attach), PLMN);
}

#[test]
fn turning_the_radio_off_may_erase_the_lists_and_a_reset_does() {
    let log = on(&LTE).protected("0744 0f");
    for level in [0, 4] {
        let off = log.line(&format!("AT+CFUN={level}"));
        off.line("AT+CFUN=1").expect(Attach, UNKNOWN).protected("0744 0f").expect(Attach, AREA);
        off.nas(SWITCH_OFF).expect(Attach, UNKNOWN);
        off.line("AT+CFUN=1").nas(SWITCH_OFF).expect(Attach, ALLOWED);
    }
    log.line("AT+CFUN=1").expect(Attach, AREA).line("AT+CFUN=1,1").expect(Attach, ALLOWED);
    on(&LTE).protected("0744 0b").line("AT+CFUN=4").expect(Attach, PLMN);
    cereg(&refused(15).line("AT+CFUN=1,1"), "5,2", HERE, ",0,15").expect(Attach, AREA);
}

#[test]
fn the_reported_signal_is_used() {
    // The cell needs more than -130 dBm. Index 5 is -136 to -135 dBm, and %CESQ has the RSRP first.
    let (weak, coverage) = ("+CESQ: 99,99,255,255,30,5", "barred (coverage)");
    on(&NB_IOT)
        .line(weak)
        .expect(Attach, coverage)
        .line("+CESQ: 99,99,255,255,5,30")
        .expect(Attach, ALLOWED);
    on(&NB_IOT).line("%CESQ: 5,0,30,4").expect(Attach, coverage);
    on(&NB_IOT).line(weak).expect(support::request(Attach, |it| it.rsrp = Some(-90.0)), ALLOWED);
    on(&NB_IOT).line(weak).expect_in(&NB_IOT.neighbour(), Attach, ALLOWED);
}

#[test]
fn the_same_identity_in_another_area_is_another_cell() {
    let other = cereg(&refused(15), "5", r#""0052","00000001",7"#, "");
    assert_eq!(other.expect(Attach, ALLOWED).monitor().cells().len(), 2);
    // A GSM cell identity has 16 bits, so a longer one is of UMTS.
    assert_eq!(empty().line(r#"+CREG: 1,"0051","00010001""#).verdict(Attach).radio, Radio::Utran);
}

#[test]
fn a_session_reject_hides_no_earlier_answer() {
    let congested = on(&LTE).protected(ATTACH_ACCEPT).protected("074e 16 5f0125").nas("0201d1 1b");
    cereg(&congested, "5,5", HERE, "").expect(MoData, T3346);
    let attached = on(&LTE).protected(ATTACH_ACCEPT).nas("0201d1 1b");
    attached.line("+CEER: EMM cause 15").expect(Attach, ALLOWED);
}

#[test]
fn a_later_cause_leaves_the_denial_in_another_cell() {
    let denied = cereg(&empty(), "3", HERE, "");
    assert_eq!(cereg(&denied, "2", ELSEWHERE, ",0,15").counts(), [1, 1]);
    // What came before the denial stays too.
    let log = cereg(&refused(15), "3", ELSEWHERE, "");
    cereg(&log, "3", ELSEWHERE, ",0,13").expect_in(&LTE, Attach, AREA);
}

#[test]
fn a_line_about_another_cell_still_repeats_the_reject_of_a_trace() {
    let log = cereg(&on(&LTE).nas("0744 0f"), "2", ELSEWHERE, ",0,15");
    assert_eq!(log.expect_in(&LTE.elsewhere(), Attach, ALLOWED).counts(), [1]);
    cereg(&cereg(&empty(), "5", HERE, ""), "3", HERE, "").expect(Attach, UNKNOWN);
}

#[test]
fn after_a_reset_the_radio_is_on_and_selection_is_automatic() {
    let reset = empty().line(r#"AT+COPS=1,2,"00102""#).line("AT+CFUN=4").line("AT+CFUN=1,1");
    assert_eq!(cereg(&reset, "3", HERE, ",0,11").verdict(Attach).plmn, None);
    let refused_while_off = on(&LTE).line("AT+CFUN=4").protected("0744 0f");
    refused_while_off.nas(SWITCH_OFF).expect(Attach, UNKNOWN);
}

#[test]
fn a_line_without_a_cell_is_about_the_last_one_of_its_system() {
    let log = on(&LTE).reads(&GSM);
    let radio = |log: Log| log.verdict(Attach).radio;
    for (line, answer) in
        [("+CEREG: 3", UNKNOWN), ("+CEREG: 2,,,,0,15", AREA), ("+CNEC_EMM: 15", AREA)]
    {
        assert_eq!(radio(log.line(line).expect(Attach, answer)), Radio::Lte, "{line}");
    }
    assert_eq!(radio(log.line("+CEREG: 2")), Radio::Geran);
    on(&NB_IOT).line("+CESQ: 99,99,255,255,255,255,30,5,30").expect(Attach, ALLOWED);
}

#[test]
fn a_line_leads_back_to_a_cell_unless_broadcasts_show_where_the_device_is() {
    for start in [empty(), empty().line(r#"+COPS: 0,2,"00102",7"#)] {
        let back =
            [HERE, ELSEWHERE, HERE].iter().fold(start, |log, cell| cereg(&log, "5", cell, ""));
        assert_eq!(back.line("+CNEC_EMM: 15").refusals()[0].tracking_area, Some(0x51));
    }
    let shut = lte::cell::barring(json!({"ac-BarringForMO-Signalling": lte::cell::shut()}));
    let read = cereg(&on(&LTE).reads(&LTE.elsewhere()), "5", HERE, "");
    read.then(lte::cell::sib2(shut)).expect_in(&LTE, Attach, ALLOWED);
    // SIB3 alone does not name a network.
    let umts = empty().then(utran::cell::open()).then(utran::cell::other_cell());
    let log = umts.line(r#"+CREG: 5,"0051","00000001",2"#).nas("0504 0f");
    assert_eq!(log.refusals()[0].cell.map(|id| id.identity), Some(1));
}

#[test]
fn a_line_names_its_cell_in_the_form_of_its_radio() {
    let id =
        |line: &str| empty().line(line).verdict(Attach).cell.map(|id| (id.area, id.to_string()));
    assert_eq!(id(r#"+CREG: 1,"0051","0001",0"#), Some((Some(0x51), "LAC 81 / 0x0001".into())));
    assert_eq!(id(r#"+C5GREG: 1,"000051","000000001",11"#), Some((None, "0x000000001".into())));
    assert_eq!(empty().line(r#"+CEREG: 1,"0051","00010001",7"#).verdict(Attach).radio, Radio::Lte);
    let without_area = r#"+CEREG: 2,,"00000001",7"#;
    let log = empty().line("+CEREG: 3").line(without_area).line(without_area);
    assert_eq!((log.monitor().cells().len(), log.refusals()[0].cell.is_some()), (1, true));
}

#[test]
fn a_cell_in_which_nothing_has_happened_is_unknown() {
    for log in [on(&GSM).nas("0504 0f"), on(&LTE).protected(CONGESTION)] {
        cereg(&log, "2", ELSEWHERE, "").expect(Emergency, UNKNOWN);
    }
}

#[test]
fn the_operator_holds_while_the_device_stays_registered() {
    let cops = r#"+COPS: 0,2,"00102",7"#;
    let is_named = |log: &Log, stat, cell| {
        cereg(log, stat, cell, "").verdict(Attach).cell.unwrap().plmn.is_some()
    };
    let attached = cereg(&empty().line(cops), "5", HERE, "");
    assert!(is_named(&cereg(&attached, "5", HERE, ""), "5", ELSEWHERE));
    assert!(!is_named(&empty().line(cops).line("+CEREG: 2"), "5", HERE));
    let on_both = empty().line(r#"+CREG: 5,"0051","0001",0"#).line(cops);
    assert!(!is_named(&cereg(&on_both, "5", HERE, "").line("+CEREG: 2"), "5", ELSEWHERE));
    // A cell keeps its network, unless it accepts the device after it has refused it.
    assert!(is_named(&cereg(&attached, "3", ELSEWHERE, ",0,15"), "5", HERE));
    let manual =
        cereg(&empty().line(r#"AT+COPS=1,2,"00102""#), "3", HERE, ",0,11").line("AT+COPS=0");
    assert!(is_named(&manual, "2", HERE) && !is_named(&manual, "5", HERE));
    // This line gives the operator of the cell that it goes on to name.
    let moved = cereg(&empty(), "5", HERE, "")
        .line(r#"%XMONITOR: 5,"","","00103","0052",7,20,"00000520",7,6400,50,24,"""#);
    assert_eq!(moved.monitor().cells()[0].id().unwrap().plmn, None);
}

#[test]
fn the_older_commands_serve_on_lte_where_the_log_has_no_other() {
    empty()
        .line(&format!("+CREG: 5,{HERE}"))
        .line(&format!("+CREG: 3,{HERE},0,15"))
        .expect(Attach, AREA);
    let on_5g_core =
        on(&LTE.with_5g_core()).line(r#"+C5GREG: 3,"000051","000000001",10,0,"",0,15"#);
    on_5g_core
        .expect(Attach, ALLOWED)
        .expect(support::request(Attach, |it| it.core = Core::FiveGc), AREA);
}

#[test]
fn a_registration_shows_an_accept_if_the_last_answer_left_the_device_unregistered() {
    let unregistered = [
        on(&LTE).protected("0744 11"),
        on(&LTE).nas(SERVICE).protected("0745 02"),
        on(&LTE).protected(CONGESTION).protected("074b 0f"),
    ];
    for log in unregistered {
        cereg(&log, "5,5", HERE, "").expect(Attach, ALLOWED);
    }
    cereg(&on(&LTE).protected("0744 11"), "5,5", ELSEWHERE, "").expect_in(&LTE, Attach, ALLOWED);
    let accepted_here =
        on(&LTE.elsewhere()).protected("0744 0f").reads(&LTE).protected(UPDATE_ACCEPT);
    cereg(&accepted_here, "5", ELSEWHERE, "").expect(Attach, ALLOWED);
    // The second line only repeats the first.
    let registered = empty().line(r#"+CGREG: 5,"0051","0001",0,"01""#);
    registered.line(r#"+CREG: 3,"0051","0001",0,0,13"#).line("+CGREG: 5").expect(Attach, AREA);
}

#[test]
fn no_other_answer_makes_a_registration_news() {
    let congested = on(&LTE).protected(ATTACH_ACCEPT).protected("074e 16 5f0125");
    // The detach is ignored, and the other reject is of another protocol.
    for log in [congested.nas("0745 02"), congested.reads(&GSM).nas("0504 0f")] {
        cereg(&log, "5,5", HERE, "").expect(MoData, T3346);
    }
    let released = on(&NB_IOT).connects(UPDATE).released(Some(300));
    cereg(&released, "5,5", r#""0051","00000001",9"#, "").expect(MoData, T3346);
    let (session, cell) = ("7e0068 01 0005 2e0101c31b", r#""000051","000000001",11"#);
    let on_nr = on(&NR).protected("7e004d 16 5f0125").protected(session);
    on_nr.line(&format!("+C5GREG: 5,{cell}")).expect(MoData, T3346);
    let refused = on(&NR).nas("7e0044 0f").protected(session);
    assert_eq!(refused.line(&format!(r#"+C5GREG: 3,{cell},0,"",0,15"#)).counts(), [1, 1]);
}

#[test]
fn a_line_repeats_only_a_refusal_of_its_own_protocol() {
    cereg(&on(&GSM).nas("0504 0f"), "2", HERE, ",0,15").expect(Attach, AREA);
    assert_eq!(cereg(&on(&LTE).restarts().nas("0744 0f"), "3", HERE, "").counts(), [1]);
    // An accept for packet services alone is no denial.
    let partly = on(&LTE).protected("0749 01 5312");
    cereg(&partly, "3", HERE, "").expect(Attach, UNKNOWN);
    assert_eq!(partly.line("+CNEC_EMM: 18").counts(), [1]);
}

#[test]
fn a_cause_replaces_only_a_denial_without_one() {
    let freed = on(&LTE).protected("0744 0b").protected(UPDATE_ACCEPT);
    cereg(&freed, "2", HERE, ",0,17").at(HOUR).expect(Attach, ALLOWED);
    assert_eq!(refused(25).line("+CNEC_EMM: 15").counts(), [1, 1]);
}

#[test]
fn on_gsm_a_reported_reject_was_not_protected() {
    let gsm = |command, more| empty().line(&format!(r#"{command}: 3,"0051","0001",0,{more}"#));
    gsm("+CREG", "0,11").at(HOUR).expect(LocationUpdate, ALLOWED);
    refused(15).at(2 * HOUR).expect(Attach, UNKNOWN);
    // These two only ask the device to register again.
    gsm("+CREG", "0,4").expect(LocationUpdate, ALLOWED);
    gsm("+CGREG", r#""01",0,40"#).expect(Attach, ALLOWED);
}

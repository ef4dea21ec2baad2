//! A modem's AT lines (TS 27.007), alone and beside the messages that they repeat.

use cellbar::Attempt::*;
use cellbar::Radio;

use super::log::*;
use super::nas::*;
use super::site::*;
use crate::nbiot;
use crate::support;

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

//! Access barring by SIB14-NB (TS 36.331 5.3.3.14).

use cellbar::Attempt::*;
use cellbar::{Core, Frame, Monitor};
use serde_json::json;

use super::cell::*;
use crate::support::*;

fn enabled(plmns: &[&str], sib14: Frame) -> Monitor {
    heard([mib(true), sib1(plmns), sib2(), sib14])
}

#[test]
fn every_device_is_subject_whatever_its_eab_settings() {
    let cell = enabled(HOME, shut());
    for attempt in [Attach, MoSignalling, MoData, MoSms] {
        expect(&cell, &card(&[3], ""), attempt, BARRED);
    }
    let overriding = card(&[3], "nas.eab = true\nnas.eab_override = true");
    expect(&cell, &overriding, request(MoData, |r| r.override_eab = true), BARRED);
}

#[test]
fn a_paging_response_and_a_connected_device_are_not_checked() {
    let connected = request(MoData, |r| r.connected = true);
    for (question, missing) in
        [(PagingResponse.into_request(), vec!["SIB1-NB"]), (connected, vec![])]
    {
        expect(&enabled(HOME, shut()), &card(&[3], ""), question.clone(), "allowed");
        let unseen = verdict(&heard([mib(true)]), &card(&[3], ""), question);
        assert_eq!((unseen.answer.to_string(), unseen.missing), ("allowed".into(), missing));
    }
}

#[test]
fn there_are_no_calls() {
    expect(&enabled(HOME, shut()), &card(&[3], ""), Emergency, "unknown");
}

#[test]
fn the_leftmost_bit_is_class_0() {
    let cell = enabled(HOME, common(config("a", "1000000010", "11111")));
    for class in 0..10 {
        let answer = if [0, 8].contains(&class) { BARRED } else { "allowed" };
        expect(&cell, &card(&[class], ""), MoData, answer);
    }
}

#[test]
fn the_category_goes_by_where_the_device_is() {
    let profile = card(&[3], "operator_plmns = ['002-02', '002-03']");
    for (category, answers) in [
        ("a", [BARRED; 3]),
        ("b", ["allowed", BARRED, BARRED]),
        ("c", ["allowed", "allowed", BARRED]),
    ] {
        for (plmn, answer) in ["001-01", "002-02", "002-03"].into_iter().zip(answers) {
            expect(
                &enabled(&[plmn], common(config(category, EVERY_CLASS, "11111"))),
                &profile,
                MoData,
                answer,
            );
        }
    }
}

#[test]
fn a_special_class_is_exempt_only_by_its_own_bit_and_where_it_is_valid() {
    let barring = || common(config("a", EVERY_CLASS, "01111"));
    expect(&enabled(HOME, barring()), &card(&[3, 11], ""), MoData, "allowed");
    expect(&enabled(HOME, barring()), &card(&[3, 11, 15], ""), MoData, "allowed");
    expect(&enabled(&["002-02"], barring()), &card(&[3, 11], ""), MoData, BARRED);
    let barred = verdict(&enabled(HOME, barring()), &card(&[3, 15], ""), MoData);
    assert_eq!(barred.answer.to_string(), BARRED);
    says(&barred, "bars classes 3, 15");
    assert_eq!(barred.deciding_step().unwrap().fields.len(), 2);
}

#[test]
fn a_special_bit_alone_bars_nobody() {
    let cell = enabled(HOME, common(config("a", "1110111111", "11111")));
    expect(&cell, &card(&[3, 11], ""), MoData, "allowed");
}

#[test]
fn exception_data_is_spared_unless_the_flag_is_present() {
    let permitted = card(&[3], EXCEPTIONS);
    expect(&enabled(HOME, shut()), &permitted, ExceptionData, "allowed");
    expect(&enabled(HOME, shut()), &permitted, MoData, BARRED);
    let flagged = |bitmap| {
        let config = patched(
            config("a", bitmap, "01111"),
            &json!({"ab-BarringForExceptionData-r13": "true"}),
        );
        enabled(HOME, common(config))
    };
    expect(&flagged(EVERY_CLASS), &permitted, ExceptionData, BARRED);
    expect(&flagged("1110111111"), &permitted, ExceptionData, "allowed");
    expect(&flagged(EVERY_CLASS), &card(&[3, 11], EXCEPTIONS), ExceptionData, "allowed");
}

#[test]
fn exception_data_without_permission_is_ordinary_data() {
    let cell = enabled(HOME, shut());
    expect(&cell, &card(&[3], ""), ExceptionData, BARRED);
    says(&verdict(&cell, &card(&[3], ""), ExceptionData), "not permitted");
    expect(&cell, &card(&[3], "nas.exception_data = 'unknown'"), ExceptionData, "unknown");
}

#[test]
fn the_list_for_each_plmn_is_positional() {
    let entries = json!([{}, {"ab-Config-r13": config("a", EVERY_CLASS, "11111")}]);
    let barring = || sib14(json!({"ab-Param-r13": {"ab-PerPLMN-List-r13": entries}}));
    let cell = enabled(&["001-01", "-02", "002-03"], barring());
    for (plmn, answer) in [("001-01", "allowed"), ("001-02", BARRED), ("002-03", "allowed")] {
        expect(&cell, &card(&[3], ""), request(MoData, |r| r.plmn = plmn.parse().ok()), answer);
    }
    expect(&heard([barring()]), &card(&[3], ""), MoData, "unknown");
    expect(&enabled(HOME, sib14(json!({}))), &card(&[3], ""), MoData, "allowed");
}

#[test]
fn a_signal_strictly_below_the_threshold_is_barred() {
    for (threshold, rsrp, answer) in [
        ("thresh1", -105.0, "allowed"),
        ("thresh1", -105.5, BARRED),
        ("thresh2", -115.0, "allowed"),
        ("thresh2", -115.5, BARRED),
    ] {
        expect(
            &enabled(HOME, by_signal(threshold)),
            &card(&[3], ""),
            request(MoData, |r| r.rsrp = Some(rsrp)),
            answer,
        );
    }
    // A 14 dBm device raises -105 dBm to -96 dBm.
    let weak = device("power_class_dbm = 14");
    expect(
        &enabled(HOME, by_signal("thresh1")),
        &weak,
        request(MoData, |r| r.rsrp = Some(-97.0)),
        BARRED,
    );
}

#[test]
fn barring_by_signal_spares_exception_data_and_valid_special_classes() {
    let weak = |attempt| request(attempt, |r| r.rsrp = Some(-120.0));
    let cell = enabled(HOME, by_signal("thresh1"));
    expect(&cell, &card(&[3], EXCEPTIONS), weak(ExceptionData), "allowed");
    expect(&cell, &card(&[3], ""), weak(ExceptionData), BARRED);
    expect(&cell, &card(&[3, 12], ""), weak(MoData), "allowed");
    expect(&enabled(&["002-02"], by_signal("thresh1")), &card(&[3, 12], ""), weak(MoData), BARRED);
}

#[test]
fn barring_by_signal_needs_the_signal_and_the_threshold() {
    let (profile, strong) = (card(&[3], ""), || request(MoData, |r| r.rsrp = Some(-60.0)));
    expect(&enabled(HOME, by_signal("thresh1")), &profile, MoData, "unknown");
    let no_sib2 =
        verdict(&heard([mib(true), sib1(HOME), by_signal("thresh1")]), &profile, strong());
    assert_eq!((no_sib2.answer.to_string(), no_sib2.missing), ("unknown".into(), vec!["SIB2-NB"]));
    expect(&heard([sib2_with(json!([36])), by_signal("thresh2")]), &profile, strong(), "unknown");

    // A sure bar by class wins.
    let both = sib14(
        json!({"ab-PerNRSRP-r15": "thresh1", "ab-Param-r13": {"ab-Common-r13": config("a", EVERY_CLASS, "11111")}}),
    );
    expect(&enabled(HOME, both), &profile, MoData, BARRED);
}

#[test]
fn a_request_is_flagged_if_every_attempt_behind_its_cause_is_barred() {
    let flagged = |toml, barring: Frame, cause| {
        violations(&card(&[3], toml), Core::Epc, [mib(true), barring, connection_request(cause)])
    };
    for cause in ["mo-Data", "mo-Signalling", "delayTolerantAccess-v1330", "mo-ExceptionData"] {
        assert_eq!(flagged("", shut(), cause), [BARRED], "{cause}");
    }
    for cause in ["mo-ExceptionData", "mt-Access", "mt-EDT-v1610", "spare1"] {
        assert_eq!(flagged(EXCEPTIONS, shut(), cause), [""; 0], "{cause}");
    }
    let closed = || sib1_with(HOME, &[access(json!({"cellBarred-r13": "barred"}))]);
    assert_eq!(flagged("", closed(), "mt-Access"), ["barred (cell-barred)"]);
}

#[test]
fn a_request_for_terminating_access_is_an_answer_to_paging() {
    let mut timeline = cellbar::Timeline::new(card(&[3], ""), cellbar::Request::new(Attach), &[]);
    timeline.feed(sib1_with(HOME, &[access(json!({"cellBarred-r13": "barred"}))])).unwrap();
    timeline.feed(connection_request("mt-Access")).unwrap();
    let flagged: Vec<_> = timeline.events().iter().map(|event| event.verdict.attempt).collect();
    assert_eq!(flagged, [PagingResponse]);
}

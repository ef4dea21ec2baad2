//! The changes of one device's verdicts, and the audit of its requests.

use cellbar::Attempt::{self, *};
use cellbar::{Channel, Core, EventKind, Frame, Profile, Request, Timeline};
use serde_json::{Value, json};

use crate::lte::cell::*;
use crate::support::*;

/// The events of one kind, each as `time trigger: cell answer`.
fn events(
    kind: EventKind,
    profile: Profile,
    attempt: Attempt,
    frames: impl IntoIterator<Item = Frame>,
) -> Vec<String> {
    let mut timeline = Timeline::new(profile, Request::new(Attach), &[attempt]);
    for (number, frame) in (1..).zip(frames) {
        timeline.feed(frame.numbered(number)).unwrap();
    }
    timeline.run_out();
    let events = timeline.events().into_iter().filter(|event| event.kind == kind);
    events
        .map(|event| {
            format!(
                "{} {}: {} {}",
                event.time.as_secs(),
                event.trigger,
                event.cell_number,
                event.verdict.answer
            )
        })
        .collect()
}

fn changes(frames: impl IntoIterator<Item = Frame>) -> Vec<String> {
    events(EventKind::Change, card(&[3], ""), Attach, frames)
}

fn shut_signalling() -> Frame {
    sib2(barring(json!({"ac-BarringForMO-Signalling": shut()})))
}

#[test]
fn repeats_change_nothing() {
    let frames = [
        sib1(HOME),
        at(1, shut_signalling()),
        at(2, sib1(HOME)),
        at(3, shut_signalling()),
        at(4, sib2(json!({}))),
    ];
    assert_eq!(
        changes(frames),
        ["0 SIB1: 0 allowed", "1 SIB2: 0 barred (acb)", "4 SIB2: 0 allowed"]
    );
}

#[test]
fn a_message_that_was_missing_refines_an_answer() {
    let refined =
        events(EventKind::Refinement, card(&[3], ""), Attach, [sib1(HOME), at(1, sib2(json!({})))]);
    assert_eq!(refined, ["1 SIB2: 0 allowed"]);
}

#[test]
fn another_deciding_value_refines_an_answer_too() {
    let frames =
        [common_eab("a", "0001000000"), at(1, common_eab("a", EVERY_CLASS)), at(2, mib(0))];
    assert_eq!(
        events(EventKind::Refinement, card(&[3], EAB), Attach, frames),
        ["1 SIB14: 0 barred (eab)"]
    );
}

#[test]
fn a_timer_ends_at_its_own_moment_also_after_the_last_message() {
    let expected =
        ["0 SIB1: 0 allowed", "5 RRCConnectionReject: 0 barred (t302)", "15 T302 ends: 0 allowed"];
    assert_eq!(changes([sib1(HOME), at(5, reject(10, None))]), expected);
    assert_eq!(changes([sib1(HOME), at(5, reject(10, None)), at(60, sib1(HOME))]), expected);
}

#[test]
fn a_reselection_frees_the_cell_that_was_left() {
    let frames = [sib1(HOME), reject(10, None), at(3, sib1_with(HOME, &[identity(2)]))];
    assert_eq!(changes(frames)[2..], ["3 SIB1: 0 allowed", "3 SIB1: 2 allowed"]);
}

#[test]
fn coming_back_to_a_cell_tells_only_what_time_has_done_to_it() {
    let other = || sib1_with(HOME, &[identity(2)]);
    let frames = [
        sib1(HOME),
        shut_signalling(),
        other(),
        at(5, sib1(HOME)),
        at(6, other()),
        at(20_000, sib1(HOME)),
    ];
    assert_eq!(changes(frames)[2..], ["0 SIB1: 2 allowed", "20000 SIB1: 0 unknown"]);
}

#[test]
fn information_expires_at_its_own_moment() {
    let frames = [sib1(HOME), shut_signalling(), at(20_000, paging(json!({})))];
    assert_eq!(changes(frames)[2..], ["10800 stored information expires: 0 unknown"]);
}

#[test]
fn a_request_is_flagged_only_if_its_cause_was_surely_barred() {
    let flagged = |toml: &str, frames: &[Frame], cause: &str| {
        let frames = frames.iter().cloned().chain([at(1, connection_request(cause))]);
        events(EventKind::Violation, card(&[3], toml), Attach, frames)
    };
    let signalling = [sib1(HOME), shut_signalling()];
    assert_eq!(
        flagged("", &signalling, "mo-Signalling"),
        ["1 RRCConnectionRequest with cause mo-Signalling: 0 barred (acb)"]
    );
    for cause in [
        "mo-Data",
        "delayTolerantAccess-v1020",
        "emergency",
        "mt-Access",
        "highPriorityAccess",
        "mo-VoiceCall-v1280",
    ] {
        assert_eq!(flagged("", &signalling, cause), [""; 0], "{cause}");
    }
    let drawn =
        [sib1(HOME), sib2(barring(json!({"ac-BarringForMO-Signalling": config("p05", "00000")})))];
    assert_eq!(flagged("", &drawn, "mo-Signalling"), [""; 0]);

    // A voice call may lie behind mo-Data, and here it skips the barring.
    let data = barring(json!({"ac-BarringForMO-Data": shut()}));
    assert_eq!(flagged("", &[sib2(data.clone())], "mo-Data").len(), 1);
    // A call that waits for a tracking area update is signalling, which is open in the one case and
    // skipped in the other.
    assert_eq!(flagged("", &[sib2(data.clone())], "mo-VoiceCall-v1280").len(), 0);
    let signalling = barring(json!({"ac-BarringForMO-Signalling": shut()}));
    assert_eq!(
        flagged("", &[sib2(patched(data.clone(), &signalling))], "mo-VoiceCall-v1280").len(),
        1
    );
    let skipping = patched(signalling, &json!({"ac-BarringSkipForSMS-r12": "true"}));
    assert_eq!(flagged("", &[sib2(skipping)], "mo-Signalling").len(), 0);
    assert_eq!(
        flagged(
            "",
            &[sib2(patched(data, &json!({"ac-BarringSkipForMMTELVoice-r12": "true"})))],
            "mo-Data"
        )
        .len(),
        0
    );

    // So may an override of EAB, if the device is permitted one.
    let eab = [common_eab("a", EVERY_CLASS)];
    assert_eq!(flagged(EAB, &eab, "delayTolerantAccess-v1020").len(), 1);
    assert_eq!(flagged("nas.eab = true\nnas.eab_override = true", &eab, "mo-Data").len(), 0);

    assert_eq!(flagged("", &[reject(10, None)], "mt-Access").len(), 1);
    let no_emergency = [sib2(barring(json!({"ac-BarringForEmergency": true})))];
    assert_eq!(flagged("", &no_emergency, "emergency").len(), 1);
}

#[test]
fn a_message_that_stops_a_timer_changes_the_answer_at_once() {
    let complete = json!({"_raw": "00"});
    let contents = json!({"messageClassExtension": {"c2": {"rrcEarlyDataComplete-r15": complete}}});
    let done = message(Channel::LteDlCcch, &json!({"message": contents}));
    let told = changes([sib1(HOME), reject(10, None), at(3, done)]);
    assert_eq!(told[2..], ["3 RRCEarlyDataComplete: 0 allowed"]);
}

#[test]
fn an_application_of_an_open_acdc_category_may_lie_behind_a_request() {
    let flagged = |first: Value| {
        let list = json!([first, shut_category(2)]);
        let acdc = json!({"acdc-HPLMNonly-r13": false, "barringPerACDC-CategoryList-r13": list});
        let barring = sib2(patched(shut_data(), &json!({"acdc-BarringForCommon-r13": acdc})));
        violations(&card(&[3], ""), Core::Epc, [barring, connection_request("mo-Data")]).len()
    };
    assert_eq!([json!({"acdc-Category-r13": 1}), shut_category(1)].map(flagged), [0, 1]);
}

fn shut_data() -> Value {
    barring(json!({"ac-BarringForMO-Data": shut()}))
}

fn shut_category(number: u8) -> Value {
    let config = json!({"ac-BarringFactor-r13": "p00", "ac-BarringTime-r13": "s8"});
    json!({"acdc-Category-r13": number, "acdc-BarringConfig-r13": config})
}

#[test]
fn a_request_is_audited_as_an_idle_devices_whatever_the_timeline_was_asked() {
    let asked = request(Attach, |request| {
        (request.connected, request.via_tau, request.access_category) = (true, true, Some(7));
    });
    let mut timeline = Timeline::new(card(&[3], ""), asked, &[]);
    timeline.feed(sib2(shut_data())).unwrap();
    timeline.feed(connection_request("mo-Data")).unwrap();
    let kinds: Vec<_> = timeline.events().iter().map(|event| event.kind).collect();
    assert_eq!(kinds, [EventKind::Violation]);
}

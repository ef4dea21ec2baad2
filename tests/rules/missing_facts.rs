//! Verdicts with a fact missing: a sure bar wins over an unknown, and it is the one that is named.

use cellbar::Attempt::{self, *};
use cellbar::NeedKind;
use cellbar::{Frame, Outcome, Profile, Request, Timer};
use serde_json::{Value, json};

use crate::support::*;
use crate::{geran, lte, nr, utran};

/// `doubted` leaves the answer unknown, and `sure` then bars the attempt by `cause`.
#[track_caller]
fn overruled(
    doubted: impl IntoIterator<Item = Frame>,
    profile: &Profile,
    question: impl Question,
    (sure, cause): (Frame, &str),
) {
    let (mut monitor, request) = (heard(doubted), question.into_request());
    expect(&monitor, profile, request.clone(), "unknown");
    monitor.feed(sure).unwrap();
    expect(&monitor, profile, request, &format!("barred ({cause})"));
}

fn running(timer: Timer, attempt: Attempt) -> Request {
    request(attempt, |request| request.timers = vec![timer])
}

#[test]
fn on_lte_the_cause_is_the_bar_that_needs_no_supposing() {
    use lte::cell::*;
    let acb = || (sib2(barring(json!({"ac-BarringForMO-Signalling": shut()}))), "acb");
    let by_signal = |threshold| [sib14(json!({"eab-PerRSRP-r15": threshold}))];
    let (plain, eab) = (card(&[3], ""), card(&[3], EAB));

    let group = json!({"csg-Indication": true, "csg-Identity": "00000020"});
    let closed = sib1_with(HOME, &[json!({"cellAccessRelatedInfo": group})]);
    overruled([closed], &plain, Attach, acb());
    overruled(by_signal("thresh0"), &eab, Attach, acb());
    overruled(by_signal("thresh1"), &eab, request(Attach, |it| it.rsrp = Some(-100.0)), acb());
    let no_rsrp = [sib2(thresholds(&[49], 2))].into_iter().chain(by_signal("thresh1"));
    overruled(no_rsrp, &eab, Attach, (reject(10, None), "t302"));

    let mut unsaid = plain.clone();
    unsaid.nas.eab = None;
    overruled([common_eab("a", EVERY_CLASS)], &unsaid, Attach, acb());

    let barred = sib1_with(HOME, &[json!({"cellAccessRelatedInfo": {"cellBarred": "barred"}})]);
    overruled([barred, at(4 * 3600, paging(json!({})))], &plain, Attach, acb());
}

#[test]
fn on_nr_the_cause_is_the_bar_that_needs_no_supposing() {
    use nr::cell::*;
    let rejected = || (reject(Some(10)), "t302");
    overruled([mib("barred")], &device("nes = true"), MoData, rejected());

    let flags =
        json!({"cellBarredRedCap1Rx-r17": "barred", "cellBarredRedCap2Rx-r17": "notBarred"});
    let redcap = v1700(json!({
        "intraFreqReselectionRedCap-r17": "allowed",
        "redCap-ConfigCommon-r17": {"cellBarredRedCap-r17": flags}
    }));
    overruled([sib1(&[redcap])], &device("redcap = true"), MoData, rejected());
}

#[test]
fn on_utran_the_cause_is_the_bar_that_needs_no_supposing() {
    use utran::cell::*;
    // Four entries fit neither two networks nor three, so that of 001-02 is the first or the second.
    let unclear = [shared_mib(false), open(), per_plmn(&[None, Some(3), None, None])];
    overruled(unclear, &card(&[3], EAB), on("001-02", Attach), (sib3(barring(&[3])), "acb"));
}

#[test]
fn on_geran_the_cause_is_the_bar_that_needs_no_supposing() {
    use geran::cell::*;
    let device = card(&[3], "");
    let without_cbq = heard([rach_in("SI1", "e70008")]);
    expect(&without_cbq, &device, MoVoice, "barred (acb)");

    let shared = |barred: &[u8]| {
        si3(|si3| {
            si3.control_channel_description.si22ind = true;
            si3.rach_control_parameters.acc = classes(barred);
        })
    };
    overruled([shared(&[3])], &device, Attach, (si13(0), "priority-access"));
    let mut elsewhere = running(Timer::T3122, MoVoice);
    elsewhere.plmn = "001-02".parse().ok();
    expect(&heard([shared(&[])]), &device, elsewhere, "barred (t3122)");
}

#[test]
fn a_missing_fact_has_one_value_in_all_the_checks_that_ask() {
    use utran::cell::*;
    let cell = heard([sib3(barring(&[0, 1, 2, 3, 4])), sib21(&[5, 6, 7, 8, 9])]);
    let mut anyone = card(&[3], EAB);
    anyone.access_classes = None;
    assert_eq!(verdict(&cell, &anyone, Attach).answer.outcome, Outcome::Barred);
}

#[test]
fn a_draw_is_known_only_if_its_odds_are_the_same_in_every_case() {
    use lte::cell::*;
    let draw = |factor, time| patched(config(factor, "00000"), &json!({"ac-BarringTime": time}));
    let with_own = |own: Value| {
        let info = json!({"ac-BarringForEmergency-r12": false, "ac-BarringForMO-Data-r12": own});
        let list = json!([{"plmn-IdentityIndex-r12": 6, "ac-BarringInfo-r12": info}]);
        let common = barring(json!({"ac-BarringForMO-Data": draw("p30", "s4")}));
        let cell = heard([sib2(patched(common, &json!({"ac-BarringPerPLMN-List-r12": list})))]);
        verdict(&cell, &card(&[3], ""), MoData)
    };
    assert_eq!(with_own(draw("p30", "s4")).answer.to_string(), "conditional (acb, 30 % pass)");
    for own in [draw("p50", "s4"), draw("p30", "s8")] {
        let verdict = with_own(own);
        assert_eq!(verdict.answer.outcome, Outcome::Unknown);
        assert!(verdict.reason.ends_with("the odds are not known"), "{verdict}");
    }
}

#[test]
fn only_the_facts_that_make_a_difference_are_asked_for() {
    use lte::cell::*;
    let asked = |selector: Value, bitmap| {
        let parameters = json!({"eab-Param-r11": {"eab-Common-r11": eab_config("a", bitmap)}});
        let cell = heard([sib2(thresholds(&[49], 2)), sib14(patched(parameters, &selector))]);
        let mut anyone = card(&[3], EAB);
        anyone.access_classes = None;
        let needs = verdict(&cell, &anyone, Attach).needed;
        [NeedKind::Rsrp, NeedKind::AccessClass]
            .map(|kind| needs.iter().any(|need| need.kind == kind))
    };
    let by_signal = || json!({"eab-PerRSRP-r15": "thresh1"});
    assert_eq!(asked(by_signal(), "0001000000"), [true, true]);
    assert_eq!(asked(by_signal(), "0000000000"), [true, false]);
    assert_eq!(asked(json!({}), "0001000000"), [false, true]);
    assert_eq!(asked(by_signal(), EVERY_CLASS), [false, false]);
}

#[test]
fn a_bar_on_one_class_is_not_the_cause_for_a_device_of_any_class() {
    use lte::cell::*;
    let mut anyone = card(&[3], EAB);
    anyone.access_classes = None;
    for bitmap in ["1000000000", "0000000001", "1111111110"] {
        let shut = sib2(barring(json!({"ac-BarringForMO-Signalling": shut()})));
        for sure in [(shut, "acb"), (reject(10, None), "t302")] {
            overruled([common_eab("a", bitmap)], &anyone, Attach, sure);
        }
    }
}

#[test]
fn an_outdated_bar_is_not_the_cause_however_far_it_lets_the_attempt_come() {
    use lte::cell::*;
    let outdated = later(heard([sib1(&["001-01!"])]), 4 * 3600);
    expect(&outdated, &card(&[3], ""), running(Timer::T302, Attach), "barred (t302)");
}

#[test]
fn of_bars_that_stand_side_by_side_the_first_networks_is_the_cause() {
    use utran::cell::*;
    let own = json!({"restriction": {"domainSpecficAccessClassBarredList": list(16, &[3])}});
    let set =
        json!({"cSDomainSpecificAccessRestriction": own, "pSDomainSpecificAccessRestriction": own});
    let others = json!({"domainSpecificAccessRestictionParametersForAll": set});
    let v670 = json!({"v670": {"domainSpecificAccessRestictionForSharedNetwork": others}});
    expect(&heard([sib3(extended(barring(&[3]), v670))]), &card(&[3], ""), Attach, "barred (acb)");
}

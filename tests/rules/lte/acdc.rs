//! ACDC (TS 36.331 5.3.3.13, TS 24.301 annex F).

use cellbar::Attempt::{self, *};
use cellbar::{Request, Timer};
use serde_json::{Value, json};

use super::cell::*;
use crate::support::*;

/// Category 1 is open, 2 passes at 50 %, and 4, the last, not at all.
fn categories() -> Value {
    let factor = |factor| json!({"ac-BarringFactor-r13": factor, "ac-BarringTime-r13": "s8"});
    json!([
        {"acdc-Category-r13": 1},
        {"acdc-Category-r13": 2, "acdc-BarringConfig-r13": factor("p50")},
        {"acdc-Category-r13": 4, "acdc-BarringConfig-r13": factor("p00")}
    ])
}

/// ACDC beside class barring that passes 30 % of data.
fn common(home_only: bool) -> Value {
    let acdc =
        json!({"acdc-HPLMNonly-r13": home_only, "barringPerACDC-CategoryList-r13": categories()});
    patched(
        barring(json!({"ac-BarringForMO-Data": config("p30", "00000")})),
        &json!({"acdc-BarringForCommon-r13": acdc}),
    )
}

fn category(attempt: Attempt, category: u8) -> Request {
    request(attempt, |request| request.acdc_category = Some(category))
}

const BY_CLASS: &str = "conditional (acb, 30 % pass)";

#[test]
fn acdc_replaces_class_barring() {
    let monitor = heard([sib1(HOME), sib2(common(false))]);
    expect(&monitor, &card(&[3], ""), category(MoData, 1), "allowed");
    expect(&monitor, &card(&[3], ""), category(MoData, 2), "conditional (acdc, 50 % pass)");
}

#[test]
fn an_unlisted_or_missing_category_takes_the_last_entry() {
    let monitor = heard([sib1(HOME), sib2(common(false))]);
    expect(&monitor, &card(&[3], ""), category(MoData, 3), "barred (acdc)");
    expect(&monitor, &card(&[3], ""), MoData, "barred (acdc)");
}

#[test]
fn some_requests_and_devices_are_not_subject_to_acdc() {
    let monitor = heard([sib1(HOME), sib2(common(false))]);
    let device = card(&[3], "");
    for attempt in [MoVoice, MoVideo, MoSms] {
        expect(&monitor, &device, category(attempt, 4), BY_CLASS);
    }
    expect(&monitor, &device, category(Emergency, 4), "allowed");
    expect(&monitor, &device, category(PagingResponse, 4), "allowed");
    expect(&monitor, &device, Attach, "allowed");
    expect(&monitor, &device, category(Attach, 4), "barred (acdc)");
    expect(&monitor, &card(&[3, 12], ""), MoData, "allowed");
    expect(&monitor, &card(&[3], "device.acdc = false"), MoData, BY_CLASS);
}

#[test]
fn the_home_only_flag_leaves_roamers_to_class_barring() {
    let device = card(&[3], "");
    expect(&heard([sib1(&["002-02"]), sib2(common(true))]), &device, MoData, BY_CLASS);
    expect(&heard([sib1(&["002-02"]), sib2(common(false))]), &device, MoData, "barred (acdc)");
    expect(&heard([sib1(HOME), sib2(common(true))]), &device, MoData, "barred (acdc)");
}

#[test]
fn a_plmn_entry_replaces_the_common_set() {
    let own = json!({"plmn-IdentityIndex-r13": 2, "acdc-OnlyForHPLMN-r13": false, "barringPerACDC-CategoryList-r13": [{"acdc-Category-r13": 1}]});
    let sib2 = sib2(patched(common(false), &json!({"acdc-BarringPerPLMN-List-r13": [own]})));
    expect(&heard([sib1(&["002-02", "001-01"]), sib2.clone()]), &card(&[3], ""), MoData, "allowed");
    expect(&heard([sib1(&["001-01", "002-02"]), sib2]), &card(&[3], ""), MoData, "barred (acdc)");
}

#[test]
fn t303_and_t305_do_not_bar_under_acdc() {
    let monitor = heard([sib1(HOME), sib2(common(false))]);
    for (timer, answer) in [
        (Timer::T308, "unknown"),
        (Timer::T303, "allowed"),
        (Timer::T305, "allowed"),
        (Timer::T302, "barred (t302)"),
    ] {
        let mut request = category(MoData, 1);
        request.timers.push(timer);
        expect(&monitor, &card(&[3], ""), request, answer);
    }
}

/// TS 24.301 annex F.
#[test]
fn t308_withholds_the_data_of_applications_without_a_category_whatever_sib2_says_by_now() {
    let running = |attempt| request(attempt, |it| it.timers.push(Timer::T308));
    for sib2 in [sib2(common(false)), sib2(json!({}))] {
        let monitor = heard([sib1(HOME), sib2]);
        expect(&monitor, &card(&[3], ""), running(MoData), "barred (acdc)");
        expect(&monitor, &card(&[3], ""), running(Emergency), "allowed");
    }
    let monitor = heard([sib1(HOME), sib2(json!({}))]);
    expect(&monitor, &card(&[3, 11], ""), running(MoData), "allowed");
    expect(&monitor, &card(&[3], ""), running(MoVoice), "allowed");
}

#[test]
fn a_category_that_does_not_exist_gets_no_verdict() {
    for category in [0, 17] {
        let request = request(MoData, |request| request.acdc_category = Some(category));
        expect(&heard([sib1(&["001-01"])]), &card(&[3], ""), request, "unknown");
    }
}

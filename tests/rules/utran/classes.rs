//! The class list, DSAC and PPAC (TS 25.331 8.1.1.6.3, TS 24.008 4.1.1.5).

use cellbar::Attempt::*;
use cellbar::Domain::{Cs, Ps};
use cellbar::Frame;
use serde_json::{Value, json};

use super::cell::*;
use crate::support::*;

const DSAC_OWN: &str = "domainSpecificAccessRestrictionParametersForPLMNOfMIB";
const DSAC_SHARED: &str = "domainSpecificAccessRestictionForSharedNetwork";
const PPAC_OWN: &str = "pagingPermissionWithAccessControlParametersForPLMNOfMIB";
const PPAC_SHARED: &str = "pagingPermissionWithAccessControlParametersForSharedNetwork";

fn free() -> Value {
    json!({"noRestriction": null})
}

fn restriction(barred: &[u8]) -> Value {
    json!({"restriction": {"domainSpecficAccessClassBarredList": list(16, barred)}})
}

fn dsac(cs: Value, ps: Value) -> Value {
    json!({"cSDomainSpecificAccessRestriction": cs, "pSDomainSpecificAccessRestriction": ps})
}

fn ppac(paging: &str, domain: &str, registration: Value) -> Value {
    json!({
        "pagingResponseRestrictionIndicator": paging,
        "locationRegistrationRestrictionIndicator": domain,
        "locationRegistration": registration,
    })
}

/// A SIB3 whose own list bars class 3.
fn with(contents: Value) -> Frame {
    sib3(extended(barring(&[3]), contents))
}

#[test]
fn the_first_entry_is_class_0() {
    for barred in 0..10 {
        let cell = heard([sib3(barring(&[barred]))]);
        for own in 0..10 {
            let answer = if own == barred { "barred (acb)" } else { "allowed" };
            expect(&cell, &card(&[own], ""), MoData, answer);
        }
    }
}

#[test]
fn without_a_list_no_class_is_barred() {
    expect(&heard([open()]), &card(&[3], ""), Emergency, "allowed");
}

#[test]
fn dsac_replaces_the_list_of_the_cell() {
    let cell = heard([with(json!({"v670": {DSAC_OWN: dsac(free(), restriction(&[4, 10]))}}))]);
    expect(&cell, &card(&[3], ""), MoVoice, "allowed");
    expect(&cell, &card(&[3], ""), MoData, "allowed");
    expect(&cell, &card(&[4], ""), MoData, "barred (dsac)");
    expect(&cell, &card(&[4], ""), within(Cs, MoData), "allowed");
    expect(&cell, &card(&[3], ""), Emergency, "allowed");
    expect(&cell, &card(&[3], ""), within(Ps, Emergency), "barred (dsac)");
    expect(&cell, &card(&[3], "device.dsac = false"), MoVoice, "barred (acb)");
    expect(&cell, &card(&[4], "device.dsac = false"), MoData, "allowed");
}

#[test]
fn a_restriction_without_a_list_uses_that_of_the_cell() {
    let cell = heard([with(json!({"v670": {DSAC_OWN: dsac(json!({"restriction": {}}), free())}}))]);
    expect(&cell, &card(&[3], ""), MoVoice, "barred (acb)");
    expect(&cell, &card(&[4], ""), MoVoice, "allowed");
}

#[test]
fn operator_1_is_the_first_further_plmn_whatever_the_flag_says() {
    let sets = json!({"domainSpecificAccessRestictionList": {
        "domainSpecificAccessRestrictionParametersForOperator1": dsac(free(), restriction(&[3])),
    }});
    let sib3 = || with(json!({"v670": {DSAC_OWN: dsac(free(), free()), DSAC_SHARED: sets}}));
    let device = card(&[3], "");
    for offers_own in [true, false] {
        let cell = heard([shared_mib(offers_own), sib3()]);
        expect(&cell, &device, on("001-02", MoData), "barred (dsac)");
        expect(&cell, &device, on("002-03", MoVoice), "barred (acb)");
    }
    expect(&heard([shared_mib(true), sib3()]), &device, MoData, "allowed");

    let alone = heard([sib3()]);
    expect(&alone, &device, MoData, "unknown");
    assert_eq!(verdict(&alone, &device, MoData).missing, ["MIB"]);
    expect(&alone, &card(&[4], ""), MoData, "allowed");
    expect(&alone, &card(&[3], "device.network_sharing = false"), MoData, "allowed");
}

#[test]
fn the_set_for_all_and_that_of_the_mib_do_not_stand_in_for_each_other() {
    let all = json!({"domainSpecificAccessRestictionParametersForAll": dsac(free(), free())});
    let device = card(&[3], "");
    let cell = heard([shared_mib(true), with(json!({"v670": {DSAC_SHARED: all}}))]);
    expect(&cell, &device, on("001-01", MoData), "barred (acb)");
    expect(&cell, &device, on("002-03", MoData), "allowed");
    let cell = heard([shared_mib(true), with(json!({"v670": {DSAC_OWN: dsac(free(), free())}}))]);
    expect(&cell, &device, on("001-01", MoData), "allowed");
    expect(&cell, &device, on("002-03", MoData), "barred (acb)");
}

#[test]
fn the_paging_indicator_names_the_domains_that_stay_barred() {
    const BARRED: &str = "barred (acb)";
    for (indicator, cs, ps) in [
        ("none", "allowed", "allowed"),
        ("cS", BARRED, "allowed"),
        ("pS", "allowed", BARRED),
        ("all", BARRED, BARRED),
    ] {
        let cell = heard([with(json!({"v830": {PPAC_OWN: ppac(indicator, "all", free())}}))]);
        expect(&cell, &card(&[3], ""), within(Cs, PagingResponse), cs);
        expect(&cell, &card(&[3], ""), within(Ps, PagingResponse), ps);
        expect(&cell, &card(&[3], ""), MoData, BARRED);
        expect(&cell, &card(&[3], "device.ppac = false"), PagingResponse, BARRED);
    }
}

#[test]
fn a_barred_answer_to_ps_paging_names_the_conflict() {
    let cell = heard([sib3(barring(&[3]))]);
    let caveat = |class, domain| {
        let verdict = verdict(&cell, &card(&[class], ""), within(domain, PagingResponse));
        verdict.steps.last().unwrap().caveat
    };
    assert!(caveat(3, Ps).is_some());
    assert_eq!([caveat(3, Cs), caveat(4, Ps)], [None; 2]);
}

#[test]
fn registration_follows_its_own_rule_in_the_domains_named() {
    const BARRED: &str = "barred (acb)";
    for (indicator, cs, ps) in
        [("all", "allowed", "allowed"), ("cS", "allowed", BARRED), ("pS", BARRED, "allowed")]
    {
        let cell = heard([with(json!({"v830": {PPAC_OWN: ppac("none", indicator, free())}}))]);
        expect(&cell, &card(&[3], ""), LocationUpdate, cs);
        expect(&cell, &card(&[3], ""), Attach, ps);
        expect(&cell, &card(&[3], ""), MoSignalling, BARRED);
    }
}

#[test]
fn the_registration_list_has_no_entry_for_class_10() {
    let set = ppac("all", "pS", json!({"restriction": list(15, &[4, 10])}));
    let cell = heard([plain_mib(), with(json!({"v830": {PPAC_OWN: set}}))]);
    expect(&cell, &card(&[3], ""), Attach, "allowed");
    expect(&cell, &card(&[4, 11], ""), Attach, "barred (ppac)");
    expect(&cell, &card(&[4, 12], ""), Attach, "allowed");
    expect(&cell, &card(&[4], ""), LocationUpdate, "allowed");
    expect(&cell, &card(&[4], ""), within(Ps, PagingResponse), "allowed");
}

#[test]
fn ppac_is_selected_by_operator_too() {
    let sets = json!({"pagingPermissionWithAccessControlList": {
        "pagingPermissionWithAccessControlParametersForOperator2": ppac("none", "all", free()),
    }});
    let cell = heard([shared_mib(true), with(json!({"v830": {PPAC_SHARED: sets}}))]);
    expect(&cell, &card(&[3], ""), on("002-03", PagingResponse), "allowed");
    expect(&cell, &card(&[3], ""), on("001-02", PagingResponse), "barred (acb)");
}

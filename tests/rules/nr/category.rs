//! The access category of an attempt (TS 24.501 4.5.2).

use cellbar::Attempt::*;
use cellbar::{Device, Monitor, Profile};
use serde_json::{Value, json};

use super::cell::*;
use crate::support::*;

fn assistance(choice: Value) -> Value {
    uac(json!({"uac-AccessCategory1-SelectionAssistanceInfo": choice}))
}

fn for_all(group: &str) -> Value {
    assistance(json!({"plmnCommon": group}))
}

fn category_of(cell: &Monitor, profile: &Profile, question: impl Question) -> Option<u8> {
    verdict(cell, profile, question).access_category
}

#[test]
fn each_attempt_has_its_category_and_only_paging_and_emergency_outrank_category_1() {
    let cell = cell(&[for_all("a")]);
    for (attempt, own, delay_tolerant) in [
        (PagingResponse, 0, 0),
        (Emergency, 2, 2),
        (Attach, 3, 1),
        (MoSignalling, 3, 1),
        (MoVoice, 4, 1),
        (MoVideo, 5, 1),
        (MoSms, 6, 1),
        (MoData, 7, 1),
    ] {
        assert_eq!(category_of(&cell, &card(&[3], ""), attempt), Some(own), "{attempt}");
        assert_eq!(
            category_of(&cell, &card(&[3], EAB), attempt),
            Some(delay_tolerant),
            "{attempt}"
        );
    }
    for attempt in [MoCsfb, ExceptionData, LocationUpdate] {
        expect(&cell, &device(""), attempt, "unknown");
    }
}

#[test]
fn category_1_replaces_the_attempts_own() {
    expect(&cell(&[shuts(&[7]), for_all("a")]), &card(&[3], EAB), MoData, "allowed");
    expect(&cell(&[shuts(&[1]), for_all("a")]), &card(&[3], EAB), MoData, BARRED);
    expect(&cell(&[shuts(&[1])]), &card(&[3], EAB), MoData, "allowed");
}

#[test]
fn special_classes_do_not_keep_a_device_out_of_category_1() {
    let profile = card(&[3, 11], EAB);
    expect(&cell(&[shuts(&[1]), for_all("a")]), &profile, MoData, BARRED);
    expect(
        &cell(&[for_all("a"), restricts(&[1], set("p00", "1101111"))]),
        &profile,
        MoData,
        "allowed",
    );
}

#[test]
fn category_1_needs_eab_without_an_override_and_ignores_low_priority() {
    let cell = cell(&[shuts(&[1]), for_all("a")]);
    let overriding = || request(MoData, |r| r.override_eab = true);
    expect(&cell, &card(&[3], "nas.low_priority = true"), MoData, "allowed");
    expect(&cell, &card(&[3], EAB), overriding(), BARRED);
    expect(&cell, &card(&[3], "nas.eab = true\nnas.eab_override = true"), overriding(), "allowed");
    let unsure = card(&[3], "nas.eab = 'unknown'");
    expect(&cell, &unsure, MoData, "unknown");
    assert_eq!(category_of(&cell, &unsure, MoData), None);
}

#[test]
fn the_group_goes_by_where_the_device_is() {
    let profile = card(&[3], "operator_plmns = ['002-02', '002-03']\nnas.eab = true");
    let plmns = ["001-01", "002-02", "002-03"];
    let categories = |changes: &[Value]| {
        let cell = cell(&[&[offers(&plmns)], changes].concat());
        plmns.map(|plmn| category_of(&cell, &profile, on(plmn, MoData)).unwrap())
    };
    assert_eq!(categories(&[for_all("b")]), [7, 1, 1]);
    assert_eq!(categories(&[for_all("c")]), [7, 7, 1]);
    assert_eq!(
        categories(&[assistance(json!({"individualPLMNList": ["a", "c", "b"]}))]),
        [1, 7, 1]
    );

    // The list of Release 16 counts alone.
    let later = nested(
        2,
        json!({"uac-BarringInfo-v1630": {"uac-AC1-SelectAssistInfo-r16": ["notConfigured", "b"]}}),
    );
    assert_eq!(categories(&[for_all("a"), later.clone()]), [7, 1, 7]);
    assert_eq!(
        categories(&[assistance(json!({"individualPLMNList": ["a", "c", "a"]})), later]),
        [7, 1, 7]
    );
}

#[test]
fn a_category_that_is_asked_about_is_taken_as_it_is() {
    let cell = cell(&[shuts(&[1, 8, 40]), for_all("a")]);
    for (number, answer) in [(7, "allowed"), (8, BARRED), (40, BARRED), (41, "allowed")] {
        expect(&cell, &card(&[3], EAB), category(number), answer);
        assert_eq!(category_of(&cell, &card(&[3], EAB), category(number)), Some(number));
    }
    expect(&cell, &device(""), category(40).with_attempt(MoCsfb), BARRED);
    expect(&cell, &device(""), category(64), "unknown");
}

#[test]
fn the_text_speaks_of_a_category_that_is_asked_about() {
    for monitor in [
        cell(&[]),
        cell(&[shuts(&[40])]),
        cell(&[restricts(&[40], set("p00", "1100000"))]),
        heard([mib("barred")]),
    ] {
        let table = monitor.cells()[0].who_is_barred(&Device::default(), &category(40), &[MoData]);
        for text in [verdict(&monitor, &device(""), category(40)).to_string(), table.to_string()] {
            assert!(text.contains("access category 40") && !text.contains("mo-data"), "{text}");
        }
    }
}

#[test]
fn without_sib1_a_category_is_known_unless_category_1_could_replace_it() {
    let mib_alone = heard([mib("notBarred")]);
    let category = |toml, attempt| verdict(&mib_alone, &card(&[3], toml), attempt).access_category;
    assert_eq!(category("", MoData), Some(7));
    assert_eq!(category(EAB, Emergency), Some(2));
    assert_eq!(category(EAB, MoData), None);
}

#[test]
fn a_restricted_category_of_the_operator_is_noted_for_attempts_that_it_could_take_in() {
    let is_noted = |listed, question: cellbar::Request| {
        verdict(&cell(&[shuts(&[listed])]), &device(""), question)
            .to_string()
            .contains("operator's own")
    };
    assert!(is_noted(32, MoData.into_request()));
    assert!(!is_noted(31, MoData.into_request()));
    assert!(!is_noted(32, Emergency.into_request()));
    assert!(!is_noted(32, category(7)));
}

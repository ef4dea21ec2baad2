//! Extended access barring (TS 36.331 5.3.3.12, TS 24.301 D.1, TS 22.011 4.3.4).

use cellbar::Attempt::*;
use cellbar::{Channel, Coverage, Frame, Monitor, Profile, Request};
use serde_json::{Value, json};

use super::cell::*;
use crate::support::*;

fn cell(plmns: &[&str], sib14: Frame) -> Monitor {
    heard([sib1_eab(plmns), sib2(thresholds(&[49, 42, 34], 4)), sib14])
}

fn by_signal(threshold: &str) -> Frame {
    sib14(json!({"eab-PerRSRP-r15": threshold}))
}

fn rsrp(dbm: f64) -> Request {
    request(Attach, |request| request.rsrp = Some(dbm))
}

#[test]
fn the_leftmost_bit_is_class_0() {
    for barred in 0..10 {
        let bitmap: String = (0..10).map(|class| if class == barred { '1' } else { '0' }).collect();
        let monitor = cell(HOME, common_eab("a", &bitmap));
        for class in 0..10 {
            expect(
                &monitor,
                &card(&[class], EAB),
                Attach,
                if class == barred { "barred (eab)" } else { "allowed" },
            );
        }
    }
}

#[test]
fn ef_acc_runs_the_other_way() {
    // Encoded by pycrate: category a, bitmap 0001000000.
    let monitor = heard([Frame::new(Channel::LteSib14, [0x40, 0x40])]);
    let with = |acc: &str| format!("{EAB}\nfiles.EF_ACC = '{acc}'").parse::<Profile>().unwrap();
    expect(&monitor, &with("0008"), Attach, "barred (eab)");
    expect(&monitor, &with("0040"), Attach, "allowed");
}

#[test]
fn a_bar_has_no_draw_and_cites_its_bit() {
    let verdict = verdict(&cell(HOME, common_eab("a", "0001000000")), &card(&[3], EAB), Attach);
    assert_eq!((verdict.answer.pass_probability, verdict.answer.backoff_s), (None, None));
    let step = verdict.deciding_step().unwrap();
    assert_eq!(
        (step.clause, step.fields[0].frame, &step.fields[0].value),
        ("TS 36.331 5.3.3.12", 3, &json!("1000"))
    );
    assert!(
        step.fields[0]
            .path
            .ends_with("sib14-v1130.eab-Param-r11.eab-Common-r11.eab-BarringBitmap-r11")
    );
    assert_eq!(verdict.lifts.as_deref(), Some("SIB14 stops barring class 3"));
}

#[test]
fn nas_spares_special_classes_emergency_calls_and_paging_responses() {
    let monitor = cell(HOME, common_eab("a", EVERY_CLASS));
    for attempt in [Attach, MoSignalling, MoData, MoVoice, MoVideo, MoSms, MoCsfb] {
        expect(&monitor, &card(&[3], EAB), attempt, "barred (eab)");
        expect(&monitor, &card(&[3, 14], EAB), attempt, "allowed");
    }
    expect(&monitor, &card(&[3], EAB), Emergency, "allowed");
    expect(&monitor, &card(&[3], EAB), PagingResponse, "allowed");
}

#[test]
fn a_special_class_that_is_not_valid_here_gives_no_exemption() {
    let monitor = cell(&["002-02"], common_eab("a", EVERY_CLASS));
    expect(&monitor, &card(&[3, 11, 12], EAB), Attach, "barred (eab)");
    says(&verdict(&monitor, &card(&[3, 11, 12], EAB), Attach), "not counted: classes 11, 12");
}

#[test]
fn low_priority_alone_is_not_eab() {
    expect(
        &cell(HOME, common_eab("a", EVERY_CLASS)),
        &card(&[3], "nas.low_priority = true"),
        Attach,
        "allowed",
    );
}

#[test]
fn an_override_must_be_both_permitted_and_asked_for() {
    let monitor = cell(HOME, common_eab("a", EVERY_CLASS));
    let permitted = card(&[3], "nas.eab = true\nnas.eab_override = true");
    let asked = || request(MoData, |request| request.override_eab = true);
    expect(&monitor, &permitted, asked(), "allowed");
    expect(&monitor, &permitted, MoData, "barred (eab)");
    expect(&monitor, &card(&[3], EAB), asked(), "barred (eab)");
}

#[test]
fn class_barring_still_follows_eab() {
    let sib2 = sib2(barring(json!({"ac-BarringForMO-Signalling": shut()})));
    let monitor = heard([sib1_eab(HOME), sib2, common_eab("a", "1000000000")]);
    expect(&monitor, &card(&[3], EAB), Attach, "barred (acb)");
    expect(&monitor, &card(&[0], EAB), Attach, "barred (eab)");
}

#[test]
fn the_categories_narrow_from_a_to_c() {
    // For country 002 the first entry is 002-03: not the list's first, and not every listed one.
    let device = card(
        &[3],
        "ehplmn = ['004-04']\noperator_plmns = ['003-01', '002-03', '002-02']\nnas.eab = true",
    );
    let targeted = [
        ("001-01", "a"),
        ("004-04", "a"),
        ("002-03", "ab"),
        ("003-01", "ab"),
        ("002-02", "abc"),
        ("005-05", "abc"),
    ];
    for (plmn, categories) in targeted {
        for category in ["a", "b", "c"] {
            let answer = if categories.contains(category) { "barred (eab)" } else { "allowed" };
            expect(&cell(&[plmn], common_eab(category, EVERY_CLASS)), &device, Attach, answer);
        }
    }
}

#[test]
fn the_preferred_plmn_is_looked_for_in_all_the_mccs_of_a_country() {
    let device = card(&[3], "operator_plmns = ['311-480', '310-410']\nnas.eab = true");
    expect(&cell(&["310-410"], common_eab("c", EVERY_CLASS)), &device, Attach, "barred (eab)");
}

#[test]
fn a_card_with_several_ordinary_classes_is_admitted_by_any_and_one_with_none_could_be_any() {
    let monitor = cell(HOME, common_eab("a", "0001100000"));
    expect(&monitor, &card(&[3, 5], EAB), Attach, "allowed");
    expect(&monitor, &card(&[3, 4], EAB), Attach, "barred (eab)");
    expect(&monitor, &card(&[], EAB), Attach, "unknown");
    expect(&cell(HOME, common_eab("a", EVERY_CLASS)), &card(&[], EAB), Attach, "barred (eab)");
}

#[test]
fn the_thresholds_are_n_minus_141_and_equal_passes() {
    for (threshold, dbm) in [("thresh1", -92.0), ("thresh2", -99.0), ("thresh3", -107.0)] {
        let monitor = cell(HOME, by_signal(threshold));
        expect(&monitor, &card(&[3], EAB), rsrp(dbm), "allowed");
        expect(&monitor, &card(&[3], EAB), rsrp(dbm - 0.1), "barred (eab)");
        says(&verdict(&monitor, &card(&[3], EAB), rsrp(dbm + 1.0)), "within 1 dB");
        assert!(
            !verdict(&monitor, &card(&[3], EAB), rsrp(dbm - 2.0))
                .to_string()
                .contains("within 1 dB")
        );
    }
    says(
        &verdict(&cell(HOME, by_signal("thresh3")), &card(&[3], EAB), rsrp(-102.0)),
        "first three CE levels only",
    );
}

#[test]
fn the_signal_test_ignores_category_bitmap_and_plmn() {
    let sparing = json!({"eab-Param-r11": {"eab-Common-r11": eab_config("c", "0000000000")}, "eab-PerRSRP-r15": "thresh1"});
    expect(&cell(HOME, sib14(sparing)), &card(&[3], EAB), rsrp(-100.0), "barred (eab)");
}

#[test]
fn the_signal_test_touches_only_requests_that_are_subject_to_eab() {
    let monitor = cell(HOME, by_signal("thresh1"));
    expect(&monitor, &card(&[3], ""), rsrp(-130.0), "allowed");
    expect(&monitor, &card(&[3, 11], EAB), rsrp(-130.0), "allowed");
    expect(&monitor, &card(&[3], EAB), rsrp(-130.0).with_attempt(Emergency), "allowed");
}

#[test]
fn a_14_dbm_device_raises_the_thresholds() {
    let device = card(&[3], "nas.eab = true\ndevice.power_class_dbm = 14");
    for (p_max, raised) in [
        (json!({}), -90.0),
        (json!({"p-Max": 30}), -90.0),
        (json!({"p-Max": 20}), -93.0),
        (json!({"p-Max": 10}), -99.0),
    ] {
        let sib1 = sib1_with(HOME, &[schedules("sibType14-v1130"), p_max]);
        let monitor = heard([sib1, sib2(thresholds(&[49, 42, 34], 4)), by_signal("thresh2")]);
        expect(&monitor, &device, rsrp(raised), "allowed");
        expect(&monitor, &device, rsrp(raised - 1.0), "barred (eab)");
    }
}

#[test]
fn a_missing_rsrp_or_threshold_is_named() {
    let device = card(&[3], EAB);
    let unknown = verdict(&cell(HOME, by_signal("thresh2")), &device, Attach);
    assert_eq!(
        (unknown.answer.outcome.name(), &unknown.needs[..]),
        ("unknown", &["Give the RSRP.".to_owned()][..])
    );
    let with =
        |sib2_changes: Value| heard([sib1_eab(HOME), sib2(sib2_changes), by_signal("thresh2")]);
    for changes in [json!({}), thresholds(&[49], 2), thresholds(&[49, 42], 1)] {
        expect(&with(changes.clone()), &device, rsrp(-120.0), "unknown");
        says(&verdict(&with(changes), &device, rsrp(-120.0)), "threshold is not known");
    }
    assert_eq!(verdict(&heard([by_signal("thresh2")]), &device, Attach).needs.len(), 2);
}

#[test]
fn a_sure_bar_wins_over_an_unknown() {
    let both = json!({"eab-Param-r11": {"eab-Common-r11": eab_config("a", EVERY_CLASS)}, "eab-PerRSRP-r15": "thresh1"});
    expect(&cell(HOME, sib14(both)), &card(&[3], EAB), Attach, "barred (eab)");
    let waiting = |factor| {
        heard([
            sib1_eab(HOME),
            sib2(barring(json!({"ac-BarringForMO-Data": config(factor, "00000")}))),
        ])
    };
    expect(&waiting("p00"), &card(&[3], EAB), MoData, "barred (acb)");
    expect(&waiting("p30"), &card(&[3], EAB), MoData, "unknown");
}

/// TS 36.331 6.3.1, `eab-PerRSRP`.
#[test]
fn thresh0_spares_a_device_that_meets_the_normal_criterion_whatever_mode_it_has_chosen() {
    let quality = extension("v920", json!({"cellSelectionInfo-v920": {"q-QualMin-r9": -18}}));
    let cell = |more| {
        heard([sib1_with(HOME, &[schedules("sibType14-v1130"), more]), by_signal("thresh0")])
    };
    let enhanced = |rsrq| {
        request(Attach, |it| {
            (it.rsrp, it.rsrq, it.coverage) = (Some(-102.0), rsrq, Some(Coverage::Enhanced))
        })
    };
    let device = card(&[3], EAB);
    expect(&cell(json!({})), &device, enhanced(None), "allowed");
    expect(&cell(quality.clone()), &device, enhanced(Some(-10.0)), "allowed");
    expect(&cell(quality.clone()), &device, enhanced(Some(-19.0)), "barred (eab)");
    expect(&cell(quality), &device, enhanced(None), "barred (eab)");
    let plain = card(&[3], "nas.eab = true\ndevice.coverage_enhancement = false");
    expect(&cell(json!({})), &plain, Attach, "allowed");
}

#[test]
fn thresh0_goes_by_coverage_and_not_by_ce_level() {
    let ce = extension("v1310", json!({"cellSelectionInfoCE-r13": {"q-RxLevMinCE-r13": -68}}));
    let sib1 = sib1_with(
        HOME,
        &[schedules("sibType14-v1130"), json!({"cellSelectionInfo": {"q-RxLevMin": -60}}), ce],
    );
    let monitor = heard([sib1, sib2(thresholds(&[49, 42, 34], 4)), by_signal("thresh0")]);
    let device = card(&[3], EAB);
    // -119 dBm is in CE level 3, and still in normal coverage.
    expect(&monitor, &device, rsrp(-119.0), "allowed");
    expect(&monitor, &device, rsrp(-120.0), "barred (eab)");
    expect(&monitor, &device, Attach, "unknown");
    for (coverage, answer) in [(Coverage::Normal, "allowed"), (Coverage::Enhanced, "barred (eab)")]
    {
        expect(
            &monitor,
            &device,
            request(Attach, |request| request.coverage = Some(coverage)),
            answer,
        );
    }
}

#[test]
fn an_eab_setting_that_the_card_does_not_tell_matters_only_where_eab_bars() {
    let device = card(&[3], "nas.eab = 'unknown'");
    expect(&cell(HOME, common_eab("a", "0001000000")), &device, Attach, "unknown");
    expect(&cell(HOME, common_eab("a", "1110111111")), &device, Attach, "allowed");
}

#[test]
fn lte_has_no_cs_domain_so_a_call_may_override_eab() {
    let cell = heard([sib1_eab(HOME), common_eab("a", EVERY_CLASS)]);
    let permitted = card(&[3], "nas.eab = true\nnas.eab_override = true");
    let call = verdict(&cell, &permitted, request(MoVoice, |request| request.override_eab = true));
    assert_eq!((call.answer.to_string().as_str(), call.domain), ("allowed", None));
}

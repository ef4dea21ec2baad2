//! Which PLMN is selected, how PLMNs are numbered, and where special classes are valid
//! (TS 36.331 6.2.2, 6.3.1; TS 22.011 4.3.1; TS 23.122 1.2).

use cellbar::Attempt::*;
use cellbar::{Profile, Request};
use serde_json::{Value, json};

use super::cell::*;
use crate::support::*;

fn on(plmn: &str) -> Request {
    request(MoData, |request| request.plmn = Some(plmn.parse().unwrap()))
}

/// The special classes that a cell of `plmn` counts for a device with this TOML.
fn valid_classes(toml: &str, plmn: &str) -> Vec<u8> {
    let monitor = heard([
        sib1(&[plmn]),
        sib2(barring(json!({"ac-BarringForMO-Data": config("p00", "00000")}))),
    ]);
    let is_exempt = |class: &u8| {
        let profile: Profile = format!("access_classes = [3, {class}]\n{toml}").parse().unwrap();
        verdict(&monitor, &profile, MoData).answer.outcome.name() == "allowed"
    };
    (11..=15).filter(is_exempt).collect()
}

#[test]
fn classes_11_and_15_are_valid_at_home_and_12_to_14_in_the_home_country() {
    assert_eq!(valid_classes("hplmn = '001-01'", "001-01"), [11, 12, 13, 14, 15]);
    assert_eq!(valid_classes("hplmn = '001-01'", "001-02"), [12, 13, 14]);
    assert_eq!(valid_classes("hplmn = '001-01'", "001-001"), [12, 13, 14]);
    assert_eq!(valid_classes("hplmn = '001-01'", "002-01"), [0; 0]);
}

#[test]
fn an_ehplmn_list_replaces_the_imsis_plmn() {
    assert_eq!(valid_classes("hplmn = '001-01'\nehplmn = ['001-02']", "001-01"), [12, 13, 14]);
    assert_eq!(
        valid_classes("hplmn = '001-01'\nehplmn = ['001-02']", "001-02"),
        [11, 12, 13, 14, 15]
    );
}

#[test]
fn an_ehplmn_abroad_validates_11_and_15_only() {
    assert_eq!(valid_classes("hplmn = '001-01'\nehplmn = ['002-02']", "002-02"), [11, 15]);
}

#[test]
fn a_country_can_have_several_mccs() {
    assert_eq!(valid_classes("hplmn = '310-410'", "313-100"), [12, 13, 14]);
    assert_eq!(valid_classes("hplmn = '310-410'", "317-100"), [0; 0]);
}

#[test]
fn the_default_plmn_is_home_then_the_operators_best_then_the_first() {
    let monitor = heard([sib1(&["002-02", "002-03", "002-04", "001-01"])]);
    let selected =
        |toml: &str| verdict(&monitor, &toml.parse().unwrap(), Attach).plmn.unwrap().to_string();
    assert_eq!(selected("hplmn = '001-01'\noperator_plmns = ['002-03']"), "001-01");
    assert_eq!(selected("hplmn = '001-01'\nehplmn = ['002-04', '002-03']"), "002-04");
    assert_eq!(
        selected("hplmn = '009-09'\noperator_plmns = ['005-05', '002-04', '002-03']"),
        "002-04"
    );
    assert_eq!(selected("hplmn = '009-09'"), "002-02");
    assert_eq!(selected("hplmn = '002-035'"), "002-03");
}

fn shut_for(index: u8) -> Value {
    let info = json!({"ac-BarringForEmergency-r12": false, "ac-BarringForMO-Data-r12": shut()});
    json!({"ac-BarringPerPLMN-List-r12": [{"plmn-IdentityIndex-r12": index, "ac-BarringInfo-r12": info}]})
}

fn eab_list(barred: &[bool]) -> cellbar::Frame {
    let entry = |&barred: &bool| {
        if barred { json!({"eab-Config-r11": eab_config("a", EVERY_CLASS)}) } else { json!({}) }
    };
    sib14(
        json!({"eab-Param-r11": {"eab-PerPLMN-List-r11": barred.iter().map(entry).collect::<Value>()}}),
    )
}

#[test]
fn sib2_lists_go_by_index_and_sib14_lists_by_position() {
    let monitor = heard([
        sib1_eab(&["001-01", "001-02", "001-03"]),
        sib2(shut_for(3)),
        eab_list(&[false, true, false]),
    ]);
    let device = card(&[3], EAB);
    expect(&monitor, &device, on("001-01"), "allowed");
    expect(&monitor, &device, on("001-02"), "barred (eab)");
    expect(&monitor, &device, on("001-03"), "barred (acb)");
}

#[test]
fn numbering_runs_on_through_the_release_14_lists_and_an_mcc_comes_from_the_entry_before() {
    let further = json!({"plmn-IdentityList-r14": plmn_list(&["003-01", "-07!"]), "trackingAreaCode-r14": "0002", "cellIdentity-r14": "00002020"});
    let sib1 = sib1_with(
        &["001-01", "002-01", "-05"],
        &[extension("v1430", json!({"cellAccessRelatedInfoList-r14": [further]}))],
    );
    let monitor = heard([sib1, sib2(shut_for(4))]);
    let device = card(&[3], "");
    expect(&monitor, &device, on("002-05"), "allowed");
    expect(&monitor, &device, on("001-05"), "barred (limited-service)");
    expect(&monitor, &device, on("003-01"), "barred (acb)");
    expect(&monitor, &device, on("003-07"), "barred (cell-reserved)");
}

#[test]
fn a_positional_list_that_is_too_short_bars_nothing_and_is_flagged() {
    let monitor = heard([sib1_eab(&["001-02", "001-01"]), eab_list(&[true])]);
    expect(&monitor, &card(&[3], EAB), Attach, "allowed");
    says(&verdict(&monitor, &card(&[3], EAB), Attach), "too short for PLMN number 2");
}

#[test]
fn without_sib1_a_list_decides_only_if_all_its_entries_agree() {
    let device = card(&[3], EAB);
    expect(&heard([eab_list(&[true, false])]), &device, on("001-01"), "unknown");
    expect(&heard([eab_list(&[true, true])]), &device, Attach, "barred (eab)");
    expect(&heard([eab_list(&[false, false])]), &device, Attach, "allowed");
    expect(&heard([sib2(shut_for(6))]), &device, MoData, "unknown");
    expect(&heard([sib2(shut_for(6))]), &card(&[3], ""), Attach, "allowed");
}

#[test]
fn without_a_plmn_roaming_is_unknown_where_it_matters() {
    let monitor = heard([common_eab("b", EVERY_CLASS)]);
    expect(&monitor, &card(&[3], EAB), MoData, "unknown");
    expect(&monitor, &card(&[3], EAB), on("001-01"), "allowed");
    expect(&monitor, &card(&[3], EAB), on("002-02"), "barred (eab)");
    expect(&heard([common_eab("a", EVERY_CLASS)]), &card(&[3, 11], EAB), MoData, "unknown");
    let homeless: Profile = "access_classes = [3]\nnas.eab = true".parse().unwrap();
    assert_eq!(
        verdict(&monitor, &homeless, on("001-01")).needed[0].kind,
        cellbar::NeedKind::HomeNetwork
    );
}

#[test]
fn a_forbidden_plmn_can_be_selected_only_by_hand() {
    let device = card(&[3], "forbidden_plmns = ['002-02', '001-01']\noperator_plmns = ['002-02']");
    let only = heard([sib1(&["002-02"])]);
    expect(&only, &device, Attach, "barred (forbidden-plmn)");
    let by_hand = verdict(&only, &device, request(Attach, |it| it.plmn = "002-02".parse().ok()));
    assert_eq!(by_hand.answer.to_string(), "allowed");
    says(&by_hand, "the card forbids 002-02");

    let selected =
        |plmns| verdict(&heard([sib1(plmns)]), &device, Attach).plmn.unwrap().to_string();
    assert_eq!(selected(&["002-02", "003-03"]), "003-03");
    // TS 23.122 3.1: the home network is never forbidden.
    assert_eq!(selected(&["003-03", "001-01"]), "001-01");

    // What is left is limited service.
    expect(&only, &device, Emergency, "barred (limited-service)");
    let supports = extension("v920", json!({"ims-EmergencySupport-r9": "true"}));
    expect(&heard([sib1_with(&["002-02"], &[supports])]), &device, Emergency, "allowed");
}

#[test]
fn a_roamer_passes_over_a_plmn_for_which_the_cell_is_reserved() {
    let mut value = sib1_value(&["002-02", "003-03"]);
    let access = &mut value["cellAccessRelatedInfo"];
    access["plmn-IdentityList"][0]["cellReservedForOperatorUse"] = json!("reserved");
    let monitor = heard([message(cellbar::Channel::LteSib1, &value)]);
    let judged = verdict(&monitor, &card(&[3], ""), Attach);
    assert_eq!((judged.answer.to_string(), judged.plmn), ("allowed".into(), "003-03".parse().ok()));
    let by_hand = request(Attach, |it| it.plmn = "002-02".parse().ok());
    expect(&monitor, &card(&[3], ""), by_hand, "barred (cell-reserved)");
}

#[test]
fn an_imsis_plmn_that_the_ehplmn_list_omits_is_not_selected_as_home() {
    let device = card(&[3], "ehplmn = ['001-02']\noperator_plmns = ['001-03']");
    expect(&heard([sib1(&["001-01!", "001-03"])]), &device, Attach, "allowed");
}

#[test]
fn in_limited_service_classes_count_as_in_the_cells_own_plmn() {
    let ims = extension("v920", json!({"ims-EmergencySupport-r9": "true"}));
    let monitor = heard([
        sib1_with(&["002-02"], &[ims]),
        sib2(barring(json!({"ac-BarringForEmergency": true}))),
    ]);
    expect(&monitor, &card(&[3, 11], ""), on("001-01").with_attempt(Emergency), "barred (acb)");
}

#[test]
fn without_an_imsi_the_cards_lists_still_tell_what_they_can() {
    let with = |list: &str| {
        format!("access_classes = [3]\nnas.eab = true\n{list}").parse::<Profile>().unwrap()
    };
    let cell = |category| heard([sib1_eab(HOME), common_eab(category, EVERY_CLASS)]);
    expect(&cell("b"), &with("ehplmn = ['001-01']"), Attach, "allowed");
    expect(&cell("c"), &with("operator_plmns = ['001-01']"), Attach, "allowed");
    expect(&cell("b"), &with("operator_plmns = ['001-01']"), Attach, "unknown");
    expect(&cell("c"), &with(""), Attach, "unknown");
}

#[test]
fn a_device_without_classes_is_said_to_be_taken_for_an_ordinary_one() {
    let monitor = heard([sib1_eab(HOME), common_eab("a", EVERY_CLASS)]);
    let verdict = verdict(&monitor, &EAB.parse().unwrap(), Attach);
    says(&verdict, "taken to have none of 11-15");
    assert_eq!(verdict.lifts.as_deref(), Some("SIB14 stops barring the device's class"));
}

//! Whether the device may camp (TS 36.304 4.3, 5.2.3.2, 5.3.1; TS 36.331 5.2.2.5, 5.2.2.7).

use cellbar::Attempt::*;
use cellbar::{Monitor, Request};
use serde_json::{Value, json};

use super::cell::*;
use crate::support::*;

fn cell(changes: &[Value]) -> Monitor {
    heard([sib1_with(HOME, changes)])
}

fn access(members: Value) -> Value {
    json!({"cellAccessRelatedInfo": members})
}

fn barred() -> Value {
    access(json!({"cellBarred": "barred"}))
}

fn signal(rsrp: f64, rsrq: Option<f64>) -> Request {
    request(Attach, |request| (request.rsrp, request.rsrq) = (Some(rsrp), rsrq))
}

#[test]
fn a_barred_cell_is_barred_for_everyone() {
    for attempt in [Attach, Emergency, PagingResponse] {
        expect(&cell(&[barred()]), &card(&[3, 11, 15], ""), attempt, "barred (cell-barred)");
    }
}

#[test]
fn the_frequency_goes_with_the_cell_unless_it_is_a_csg_cell() {
    let text = |changes: &[Value]| {
        verdict(&cell(changes), &card(&[3], ""), Attach).deciding_step().unwrap().result.clone()
    };
    let whole = access(json!({"intraFreqReselection": "notAllowed"}));
    assert!(text(&[barred(), whole.clone()]).contains("its frequency"));
    assert!(!text(&[barred()]).contains("its frequency"));
    assert!(
        !text(&[barred(), whole, access(json!({"csg-Indication": true}))])
            .contains("its frequency")
    );
}

#[test]
fn a_reserved_cell_admits_only_a_valid_class_11_or_15() {
    let monitor = heard([sib1(&["002-02", "001-01!"])]);
    for (class, answer) in [
        (11, "allowed"),
        (15, "allowed"),
        (12, "barred (cell-reserved)"),
        (14, "barred (cell-reserved)"),
    ] {
        expect(&monitor, &card(&[3, class], ""), Emergency, answer);
    }
    expect(
        &monitor,
        &card(&[3], ""),
        request(Attach, |request| request.plmn = "002-02".parse().ok()),
        "allowed",
    );
    expect(&heard([sib1(&["002-02!"])]), &card(&[3, 11], ""), Attach, "barred (cell-reserved)");
}

#[test]
fn the_crs_flags_count_only_where_both_cell_and_device_mute() {
    let crs = |barred: &str, config: Value| {
        extension("v1530", patched(json!({"cellBarred-CRS-r15": barred}), &config))
    };
    let enabled = json!({"crs-IntfMitigConfig-r15": {"crs-IntfMitigEnabled": null}});
    let (ordinary, muting) = (card(&[3], ""), card(&[3], "device.crs_muting = true"));
    expect(&cell(&[crs("barred", json!({}))]), &muting, Attach, "allowed");
    expect(&cell(&[crs("barred", enabled.clone())]), &ordinary, Attach, "allowed");
    expect(&cell(&[crs("barred", enabled.clone())]), &muting, Attach, "barred (cell-barred)");
    expect(&cell(&[barred(), crs("notBarred", enabled.clone())]), &muting, Attach, "allowed");

    let reserved = patched(
        enabled,
        &json!({"plmn-IdentityList-v1530": [{"cellReservedForOperatorUse-CRS-r15": "reserved"}]}),
    );
    expect(&cell(&[crs("notBarred", reserved.clone())]), &muting, Attach, "barred (cell-reserved)");
    expect(&cell(&[crs("notBarred", reserved)]), &ordinary, Attach, "allowed");

    let prbs = crs("barred", json!({"crs-IntfMitigConfig-r15": {"crs-IntfMitigNumPRBs": "n6"}}));
    expect(&cell(std::slice::from_ref(&prbs)), &muting, Attach, "allowed");
    expect(&cell(&[bandwidth_reduced(&json!({})), prbs]), &muting, Attach, "barred (cell-barred)");
}

#[test]
fn an_ntn_cell_is_barred_only_for_other_devices() {
    let ntn = |flag: &str| {
        extension("v1700", json!({"cellAccessRelatedInfo-NTN-r17": {"cellBarred-NTN-r17": flag}}))
    };
    let satellite = card(&[3], "device.ntn = true");
    expect(&cell(&[barred(), ntn("notBarred")]), &satellite, Attach, "allowed");
    expect(&cell(&[barred(), ntn("notBarred")]), &card(&[3], ""), Attach, "barred (cell-barred)");
    expect(&cell(&[ntn("barred")]), &satellite, Attach, "barred (cell-barred)");
    expect(&cell(&[barred()]), &satellite, Attach, "barred (cell-barred)");
}

#[test]
fn an_iab_node_needs_support_and_nothing_else() {
    let node = card(&[3], "device.iab = true\ndevice.csg_ids = []");
    let support =
        extension("v1610", json!({"plmn-IdentityList-v1610": [{"iab-Support-r16": "true"}]}));
    let closed =
        sib1_with(&["001-01!"], &[barred(), access(json!({"csg-Indication": true})), support]);
    let monitor = heard([closed, sib2(barring(json!({"ac-BarringForMO-Signalling": shut()})))]);
    expect(&monitor, &node, Attach, "allowed");
    expect(&cell(&[]), &node, Attach, "barred (unsupported)");
}

#[test]
fn category_0_and_lte_m_devices_need_the_cell_to_serve_them() {
    let category_0 = card(&[3], "device.category_0 = true");
    expect(&cell(&[]), &category_0, Attach, "barred (unsupported)");
    let allowed = extension(
        "v1250",
        json!({"cellAccessRelatedInfo-v1250": {"category0Allowed-r12": "true"}}),
    );
    expect(&cell(&[allowed]), &category_0, Attach, "allowed");

    let lte_m = card(&[3], "device.lte_m = true");
    expect(&heard([mib(0), sib1(HOME)]), &lte_m, Attach, "barred (unsupported)");
    expect(&heard([mib(0)]), &lte_m, Attach, "barred (unsupported)");
    expect(&heard([mib(4), sib1(HOME)]), &lte_m, Attach, "allowed");
    expect(&heard([mib(0), sib1(HOME)]), &card(&[3], ""), Attach, "allowed");
    assert_eq!(verdict(&cell(&[]), &lte_m, Attach).missing, ["MIB", "SIB2", "SIB1-BR"]);
}

#[test]
fn the_device_needs_one_of_the_cells_bands() {
    let wide = json!({"freqBandIndicator-v9e0": 66, "multiBandInfoList-v9e0": [{}, {"freqBandIndicator-v9e0": 85}]});
    let late = json!({"lateNonCriticalExtension": {"containing": {"multiBandInfoList": [4, 64], "nonCriticalExtension": wide}}});
    let monitor = cell(&[json!({"freqBandIndicator": 64}), extension("v890", late)]);
    for (band, answer) in
        [(66, "allowed"), (4, "allowed"), (85, "allowed"), (64, "barred (unsupported)")]
    {
        expect(&monitor, &card(&[3], &format!("device.bands = [1, {band}]")), Attach, answer);
    }
    expect(&cell(&[]), &card(&[3], "device.bands = [20]"), Attach, "allowed");
}

#[test]
fn a_csg_cell_gives_outsiders_limited_service() {
    let csg = |closed: bool| access(json!({"csg-Indication": closed, "csg-Identity": "000000e0"}));
    let ims = extension("v920", json!({"ims-EmergencySupport-r9": "true"}));
    let (member, outsider) =
        (card(&[3], "device.csg_ids = [7]"), card(&[3], "device.csg_ids = [8]"));
    expect(&cell(&[csg(true)]), &member, Attach, "allowed");
    expect(&cell(&[csg(true)]), &member, Emergency, "allowed");
    expect(&cell(&[csg(true)]), &card(&[3], ""), Attach, "unknown");
    expect(&cell(&[csg(true)]), &outsider, Attach, "barred (limited-service)");
    expect(&cell(&[csg(true)]), &outsider, Emergency, "barred (limited-service)");
    expect(&cell(&[csg(true), ims]), &outsider, Emergency, "allowed");
    expect(&cell(&[csg(false)]), &outsider, Attach, "allowed");
}

#[test]
fn a_cell_without_the_selected_plmn_gives_limited_service() {
    let elsewhere = |attempt| request(attempt, |request| request.plmn = "002-02".parse().ok());
    let with_ims = cell(&[extension("v920", json!({"ims-EmergencySupport-r9": "true"}))]);
    expect(&with_ims, &card(&[3], ""), elsewhere(Attach), "barred (limited-service)");
    expect(&with_ims, &card(&[3], ""), elsewhere(Emergency), "allowed");
    expect(&cell(&[]), &card(&[3], ""), elsewhere(Emergency), "barred (limited-service)");
}

fn level(steps: i32) -> Value {
    json!({"cellSelectionInfo": {"q-RxLevMin": steps}})
}

/// Asserts that a device camps just above `dbm`, and not at it.
#[track_caller]
fn assert_minimum(monitor: &Monitor, toml: &str, dbm: f64) {
    expect(monitor, &card(&[3], toml), signal(dbm + 0.5, None), "allowed");
    expect(monitor, &card(&[3], toml), signal(dbm, None), "barred (coverage)");
}

#[test]
fn the_selection_criterion_is_strict() {
    assert_minimum(&cell(&[level(-60)]), "", -120.0);
    let monitor =
        cell(&[extension("v920", json!({"cellSelectionInfo-v920": {"q-QualMin-r9": -18}}))]);
    expect(&monitor, &card(&[3], ""), signal(-100.0, Some(-18.0)), "barred (coverage)");
    expect(&monitor, &card(&[3], ""), signal(-100.0, Some(-17.5)), "allowed");
    expect(&cell(&[]), &card(&[3], ""), signal(-100.0, Some(-40.0)), "allowed");
}

#[test]
fn enhanced_coverage_reaches_further_for_devices_that_may_use_it() {
    let monitor = cell(&[
        level(-60),
        extension("v1310", json!({"cellSelectionInfoCE-r13": {"q-RxLevMinCE-r13": -65}})),
        extension("v1350", json!({"cellSelectionInfoCE1-r13": {"q-RxLevMinCE1-r13": -70}})),
        extension("v1360", json!({"cellSelectionInfoCE1-v1360": {"delta-RxLevMinCE1-v1360": -3}})),
    ]);
    assert_minimum(&monitor, "", -146.0);
    assert_minimum(&monitor, "device.ce_mode_b = false", -130.0);
    assert_minimum(&monitor, "device.coverage_enhancement = false", -120.0);
}

#[test]
fn a_weak_transmitter_needs_a_stronger_signal() {
    let p_max = |dbm: i32| json!({"p-Max": dbm});
    assert_minimum(&cell(&[level(-60), p_max(26)]), "", -117.0);
    assert_minimum(&cell(&[level(-60), p_max(20)]), "", -120.0);
    assert_minimum(&cell(&[level(-60)]), "device.power_class_dbm = 14", -120.0);
    let offset = extension(
        "v1530",
        json!({"cellSelectionInfoCE-v1530": {"powerClass14dBm-Offset-r15": "dB-3"}}),
    );
    assert_minimum(&cell(&[level(-60), p_max(23)]), "device.power_class_dbm = 14", -111.0);
    assert_minimum(
        &cell(&[level(-60), p_max(23), offset.clone()]),
        "device.power_class_dbm = 14",
        -114.0,
    );
    assert_minimum(&cell(&[level(-60), p_max(23), offset]), "device.power_class_dbm = 20", -117.0);
}

#[test]
fn an_additional_power_limit_adds_to_the_compensation() {
    let limits =
        json!({"freqBandInfo-r10": [{"additionalPmax-r10": 23, "additionalSpectrumEmission": 4}]});
    let late =
        extension("v890", json!({"lateNonCriticalExtension": {"containing": nested(2, limits)}}));
    // Pcompensation = max(20 - 23, 0) - (min(23, 23) - min(20, 23)) = -3.
    assert_minimum(&cell(&[level(-60), json!({"p-Max": 20}), late]), "", -123.0);
}

//! Cell status and cell selection (TS 36.304 5.2.3.2a, 5.3.1).

use cellbar::Attempt::*;
use cellbar::Monitor;
use serde_json::{Value, json};

use super::cell::*;
use crate::support::*;

fn cell(changes: &[Value]) -> Monitor {
    heard([mib(false), sib1_with(HOME, changes)])
}

#[test]
fn a_barred_cell_is_barred_for_everyone() {
    let barred = cell(&[access(json!({"cellBarred-r13": "barred"}))]);
    for attempt in [MoData, PagingResponse, ExceptionData] {
        expect(&barred, &card(&[3, 11, 15], EXCEPTIONS), attempt, "barred (cell-barred)");
    }
}

#[test]
fn a_reservation_is_per_plmn_and_admits_classes_11_and_15() {
    let cell = heard([mib(false), sib1(&["002-02", "001-01!"])]);
    expect(&cell, &card(&[3, 12], ""), MoData, "barred (cell-reserved)");
    expect(&cell, &card(&[3, 15], ""), MoData, "allowed");
    expect(&cell, &card(&[3], ""), request(MoData, |r| r.plmn = "002-02".parse().ok()), "allowed");
}

#[test]
fn an_ntn_device_obeys_the_ntn_flag_if_there_is_one() {
    let satellite = |ordinary: &str, ntn: &str| {
        let flag = nested(6, json!({"cellAccessRelatedInfo-NTN-r17": {"cellBarred-NTN-r17": ntn}}));
        cell(&[access(json!({"cellBarred-r13": ordinary})), flag])
    };
    expect(&satellite("barred", "notBarred"), &device("ntn = true"), MoData, "allowed");
    expect(&satellite("barred", "notBarred"), &device(""), MoData, "barred (cell-barred)");
    expect(
        &satellite("notBarred", "barred"),
        &device("ntn = true"),
        MoData,
        "barred (cell-barred)",
    );
    expect(&cell(&[]), &device("ntn = true"), MoData, "allowed");
}

#[test]
fn the_device_needs_a_band_and_its_network() {
    let cell = cell(&[json!({"multiBandInfoList-r13": [{}, {"freqBandIndicator-r13": 28}]})]);
    expect(&cell, &device("bands = [20]"), MoData, "allowed");
    expect(&cell, &device("bands = [28]"), MoData, "allowed");
    expect(&cell, &device("bands = [8]"), MoData, "barred (unsupported)");
    let elsewhere =
        verdict(&cell, &device(""), request(MoData, |r| r.plmn = "002-02".parse().ok()));
    assert_eq!(elsewhere.answer.to_string(), "barred (limited-service)");
    assert_eq!(elsewhere.deciding_step().unwrap().result, "the cell does not offer 002-02");
}

#[test]
fn the_signal_must_be_strictly_above_the_minimum() {
    let delta = nested(1, json!({"cellSelectionInfo-v1350": {"delta-RxLevMin-v1350": -3}}));
    let offsets = nested(
        2,
        json!({"cellSelectionInfo-v1430": {"powerClass14dBm-Offset-r14": "dB-3", "ce-authorisationOffset-r14": "dB10"}}),
    );
    let p_max = json!({"p-Max-r13": 23});
    let extra = json!({"p-Max-r13": 20, "freqBandInfo-r13": [{"additionalPmax-r13": 22, "additionalSpectrumEmission-r13": 1}]});
    for (changes, keys, minimum) in [
        (vec![], "", -130.0),
        (vec![delta], "", -136.0),
        (vec![offsets.clone()], "", -130.0),
        (vec![offsets.clone()], "coverage_enhancement = false", -120.0),
        (vec![p_max.clone()], "power_class_dbm = 20", -127.0),
        (vec![p_max, offsets], "power_class_dbm = 14", -124.0),
        (vec![extra], "", -132.0),
    ] {
        for (rsrp, answer) in [(minimum, "barred (coverage)"), (minimum + 0.5, "allowed")] {
            expect(
                &cell(&changes),
                &device(keys),
                request(MoData, |r| r.rsrp = Some(rsrp)),
                answer,
            );
        }
    }
    let poor = request(MoData, |r| (r.rsrp, r.rsrq) = (Some(-90.0), Some(-30.0)));
    expect(&cell(&[]), &device(""), poor, "barred (coverage)");
}

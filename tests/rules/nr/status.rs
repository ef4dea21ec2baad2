//! Cell status (TS 38.304 5.3.1; TS 38.331 5.2.2.4.1, 5.2.2.4.2).

use cellbar::Attempt::*;
use cellbar::{Frame, Profile};
use serde_json::{Value, json};

use super::cell::*;
use crate::support::*;

const CLOSED: &str = "barred (cell-barred)";
const UNSUPPORTED: &str = "barred (unsupported)";

/// The answer to an emergency call, and what is missing.
fn state(keys: &str, frames: impl IntoIterator<Item = Frame>) -> String {
    let verdict = verdict(&heard(frames), &device(keys), Emergency);
    format!("{} {:?}", verdict.answer, verdict.missing).replace('"', "")
}

fn redcap(config: Value) -> Value {
    v1700(json!({"intraFreqReselectionRedCap-r17": "allowed", "redCap-ConfigCommon-r17": config}))
}

fn redcap_flags(one: &str, two: &str) -> Value {
    redcap(
        json!({"cellBarredRedCap-r17": {"cellBarredRedCap1Rx-r17": one, "cellBarredRedCap2Rx-r17": two}}),
    )
}

fn eredcap_flags(one: &str, two: &str) -> Value {
    let flags = json!({"cellBarred-eRedCap1Rx-r18": one, "cellBarred-eRedCap2Rx-r18": two});
    v1800(
        json!({"intraFreqReselection-eRedCap-r18": "allowed", "eRedCap-ConfigCommon-r18": {"cellBarred-eRedCap-r18": flags}}),
    )
}

#[test]
fn the_bar_is_in_the_mib_so_sib1_alone_cannot_settle_it() {
    assert_eq!(state("", [mib("barred")]), "barred (cell-barred) [SIB1]");
    assert_eq!(state("", [mib("notBarred")]), "allowed [SIB1]");
    assert_eq!(state("", [sib1(&[])]), "allowed [MIB]");
    assert_eq!(state("", [mib("notBarred"), sib1(&[])]), "allowed []");
    expect(&heard([sib1(&[])]), &device(""), request(MoData, |r| r.strict = true), "unknown");
    expect(
        &heard([mib("barred"), sib1(&[])]),
        &card(&[3, 11], "mps = true"),
        PagingResponse,
        CLOSED,
    );
}

#[test]
fn the_nes_field_opens_a_barred_cell_by_being_present() {
    let opened = || sib1(&[v1800(json!({"cellBarredNES-r18": "notBarred"}))]);
    assert_eq!(state("nes = true", [mib("barred"), opened()]), "allowed []");
    assert_eq!(state("nes = true", [opened()]), "allowed []");
    assert_eq!(state("", [mib("barred"), opened()]), "barred (cell-barred) []");
    assert_eq!(state("nes = true", [mib("barred"), sib1(&[])]), "barred (cell-barred) []");
    assert_eq!(state("nes = true", [mib("barred")]), "unknown [SIB1]");
    assert_eq!(state("nes = true", [mib("notBarred")]), "allowed [SIB1]");
}

#[test]
fn satellite_and_air_access_ignore_the_mib_and_need_their_own_flag() {
    let ntn = |flag: &str| v1700(json!({"cellBarredNTN-r17": flag}));
    let open = || ntn("notBarred");
    for (keys, name, is_satellite) in [
        ("atg = true", "cellBarredATG-r18", false),
        ("fixed_vsat = true", "cellBarredFixedVSAT-r18", true),
        ("mobile_vsat = true", "cellBarredMobileVSAT-r18", true),
    ] {
        let own = |flag: &str| v1800(json!({name: flag}));
        let answer = |changes: &[Value]| state(keys, [mib("barred"), sib1(changes)]);
        assert_eq!(answer(&[open(), own("notBarred")]), "allowed []", "{keys}");
        assert_eq!(answer(&[open(), own("barred")]), "barred (cell-barred) []", "{keys}");
        assert_eq!(answer(&[open()]), "barred (unsupported) []", "{keys}");
        assert_eq!(answer(&[own("notBarred")]) == "allowed []", !is_satellite, "{keys}");
    }
    assert_eq!(state("ntn = true", [mib("barred"), sib1(&[open()])]), "allowed []");
    assert_eq!(state("ntn = true", [sib1(&[ntn("barred")])]), "barred (cell-barred) []");
    assert_eq!(state("ntn = true", [sib1(&[])]), "barred (unsupported) []");
    assert_eq!(state("ntn = true", [mib("barred")]), "unknown [SIB1]");
    assert_eq!(state("", [sib1(&[ntn("barred")])]), "allowed [MIB]");
}

#[test]
fn a_cell_that_says_nothing_bars_redcap_but_one_that_omits_the_flags_does_not() {
    let profile = device("redcap = true");
    expect(&cell(&[]), &profile, MoData, UNSUPPORTED);
    expect(&cell(&[redcap(json!({}))]), &profile, MoData, "allowed");
    expect(
        &cell(&[redcap(json!({}))]),
        &device("redcap = true\nrx_branches = 1"),
        MoData,
        "allowed",
    );
    expect(&heard([mib("barred"), sib1(&[redcap(json!({}))])]), &profile, MoData, CLOSED);
    expect(&cell(&[redcap(json!({}))]), &device("eredcap = true"), MoData, UNSUPPORTED);
    expect(&cell(&[eredcap_flags("notBarred", "notBarred")]), &profile, MoData, UNSUPPORTED);
    expect(
        &cell(&[eredcap_flags("notBarred", "notBarred")]),
        &device("redcap = true\neredcap = true"),
        MoData,
        "allowed",
    );
}

#[test]
fn the_flag_that_counts_is_that_for_the_devices_receive_branches() {
    for (kind, flags) in
        [("redcap", redcap_flags as fn(&str, &str) -> Value), ("eredcap", eredcap_flags)]
    {
        let with = |branches: &str| device(&format!("{kind} = true\n{branches}"));
        for (one, two, answers) in [
            ("barred", "notBarred", [CLOSED, "allowed", "unknown"]),
            ("notBarred", "barred", ["allowed", CLOSED, "unknown"]),
            ("barred", "barred", [CLOSED; 3]),
        ] {
            let cell = cell(&[flags(one, two)]);
            for (branches, answer) in
                ["rx_branches = 1", "rx_branches = 2", ""].into_iter().zip(answers)
            {
                expect(&cell, &with(branches), Emergency, answer);
            }
            expect(&cell, &device(""), MoData, "allowed");
        }
    }
    let error = "[device]\nrx_branches = 4".parse::<Profile>().unwrap_err();
    assert!(error.to_string().contains("from 1 to 2"), "{error}");
}

#[test]
fn a_half_duplex_device_needs_an_fdd_cell_to_allow_it() {
    let profile = device("redcap = true\nhalf_duplex = true");
    expect(&cell(&[radio(json!({})), redcap(json!({}))]), &profile, MoData, UNSUPPORTED);
    expect(
        &cell(&[redcap(json!({"halfDuplexRedCapAllowed-r17": "true"}))]),
        &profile,
        MoData,
        "allowed",
    );
    expect(
        &cell(&[eredcap_flags("notBarred", "notBarred")]),
        &device("eredcap = true\nhalf_duplex = true"),
        MoData,
        UNSUPPORTED,
    );
    let pattern = json!({
        "dl-UL-TransmissionPeriodicity": "ms5", "nrofDownlinkSlots": 3, "nrofDownlinkSymbols": 6,
        "nrofUplinkSlots": 1, "nrofUplinkSymbols": 4
    });
    let tdd = radio(
        json!({"tdd-UL-DL-ConfigurationCommon": {"referenceSubcarrierSpacing": "kHz15", "pattern1": pattern}}),
    );
    expect(&cell(&[tdd, redcap(json!({}))]), &profile, MoData, "allowed");
}

#[test]
fn the_emergency_exemption_lifts_only_a_bar_by_receive_branches() {
    let without_ims = || v1800(json!({"barringExemptEmergencyCall-r18": "true"}));
    let exempt = || patched(without_ims(), &json!({"ims-EmergencySupport": "true"}));
    let xr = || v1800(json!({"cellBarred2RxXR-r18": "barred"}));
    for (keys, flags) in
        [("redcap = true", redcap_flags("barred", "barred")), ("xr_2rx = true", xr())]
    {
        expect(&cell(std::slice::from_ref(&flags)), &device(keys), Emergency, CLOSED);
        let limited = "barred (limited-service)";
        expect(&cell(&[flags.clone(), without_ims()]), &device(keys), Emergency, limited);
        expect(&cell(&[flags.clone(), exempt()]), &device(keys), Emergency, "allowed");
        expect(&cell(&[flags.clone(), exempt()]), &device(keys), category(2), "allowed");
        expect(&cell(&[flags.clone(), exempt()]), &device(keys), MoData, CLOSED);
        expect(&cell(&[flags.clone(), exempt(), shuts(&[2])]), &device(keys), Emergency, BARRED);
        expect(&heard([mib("barred"), sib1(&[flags, exempt()])]), &device(keys), Emergency, CLOSED);
    }
    expect(&cell(&[exempt()]), &device("redcap = true"), Emergency, UNSUPPORTED);
    expect(&cell(&[]), &device("xr_2rx = true"), MoData, "allowed");
    expect(&cell(&[xr()]), &device(""), MoData, "allowed");
}

#[test]
fn a_reduced_device_follows_its_own_reselection_field() {
    let own = [
        v1700(json!({"intraFreqReselectionRedCap-r17": "notAllowed"})),
        v1800(json!({"intraFreqReselection2RxXR-r18": "notAllowed"})),
    ];
    let cell = heard([mib("barred"), sib1(&own)]);
    for (keys, words) in [
        ("redcap = true", "and its frequency"),
        ("xr_2rx = true", "and its frequency"),
        ("", "avoids it for 300 s"),
    ] {
        says(&verdict(&cell, &device(keys), MoData), words);
    }
}

#[test]
fn no_identity_gets_into_a_cell_reserved_for_future_or_other_use() {
    for flag in ["cellReservedForFutureUse-r16", "cellReservedForOtherUse"] {
        let cell = cell(&[access(json!({flag: "true"}))]);
        expect(
            &cell,
            &card(&[3, 11, 15], "[device]\ncag_ids = [1]"),
            Emergency,
            "barred (cell-reserved)",
        );
    }
}

#[test]
fn an_iab_node_ignores_bars_and_access_control_but_needs_support() {
    let supported = groups(&[group(
        HOME,
        json!({"iab-Support-r16": "true", "cellReservedForOperatorUse": "reserved"}),
    )]);
    let closed =
        sib1(&[supported, access(json!({"cellReservedForOtherUse": "true"})), shuts(&[2])]);
    assert_eq!(state("iab = true", [mib("barred"), closed]), "allowed []");
    assert_eq!(state("iab = true", [sib1(&[])]), "barred (unsupported) []");
}

#[test]
fn the_device_needs_one_of_the_cells_nr_bands() {
    let in_band_8 = cell(&[radio(json!({}))]);
    expect(&in_band_8, &device("nr_bands = [8, 78]\nbands = [20]"), MoData, "allowed");
    expect(&in_band_8, &device("nr_bands = [78]"), MoData, UNSUPPORTED);
    expect(&cell(&[]), &device("nr_bands = [78]"), MoData, "allowed");
}

#[test]
fn the_signal_must_be_above_the_minimum() {
    let uplink = |band: u16, more: Value| {
        let info = patched(json!({"freqBandIndicatorNR": band}), &more);
        radio(
            json!({"uplinkConfigCommon": {"frequencyInfoUL": {"p-Max": 26, "frequencyBandList": [info]}}}),
        )
    };
    let additional =
        json!({"nr-NS-PmaxList": [{"additionalPmax": 21, "additionalSpectrumEmission": 0}]});
    for (change, minimum) in [
        (json!({}), -120.0),
        (uplink(8, json!({})), -117.0),
        (uplink(8, additional), -115.0),
        (uplink(257, json!({})), -120.0),
    ] {
        let cell = cell(&[json!({"cellSelectionInfo": {"q-RxLevMin": -60}}), change]);
        for (rsrp, answer) in [(minimum, "barred (coverage)"), (minimum + 0.5, "allowed")] {
            expect(&cell, &device(""), request(MoData, |r| r.rsrp = Some(rsrp)), answer);
        }
    }
}

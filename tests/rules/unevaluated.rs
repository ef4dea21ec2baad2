//! A mechanism that a cell announces, and that is not evaluated, leaves no sure verdict that it could
//! overturn.

use cellbar::Attempt::*;
use cellbar::{Attempt, Frame, Request};
use serde_json::{Value, json};

use crate::support::*;
use crate::utran::cell::{barring, extended, mib, open, sb, sib3};
use crate::{geran, lte, nr};

fn in_category(attempt: Attempt) -> Request {
    request(attempt, |it| it.acdc_category = Some(1))
}

fn mib_with(more: Value) -> Frame {
    mib(|mib| mib.more = more)
}

fn schedules_sib25() -> Frame {
    mib_with(json!({"vc50": {"extSIBTypeInfoSchedulingInfo-List": [{
        "extensionSIB-Type3": {"systemInfoType25": null},
        "schedulingInfo": {"scheduling": {"sib-Pos": {"rep64": 9}}},
        "valueTagInfo": {"cellValueTag": 1},
    }]}}))
}

/// TS 22.011 4.3.5.2.1.
#[test]
fn utran_acdc_may_admit_a_barred_class_and_bar_an_open_one() {
    let sib25 = || Frame::new("rrc.si.sib25".parse().unwrap(), [0]);
    for announcement in [schedules_sib25(), sib25()] {
        for (sib3, by_class) in [(open(), "allowed"), (sib3(barring(&[3, 10, 11])), "barred (acb)")]
        {
            let cell = heard([announcement.clone(), sib3]);
            for question in [MoData.into_request(), in_category(MoData), in_category(Attach)] {
                expect(&cell, &device(""), question, "unknown");
            }
            for attempt in [Attach, MoVoice, LocationUpdate, Emergency, PagingResponse] {
                expect(&cell, &device(""), attempt, by_class);
            }
            expect(&cell, &device("acdc = false"), MoData, by_class);
            expect(&cell, &card(&[3, 11], ""), on("001-01", MoData), by_class);
        }
    }
}

/// TS 25.300 16.
#[test]
fn eab_comes_before_utran_acdc() {
    let cell = heard([schedules_sib25(), open(), crate::utran::cell::sib21(&[3])]);
    expect(&cell, &card(&[3], EAB), MoData, "barred (eab)");
}

#[test]
fn a_scheduling_block_that_was_not_seen_may_list_sib25() {
    let frames = [mib(|mib| mib.sb1 = 1), open(), sb(1, 0)];
    expect(&heard(frames[..2].to_vec()), &device(""), in_category(MoData), "unknown");
    expect(&heard(frames), &device(""), in_category(MoData), "allowed");
}

/// TS 25.300 7.
#[test]
fn utran_access_groups_concern_the_data_of_a_connected_device() {
    let schedule = mib_with(json!({"v860": {"extSIBTypeInfoSchedulingInfo-List": [{
        "extensionSIB-Type2": {"systemInfoType24": null},
        "schedulingInfo": {"scheduling": {"sib-Pos": {"rep64": 9}}},
        "valueTagInfo": {"cellValueTag": 1},
    }]}}));
    let cell = heard([schedule, open()]);
    expect(&cell, &device(""), request(MoData, |it| it.connected = true), "unknown");
    expect(&cell, &device(""), request(MoVoice, |it| it.connected = true), "allowed");
    expect(&cell, &device(""), MoData, "allowed");
}

#[test]
fn a_utran_cell_may_be_for_broadcast_services_only() {
    let cell = sib3(extended(json!({}), json!({"v770": {"mbsfnOnlyService": "true"}})));
    expect(&heard([cell]), &device(""), MoVoice, "unknown");
}

#[test]
fn a_pbcch_has_its_own_control_of_packet_access() {
    let cell = heard([geran::cell::barring(&[3]), geran::cell::block("0106008040")]);
    for (class, by_class) in [(3, "barred (acb)"), (4, "allowed")] {
        expect(&cell, &card(&[class], ""), MoData, "unknown");
        expect(&cell, &card(&[class], ""), MoVoice, by_class);
    }
}

/// TS 44.018 10.5.2.4.
#[test]
fn si4_may_leave_cbq_to_si7_and_si8() {
    for (selection, answer) in [("4740", "barred (cell-barred)"), ("47c0", "unknown")] {
        let si4 = geran::cell::block(&format!("31061c 00f110 0001 {selection} e70000"));
        expect(&heard([si4]), &device(""), MoVoice, answer);
    }
}

#[test]
fn lte_may_restrict_unattended_data() {
    let common = json!({"udt-RestrictingForCommon-r13": {"udt-Restricting-r13": "true"}});
    let lifted = json!({"udt-RestrictingPerPLMN-List-r13": [{"plmn-IdentityIndex-r13": 2}]});
    let cell =
        heard([lte::cell::sib1(&["001-01", "002-02"]), lte::cell::sib2(patched(common, &lifted))]);
    expect(&cell, &device(""), MoData, "unknown");
    expect(&cell, &device(""), Attach, "allowed");
    expect(&cell, &device(""), on("002-02", MoData), "allowed");
}

/// TS 38.304 5.2.3.2.
#[test]
fn a_supplementary_uplink_has_its_own_minimum() {
    let cell =
        nr::cell::cell(&[json!({"cellSelectionInfo": {"q-RxLevMin": -55, "q-RxLevMinSUL": -60}})]);
    for (rsrp, answer) in [(-109.0, "allowed"), (-115.0, "unknown"), (-120.0, "barred (coverage)")]
    {
        expect(&cell, &device(""), request(MoData, |it| it.rsrp = Some(rsrp)), answer);
    }
}

#[test]
fn sb3_is_not_decoded_and_may_list_sib25() {
    let sb3 = json!({"sb3-Sib-Rep": "frame-8", "second-BCH-Channelizationcode": 2});
    let cell = heard([mib_with(json!({"vc50": {"sb3-Information": sb3}})), open()]);
    expect(&cell, &device(""), MoData, "unknown");
    expect(&cell, &device(""), MoVoice, "allowed");
}

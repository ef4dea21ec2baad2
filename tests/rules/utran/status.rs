//! Cell status and the networks on offer (TS 25.304 5.3.1.1, TS 25.331 8.1.1.5).

use cellbar::Attempt::*;
use cellbar::Frame;
use serde_json::{Value, json};

use super::cell::*;
use crate::support::*;

fn restricted(access: Value) -> Value {
    json!({"cellAccessRestriction": access})
}

fn barred(reselection: &str) -> Frame {
    let barred = json!({"intraFreqCellReselectionInd": reselection, "t-Barred": "s40"});
    sib3(restricted(json!({"cellBarred": {"notBarred": null, "barred": barred}})))
}

#[test]
fn a_barred_cell_is_closed_to_every_class_and_to_emergency_calls() {
    let (cell, device) = (heard([plain_mib(), barred("allowed")]), card(&[3, 11], ""));
    for attempt in [Attach, Emergency, PagingResponse] {
        expect(&cell, &device, attempt, "barred (cell-barred)");
    }
    let barred_cell = verdict(&cell, &device, Attach);
    says(&barred_cell, "avoids it for 40 s");
    assert!(barred_cell.deciding_step().unwrap().caveat.is_some());
    let frequency = heard([barred("notAllowed")]);
    says(&verdict(&frequency, &device, Attach), "and its frequency");
}

#[test]
fn an_operator_reservation_admits_classes_11_and_15_at_home() {
    let both =
        json!({"cellReservedForOperatorUse": "reserved", "cellReservationExtension": "reserved"});
    let home = heard([plain_mib(), sib3(restricted(both.clone()))]);
    for (class, answer) in [(11, "allowed"), (15, "allowed"), (12, "barred (cell-reserved)")] {
        expect(&home, &card(&[3, class], ""), MoData, answer);
    }
    expect(&home, &card(&[3], ""), Emergency, "barred (cell-reserved)");
    let away = heard([mib(|mib| mib.mnc = [0, 2]), sib3(restricted(both))]);
    expect(&away, &card(&[3, 11], ""), MoData, "barred (cell-reserved)");
}

#[test]
fn the_reservation_extension_admits_no_class() {
    let cell =
        heard([plain_mib(), sib3(restricted(json!({"cellReservationExtension": "reserved"})))]);
    expect(&cell, &card(&[3, 11], ""), Emergency, "barred (cell-reserved)");
}

#[test]
fn a_cell_reserved_for_a_closed_group_serves_its_members() {
    let contents = json!({
        "v860": {"csgIdentity": "000000e0"},
        "v870": {"cellAccessRestriction": {"cellReservedForCSG": "true"}},
    });
    let access = restricted(json!({"cellReservationExtension": "reserved"}));
    let cell = heard([sib3(extended(access, contents))]);
    for (device, attempt, answer) in [
        ("device.csg_ids = [7]", Attach, "allowed"),
        ("device.csg_ids = [8]", Attach, "barred (limited-service)"),
        ("device.csg_ids = [8]", Emergency, "allowed"),
        ("", Attach, "unknown"),
        ("device.csg = false", Emergency, "barred (cell-reserved)"),
    ] {
        expect(&cell, &card(&[3], device), attempt, answer);
    }
}

#[test]
fn only_the_indicator_of_the_mib_closes_a_cell_with_a_group_identity() {
    let hybrid = || sib3(extended(json!({}), json!({"v860": {"csgIdentity": "000000e0"}})));
    let closed = mib(|mib| mib.more = json!({"v860": {"csg-Indicator": "true"}}));
    let outsider = card(&[3], "device.csg_ids = []");
    expect(&heard([plain_mib(), hybrid()]), &outsider, Attach, "allowed");
    expect(&heard([closed, hybrid()]), &outsider, Attach, "barred (limited-service)");
}

#[test]
fn the_mibs_own_plmn_is_on_offer_by_its_flag_or_to_a_device_without_sharing() {
    const LIMITED: &str = "barred (limited-service)";
    const OLD: &str = "device.network_sharing = false";
    for (offers_own, device, plmn, answer) in [
        (true, "", "001-01", "allowed"),
        (false, "", "001-01", LIMITED),
        (false, "", "001-02", "allowed"),
        (false, "", "002-03", "allowed"),
        (false, OLD, "001-01", "allowed"),
        (true, OLD, "001-02", LIMITED),
    ] {
        let (cell, device) = (heard([shared_mib(offers_own), open()]), card(&[3], device));
        expect(&cell, &device, on(plmn, Attach), answer);
        expect(&cell, &device, on(plmn, Emergency), "allowed");
    }
}

#[test]
fn a_cell_is_named_by_sib3_and_the_mib() {
    let named = verdict(&heard([open(), plain_mib()]), &card(&[3], ""), Attach);
    assert_eq!(named.cell.unwrap().to_string(), "001-01 / 0x0000001");
}

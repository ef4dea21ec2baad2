//! Public and private networks, and their numbers (TS 38.331 6.3.2; TS 38.304 5.3.1).

use cellbar::Attempt::*;
use cellbar::Monitor;
use serde_json::{Value, json};

use super::cell::*;
use crate::support::*;

const RESERVED: &str = "barred (cell-reserved)";
const LIMITED: &str = "barred (limited-service)";

fn cag(network: &str, ids: &[u32]) -> Value {
    let ids: Value =
        ids.iter().map(|id| json!({"cag-Identity-r16": format!("{id:08x}")})).collect();
    json!({"pni-npn-r16": {"plmn-Identity-r16": plmn(network), "cag-IdentityList-r16": ids}})
}

fn snpn(network: &str, nids: &[u64]) -> Value {
    let nids: Value = nids.iter().map(|nid| format!("{nid:011x}0")).collect();
    json!({"snpn-r16": {"plmn-Identity-r16": plmn(network), "nid-List-r16": nids}})
}

/// The change to SIB1 that lists these private networks, which know the cell as 0x202.
fn private_with(networks: &[Value], changes: Value) -> Value {
    let info = json!({
        "npn-IdentityList-r16": networks, "trackingAreaCode-r16": "000002", "cellIdentity-r16": "0000002020",
        "cellReservedForOperatorUse-r16": "notReserved"
    });
    access(json!({"npn-IdentityInfoList-r16": [patched(info, &changes)]}))
}

fn private(networks: &[Value]) -> Value {
    private_with(networks, json!({}))
}

fn private_only() -> Value {
    access(json!({"cellReservedForOtherUse": "true"}))
}

/// A cell that bars data in the network with this number.
fn barring(number: u8, changes: &[Value]) -> Monitor {
    cell(&[changes, &[uac(json!({"uac-BarringPerPLMN-List": [own_entry(number, &[7])]}))]].concat())
}

#[test]
fn plmns_are_numbered_through_the_groups_and_inherit_the_mcc_before_them() {
    let networks = [groups(&[
        group(&["001-01", "002-02", "-03"], json!({})),
        group(&["003-04", "-05"], json!({})),
    ])];
    let plmns = ["001-01", "002-02", "002-03", "003-04", "003-05"];
    for (number, barred) in (1..).zip(plmns) {
        for plmn in plmns {
            expect(
                &barring(number, &networks),
                &device(""),
                on(plmn, MoData),
                if plmn == barred { BARRED } else { "allowed" },
            );
        }
    }
}

#[test]
fn the_plmns_of_a_group_share_its_reservation_which_only_11_and_15_pass() {
    let reserved = group(&["001-02", "001-01"], json!({"cellReservedForOperatorUse": "reserved"}));
    let cell = cell(&[groups(&[group(&["002-02"], json!({})), reserved])]);
    expect(&cell, &card(&[3, 12, 13, 14], "mps = true\nmcs = true"), Emergency, RESERVED);
    expect(&cell, &card(&[3, 11], ""), MoData, "allowed");
    expect(&cell, &card(&[3, 15], ""), on("001-02", MoData), RESERVED);
    expect(&cell, &device(""), on("002-02", MoData), "allowed");
}

#[test]
fn a_plmn_needs_a_tracking_area() {
    let cell = cell(&[groups(&[
        group(HOME, json!({"trackingAreaCode": null})),
        group(&["002-02"], json!({"trackingAreaCode": null, "trackingAreaList-r17": ["000001"]})),
    ])]);
    expect(&cell, &device(""), Emergency, "barred (cell-barred)");
    expect(&cell, &device(""), on("002-02", MoData), "allowed");
}

#[test]
fn a_plmn_that_is_not_offered_leaves_emergency_calls_if_the_cell_takes_them() {
    let takes = cell(&[json!({"ims-EmergencySupport": "true"})]);
    expect(&takes, &device(""), on("002-02", MoData), LIMITED);
    expect(&takes, &device(""), on("002-02", Emergency), "allowed");
    expect(&cell(&[]), &device(""), on("002-02", Emergency), LIMITED);
}

#[test]
fn private_networks_follow_on_with_a_number_for_each_nid_and_one_for_all_of_a_cag_list() {
    let networks = [private(&[cag("001-01", &[5, 6]), snpn("999-99", &[1, 0xfff_ffff_ffff])])];
    let devices = ["cag_ids = [9]", "cag_ids = [9, 6]", "nid = 1", "nid = 0xfffffffffff"];
    for (number, barred) in (1..).zip(devices) {
        for keys in devices {
            expect(
                &barring(number, &networks),
                &device(keys),
                MoData,
                if keys == barred { BARRED } else { "allowed" },
            );
        }
    }
}

#[test]
fn a_group_in_another_plmn_leaves_the_home_network_to_be_selected() {
    let networks = [private(&[cag("002-02", &[5])])];
    expect(&barring(1, &networks), &device("cag_ids = [5]"), MoData, BARRED);
    expect(&barring(2, &networks), &device("cag_ids = [5]"), on("002-02", MoData), BARRED);
    expect(&barring(2, &networks), &device(""), on("002-02", MoData), LIMITED);
}

#[test]
fn the_placeholder_plmn_of_a_private_cell_is_not_counted() {
    let cell = barring(1, &[private_only(), private(&[cag("002-02", &[5])])]);
    let barred = verdict(&cell, &device("cag_ids = [5]"), MoData);
    assert_eq!(barred.answer.to_string(), BARRED);
    assert_eq!(barred.cell.unwrap().to_string(), "002-02 / 0x000000202");
    says(&barred, "belongs to this private network");
}

#[test]
fn a_private_cell_is_reserved_unless_the_device_uses_its_kind_of_network() {
    let takes = json!({"ims-EmergencySupport": "true"});
    let inside = cell(&[private_only(), private(&[cag("001-01", &[5])]), takes.clone()]);
    let alone = cell(&[private_only(), private(&[snpn("001-01", &[7])]), takes]);
    for (keys, answers) in [
        ("", [RESERVED, RESERVED]),
        ("cag_ids = [5]", ["allowed", RESERVED]),
        ("cag_ids = [6]", [LIMITED, RESERVED]),
        ("nid = 7", [RESERVED, "allowed"]),
        ("nid = 8", [RESERVED, LIMITED]),
    ] {
        expect(&inside, &device(keys), MoData, answers[0]);
        expect(&alone, &device(keys), MoData, answers[1]);
    }
    expect(&inside, &device("cag_ids = [6]"), Emergency, "allowed");
    expect(&alone, &device("nid = 8"), Emergency, LIMITED);
    let flags = access(
        json!({"snpn-AccessInfoList-r17": [{}, {"imsEmergencySupportForSNPN-r17": "true"}]}),
    );
    expect(
        &cell(&[private(&[snpn("001-01", &[6, 7])]), flags]),
        &device("nid = 8"),
        Emergency,
        "allowed",
    );
    expect(&cell(&[]), &device("nid = 7"), MoData, LIMITED);
}

#[test]
fn a_private_network_has_its_own_reservation_and_iab_support() {
    let changes = json!({"cellReservedForOperatorUse-r16": "reserved", "iab-Support-r16": "true"});
    let cell = cell(&[private_with(&[cag("001-01", &[5])], changes)]);
    expect(&cell, &device("cag_ids = [5]"), MoData, RESERVED);
    expect(&cell, &device(""), MoData, "allowed");
    expect(&cell, &device("cag_ids = [5]\niab = true"), MoData, "allowed");
}

//! Made-up NR messages.

use cellbar::{Attempt, Channel, Frame, Monitor, Request};
use serde_json::{Value, json};

pub use crate::lte::cell::{HOME, nested, plmn};
use crate::support::{bits, heard, message, patched, request};

pub const BARRED: &str = "barred (uac)";

/// A MIB with this `cellBarred`.
pub fn mib(cell_barred: &str) -> Frame {
    let mib = json!({
        "systemFrameNumber": "00", "subCarrierSpacingCommon": "scs15or60", "ssb-SubcarrierOffset": 0,
        "dmrs-TypeA-Position": "pos2", "pdcch-ConfigSIB1": {"controlResourceSetZero": 0, "searchSpaceZero": 0},
        "cellBarred": cell_barred, "intraFreqReselection": "allowed", "spare": "00"
    });
    message(Channel::NrBcchBch, &json!({"message": {"mib": mib}}))
}

/// An element of `plmn-IdentityInfoList` for cell 0x101, with `changes` applied.
pub fn group(plmns: &[&str], changes: Value) -> Value {
    let plain = json!({
        "plmn-IdentityList": plmns.iter().map(|text| plmn(text)).collect::<Value>(),
        "trackingAreaCode": "000001", "cellIdentity": "0000001010", "cellReservedForOperatorUse": "notReserved"
    });
    patched(plain, &changes)
}

/// The change to SIB1 that gives `cellAccessRelatedInfo` these members.
pub fn access(members: Value) -> Value {
    json!({"cellAccessRelatedInfo": members})
}

/// The change to SIB1 that gives it these groups of networks.
pub fn groups(groups: &[Value]) -> Value {
    access(json!({"plmn-IdentityInfoList": groups}))
}

pub fn offers(plmns: &[&str]) -> Value {
    groups(&[group(plmns, json!({}))])
}

/// The change to SIB1 that gives it the radio configuration of an FDD cell in band 8, with `changes`.
pub fn radio(changes: Value) -> Value {
    let plain = serde_json::from_str(include_str!("../../data/nr-serving-cell.json")).unwrap();
    json!({"servingCellConfigCommon": patched(plain, &changes)})
}

pub fn v1700(members: Value) -> Value {
    nested(3, members)
}

pub fn v1800(members: Value) -> Value {
    nested(5, members)
}

/// The SIB1 of an open cell of 001-01, with each of `changes` applied.
pub fn sib1(changes: &[Value]) -> Frame {
    let sib1 = changes.iter().fold(offers(HOME), patched);
    message(
        Channel::NrBcchDlSch,
        &json!({"message": {"c1": {"systemInformationBlockType1": sib1}}}),
    )
}

/// An open MIB and that SIB1.
pub fn cell(changes: &[Value]) -> Monitor {
    heard([mib("notBarred"), sib1(changes)])
}

/// A barring set with a mean time of 4 s.
pub fn set(factor: &str, identities: &str) -> Value {
    json!({"uac-BarringFactor": factor, "uac-BarringTime": "s4", "uac-BarringForAccessIdentity": bits(identities)})
}

/// A list that ties each of these categories to set 1.
pub fn explicit(categories: &[u8]) -> Value {
    categories
        .iter()
        .map(|category| json!({"accessCategory": category, "uac-barringInfoSetIndex": 1}))
        .collect()
}

/// The change to SIB1 that gives `uac-BarringInfo` these members. By default its one set lets nobody through.
pub fn uac(members: Value) -> Value {
    json!({"uac-BarringInfo": patched(json!({"uac-BarringInfoSetList": [set("p00", "1111111")]}), &members)})
}

/// The change to SIB1 that applies `set` to these categories in every network.
pub fn restricts(categories: &[u8], set: Value) -> Value {
    uac(json!({"uac-BarringForCommon": explicit(categories), "uac-BarringInfoSetList": [set]}))
}

pub fn shuts(categories: &[u8]) -> Value {
    restricts(categories, set("p00", "1111111"))
}

/// An entry of `uac-BarringPerPLMN-List` that ties these categories to set 1.
pub fn own_entry(number: u8, categories: &[u8]) -> Value {
    json!({"plmn-IdentityIndex": number, "uac-ACBarringListType": {"uac-ExplicitACBarringList": explicit(categories)}})
}

pub fn reject(wait: Option<u8>) -> Frame {
    let contents = wait.map_or(json!({}), |wait| json!({"waitTime": wait}));
    message(
        Channel::NrDlCcch,
        &json!({"message": {"c1": {"rrcReject": {"criticalExtensions": {"rrcReject": contents}}}}}),
    )
}

/// A question about an access category.
pub fn category(number: u8) -> Request {
    request(Attempt::MoData, |request| request.access_category = Some(number))
}

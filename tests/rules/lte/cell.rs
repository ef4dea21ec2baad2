//! Made-up LTE messages.

use cellbar::{Channel, Frame};
use serde_json::{Value, json};

use crate::support::{bits, message, patched};

/// A PLMN identity from `001-01`, or from `-01` without an MCC.
pub fn plmn(text: &str) -> Value {
    let digits = |part: &str| part.bytes().map(|digit| digit - b'0').collect::<Vec<_>>();
    match text.split_once('-').unwrap() {
        ("", mnc) => json!({"mnc": digits(mnc)}),
        (mcc, mnc) => json!({"mcc": digits(mcc), "mnc": digits(mnc)}),
    }
}

/// A list of networks. One that ends in `!` is reserved for operator use.
pub fn plmn_list(plmns: &[&str]) -> Value {
    let entry = |text: &&str| {
        let reserved = if text.ends_with('!') { "reserved" } else { "notReserved" };
        json!({"plmn-Identity": plmn(text.trim_end_matches('!')), "cellReservedForOperatorUse": reserved})
    };
    plmns.iter().map(entry).collect()
}

/// The JSON of an open cell 0x101 that offers these networks and schedules nothing.
pub fn sib1_value(plmns: &[&str]) -> Value {
    json!({
        "cellAccessRelatedInfo": {
            "plmn-IdentityList": plmn_list(plmns),
            "trackingAreaCode": "0001",
            "cellIdentity": "00001010",
            "cellBarred": "notBarred",
            "intraFreqReselection": "allowed",
            "csg-Indication": false
        },
        "cellSelectionInfo": {"q-RxLevMin": -70},
        "freqBandIndicator": 20,
        "schedulingInfoList": [{"si-Periodicity": "rf16", "sib-MappingInfo": []}],
        "si-WindowLength": "ms20",
        "systemInfoValueTag": 0
    })
}

/// SIB1 with each of `changes` applied.
pub fn sib1_with(plmns: &[&str], changes: &[Value]) -> Frame {
    let sib1 = changes.iter().fold(sib1_value(plmns), patched);
    message(
        Channel::LteBcchDlSch,
        &json!({"message": {"c1": {"systemInformationBlockType1": sib1}}}),
    )
}

pub fn sib1(plmns: &[&str]) -> Frame {
    sib1_with(plmns, &[])
}

/// The change to SIB1 that schedules a block.
pub fn schedules(sib: &str) -> Value {
    json!({"schedulingInfoList": [{"si-Periodicity": "rf16", "sib-MappingInfo": ["sibType3", sib]}]})
}

/// A SIB1 that schedules SIB14.
pub fn sib1_eab(plmns: &[&str]) -> Frame {
    sib1_with(plmns, &[schedules("sibType14-v1130")])
}

/// The change to SIB1 that gives another cell identity.
pub fn identity(cell: u32) -> Value {
    json!({"cellAccessRelatedInfo": {"cellIdentity": format!("{:08x}", cell << 4)}})
}

/// The change to SIB1 that puts `members` into one of its extensions, such as `v1530`.
pub fn extension(version: &str, members: Value) -> Value {
    let chain = [
        "v890", "v920", "v1130", "v1250", "v1310", "v1320", "v1350", "v1360", "v1430", "v1450",
        "v1530", "v1540", "v1610", "v1700",
    ];
    let mandatory = |version: &str| match version {
        "v1250" => json!({"cellAccessRelatedInfo-v1250": {}}),
        "v1530" => json!({"cellBarred-CRS-r15": "notBarred"}),
        _ => json!({}),
    };
    let links = &chain[..=chain.iter().position(|link| *link == version).unwrap()];
    links.iter().rev().fold(
        members,
        |inner, link| json!({"nonCriticalExtension": patched(mandatory(link), &inner)}),
    )
}

/// The change to SIB1 that makes it SIB1-BR.
pub fn bandwidth_reduced(more: &Value) -> Value {
    let info = json!({
        "si-WindowLength-BR-r13": "ms160",
        "si-RepetitionPattern-r13": "everyRF",
        "startSymbolBR-r13": 3,
        "si-HoppingConfigCommon-r13": "off"
    });
    extension("v1310", json!({"bandwidthReducedAccessRelatedInfo-r13": patched(info, more)}))
}

/// A SystemInformation with these blocks.
pub fn system_information(blocks: &[Value]) -> Frame {
    let contents =
        json!({"criticalExtensions": {"systemInformation-r8": {"sib-TypeAndInfo": blocks}}});
    message(Channel::LteBcchDlSch, &json!({"message": {"c1": {"systemInformation": contents}}}))
}

/// A SIB2 that bars nothing, with `changes` applied.
pub fn sib2(changes: Value) -> Frame {
    let plain = serde_json::from_str(include_str!("../../data/lte-sib2.json")).unwrap();
    system_information(&[json!({"sib2": patched(plain, &changes)})])
}

/// The change to SIB2 that gives it RSRP thresholds and this many CE levels.
pub fn thresholds(values: &[u8], levels: usize) -> Value {
    let level = json!({
        "prach-ConfigIndex-r13": 3,
        "prach-FreqOffset-r13": 2,
        "numRepetitionPerPreambleAttempt-r13": "n1",
        "mpdcch-NarrowbandsToMonitor-r13": [1],
        "mpdcch-NumRepetition-RA-r13": "r8",
        "prach-HoppingConfig-r13": "off"
    });
    let prach = json!({"rsrp-ThresholdsPrachInfoList-r13": values, "prach-ParametersListCE-r13": vec![level; levels]});
    json!({"radioResourceConfigCommon": {"prach-ConfigCommon-v1310": prach}})
}

/// An `AC-BarringConfig` with a mean time of 4 s.
pub fn config(factor: &str, special: &str) -> Value {
    json!({"ac-BarringFactor": factor, "ac-BarringTime": "s4", "ac-BarringForSpecialAC": bits(special)})
}

/// A configuration that lets nobody through.
pub fn shut() -> Value {
    config("p00", "11111")
}

/// The change to SIB2 that gives `ac-BarringInfo` these members, with emergency calls open unless they say otherwise.
pub fn barring(members: Value) -> Value {
    json!({"ac-BarringInfo": patched(json!({"ac-BarringForEmergency": false}), &members)})
}

pub fn sib14(value: Value) -> Frame {
    system_information(&[json!({"sib14-v1130": value})])
}

pub fn eab_config(category: &str, bitmap: &str) -> Value {
    json!({"eab-Category-r11": category, "eab-BarringBitmap-r11": bits(bitmap)})
}

/// A SIB14 with one configuration for every PLMN.
pub fn common_eab(category: &str, bitmap: &str) -> Frame {
    sib14(json!({"eab-Param-r11": {"eab-Common-r11": eab_config(category, bitmap)}}))
}

pub const EVERY_CLASS: &str = "1111111111";

pub fn paging(value: Value) -> Frame {
    message(Channel::LtePcch, &json!({"message": {"c1": {"paging": value}}}))
}

/// `members`, `depth` non-critical extensions down.
pub fn nested(depth: usize, members: Value) -> Value {
    (0..depth).fold(members, |inner, _| json!({"nonCriticalExtension": inner}))
}

pub fn eab_paging() -> Frame {
    paging(nested(3, json!({"eab-ParamModification-r11": "true"})))
}

pub fn reject(wait: u8, extended_wait: Option<u16>) -> Frame {
    let extension =
        extended_wait.map_or(json!({}), |wait| nested(2, json!({"extendedWaitTime-r10": wait})));
    let contents = json!({"criticalExtensions": {"c1": {"rrcConnectionReject-r8": patched(json!({"waitTime": wait}), &extension)}}});
    message(Channel::LteDlCcch, &json!({"message": {"c1": {"rrcConnectionReject": contents}}}))
}

pub fn connection_request(cause: &str) -> Frame {
    let request = json!({"ue-Identity": {"randomValue": "0102030405"}, "establishmentCause": cause, "spare": "00"});
    let contents = json!({"criticalExtensions": {"rrcConnectionRequest-r8": request}});
    message(Channel::LteUlCcch, &json!({"message": {"c1": {"rrcConnectionRequest": contents}}}))
}

/// A MIB whose `schedulingInfoSIB1-BR-r13` has this value.
pub fn mib(sib1_br: u8) -> Frame {
    let mib = json!({
        "dl-Bandwidth": "n50",
        "phich-Config": {"phich-Duration": "normal", "phich-Resource": "one"},
        "systemFrameNumber": "00",
        "schedulingInfoSIB1-BR-r13": sib1_br,
        "systemInfoUnchanged-BR-r15": false,
        "partEARFCN-r17": {"spare": "00"},
        "spare": "00"
    });
    message(Channel::LteBcchBch, &json!({"message": mib}))
}

pub const HOME: &[&str] = &["001-01"];

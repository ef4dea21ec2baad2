//! Made-up NB-IoT messages.

use cellbar::{Channel, Frame};
use serde_json::{Value, json};

pub use crate::lte::cell::{EVERY_CLASS, HOME, nested, plmn};
use crate::support::{bits, message, patched};

/// A MIB-NB with this value tag, and these switches for the 4G and the 5G core.
pub fn mib_with(tag: u8, epc: bool, fivegc: bool) -> Frame {
    let mib = json!({
        "systemFrameNumber-MSB-r13": "00", "hyperSFN-LSB-r13": "00", "schedulingInfoSIB1-r13": 2,
        "systemInfoValueTag-r13": tag, "ab-Enabled-r13": epc,
        "operationModeInfo-r13": {"standalone-r13": {"spare": "00"}},
        "additionalTransmissionSIB1-r15": false, "ab-Enabled-5GC-r16": fivegc,
        "partEARFCN-r17": {"spare": "00"}, "spare": "00"
    });
    message(Channel::NbBcchBch, &json!({"message": mib}))
}

pub fn mib(enabled: bool) -> Frame {
    mib_with(0, enabled, false)
}

pub fn tdd_mib(tag: u8, epc: bool, fivegc: bool) -> Frame {
    let mib = json!({
        "systemFrameNumber-MSB-r15": "00", "hyperSFN-LSB-r15": "00", "schedulingInfoSIB1-r15": 2,
        "systemInfoValueTag-r15": tag, "ab-Enabled-r15": epc,
        "operationModeInfo-r15": {"standalone-r15": {"sib-StandaloneLocation-r15": "lower", "spare": "00"}},
        "sib1-CarrierInfo-r15": "anchor", "ab-Enabled-5GC-r16": fivegc, "spare": "00"
    });
    message(Channel::NbBcchBchTdd, &json!({"message": mib}))
}

/// `reserved` for a network that ends in `!`, and its identity.
pub fn network(text: &str) -> (&'static str, Value) {
    let reservation = if text.ends_with('!') { "reserved" } else { "notReserved" };
    (reservation, plmn(text.trim_end_matches('!')))
}

/// The change to SIB1-NB that schedules these blocks.
pub fn schedules(blocks: &[&str]) -> Value {
    json!({"schedulingInfoList-r13": [{
        "si-Periodicity-r13": "rf64", "si-RepetitionPattern-r13": "every4thRF",
        "sib-MappingInfo-r13": blocks, "si-TB-r13": "b440"
    }]})
}

/// The SIB1-NB of an open cell 0x101 that schedules SIB14-NB, with each of `changes` applied.
pub fn sib1_with(plmns: &[&str], changes: &[Value]) -> Frame {
    let entry = |text: &&str| {
        let (reservation, identity) = network(text);
        json!({"plmn-Identity-r13": identity, "cellReservedForOperatorUse-r13": reservation})
    };
    let plain = json!({
        "hyperSFN-MSB-r13": "00",
        "cellAccessRelatedInfo-r13": {
            "plmn-IdentityList-r13": plmns.iter().map(entry).collect::<Value>(),
            "trackingAreaCode-r13": "0001", "cellIdentity-r13": "00001010",
            "cellBarred-r13": "notBarred", "intraFreqReselection-r13": "allowed"
        },
        "cellSelectionInfo-r13": {"q-RxLevMin-r13": -65, "q-QualMin-r13": -30},
        "freqBandIndicator-r13": 20,
        "si-WindowLength-r13": "ms160"
    });
    let plain = patched(plain, &schedules(&["sibType3-NB-r13", "sibType14-NB-r13"]));
    let sib1 = changes.iter().fold(plain, patched);
    message(
        Channel::NbBcchDlSch,
        &json!({"message": {"c1": {"systemInformationBlockType1-r13": sib1}}}),
    )
}

pub fn sib1(plmns: &[&str]) -> Frame {
    sib1_with(plmns, &[])
}

/// A SIB1-NB that does not schedule SIB14-NB.
pub fn quiet_sib1() -> Frame {
    sib1_with(HOME, &[schedules(&["sibType3-NB-r13"])])
}

/// The change to SIB1-NB that gives `cellAccessRelatedInfo-r13` these members.
pub fn access(members: Value) -> Value {
    json!({"cellAccessRelatedInfo-r13": members})
}

fn system_information(block: Value) -> Frame {
    let contents =
        json!({"criticalExtensions": {"systemInformation-r13": {"sib-TypeAndInfo-r13": [block]}}});
    message(Channel::NbBcchDlSch, &json!({"message": {"c1": {"systemInformation-r13": contents}}}))
}

/// A SIB2-NB with these thresholds.
pub fn sib2_with(thresholds: Value) -> Frame {
    let plain = serde_json::from_str(include_str!("../../data/nbiot-sib2.json")).unwrap();
    let change = json!({"radioResourceConfigCommon-r13": {"nprach-Config-r13": {"rsrp-ThresholdsPrachInfoList-r13": thresholds}}});
    system_information(json!({"sib2-r13": patched(plain, &change)}))
}

/// A SIB2-NB whose thresholds are -105 and -115 dBm.
pub fn sib2() -> Frame {
    sib2_with(json!([36, 26]))
}

pub fn sib14(value: Value) -> Frame {
    system_information(json!({"sib14-r13": value}))
}

pub fn config(category: &str, bitmap: &str, special: &str) -> Value {
    json!({"ab-Category-r13": category, "ab-BarringBitmap-r13": bits(bitmap), "ab-BarringForSpecialAC-r13": bits(special)})
}

/// A SIB14-NB with one configuration for every PLMN.
pub fn common(config: Value) -> Frame {
    sib14(json!({"ab-Param-r13": {"ab-Common-r13": config}}))
}

/// A SIB14-NB that bars every class.
pub fn shut() -> Frame {
    common(config("a", EVERY_CLASS, "11111"))
}

pub fn by_signal(threshold: &str) -> Frame {
    sib14(json!({"ab-PerNRSRP-r15": threshold}))
}

pub fn reject(wait: u16) -> Frame {
    let contents = json!({"criticalExtensions": {"c1": {"rrcConnectionReject-r13": {"extendedWaitTime-r13": wait}}}});
    message(Channel::NbDlCcch, &json!({"message": {"c1": {"rrcConnectionReject-r13": contents}}}))
}

/// An RRCConnectionRequest-NB with these critical extensions.
pub fn request_with(extensions: Value) -> Frame {
    message(
        Channel::NbUlCcch,
        &json!({"message": {"c1": {"rrcConnectionRequest-r13": {"criticalExtensions": extensions}}}}),
    )
}

pub fn connection_request(cause: &str) -> Frame {
    request_with(json!({"rrcConnectionRequest-r13": {
        "ue-Identity-r13": {"randomValue": "0102030405"}, "establishmentCause-r13": cause,
        "earlyContentionResolution-r14": false, "cqi-NPDCCH-r14": "noMeasurements", "spare": "000000"
    }}))
}

/// The TOML of a device that may send exception data.
pub const EXCEPTIONS: &str = "nas.exception_data = true";
pub const BARRED: &str = "barred (ab)";

//! The messages of a made-up UTRAN cell.

use cellbar::{Channel, Frame};
use serde_json::{Value, json};

use crate::support::{message, patched};

/// A list of `length` entries, of which those at the `barred` places say so.
pub fn list(length: u8, barred: &[u8]) -> Value {
    let state = |place| {
        if barred.contains(&place) { "barred" } else { "notBarred" }
    };
    (0..length).map(state).collect()
}

/// Cell 1, open to all, with these changes.
pub fn sib3(changes: Value) -> Frame {
    let base = json!({
        "sib4indicator": false,
        "cellIdentity": "00000010",
        "cellSelectReselectInfo": {
            "cellSelectQualityMeasure": {"cpich-RSCP": null},
            "modeSpecificInfo": {"fdd": {"q-QualMin": -18, "q-RxlevMin": -58}},
            "q-Hyst-l-S": 2, "t-Reselection-S": 1, "maxAllowedUL-TX-Power": 24,
        },
        "cellAccessRestriction": {
            "cellBarred": {"notBarred": null},
            "cellReservedForOperatorUse": "notReserved",
            "cellReservationExtension": "notReserved",
        },
    });
    message(Channel::UtranSib3, &patched(base, &changes))
}

pub fn open() -> Frame {
    sib3(json!({}))
}

pub fn other_cell() -> Frame {
    sib3(json!({"cellIdentity": "00000020"}))
}

/// The changes to SIB3 that bar these classes.
pub fn barring(classes: &[u8]) -> Value {
    json!({"cellAccessRestriction": {"accessClassBarredList": list(16, classes)}})
}

/// The changes to SIB3 that give it these extensions, by version: `{"v670": {...}}`.
pub fn extended(changes: Value, contents: Value) -> Value {
    let links = [
        ("v4b0", "NonCriticalExtensions"),
        ("v590", "NonCriticalExtension"),
        ("v5c0", "NoncriticalExtension"),
        ("v670", "NonCriticalExtension"),
        ("v770", "NonCriticalExtension"),
        ("v830", "NonCriticalExtension"),
        ("v860", "NonCriticalExtension"),
        ("v870", "NonCriticalExtension"),
    ];
    patched(changes, &chain("sysInfoType3", &links, &contents))
}

fn chain(block: &str, links: &[(&str, &str)], contents: &Value) -> Value {
    links.iter().rev().fold(json!({}), |mut inner, (version, link)| {
        inner[format!("{block}-{version}ext")] =
            contents.get(version).cloned().unwrap_or(json!({}));
        json!({format!("{version}{link}"): inner})
    })
}

fn scheduling(position: u8) -> Value {
    json!({"scheduling": {"sib-Pos": {"rep64": position}}})
}

/// What a MIB says. A block with the tag 0 is not listed.
#[derive(Clone)]
pub struct Mib {
    pub tag: u8,
    pub mnc: [u8; 2],
    pub sib3: u8,
    pub sb1: u8,
    pub sb2: u8,
    pub sib21: u8,
    /// Further extensions, by version.
    pub more: Value,
}

impl Default for Mib {
    fn default() -> Self {
        Self { tag: 1, mnc: [0, 1], sib3: 1, sb1: 0, sb2: 0, sib21: 0, more: json!({}) }
    }
}

const LINK: &str = "NonCriticalExtensions";

fn sib21_entry(tag: u8) -> Value {
    match tag {
        0 => json!({}),
        _ => json!({"v860": {"extSIBTypeInfoSchedulingInfo-List": [{
            "extensionSIB-Type2": {"systemInfoType21": null},
            "schedulingInfo": scheduling(5),
            "valueTagInfo": {"cellValueTag": tag},
        }]}}),
    }
}

/// A MIB of 001-01 that lists SIB3 alone, unless it is told otherwise.
pub fn mib(set: impl FnOnce(&mut Mib)) -> Frame {
    let mut mib = Mib::default();
    set(&mut mib);
    let blocks = [("1", 1), ("3", mib.sib3), ("SB1", mib.sb1), ("SB2", mib.sb2)];
    let listed = (1..).zip(blocks).filter(|(_, (_, tag))| *tag > 0);
    let entries = listed.map(|(position, (name, tag))| {
        json!({"sibSb-Type": {format!("sysInfoType{name}"): tag}, "scheduling": scheduling(position)})
    });
    let base = json!({
        "mib-ValueTag": mib.tag,
        "plmn-Type": {"gsm-MAP": {"plmn-Identity": {"mcc": [0, 0, 1], "mnc": mib.mnc}}},
        "sibSb-ReferenceList": entries.collect::<Value>(),
    });
    let links = ["v690", "v6b0", "v860", "vc50"].map(|version| (version, LINK));
    let contents = patched(sib21_entry(mib.sib21), &mib.more);
    let extensions = chain("masterInformationBlock", &links, &contents);
    message(Channel::UtranMib, &patched(base, &extensions))
}

pub fn plain_mib() -> Frame {
    mib(|_| {})
}

/// A MIB that lists SIB21 with this tag.
pub fn eab_mib(tag: u8) -> Frame {
    mib(|mib| (mib.tag, mib.sib21) = (tag, tag))
}

/// 001-01, on offer or not, with 001-02 and 002-03.
pub fn shared_mib(offers_own: bool) -> Frame {
    let others = json!([{"mnc": [0, 2]}, {"mcc": [0, 0, 2], "mnc": [0, 3]}]);
    let list = json!({"mibPLMN-Identity": offers_own, "multiplePLMNs": others});
    mib(|mib| (mib.sib21, mib.more) = (1, json!({"v690": {"multiplePLMN-List": list}})))
}

/// Scheduling block 1 or 2, with this tag for SIB21.
pub fn sb(number: u8, sib21: u8) -> Frame {
    let entry = json!({"sib-Type": {"sysInfoType11": 1}, "scheduling": scheduling(7)});
    let links = [("v6b0", LINK), ("v860", LINK)];
    let extensions = chain(&format!("sysInfoTypeSB{number}"), &links, &sib21_entry(sib21));
    let channel = format!("rrc.si.sb{number}").parse().unwrap();
    message(channel, &patched(json!({"sib-ReferenceList": [entry]}), &extensions))
}

pub fn configuration(category: &str, barred: &[u8]) -> Value {
    json!({"eab-Category": category, "eab-AccessClassBarredList": list(10, barred)})
}

pub fn common(category: &str, barred: &[u8]) -> Value {
    json!({"commonEAB-Parameters": configuration(category, barred)})
}

pub fn for_all(set: Value) -> Frame {
    message(Channel::UtranSib21, &json!({"eab-Parameters": {"eab-ParametersForAll": set}}))
}

/// Category a in both domains.
pub fn sib21(barred: &[u8]) -> Frame {
    for_all(common("a", barred))
}

/// An entry for each PLMN, which bars the class given, or has no parameters.
pub fn per_plmn(classes: &[Option<u8>]) -> Frame {
    let entry = |class: &Option<u8>| match class {
        Some(class) => json!({"domainSpecificEAB-Parameters": common("a", &[*class])}),
        None => json!({}),
    };
    let list: Value = classes.iter().map(entry).collect();
    message(Channel::UtranSib21, &json!({"eab-Parameters": {"eab-ParametersPerPLMN-List": list}}))
}

pub fn paging(tag: u8, extension: Option<u8>) -> Frame {
    let mut paging = json!({"bcch-ModificationInfo": {"mib-ValueTag": tag}});
    if let Some(bit) = extension {
        let links = ["v590", "v860", "vc50"].map(|version| (version, LINK));
        let contents = json!({"vc50": {"bcch-ModificationInfo-vc50ext": {"mib-ValueTagExt": bit}}});
        paging["laterNonCriticalExtensions"] = chain("pagingType1", &links, &contents);
    }
    message(Channel::UtranPcch, &json!({"message": {"pagingType1": paging}}))
}

pub fn reject(wait: u8, extended: Option<u16>) -> Frame {
    let mut r3 = json!({"rrcConnectionReject-r3": {
        "initialUE-Identity": {"imsi": [0, 0, 1, 0, 1, 3]},
        "rrc-TransactionIdentifier": 0, "rejectionCause": "congestion", "waitTime": wait,
    }});
    if let Some(seconds) = extended {
        let links = ["v690", "v6f0", "v860", "va40"].map(|version| (version, LINK));
        let contents = json!({"va40": {"extendedWaitTime": seconds}});
        r3["laterNonCriticalExtensions"] = chain("rrcConnectionReject", &links, &contents);
    }
    message(Channel::UtranDlCcch, &json!({"message": {"rrcConnectionReject": {"r3": r3}}}))
}

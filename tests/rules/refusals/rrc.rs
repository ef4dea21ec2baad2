//! The RRC messages of a connection, on each radio that has them.

use cellbar::{Channel, Frame, Radio};
use serde_json::{Value, json};

use crate::lte::cell::nested;
use crate::support::{message, patched};
use crate::{lte, nbiot};

/// A message of LTE, NB-IoT or NR with these critical extensions.
fn c1(channel: Channel, name: &str, extensions: Value) -> Frame {
    let contents = json!({"rrc-TransactionIdentifier": 0, "criticalExtensions": extensions});
    message(channel, &json!({"message": {"c1": {name: contents}}}))
}

fn domain(nas: &str) -> &'static str {
    if nas.starts_with("05") { "cs-domain" } else { "ps-domain" }
}

pub fn request(radio: Radio, cause: &str) -> Frame {
    match radio {
        Radio::NbIot => nbiot::cell::connection_request(cause),
        Radio::Nr => {
            let request = json!({"ue-Identity": {"randomValue": "0102030404"}, "establishmentCause": cause, "spare": "00"});
            let value =
                json!({"message": {"c1": {"rrcSetupRequest": {"rrcSetupRequest": request}}}});
            message(Channel::NrUlCcch, &value)
        }
        Radio::Utran => {
            let request = json!({
                "initialUE-Identity": {"imsi": [0, 0, 1, 0, 1, 3]},
                "establishmentCause": cause, "protocolErrorIndicator": "noError"
            });
            message(Channel::UtranUlCcch, &json!({"message": {"rrcConnectionRequest": request}}))
        }
        _ => lte::cell::connection_request(cause),
    }
}

/// The first message of a connection, for the cell's network number `plmn`.
pub fn complete(radio: Radio, plmn: u8, nas: &str) -> Frame {
    let nas = nas.replace(' ', "");
    match radio {
        Radio::NbIot => {
            let name = "rrcConnectionSetupComplete-r13";
            let contents = json!({"selectedPLMN-Identity-r13": plmn, "dedicatedInfoNAS-r13": nas});
            c1(Channel::NbUlDcch, name, json!({name: contents}))
        }
        Radio::Nr => {
            let contents = json!({"selectedPLMN-Identity": plmn, "dedicatedNAS-Message": nas});
            c1(Channel::NrUlDcch, "rrcSetupComplete", json!({"rrcSetupComplete": contents}))
        }
        Radio::Utran => initial_transfer(&nas, json!({})),
        _ => {
            let contents = json!({"selectedPLMN-Identity": plmn, "dedicatedInfoNAS": nas});
            let extensions = json!({"c1": {"rrcConnectionSetupComplete-r8": contents}});
            c1(Channel::LteUlDcch, "rrcConnectionSetupComplete", extensions)
        }
    }
}

fn initial_transfer(nas: &str, more: Value) -> Frame {
    let transfer = json!({
        "cn-DomainIdentity": domain(nas), "nas-Message": nas.replace(' ', ""),
        "intraDomainNasNodeSelector": {"version": {"later": {"futurecoding": "0000"}}}
    });
    message(
        Channel::UtranUlDcch,
        &json!({"message": {"initialDirectTransfer": patched(transfer, &more)}}),
    )
}

/// UTRAN's first message of a domain, from a device that has chosen the network 001-03 of a shared cell.
pub fn transfer_to_other_network(nas: &str) -> Frame {
    let chosen = json!({"initialDirectTransfer-v690ext": {"plmn-Identity": {"mcc": [0, 0, 1], "mnc": [0, 3]}}});
    let v590 = json!({"initialDirectTransfer-v590ext": {}, "v690NonCriticalExtensions": chosen});
    let v3a0 = json!({"initialDirectTransfer-v3a0ext": {}, "laterNonCriticalExtensions": {"v590NonCriticalExtensions": v590}});
    initial_transfer(nas, json!({"v3a0NonCriticalExtensions": v3a0}))
}

/// A later NAS message of the device, on LTE.
pub fn uplink(nas: &str) -> Frame {
    let transfer = json!({"dedicatedInfoType": {"dedicatedInfoNAS": nas.replace(' ', "")}});
    let contents = json!({"criticalExtensions": {"c1": {"ulInformationTransfer-r8": transfer}}});
    message(Channel::LteUlDcch, &json!({"message": {"c1": {"ulInformationTransfer": contents}}}))
}

pub fn downlink(radio: Radio, nas: &str) -> Frame {
    let nas = nas.replace(' ', "");
    match radio {
        Radio::NbIot => {
            let name = "dlInformationTransfer-r13";
            c1(Channel::NbDlDcch, name, json!({"c1": {name: {"dedicatedInfoNAS-r13": nas}}}))
        }
        Radio::Nr => {
            let name = "dlInformationTransfer";
            c1(Channel::NrDlDcch, name, json!({name: {"dedicatedNAS-Message": nas}}))
        }
        Radio::Utran => direct_transfer(&nas, json!({})),
        _ => {
            let contents = json!({"dedicatedInfoType": {"dedicatedInfoNAS": nas}});
            let extensions = json!({"c1": {"dlInformationTransfer-r8": contents}});
            c1(Channel::LteDlDcch, "dlInformationTransfer", extensions)
        }
    }
}

fn direct_transfer(nas: &str, more: Value) -> Frame {
    let contents = json!({"rrc-TransactionIdentifier": 0, "cn-DomainIdentity": domain(nas), "nas-Message": nas});
    let transfer = json!({"r3": {"downlinkDirectTransfer-r3": contents}});
    message(
        Channel::UtranDlDcch,
        &patched(json!({"message": {"downlinkDirectTransfer": transfer}}), &more),
    )
}

/// UTRAN's direct transfer with an integrity check.
pub fn checked_downlink(nas: &str) -> Frame {
    let check = json!({"messageAuthenticationCode": "a1b2c3d4", "rrc-MessageSequenceNumber": 1});
    direct_transfer(&nas.replace(' ', ""), json!({"integrityCheckInfo": check}))
}

/// LTE's SecurityModeCommand.
pub fn security_mode() -> Frame {
    Frame::new(Channel::LteDlDcch, [0x30, 0x02, 0x20])
}

/// A release on LTE or NB-IoT, with this extended wait time.
pub fn release(radio: Radio, wait: Option<u16>) -> Frame {
    match radio {
        Radio::NbIot => {
            nb_iot_release(wait.map_or(json!({}), |wait| json!({"extendedWaitTime-r13": wait})))
        }
        _ => lte_release(
            wait.map_or(json!({}), |wait| nested(3, json!({"extendedWaitTime-r10": wait}))),
        ),
    }
}

fn lte_release(more: Value) -> Frame {
    let contents = patched(json!({"releaseCause": "other"}), &more);
    c1(
        Channel::LteDlDcch,
        "rrcConnectionRelease",
        json!({"c1": {"rrcConnectionRelease-r8": contents}}),
    )
}

fn nb_iot_release(more: Value) -> Frame {
    let (name, contents) = ("rrcConnectionRelease-r13", json!({"releaseCause-r13": "other"}));
    c1(Channel::NbDlDcch, name, json!({"c1": {name: patched(contents, &more)}}))
}

pub fn control_plane_release(wait: u16) -> Frame {
    nb_iot_release(nested(1, json!({"extendedWaitTime-CPdata-r14": wait})))
}

pub fn nr_release(wait: u8) -> Frame {
    c1(Channel::NrDlDcch, "rrcRelease", json!({"rrcRelease": nested(1, json!({"waitTime": wait}))}))
}

/// UTRAN's release of one domain, `cs-domain` or `ps-domain`.
pub fn signalling_release(domain: &str, wait: Option<u16>) -> Frame {
    let mut r3 = json!({
        "signallingConnectionRelease-r3": {"rrc-TransactionIdentifier": 0, "cn-DomainIdentity": domain}
    });
    if let Some(wait) = wait {
        r3["laterNonCriticalExtensions"] = json!({
            "va40NonCriticalExtensions": {"signallingConnectionRelease-va40ext": {"extendedWaitTime": wait}}
        });
    }
    message(Channel::UtranDlDcch, &json!({"message": {"signallingConnectionRelease": {"r3": r3}}}))
}

/// UTRAN's release of the whole connection.
pub fn utran_release() -> Frame {
    let release = json!({"rrc-TransactionIdentifier": 0, "releaseCause": "normalEvent"});
    let release = json!({"r3": {"rrcConnectionRelease-r3": release}});
    message(Channel::UtranDlDcch, &json!({"message": {"rrcConnectionRelease": release}}))
}

/// The start of UTRAN's SECURITY MODE COMMAND.
pub fn utran_security_mode() -> Frame {
    Frame::new(Channel::UtranDlDcch, [0x40, 0x00])
}

/// The start of LTE's RRCConnectionSetup.
pub fn setup() -> Frame {
    Frame::new(Channel::LteDlCcch, [0x60, 0x00])
}

/// LTE's RRCConnectionReestablishmentRequest.
pub fn reestablishment_request() -> Frame {
    Frame::new(Channel::LteUlCcch, [0; 6])
}

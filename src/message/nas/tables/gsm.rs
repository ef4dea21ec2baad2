//! Mobility management of GSM and UMTS (TS 24.008 9.2, 9.4 and 10), and the names of the commonest
//! messages of the other protocols on the same channel.

use super::elements::*;
use crate::base::frame::Direction;
use crate::message::nas::layout::Kind::{self, Accept, Reject, Request};
use crate::message::nas::layout::Procedure::{Attach, Service, Update};
use crate::message::nas::layout::{Element, Family, Message, Protocol, System, named};

pub(super) static GSM_AND_UMTS: System = System {
    security_header: None,
    families: &[&MM, &GMM, &SESSION_MANAGEMENT, &CALL_CONTROL, &SHORT_MESSAGES, &RADIO_RESOURCES],
    first_long_element: 0x80,
};

const SKIP_INDICATOR: Element = constant("skip indicator", 4, 0);
const TRANSACTION: Element = number("transaction", 4);

/// Uplink messages of the CS domain are numbered in the top of their type octet (TS 24.007 11.2.3.2.3).
const SEQUENCE_NUMBER: Element = number("sequence_number", 2);

const MM_CAUSE: Element = cause(Protocol::Mm);
const T3246: Element = timer("T3246").tlv(0x36);

static MM: Family = Family {
    protocol: Some(Protocol::Mm),
    header: &[SKIP_INDICATOR, discriminator(4, 5), SEQUENCE_NUMBER],
    type_bits: 6,
    described: &[
        Message::new(
            0x01,
            "ImsiDetachIndication",
            Kind::DeviceDetach,
            &[octets("classmark", 1).or(r#""57""#), IDENTITY],
        ),
        Message::new(
            0x02,
            "LocationUpdatingAccept",
            Accept(Update),
            &[lai("LAI"), IDENTITY.tlv(0x17), EQUIVALENT_PLMNS],
        ),
        Message::new(0x04, "LocationUpdatingReject", Reject(Update), &[MM_CAUSE, T3246]),
        Message::new(
            0x08,
            "LocationUpdatingRequest",
            Request(Update),
            &[
                KEY_SET,
                flag("follow_on_request"),
                one_of("type", 2, &["normal", "periodic", "IMSI-attach"])
                    .after_spare(1, "_spare")
                    .or(r#""normal""#),
                lai("old_LAI"),
                octets("classmark", 1).or(r#""57""#),
                IDENTITY,
                LOW_PRIORITY,
            ],
        ),
        Message::new(0x11, "AuthenticationReject", Kind::AuthenticationReject, &[]),
        Message::new(0x19, "IdentityResponse", Kind::IdentityResponse, &[IDENTITY]),
        Message::new(0x21, "CmServiceAccept", Accept(Service), &[]),
        Message::new(0x22, "CmServiceReject", Reject(Service), &[MM_CAUSE, T3246]),
        Message::new(
            0x24,
            "CmServiceRequest",
            Request(Service),
            &[
                KEY_SET,
                one_of("type", 4, CM_SERVICE_TYPES).or(r#""call""#),
                opaque("classmark").lv().or(r#""5758a6""#),
                IDENTITY,
                LOW_PRIORITY,
            ],
        ),
    ],
    named: named! {
        0x12 "AuthenticationRequest"
        0x14 "AuthenticationResponse"
        0x18 "IdentityRequest"
        0x1a "TmsiReallocationCommand"
        0x1b "TmsiReallocationComplete"
        0x1c "AuthenticationFailure"
        0x23 "CmServiceAbort"
        0x25 "CmServicePrompt"
        0x28 "CmRe-establishmentRequest"
        0x29 "Abort"
        0x30 "MmNull"
        0x31 "MmStatus"
        0x32 "MmInformation"
    },
};

const CM_SERVICE_TYPES: &[&str] = &[
    "reserved0",
    "call",
    "emergency",
    "reserved3",
    "SMS",
    "reserved5",
    "reserved6",
    "reserved7",
    "supplementary-service",
    "group-call",
    "broadcast-call",
    "location-service",
];

const GMM_CAUSE: Element = cause(Protocol::Gmm);
const T3302: Element = timer("T3302").tlv(0x2a);
const T3346: Element = timer("T3346").tlv(0x3a);
const T3312: Element = timer("T3312").or(r#""54 min""#);
const FORCE_TO_STANDBY: Element = number("force_to_standby", 4);
const RADIO_CAPABILITY: Element = opaque("MS_radio_access_capability").lv().or(r#""1200000000""#);

static GMM: Family = Family {
    protocol: Some(Protocol::Gmm),
    header: &[SKIP_INDICATOR, discriminator(4, 8)],
    type_bits: 8,
    described: &[
        Message::new(
            0x01,
            "AttachRequest",
            Request(Attach),
            &[
                opaque("MS_network_capability").lv().or(r#""e5e0""#),
                KEY_SET,
                flag("follow_on_request"),
                one_of("type", 3, &["unused0", "GPRS", "unused2", "combined", "emergency"])
                    .or(r#""GPRS""#),
                octets("DRX_parameter", 2).or(r#""0000""#),
                IDENTITY,
                rai("old_RAI"),
                RADIO_CAPABILITY,
                octets("old_P-TMSI_signature", 3).tv(0x19),
                timer("READY_timer").tv(0x17),
                LOW_PRIORITY,
            ],
        ),
        Message::new(
            0x02,
            "AttachAccept",
            Accept(Attach),
            &[
                FORCE_TO_STANDBY,
                flag("follow_on_proceed"),
                one_of("result", 3, &["reserved0", "GPRS", "reserved2", "combined"])
                    .or(r#""GPRS""#),
                T3312,
                octets("radio_priorities", 1).or(r#""44""#),
                rai("RAI"),
                octets("P-TMSI_signature", 3).tv(0x19),
                timer("READY_timer").tv(0x17),
                identity("P-TMSI", MOBILE_IDENTITY).tlv(0x18),
                GMM_CAUSE.tv(0x25),
                T3302,
                EQUIVALENT_PLMNS,
            ],
        ),
        Message::new(0x04, "AttachReject", Reject(Attach), &[GMM_CAUSE, T3302, T3346]),
        Message::new(
            0x05,
            "DetachRequestDownlink",
            Kind::NetworkDetach,
            &[
                FORCE_TO_STANDBY,
                one_of(
                    "type",
                    3,
                    &["unused0", "re-attach-required", "re-attach-not-required", "IMSI-detach"],
                )
                .after_spare(1, "_spare")
                .or(r#""re-attach-not-required""#),
                GMM_CAUSE.tv(0x25),
            ],
        )
        .only(Direction::Downlink),
        Message::new(
            0x05,
            "DetachRequestUplink",
            Kind::DeviceDetach,
            &[
                flag("switch_off").after_spare(4, "_spare"),
                one_of("type", 3, &["unused0", "GPRS", "IMSI", "combined"]).or(r#""GPRS""#),
                identity("P-TMSI", MOBILE_IDENTITY).tlv(0x18),
            ],
        )
        .only(Direction::Uplink),
        Message::new(
            0x08,
            "RoutingAreaUpdateRequest",
            Request(Update),
            &[
                KEY_SET,
                flag("follow_on_request"),
                one_of("type", 3, &["RA", "combined", "combined-with-IMSI-attach", "periodic"])
                    .or(r#""RA""#),
                rai("old_RAI"),
                RADIO_CAPABILITY,
                octets("old_P-TMSI_signature", 3).tv(0x19),
                timer("READY_timer").tv(0x17),
                octets("DRX_parameter", 2).tv(0x27),
                identity("P-TMSI", MOBILE_IDENTITY).tlv(0x18),
                LOW_PRIORITY,
            ],
        ),
        Message::new(
            0x09,
            "RoutingAreaUpdateAccept",
            Accept(Update),
            &[
                flag("follow_on_proceed"),
                one_of(
                    "result",
                    3,
                    &[
                        "RA",
                        "combined",
                        "reserved2",
                        "reserved3",
                        "RA-with-ISR",
                        "combined-with-ISR",
                    ],
                )
                .or(r#""RA""#),
                FORCE_TO_STANDBY,
                T3312,
                rai("RAI"),
                octets("P-TMSI_signature", 3).tv(0x19),
                identity("P-TMSI", MOBILE_IDENTITY).tlv(0x18),
                timer("READY_timer").tv(0x17),
                GMM_CAUSE.tv(0x25),
                T3302,
                EQUIVALENT_PLMNS,
            ],
        ),
        Message::new(
            0x0b,
            "RoutingAreaUpdateReject",
            Reject(Update),
            &[GMM_CAUSE, FORCE_TO_STANDBY.after_spare(4, "_spare"), T3302, T3346],
        ),
        Message::new(
            0x0c,
            "ServiceRequest",
            Request(Service),
            &[
                one_of(
                    "type",
                    3,
                    &["signalling", "data", "paged", "MBMS-multicast", "MBMS-broadcast"],
                )
                .after_spare(1, "_spare")
                .or(r#""data""#),
                KEY_SET,
                IDENTITY,
                LOW_PRIORITY,
            ],
        ),
        Message::new(0x0d, "ServiceAccept", Accept(Service), &[]),
        Message::new(0x0e, "ServiceReject", Reject(Service), &[GMM_CAUSE, T3346]),
        Message::new(0x14, "AuthenticationAndCipheringReject", Kind::AuthenticationReject, &[]),
        Message::new(0x16, "GmmIdentityResponse", Kind::IdentityResponse, &[IDENTITY]),
    ],
    named: named! {
        0x03 "AttachComplete"
        0x06 "DetachAccept"
        0x0a "RoutingAreaUpdateComplete"
        0x10 "P-tmsiReallocationCommand"
        0x11 "P-tmsiReallocationComplete"
        0x12 "AuthenticationAndCipheringRequest"
        0x13 "AuthenticationAndCipheringResponse"
        0x15 "GmmIdentityRequest"
        0x1c "AuthenticationAndCipheringFailure"
        0x20 "GmmStatus"
        0x21 "GmmInformation"
    },
};

static SESSION_MANAGEMENT: Family = Family {
    protocol: None,
    header: &[TRANSACTION, discriminator(4, 10)],
    type_bits: 8,
    described: &[],
    named: named! {
        0x41 "ActivatePdpContextRequest"
        0x42 "ActivatePdpContextAccept"
        0x43 "ActivatePdpContextReject"
        0x46 "DeactivatePdpContextRequest"
        0x47 "DeactivatePdpContextAccept"
        0x48 "ModifyPdpContextRequestDownlink"
        0x49 "ModifyPdpContextAcceptUplink"
        0x4a "ModifyPdpContextRequestUplink"
        0x4b "ModifyPdpContextAcceptDownlink"
        0x4c "ModifyPdpContextReject"
        0x55 "SmStatus"
    },
};

static CALL_CONTROL: Family = Family {
    protocol: None,
    header: &[TRANSACTION, discriminator(4, 3), SEQUENCE_NUMBER],
    type_bits: 6,
    described: &[],
    named: named! {
        0x01 "Alerting"
        0x02 "CallProceeding"
        0x03 "Progress"
        0x05 "Setup"
        0x07 "Connect"
        0x08 "CallConfirmed"
        0x0e "EmergencySetup"
        0x0f "ConnectAcknowledge"
        0x25 "Disconnect"
        0x2a "ReleaseComplete"
        0x2d "Release"
        0x3a "Facility"
    },
};

/// TS 24.011 8.1.3.
static SHORT_MESSAGES: Family = Family {
    protocol: None,
    header: &[TRANSACTION, discriminator(4, 9)],
    type_bits: 8,
    described: &[],
    named: named! { 0x01 "Cp-data" 0x04 "Cp-ack" 0x10 "Cp-error" },
};

/// The messages of a dedicated GSM channel (TS 44.018 10.4).
static RADIO_RESOURCES: Family = Family {
    protocol: None,
    header: &[SKIP_INDICATOR, discriminator(4, 6)],
    type_bits: 8,
    described: &[],
    named: named! {
        0x0d "ChannelRelease"
        0x12 "RrStatus"
        0x13 "ClassmarkEnquiry"
        0x15 "MeasurementReport"
        0x16 "ClassmarkChange"
        0x27 "PagingResponse"
        0x29 "AssignmentComplete"
        0x2b "HandoverCommand"
        0x2c "HandoverComplete"
        0x2e "AssignmentCommand"
        0x32 "CipheringModeComplete"
        0x34 "GprsSuspensionRequest"
        0x35 "CipheringModeCommand"
        0x60 "UtranClassmarkChange"
    },
};

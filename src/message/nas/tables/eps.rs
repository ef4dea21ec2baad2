//! EPS mobility and session management (TS 24.301 8.2, 8.3 and 9).

use super::elements::*;
use crate::base::frame::Direction;
use crate::message::nas::layout::Kind::{self, Accept, Reject, Request};
use crate::message::nas::layout::Procedure::{Attach, Service, Update};
use crate::message::nas::layout::{Content, Element, Family, Message, Protocol, System, named};

pub(super) static EPS: System = System {
    security_header: Some(&SECURITY_HEADER),
    families: &[&EMM, &ESM, &SHORT_SERVICE_REQUEST],
    first_long_element: 0x78,
};

static SECURITY_HEADER: Element = record(
    "security_header",
    &[
        one_of("type", 4, HEADER_TYPES).or(r#""integrity""#),
        discriminator(4, 7),
        MAC,
        number("sequence_number", 8),
    ],
);

const CAUSE: Element = cause(Protocol::Emm);
const T3346: Element = timer("T3346").tlv(0x5f);
const T3448: Element = timer("T3448").tlv(0x6b);
const T3447: Element = timer_3("T3447").tlv(0x6c);

/// The default is a GUTI of zeros in the test network 001-01.
const fn eps_identity(name: &'static str) -> Element {
    identity(name, EPS_IDENTITY).lv().or(r#""f600f11000000000000000""#)
}

/// Tracking area identity list (9.9.3.33).
const fn tai_list(name: &'static str) -> Element {
    static TAC: Element = number("", 16);
    static RUN: Element = Element::new("", Content::PartialTaiList(&TAC));
    Element::new(name, Content::List(&RUN))
}

const FORBIDDEN_FOR_ROAMING: Element = tai_list("forbidden_TAIs_roaming").tlv(0x1d);
const FORBIDDEN_REGIONAL: Element = tai_list("forbidden_TAIs_regional").tlv(0x1e);

const LAST_VISITED_TAI: Element =
    record("last_visited_TAI", &[plmn("PLMN"), number("TAC", 16)]).tv(0x52);

/// ESM message container (9.9.3.15).
const fn esm_message() -> Element {
    Element::new("ESM_message", Content::Message(&ESM))
}

/// Extended EMM cause (9.9.3.26A).
const EXTENDED_CAUSE: Element = record(
    "extended_cause",
    &[
        flag("NB-IoT_not_allowed").after_spare(1, "_spare"),
        flag("optimization_not_supported"),
        flag("E-UTRAN_not_allowed"),
    ],
)
.tv(0xa0);

const ATTACH_TYPES: &[&str] =
    &["unused0", "EPS", "combined", "RLOS", "unused4", "unused5", "emergency", "disaster-roaming"];
const UPDATE_TYPES: &[&str] = &[
    "TA",
    "combined",
    "combined-with-IMSI-attach",
    "periodic",
    "unused4",
    "unused5",
    "disaster-roaming",
];
const UPDATE_RESULTS: &[&str] =
    &["TA", "combined", "reserved2", "reserved3", "TA-with-ISR", "combined-with-ISR"];
const SERVICE_TYPES: &[&str] = &[
    "CSFB",
    "paged-CSFB",
    "emergency-CSFB",
    "unused3",
    "unused4",
    "reserved5",
    "reserved6",
    "reserved7",
    "packet",
];

static EMM: Family = Family {
    protocol: Some(Protocol::Emm),
    header: &[constant("no security header", 4, 0), discriminator(4, 7)],
    type_bits: 8,
    described: &[
        Message::new(
            0x41,
            "AttachRequest",
            Request(Attach),
            &[
                KEY_SET,
                one_of("type", 3, ATTACH_TYPES).after_spare(1, "_spare").or(r#""EPS""#),
                eps_identity("identity"),
                opaque("UE_network_capability").lv().or(r#""e0e0""#),
                esm_message()
                    .lv_e()
                    .or(r#"{"PdnConnectivityRequest": {"contents": {"_raw": "11"}}}"#),
                octets("old_P-TMSI_signature", 3).tv(0x19),
                LAST_VISITED_TAI,
                octets("DRX_parameter", 2).tv(0x5c),
                lai("old_LAI").tv(0x13),
                LOW_PRIORITY,
                octets("additional_information_requested", 1).tv(0x17),
            ],
        ),
        Message::new(
            0x42,
            "AttachAccept",
            Accept(Attach),
            &[
                one_of("result", 3, &["reserved0", "EPS", "combined"])
                    .after_spare(5, "_spare")
                    .or(r#""EPS""#),
                timer("T3412").or(r#""54 min""#),
                tai_list("TAI_list").lv(),
                // A default bearer of quality class 9 to the access point "test", with the address 0.0.0.0.
                esm_message().lv_e().or(r#"{"ActivateDefaultEpsBearerContextRequest":
                {"bearer": 5, "contents": {"_raw": "0109050474657374050100000000"}}}"#),
                eps_identity("GUTI").tlv(0x50),
                lai("LAI").tv(0x13),
                CAUSE.tv(0x53),
                timer("T3402").tv(0x17),
                timer("T3423").tv(0x59),
                EQUIVALENT_PLMNS,
                T3448,
                T3447,
                FORBIDDEN_FOR_ROAMING,
                FORBIDDEN_REGIONAL,
            ],
        ),
        Message::new(
            0x44,
            "AttachReject",
            Reject(Attach),
            &[
                CAUSE,
                esm_message().tlv_e(0x78),
                T3346,
                timer("T3402").tlv(0x16),
                EXTENDED_CAUSE,
                FORBIDDEN_FOR_ROAMING,
                FORBIDDEN_REGIONAL,
            ],
        ),
        Message::new(
            0x45,
            "DetachRequestDownlink",
            Kind::NetworkDetach,
            &[
                one_of(
                    "type",
                    3,
                    &["unused0", "re-attach-required", "re-attach-not-required", "IMSI-detach"],
                )
                .after_spare(5, "_spare")
                .or(r#""re-attach-not-required""#),
                CAUSE.tv(0x53),
                FORBIDDEN_FOR_ROAMING,
                FORBIDDEN_REGIONAL,
            ],
        )
        .only(Direction::Downlink),
        Message::new(
            0x45,
            "DetachRequestUplink",
            Kind::DeviceDetach,
            &[
                KEY_SET,
                flag("switch_off"),
                one_of("type", 3, &["unused0", "EPS", "IMSI", "combined"]).or(r#""EPS""#),
                eps_identity("identity"),
            ],
        )
        .only(Direction::Uplink),
        Message::new(
            0x48,
            "TrackingAreaUpdateRequest",
            Request(Update),
            &[
                KEY_SET,
                flag("active"),
                one_of("type", 3, UPDATE_TYPES).or(r#""TA""#),
                eps_identity("identity"),
                octets("old_P-TMSI_signature", 3).tv(0x19),
                octets("nonce_UE", 4).tv(0x55),
                LAST_VISITED_TAI,
                octets("DRX_parameter", 2).tv(0x5c),
                lai("old_LAI").tv(0x13),
                LOW_PRIORITY,
                octets("additional_information_requested", 1).tv(0x17),
            ],
        ),
        Message::new(
            0x49,
            "TrackingAreaUpdateAccept",
            Accept(Update),
            &[
                one_of("result", 3, UPDATE_RESULTS).after_spare(5, "_spare").or(r#""TA""#),
                timer("T3412").tv(0x5a),
                eps_identity("GUTI").tlv(0x50),
                tai_list("TAI_list").tlv(0x54),
                lai("LAI").tv(0x13),
                CAUSE.tv(0x53),
                timer("T3402").tv(0x17),
                timer("T3423").tv(0x59),
                EQUIVALENT_PLMNS,
                T3448,
                T3447,
                FORBIDDEN_FOR_ROAMING,
                FORBIDDEN_REGIONAL,
            ],
        ),
        Message::new(
            0x4b,
            "TrackingAreaUpdateReject",
            Reject(Update),
            &[CAUSE, T3346, EXTENDED_CAUSE, FORBIDDEN_FOR_ROAMING, FORBIDDEN_REGIONAL],
        ),
        Message::new(
            0x4c,
            "ExtendedServiceRequest",
            Request(Service),
            &[KEY_SET, one_of("type", 4, SERVICE_TYPES).or(r#""packet""#), IDENTITY, LOW_PRIORITY],
        ),
        Message::new(
            0x4d,
            "ControlPlaneServiceRequest",
            Request(Service),
            &[
                KEY_SET,
                flag("active"),
                one_of("type", 3, &["originating", "paged"]).or(r#""originating""#),
                LOW_PRIORITY,
            ],
        ),
        Message::new(
            0x4e,
            "ServiceReject",
            Reject(Service),
            &[
                CAUSE,
                timer("T3442").tv(0x5b),
                T3346,
                T3448,
                FORBIDDEN_FOR_ROAMING,
                FORBIDDEN_REGIONAL,
            ],
        ),
        Message::new(
            0x4f,
            "ServiceAccept",
            Accept(Service),
            &[T3448, FORBIDDEN_FOR_ROAMING, FORBIDDEN_REGIONAL],
        ),
        Message::new(0x54, "AuthenticationReject", Kind::AuthenticationReject, &[]),
        Message::new(0x56, "IdentityResponse", Kind::IdentityResponse, &[IDENTITY]),
        Message::new(
            0x5d,
            "SecurityModeCommand",
            Kind::SecurityModeCommand,
            &[
                number("ciphering_algorithm", 3).after_spare(1, "_spare"),
                number("integrity_algorithm", 3).after_spare(1, "_spare_2").or("2"),
                number("key_set_identifier", 4).after_spare(4, "_spare_3"),
                opaque("replayed_UE_security_capabilities").lv().or(r#""e0e0""#),
                octets("replayed_nonce_UE", 4).tv(0x55),
                octets("nonce_MME", 4).tv(0x56),
            ],
        ),
    ],
    named: named! {
        0x43 "AttachComplete"
        0x46 "DetachAccept"
        0x4a "TrackingAreaUpdateComplete"
        0x50 "GutiReallocationCommand"
        0x51 "GutiReallocationComplete"
        0x52 "AuthenticationRequest"
        0x53 "AuthenticationResponse"
        0x55 "IdentityRequest"
        0x5c "AuthenticationFailure"
        0x5e "SecurityModeComplete"
        0x5f "SecurityModeReject"
        0x60 "EmmStatus"
        0x61 "EmmInformation"
        0x62 "DownlinkNasTransport"
        0x63 "UplinkNasTransport"
        0x64 "CsServiceNotification"
        0x68 "DownlinkGenericNasTransport"
        0x69 "UplinkGenericNasTransport"
    },
};

/// SERVICE REQUEST (8.2.25) has no message type. The security header types 12 to 15 announce it.
pub(in crate::message::nas) static SHORT_SERVICE_REQUEST: Family = Family {
    protocol: Some(Protocol::Emm),
    header: &[constant("security header type", 2, 3), discriminator(4, 7).after_spare(2, "_spare")],
    type_bits: 0,
    described: &[Message::new(
        0,
        "ServiceRequest",
        Request(Service),
        &[
            number("key_set_identifier", 3),
            number("sequence_number", 5),
            octets("short_MAC", 2).or(r#""0000""#),
        ],
    )],
    named: &[],
};

static ESM: Family = Family {
    protocol: Some(Protocol::Esm),
    header: &[number("bearer", 4), discriminator(4, 2), number("transaction", 8).or("1")],
    type_bits: 8,
    described: &[Message::new(
        0xd1,
        "PdnConnectivityReject",
        Kind::SessionReject,
        &[cause(Protocol::Esm), BACK_OFF_TIMER],
    )],
    named: named! {
        0xc1 "ActivateDefaultEpsBearerContextRequest"
        0xc2 "ActivateDefaultEpsBearerContextAccept"
        0xc3 "ActivateDefaultEpsBearerContextReject"
        0xc5 "ActivateDedicatedEpsBearerContextRequest"
        0xc6 "ActivateDedicatedEpsBearerContextAccept"
        0xc7 "ActivateDedicatedEpsBearerContextReject"
        0xc9 "ModifyEpsBearerContextRequest"
        0xca "ModifyEpsBearerContextAccept"
        0xcb "ModifyEpsBearerContextReject"
        0xcd "DeactivateEpsBearerContextRequest"
        0xce "DeactivateEpsBearerContextAccept"
        0xd0 "PdnConnectivityRequest"
        0xd2 "PdnDisconnectRequest"
        0xd3 "PdnDisconnectReject"
        0xd4 "BearerResourceAllocationRequest"
        0xd5 "BearerResourceAllocationReject"
        0xd6 "BearerResourceModificationRequest"
        0xd7 "BearerResourceModificationReject"
        0xd9 "EsmInformationRequest"
        0xda "EsmInformationResponse"
        0xdb "Notification"
        0xdc "EsmDummyMessage"
        0xe8 "EsmStatus"
        0xe9 "RemoteUeReport"
        0xea "RemoteUeReportResponse"
        0xeb "EsmDataTransport"
    },
};

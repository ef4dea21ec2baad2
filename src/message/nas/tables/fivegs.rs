//! 5GS mobility and session management (TS 24.501 8.2, 8.3 and 9).

use super::elements::*;
use crate::message::nas::layout::Kind::{self, Accept, Reject, Request};
use crate::message::nas::layout::Procedure::{Attach, Service};
use crate::message::nas::layout::{Content, Element, Family, Message, Protocol, System, named};

pub(super) static FIVE_GS: System = System {
    security_header: Some(&SECURITY_HEADER),
    families: &[&FIVE_GMM, &FIVE_GSM],
    first_long_element: 0x70,
};

static SECURITY_HEADER: Element = record(
    "security_header",
    &[
        discriminator(8, 0x7e),
        // 5GS has no partly ciphered message.
        one_of("type", 4, HEADER_TYPES.split_at(5).0).after_spare(4, "_spare").or(r#""integrity""#),
        MAC,
        number("sequence_number", 8),
    ],
);

const CAUSE: Element = cause(Protocol::FiveGmm);
const T3346: Element = timer("T3346").tlv(0x5f);
const T3502: Element = timer("T3502").tlv(0x16);
const T3448: Element = timer("T3448").tlv(0x6b);

/// The default is a 5G-GUTI of zeros in the test network 001-01.
const FIVE_GS_ID: Element =
    identity("identity", FIVE_GS_IDENTITY).lv_e().or(r#""f200f11000000000000000""#);

/// 5GS tracking area identity list (9.11.3.9).
const fn tai_list(name: &'static str) -> Element {
    static TAC: Element = number("", 24);
    static RUN: Element = Element::new("", Content::PartialTaiList(&TAC));
    Element::new(name, Content::List(&RUN))
}

const FORBIDDEN_FOR_ROAMING: Element = tai_list("forbidden_TAIs_roaming").tlv(0x1d);
const FORBIDDEN_REGIONAL: Element = tai_list("forbidden_TAIs_regional").tlv(0x1e);

const ACCESS: Element =
    one_of("access", 2, &["reserved0", "3GPP", "non-3GPP", "both"]).or(r#""3GPP""#);

const REGISTRATION_TYPES: &[&str] = &[
    "unused0",
    "initial",
    "mobility",
    "periodic",
    "emergency",
    "SNPN-onboarding",
    "disaster-roaming-mobility",
    "disaster-roaming-initial",
];
const SERVICE_TYPES: &[&str] = &[
    "signalling",
    "data",
    "paged",
    "emergency",
    "emergency-fallback",
    "high-priority",
    "elevated-signalling",
];

static FIVE_GMM: Family = Family {
    protocol: Some(Protocol::FiveGmm),
    header: &[
        discriminator(8, 0x7e),
        constant("no security header", 4, 0).after_spare(4, "_spare_header"),
    ],
    type_bits: 8,
    described: &[
        Message::new(
            0x41,
            "RegistrationRequest",
            Request(Attach),
            &[
                KEY_SET,
                flag("follow_on_request"),
                one_of("type", 3, REGISTRATION_TYPES).or(r#""initial""#),
                FIVE_GS_ID,
                record("last_visited_TAI", &[plmn("PLMN"), number("TAC", 24)]).tv(0x52),
            ],
        ),
        Message::new(
            0x42,
            "RegistrationAccept",
            Accept(Attach),
            &[
                opaque("result").lv().or(r#""01""#),
                identity("GUTI", FIVE_GS_IDENTITY).tlv_e(0x77),
                EQUIVALENT_PLMNS,
                tai_list("TAI_list").tlv(0x54),
                opaque("service_area_list").tlv(0x27),
                T3502,
                opaque("operator-defined_access_categories").tlv_e(0x76),
                timer_3("T3447").tlv(0x6c),
                T3448,
                FORBIDDEN_FOR_ROAMING,
                FORBIDDEN_REGIONAL,
            ],
        ),
        Message::new(
            0x44,
            "RegistrationReject",
            Reject(Attach),
            &[
                CAUSE,
                T3346,
                T3502,
                opaque("rejected_NSSAI").tlv(0x69),
                opaque("extended_rejected_NSSAI").tlv(0x68),
                FORBIDDEN_FOR_ROAMING,
                FORBIDDEN_REGIONAL,
            ],
        ),
        Message::new(
            0x45,
            "DeregistrationRequestUplink",
            Kind::DeviceDetach,
            &[KEY_SET, flag("switch_off"), ACCESS.after_spare(1, "_spare"), FIVE_GS_ID],
        ),
        Message::new(
            0x47,
            "DeregistrationRequestDownlink",
            Kind::NetworkDetach,
            &[
                flag("re-registration_required").after_spare(5, "_spare"),
                ACCESS,
                CAUSE.tv(0x58),
                T3346,
                FORBIDDEN_FOR_ROAMING,
                FORBIDDEN_REGIONAL,
            ],
        ),
        Message::new(
            0x4c,
            "ServiceRequest",
            Request(Service),
            &[
                one_of("type", 4, SERVICE_TYPES).or(r#""data""#),
                KEY_SET,
                FIVE_GS_ID.or(r#""f4000000000000""#),
            ],
        ),
        Message::new(
            0x4d,
            "ServiceReject",
            Reject(Service),
            &[CAUSE, T3346, T3448, FORBIDDEN_FOR_ROAMING, FORBIDDEN_REGIONAL],
        ),
        Message::new(
            0x4e,
            "ServiceAccept",
            Accept(Service),
            &[T3448, FORBIDDEN_FOR_ROAMING, FORBIDDEN_REGIONAL],
        ),
        Message::new(
            0x4f,
            "ControlPlaneServiceRequest",
            Request(Service),
            &[
                KEY_SET,
                one_of("type", 3, &["originating", "paged", "emergency", "emergency-fallback"])
                    .after_spare(1, "_spare")
                    .or(r#""originating""#),
                number("PDU_session", 8).tv(0x12),
            ],
        ),
        Message::new(0x58, "AuthenticationReject", Kind::AuthenticationReject, &[]),
        Message::new(0x5c, "IdentityResponse", Kind::IdentityResponse, &[FIVE_GS_ID]),
        Message::new(
            0x5d,
            "SecurityModeCommand",
            Kind::SecurityModeCommand,
            &[
                number("ciphering_algorithm", 4),
                number("integrity_algorithm", 4).or("2"),
                number("key_set_identifier", 4).after_spare(4, "_spare"),
                opaque("replayed_UE_security_capabilities").lv().or(r#""e0e0""#),
                octets("selected_EPS_algorithms", 1).tv(0x57),
            ],
        ),
        Message::new(
            0x68,
            "DlNasTransport",
            Kind::Other,
            &[
                number("payload_type", 4).after_spare(4, "_spare").or("1"),
                Element::new("payload", Content::Message(&FIVE_GSM)).lv_e(),
                number("PDU_session", 8).tv(0x12),
                CAUSE.tv(0x58),
                BACK_OFF_TIMER,
            ],
        ),
    ],
    named: named! {
        0x43 "RegistrationComplete"
        0x46 "DeregistrationAcceptDownlink"
        0x48 "DeregistrationAcceptUplink"
        0x50 "NetworkSlice-specificAuthenticationCommand"
        0x51 "NetworkSlice-specificAuthenticationComplete"
        0x52 "NetworkSlice-specificAuthenticationResult"
        0x54 "ConfigurationUpdateCommand"
        0x55 "ConfigurationUpdateComplete"
        0x56 "AuthenticationRequest"
        0x57 "AuthenticationResponse"
        0x59 "AuthenticationFailure"
        0x5a "AuthenticationResult"
        0x5b "IdentityRequest"
        0x5e "SecurityModeComplete"
        0x5f "SecurityModeReject"
        0x64 "5gmmStatus"
        0x65 "Notification"
        0x66 "NotificationResponse"
        0x67 "UlNasTransport"
    },
};

pub(in crate::message::nas) static FIVE_GSM: Family = Family {
    protocol: Some(Protocol::FiveGsm),
    header: &[
        discriminator(8, 0x2e),
        number("PDU_session", 8).or("1"),
        number("transaction", 8).or("1"),
    ],
    type_bits: 8,
    described: &[Message::new(
        0xc3,
        "PduSessionEstablishmentReject",
        Kind::SessionReject,
        &[cause(Protocol::FiveGsm), BACK_OFF_TIMER],
    )],
    named: named! {
        0xc1 "PduSessionEstablishmentRequest"
        0xc2 "PduSessionEstablishmentAccept"
        0xc5 "PduSessionAuthenticationCommand"
        0xc6 "PduSessionAuthenticationComplete"
        0xc7 "PduSessionAuthenticationResult"
        0xc9 "PduSessionModificationRequest"
        0xca "PduSessionModificationReject"
        0xcb "PduSessionModificationCommand"
        0xcc "PduSessionModificationComplete"
        0xcd "PduSessionModificationCommandReject"
        0xd1 "PduSessionReleaseRequest"
        0xd2 "PduSessionReleaseReject"
        0xd3 "PduSessionReleaseCommand"
        0xd4 "PduSessionReleaseComplete"
        0xd6 "5gsmStatus"
    },
};

//! The information elements that several protocols share.

use crate::message::nas::layout::{Content, Element, Protocol};

// The types by which elements are explained, and by which the encoder knows their short forms.
pub(in crate::message::nas) const PLMN_TYPE: &str = "PLMN identity";
pub(in crate::message::nas) const GPRS_TIMER: &str = "GPRS timer";
pub(in crate::message::nas) const GPRS_TIMER_3: &str = "GPRS timer 3";
pub(in crate::message::nas) const MOBILE_IDENTITY: &str = "Mobile identity";
pub(in crate::message::nas) const EPS_IDENTITY: &str = "EPS mobile identity";
pub(in crate::message::nas) const FIVE_GS_IDENTITY: &str = "5GS mobile identity";

pub(super) const fn constant(name: &'static str, width: usize, value: u64) -> Element {
    Element::new(name, Content::Constant(width, value))
}

/// A protocol discriminator (TS 24.007 11.2.3.1.1).
pub(super) const fn discriminator(width: usize, value: u64) -> Element {
    constant("protocol discriminator", width, value)
}

pub(super) const fn flag(name: &'static str) -> Element {
    Element::new(name, Content::Flag).or("false")
}

pub(super) const fn number(name: &'static str, width: usize) -> Element {
    Element::new(name, Content::Number(width)).or("0")
}

pub(super) const fn one_of(
    name: &'static str,
    width: usize,
    values: &'static [&'static str],
) -> Element {
    Element::new(name, Content::Named(width, values))
}

pub(super) const fn octets(name: &'static str, count: usize) -> Element {
    Element::new(name, Content::Octets(count))
}

/// Octets that cellbar does not interpret, as many as the element's length says.
pub(super) const fn opaque(name: &'static str) -> Element {
    Element::new(name, Content::AllOctets)
}

pub(super) const fn record(name: &'static str, members: &'static [Element]) -> Element {
    Element::new(name, Content::Record(members))
}

pub(super) const fn cause(protocol: Protocol) -> Element {
    Element::new("cause", Content::Number(8)).of_type(protocol.cause_type())
}

/// A mobile identity in the coding of this type.
pub(super) const fn identity(name: &'static str, type_name: &'static str) -> Element {
    opaque(name).of_type(type_name)
}

/// The identity of a device in the coding of TS 24.008 10.5.1.4. The default is TMSI 0.
pub(super) const IDENTITY: Element =
    identity("identity", MOBILE_IDENTITY).lv().or(r#""f400000000""#);

/// Half an octet that names the keys which the device holds. 7 means none.
pub(super) const KEY_SET: Element = number("key_set_identifier", 4).or("7");

/// GPRS timer, GPRS timer 2 and MM timer (TS 24.008 10.5.7.3, 10.5.7.4, 10.5.3.16).
pub(super) const fn timer(name: &'static str) -> Element {
    static MEMBERS: [Element; 2] = [
        one_of(
            "unit",
            3,
            &["2s", "1min", "6min", "unused3", "unused4", "unused5", "unused6", "deactivated"],
        ),
        number("value", 5),
    ];
    record(name, &MEMBERS).of_type(GPRS_TIMER)
}

/// GPRS timer 3 (TS 24.008 10.5.7.4a).
pub(super) const fn timer_3(name: &'static str) -> Element {
    static MEMBERS: [Element; 2] = [
        one_of("unit", 3, &["10min", "1h", "10h", "2s", "30s", "1min", "320h", "deactivated"]),
        number("value", 5),
    ];
    record(name, &MEMBERS).of_type(GPRS_TIMER_3)
}

/// How long a refused session may not be asked for again (TS 24.301 8.3.19.3).
pub(super) const BACK_OFF_TIMER: Element = timer_3("back_off_timer").tlv(0x37);

/// Device properties (TS 24.008 10.5.7.8).
pub(super) const LOW_PRIORITY: Element =
    flag("low_priority").tv(0xd0).after_spare(3, "_spare_device_properties");

/// Three octets of digits (TS 24.008 10.5.1.3).
pub(in crate::message::nas) const fn plmn(name: &'static str) -> Element {
    octets(name, 3).of_type(PLMN_TYPE)
}

/// PLMN list (TS 24.008 10.5.1.13).
pub(super) const EQUIVALENT_PLMNS: Element =
    Element::new("equivalent_PLMNs", Content::List(&plmn(""))).tlv(0x4a);

/// Location area identification (TS 24.008 10.5.1.3). The default is a deleted one.
pub(super) const fn lai(name: &'static str) -> Element {
    static MEMBERS: [Element; 2] = [plmn("PLMN"), number("LAC", 16)];
    record(name, &MEMBERS).or(r#"{"PLMN": "ffffff", "LAC": 65534}"#)
}

/// Routing area identification (TS 24.008 10.5.5.15). The default is a deleted one.
pub(super) const fn rai(name: &'static str) -> Element {
    static MEMBERS: [Element; 3] = [plmn("PLMN"), number("LAC", 16), number("RAC", 8)];
    record(name, &MEMBERS).or(r#"{"PLMN": "ffffff", "LAC": 65534, "RAC": 255}"#)
}

/// The names of the security header types (TS 24.301 9.3.1, TS 24.501 9.3.1). Type 0 has no header.
pub(super) const HEADER_TYPES: &[&str] = &[
    "",
    "integrity",
    "ciphered",
    "integrity-new-context",
    "ciphered-new-context",
    "partly-ciphered",
];

/// The message authentication code of a security header.
pub(super) const MAC: Element = octets("MAC", 4).or(r#""00000000""#);

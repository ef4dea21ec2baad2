//! What the values of fields mean, in a few words.

use super::bare::ASSUMED;
use super::block::OTHER_MESSAGE;
use super::catalogue::MESSAGES;
use super::elements::{LocationArea, barred_classes};
use super::partial::{INFO_TYPE_SI21, INFO_TYPE_SI22, admitted_priorities};
use super::reject::Purpose;
use super::si22::{assumed_mcc_digits, assumed_mnc_digits};
use crate::codec::csn1::At;
use crate::codec::tree::{Field, MaybeField, Value, View};
use crate::message::rrc::meaning::bars_in_words;

pub(super) fn explain(field: Field<'_>) -> Option<String> {
    match field.value() {
        Value::Boolean(set) => flag(field.name(), set).map(String::from),
        Value::Enumerated(letter) => low_high(field.name(), letter == "H").map(String::from),
        Value::Integer(number) => {
            let words = code(field.name(), number).map(String::from);
            words.or_else(|| quantity(field.name(), number))
        }
        Value::BitString(_) | Value::OctetString(_) => string(field),
        Value::Raw(_) if field.name() == OTHER_MESSAGE.name => other_message(field),
        Value::Raw(_) if is_malformed(field) => {
            Some("kept raw, since it does not fit the message's layout".into())
        }
        _ => None,
    }
}

/// Whether a raw field is a whole message that has a layout.
fn is_malformed(field: Field<'_>) -> bool {
    MESSAGES.iter().any(|message| message.raw_label.is_some() && message.label.name == field.name())
}

fn flag(name: &str, set: bool) -> Option<&'static str> {
    Some(match (name, set) {
        ("CELL_BAR_ACCESS", false) => "not barred",
        ("CELL_BAR_ACCESS", true) => "barred, unless CBQ is set",
        ("CBQ", false) => "CELL_BAR_ACCESS decides",
        ("CBQ", true) => "low priority, and not barred",
        ("RE", false) => "call re-establishment is allowed",
        ("RE", true) => "call re-establishment is forbidden",
        ("SI22IND", true) => "SI22 is sent: the cell is shared",
        ("Common_PLMN_Allowed", false) => "not for mobiles that support sharing",
        ("Implicit_Reject_CS", true) => "rejects low-priority CS access",
        ("Implicit_Reject_PS", true) => "rejects low-priority PS access",
        ("MBMS_Parameters" | "MBMS_Assignment" | "Reserved_Form", true) => {
            "not decoded, so implicit reject cannot be read"
        }
        _ => return None,
    })
}

fn low_high(name: &str, high: bool) -> Option<&'static str> {
    Some(match (name, high) {
        ("SI2ter_Indicator", false) => "SI2ter is not sent",
        ("SI2ter_Indicator", true) => "SI2ter is sent",
        ("Early_Classmark_Sending_Control", false) => "forbidden",
        ("Early_Classmark_Sending_Control", true) => "allowed",
        ("3G_Early_Classmark_Sending_Restriction", false) => "restricted",
        ("3G_Early_Classmark_Sending_Restriction", true) => "not restricted",
        _ if name == ASSUMED.name => {
            "CBQ3 is not known, so no Iu indicator bit was read before the SI21 flag"
        }
        _ => return None,
    })
}

fn code(name: &str, number: i64) -> Option<&'static str> {
    Some(match (name, number) {
        ("EAB_Subcategory", 0) => "category a: home and roaming devices",
        ("EAB_Subcategory", 1) => "category b: roaming devices",
        ("EAB_Subcategory", 2) => {
            "category c: roaming devices that are not on their preferred PLMN"
        }
        ("EAB_Subcategory", _) => "unused: targets no device",
        ("CBQ3", 0) => "no Iu mode",
        ("CBQ3", 1) => "barred for mobiles capable of Iu mode",
        ("CBQ3", _) => "Iu mode is open",
        ("Max_retrans", 0) => "1 retransmission",
        ("Max_retrans", 1) => "2 retransmissions",
        ("Max_retrans", 2) => "4 retransmissions",
        ("Max_retrans", _) => "7 retransmissions",
        ("PRIORITY_ACCESS_THR", _) => match admitted_priorities(number) {
            0 => "no packet access",
            1 => "packet access for priority level 1",
            2 => "packet access for priority levels 1 and 2",
            3 => "packet access for priority levels 1 to 3",
            _ => "packet access for all priority levels",
        },
        ("Form", 0) => "LL",
        ("Form", 1) => "LH",
        ("Form", 2) => "HL",
        ("Form", _) => "HH",
        ("WHERE", _) => "SI9 is sent, and says whether SI21 is",
        ("Info_type_5", INFO_TYPE_SI21) => "SI21",
        ("Info_type_5", INFO_TYPE_SI22) => "SI22",
        ("Modulus", 0) => "not sent",
        ("T3212", 0) => "no periodic updating",
        ("SI21_COUNT" | "SI22_COUNT", 0) => "1 instance",
        _ => return None,
    })
}

fn quantity(name: &str, number: i64) -> Option<String> {
    if let Some(message) = name.strip_suffix("_POSITION") {
        let channel = if number == 0 { "Norm" } else { "Ext" };
        return Some(format!("{message} is sent on BCCH {channel}"));
    }
    Some(match name {
        "Cell_Identity" | "LAC" => format!("{number:#06x}"),
        "RA" => match Purpose::of(number) {
            Purpose::Connection => format!("{number:#04x}: an RR connection"),
            Purpose::Emergency => format!("{number:#04x}: an emergency call"),
            Purpose::Packet => format!("{number:#04x}: packet access"),
        },
        "T3212" => format!("{} min", number * 6),
        "BS-PA-MFRMS" => format!("{} multiframes", number + 2),
        "SI21_COUNT" | "SI22_COUNT" => format!("{} instances", number + 1),
        _ if name.starts_with("Wait_Indication") => format!("{number} s"),
        _ => return None,
    })
}

fn string(field: Field<'_>) -> Option<String> {
    match field.name() {
        "ACC" | "Additional_ACC" | "PS_ACC" | "Common_PLMN_PS_ACC" | "EAB_Authorization_Mask" => {
            Some(bars_in_words(barred_classes(MaybeField::of(field))))
        }
        "PLMN" => Some(match At::<LocationArea>::of(field.parent()?).plmn() {
            Some(plmn) => plmn.to_string(),
            None => "not a PLMN: a digit is not decimal".into(),
        }),
        "MCC" => Some(assumed(&assumed_mcc_digits(field.unsigned()))),
        "MNC" => Some(assumed(&assumed_mnc_digits(field.unsigned()))),
        _ => None,
    }
}

fn assumed(digits: &[u8]) -> String {
    let digits: String = digits.iter().map(|digit| format!("{digit:x}")).collect();
    format!("{digits}, with the order of the digits assumed")
}

fn other_message(field: Field<'_>) -> Option<String> {
    let from_header = field.tree().bytes().get(field.span().start / 8..)?;
    let [first, message_type] = *from_header.first_chunk()?;
    Some(match (first >> 4, first & 0xf) {
        (0, 6) => format!("type {message_type:#04x} is no known message of the BCCH or CCCH"),
        (skip, 6) => format!("the skip indicator is {skip}, so mobiles ignore it"),
        (_, protocol) => format!("protocol {protocol} is not radio resources management"),
    })
}

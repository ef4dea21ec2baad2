//! What the access-control values of E-UTRA and NR mean. The rules and the `tree` view both read
//! them here, so each scale and bit order is stated once.

use super::{explain_plmn, without_release};
use crate::base::AccessClasses;
use crate::codec::tree::{Field, MaybeField, View};

/// The number in an identifier such as `p30`, `s64`, `min5` or `dB-6`.
pub(crate) fn number_in(value: MaybeField<'_>) -> Option<i32> {
    value.identifier()?.trim_start_matches(|c: char| c.is_ascii_alphabetic()).parse().ok()
}

/// `eab-BarringBitmap`, `ab-BarringBitmap`: leftmost is class 0, and 1 bars (TS 36.331 6.3.1).
pub(crate) fn barred_classes(bitmap: MaybeField<'_>) -> AccessClasses {
    AccessClasses::flagged(0..=9, bitmap.flags())
}

/// `ac-BarringForSpecialAC`, `ab-BarringForSpecialAC`: leftmost is class 11, and 0 exempts
/// (TS 36.331 6.3.1).
pub(crate) fn exempt_classes(bitmap: MaybeField<'_>) -> AccessClasses {
    AccessClasses::flagged(11..=15, bitmap.flags().map(|bit| !bit))
}

/// `uac-BarringForAccessIdentity`: identities 1, 2 and 11 to 15 from the left, and 0 exempts
/// (TS 38.331 6.3.2).
pub(crate) fn exempt_identities(bitmap: MaybeField<'_>) -> AccessClasses {
    AccessClasses::flagged([1, 2, 11, 12, 13, 14, 15], bitmap.flags().map(|bit| !bit))
}

/// "access identity 1", "access identities 1-2, 11" or "no access identity".
pub(crate) fn identities_in_words(identities: AccessClasses) -> String {
    match identities.iter().count() {
        0 => "no access identity".into(),
        1 => format!("access identity {identities}"),
        _ => format!("access identities {identities}"),
    }
}

/// What an access category is for (TS 24.501 4.5.2).
pub(crate) fn access_category_in_words(category: i64) -> &'static str {
    match category {
        0 => "paging response",
        1 => "delay tolerant",
        2 => "emergency",
        3 => "signalling",
        4 => "voice",
        5 => "video",
        6 => "SMS",
        7 => "data",
        8 => "RNA update",
        9 => "IMS registration",
        10 => "exception data",
        32.. => "operator-defined",
        _ => "reserved",
    }
}

/// An `RSRP-Range` used as a coverage threshold, in dBm: the lower edge of the range. TS 36.331 gives
/// no formula; TS 36.523-1 9.2.1.1.27b pairs 49 with -92 dBm.
pub(crate) fn threshold_dbm(range: MaybeField<'_>) -> Option<i64> {
    Some(range.integer()? - 141)
}

/// `Q-RxLevMin` counts in steps of 2 dB (TS 36.331 6.3.4).
pub(crate) fn level_dbm(level: MaybeField<'_>) -> Option<i64> {
    Some(level.integer()? * 2)
}

/// Whom a category a, b or c names (TS 22.011 4.3.4.1).
pub(crate) fn category_in_words(category: MaybeField<'_>) -> Option<&'static str> {
    match category.identifier()? {
        "a" => Some("home and roaming devices"),
        "b" => Some("roaming devices"),
        "c" => Some("roaming devices that are not on their preferred PLMN"),
        _ => None,
    }
}

/// Whom a class list of 2G or 3G bars. Class 10 stands for emergency calls (TS 22.011 4.4).
pub(crate) fn bars_in_words(barred: AccessClasses) -> String {
    let classes = (barred & !AccessClasses::EMERGENCY).in_words();
    if barred.intersects(AccessClasses::EMERGENCY) {
        format!("bars {classes}; emergency calls only for classes 11-15")
    } else {
        format!("bars {classes}")
    }
}

/// The set that a `UAC-BarringInfoSetIndex` points to, counted from 1. In an implicit list, the
/// index's own place is its access category (TS 38.331 6.3.2).
fn explain_set_index(index: Field<'_>) -> Option<String> {
    let is_set = |field: &Field<'_>| {
        matches!(field.type_name(), "UAC-BarringInfoSet" | "UAC-BarringInfoSet-r15")
    };
    let number = MaybeField::of(index).integer()? as usize;
    let set = match index.tree().fields().filter(is_set).nth(number.checked_sub(1)?) {
        Some(set) => explain(set.children().next()?)?,
        // The sets follow the lists, so they may merely have been cut off.
        None if index.tree().error().is_some() => return None,
        None => "no such set, so not barred".into(),
    };
    if !index.name().is_empty() {
        return Some(set);
    }
    let category = index.parent()?.children().position(|other| other.index() == index.index())? + 1;
    Some(format!("category {category} ({}): {set}", access_category_in_words(category as i64)))
}

/// The meaning of a field of LTE, NB-IoT or NR.
pub(crate) fn explain(field: Field<'_>) -> Option<String> {
    let value = MaybeField::of(field);
    let in_threshold_list = || {
        field.parent().is_some_and(|list| list.name().starts_with("rsrp-ThresholdsPrachInfoList"))
    };
    Some(match (without_release(field.name()), field.type_name()) {
        (_, "BarringFactor") => format!("{} % pass", number_in(value)?),
        (_, "BarringTime") => format!("{} s on average", number_in(value)?),
        (_, "PLMN-Identity") => explain_plmn(field)?,
        ("", "RSRP-Range") if in_threshold_list() => format!("{} dBm", threshold_dbm(value)?),
        (_, "Q-RxLevMin") => format!("{} dBm", level_dbm(value)?),
        (_, "DeltaRxLevMin-NB") => format!("{} dB", level_dbm(value)?),
        ("eab-BarringBitmap" | "ab-BarringBitmap", _) => {
            format!("bars {}", barred_classes(value).in_words())
        }
        ("ac-BarringForSpecialAC" | "ab-BarringForSpecialAC", _) => {
            format!("exempts {}", exempt_classes(value).in_words())
        }
        ("uac-BarringForAccessIdentity", _) => {
            format!("exempts {}", identities_in_words(exempt_identities(value)))
        }
        ("accessCategory" | "uac-accessCategory", _) => {
            access_category_in_words(value.integer()?).into()
        }
        (_, name) if without_release(name) == "UAC-BarringInfoSetIndex" => {
            explain_set_index(field)?
        }
        ("ab-Enabled" | "ab-Enabled-5GC", _) if value.is_true() => "SIB14-NB is in force".into(),
        ("ab-Enabled" | "ab-Enabled-5GC", _) => "SIB14-NB has no effect".into(),
        ("ab-BarringForExceptionData", _) => "exception data is not spared".into(),
        ("cellBarredNES", _) => "NES devices ignore the MIB's cellBarred".into(),
        ("intraFreqReselectionRedCap", _) => {
            "by its presence, the cell serves RedCap devices".into()
        }
        ("intraFreqReselection-eRedCap", _) => {
            "by its presence, the cell serves eRedCap devices".into()
        }
        ("eab-Category" | "ab-Category", _) => category_in_words(value)?.into(),
        (_, name)
            if name.starts_with("UAC-AC1-Select") || name.starts_with("UAC-AccessCategory1") =>
        {
            format!("category 1 is for {} configured for EAB", category_in_words(value)?)
        }
        ("ac-BarringForEmergency", _) if value.is_true() => "bars emergency calls".into(),
        ("ac-BarringForEmergency", _) => "emergency calls are open".into(),
        ("ab-PerNRSRP", _) => {
            format!("bars devices below NRSRP threshold {} of SIB2-NB", number_in(value)?)
        }
        ("eab-PerRSRP" | "ab-PerRSRP", _) => match number_in(value)? {
            0 => "bars devices in enhanced coverage".into(),
            entry => format!("bars devices below RSRP threshold {entry} of SIB2"),
        },
        ("eab-ParamModification", _) => "SIB14 has changed".into(),
        ("uac-ParamModification", _) => "SIB25 has changed".into(),
        ("waitTime" | "extendedWaitTime" | "extendedWaitTime-CPdata", _) => {
            format!("{} s", value.integer()?)
        }
        ("selectedPLMN-Identity", _) => format!("network {} of SIB1", value.integer()?),
        ("cellIdentity" | "trackingAreaCode" | "trackingAreaCode-5GC" | "cag-Identity", _)
            if field.children().next().is_none() =>
        {
            value.unsigned()?.to_string()
        }
        _ => return None,
    })
}

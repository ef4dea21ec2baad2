//! What the values of fields mean, in a few words.

use super::bch::frame_number;
use super::schedule::period_and_position;
use crate::base::AccessClasses;
use crate::codec::tree::{Field, List, MaybeField, View};
use crate::message::rrc::explain_plmn;
use crate::message::rrc::meaning::{bars_in_words, category_in_words, number_in};

/// The classes that a list bars; none if it is absent.
///
/// Every list starts with class 0 (TS 25.331 10.3.2.1). That of EAB ends with class 9, and the 15
/// entries for location registration leave out class 10.
pub(crate) fn barred_classes<'a>(list: List<'a, MaybeField<'a>>) -> AccessClasses {
    let skips_emergency = list.iter().count() == 15;
    let classes = (0..=15).filter(|&class| !(skips_emergency && class == 10));
    AccessClasses::flagged(classes, list.iter().map(|class| class.is("barred")))
}

pub(super) fn explain(field: Field<'_>) -> Option<String> {
    let value = MaybeField::of(field);
    Some(match (field.name(), field.type_name()) {
        (_, name) if name.ends_with("AccessClassBarredList") => {
            bars_in_words(barred_classes(List::of(field)))
        }
        (_, "PLMN-Identity" | "PLMN-IdentityWithOptionalMCC-r6") => explain_plmn(field)?,
        ("eab-Category", _) => category_in_words(value)?.into(),
        ("t-Barred", _) => format!("{} s", number_in(value)?),
        ("waitTime", _) if value.integer() == Some(0) => "the request is not repeated".into(),
        ("waitTime" | "extendedWaitTime", _) => format!("{} s", value.integer()?),
        ("cellIdentity" | "csgIdentity" | "lac", _) => value.unsigned()?.to_string(),
        ("sfn-Prime", _) => format!("SFN {}", frame_number(value)?),
        ("bcch-ModificationTime", _) => format!("from SFN {}", value.integer()? * 8),
        (name, _) => match words(name, value) {
            Some(words) => words.into(),
            None => position(field)?,
        },
    })
}

fn words(name: &str, value: MaybeField<'_>) -> Option<&'static str> {
    const PAGING: &str = "pagingResponseRestrictionIndicator";
    const REGISTRATION: &str = "locationRegistrationRestrictionIndicator";
    Some(match (name, value.identifier().unwrap_or_default()) {
        ("sib-Type", "extensionType") => "the schedule and the SFN tell which block",
        ("systemInfoType21", _) => "extended access barring",
        ("systemInfoType25", _) => "application-specific congestion control",
        ("mibPLMN-Identity", _) if value.is_true() => "the PLMN in plmn-Type is on offer too",
        ("mibPLMN-Identity", _) => "the PLMN in plmn-Type is only for devices that cannot share",
        ("cellReservedForOperatorUse", "reserved") => "only for classes 11 and 15 at home",
        (PAGING, "all") => "class barring holds for paging responses",
        (PAGING, "cS") => "PS paging responses are never barred",
        (PAGING, "pS") => "CS paging responses are never barred",
        (PAGING, "none") => "paging responses are never barred",
        (REGISTRATION, "all") => "locationRegistration holds in both domains",
        (REGISTRATION, "cS") => "locationRegistration holds in the CS domain",
        (REGISTRATION, "pS") => "locationRegistration holds in the PS domain",
        _ => return None,
    })
}

fn position(field: Field<'_>) -> Option<String> {
    let (period, position) = period_and_position(field)?;
    let seconds = f64::from(period) / 100.0;
    Some(format!("where SFN mod {period} is {position}, every {seconds} s"))
}

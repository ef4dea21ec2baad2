//! What the values of NAS fields mean, in a few words.

use super::area::{plmn_of, tracking_areas_in};
use super::layout::{CIPHERED, OTHER_ELEMENT, Protocol};
use super::tables::elements::{GPRS_TIMER, GPRS_TIMER_3, PLMN_TYPE};
use super::{identity, timer};
use crate::codec::tree::{Field, MaybeField, View};

pub(super) fn explain(field: Field<'_>) -> Option<String> {
    let value = MaybeField::of(field);
    if field.node().unknown {
        let is_payload = field.name() == "payload";
        let reason = if is_payload { "no 5GSM message" } else { "its contents do not decode" };
        return Some(format!("{reason}; kept raw"));
    }
    if let Some(protocol) = Protocol::ALL.iter().find(|it| it.cause_type() == field.type_name()) {
        let name = protocol.cause_name(u8::try_from(value.integer()?).ok()?);
        return Some(name.unwrap_or("not a defined cause").into());
    }
    Some(match (field.name(), field.type_name()) {
        (_, GPRS_TIMER | GPRS_TIMER_3) => timer::timer_value(value)?.to_string(),
        // The `bits` view has no line for a timer as a whole.
        ("value", _) => {
            let timer = field.parent()?;
            format!("{} is {}", timer.name(), timer::timer_value(MaybeField::of(timer))?)
        }
        (_, PLMN_TYPE) => plmn_of(value)?.to_string(),
        _ if identity::is_identity(field) => identity::explain(field)?,
        ("TAI_list" | "forbidden_TAIs_roaming" | "forbidden_TAIs_regional", _) => {
            match tracking_areas_in(value).len() {
                1 => "1 tracking area".into(),
                count => format!("{count} tracking areas"),
            }
        }
        ("ciphering_algorithm", _) if value.integer()? == 0 => {
            "null: later messages stay readable".into()
        }
        (name, _) if name == OTHER_ELEMENT.name => {
            let identifier = field.tree().bytes().get(field.span().start / 8)?;
            match identifier {
                0x80.. => format!("IEI {:X}-; kept raw", identifier >> 4),
                _ => format!("IEI {identifier:02X}; kept raw"),
            }
        }
        (name, _) if name == CIPHERED.name => "cannot be read without the keys".into(),
        _ => return None,
    })
}

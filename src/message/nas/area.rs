//! Networks and areas in NAS messages (TS 24.008 10.5.1.3, TS 24.301 9.9.3.33).

use serde_json::Value as Json;

use crate::base::Plmn;
use crate::codec::tree::{EncodeError, Field, List, MaybeField, View};

/// A tracking area or a location area.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct AreaId {
    pub plmn: Plmn,
    /// The TAC or LAC.
    pub code: u32,
}

/// The network in an element of three octets, unless one of its digits is not decimal.
pub(super) fn plmn_of(octets: MaybeField<'_>) -> Option<Plmn> {
    let [.., a, b, c] = octets.unsigned()?.to_be_bytes();
    Plmn::from_octets([a, b, c])
}

/// The networks of a PLMN list. None if it is absent.
pub(crate) fn plmns_in(list: MaybeField<'_>) -> Vec<Plmn> {
    List::<MaybeField<'_>>::at(list).iter().filter_map(plmn_of).collect()
}

/// The area that a TAI or LAI names, or the location area of a RAI.
pub(crate) fn area_of(identity: MaybeField<'_>) -> Option<AreaId> {
    let member = |name| identity.member::<MaybeField<'_>>(name);
    let code = member("TAC").unsigned().or(member("LAC").unsigned())?;
    Some(AreaId { plmn: plmn_of(member("PLMN"))?, code: code as u32 })
}

/// The areas of a TAI list, in order. None if it is absent.
pub(crate) fn tracking_areas_in(list: MaybeField<'_>) -> Vec<AreaId> {
    let mut areas = Vec::new();
    for run in list.field().into_iter().flat_map(Field::children).map(MaybeField::of) {
        let member = |name| run.member::<MaybeField<'_>>(name);
        let elements = |name| run.member::<List<'_, MaybeField<'_>>>(name).iter();
        let first = member("first_TAC").integer().unwrap_or(0);
        let consecutive = first..first + member("count").integer().unwrap_or(0);
        let codes = elements("TACs").filter_map(MaybeField::integer).chain(consecutive);
        if let Some(plmn) = plmn_of(member("PLMN")) {
            areas.extend(codes.map(|code| AreaId { plmn, code: code as u32 }));
        }
        areas.extend(elements("TAIs").filter_map(area_of));
    }
    areas
}

/// The three octets of a network, as TS 24.008 10.5.1.3 orders its digits.
pub(super) fn plmn_in_hex(plmn: Plmn) -> String {
    let digits: Vec<char> = format!("{plmn}f").chars().collect();
    // In "001-01f", the MCC is at 0 to 2 and the MNC at 4 to 6.
    [1, 0, 6, 2, 5, 4].iter().map(|&place| digits[place]).collect()
}

/// The JSON of a network that is written as `001-01`. `None` if the text is meant as hex.
pub(super) fn plmn_long_form(text: &str) -> Result<Option<Json>, EncodeError> {
    if text.len() == 6 && text.bytes().all(|byte| byte.is_ascii_hexdigit()) {
        return Ok(None);
    }
    match text.parse() {
        Ok(plmn) => Ok(Some(plmn_in_hex(plmn).into())),
        Err(_) => Err(EncodeError::expected(r#"a PLMN such as "001-01""#, &text.into())),
    }
}

//! The identities of a device (TS 24.008 10.5.1.4, TS 24.301 9.9.3.12, TS 24.501 9.11.3.4).

use serde_json::Value as Json;

use super::area::plmn_in_hex;
use super::tables::elements::{EPS_IDENTITY, FIVE_GS_IDENTITY, MOBILE_IDENTITY};
use crate::base::Plmn;
use crate::codec::tree::{EncodeError, Field};

/// What a message shows of a subscriber's permanent identity.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Imsi {
    /// All the digits, unless they are concealed in a SUCI.
    pub digits: Option<String>,
    /// The home network. Only a SUCI tells it, since an IMSI does not say how long its MNC is.
    pub home: Option<Plmn>,
}

/// Whether a field is a mobile identity in any of the three codings.
pub(crate) fn is_identity(field: Field<'_>) -> bool {
    is_identity_type(field.type_name())
}

fn is_identity_type(type_name: &str) -> bool {
    [MOBILE_IDENTITY, EPS_IDENTITY, FIVE_GS_IDENTITY].contains(&type_name)
}

/// An identity's octets. Elements start and end on octet boundaries.
fn octets_of(identity: Field<'_>) -> &[u8] {
    let span = identity.span();
    identity.tree().bytes().get(span.start / 8..span.end / 8).unwrap_or_default()
}

/// Which kind of identity it is, by the low bits of its first octet.
fn kind_of(identity: Field<'_>) -> Option<&'static str> {
    Some(match (identity.type_name(), octets_of(identity).first()? & 7) {
        (MOBILE_IDENTITY | FIVE_GS_IDENTITY, 0) => "no identity",
        (MOBILE_IDENTITY | EPS_IDENTITY, 1) => "IMSI",
        (MOBILE_IDENTITY, 2) | (EPS_IDENTITY | FIVE_GS_IDENTITY, 3) => "IMEI",
        (MOBILE_IDENTITY, 3) | (FIVE_GS_IDENTITY, 5) => "IMEISV",
        (MOBILE_IDENTITY, 4) => "TMSI",
        (EPS_IDENTITY, 6) => "GUTI",
        (FIVE_GS_IDENTITY, 1) => "SUCI",
        (FIVE_GS_IDENTITY, 2) => "5G-GUTI",
        (FIVE_GS_IDENTITY, 4) => "5G-S-TMSI",
        _ => return None,
    })
}

/// The digits of these octets, low nibble first, after `skipped` nibbles and without the filler.
fn digits(octets: &[u8], skipped: usize) -> Option<String> {
    let nibbles = octets.iter().flat_map(|octet| [octet & 0xf, octet >> 4]).skip(skipped);
    let digits = nibbles.take_while(|&nibble| nibble != 0xf);
    let digits: Option<String> = digits.map(|nibble| char::from_digit(nibble.into(), 10)).collect();
    digits.filter(|digits| !digits.is_empty())
}

/// The IMSI in a mobile identity, if it is one or is a SUCI made from one.
pub(super) fn imsi_in(identity: Field<'_>) -> Option<Imsi> {
    match (kind_of(identity)?, octets_of(identity)) {
        ("IMSI", octets) => Some(Imsi { digits: Some(digits(octets, 1)?), home: None }),
        // The SUPI format, the home network, the routing indicator, the scheme and the key's number.
        ("SUCI", &[format, a, b, c, _, _, scheme, _, ref output @ ..]) if format >> 4 & 7 == 0 => {
            let home = Plmn::from_octets([a, b, c])?;
            let msin = digits(output, 0).filter(|_| scheme & 0xf == 0);
            let digits = msin.map(|msin| format!("{home}{msin}").replace('-', ""));
            Some(Imsi { digits, home: Some(home) })
        }
        _ => None,
    }
}

pub(super) fn explain(identity: Field<'_>) -> Option<String> {
    let (kind, octets) = (kind_of(identity)?, octets_of(identity));
    Some(match (kind, imsi_in(identity), octets) {
        ("SUCI", Some(Imsi { digits: Some(digits), .. }), _) => format!("SUCI of IMSI {digits}"),
        ("SUCI", Some(Imsi { home: Some(home), .. }), _) => {
            format!("SUCI of a concealed IMSI of {home}")
        }
        ("IMSI" | "IMEI" | "IMEISV", ..) => format!("{kind} {}", digits(octets, 1)?),
        ("GUTI" | "5G-GUTI", _, &[_, a, b, c, ..]) => match Plmn::from_octets([a, b, c]) {
            Some(plmn) => format!("{kind} given by {plmn}"),
            None => kind.into(),
        },
        _ => kind.into(),
    })
}

/// The JSON of an identity that is written as `IMSI 001010000000003` or `IMSI 001-01-0000000003`. In
/// 5GS it becomes a SUCI under the null scheme, which needs the hyphens. `None` for any other text.
pub(super) fn long_form(type_name: &str, text: &str) -> Result<Option<Json>, EncodeError> {
    let Some(imsi) = text.strip_prefix("IMSI").filter(|_| is_identity_type(type_name)) else {
        return Ok(None);
    };
    let all = imsi.trim().replace('-', "");
    let is_imsi = (6..=15).contains(&all.len()) && all.bytes().all(|byte| byte.is_ascii_digit());
    let split = imsi.trim().rsplit_once('-');
    let split = split.and_then(|(home, msin)| Some((home.parse::<Plmn>().ok()?, msin)));
    let hex = match (type_name, split) {
        (FIVE_GS_IDENTITY, Some((home, msin))) if is_imsi => {
            format!("01{}f0ff0000{}", plmn_in_hex(home), low_nibble_first(msin))
        }
        (MOBILE_IDENTITY | EPS_IDENTITY, _) if is_imsi => {
            // The first nibble is the type, 1, with its top bit set if the digits are odd in number.
            low_nibble_first(&format!("{}{all}", if all.len() % 2 == 1 { 9 } else { 1 }))
        }
        _ => {
            let legal = r#"up to 15 digits, as in "IMSI 001-01-0000000003""#;
            return Err(EncodeError::expected(legal, &text.into()));
        }
    };
    Ok(Some(hex.into()))
}

/// Digits as the hex of octets that hold two each, with a filler after an odd one.
fn low_nibble_first(digits: &str) -> String {
    let pairs = digits.as_bytes().chunks(2);
    pairs.flat_map(|pair| [pair.get(1).map_or('f', |&it| it.into()), pair[0].into()]).collect()
}

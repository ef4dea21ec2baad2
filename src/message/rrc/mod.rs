//! What the ASN.1 radios' message modules have in common.

pub(crate) mod dedicated;
pub(crate) mod lte;
pub(crate) mod meaning;
pub(crate) mod nbiot;
pub(crate) mod nr;
pub(crate) mod utran;

use crate::base::Plmn;
use crate::codec::tree::{Field, List, MaybeField, Tree, View, name_hash};

/// Declares the modules `table` and `view`, which the build script generated for a namespace.
macro_rules! generated {
    ($namespace:literal) => {
        pub(super) mod table {
            use $crate::codec::uper::table::*;
            include!(concat!(env!("OUT_DIR"), "/", $namespace, "_tables.rs"));
        }

        /// A view of every type, of which the rules use a few.
        #[allow(dead_code, non_camel_case_types, clippy::all)]
        pub(crate) mod view {
            use $crate::codec::tree::{List, MaybeField, view};
            include!(concat!(env!("OUT_DIR"), "/", $namespace, "_views.rs"));
        }
    };
}
pub(super) use generated;

/// The [`Codec`](super::Codec) of a radio whose `$root` function gives each channel's table.
macro_rules! uper_codec {
    ($root:expr, $title:expr, $explain:expr) => {
        $crate::message::Codec {
            decode: |tree| $crate::codec::uper::decode($root(tree.channel()), tree),
            encode: |channel, value| $crate::codec::uper::encode($root(channel), value),
            names: |channel, visit| $root(channel).visit_names("", visit),
            title: $title,
            explain: $explain,
        }
    };
}
pub(super) use uper_codec;

/// The message inside a channel's wrapping, or the root of a bare part.
#[inline]
pub(crate) fn message(tree: &Tree) -> Field<'_> {
    let mut field = tree.root().child("message").unwrap_or(tree.root());
    while is_wrapping(field)
        && let Some(chosen) = field.chosen()
    {
        field = chosen;
    }
    field
}

fn is_wrapping(field: Field<'_>) -> bool {
    matches!(field.name().as_bytes(), [b'c', b'1'..=b'3', ..])
        || field.name().starts_with("message")
}

/// The blocks of an E-UTRA SystemInformation, or else the message itself.
pub(crate) fn parts(tree: &Tree) -> impl Iterator<Item = Field<'_>> {
    let message = message(tree);
    let choice = message.children().next().filter(|first| first.name() == "criticalExtensions");
    let contents = choice.and_then(Field::chosen);
    let list = contents.and_then(|ies| ies.children().next());
    let list = list.filter(|list| {
        list.name().starts_with("sib-TypeAndInfo") && list.children().next().is_some()
    });
    let blocks = list.into_iter().flat_map(Field::children);
    let blocks = blocks.map(|choice| choice.children().next().unwrap_or(choice));
    blocks.chain(list.is_none().then_some(message))
}

/// The short names of a message's [`parts`].
pub(super) fn title(tree: &Tree) -> String {
    parts(tree).map(short_name).collect::<Vec<_>>().join("+")
}

/// `SIB14` for `sib14-v1130`, `SIB1-BR` for `systemInformationBlockType1-BR-r13`, and so on.
pub(crate) fn short_name(part: Field<'_>) -> String {
    let name = match (part.name(), part.type_name()) {
        ("", name) if name.starts_with("SIB-TypeAndInfo") => return "unknown SIB".into(),
        ("" | "message", name) if name.is_empty() || name.contains("-Message") => {
            return "unreadable".into();
        }
        ("" | "message", name) | (name, _) => without_release(name),
    };
    let name =
        [("systemInformationBlockType", "SIB"), ("sysInfoTypeSB", "SB"), ("sysInfoType", "SIB")]
            .into_iter()
            .chain([
                ("masterInformationBlock", "MIB"),
                ("sib", "SIB"),
                ("mib", "MIB"),
                ("rrc", "RRC"),
                ("dl", "DL"),
                ("ul", "UL"),
                ("ue", "UE"),
            ])
            .find_map(|(long, short)| {
                let (start, rest) = name.split_at_checked(long.len())?;
                start.eq_ignore_ascii_case(long).then(|| format!("{short}{rest}"))
            })
            .unwrap_or_else(|| {
                name.char_indices()
                    .map(|(at, c)| if at == 0 { c.to_ascii_uppercase() } else { c })
                    .collect()
            });
    match part.tree().channel().radio() {
        crate::base::channel::Radio::NbIot if !name.ends_with("-NB") => format!("{name}-NB"),
        _ => name,
    }
}

/// An identifier without its `-r13` or `-v1130`.
pub(crate) fn without_release(name: &str) -> &str {
    let is_release = |suffix: &str| {
        suffix
            .strip_prefix(['r', 'v'])
            .is_some_and(|rest| rest.starts_with(|c: char| c.is_ascii_digit()))
    };
    name.rsplit_once('-').filter(|(_, suffix)| is_release(suffix)).map_or(name, |(stem, _)| stem)
}

/// Reads a list's PLMN identities in order. An absent MCC repeats that of the identity just before
/// it (TS 36.331 6.3.4, TS 38.331 6.3.2, TS 25.331 8.1.1.5).
#[derive(Default)]
pub(crate) struct PlmnReader {
    mcc: Option<[u8; 3]>,
}

impl PlmnReader {
    /// `identity` has the digit lists `mcc` and `mnc`. `None` if no MCC has been seen.
    pub(crate) fn read<'a>(&mut self, identity: impl View<'a>) -> Option<Plmn> {
        let digits = |(name, hash)| {
            let list: List<'_, MaybeField<'_>> = identity.untyped().hashed_member(name, hash);
            let (mut digits, mut count) = ([0; 3], 0);
            // Two digits of a three-digit MNC would name another network.
            if list.may_have_more() {
                // To ask for all of them notes the cut.
                list.iter().for_each(drop);
            } else if let Some(list) = list.field() {
                for (digit, field) in digits.iter_mut().zip(list.children()) {
                    (*digit, count) = (field.unsigned() as u8, count + 1);
                }
            }
            (digits, count)
        };
        if let (mcc, 3) = digits(const { ("mcc", name_hash("mcc")) }) {
            self.mcc = Some(mcc);
        }
        let (mnc, length) = digits(const { ("mnc", name_hash("mnc")) });
        Plmn::from_digits(&self.mcc?, &mnc[..length])
    }
}

/// A PLMN identity anywhere in a message, with its MCC inherited if need be.
pub(super) fn explain_plmn(identity: Field<'_>) -> Option<String> {
    identity.child("mnc")?;
    let mut reader = PlmnReader::default();
    let earlier = identity.tree().fields().take_while(|field| field.index() <= identity.index());
    let plmn = earlier
        .filter(|field| field.child("mnc").is_some())
        .map(|field| reader.read(MaybeField::of(field)))
        .last()??;
    Some(match identity.child("mcc") {
        Some(_) => plmn.to_string(),
        None => format!("{plmn}, with the MCC before it"),
    })
}

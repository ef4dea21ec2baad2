//! Guessing the channel of octets that came without one.
//!
//! UPER has so little redundancy that most octets decode as something. So each reading is scored by
//! how much likelier it makes the octets than chance would, roughly in bits: real messages have short
//! lists, few extensions, lengths that come out exactly, real country codes and no spare values.

use super::framing::{is_gsm_block, lacks_pseudo_length};
use super::{Error, ErrorKind};
use crate::codec::tree::{Field, Segment, Tree, Value};
use crate::message::rrc;
use crate::{Channel, decode_into};

/// A guess needs this score, and this margin over every other reading.
const CLEAR_SCORE: f32 = 18.0;
const CLEAR_MARGIN: f32 = 8.0;

/// A reading is listed if it has this score, and trails the best by no more than this.
const LISTED_SCORE: f32 = -4.0;
const LISTED_MARGIN: f32 = 12.0;
const MOST_LISTED: usize = 8;

/// The cost of something that no network sends.
const ABSURD: f32 = -12.0;

pub(super) fn channel(octets: &[u8]) -> Result<Channel, Error> {
    let mut tree = Tree::new();
    let mut fits: Vec<(Channel, f32)> = Channel::all()
        .filter_map(|channel| {
            let prior = prior(channel, octets)?;
            decode_into(channel, octets, &mut tree).ok()?;
            Some((channel, prior + evidence(&tree)))
        })
        .filter(|&(_, score)| score >= LISTED_SCORE)
        .collect();
    fits.sort_by(|a, b| b.1.total_cmp(&a.1));
    let Some(&(best, score)) = fits.first() else {
        return Err(Error::of_kind(
            ErrorKind::UnknownChannel,
            "no channel is given, and none fits",
        )
        .detail("name one with --as to see where the decoding stops"));
    };
    let stands_out = fits.get(1).is_none_or(|(_, second)| score - second >= CLEAR_MARGIN);
    if score >= CLEAR_SCORE && stands_out {
        return Ok(best);
    }
    let listed = fits.iter().take_while(|(_, other)| score - other <= LISTED_MARGIN);
    let names: Vec<_> = listed.take(MOST_LISTED).map(|(channel, _)| channel.name()).collect();
    let error =
        Error::of_kind(ErrorKind::UnknownChannel, "no channel is given, and none is a clear fit");
    Err(error.detail(format_args!("it could be {}; choose with --as", names.join(", "))))
}

/// How well octets fit one channel.
#[derive(Clone, Copy)]
pub(super) struct Fit {
    pub score: f32,
    /// Whether they decode to the end of the message, and are not cut short.
    pub is_whole: bool,
    /// Whether nothing but zeros follows the message.
    pub ends_in_zeros: bool,
}

/// `None` if the octets are malformed on the channel.
pub(super) fn fit(channel: Channel, octets: &[u8]) -> Option<Fit> {
    let mut tree = Tree::new();
    let is_whole = decode_into(channel, octets, &mut tree).is_ok();
    (is_whole || tree.is_cut_short()).then(|| {
        let end = tree.root().children().last().map_or(0, |last| last.span().end);
        let ends_in_zeros = tree.root().bits().get(end..).is_some_and(|padding| padding.not_any());
        Fit { score: evidence(&tree), is_whole, ends_in_zeros }
    })
}

/// Whether octets that are called a `bare` block are clearly a whole message with such a block in it.
/// People write `SIB1:` in front of either.
pub(super) fn is_whole_message_of(bare: Channel, octets: &[u8]) -> bool {
    let has_block = |found: Channel| {
        let is_block = |name: &str| {
            name.split('-').next().is_some_and(|name| name.eq_ignore_ascii_case(bare.alias()))
        };
        found != bare
            && crate::decode(found, octets).is_ok_and(|tree| tree.title().split('+').any(is_block))
    };
    octets.len() >= 12
        && fit(bare, octets).is_none_or(|fit| !fit.is_whole || fit.score < CLEAR_SCORE)
        && channel(octets).is_ok_and(has_block)
}

/// What the size and the header say for a channel. `None` rules it out.
fn prior(channel: Channel, octets: &[u8]) -> Option<f32> {
    let size = octets.len();
    let sized = |sizes: &[usize], score| sizes.contains(&size).then_some(score);
    match channel {
        // These are kept raw, and so would fit anything. LTE-M's messages have the bits of LTE's.
        Channel::UtranOther(_) | Channel::LteBcchDlSchBr => None,
        Channel::At => None,
        // So do most dedicated messages, and a NAS message does not show whether it had a header.
        _ if channel.is_for_one_device() => None,
        Channel::NrUlCcch | Channel::UtranUlCcch => None,
        // Receivers may leave a CRC on, and modems log the NR MIB in a whole word.
        Channel::LteBcchBch => sized(&[3, 5], 3.0),
        Channel::NrBcchBch => sized(&[3, 4], 3.0),
        Channel::NbBcchBch => sized(&[5, 7], 3.0),
        Channel::NbBcchBchTdd => sized(&[5, 7], 0.0),
        Channel::LteUlCcch => sized(&[6], 3.0),
        Channel::NbUlCcch => sized(&[9, 11], 0.0),
        Channel::UtranBcchBch => sized(&[31], 8.0).or(Some(-8.0)),
        Channel::GsmSi3Rest => sized(&[4], 0.0),
        Channel::GsmSi21Rest => sized(&[20], 0.0).or((size < 20).then_some(-6.0)),
        Channel::GsmCcch if is_gsm_block(octets) => Some(50.0),
        Channel::GsmCcch => {
            let has_header =
                lacks_pseudo_length(octets) || octets.get(1..).is_some_and(lacks_pseudo_length);
            (has_header && size <= 23).then_some(6.0)
        }
        // What people paste most.
        Channel::LteBcchDlSch => Some(4.0),
        Channel::LteSib14 => Some(2.0),
        _ => Some(0.0),
    }
}

fn evidence(tree: &Tree) -> f32 {
    let of_framing: f32 = tree.segments().iter().map(|segment| framing(tree, segment)).sum();
    let of_values: f32 = tree.fields().map(value).sum();
    // Any octets at all can be a message that is kept raw.
    let is_described = !matches!(rrc::message(tree).value(), Value::Raw(_));
    let of_message = if is_described { 3.0 } else { -1.0 };
    of_message + of_framing + of_values + countries(tree) + order_of_blocks(tree)
}

fn framing(tree: &Tree, segment: &Segment<'_>) -> f32 {
    let Some(purpose) = segment.framing else {
        return 0.0;
    };
    let bits = tree.root().bits().get(segment.span.clone()).unwrap_or_default();
    let (width, is_zero) = (bits.len() as f32, bits.not_any());
    let is_last = segment.field.index() == 0 && segment.span.end == tree.bytes().len() * 8;
    match purpose {
        "spare padding" => width.min(32.0) / 2.0,
        // A message or an open type that ends in its last octet.
        "padding" if is_zero && bits.len() < 8 => 1.0 + width / 2.0,
        // A transport block is filled with zeros, or with whatever was left in a buffer.
        "padding" if is_last && is_zero => 0.0,
        "padding" if is_last && segment.span.len() > 2 * segment.span.start => ABSURD,
        "padding" if is_last => -6.0,
        _ if purpose.starts_with("padding") => ABSURD * 0.75,
        "length of the addition" => 3.0,
        "count" => {
            let count = segment.field.children().count() as f32;
            width - 1.0 - 1.5 * count.max(1.0).log2()
        }
        "extension flag" | "additions present" if is_zero => 0.7,
        _ => 0.0,
    }
}

fn value(field: Field<'_>) -> f32 {
    let is_unused = |name: &str| name.starts_with("spare") || name.starts_with("dummy");
    let is_extension =
        |name: &str| name.contains("ExtensionsFuture") || name.contains("ClassExtension");
    match field.value() {
        Value::BitString(bits) if is_unused(field.name()) => {
            if bits.not_any() {
                bits.len() as f32 / 2.0
            } else {
                ABSURD / 3.0
            }
        }
        Value::Enumerated(name) if name.starts_with("spare") => ABSURD,
        Value::Null if field.name().starts_with("spare") => ABSURD,
        _ if is_extension(field.name()) => ABSURD,
        // A later release's addition, as against a part that is known by name and not described.
        Value::Raw(_) if field.node().unknown || field.name().is_empty() => ABSURD / 2.0,
        Value::Raw(_) => -2.0,
        // Each field that decodes is one more chance to fail that was missed.
        Value::Integer(_) | Value::Enumerated(_) => 0.25,
        _ => 0.0,
    }
}

/// The first PLMN must have a country code, and ITU-T E.212 assigns 001, 2xx to 7xx, and 9xx.
fn countries(tree: &Tree) -> f32 {
    let Some(identity) = tree.fields().find(|field| field.child("mnc").is_some()) else {
        return 0.0;
    };
    let digits = identity.child("mcc").into_iter().flat_map(Field::children);
    let code = digits.fold(0, |code, digit| match digit.value() {
        Value::Integer(digit) => code * 10 + digit,
        _ => code,
    });
    match code {
        1 | 901 | 999 => 12.0,
        202..=750 => 7.0,
        _ => ABSURD,
    }
}

/// A SystemInformation carries each block once, and SIB2 first.
fn order_of_blocks(tree: &Tree) -> f32 {
    let names: Vec<_> = rrc::parts(tree).map(Field::name).collect();
    let is_misplaced = |(position, name): (usize, &&str)| {
        position > 0 && (names[..position].contains(name) || ["sib2", "sib2-r13"].contains(name))
    };
    names.iter().enumerate().filter(|&entry| is_misplaced(entry)).count() as f32 * ABSURD
}

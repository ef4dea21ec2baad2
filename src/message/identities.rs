//! Where a message may name a subscriber or a device, so that reports can leave those bits out.

use std::ops::Range;

use super::nas;
use super::rrc::dedicated::is_nas_container;
use crate::base::channel::Channel;
use crate::codec::tree::{Field, Tree, Value};

/// Parts of the names, in lower case, of the fields that hold an identity or something made from one.
const IDENTITY_NAMES: [&str; 9] = [
    "imsi",
    "imei",
    "tmsi",
    "rnti",
    "ue-identity",
    "resumeidentity",
    "intradomainnasnodeselector",
    "mobile_identity",
    "tlli",
];

/// The bits that may hold an IMSI, an IMEI or a temporary identity, as ranges that are in order and do
/// not touch.
///
/// It errs on the safe side. In any message but system information, whatever is not decoded counts: a
/// raw or ciphered part, the rest after a fault, and padding, which may be left over from another message.
pub(crate) fn identity_spans(tree: &Tree) -> Vec<Range<usize>> {
    if is_system_information(tree) {
        return Vec::new();
    }
    if tree.channel() == Channel::At && tree.error().is_some() {
        return vec![tree.root().span()];
    }
    let fields = tree.fields().chain([tree.root()]).filter(|&field| may_identify(field));
    let unread = tree.segments().into_iter().filter(|segment| match segment.framing {
        Some("not decoded") => true,
        Some(purpose) => {
            purpose.starts_with("padding") && tree.root().bits()[segment.span.clone()].any()
        }
        None => false,
    });
    let mut spans: Vec<_> = fields.map(Field::span).chain(unread.map(|it| it.span)).collect();
    spans.retain(|span| !span.is_empty());
    spans.sort_by_key(|span| span.start);
    spans.dedup_by(|next, last| {
        let touches = next.start <= last.end;
        if touches {
            last.end = last.end.max(next.end);
        }
        touches
    });
    spans
}

fn is_system_information(tree: &Tree) -> bool {
    match tree.channel() {
        Channel::GsmCcch => tree.title().starts_with("SI"),
        channel if channel.is_for_one_device() || channel == Channel::At => false,
        channel => !["pcch", "ccch"].iter().any(|common| channel.name().contains(common)),
    }
}

/// A card's files and an error text may hold anything, and so may a parameter that is too long for a code.
fn may_identify_in_at_line(field: Field<'_>) -> bool {
    const LONGEST_CODE: usize = 10;
    ["IMSI", "data", "response", "report", "further"].contains(&field.name())
        || (field.children().next().is_none() && field.span().len() > 8 * LONGEST_CODE)
}

fn may_identify(field: Field<'_>) -> bool {
    if field.tree().channel() == Channel::At {
        return may_identify_in_at_line(field);
    }
    let name = field.name().to_ascii_lowercase();
    matches!(field.value(), Value::Raw(_))
        || nas::is_identity(field)
        || is_nas_container(field)
        // What is tunnelled to other systems, and what later releases put in a string.
        || ["dedicatedinfocdma", "dedicatedinfof1c", "latenoncritical"].iter().any(|it| name.starts_with(it))
        || IDENTITY_NAMES.iter().any(|part| name.contains(part))
}

//! The types that a decoded text can begin with: each channel's message, and the parts that people paste
//! without the wrapping around them, such as a bare SIB.

use std::collections::HashSet;
use std::sync::LazyLock;

use super::names::{folded, is_same};
use crate::Channel;
use crate::codec::uper::table::{Member, Wire};
use crate::message::table;

/// A message, or a part of one that lies inside nothing but wrapping.
pub(super) struct Part {
    pub channel: Channel,
    /// The way from the channel's type to the part, both included.
    pub way: Vec<&'static Member>,
    pub member: &'static Member,
}

pub(super) static PARTS: LazyLock<Vec<Part>> = LazyLock::new(|| {
    let mut parts = Vec::new();
    for channel in Channel::all() {
        if let Some(root) = table(channel).filter(|root| !matches!(root.wire, Wire::Undescribed)) {
            collect(channel, Vec::new(), root, &mut parts);
        }
    }
    parts
});

fn collect(
    channel: Channel,
    mut way: Vec<&'static Member>,
    member: &'static Member,
    parts: &mut Vec<Part>,
) {
    way.push(member);
    let is_wrapping = |name: &str| {
        ["message", "criticalExtensions"].contains(&name) || name.starts_with("sib-TypeAndInfo")
    };
    let inside = match member.wire {
        Wire::Choice(choice) => choice.options.iter().collect(),
        Wire::List(list) => vec![&list.element],
        Wire::Sequence(sequence) if !sequence.members.is_empty() => {
            let mandatory: Vec<_> =
                sequence.members.iter().filter(|member| !member.optional).collect();
            if matches!(mandatory[..], [only] if is_wrapping(only.label.name)) {
                mandatory
            } else {
                Vec::new()
            }
        }
        Wire::Undescribed => Vec::new(),
        _ => return,
    };
    inside.into_iter().for_each(|inner| collect(channel, way.clone(), inner, parts));
    parts.push(Part { channel, way, member });
}

impl Part {
    pub(super) fn is_called(&self, name: &str) -> bool {
        !name.is_empty() && self.names().any(|ours| is_same(name, ours))
    }

    fn names(&self) -> impl Iterator<Item = &'static str> {
        let label = &self.member.label;
        let is_described = !matches!(self.member.wire, Wire::Undescribed);
        [label.name].into_iter().chain(is_described.then_some(label.type_name))
    }

    /// The members or alternatives by which a text without a name can be known for this part.
    pub(super) fn inner_names(&self) -> impl Iterator<Item = &'static str> {
        let is_everywhere = |name: &str| {
            ["nonCritical", "lateNonCritical", "spare", "dummy"]
                .iter()
                .any(|word| name.starts_with(word))
        };
        members(self.member)
            .map(|member| member.label.name)
            .filter(move |name| !is_everywhere(name))
    }

    /// The part's first member, if it bears on access. People paste such a member alone, and it can then
    /// be read as the part cut short.
    pub(super) fn leading_member(&self) -> Option<&'static str> {
        let Wire::Sequence(sequence) = self.member.wire else {
            return None;
        };
        let name = sequence.members.first()?.label.name;
        ["cellAccessRelatedInfo", "ac-BarringInfo"].contains(&name).then_some(name)
    }
}

/// The members of a SEQUENCE in wire order, or the alternatives of a CHOICE.
pub(super) fn members(of: &'static Member) -> impl Iterator<Item = &'static Member> + Clone {
    let (root, additions) = match of.wire {
        Wire::Sequence(sequence) => (sequence.members, sequence.additions),
        Wire::Choice(choice) => (choice.options, &[][..]),
        _ => (&[][..], &[][..]),
    };
    root.iter().chain(additions.iter().flat_map(|addition| addition.members))
}

/// Whether a decoded text can begin with this name.
pub(super) fn is_part_name(name: &str) -> bool {
    static NAMES: LazyLock<HashSet<String>> = LazyLock::new(|| {
        let names = PARTS.iter().flat_map(|part| part.names().chain(part.leading_member()));
        names.filter(|name| !name.is_empty()).map(folded).collect()
    });
    NAMES.contains(&folded(name))
}

/// Whether this name can come first inside a part.
pub(super) fn is_inner_name(name: &str) -> bool {
    static NAMES: LazyLock<HashSet<String>> =
        LazyLock::new(|| PARTS.iter().flat_map(Part::inner_names).map(folded).collect());
    NAMES.contains(&folded(name))
}

/// Whether this is the name of a type, and not of a field, that a decoded text can begin with.
pub(super) fn is_outermost_type(name: &str) -> bool {
    name.starts_with(|c: char| c.is_ascii_uppercase()) && !name.contains(' ') && is_part_name(name)
}

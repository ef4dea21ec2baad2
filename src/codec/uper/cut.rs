//! What the flags before a cut say of the fields after it.
//!
//! UPER announces a value's optional members, its alternative and its count ahead of its content. So a
//! message that is cut short can still prove that a later member is absent.

use super::table::{Addition, Member, Sequence, Wire};
use crate::codec::tree::{Absence, Bits, DecodeError, Field, Label, Shape, Tree};

/// Makes a whole message of type `root` one that is cut short just before the field at `index`.
pub(crate) fn cut_before(root: &'static Member, tree: &mut Tree, index: usize, reason: String) {
    let (bit, label) = tree.drop_from(index);
    end_at(root, tree, bit, Some(label), reason);
}

/// Ends a message of type `root` that is cut at `bit`. `unread` is as for [`Tree::fail`].
#[cold]
pub(super) fn end_at(
    root: &'static Member,
    tree: &mut Tree,
    bit: usize,
    unread: Option<&'static Label>,
    message: String,
) -> DecodeError {
    let error = tree.cut_short(bit, unread, message);
    let mut absences = Vec::new();
    // If not even the root's flags were read, a stand-in without any has taken its place.
    let is_begun = std::ptr::eq(tree.root().node().label, &root.label);
    let mut next = is_begun.then_some((root, tree.root()));
    while let Some((member, field)) = next {
        let last = field.children().last();
        let mut absent = |name| absences.push((field.index(), Absence::Member(name)));
        let is_last = |member: &&Member| last.is_some_and(|last| last.name() == member.label.name);
        let inner = match member.wire {
            Wire::Sequence(sequence) => {
                absent_members(sequence, field, &mut absent);
                let added = sequence.additions.iter().flat_map(|addition| addition.members);
                sequence.members.iter().chain(added).find(is_last)
            }
            Wire::Choice(choice) => {
                let chosen = last.map(Field::name).or(unread.map(|label| label.name));
                let names = choice.options.iter().map(|option| option.label.name);
                names.filter(|name| chosen.is_some_and(|chosen| chosen != *name)).for_each(absent);
                choice.options.iter().find(is_last)
            }
            Wire::List(list) => {
                let offset = head(field).iter().fold(0, |sum, bit| sum * 2 + usize::from(*bit));
                let count = usize::from(list.size.min) + offset;
                absences.push((field.index(), Absence::ElementsFrom(count)));
                Some(&list.element)
            }
            Wire::String(text) => text.containing.as_ref(),
            Wire::Plain { .. } | Wire::Enumerated(_) | Wire::Undescribed => None,
        };
        next = inner.zip(last.filter(|last| last.is_cut_short()));
    }
    tree.set_absences(absences);
    error
}

fn head(field: Field<'_>) -> &Bits {
    field.bits().get(..usize::from(field.node().head)).unwrap_or_default()
}

/// X.691 19.1, 19.2 and 19.7 to 19.9.
fn absent_members(sequence: &Sequence, field: Field<'_>, absent: &mut dyn FnMut(&'static str)) {
    let flags = head(field);
    let (extension, presence) = flags.split_at(flags.len().min(sequence.extensible.into()));
    unflagged(sequence.members, presence).for_each(&mut *absent);
    // The extension bitmap is the first piece of framing among a SEQUENCE's parts.
    let is_framing = |part: &Field<'_>| {
        matches!(part.node().label.shape, Shape::Framing { .. } | Shape::KeptNumber { .. })
    };
    let bitmap = field.parts().find(is_framing).filter(|part| part.node().head > 0);
    for (index, Addition { preamble, members, .. }) in sequence.additions.iter().enumerate() {
        let is_left_out = |bitmap: Field<'_>| bitmap.content().get(index).is_none_or(|bit| !bit);
        if extension.not_any() || bitmap.is_some_and(is_left_out) {
            members.iter().for_each(|member| absent(member.label.name));
        } else if let Some(flags) =
            field.parts().find(|part| std::ptr::eq(part.node().label, preamble))
        {
            unflagged(members, flags.bits()).for_each(&mut *absent);
        }
    }
}

/// The optional members whose presence flag is 0.
fn unflagged(members: &'static [Member], flags: &Bits) -> impl Iterator<Item = &'static str> {
    let optional = members.iter().filter(|member| member.optional);
    optional
        .zip(flags.iter().by_vals())
        .filter(|(_, flag)| !flag)
        .map(|(member, _)| member.label.name)
}

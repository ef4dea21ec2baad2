//! What a device holds of one cell's system information.

use std::sync::Arc;
use std::time::Duration;

use crate::barring::Citation;
use crate::codec::tree::{Field, MaybeField, Tree, Value, View};

/// A kind of message that is held until it is replaced, such as SIB2.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Block {
    pub name: &'static str,
    /// Tells apart the pieces of a message that is sent in several.
    pub instance: u8,
}

impl Block {
    pub(crate) const fn named(name: &'static str) -> Self {
        Self { name, instance: 0 }
    }
}

/// A field of a received message.
#[derive(Clone, Debug)]
pub(crate) struct StoredField {
    /// What to call the message in a citation.
    pub name: &'static str,
    pub frame: u64,
    pub tree: Arc<Tree>,
    pub index: usize,
}

impl StoredField {
    pub(crate) fn field(&self) -> Field<'_> {
        self.tree.field(self.index)
    }

    pub(crate) fn is_same_as(&self, field: Field<'_>) -> bool {
        let (ours, theirs) = (&*self.tree, field.tree());
        self.index == field.index()
            && ours.channel() == theirs.channel()
            && ours.bytes() == theirs.bytes()
    }

    /// Cites a place in this part's message.
    pub(crate) fn cite(&self, place: MaybeField<'_>) -> Option<Citation> {
        let field = place.nearest()?;
        let (path, value, bits, text) = match place.absence() {
            Some((first, name)) => {
                (field.path_of_child(first, 0), None, None, format!("{name} absent"))
            }
            None => {
                let path = field.path();
                let text = describe(field, &path);
                (path, serde_json::to_value(field).ok(), Some(field.span()), text)
            }
        };
        let (frame, message, tree) = (self.frame, self.name, Arc::clone(&self.tree));
        Some(Citation { frame, message, path, value: value.unwrap_or_default(), bits, text, tree })
    }
}

/// `cellBarred = notBarred`, or `plmn-Identity = 001-01` for a field whose meaning says more.
fn describe(field: Field<'_>, path: &str) -> String {
    let name = path.rsplit('.').next().unwrap_or_default();
    match (field.value(), field.children().next()) {
        _ if name.is_empty() => "received".into(),
        (Value::Choice, Some(chosen)) => format!("{name} = {}", chosen.name()),
        (Value::List, _) if let Some(meaning) = field.meaning() => format!("{name}: {meaning}"),
        (Value::OctetString(_), _) if let Some(meaning) = field.meaning() => {
            format!("{name} = {meaning}")
        }
        (Value::Sequence | Value::List, _) => match field.meaning() {
            Some(meaning) => format!("{name} = {meaning}"),
            None => format!("{name} present"),
        },
        (Value::Null, _) => name.into(),
        (value, _) => format!("{name} = {value}"),
    }
}

/// What is known of one block.
#[derive(Clone, Debug)]
pub(crate) struct StoredBlock {
    pub block: Block,
    /// The last copy received.
    pub copy: Option<StoredField>,
    /// The field that announced a change since.
    pub invalidated_by: Option<StoredField>,
    /// When the copy grows too old, unless it is confirmed first.
    pub expires: Option<Duration>,
}

impl StoredBlock {
    pub(crate) fn is_stale(&self, now: Duration) -> bool {
        self.invalidated_by.is_some() || self.expires.is_some_and(|end| now >= end)
    }
}

/// The blocks of one cell. [`Update`](crate::barring::Update) changes them.
#[derive(Clone, Debug, Default)]
pub(crate) struct SysInfo {
    pub(crate) slots: Vec<StoredBlock>,
}

impl SysInfo {
    pub(crate) fn is_empty(&self) -> bool {
        self.slots.is_empty()
    }

    /// The last copy of a block, valid or not. The view is absent if there is none.
    pub(crate) fn latest<'a, V: View<'a>>(&'a self, block: Block) -> V {
        let copy = self.slot(block).and_then(|slot| slot.copy.as_ref());
        copy.map_or(V::at(MaybeField::default()), |part| V::of(part.field()))
    }

    /// The first moment after `now` at which a block grows too old.
    pub(crate) fn next_expiry(&self, now: Duration) -> Option<Duration> {
        self.slots.iter().filter_map(|slot| slot.expires).filter(|&end| end > now).min()
    }

    pub(crate) fn count_stale(&self, now: Duration) -> usize {
        self.slots.iter().filter(|slot| slot.is_stale(now)).count()
    }

    /// Takes over the blocks of `newer`, in place of any older copies.
    pub(crate) fn merge(&mut self, newer: Self) {
        self.slots.retain(|slot| newer.slot(slot.block).is_none());
        self.slots.extend(newer.slots);
    }

    /// The memory that the held messages take, in octets.
    pub(crate) fn footprint(&self) -> usize {
        self.parts().map(|part| part.tree.footprint()).sum()
    }

    pub(crate) fn slot(&self, block: Block) -> Option<&StoredBlock> {
        self.slots.iter().find(|slot| slot.block == block)
    }

    pub(crate) fn parts(&self) -> impl Iterator<Item = &StoredField> + Clone {
        self.slots.iter().flat_map(|slot| slot.copy.iter().chain(&slot.invalidated_by))
    }
}

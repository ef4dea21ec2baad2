//! A field that is remembered after its message has passed, so that a verdict can cite it.

use std::sync::Arc;

use crate::barring::Citation;
use crate::codec::tree::{Field, MaybeField, Tree, Value, View};
use crate::message::Record;

/// A field of a received message.
#[derive(Clone, Debug)]
pub(crate) struct StoredField {
    /// What to call the message in a citation.
    pub name: &'static str,
    pub frame: u64,
    pub tree: Arc<Tree>,
    pub index: usize,
    /// The memory that the tree takes, in octets.
    pub footprint: usize,
}

impl StoredField {
    /// Keeps a field of `record`.
    pub(crate) fn of(record: &Record, name: &'static str, field: Field<'_>) -> Self {
        Self {
            name,
            frame: record.frame.number,
            tree: Arc::clone(&record.tree),
            index: field.index(),
            footprint: record.tree.footprint(),
        }
    }

    pub(crate) fn field(&self) -> Field<'_> {
        self.tree.field(self.index)
    }

    pub(crate) fn view<'a, V: View<'a>>(&'a self) -> V {
        V::of(self.field())
    }

    /// Whether `field` is the same field of a message with the same octets. A message that is cut short
    /// repeats a whole one that begins with its octets.
    pub(crate) fn is_repeated_by(&self, field: Field<'_>) -> bool {
        let (ours, theirs) = (&*self.tree, field.tree());
        let is_same = ours.bytes() == theirs.bytes()
            || (theirs.is_cut_short() && ours.bytes().starts_with(theirs.bytes()));
        self.index == field.index() && ours.channel() == theirs.channel() && is_same
    }

    /// Cites any field of the same message, present or absent.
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

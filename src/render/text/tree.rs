//! The `tree` view: a message's fields, with their meanings.

use std::fmt::{self, Display, Formatter};

use super::style::{Ink, Style};
use crate::codec::tree::{Field, Node, Tree, Value};
use crate::render::words::list;

/// Prints one field a line, as `decode` shows it.
impl Display for Tree {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        fields(self, Style::default()).fmt(f)
    }
}

pub(crate) fn fields(tree: &Tree, style: Style) -> impl Display {
    fmt::from_fn(move |f| match tree.root().value() {
        Value::Raw(_) => line(f, "contents", tree.root(), 1, style),
        _ => children(f, tree.root(), 1, style),
    })
}

fn children(f: &mut Formatter<'_>, parent: Field<'_>, depth: usize, style: Style) -> fmt::Result {
    parent.children().enumerate().try_for_each(|(position, mut field)| {
        let depth = depth - usize::from(continues_chain(field, parent));
        let mut name = label(field, position);
        // A choice shares its line with the alternative, unless it has something of its own to say.
        while let (Value::Choice, Some(chosen), None) =
            (field.value(), field.children().next(), field.meaning())
        {
            name = format!("{name}.{}", chosen.name());
            field = chosen;
        }
        line(f, &name, field, depth, style)
    })
}

fn line(
    f: &mut Formatter<'_>,
    name: &str,
    field: Field<'_>,
    depth: usize,
    style: Style,
) -> fmt::Result {
    write!(f, "{:indent$}{name}", "", indent = depth * 2)?;
    let value = value(field);
    if let Some(value) = &value {
        write!(f, ": {value}")?;
    }
    if let Some(meaning) = remark(field) {
        write!(f, "  {}", style.paint(Ink::MEANING, format_args!("({meaning})")))?;
    }
    writeln!(f)?;
    if value.is_none() { children(f, field, depth + 1, style) } else { Ok(()) }
}

/// Whether `field` is the next link of a chain of `nonCriticalExtension`. Each release adds a link, so the
/// views put it under the one before, and not further to the right.
pub(super) fn continues_chain(field: Field<'_>, parent: Field<'_>) -> bool {
    let is_link = |field: Field<'_>| {
        let name = field.name().trim_end_matches('s');
        name == "nonCriticalExtension" || name.ends_with("NonCriticalExtension")
    };
    is_link(field) && is_link(parent)
}

/// A field's name, or its position if it is an element of a list.
pub(crate) fn label(field: Field<'_>, position: usize) -> String {
    match field.name() {
        "" => format!("[{position}]"),
        name => name.into(),
    }
}

/// The value of a field that needs no lines for children: a simple one, or a list of such.
fn value(field: Field<'_>) -> Option<String> {
    let is_simple = |element: Field<'_>| {
        matches!(element.value(), Value::Integer(_) | Value::Enumerated(_))
            && element.meaning().is_none()
    };
    match field.value() {
        Value::List if field.children().all(is_simple) => {
            Some(format!("[{}]", list(field.children().map(Field::value))))
        }
        Value::Sequence if field.children().next().is_none() => Some("{}".into()),
        Value::Sequence | Value::List | Value::Choice => None,
        value => Some(value.to_string()),
    }
}

/// A field's meaning, or why it is raw.
pub(crate) fn remark(field: Field<'_>) -> Option<String> {
    field.meaning().or_else(|| match field.value() {
        Value::Raw(_) if field.node().unknown || field.name().starts_with('_') => {
            Some("added by a later release; kept raw".into())
        }
        Value::Raw(_) => Some("kept raw".into()),
        Value::OctetString(_) | Value::BitString(_) if field.node().number == Node::UNREADABLE => {
            Some("its contents do not decode; kept raw".into())
        }
        _ => None,
    })
}

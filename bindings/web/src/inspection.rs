//! One message as the inspector shows it.

use std::collections::HashMap;

use cellbar::{Channel, Field, Value};
use serde::Serialize;

use crate::change::Control;
use crate::messages::Opened;

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct Inspection<'a> {
    title: &'a str,
    frame: u64,
    channel: Channel,
    hex: String,
    /// What a change of this message is filed under.
    key: String,
    is_changed: bool,
    /// How many messages of the input are the same.
    copies: u64,
    error: Option<String>,
    /// The path of the field at fault.
    fault: Option<&'a str>,
    fields: Vec<Line>,
    segments: Vec<Piece>,
}

/// A line of the tree.
#[derive(Serialize)]
struct Line {
    depth: usize,
    name: String,
    value: Option<String>,
    remark: Option<String>,
    path: String,
    start: usize,
    end: usize,
    control: Control,
}

/// Some bits, and the position of their field among the lines.
#[derive(Serialize)]
struct Piece {
    start: usize,
    end: usize,
    field: usize,
    framing: Option<&'static str>,
}

impl<'a> Inspection<'a> {
    pub(crate) fn new(Opened { frame, message, tree }: &'a Opened<'_>) -> Self {
        let mut fields = Vec::new();
        add_lines(&mut fields, tree.root(), message.title.clone(), 0);
        let positions: HashMap<&str, usize> =
            fields.iter().enumerate().map(|(position, line)| (&line.path[..], position)).collect();
        let segments = tree.segments().into_iter().map(|segment| Piece {
            start: segment.span.start,
            end: segment.span.end,
            field: positions.get(&segment.field.path()[..]).copied().unwrap_or(0),
            framing: segment.framing,
        });
        Self {
            title: &message.title,
            frame: *frame,
            channel: tree.channel(),
            hex: hex::encode(tree.bytes()),
            key: message.original.key(),
            is_changed: message.is_changed,
            copies: message.copies,
            error: tree.error().map(ToString::to_string),
            fault: tree.error().map(|error| &error.path[..]),
            segments: segments.collect(),
            fields,
        }
    }
}

fn add_lines(lines: &mut Vec<Line>, field: Field<'_>, name: String, depth: usize) {
    let value = field.value();
    let has_children = matches!(value, Value::Sequence | Value::List | Value::Choice);
    let raw = || matches!(value, Value::Raw(_)).then(|| "kept raw".into());
    lines.push(Line {
        depth,
        name,
        value: (!has_children).then(|| value.to_string()),
        remark: field.meaning().or_else(raw),
        path: field.path(),
        start: field.span().start,
        end: field.span().end,
        control: Control::of(field),
    });
    for (position, child) in field.children().enumerate() {
        let name = match child.name() {
            "" => format!("[{position}]"),
            name => name.into(),
        };
        add_lines(lines, child, name, depth + 1);
    }
}

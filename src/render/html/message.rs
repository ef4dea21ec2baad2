//! A message as the page's script reads it: `Message` in `script/data.js`.
//!
//! A page gets passed around, and a message that is cited may name any subscriber. So the bits that may
//! hold an identity are left out, with every value and remark that is made from them.

use std::collections::HashMap;
use std::ops::Range;

use bitvec::prelude::*;
use serde::Serialize;

use super::store::{Id, Store};
use crate::codec::tree::{Field, Tree, Value};
use crate::message::identities::identity_spans;
use crate::render::text::tree::{label, remark};

#[derive(Serialize)]
struct Message {
    title: String,
    channel: String,
    hex: String,
    /// The fields in wire order, the whole message first. Each is its depth, name, value, remark, start
    /// and length. The start counts from the field before, so that messages share most of these.
    fields: Vec<Id>,
    /// Each segment is its length, the position of its field counted from that of the segment before,
    /// and its purpose if it is framing.
    segments: Vec<Id>,
    /// The bits that are not shown. They are 0 in `hex`.
    withheld: Vec<Range<usize>>,
}

/// A walk through a tree that fills a [`Message`].
struct Walk<'a> {
    store: &'a mut Store,
    message: Message,
    /// From a field's index in the tree to its position in [`Message::fields`].
    positions: HashMap<usize, usize>,
    /// The first bit of the last field.
    start: usize,
}

pub(super) fn keep(store: &mut Store, tree: &Tree) -> Id {
    let mut walk = Walk {
        store,
        message: Message {
            title: tree.title(),
            channel: tree.channel().to_string(),
            hex: String::new(),
            fields: Vec::new(),
            segments: Vec::new(),
            withheld: identity_spans(tree),
        },
        positions: HashMap::new(),
        start: 0,
    };
    walk.visit(tree.root(), &tree.title(), 0);
    let Walk { store, mut message, positions, .. } = walk;
    let mut last = 0;
    for segment in tree.segments() {
        let position = positions.get(&segment.field.index()).copied().unwrap_or(0);
        let step = position.checked_signed_diff(std::mem::replace(&mut last, position));
        message.segments.push(store.keep(&(segment.span.len(), step, segment.framing)));
    }
    let mut bytes = tree.bytes().to_vec();
    for span in &message.withheld {
        if let Some(bits) = bytes.view_bits_mut::<Msb0>().get_mut(span.clone()) {
            bits.fill(false);
        }
    }
    message.hex = hex::encode(bytes);
    store.keep(&message)
}

impl Walk<'_> {
    fn visit(&mut self, field: Field<'_>, name: &str, depth: usize) {
        let (position, span) = (self.message.fields.len(), field.span());
        self.positions.insert(field.index(), position);
        let has_children = matches!(field.value(), Value::Sequence | Value::List | Value::Choice);
        let mut withheld = self.message.withheld.iter();
        let overlap = withheld.find(|it| it.start < span.end && span.start < it.end);
        let is_withheld = overlap
            .is_some_and(|it| !has_children || (it.start <= span.start && span.end <= it.end));
        let (value, remark) = match overlap {
            _ if is_withheld => (None, Some("withheld from this page".into())),
            Some(_) => (None, None),
            None => ((!has_children).then(|| field.value().to_string()), remark(field)),
        };
        let step = span.start.checked_signed_diff(std::mem::replace(&mut self.start, span.start));
        let entry = (depth, name, value, remark, step, span.len());
        self.message.fields.push(self.store.keep(&entry));
        if is_withheld {
            let inside = field.descendants().map(|inner| (inner.index(), position));
            self.positions.extend(inside);
            return;
        }
        for (position, child) in field.children().enumerate() {
            self.visit(child, &label(child, position), depth + 1);
        }
    }
}

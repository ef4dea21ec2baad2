//! From one decoded value to a frame: which message it is, and its octets.

use std::cmp::Reverse;

use serde_json::Value as Json;

use super::bind::Binder;
use super::names::is_same;
use super::node::{Content, Node};
use super::types::{PARTS, Part, is_outermost_type};
use crate::base::frame::{Rebuilt, TextCut};
use crate::capture::message::{Miss, Outcome};
use crate::capture::{Error, ErrorKind};
use crate::{Channel, Frame, decode, encode};

/// What it adds to a score that the text names the type.
const NAMED: i64 = 2;

const COPY_AGAIN: &str = "copy all of it, with its brackets and indentation";

/// A text fitted to one part.
struct Fit {
    part: &'static Part,
    binder: Binder,
    value: Json,
}

/// The frame of a value. `expected` is the channel of a log's title or of the user's option. It settles
/// what the text leaves open, such as whether a bare SIB2 is LTE's or LTE-M's.
pub(super) fn frame(node: &Node, expected: Option<Channel>) -> Outcome {
    let mut node = node;
    let mut is_named = false;
    loop {
        let mut fits = fits(node, expected);
        fits.sort_by_key(|fit| (Reverse(fit.binder.score), fit.part.way.len()));
        fits.retain(|fit| fit.binder.score > 0);
        if let Some(best) = fits.first() {
            check_is_clear(best, &fits)?;
            return fits.swap_remove(0).into_frame();
        }
        // S1AP and its like have a type called Paging too.
        is_named |= is_outermost_type(&node.text) && node.text != "Paging";
        // What stands in front of the value may be any label.
        match &node.children[..] {
            [only] if only.is_wrapper() || !node.is_wrapper() && !only.children.is_empty() => {
                node = only
            }
            _ if is_named => {
                let error = Error::new("the decoded text does not fit the type that it names");
                return Err(error.detail(COPY_AGAIN).into());
            }
            _ => return Err(Miss::unrelated("other decoded values")),
        }
    }
}

/// The text fitted to every part that has its name or its first member.
fn fits(node: &Node, expected: Option<Channel>) -> Vec<Fit> {
    let first = node.content().unwrapped().parts().next().map_or("", |first| &first.text);
    let fit = |part: &'static Part| {
        let is_named = part.is_called(&node.text);
        let content = if is_named || part.inner_names().any(|name| is_same(first, name)) {
            node.content()
        } else if part.leading_member().is_some_and(|name| is_same(&node.text, name)) {
            Content { is_closed: false, ..Content::of(node) }
        } else {
            return None;
        };
        let mut binder = Binder::default();
        let value = binder.message(&part.way, content);
        binder.score += NAMED * i64::from(is_named);
        if let Some(expected) = expected.filter(|_| binder.score > 0) {
            binder.score += i64::from(expected.radio() == part.channel.radio())
                + i64::from(expected == part.channel);
        }
        Some(Fit { part, binder, value })
    };
    PARTS.iter().filter_map(fit).collect()
}

/// Refuses a text that fits the messages of two radios equally well.
fn check_is_clear(best: &Fit, all: &[Fit]) -> Result<(), Miss> {
    let radio = |fit: &Fit| fit.part.channel.radio().family();
    match all.iter().find(|fit| fit.binder.score == best.binder.score && radio(fit) != radio(best))
    {
        // Both radios know it by name only, so nothing in it bears on access.
        Some(other) if [best, other].iter().all(|fit| !fit.binder.undescribed.is_empty()) => {
            Err(Miss::unrelated("other decoded values"))
        }
        Some(other) if best.binder.has_value => {
            let (first, second) = (best.part.channel, other.part.channel);
            let error = Error::of_kind(
                ErrorKind::UnknownChannel,
                "no channel is given, and none is a clear fit",
            );
            Err(error
                .detail(format_args!("it could be {first}, {second}; choose with --as"))
                .into())
        }
        _ => Ok(()),
    }
}

impl Fit {
    fn into_frame(self) -> Outcome {
        let Self { part: &Part { channel, .. }, binder, value } = self;
        let Binder { has_value, cut, unknown_names, undescribed, .. } = binder;
        if let Some((path, reason)) = cut.as_ref().filter(|_| !has_value) {
            let error = Error::new("the decoded text gives no value");
            let colon = if path.is_empty() { "" } else { ": " };
            return Err(error.detail(format_args!("{path}{colon}{reason}; {COPY_AGAIN}")).into());
        }
        let mut bytes = encode(channel, &value)
            .map_err(|error| Error::new("the decoded text has an illegal value").detail(error))?;
        let cut = cut.and_then(|(path, reason)| {
            let tree = decode(channel, &bytes).ok()?;
            let field =
                tree.fields().find(|field| field.path_ends_with(&path) && field.path() == path)?;
            let cut = TextCut { padded: bytes.clone(), field: field.index(), reason };
            // The frame's own octets end before the cut, so that they hold no stand-in, not even one that
            // takes no bits.
            bytes.truncate(field.span().start.saturating_sub(1) / 8);
            Some(cut)
        });
        let rebuilt = Rebuilt { unknown_names, undescribed, cut };
        Ok(Frame { rebuilt: Some(Box::new(rebuilt)), ..Frame::new(channel, bytes) })
    }
}

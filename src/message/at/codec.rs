//! Between the text of a frame and its fields.
//!
//! Each parameter that is not empty is a field. The punctuation between them is framing, which the
//! JSON form keeps only where it is not the usual, as when a modem leaves out the quotes.

use std::ops::Range;

use serde_json::{Map, Value as Json};

use super::layout::{CRSM_RESPONSE, Kind, LAYOUTS, Layout, Presence, Slot};
use crate::base::at::{Parameter, parameters};
use crate::base::text::unknown_name;
use crate::codec::tree::{DecodeError, EncodeError, Label, Shape, Tree, raw_from_json};

/// The JSON key of unusual punctuation. A number follows it: that of the next parameter's place in
/// the layout, from 1, or one more than the last place for the end of the text.
const KEPT_KEY: &str = "_punctuation";

static ROOT: Label = Label::new("", Shape::Sequence { flags: &[] });
static PUNCTUATION: Label = Label::new("punctuation", Shape::Framing { flags: &[] });
static KEPT: Label = Label::new("punctuation", Shape::KeptBits { key: KEPT_KEY });

/// The parameters of a text, as far as they could be read.
struct Parsed {
    /// The place in the layout and the bytes of each.
    values: Vec<(usize, Range<usize>)>,
    /// Why the reading stopped, and at which parameter. It quotes nothing of the text.
    fault: Option<(Option<&'static Label>, &'static str)>,
}

impl Parsed {
    fn of(layout: &'static Layout, text: &str, start: usize) -> Self {
        let mut values = Vec::new();
        let fault = read(layout, text, start, &mut values).err();
        Self { values, fault }
    }
}

fn read(
    layout: &'static Layout,
    text: &str,
    start: usize,
    values: &mut Vec<(usize, Range<usize>)>,
) -> Result<(), (Option<&'static Label>, &'static str)> {
    // A modem ends a response with a line end, and its last one with the result code.
    let line_end = ['\r', '\n'];
    let text = text.trim_end_matches(line_end);
    let text = text.strip_suffix("\nOK").unwrap_or(text).trim_end_matches(line_end);
    let list_at = |start: usize| parameters(text.get(start..).unwrap_or_default()).collect();
    let (mut base, mut end) = (start, start.min(text.len()));
    let mut list: Vec<Parameter<'_>> = list_at(base);
    let mut next = 0;
    for (position, slot) in layout.slots.iter().enumerate() {
        let fail = |message| Err((Some(&slot.label), message));
        if slot.presence == Presence::StartsResponse {
            if !text[end..].starts_with(CRSM_RESPONSE) {
                return fail("the response must follow its command");
            }
            base = end + CRSM_RESPONSE.len();
            (list, next) = (list_at(base), 0);
        }
        if !slot.is_in(&list[next..]) {
            continue;
        }
        let mut value = end..end;
        if let Some(parameter) = list.get(next) {
            next += 1;
            let start = (base + parameter.start).min(text.len());
            value = match slot.kind {
                Kind::Rest => start - usize::from(parameter.is_quoted)..text.len(),
                _ => start..start + parameter.value.len(),
            };
            end = value.end.max(base + parameter.end).min(text.len());
        }
        let content = &text[value.clone()];
        let is_digits = |digits: &str| digits.bytes().all(|byte| byte.is_ascii_digit());
        match slot.kind {
            _ if content.is_empty() => match slot.presence {
                Presence::Optional => continue,
                _ => return fail("the parameter is missing"),
            },
            _ if content.contains(line_end) => return fail("a frame holds one response"),
            Kind::Number => {
                let Ok(number) = content.parse::<i32>() else {
                    return fail("expected a decimal number");
                };
                // Leading zeros are punctuation, so that the number encodes back as it was sent.
                let digits = number.to_string();
                if !content.ends_with(&digits) {
                    return fail("expected a decimal number");
                }
                value.start = value.end - digits.len();
            }
            Kind::Digits if !is_digits(content) || !(6..=15).contains(&content.len()) => {
                return fail("expected 6 to 15 digits");
            }
            Kind::Digits | Kind::String | Kind::Rest => {}
        }
        values.push((position, value));
    }
    match text[end..].trim_start_matches(' ') {
        "" => Ok(()),
        rest if rest.starts_with('"') => Err((None, "a string is cut short")),
        _ => Err((None, "expected a comma or the end of the line")),
    }
}

pub(super) fn decode(tree: &mut Tree) -> Result<(), DecodeError> {
    let Ok(text) = String::from_utf8(tree.bytes().to_vec()) else {
        return Err(tree.fail(0, None, "an AT line is text, and this is not".into()));
    };
    let Some((layout, start)) = Layout::of(&text) else {
        let message = "this is none of the AT commands and responses that bear on access";
        return Err(tree.fail(0, None, message.into()));
    };
    let Parsed { values, fault } = Parsed::of(layout, &text, start);
    let present: Vec<usize> = values.iter().map(|(position, _)| *position).collect();
    let usual = layout.punctuation(&present);
    let bits = |bytes: Range<usize>| bytes.start * 8..bytes.end * 8;
    let punctuate = |tree: &mut Tree, bytes: Range<usize>, usual: &str, position: usize| {
        let label = if text[bytes.clone()] == *usual { &PUNCTUATION } else { &KEPT };
        tree.leaf(label, bits(bytes), position as u16 + 1);
    };
    let (root, line) = (tree.open(&ROOT, 0), tree.open(&layout.label, 0));
    let mut end = 0;
    for ((position, value), usual) in values.into_iter().zip(&usual) {
        punctuate(tree, end..value.start, usual, position);
        end = value.end;
        tree.leaf(&layout.slots[position].label, bits(value), 0);
    }
    if let Some((label, message)) = fault {
        return Err(tree.fail(end * 8, label, message.into()));
    }
    punctuate(tree, end..text.len(), &usual[present.len()], layout.slots.len());
    tree.close(line, text.len() * 8);
    tree.close(root, text.len() * 8);
    Ok(())
}

pub(super) fn encode(value: &Json) -> Result<Vec<u8>, EncodeError> {
    let only_member = value.as_object().filter(|object| object.len() == 1);
    let Some((name, Json::Object(members))) = only_member.and_then(|it| it.iter().next()) else {
        return Err(EncodeError::expected(r#"one line, such as {"+CEREG": {"stat": 1}}"#, value));
    };
    let Some(layout) = LAYOUTS.iter().find(|layout| layout.label.name == name) else {
        let names = LAYOUTS.iter().map(|layout| layout.label.name);
        return Err(EncodeError::unknown_name(unknown_name("AT line", name, names)));
    };
    write(layout, members).map(String::into_bytes).map_err(|error| error.within(name))
}

fn write(layout: &'static Layout, members: &Map<String, Json>) -> Result<String, EncodeError> {
    let kept_key = |position: usize| format!("{KEPT_KEY}_{}", position + 1);
    let names = layout.slots.iter().map(|slot| slot.label.name);
    let is_known = |key: &&String| {
        names.clone().any(|name| name == *key)
            || (0..=layout.slots.len()).any(|position| kept_key(position) == **key)
    };
    if let Some(key) = members.keys().find(|key| !is_known(key)) {
        return Err(EncodeError::unknown_name(unknown_name("parameter", key, names)));
    }
    let (mut present, mut values) = (Vec::new(), Vec::new());
    for (position, slot) in layout.slots.iter().enumerate() {
        let value = spell(slot, members.get(slot.label.name));
        if let Some(value) = value.map_err(|error| error.within(slot.label.name))? {
            present.push(position);
            values.push(value);
        }
    }
    let (mut text, mut written) = (String::new(), Vec::new());
    let positions = present.iter().copied().chain([layout.slots.len()]);
    for (index, (position, usual)) in positions.zip(layout.punctuation(&present)).enumerate() {
        let key = kept_key(position);
        let kept = members.get(&key).map(raw_from_json).transpose();
        match kept.map_err(|error| error.within(&key))? {
            Some(bits) => text.push_str(&String::from_utf8_lossy(bits.as_raw_slice())),
            None => text.push_str(&usual),
        }
        if let Some(value) = values.get(index) {
            written.push((position, text.len()..text.len() + value.len()));
            text.push_str(value);
        }
    }
    // Which parameters a response has is told from their look, so not every set of them can be sent.
    let own = Layout::of(&text).filter(|(found, _)| found.label.name == layout.label.name);
    match own.map(|(_, start)| Parsed::of(layout, &text, start)) {
        Some(Parsed { values, fault: None }) if values == written => Ok(text),
        _ => Err(EncodeError::new(format!(
            "these parameters would not read back as given; check their values, and remove the \
             keys that start with `{KEPT_KEY}`"
        ))),
    }
}

/// A parameter's text without its quotes.
fn spell(slot: &Slot, value: Option<&Json>) -> Result<Option<String>, EncodeError> {
    let Some(value) = value else {
        return match slot.presence {
            Presence::Optional | Presence::InSomeForms => Ok(None),
            _ => Err(EncodeError::missing("the parameter is missing")),
        };
    };
    let (text, legal) = match slot.kind {
        Kind::Number => (value.as_i64().map(|number| number.to_string()), "an integer"),
        _ => (
            value.as_str().filter(|it| !it.is_empty()).map(String::from),
            "a string that is not empty",
        ),
    };
    text.map(Some).ok_or_else(|| EncodeError::expected(legal, value))
}

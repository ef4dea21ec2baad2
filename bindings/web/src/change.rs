//! Changing one field of a message: what the user types becomes JSON, and the library encodes that.

use cellbar::{Channel, Field, Value};
use serde::Serialize;
use serde_json::{Value as Json, json};
use wasm_bindgen::prelude::*;

use crate::messages::tree_of;

/// A bit string of up to this length is typed as the tree shows it: as bits, or as a number in hex.
const MOST_TYPED_BITS: usize = 64;

/// How a field is changed.
#[derive(Serialize)]
#[serde(tag = "kind", rename_all = "lowercase")]
pub(crate) enum Control {
    /// One of some words is picked.
    Choice { options: &'static [&'static str] },
    /// Its value is typed.
    Text,
    /// Its JSON is edited. That also adds or removes members.
    Json,
}

impl Control {
    pub(crate) fn of(field: Field<'_>) -> Self {
        match field.value() {
            Value::Boolean(_) => Self::Choice { options: &["false", "true"] },
            Value::Enumerated(_) => Self::Choice { options: field.legal_names() },
            Value::BitString(bits) if (1..=MOST_TYPED_BITS).contains(&bits.len()) => Self::Text,
            Value::Integer(_) | Value::OctetString(_) | Value::Text(_) => Self::Text,
            _ => Self::Json,
        }
    }
}

/// The JSON of the field at `path` in a message.
///
/// # Errors
/// If there is no such field.
#[wasm_bindgen(js_name = fieldJson)]
pub fn field_json(channel: &str, hex: &str, path: &str) -> Result<String, String> {
    with_field(channel, hex, path, |_, _, field| Ok(format!("{:#}", json!(field))))
}

/// The hex of a message in which the field at `path` has the value that was `typed` in its control.
///
/// # Errors
/// If that is no legal value. The error says what is.
#[wasm_bindgen(js_name = changeField)]
pub fn change_field(channel: &str, hex: &str, path: &str, typed: &str) -> Result<String, String> {
    with_field(channel, hex, path, |channel, mut message, field| {
        let pointer =
            format!(".{path}").replace(['.', '['], "/").replace("//", "/").replace(']', "");
        let slot = message.pointer_mut(pointer.trim_end_matches('/'));
        let slot = slot.ok_or("change this field in the JSON of the one that holds it")?;
        *slot = json_of(field, typed.trim())?;
        cellbar::encode(channel, &message).map(hex::encode).map_err(|error| error.to_string())
    })
}

/// Calls `action` with a message's channel, its JSON, and its field at `path`.
fn with_field(
    channel: &str,
    hex: &str,
    path: &str,
    action: impl FnOnce(Channel, Json, Field<'_>) -> Result<String, String>,
) -> Result<String, String> {
    let channel = channel.parse::<Channel>().map_err(|error| error.to_string())?;
    let tree = tree_of(channel, &hex::decode(hex).map_err(|error| error.to_string())?);
    let field = [tree.root()].into_iter().chain(tree.fields()).find(|field| field.path() == path);
    action(channel, json!(tree), field.ok_or("this field cannot be changed by itself")?)
}

fn json_of(field: Field<'_>, typed: &str) -> Result<Json, String> {
    match (field.value(), Control::of(field)) {
        (_, Control::Json) => {
            serde_json::from_str(typed).map_err(|error| format!("not valid JSON: {error}"))
        }
        (Value::Boolean(_), _) => Ok(json!(typed == "true")),
        (Value::Integer(_), _) => {
            typed.parse::<i64>().map(Json::from).map_err(|_| "expected a whole number".into())
        }
        (Value::BitString(bits), _) => {
            let (mut json, hex) = (json!(field), json!(bit_string(typed, bits.len())?));
            // A string whose length may vary is an object that holds its length too.
            match json.get_mut("value") {
                Some(value) => *value = hex,
                None => json = hex,
            }
            Ok(json)
        }
        _ => Ok(json!(typed)),
    }
}

/// `length` bits as JSON has them: in hex, filled with zero bits on the right (X.697 24.2).
fn bit_string(typed: &str, length: usize) -> Result<String, String> {
    let number = match typed.strip_prefix("0x") {
        Some(digits) => u128::from_str_radix(digits, 16).ok(),
        None => u128::from_str_radix(typed, 2).ok().filter(|_| typed.len() == length),
    };
    let legal =
        format!("expected {length} bits of 0 or 1, or a hex number after 0x that fits them");
    let number = number.filter(|number| number >> length == 0).ok_or(legal)?;
    let octets = length.div_ceil(8);
    Ok(format!("{:01$x}", number << (8 * octets - length), 2 * octets))
}

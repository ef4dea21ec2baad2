//! Reads TOML documents, and their JSON twins, key by key.
//!
//! Keys and truth values may be in any letter case, and a key that nobody asks for is an error.
//! An error names its line and key but never quotes the line, which could hold a card's secret.

mod error;
mod open;

use std::str::FromStr;

use ::toml::Spanned;
use ::toml::de::{DeTable, DeValue};
use toml_parser::lexer::TokenKind;

pub use error::DocumentErrorKind;
pub(crate) use error::Error;

use super::secrets::{could_be_a_key, is_secret_name};
use super::text::{ParseError, quoted, unknown_name};

/// A parsed document, or a value within one. It has no `Debug`, since it may hold secrets.
pub(crate) struct Document {
    line: Option<usize>,
    value: Value,
}

enum Value {
    Text(String),
    Integer(i64),
    Float(f64),
    Flag(bool),
    List(Vec<Document>),
    Table(Vec<(String, Document)>),
    Null,
    /// A date, or a number out of range.
    Other,
}

impl Document {
    /// Parses TOML text that has been through [`super::encoding`].
    pub(crate) fn parse(text: &str) -> Result<Self, Error> {
        let source = Source::new(text);
        if let Some(offset) = too_deep_at(text) {
            let message = "brackets or keys are nested too deeply";
            return Err(Error::new(source.line(offset), message).of_kind(DocumentErrorKind::Limit));
        }
        let error = match DeTable::parse(text) {
            Ok(table) => return Ok(source.document(table.get_ref())),
            Err(error) if miscased_flag(text, &error).is_none() => error,
            Err(_) => {
                let mut mended = text.to_owned();
                let errors = DeTable::parse_recoverable(text).1;
                for span in errors.iter().filter_map(|error| miscased_flag(text, error)) {
                    mended[span].make_ascii_lowercase();
                }
                match DeTable::parse(&mended) {
                    Ok(table) => return Ok(source.document(table.get_ref())),
                    Err(error) => error,
                }
            }
        };
        let line = error.span().map(|span| source.line(span.start));
        let faulty = error.span().and_then(|span| text.get(span)).unwrap_or_default();
        let message = if error.span().is_some_and(|span| has_leading_zero(text, span.start)) {
            "digits with a leading zero must be in quotes".into()
        } else if faulty.contains(['“', '”', '‘', '’']) {
            "text needs straight quotes".into()
        } else {
            format!("not valid TOML: {}", error.message())
        };
        Err(Error::new(line, message).of_kind(DocumentErrorKind::Syntax))
    }

    /// The same view of a JSON value, without line numbers.
    pub(crate) fn from_json(json: serde_json::Value) -> Self {
        use serde_json::Value as Json;
        let member = |(key, value)| (key, Self::from_json(value));
        let value = match json {
            Json::Null => Value::Null,
            Json::Bool(flag) => Value::Flag(flag),
            Json::Number(number) => match number.as_i64() {
                Some(integer) => Value::Integer(integer),
                None => number.as_f64().map_or(Value::Other, Value::Float),
            },
            Json::String(text) => Value::Text(text),
            Json::Array(items) => Value::List(items.into_iter().map(Self::from_json).collect()),
            Json::Object(members) => Value::Table(members.into_iter().map(member).collect()),
        };
        Self { line: None, value }
    }

    /// The document as a whole.
    pub(crate) fn root(&self) -> Entry<'_> {
        Entry { path: String::new(), node: self }
    }
}

/// Where brackets and dotted keys together nest so deeply that the parser could exhaust the stack.
/// It limits each of the two, but not their product.
fn too_deep_at(text: &str) -> Option<usize> {
    const DEEPEST: usize = 64;
    // For each open bracket, the token that closes it and the depth just inside it.
    let mut open: Vec<(TokenKind, usize)> = Vec::new();
    let mut depth = 0;
    let mut tokens = toml_parser::Source::new(text).lex();
    let deepest = tokens.find(|token| {
        match token.kind() {
            TokenKind::Dot => depth += 1,
            TokenKind::LeftSquareBracket => {
                depth += 1;
                open.push((TokenKind::RightSquareBracket, depth));
            }
            TokenKind::LeftCurlyBracket => {
                depth += 1;
                open.push((TokenKind::RightCurlyBracket, depth));
            }
            TokenKind::Comma => depth = open.last().map_or(0, |&(_, inside)| inside),
            TokenKind::Newline if open.is_empty() => depth = 0,
            kind => {
                let closed = open.pop_if(|(closer, _)| *closer == kind);
                depth = closed.map_or(depth, |(_, inside)| inside - 1);
            }
        }
        depth > DEEPEST
    });
    deepest.map(|token| token.span().start())
}

/// The place of a `True` or `FALSE` that the parser refused.
fn miscased_flag(text: &str, error: &::toml::de::Error) -> Option<std::ops::Range<usize>> {
    let span = error.span()?;
    let word = text.get(span.clone())?;
    (word.eq_ignore_ascii_case("true") || word.eq_ignore_ascii_case("false")).then_some(span)
}

/// Whether the word at `offset` is a value of digits alone that starts with a zero, as an IMSI may.
fn has_leading_zero(text: &str, offset: usize) -> bool {
    let Some((before, rest)) = text.split_at_checked(offset) else {
        return false;
    };
    let length = rest.find(|c: char| c.is_whitespace() || ",]}#".contains(c));
    let word = &rest[..length.unwrap_or(rest.len())];
    let is_digits = word.len() > 1 && word.bytes().all(|c| c.is_ascii_digit());
    is_digits && word.starts_with('0') && before.trim_end().ends_with(['=', '[', ','])
}

/// The offsets at which the lines of a TOML text end.
struct Source(Vec<usize>);

impl Source {
    fn new(text: &str) -> Self {
        Self(memchr::memchr_iter(b'\n', text.as_bytes()).collect())
    }

    fn line(&self, offset: usize) -> usize {
        self.0.partition_point(|&end| end < offset) + 1
    }

    fn document(&self, table: &DeTable) -> Document {
        let value = self.table(table);
        Document { line: None, value }
    }

    fn table(&self, table: &DeTable) -> Value {
        let members = table.iter().map(|(key, value)| {
            let node = self.node(value.get_ref(), key.span().start);
            (key.get_ref().to_string(), node)
        });
        let mut members: Vec<_> = members.collect();
        members.sort_by_key(|(_, node)| node.line);
        Value::Table(members)
    }

    fn node(&self, value: &DeValue, offset: usize) -> Document {
        let item = |item: &Spanned<DeValue>| self.node(item.get_ref(), item.span().start);
        let value = match value {
            DeValue::String(text) => Value::Text(text.to_string()),
            DeValue::Integer(number) => i64::from_str_radix(number.as_str(), number.radix())
                .map_or(Value::Other, Value::Integer),
            DeValue::Float(number) => number.as_str().parse().map_or(Value::Other, Value::Float),
            DeValue::Boolean(flag) => Value::Flag(*flag),
            DeValue::Datetime(_) => Value::Other,
            DeValue::Array(items) => Value::List(items.iter().map(item).collect()),
            DeValue::Table(table) => self.table(table),
        };
        let line = Some(self.line(offset));
        Document { line, value }
    }
}

/// A value, with the dotted key and the line that errors about it name.
#[derive(Clone)]
pub(crate) struct Entry<'a> {
    path: String,
    node: &'a Document,
}

impl<'a> Entry<'a> {
    pub(crate) fn line(&self) -> Option<usize> {
        self.node.line
    }

    /// An error about this value. `complaint` continues a sentence that starts with the key.
    pub(crate) fn error(&self, complaint: impl std::fmt::Display) -> Error {
        let message = match &*self.path {
            "" => format!("the document {complaint}"),
            path => format!("`{path}` {complaint}"),
        };
        Error::new(self.line(), message)
    }

    /// Whether this is JSON's `null`.
    pub(crate) fn is_null(&self) -> bool {
        matches!(self.node.value, Value::Null)
    }

    pub(crate) fn read<T: FromEntry>(&self) -> Result<T, Error> {
        T::from_entry(self)
    }

    pub(crate) fn text(&self) -> Result<&'a str, Error> {
        match &self.node.value {
            Value::Text(text) => Ok(text),
            _ => Err(self.error("must be text in quotes")),
        }
    }

    /// Text that spells a `T`.
    pub(crate) fn parse<T: FromStr<Err = ParseError>>(&self) -> Result<T, Error> {
        let text = self.text()?;
        text.parse().map_err(|cause| {
            if could_be_a_key(text) {
                self.error("has a value that is not valid here")
            } else {
                self.error(format_args!("is wrong: {cause}"))
            }
        })
    }

    /// A whole number within `range`.
    pub(crate) fn integer<T>(&self, range: std::ops::RangeInclusive<T>) -> Result<T, Error>
    where
        T: TryFrom<i64> + PartialOrd + std::fmt::Display,
    {
        let number = match &self.node.value {
            Value::Integer(number) => Some(*number),
            Value::Text(text) => text.trim().parse().ok(),
            _ => None,
        };
        let number = number.and_then(|number| T::try_from(number).ok());
        number.filter(|n| range.contains(n)).ok_or_else(|| {
            let (least, most) = (range.start(), range.end());
            self.error(format_args!("takes whole numbers from {least} to {most}"))
        })
    }

    /// The items of a list. A lone value counts as a list of one.
    pub(crate) fn items(&self) -> impl Iterator<Item = Entry<'a>> + use<'a> {
        let nodes = match &self.node.value {
            Value::List(items) => items.as_slice(),
            _ => std::slice::from_ref(self.node),
        };
        let path = self.path.clone();
        nodes.iter().map(move |node| Entry { path: path.clone(), node })
    }

    pub(crate) fn table(&self) -> Result<Table<'a>, Error> {
        match &self.node.value {
            Value::Table(members) => {
                Ok(Table { path: self.path.clone(), members, known: Vec::new() })
            }
            _ => Err(self.error("must be a table")),
        }
    }
}

/// A table being read. Ask for every key that it may have, then call [`Table::finish`].
pub(crate) struct Table<'a> {
    path: String,
    members: &'a [(String, Document)],
    known: Vec<&'static str>,
}

impl<'a> Table<'a> {
    /// The value of a key, even if it is JSON's `null`.
    pub(crate) fn get_nullable(&mut self, key: &'static str) -> Option<Entry<'a>> {
        self.known.push(key);
        let mut members = self.members.iter();
        let (_, node) = members.find(|(name, _)| name.eq_ignore_ascii_case(key))?;
        let path = match &*self.path {
            "" => key.to_owned(),
            parent => format!("{parent}.{key}"),
        };
        Some(Entry { path, node })
    }

    /// The value of a key. JSON's `null` counts as absent.
    pub(crate) fn get(&mut self, key: &'static str) -> Option<Entry<'a>> {
        self.get_nullable(key).filter(|entry| !entry.is_null())
    }

    /// The keys that have been asked for.
    pub(crate) fn known(&self) -> &[&'static str] {
        &self.known
    }

    pub(crate) fn read<T: FromEntry>(&mut self, key: &'static str) -> Result<Option<T>, Error> {
        self.get(key).map(|entry| entry.read()).transpose()
    }

    /// Refuses a `version` after the `newest` of these documents. Ask first: a newer format may have
    /// other keys.
    pub(crate) fn check_version(&mut self, documents: &str, newest: u32) -> Result<(), Error> {
        if let Some(entry) = self.get("version")
            && let version = entry.integer(1..=u32::MAX)?
            && version > newest
        {
            return Err(entry.error(format_args!(
                "is {version}, but this cellbar reads {documents} up to version {newest}; upgrade it"
            )).of_kind(DocumentErrorKind::NewerVersion));
        }
        Ok(())
    }

    /// Refuses a key that was not asked for, or that is there in two letter cases.
    pub(crate) fn finish(self) -> Result<(), Error> {
        let mut seen = Vec::new();
        for (name, node) in self.members {
            let message = match self.known.iter().find(|key| key.eq_ignore_ascii_case(name)) {
                Some(key) if seen.contains(key) => format!("`{key}` is given twice"),
                Some(key) => {
                    seen.push(key);
                    continue;
                }
                None => {
                    return Err(Error::new(node.line, self.unknown(name))
                        .of_kind(DocumentErrorKind::UnknownKey));
                }
            };
            return Err(Error::new(node.line, message));
        }
        Ok(())
    }

    fn unknown(&self, name: &str) -> String {
        let what = match &*self.path {
            "" => "key".to_owned(),
            path => format!("[{path}] key"),
        };
        if could_be_a_key(name) {
            format!("unknown {what}")
        } else if is_secret_name(name) {
            let name = quoted(name);
            format!("unknown {what} {name}; a card's secrets are not needed, so remove it")
        } else {
            unknown_name(&what, name, self.known.iter().copied())
        }
    }
}

/// A type that a value in a document can spell.
pub(crate) trait FromEntry: Sized {
    fn from_entry(entry: &Entry) -> Result<Self, Error>;
}

impl FromEntry for bool {
    fn from_entry(entry: &Entry) -> Result<Self, Error> {
        let flag = match &entry.node.value {
            Value::Flag(flag) => Some(*flag),
            Value::Text(text) => text.trim().to_ascii_lowercase().parse().ok(),
            _ => None,
        };
        flag.ok_or_else(|| entry.error("must be true or false"))
    }
}

impl FromEntry for String {
    fn from_entry(entry: &Entry) -> Result<Self, Error> {
        entry.text().map(str::to_owned)
    }
}

impl FromEntry for f64 {
    fn from_entry(entry: &Entry) -> Result<Self, Error> {
        match entry.node.value {
            Value::Float(number) if number.is_finite() => Ok(number),
            Value::Integer(number) => Ok(number as f64),
            _ => Err(entry.error("must be a number")),
        }
    }
}

macro_rules! integers {
    ($($type:ty),+) => {$(
        impl FromEntry for $type {
            fn from_entry(entry: &Entry) -> Result<Self, Error> {
                entry.integer(Self::MIN..=Self::MAX)
            }
        }
    )+};
}
integers!(i8, u8, u16, u32, u64);

impl<T: FromEntry> FromEntry for Vec<T> {
    fn from_entry(entry: &Entry) -> Result<Self, Error> {
        entry.items().map(|item| item.read()).collect()
    }
}

impl<T: FromEntry> FromEntry for Option<T> {
    fn from_entry(entry: &Entry) -> Result<Self, Error> {
        entry.read().map(Some)
    }
}

//! Values whose keys and types the writer chooses.

use serde_json::Value as Json;

use super::{Document, Entry, Error, Value};
use crate::base::text::{printable, quoted};

impl<'a> Entry<'a> {
    pub(crate) fn is_list(&self) -> bool {
        matches!(self.node.value, Value::List(_))
    }

    pub(crate) fn is_table(&self) -> bool {
        matches!(self.node.value, Value::Table(_))
    }

    /// Every key of a table with its value. Two keys that differ only in letter case are an error.
    pub(crate) fn members(&self) -> Result<Vec<(&'a str, Entry<'a>)>, Error> {
        let mut seen = std::collections::HashSet::new();
        let member = |(key, node): &'a (String, Document)| {
            if !seen.insert(key.to_ascii_lowercase()) {
                let message = format!("{} is given twice", quoted(key));
                return Err(Error::new(node.line, message));
            }
            let name: String = printable(key).chars().take(80).collect();
            let path = match &*self.path {
                "" => name,
                parent => format!("{parent}.{name}"),
            };
            Ok((key.as_str(), Entry { path, node }))
        };
        self.table()?.members.iter().map(member).collect()
    }

    /// The same value as JSON.
    pub(crate) fn json(&self) -> Result<Json, Error> {
        Ok(match &self.node.value {
            Value::Text(text) => text.as_str().into(),
            Value::Integer(number) => (*number).into(),
            Value::Float(_) => self.read::<f64>()?.into(),
            Value::Flag(flag) => (*flag).into(),
            Value::Null => Json::Null,
            Value::List(_) => {
                let items = self.items().map(|item| item.json());
                items.collect::<Result<_, _>>()?
            }
            Value::Table(_) => {
                let members = self.members()?.into_iter();
                let members = members.map(|(key, entry)| Ok((key, entry.json()?)));
                members.collect::<Result<_, Error>>()?
            }
            Value::Other => return Err(self.error("is a date or too large a number")),
        })
    }

    /// A copy in which `replace` may put another value in the place of each text. The member `except`
    /// of this table is left out, and every value keeps its line.
    pub(crate) fn rewritten(
        &self,
        except: &str,
        replace: &mut impl FnMut(&str) -> Result<Json, String>,
    ) -> Result<Document, Error> {
        let members = self.table()?.members.iter();
        let kept = members.filter(|(key, _)| !key.eq_ignore_ascii_case(except));
        let (line, value) = (self.line(), rewrite_members(kept, replace)?);
        Ok(Document { line, value })
    }
}

fn rewrite_members<'a>(
    members: impl Iterator<Item = &'a (String, Document)>,
    replace: &mut impl FnMut(&str) -> Result<Json, String>,
) -> Result<Value, Error> {
    let members = members.map(|(key, node)| Ok((key.clone(), node.rewritten(replace)?)));
    members.collect::<Result<_, _>>().map(Value::Table)
}

impl Document {
    fn rewritten(
        &self,
        replace: &mut impl FnMut(&str) -> Result<Json, String>,
    ) -> Result<Self, Error> {
        let line = self.line;
        let value = match &self.value {
            Value::Text(text) => {
                let json = replace(text).map_err(|message| Error::new(line, message))?;
                let mut node = Self::from_json(json);
                node.put_on(line);
                return Ok(node);
            }
            Value::List(items) => {
                let items = items.iter().map(|item| item.rewritten(replace));
                Value::List(items.collect::<Result<_, _>>()?)
            }
            Value::Table(members) => rewrite_members(members.iter(), replace)?,
            Value::Integer(number) => Value::Integer(*number),
            Value::Float(number) => Value::Float(*number),
            Value::Flag(flag) => Value::Flag(*flag),
            Value::Null => Value::Null,
            Value::Other => Value::Other,
        };
        Ok(Self { line, value })
    }

    fn put_on(&mut self, line: Option<usize>) {
        self.line = line;
        match &mut self.value {
            Value::List(items) => items.iter_mut().for_each(|item| item.put_on(line)),
            Value::Table(members) => members.iter_mut().for_each(|(_, node)| node.put_on(line)),
            _ => {}
        }
    }
}

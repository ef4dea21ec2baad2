//! The values that the page refers to by number, each kept once.

use std::collections::HashMap;

use serde::Serialize;

/// A value's position in the [`Store`].
pub(super) type Id = usize;

/// Distinct values as JSON.
#[derive(Debug, Default)]
pub(super) struct Store {
    ids: HashMap<String, Id>,
    size: usize,
    /// Whether a value has been turned away.
    pub has_refused: bool,
}

impl Store {
    /// Keeps a value that the page cannot do without.
    pub(super) fn keep(&mut self, value: &impl Serialize) -> Id {
        self.insert(json(value))
    }

    /// Keeps a value, unless it is new and the store has reached `limit`.
    pub(super) fn offer(&mut self, value: &impl Serialize, limit: usize) -> Option<Id> {
        let json = json(value);
        let known = self.ids.get(&json).copied();
        known.or_else(|| self.admits(limit).then(|| self.insert(json)))
    }

    /// Whether a new value may be kept under this limit. A no is remembered.
    pub(super) fn admits(&mut self, limit: usize) -> bool {
        self.has_refused |= self.size >= limit;
        self.size < limit
    }

    /// The length of the JSON, in octets.
    pub(super) fn size(&self) -> usize {
        self.size
    }

    /// All the values, as a JSON array.
    pub(super) fn to_json(&self) -> String {
        let mut values: Vec<_> = self.ids.iter().collect();
        values.sort_unstable_by_key(|(_, id)| **id);
        let values: Vec<&str> = values.into_iter().map(|(json, _)| &json[..]).collect();
        format!("[{}]", values.join(","))
    }

    fn insert(&mut self, json: String) -> Id {
        let next = self.ids.len();
        *self.ids.entry(json).or_insert_with_key(|json| {
            self.size += json.len() + 1;
            next
        })
    }
}

pub(super) fn json(value: &impl Serialize) -> String {
    // Serializing fails only for a map whose keys are not text.
    serde_json::to_string(value).unwrap_or_else(|_| "null".into())
}

//! A search for fields that is checked once and then used on many trees.

use super::names::{misspelling, split_indices};
use crate::base::channel::Channel;
use crate::base::text::ParseError;
use crate::codec::tree::{Field, Tree, name_hash};

/// Finds the fields of one name or path. It fails on a typo when it is made, and compares no strings
/// when it searches.
///
/// ```
/// use cellbar::{Channel, Selector};
///
/// let category = Selector::new(Channel::LteSib14, "eab-Common-r11.eab-Category-r11")?;
/// let tree = cellbar::decode(Channel::LteSib14, &[0x40, 0x40])?;
/// assert_eq!(category.find(&tree).and_then(|field| field.as_name()), Some("a"));
///
/// let error = Selector::new(Channel::LteBcchDlSch, "cellBared").unwrap_err();
/// assert!(error.to_string().contains("did you mean `cellBarred`?"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Selector {
    /// The hash of the selected fields' own name.
    hash: u64,
    /// The way from a selected field outward, starting with itself. Empty if the name is all.
    steps: Vec<Step>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Step {
    /// A field whose name has this hash.
    Name(u64),
    /// The element at this position of a list.
    Index(usize),
}

impl Selector {
    /// A selector of the fields whose [path](Field::path) is `path` or ends with it. Where the path
    /// passes through a list without an index, any element will do: `plmn-IdentityList.plmn-Identity`
    /// selects every identity, and `plmn-IdentityList[0].plmn-Identity` the first.
    ///
    /// It also works on the trees of other channels that have the same names.
    ///
    /// # Errors
    /// If a name is not one that the channel's messages have, directly inside the name before it.
    pub fn new(channel: Channel, path: &str) -> Result<Self, ParseError> {
        if let Some(message) = misspelling(path, &[channel], str::eq) {
            return Err(ParseError(message));
        }
        let mut steps = Vec::new();
        for (name, indices) in path.split('.').map(split_indices) {
            steps.push(Step::Name(name_hash(name)));
            let positions = indices.split(['[', ']']).filter_map(|digits| digits.parse().ok());
            steps.extend(positions.map(Step::Index));
        }
        steps.reverse();
        let hash = match steps.first() {
            Some(&Step::Name(hash)) => hash,
            _ => name_hash(""),
        };
        if steps.len() == 1 {
            steps.clear();
        }
        Ok(Self { hash, steps })
    }

    /// The first selected field in wire order.
    #[inline]
    pub fn find<'a>(&self, tree: &'a Tree) -> Option<Field<'a>> {
        self.find_all(tree).next()
    }

    /// Every selected field in wire order.
    #[inline]
    pub fn find_all<'a>(&self, tree: &'a Tree) -> impl Iterator<Item = Field<'a>> {
        tree.named(self.hash).filter(|&field| self.steps.is_empty() || self.leads_to(field))
    }

    fn leads_to(&self, field: Field<'_>) -> bool {
        let mut outward = std::iter::successors(Some(field), |field| field.parent());
        self.steps.iter().all(|&step| match step {
            Step::Name(hash) => {
                let named = outward.find(|field| !field.name().is_empty());
                named.is_some_and(|field| field.node().label.hash == hash)
            }
            Step::Index(position) => outward.next().is_some_and(|element| {
                let at_position = element.parent().and_then(|list| list.children().nth(position));
                element.name().is_empty()
                    && at_position.is_some_and(|it| it.index() == element.index())
            }),
        })
    }
}

#[cfg(test)]
mod tests {
    use std::collections::{BTreeMap, BTreeSet};

    use super::*;

    #[test]
    fn no_two_names_share_a_hash() {
        let names: BTreeSet<_> =
            Channel::all().flat_map(Channel::field_names).chain([""]).collect();
        let hashes: BTreeMap<_, _> = names.iter().map(|name| (name_hash(name), name)).collect();
        assert!(names.len() > 2000);
        assert_eq!(hashes.len(), names.len());
    }
}

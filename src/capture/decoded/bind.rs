//! Fits names and values to a wire table, whatever notation they came in.
//!
//! No value is made up. Where the text ends, lacks a mandatory member or gives a value that cannot be
//! read, the message counts as cut short there. From the cut on, the binder only fills in stand-ins, and
//! announces every optional member that the text has not shown to be absent. The decoder later drops the
//! stand-ins, so that the rules see those members as lying beyond the cut.

use serde_json::{Map, Value as Json, json};

use super::filler::{filler, from_spare};
use super::names::{is_earlier_form, is_near, is_same, stem};
use super::node::{Content, Node};
use super::scalar;
use super::types::members;
use crate::base::text::{printable, quoted, unknown_name};
use crate::codec::tree::Shape;
use crate::codec::uper::table::{List, Member, Sequence, Wire};

/// What a name adds to [`Binder::score`]: one of ours, an earlier form of one, and one that is not known.
const KNOWN: i64 = 1;
const EARLIER: i64 = -2;
const UNKNOWN: i64 = -3;

/// How many unknown names are listed for one message.
const MOST_LISTED: usize = 32;

const TEXT_ENDS: &str = "the text ends before this field";

/// What has been learnt while one text is fitted to one type.
#[derive(Default)]
pub(super) struct Binder {
    /// The path of the field at hand, as [`Field::path`](crate::Field::path) writes it.
    path: String,
    /// How well the text fits the type. Several types may be tried, and the best one is taken.
    pub score: i64,
    /// Whether any value has been read.
    pub has_value: bool,
    /// The path of the first field that the text does not give, and why.
    pub cut: Option<(String, String)>,
    pub unknown_names: Vec<String>,
    pub undescribed: Vec<String>,
}

impl Binder {
    /// The value of a whole message whose text begins at the last member of `way`.
    pub(super) fn message(&mut self, way: &[&'static Member], content: Content<'_>) -> Json {
        match *way {
            [] => Json::Null,
            [part] => self.value(part, content),
            [_, inner, ..] => match inner.label.name {
                "" => json!([self.inside("[0]", |binder| binder.message(&way[1..], content))]),
                name => {
                    json!({name: self.inside(name, |binder| binder.message(&way[1..], content))})
                }
            },
        }
    }

    fn inside(&mut self, step: &str, bind: impl FnOnce(&mut Self) -> Json) -> Json {
        let length = self.path.len();
        if length > 0 && !step.starts_with('[') {
            self.path.push('.');
        }
        self.path.push_str(step);
        let value = bind(self);
        self.path.truncate(length);
        value
    }

    /// Cuts the message short at the field at hand, unless it is cut already, and returns its stand-in.
    fn cut(&mut self, member: &Member, reason: impl Into<String>) -> Json {
        self.cut.get_or_insert_with(|| (self.path.clone(), reason.into()));
        filler(member)
    }

    fn value(&mut self, member: &'static Member, content: Content<'_>) -> Json {
        if self.cut.is_some() {
            return filler(member);
        }
        match member.wire {
            Wire::List(list) => self.list(list, content),
            Wire::Sequence(sequence) => self.sequence(member, sequence, content.unwrapped()),
            Wire::Choice(_) => self.choice(member, content.unwrapped()),
            Wire::Undescribed => {
                self.has_value = true;
                self.undescribed.push(self.path.clone());
                filler(member)
            }
            _ => self.scalar(member, content),
        }
    }

    fn scalar(&mut self, member: &'static Member, content: Content<'_>) -> Json {
        if let Some(value) = scalar::value(member, content.unwrapped()) {
            self.has_value = true;
            return value;
        }
        if let Wire::String(text) = member.wire
            && let Some(contained) = &text.containing
            && let Some(first) = content.parts().next().filter(|first| first.is_name())
        {
            // X.680 and X.697 put a keyword in front of the contents, and some tools their type.
            let is_marked = first.is_wrapper() || is_same(&first.text, "containing");
            let inner = if is_marked { first.content() } else { content };
            return json!({"containing": self.inside("containing", |binder| binder.value(contained, inner))});
        }
        match content.unwrapped().nodes.first().filter(|_| content.is_closed) {
            Some(node) => {
                self.score += UNKNOWN;
                let expected = scalar::expected(member);
                self.cut(
                    member,
                    format!("the text has {} in place of {expected}", quoted(&node.text)),
                )
            }
            None => self.cut(member, TEXT_ENDS),
        }
    }

    fn list(&mut self, list: &'static List, content: Content<'_>) -> Json {
        let given = content.parts().count();
        let count = if content.is_closed { given } else { given.max(list.size.max.into()) };
        let mut nodes = content.parts();
        let mut element = |binder: &mut Self| match nodes.next() {
            Some(node) if node.is_wrapper() => binder.value(&list.element, node.content()),
            Some(node) => binder.value(&list.element, Content::of(node)),
            None => binder.cut(&list.element, TEXT_ENDS),
        };
        // One element too many is enough for the encoder to refuse the list.
        let count = count.min(usize::from(list.size.max) + 1);
        (0..count).map(|index| self.inside(&format!("[{index}]"), &mut element)).collect()
    }

    fn choice(&mut self, member: &'static Member, content: Content<'_>) -> Json {
        let options: Vec<_> = members(member).collect();
        let mut nodes = content.parts();
        let Some(node) = nodes.next() else {
            // srsRAN prints nothing for an alternative that is NULL.
            let mut empty =
                options.iter().filter(|option| matches!(option.label.shape, Shape::Null));
            return match (empty.next(), empty.next()) {
                (Some(only), None) if content.is_closed && content.nodes.is_empty() => {
                    json!({only.label.name: null})
                }
                _ => self.cut(member, TEXT_ENDS),
            };
        };
        let Some((position, score)) = position_of(&node.text, &options)
            // The tables give alternatives that differ only in their release one type, and so one name.
            .or_else(|| Some((position_of(stem(&node.text)?, &options)?.0, EARLIER)))
        else {
            self.score += UNKNOWN;
            let names = options.iter().map(|option| option.label.name);
            return self.cut(member, unknown_name("alternative", &node.text, names));
        };
        self.score += score;
        nodes.for_each(|further| self.note_unknown(further));
        let option = options[position];
        json!({option.label.name: self.inside(option.label.name, |binder| binder.value(option, node.content()))})
    }

    fn sequence(&mut self, of: &'static Member, sequence: &Sequence, content: Content<'_>) -> Json {
        let members: Vec<_> = members(of).collect();
        let mut found = Found { given: vec![None; members.len()], ..Found::default() };
        self.find_members(content, &members, &mut found);
        let mut object = found.take_spare(&members);
        let first_doubt = found.first_doubt(&members, sequence, &object);
        // After a cut, a text that is whole and goes on still shows which members are absent.
        let last_given = found.given.iter().rposition(Option::is_some);
        let mut shows_absence =
            !found.is_open && found.first_missing(&members, sequence, &object).is_none();
        for (position, (&member, node)) in members.iter().zip(&found.given).enumerate() {
            let name = member.label.name;
            let was_whole = self.cut.is_none();
            let value = match (&first_doubt, node) {
                _ if object.contains_key(name) => continue,
                (Some((first, reason)), _) if position == *first => {
                    self.inside(name, |binder| binder.cut(member, reason))
                }
                (_, Some(node)) => self.inside(name, |binder| binder.value(member, node.content())),
                (_, None) if was_whole || shows_absence && member.optional => continue,
                (_, None) if shows_absence && !is_required(position, sequence, &found.given) => {
                    continue;
                }
                (_, None) => filler(member),
            };
            if was_whole && self.cut.is_some() {
                shows_absence &= node.is_some() && last_given > Some(position);
            }
            object.insert(name.into(), value);
        }
        Json::Object(object)
    }

    fn find_members<'a>(
        &mut self,
        content: Content<'a>,
        members: &[&'static Member],
        found: &mut Found<'a>,
    ) {
        found.is_open |= !content.is_closed;
        for node in content.parts() {
            let is_member = |inner: &Node| position_of(&inner.text, members).is_some();
            match position_of(&node.text, members).filter(|_| node.is_name()) {
                Some((position, score)) => {
                    self.score += score;
                    found.is_shuffled |= found.given[position..].iter().any(Option::is_some);
                    if found.given[position].replace(node).is_some() {
                        found.doubts.push((position, "the text gives this field twice".into()));
                    }
                }
                // An extension group: `[[ ]]`, or asn1c's `ext1`.
                None if node.is_name() && node.text.is_empty() || is_group(node, is_member) => {
                    self.find_members(node.content(), members, found);
                }
                // Our own JSON keeps these for an exact encoding. They are no values.
                None if node.text.starts_with("_padding") || node.text == "_additions" => {}
                None => {
                    self.note_unknown(node);
                    found.unknown.push(&node.text);
                }
            }
        }
    }

    fn note_unknown(&mut self, node: &Node) {
        self.score += UNKNOWN;
        if self.unknown_names.len() < MOST_LISTED {
            let name: String = printable(&node.text).chars().take(100).collect();
            let dot = if self.path.is_empty() { "" } else { "." };
            self.unknown_names.push(format!("{}{dot}{name}", self.path));
        }
    }
}

fn is_group(node: &Node, is_member: impl Fn(&Node) -> bool) -> bool {
    match node.text.strip_prefix("ext") {
        Some(number) if number.parse::<u8>().is_ok() => true,
        _ => node.is_wrapper() && !node.children.is_empty() && node.children.iter().all(is_member),
    }
}

/// Which member a name stands for, and what it adds to the score.
fn position_of(name: &str, members: &[&'static Member]) -> Option<(usize, i64)> {
    let position = |is_match: fn(&str, &str) -> bool| {
        members.iter().position(|member| is_match(name, member.label.name))
    };
    let same = position(|theirs, ours| theirs == ours).or_else(|| position(is_same));
    same.map(|position| (position, KNOWN)).or_else(|| Some((position(is_earlier_form)?, EARLIER)))
}

/// Whether a member must be there: it is not optional, and lies in the root or in an extension group of
/// which the text gives any member.
fn is_required(position: usize, sequence: &Sequence, given: &[Option<&Node>]) -> bool {
    let mut start = 0;
    for group in [sequence.members]
        .into_iter()
        .chain(sequence.additions.iter().map(|addition| addition.members))
    {
        if let Some(member) = group.get(position - start) {
            let is_root = std::ptr::eq(group, sequence.members);
            return !member.optional
                && (is_root || given[start..start + group.len()].iter().any(Option::is_some));
        }
        start += group.len();
    }
    false
}

/// What a text holds of the members of one SEQUENCE.
#[derive(Default)]
struct Found<'a> {
    /// The node of each member, in wire order.
    given: Vec<Option<&'a Node>>,
    unknown: Vec<&'a str>,
    /// Members that cannot be relied on, and why.
    doubts: Vec<(usize, String)>,
    is_open: bool,
    /// Whether the members are not in wire order, as in JSON with sorted keys.
    is_shuffled: bool,
}

impl Found<'_> {
    /// The members that lie in an earlier release's longer `spare`, and that field itself.
    fn take_spare(&self, members: &[&'static Member]) -> Map<String, Json> {
        let values = || {
            let spare = members.iter().position(|member| member.label.name == "spare")?;
            let first = self.after_last_given(spare);
            (first < spare).then(|| {
                from_spare(&members[first..=spare], self.given[spare]?.children.first()?)
            })?
        };
        values().unwrap_or_default()
    }

    /// The position after the last member that is given before `end`.
    fn after_last_given(&self, end: usize) -> usize {
        self.given[..end].iter().rposition(Option::is_some).map_or(0, |last| last + 1)
    }

    fn first_missing(
        &self,
        members: &[&'static Member],
        sequence: &Sequence,
        taken: &Map<String, Json>,
    ) -> Option<usize> {
        (0..members.len()).find(|&position| {
            self.given[position].is_none()
                && is_required(position, sequence, &self.given)
                && !taken.contains_key(members[position].label.name)
        })
    }

    /// The first member of which the text shows neither the value nor the absence, and why.
    fn first_doubt(
        &self,
        members: &[&'static Member],
        sequence: &Sequence,
        taken: &Map<String, Json>,
    ) -> Option<(usize, String)> {
        let mut doubts = self.doubts.clone();
        let mut absent = (0..members.len()).filter(|&position| self.given[position].is_none());
        for position in absent.clone() {
            let ours = members[position].label.name;
            if let Some(theirs) =
                self.unknown.iter().take(MOST_LISTED).find(|theirs| is_near(theirs, ours))
            {
                doubts.push((position, unknown_name("member", theirs, [ours])));
            }
        }
        // Whoever left out a mandatory member may have left out the optional ones beside it too.
        let missing = self.first_missing(members, sequence, taken);
        let gap = match missing {
            _ if self.is_shuffled && (self.is_open || missing.is_some()) => absent.next(),
            Some(missing) => Some(self.after_last_given(missing)),
            None => self.is_open.then(|| self.after_last_given(members.len())),
        };
        doubts.extend(gap.map(|position| match missing.filter(|_| !self.is_open) {
            Some(missing) => (
                position,
                format!("the text lacks `{}`, which is mandatory", members[missing].label.name),
            ),
            None => (position, TEXT_ENDS.into()),
        }));
        doubts.into_iter().min_by_key(|(position, _)| *position)
    }
}

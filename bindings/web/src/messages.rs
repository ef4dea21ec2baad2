//! Every message of an input, to be listed and opened.
//!
//! Broadcasts repeat, and trees are large. So each distinct message is kept once, and is decoded again
//! when it is opened.

use std::collections::HashMap;
use std::sync::Arc;

use cellbar::{Channel, Record, Tree};
use serde::Serialize;

/// A message as the input has it, before any change.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) struct Original {
    pub channel: Channel,
    pub bytes: Vec<u8>,
}

impl Original {
    /// What the page files a change under.
    pub(crate) fn key(&self) -> String {
        format!("{} {}", self.channel, hex::encode(&self.bytes))
    }

    pub(crate) fn from_key(key: &str) -> Option<Self> {
        let (channel, hex) = key.split_once(' ')?;
        Some(Self { channel: channel.parse().ok()?, bytes: hex::decode(hex).ok()? })
    }
}

#[derive(Default)]
pub(crate) struct Messages {
    /// Each message's frame number, time in seconds, and position in `distinct`.
    all: Vec<(u64, f64, usize)>,
    distinct: Vec<Distinct>,
    /// The positions in `distinct` of those that decode the same wherever they stand.
    positions: HashMap<Original, usize>,
}

pub(crate) struct Distinct {
    pub original: Original,
    pub title: String,
    pub has_failed: bool,
    pub is_changed: bool,
    pub copies: u64,
    channel: Channel,
    /// Its tree, unless decoding the original gives that again.
    tree: Option<Arc<Tree>>,
}

/// A message with its tree.
pub(crate) struct Opened<'a> {
    pub frame: u64,
    pub message: &'a Distinct,
    pub tree: Arc<Tree>,
}

#[derive(Serialize)]
pub(crate) struct Listing<'a> {
    rows: Vec<Row<'a>>,
    /// The positions of the matching messages just before and just after the rows.
    previous: Option<usize>,
    next: Option<usize>,
    /// How many messages that match come before the rows, and how many match in all.
    before: usize,
    matching: usize,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Row<'a> {
    position: usize,
    frame: u64,
    time: f64,
    title: &'a str,
    channel: Channel,
    has_failed: bool,
    is_changed: bool,
}

impl Messages {
    pub(crate) fn len(&self) -> usize {
        self.all.len()
    }

    pub(crate) fn add(&mut self, Record { frame, tree, .. }: &Record, original: Original) {
        let is_changed = original.bytes != frame.bytes;
        // How a NAS message reads depends on its direction and on the messages before it.
        let is_nas = frame.channel.name().starts_with("nas-") || frame.channel == Channel::GsmDtap;
        let reads_alike = !is_nas && frame.rebuilt.is_none();
        let known = self.positions.get(&original).copied().filter(|_| reads_alike);
        let position = known.unwrap_or_else(|| {
            if reads_alike {
                self.positions.insert(original.clone(), self.distinct.len());
            }
            self.distinct.push(Distinct {
                original,
                title: tree.title(),
                has_failed: tree.error().is_some(),
                is_changed,
                copies: 0,
                channel: frame.channel,
                tree: (is_changed || !reads_alike).then(|| Arc::clone(tree)),
            });
            self.distinct.len() - 1
        });
        self.distinct[position].copies += 1;
        self.all.push((frame.number, frame.time.as_secs_f64(), position));
    }

    /// `filter` is a frame number, or words that the name, the channel or `failed` or `changed` must hold.
    pub(crate) fn list(&self, filter: &str, from: usize, count: usize) -> Listing<'_> {
        let (filter, number) = (filter.to_lowercase(), filter.trim().parse::<u64>().ok());
        let fits: Vec<bool> =
            self.distinct.iter().map(|message| message.matches(&filter)).collect();
        let matching = self.all.iter().enumerate().filter(|(_, (frame, _, distinct))| {
            number.map_or(fits[*distinct], |number| *frame == number)
        });
        let row = |(position, &(frame, time, distinct)): (usize, &(u64, f64, usize))| {
            let Distinct { ref title, channel, has_failed, is_changed, .. } =
                self.distinct[distinct];
            Row { position, frame, time, title, channel, has_failed, is_changed }
        };
        let before = matching.clone().take_while(|(position, _)| *position < from).count();
        // The rows come in whole pages.
        let before = before - before % count.max(1);
        let rows = matching.clone().skip(before).take(count).map(row).collect();
        let position_of = |nth| matching.clone().nth(nth).map(|(position, _)| position);
        let (previous, next) =
            (before.checked_sub(1).and_then(position_of), position_of(before + count));
        Listing { rows, previous, next, before, matching: matching.count() }
    }

    pub(crate) fn find(&self, number: u64, channel: Channel) -> Option<usize> {
        let mut all = self.all.iter();
        all.position(|&(frame, _, it)| frame == number && self.distinct[it].channel == channel)
    }

    pub(crate) fn open(&self, position: usize) -> Option<Opened<'_>> {
        let &(frame, _, distinct) = self.all.get(position)?;
        let message = &self.distinct[distinct];
        let decode = || Arc::new(tree_of(message.channel, &message.original.bytes));
        Some(Opened { frame, message, tree: message.tree.clone().unwrap_or_else(decode) })
    }
}

impl Distinct {
    fn matches(&self, filter: &str) -> bool {
        let failed = if self.has_failed { "failed" } else { "" };
        let changed = if self.is_changed { "changed" } else { "" };
        let text = || format!("{} {} {failed} {changed}", self.title, self.channel).to_lowercase();
        filter.split_whitespace().all(|word| text().contains(word))
    }
}

/// A message as far as it decodes.
pub(crate) fn tree_of(channel: Channel, bytes: &[u8]) -> Tree {
    let mut tree = Tree::new();
    // The tree keeps its error.
    let _ = cellbar::decode_into(channel, bytes, &mut tree);
    tree
}

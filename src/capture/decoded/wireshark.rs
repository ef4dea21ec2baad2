//! Wireshark's dissection of a packet: its tree as copied or from `tshark -V`, the same lines out of
//! PDML, and `tshark -T json`.
//!
//! Wireshark mixes remarks of its own with the fields, and puts a line around each element of a list.
//! This takes both away, so that the binder sees what other notations give.

use std::time::Duration;

use super::node::{DEEPEST, Kind, Node};
use super::types::is_outermost_type;
use crate::capture::hex::prefix::seconds;

/// The lines of a tree, nested by their indentation.
pub(super) struct Outline {
    /// The lines that may get more children, each with its indentation. The first stands for the whole.
    open: Vec<(usize, Node)>,
    pub is_too_deep: bool,
}

impl Outline {
    pub(super) fn new() -> Self {
        Self { open: vec![(0, Node::named("", Vec::new()))], is_too_deep: false }
    }

    /// Adds a line. An indentation of up to `slack` more than another line's counts as the same, since
    /// line numbers in front grow wider.
    pub(super) fn add(&mut self, indent: usize, slack: usize, text: &str) {
        while self.open.len() > 1
            && self.open.last().is_some_and(|(outer, _)| indent <= outer + slack)
        {
            self.close();
        }
        self.is_too_deep |= self.open.len() > DEEPEST;
        if !self.is_too_deep {
            self.open.push((indent, Node::named(text, Vec::new())));
        }
    }

    fn close(&mut self) {
        if let (Some((_, inner)), Some((_, outer))) = (self.open.pop(), self.open.last_mut()) {
            outer.children.push(inner);
        }
    }

    pub(super) fn finish(mut self) -> Node {
        while self.open.len() > 1 {
            self.close();
        }
        self.open.remove(0).1
    }
}

/// What a dissection holds for cellbar.
#[derive(Default)]
pub(super) struct Packet {
    pub messages: Vec<Node>,
    pub time: Option<Duration>,
    pub frequency: Option<u32>,
    /// Whether it has a GSM broadcast, and whether a NAS message outside RRC. Those are not ASN.1, and are
    /// read from octets alone.
    pub has_gsm: bool,
    pub has_nas: bool,
}

impl Packet {
    /// From the lines of a packet, or of a part of one.
    pub(super) fn from_lines(all: &Node) -> Self {
        let mut packet = Self::default();
        packet.search_lines(all);
        packet
    }

    /// From lines that begin with a field, such as `sib2`.
    pub(super) fn from_field(all: &Node) -> Self {
        Self { messages: all.children.iter().filter_map(field).collect(), ..Self::default() }
    }

    fn search_lines(&mut self, outer: &Node) {
        const NAS: [&str; 2] = ["GSM A-I/F DTAP", "Non-Access-Stratum"];
        for line in &outer.children {
            let after = |label| line.text.split_once(label)?.1.split_whitespace().next();
            if is_outermost_type(&line.text) {
                self.messages.extend(field(line));
                continue;
            }
            self.time =
                self.time.or_else(|| after("since reference or first frame: ").and_then(seconds));
            if outer.text.starts_with("GSM TAP") {
                self.frequency = self.frequency.or_else(|| after("= ARFCN: ")?.parse().ok());
            }
            self.has_gsm |= line.text.starts_with("GSM CCCH");
            self.has_nas |= NAS.iter().any(|name| line.text.starts_with(name));
            self.search_lines(line);
        }
    }

    /// From an object of `tshark -T json`, if it is one.
    pub(super) fn from_json(object: &Node) -> Option<Self> {
        let source = object.children.iter().find(|member| member.text == "_source")?;
        let mut packet = Self::default();
        packet.search_json(source);
        Some(packet)
    }

    fn search_json(&mut self, outer: &Node) {
        for member in &outer.children {
            let value = member.children.first().map_or("", |value| &value.text);
            match member.text.as_str() {
                "frame.time_relative" => self.time = seconds(value),
                "gsmtap.arfcn" => self.frequency = value.parse().ok(),
                "gsm_a.ccch" => self.has_gsm = true,
                "gsm_a.dtap" | "nas-eps" | "nas-5gs" => self.has_nas = true,
                key => match identifier(key).filter(|name| is_outermost_type(name)) {
                    Some(name) => self.messages.push(exported(name, member)),
                    None => self.search_json(member),
                },
            }
        }
    }
}

/// A line such as `.... ..0. csg-Indication: False` as the picture of its bits, its name and the rest.
pub(super) fn split_line(line: &str) -> (&str, &str, Option<&str>) {
    let text = line.trim_start_matches(['.', '0', '1', ' ']);
    let (name, shown) =
        text.split_once(':').map_or((text, None), |(name, shown)| (name, Some(shown.trim())));
    (&line[..line.len() - text.len()], name.trim_end(), shown)
}

/// The field that a line shows, unless it is a remark.
fn field(line: &Node) -> Option<Node> {
    let (picture, name, shown) = split_line(&line.text);
    let inner = line.children.iter().filter_map(field);
    if name.strip_prefix("Item ").is_some_and(|number| number.parse::<u32>().is_ok()) {
        let element = line.children.iter().find_map(|inner| {
            let (picture, name, shown) = split_line(&inner.text);
            is_identifier(name.strip_suffix(" item").unwrap_or(name))
                .then(|| value(inner, picture, shown))
        });
        return Some(
            element
                .unwrap_or_else(|| Node { is_closed: false, ..Node::named("", inner.collect()) }),
        );
    }
    // Outside a list, a name with a capital letter and a value is a remark such as `IMSI: 00101`.
    let is_remark = shown.is_some() && name.starts_with(|c: char| c.is_ascii_uppercase());
    (is_identifier(name) && !is_remark)
        .then(|| Node { text: name.into(), ..value(line, picture, shown) })
}

/// What a line shows and the fields under it, as a node without a name.
fn value(line: &Node, picture: &str, shown: Option<&str>) -> Node {
    let mut children: Vec<Node> = line.children.iter().filter_map(field).collect();
    let count =
        shown.and_then(|shown| shown.trim_end_matches('s').strip_suffix(" item")?.parse().ok());
    let is_closed = line.is_closed && count.is_none_or(|count| children.len() >= count);
    // A BOOLEAN may be shown in any words, but always behind the picture of its one bit.
    let shown = match picture.trim_matches(['.', ' ']) {
        "0" => Some("False"),
        "1" => Some("True"),
        _ => shown,
    };
    children.splice(..0, shown.map(|shown| Node::new(Kind::Shown, shown)));
    Node { is_closed, ..Node::named("", children) }
}

fn is_identifier(name: &str) -> bool {
    name.starts_with(|c: char| c.is_ascii_alphabetic())
        && name.chars().all(|c| c.is_ascii_alphanumeric() || c == '-')
}

/// The ASN.1 identifier in a key such as `lte-rrc.sib2_element`, with underscores for its hyphens.
fn identifier(key: &str) -> Option<&str> {
    let (protocol, name) = key.split_once('.')?;
    let name = name.rsplit('.').next()?;
    let name = name.strip_suffix("_tree").unwrap_or(name);
    let name = name.strip_suffix("_element").unwrap_or(name);
    // Wireshark numbers the fields that share a name, and tells the levels of other radios by a prefix.
    let name = if name.ends_with("_q_RxLevMin") { "q_RxLevMin" } else { name };
    let numbered = name.rsplit_once("_0").filter(|(_, digit)| digit.len() == 1);
    let is_ours = ["lte-rrc", "nr-rrc", "rrc"].contains(&protocol) && !name.ends_with("_raw");
    is_ours.then_some(numbered.map_or(name, |(name, _)| name))
}

/// The field that a member of tshark's JSON stands for.
fn exported(name: &str, outer: &Node) -> Node {
    let mut children: Vec<Node> = Vec::new();
    let mut bit_length = None;
    for member in &outer.children {
        if !member.is_name() {
            children.push(Node::new(Kind::Exported, &member.text));
        } else if member.text == "per.bit_string_length" {
            bit_length = member.children.first();
        } else if member.text.starts_with("Item ") {
            let element = exported("", member).children.into_iter().find(Node::is_name);
            let element =
                element.unwrap_or(Node { is_closed: false, ..Node::named("", Vec::new()) });
            children.push(Node { text: String::new(), ..element });
        } else if let Some(name) = identifier(&member.text) {
            let mut field = exported(name, member);
            if let (Some(length), Some(value)) = (bit_length.take(), field.children.first_mut()) {
                *value =
                    Node::new(Kind::Shown, format!("{} [bit length {}]", value.text, length.text));
            }
            // The fields inside a CHOICE or a list follow it under a key of their own.
            match children
                .last_mut()
                .filter(|last| last.text == name && member.text.ends_with("_tree"))
            {
                Some(last) => {
                    last.children.append(&mut field.children);
                    last.is_closed = field.is_closed;
                }
                None => children.push(field),
            }
        }
    }
    Node { is_closed: outer.is_closed, ..Node::named(name, children) }
}

//! XML: the XER of asn1c and OpenAirInterface (X.693), and Wireshark's PDML.

use quick_xml::events::{BytesStart, Event};

use super::node::{DEEPEST, Kind, Node, too_deep};
use crate::capture::Error;

/// The element that holds one packet in PDML. The packets of a file are read one at a time.
pub(super) const PACKET: &str = "packet";

/// The lines of one element.
pub(super) struct Element {
    /// Its start tag without the closing bracket, and its end tag.
    tags: (String, String),
    /// How many elements of its name are open. An alternative can have the name of its message.
    depth: usize,
    has_ended: bool,
    text: String,
}

impl Element {
    pub(super) fn new(name: &str) -> Self {
        let tags = (format!("<{name}>"), format!("</{name}>"));
        Self { tags, depth: 0, has_ended: false, text: String::new() }
    }

    pub(super) fn is_packet(&self) -> bool {
        self.tags.0.trim_matches(['<', '>']) == PACKET
    }

    pub(super) fn add(&mut self, line: &str) {
        // OpenAirInterface's other threads print whole lines into the middle of its XER.
        match log_tag(line).filter(|_| !self.is_packet()) {
            Some(start) => self.text.push_str(&line[..start]),
            None => self.text.extend([line, "\n"]),
        }
        let ends = line.matches(&self.tags.1).count();
        self.depth = (self.depth + line.matches(&self.tags.0).count()).saturating_sub(ends);
        self.has_ended = ends > 0 && self.depth == 0 || line.contains("</pdml>");
    }

    pub(super) fn is_complete(&self) -> bool {
        self.has_ended
    }

    /// The outermost elements. Those of PDML become the lines of Wireshark's tree. The reading stops at
    /// anything that is not well formed, and leaves open what is open there.
    pub(super) fn finish(self) -> Result<Vec<Node>, Error> {
        let node = |tag: &BytesStart<'_>| {
            Node::named(
                if self.is_packet() { shown(tag) } else { tag.name().as_ref().to_owned() },
                Vec::new(),
            )
        };
        let start = self.text.find(&self.tags.0).unwrap_or(self.text.len());
        let mut reader = quick_xml::Reader::from_str(&self.text[start..]);
        let mut open = vec![Node::named("", Vec::new())];
        loop {
            let inner = match reader.read_event() {
                Ok(Event::Start(_)) if open.len() > DEEPEST => return Err(too_deep()),
                Ok(Event::Start(tag)) => {
                    open.push(node(&tag));
                    continue;
                }
                Ok(Event::End(_)) if open.len() > 1 => open.pop(),
                Ok(Event::Empty(tag)) => Some(node(&tag)),
                Ok(Event::Text(text)) => match text.xml10_content().trim() {
                    text if text.is_empty() || open.len() == 1 => None,
                    text if text.starts_with("...") || text.starts_with('…') => break,
                    text => Some(Node::new(Kind::Literal, text)),
                },
                Ok(Event::Eof | Event::End(_)) | Err(_) => break,
                Ok(_) => None,
            };
            open.last_mut()
                .into_iter()
                .zip(inner)
                .for_each(|(outer, inner)| outer.children.push(inner));
        }
        // Without its end tag, an element's text may be incomplete.
        open.last_mut().and_then(|last| last.children.pop_if(|child| !child.is_name()));
        let all = open.into_iter().rev().reduce(|inner, mut outer| {
            outer.children.push(Node { is_closed: false, ..inner });
            outer
        });
        Ok(all.map_or_else(Vec::new, |all| all.children))
    }
}

/// Where a tag such as `[NGAP]` starts in the line. XER has no square brackets of its own.
fn log_tag(line: &str) -> Option<usize> {
    let (before, rest) = line.split_once('[')?;
    (rest.starts_with(|c: char| c.is_ascii_uppercase()) && rest.contains(']'))
        .then_some(before.len())
}

/// The line that Wireshark's tree has for an element of PDML.
fn shown(tag: &BytesStart<'_>) -> String {
    let attribute = |name| Some(tag.try_get_attribute(name).ok()??.value.into_owned());
    attribute("showname").or_else(|| attribute("show")).unwrap_or_default()
}

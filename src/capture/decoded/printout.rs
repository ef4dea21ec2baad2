//! The lines of one decoded text, from its opening to its end.

use std::time::Duration;

use super::margin::{Margin, indentation};
use super::node::{Node, too_deep};
use super::types::is_outermost_type;
use super::wireshark::{Outline, Packet};
use super::{braces, rebuild, xml};
use crate::Channel;
use crate::capture::message::{Message, Miss, Outcome};
use crate::capture::{Error, ErrorKind};

/// The most text that one message or packet may take. PDML needs 200 KiB for a long SIB5.
const LONGEST: usize = 4 << 20;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Notation {
    Braces,
    /// XML whose outermost element has this name.
    Xml(String),
    /// Wireshark's tree, from the line `Frame 1: ...` on.
    WiresharkPacket,
    /// The same from the title of the RRC protocol on.
    WiresharkProtocol,
    /// The same from a field on.
    WiresharkField,
}

enum Body {
    Braces(braces::Parser),
    Xml(xml::Element),
    Outline(Outline),
}

/// A decoded text that further lines may add to.
pub(crate) struct Printout {
    notation: Notation,
    body: Body,
    margin: Margin,
    /// The first line of Wireshark's tree. Its indentation is known only once the margin is.
    first_line: String,
    /// The indentation of that line.
    indent: usize,
    lines: usize,
    size: usize,
}

/// What became of one message in a decoded text.
pub(crate) struct Reading {
    pub outcome: Outcome,
    /// Its time, if the text gives one.
    pub time: Option<Duration>,
}

impl Printout {
    /// A text that begins at `start` in its first line.
    pub(super) fn new(line: &str, start: usize, notation: Notation) -> Self {
        let mut first_line = String::new();
        let body = match &notation {
            Notation::Braces => {
                let mut parser = braces::Parser::default();
                parser.add(&line[start..]);
                Body::Braces(parser)
            }
            Notation::Xml(name) => {
                let mut element = xml::Element::new(name);
                element.add(&line[start..]);
                Body::Xml(element)
            }
            _ => {
                first_line = line.into();
                Body::Outline(Outline::new())
            }
        };
        let margin = Margin::new(&line[..start]);
        Self { notation, body, margin, first_line, indent: 0, lines: 1, size: line.len() }
    }

    /// Whether it is Wireshark's dissection of a whole packet, under which the packet's dump may follow.
    pub(crate) fn is_dissection(&self) -> bool {
        self.notation == Notation::WiresharkPacket
    }

    /// What stands before each of its lines, as far as two of them have shown that.
    pub(crate) fn margin(&self) -> Margin {
        if self.lines > 2 { self.margin.clone() } else { Margin::default() }
    }

    /// The line without the margin, if the text has one and the line has it too.
    pub(crate) fn inside_margin<'a>(&mut self, line: &'a str) -> Option<&'a str> {
        if self.lines == 1 && !line.trim().is_empty() {
            self.margin.narrow_to(line);
        }
        self.margin.strip(line).filter(|_| !self.margin.is_empty())
    }

    /// Adds a line, if it belongs to the text.
    pub(crate) fn add(&mut self, whole: &str) -> bool {
        let line = self.inside_margin(whole).unwrap_or(whole);
        let (indent, text) = indentation(line);
        self.size += whole.len() + 1;
        if text.is_empty() {
            return true;
        }
        self.lines += 1;
        if text.contains("::=") && !matches!(self.body, Body::Xml(_)) && self.lines > 2
            || starts_xer(text)
        {
            return false;
        }
        let slack = usize::from(!self.margin.is_empty());
        match &mut self.body {
            Body::Braces(parser) => return parser.add(line),
            Body::Xml(element) => element.add(line),
            Body::Outline(outline) => {
                if self.lines == 2 {
                    let first = self.margin.strip(&self.first_line).unwrap_or(&self.first_line);
                    let (indent, text) = indentation(first);
                    outline.add(indent, slack, text);
                    self.indent = indent;
                }
                // Wireshark may hide the title of the protocol, and then does not indent the message.
                let is_outside = match self.notation {
                    Notation::WiresharkPacket => {
                        text.starts_with("Frame ") && text.contains(" on wire")
                    }
                    Notation::WiresharkProtocol if self.lines == 2 => false,
                    _ => indent <= self.indent + slack,
                };
                if is_outside {
                    return false;
                }
                outline.add(indent, slack, text);
            }
        }
        true
    }

    /// Whether it is known that no further line belongs to it.
    pub(crate) fn is_complete(&self) -> bool {
        self.size > LONGEST
            || match &self.body {
                Body::Braces(parser) => parser.is_complete(),
                Body::Xml(element) => element.is_complete(),
                Body::Outline(_) => false,
            }
    }

    /// The messages. `expected` is the channel that a log's title or the user gave.
    pub(crate) fn finish(self, expected: Option<Channel>) -> Vec<Reading> {
        let packets = match self.packets() {
            Ok(packets) => packets,
            Err(error) => return vec![Reading { outcome: Err(error.into()), time: None }],
        };
        let mut readings = Vec::new();
        for Packet { messages, time, frequency, has_gsm, has_nas } in packets {
            let in_cell = |mut frame: crate::Frame| {
                frame.frequency =
                    Message::new(frame.channel, &[]).in_cell(frequency, None).frequency;
                frame
            };
            let outcomes =
                messages.iter().map(|message| rebuild::frame(message, expected).map(in_cell));
            let without_message = messages.is_empty().then(|| match has_gsm {
                true => Err(Error::new("the dissection has no octets")
                    .detail("run tshark with -V -x")
                    .into()),
                false if has_nas => Err(Miss::dedicated(
                    "dissections of NAS without octets (run tshark with -V -x)",
                )),
                false => Err(Miss::unrelated("dissections of other packets")),
            });
            readings
                .extend(outcomes.chain(without_message).map(|outcome| Reading { outcome, time }));
        }
        readings
    }

    fn packets(self) -> Result<Vec<Packet>, Error> {
        if self.size > LONGEST {
            let detail = format!("the limit is {} MiB", LONGEST >> 20);
            return Err(
                Error::of_kind(ErrorKind::Limit, "the decoded text is too long").detail(detail)
            );
        }
        let bare = |value: Node| Packet { messages: vec![value], ..Packet::default() };
        Ok(match self.body {
            Body::Braces(parser) if parser.is_too_deep => return Err(too_deep()),
            Body::Outline(outline) if outline.is_too_deep => return Err(too_deep()),
            Body::Braces(parser) => {
                let packet = |value| Packet::from_json(&value).unwrap_or_else(|| bare(value));
                parser.finish().into_iter().map(packet).collect()
            }
            Body::Xml(element) if element.is_packet() => {
                element.finish()?.iter().map(Packet::from_lines).collect()
            }
            Body::Xml(element) => element.finish()?.into_iter().map(bare).collect(),
            Body::Outline(outline) if self.notation == Notation::WiresharkField => {
                vec![Packet::from_field(&outline.finish())]
            }
            Body::Outline(outline) => vec![Packet::from_lines(&outline.finish())],
        })
    }
}

/// Whether a trimmed line begins the XER of a whole message, so that the one before it is cut short.
fn starts_xer(text: &str) -> bool {
    let tag = text.strip_prefix('<').and_then(|rest| rest.split_once('>')).map(|(tag, _)| tag);
    tag.is_some_and(|tag| tag.contains("CH-Message") && is_outermost_type(tag))
}

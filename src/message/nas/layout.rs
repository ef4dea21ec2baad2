//! The terms in which the tables describe NAS messages (TS 24.007 11.2).

use crate::base::frame::Direction;
use crate::codec::tree::{Label, NameVisitor, Shape};

const RECORD: Shape = Shape::Sequence { flags: &[] };
pub(super) const FRAMING: Shape = Shape::Framing { flags: &[] };

/// A body that cannot be read without the keys.
pub(super) static CIPHERED: Label = Label::new("Ciphered", Shape::Raw);
/// A message of a type that the tables do not name.
pub(super) static OTHER_MESSAGE: Label = Label::new("OtherMessage", Shape::Raw);
/// An optional element that the tables do not describe, with its identifier and length. Its JSON key
/// is `element_n`, where n is its place among the optional elements, from 1.
pub(super) static OTHER_ELEMENT: Label = Label::new("element", Shape::Raw);

/// The JSON key of the octets that follow the last element.
pub(super) const PADDING_KEY: &str = "_padding";
/// The JSON key that is 1 if the optional elements were not sent in the order of the specification.
pub(super) const KEEP_ORDER_KEY: &str = "_keep_order";

/// The NAS protocols whose messages can refuse a device.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Protocol {
    /// EPS mobility management.
    Emm,
    /// EPS session management.
    Esm,
    /// 5GS mobility management.
    FiveGmm,
    /// 5GS session management.
    FiveGsm,
    /// Mobility management in the CS domain of GSM and UMTS.
    Mm,
    /// GPRS mobility management, in their PS domain.
    Gmm,
}

/// What a message does, whichever protocol it belongs to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Kind {
    Request(Procedure),
    Accept(Procedure),
    Reject(Procedure),
    AuthenticationReject,
    /// The network detaches or deregisters the device.
    NetworkDetach,
    /// The device detaches or deregisters itself.
    DeviceDetach,
    SecurityModeCommand,
    IdentityResponse,
    /// A PDN connection or PDU session is refused.
    SessionReject,
    Ciphered,
    Other,
}

/// What a device asks of mobility management.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Procedure {
    /// An attach, or a 5GS registration. A 5GS accept or reject does not say which kind of registration
    /// it answers, so it always counts as this.
    Attach,
    /// An update of the tracking, routing or location area, or a 5GS registration update.
    Update,
    /// A request for service by a device that is registered.
    Service,
}

/// The protocols that share a channel.
pub(super) struct System {
    /// The header in front of a protected message, if the system has one.
    pub security_header: Option<&'static Element>,
    pub families: &'static [&'static Family],
    /// The lowest identifier whose element has a length of two octets, or 0x80 if there is none
    /// (TS 24.007 11.2.4).
    pub first_long_element: u8,
}

/// Messages that start alike: those of one protocol.
pub(super) struct Family {
    /// `None` for a protocol whose messages are only named, such as call control.
    pub protocol: Option<Protocol>,
    /// What comes before the message type. Its constants tell the families apart.
    pub header: &'static [Element],
    /// The width of the message type.
    pub type_bits: usize,
    pub described: &'static [Message],
    /// The messages whose contents are kept raw.
    pub named: &'static [Message],
}

/// One type of message.
pub(super) struct Message {
    pub message_type: u8,
    /// Its name is the message's title and its JSON key.
    pub label: Label,
    pub kind: Kind,
    /// The mandatory elements in wire order, then the optional ones in the specification's order.
    pub elements: &'static [Element],
    /// The direction of this layout, if the other direction has another under the same type.
    pub direction: Option<Direction>,
}

/// An information element, or a part of one.
pub(super) struct Element {
    pub label: Label,
    pub content: Content,
    /// The identifier (IEI) of an optional element. That of a half octet is in the high nibble.
    pub identifier: Option<u8>,
    /// The width of the length in front of the content: 0, 8 or 16.
    pub length_bits: usize,
    /// Spare bits in front of the content: how many, and the label that keeps them if they are not 0.
    pub spare: Option<(usize, Label)>,
    /// The JSON that the encoder takes for a mandatory element that is not given.
    pub default: Option<&'static str>,
}

/// How the content of an element is laid out.
#[derive(Clone, Copy)]
pub(super) enum Content {
    /// So many bits that always have this value.
    Constant(usize, u64),
    Flag,
    Number(usize),
    /// A number of so many bits whose values have names. An empty name cannot be encoded.
    Named(usize, &'static [&'static str]),
    Octets(usize),
    /// As many octets as the length says.
    AllOctets,
    /// The rest of a message that is only named.
    Undescribed,
    Record(&'static [Element]),
    /// The element over and over, as far as the length says.
    List(&'static Element),
    /// One run of a TAI list, whose tracking area codes are this element.
    PartialTaiList(&'static Element),
    /// A whole message of this family.
    Message(&'static Family),
}

impl Content {
    /// The width in bits of a content of fixed size, and 0 for any other.
    pub(super) fn width(self) -> usize {
        match self {
            Self::Flag => 1,
            Self::Constant(width, _) | Self::Number(width) | Self::Named(width, _) => width,
            Self::Octets(count) => count * 8,
            Self::Record(members) => members.iter().map(Element::width).sum(),
            _ => 0,
        }
    }
}

impl System {
    pub(super) fn messages(
        &self,
    ) -> impl Iterator<Item = (&'static Family, &'static Message)> + Clone {
        let families = self.families.iter();
        families.flat_map(|&family| family.messages().map(move |message| (family, message)))
    }
}

impl Family {
    /// The width of the header with the message type.
    pub(super) fn header_bits(&self) -> usize {
        self.header.iter().map(Element::width).sum::<usize>() + self.type_bits
    }

    pub(super) fn messages(&self) -> impl Iterator<Item = &'static Message> + Clone + use<> {
        self.described.iter().chain(self.named)
    }
}

impl Message {
    pub(super) const fn new(
        message_type: u8,
        name: &'static str,
        kind: Kind,
        elements: &'static [Element],
    ) -> Self {
        Self { message_type, label: Label::new(name, RECORD), kind, elements, direction: None }
    }

    pub(super) const fn only(mut self, direction: Direction) -> Self {
        self.direction = Some(direction);
        self
    }

    pub(super) fn is_described(&self) -> bool {
        !self.elements.iter().any(|element| matches!(element.content, Content::Undescribed))
    }

    pub(super) fn mandatory(&self) -> impl Iterator<Item = &'static Element> + use<> {
        self.elements.iter().filter(|element| element.identifier.is_none())
    }

    pub(super) fn optional(&self) -> impl Iterator<Item = &'static Element> + use<> {
        self.elements.iter().filter(|element| element.identifier.is_some())
    }
}

/// The elements of a message that is only named.
pub(super) static CONTENTS: &[Element] = &[Element::new("contents", Content::Undescribed)];

/// Lists the messages that are only named, each as its type and its name.
macro_rules! named {
    ($($message_type:literal $name:literal)+) => {
        &[$($crate::message::nas::layout::Message::new(
            $message_type,
            $name,
            $crate::message::nas::layout::Kind::Other,
            $crate::message::nas::layout::CONTENTS,
        )),+]
    };
}
pub(super) use named;

impl Element {
    /// A mandatory element without a length. The other methods say how an element differs from that.
    pub(super) const fn new(name: &'static str, content: Content) -> Self {
        let shape = match content {
            Content::Constant(..) => FRAMING,
            Content::Flag => Shape::Boolean,
            Content::Number(_) => Shape::Integer { min: 0 },
            Content::Named(_, names) => Shape::Enumerated(names),
            Content::Octets(_) | Content::AllOctets => Shape::OctetString,
            Content::Undescribed => Shape::Raw,
            Content::Record(_) | Content::PartialTaiList(_) | Content::Message(_) => RECORD,
            Content::List(_) => Shape::List,
        };
        let label = Label::new(name, shape);
        Self { label, content, identifier: None, length_bits: 0, spare: None, default: None }
    }

    /// Gives the element the name of its type in the specification, by which it is explained.
    pub(super) const fn of_type(mut self, type_name: &'static str) -> Self {
        self.label.type_name = type_name;
        self
    }

    /// Mandatory, behind a length of one octet.
    pub(super) const fn lv(mut self) -> Self {
        self.length_bits = 8;
        self
    }

    /// Mandatory, behind a length of two octets.
    pub(super) const fn lv_e(mut self) -> Self {
        self.length_bits = 16;
        self
    }

    /// Optional, behind its identifier alone. From 0x80 on, the identifier is half an octet.
    pub(super) const fn tv(mut self, identifier: u8) -> Self {
        self.identifier = Some(identifier);
        self
    }

    /// Optional, behind its identifier and a length of one octet.
    pub(super) const fn tlv(self, identifier: u8) -> Self {
        self.tv(identifier).lv()
    }

    /// Optional, behind its identifier and a length of two octets.
    pub(super) const fn tlv_e(self, identifier: u8) -> Self {
        self.tv(identifier).lv_e()
    }

    /// Follows `width` spare bits, which JSON keeps under `key` unless they are 0.
    pub(super) const fn after_spare(mut self, width: usize, key: &'static str) -> Self {
        self.spare = Some((width, Label::new("spare, not zero", Shape::KeptNumber { key })));
        self
    }

    /// The encoder takes this JSON if the element is not given.
    pub(super) const fn or(mut self, default: &'static str) -> Self {
        self.default = Some(default);
        self
    }

    pub(super) fn name(&self) -> &'static str {
        self.label.name
    }

    /// The width of the spare bits and a content of fixed size.
    pub(super) fn width(&self) -> usize {
        self.spare.as_ref().map_or(0, |(width, _)| *width) + self.content.width()
    }

    /// The width of the identifier, and its value, if the element is optional.
    pub(super) fn identifier_bits(&self) -> Option<(usize, u64)> {
        self.identifier.map(|identifier| match identifier {
            0x80.. => (4, u64::from(identifier >> 4)),
            _ => (8, u64::from(identifier)),
        })
    }

    pub(super) fn spare_key(&self) -> Option<&'static str> {
        match self.spare.as_ref()?.1.shape {
            Shape::KeptNumber { key } => Some(key),
            _ => None,
        }
    }

    /// Visits this element and every one that can lie inside it.
    pub(super) fn visit_names(&self, parent: &'static str, visit: &mut NameVisitor<'_>) {
        let name = if self.name().is_empty() { parent } else { self.name() };
        match self.content {
            Content::Constant(..) => return,
            Content::Record(members) => members.iter().for_each(|it| it.visit_names(name, visit)),
            Content::List(element) => element.visit_names(name, visit),
            Content::PartialTaiList(_) => {
                ["PLMN", "TACs", "first_TAC", "count", "TAIs", "TAC"]
                    .iter()
                    .for_each(|it| visit(name, it));
            }
            Content::Message(family) => family.messages().for_each(|it| visit(name, it.label.name)),
            _ => {}
        }
        visit(parent, self.name());
    }
}

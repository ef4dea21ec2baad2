//! Reading a NAS message into a tree.

use bitvec::prelude::*;

use super::ciphering::Ciphering;
use super::layout::{
    CIPHERED, Content, Element, FRAMING, Family, KEEP_ORDER_KEY, Message, OTHER_ELEMENT,
    OTHER_MESSAGE, PADDING_KEY, Protocol, System,
};
use super::tables::elements::plmn;
use super::tables::{FIVE_GSM, SHORT_SERVICE_REQUEST, system_of};
use crate::base::frame::Direction;
use crate::codec::tree::{DecodeError, Label, Node, Shape, Tree};

const RECORD: Shape = Shape::Sequence { flags: &[] };
static UNNAMED: Label = Label::new("", RECORD);
static MESSAGE_TYPE: Label = Label::new("message type", FRAMING);
static IDENTIFIER: Label = Label::new("element identifier", FRAMING);
static LENGTH: Label = Label::new("element length", FRAMING);
static SPARE: Label = Label::new("spare", FRAMING);
static PADDING: Label = Label::new("padding", Shape::KeptBits { key: PADDING_KEY });
static ODD_ORDER: Label = Label::new("order", Shape::KeptNumber { key: KEEP_ORDER_KEY });

// The parts of a run in a TAI list.
static RUN_SPARE: Label = Label::new("spare, not zero", Shape::KeptNumber { key: "_spare" });
static RUN_TYPE: Label = Label::new("type of list", FRAMING);
static RUN_SIZE: Label = Label::new("number of elements", FRAMING);
static COUNT: Label = Label::new("count", Shape::Integer { min: 1 });
static PLMN: Element = plmn("PLMN");
static TAC: Label = Label::new("TAC", Shape::Integer { min: 0 });
static FIRST_TAC: Label = Label::new("first_TAC", Shape::Integer { min: 0 });
static TACS: Label = Label::new("TACs", Shape::List);
static TAIS: Label = Label::new("TAIs", Shape::List);

/// What is known of a message beyond its octets.
#[derive(Clone, Copy, Debug, Default)]
pub(in crate::message) struct Context {
    pub direction: Option<Direction>,
    pub ciphering: Ciphering,
}

/// Reads the message that `tree` has begun.
pub(in crate::message) fn decode_in(context: Context, tree: &mut Tree) -> Result<(), DecodeError> {
    let (system, end) = (system_of(tree.channel()), tree.bytes().len() * 8);
    tree.open(&UNNAMED, 0);
    let mut reader = Reader { tree, system, context, position: 0, end };
    match reader.whole_message() {
        Ok(()) => {
            tree.close(0, end);
            Ok(())
        }
        Err(fault) => {
            let position = reader.position;
            Err(match fault {
                Fault::Short(field, message) => tree.cut_short(position, field, message),
                Fault::Malformed(message) => tree.fail(position, None, message),
            })
        }
    }
}

/// Why reading stopped. It becomes an error only if no other reading is tried.
enum Fault {
    /// The bits ran out, in this field if it has a name.
    Short(Option<&'static Label>, String),
    Malformed(String),
}

type Read<T = ()> = Result<T, Fault>;

struct Reader<'t> {
    tree: &'t mut Tree,
    system: &'static System,
    context: Context,
    position: usize,
    /// The end of the innermost element that has a length, or else of the message.
    end: usize,
}

impl Reader<'_> {
    fn whole_message(&mut self) -> Read {
        let Some((header, header_type)) = self.security_header() else {
            return self.plain_message();
        };
        self.element(header)?;
        // TS 24.301 9.3.1 and TS 24.501 9.3.1: types 2 and 4 are ciphered.
        if !matches!(header_type, 2 | 4) {
            return self.plain_message();
        }
        self.peek(8, &CIPHERED)?;
        if self.context.ciphering == Ciphering::Real || !self.attempt(Self::unciphered_body) {
            self.rest(&CIPHERED);
        }
        Ok(())
    }

    /// The security header that the message starts with, and its type.
    fn security_header(&self) -> Option<(&'static Element, u8)> {
        let header = self.system.security_header?;
        let is_eps = self.system.families[0].protocol == Some(Protocol::Emm);
        let header_type = match *self.tree.bytes() {
            [first @ 0x17..=0x57, ..] if is_eps && first & 0xf == 7 => first >> 4,
            [0x7e, second, ..] if !is_eps && (1..=4).contains(&(second & 0xf)) => second & 0xf,
            _ => return None,
        };
        Some((header, header_type))
    }

    fn plain_message(&mut self) -> Read {
        match self.family() {
            Some(family) => self.message(family).map(drop),
            // The channel of GSM and UMTS has many more protocols than the tables name, and 15 is
            // the discriminator of the test procedures of TS 36.509 and TS 38.509.
            None if self.system.security_header.is_none()
                || self.peek(8, &UNNAMED)? & 0xf == 15 =>
            {
                self.rest(&OTHER_MESSAGE);
                Ok(())
            }
            None => {
                let (octet, channel) = (self.peek(8, &UNNAMED)?, self.tree.channel());
                let message =
                    format!("no header of a {channel} message fits here, from {octet:#04x} on");
                Err(Fault::Malformed(message))
            }
        }
    }

    /// Reads a body that may be ciphered, and fails unless it is plain.
    fn unciphered_body(&mut self) -> Read {
        let ciphered = || Fault::Malformed(String::new());
        let family = self.family().ok_or_else(ciphered)?;
        let message = self.message(family)?.ok_or_else(ciphered)?;
        let is_padded = self.nodes().last().is_some_and(|last| std::ptr::eq(last.label, &PADDING));
        // One ciphered body in 150 starts like a session message, and one in 2,000 like one of EMM.
        let is_convincing = match family.protocol {
            Some(Protocol::Esm) => message.is_described() && !is_padded,
            _ => !is_padded,
        };
        (is_convincing || self.context.ciphering == Ciphering::Null)
            .then_some(())
            .ok_or_else(ciphered)
    }

    /// The family whose header comes next.
    fn family(&self) -> Option<&'static Family> {
        // The short SERVICE REQUEST is its own security header, so it is never inside one.
        let is_possible =
            |family: &Family| self.position == 0 || !std::ptr::eq(family, &SHORT_SERVICE_REQUEST);
        self.system.families.iter().copied().find(|family| is_possible(family) && self.fits(family))
    }

    /// Whether the constants of a family's header come next, as far as there are bits.
    fn fits(&self, family: &Family) -> bool {
        let mut position = self.position;
        family.header.iter().all(|element| {
            position += element.width();
            let width = element.content.width();
            match (element.content, self.number_at(position - width, width)) {
                (Content::Constant(_, expected), Some(found)) => found == expected,
                _ => true,
            }
        })
    }

    /// Reads a message of this family up to the end. `None` if its type is not known.
    fn message(&mut self, family: &'static Family) -> Read<Option<&'static Message>> {
        let header_bits = family.header_bits();
        let Some(header) = self.number_at(self.position, header_bits) else {
            let left = self.end - self.position;
            let message = format!("the message's header needs {header_bits} bits, {left} left");
            return Err(Fault::Short(None, message));
        };
        let message_type = header & ((1 << family.type_bits) - 1);
        let direction = self.detach_direction(family, self.position + header_bits);
        let Some(message) = family.messages().find(|message| {
            u64::from(message.message_type) == message_type
                && message.direction.is_none_or(|own| own == direction)
        }) else {
            self.rest(&OTHER_MESSAGE);
            return Ok(None);
        };
        let node = self.tree.open(&message.label, self.position);
        family.header.iter().try_for_each(|element| self.element(element))?;
        self.leaf(&MESSAGE_TYPE, family.type_bits)?;
        message.mandatory().try_for_each(|element| self.element(element))?;
        self.optional_elements(message)?;
        self.tree.close(node, self.position);
        Ok(Some(message))
    }

    /// Who sent a DETACH REQUEST whose contents start at `start`. EMM and GMM each use one message
    /// type for both directions.
    fn detach_direction(&self, family: &Family, start: usize) -> Direction {
        let (detach_type, next) = (self.number_at(start, 8), self.number_at(start + 8, 8));
        match (family.protocol, detach_type, next) {
            // The length of the device's identity (TS 24.301 8.2.11.1).
            (Some(Protocol::Emm), _, Some(1..=11)) => Direction::Uplink,
            (Some(Protocol::Emm), ..) => Direction::Downlink,
            // A P-TMSI or its signature, or a cause (TS 24.008 9.4.5).
            (_, _, Some(0x18 | 0x19)) => Direction::Uplink,
            (_, _, Some(0x25)) => Direction::Downlink,
            // The bit for switching off is spare on the downlink.
            (_, Some(octet), _) if octet & 8 != 0 => {
                self.context.direction.unwrap_or(Direction::Uplink)
            }
            _ => self.context.direction.unwrap_or(Direction::Downlink),
        }
    }

    /// TS 24.007 11.2.4. Of a repeated element the first counts, and the others are kept raw.
    fn optional_elements(&mut self, message: &'static Message) -> Read {
        let mut seen: Vec<usize> = Vec::new();
        let mut place = 0;
        // No element has the identifier 0. Qualcomm modems fill their uplink records with zeros.
        while let Some(identifier @ 1..) = self.number_at(self.position, 8) {
            place += 1;
            let is_next = |element: &Element| {
                element
                    .identifier_bits()
                    .is_some_and(|(width, own)| identifier >> (8 - width) == own)
            };
            match message.optional().enumerate().find(|(_, element)| is_next(element)) {
                Some((index, element)) if !seen.contains(&index) => {
                    seen.push(index);
                    self.element(element)?;
                }
                known => self.other_element(identifier as u8, known.map(|it| it.1), place)?,
            }
        }
        if !seen.is_sorted() {
            self.tree.leaf(&ODD_ORDER, self.position..self.position, 1);
        }
        if self.position < self.end {
            self.rest(&PADDING);
        }
        Ok(())
    }

    fn other_element(&mut self, identifier: u8, known: Option<&Element>, place: u16) -> Read {
        let (fixed_bits, length_bits) = match known {
            _ if identifier >= 0x80 => (8, 0),
            Some(element) if element.length_bits == 0 => (8 + element.content.width(), 0),
            _ if identifier >= self.system.first_long_element => (24, 16),
            _ => (16, 8),
        };
        let length = self.number_at(self.position + 8, length_bits).unwrap_or(0) as usize;
        let start = self.position;
        self.require(fixed_bits + length * 8, &OTHER_ELEMENT)?;
        self.position += fixed_bits + length * 8;
        self.tree.leaf(&OTHER_ELEMENT, start..self.position, place);
        Ok(())
    }

    fn element(&mut self, element: &'static Element) -> Read {
        let label = &element.label;
        if let Some((width, _)) = element.identifier_bits() {
            self.leaf(&IDENTIFIER, width)?;
        }
        if let Some((width, kept)) = &element.spare {
            self.spare(*width, kept, label)?;
        }
        if element.length_bits == 0 {
            return self.content(element);
        }
        let may_be_read = !self.is_other_payload(element);
        let length = self.peek(element.length_bits, label)? as usize * 8;
        self.leaf(&LENGTH, element.length_bits)?;
        self.require(length, label)?;
        let outer_end = std::mem::replace(&mut self.end, self.position + length);
        // Contents that do not decode cost only this element (TS 24.301 7.7.1).
        if !(may_be_read && self.attempt(|reader| reader.content(element))) {
            self.rest(label);
            self.nodes().last_mut().into_iter().for_each(|node| node.unknown = true);
        }
        self.end = outer_end;
        Ok(())
    }

    /// Whether this is the payload of a DL NAS TRANSPORT, and the payload type just before it says that
    /// it is no 5GSM message (TS 24.501 9.11.3.40).
    fn is_other_payload(&self, element: &Element) -> bool {
        matches!(element.content, Content::Message(family) if std::ptr::eq(family, &FIVE_GSM))
            && self.number_at(self.position - 4, 4) != Some(1)
    }

    fn content(&mut self, element: &'static Element) -> Read {
        let label = &element.label;
        match element.content {
            Content::AllOctets => self.rest(label),
            Content::Undescribed if self.position == self.end => {}
            Content::Undescribed => self.rest(label),
            Content::Record(members) => self.within(label, |reader| {
                members.iter().try_for_each(|member| reader.element(member))?;
                // A later release may lengthen an element that has a length (TS 24.007 11.4.2).
                if element.length_bits > 0 && reader.position < reader.end {
                    reader.rest(&PADDING);
                }
                Ok(())
            })?,
            Content::List(each) => self.within(label, |reader| {
                while reader.position < reader.end {
                    reader.element(each)?;
                }
                Ok(())
            })?,
            Content::PartialTaiList(tac) => self.within(label, |reader| reader.tai_run(tac))?,
            Content::Message(family) if self.fits(family) => {
                self.within(label, |reader| reader.message(family).map(drop))?;
            }
            Content::Message(_) => return Err(Fault::Malformed("another protocol".into())),
            simple => self.leaf(label, simple.width())?,
        }
        Ok(())
    }

    /// TS 24.301 9.9.3.33 and TS 24.501 9.11.3.9.
    fn tai_run(&mut self, tac: &'static Element) -> Read {
        let first = self.peek(8, &UNNAMED)?;
        let (run_type, count, tac_bits) = (first >> 5 & 3, (first & 0x1f) + 1, tac.content.width());
        self.spare(1, &RUN_SPARE, &UNNAMED)?;
        self.leaf(&RUN_TYPE, 2)?;
        self.leaf(if run_type == 1 { &COUNT } else { &RUN_SIZE }, 5)?;
        let tai = |reader: &mut Self, tac_label| {
            reader.element(&PLMN)?;
            reader.leaf(tac_label, tac_bits)
        };
        match run_type {
            0 => {
                self.element(&PLMN)?;
                self.within(&TACS, |reader| (0..count).try_for_each(|_| reader.element(tac)))
            }
            1 => tai(self, &FIRST_TAC),
            2 => self.within(&TAIS, |reader| {
                (0..count).try_for_each(|_| reader.within(&UNNAMED, |reader| tai(reader, &TAC)))
            }),
            _ => Err(Fault::Malformed("the type of list is reserved".into())),
        }
    }

    fn spare(&mut self, width: usize, kept: &'static Label, field: &'static Label) -> Read {
        let bits = self.peek(width, field)?;
        let label = if bits == 0 { &SPARE } else { kept };
        self.tree.leaf(label, self.position..self.position + width, bits as u16);
        self.position += width;
        Ok(())
    }

    /// Runs `read`, and takes back what it did unless it succeeds and reaches the end.
    fn attempt(&mut self, read: impl FnOnce(&mut Self) -> Read) -> bool {
        let (position, end, nodes) = (self.position, self.end, self.nodes().len());
        let succeeded = read(self).is_ok() && self.position == end;
        if !succeeded {
            (self.position, self.end) = (position, end);
            self.nodes().truncate(nodes);
        }
        succeeded
    }

    /// Makes a node whose children `read` reads.
    fn within(&mut self, label: &'static Label, read: impl FnOnce(&mut Self) -> Read) -> Read {
        let node = self.tree.open(label, self.position);
        read(self)?;
        self.tree.close(node, self.position);
        Ok(())
    }

    fn leaf(&mut self, label: &'static Label, width: usize) -> Read {
        self.require(width, label)?;
        self.tree.leaf(label, self.position..self.position + width, Node::AS_SENT);
        self.position += width;
        Ok(())
    }

    /// Makes a node of all the bits up to the end.
    fn rest(&mut self, label: &'static Label) {
        self.tree.leaf(label, self.position..self.end, 0);
        self.position = self.end;
    }

    /// The next `width` bits as a number, without moving on. `field` is blamed if there are too few.
    fn peek(&self, width: usize, field: &'static Label) -> Read<u64> {
        self.require(width, field)?;
        Ok(self.number_at(self.position, width).unwrap_or(0))
    }

    fn require(&self, width: usize, field: &'static Label) -> Read {
        let left = self.end - self.position;
        if width <= left {
            return Ok(());
        }
        let unit = if width == 1 { "bit" } else { "bits" };
        let field = Some(field).filter(|field| !field.name.is_empty());
        Err(Fault::Short(field, format!("needs {width} {unit}, {left} left")))
    }

    fn number_at(&self, start: usize, width: usize) -> Option<u64> {
        let bits = self.tree.bytes().view_bits::<Msb0>()[..self.end].get(start..start + width)?;
        Some(if bits.is_empty() { 0 } else { bits.load_be() })
    }

    fn nodes(&mut self) -> &mut Vec<Node> {
        self.tree.workspace().1
    }
}

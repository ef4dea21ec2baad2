//! A BCCH or CCCH block: the pseudo length, the header and the message (TS 44.018 9.1, 10.3, 10.4).

use serde_json::Value as Json;

use super::catalogue::{Block, MESSAGES, Message};
use crate::codec::csn1::{
    BLOCK_KEYS, Reader, UNNAMED, Writer, check_keys, framing, member_of, write_block,
};
use crate::codec::tree::{BitBuffer, DecodeError, EncodeError, Label, Shape, Tree, raw_from_json};

/// The octets of a block after its pseudo length.
const BLOCK_OCTETS: usize = 22;

/// Skip indicator 0 and the protocol discriminator of radio resources management.
const RADIO_RESOURCES: u8 = 0x06;

/// The JSON key of a pseudo length other than the usual. It holds no bits if there is none.
const PSEUDO_LENGTH_KEY: &str = "_pseudo_length";

/// The member that the pseudo length counts up to.
const REST_OCTETS: &str = "Rest_Octets";

static PSEUDO_LENGTH: Label = framing("L2 pseudo length");
static KEPT_PSEUDO_LENGTH: Label =
    Label::new(PSEUDO_LENGTH.name, Shape::KeptBits { key: PSEUDO_LENGTH_KEY });
static MESSAGE_HEADER: Label = framing("header");
static PROTOCOL: Label = framing("skip indicator and protocol discriminator");
static MESSAGE_TYPE: Label = framing("message type");

/// All that follows the pseudo length, if the header is not that of a known message.
pub(super) static OTHER_MESSAGE: Label = Label::new("OtherMessage", Shape::Raw);

/// The JSON key of a message that is kept raw.
const RAW_KEY: &str = "_raw";

pub(super) fn decode(tree: &mut Tree) -> Result<(), DecodeError> {
    read_block(tree, None).or_else(|error| {
        let name = Block::of(tree).name();
        let message = MESSAGES.iter().find(|message| message.label.name == name);
        let raw_label = message.and_then(|message| message.raw_label.as_ref()).ok_or(error)?;
        let octets = tree.bytes().to_vec();
        tree.begin(tree.channel(), &octets)?;
        read_block(tree, Some(raw_label))
    })
}

/// With a `raw_label`, the message is kept raw even if it has a layout.
fn read_block(tree: &mut Tree, raw_label: Option<&'static Label>) -> Result<(), DecodeError> {
    let pseudo_length = pseudo_length_of(tree.bytes());
    let length_octets = usize::from(pseudo_length.is_some());
    let mut reader = Reader::new(tree, &UNNAMED);
    reader.leaf(&KEPT_PSEUDO_LENGTH, length_octets * 8)?;
    let message = read_message(&mut reader, raw_label)?;
    let end = reader.position();
    reader.finish(length_octets + BLOCK_OCTETS);

    let rest_octets = || {
        let rest_octets = tree.root().children().next()?.child(REST_OCTETS)?;
        Some(rest_octets.span().start)
    };
    let usual = usual_pseudo_length(message, || rest_octets().unwrap_or(end));
    if pseudo_length == Some(usual)
        && let Some(node) = tree.workspace().1.get_mut(1)
    {
        node.label = &PSEUDO_LENGTH;
    }
    Ok(())
}

/// The first octet, if it is a pseudo length. That ends in 01 (TS 44.018 10.5.2.19), which the
/// header of a radio resources message never does. Since a receiver ignores it, any other octet
/// before such a header passes too.
fn pseudo_length_of(block: &[u8]) -> Option<u8> {
    match *block {
        [RADIO_RESOURCES, ..] => None,
        [first, RADIO_RESOURCES, ..] => Some(first),
        [first, ..] if first & 0b11 == 0b01 => Some(first),
        _ => None,
    }
}

/// The pseudo length octet of a message whose rest octets start at a bit of the block.
fn usual_pseudo_length(message: Option<&Message>, rest_start: impl FnOnce() -> usize) -> u8 {
    let counted = || rest_start().div_ceil(8).saturating_sub(1).min(BLOCK_OCTETS) as u8;
    let fixed = message.and_then(|message| message.pseudo_length);
    fixed.unwrap_or_else(counted) << 2 | 0b01
}

fn read_message(
    reader: &mut Reader<'_>,
    raw_label: Option<&'static Label>,
) -> Result<Option<&'static Message>, DecodeError> {
    let header = (reader.number(16, &MESSAGE_HEADER)? as u16).to_be_bytes();
    // TS 44.018 10.3.1: a message with a skip indicator other than 0 is ignored.
    let has_header = |message: &&Message| header == [RADIO_RESOURCES, message.message_type];
    let Some(message) = MESSAGES.iter().find(has_header) else {
        reader.rest(&OTHER_MESSAGE);
        return Ok(None);
    };
    reader.leaf(&PROTOCOL, 8)?;
    reader.leaf(&MESSAGE_TYPE, 8)?;
    match (raw_label, message.members) {
        (None, Some(members)) => reader.record(&message.label, members)?,
        _ => reader.rest(raw_label.unwrap_or(&message.label)),
    }
    Ok(Some(message))
}

pub(super) fn encode(root: &Json) -> Result<Vec<u8>, EncodeError> {
    let names = MESSAGES.iter().map(|message| message.label.name);
    let names = names.chain([OTHER_MESSAGE.name]);
    check_keys(root, names.clone().chain(BLOCK_KEYS).chain([PSEUDO_LENGTH_KEY]))?;
    let mut given = names.filter_map(|name| Some((name, member_of(root, name)?)));
    let (Some((name, content)), None) = (given.next(), given.next()) else {
        let legal = r#"one message, such as {"SI3": {...}}"#;
        return Err(EncodeError::expected(legal, root));
    };
    let message = MESSAGES.iter().find(|message| message.label.name == name);
    let kept = member_of(root, PSEUDO_LENGTH_KEY).map(kept_pseudo_length);
    let kept = kept.transpose().map_err(|error| error.within(PSEUDO_LENGTH_KEY))?;
    let length_octets = kept.as_ref().map_or(1, |bits| bits.len() / 8);

    write_block(root, length_octets + BLOCK_OCTETS, |writer| {
        match &kept {
            Some(bits) => writer.extend(bits),
            None => writer.push(0, 8),
        }
        write_message(writer, message, content).map_err(|error| error.within(name))?;
        if kept.is_none() {
            let rest_start = || writer.start_of(REST_OCTETS).unwrap_or(writer.position());
            writer.replace_first_octet(usual_pseudo_length(message, rest_start));
        }
        Ok(())
    })
}

fn kept_pseudo_length(value: &Json) -> Result<BitBuffer, EncodeError> {
    let bits = raw_from_json(value)?;
    match bits.len() {
        0 | 8 => Ok(bits),
        _ => Err(EncodeError::expected("one octet, or none", value)),
    }
}

fn write_message(
    writer: &mut Writer,
    message: Option<&Message>,
    content: &Json,
) -> Result<(), EncodeError> {
    if let Some(message) = message {
        writer.push(RADIO_RESOURCES.into(), 8);
        writer.push(message.message_type.into(), 8);
    }
    let is_raw = |message: &&Message| message.raw_label.is_some() && content.get(RAW_KEY).is_some();
    match message.filter(|message| !is_raw(message)).and_then(|message| message.members) {
        Some(members) => writer.record(members, content, &[]),
        None => raw_from_json(content).map(|bits| writer.extend(&bits)),
    }
}

//! Decoding a stream of frames.

use std::fmt;
use std::sync::Arc;

use serde::ser::{Serialize, SerializeMap, Serializer};

use super::nas::{self, Ciphering, CipheringInUse};
use super::pool::TreePool;
use super::recent::RecentTrees;
use super::rrc::dedicated::carried_nas;
use super::rrc::utran::{Loss, Reassembler};
use super::{decode, decode_into, table};
use crate::base::channel::{Channel, Radio};
use crate::base::frame::Frame;
use crate::codec::tree::Tree;
use crate::codec::uper;

/// A frame with its decoded message. It serializes as a line of `decode --format json`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Record {
    /// The frame as it was given, or one made for a block that was joined from segments or for a NAS
    /// message that came inside RRC.
    pub frame: Frame,
    /// The message. It is partial if it has an [error](Tree::error).
    pub tree: Arc<Tree>,
}

/// Something amiss in a stream whose frames all decode, such as a block that lacks a segment.
#[derive(Clone, Debug, PartialEq, Eq, serde::Serialize)]
#[non_exhaustive]
pub struct Warning {
    /// The frame at which it came to light.
    pub frame: u64,
    /// What kind of thing it is, in words that hold no position, so that like warnings can be counted.
    pub cause: String,
    /// What happened.
    pub message: String,
}

/// Decodes frames in the order received. It joins UTRAN blocks from their segments, takes NAS messages
/// out of the RRC messages that carry them, and follows whether those are ciphered. As broadcasts repeat
/// octet for octet, a message that it has seen lately gets the same tree. Its memory is bounded.
#[derive(Debug, Default)]
pub struct Decoder {
    recent: RecentTrees,
    scratch: Tree,
    pool: TreePool,
    reassembler: Reassembler,
    ciphering: CipheringInUse,
    records: Vec<Record>,
    warnings: Vec<Warning>,
}

impl Decoder {
    /// A decoder that has seen nothing.
    pub fn new() -> Self {
        Self::default()
    }

    /// The frame's record, then one for the NAS message that it carries, or one for each UTRAN block
    /// that it completes or, as a schedule, identifies. Those have the number, time and frequency of
    /// this frame.
    pub fn decode(&mut self, frame: Frame) -> impl Iterator<Item = Record> + '_ {
        self.warnings.clear();
        let record = self.record(frame);
        if let Some(carried) = carried_nas(&record.frame, &record.tree) {
            let carried = self.record(carried);
            self.records.extend([record, carried]);
        } else if record.frame.channel.radio() == Radio::Utran {
            self.reassemble(record);
        } else {
            self.records.push(record);
        }
        self.records.drain(..)
    }

    /// Takes a message that was decoded elsewhere, so that its frame is not decoded again.
    pub(crate) fn remember(&mut self, tree: &Tree) {
        if !tree.channel().is_nas() {
            self.recent.get_or_add(tree.channel(), tree.bytes(), || self.pool.copy_of(tree));
        }
    }

    /// Ends the stream. Blocks that are still incomplete become [warnings](Self::warnings).
    pub fn finish(&mut self) {
        self.reassembler.finish();
        let losses = self.reassembler.losses();
        self.warnings = losses.map(|loss| Warning::of(loss.frame, loss)).collect();
    }

    /// What the last call of [`decode`](Self::decode) or [`finish`](Self::finish) found amiss.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    fn reassemble(&mut self, record: Record) {
        let number = record.frame.number;
        let mut next = Some(record);
        while let Some(record) = next {
            self.reassembler.observe(&record.frame, &record.tree);
            let block = self.reassembler.next_block(&record.frame);
            self.records.push(record);
            next = block.map(|block| self.record(block));
        }
        let losses = self.reassembler.losses();
        self.warnings.extend(losses.map(|loss| Warning::of(number, loss)));
    }

    /// How a NAS message reads depends on those before it, so its tree is not remembered.
    fn nas_record(&mut self, frame: Frame) -> Record {
        // Modems log a message that they have deciphered under the header that says it is ciphered.
        let ciphering =
            if frame.nas.as_sent { self.ciphering.on(frame.channel) } else { Ciphering::Null };
        let context = nas::Context { direction: frame.nas.direction, ciphering };
        let begun = self.scratch.begin(frame.channel, &frame.bytes);
        // The tree keeps its error.
        let _ = begun.and_then(|()| nas::decode_in(context, &mut self.scratch));
        self.ciphering.observe(&self.scratch);
        Record { frame, tree: self.pool.copy_of(&self.scratch) }
    }

    fn record(&mut self, mut frame: Frame) -> Record {
        if let (Channel::GsmDtap, None, &[0x06, message_type, ..]) =
            (frame.channel, frame.carried_on(), frame.bytes.as_slice())
            && nas::is_for_common_channel(message_type)
        {
            frame.channel = Channel::GsmCcch;
        }
        if frame.channel.is_nas() {
            return self.nas_record(frame);
        }
        if let Some(cut) = frame.rebuilt.as_ref().and_then(|rebuilt| rebuilt.cut.as_ref())
            && let Some(root) = table(frame.channel)
            && let Ok(mut tree) = decode(frame.channel, &cut.padded)
        {
            uper::cut_before(root, &mut tree, cut.field, cut.reason.clone());
            return Record { frame, tree: self.pool.copy_of(&tree) };
        }
        let tree = self.recent.get_or_add(frame.channel, &frame.bytes, || {
            // The tree keeps its error.
            let _ = decode_into(frame.channel, &frame.bytes, &mut self.scratch);
            self.pool.copy_of(&self.scratch)
        });
        Record { frame, tree }
    }
}

impl Warning {
    fn of(frame: u64, Loss { cause, message, .. }: Loss) -> Self {
        Self { frame, cause: cause.into(), message }
    }
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "frame {}: {}", self.frame, self.message)
    }
}

impl Serialize for Record {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        WithValue { record: self, hex: hex::encode(&self.frame.bytes), value: &*self.tree }
            .serialize(serializer)
    }
}

/// A record, and what to serialize as its octets and its tree: those themselves, or their JSON as text.
pub(crate) struct WithValue<'a, H, V> {
    pub record: &'a Record,
    pub hex: H,
    pub value: V,
}

impl<H: Serialize, V: Serialize> Serialize for WithValue<'_, H, V> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let Self { record: Record { frame, tree }, hex, value } = self;
        let mut object = serializer.serialize_map(None)?;
        object.serialize_entry("frame", &frame.number)?;
        if !frame.time.is_zero() {
            object.serialize_entry("time", &frame.time.as_secs_f64())?;
        }
        if let Some(frequency) = frame.frequency {
            object.serialize_entry("frequency", &frequency)?;
        }
        if let Some(cell) = frame.physical_cell {
            object.serialize_entry("physical_cell", &cell)?;
        }
        object.serialize_entry("channel", frame.channel.name())?;
        if frame.guessed {
            object.serialize_entry("guessed", &true)?;
        }
        if !frame.reassembled_from.is_empty() {
            object.serialize_entry("reassembled_from", &frame.reassembled_from)?;
        }
        if let Some(channel) = frame.carried_on() {
            object.serialize_entry("carried_on", channel.name())?;
        }
        if let Some(rebuilt) = &frame.rebuilt {
            object.serialize_entry("rebuilt", rebuilt)?;
        }
        object.serialize_entry("hex", hex)?;
        object.serialize_entry("value", value)?;
        if let Some(error) = tree.error() {
            object.serialize_entry("error", error)?;
        }
        if tree.is_cut_short() {
            object.serialize_entry("cut_short", &true)?;
        }
        object.end()
    }
}

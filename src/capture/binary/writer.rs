//! Writes frames as a capture that Wireshark dissects without any setting.

use std::borrow::Cow;
use std::io::{self, Write};

use bitvec::prelude::*;

use super::block::Block;
use super::link::EXPORTED_PDU;
use super::pcapng::OUR_APPLICATION;
use crate::capture::framing::{exported, lacks_pseudo_length};
use crate::capture::message::check_size;
use crate::capture::{Error, ErrorKind};
use crate::codec::tree::BitBuffer;
use crate::{Channel, Frame};

/// Writes a pcapng file of exported PDUs, each of which names its Wireshark dissector.
///
/// [`Reader`](crate::capture::Reader) gives back each frame's channel, octets and time. A bare part
/// has no dissector, so it is written inside its message and comes back as that message.
///
/// ```
/// use cellbar::capture::{Options, PcapWriter, Reader};
/// use cellbar::{Channel, Frame};
///
/// let frame = Frame::new(Channel::LteBcchBch, [0xa8, 0x7c, 0x00]);
/// let mut writer = PcapWriter::new(Vec::new())?;
/// writer.write(&frame)?;
/// let file = writer.finish()?;
///
/// let mut reader = Reader::new(file.as_slice(), Options::default())?;
/// assert_eq!(reader.next(), Some(Ok(frame)));
/// # Ok::<(), cellbar::capture::Error>(())
/// ```
#[derive(Debug)]
pub struct PcapWriter<W: Write> {
    sink: W,
}

impl<W: Write> PcapWriter<W> {
    /// Writes the file's header. Each packet is one write, so give a file a buffer.
    ///
    /// # Errors
    /// If the sink fails.
    pub fn new(sink: W) -> Result<Self, Error> {
        let mut writer = Self { sink };
        header_blocks().iter().try_for_each(|block| writer.block(block))?;
        Ok(writer)
    }

    /// Writes one frame as one packet.
    ///
    /// # Errors
    /// If the sink fails, which is [fatal](Error::is_fatal), or if this frame has no exact form that
    /// Wireshark reads, which leaves the file sound.
    pub fn write(&mut self, frame: &Frame) -> Result<(), Error> {
        self.block(&packet_block(frame)?)
    }

    /// Flushes the sink and gives it back.
    ///
    /// # Errors
    /// If the sink fails.
    pub fn finish(mut self) -> Result<W, Error> {
        self.sink.flush().map_err(unwritable)?;
        Ok(self.sink)
    }

    fn block(&mut self, block: &Block) -> Result<(), Error> {
        self.sink.write_all(&block.to_octets()).map_err(unwritable)
    }
}

/// What a section of exported PDUs starts with.
pub(super) fn header_blocks() -> [Block; 2] {
    const NO_SNAPSHOT_LENGTH: u32 = 0;
    const NANOSECONDS: u8 = 9;
    [
        Block::section(OUR_APPLICATION),
        Block::interface(EXPORTED_PDU, NO_SNAPSHOT_LENGTH, NANOSECONDS),
    ]
}

/// A frame as an exported PDU.
pub(super) fn packet_block(frame: &Frame) -> Result<Block, Error> {
    check_size(frame.bytes.len())?;
    let (dissector, pdu) = dissectable(frame.channel, &frame.bytes)?;
    check_size(pdu.len())?;
    let stamp = u64::try_from(frame.time.as_nanos());
    let stamp = stamp
        .map_err(|_| Error::of_kind(ErrorKind::Limit, "the time is too late for a capture"))?;
    let mut tags = name_tag(exported::DISSECTOR_TAG, dissector);
    if frame.channel == Channel::Nas5gsPlain {
        tags.extend(name_tag(exported::PROTOCOL_COLUMN_TAG, frame.channel.name()));
    }
    tags.extend(END_TAG);
    let packet = [&tags, &*pdu].concat();
    Ok(Block::packet(stamp, &packet, packet.len() as u32))
}

fn unwritable(error: io::Error) -> Error {
    Error::of_kind(ErrorKind::Io, "cannot write the capture").detail(error).fatal()
}

/// Ends the tags of an exported PDU.
const END_TAG: [u8; 4] = [0; 4];

/// A tag of an exported PDU, whose length counts its padding.
fn name_tag(tag: u16, name: &str) -> Vec<u8> {
    let length = name.len().next_multiple_of(4);
    let mut octets = [&tag.to_be_bytes(), &(length as u16).to_be_bytes(), name.as_bytes()].concat();
    octets.resize(4 + length, 0);
    octets
}

/// The name of a dissector, and the octets as it expects them.
fn dissectable(channel: Channel, bytes: &[u8]) -> Result<(&'static str, Cow<'_, [u8]>), Error> {
    // TS 36.331 6.2.1 and TS 38.331 6.2.1: c1, and its second alternative.
    let sib1 = bits![u8, Msb0; 0, 1];
    // c1, systemInformation, its r8 form with no extension, and a list of one block.
    let one_block = bits![u8, Msb0; 0; 9];
    let (channel, pdu) = match channel {
        Channel::LteSib1 => (Channel::LteBcchDlSch, behind(&[sib1], bytes)),
        Channel::NrSib1 => (Channel::NrBcchDlSch, behind(&[sib1], bytes)),
        Channel::LteSib2 => {
            let first_root_alternative = bits![u8, Msb0; 0; 5];
            let pdu = behind(&[one_block, first_root_alternative], bytes);
            (Channel::LteBcchDlSch, pdu)
        }
        Channel::LteSib14 => {
            // X.691 23.8 and 11.9: the third addition, as an open type behind its length.
            let third_addition = 0b1000_0010_u8.view_bits();
            let long = (0x8000 | bytes.len() as u16).to_be_bytes();
            let length = if bytes.len() < 128 { &long[1..] } else { &long };
            let pdu = behind(&[one_block, third_addition, length.view_bits()], bytes);
            (Channel::LteBcchDlSch, pdu)
        }
        Channel::GsmSi21Rest => {
            // TS 44.018 9.1.43m: a header, and rest octets padded to fill the block.
            let mut block = [&[0x09, 0x06, 0x46], bytes].concat();
            block.resize(block.len().max(23), 0x2b);
            (Channel::GsmCcch, block)
        }
        Channel::GsmSi3Rest => {
            return Err(Error::of_kind(
                ErrorKind::Unsupported,
                "Wireshark cannot dissect SI 3 Rest Octets alone",
            )
            .detail("encode the whole SI 3 on gsm_a_ccch"));
        }
        Channel::GsmCcch if lacks_pseudo_length(bytes) => {
            return Ok((exported::GSM_LAYER_3, bytes.into()));
        }
        Channel::Nas5gsPlain => return Ok((Channel::Nas5gs.name(), bytes.into())),
        _ => return Ok((channel.name(), bytes.into())),
    };
    Ok((channel.name(), pdu.into()))
}

fn behind(prefix: &[&BitSlice<u8, Msb0>], bytes: &[u8]) -> Vec<u8> {
    let mut bits = BitBuffer::new();
    for part in prefix {
        bits.extend_from_bitslice(part);
    }
    bits.extend_from_raw_slice(bytes);
    bits.set_uninitialized(false);
    bits.into_vec()
}

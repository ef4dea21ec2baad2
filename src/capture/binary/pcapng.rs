//! The pcapng file.

use std::io::Read;
use std::time::Duration;

use pcap_parser::{Block, InterfaceDescriptionBlock, OptionCode, parse_block_be, parse_block_le};

use super::block::{
    BYTE_ORDER_MAGIC, ENHANCED_PACKET, INTERFACE, OBSOLETE_PACKET, SECTION_HEADER, SIMPLE_PACKET,
};
use super::{Packet, Unit, need, word};
use crate::capture::clock::Clock;
use crate::capture::input::Input;
use crate::capture::message::{Miss, Outcome};
use crate::capture::{Error, ErrorKind};

/// Journal entries, system call events and custom blocks, to which Wireshark gives frame numbers.
const OTHER_RECORDS: [u32; 6] = [9, 0x204, 0x216, 0x221, 0xbad, 0x4000_0bad];

/// The application that the writer names. The stamps in such a file are the frames' own times.
pub(super) const OUR_APPLICATION: &[u8] = b"cellbar";

/// A block's type, and its length twice.
const SMALLEST_BLOCK: usize = 12;
const MOST_INTERFACES: usize = 4096;

#[derive(Default)]
pub(super) struct Pcapng {
    is_big_endian: bool,
    is_ours: bool,
    interfaces: Vec<Interface>,
    /// The previous packet's time, for a packet without a stamp.
    time: Duration,
}

#[derive(Clone, Copy)]
struct Interface {
    link_type: u16,
    /// The most octets that are stored of a packet.
    snapshot_length: u32,
    ticks_per_second: u64,
    offset_seconds: i64,
}

impl Pcapng {
    pub(super) fn block(
        &mut self,
        input: &mut Input<impl Read>,
        clock: &mut Clock,
    ) -> Result<Unit, Error> {
        let head = need(input, SMALLEST_BLOCK)?;
        let kind = self.word(head, 0);
        if kind == SECTION_HEADER {
            self.is_big_endian = word(head, 8, true) == BYTE_ORDER_MAGIC;
        }
        let size = self.word(head, 4) as usize;
        let block = need(input, size)?;
        if size < SMALLEST_BLOCK || self.word(block, size - 4) as usize != size {
            return Err(damaged().detail("its two lengths do not agree").fatal());
        }
        let outcome = match kind {
            SECTION_HEADER | INTERFACE => {
                self.describe(block)?;
                None
            }
            OBSOLETE_PACKET | SIMPLE_PACKET | ENHANCED_PACKET => {
                Some(self.packet(kind, &block[..size - 4], clock))
            }
            _ if OTHER_RECORDS.contains(&kind) => {
                Some(Err(Miss::unrelated("records other than packets")))
            }
            _ => None,
        };
        Ok(Unit { outcome, size })
    }

    /// A copy of the block that has just been read.
    #[cfg(feature = "cli")]
    pub(super) fn copy(&self, block: &[u8]) -> super::Block {
        let snapshot_length = self.interfaces.first().map_or(u32::MAX, |it| it.snapshot_length);
        super::Block::copy(block, self.is_big_endian, snapshot_length)
    }

    fn word(&self, octets: &[u8], offset: usize) -> u32 {
        word(octets, offset, self.is_big_endian)
    }

    fn describe(&mut self, block: &[u8]) -> Result<(), Error> {
        let parse = if self.is_big_endian { parse_block_be } else { parse_block_le };
        match parse(block) {
            Ok((_, Block::SectionHeader(section))) => {
                self.interfaces.clear();
                self.is_ours = section.options.iter().any(|option| {
                    option.code == OptionCode::ShbUserAppl
                        && option.as_bytes().is_ok_and(|name| name == OUR_APPLICATION)
                });
            }
            Ok(_) if self.interfaces.len() == MOST_INTERFACES => {
                let detail = format!("the limit is {MOST_INTERFACES}");
                return Err(Error::of_kind(ErrorKind::Limit, "too many interfaces")
                    .detail(detail)
                    .fatal());
            }
            Ok((_, Block::InterfaceDescription(description))) => {
                let interface = Interface::new(&description, self.is_big_endian);
                self.interfaces.push(interface);
            }
            _ => return Err(damaged().fatal()),
        }
        Ok(())
    }

    /// Packet blocks are read in place, since the parser would allocate for their options.
    #[inline(always)]
    fn packet(&mut self, kind: u32, block: &[u8], clock: &mut Clock) -> Outcome {
        let index = match kind {
            SIMPLE_PACKET => 0,
            // A 16-bit index, then a count of drops.
            OBSOLETE_PACKET if self.is_big_endian => self.word(block, 8) >> 16,
            OBSOLETE_PACKET => self.word(block, 8) & 0xffff,
            _ => self.word(block, 8),
        };
        let interface = self.interfaces.get(index as usize).copied();
        let interface =
            interface.ok_or_else(|| Error::new("packet of an undescribed interface"))?;
        let (data, original_size) = if kind == SIMPLE_PACKET {
            // This block does not say how much it holds, and the padding that ends it is no data.
            let (data, size) = (block.get(12..), self.word(block, 8));
            let stored = size.min(interface.snapshot_length) as usize;
            (data.map(|data| data.get(..stored).unwrap_or(data)), size)
        } else {
            let ticks = u64::from(self.word(block, 12)) << 32 | u64::from(self.word(block, 16));
            let stamp = interface.stamp(ticks);
            self.time = if self.is_ours { stamp } else { clock.time(stamp) };
            let stored = self.word(block, 20) as usize;
            let data = block.get(28..).and_then(|data| data.get(..stored));
            (data, self.word(block, 24))
        };
        let packet = Packet {
            link_type: interface.link_type,
            data: data.ok_or_else(|| damaged().detail("the packet is longer than its block"))?,
            original_size,
            time: self.time,
        };
        packet.outcome()
    }
}

impl Interface {
    fn new(description: &InterfaceDescriptionBlock<'_>, is_big_endian: bool) -> Self {
        // The parser refuses resolutions that are powers of two, and reads every offset as
        // little-endian.
        let (resolution, offset) = (description.if_tsresol, description.if_tsoffset);
        let base: u64 = if resolution & 0x80 == 0 { 10 } else { 2 };
        Self {
            link_type: description.linktype.0 as u16,
            snapshot_length: if description.snaplen == 0 { u32::MAX } else { description.snaplen },
            ticks_per_second: base.saturating_pow((resolution & 0x7f).into()),
            offset_seconds: if is_big_endian { offset.swap_bytes() } else { offset },
        }
    }

    fn stamp(self, ticks: u64) -> Duration {
        let (seconds, rest) = (ticks / self.ticks_per_second, ticks % self.ticks_per_second);
        let nanoseconds = u128::from(rest) * 1_000_000_000 / u128::from(self.ticks_per_second);
        let seconds = seconds.saturating_add_signed(self.offset_seconds);
        Duration::new(seconds, nanoseconds as u32)
    }
}

fn damaged() -> Error {
    Error::new("damaged pcapng block")
}

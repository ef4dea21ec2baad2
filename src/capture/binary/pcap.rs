//! The classic pcap file.

use std::io::{BufRead, Read};
use std::time::Duration;

use pcap_parser::{parse_pcap_frame, parse_pcap_frame_be, parse_pcap_header};

#[cfg(feature = "cli")]
use super::block::Block;
use super::{Packet, Unit, need};
use crate::capture::Error;
use crate::capture::clock::Clock;
use crate::capture::input::Input;

const FILE_HEADER: usize = 24;
const PACKET_HEADER: usize = 16;

pub(super) struct Pcap {
    link_type: u16,
    is_big_endian: bool,
    nanoseconds_per_tick: u64,
    #[cfg(feature = "cli")]
    snapshot_length: u32,
}

impl Pcap {
    pub(super) fn open(input: &mut Input<impl Read>) -> Result<Self, Error> {
        let octets = need(input, FILE_HEADER).map_err(Error::fatal)?;
        let (_, header) = parse_pcap_header(octets).map_err(|_| damaged().fatal())?;
        input.consume(FILE_HEADER);
        Ok(Self {
            // The upper half of the field describes frame check sequences.
            link_type: header.network.0 as u16,
            is_big_endian: header.is_bigendian(),
            nanoseconds_per_tick: if header.is_nanosecond_precision() { 1 } else { 1000 },
            #[cfg(feature = "cli")]
            snapshot_length: header.snaplen,
        })
    }

    pub(super) fn packet(
        &self,
        input: &mut Input<impl Read>,
        clock: &mut Clock,
    ) -> Result<Unit, Error> {
        let stored = super::word(need(input, PACKET_HEADER)?, 8, self.is_big_endian);
        let size = PACKET_HEADER.saturating_add(stored as usize);
        let parse = if self.is_big_endian { parse_pcap_frame_be } else { parse_pcap_frame };
        let (_, record) = parse(need(input, size)?).map_err(|_| damaged())?;
        let outcome = if record.data.is_empty() {
            Err(Error::new("empty packet").into())
        } else {
            let fraction = u64::from(record.ts_usec) * self.nanoseconds_per_tick;
            let stamp = Duration::from_secs(record.ts_sec.into()) + Duration::from_nanos(fraction);
            let packet = Packet {
                link_type: self.link_type,
                data: record.data,
                original_size: record.origlen,
                time: clock.time(stamp),
            };
            packet.outcome()
        };
        Ok(Unit { outcome: Some(outcome), size })
    }
}

/// The same file as pcapng.
#[cfg(feature = "cli")]
impl Pcap {
    pub(super) fn header_blocks(&self) -> [Block; 2] {
        let digits = 9 - self.nanoseconds_per_tick.ilog10() as u8;
        [
            Block::section(b"cellbar annotate"),
            Block::interface(self.link_type, self.snapshot_length, digits),
        ]
    }

    /// `record` is a packet's header and data.
    pub(super) fn packet_block(&self, record: &[u8]) -> Block {
        let [seconds, fraction, original_size] =
            [0, 4, 12].map(|offset| super::word(record, offset, self.is_big_endian));
        let ticks_per_second = 1_000_000_000 / self.nanoseconds_per_tick;
        let ticks = u64::from(seconds) * ticks_per_second + u64::from(fraction);
        Block::packet(ticks, &record[PACKET_HEADER..], original_size)
    }
}

fn damaged() -> Error {
    Error::new("damaged pcap header")
}

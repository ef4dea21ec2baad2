//! The classic pcap file.

use std::io::{BufRead, Read};
use std::time::Duration;

use pcap_parser::{parse_pcap_frame, parse_pcap_frame_be, parse_pcap_header};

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

fn damaged() -> Error {
    Error::new("damaged pcap header")
}

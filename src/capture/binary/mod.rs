//! Capture files: pcap, pcapng and Qualcomm DIAG.

mod block;
#[cfg(feature = "cli")]
mod commenter;
mod dlf;
mod foreign;
mod hdlc;
mod link;
mod pcap;
mod pcapng;
mod writer;

use std::io::{BufRead, Read};
use std::time::Duration;

#[cfg(feature = "cli")]
pub(crate) use block::Block;
#[cfg(feature = "cli")]
pub(crate) use commenter::Commenter;
#[cfg(feature = "cli")]
pub(crate) use foreign::foreign_by_extension;
pub use writer::PcapWriter;

use super::clock::Clock;
use super::detect::Format;
use super::error::Place;
use super::framing::diag::{Header, Records};
use super::input::Input;
use super::message::{Message, Miss, Outcome};
use super::{Error, ErrorKind};

/// The longest packet or block, in octets. Wireshark's limit for most link types is a quarter of it.
const LONGEST_PACKET: usize = 1 << 20;

/// How far into a file its first DIAG record may lie.
const DIAG_SEARCH: usize = 64 * 1024;

enum Container {
    Pcap(pcap::Pcap),
    Pcapng(pcapng::Pcapng),
    Hdlc(hdlc::Hdlc, Records),
    Dlf(Records),
}

/// One unit of a container, which lies at the start of the input's buffer.
struct Unit {
    /// What it holds. `None` for a block that is no packet, and so has no number.
    outcome: Option<Outcome>,
    /// The octets that it takes up.
    size: usize,
}

/// Reads the packets or records of a capture.
pub(super) struct Capture<R> {
    input: Input<R>,
    container: Container,
    clock: Clock,
    /// The packets or records read.
    pub read: u64,
    ended: bool,
    /// What has been read and not yet taken, if the capture is being copied.
    #[cfg(feature = "cli")]
    pub copies: Option<Vec<Block>>,
}

impl<R: Read> Capture<R> {
    /// Opens a capture, and gives the name of its format.
    pub(super) fn open(mut input: Input<R>, format: Format) -> Result<(Self, &'static str), Error> {
        let (container, name) = match format {
            Format::Pcap => (Container::Pcap(pcap::Pcap::open(&mut input)?), "pcap"),
            Format::Pcapng => (Container::Pcapng(pcapng::Pcapng::default()), "pcapng"),
            _ => diag(&mut input)?,
        };
        let capture = Self {
            input,
            container,
            clock: Clock::default(),
            read: 0,
            ended: false,
            #[cfg(feature = "cli")]
            copies: None,
        };
        Ok((capture, name))
    }

    pub(super) fn next(&mut self) -> Option<Outcome> {
        while !self.ended {
            let (number, offset) = (self.read + 1, self.input.offset);
            let place = Place::Frame { number, offset };
            let unit = match self.input.fill(1) {
                Ok(false) => break,
                Ok(true) => self.unit(),
                Err(error) => Err(error.into()),
            };
            let outcome = match unit {
                Ok(unit) => {
                    #[cfg(feature = "cli")]
                    self.copy(&unit, number);
                    self.input.consume(unit.size);
                    unit.outcome
                }
                // Without a length to trust, there is no telling where the next unit starts.
                Err(error) => {
                    self.ended = true;
                    Some(Err(error.into()))
                }
            };
            match outcome {
                Some(Ok(frame)) => {
                    self.read = number;
                    return Some(Ok(frame.numbered(number)));
                }
                Some(Err(miss)) => {
                    self.read = number;
                    return Some(Err(miss.at(place)));
                }
                None => {}
            }
        }
        None
    }

    /// From now on keeps a copy of each unit as a block of pcapng. False if it is no pcap or pcapng file.
    #[cfg(feature = "cli")]
    pub(super) fn start_copying(&mut self) -> bool {
        self.copies = match &self.container {
            Container::Pcap(pcap) => Some(pcap.header_blocks().into()),
            Container::Pcapng(_) => Some(Vec::new()),
            Container::Hdlc(..) | Container::Dlf(_) => None,
        };
        self.copies.is_some()
    }

    #[cfg(feature = "cli")]
    fn copy(&mut self, unit: &Unit, number: u64) {
        let Some(copies) = &mut self.copies else { return };
        let octets = &self.input.buffered()[..unit.size];
        let mut block = match &self.container {
            Container::Pcap(pcap) => pcap.packet_block(octets),
            Container::Pcapng(pcapng) => pcapng.copy(octets),
            Container::Hdlc(..) | Container::Dlf(_) => return,
        };
        block.number = unit.outcome.is_some().then_some(number);
        copies.push(block);
    }

    fn unit(&mut self) -> Result<Unit, Error> {
        let (input, clock) = (&mut self.input, &mut self.clock);
        match &mut self.container {
            Container::Pcap(pcap) => pcap.packet(input, clock),
            Container::Pcapng(pcapng) => pcapng.block(input, clock),
            Container::Hdlc(hdlc, records) => hdlc.frame(input, records, clock),
            Container::Dlf(records) => dlf::record(input, records, clock),
        }
    }
}

/// DIAG files have no signature, so they are known by their first records.
fn diag(input: &mut Input<impl Read>) -> Result<(Container, &'static str), Error> {
    hdlc::skip_qmdl2_header(input)?;
    let mut search = hdlc::Search::default();
    let mut ended = false;
    loop {
        let head = input.buffered();
        if search.finds_frames(head) {
            let container = Container::Hdlc(hdlc::Hdlc::default(), Records::default());
            return Ok((container, "Qualcomm DIAG"));
        }
        if let Some(error) = foreign::by_signature(head) {
            return Err(error);
        }
        if dlf::begins(head, ended) {
            return Ok((Container::Dlf(Records::default()), "Qualcomm DIAG (DLF)"));
        }
        if ended || head.len() > DIAG_SEARCH {
            return Err(foreign::unknown(head));
        }
        ended = !input.more()?;
    }
}

/// Waits for the first `count` octets of a unit.
#[inline(always)]
fn need(input: &mut Input<impl Read>, count: usize) -> Result<&[u8], Error> {
    if count > LONGEST_PACKET {
        let detail = format!("it claims {count} octets, and the limit is {LONGEST_PACKET}");
        return Err(Error::of_kind(ErrorKind::Limit, "a packet is too long")
            .detail(detail)
            .fatal());
    }
    input.fill(count)?;
    let buffered = input.buffered();
    buffered.get(..count).ok_or_else(|| {
        let left = buffered.len();
        Error::cut_short().detail(format_args!("{left} octets left where {count} are needed"))
    })
}

/// A packet as pcap and pcapng store it.
struct Packet<'a> {
    link_type: u16,
    data: &'a [u8],
    /// Its size on the wire, which is more than was stored if the snapshot length cut it.
    original_size: u32,
    time: Duration,
}

impl Packet<'_> {
    #[inline(always)]
    fn outcome(&self) -> Outcome {
        let (stored, original) = (self.data.len(), self.original_size as usize);
        let cut = || {
            let error = Error::of_kind(ErrorKind::Truncated, "the snapshot length cut the packet");
            Miss::from(error.detail(format_args!("{stored} of {original} octets were kept")))
        };
        match link::message(self.link_type, self.data) {
            Ok(message) if stored < original => Err(cut().on(message.channel)),
            Err(Miss::Failed(_)) if stored < original => Err(cut()),
            found => frame(found?, self.time),
        }
    }
}

/// What a DIAG log record holds.
fn log_record(record: &[u8], records: &mut Records, clock: &mut Clock) -> Outcome {
    let time = clock.time(Header::parse(record)?.stamp);
    frame(records.message(record)?, time)
}

#[inline(always)]
fn frame(message: Message<'_>, time: Duration) -> Outcome {
    message.into_frame(time).map_err(|miss| miss.on(message.channel))
}

/// The 32-bit word at an offset, or 0 if there is none.
#[inline]
fn word(octets: &[u8], offset: usize, is_big_endian: bool) -> u32 {
    let read = if is_big_endian { u32::from_be_bytes } else { u32::from_le_bytes };
    let word = octets.get(offset..).and_then(<[u8]>::first_chunk);
    word.map_or(0, |word| read(*word))
}

//! QMDL, QMDL2 and mi2log files: DIAG frames, each escaped, checksummed and ended by a flag.

use std::io::{BufRead, Read};

use crc::{CRC_16_IBM_SDLC, Crc};

use super::{DIAG_SEARCH, LONGEST_PACKET, Unit, foreign, log_record, word};
use crate::capture::clock::Clock;
use crate::capture::error::{Error, ErrorKind, MOST_ERRORS_IN_A_ROW};
use crate::capture::framing::diag::Records;
use crate::capture::input::Input;
use crate::capture::message::Miss;

const FLAG: u8 = 0x7e;
const ESCAPE: u8 = 0x7d;
const LOG: u8 = 0x10;
const MULTI_SIM: u8 = 0x98;

/// CRC-16/X-25.
static CHECKSUM: Crc<u16> = Crc::<u16>::new(&CRC_16_IBM_SDLC);

/// Reads frames.
#[derive(Default)]
pub(super) struct Hdlc {
    unescaped: Vec<u8>,
    bad_in_a_row: u32,
}

impl Hdlc {
    pub(super) fn frame(
        &mut self,
        input: &mut Input<impl Read>,
        records: &mut Records,
        clock: &mut Clock,
    ) -> Result<Unit, Error> {
        let end = next_flag(input)?;
        let size = end + 1;
        // Some tools open a frame with a flag too.
        if end == 0 {
            return Ok(Unit { outcome: None, size });
        }
        let Some(frame) = unescape(&input.buffered()[..end], &mut self.unescaped) else {
            self.bad_in_a_row += 1;
            if self.bad_in_a_row > MOST_ERRORS_IN_A_ROW {
                return Err(Error::too_many());
            }
            // Sound logs have a few of these, where the modem's buffer overran.
            let outcome = Some(Err(Miss::unrelated("DIAG frames with a bad CRC")));
            return Ok(Unit { outcome, size });
        };
        self.bad_in_a_row = 0;
        let outcome = match record_in(frame) {
            Some(record) => log_record(record, records, clock),
            None => Err(Miss::unrelated("DIAG frames other than logs")),
        };
        Ok(Unit { outcome: Some(outcome), size })
    }
}

/// Passes over the header of a QMDL2 file, which no flag separates from the first frame. It holds its own
/// length, a version, whether the frames are HDLC, and a count of GUIDs that follow.
pub(super) fn skip_qmdl2_header(input: &mut Input<impl Read>) -> Result<(), Error> {
    const FIXED_PART: usize = 10;
    const GUID: usize = 16;
    input.fill(FIXED_PART)?;
    let head = input.buffered();
    let &[_, _, _, _, 1..=3, is_hdlc @ (0 | 1), _, _, _, _, ..] = head else {
        return Ok(());
    };
    let [length, guids] = [0, 6].map(|offset| word(head, offset, false) as usize);
    if !(guids.saturating_mul(GUID).saturating_add(FIXED_PART)..DIAG_SEARCH).contains(&length) {
        return Ok(());
    }
    if is_hdlc == 0 {
        return Err(foreign::refusal(
            "this is a QMDL2 file without HDLC framing; save it as DLF with QCAT",
        ));
    }
    input.fill(length)?;
    input.consume(length);
    Ok(())
}

fn next_flag(input: &mut Input<impl Read>) -> Result<usize, Error> {
    let mut searched = 0;
    loop {
        let buffered = input.buffered();
        if let Some(position) = memchr::memchr(FLAG, &buffered[searched..]) {
            return Ok(searched + position);
        }
        searched = buffered.len();
        if searched > LONGEST_PACKET {
            let detail = format!("no end within the limit of {LONGEST_PACKET} octets");
            return Err(Error::of_kind(ErrorKind::Limit, "a packet is too long")
                .detail(detail)
                .fatal());
        }
        if !input.more()? {
            return Err(Error::cut_short().detail("the last DIAG frame has no end"));
        }
    }
}

/// The content of a frame, if its checksum is right.
fn unescape<'a>(escaped: &[u8], buffer: &'a mut Vec<u8>) -> Option<&'a [u8]> {
    buffer.clear();
    let mut octets = escaped.iter();
    while let Some(&octet) = octets.next() {
        buffer.push(if octet == ESCAPE { octets.next()? ^ 0x20 } else { octet });
    }
    let (content, checksum) = buffer.split_last_chunk()?;
    let is_sound = !content.is_empty() && CHECKSUM.checksum(content).to_le_bytes() == *checksum;
    is_sound.then_some(content)
}

fn record_in(frame: &[u8]) -> Option<&[u8]> {
    match frame {
        [LOG, _, _, _, record @ ..] => Some(record),
        [MULTI_SIM, _, _, _, _, _, _, _, LOG, _, _, _, record @ ..] => Some(record),
        _ => None,
    }
}

/// Looks for frames in the start of an input, as more of it arrives.
#[derive(Default)]
pub(super) struct Search {
    searched: usize,
    frame_start: usize,
    sound_frames: u32,
}

impl Search {
    /// One sound frame could be chance, unless it is a log or the very first.
    pub(super) fn finds_frames(&mut self, head: &[u8]) -> bool {
        let mut buffer = Vec::new();
        let from = std::mem::replace(&mut self.searched, head.len());
        memchr::memchr_iter(FLAG, &head[from..]).any(|position| {
            let start = std::mem::replace(&mut self.frame_start, from + position + 1);
            unescape(&head[start..from + position], &mut buffer).is_some_and(|frame| {
                self.sound_frames += 1;
                start == 0 || self.sound_frames > 1 || record_in(frame).is_some()
            })
        })
    }
}

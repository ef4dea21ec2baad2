//! Writes packets as a pcapng file, and adds comments to them.

use std::collections::VecDeque;
use std::io::{self, Write};

use super::block::Block;
use super::writer;
use crate::Frame;
use crate::capture::Error;

/// What each comment of ours starts with.
const PREFIX: &str = "cellbar:";

/// How many octets of packets wait for their comments. A packet's message is known at once, except that
/// an AT response waits for the next AT packet.
const MOST_HELD: usize = 4 << 20;

/// Holds the latest packets back, until it is known what there is to say of them.
pub(crate) struct Commenter<W> {
    sink: W,
    /// The blocks that are not yet written, each with whether it has been commented on.
    held: VecDeque<(Block, bool)>,
    held_size: usize,
    /// Whether the present section is one of exported PDUs that were made from frames.
    is_exporting: bool,
    has_section: bool,
    counts: Counts,
}

/// Numbers of packets.
#[derive(Clone, Copy, Default)]
pub(crate) struct Counts {
    pub written: u64,
    pub commented: u64,
    /// Those that came with a comment of ours.
    pub commented_before: u64,
}

impl<W: Write> Commenter<W> {
    pub(crate) fn new(sink: W) -> Self {
        let (held, counts) = Default::default();
        Self { sink, held, held_size: 0, is_exporting: false, has_section: false, counts }
    }

    /// Takes the next block of a pcap or pcapng file.
    pub(crate) fn copy(&mut self, block: Block) -> io::Result<()> {
        self.is_exporting = false;
        let is_ours = |comment: &[u8]| comment.starts_with(PREFIX.as_bytes());
        self.counts.commented_before += u64::from(block.comments().any(is_ours));
        self.hold(block)
    }

    /// Takes a frame as an exported PDU. The inner error says that it has no such form.
    pub(crate) fn export(&mut self, frame: &Frame) -> io::Result<Result<(), Error>> {
        self.start_exporting()?;
        match writer::packet_block(frame) {
            Ok(mut block) => {
                block.number = Some(frame.number);
                self.hold(block).map(Ok)
            }
            Err(error) => Ok(Err(error)),
        }
    }

    /// Adds comments to the packet of a frame, other than those that it has already. The packets before it
    /// are written. False if the packet is no longer held, or never was.
    pub(crate) fn comment(&mut self, number: u64, comments: &[String]) -> io::Result<bool> {
        let is_its = |(block, _): &(Block, bool)| block.number == Some(number);
        let Some(position) = self.held.iter().rposition(is_its) else { return Ok(false) };
        (0..position).try_for_each(|_| self.write_first())?;
        let (block, is_commented) = &mut self.held[0];
        self.held_size -= block.size();
        for comment in comments {
            let text = format!("{PREFIX} {comment}");
            let is_there = block.comments().any(|known| known == text.as_bytes());
            *is_commented |= is_there || block.add_comment(&text);
        }
        self.held_size += block.size();
        Ok(*is_commented || comments.is_empty())
    }

    /// Writes all that is held.
    pub(crate) fn flush(&mut self) -> io::Result<()> {
        (0..self.held.len()).try_for_each(|_| self.write_first())?;
        self.sink.flush()
    }

    /// Ends the file, which is sound even if it has no packet.
    pub(crate) fn finish(mut self) -> io::Result<Counts> {
        if !self.has_section {
            self.start_exporting()?;
        }
        self.flush().map(|()| self.counts)
    }

    fn start_exporting(&mut self) -> io::Result<()> {
        if std::mem::replace(&mut self.is_exporting, true) {
            return Ok(());
        }
        writer::header_blocks().into_iter().try_for_each(|block| self.hold(block))
    }

    fn hold(&mut self, block: Block) -> io::Result<()> {
        while self.held_size > MOST_HELD {
            self.write_first()?;
        }
        self.has_section = true;
        self.held_size += block.size();
        self.held.push_back((block, false));
        Ok(())
    }

    fn write_first(&mut self) -> io::Result<()> {
        let Some((block, is_commented)) = self.held.pop_front() else { return Ok(()) };
        self.held_size -= block.size();
        self.counts.written += u64::from(block.number.is_some());
        self.counts.commented += u64::from(is_commented);
        self.sink.write_all(&block.to_octets())
    }
}

//! Gives a cell the messages that the device read before it learnt that cell's name.
//!
//! Such a message, above all the MIB, is applied to the present cell at once, because a verdict may be
//! asked for at any moment and must not skip a MIB that bars. If another cell names itself next, the
//! present cell is put back as it was and the new cell gets the message. Taking back just the message
//! would not do, since a MIB can also have marked other blocks as changed. The copy that this needs is
//! small: it shares the decoded messages.

use std::ops::RangeInclusive;
use std::time::Duration;

use super::cell_state::{Broadcast, CellState};
use crate::barring::{Block, Boundary, rules};
use crate::message::Record;

/// The early messages that may yet turn out to be the next cell's.
#[derive(Debug, Default)]
pub(super) struct EarlyMessages(Option<Candidates>);

#[derive(Debug)]
pub(super) struct Candidates {
    /// The cell that they have been applied to.
    pub cell: usize,
    /// That cell's broadcasts as they were before.
    pub before: Vec<Broadcast>,
    /// The last message of each kind, in the order in which the kinds came.
    pub records: Vec<(Block, Record)>,
    /// What the first of them showed.
    first: Boundary,
    /// When the last of them came.
    time: Duration,
    /// How long after `time` the next cell may name itself, and still be given them.
    window: RangeInclusive<Duration>,
}

impl EarlyMessages {
    /// Takes note of a message that is about to be applied to `cell`, whose number is `number`. Returns
    /// whether it is an early message.
    pub(super) fn note(
        &mut self,
        number: usize,
        cell: &CellState,
        record: &Record,
        now: Duration,
    ) -> bool {
        let rules = rules(record.frame.channel.radio());
        let Some(block) = rules.early_block(&record.tree) else {
            return false;
        };
        self.0.take_if(|known| known.cell != number || now - known.time > *known.window.end());
        let boundaries = cell
            .broadcasts
            .iter()
            .map(|it| rules.boundary(&record.tree, &it.sysinfo, now - cell.heard));
        let boundary = boundaries.max().unwrap_or(Boundary::None);
        let is_first = match (boundary, self.0.as_ref().map(|known| known.first)) {
            (Boundary::Repeat, Some(Boundary::Likely)) => return true,
            (Boundary::None, _) | (Boundary::Possible, Some(_)) => false,
            // A cell without a name keeps all its messages, since the next name will be its own.
            _ => cell.id.is_some(),
        };
        if is_first {
            self.0 = Some(Candidates {
                cell: number,
                before: cell.broadcasts.clone(),
                records: Vec::new(),
                first: boundary,
                time: now,
                window: rules.early_window(boundary),
            });
        }
        if let Some(candidates) = &mut self.0 {
            match candidates.records.iter_mut().find(|(kind, _)| *kind == block) {
                Some((_, earlier)) => earlier.clone_from(record),
                None => candidates.records.push((block, record.clone())),
            }
            candidates.time = now;
        }
        true
    }

    /// The cell `named` has named itself on the carrier where the cell `previous` was. Returns the
    /// messages that have to move from the one to the other, if any do.
    pub(super) fn take_for(
        &mut self,
        named: usize,
        previous: Option<usize>,
        now: Duration,
    ) -> Option<Candidates> {
        self.0.take().filter(|it| {
            Some(it.cell) == previous && it.cell != named && it.window.contains(&(now - it.time))
        })
    }

    /// The present cell has sent something else, so the early messages were its own.
    pub(super) fn clear(&mut self) {
        self.0 = None;
    }
}

//! Reassembly on one carrier, whose cell and schedule may change at any time.

use std::collections::VecDeque;
use std::mem::take;

use super::clock::{CYCLE_TIME, Clock};
use super::partial::{Loss, Partial, Piece};
use super::timetable::{Fit, News, Slot, Timetable};
use crate::base::channel::Channel;
use crate::base::frame::Frame;
use crate::codec::tree::{Tree, View};
use crate::message::rrc::utran::bch;
use crate::message::rrc::utran::view::SysInfoType3;

/// The most pieces that wait for a schedule, and the most blocks that are under way.
const MOST_HELD: usize = 128;
const MOST_PARTIAL: usize = 64;

#[derive(Debug, Default)]
pub(super) struct Carrier {
    timetable: Timetable,
    clock: Clock,
    /// The cell identity that was last sent under this MIB, and whether the MIB has come since.
    cell: Option<(u64, bool)>,
    /// Pieces that have not been looked at.
    queue: VecDeque<Piece>,
    /// `extensionType` pieces that the timetable does not identify, the oldest first.
    held: VecDeque<Piece>,
    partials: Vec<Partial>,
}

impl Carrier {
    pub(super) fn observe(&mut self, frame: &Frame, tree: &Tree, losses: &mut Vec<Loss>) {
        let is_old = |piece: &Piece| frame.time.saturating_sub(piece.time) > CYCLE_TIME;
        self.give_up(losses, "a whole SFN cycle has passed", is_old);
        match frame.channel {
            Channel::UtranBcchBch => self.receive(frame, tree, losses),
            Channel::UtranMib | Channel::UtranSb1 | Channel::UtranSb2 => {
                self.reschedule(tree, losses);
            }
            Channel::UtranSib3 => self.name_cell(tree, losses),
            _ => {}
        }
    }

    pub(super) fn next_block(&mut self, losses: &mut Vec<Loss>) -> Option<Frame> {
        loop {
            let piece = self.queue.pop_front()?;
            if let Some(block) = self.place(piece, losses) {
                return Some(block);
            }
        }
    }

    /// Drops the stale pieces, and the blocks that they begin.
    pub(super) fn give_up(
        &mut self,
        losses: &mut Vec<Loss>,
        why: &str,
        is_stale: impl Fn(&Piece) -> bool,
    ) {
        self.held.retain(|piece| {
            losses.extend(is_stale(piece).then(|| piece.unidentified(why)));
            !is_stale(piece)
        });
        let begins_stale = |partial: &mut Partial| partial.pieces.first().is_some_and(&is_stale);
        let dropped = self.partials.extract_if(.., begins_stale);
        losses.extend(dropped.filter_map(|partial| partial.cut_short(why)));
    }

    fn receive(&mut self, frame: &Frame, tree: &Tree, losses: &mut Vec<Loss>) {
        let Some(sfn) = bch::sfn(tree) else { return };
        if self.clock.jumps(sfn, frame.time) {
            self.give_up(losses, "the SFN jumps to another cell's", |_| true);
            self.timetable.is_in_doubt = true;
        }
        let pieces = bch::pieces(tree).map(|(heading, bits)| Piece {
            heading,
            bits: bits.to_bitvec(),
            sfn,
            frame: frame.number,
            time: frame.time,
            is_settled: false,
        });
        self.queue.extend(pieces);
    }

    /// A changed schedule spoils what came under the old one. What the old one could not place may
    /// well have been sent under the new, and is looked at again.
    fn reschedule(&mut self, tree: &Tree, losses: &mut Vec<Loss>) {
        const WHY: &str = "the schedule has changed";
        let is_mib = tree.channel() == Channel::UtranMib;
        match self.timetable.read(tree) {
            News::Changed if is_mib => {
                self.give_up(losses, WHY, |piece| piece.is_settled);
                self.cell = None;
            }
            News::Changed => {
                let is_its = |slot: &Slot| slot.source == tree.channel();
                let placed = |partial: &mut Partial| partial.slot.as_ref().is_some_and(is_its);
                let dropped = self.partials.extract_if(.., placed);
                losses.extend(dropped.filter_map(|partial| partial.cut_short(WHY)));
            }
            News::First | News::Same => {}
        }
        if let Some((_, mib_has_come)) = &mut self.cell {
            *mib_has_come |= is_mib;
        }
        let is_unplaced =
            |partial: &mut Partial| partial.slot.is_none() && !partial.pieces.is_empty();
        let unplaced = self.partials.extract_if(.., is_unplaced);
        let again = unplaced.flat_map(|partial| partial.pieces);
        let again = again
            .chain(take(&mut self.held))
            .map(|piece| Piece { is_settled: piece.is_settled || is_mib, ..piece });
        self.queue = again.chain(take(&mut self.queue)).collect();
    }

    /// Two cells can send the same MIB, so that only SIB3 shows the change.
    fn name_cell(&mut self, sib3: &Tree, losses: &mut Vec<Loss>) {
        let Some(identity) = SysInfoType3::of(sib3.root()).cell_identity().unsigned() else {
            return;
        };
        if let Some((known, mib_has_come)) = self.cell.replace((identity, false))
            && known != identity
        {
            self.give_up(losses, "the cell has changed", |piece| piece.is_settled);
            self.timetable.is_in_doubt |= !mib_has_come;
        }
    }

    /// Finds a piece's block by its label or by the timetable, and never by its content.
    fn place(&mut self, mut piece: Piece, losses: &mut Vec<Loss>) -> Option<Frame> {
        let heading = piece.heading;
        let fit = self.timetable.fit(heading, piece.sfn);
        piece.is_settled |= matches!(fit, Fit::Fits(_)) || self.timetable.awaits(heading);
        let (block, slot) = match (fit, heading.block) {
            (Fit::Fits(slot), _) => (slot.block, Some(slot.clone())),
            // A whole block that names itself needs no schedule.
            (Fit::OtherCount(_), Some(block)) if heading.count == Some(1) => (block, None),
            (Fit::OtherCount(slot), _) => {
                let block = slot.block;
                losses.push(piece.miscounted(block, slot.segments(), "the schedule"));
                self.partials.retain(|partial| partial.block != block);
                self.keep(Partial::lost(block, None, &piece), losses);
                return None;
            }
            (Fit::None, Some(block)) => (block, None),
            (Fit::None, None) => {
                self.hold(piece, losses);
                return None;
            }
        };
        self.append(block, slot, piece, losses)
    }

    fn hold(&mut self, piece: Piece, losses: &mut Vec<Loss>) {
        if piece.is_settled && self.timetable.is_complete() {
            losses.push(piece.unidentified("the schedule has no single block for that frame"));
            return;
        }
        if self.held.len() == MOST_HELD {
            let oldest = self.held.pop_front();
            losses.extend(oldest.map(|oldest| oldest.unidentified("no schedule has come for it")));
        }
        self.held.push_back(piece);
    }

    /// Segments count only in rising order, from the first on.
    fn append(
        &mut self,
        block: Channel,
        slot: Option<Slot>,
        piece: Piece,
        losses: &mut Vec<Loss>,
    ) -> Option<Frame> {
        // Blocks with several occurrences are told apart by their slots.
        let is_its = |partial: &Partial| {
            partial.block == block
                && (partial.slot == slot || partial.slot.is_none() || slot.is_none())
        };
        let open = self.partials.iter().position(is_its);
        let open = open.map(|index| self.partials.remove(index));
        let refusal = open.as_ref().and_then(|open| open.refuses(&piece, slot.as_ref()));
        let (index, is_refused) = (piece.heading.index, refusal.is_some());
        losses.extend(refusal);
        let mut pieces = match open {
            _ if index == 0 => Vec::new(),
            Some(open) if !is_refused && !open.pieces.is_empty() => open.pieces,
            open => {
                let is_told = is_refused || open.is_some_and(|lost| lost.next <= index);
                losses.extend((!is_told).then(|| piece.after_gap(block, 0)));
                self.keep(Partial::lost(block, slot, &piece), losses);
                return None;
            }
        };
        pieces.push(piece);
        let partial = Partial { block, slot, next: index + 1, pieces };
        let joined = partial.joined();
        if joined.is_none() {
            self.keep(partial, losses);
        }
        joined
    }

    fn keep(&mut self, partial: Partial, losses: &mut Vec<Loss>) {
        if self.partials.len() == MOST_PARTIAL {
            losses.extend(self.partials.remove(0).cut_short("too many blocks are under way"));
        }
        self.partials.push(partial);
    }
}

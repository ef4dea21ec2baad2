//! All the cells that a monitor remembers.

use std::ops::{Index, IndexMut};

use super::cell_state::CellState;

/// The most memory that the cells may take. A real cell needs 3 to 6 KiB, and a day's drive meets a few
/// thousand.
const MOST_BYTES: usize = 20 << 20;

/// The cells, found by their numbers.
#[derive(Debug, Default)]
pub(super) struct Cells {
    /// In the order of their numbers.
    states: Vec<CellState>,
    next_number: usize,
    footprint: usize,
    /// How many have been forgotten.
    pub forgotten: u64,
}

impl Cells {
    /// Adds a cell of which nothing is known, and returns its number.
    pub(super) fn add(&mut self) -> usize {
        let mut cell = CellState { number: self.next_number, ..CellState::default() };
        cell.footprint = cell.measure();
        self.footprint += cell.footprint;
        self.states.push(cell);
        self.next_number += 1;
        self.next_number - 1
    }

    pub(super) fn iter(&self) -> impl Iterator<Item = &CellState> {
        self.states.iter()
    }

    pub(super) fn contains(&self, number: usize) -> bool {
        self.position(number).is_some()
    }

    fn position(&self, number: usize) -> Option<usize> {
        // Cells are forgotten from the oldest on, so a recent one is as far from the end as its number says.
        let guess = self.states.len().checked_sub(self.next_number.checked_sub(number)?);
        let guess =
            guess.filter(|&at| self.states.get(at).is_some_and(|cell| cell.number == number));
        guess.or_else(|| self.states.binary_search_by_key(&number, |cell| cell.number).ok())
    }

    /// Measures a cell whose system information has changed.
    pub(super) fn measure(&mut self, number: usize) {
        let footprint = self[number].measure();
        let old = std::mem::replace(&mut self[number].footprint, footprint);
        self.footprint = self.footprint - old + footprint;
    }

    /// If the cells take too much memory, forgets the quarter that has not been heard for longest, but
    /// none of those to `keep`. Returns whether it did.
    pub(super) fn make_room(&mut self, keep: [Option<usize>; 3]) -> bool {
        if self.footprint <= MOST_BYTES {
            return false;
        }
        let seen = |cell: &CellState| cell.broadcasts.iter().map(|it| it.seen).max().unwrap_or(0);
        let mut times: Vec<u64> = self.states.iter().map(seen).collect();
        let (_, &mut limit, _) = times.select_nth_unstable(self.states.len() / 4);
        let before = self.states.len();
        self.states.retain(|cell| seen(cell) > limit || keep.contains(&Some(cell.number)));
        self.forgotten += (before - self.states.len()) as u64;
        self.footprint = self.states.iter().map(|cell| cell.footprint).sum();
        true
    }
}

/// The monitor drops every reference to a cell that it forgets, so a number that it holds is found.
impl Index<usize> for Cells {
    type Output = CellState;

    fn index(&self, number: usize) -> &CellState {
        &self.states[self.position(number).unwrap_or(0)]
    }
}

impl IndexMut<usize> for Cells {
    fn index_mut(&mut self, number: usize) -> &mut CellState {
        let position = self.position(number).unwrap_or(0);
        &mut self.states[position]
    }
}

//! How a message changes what is known of a cell.

use std::sync::Arc;
use std::time::Duration;

use super::sysinfo::{Block, StoredBlock, StoredField, SysInfo};
use super::timers::{Scope, StartedTimer, Timer, Timers};
use crate::codec::tree::{Field, Tree, View};
use crate::message::Record;

/// One message being applied to its cell. A field handed to a method must be of that message; if it
/// is absent, the method does nothing.
pub(crate) struct Update<'a> {
    record: &'a Record,
    now: Duration,
    cell: usize,
    information: &'a mut SysInfo,
    timers: &'a mut Timers,
    /// Whether the message bore on access at all.
    pub touched: bool,
    /// Whether it can have changed a verdict.
    pub changed: bool,
    /// Whether it started a timer, which shows that the device is on this cell.
    pub started: bool,
}

impl<'a> Update<'a> {
    pub(crate) fn new(
        record: &'a Record,
        now: Duration,
        cell: usize,
        information: &'a mut SysInfo,
        timers: &'a mut Timers,
    ) -> Self {
        Self {
            record,
            now,
            cell,
            information,
            timers,
            touched: false,
            changed: false,
            started: false,
        }
    }

    pub(crate) fn message(&self) -> &'a Tree {
        &self.record.tree
    }

    /// What is held so far.
    pub(crate) fn information(&self) -> &SysInfo {
        self.information
    }

    /// Whether a block has been said to have changed, or has grown too old.
    pub(crate) fn is_stale(&self, block: Block) -> bool {
        let slot = self.information.slot(block);
        slot.is_some_and(|slot| slot.is_stale(self.now))
    }

    /// Holds `part` as the valid copy of `block`, for `lifetime` if it has one.
    pub(crate) fn store(&mut self, block: Block, part: impl View<'a>, lifetime: Option<Duration>) {
        let Some(field) = part.field() else { return };
        let now = self.now;
        let is_repeat = |slot: &StoredBlock| {
            !slot.is_stale(now) && slot.copy.as_ref().is_some_and(|copy| copy.is_same_as(field))
        };
        if !self.information.slot(block).is_some_and(is_repeat) {
            let copy = Some(self.part(block.name, field));
            *self.slot(block) = StoredBlock { block, copy, invalidated_by: None, expires: None };
            self.changed = true;
        }
        self.slot(block).expires = lifetime.map(|lifetime| now.saturating_add(lifetime));
        self.touched = true;
    }

    /// Starts the lifetime of a valid copy anew.
    pub(crate) fn confirm(&mut self, block: Block, lifetime: Duration) {
        if self.information.slot(block).is_some_and(|slot| !slot.is_stale(self.now)) {
            self.slot(block).expires = Some(self.now.saturating_add(lifetime));
        }
    }

    /// Marks a block as changed, on the word of the field `by` in the message called `name`. The
    /// mark is kept even if no copy is held, since it shows that the block may have appeared.
    pub(crate) fn invalidate(&mut self, block: Block, name: &'static str, by: impl View<'a>) {
        let Some(field) = by.field() else { return };
        if self.slot(block).invalidated_by.is_none() {
            self.slot(block).invalidated_by = Some(self.part(name, field));
            self.changed = true;
        }
        self.touched = true;
    }

    /// Forgets a block that the cell no longer sends.
    pub(crate) fn discard(&mut self, block: Block) {
        if self.information.slot(block).is_some() {
            self.information.slots.retain(|slot| slot.block != block);
            self.changed = true;
        }
    }

    /// Starts or restarts a timer, on the word of the field `by` in the message called `name`.
    pub(crate) fn start(
        &mut self,
        timer: Timer,
        scope: Scope,
        length: Duration,
        name: &'static str,
        by: impl View<'a>,
    ) {
        let Some(field) = by.field() else { return };
        self.stop(timer);
        let (cause, since, until) =
            (self.part(name, field), self.now, self.now.saturating_add(length));
        self.timers.started.push(StartedTimer {
            timer,
            scope,
            cell: self.cell,
            cause,
            since,
            until,
            possible_ends: Vec::new(),
            journey: Vec::new(),
            holds_exception_data: false,
        });
        (self.touched, self.changed, self.started) = (true, true, true);
    }

    /// Starts a timer with the value of `seconds`, an integer field.
    pub(crate) fn start_for(
        &mut self,
        timer: Timer,
        scope: Scope,
        name: &'static str,
        seconds: impl View<'a>,
    ) {
        let length = seconds.untyped().integer().map_or(0, i64::unsigned_abs);
        self.start(timer, scope, Duration::from_secs(length), name, seconds);
    }

    /// Makes a timer that has just been started hold back exception data too (TS 24.301 5.5.1.2.6).
    pub(crate) fn extend_to_exception_data(&mut self, timer: Timer) {
        for started in &mut self.timers.started {
            started.holds_exception_data |= started.timer == timer;
        }
    }

    /// Says that a timer which has just been started may be as short as `length`.
    pub(crate) fn may_end_after(&mut self, timer: Timer, length: Duration) {
        let own = self.timers.started.iter_mut().find(|it| it.timer == timer);
        if let Some(started) = own {
            started.possible_ends.push(self.now.saturating_add(length));
        }
    }

    /// The name of the message that last started a timer.
    pub(crate) fn started_by(&self, timer: Timer) -> Option<&'static str> {
        let own = self.timers.started.iter().find(|it| it.timer == timer);
        own.map(|started| started.cause.name)
    }

    pub(crate) fn stop(&mut self, timer: Timer) {
        let before = self.timers.started.len();
        self.timers.started.retain(|started| started.timer != timer);
        self.changed |= self.timers.started.len() != before;
    }

    fn part(&self, name: &'static str, field: Field<'_>) -> StoredField {
        StoredField {
            name,
            frame: self.record.frame.number,
            tree: Arc::clone(&self.record.tree),
            index: field.index(),
        }
    }

    fn slot(&mut self, block: Block) -> &mut StoredBlock {
        let slots = &mut self.information.slots;
        let index = slots.iter().position(|slot| slot.block == block).unwrap_or_else(|| {
            slots.push(StoredBlock { block, copy: None, invalidated_by: None, expires: None });
            slots.len() - 1
        });
        &mut slots[index]
    }
}

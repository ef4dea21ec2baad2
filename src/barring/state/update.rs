//! How a message changes what is known of its cell and of the device.

use std::time::Duration;

use super::cell::sysinfo::{Block, StoredBlock, SysInfo};
use super::device::DeviceState;
use super::device::place::System;
use super::device::rrc_request::ConnectionRequest;
use super::device::timers::{BackOff, Scope, StartedTimer};
use super::stored_field::StoredField;
use crate::barring::{Core, Timer};
use crate::base::channel::Radio;
use crate::codec::tree::{Field, MaybeField, Tree, View};
use crate::message::Record;

/// How a radio's messages change the state.
pub(crate) trait UpdateState {
    /// Applies a message to the system information of its cell, and to the device's timers.
    fn apply(&self, update: &mut Update<'_>);

    /// The message as a device's request for a connection, if it is one.
    fn request<'a>(&self, _message: &'a Tree) -> Option<ConnectionRequest<'a>> {
        None
    }
}

/// What applying a message has done.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Effect {
    /// The message has to do with access, even if it only repeats what is known.
    pub is_relevant: bool,
    /// It may have changed a verdict.
    pub has_changed: bool,
    /// It has started a timer, which shows that the device is on this cell.
    pub has_started_timer: bool,
}

impl Effect {
    const TIMER_STARTED: Self =
        Self { is_relevant: true, has_changed: true, has_started_timer: true };
}

/// One message being applied. A field that is handed to a method must be of that message. If the field
/// is absent, the method does nothing.
pub(crate) struct Update<'a> {
    pub(crate) record: &'a Record,
    pub(crate) now: Duration,
    /// The monitor's number for the message's cell.
    pub(crate) cell: usize,
    pub(crate) sysinfo: &'a mut SysInfo,
    pub(crate) device: &'a mut DeviceState,
    pub(crate) effect: &'a mut Effect,
}

impl<'a> Update<'a> {
    /// The cell has answered the device's request for a connection.
    pub(crate) fn answer_request(&mut self) {
        self.device.connection.is_requested = false;
    }

    pub(crate) fn message(&self) -> &'a Tree {
        &self.record.tree
    }

    /// The cell's system information so far.
    pub(crate) fn sysinfo(&self) -> &SysInfo {
        self.sysinfo
    }

    /// Whether a block has been said to have changed, or has grown too old.
    pub(crate) fn is_stale(&self, block: Block) -> bool {
        let stored = self.sysinfo.stored(block);
        stored.is_some_and(|stored| stored.is_stale(self.now))
    }

    /// Holds `part` as the valid copy of `block`, for `lifetime` if it has one. Returns the block, unless the
    /// copy only repeats the one that is held.
    pub(crate) fn store(
        &mut self,
        block: Block,
        part: impl View<'a>,
        lifetime: Option<Duration>,
    ) -> Option<&mut StoredBlock> {
        let field = part.field()?;
        let (now, record) = (self.now, self.record);
        let stored = self.sysinfo.entry(block);
        let is_new = stored.is_stale(now)
            || !stored.copy.as_ref().is_some_and(|copy| copy.is_repeated_by(field));
        if is_new {
            *stored = StoredBlock::new(block, Some(StoredField::of(record, block.name, field)));
        }
        stored.expires = lifetime.map(|lifetime| now.saturating_add(lifetime));
        self.effect.has_changed |= is_new;
        self.effect.is_relevant = true;
        is_new.then_some(stored)
    }

    /// Holds the present copy of `block` as the block `kept` too, for `lifetime`.
    pub(crate) fn keep_copy(&mut self, block: Block, kept: Block, lifetime: Duration) {
        let copy = self.sysinfo.stored(block).and_then(|stored| stored.copy.clone());
        let stored = self.sysinfo.entry(kept);
        *stored = StoredBlock::new(kept, copy);
        stored.expires = Some(self.now.saturating_add(lifetime));
        self.effect.has_changed = true;
    }

    /// Starts the lifetime of a valid copy anew.
    pub(crate) fn confirm(&mut self, block: Block, lifetime: Duration) {
        if self.sysinfo.stored(block).is_some() && !self.is_stale(block) {
            self.sysinfo.entry(block).expires = Some(self.now.saturating_add(lifetime));
        }
    }

    /// Marks a block as changed, because the field `by` in the message called `name` says so. The
    /// mark is kept even if no copy is held, since it shows that the block may have appeared.
    pub(crate) fn invalidate(&mut self, block: Block, name: &'static str, by: impl View<'a>) {
        let Some(field) = by.field() else { return };
        if self.sysinfo.entry(block).invalidated_by.is_none() {
            self.sysinfo.entry(block).invalidated_by = Some(self.keep(name, field));
            self.effect.has_changed = true;
        }
        self.effect.is_relevant = true;
    }

    /// Forgets a block that the cell no longer sends.
    pub(crate) fn discard(&mut self, block: Block) {
        if self.sysinfo.stored(block).is_some() {
            self.sysinfo.blocks.retain(|stored| stored.block != block);
            self.effect.has_changed = true;
        }
    }

    /// Starts or restarts a timer, because the field `by` in the message called `name` says so.
    pub(crate) fn start(
        &mut self,
        timer: Timer,
        scope: Scope,
        length: Duration,
        name: &'static str,
        by: impl View<'a>,
    ) {
        let Some(field) = by.field() else { return };
        let cause = self.keep(name, field);
        self.device
            .timers
            .start(StartedTimer::new(timer, scope, self.cell, cause, self.now, length));
        *self.effect = Effect::TIMER_STARTED;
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

    /// The cell rejects the device's request, and passes the extended wait time `seconds` on to NAS. That
    /// starts `timers` for a request of low priority, and on NB-IoT for any (TS 24.301 5.5.1.2.6 l,
    /// TS 24.008 4.7.3.1.5).
    pub(crate) fn reject_request(
        &mut self,
        timers: &[Timer],
        name: &'static str,
        seconds: MaybeField<'a>,
    ) {
        let DeviceState { connection, equivalent_plmns, .. } = &mut *self.device;
        let is_requested = std::mem::take(&mut connection.is_requested);
        connection.is_released = true;
        // Without its request, what is known of an earlier connection must not count.
        if !is_requested && connection.pending().is_none() {
            (connection.is_low_priority, connection.attempts) = (None, &[]);
        }
        let Some(origin) =
            connection.place(System::behind(self.record.frame.channel.radio(), Core::Epc))
        else {
            return;
        };
        let needs_low_priority = origin.location.radio != Radio::NbIot;
        let back_off =
            BackOff { needs_low_priority, ..BackOff::new(origin, connection, equivalent_plmns) };
        if needs_low_priority && back_off.was_low_priority == Some(false) {
            return;
        }
        let Some((field, length)) = seconds.field().zip(seconds.integer()) else { return };
        for &timer in timers {
            let (cause, length) =
                (self.keep(name, field), Duration::from_secs(length.unsigned_abs()));
            let started =
                StartedTimer::new(timer, Scope::Network, self.cell, cause, self.now, length);
            self.device.timers.start_back_off(started, back_off.clone());
            *self.effect = Effect::TIMER_STARTED;
        }
    }

    /// Says that a timer which has just been started may be as short as `length`.
    pub(crate) fn may_end_after(&mut self, timer: Timer, length: Duration) {
        let own = self.device.timers.started.iter_mut().find(|it| it.timer == timer);
        if let Some(started) = own {
            started.possible_ends.push(self.now.saturating_add(length));
        }
    }

    /// The last start of a timer that applies in this cell, whether or not it has run out.
    pub(crate) fn last_start(&self, timer: Timer) -> Option<&StartedTimer> {
        self.device.timers.applying_in(self.cell).find(|started| started.timer == timer)
    }

    pub(crate) fn stop(&mut self, timer: Timer) {
        let before = self.device.timers.started.len();
        self.device.timers.stop(timer);
        self.effect.has_changed |= self.device.timers.started.len() != before;
    }

    fn keep(&self, name: &'static str, field: Field<'_>) -> StoredField {
        StoredField::of(self.record, name, field)
    }
}

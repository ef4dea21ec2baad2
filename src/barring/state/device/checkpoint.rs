//! The device's state before an answer that a later message may correct.
//!
//! A log can show a NAS message after the release that followed it, and a copy with its security header
//! after one without. The state is then put back, and the message is applied with the better knowledge.

use std::sync::Arc;
use std::time::Duration;

use super::connection::{Progress, Security};
use super::history::History;
use super::place::Location;
use super::timers::StartedTimer;
use super::{Counters, DeviceState};
use crate::base::Plmn;
use crate::message::nas::Protocol;

/// What has been applied since a checkpoint.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Provisional {
    /// A release at this time, which seemed to come before the answer to a request.
    Release(Duration),
    /// A copy of an answer that does not show its protection. `is_own` is false if it may have been meant
    /// for another device.
    Copy { protocol: Protocol, is_own: bool },
}

/// All that an answer can change.
#[derive(Clone, Debug)]
pub(super) struct Checkpoint {
    pub provisional: Provisional,
    history: History,
    counters: Counters,
    back_offs: Vec<StartedTimer>,
    equivalent_plmns: Vec<Plmn>,
    progress: [Progress; 2],
    security: Security,
}

impl Checkpoint {
    pub(super) fn of(device: &DeviceState, provisional: Provisional) -> Box<Self> {
        let back_offs = device.timers.started.iter().filter(|it| it.back_off.is_some());
        Box::new(Self {
            provisional,
            history: device.history.clone(),
            counters: device.counters.clone(),
            back_offs: back_offs.cloned().collect(),
            equivalent_plmns: device.equivalent_plmns.clone(),
            progress: device.connection.progress,
            security: device.connection.security,
        })
    }

    pub(super) fn restore(self, device: &mut DeviceState) {
        (device.history, device.counters) = (self.history, self.counters);
        device.timers.started.retain(|started| started.back_off.is_none());
        device.timers.started.extend(self.back_offs);
        device.equivalent_plmns = self.equivalent_plmns;
        (device.connection.progress, device.connection.security) = (self.progress, self.security);
    }

    /// See [`DeviceState::locate`].
    pub(super) fn locate(&mut self, cell: usize, location: &Arc<Location>) {
        self.history.locate(cell, location);
        self.back_offs.iter_mut().for_each(|started| started.locate(cell, location));
    }
}

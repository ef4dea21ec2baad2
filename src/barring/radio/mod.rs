//! The rules of each radio. In each folder, `identity.rs` tells which cell a message is from,
//! `updates.rs` applies a message to the state, and `mod.rs` makes the checks in order.

mod geran;
mod lte;
mod nbiot;
mod nr;
mod utran;

use super::engine::evaluate::JudgeAccess;
use super::state::cell::identity::IdentifyCell;
use super::state::update::UpdateState;
use crate::base::channel::Radio;

/// The three jobs that every radio does.
pub(crate) trait RadioRules: IdentifyCell + UpdateState + JudgeAccess + Sync {}

impl<T: IdentifyCell + UpdateState + JudgeAccess + Sync> RadioRules for T {}

pub(crate) fn rules(radio: Radio) -> &'static dyn RadioRules {
    match radio {
        Radio::Lte | Radio::LteM => &lte::Lte,
        Radio::NbIot => &nbiot::NbIot,
        Radio::Nr => &nr::Nr,
        Radio::Utran => &utran::Utran,
        Radio::Geran => &geran::Geran,
    }
}

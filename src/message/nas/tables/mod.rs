//! The layouts of the NAS messages, by system.
//!
//! A message is described if it asks for, grants or refuses access, and is otherwise only named. Of
//! the optional elements, the tables list those that bear on access, and those of fixed size, which
//! have no length by which a reader could pass over them (TS 24.007 11.2.4).

pub(super) mod elements;
mod eps;
mod fivegs;
mod gsm;

use super::layout::System;
use crate::base::channel::Channel;

pub(super) use eps::SHORT_SERVICE_REQUEST;
pub(super) use fivegs::FIVE_GSM;

/// The system whose messages a NAS channel carries.
pub(super) fn system_of(channel: Channel) -> &'static System {
    match channel {
        Channel::Nas5gs | Channel::Nas5gsPlain => &fivegs::FIVE_GS,
        Channel::GsmDtap => &gsm::GSM_AND_UMTS,
        _ => &eps::EPS,
    }
}

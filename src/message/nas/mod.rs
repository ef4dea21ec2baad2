//! The messages between a device and its core network (the non-access stratum): TS 24.301 V18.5.0 for
//! EPS, TS 24.501 V19.1.1 for 5GS and TS 24.008 V18.5.0 for GSM and UMTS.
//!
//! `tables` describes the messages in the terms of `layout`, and `read` and `write` walk those tables.
//! The rules read a decoded message through [`NasMessage`]. docs/json.md describes the JSON form.

mod area;
mod causes;
mod ciphering;
mod explain;
mod identity;
mod layout;
mod read;
mod tables;
#[cfg(test)]
mod tests;
mod timer;
mod view;
mod write;

pub(crate) use self::{
    area::{AreaId, area_of, plmns_in, tracking_areas_in},
    identity::Imsi,
    layout::{Kind, Procedure, Protocol},
    timer::{TimerValue, timer_value},
    view::{NasMessage, Reattach, RequestKind, SecurityHeader},
};
pub(super) use ciphering::{Ciphering, CipheringInUse};
#[cfg(any(feature = "html", test))]
pub(super) use identity::is_identity;
pub(super) use read::{Context, decode_in};

use super::Codec;
use crate::base::channel::Channel;
use crate::codec::tree::{NameVisitor, Tree};
use layout::{CIPHERED, OTHER_MESSAGE};
use tables::system_of;

pub(super) static CODEC: Codec = Codec {
    decode: |tree| decode_in(Context::default(), tree),
    encode: write::encode,
    names,
    title,
    explain: explain::explain,
};

/// Whether this type of radio resource message is sent on GSM's BCCH or CCCH (TS 44.018 table 10.4.1):
/// system information other than the SACCH's, paging requests, notifications and immediate assignments.
/// Wireshark's `gsm_a_dtap` takes these too, but for cellbar they belong on `gsm_a_ccch`.
pub(crate) fn is_for_common_channel(message_type: u8) -> bool {
    matches!(
        message_type,
        0x00 | 0x02..=0x04 | 0x07 | 0x18..=0x1c | 0x1f | 0x20..=0x22 | 0x24 | 0x39 | 0x3a
            | 0x3d..=0x47 | 0x4f
    )
}

fn names(channel: Channel, visit: &mut NameVisitor<'_>) {
    let system = system_of(channel);
    if let Some(header) = system.security_header {
        header.visit_names("", visit);
        visit("", CIPHERED.name);
    }
    for (family, message) in system.messages() {
        visit("", message.label.name);
        for element in family.header.iter().chain(message.elements) {
            element.visit_names(message.label.name, visit);
        }
    }
    visit("", OTHER_MESSAGE.name);
}

fn title(tree: &Tree) -> String {
    view::message_field(tree).map_or("unreadable", |message| message.name()).into()
}

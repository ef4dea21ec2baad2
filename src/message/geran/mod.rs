//! GSM and GPRS messages of the BCCH and CCCH (TS 44.018 V15.5.0).
//!
//! The JSON form of a block has one key that names the message, such as `{"SI3": {...}}`; that of
//! bare rest octets has their members. These keys keep what an encoder would not choose by itself:
//!
//! | Key | Holds |
//! |---|---|
//! | `_pseudo_length` | an unusual L2 pseudo length, or no bits if the block came without one |
//! | `_octets` | the length of a short or long block |
//! | `_padding` | padding other than `2B` |
//! | `_spare` | spare bits that are not 0 |
//!
//! A paging or an assignment that does not fit its layout is kept whole as `{"_raw": ...}`.

mod assignment;
mod bare;
mod block;
mod catalogue;
mod elements;
mod explain;
mod implicit_reject;
mod paging;
mod partial;
mod reject;
mod si21;
mod si22;
mod si3;
#[cfg(test)]
mod tests;
pub mod typed;

use serde_json::Value as Json;

pub(crate) use catalogue::Block;
pub(crate) use elements::barred_classes;
pub(crate) use implicit_reject::Indication;
pub(crate) use partial::admitted_priorities;
pub(crate) use reject::Purpose;
pub(crate) use si22::{assumed_mcc_digits, assumed_mnc_digits};

use super::Codec;
use crate::base::channel::Channel;
use crate::codec::csn1::Member;
use crate::codec::tree::{DecodeError, EncodeError, Field, NameVisitor, Tree};
use bare::RestOctets;

pub(super) static CODEC: Codec = Codec { decode, encode, names, title, explain: explain::explain };

fn decode(tree: &mut Tree) -> Result<(), DecodeError> {
    match RestOctets::on(tree.channel()) {
        Some(rest_octets) => rest_octets.decode(tree),
        None => block::decode(tree),
    }
}

fn encode(channel: Channel, value: &Json) -> Result<Vec<u8>, EncodeError> {
    match RestOctets::on(channel) {
        Some(rest_octets) => rest_octets.encode(value),
        None => block::encode(value),
    }
}

fn names(channel: Channel, visit: &mut NameVisitor<'_>) {
    if let Some(rest_octets) = RestOctets::on(channel) {
        return Member::visit_names(rest_octets.members, "", visit);
    }
    for message in catalogue::MESSAGES {
        visit("", message.label.name);
        let members = message.members.unwrap_or_default();
        Member::visit_names(members, message.label.name, visit);
    }
    visit("", block::OTHER_MESSAGE.name);
}

fn title(tree: &Tree) -> String {
    let message = || tree.root().children().next().map(Field::name);
    let rest_octets = RestOctets::on(tree.channel()).map(|rest_octets| rest_octets.title);
    let title = rest_octets.or_else(message);
    title.unwrap_or(block::OTHER_MESSAGE.name).into()
}

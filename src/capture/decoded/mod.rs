//! Messages that a tool has printed as names and values, without their octets.
//!
//! Each notation has a small parser that yields [`node::Node`]s and knows nothing of any message:
//! [`braces`] for ASN.1 value notation and JSON, [`xml`] for XER and PDML, and [`wireshark`] for
//! Wireshark's tree. One binder, [`bind`], fits the nodes to the wire tables. The ordinary encoder then
//! makes the octets of a frame, which is marked as [rebuilt](crate::Rebuilt).

mod bind;
mod braces;
mod filler;
mod margin;
mod names;
mod node;
mod opening;
mod printout;
mod rebuild;
mod scalar;
mod types;
mod wireshark;
mod xml;

pub(super) use margin::Margin;
pub(super) use opening::{Opening, opening};
pub(super) use printout::{Printout, Reading};

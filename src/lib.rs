//! Decodes and encodes the 3GPP messages that control access to a cell, and says whether a device is
//! barred.

mod barring;
pub mod capture;
mod channel;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;
mod csn1;
pub mod fixture;
mod frame;
mod identity;
mod message;
mod render;
mod text;
mod timeline;
mod tree;
mod uper;
mod usim;

pub use barring::{
    Answer, Attempt, Cause, CellId, Citation, Core, Coverage, Domain, Group, Outcome, Request,
    Roaming, Status, Step, Timer, Verdict, WhoIsBarred,
};
pub use channel::{Channel, Radio, UtranBlock};
pub use frame::Frame;
pub use identity::{AccessClasses, Plmn};
pub use message::{Decoder, Record, Warning, decode, decode_into, encode, typed};
#[cfg(feature = "html")]
pub use render::html::Report;
pub use text::ParseError;
pub use timeline::{Cell, Event, EventKind, FeedError, Monitor, Timeline};
pub use tree::{Bits, DecodeError, EncodeError, Field, Segment, Tree, Value};
pub use usim::{Device, Nas, Profile, ProfileError};

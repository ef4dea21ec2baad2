//! Decodes and encodes the 3GPP messages that control access to a cell, and says whether a device is
//! barred.
#![allow(dead_code, unused_imports, unused_macros)]

pub mod capture;
mod channel;
mod csn1;
mod frame;
mod identity;
mod message;
mod text;
mod tree;
mod uper;
mod usim;

pub use channel::{Channel, Radio, UtranBlock};
pub use frame::Frame;
pub use identity::{AccessClasses, Plmn};
pub use message::{Decoder, Record, Warning, decode, decode_into, encode, typed};
pub use text::ParseError;
pub use tree::{Bits, DecodeError, EncodeError, Field, Segment, Tree, Value};
pub use usim::{Device, Nas, Profile, ProfileError};

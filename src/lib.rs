//! Decodes and encodes the 3GPP messages that control access to a cell, and says whether a device with
//! a given USIM is barred, and why. It covers LTE, LTE-M, NB-IoT, NR, UMTS and GSM.
//!
//! ```
//! use cellbar::{Attempt, Cause, Channel, Frame, Monitor, Outcome, Profile, Request};
//!
//! let profile: Profile = "access_classes = [3]\nnas.eab = true".parse()?;
//! let mut monitor = Monitor::new();
//! monitor.feed(Frame::new(Channel::LteSib14, [0x40, 0x40]))?;
//!
//! let verdict = monitor.check(&profile, &Request::new(Attempt::Attach));
//! assert_eq!(verdict.answer.outcome, Outcome::Barred);
//! assert_eq!(verdict.answer.cause, Some(Cause::Eab));
//!
//! let step = verdict.deciding_step().ok_or("no step")?;
//! assert_eq!(step.clause, "TS 36.331 5.3.3.12");
//! assert_eq!(step.fields[0].bits, Some(6..16));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! | To | Use |
//! |---|---|
//! | read one message, field by field | [`decode`], or [`decode_into`] to use a [`Tree`] again |
//! | find one field in many messages | [`Selector`] |
//! | write one | [`encode`] from JSON, or the structs in [`typed`] |
//! | read captures, logs and pasted hex | [`capture::Reader`] |
//! | decode a stream, joining UMTS segments | [`Decoder`] |
//! | describe a device | [`Profile`] |
//! | get a [`Verdict`] at any moment | [`Monitor`] |
//! | get its changes | [`Timeline`] |
//! | run fixtures | [`fixture::Fixture`] |
//!
//! The library never prints or exits, and no input makes it panic. Results are `Send`, `Sync` and
//! serializable.
//!
//! # Features
//!
//! | Feature | Adds |
//! |---|---|
//! | `capture` | pcap, pcapng, Qualcomm DIAG and gzip |
//! | `html` | the timeline as a page |
//! | `lte-messages` | whole LTE messages in [`typed::lte`] |
//! | `cli` (default) | `capture`, `html`, and the `cellbar` binary |

mod barring;
mod base;
pub mod capture;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;
mod codec;
pub mod fixture;
mod message;
mod render;
mod timeline;
mod usim;

pub use barring::{
    Answer, Attempt, Cause, CellId, Citation, Core, Coverage, Domain, Group, NasEvent,
    NasEventKind, Need, NeedKind, Outcome, Request, Roaming, Status, Step, Timer, Verdict,
    WhoIsBarred,
};
pub use base::channel::{Channel, Radio, UtranBlock};
pub use base::config::DocumentErrorKind;
pub use base::frame::{Frame, Rebuilt};
pub use base::text::ParseError;
pub use base::{AccessClasses, Plmn};
pub use codec::tree::{
    Bits, DecodeError, DecodeErrorKind, EncodeError, EncodeErrorKind, Field, Segment, Tree, Value,
};
pub use message::{Decoder, Record, Selector, Warning, decode, decode_into, encode, typed};
#[cfg(feature = "html")]
pub use render::html::Report;
pub use timeline::{Cell, Event, EventKind, FeedError, Monitor, Timeline};
pub use usim::{Device, Nas, Profile, ProfileError};

/// Runs the manual's Rust examples as tests.
#[cfg(doctest)]
#[doc = include_str!("../docs/library.md")]
struct Manual;

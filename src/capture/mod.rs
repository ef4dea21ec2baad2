//! Reads [frames](crate::Frame) from what people have: pasted hex, decoded text, dumps and logs, pcap and pcapng files, and
//! Qualcomm DIAG logs.
//!
//! Text needs no feature. Captures, gzip and `PcapWriter` need the feature `capture`.
//!
//! ```
//! use cellbar::Channel;
//! use cellbar::capture::{Options, Reader};
//!
//! let text = "@0.5 lte-mib a8 7c 00\nlte-mib a87c0\n";
//! let mut reader = Reader::new(text.as_bytes(), Options::default())?;
//!
//! let frame = reader.next().unwrap()?;
//! assert_eq!((frame.channel, frame.bytes), (Channel::LteBcchBch, vec![0xa8, 0x7c, 0x00]));
//!
//! let error = reader.next().unwrap().unwrap_err();
//! assert_eq!(error.cause(), "odd number of hex digits");
//! assert_eq!(reader.summary().failed, 1);
//! # Ok::<(), cellbar::capture::Error>(())
//! ```

mod at;
#[cfg(feature = "capture")]
mod binary;
#[cfg(feature = "capture")]
mod clock;
#[cfg(feature = "cli")]
mod datagrams;
mod decoded;
mod detect;
mod error;
mod framing;
mod guess;
#[cfg(feature = "capture")]
mod gzip;
mod hex;
mod input;
mod json;
mod logs;
mod message;
mod reader;
mod summary;
mod text;

#[cfg(feature = "capture")]
pub use binary::PcapWriter;
#[cfg(feature = "cli")]
pub(crate) use binary::{Block, Commenter, foreign_by_extension};
#[cfg(feature = "cli")]
pub(crate) use datagrams::Datagrams;
pub use error::{Error, ErrorKind};
#[cfg(feature = "cli")]
pub(crate) use json::recognise_records;
pub use json::{JsonError, JsonReader};
pub use reader::{Options, Reader};
pub use summary::{Group, Summary};
#[cfg(feature = "cli")]
pub(crate) use text::hex_line;
pub use text::{looks_like_literal, parse_literal};

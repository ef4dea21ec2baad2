//! The device whose access is in question: what its USIM holds and what it can do.
//!
//! Clauses are those of TS 31.102 V18.3.0, TS 24.368 V18.2.0, and TS 22.011 and TS 23.122 V18.5.0.

mod card;
mod document;
mod dump;
mod error;
mod profile;
mod read;
mod write;

pub(crate) use dump::is_dump_line;
pub use error::ProfileError;
pub use profile::Profile;
pub use profile::device::Device;
pub use profile::nas::Nas;

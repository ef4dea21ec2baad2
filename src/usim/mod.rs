//! The device whose access is in question: what its USIM holds and what it can do.
//!
//! Clauses are those of TS 31.102 V18.3.0, TS 24.368 V18.2.0, and TS 22.011 and TS 23.122 V18.5.0.

mod card;
mod device;
mod document;
mod dump;
mod error;
mod files;
mod imsi;
mod nas;
mod notes;
mod profile;
mod read;
mod write;

pub use device::Device;
pub(crate) use dump::is_dump_line;
pub use error::ProfileError;
pub use nas::Nas;
pub use profile::Profile;

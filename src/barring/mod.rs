//! Whether an attempt may go ahead, from what a cell has broadcast and what the device has been told.
//!
//! Each part uses only those above it in this table.
//!
//! | Part | Job |
//! |---|---|
//! | `timer`, `request`, `cell_id`, `need`, `nas_event`, `verdict` | The public types of the question and the answer |
//! | `state` | What is remembered of a cell and of the device, and how a message changes it |
//! | `engine` | Evaluates rules, also when a fact is missing, and explains the result |
//! | `checks` | The rules that several radios share |
//! | `radio` | The rules of each radio |
//! | `judge`, `who_is_barred` | The entry points: one device's verdict, and every kind of device's |

mod cell_id;
mod checks;
mod engine;
pub(crate) mod judge;
mod nas_event;
mod need;
mod radio;
mod request;
mod state;
mod timer;
mod verdict;
pub(crate) mod who_is_barred;

pub use cell_id::CellId;
pub(crate) use engine::evaluate::Fingerprint;
pub use engine::question::Roaming;
pub use nas_event::{NasEvent, NasEventKind};
pub use need::{Need, NeedKind};
pub(crate) use radio::rules;
pub use request::{Attempt, Core, Coverage, Domain, Request};
pub(crate) use state::cell::early_messages::Boundary;
pub(crate) use state::cell::sysinfo::{Block, Reported, SysInfo};
pub(crate) use state::device::heard::Heard;
pub(crate) use state::device::place::{Location, System};
pub(crate) use state::device::rrc_request::ConnectionRequest;
pub(crate) use state::device::{DeviceState, Latest, modem, signalling};
pub(crate) use state::snapshot::CellSnapshot;
pub(crate) use state::update::{Effect, Update};
pub use timer::Timer;
pub use verdict::{Answer, Cause, Citation, Outcome, Status, Step, Verdict};
pub use who_is_barred::{Group, WhoIsBarred};

//! A timeline as one self-contained page.
//!
//! A [`Log`] gathers the events, with each distinct reasoning and message kept once. The template holds
//! the summary and what it is about, and the page's script draws the rest from JSON when it is looked at.

mod log;
mod message;
mod page;
mod parts;
mod scope;
mod signalling;
mod store;
mod summary;
mod track;

use std::io::{self, Write};

pub(crate) use log::Log;
pub(crate) use scope::Scope;

use crate::barring::{Attempt, Request};
use crate::base::frame::Frame;
use crate::capture::Summary;
use crate::message::Record;
use crate::timeline::{FeedError, Timeline};
use crate::usim::Profile;

/// One device's verdicts over time as a web page, as `timeline --html` writes it.
///
/// The page is one file that loads nothing. Its size is bounded, and it says so if it has left
/// something out. Of the profile's IMSI it shows five digits. It holds the messages that the verdicts
/// cite, without any IMSI, IMEI or temporary identity.
///
/// ```
/// use cellbar::{Attempt, Channel, Frame, Report, Request};
///
/// let profile = "hplmn = '001-01'\naccess_classes = [3]\nnas.eab = true".parse()?;
/// let mut report = Report::new(profile, Request::new(Attempt::Attach), &[Attempt::Attach]);
/// report.feed(Frame::new("lte-sib14".parse::<Channel>()?, [0x40, 0x40]))?;
///
/// let mut page = Vec::new();
/// report.write(&["a pasted SIB14"], &mut page)?;
/// assert!(String::from_utf8(page)?.contains("this device is barred from attach"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug)]
pub struct Report {
    timeline: Timeline,
    log: Log,
}

impl Report {
    /// Follows these `attempts`, as [`Timeline::new`] does.
    pub fn new(profile: Profile, request: Request, attempts: &[Attempt]) -> Self {
        Self {
            log: Log::new(profile.clone(), request.clone(), attempts),
            timeline: Timeline::new(profile, request, attempts),
        }
    }

    /// Decodes a frame and takes it in. Feed frames in time order.
    ///
    /// # Errors
    /// See [`FeedError`]. The page then says that part of the input was not used.
    pub fn feed(&mut self, frame: Frame) -> Result<(), FeedError> {
        let number = frame.number;
        let fed = self.timeline.feed(frame);
        self.log.lacks_input |= fed.is_err();
        self.take_events(Some(number));
        fed
    }

    /// As [`feed`](Self::feed), for a message from a [`Decoder`](crate::Decoder) of the caller's.
    ///
    /// # Errors
    /// See [`FeedError`].
    pub fn observe(&mut self, record: &Record) -> Result<(), FeedError> {
        let observed = self.timeline.observe(record);
        self.log.lacks_input |= observed.is_err();
        self.take_events(Some(record.frame.number));
        observed
    }

    /// Takes the summary of a [`Reader`](crate::capture::Reader) that has finished. The page then says if
    /// part of that input failed, or was passed over though it may bear on the verdicts.
    pub fn note_input(&mut self, summary: &Summary) {
        self.log.note_input(summary);
    }

    /// Lets the running timers end, and writes the page. `inputs` name where the frames came from.
    ///
    /// # Errors
    /// Those of `out`.
    pub fn write(mut self, inputs: &[&str], mut out: impl Write) -> io::Result<()> {
        let inputs = inputs.iter().map(ToString::to_string).collect();
        let scope = Scope { inputs, at: None, filter: None };
        self.log.end_input(self.timeline.monitor(), &scope);
        self.timeline.run_out();
        self.take_events(None);
        self.log.write(self.timeline.monitor(), &scope, &mut out)
    }

    fn take_events(&mut self, frame: Option<u64>) {
        let events = self.timeline.events();
        self.log.add(&events, self.timeline.monitor(), frame);
    }
}

//! The frames in UDP datagrams that arrive one by one. The socket is the caller's.

use std::time::Duration;

use super::error::Place;
use super::message::Miss;
use super::{Error, Summary, framing};
use crate::Frame;

/// Numbers and counts datagrams as a [`Reader`](super::Reader) does the packets of a capture.
pub(crate) struct Datagrams {
    /// The port that they are sent to.
    port: u16,
    pub summary: Summary,
}

impl Datagrams {
    /// Where GSMTAP is sent unless a tool is told otherwise.
    pub(crate) const USUAL_PORT: u16 = framing::GSMTAP_PORT;

    pub(crate) fn new(port: u16) -> Self {
        Self { port, summary: Summary::new("UDP", true) }
    }

    /// The frame in a datagram, or `None` if it holds nothing for cellbar. No error is fatal.
    pub(crate) fn read(&mut self, payload: &[u8], time: Duration) -> Option<Result<Frame, Error>> {
        self.summary.read += 1;
        let number = self.summary.read;
        let outcome = framing::received(self.port, payload)
            .and_then(|message| message.into_frame(time).map_err(|miss| miss.on(message.channel)));
        match outcome {
            Ok(frame) => {
                self.summary.frames += 1;
                Some(Ok(frame.numbered(number)))
            }
            Err(Miss::Unrelated(kind)) => {
                self.summary.skip(kind);
                None
            }
            Err(Miss::Failed(error)) => {
                self.summary.fail(error.cause());
                Some(Err(error.at(Place::Datagram(number))))
            }
        }
    }
}

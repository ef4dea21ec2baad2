//! What taking a container apart leads to: a message, or the reason why there is none.

use std::time::Duration;

use super::error::{Error, ErrorKind, Place};
use super::summary::Kind;
use crate::base::frame::{Direction, NasOrigin};
use crate::codec::tree::LONGEST_MESSAGE;
use crate::{Channel, Frame};

/// A message that still lies inside its packet.
#[derive(Clone, Copy, Debug)]
pub(super) struct Message<'a> {
    pub channel: Channel,
    pub bytes: &'a [u8],
    pub frequency: Option<u32>,
    pub physical_cell: Option<u16>,
    pub nas: NasOrigin,
}

/// Why a packet, record or line gives no frame.
#[derive(Debug)]
pub(super) enum Miss {
    Unrelated(Kind),
    Failed(Error),
}

pub(super) type Found<'a> = Result<Message<'a>, Miss>;

/// What became of one packet, record or message of text.
pub(super) type Outcome = Result<Frame, Miss>;

impl<'a> Message<'a> {
    pub(super) fn new(channel: Channel, bytes: &'a [u8]) -> Self {
        Self { channel, bytes, frequency: None, physical_cell: None, nas: NasOrigin::default() }
    }

    /// Says who sent a NAS message, if the container tells.
    pub(super) fn going(self, direction: Option<Direction>) -> Self {
        Self { nas: NasOrigin { direction, ..self.nas }, ..self }
    }

    /// Says that a NAS message is as it went over the air, and so may really be ciphered.
    pub(super) fn not_deciphered(self) -> Self {
        Self { nas: NasOrigin { as_sent: true, ..self.nas }, ..self }
    }

    /// Adds what the container says of the cell. Tools write a frequency of 0 when they know none,
    /// and an uplink message's frequency does not name its cell.
    pub(super) fn in_cell(self, frequency: Option<u32>, physical_cell: Option<u16>) -> Self {
        let is_uplink = self.channel.is_uplink();
        Self {
            frequency: frequency.filter(|&number| number != 0 && !is_uplink),
            physical_cell,
            ..self
        }
    }

    #[inline(always)]
    pub(super) fn into_frame(self, time: Duration) -> Outcome {
        check_size(self.bytes.len())?;
        Ok(Frame {
            time,
            frequency: self.frequency,
            physical_cell: self.physical_cell,
            nas: NasOrigin { is_logged: self.channel.is_nas(), ..self.nas },
            ..Frame::new(self.channel, self.bytes)
        })
    }
}

/// Refuses a message that is empty or past the limit.
#[inline]
pub(super) fn check_size(octets: usize) -> Result<(), Error> {
    match octets {
        0 => Err(Error::new("the message has no octets")),
        1..=LONGEST_MESSAGE => Ok(()),
        _ => Err(Error::of_kind(ErrorKind::Limit, "the message is too long")
            .detail(format_args!("{octets} octets, and the limit is {LONGEST_MESSAGE}"))),
    }
}

impl Miss {
    pub(super) fn unrelated(what: &'static str) -> Self {
        Self::Unrelated(Kind::Named(what))
    }

    pub(super) fn unsupported(what: &'static str, number: impl Into<u32>) -> Self {
        Self::Unrelated(Kind::Unsupported(what, number.into()))
    }

    /// Something that may bear on access, and that the tool did not record in a form that can be read.
    pub(super) fn unreadable(what: &'static str) -> Self {
        Self::Unrelated(Kind::Unreadable(what))
    }

    /// Signalling with one device that is not read, and so may hide a refusal.
    pub(super) fn dedicated(what: &'static str) -> Self {
        Self::Unrelated(Kind::Dedicated(what))
    }

    /// What a fault in the record or packet of a message on this channel amounts to.
    pub(super) fn on(self, channel: Channel) -> Self {
        match self {
            Self::Failed(_) if channel.may_be_unreadable() => {
                Self::dedicated("NAS or dedicated messages that are cut or empty")
            }
            miss => miss,
        }
    }

    pub(super) fn at(self, place: Place) -> Self {
        match self {
            Self::Failed(error) => Self::Failed(error.at(place)),
            unrelated => unrelated,
        }
    }
}

impl From<Error> for Miss {
    fn from(error: Error) -> Self {
        Self::Failed(error)
    }
}

/// Reads the fields of a header in turn. Running out of octets is an error with a given cause.
pub(super) struct Fields<'a> {
    rest: &'a [u8],
    cause: &'static str,
}

impl<'a> Fields<'a> {
    pub(super) fn new(rest: &'a [u8], cause: &'static str) -> Self {
        Self { rest, cause }
    }

    pub(super) fn rest(&self) -> &'a [u8] {
        self.rest
    }

    #[inline]
    pub(super) fn take(&mut self, count: usize) -> Result<&'a [u8], Error> {
        let taken = self.rest.split_off(..count);
        taken.ok_or_else(|| self.lacks(count))
    }

    #[inline]
    pub(super) fn array<const N: usize>(&mut self) -> Result<[u8; N], Error> {
        let (array, rest) = self.rest.split_first_chunk().ok_or_else(|| self.lacks(N))?;
        self.rest = rest;
        Ok(*array)
    }

    pub(super) fn u8(&mut self) -> Result<u8, Error> {
        self.array().map(u8::from_be_bytes)
    }

    #[inline]
    pub(super) fn be_u16(&mut self) -> Result<u16, Error> {
        self.array().map(u16::from_be_bytes)
    }

    pub(super) fn le_u16(&mut self) -> Result<u16, Error> {
        self.array().map(u16::from_le_bytes)
    }

    pub(super) fn le_u32(&mut self) -> Result<u32, Error> {
        self.array().map(u32::from_le_bytes)
    }

    #[cold]
    fn lacks(&self, count: usize) -> Error {
        let left = self.rest.len();
        Error::of_kind(ErrorKind::Truncated, self.cause)
            .detail(format_args!("{left} octets left where {count} are needed"))
    }
}

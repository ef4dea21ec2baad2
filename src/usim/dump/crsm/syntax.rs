//! Finds the commands and replies in a transcript's line, whatever a terminal or a log puts
//! around them.

use nom::branch::alt;
use nom::bytes::complete::take_till;
use nom::character::complete::{alphanumeric0, char, one_of, space0};
use nom::multi::separated_list1;
use nom::sequence::delimited;
use nom::{IResult, Parser};

use crate::base::Ef;
use crate::usim::dump::location::{Application, Location};

pub(super) enum Event {
    Command(Command),
    Reply(Reply),
    /// `ERROR` or `+CME ERROR` in place of a reply.
    Failure,
    /// `AT+CIMI`, which a line of digits answers.
    ImsiRequest,
    Digits(String),
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Operation {
    Read,
    Update,
    /// GET RESPONSE, which gives facts about a file and not its content.
    Describe,
    Other,
}

#[derive(PartialEq)]
pub(super) struct Command {
    pub(super) operation: Operation,
    id: u16,
    pub(super) offset: usize,
    /// The bytes asked for. 0 asks for all, up to 256.
    pub(super) length: usize,
    pub(super) data: String,
    /// The directories from the master file on, four hex digits each.
    pub(super) path: String,
}

impl Command {
    fn new(fields: &[&str]) -> Option<Self> {
        let text = |index: usize| fields.get(index).copied().unwrap_or_default();
        let number = |index| match text(index) {
            "" => Some(0),
            digits => digits.parse::<u16>().ok(),
        };
        Some(Self {
            operation: match number(0)? {
                176 => Operation::Read,
                192 => Operation::Describe,
                214 => Operation::Update,
                _ => Operation::Other,
            },
            id: number(1)?,
            offset: u16::from_be_bytes([number(2)?.try_into().ok()?, number(3)?.try_into().ok()?])
                .into(),
            length: number(4)?.into(),
            data: text(5).to_owned(),
            path: text(6).to_owned(),
        })
    }

    /// The file addressed, if it bears on access. Without a path it is looked for in the USIM.
    pub(super) fn place(&self) -> Option<(Application, Ef)> {
        let path = match &*self.path {
            "" if self.id == Ef::UacAic.id() => "7FFF5FC0",
            "" => "7FFF",
            path => path,
        };
        let steps = path.as_bytes().chunks(4).map(String::from_utf8_lossy);
        let directory = steps.fold(Location::default(), |at, step| at.follow(&step));
        directory.follow(&format!("{:04X}", self.id)).file()
    }
}

pub(super) struct Reply {
    status: (u8, u8),
    pub(super) data: String,
}

impl Reply {
    fn new(fields: &[&str]) -> Option<Self> {
        let [sw1, sw2, rest @ ..] = fields else {
            return None;
        };
        Some(Self {
            status: (sw1.parse().ok()?, sw2.parse().ok()?),
            data: rest.first().copied().unwrap_or_default().to_owned(),
        })
    }

    pub(super) fn is_success(&self) -> bool {
        matches!(self.status, (0x90, 0) | (0x91, _))
    }

    pub(super) fn is_not_found(&self) -> bool {
        matches!(self.status, (0x6a, 0x82) | (0x94, 0x04))
    }
}

/// The events of a line in upper case, in order.
pub(super) fn events(line: &str) -> impl Iterator<Item = Result<Event, String>> {
    let line = Some(line.trim()).filter(|line| !line.starts_with('#'));
    let mut parts = line.unwrap_or_default().split("+CRSM");
    let before = parts.next().and_then(other_event).map(Ok);
    let exchanges = parts.flat_map(|part| [crsm_event(part), failure(part).map(Ok)]);
    before.into_iter().chain(exchanges.flatten())
}

fn failure(text: &str) -> Option<Event> {
    text.contains("ERROR").then_some(Event::Failure)
}

fn other_event(text: &str) -> Option<Event> {
    let last_word = text.rsplit(' ').next().unwrap_or_default();
    if last_word.len() >= 6 && last_word.bytes().all(|byte| byte.is_ascii_digit()) {
        Some(Event::Digits(last_word.to_owned()))
    } else if text.contains("+CIMI") {
        Some(Event::ImsiRequest)
    } else {
        failure(text)
    }
}

/// Reads what follows `+CRSM`.
fn crsm_event(text: &str) -> Option<Result<Event, String>> {
    let (sign, rest) = text.trim_start().split_at_checked(1)?;
    let fields = fields(rest).map(|(_, fields)| fields).unwrap_or_default();
    match sign {
        // The reply to a command that cannot be read must not go to an earlier one.
        "=" => Some(Ok(Command::new(&fields).map_or(Event::Failure, Event::Command))),
        ":" if fields.first().is_none_or(|first| first.is_empty()) => None,
        ":" => Some(Reply::new(&fields).map(Event::Reply).ok_or_else(|| {
            "a reply must start with two status bytes in decimal, such as 144,0".into()
        })),
        _ => None,
    }
}

/// Fields between commas, quoted or not.
fn fields(text: &str) -> IResult<&str, Vec<&str>, ()> {
    const QUOTES: &str = "\"“”";
    let quoted = delimited(one_of(QUOTES), take_till(|c| QUOTES.contains(c)), one_of(QUOTES));
    let field = delimited(space0, alt((quoted, alphanumeric0)), space0);
    separated_list1(char(','), field).parse(text)
}

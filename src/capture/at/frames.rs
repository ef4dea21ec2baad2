//! Chooses what of a modem's dialogue becomes a frame, and writes that frame's text.
//!
//! Only the commands and responses that bear on access are chosen. All the rest is dropped unseen,
//! and with it every PIN, key and credential.

use crate::base::Ef;
use crate::base::at::{Dialogue, Event, Named, Piece, parameters};
use crate::capture::message::Miss;
use crate::codec::tree::{DecodeError, LONGEST_MESSAGE};
use crate::message::at::is_read;
use crate::{Channel, Frame, decode};

/// Why an AT line gives no frame.
pub(super) enum NoFrame {
    /// It bears on nothing, or cannot be paired. The words name its kind.
    Unrelated(&'static str),
    /// It is of a kind that is read, but its parameters are not as they should be.
    Malformed(DecodeError),
}

/// The usual kind of [`NoFrame::Unrelated`]. It stands for responses too.
const UNRELATED: &str = "AT commands";

/// Makes frames of the pieces of one dialogue.
#[derive(Default)]
pub(super) struct Frames {
    dialogue: Dialogue,
    /// `AT+CFUN=`, until what follows shows whether the modem refused it.
    held: Option<Frame>,
}

impl Frames {
    /// What the pieces of one line or packet give. `model` has the number and time for its frames.
    pub(super) fn read(
        &mut self,
        pieces: Vec<Piece>,
        model: &Frame,
    ) -> Vec<Result<Frame, NoFrame>> {
        let mut outcomes = Vec::new();
        let (mut is_used, mut kind) = (false, UNRELATED);
        for piece in pieces {
            let event = self.dialogue.event(piece);
            match event {
                Event::Echo => continue,
                Event::Error if self.held.take().is_some() => {
                    outcomes.push(Err(NoFrame::Unrelated(UNRELATED)));
                }
                _ => outcomes.extend(self.release().map(Ok)),
            }
            let text = match text_of(event) {
                Ok(text) => text,
                Err(other) => {
                    kind = other.unwrap_or(kind);
                    continue;
                }
            };
            is_used = true;
            let bytes = &text.as_bytes()[..text.len().min(LONGEST_MESSAGE + 1)];
            let frame = decode(Channel::At, bytes)
                .map(|_| Frame { bytes: bytes.into(), ..model.clone() })
                .map_err(NoFrame::Malformed);
            match frame {
                Ok(frame) if text.starts_with("AT+CFUN=") => self.held = Some(frame),
                outcome => outcomes.push(outcome),
            }
        }
        if !is_used {
            outcomes.push(Err(NoFrame::Unrelated(kind)));
        }
        outcomes
    }

    /// The frame that waits for its result. Call this when anything else happens, or at the end.
    pub(super) fn release(&mut self) -> Option<Frame> {
        self.held.take()
    }

    /// Whether a command awaits its response.
    pub(super) fn is_waiting(&self) -> bool {
        self.dialogue.is_waiting()
    }
}

impl NoFrame {
    pub(super) fn into_miss(self, malformed: impl FnOnce(DecodeError) -> Miss) -> Miss {
        match self {
            Self::Unrelated(kind) => Miss::unrelated(kind),
            Self::Malformed(error) => malformed(error),
        }
    }
}

/// The text of an event's frame. If it has none, perhaps a kind to count it as that tells the user more
/// than the usual one.
fn text_of(event: Event) -> Result<String, Option<&'static str>> {
    match event {
        Event::Imsi(digits) => Ok(format!("AT+CIMI\r\n{digits}")),
        Event::Response(response) if bears_on_access(&response) => {
            Ok(format!("{}: {}", response.name, response.parameters))
        }
        Event::Command(command) if is_setting(&command) => {
            Ok(format!("AT{}={}", command.name, command.parameters))
        }
        Event::Card { response, .. } if response.name == "+CSIM" => Err(Some("+CSIM responses")),
        Event::Card { command: Some(command), response } if concerns_access(&command) => {
            Ok(format!("AT+CRSM={}\r\n+CRSM: {}", command.parameters, response.parameters))
        }
        Event::Card { command: None, .. } => Err(Some("+CRSM responses without their command")),
        _ => Err(None),
    }
}

fn number_at(named: &Named, position: usize) -> Option<i32> {
    parameters(&named.parameters).nth(position)?.value.parse().ok()
}

/// The answer to a test command has a list in brackets in place of the first number, and a program's
/// own remark has words there.
pub(super) fn bears_on_access(response: &Named) -> bool {
    match &*response.name {
        "+CEER" => !response.parameters.is_empty(),
        // TS 27.007 7.3: only format 2 gives the network's code.
        "+COPS" => number_at(response, 1) == Some(2),
        name => is_read(name) && number_at(response, 0).is_some(),
    }
}

fn is_setting(command: &Named) -> bool {
    match &*command.name {
        "+CFUN" => number_at(command, 0).is_some(),
        // TS 27.007 7.3: these modes select a network.
        "+COPS" => matches!(number_at(command, 0), Some(0 | 1 | 4)),
        _ => false,
    }
}

/// Whether `AT+CRSM` is about a file that bears on access. Other files hold keys. So may a file of the
/// same identifier in another directory, if that starts with 4F (TS 102 221 8.2).
fn concerns_access(command: &Named) -> bool {
    let path = parameters(&command.parameters).nth(6).unwrap_or_default().value;
    match number_at(command, 1).and_then(|id| Ef::with_id(id.try_into().ok()?)) {
        Some(Ef::UacAic) => path.is_empty() || path.to_ascii_uppercase().ends_with("5FC0"),
        file => file.is_some(),
    }
}

//! Pairs responses with the commands without which they cannot be read.

use super::{Named, Piece};

/// Commands whose response is a bare number that is no IMSI: the IMEI and the ICCID.
const OTHER_NUMBERS: [&str; 4] = ["+CGSN", "+GSN", "+CCID", "+ICCID"];

/// A [`Piece`] in the light of those before it.
#[derive(Debug)]
pub(crate) enum Event {
    Command(Named),
    /// The last command again before any response: a log may show it as sent and as echoed.
    Echo,
    /// A response that says by itself what it is.
    Response(Named),
    /// The response to a command to the card, with that command if the log shows it.
    Card {
        command: Option<Named>,
        response: Named,
    },
    /// The digits that answer `AT+CIMI` (TS 27.007 5.6).
    Imsi(String),
    /// Digits that answer another command, or one that the log does not show.
    OtherNumber,
    Ok,
    Error,
}

/// What is still unanswered at some point of a log.
#[derive(Debug, Default)]
pub(crate) struct Dialogue {
    /// The last command, until it is answered.
    pending: Option<Named>,
    /// The last command to the card, until it is answered.
    card_command: Option<Named>,
    /// Whether a command was sent while the IMEI or ICCID was awaited, so that the next number is that.
    other_number_first: bool,
    /// Whether a command to the card has been sent while another awaited its response.
    pub overtaken: bool,
}

impl Dialogue {
    pub(crate) fn event(&mut self, piece: Piece) -> Event {
        match piece {
            Piece::Command(command) => self.command(command),
            Piece::Response(response) => self.response(response),
            Piece::Number(_) if std::mem::take(&mut self.other_number_first) => Event::OtherNumber,
            Piece::Number(digits) => match self.pending.take() {
                Some(command) if command.name == "+CIMI" && digits.len() <= 15 => {
                    Event::Imsi(digits)
                }
                _ => Event::OtherNumber,
            },
            Piece::Ok => {
                self.pending = None;
                self.other_number_first = false;
                Event::Ok
            }
            Piece::Error => {
                (self.pending, self.card_command, self.other_number_first) = (None, None, false);
                Event::Error
            }
        }
    }

    /// Whether a command awaits its response.
    pub(crate) fn is_waiting(&self) -> bool {
        self.pending.is_some()
    }

    fn command(&mut self, command: Named) -> Event {
        if self.pending.as_ref() == Some(&command) {
            return Event::Echo;
        }
        let earlier = self.pending.replace(command.clone());
        self.other_number_first = earlier.is_some_and(|it| OTHER_NUMBERS.contains(&&*it.name));
        if command.is_for_the_card() {
            self.overtaken |= self.card_command.as_ref().is_some_and(|other| *other != command);
            self.card_command = Some(command.clone());
        }
        Event::Command(command)
    }

    fn response(&mut self, response: Named) -> Event {
        self.pending.take_if(|command| command.name == response.name);
        let digits = response.parameters.trim_matches('"');
        match &*response.name {
            // Some makers put the name in front of the IMSI.
            "+CIMI" if digits.bytes().all(|byte| byte.is_ascii_digit()) && !digits.is_empty() => {
                Event::Imsi(digits.into())
            }
            name if response.is_for_the_card() => {
                let command = self.card_command.take().filter(|command| command.name == name);
                Event::Card { command, response }
            }
            _ => Event::Response(response),
        }
    }
}

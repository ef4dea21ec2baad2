//! An AT log as a card dump: the answer to `AT+CIMI`, and the files that `AT+CRSM` and `AT+CSIM` read
//! or write (TS 27.007 5.6, 8.17, 8.18).
//!
//! A reply does not name its file, so it counts only together with the command before it.

mod crsm;
mod csim;
mod status;

use super::location::Application;
use super::numbered_lines;
use super::shown::Shown;
use crate::base::Ef;
use crate::base::at::{Dialogue, Event, Line, Named, Piece, Terminal};
use crate::base::config::Error;
use crate::usim::Profile;
use crate::usim::card::File;
use crate::usim::card::files::Content;
use crate::usim::profile::imsi::Imsi;
use csim::Selections;

/// Whether a line has a command to the card or its reply.
pub(super) fn is_about_files(line: &str) -> bool {
    let is_card = |piece: &Piece| matches!(piece, Piece::Command(it) | Piece::Response(it) if it.is_for_the_card());
    line.contains('+') && Line::of(line).pieces.iter().any(is_card)
}

/// Whether the text has any AT line. Zephyr's hex dumps show it only in several lines together.
pub(super) fn is_at_log<'a>(mut lines: impl Iterator<Item = &'a str>) -> bool {
    let mut terminal = Terminal::default();
    lines.any(|line| terminal.read(line).is_at)
}

pub(super) fn read(text: &str) -> Result<Profile, Error> {
    let mut terminal = Terminal::default();
    read_lines(
        numbered_lines(text).map(|(number, line)| (number, terminal.read(line))),
        "AT command transcript",
    )
}

/// Each line comes with the number by which an error is to name it. `kind` names their source.
pub(in crate::usim) fn read_lines(
    lines: impl Iterator<Item = (usize, Line)>,
    kind: &str,
) -> Result<Profile, Error> {
    let mut session = Session::default();
    for (number, line) in lines {
        for piece in line.pieces {
            let event = session.dialogue.event(piece);
            session.handle(event, number).map_err(|message| Error::new(number, message))?;
        }
    }
    session.give_up_waiting();
    if session.is_imsi_asked && !session.is_imsi_shown {
        session.shown.remark("no IMSI is found in answer to AT+CIMI".into());
    }
    session.shown.into_profile(kind)
}

#[derive(Default)]
struct Session {
    shown: Shown,
    dialogue: Dialogue,
    selections: Selections,
    /// Whether a command to the card awaits its reply.
    is_waiting: bool,
    is_imsi_asked: bool,
    is_imsi_shown: bool,
}

impl Session {
    fn handle(&mut self, event: Event, line: usize) -> Result<(), String> {
        match event {
            Event::Command(command) if command.name == "+CIMI" => self.is_imsi_asked = true,
            Event::Command(command) if command.is_for_the_card() => {
                self.give_up_waiting();
                self.is_waiting = true;
            }
            Event::Imsi(digits) => {
                let file = File::new(Some(line), Imsi::new(&digits).map(Content::Imsi));
                self.shown.insert((Application::Usim, Ef::Imsi), file);
                self.is_imsi_shown = true;
            }
            Event::Card { command: Some(command), response } => {
                self.is_waiting = false;
                return self.exchange(&command, &response, line);
            }
            Event::Card { command: None, .. } if self.dialogue.overtaken => {
                return Err(
                    "replies cannot be paired with their commands; each must follow its own".into(),
                );
            }
            Event::Card { command: None, .. } => {
                self.selections.forget_files();
                self.shown.remark(
                    "replies without their command are skipped, as they name no file (ATE1 turns \
                     the echo on)"
                        .into(),
                );
            }
            Event::Error if self.is_waiting => {
                self.is_waiting = false;
                self.selections.forget_files();
            }
            _ => {}
        }
        Ok(())
    }

    fn exchange(&mut self, command: &Named, reply: &Named, line: usize) -> Result<(), String> {
        if command.name == "+CSIM" {
            return self.selections.exchange(command, reply, line, &mut self.shown);
        }
        // The modem selects the file for this command by itself.
        self.selections.forget_files();
        crsm::exchange(command, reply, line, &mut self.shown)
    }

    /// Whether a command without a reply has changed the card or selected a file is not known.
    fn give_up_waiting(&mut self) {
        if std::mem::take(&mut self.is_waiting) {
            self.selections.forget_files();
            self.shown.remark("commands to the card whose reply is not shown are skipped".into());
        }
    }
}

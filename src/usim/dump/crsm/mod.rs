//! A transcript of `AT+CRSM` commands and their replies (TS 27.007 8.18).
//!
//! A reply does not name its file, so it counts only together with the command before it.

mod image;
mod syntax;

use std::collections::BTreeMap;

use self::image::Image;
use self::syntax::{Command, Event, Operation, Reply};
use super::location::Application;
use super::numbered_lines;
use super::shown::Shown;
use crate::base::Ef;
use crate::base::config::Error;
use crate::usim::Profile;
use crate::usim::card::File;
use crate::usim::card::files::{Content, octets};
use crate::usim::profile::imsi::Imsi;

pub(super) fn is_mentioned(line: &str) -> bool {
    let line = line.to_ascii_uppercase();
    line.contains("+CRSM=") || line.contains("+CRSM:")
}

pub(super) fn read(text: &str) -> Result<Profile, Error> {
    let mut session = Session::default();
    for (number, line) in numbered_lines(text) {
        for event in syntax::events(&line.to_ascii_uppercase()) {
            let handled = event.and_then(|event| session.handle(event, number));
            handled.map_err(|message| Error::new(number, message))?;
        }
    }
    let mut shown = session.shown;
    for (place, image) in session.images {
        image.show(place, &mut shown);
    }
    shown.into_profile("AT command transcript")
}

#[derive(Default)]
struct Session {
    shown: Shown,
    images: BTreeMap<(Application, Ef), Image>,
    /// The command that awaits its reply.
    pending: Option<Command>,
    /// Whether a command has been sent while another awaited its reply.
    overtaken: bool,
    /// Whether `AT+CIMI` awaits its reply.
    imsi_asked: bool,
}

impl Session {
    fn handle(&mut self, event: Event, line: usize) -> Result<(), String> {
        let imsi_asked = std::mem::take(&mut self.imsi_asked);
        match event {
            Event::Command(command) => {
                // A log may hold a command twice: as sent, and as echoed.
                self.overtaken |= self.pending.as_ref().is_some_and(|other| *other != command);
                self.pending = Some(command);
            }
            Event::Reply(reply) => match self.pending.take() {
                Some(command) => self.exchange(&command, &reply, line)?,
                None if self.overtaken => {
                    return Err("replies cannot be paired with their commands; each must follow \
                                its own"
                        .into());
                }
                None => self.shown.remark(
                    "replies without their command are skipped, as they name no file (ATE1 turns \
                     the echo on)"
                        .into(),
                ),
            },
            Event::Failure => self.pending = None,
            Event::ImsiRequest => self.imsi_asked = true,
            Event::Digits(digits) if imsi_asked => {
                let file = File::new(Some(line), Imsi::new(&digits).map(Content::Imsi));
                self.shown.insert((Application::Usim, Ef::Imsi), file);
            }
            Event::Digits(_) => {}
        }
        Ok(())
    }

    fn exchange(&mut self, command: &Command, reply: &Reply, line: usize) -> Result<(), String> {
        let Some(place @ (_, ef)) = command.place() else {
            return Ok(());
        };
        // Without a path, 4F06 may be another directory's file, and its absence proves nothing.
        let ambiguous = ef == Ef::UacAic && command.path.is_empty();
        if !reply.is_success() {
            if reply.is_not_found() && !ambiguous {
                self.shown.insert_missing(place);
            }
            return Ok(());
        }
        if ambiguous {
            let remark = format!("file 4F06 is read without a path: taken to be {ef}");
            self.shown.remark(remark);
        }
        let hex = match command.operation {
            Operation::Update => &command.data,
            _ => &reply.data,
        };
        let data = octets(hex).map_err(|cause| format!("{ef} {cause}"))?;
        let image = self.images.entry(place).or_default();
        match command.operation {
            Operation::Describe => image.describe(&data),
            Operation::Read if data.is_empty() => {
                return Err(format!("the reply for {ef} reports success but has no data"));
            }
            Operation::Read => image.read(command.offset, &data, command.length, line),
            Operation::Update => image.write(command.offset, &data, line),
            Operation::Other => {}
        }
        Ok(())
    }
}

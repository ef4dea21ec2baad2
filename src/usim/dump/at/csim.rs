//! `AT+CSIM`, which passes any command to the card (TS 27.007 8.17). A read or a write does not name
//! its file, and is about the one that was selected last (TS 102 221 clause 11).

use std::collections::BTreeMap;

use super::status::Status;
use crate::base::at::{Named, parameters};
use crate::usim::card::files::octets;
use crate::usim::dump::location::Location;
use crate::usim::dump::shown::Shown;

const SELECT: u8 = 0xa4;
const READ_BINARY: u8 = 0xb0;
const GET_RESPONSE: u8 = 0xc0;
const UPDATE_BINARY: u8 = 0xd6;

/// The class byte of the commands to a 2G SIM (TS 51.011 9.2).
const SIM_CLASS: u8 = 0xa0;

/// What is selected on each logical channel. A channel goes by its class byte.
#[derive(Default)]
pub(super) struct Selections(BTreeMap<u8, Selection>);

#[derive(Clone, Copy)]
struct Selection {
    location: Location,
    /// Whether the log shows the directory being selected.
    is_directory_shown: bool,
    /// Whether the log shows the file being selected, and nothing since that may have selected another.
    is_file_shown: bool,
    /// Whether the last command was SELECT, so that GET RESPONSE describes the file.
    is_fresh: bool,
}

impl Selection {
    /// On the basic channel, a modem keeps the directory of its own application selected.
    fn initial(class: u8) -> Self {
        let directory = match class {
            0 => "ADF.USIM",
            SIM_CLASS => "DF.GSM",
            _ => "MF",
        };
        let location = Location::default().follow(directory);
        Self { location, is_directory_shown: false, is_file_shown: false, is_fresh: false }
    }

    /// TS 102 221 11.1.1.2: P1 says whether `name` is an identifier, an application or a path.
    fn select(&mut self, p1: u8, name: &[u8], status: Status, shown: &mut Shown) {
        const BY_APPLICATION: u8 = 4;
        const BY_PATH_FROM_MF: u8 = 8;
        let start = if p1 == BY_PATH_FROM_MF { Location::default() } else { self.location };
        let steps = name.chunks(if p1 == BY_APPLICATION { name.len().max(1) } else { 2 });
        let target = steps.fold(start, |at, step| at.follow(&hex::encode(step)));
        let is_directory_shown = self.is_directory_shown
            || p1 == BY_PATH_FROM_MF
            || matches!(name, [0x3f | 0x7f | 0xa0, ..]);
        if status.is_success() {
            let location = if name.is_empty() { Location::default() } else { target };
            *self = Self { location, is_directory_shown, is_file_shown: true, is_fresh: true };
        } else if let Some(place) =
            target.file().filter(|_| status.is_not_found() && is_directory_shown)
        {
            shown.insert_missing(place);
        }
    }
}

impl Selections {
    /// Something has happened that may have selected another file.
    pub(super) fn forget_files(&mut self) {
        self.0.values_mut().for_each(|selection| selection.is_file_shown = false);
    }

    /// Adds what a command and its reply show of a file. Other commands, such as those that verify a
    /// PIN or authenticate, are passed over.
    pub(super) fn exchange(
        &mut self,
        command: &Named,
        reply: &Named,
        line: usize,
        shown: &mut Shown,
    ) -> Result<(), String> {
        let (apdu, answer) = (counted_octets(command), counted_octets(reply));
        let (Some(&[class, instruction, p1, p2, ref body @ ..]), Some(&[ref data @ .., sw1, sw2])) =
            (apdu.as_deref(), answer.as_deref())
        else {
            self.forget_files();
            shown.remark(
                "AT+CSIM commands or replies that are not whole, in hex, are skipped".into(),
            );
            return Ok(());
        };
        let status = Status(sw1, sw2);
        let length = body.first().map_or(0, |&length| usize::from(length));
        let sent = body.get(1..=length).unwrap_or_default();
        let selection = self.0.entry(class).or_insert_with(|| Selection::initial(class));
        let is_fresh = std::mem::take(&mut selection.is_fresh);
        match instruction {
            SELECT => selection.select(p1, sent, status, shown),
            // TS 102 221 11.1.3.2: with its highest bit set, P1 holds a short file identifier.
            READ_BINARY | UPDATE_BINARY if p1 >= 0x80 || !selection.is_file_shown => {
                selection.is_file_shown = false;
                shown.remark(
                    "AT+CSIM reads and writes that follow no SELECT of their file are skipped"
                        .into(),
                );
            }
            _ => {}
        }
        let Some(place @ (_, ef)) = selection.location.file().filter(|_| selection.is_file_shown)
        else {
            return Ok(());
        };
        let offset = usize::from(u16::from_be_bytes([p1, p2]));
        match (instruction, status) {
            // "Wrong length", with the number of bytes that are left.
            (READ_BINARY, Status(0x6c, left @ 1..)) => {
                shown.image(place).set_size(offset + usize::from(left))
            }
            (GET_RESPONSE, Status(0x6c, _)) => selection.is_fresh = is_fresh,
            _ if !status.is_success() => {}
            (SELECT, _) => shown.image(place).describe(data),
            (GET_RESPONSE, _) if is_fresh => shown.image(place).describe(data),
            (READ_BINARY, _) if data.is_empty() => {
                return Err(format!("the reply for {ef} reports success but has no data"));
            }
            (READ_BINARY, _) => shown.image(place).read(offset, data, length, line),
            (UPDATE_BINARY, _) if sent.is_empty() => {
                shown.forget(place, "is written with data that the command does not show");
            }
            (UPDATE_BINARY, _) => shown.image(place).write(offset, sent, line),
            _ => {}
        }
        Ok(())
    }
}

/// The octets of `LENGTH,"HEX"`. The length counts hex digits, or on some modems octets.
fn counted_octets(line: &Named) -> Option<Vec<u8>> {
    let mut list = parameters(&line.parameters);
    let length: usize = list.next()?.value.parse().ok()?;
    octets(list.next()?.value)
        .ok()
        .filter(|octets| [octets.len() * 2, octets.len()].contains(&length))
}

//! `AT+CRSM`, whose every command names its file (TS 27.007 8.18).

use super::status::Status;
use crate::base::Ef;
use crate::base::at::{Named, parameters};
use crate::usim::card::files::octets;
use crate::usim::dump::location::{Application, Location};
use crate::usim::dump::shown::Shown;

const READ_BINARY: u16 = 176;
/// It gives facts about a file, and not its content.
const GET_RESPONSE: u16 = 192;
const UPDATE_BINARY: u16 = 214;

struct Command<'a> {
    operation: u16,
    id: u16,
    offset: usize,
    /// The bytes to read or write. A read of 0 asks for all, up to 256.
    length: usize,
    data: &'a str,
    /// The directories from the master file on, four hex digits each.
    path: &'a str,
}

impl<'a> Command<'a> {
    fn new(list: &'a str) -> Option<Self> {
        let text = |index: usize| parameters(list).nth(index).unwrap_or_default().value;
        let number = |index| match text(index) {
            "" => Some(0),
            digits => digits.parse::<u16>().ok(),
        };
        let offset = [number(2)?.try_into().ok()?, number(3)?.try_into().ok()?];
        Some(Self {
            operation: number(0)?,
            id: number(1)?,
            offset: u16::from_be_bytes(offset).into(),
            length: number(4)?.into(),
            data: text(5),
            path: text(6),
        })
    }

    /// The file addressed, if it bears on access. Without a path it is looked for in the USIM.
    fn place(&self) -> Option<(Application, Ef)> {
        let path = match self.path {
            "" if self.id == Ef::UacAic.id() => "7FFF5FC0",
            "" => "7FFF",
            path => path,
        };
        let steps = path.as_bytes().chunks(4).map(String::from_utf8_lossy);
        let directory = steps.fold(Location::default(), |at, step| at.follow(&step));
        directory.follow(&format!("{:04X}", self.id)).file()
    }
}

/// Adds what a command and its reply show of a file.
pub(super) fn exchange(
    command: &Named,
    reply: &Named,
    line: usize,
    shown: &mut Shown,
) -> Result<(), String> {
    let text = |index: usize| parameters(&reply.parameters).nth(index).unwrap_or_default().value;
    let (Ok(sw1), Ok(sw2)) = (text(0).parse(), text(1).parse()) else {
        return Err("a reply must start with two status bytes in decimal, such as 144,0".into());
    };
    let status = Status(sw1, sw2);
    let Some(command) = Command::new(&command.parameters) else {
        shown.remark("AT+CRSM commands whose numbers are not decimal are skipped".into());
        return Ok(());
    };
    let Some(place @ (_, ef)) = command.place() else {
        return Ok(());
    };
    // Without a path, 4F06 may be another directory's file, and its absence proves nothing.
    let is_ambiguous = ef == Ef::UacAic && command.path.is_empty();
    if !status.is_success() {
        if status.is_not_found() && !is_ambiguous {
            shown.insert_missing(place);
        }
        return Ok(());
    }
    if is_ambiguous {
        shown.remark(format!("file 4F06 is read without a path: taken to be {ef}"));
    }
    let hex = if command.operation == UPDATE_BINARY { command.data } else { text(2) };
    let data = octets(hex).map_err(|cause| format!("{ef} {cause}"))?;
    match command.operation {
        GET_RESPONSE => shown.image(place).describe(&data),
        READ_BINARY if data.is_empty() => {
            return Err(format!("the reply for {ef} reports success but has no data"));
        }
        READ_BINARY => shown.image(place).read(command.offset, &data, command.length, line),
        UPDATE_BINARY if data.is_empty() => {
            shown.forget(place, "is written with data that the command does not show");
        }
        UPDATE_BINARY => shown.image(place).write(command.offset, &data, line),
        _ => {}
    }
    Ok(())
}

//! A session with pySim-shell as copied from the terminal: each prompt has the path of the selected
//! file and a command, and the lines up to the next prompt are that command's output.

use serde_json::Value;

use super::location::{Application, Location};
use super::shown::Shown;
use super::{numbered_lines, pysim_json, pysim_shell, says_not_found, without_comment};
use crate::base::Ef;
use crate::base::config::Error;
use crate::usim::Profile;
use crate::usim::card::File;
use crate::usim::card::files::octets;

/// The path and the command in a line such as `pySIM-shell (00:MF/ADF.USIM)> select EF.IMSI`. Older
/// versions have no channel number.
pub(super) fn prompt(line: &str) -> Option<(&str, &str)> {
    let (shell, rest) = line.split_once('(')?;
    let (place, command) = rest.split_once(")>")?;
    let is_ours = shell.trim_end().to_ascii_lowercase().ends_with("pysim-shell");
    is_ours.then(|| (place.split(':').nth(1).unwrap_or(place), command.trim()))
}

/// One command with its output.
struct Turn<'a> {
    line: usize,
    location: Location,
    name: String,
    arguments: &'a str,
    output: Vec<(usize, &'a str)>,
}

pub(super) fn read(text: &str) -> Result<Profile, Error> {
    let mut shown = Shown::default();
    let mut lines = numbered_lines(text).peekable();
    let is_output = |(_, line): &(usize, &str)| prompt(without_comment(line)).is_none();
    // The first turn stands for what precedes the first prompt, which may be the rest of an export.
    let (mut line, mut path, mut command) = (1, "", "export");
    loop {
        let (name, arguments) = command.split_once([' ', '\t']).unwrap_or((command, ""));
        let turn = Turn {
            line,
            location: Location::default().follow(path),
            name: name.to_ascii_lowercase(),
            arguments: arguments.trim(),
            output: std::iter::from_fn(|| lines.next_if(is_output)).collect(),
        };
        turn.apply(&mut shown)?;
        let Some((number, text)) = lines.next() else {
            return shown.into_profile("pySim-shell session");
        };
        (line, (path, command)) = (number, prompt(without_comment(text)).unwrap_or_default());
    }
}

impl Turn<'_> {
    fn apply(&self, shown: &mut Shown) -> Result<(), Error> {
        let lines: Vec<&str> = self.output.iter().map(|(_, line)| without_comment(line)).collect();
        let output = lines.join("\n");
        let lower = output.to_ascii_lowercase();
        let has_failed =
            ["exception", "error", "not a recognized"].iter().any(|it| lower.contains(it));
        match (&*self.name, self.location.file()) {
            ("export", _) => pysim_shell::read_script(self.output.iter().copied(), shown),
            ("fsdump", _) => match first_json(&output) {
                Some(json) => pysim_json::add_fsdump(&json, shown),
                None => shown.remark("the output of `fsdump` is not valid JSON: skipped".into()),
            },
            ("select", _) if has_failed && says_not_found(&output) => {
                self.location
                    .follow(self.arguments)
                    .file()
                    .into_iter()
                    .for_each(|it| shown.insert_missing(it));
            }
            _ if has_failed => {}
            // It writes both files of whichever application has them.
            ("update_imsi_plmn", _) => {
                for application in [Application::Usim, Application::Sim] {
                    shown.forget((application, Ef::Imsi), UNSEEN_CHANGE);
                }
            }
            (_, Some(place @ (_, ef))) => {
                let applied = self.apply_to_file(place, &output, shown);
                applied.map_err(|cause| Error::new(self.line, format!("{ef} {cause}")))?;
            }
            _ => {}
        }
        Ok(())
    }

    fn apply_to_file(
        &self,
        place: (Application, Ef),
        output: &str,
        shown: &mut Shown,
    ) -> Result<(), String> {
        let ef = place.1;
        match &*self.name {
            "read_binary" | "read_binary_decoded" if output.trim().is_empty() => {
                shown.remark(format!("the output of a read of {ef} is not shown"));
            }
            "read_binary" => {
                // A terminal wraps a long line, and other text may follow the last output.
                let lines = output.lines().filter(|line| !line.is_empty());
                let data = octets(
                    &lines.take_while(|line| octets(&line.repeat(2)).is_ok()).collect::<String>(),
                )?;
                let (offset, length) =
                    (self.option("--offset")?.unwrap_or(0), self.option("--length")?);
                if data.is_empty() {
                    shown.remark(format!("the output of a read of {ef} is not hex: skipped"));
                    return Ok(());
                }
                shown.image(place).write(offset, &data, self.line);
                if length.is_none() {
                    shown.image(place).set_size(offset + data.len());
                }
            }
            "update_binary" => {
                let words: Vec<&str> = self.arguments.split_whitespace().collect();
                let is_data = |at: &usize| {
                    !words[*at].starts_with('-') && (*at == 0 || words[at - 1] != "--offset")
                };
                let data = (0..words.len()).find(is_data).map_or("", |at| words[at]);
                let data = octets(data.trim_matches(['\'', '"']))?;
                shown.image(place).write(self.option("--offset")?.unwrap_or(0), &data, self.line);
            }
            "read_binary_decoded" => self.add_decoded(place, output, shown),
            "update_binary_decoded" if !self.arguments.contains("--json-path") => {
                self.add_decoded(place, self.arguments.trim_start_matches('\''), shown);
            }
            "update_binary_decoded"
            | "edit_binary_decoded"
            | "ust_service_activate"
            | "ust_service_deactivate" => {
                shown.forget(place, UNSEEN_CHANGE);
            }
            _ => {}
        }
        Ok(())
    }

    fn add_decoded(&self, place: (Application, Ef), text: &str, shown: &mut Shown) {
        match first_json(text) {
            Some(json) => pysim_json::add(place, &json, Some(self.line), shown),
            None => {
                shown.insert(place, File::new(Some(self.line), Err("is not valid JSON".into())))
            }
        }
    }

    /// The number after an option, in decimal or as `0x10`.
    fn option(&self, name: &str) -> Result<Option<usize>, String> {
        let words = self.arguments.split([' ', '\t', '=']).filter(|word| !word.is_empty());
        let Some(word) = words.skip_while(|word| !word.eq_ignore_ascii_case(name)).nth(1) else {
            return Ok(None);
        };
        let number =
            word.strip_prefix("0x").map_or(word.parse(), |digits| u16::from_str_radix(digits, 16));
        number
            .map(|number| Some(number.into()))
            .map_err(|_| format!("has no number up to 65535 after {name}"))
    }
}

const UNSEEN_CHANGE: &str = "is changed by a command that does not show the result";

/// The JSON value at the start of a text.
fn first_json(text: &str) -> Option<Value> {
    serde_json::Deserializer::from_str(text).into_iter().next()?.ok()
}

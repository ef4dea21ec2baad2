//! The report in which pySim-prog lists what it is about to write to a card. It has the keys too.

use super::location::Application;
use super::shown::Shown;
use super::{numbered_lines, pysim_read, without_comment};
use crate::base::Ef;
use crate::base::config::Error;
use crate::usim::Profile;
use crate::usim::card::File;
use crate::usim::card::files::Content;
use crate::usim::profile::imsi::Imsi;

/// The label in lower case and the value of a line such as ` > IMSI     : 001010000000003`.
fn parameter(line: &str) -> Option<(String, &str)> {
    let (label, value) = line.strip_prefix('>')?.split_once(':')?;
    Some((label.trim().to_ascii_lowercase(), value.trim()))
}

pub(super) fn is_report_line(line: &str) -> bool {
    parameter(line).is_some_and(|(label, _)| label == "mcc/mnc")
        || line
            .get(..25)
            .is_some_and(|start| start.eq_ignore_ascii_case("Generated card parameters"))
}

/// People read a card before and after they program it, so the output of pySim-read around the report
/// counts too. What comes last wins.
pub(super) fn read(text: &str) -> Result<Profile, Error> {
    let mut shown = Shown::default();
    let mut lines = numbered_lines(text).peekable();
    let (mut network, mut programmed) = ("", None);
    while let Some((number, line)) = lines.next() {
        let line = without_comment(line);
        if line.to_ascii_lowercase().starts_with("dry run") {
            shown.remark("this was a dry run: the card itself was not programmed".into());
        }
        let Some((label, value)) = parameter(line) else {
            pysim_read::read_entry(number, line, &mut lines, &mut shown);
            continue;
        };
        let mut add =
            |ef, content| shown.insert((Application::Usim, ef), File::new(Some(number), content));
        match &*label {
            // The card keeps what it had.
            _ if value.eq_ignore_ascii_case("None") => {}
            "mcc/mnc" => network = value,
            "acc" => add(Ef::Acc, Content::from_hex(Ef::Acc, value)),
            "imsi" if programmed.replace(value).is_some_and(|earlier| earlier != value) => {
                return Err(Error::new(
                    number,
                    "pySim-prog reports on several cards here; keep one",
                ));
            }
            "imsi" => {
                // Old versions print 001/01 as 1/1, which does not tell the MNC's length.
                let home = network
                    .parse()
                    .ok()
                    .filter(|&home| Imsi::new(value).is_ok_and(|imsi| imsi.starts_with(home)));
                add(Ef::Imsi, Imsi::new(value).map(Content::Imsi));
                if let Some(home) = home {
                    add(Ef::Ad, Ok(Content::MncLength(home.mnc_length())));
                }
            }
            _ => {}
        }
    }
    shown.into_profile("pySim-prog report")
}

//! Reads the lines of a log in their order. Some drivers log each read from the serial port by itself,
//! so that a response may end in a later line, even in the middle of a number.

use super::escapes::unescape;
use super::line::Line;

/// The most text that is held while its line end is awaited, in bytes.
const LONGEST_PARTIAL: usize = 4096;

/// The reader of one log.
#[derive(Debug, Default)]
pub(crate) struct Terminal {
    /// The parts so far of a line that has not ended.
    partial: String,
    /// The last entry of a Zephyr log, while the rows of a hex dump may follow it.
    zephyr_entry: Option<String>,
}

impl Terminal {
    pub(crate) fn read(&mut self, line: &str) -> Line {
        let line = line.trim();
        if line.is_empty() || line.starts_with('#') {
            return Line::default();
        }
        if let Some(entry) = self.zephyr_entry.clone()
            && let Some(octets) = zephyr_row(line)
        {
            return Line { prefix: entry, ..self.add_part(&String::from_utf8_lossy(&octets)) };
        }
        let is_zephyr =
            ["<dbg>", "<inf>", "<wrn>", "<err>"].iter().any(|level| line.contains(level));
        self.zephyr_entry = is_zephyr.then(|| line.into());
        match mbed_part(line) {
            Some((prefix, part)) => {
                Line { prefix: prefix.into(), is_at: true, ..self.add_part(&unescape(part)) }
            }
            None => Line::of(line),
        }
    }

    /// The lines that this part completes.
    fn add_part(&mut self, part: &str) -> Line {
        self.partial.push_str(part);
        let whole = match self.partial.rfind(['\r', '\n']) {
            _ if self.partial.len() > LONGEST_PARTIAL => self.partial.len(),
            Some(end) => end + 1,
            None => 0,
        };
        Line::of(self.partial.drain(..whole).as_str())
    }
}

/// Splits a line of Mbed OS, such as `AT RX (12): <cr><ln>+CEREG: 2`.
fn mbed_part(line: &str) -> Option<(&str, &str)> {
    let (prefix, rest) = line.split_once("AT RX (").or_else(|| line.split_once("AT TX ("))?;
    let (count, part) = rest.split_once("):")?;
    count.trim().parse::<u16>().ok()?;
    Some((prefix, part.strip_prefix(' ').unwrap_or(part)))
}

/// The octets in a row of Zephyr's hex dump, such as `4f 4b 0d 0a |OK..`.
fn zephyr_row(line: &str) -> Option<Vec<u8>> {
    let (octets, _) = line.split_once('|')?;
    hex::decode(octets.replace(' ', "")).ok()
}

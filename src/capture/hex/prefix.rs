//! What stands before a message's octets: `@SECONDS`, a channel, or a tool's label.

use std::time::Duration;

use super::errors::{stamped, wrong_size};
use super::{digits, labels, notation, plain};
use crate::Channel;
use crate::base::text::{nearest, quoted};
use crate::capture::framing::is_gsm_block;
use crate::capture::{Error, ErrorKind};

/// `[@SECONDS] [CHANNEL]`.
pub(crate) struct Prefix {
    pub time: Option<Duration>,
    pub channel: Option<Channel>,
}

impl Prefix {
    /// Splits it off the start of a trimmed line.
    pub(crate) fn split(mut text: &str) -> Result<(Self, &str), Error> {
        let mut time = None;
        if let Some(rest) = text.strip_prefix('@') {
            let rest = rest.trim_start();
            let (word, rest) = rest.split_once(char::is_whitespace).unwrap_or((rest, ""));
            time = Some(seconds(word).ok_or_else(|| {
                let detail = format!("{} is not a number of seconds, like @12.5", quoted(word));
                Error::new("bad time").detail(detail)
            })?);
            text = rest.trim_start();
        }
        let mut channel = None;
        if let Some((word, rest)) = first_word(text) {
            channel = Channel::named(word);
            match channel {
                Some(_) => text = rest,
                None if is_like_channel(word) => return Err(unknown_channel(word)),
                None => {}
            }
        }
        Ok((Self { time, channel }, text))
    }
}

/// Whether a trimmed line starts with a time or a channel, and so begins a message. Decoded text has
/// lines like `sib2: {` and `sib2 :`, which do not count.
pub(crate) fn is_present(text: &str) -> bool {
    let is_decode = text.ends_with(':') || text.ends_with(": {");
    let names_channel = |(word, _)| !is_decode && Channel::named(word).is_some();
    text.starts_with('@') || first_word(text).is_some_and(names_channel)
}

/// Decimal seconds, exact to the nanosecond.
pub(crate) fn seconds(word: &str) -> Option<Duration> {
    let (whole, fraction) = word.split_once('.').unwrap_or((word, ""));
    let mut digits = whole.bytes().chain(fraction.bytes()).peekable();
    digits.peek()?;
    if !digits.all(|digit| digit.is_ascii_digit()) {
        return None;
    }
    let whole = if whole.is_empty() { 0 } else { whole.parse().ok()? };
    let places = fraction.bytes().chain([b'0'; 9]).take(9);
    let nanoseconds = places.fold(0, |sum, digit| sum * 10 + u32::from(digit - b'0'));
    Some(Duration::new(whole, nanoseconds))
}

/// A first word that is set off as a channel would be, and what follows it.
fn first_word(text: &str) -> Option<(&str, &str)> {
    let is_inside = |c: char| c.is_ascii_alphanumeric() || matches!(c, '.' | '-' | '_');
    // The channel `at` is a common word too, so it counts only before a run of hex.
    let after_at = text.strip_prefix("at").and_then(|rest| rest.strip_prefix([' ', '\t', ':']));
    if let Some(rest) = after_at
        .map(str::trim_start)
        .filter(|rest| hex::decode(rest).is_ok_and(|it| !it.is_empty()))
    {
        return Some(("at", rest));
    }
    // No other channel starts with a hex digit.
    if !text.starts_with(|c: char| c.is_ascii_alphabetic() && !c.is_ascii_hexdigit()) {
        return None;
    }
    let (word, after) = text.split_at(text.find(|c| !is_inside(c)).unwrap_or(text.len()));
    let rest = after.trim_start();
    match rest.strip_prefix(':') {
        Some(rest) if !rest.starts_with(':') => Some((word, rest.trim_start())),
        None if after.is_empty() || rest.len() < after.len() && !rest.starts_with('=') => {
            Some((word, rest))
        }
        _ => None,
    }
}

fn is_like_channel(word: &str) -> bool {
    const FAMILIES: [&str; 7] = ["lte", "ltem", "nb", "nr", "rrc", "umts", "gsm"];
    let family = word.split_once(['.', '-', '_']).map(|(family, _)| family);
    family.is_some_and(|family| FAMILIES.iter().any(|known| known.eq_ignore_ascii_case(family)))
}

fn unknown_channel(word: &str) -> Error {
    let names = Channel::all().flat_map(|channel| [channel.name(), channel.alias()]);
    let name = nearest(word, names).unwrap_or_default();
    Error::of_kind(ErrorKind::UnknownChannel, "unknown channel")
        .detail(format_args!("{}; did you mean `{name}`?", quoted(word)))
}

/// The octets of a statement that may have a tool's free text in front.
pub(crate) fn octets(text: &str, channel: Option<Channel>) -> Result<Vec<u8>, Error> {
    // A MIB such as 0b1000 is spelt like four bits, and no MIB is as short as that.
    let is_mib =
        matches!(channel, Some(Channel::LteBcchBch | Channel::NrBcchBch)) && text.len() == 6;
    // Bits have no digit above 1, so most lines need no closer look.
    if (is_mib || text.bytes().skip(2).any(|digit| digit > b'1'))
        && let Ok(octets) = hex::decode(text)
    {
        return Ok(octets);
    }
    let (label, rest) = split_label(text);
    let (announced, rest) = split_length(rest);
    let octets = match notation::octets(rest, !label.is_empty(), channel) {
        Ok(octets) => octets,
        Err(error) => {
            let found = trailing_block(rest)
                .or_else(|| labels::octets(rest))
                .or_else(|| labels::octets(text));
            return found.ok_or_else(|| explain(text, error));
        }
    };
    match announced {
        Some(size) if size != octets.len() => Err(wrong_size(octets.len(), size)),
        _ => Ok(octets),
    }
}

/// Splits off Osmocom's free text, or gr-gsm's two frame counters, which end in a colon and a space.
fn split_label(text: &str) -> (&str, &str) {
    let unquoted = text.split(['\'', '"']).next().unwrap_or(text);
    let Some(end) = unquoted.rfind(": ").or_else(|| unquoted.rfind(":\t")) else {
        return ("", text);
    };
    let label = &text[..end];
    let is_counter = |word: &str| word.bytes().all(|digit| digit.is_ascii_digit());
    let rest = text[end + 1..].trim_start();
    let counts_frames = label.split_once(' ').is_some_and(|(a, b)| is_counter(a) && is_counter(b));
    if counts_frames || !plain::is_plain(label) { (label, rest) } else { ("", text) }
}

/// Splits off a length in brackets, as in `[23] 59 06`.
fn split_length(text: &str) -> (Option<usize>, &str) {
    let split = || {
        let (length, rest) = text.strip_prefix('[')?.split_once("] ")?;
        Some((Some(length.trim().parse().ok()?), rest.trim_start()))
    };
    split().unwrap_or((None, text))
}

/// A GSM block at the end of free text. Its size and header show where it starts.
fn trailing_block(text: &str) -> Option<Vec<u8>> {
    let is_hex = |word: &&str| word.bytes().all(|digit| digit.is_ascii_hexdigit());
    let mut words: Vec<_> = text.split_whitespace().rev().take_while(is_hex).collect();
    words.reverse();
    hex::decode(words.concat()).ok().filter(|block| is_gsm_block(block))
}

/// Names what stands in front of the hex: a clock time, or one word that was meant as a channel.
fn explain(text: &str, error: Error) -> Error {
    if digits::starts_with_stamp(text) {
        return stamped();
    }
    match first_word(text) {
        Some((word, rest)) if plain::is_plain(rest) && !text.contains(": ") => {
            plain::hex(rest).map_or(error, |_| unknown_channel(word))
        }
        _ => error,
    }
}

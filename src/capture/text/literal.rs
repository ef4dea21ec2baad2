//! One message given by itself, as a command-line argument or in a fixture.

use super::colour;
use super::parser::Parser;
use crate::capture::decoded::{Opening, opening};
use crate::capture::hex::prefix;
use crate::capture::hex::prefix::Prefix;
use crate::capture::hex::statement::Statement;
use crate::capture::message::Miss;
use crate::capture::{Error, ErrorKind, at};
use crate::{Channel, Frame};

/// Reads one message: `HEX`, `CHANNEL:HEX` or `CHANNEL HEX`, in any style that a text file may have.
///
/// Unlike in a file, plain hex may wrap over lines. `channel` serves if the text names none, and
/// without either the channel is guessed.
///
/// ```
/// use cellbar::Channel;
/// use cellbar::capture::parse_literal;
///
/// let frame = parse_literal("lte-mib:{0xa8, 0x7c, 0x0}", None)?;
/// assert_eq!(frame, parse_literal("a8:7c:00", Some(Channel::LteBcchBch))?);
/// # Ok::<(), cellbar::capture::Error>(())
/// ```
///
/// # Errors
/// If the text is not exactly one message, or its channel cannot be told.
pub fn parse_literal(text: &str, channel: Option<Channel>) -> Result<Frame, Error> {
    let mut parser = Parser::for_literal(channel);
    let text = crate::base::encoding::decode(text.as_bytes());
    let mut lines = (1..).zip(text.lines());
    let (mut frame, mut unrelated) = (None, None);
    loop {
        let line = lines.next();
        match line {
            Some((number, line)) => parser.feed(number, line),
            None => parser.close(),
        }
        while let Some(outcome) = parser.take() {
            match outcome {
                Ok(_) if frame.is_some() => {
                    let error = Error::new("more than one message");
                    return Err(error.detail("give each by itself, or put them in a file"));
                }
                Ok(first) => frame = Some(first),
                Err(Miss::Unrelated(kind)) => unrelated = Some(kind),
                Err(Miss::Failed(error)) => return Err(error),
            }
        }
        if line.is_none() {
            return frame.ok_or_else(|| match unrelated {
                Some(kind) => {
                    Error::of_kind(ErrorKind::Unsupported, "no message that cellbar reads")
                        .detail(kind)
                }
                None => Error::new("the message has no octets"),
            });
        }
    }
}

/// `CHANNEL HEX`, which reads back as these octets. The few that would be taken for bits get `0x` in front.
#[cfg(feature = "cli")]
pub(crate) fn hex_line(channel: Channel, octets: &[u8]) -> String {
    let digits = hex::encode(octets);
    let reads_back = prefix::octets(&digits, Some(channel)).is_ok_and(|read| read == octets);
    format!("{channel} {}{digits}", if reads_back { "" } else { "0x" })
}

/// Whether a command-line argument that names no file was meant as a message, even a faulty one,
/// rather than as a file's name. It decodes no message.
///
/// ```
/// use cellbar::capture::looks_like_literal;
///
/// assert!(looks_like_literal("a87c0") && looks_like_literal("lte-mbi:a87c00"));
/// assert!(!looks_like_literal("drive test.pcap") && !looks_like_literal("capture"));
/// ```
pub fn looks_like_literal(text: &str) -> bool {
    let text = crate::base::encoding::decode(text.as_bytes());
    let text = colour::strip(&text);
    let text = text.trim();
    let has_channel = Prefix::split(text).is_ok_and(|(prefix, rest)| {
        prefix.channel.is_some() && (text.contains(':') || !(rest.is_empty() || is_path(rest)))
    });
    if has_channel
        || at::is_response(text)
        || matches!(opening(text, [].into_iter()), Opening::Yes { .. })
        || text.contains('\n')
        || text.contains("\\x") && text.contains(['\'', '"'])
    {
        return true;
    }
    // What follows a channel that may be misspelt.
    let tail = text.split_once([':', ' ']).map(|(_, tail)| tail);
    !is_path(text)
        && (is_mostly_hex(text)
            || tail
                .is_some_and(|tail| (tail.len() > 3 || text.contains(':')) && is_mostly_hex(tail))
            || text.contains(['[', '{', '\'', '"', ',', ':']) && spells_octets(text))
}

fn spells_octets(line: &str) -> bool {
    Statement::new(line).text().is_ok_and(|text| prefix::octets(text, None).is_ok())
}

/// Whether the text ends like `.pcap` or `.mi2log`, or has a directory and no spaces.
fn is_path(text: &str) -> bool {
    let extension = text.rsplit_once('.').map(|(_, extension)| extension);
    let is_word = |word: &str| {
        (1..=6).contains(&word.len()) && word.bytes().all(|byte| byte.is_ascii_alphanumeric())
    };
    extension.is_some_and(is_word) || text.contains('/') && !text.contains(' ')
}

/// Whether the text is hex digits and separators, but for a slip of one in five.
fn is_mostly_hex(text: &str) -> bool {
    let text = text.replace("0x", "").replace("\\x", "");
    let digits = text.chars().filter(char::is_ascii_hexdigit).count();
    let slips = text.chars().filter(|c| c.is_alphabetic() && !c.is_ascii_hexdigit()).count();
    let has_number = text.contains(|c: char| c.is_ascii_digit());
    digits > 0 && (slips == 0 || has_number && slips * 4 <= digits)
}

//! Tells profiles and card dumps apart by their content.

use std::str::FromStr;

use super::{Profile, ProfileError, dump};
use crate::base::at::Line;
use crate::base::channel::Channel;
use crate::base::config::{Document, DocumentErrorKind, Error};
use crate::base::encoding::decode;
use crate::base::frame::Frame;
use crate::base::text::without_fences;

/// The size of the largest profile in TOML, in bytes. Parsing takes many times as much memory.
const MAX_TOML: usize = 1 << 20;

const KINDS: &str = "a profile (TOML or JSON), the output of pySim-shell, pySim-read or pySim-prog, an AT log, \
                     or the configuration of srsUE or UERANSIM";

impl Profile {
    /// The size of the largest input that [`Profile::parse`] accepts, in bytes.
    pub const MAX_INPUT: usize = 16 << 20;

    /// Reads a profile or a card dump, recognised by content, in any ordinary text encoding.
    ///
    /// A profile is TOML, or the JSON that this type serializes to. A dump is the output of
    /// pySim-shell, pySim-read or pySim-prog, an AT log, or the configuration of srsUE or UERANSIM.
    /// [`Profile::notes`] says what a dump could not tell.
    ///
    /// # Errors
    ///
    /// If the input is none of these, is malformed, gives two values for one thing, or is larger
    /// than [`Profile::MAX_INPUT`].
    pub fn parse(bytes: &[u8]) -> Result<Self, ProfileError> {
        from_bytes(bytes).map_err(ProfileError)
    }

    /// Reads the card from the answers to `AT+CIMI` and `AT+CRSM` among these frames, such as those of a
    /// Nordic modem trace. Frames of other channels than [`Channel::At`] are passed over.
    ///
    /// # Errors
    ///
    /// If the frames show nothing of the card, or a file is malformed.
    pub fn from_frames(frames: impl IntoIterator<Item = Frame>) -> Result<Self, ProfileError> {
        let frames = frames.into_iter().filter(|frame| frame.channel == Channel::At);
        let lines = frames
            .map(|frame| (frame.number as usize, Line::of(&String::from_utf8_lossy(&frame.bytes))));
        dump::read_at_lines(lines, "modem trace").map_err(|error| match error.line {
            Some(number) => {
                ProfileError(Error::new(None, format!("frame {number}: {}", error.message)))
            }
            None => ProfileError(error),
        })
    }
}

/// Reads a profile in TOML.
impl FromStr for Profile {
    type Err = ProfileError;

    fn from_str(text: &str) -> Result<Self, ProfileError> {
        from_toml(&decode(text.as_bytes())).map_err(ProfileError)
    }
}

fn from_bytes(bytes: &[u8]) -> Result<Profile, Error> {
    check_size(bytes.len(), Profile::MAX_INPUT, "a card dump")?;
    let text = without_fences(&decode(bytes));
    let expected = |found: &str| Err(Error::new(None, format!("{found}; expected {KINDS}")));
    if text.trim().is_empty() {
        return expected("the file is empty");
    }
    if text.trim_start().starts_with('{') {
        return from_json(&text);
    }
    if let Some(dump) = dump::read(&text) {
        return dump;
    }
    match from_toml(&text) {
        Err(_) if text.contains('\0') => expected("this is not text"),
        Err(error) if !text.contains('=') => {
            Err(Error { message: format!("not recognised; expected {KINDS}"), ..error })
        }
        profile => profile,
    }
}

fn from_toml(text: &str) -> Result<Profile, Error> {
    check_size(text.len(), MAX_TOML, "a profile")?;
    Document::parse(text)?.root().read()
}

fn from_json(text: &str) -> Result<Profile, Error> {
    // A syntax error of serde_json quotes nothing of the input, and ends with its position.
    let json = serde_json::from_str(text).map_err(|error| {
        let cause = error.to_string();
        let message = match cause.split(" at line ").next().unwrap_or_default() {
            "recursion limit exceeded" => "brackets are nested too deeply".into(),
            cause => format!("not valid JSON at column {}: {cause}", error.column()),
        };
        Error::new(error.line(), message).of_kind(DocumentErrorKind::Syntax)
    })?;
    if dump::is_fsdump(&json) {
        return dump::read_fsdump(&json);
    }
    Document::from_json(json).root().read()
}

fn check_size(size: usize, limit: usize, what: &str) -> Result<(), Error> {
    if size > limit {
        let message = format!("too large: {what} may have up to {} MiB", limit >> 20);
        return Err(Error::new(None, message).of_kind(DocumentErrorKind::Limit));
    }
    Ok(())
}

//! Tells the kinds of profile text apart by their content.

use std::str::FromStr;

use super::{Profile, ProfileError};
use crate::text::decode;
use crate::text::toml::{Document, Error};

impl Profile {
    /// The size of the largest input that [`Profile::parse`] accepts, in bytes.
    pub const MAX_INPUT: usize = 16 << 20;

    /// Reads a profile in TOML or in its JSON form, in any ordinary text encoding.
    ///
    /// # Errors
    ///
    /// If the input is neither, is malformed, or gives two values for one thing.
    pub fn parse(bytes: &[u8]) -> Result<Self, ProfileError> {
        let text = decode(bytes);
        if text.trim_start().starts_with('{') {
            let json = serde_json::from_str(&text)
                .map_err(|e| ProfileError(Error::new(None, format!("not valid JSON: {e}"))))?;
            return Document::from_json(json)
                .root()
                .read()
                .map_err(ProfileError);
        }
        text.parse()
    }
}

/// Reads a profile in TOML.
impl FromStr for Profile {
    type Err = ProfileError;

    fn from_str(text: &str) -> Result<Self, ProfileError> {
        let document = Document::parse(&decode(text.as_bytes())).map_err(ProfileError)?;
        document.root().read().map_err(ProfileError)
    }
}

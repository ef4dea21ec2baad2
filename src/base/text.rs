//! Users' text: reading it as it was saved, and showing it safely.

use std::borrow::Cow;

/// Escapes control and direction-changing characters, so that text from a file cannot drive a
/// terminal.
pub fn printable(text: &str) -> Cow<'_, str> {
    let unsafe_char =
        |c: char| c.is_control() || matches!(c, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
    if !text.contains(unsafe_char) {
        return Cow::Borrowed(text);
    }
    let mut shown = String::with_capacity(text.len());
    for c in text.chars() {
        if unsafe_char(c) {
            shown.extend(c.escape_default());
        } else {
            shown.push(c);
        }
    }
    Cow::Owned(shown)
}

/// Empties the lines of a Markdown code fence that was copied with its content.
pub(crate) fn without_fences(text: &str) -> String {
    let is_fence = |line: &str| line.trim_start().starts_with("```");
    let lines = text.split_inclusive('\n');
    lines.map(|line| if is_fence(line) { "\n" } else { line }).collect()
}

/// Quotes a user's word for a message: printable, and cut to a readable length.
pub(crate) fn quoted(word: &str) -> String {
    const LONGEST: usize = 60;
    match word.char_indices().nth(LONGEST) {
        Some((end, _)) => format!("`{}...`", printable(&word[..end])),
        None => format!("`{}`", printable(word)),
    }
}

/// The known name that is closest to a misspelt one.
pub(crate) fn nearest<'a>(word: &str, known: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let word: String = word.chars().take(100).collect::<String>().to_lowercase();
    // Slips of the hand are close by edits, and shortened names by what they share.
    let likeness = |name: &str| {
        let name = name.to_lowercase();
        let is_part = word.len() > 2 && name.ends_with(&word);
        strsim::jaro_winkler(&word, &name)
            + strsim::normalized_damerau_levenshtein(&word, &name)
            + f64::from(u8::from(is_part))
    };
    known
        .into_iter()
        .map(|name| (likeness(name), name))
        .max_by(|a, b| a.0.total_cmp(&b.0))
        .map(|(_, name)| name)
}

/// The message for a name that is not known, such as "unknown key `x`; did you mean `y`?".
pub(crate) fn unknown_name<'a>(
    what: &str,
    word: &str,
    known: impl IntoIterator<Item = &'a str>,
) -> String {
    match nearest(word, known) {
        Some(name) => format!("unknown {what} {}; did you mean `{name}`?", quoted(word)),
        None => format!("unknown {what} {}", quoted(word)),
    }
}

/// A word that does not spell a value of the type asked for.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct ParseError(pub(crate) String);

/// Implements `Serialize` through `Display` and `Deserialize` through `FromStr`.
macro_rules! serde_as_text {
    ($type:ty) => {
        impl serde::Serialize for $type {
            fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                serializer.collect_str(self)
            }
        }

        impl<'de> serde::Deserialize<'de> for $type {
            fn deserialize<D: serde::Deserializer<'de>>(input: D) -> Result<Self, D::Error> {
                let text = <String as serde::Deserialize>::deserialize(input)?;
                text.parse().map_err(serde::de::Error::custom)
            }
        }
    };
}
pub(crate) use serde_as_text;

/// Declares an enumeration whose values users write as words, in any letter case.
macro_rules! keywords {
    (
        $(#[$meta:meta])* $vis:vis enum $type:ident as $what:literal {
            $($(#[$doc:meta])* $variant:ident = $word:literal,)+
        }
    ) => {
        $(#[$meta])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        $vis enum $type {
            $($(#[$doc])* $variant,)+
        }

        impl $type {
            /// Every value.
            pub const ALL: &'static [Self] = &[$(Self::$variant),+];

            /// The word that stands for the value in text and JSON.
            pub const fn name(self) -> &'static str {
                match self {
                    $(Self::$variant => $word,)+
                }
            }
        }

        impl std::fmt::Display for $type {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                f.pad(self.name())
            }
        }

        impl std::str::FromStr for $type {
            type Err = $crate::base::text::ParseError;

            fn from_str(word: &str) -> Result<Self, Self::Err> {
                let all = Self::ALL.iter().copied();
                let found = all.clone().find(|value| value.name().eq_ignore_ascii_case(word.trim()));
                found.ok_or_else(|| {
                    $crate::base::text::ParseError($crate::base::text::unknown_name($what, word, all.map(Self::name)))
                })
            }
        }

        $crate::base::text::serde_as_text!($type);
    };
}
pub(crate) use keywords;

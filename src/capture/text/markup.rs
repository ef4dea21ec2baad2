//! The marks that source code, Markdown and mail put around what people paste.

/// What Markdown puts around a paste.
pub(super) const FENCE: &str = "```";

pub(super) fn is_comment(text: &str) -> bool {
    text.starts_with('#') || text.starts_with("//") || text.starts_with("/*")
}

/// Whether a trimmed line begins nothing. A lone square bracket is left over from a JSON array of messages.
pub(super) fn is_empty(text: &str) -> bool {
    text.is_empty() || text.starts_with('#') || text.starts_with(FENCE) || text == "]"
}

/// The line without the marks that mail and forums put before a quotation.
pub(super) fn without_quoting(mut line: &str) -> &str {
    while let Some(rest) = line.strip_prefix('>') {
        line = rest.strip_prefix(' ').unwrap_or(rest);
    }
    line
}

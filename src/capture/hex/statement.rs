//! Gathers the lines of one piece of source code, such as an array, and drops its comments.

use super::errors::unclosed;
use crate::base::encoding::LONGEST_LINE;
use crate::capture::{Error, ErrorKind};

/// Casts to an octet, which say nothing of its value.
const CASTS: [&str; 5] = ["(byte)", "(char)", "(unsigned char)", "(uint8_t)", "(u8)"];

#[derive(Default)]
pub(crate) struct Statement {
    text: String,
    /// The brackets that are open.
    depth: usize,
    quote: Option<char>,
    in_comment: bool,
    /// Whether there has been a bracket or a quote.
    has_enclosure: bool,
    /// Whether it declares a C string, which continues up to its semicolon.
    is_c_string: bool,
    /// Whether the latest line asked for another with a backslash.
    is_continued: bool,
}

impl Statement {
    pub(crate) fn new(line: &str) -> Self {
        let declared = line.split_once('=').map(|(declared, _)| declared);
        let is_c = |declared: &str| declared.contains("char ") || declared.contains("int8_t ");
        let mut statement = Self { is_c_string: declared.is_some_and(is_c), ..Self::default() };
        statement.add(line);
        statement
    }

    /// Adds a trimmed line.
    pub(crate) fn add(&mut self, line: &str) {
        let continued = line.strip_suffix('\\');
        let mut rest = continued.unwrap_or(line);
        let start = self.text.len();
        if !self.text.is_empty() && (self.quote.is_none() || !self.is_continued) {
            self.text.push('\n');
        }
        while !rest.is_empty() {
            rest = self.scan(rest);
        }
        if self.quote.is_none() {
            let added = self.text[start..].trim_end().len();
            self.text.truncate(start + added);
        }
        self.is_continued = continued.is_some();
        // Only hex in quotes wraps. Anything else is a stray apostrophe.
        if let Some(quote) = self.quote.filter(|_| !self.is_continued) {
            let inside = line.rsplit(quote).next().unwrap_or(line);
            self.quote = inside.chars().all(|c| c.is_ascii_hexdigit() || c == ' ').then_some(quote);
        }
    }

    /// Takes text up to and including the next character that matters, and returns the rest.
    fn scan<'a>(&mut self, text: &'a str) -> &'a str {
        if self.in_comment {
            let rest = text.split_once("*/").map(|(_, rest)| rest);
            self.in_comment = rest.is_none();
            return rest.unwrap_or_default();
        }
        let matters = |byte: u8| b"#/\\'\"()[]{}".contains(&byte);
        let plain = text.bytes().position(|byte| !byte.is_ascii_alphanumeric() && matters(byte));
        let (plain, text) = text.split_at(plain.unwrap_or(text.len()));
        self.text.push_str(plain);
        let after_cast = CASTS.iter().find_map(|cast| text.strip_prefix(cast));
        if let Some(rest) = after_cast.filter(|_| self.quote.is_none()) {
            return rest;
        }
        let mut chars = text.chars();
        let Some(c) = chars.next() else {
            return "";
        };
        match (self.quote, c) {
            (Some(_), '\\') => {
                self.text.push(c);
                self.text.extend(chars.next());
                return chars.as_str();
            }
            (Some(quote), _) => self.quote = (c != quote).then_some(quote),
            (None, '#') => return "",
            (None, '/') if text.starts_with("//") => return "",
            (None, '/') if text.starts_with("/*") => {
                self.in_comment = true;
                self.text.push(' ');
                return &text[2..];
            }
            (None, '\'' | '"') => self.quote = Some(c),
            (None, '(' | '[' | '{') => self.depth += 1,
            (None, ')' | ']' | '}') => self.depth = self.depth.saturating_sub(1),
            _ => {}
        }
        self.has_enclosure |= self.is_enclosed();
        self.text.push(c);
        chars.as_str()
    }

    pub(crate) fn in_comment(&self) -> bool {
        self.in_comment
    }

    /// Whether a bracket or quote is open, so that even an empty line belongs to it.
    pub(crate) fn is_enclosed(&self) -> bool {
        self.depth > 0 || self.quote.is_some()
    }

    /// Whether it holds no message: it is a comment, or the length that `xxd -i` adds to an array.
    pub(crate) fn is_only_comment(&self) -> bool {
        let is_length = self.text.starts_with("unsigned int ") && self.text.contains("_len = ");
        !self.in_comment && (self.text.is_empty() || is_length)
    }

    /// Whether no more lines should be added. If lines `wrap`, only the limit says so.
    pub(crate) fn is_complete(&self, wrap: bool) -> bool {
        let goes_on = self.is_enclosed()
            || self.in_comment
            || self.is_continued
            || self.text.ends_with('=')
            || self.text.ends_with(',') && !self.has_enclosure
            || self.text.ends_with('"') && self.is_c_string
            || wrap && !self.text.is_empty() && !self.text.ends_with(';');
        !goes_on || self.text.len() > LONGEST_LINE
    }

    pub(crate) fn first_line(&self) -> &str {
        self.text.trim_start().split('\n').next().unwrap_or_default()
    }

    pub(crate) fn is_one_line(&self) -> bool {
        !self.text.contains('\n')
    }

    /// The whole statement, without its comments.
    pub(crate) fn text(&self) -> Result<&str, Error> {
        if self.text.len() > LONGEST_LINE {
            let detail = format!("the limit for its text is {} MiB", LONGEST_LINE >> 20);
            Err(Error::of_kind(ErrorKind::Limit, "the message is too long").detail(detail))
        } else if self.is_enclosed() || self.in_comment {
            Err(unclosed())
        } else {
            Ok(self.text.trim_start())
        }
    }
}

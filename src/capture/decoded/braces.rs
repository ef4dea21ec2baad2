//! ASN.1 value notation (X.680) and JSON, which differ only in their punctuation.
//!
//! A JSON parser would not do: pastes are cut short, and tshark and srsRAN repeat keys.

use super::node::{DEEPEST, Kind, Node};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Token<'a> {
    Value(Kind, &'a str),
    Open(char),
    Close,
    Colon,
    Comma,
    /// `::=`
    Assignment,
    /// `...`, where a person has left something out.
    Ellipsis,
    /// An apostrophe with no partner on its line. Long bit strings wrap.
    OpenString,
    /// Something that neither notation has.
    Stray,
}

/// The next token of a line and the text after it, or `None` at the end of the line.
pub(super) fn token(mut text: &str) -> Option<(Token<'_>, &str)> {
    text = text.trim_start();
    // X.680 12.6.3: a comment ends with the next pair of hyphens, or with its line.
    while let Some(comment) = text.strip_prefix("--") {
        text = comment.split_once("--")?.1.trim_start();
    }
    let mut chars = text.chars();
    let token = match chars.next()? {
        '/' if text.starts_with("//") => return None,
        ':' if text.starts_with("::=") => return Some((Token::Assignment, &text[3..])),
        '.' if text.starts_with("..") => {
            return Some((Token::Ellipsis, text.trim_start_matches('.')));
        }
        '…' => Token::Ellipsis,
        bracket @ ('{' | '[') => Token::Open(bracket),
        '}' | ']' => Token::Close,
        ':' | '=' => Token::Colon,
        ',' | ';' => Token::Comma,
        // Word processors and blogs turn quotes into curly ones.
        '"' | '“' | '”' => return Some(json_string(chars.as_str())),
        '\'' | '‘' | '’' => return Some(quoted_digits(chars.as_str())),
        first if first.is_ascii_alphanumeric() || matches!(first, '-' | '_') => {
            let is_inside = |c: char| c.is_ascii_alphanumeric() || matches!(c, '-' | '_');
            let (word, rest) = text.split_at(text.find(|c| !is_inside(c)).unwrap_or(text.len()));
            let is_number = first.is_ascii_digit() || first == '-';
            return Some((
                Token::Value(if is_number { Kind::Literal } else { Kind::Name }, word),
                rest,
            ));
        }
        _ => Token::Stray,
    };
    Some((token, chars.as_str()))
}

const APOSTROPHES: [char; 4] = ['\'', '‘', '’', '′'];

/// A string whose opening quote has been read. Escapes stay as they are, since no value needs one.
fn json_string(text: &str) -> (Token<'_>, &str) {
    let mut chars = text.char_indices();
    while let Some((end, c)) = chars.next() {
        match c {
            '\\' => _ = chars.next(),
            '"' | '“' | '”' | '″' => {
                let rest = chars.as_str();
                let is_key = rest.trim_start().starts_with(':');
                return (
                    Token::Value(if is_key { Kind::Name } else { Kind::Literal }, &text[..end]),
                    rest,
                );
            }
            _ => {}
        }
    }
    (Token::Stray, "")
}

/// The rest of `'0101'B` or `'5A'H` (X.680 12.10, 12.12).
fn quoted_digits(text: &str) -> (Token<'_>, &str) {
    let Some((digits, after)) = text.split_once(APOSTROPHES) else {
        return (Token::OpenString, text);
    };
    match after.split_at_checked(1) {
        Some(("B" | "b", rest)) => (Token::Value(Kind::Bits, digits), rest),
        Some(("H" | "h", rest)) => (Token::Value(Kind::Hex, digits), rest),
        _ => (Token::Stray, ""),
    }
}

/// Reads values line by line.
#[derive(Default)]
pub(super) struct Parser {
    /// The brackets that are open, the outermost first.
    open: Vec<Brackets>,
    /// The words of the value at hand, each of which names the next: `message c1 : paging :`.
    words: Vec<Node>,
    /// Whether the latest token was a colon, so that the value goes on.
    after_colon: bool,
    /// The start of a string that wraps.
    wrapped: Option<String>,
    values: Vec<Node>,
    has_stopped: bool,
    pub is_too_deep: bool,
}

struct Brackets {
    /// The words in front of them.
    words: Vec<Node>,
    children: Vec<Node>,
    /// Whether something was left out, after which the children no longer count.
    has_gap: bool,
}

impl Parser {
    /// Adds a line, unless nothing in it belongs to the notation.
    pub(super) fn add(&mut self, line: &str) -> bool {
        let joined;
        let mut rest = line;
        if let Some(mut start) = self.wrapped.take() {
            let digits = line.split(APOSTROPHES).next().unwrap_or(line);
            if !digits.chars().all(|c| c.is_ascii_hexdigit() || c.is_whitespace()) {
                return false;
            }
            start.push_str(line);
            if digits.len() == line.len() {
                self.wrapped = Some(start);
                return true;
            }
            joined = start;
            rest = &joined;
        } else if let Some((first, _)) = token(line) {
            if first == Token::Stray {
                return false;
            }
            // Some tools end a member with its line, and without a comma.
            if matches!(first, Token::Value(Kind::Name, _))
                && self.words.len() > 1
                && !self.after_colon
            {
                self.end_value();
            }
        }
        while let Some((token, after)) = token(rest).filter(|_| !self.has_stopped) {
            if token == Token::OpenString {
                self.wrapped = Some(format!("'{after}"));
                break;
            }
            self.take(token);
            rest = after;
        }
        true
    }

    fn take(&mut self, token: Token<'_>) {
        self.after_colon = matches!(token, Token::Colon | Token::Assignment);
        match token {
            Token::Value(kind, text) => {
                if self.words.last().is_some_and(|last| !last.is_name()) {
                    self.end_value();
                }
                self.words.push(Node::new(kind, text));
            }
            // An array around whole messages, such as tshark's, can be of any length.
            Token::Open('[') if self.open.is_empty() && self.words.is_empty() => {}
            Token::Open(_) => {
                let words = std::mem::take(&mut self.words);
                self.open.push(Brackets { words, children: Vec::new(), has_gap: false });
            }
            Token::Close => {
                self.end_value();
                self.close(true);
            }
            Token::Comma => self.end_value(),
            // Only the type matters in `value BCCH-BCH-Message ::=`.
            Token::Assignment => _ = self.words.drain(..self.words.len().saturating_sub(1)),
            Token::Ellipsis => {
                self.end_value();
                self.open.last_mut().into_iter().for_each(|brackets| brackets.has_gap = true);
            }
            Token::Colon | Token::OpenString => {}
            Token::Stray => self.has_stopped = true,
        }
        let depth: usize = self.open.iter().map(|brackets| brackets.words.len().max(1)).sum();
        self.is_too_deep |= depth + self.words.len() > DEEPEST;
        self.has_stopped |= self.is_too_deep;
    }

    fn end_value(&mut self) {
        let words = std::mem::take(&mut self.words);
        // Words outside all brackets are prose after the value.
        if !self.open.is_empty() {
            self.push(words, true);
        }
    }

    fn close(&mut self, is_closed: bool) {
        let Some(Brackets { mut words, children, has_gap }) = self.open.pop() else {
            return;
        };
        match words.last_mut() {
            Some(last) => last.children = children,
            None => words.push(Node::named("", children)),
        }
        self.push(words, is_closed && !has_gap);
    }

    /// Puts each word under the one before it, and the first into the brackets that are open.
    fn push(&mut self, words: Vec<Node>, is_closed: bool) {
        let words = words.into_iter().rev().map(|word| Node { is_closed, ..word });
        let value = words.reduce(|inner, outer| Node { children: vec![inner], ..outer });
        match self.open.last_mut() {
            Some(brackets) if brackets.has_gap => {}
            Some(brackets) => brackets.children.extend(value),
            None => self.values.extend(value),
        }
    }

    /// Whether no further line can belong to it.
    pub(super) fn is_complete(&self) -> bool {
        self.has_stopped || self.open.is_empty() && !self.values.is_empty()
    }

    /// The outermost values. What the text left open stays open.
    pub(super) fn finish(mut self) -> Vec<Node> {
        // With nothing after it, `1` may be the start of `16`, and a lone word that of another name.
        let is_doubtful = |last: &Node| last.text.ends_with(|c: char| c.is_ascii_digit());
        let is_lone = self.words.len() == 1 && !self.open.is_empty();
        self.words.pop_if(|last| is_lone || is_doubtful(last));
        if !self.open.is_empty() || self.values.is_empty() {
            let words = std::mem::take(&mut self.words);
            self.push(words, false);
        }
        while !self.open.is_empty() {
            self.close(false);
        }
        self.values
    }
}

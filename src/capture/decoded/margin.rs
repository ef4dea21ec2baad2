//! What stands in front of every line of a paste: line numbers, or a logger's time and tag.

/// The words in front of a first line. Later lines have the same words, but for their numbers.
#[derive(Clone, Debug, Default)]
pub(crate) struct Margin(String);

/// A longer start of a line is no margin.
const LONGEST: usize = 200;

impl Margin {
    pub(crate) fn new(start: &str) -> Self {
        Self(if start.len() <= LONGEST { start.trim_start().to_owned() } else { String::new() })
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Keeps only those words that a second line has too.
    pub(super) fn narrow_to(&mut self, line: &str) {
        while self.strip(line).is_none() {
            let shorter = self.0.trim_end().trim_end_matches(|c: char| !c.is_whitespace());
            self.0.truncate(shorter.len());
        }
    }

    /// The line after its margin, with its own indentation.
    pub(crate) fn strip<'a>(&self, mut line: &'a str) -> Option<&'a str> {
        let is_digit = |c: char| c.is_ascii_digit();
        for word in self.0.split_whitespace() {
            line = line.trim_start();
            let mut expected = word;
            while let Some(c) = expected.chars().next() {
                (expected, line) = if is_digit(c) {
                    (
                        expected.trim_start_matches(is_digit),
                        line.strip_prefix(is_digit)?.trim_start_matches(is_digit),
                    )
                } else {
                    (&expected[c.len_utf8()..], line.strip_prefix(c)?)
                };
            }
        }
        let is_set_off = line.is_empty() || line.starts_with(char::is_whitespace);
        (is_set_off || !self.0.ends_with(char::is_whitespace)).then_some(line)
    }
}

/// The columns of white space that a line starts with, and the rest of it.
pub(super) fn indentation(line: &str) -> (usize, &str) {
    let text = line.trim_start();
    let advance =
        |column: usize, c| if c == '\t' { (column + 1).next_multiple_of(8) } else { column + 1 };
    (line[..line.len() - text.len()].chars().fold(0, advance), text.trim_end())
}

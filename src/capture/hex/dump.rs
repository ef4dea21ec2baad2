//! Dumps with offsets, as Wireshark, xxd, hexdump, od, tcpdump, srsRAN and Amarisoft write them.

use super::errors::{ambiguous, wrong_size};
use super::plain::not_hex;
use crate::capture::{Error, ErrorKind};
use crate::codec::tree::LONGEST_MESSAGE;

/// The longest dump: a message, and the headers of its packet.
const LONGEST_DUMP: usize = LONGEST_MESSAGE + 256;

/// The most octets in a row, which is also xxd's limit.
const LONGEST_ROW: usize = 256;

/// One line: an offset, then groups of hex digits, then perhaps the same as characters.
pub(crate) struct Row<'a> {
    offset: &'a str,
    has_colon: bool,
    rest: &'a str,
}

impl<'a> Row<'a> {
    fn parse(text: &'a str) -> Option<Self> {
        let unprefixed = text.strip_prefix("0x").filter(|text| text.contains(':'));
        let text = unprefixed.unwrap_or(text);
        let digits = text.bytes().take(17).take_while(u8::is_ascii_hexdigit).count();
        let (offset, after) = text.split_at(digits);
        let rest = after.strip_prefix(':').unwrap_or(after);
        let is_set_off = rest.is_empty() || rest.starts_with(char::is_whitespace);
        ((4..=16).contains(&digits) && is_set_off).then_some(Self {
            offset,
            has_colon: rest.len() < after.len(),
            rest,
        })
    }

    /// The line as the first that is seen of a dump, unless it is plain hex in groups.
    pub(crate) fn first(text: &'a str) -> Option<Self> {
        let row = Self::parse(text)?;
        let mut groups = row.rest.split_whitespace();
        let group = groups.next().filter(|group| is_group(group))?;
        let (width, more) = (row.offset.len(), groups.next().is_some());
        let is_set_apart = row.rest.starts_with("  ") && !row.rest.trim().contains("  ");
        let stands_out = row.has_colon
            || width % 2 == 1
            || group.len() < width && (more || is_set_apart)
            || more && is_set_apart;
        let is_far_in =
            row.offset.starts_with('0') && row.rest.starts_with("  ") && group.len() == 2;
        let is_offset = row.offset.starts_with("00") || is_far_in;
        (is_offset && row.offset.ends_with('0') && stands_out).then_some(row)
    }

    /// Whether it starts a dump as srsRAN and Amarisoft write it.
    pub(crate) fn is_titled_start(&self) -> bool {
        self.has_colon && self.is_at(0, 16)
    }

    fn is_at(&self, position: usize, radix: u32) -> bool {
        usize::from_str_radix(self.offset, radix) == Ok(position)
    }

    fn octets(&self) -> Result<Vec<u8>, Error> {
        let mut octets = Vec::new();
        let mut rest = self.rest;
        let width = rest.split_whitespace().next().map_or(0, str::len);
        loop {
            let tail = rest.trim_start();
            let has_gap = rest.starts_with("  ") || rest.starts_with('\t');
            let group = tail.split(char::is_whitespace).next().unwrap_or(tail);
            let is_next = is_group(group) && group.len() <= width;
            // Characters can look like hex, so the column is known by its matching the octets.
            let is_column = (has_gap || !is_next) && shows(tail, &octets, width);
            let indent = rest.len() - tail.len();
            if self.has_colon && (is_next || has_gap) && shows_reversed(tail, &octets, width)
                || is_next && !is_column && self.is_set_right(indent, tail, &octets, width)
            {
                return Err(reversed());
            }
            if tail.is_empty() || is_column || width <= 4 && tail.starts_with("# ") {
                return Ok(octets);
            }
            // `xxd -e` reverses each group.
            if has_gap && width > 4 && tail.len() != width && tail.len() == octets.len() {
                let error = Error::new("the dump's characters do not match its octets");
                return Err(error.detail(IN_ORDER));
            }
            // Amarisoft marks so where its size limit cuts a message.
            if tail == "..." {
                return Ok(octets);
            }
            match hex::decode(group) {
                Ok(group) if is_next && octets.len() < LONGEST_ROW => octets.extend(group),
                _ => return Err(not_hex(tail)),
            }
            rest = &tail[group.len()..];
        }
    }

    /// Whether `tail` starts with a short last group that stands at the right of its place, as
    /// only `xxd -e` sets it.
    fn is_set_right(&self, indent: usize, tail: &str, before: &[u8], width: usize) -> bool {
        let (group, after) = tail.split_at(tail.find(' ').unwrap_or(tail.len()));
        let place = (indent + group.len()).saturating_sub(1);
        let fills_place = if before.is_empty() {
            self.offset.len() == 8 && group.len() > 2 && matches!(place, 8 | 16 | 32)
        } else {
            place == width
        };
        self.has_colon && indent > 2 && fills_place && (after.is_empty() || after.starts_with("  "))
    }
}

fn is_group(word: &str) -> bool {
    (2..=32).contains(&word.len())
        && word.len().is_multiple_of(2)
        && word.bytes().all(|digit| digit.is_ascii_hexdigit())
}

/// Whether a column shows these octets as characters. One that is not hex need only be as long,
/// since people edit octets. Wider groups must match, as `xxd -e` reverses them.
fn shows(column: &str, octets: &[u8], group_width: usize) -> bool {
    let framed = |open, close| column.strip_prefix(open)?.strip_suffix(close);
    let expected = octets.iter().filter(|&&octet| octet != b' ');
    let fits = |column: &str| {
        let shown = column.chars().filter(|&c| c != ' ');
        let agrees = |(c, octet): (char, &u8)| {
            c == char::from(*octet) || !octet.is_ascii_graphic() && !c.is_ascii_alphanumeric()
        };
        let may_differ = group_width <= 4 && column.contains('.') && !column.ends_with(" ...");
        shown.clone().take(LONGEST_ROW + 1).count() == expected.clone().count()
            && (may_differ || shown.zip(expected.clone()).all(agrees))
    };
    !octets.is_empty()
        && column.len() <= 8 * LONGEST_ROW
        && (fits(column) || framed('|', '|').or(framed('>', '<')).is_some_and(fits))
}

/// Whether a column shows the octets only once each group is turned round.
fn shows_reversed(column: &str, octets: &[u8], group_width: usize) -> bool {
    let is_shown = |octets: &mut dyn Iterator<Item = &u8>| {
        let shown =
            |&octet: &u8| if matches!(octet, b' '..=b'~') { char::from(octet) } else { '.' };
        octets.map(shown).collect::<String>().trim() == column
    };
    group_width >= 4
        && column.len() <= octets.len()
        && is_shown(&mut octets.chunks(group_width / 2).flat_map(|group| group.iter().rev()))
        && !is_shown(&mut octets.iter())
}

const IN_ORDER: &str = "dump the octets in their order, as xxd does without -e";

fn reversed() -> Error {
    Error::new("the dump's groups are little-endian").detail(IN_ORDER)
}

/// Whether the trimmed line begins the dump under a dissection.
pub(crate) fn ends_dissection(text: &str) -> bool {
    let is_first_row = |row: Row<'_>| row.is_at(0, 16) && row.octets().is_ok();
    source_name(text).is_some_and(is_whole_packet) || Row::first(text).is_some_and(is_first_row)
}

/// Whether a [`source_name`] is that of the packet itself.
pub(crate) fn is_whole_packet(name: &str) -> bool {
    matches!(name, "Frame" | "Packet")
}

/// The name in a line such as `Frame (75 bytes):`, which tshark puts above a packet's dump if it also
/// dumps parts of the packet.
pub(crate) fn source_name(text: &str) -> Option<&str> {
    let (name, size) = text.strip_suffix("):")?.rsplit_once(" (")?;
    (size.ends_with(" bytes") || size == "1 byte").then_some(name)
}

pub(crate) struct Dump {
    octets: Vec<u8>,
    /// The first row's form, which the others share.
    offset_width: usize,
    has_colon: bool,
    /// Whether the groups are 16-bit little-endian words, as plain `hexdump` and `od -x` write.
    has_words: bool,
    /// The radix of the offsets, once it is known.
    radix: Option<u32>,
    row_length: usize,
    /// Whether a `*` stands for copies of the latest row.
    repeats: bool,
    has_end: bool,
    error: Option<Error>,
}

impl Dump {
    pub(crate) fn new(row: &Row<'_>) -> Self {
        let group = row.rest.split_whitespace().next().unwrap_or_default();
        let is_like_od = row.offset.len() == 7 && !row.has_colon;
        let mut dump = Self {
            octets: Vec::new(),
            offset_width: row.offset.len(),
            has_colon: row.has_colon,
            has_words: is_like_od && group.len() == 4,
            radix: (!is_like_od).then_some(16),
            row_length: 0,
            repeats: false,
            has_end: false,
            error: None,
        };
        dump.error = if is_like_od && group.len() > 4 {
            Some(Error::new("the dump shows words, not octets").detail("use od -t x1"))
        } else if !row.is_at(0, 16) {
            Some(Error::new("the dump does not start at offset 0").detail(format_args!(
                "its first row is at {}; copy it from the top, or give just the message's octets, \
                 without offsets",
                row.offset
            )))
        } else {
            dump.add_row(row).err()
        };
        dump
    }

    /// Adds a trimmed line, if it continues the dump.
    pub(crate) fn add(&mut self, text: &str) -> bool {
        if text == "*" {
            self.repeats = true;
            return true;
        }
        let continues = |row: &Row<'_>| {
            let is_alike = row.offset.len() == self.offset_width && row.has_colon == self.has_colon;
            // Digits alone on a line are the closing offset only if it is near the end.
            let is_near = || {
                let end = self.octets.len();
                let is_at = |end| row.is_at(end, 16) || row.is_at(end, 8);
                self.repeats || self.offset_width % 2 == 1 || is_at(end)
            };
            let is_offset = row.offset.starts_with('0') || row.is_at(self.octets.len(), 16);
            is_alike && is_offset && !row.is_at(0, 16) && (!row.rest.is_empty() || is_near())
        };
        let Some(row) = Row::parse(text).filter(continues) else {
            return false;
        };
        if self.error.is_none() {
            self.error = self.add_row(&row).err();
        }
        true
    }

    fn add_row(&mut self, row: &Row<'_>) -> Result<(), Error> {
        self.has_end = row.rest.is_empty();
        // The last word of an odd number of octets is half padding.
        let padding = usize::from(self.has_end && self.has_words);
        let offset = self.offset(row, padding)?;
        if std::mem::take(&mut self.repeats) && self.row_length > 0 {
            while self.octets.len() < offset.min(LONGEST_DUMP) {
                self.octets.extend_from_within(self.octets.len() - self.row_length..);
            }
        }
        if self.octets.len() >= LONGEST_DUMP {
            let detail = format!("the limit is {LONGEST_MESSAGE} octets");
            return Err(Error::of_kind(ErrorKind::Limit, "the message is too long").detail(detail));
        }
        if self.octets.len().checked_sub(padding) == Some(offset) {
            self.octets.truncate(offset);
        }
        if offset != self.octets.len() {
            let detail = format!("offset {} follows {} octets", row.offset, self.octets.len());
            return Err(Error::new("a line of the dump is missing").detail(detail));
        }
        let mut octets = row.octets()?;
        if self.has_words {
            octets.chunks_mut(2).for_each(<[u8]>::reverse);
        }
        self.row_length = octets.len();
        self.octets.append(&mut octets);
        Ok(())
    }

    /// Where a row says that it starts. hexdump counts in hex and od in octal, with equal widths, so
    /// the first row that follows in only one of them settles it.
    fn offset(&mut self, row: &Row<'_>, padding: usize) -> Result<usize, Error> {
        let read = |radix| usize::from_str_radix(row.offset, radix).unwrap_or(usize::MAX);
        let end = self.octets.len();
        let follows = |radix| (end.saturating_sub(padding)..=end).contains(&read(radix));
        if self.radix.is_none() && read(8) != read(16) {
            if self.repeats && read(8) != usize::MAX {
                return Err(ambiguous("the offset after `*` may be hex or octal; dump with -v"));
            }
            self.radix = Some(if follows(8) && !follows(16) { 8 } else { 16 });
        }
        Ok(read(self.radix.unwrap_or(16)))
    }

    /// Whether it is known that no line follows, given the size that a title announced.
    pub(crate) fn is_complete(&self, size: Option<usize>) -> bool {
        self.has_end || size.is_some_and(|size| self.octets.len() >= size)
    }

    /// The octets. They may be fewer than the announced size, since logs stop at a hex limit.
    pub(crate) fn finish(self, size: Option<usize>) -> Result<Vec<u8>, Error> {
        let found = self.octets.len();
        match (self.error, size) {
            (Some(error), _) => Err(error),
            _ if self.repeats => Err(Error::of_kind(ErrorKind::Truncated, "the dump is cut short")
                .detail("it ends in `*`")),
            (_, Some(size)) if found > size => Err(wrong_size(found, size)),
            _ => Ok(self.octets),
        }
    }
}

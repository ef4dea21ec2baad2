//! The blocks of a pcapng file, for writing.

pub(super) const SECTION_HEADER: u32 = 0x0a0d_0d0a;
pub(super) const INTERFACE: u32 = 1;
pub(super) const OBSOLETE_PACKET: u32 = 2;
pub(super) const SIMPLE_PACKET: u32 = 3;
pub(super) const ENHANCED_PACKET: u32 = 6;
pub(super) const BYTE_ORDER_MAGIC: u32 = 0x1a2b_3c4d;

const UNKNOWN_SECTION_LENGTH: [u8; 8] = [0xff; 8];
const END_OF_OPTIONS: [u8; 4] = [0; 4];

/// One block. Those that cellbar makes are big-endian, and a copy keeps the order of its section.
#[derive(Debug)]
pub(crate) struct Block {
    kind: u32,
    /// What lies between the block's two lengths.
    body: Vec<u8>,
    is_big_endian: bool,
    /// The number of its frame, if it is a packet.
    #[cfg(feature = "cli")]
    pub number: Option<u64>,
    /// For a simple packet block, the snapshot length of its interface.
    #[cfg(feature = "cli")]
    pub(super) snapshot_length: u32,
}

impl Block {
    fn new(kind: u32, parts: &[&[u8]]) -> Self {
        let mut body = parts.concat();
        body.resize(body.len().next_multiple_of(4), 0);
        Self {
            kind,
            body,
            is_big_endian: true,
            #[cfg(feature = "cli")]
            number: None,
            #[cfg(feature = "cli")]
            snapshot_length: u32::MAX,
        }
    }

    /// A section header block that names the application which wrote it.
    pub(super) fn section(application: &[u8]) -> Self {
        const VERSION_1_0: [u8; 4] = [0, 1, 0, 0];
        const APPLICATION: u16 = 4;
        let magic = BYTE_ORDER_MAGIC.to_be_bytes();
        let mut block = Self::new(SECTION_HEADER, &[&magic, &VERSION_1_0, &UNKNOWN_SECTION_LENGTH]);
        block.end_with_option(APPLICATION, application);
        block
    }

    /// An interface description block. Its time stamps have this many decimal `digits` after the second.
    pub(super) fn interface(link_type: u16, snapshot_length: u32, digits: u8) -> Self {
        const RESERVED: [u8; 2] = [0; 2];
        const RESOLUTION: u16 = 9;
        let parts: [&[u8]; 3] =
            [&link_type.to_be_bytes(), &RESERVED, &snapshot_length.to_be_bytes()];
        let mut block = Self::new(INTERFACE, &parts);
        block.end_with_option(RESOLUTION, &[digits]);
        block
    }

    /// An enhanced packet block of the first interface.
    pub(super) fn packet(ticks: u64, data: &[u8], original_size: u32) -> Self {
        let [stored, original] = [data.len() as u32, original_size].map(u32::to_be_bytes);
        Self::new(ENHANCED_PACKET, &[&[0; 4], &ticks.to_be_bytes(), &stored, &original, data])
    }

    pub(super) fn to_octets(&self) -> Vec<u8> {
        let size = self.octets_of(self.body.len() as u32 + 12);
        [&self.octets_of(self.kind)[..], &size, &self.body, &size].concat()
    }

    fn octets_of(&self, word: u32) -> [u8; 4] {
        if self.is_big_endian { word.to_be_bytes() } else { word.to_le_bytes() }
    }

    /// Adds an option, and the mark that no other follows. The value has less than 64 KiB.
    fn end_with_option(&mut self, code: u16, value: &[u8]) {
        let write = if self.is_big_endian { u16::to_be_bytes } else { u16::to_le_bytes };
        self.body.extend([&write(code), &write(value.len() as u16), value].concat());
        self.body.resize(self.body.len().next_multiple_of(4), 0);
        self.body.extend(END_OF_OPTIONS);
    }
}

/// Copies, and their comments.
#[cfg(feature = "cli")]
impl Block {
    const COMMENT: u16 = 1;
    /// What comes before the data in the body of an enhanced or obsolete packet block.
    const PACKET_HEADER: usize = 20;

    /// A copy of a block whose two lengths have been checked.
    pub(super) fn copy(octets: &[u8], is_big_endian: bool, snapshot_length: u32) -> Self {
        let kind = super::word(octets, 0, is_big_endian);
        let mut body = octets[8..octets.len() - 4].to_vec();
        // Comments make the section longer than its header may say.
        if let (SECTION_HEADER, Some(length)) = (kind, body.get_mut(8..16)) {
            length.copy_from_slice(&UNKNOWN_SECTION_LENGTH);
        }
        Self { kind, body, is_big_endian, number: None, snapshot_length }
    }

    pub(super) fn size(&self) -> usize {
        size_of::<Self>() + self.body.len()
    }

    /// The comments of a packet.
    pub(super) fn comments(&self) -> impl Iterator<Item = &[u8]> {
        let options = self.options().unwrap_or_default().0.into_iter();
        options.filter(|(code, _)| *code == Self::COMMENT).map(|(_, value)| value)
    }

    /// Adds a comment after a packet's other options. False if the block is no sound packet.
    pub(super) fn add_comment(&mut self, text: &str) -> bool {
        if self.kind == SIMPLE_PACKET {
            self.enhance();
        }
        let Some((_, end)) = self.options() else { return false };
        self.body.resize(end, 0);
        let text = &text[..text.floor_char_boundary(u16::MAX.into())];
        self.end_with_option(Self::COMMENT, text.as_bytes());
        true
    }

    /// The code and value of each whole option of a packet, and where in the body the last one ends.
    #[expect(clippy::type_complexity, reason = "a pair that only this file takes apart")]
    fn options(&self) -> Option<(Vec<(u16, &[u8])>, usize)> {
        let stored = super::word(&self.body, 12, self.is_big_endian) as usize;
        let is_packet = matches!(self.kind, ENHANCED_PACKET | OBSOLETE_PACKET);
        if !is_packet || stored > self.body.len().checked_sub(Self::PACKET_HEADER)? {
            return None;
        }
        let read = if self.is_big_endian { u16::from_be_bytes } else { u16::from_le_bytes };
        let (mut options, mut end) = (Vec::new(), Self::PACKET_HEADER + stored.next_multiple_of(4));
        while let Some(&[a, b, c, d, ref rest @ ..]) = self.body.get(end..)
            && let code @ 1.. = read([a, b])
            && let Some(value) = rest.get(..read([c, d]).into())
        {
            options.push((code, value));
            end += 4 + value.len().next_multiple_of(4);
        }
        Some((options, end))
    }

    /// Turns a simple packet block, which can have no options, into an enhanced one. It has no time
    /// stamp, and gets 0.
    fn enhance(&mut self) {
        let original_size = super::word(&self.body, 0, self.is_big_endian);
        let data = self.body.get(4..).unwrap_or_default();
        let data = data.get(..original_size.min(self.snapshot_length) as usize).unwrap_or(data);
        let [stored, original] =
            [data.len() as u32, original_size].map(|size| self.octets_of(size));
        self.body = Self::new(ENHANCED_PACKET, &[&[0; 12], &stored, &original, data]).body;
        self.kind = ENHANCED_PACKET;
    }
}

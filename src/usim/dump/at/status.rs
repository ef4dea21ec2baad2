//! The two status bytes with which a card answers (TS 102 221 10.2.1, and TS 51.011 9.4 for a SIM).

#[derive(Clone, Copy)]
pub(super) struct Status(pub u8, pub u8);

impl Status {
    /// 91 adds that the card has a command of its own, and 61 and 9F that it has more data to give.
    pub(super) fn is_success(self) -> bool {
        matches!(self, Self(0x90, 0) | Self(0x91 | 0x61 | 0x9f, _))
    }

    pub(super) fn is_not_found(self) -> bool {
        matches!(self, Self(0x6a, 0x82) | Self(0x94, 0x04))
    }
}

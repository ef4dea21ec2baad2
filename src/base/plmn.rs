//! Network identities (TS 23.003 2.2) and how they compare (TS 23.122 1.2 and annex A).

use std::fmt;
use std::ops::RangeInclusive;
use std::str::FromStr;

use super::text::{ParseError, quoted, serde_as_text};

/// A network identity, written `MCC-MNC`. The MNC keeps its length: 001-01 is not 001-001.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Plmn {
    mcc: u16,
    mnc: u16,
    mnc_length: u8,
}

const NORTH_AMERICA: RangeInclusive<u16> = 310..=316;

/// TS 23.122 1.2: each of these ranges is one country.
const COUNTRIES_WITH_SEVERAL_MCCS: [RangeInclusive<u16>; 5] =
    [NORTH_AMERICA, 404..=406, 440..=441, 460..=461, 234..=235];

impl Plmn {
    /// From three MCC digits and two or three MNC digits, each 0 to 9.
    pub(crate) fn from_digits(mcc: &[u8], mnc: &[u8]) -> Option<Self> {
        let number = |digits: &[u8]| {
            let add = |sum: u16, &digit: &u8| (digit < 10).then(|| sum * 10 + u16::from(digit));
            digits.iter().try_fold(0, add)
        };
        if mcc.len() != 3 || !(2..=3).contains(&mnc.len()) {
            return None;
        }
        Some(Self { mcc: number(mcc)?, mnc: number(mnc)?, mnc_length: mnc.len() as u8 })
    }

    /// From the three octets of TS 24.008 10.5.1.3. `None` if a digit is not decimal.
    pub(crate) fn from_octets([a, b, c]: [u8; 3]) -> Option<Self> {
        let mnc = [c & 0xf, c >> 4, b >> 4];
        let mnc_length = if mnc[2] == 0xf { 2 } else { 3 };
        Self::from_digits(&[a & 0xf, a >> 4, b & 0xf], &mnc[..mnc_length])
    }

    /// The mobile country code.
    pub fn mcc(self) -> u16 {
        self.mcc
    }

    /// The mobile network code.
    pub fn mnc(self) -> u16 {
        self.mnc
    }

    /// The number of digits in the mobile network code, 2 or 3.
    pub fn mnc_length(self) -> u8 {
        self.mnc_length
    }

    /// Whether both networks are in one country.
    pub(crate) fn same_country(self, other: Self) -> bool {
        let holds_both =
            |mccs: &RangeInclusive<u16>| mccs.contains(&self.mcc) && mccs.contains(&other.mcc);
        self.mcc == other.mcc || COUNTRIES_WITH_SEVERAL_MCCS.iter().any(holds_both)
    }

    /// Whether this home network from a card is the one that a cell broadcasts (TS 23.122 annex A).
    ///
    /// A cell that sends two MNC digits is compared on two. In North America the card's third digit
    /// must then be 0, as for a device that supports PCS 1900.
    pub(crate) fn is_broadcast_as(self, broadcast: Self) -> bool {
        match (self.mnc_length, broadcast.mnc_length) {
            (3, 2) => {
                let third_digit_fits =
                    self.mnc.is_multiple_of(10) || !NORTH_AMERICA.contains(&self.mcc);
                self.mcc == broadcast.mcc && self.mnc / 10 == broadcast.mnc && third_digit_fits
            }
            _ => self == broadcast,
        }
    }
}

impl fmt::Display for Plmn {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let width = usize::from(self.mnc_length);
        write!(f, "{:03}-{:0width$}", self.mcc, self.mnc)
    }
}

impl FromStr for Plmn {
    type Err = ParseError;

    /// Reads `001-01`, and also `001/01`, `001 01` and `00101`.
    fn from_str(text: &str) -> Result<Self, ParseError> {
        let digits =
            |part: &str| part.bytes().map(|byte| byte.wrapping_sub(b'0')).collect::<Vec<_>>();
        let parts = text.trim().split_at_checked(3);
        let plmn = parts.and_then(|(mcc, rest)| {
            let mnc = rest.strip_prefix(['-', '/', ' ']).unwrap_or(rest);
            Self::from_digits(&digits(mcc), &digits(mnc))
        });
        plmn.ok_or_else(|| {
            ParseError(format!("{} is not a PLMN; write MCC-MNC, such as 001-01", quoted(text)))
        })
    }
}

serde_as_text!(Plmn);

#[cfg(test)]
mod tests {
    use super::*;

    fn plmn(text: &str) -> Plmn {
        text.parse().unwrap()
    }

    #[test]
    fn the_mnc_keeps_its_length() {
        assert_ne!(plmn("001-01"), plmn("001-001"));
        assert_eq!(plmn("00101").to_string(), "001-01");
        assert_eq!(Plmn::from_octets([0x00, 0xf1, 0x10]), Some(plmn("001-01")));
        assert_eq!(Plmn::from_octets([0x00, 0x11, 0x00]), Some(plmn("001-001")));
        assert_eq!(Plmn::from_octets([0xff; 3]), None);
    }

    #[test]
    fn malformed_text_is_refused() {
        for text in ["", "1-1", "001-1", "001-0001", "00a-01", "0é1-01"] {
            assert!(text.parse::<Plmn>().is_err(), "{text}");
        }
    }

    #[test]
    fn a_country_can_have_several_mccs() {
        for (a, b) in [(310, 316), (404, 406), (440, 441), (460, 461), (234, 235)] {
            let with = |mcc: u16| plmn(&format!("{mcc}-01"));
            assert!(with(a).same_country(with(b)));
            assert!(!with(a).same_country(with(b + 1)));
            assert!(!with(a - 1).same_country(with(b)));
        }
    }

    #[test]
    fn a_two_digit_broadcast_is_compared_on_two_digits() {
        assert!(plmn("262-015").is_broadcast_as(plmn("262-01")));
        assert!(!plmn("262-025").is_broadcast_as(plmn("262-01")));
        assert!(!plmn("263-015").is_broadcast_as(plmn("262-01")));
        assert!(!plmn("001-001").is_broadcast_as(plmn("001-01")));
        assert!(!plmn("262-01").is_broadcast_as(plmn("262-010")));
        assert!(plmn("310-260").is_broadcast_as(plmn("310-26")));
        assert!(!plmn("310-261").is_broadcast_as(plmn("310-26")));
    }
}

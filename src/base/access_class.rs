//! Sets of access classes (TS 22.011 4.2).

use std::fmt;
use std::ops::{BitAnd, BitOr, Not};

/// A set of access classes, 0 to 15. It prints as `0-2, 9` and serializes as a list of numbers.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct AccessClasses(u16);

impl AccessClasses {
    /// Classes 0 to 9, of which every subscriber has one.
    pub const ORDINARY: Self = Self(0x03ff);
    /// Classes 11 to 15.
    pub const SPECIAL: Self = Self(0xf800);
    /// Class 10: no card holds it, and a cell uses it to bar emergency calls (TS 22.011 4.4).
    pub(crate) const EMERGENCY: Self = Self(0x0400);

    /// From a word in which the bit of value 2^n stands for class n, as in EF_ACC.
    pub const fn from_bits(bits: u16) -> Self {
        Self(bits)
    }

    /// The set of one class. Empty for a number above 15.
    pub fn only(class: u8) -> Self {
        Self(1u16.checked_shl(class.into()).unwrap_or(0))
    }

    /// Whether the set holds this class.
    pub fn contains(self, class: u8) -> bool {
        self.intersects(Self::only(class))
    }

    /// Whether the set holds no class.
    pub fn is_empty(self) -> bool {
        self.0 == 0
    }

    /// The classes in rising order.
    pub fn iter(self) -> impl Iterator<Item = u8> + Clone {
        (0..16).filter(move |&class| self.contains(class))
    }

    pub(crate) fn intersects(self, other: Self) -> bool {
        !(self & other).is_empty()
    }

    /// The classes whose flag is set, where the flags stand for `classes` in that order. Each
    /// bitmap's order and polarity is stated once, at a call of this function.
    pub(crate) fn flagged(
        classes: impl IntoIterator<Item = u8>,
        flags: impl IntoIterator<Item = bool>,
    ) -> Self {
        let pairs = classes.into_iter().zip(flags);
        pairs.filter_map(|(class, flag)| flag.then_some(class)).collect()
    }

    /// "class 3", "classes 3, 11" or "no class".
    pub(crate) fn in_words(self) -> impl fmt::Display {
        fmt::from_fn(move |f| match self.0.count_ones() {
            0 => f.write_str("no class"),
            1 => write!(f, "class {self}"),
            _ => write!(f, "classes {self}"),
        })
    }
}

impl FromIterator<u8> for AccessClasses {
    fn from_iter<I: IntoIterator<Item = u8>>(classes: I) -> Self {
        classes.into_iter().map(Self::only).fold(Self(0), Self::bitor)
    }
}

impl BitAnd for AccessClasses {
    type Output = Self;

    fn bitand(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }
}

impl BitOr for AccessClasses {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

impl Not for AccessClasses {
    type Output = Self;

    fn not(self) -> Self {
        Self(!self.0)
    }
}

impl fmt::Display for AccessClasses {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.is_empty() {
            return f.write_str("none");
        }
        let classes: Vec<u8> = self.iter().collect();
        let runs = classes.chunk_by(|a, b| a + 1 == *b).map(|run| match run {
            [first, _, .., last] => format!("{first}-{last}"),
            _ => run.iter().map(u8::to_string).collect::<Vec<_>>().join(", "),
        });
        f.write_str(&runs.collect::<Vec<_>>().join(", "))
    }
}

impl serde::Serialize for AccessClasses {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.iter().collect::<Vec<_>>())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn runs_print_as_ranges() {
        let classes = AccessClasses::from_iter([0, 1, 2, 5, 6, 9]);
        assert_eq!(classes.to_string(), "0-2, 5, 6, 9");
        assert_eq!(AccessClasses::from_bits(0x0808).in_words().to_string(), "classes 3, 11");
    }
}

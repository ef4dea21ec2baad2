//! Bits as text.

use bitvec::prelude::*;

use super::Bits;

/// The bits in hex, filled up to a whole octet with zeros on the right.
pub(super) fn hex_of(bits: &Bits) -> String {
    let mut hex = String::with_capacity(bits.len().div_ceil(8) * 2);
    for chunk in bits.chunks(64) {
        let word = chunk.load_be::<u64>() << (64 - chunk.len());
        let digits = (0..chunk.len().div_ceil(8) * 2).map(|place| word >> (60 - 4 * place) & 0xf);
        hex.extend(digits.map(|digit| char::from(b"0123456789abcdef"[digit as usize])));
    }
    hex
}

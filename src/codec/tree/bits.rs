//! Bits as text.

use bitvec::prelude::*;

use super::Bits;

/// The bits in hex, filled up to a whole octet with zeros on the right.
pub(super) fn hex_of(bits: &Bits) -> String {
    let mut hex = vec![0; hex_length(bits)];
    write_hex(bits, &mut hex);
    String::from_utf8(hex).unwrap_or_default()
}

pub(super) fn hex_length(bits: &Bits) -> usize {
    bits.len().div_ceil(8) * 2
}

/// Fills `out`, which has the [right length](hex_length), with what [`hex_of`] gives.
pub(super) fn write_hex(bits: &Bits, out: &mut [u8]) {
    for (chunk, digits) in bits.chunks(64).zip(out.chunks_mut(16)) {
        let mut word = chunk.load_be::<u64>() << (64 - chunk.len());
        for digit in digits {
            word = word.rotate_left(4);
            *digit = b"0123456789abcdef"[word as usize & 0xf];
        }
    }
}

/// Writes two digits for each octet. It is several times as fast as `hex::encode_to_slice`.
#[cfg(feature = "cli")]
#[inline]
pub(crate) fn hex_into(octets: &[u8], out: &mut [u8]) {
    let digit = |half: u8| half + if half < 10 { b'0' } else { b'a' - 10 };
    for (octet, digits) in octets.iter().zip(out.as_chunks_mut().0) {
        *digits = [digit(octet >> 4), digit(octet & 0xf)];
    }
}

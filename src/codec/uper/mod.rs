//! A table-driven reader and writer of unaligned PER (ITU-T X.691).
//!
//! Both are lossless. What the sender chose and a value does not say goes into the tree and its JSON
//! under these keys, from which the writer takes it back.

mod cut;
mod fault;
mod read;
mod reader;
pub(crate) mod table;
mod write;

pub(crate) use cut::cut_before;
pub(crate) use read::decode;
pub(crate) use write::encode;

/// The bits after a value, if they are not the fewest zeros that end an octet. Those of a SEQUENCE's
/// n-th addition are under `_padding_n`.
const PADDING: &str = "_padding";
/// The length of a SEQUENCE's extension bitmap, if it is not the number of additions that we know.
const ADDITIONS: &str = "_additions";
/// `_addition_n` holds a SEQUENCE's n-th addition, if it is from a later release.
const ADDITION: &str = "_addition";

/// X.691 11.9.3.4: the longest extension bitmap whose length has the short form.
const MOST_ADDITIONS: usize = 64;

/// X.691 11.1.3: how many zero bits complete an encoding of `length` bits. An empty one gets an octet.
fn usual_padding(length: usize) -> usize {
    length.max(1).next_multiple_of(8) - length
}

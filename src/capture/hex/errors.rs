//! The errors that several ways of writing octets share.

use crate::capture::Error;

pub(crate) fn ambiguous(why: &str) -> Error {
    Error::new("ambiguous text").detail(why)
}

pub(crate) fn unclosed() -> Error {
    Error::new("a bracket, quote or comment is not closed")
}

pub(crate) fn wrong_size(found: usize, announced: usize) -> Error {
    let detail = format!("found {found} of {announced} octets");
    Error::new("the octets differ from their announced length").detail(detail)
}

pub(crate) fn stamped() -> Error {
    Error::new("a time or date seems to stand before the hex").detail(
        "remove it, or write it as @SECONDS; if all of it is hex, separate the octets alike",
    )
}

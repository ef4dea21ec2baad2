//! DLF files: DIAG log records back to back.

use std::io::Read;

use super::{Unit, log_record, need};
use crate::capture::Error;
use crate::capture::clock::Clock;
use crate::capture::framing::diag::{self, HEADER, Header, Records};
use crate::capture::input::Input;

/// Whether the input starts with a chain of records. One of signalling proves it, and so do several
/// of about the same time, or a chain that ends where the input has `ended`.
pub(super) fn begins(mut head: &[u8], ended: bool) -> bool {
    const ENOUGH: usize = 4;
    const DAY: u64 = 86_400;
    let mut times = Vec::new();
    while times.len() < ENOUGH {
        match Header::parse(head) {
            Ok(header) if header.length < HEADER => return false,
            Ok(header) if diag::is_signalling(header.code) => return true,
            Ok(header) if head.split_off(..header.length).is_some() => {
                times.push(header.stamp.as_secs());
            }
            _ => return ended && head.is_empty() && !times.is_empty(),
        }
    }
    times.array_windows().any(|[a, b]| a.abs_diff(*b) < DAY)
}

pub(super) fn record(
    input: &mut Input<impl Read>,
    records: &mut Records,
    clock: &mut Clock,
) -> Result<Unit, Error> {
    let size = Header::parse(need(input, HEADER)?)?.length;
    if size < HEADER {
        let detail = format!("a length of {size} leaves no room for its header");
        return Err(Error::new("damaged DLF record").detail(detail).fatal());
    }
    let outcome = Some(log_record(need(input, size)?, records, clock));
    Ok(Unit { outcome, size })
}

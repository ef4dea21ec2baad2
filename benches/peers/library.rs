//! Decoding to the full tree with spans, with no cache, against rasn's UPER decoder.

use std::hint::black_box;

use cellbar::Tree;

use crate::messages::CHANNEL;
use crate::{Result, compare, timed};

/// BCCH-DL-SCH as rasn types, generated from the same modules.
#[allow(dead_code, clippy::all)]
mod generated {
    include!(concat!(env!("OUT_DIR"), "/bcch_reference.rs"));
}

const ROUNDS: usize = 501;

fn rasn(bytes: &[u8]) -> Result {
    // `decode` itself refuses padding.
    black_box(rasn::uper::decode_with_remainder::<generated::reference::BCCHDLSCHMessage>(bytes)?);
    Ok(())
}

pub fn run(messages: &[Vec<u8>]) -> Result {
    let all: Vec<&[u8]> =
        messages.iter().map(Vec::as_slice).filter(|bytes| rasn(bytes).is_ok()).collect();
    // The first two bits choose SIB1.
    let sib1s: Vec<&[u8]> = all.iter().copied().filter(|bytes| bytes[0] >> 6 == 1).collect();
    race("messages that rasn decodes", &all)?;
    race("SIB1s among them", &sib1s)
}

/// The two decoders take turns, so that both meet the same state of the machine.
fn race(what: &str, messages: &[&[u8]]) -> Result {
    let mut tree = Tree::new();
    let mut ours = |bytes: &[u8]| -> Result {
        cellbar::decode_into(CHANNEL, bytes, &mut tree)?;
        black_box(&tree);
        Ok(())
    };
    let mut times = [Vec::new(), Vec::new()];
    for _ in 0..ROUNDS {
        times[0].push(timed(|| messages.iter().try_for_each(|bytes| ours(black_box(bytes))))?);
        times[1].push(timed(|| messages.iter().try_for_each(|bytes| rasn(black_box(bytes))))?);
    }
    let [our_time, their_time] = times.map(|mut times| *times.select_nth_unstable(ROUNDS / 2).1);
    compare(
        &format!("the {} {what}", messages.len()),
        messages.len(),
        our_time,
        ("rasn", their_time),
        6.0,
    );
    Ok(())
}

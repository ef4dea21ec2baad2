//! Decoding to the full tree with spans, with no cache, against rasn's UPER decoder.

use std::hint::black_box;

use bitvec::prelude::*;
use cellbar::Tree;
use rasn::Decode;
use rasn::uper::de::{Decoder, DecoderOptions};

use crate::messages::CHANNEL;
use crate::{Result, compare, median, timed};

/// SIB1 as rasn types, generated from the same modules.
#[allow(non_camel_case_types, clippy::all)]
mod reference {
    include!(concat!(env!("OUT_DIR"), "/reference.rs"));
}

const ROUNDS: usize = 501;

pub fn run(messages: &[Vec<u8>]) -> Result {
    // rasn starts after the two bits that choose SIB1, which only spares it work.
    let rasn = |bytes: &[u8]| {
        let mut decoder =
            Decoder::<0, 0>::new(&bytes.view_bits()[2..], DecoderOptions::unaligned());
        reference::SystemInformationBlockType1::decode(&mut decoder)
    };
    let is_sib1 = |bytes: &&Vec<u8>| {
        bytes.first().is_some_and(|first| first >> 6 == 1) && rasn(bytes).is_ok()
    };
    let sib1s: Vec<&Vec<u8>> = messages.iter().filter(is_sib1).collect();
    let mut tree = Tree::new();
    let mut ours = |bytes: &[u8]| -> Result {
        cellbar::decode_into(CHANNEL, black_box(bytes), &mut tree)?;
        black_box(&tree);
        Ok(())
    };

    // The two take turns, so that both meet the same state of the machine.
    let (mut our_times, mut their_times) = (Vec::new(), Vec::new());
    for _ in 0..ROUNDS {
        our_times.push(timed(|| sib1s.iter().try_for_each(|bytes| ours(bytes)))?);
        their_times.push(timed(|| {
            Ok(sib1s
                .iter()
                .try_for_each(|bytes| black_box(rasn(black_box(bytes))).map(drop))?)
        })?);
    }
    let [our_time, their_time] =
        [our_times, their_times].map(|mut times| *times.select_nth_unstable(ROUNDS / 2).1);
    compare(
        &format!("decode of {} SIB1s", sib1s.len()),
        sib1s.len(),
        our_time,
        ("rasn", their_time),
        6.0,
    );

    let all = median(ROUNDS, || messages.iter().try_for_each(|bytes| ours(bytes)))?;
    println!(
        "  decode of all messages: {:.3} µs",
        all.as_secs_f64() * 1e6 / messages.len() as f64
    );
    Ok(())
}

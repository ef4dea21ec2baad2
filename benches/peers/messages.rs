//! The messages that are measured: LTE BCCH-DL-SCH.

use std::collections::HashSet;
use std::ops::Range;
use std::time::Duration;

use cellbar::capture::{Options, PcapWriter, Reader};
use cellbar::{Channel, Field, Frame};

use crate::Result;

pub const CHANNEL: Channel = Channel::LteBcchDlSch;

pub fn load() -> Result<Vec<Vec<u8>>> {
    let path = std::env::var("CELLBAR_CORPUS").unwrap_or("../shared/corpus/messages.hex".into());
    let (source, messages) = match std::fs::read(&path) {
        Ok(text) => (path.as_str(), read(&text)?),
        Err(_) => ("a generator", generated()?),
    };
    let octets: usize = messages.iter().map(Vec::len).sum();
    println!(
        "{} messages of {} octets on average, from {source}",
        messages.len(),
        octets / messages.len().max(1)
    );
    Ok(messages)
}

fn read(text: &[u8]) -> Result<Vec<Vec<u8>>> {
    let frames =
        Reader::new(text, Options::default())?.collect::<std::result::Result<Vec<_>, _>>()?;
    Ok(frames
        .into_iter()
        .filter(|frame| frame.channel == CHANNEL)
        .map(|frame| frame.bytes)
        .collect())
}

/// The example cell's messages, for 200 cells.
fn generated() -> Result<Vec<Vec<u8>>> {
    let example = read(include_bytes!("../../examples/cell.hex"))?;
    let mut messages = Vec::new();
    for cell in 1..=200u32 {
        for bytes in &example {
            let json = serde_json::to_string(&cellbar::decode(CHANNEL, bytes)?)?;
            let json = json.replace("00001010", &format!("{:08x}", cell << 4));
            let json = json
                .replace(r#""rootSequenceIndex":22"#, &format!(r#""rootSequenceIndex":{cell}"#));
            messages.push(cellbar::encode(CHANNEL, &serde_json::from_str(&json)?)?);
        }
    }
    Ok(messages)
}

/// `count` messages, no two of them alike. They go round the given ones, each with two of its numbers
/// set at random. The cells stay the same, since no identity is a number with a name.
pub fn without_repeats(messages: &[Vec<u8>], count: usize) -> Result<Vec<Vec<u8>>> {
    let mut state = 36_331_u64;
    // Knuth's linear congruential generator, whose high bits are the good ones.
    let mut random = move || {
        state =
            state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        state >> 33
    };
    let (mut seen, mut varied) = (HashSet::new(), Vec::new());
    for (index, bytes) in messages.iter().cycle().take(count).enumerate() {
        let tree = cellbar::decode(CHANNEL, bytes)?;
        let numbers =
            tree.fields().filter(|field| field.as_integer().is_some() && !field.name().is_empty());
        let spans: Vec<_> = numbers.map(Field::span).collect();
        let mut attempts = (0..20).filter(|_| !spans.is_empty()).map(|_| {
            let mut bytes = bytes.clone();
            for _ in 0..2 {
                set_bits(&mut bytes, spans[random() as usize % spans.len()].clone(), random());
            }
            bytes
        });
        let new =
            attempts.find(|bytes| !seen.contains(bytes) && cellbar::decode(CHANNEL, bytes).is_ok());
        // A message with too few numbers differs in its padding.
        let new = new.unwrap_or_else(|| [&bytes[..], &(index as u32).to_be_bytes()].concat());
        seen.insert(new.clone());
        varied.push(new);
    }
    Ok(varied)
}

/// Puts the low bits of `number` in the place of these bits.
pub fn set_bits(bytes: &mut [u8], span: Range<usize>, number: u64) {
    for (place, bit) in span.rev().enumerate() {
        let mask = 0x80 >> (bit % 8);
        bytes[bit / 8] = bytes[bit / 8] & !mask | if number >> place & 1 == 1 { mask } else { 0 };
    }
}

/// Writes a capture with 200 frames a second.
pub fn write_capture(frames: impl Iterator<Item = Frame>, sink: impl std::io::Write) -> Result {
    let mut writer = PcapWriter::new(std::io::BufWriter::with_capacity(1 << 16, sink))?;
    for (index, frame) in (0..).zip(frames) {
        writer.write(&frame.at(Duration::from_millis(5 * index)))?;
    }
    writer.finish()?;
    Ok(())
}

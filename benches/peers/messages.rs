//! The messages that are measured: LTE BCCH-DL-SCH.

use std::time::Duration;

use cellbar::capture::{Options, PcapWriter, Reader};
use cellbar::{Channel, Frame};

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

/// Writes a capture that goes round the messages, 200 frames a second.
pub fn write_capture(messages: &[Vec<u8>], frames: usize, sink: impl std::io::Write) -> Result {
    let mut writer = PcapWriter::new(std::io::BufWriter::with_capacity(1 << 16, sink))?;
    let mut round: Vec<Frame> =
        messages.iter().map(|bytes| Frame::new(CHANNEL, bytes.clone())).collect();
    for index in 0..frames {
        let frame = &mut round[index % messages.len()];
        frame.time = Duration::from_millis(5 * index as u64);
        writer.write(frame)?;
    }
    writer.finish()?;
    Ok(())
}

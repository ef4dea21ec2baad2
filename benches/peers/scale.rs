//! Time and memory on long captures, which are streamed through a pipe.

use std::process::{Command, Stdio};
use std::time::Instant;

use cellbar::{Channel, Frame};

use crate::commands::{CELLBAR, PROFILE};
use crate::messages::{CHANNEL, set_bits, write_capture};
use crate::{Result, each};

/// The frame at each position of a capture.
type Stream<'a> = &'a dyn Fn(usize) -> Frame;

const FRAMES: usize = 10_000_000;
const SIB1: &str = "404004030001000010180130105000";
/// An ATTACH REJECT with EMM cause 15, which forbids the tracking area.
const NO_SUITABLE_CELLS: [u8; 3] = [0x07, 0x44, 0x0f];

pub fn run(messages: &[Vec<u8>]) -> Result {
    let sib1 = cellbar::decode(CHANNEL, &hex::decode(SIB1)?)?;
    let span = |name| sib1.find(name).map(|field| field.span()).ok_or("no such field");
    let (identity, area) = (span("cellIdentity")?, span("trackingAreaCode")?);
    let nas: Channel = "nas-eps".parse()?;
    let new_cell = |index: usize| {
        let mut bytes = sib1.bytes().to_vec();
        set_bits(&mut bytes, identity.clone(), index as u64);
        set_bits(&mut bytes, area.clone(), index as u64 % 0xfffd + 1);
        Frame::new(CHANNEL, bytes)
    };
    let in_turn = |index: usize| Frame::new(CHANNEL, &messages[index % messages.len()][..]);
    let new_area = |index: usize| match index % 2 {
        0 => new_cell(index / 2),
        _ => Frame::new(nas, NO_SUITABLE_CELLS),
    };
    let streams: [(&str, Stream<'_>); 3] = [
        ("the messages in turn", &in_turn),
        ("a new cell in every frame", &new_cell),
        ("a new cell and a reject that forbids its area, in turn", &new_area),
    ];
    for (name, stream) in streams {
        for command in ["check", "timeline"] {
            let ([tenth, all], peak) = measure(command, stream)?;
            println!("| `{command} --usim`, {name} | {tenth:.1} µs | {all:.1} µs | {peak} |");
        }
    }
    Ok(())
}

/// The microseconds for each frame over the first tenth of them and over all, and the peak memory when the
/// last has been sent.
fn measure(command: &str, stream: Stream<'_>) -> Result<([f64; 2], String)> {
    let start = Instant::now();
    let mut child = Command::new(CELLBAR)
        .args([command, "-", "--usim", PROFILE])
        .stdin(Stdio::piped())
        .stdout(Stdio::null())
        .stderr(Stdio::null())
        .spawn()?;
    let mut input = child.stdin.take().ok_or("no pipe")?;
    let mut tenth = 0.0;
    let frames = (0..FRAMES).inspect(|&index| {
        if index == FRAMES / 10 {
            tenth = each(start.elapsed(), index);
        }
    });
    write_capture(frames.map(stream), &mut input)?;
    let all = each(start.elapsed(), FRAMES);
    let peak = peak_memory(child.id()).unwrap_or("not known on this system".into());
    drop(input);
    if !child.wait()?.success() {
        return Err(format!("{command} failed").into());
    }
    Ok(([tenth, all], peak))
}

/// The most memory that a running process has had resident, as Linux tells it.
fn peak_memory(process: u32) -> Option<String> {
    let status = std::fs::read_to_string(format!("/proc/{process}/status")).ok()?;
    let kib: f64 = status.split("VmHWM:").nth(1)?.split_whitespace().next()?.parse().ok()?;
    Some(format!("{:.1} MB", kib * 1024.0 / 1e6))
}

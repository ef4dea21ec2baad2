//! Time and memory on long captures, which are streamed through a pipe.

use std::process::{Command, Stdio};
use std::time::Instant;

use crate::Result;
use crate::commands::{CELLBAR, PROFILE};
use crate::messages::write_capture;

pub fn run(messages: &[Vec<u8>]) -> Result {
    for command in ["check", "timeline"] {
        for frames in [1_000_000, 10_000_000] {
            let start = Instant::now();
            let mut child = Command::new(CELLBAR)
                .args([command, "-", "--usim", PROFILE])
                .stdin(Stdio::piped())
                .stdout(Stdio::null())
                .stderr(Stdio::null())
                .spawn()?;
            let mut input = child.stdin.take().ok_or("no pipe")?;
            write_capture(messages, frames, &mut input)?;
            let peak = peak_memory(child.id()).unwrap_or("not known on this system".into());
            drop(input);
            if !child.wait()?.success() {
                return Err(format!("{command} failed").into());
            }
            let each = start.elapsed().as_secs_f64() * 1e6 / frames as f64;
            println!(
                "  {command} of {frames} frames: {each:.3} µs a frame; peak memory {peak}, target under 50 MB"
            );
        }
    }
    Ok(())
}

/// The most memory that a running process has had resident, as Linux tells it.
fn peak_memory(process: u32) -> Option<String> {
    let status = std::fs::read_to_string(format!("/proc/{process}/status")).ok()?;
    let kib: f64 = status.split("VmHWM:").nth(1)?.split_whitespace().next()?.parse().ok()?;
    Some(format!("{:.1} MB", kib * 1024.0 / 1e6))
}

//! Whole commands against tshark. Output goes through a pipe and is thrown away.

use std::process::{Command, Stdio};
use std::time::Duration;

use crate::messages::{CHANNEL, write_capture};
use crate::{Result, compare, median};

pub const CELLBAR: &str = env!("CARGO_BIN_EXE_cellbar");
pub const PROFILE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/examples/meter.toml");
const CAPTURE: &str = concat!(env!("CARGO_TARGET_TMPDIR"), "/peers.pcapng");
const FRAMES: usize = 60_000;

fn time(runs: usize, program: &str, arguments: &[&str]) -> Result<Duration> {
    median(runs, || {
        let mut child = Command::new(program)
            .args(arguments)
            .stdout(Stdio::piped())
            .stderr(Stdio::null())
            .spawn()?;
        let output = child.stdout.take().ok_or("no pipe")?;
        std::io::copy(
            &mut std::io::BufReader::with_capacity(1 << 16, output),
            &mut std::io::sink(),
        )?;
        if child.wait()?.success() {
            Ok(())
        } else {
            Err(format!("{program} {arguments:?} failed").into())
        }
    })
}

pub fn run(messages: &[Vec<u8>]) -> Result {
    write_capture(messages, FRAMES, std::fs::File::create(CAPTURE)?)?;
    let jobs: [(&[&str], &[&str], f64); 2] = [
        (&["decode", "--format", "json"], &["-T", "json"], 50.0),
        (&["check", "--usim", PROFILE], &["-T", "fields", "-e", "lte-rrc.cellBarred"], 25.0),
    ];
    for (ours, theirs, target) in jobs {
        let job = format!("{} of {FRAMES} frames", ours[..2].join(" "));
        let our_time = time(11, CELLBAR, &[ours, &[CAPTURE]].concat())?;
        match time(3, "tshark", &[&["-r", CAPTURE], theirs].concat()) {
            Ok(their_time) => compare(
                &job,
                FRAMES,
                our_time,
                (&format!("tshark {}", theirs.join(" ")), their_time),
                target,
            ),
            Err(error) => println!("  {job}: {our_time:.1?}; tshark did not run: {error}"),
        }
    }
    let message = format!("{CHANNEL}:{}", hex::encode(messages.first().ok_or("no messages")?));
    for (job, options) in [("with a profile", &["--usim", PROFILE][..]), ("for everyone", &[])] {
        let time = time(201, CELLBAR, &[&["check", &message], options].concat())?;
        println!("  check of one message {job}, whole process: {time:.2?}, target under 5 ms");
    }
    Ok(())
}

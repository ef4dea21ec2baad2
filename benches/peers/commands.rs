//! Whole commands against tshark, on a capture in which no frame repeats. Output goes through a pipe and is thrown away.

use std::process::{Command, Stdio};
use std::time::Duration;

use cellbar::Frame;

use crate::messages::{CHANNEL, without_repeats, write_capture};
use crate::{Result, Target, compare, each, median, timed};

pub const CELLBAR: &str = env!("CARGO_BIN_EXE_cellbar");
pub const PROFILE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/examples/meter.toml");
const CAPTURE: &str = concat!(env!("CARGO_TARGET_TMPDIR"), "/peers.pcapng");
const FRAMES: usize = 60_000;

fn time(runs: usize, program: &str, arguments: &[&str]) -> Result<Duration> {
    let run = || -> Result {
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
    };
    Ok(median((0..runs).map(|_| timed(run)).collect::<Result<_>>()?))
}

pub fn run(messages: &[Vec<u8>]) -> Result {
    let frames =
        without_repeats(messages, FRAMES)?.into_iter().map(|bytes| Frame::new(CHANNEL, bytes));
    write_capture(frames, std::fs::File::create(CAPTURE)?)?;
    println!("{FRAMES} frames, in {CAPTURE}");
    let tshark = |options: &[&str]| {
        let time = time(3, "tshark", &[&["-r", CAPTURE], options].concat());
        time.inspect_err(|error| println!("tshark did not run: {error}"))
            .map_or(f64::NAN, |time| each(time, FRAMES))
    };
    let json = ("`tshark -T json`", tshark(&["-T", "json"]));
    let fields = ("`tshark -T fields`", tshark(&["-T", "fields", "-e", "lte-rrc.cellBarred"]));
    let jobs = [
        ("`decode --format json`", ["decode", "--format", "json"], json, 100.0),
        ("`check --usim`", ["check", "--usim", PROFILE], fields, 40.0),
        ("`timeline --usim`", ["timeline", "--usim", PROFILE], fields, 20.0),
    ];
    for (job, arguments, peer, least) in jobs {
        let ours = time(11, CELLBAR, &[&arguments[..], &[CAPTURE]].concat())?;
        compare(job, each(ours, FRAMES), peer, Target::TimesAsFast(least));
    }
    let message = format!("{CHANNEL}:{}", hex::encode(messages.first().ok_or("no messages")?));
    for (job, options) in [("with a profile", &["--usim", PROFILE][..]), ("for everyone", &[])] {
        let time = time(201, CELLBAR, &[&["check", &message], options].concat())?;
        println!("`check` of one message {job}, whole process: {time:.2?}");
    }
    Ok(())
}

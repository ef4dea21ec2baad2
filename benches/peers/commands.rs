//! Whole commands against tshark, on a capture in which no frame repeats. Output goes through a pipe and is thrown away.

use std::process::{Command, Stdio};
use std::time::Duration;

use cellbar::Frame;

use crate::messages::{CHANNEL, without_repeats, write_capture};
use crate::{Result, Target, compare, each, median, timed};

pub const CELLBAR: &str = env!("CARGO_BIN_EXE_cellbar");
pub const PROFILE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/examples/meter.toml");
const CAPTURE: &str = concat!(env!("CARGO_TARGET_TMPDIR"), "/peers.pcapng");
const FRAMES: usize = 150_000;

fn time(program: &str, arguments: &[&str]) -> Result<Duration> {
    timed(|| {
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

/// The median time of several runs.
fn median_time(runs: usize, arguments: &[&str]) -> Result<Duration> {
    Ok(median((0..runs).map(|_| time(CELLBAR, arguments)).collect::<Result<_>>()?))
}

pub fn run(messages: &[Vec<u8>]) -> Result {
    let frames =
        without_repeats(messages, FRAMES)?.into_iter().map(|bytes| Frame::new(CHANNEL, bytes));
    write_capture(frames, std::fs::File::create(CAPTURE)?)?;
    println!("{FRAMES} frames, in {CAPTURE}");
    // Each has a number of rounds in which it takes turns with cellbar, so that both meet the same states of
    // the machine.
    let json = ("`tshark -T json`", &["-T", "json"][..], 3);
    let fields = ("`tshark -T fields`", &["-T", "fields", "-e", "lte-rrc.cellBarred"][..], 15);
    let jobs = [
        ("`decode --format json`", ["decode", "--format", "json"], json, 100.0),
        ("`check --usim`", ["check", "--usim", PROFILE], fields, 40.0),
        ("`timeline --usim`", ["timeline", "--usim", PROFILE], fields, 20.0),
    ];
    for (job, arguments, (peer, options, rounds), least) in jobs {
        let (mut ours, mut theirs) = (Vec::new(), Vec::new());
        for _ in 0..rounds {
            ours.push(median_time(9, &[&arguments[..], &[CAPTURE]].concat())?);
            let tshark = time("tshark", &[&["-r", CAPTURE], options].concat());
            theirs.push(tshark.map_err(|error| format!("tshark did not run: {error}"))?);
        }
        let [ours, theirs] = [ours, theirs].map(|times| each(median(times), FRAMES));
        compare(job, ours, (peer, theirs), Target::TimesAsFast(least));
    }
    let message = format!("{CHANNEL}:{}", hex::encode(messages.first().ok_or("no messages")?));
    for (job, options) in [("with a profile", &["--usim", PROFILE][..]), ("for everyone", &[])] {
        let time = median_time(201, &[&["check", &message], options].concat())?;
        println!("`check` of one message {job}, whole process: {time:.2?}");
    }
    Ok(())
}

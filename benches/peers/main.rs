//! Measures cellbar beside its peers, in one run: `cargo bench --features _rasn-reference`.
//!
//! The messages are the LTE system information of the corpus at `$CELLBAR_CORPUS` (by default
//! `../shared/corpus/messages.hex`) if it is there, and generated ones otherwise. The comparisons with
//! tshark need it on the PATH. An argument picks one part: `library`, `commands` or `scale`.

mod commands;
#[cfg(feature = "_rasn-reference")]
mod library;
mod messages;
mod scale;

use std::time::{Duration, Instant};

type Result<T = ()> = std::result::Result<T, Box<dyn std::error::Error>>;

fn main() -> Result {
    let messages = messages::load()?;
    let wanted: Vec<String> =
        std::env::args().skip(1).filter(|word| !word.starts_with('-')).collect();
    type Part = fn(&[Vec<u8>]) -> Result;
    let parts: &[(&str, Part)] = &[
        #[cfg(feature = "_rasn-reference")]
        ("library", library::run),
        ("commands", commands::run),
        ("scale", scale::run),
    ];
    for &(name, run) in parts {
        if wanted.is_empty() || wanted.iter().any(|word| word == name) {
            println!("\n{name}");
            run(&messages)?;
        }
    }
    Ok(())
}

fn timed(job: impl FnOnce() -> Result) -> Result<Duration> {
    let start = Instant::now();
    job()?;
    Ok(start.elapsed())
}

/// The median time of `runs` runs.
fn median(runs: usize, mut job: impl FnMut() -> Result) -> Result<Duration> {
    let mut times = (0..runs).map(|_| timed(&mut job)).collect::<Result<Vec<_>>>()?;
    times.sort();
    Ok(times[runs / 2])
}

/// Prints two times for each of `count` items, and their ratio beside its target.
fn compare(job: &str, count: usize, ours: Duration, (peer, theirs): (&str, Duration), target: f64) {
    let each = |time: Duration| time.as_secs_f64() * 1e6 / count as f64;
    let ratio = each(theirs) / each(ours);
    let mark = if ratio >= target { "met" } else { "MISSED" };
    println!(
        "  {job}: {:.3} µs; {peer}: {:.3} µs; {ratio:.1}x, target {target}x {mark}",
        each(ours),
        each(theirs)
    );
}

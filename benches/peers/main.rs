//! Measures cellbar beside its peers, in one run: `cargo bench --features _rasn-reference`. It prints
//! the rows of the tables in `docs/performance.md`.
//!
//! The messages are the LTE system information of the corpus at `$CELLBAR_CORPUS` (by default
//! `../shared/corpus/messages.hex`) if it is there, and generated ones otherwise. The comparison with
//! rasn needs the feature, and those with tshark need it on the PATH. An argument picks one part:
//! `library`, `commands` or `scale`. The last takes 45 minutes, and runs only when it is named.

mod commands;
mod library;
mod messages;
mod scale;

use std::time::{Duration, Instant};

type Result<T = ()> = std::result::Result<T, Box<dyn std::error::Error>>;

fn main() -> Result {
    let messages = messages::load()?;
    let mut parts: Vec<String> =
        std::env::args().skip(1).filter(|word| !word.starts_with('-')).collect();
    if parts.is_empty() {
        parts = vec!["library".into(), "commands".into()];
    }
    for part in parts {
        println!("\n{part}");
        match part.as_str() {
            "library" => library::run(&messages)?,
            "commands" => commands::run(&messages)?,
            "scale" => scale::run(&messages)?,
            _ => return Err("the parts are library, commands and scale".into()),
        }
    }
    Ok(())
}

fn timed(job: impl FnOnce() -> Result) -> Result<Duration> {
    let start = Instant::now();
    job()?;
    Ok(start.elapsed())
}

fn median(mut times: Vec<Duration>) -> Duration {
    times.sort();
    times[times.len() / 2]
}

/// The microseconds for each of `count` items.
fn each(time: Duration, count: usize) -> f64 {
    time.as_secs_f64() * 1e6 / count as f64
}

/// What a job's time should be, measured by that of another.
#[derive(Clone, Copy)]
enum Target {
    TimesAsFast(f64),
    TimesAsLong(f64),
}

/// Prints a row with two times in microseconds and their ratio, and says if that misses its target.
fn compare(job: &str, ours: f64, (other, theirs): (&str, f64), target: Target) {
    let (ratio, is_met, goal) = match target {
        Target::TimesAsFast(least) => {
            (format!("{:.1} times as fast", theirs / ours), theirs / ours >= least, least)
        }
        Target::TimesAsLong(most) => {
            (format!("{:.2} times as long", ours / theirs), ours / theirs <= most, most)
        }
    };
    let remark = if is_met { String::new() } else { format!(" MISSES the target of {goal}") };
    println!("| {job} | {ours:.2} µs | {other}, {theirs:.2} µs | {ratio} |{remark}");
}

//! From a stream of frames to the changes of a verdict: `cargo run --example changes`.

use cellbar::capture::{Options, Reader};
use cellbar::{Attempt, EventKind, Profile, Request, Timeline};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let profile = Profile::parse(include_bytes!("meter.toml"))?;
    let mut request = Request::new(Attempt::Attach);
    request.rsrp = Some(-102.0);
    let mut timeline = Timeline::new(profile, request, &[Attempt::Attach]);

    // Any `Read` will do: a capture file, a socket, or hex text as here.
    for frame in Reader::new(&include_bytes!("congestion.hex")[..], Options::default())? {
        timeline.feed(frame?)?;
        for event in timeline.events() {
            if event.kind == EventKind::Change {
                println!(
                    "{:>4} s  {:7} {}",
                    event.time.as_secs(),
                    event.trigger,
                    event.verdict.answer
                );
            }
        }
    }
    Ok(())
}

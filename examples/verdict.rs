//! From bytes and a profile to a verdict: `cargo run --example verdict`.

use cellbar::{Attempt, Channel, Frame, Monitor, Profile, Request};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let profile: Profile = "access_classes = [3]\nnas.eab = true".parse()?;
    let mut monitor = Monitor::new();
    monitor.feed(Frame::new(Channel::LteSib14, [0x40, 0x40]))?;

    let verdict = monitor.check(&profile, &Request::new(Attempt::Attach));
    println!("{verdict}");
    Ok(())
}

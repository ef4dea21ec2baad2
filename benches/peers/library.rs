//! Decoding to the tree against rasn's UPER decoder, and what reading the tree adds. No job has a cache.

use std::hint::black_box;

use cellbar::{Selector, Tree};

use crate::Target::{TimesAsFast, TimesAsLong};
use crate::messages::CHANNEL;
use crate::{Result, compare, each, median, timed};

const ROUNDS: usize = 501;
/// A field of every SIB1, and one that no real message at hand has.
const NAMES: [&str; 2] = ["cellBarred", "eab-PerRSRP-r15"];

/// Something that is done with each message.
type Job<'a> = &'a dyn Fn(&[u8], &mut Tree) -> Result;

#[cfg(feature = "_rasn-reference")]
const RASN: Option<Job<'static>> = Some(&|bytes, _| {
    /// BCCH-DL-SCH as rasn types, generated from the same modules.
    #[allow(dead_code, clippy::all)]
    mod generated {
        include!(concat!(env!("OUT_DIR"), "/bcch_reference.rs"));
    }
    // `decode` itself refuses padding.
    black_box(rasn::uper::decode_with_remainder::<generated::reference::BCCHDLSCHMessage>(bytes)?);
    Ok(())
});
#[cfg(not(feature = "_rasn-reference"))]
const RASN: Option<Job<'static>> = None;

pub fn run(messages: &[Vec<u8>]) -> Result {
    let is_read = |bytes: &&[u8]| RASN.is_none_or(|rasn| rasn(bytes, &mut Tree::new()).is_ok());
    let messages: Vec<&[u8]> = messages.iter().map(Vec::as_slice).filter(is_read).collect();
    println!("{} messages, without any that rasn does not decode", messages.len());

    let decode = after_decoding(|tree| {
        black_box(tree);
    });
    match RASN {
        Some(rasn) => {
            let [ours, theirs] = race(&messages, [&decode, rasn])?;
            compare("Decode to the tree", ours, ("rasn", theirs), TimesAsFast(10.0));
        }
        None => println!("The comparison with rasn needs the feature _rasn-reference."),
    }
    let beside_decode = |name: &str, job: Job<'_>, most| -> Result {
        let [ours, alone] = race(&messages, [job, &decode])?;
        compare(name, ours, ("the decode alone", alone), TimesAsLong(most));
        Ok(())
    };
    let read = after_decoding(|tree| {
        for field in tree.fields() {
            black_box(&field.value());
        }
    });
    beside_decode("Decode, and read every value", &read, 1.8)?;
    if let Some(rasn) = RASN {
        let [ours, theirs] = race(&messages, [&read, rasn])?;
        compare("The same", ours, ("rasn", theirs), TimesAsFast(10.0 / 1.8));
    }
    for name in NAMES {
        let find = after_decoding(|tree| {
            black_box(tree.find(black_box(name)));
        });
        beside_decode(&format!("Decode, and `find` `{name}`"), &find, 1.5)?;
        let selector = Selector::new(CHANNEL, name)?;
        let select = after_decoding(|tree| {
            black_box(selector.find(tree));
        });
        beside_decode("The same with a `Selector`", &select, 1.2)?;
    }
    Ok(())
}

fn after_decoding(then: impl Fn(&Tree)) -> impl Fn(&[u8], &mut Tree) -> Result {
    move |bytes, tree| {
        cellbar::decode_into(CHANNEL, bytes, tree)?;
        then(tree);
        Ok(())
    }
}

/// The microseconds that each job takes for a message. The jobs take turns, so that both meet the same
/// state of the machine.
fn race(messages: &[&[u8]], jobs: [Job<'_>; 2]) -> Result<[f64; 2]> {
    let (mut tree, mut times) = (Tree::new(), [Vec::new(), Vec::new()]);
    for _ in 0..ROUNDS {
        for (job, times) in jobs.iter().zip(&mut times) {
            times.push(timed(|| {
                messages.iter().try_for_each(|bytes| job(black_box(bytes), &mut tree))
            })?);
        }
    }
    Ok(times.map(|times| each(median(times), messages.len())))
}

//! A cell that was barred or reserved a moment ago (TS 36.304 5.3.1, TS 38.304 5.3.1, TS 25.304 5.3.1.1).
//!
//! A device that has read the bar leaves the cell alone for some time, and so does not see it lifted.
//! The input does not show whether this device read it, so that is a note and not a bar.

use std::time::Duration;

use super::timers::seconds;
use crate::barring::engine::context::Context;
use crate::barring::engine::rule::Rule;
use crate::barring::{Block, Update};
use crate::base::channel::Radio;
use crate::codec::tree::{Field, MaybeField, Value, View};
use crate::message::rrc::meaning::number_in;

/// For how long a device leaves a cell out of its selection after reading a `flag` that closes it.
fn exclusion(flag: Field<'_>) -> Duration {
    Duration::from_secs(match flag.tree().channel().radio() {
        Radio::Utran => {
            let time = MaybeField::of(flag).member::<MaybeField<'_>>("barred").member("t-Barred");
            // A reservation has no time of its own, and counts as a bar with the longest.
            number_in(time).map_or(1280, |seconds| seconds.unsigned_abs().into())
        }
        _ => 300,
    })
}

/// A second entry for `block`, which holds the copy that had the bar until the exclusion is over.
const fn with_bar(block: Block) -> Block {
    Block { instance: u8::MAX, ..block }
}

/// Whether a field is a form of `cellBarred` or of a reservation, and closes the cell.
fn closes(field: Field<'_>) -> bool {
    field.name().starts_with("cell")
        && match field.value() {
            Value::Enumerated(value) => matches!(value, "barred" | "reserved"),
            Value::Choice => field.child("barred").is_some(),
            _ => false,
        }
}

/// To be called before `new` is stored as `block`. If it lifts a bar of the copy that it replaces, that
/// copy is kept for as long as a device may stay away because of it.
pub(crate) fn remember<'a>(update: &mut Update<'a>, block: Block, new: impl View<'a>) {
    let old = update.sysinfo().latest::<MaybeField<'_>>(block).field();
    let Some((old, new)) = old.zip(new.field()).filter(|(old, new)| old.bits() != new.bits())
    else {
        return;
    };
    let lifted = old.descendants().filter(|&flag| closes(flag) && !closes_in(new, &flag.path()));
    if let Some(longest) = lifted.map(exclusion).max() {
        update.keep_copy(block, with_bar(block), longest);
    }
}

fn closes_in(message: Field<'_>, path: &str) -> bool {
    message.descendants().any(|flag| closes(flag) && flag.path() == path)
}

/// Says so if `flag`, which leaves the cell open now, closed it a moment ago.
pub(crate) fn note(context: &mut Context<'_>, rule: &Rule, flag: MaybeField<'_>) {
    let kept = context.sysinfo().blocks.iter().filter(|it| it.block == with_bar(it.block));
    for (copy, end) in kept.filter_map(|it| it.copy.as_ref().zip(it.expires)) {
        // Some flags open the cell by being absent.
        let path = match flag.absence() {
            Some((missing, _)) => flag.nearest().map(|parent| parent.path_of_child(missing, 0)),
            None => flag.field().map(Field::path),
        };
        let mut flags = copy.field().descendants().filter(|&earlier| closes(earlier));
        let earlier = flags.find(|earlier| Some(earlier.path()) == path);
        if let Some(earlier) = earlier.filter(|_| context.now() < end) {
            let (longest, end) = (seconds(exclusion(earlier)), seconds(end));
            let text = format_args!(
                "a bar has been lifted; a device that read it stays away for up to {longest}, \
                 until {end} at the latest"
            );
            context.note(rule, text, &[MaybeField::of(earlier)]);
        }
    }
}

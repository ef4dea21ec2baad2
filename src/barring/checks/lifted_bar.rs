//! A cell that was barred or reserved a moment ago (TS 36.304 5.3.1, TS 38.304 5.3.1, TS 25.304 5.3.1.1).
//!
//! A device that has read the bar leaves the cell alone for some time, and so does not see it lifted.
//! The input does not show whether this device read it, so that is a note and not a bar.

use std::time::Duration;

use super::timers::seconds;
use crate::barring::engine::context::Context;
use crate::barring::engine::rule::Rule;
use crate::barring::state::cell::sysinfo::StoredBlock;
use crate::barring::{Block, Update};
use crate::base::channel::Radio;
use crate::codec::tree::{Field, MaybeField, View};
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
    block.with_instance(u8::MAX)
}

/// The fields of a message that are a form of `cellBarred` or of a reservation, and close the cell.
fn closing_flags(message: Field<'_>) -> impl Iterator<Item = Field<'_>> {
    let is_flag = |name: &str| matches!(name.as_bytes(), [b'c', b'e', b'l', b'l', b'B' | b'R', ..]);
    message
        .descendants_named(is_flag)
        .filter(|flag| matches!(flag.as_name(), Some("barred" | "reserved")))
}

/// Stores `new` as `block`, as [`Update::store`] does. If it lifts a bar of the copy that it replaces, that
/// copy is kept for as long as a device may stay away because of it.
pub(crate) fn store<'a, 'u>(
    update: &'u mut Update<'a>,
    block: Block,
    new: impl View<'a>,
    lifetime: Option<Duration>,
) -> Option<&'u mut StoredBlock> {
    let message = new.field()?;
    let old = update
        .sysinfo()
        .stored(block)
        .filter(|old| old.closes_cell)
        .and_then(|old| old.copy.as_ref());
    if let Some(old) = old.filter(|old| old.tree.bytes() != message.tree().bytes()) {
        let is_lifted =
            |flag: &Field<'_>| closing_flags(message).all(|it| it.path() != flag.path());
        if let Some(longest) = closing_flags(old.field()).filter(is_lifted).map(exclusion).max() {
            update.keep_copy(block, with_bar(block), longest);
        }
    }
    let stored = update.store(block, new, lifetime)?;
    stored.closes_cell = closing_flags(message).next().is_some();
    Some(stored)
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
        let earlier = closing_flags(copy.field()).find(|earlier| Some(earlier.path()) == path);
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

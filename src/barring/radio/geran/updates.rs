//! What each system information message does to those stored (TS 44.018 3.2.1).

use std::time::Duration;

use super::stored::{Announcement, RACH_ONLY, Stored};
use super::{
    Geran, SI1, SI2, SI2BIS, SI3, SI3_REST, SI4, SI9, SI9_RACH, SI13, SI21, SI21_AGE, SI22,
    implicit_reject, wait_indication,
};
use crate::barring::state::update::UpdateState;
use crate::barring::{Block, Update};
use crate::codec::tree::{MaybeField, View};
use crate::message::geran::{Block as Message, barred_classes};

/// The first age that is more than 30 s.
const SI21_REREAD: Duration = Duration::from_micros(30_000_001);

/// The block under which a message is stored, if it bears on access.
pub(super) fn block_of(message: Message<'_>) -> Option<Block> {
    let instance = message.instance().map_or(0, |instance| instance.index);
    let kinds = [
        (message.si3().untyped(), SI3),
        (message.si3_rest_octets().untyped(), SI3_REST),
        (message.si4().untyped(), SI4),
        (message.si1().untyped(), SI1),
        (message.si2().untyped(), SI2),
        (message.si2bis().untyped(), SI2BIS),
        (message.si9().untyped(), SI9),
        (message.si13().untyped(), SI13),
        (message.si21_rest_octets().untyped(), SI21.with_instance(instance)),
        (message.si22().untyped(), SI22.with_instance(instance)),
    ];
    let found = kinds.into_iter().find(|(content, _)| content.is_present());
    found.map(|(_, block)| block)
}

/// Whether a message says something else than the cell has said so far.
pub(super) fn contradicts(stored: Stored<'_>, message: Message<'_>) -> bool {
    let Some(block) = block_of(message) else {
        return false;
    };
    let is_denied = match block.name {
        name if name == SI21.name => matches!(stored.si21_announcement(), Announcement::NotSent(_)),
        name => name == SI22.name && stored.is_unshared(),
    };
    let copy = stored.message(block).untyped();
    is_denied
        || (copy.is_present() && differ(copy, message.untyped()))
        || changes_rach(stored, message)
        || is_from_elsewhere(stored, message)
}

fn differ(one: MaybeField<'_>, other: MaybeField<'_>) -> bool {
    one.field().map(|field| field.bits()) != other.field().map(|field| field.bits())
}

fn changes_rach(stored: Stored<'_>, message: Message<'_>) -> bool {
    let [old, new] = [stored.rach().0, message.rach_control_parameters()].map(|rach| {
        let rach = rach.present()?;
        Some((rach.cell_bar_access().is_true(), barred_classes(rach.acc())))
    });
    new.is_some() && old != new
}

/// An SI4 with another location area than SI3 is another cell's.
fn is_from_elsewhere(stored: Stored<'_>, message: Message<'_>) -> bool {
    let (known, own) = (stored.message(SI3).si3().location_area(), message.si4().location_area());
    known.is_present() && own.is_present() && differ(known.untyped(), own.untyped())
}

impl UpdateState for Geran {
    fn apply(&self, update: &mut Update<'_>) {
        apply_system_information(update);
        wait_indication::apply(update);
        implicit_reject::apply(update);
    }
}

fn apply_system_information(update: &mut Update<'_>) {
    let message = Message::of(update.message());
    let Some(block) = block_of(message) else {
        return;
    };
    match block {
        SI3 => {
            for replaced in RACH_ONLY.into_iter().chain([SI4, SI3_REST]) {
                update.discard(replaced);
            }
            update.store(SI3, message, None);
        }
        SI4 => apply_si4(update, message),
        SI1 | SI2 | SI2BIS => apply_rach(update, block, message),
        SI9 => {
            apply_rach(update, SI9_RACH, message);
            update.store(SI9, message, None);
        }
        _ => store_instance(update, block, message),
    }
    if matches!(block, SI3 | SI3_REST | SI9) {
        drop_unannounced(update);
    }
}

/// SI1, SI2, SI2bis and SI9 repeat the RACH control parameters of SI3. They are stored only if theirs differ.
fn apply_rach<'a>(update: &mut Update<'a>, block: Block, message: Message<'a>) {
    if changes_rach(Stored(update.sysinfo()), message) {
        RACH_ONLY.into_iter().for_each(|older| update.discard(older));
        update.store(block, message, None);
    }
}

fn apply_si4<'a>(update: &mut Update<'a>, message: Message<'a>) {
    let stored = Stored(update.sysinfo());
    let cbq = message.si4().rest_octets().selection_parameters().cbq();
    let is_news = !stored.message(SI3).is_present()
        || stored.message(SI4).is_present()
        || changes_rach(stored, message)
        || (cbq.is_present() && stored.cbq().map(MaybeField::is_true) != Some(cbq.is_true()));
    if is_news && !is_from_elsewhere(stored, message) {
        RACH_ONLY.into_iter().for_each(|older| update.discard(older));
        update.store(SI4, message, None);
    }
}

/// The instances of SI21 and SI22 belong together while their change mark and count stay the same.
fn store_instance<'a>(update: &mut Update<'a>, block: Block, message: Message<'a>) {
    if let Some(new) = message.instance() {
        let old = Stored(update.sysinfo()).instances(block).find_map(Message::instance);
        if old.is_some_and(|old| (old.change_mark, old.count) != (new.change_mark, new.count)) {
            discard_instances(update, block);
        }
    }
    update.store(block, message, None);
    if block.name == SI21.name {
        update.store(SI21_AGE, message, Some(SI21_REREAD));
    }
}

fn discard_instances(update: &mut Update<'_>, block: Block) {
    for instance in 0..=SI21_AGE.instance {
        update.discard(block.with_instance(instance));
    }
}

fn drop_unannounced(update: &mut Update<'_>) {
    if let Announcement::NotSent(_) = Stored(update.sysinfo()).si21_announcement() {
        discard_instances(update, SI21);
    }
    if Stored(update.sysinfo()).is_unshared() {
        discard_instances(update, SI22);
    }
}

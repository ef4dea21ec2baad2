//! What each UTRAN message does to the stored blocks and the timers (TS 25.331 8.1.1.5, 8.1.3.9).

use std::time::Duration;

use super::schedule::{SCHEDULERS, listing, sb3, scheduling_blocks, untagged};
use super::{MIB, Mib, SB1, SB2, SIB1, SIB3, SIB21, Utran, block_on, undecoded};
use crate::barring::checks::lifted_bar;
use crate::barring::engine::evaluate::JudgeAccess;
use crate::barring::state::device::rrc_request::ConnectionRequest;
use crate::barring::state::device::timers::Scope;
use crate::barring::state::update::UpdateState;
use crate::barring::{Attempt, Block, Core, SysInfo, Timer, Update};
use crate::base::channel::Channel;
use crate::codec::tree::{MaybeField, Tree, View};
use crate::message::rrc;
use crate::message::rrc::utran::content;
use crate::message::rrc::utran::schedule::{entries, tag_extension};
use crate::message::rrc::utran::view::{PagingType1, RrcConnectionReject, RrcConnectionRequest};

/// 8.1.1.5: how long a block lasts after it was read, if its value tag does not change first.
const LIFETIME: Duration = Duration::from_secs(6 * 3600);

/// The blocks that others schedule, each before those that it can schedule itself.
const SCHEDULED: [Block; 4] = [SB1, SB2, SIB3, SIB21];

/// What the schedule says of a block.
#[derive(Clone, Copy)]
struct Version {
    scheduler: Block,
    tag: Option<i64>,
    extension: i64,
}

impl UpdateState for Utran {
    /// The causes of TS 24.008 tables L.1.1 and L.1.2.
    fn request<'a>(&self, message: &'a Tree) -> Option<ConnectionRequest<'a>> {
        use Attempt::*;
        let cause = RrcConnectionRequest::cast(rrc::message(message))?.establishment_cause();
        let attempts: &[Attempt] = match cause.identifier()? {
            "emergencyCall" => &[Emergency],
            "registration" => &[Attach, LocationUpdate],
            "detach" => &[MoSignalling],
            "delayTolerantAccess" => &[Attach, LocationUpdate, MoData, MoVoice, MoVideo, MoSms],
            paged if paged.starts_with("terminating") => &[PagingResponse],
            _ => self.attempts(Core::Epc),
        };
        Some(ConnectionRequest {
            cause: cause.field()?,
            core: Core::Epc,
            attempts,
            via_tau: &[],
            category: None,
        })
    }

    fn apply(&self, update: &mut Update<'_>) {
        let message = rrc::message(update.message());
        match block_on(update.message().channel()) {
            Some(block) if SCHEDULERS.contains(&block) => apply_schedule(update, block),
            Some(block) => store(update, block),
            None if update.message().channel() == Channel::UtranSib1 => {
                update.store(SIB1, MaybeField::of(update.message().root()), None);
            }
            None if message.name() == "rrcConnectionSetup" => update.stop(Timer::WaitTime),
            None if let Some(block) = undecoded::block_on(update.message().channel()) => {
                update.store(block, MaybeField::of(update.message().root()), Some(LIFETIME));
            }
            None => {
                if let Some(paging) = PagingType1::cast(message) {
                    apply_paging(update, paging);
                } else if let Some(reject) = RrcConnectionReject::cast(message) {
                    apply_reject(update, reject);
                }
            }
        }
    }
}

fn is_held(update: &Update<'_>, block: Block) -> bool {
    update.sysinfo().latest::<MaybeField<'_>>(block).is_present()
}

fn is_repeat(update: &Update<'_>, block: Block) -> bool {
    let held = update.sysinfo().latest::<MaybeField<'_>>(block).field();
    held.is_some_and(|held| content(held.tree()) == content(update.message()))
}

fn store(update: &mut Update<'_>, block: Block) {
    let root = MaybeField::of(update.message().root());
    // A paging can come before the change that it announces. So after a paging, a block is taken to be
    // the new version only if its content differs.
    let is_untagged = |scheduler: &Block| {
        update.is_stale(*scheduler) && (*scheduler != MIB || !is_repeat(update, block))
    };
    if SCHEDULERS.iter().any(is_untagged)
        && listing(update.sysinfo(), block).is_some_and(|it| is_untagged(&it.scheduler))
    {
        update.store(untagged(block), root, None);
    }
    if block == SIB3 {
        lifted_bar::store(update, block, root, Some(LIFETIME));
    } else {
        update.store(block, root, Some(LIFETIME));
    }
}

fn version(sysinfo: &SysInfo, block: Block) -> Option<Version> {
    let listing = listing(sysinfo, block)?;
    let scheduler: MaybeField<'_> = sysinfo.latest(listing.scheduler);
    let extension = tag_extension(scheduler, listing.entry.block).integer();
    Some(Version {
        scheduler: listing.scheduler,
        tag: listing.entry.tag.integer(),
        extension: extension.unwrap_or(0),
    })
}

fn apply_schedule(update: &mut Update<'_>, scheduler: Block) {
    if is_repeat(update, scheduler) && !update.is_stale(scheduler) {
        store(update, scheduler);
    } else {
        replace_schedule(update, scheduler);
    }
    if is_held(update, SIB21)
        && listing(update.sysinfo(), SIB21).is_none()
        && is_schedule_current(update)
    {
        update.discard(SIB21);
        update.discard(untagged(SIB21));
    }
}

/// Whether a valid MIB is held, with every scheduling block that it names.
fn is_schedule_current(update: &Update<'_>) -> bool {
    let is_valid = |block| is_held(update, block) && !update.is_stale(block);
    let mib: Mib<'_> = update.sysinfo().latest(MIB);
    is_valid(MIB)
        && scheduling_blocks(mib).all(|(block, _)| is_valid(block))
        && !sb3(mib).is_present()
}

fn replace_schedule(update: &mut Update<'_>, scheduler: Block) {
    let before = SCHEDULED.map(|block| version(update.sysinfo(), block));
    if let Some(mib) = Mib::cast(update.message().root()) {
        leave_old_mib(update, mib);
    }
    store(update, scheduler);
    for (block, old) in SCHEDULED.into_iter().zip(before) {
        let Some(old) = old.filter(|_| is_held(update, block)) else {
            continue;
        };
        let new = version(update.sysinfo(), block);
        if new.is_some_and(|new| new.scheduler != scheduler) {
            continue;
        }
        let was_untagged = is_held(update, untagged(block));
        update.discard(untagged(block));
        if !was_untagged || new.is_none() {
            let change = change(update, block, old, new);
            invalidate(update, block, scheduler, change);
        }
    }
}

/// Drops the scheduling blocks that a new MIB no longer names. If the MIB is of another network, every
/// block has changed, since value tags count only within one network.
fn leave_old_mib<'a>(update: &mut Update<'a>, mib: Mib<'a>) {
    let old = update.sysinfo().latest::<Mib<'_>>(MIB).plmn_type().field();
    let is_other_network =
        old.zip(mib.plmn_type().field()).is_some_and(|(old, new)| old.bits() != new.bits());
    for block in [SB1, SB2] {
        if !scheduling_blocks(mib).any(|(named, _)| named == block) {
            update.discard(block);
            update.discard(untagged(block));
        }
    }
    for block in SCHEDULED {
        if is_other_network && is_held(update, block) {
            invalidate(update, block, MIB, mib.plmn_type().untyped());
        }
    }
}

/// The field of the message that shows a block to have changed. It is absent if none does.
fn change<'a>(
    update: &Update<'a>,
    block: Block,
    old: Version,
    new: Option<Version>,
) -> MaybeField<'a> {
    let root = MaybeField::of(update.message().root());
    let entry = entries(root).find(|entry| block_on(entry.block) == Some(block));
    match new.zip(entry) {
        None => root,
        Some((new, entry)) if new.tag != old.tag => entry.tag,
        Some((new, entry)) if new.extension != old.extension => {
            let extension = tag_extension(root, entry.block).present();
            extension.unwrap_or(entry.tag)
        }
        Some(_) => MaybeField::default(),
    }
}

/// Marks a block as changed. If it is a scheduling block, the blocks that it lists may have changed
/// again too, even those that were read while it was out of date.
fn invalidate<'a>(update: &mut Update<'a>, block: Block, scheduler: Block, by: MaybeField<'a>) {
    update.invalidate(block, scheduler.name, by);
    for listed in [SIB3, SIB21] {
        let listing = listing(update.sysinfo(), listed);
        if by.is_present() && listing.is_some_and(|listing| listing.scheduler == block) {
            update.discard(untagged(listed));
        }
    }
}

/// A paging has no flag for EAB. It shows only that the MIB changes.
fn apply_paging<'a>(update: &mut Update<'a>, paging: PagingType1<'a>) {
    let Some(mib) = update.sysinfo().latest::<Mib<'_>>(MIB).present() else {
        return;
    };
    let (held_tag, held_extension) =
        (mib.mib_value_tag().integer(), mib.vc50().mib_value_tag_ext().integer());
    let tag = paging.bcch_modification_info().mib_value_tag();
    let extension = paging
        .later_non_critical_extensions()
        .v590_non_critical_extensions()
        .v860_non_critical_extensions()
        .vc50_non_critical_extensions()
        .paging_type1_vc50ext()
        .bcch_modification_info_vc50ext()
        .mib_value_tag_ext();
    for (held, paged) in [(held_tag, tag), (held_extension, extension)] {
        if paged.integer() != held.or(Some(0)) {
            update.invalidate(MIB, "PagingType1", paged);
        }
    }
}

/// The reject does not say in which domain the request was, so the extended wait time runs in both.
fn apply_reject<'a>(update: &mut Update<'a>, reject: RrcConnectionReject<'a>) {
    const NAME: &str = "RRCConnectionReject";
    let wait = reject.r3().rrc_connection_reject_r3().wait_time();
    update.start_for(Timer::WaitTime, Scope::Camping, NAME, wait);
    let extended = reject
        .r3()
        .later_non_critical_extensions()
        .v690_non_critical_extensions()
        .v6f0_non_critical_extensions()
        .v860_non_critical_extensions()
        .va40_non_critical_extensions()
        .rrc_connection_reject_va40ext()
        .extended_wait_time();
    update.reject_request(&[Timer::T3246, Timer::T3346], NAME, extended);
}

//! What each NB-IoT message does to the stored system information and the timers (TS 36.331 5.2, 5.3.3).

use std::time::Duration;

use super::{MIB, Mib, NbIot, SIB1, SIB2, SIB14, Sib1, Sib2, Sib14, sib14_schedule};
use crate::barring::checks::lifted_bar;
use crate::barring::engine::evaluate::JudgeAccess;
use crate::barring::state::device::rrc_request::ConnectionRequest;
use crate::barring::state::update::UpdateState;
use crate::barring::{Attempt, Block, Core, Timer, Update};
use crate::codec::tree::{MaybeField, Tree, View};
use crate::message::rrc;
use crate::message::rrc::lte::view::{RrcConnectionRejectNb, RrcConnectionRequestNb};

/// 5.2.1.3: how long stored information lasts after it was last confirmed.
const LIFETIME: Duration = Duration::from_secs(24 * 3600);

/// A second entry for a SIB14-NB that came while barring was off. If the next MIB-NB switches barring on
/// within `SWITCH_DELAY`, the cell has begun to bar between the two MIBs, and this copy is of that barring.
const EARLY_SIB14: Block = SIB14.with_instance(1);
const SWITCH_DELAY: Duration = Duration::from_secs(10);

impl UpdateState for NbIot {
    fn apply(&self, update: &mut Update<'_>) {
        for part in rrc::parts(update.message()) {
            if Mib::of(part).value_tag().is_present() {
                apply_mib(update, Mib::of(part));
            } else if let Some(sib1) = Sib1::cast(part) {
                apply_sib1(update, sib1);
            } else if let Some(sib2) = Sib2::cast(part) {
                update.store(SIB2, sib2, Some(LIFETIME));
            } else if let Some(sib14) = Sib14::cast(part) {
                apply_sib14(update, sib14);
            } else if let Some(reject) = RrcConnectionRejectNb::cast(part) {
                apply_reject(update, reject);
            } else if part.name() == "rrcConnectionSetup-r13" {
                update.answer_request();
            }
        }
    }

    /// The causes of TS 24.301 table D.1.1 and TS 24.501 4.5.6.
    fn request<'a>(&self, message: &'a Tree) -> Option<ConnectionRequest<'a>> {
        use Attempt::*;
        let extensions = RrcConnectionRequestNb::cast(rrc::message(message))?.critical_extensions();
        let (core, cause) = match extensions.rrc_connection_request_r13().present() {
            Some(request) => (Core::Epc, request.establishment_cause_r13()),
            None => (
                Core::FiveGc,
                extensions.later().rrc_connection_request_r16().establishment_cause_r16(),
            ),
        };
        let attempts: &[Attempt] = match rrc::without_release(cause.identifier()?) {
            "mt-Access" | "mt-EDT" => &[PagingResponse],
            "mo-Signalling" => &[Attach, MoSignalling],
            "mo-Data" => &[MoData, MoSms],
            "mo-ExceptionData" => &[ExceptionData],
            "delayTolerantAccess" => &[Attach, MoSignalling, MoData, MoSms],
            _ => self.attempts(core),
        };
        Some(ConnectionRequest {
            cause: cause.field()?,
            core,
            attempts,
            via_tau: &[],
            category: None,
        })
    }
}

/// The value tag of the message that holds SIB2-NB, where each has its own.
pub(super) fn sib2_tag(sib1: Sib1<'_>) -> MaybeField<'_> {
    sib1.system_info_value_tag_list_r13().get(0)
}

/// 5.2.1.3: the value tag covers SIB1-NB and SIB2-NB, but not SIB14-NB. If SIB2-NB has a tag of its
/// own, the next SIB1-NB tells whether it has changed.
fn apply_mib<'a>(update: &mut Update<'a>, mib: Mib<'a>) {
    let held = update.sysinfo();
    let (old, tag) = (held.latest::<Mib<'_>>(MIB).value_tag(), mib.value_tag());
    let changed = old.is_present() && old.integer() != tag.integer();
    let sib1: Sib1<'_> = held.latest(SIB1);
    let covered = [
        (SIB1, sib1.is_present()),
        (SIB2, held.latest::<Sib2<'_>>(SIB2).is_present() && !sib2_tag(sib1).is_present()),
    ];
    for (block, is_covered) in covered {
        if changed && is_covered {
            update.invalidate(block, MIB.name, tag);
        } else if !changed {
            update.confirm(block, LIFETIME);
        }
    }
    invalidate_earlier_barring(update, mib);
    update.store(MIB, mib, Some(LIFETIME));
}

fn apply_sib14<'a>(update: &mut Update<'a>, sib14: Sib14<'a>) {
    update.store(SIB14, sib14, Some(LIFETIME));
    let mib: Mib<'_> = update.sysinfo().latest(MIB);
    if mib.is_present() && !mib.enabled(Core::Epc).is_true() && !mib.enabled(Core::FiveGc).is_true()
    {
        update.store(EARLY_SIB14, sib14, Some(SWITCH_DELAY));
    }
}

/// 5.2.1.7, 5.2.2.4: a device that finds barring switched on reads SIB14-NB before it asks for a
/// connection. So a copy from before the switch says nothing of the barring that begins with it.
fn invalidate_earlier_barring<'a>(update: &mut Update<'a>, mib: Mib<'a>) {
    let is_current =
        update.sysinfo().stored(EARLY_SIB14).is_some() && !update.is_stale(EARLY_SIB14);
    update.discard(EARLY_SIB14);
    if is_current {
        return;
    }
    for core in [Core::Epc, Core::FiveGc] {
        let (held, switch) = (update.sysinfo(), mib.enabled(core));
        let before = held.latest::<Mib<'_>>(MIB).enabled(core);
        let was_off = before.is_present() && !before.is_true();
        if was_off && switch.is_true() && held.latest::<Sib14<'_>>(SIB14).is_present() {
            update.invalidate(SIB14, MIB.name, switch);
        }
    }
}

fn apply_sib1<'a>(update: &mut Update<'a>, sib1: Sib1<'a>) {
    let (old, tag) = (sib2_tag(update.sysinfo().latest(SIB1)), sib2_tag(sib1));
    if old.is_present() && old.integer() != tag.integer() {
        update.invalidate(SIB2, SIB1.name, tag.present().unwrap_or(sib1.untyped()));
    }
    lifted_bar::store(update, SIB1, sib1, Some(LIFETIME));
    sib14_schedule(sib1).renew(update, LIFETIME);
}

/// 5.3.3.8. There is no T302, and the extended wait time always goes to NAS.
fn apply_reject<'a>(update: &mut Update<'a>, reject: RrcConnectionRejectNb<'a>) {
    let wait =
        reject.critical_extensions().c1().rrc_connection_reject_r13().extended_wait_time_r13();
    update.reject_request(&[Timer::T3346], "RRCConnectionReject-NB", wait);
}

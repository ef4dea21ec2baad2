//! What each LTE message does to the stored system information and the timers (TS 36.331 5.2, 5.3.3).

use std::time::Duration;

use super::sib1::{sib14_schedule, sib25_schedule};
use super::{ANNOUNCEMENT, Lte, MIB, SIB1, SIB2, SIB14, SIB25, Sib1, Sib2, Sib14, Sib25};
use crate::barring::checks::{lifted_bar, uac};
use crate::barring::engine::evaluate::JudgeAccess;
use crate::barring::state::device::rrc_request::ConnectionRequest;
use crate::barring::state::device::timers::Scope;
use crate::barring::state::update::UpdateState;
use crate::barring::{Attempt, Core, Timer, Update};
use crate::codec::tree::{Tree, View};
use crate::message::rrc;
use crate::message::rrc::lte::view::{
    MasterInformationBlock, Paging, RrcConnectionReject, RrcConnectionRequest,
};

const HOUR: Duration = Duration::from_secs(3600);

impl UpdateState for Lte {
    fn apply(&self, update: &mut Update<'_>) {
        for part in rrc::parts(update.message()) {
            if let Some(sib1) = Sib1::cast(part) {
                apply_sib1(update, sib1);
            } else if let Some(sib2) = Sib2::cast(part) {
                update.store(SIB2, sib2, Some(lifetime(update.sysinfo().latest(SIB1))));
                update.discard(ANNOUNCEMENT);
            } else if let Some(sib14) = Sib14::cast(part) {
                update.store(SIB14, sib14, Some(lifetime(update.sysinfo().latest(SIB1))));
            } else if let Some(sib25) = Sib25::cast(part) {
                update.store(SIB25, sib25, Some(lifetime(update.sysinfo().latest(SIB1))));
            } else if let Some(mib) = MasterInformationBlock::cast(part) {
                update.store(MIB, mib, None);
            } else if let Some(paging) = Paging::cast(part) {
                apply_paging(update, paging);
            } else if let Some(reject) = RrcConnectionReject::cast(part) {
                apply_reject(update, reject);
            } else if matches!(part.name(), "rrcConnectionSetup" | "rrcEarlyDataComplete-r15") {
                // 5.3.3.4, 5.3.3.4b.
                update.stop(Timer::T302);
                update.answer_request();
            }
        }
    }

    /// The causes of TS 24.301 table D.1.1 and TS 24.501 4.5.6, with the replacements of
    /// TS 36.331 5.3.3.3.
    fn request<'a>(&self, message: &'a Tree) -> Option<ConnectionRequest<'a>> {
        use Attempt::*;
        let extensions = RrcConnectionRequest::cast(rrc::message(message))?.critical_extensions();
        let (core, cause) = match extensions.rrc_connection_request_r8().present() {
            Some(request) => (Core::Epc, request.establishment_cause()),
            None => {
                (Core::FiveGc, extensions.rrc_connection_request_r15().establishment_cause_r15())
            }
        };
        let ims = Some(uac::IMS_REGISTRATION).filter(|_| core == Core::FiveGc);
        let (attempts, category): (&[Attempt], _) =
            match (rrc::without_release(cause.identifier()?), core) {
                ("emergency", _) => (&[Emergency], None),
                ("mt-Access", _) => (&[PagingResponse], None),
                ("mo-Signalling", _) => (&[Attach, MoSignalling], None),
                ("mo-Data", Core::Epc) => (&[MoData, MoVoice, MoVideo, MoSms, MoCsfb], None),
                ("mo-Data", Core::FiveGc) => (&[MoData, MoSms], ims),
                ("mo-VoiceCall", _) => (&[MoVoice, MoVideo], None),
                ("delayTolerantAccess", _) => (&[Attach, MoSignalling, MoData], None),
                _ => (self.attempts(core), ims),
            };
        // A call or message that waits for a tracking area update counts as signalling.
        let via_tau: &[Attempt] = match (rrc::without_release(cause.identifier()?), core) {
            ("mo-Signalling" | "highPriorityAccess", Core::Epc) => &[MoVoice, MoVideo, MoSms],
            ("mo-VoiceCall", Core::Epc) => &[MoVoice, MoVideo],
            _ => &[],
        };
        Some(ConnectionRequest { cause: cause.field()?, core, attempts, via_tau, category })
    }
}

/// 5.2.1.3: how long stored information lasts after it was last confirmed.
fn lifetime(sib1: Sib1<'_>) -> Duration {
    match sib1.v1310().bandwidth_reduced_access_related_info_r13().present() {
        Some(reduced) if !reduced.si_validity_time_r13().is_present() => 24 * HOUR,
        _ => 3 * HOUR,
    }
}

fn apply_sib1<'a>(update: &mut Update<'a>, sib1: Sib1<'a>) {
    let (sysinfo, tag) = (update.sysinfo(), sib1.system_info_value_tag().integer());
    let with_copy = |block| sysinfo.stored(block).filter(|stored| stored.copy.is_some());
    // 5.2.1.3: the value tag covers SIB2, but not SIB14 or SIB25. Where each SI message has a tag of
    // its own, SIB2's is the first.
    let sib2_changed = with_copy(SIB2).is_some()
        && with_copy(SIB1).is_some_and(|old| old.value_tag != tag)
        && own_tag(sib1).is_none_or(|own| own_tag(sysinfo.latest(SIB1)) != Some(own));
    if sib2_changed {
        update.invalidate(SIB2, SIB1.name, sib1.system_info_value_tag());
        update.discard(ANNOUNCEMENT);
    }
    let lifetime = lifetime(sib1);
    if let Some(stored) = lifted_bar::store(update, SIB1, sib1, Some(lifetime)) {
        stored.value_tag = tag;
    }
    update.confirm(SIB2, lifetime);
    // 5.2.2.4. Most cells send neither block, and then the schedule need not be searched.
    if update.sysinfo().stored(SIB14).is_some() {
        sib14_schedule(sib1).renew(update, lifetime);
    }
    if update.sysinfo().stored(SIB25).is_some() {
        sib25_schedule(sib1).renew(update, lifetime);
    }
}

fn own_tag(sib1: Sib1<'_>) -> Option<i64> {
    let reduced = sib1.v1310().bandwidth_reduced_access_related_info_r13();
    reduced.system_info_value_tag_list_r13().get(0).integer()
}

fn apply_paging<'a>(update: &mut Update<'a>, paging: Paging<'a>) {
    // 5.3.2.3: at once, and whoever is paged. The start and the end of EAB are announced alike.
    update.invalidate(SIB14, "Paging", paging.v1130().eab_param_modification_r11());
    // 5.2.1.8.
    update.invalidate(SIB25, "Paging", paging.v1610().uac_param_modification_r16());
    // 5.2.1.3: for the next modification period; the old content applies until the new is read.
    if update.sysinfo().latest::<Sib2<'_>>(SIB2).is_present() {
        update.store(ANNOUNCEMENT, paging.system_info_modification(), None);
        update.store(ANNOUNCEMENT, paging.v1310().system_info_modification_e_drx_r13(), None);
    }
}

/// 5.3.3.8. A deprioritisation request bars nothing.
fn apply_reject<'a>(update: &mut Update<'a>, reject: RrcConnectionReject<'a>) {
    const NAME: &str = "RRCConnectionReject";
    let reject = reject.critical_extensions().c1().rrc_connection_reject_r8();
    update.start_for(Timer::T302, Scope::Camping, NAME, reject.wait_time());
    update.reject_request(&[Timer::T3346], NAME, reject.v1020().extended_wait_time_r10());
}

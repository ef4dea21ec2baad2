//! What each NR message does to the stored system information and the timers (TS 38.331).

use std::time::Duration;

use super::{MIB, Nr, REJECT, SIB1};
use crate::barring::checks::{lifted_bar, uac};
use crate::barring::state::device::rrc_request::ConnectionRequest;
use crate::barring::state::device::timers::Scope;
use crate::barring::state::update::{Update, UpdateState};
use crate::barring::{Attempt, Core, Timer};
use crate::codec::tree::{Tree, View};
use crate::message::rrc;
use crate::message::rrc::nr::view::{Mib, RrcReject, RrcSetupRequest, Sib1};

/// 5.2.2.2.1.
const LIFETIME: Duration = Duration::from_secs(3 * 3600);

impl UpdateState for Nr {
    /// The causes of TS 24.501 table 4.5.6.1.
    fn request<'a>(&self, message: &'a Tree) -> Option<ConnectionRequest<'a>> {
        use Attempt::*;
        let cause =
            RrcSetupRequest::cast(rrc::message(message))?.rrc_setup_request().establishment_cause();
        let ims = Some(uac::IMS_REGISTRATION);
        let (attempts, category): (&[Attempt], _) = match cause.identifier()? {
            "emergency" => (&[Emergency], None),
            "mt-Access" => (&[PagingResponse], None),
            "mo-Signalling" => (&[Attach, MoSignalling], None),
            "mo-Data" => (&[MoData], ims),
            "mo-VoiceCall" => (&[MoVoice], None),
            "mo-VideoCall" => (&[MoVideo], None),
            "mo-SMS" => (&[MoSms], None),
            _ => (uac::ATTEMPTS, ims),
        };
        Some(ConnectionRequest {
            cause: cause.field()?,
            core: Core::FiveGc,
            attempts,
            via_tau: &[],
            category,
        })
    }

    fn apply(&self, update: &mut Update<'_>) {
        let message = rrc::message(update.message());
        if let Some(mib) = Mib::cast(message) {
            lifted_bar::store(update, MIB, mib, None);
        } else if let Some(sib1) = Sib1::cast(message) {
            // A new SIB1 stops no timer.
            lifted_bar::store(update, SIB1, sib1, Some(LIFETIME));
        } else if let Some(reject) = RrcReject::cast(message) {
            // 5.3.15: every reject stops T302, and only one with a wait time starts it again.
            // A device does not understand one in a later release's form, and ignores it.
            let Some(reject) = reject.critical_extensions().rrc_reject().present() else { return };
            update.stop(Timer::T302);
            update.discard(REJECT);
            match reject.wait_time().present() {
                Some(wait) => update.start_for(Timer::T302, Scope::Camping, REJECT.name, wait),
                None => _ = update.store(REJECT, reject, None),
            }
        } else if message.name() == "rrcSetup" {
            // 5.3.3.4.
            update.stop(Timer::T302);
            update.discard(REJECT);
        }
    }
}

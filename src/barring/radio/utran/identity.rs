//! Which cell a UTRAN message is from.

use std::ops::RangeInclusive;
use std::time::Duration;

use bitvec::field::BitField;

use super::{MIB, Mib, SIB1, SIB3, Sib3, Utran, block_on, undecoded};
use crate::barring::state::cell::early_messages::{Boundary, MIB_WINDOW};
use crate::barring::state::cell::identity::{CellKind, IdentifyCell, t3212_length};
use crate::barring::state::cell::sysinfo::{Block, SysInfo};
use crate::barring::{CellId, Core};
use crate::base::channel::{Channel, Radio};
use crate::codec::tree::{MaybeField, Tree, View};
use crate::message::rrc::utran::content;
use crate::message::rrc::utran::view::SysInfoType1;

/// The MIB comes every 80 ms. So an unchanged MIB can be the next cell's only if that cell names itself
/// within this time; otherwise a further MIB would have come between.
const REPEATED_MIB_WINDOW: Duration = Duration::from_millis(100);

/// TS 24.008 10.5.1.12.2: the first octet of SIB1's NAS information for the CS domain.
fn t3212(sysinfo: &SysInfo) -> Option<Duration> {
    let mut domains = sysinfo.latest::<SysInfoType1<'_>>(SIB1).cn_domain_sys_info_list().iter();
    let cs = domains.find(|domain| domain.cn_domain_identity().is("cs-domain"))?;
    Some(t3212_length(cs.cn_type().gsm_map().field()?.content().get(..8)?.load_be()))
}

impl IdentifyCell for Utran {
    fn identify(&self, message: &Tree) -> Option<(Radio, CellId)> {
        let id = CellId {
            plmn: None,
            area: None,
            identity: Sib3::cast(message.root())?.cell_identity().unsigned()?,
            bits: 28,
        };
        Some((Radio::Utran, id))
    }

    /// TS 24.008 10.5.1.12.1: the common NAS information of SIB1 is the LAC.
    fn area_code(&self, sysinfo: &SysInfo, _: Core, _: usize) -> Option<u32> {
        let sib1: SysInfoType1<'_> = sysinfo.latest(SIB1);
        let octets = sib1.cn_common_gsm_map_nas_sys_info().field()?.content();
        Some(octets.get(..16)?.load_be())
    }

    fn kind(&self, sysinfo: &SysInfo) -> Option<CellKind> {
        let sib3 = sysinfo.latest::<Sib3<'_>>(SIB3).present()?;
        let is_closed = sysinfo.latest::<Mib<'_>>(MIB).v860().csg_indicator().is_present()
            || sib3.v870().cell_access_restriction().cell_reserved_for_csg().is_present();
        let closed_group = sib3.v860().csg_identity().unsigned().filter(|_| is_closed);
        Some(CellKind { closed_group, t3212: t3212(sysinfo), ..CellKind::default() })
    }

    fn early_block(&self, message: &Tree) -> Option<Block> {
        let channel = message.channel();
        let sib1 = (channel == Channel::UtranSib1).then_some(SIB1);
        block_on(channel).or(undecoded::block_on(channel)).filter(|&block| block != SIB3).or(sib1)
    }

    /// A device reads a new cell's MIB before any other block, so only a MIB can mark a new cell.
    fn boundary(&self, message: &Tree, sysinfo: &SysInfo, silence: Duration) -> Boundary {
        match sysinfo.latest::<MaybeField<'_>>(MIB).field() {
            _ if message.channel() != Channel::UtranMib => Boundary::None,
            Some(held) if content(held.tree()) == content(message) => Boundary::Repeat,
            None if MIB_WINDOW.contains(&silence) => Boundary::None,
            _ => Boundary::Likely,
        }
    }

    fn early_window(&self, first: Boundary) -> RangeInclusive<Duration> {
        match first {
            Boundary::Repeat => Duration::ZERO..=REPEATED_MIB_WINDOW,
            _ => MIB_WINDOW,
        }
    }
}

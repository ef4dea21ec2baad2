//! Which cell an NB-IoT message is from.

use super::{MIB, NbIot, SIB1, Sib1};
use crate::barring::state::cell::identity::{CellKind, IdentifyCell};
use crate::barring::state::cell::sysinfo::{Block, SysInfo};
use crate::barring::{CellId, Core};
use crate::base::channel::{Channel, Radio};
use crate::codec::tree::{Tree, View};
use crate::message::rrc::{self, PlmnReader};

impl IdentifyCell for NbIot {
    fn identify(&self, message: &Tree) -> Option<(Radio, CellId)> {
        let access = Sib1::cast(rrc::message(message))?.cell_access_related_info_r13();
        let plmn =
            PlmnReader::default().read(access.plmn_identity_list_r13().get(0).plmn_identity_r13());
        let id =
            CellId { plmn, area: None, identity: access.cell_identity_r13().unsigned()?, bits: 28 };
        Some((Radio::NbIot, id))
    }

    fn area_code(&self, sysinfo: &SysInfo, core: Core, _: usize) -> Option<u32> {
        let sib1: Sib1<'_> = sysinfo.latest(SIB1);
        let code = match core {
            Core::Epc => sib1.cell_access_related_info_r13().tracking_area_code_r13(),
            Core::FiveGc => {
                sib1.v1610().cell_access_related_info_5gc_r16().tracking_area_code_5gc_r16()
            }
        };
        Some(code.unsigned()? as u32)
    }

    fn kind(&self, sysinfo: &SysInfo) -> Option<CellKind> {
        let sib1 = sysinfo.latest::<Sib1<'_>>(SIB1).present()?;
        let is_satellite = sib1.v1700().cell_access_related_info_ntn_r17().is_present();
        Some(CellKind { is_satellite, ..CellKind::default() })
    }

    fn early_block(&self, message: &Tree) -> Option<Block> {
        matches!(message.channel(), Channel::NbBcchBch | Channel::NbBcchBchTdd).then_some(MIB)
    }
}

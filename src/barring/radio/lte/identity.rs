//! Which cell an LTE message is from.

use std::iter;

use super::{Lte, MIB, SIB1, Sib1};
use crate::barring::state::cell::identity::{CellKind, IdentifyCell};
use crate::barring::state::cell::sysinfo::{Block, SysInfo};
use crate::barring::{CellId, Core};
use crate::base::channel::{Channel, Radio};
use crate::codec::tree::{Tree, View};
use crate::message::rrc::{self, PlmnReader};

impl IdentifyCell for Lte {
    fn identify(&self, message: &Tree) -> Option<(Radio, CellId)> {
        let sib1 = Sib1::cast(rrc::message(message))?;
        let access = sib1.cell_access_related_info();
        let plmn = PlmnReader::default().read(access.plmn_identity_list().get(0).plmn_identity());
        let id =
            CellId { plmn, area: None, identity: access.cell_identity().unsigned()?, bits: 28 };
        // Some modems label SIB1-BR as plain SIB1. Only SIB1-BR has this field (TS 36.331 6.2.2).
        let reduced = sib1.v1310().bandwidth_reduced_access_related_info_r13().is_present();
        Some((if reduced { Radio::LteM } else { message.channel().radio() }, id))
    }

    fn area_code(&self, sysinfo: &SysInfo, core: Core, position: usize) -> Option<u32> {
        let sib1: Sib1<'_> = sysinfo.latest(SIB1);
        let access = sib1.cell_access_related_info();
        // The networks come in groups that share an area.
        let first =
            iter::repeat_n(access.tracking_area_code(), access.plmn_identity_list().iter().count());
        let code = match core {
            Core::Epc => {
                let groups = sib1.v1430().cell_access_related_info_list_r14().iter();
                let further = groups.flat_map(|it| {
                    iter::repeat_n(
                        it.tracking_area_code_r14(),
                        it.plmn_identity_list_r14().iter().count(),
                    )
                });
                first.chain(further).nth(position)
            }
            Core::FiveGc => {
                let info = sib1.v1530().cell_access_related_info_5gc_r15();
                let groups = info.cell_access_related_info_list_5gc_r15().iter();
                groups
                    .flat_map(|it| {
                        iter::repeat_n(
                            it.tracking_area_code_5gc_r15(),
                            it.plmn_identity_list_r15().iter().count(),
                        )
                    })
                    .nth(position)
            }
        };
        Some(code?.unsigned()? as u32)
    }

    fn kind(&self, sysinfo: &SysInfo) -> Option<CellKind> {
        let sib1 = sysinfo.latest::<Sib1<'_>>(SIB1).present()?;
        let access = sib1.cell_access_related_info();
        Some(CellKind {
            closed_group: access
                .csg_identity()
                .unsigned()
                .filter(|_| access.csg_indication().is_true()),
            is_satellite: sib1.v1700().cell_access_related_info_ntn_r17().is_present(),
            ..CellKind::default()
        })
    }

    fn early_block(&self, message: &Tree) -> Option<Block> {
        (message.channel() == Channel::LteBcchBch).then_some(MIB)
    }

    fn concerns_both_broadcasts(&self, message: &Tree) -> bool {
        !matches!(message.channel(), Channel::LteBcchDlSch | Channel::LteBcchDlSchBr)
    }
}

//! Which cell an LTE message is from.

use super::{Lte, MIB, Sib1};
use crate::barring::CellId;
use crate::barring::state::cell::identity::IdentifyCell;
use crate::barring::state::cell::sysinfo::Block;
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

    fn early_block(&self, message: &Tree) -> Option<Block> {
        (message.channel() == Channel::LteBcchBch).then_some(MIB)
    }

    fn concerns_both_broadcasts(&self, message: &Tree) -> bool {
        !matches!(message.channel(), Channel::LteBcchDlSch | Channel::LteBcchDlSchBr)
    }
}

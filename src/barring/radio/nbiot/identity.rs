//! Which cell an NB-IoT message is from.

use super::{MIB, NbIot, Sib1};
use crate::barring::CellId;
use crate::barring::state::cell::identity::IdentifyCell;
use crate::barring::state::cell::sysinfo::Block;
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

    fn early_block(&self, message: &Tree) -> Option<Block> {
        matches!(message.channel(), Channel::NbBcchBch | Channel::NbBcchBchTdd).then_some(MIB)
    }
}

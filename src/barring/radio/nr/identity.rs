//! Which cell an NR message is from.

use super::{MIB, Nr, networks};
use crate::barring::CellId;
use crate::barring::state::cell::identity::IdentifyCell;
use crate::barring::state::cell::sysinfo::Block;
use crate::base::channel::{Channel, Radio};
use crate::codec::tree::{Tree, View};
use crate::message::rrc;
use crate::message::rrc::nr::view::Sib1;

impl IdentifyCell for Nr {
    fn identify(&self, message: &Tree) -> Option<(Radio, CellId)> {
        let first = *networks::entries(Sib1::cast(rrc::message(message))?).first()?;
        let id =
            CellId { plmn: first.plmn, area: None, identity: first.cell.unsigned()?, bits: 36 };
        Some((Radio::Nr, id))
    }

    fn early_block(&self, message: &Tree) -> Option<Block> {
        (message.channel() == Channel::NrBcchBch).then_some(MIB)
    }
}

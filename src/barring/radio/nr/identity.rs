//! Which cell an NR message is from.

use super::{MIB, Nr, SIB1, networks};
use crate::barring::state::cell::identity::{CellKind, IdentifyCell};
use crate::barring::state::cell::sysinfo::{Block, SysInfo};
use crate::barring::{CellId, Core};
use crate::base::channel::{Channel, Radio};
use crate::codec::tree::{List, MaybeField, Tree, Value, View};
use crate::message::rrc;
use crate::message::rrc::nr::view::Sib1;

impl IdentifyCell for Nr {
    fn identify(&self, message: &Tree) -> Option<(Radio, CellId)> {
        let first = *networks::entries(Sib1::cast(rrc::message(message))?).first()?;
        let id =
            CellId { plmn: first.plmn, area: None, identity: first.cell.unsigned()?, bits: 36 };
        Some((Radio::Nr, id))
    }

    /// A satellite cell that lists several areas has no single code.
    fn area_code(&self, sysinfo: &SysInfo, _: Core, position: usize) -> Option<u32> {
        let area = networks::entries(sysinfo.latest(SIB1)).get(position)?.area;
        let code = match area.field()?.value() {
            Value::List => List::<MaybeField<'_>>::at(area)
                .get(0)
                .present()
                .filter(|_| area.field().is_some_and(|list| list.children().count() == 1))?,
            _ => area,
        };
        Some(code.unsigned()? as u32)
    }

    fn kind(&self, sysinfo: &SysInfo) -> Option<CellKind> {
        let sib1 = sysinfo.latest::<Sib1<'_>>(SIB1).present()?;
        let entries = networks::entries(sib1);
        Some(CellKind {
            is_satellite: sib1.v1700().cell_barred_ntn_r17().is_present(),
            has_access_groups: entries
                .iter()
                .any(|entry| matches!(entry.kind, networks::Kind::Groups(_))),
            is_private: entries
                .iter()
                .any(|entry| matches!(entry.kind, networks::Kind::StandAlone(_))),
            ..CellKind::default()
        })
    }

    fn early_block(&self, message: &Tree) -> Option<Block> {
        (message.channel() == Channel::NrBcchBch).then_some(MIB)
    }
}

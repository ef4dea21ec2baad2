//! Where SIB1 holds the parameters of unified access control (TS 38.331 6.2.2, 6.3.2).

use super::SIB1;
use crate::barring::Timer;
use crate::barring::checks::plmn_selection;
use crate::barring::checks::uac::{Assistance, Listing, Procedure, Set, Tables};
use crate::barring::engine::context::Context;
use crate::barring::engine::rule::Rule;
use crate::codec::tree::{MaybeField, View};
use crate::message::rrc::nr::view::{Sib1, UacBarringPerPlmn};

const LOOKUP: Rule = Rule::new("unified access control", "TS 38.331 5.3.14.2");

pub(super) static PROCEDURE: Procedure = Procedure {
    block: SIB1,
    timer: Timer::T390,
    lookup: LOOKUP,
    own_entry: LOOKUP,
    spared: LOOKUP.with_caveat("as in V18.0.0; V19.3.0 gives no outcome"),
    set: Rule::new("unified access control", "TS 38.331 5.3.14.5"),
};

impl<'a> Tables<'a> for Sib1<'a> {
    fn assistance(self) -> Assistance<'a> {
        let first = self.uac_barring_info().uac_access_category1_selection_assistance_info();
        let later = self.v1630().uac_barring_info_v1630().uac_ac1_select_assist_info_r16();
        Assistance {
            per_plmn: later.present().unwrap_or(first.individual_plmn_list()),
            common: first.plmn_common(),
        }
    }

    fn listing(self, context: &mut Context<'a>) -> Listing<'a> {
        let info = self.uac_barring_info();
        let own = plmn_selection::entry_with_index(
            context,
            info.uac_barring_per_plmn_list(),
            UacBarringPerPlmn::plmn_identity_index,
        );
        let entry = own.unwrap_or(View::at(MaybeField::default()));
        let explicit = match own {
            Some(own) => own.uac_ac_barring_list_type().uac_explicit_ac_barring_list(),
            None => info.uac_barring_for_common(),
        };
        Listing {
            own: entry.plmn_identity_index(),
            implicit: entry.uac_ac_barring_list_type().uac_implicit_ac_barring_list(),
            explicit: explicit.untyped(),
            entries: explicit
                .iter()
                .map(|entry| [entry.access_category(), entry.uac_barring_info_set_index()])
                .collect(),
        }
    }

    fn set(self, position: usize) -> Set<'a> {
        let set = self.uac_barring_info().uac_barring_info_set_list().get(position);
        let disaster = self.v1700().uac_barring_info_v1700().uac_barring_info_set_list_v1700();
        Set {
            factor: set.uac_barring_factor(),
            time: set.uac_barring_time(),
            identities: set.uac_barring_for_access_identity(),
            disaster_factor: disaster.get(position).uac_barring_factor_for_ai3_r17(),
        }
    }
}

//! The networks of a cell, and the two ways in which its lists number them.

use super::{MIB, Mib};
use crate::barring::Need;
use crate::barring::checks::plmn_selection::{self, MOST_NETWORKS};
use crate::barring::engine::context::Context;
use crate::barring::engine::question::Network;
use crate::barring::engine::rule::{Flow, Rule};
use crate::barring::engine::unknowns::MissingFact;
use crate::codec::tree::{List, MaybeField, View};
use crate::message::rrc::utran::view::MultiplePlmnListR6;
use crate::usim::Device;

static OPERATOR: Rule = Rule::new("shared network", "TS 25.331 8.1.1.6.3");
static EAB_ENTRY: Rule = Rule::new("shared network", "TS 25.331 10.2.48.8.24")
    .with_caveat("the order of the entries is assumed");

const WHICH_OPERATOR: MissingFact = MissingFact {
    rule: &OPERATOR,
    what: "the PLMN's place in the MIB",
    why: "is not known",
    assumed: "it is the MIB's own",
    need: Need::message("MIB"),
};
const WHICH_NUMBERING: MissingFact = MissingFact {
    rule: &EAB_ENTRY,
    what: "the entry of SIB21 for this PLMN",
    why: "is not certain",
    assumed: "the list leaves out the MIB's own PLMN",
    need: Need::message("SIB21").saying("Add a MIB and a SIB21 that agree on the number of PLMNs."),
};

fn multiple(mib: Mib<'_>) -> MultiplePlmnListR6<'_> {
    mib.v690().multiple_plmn_list()
}

/// Whether the PLMN in `plmn-Type` is one that a device which supports sharing may select.
fn offers_own(mib: Mib<'_>) -> bool {
    !multiple(mib).is_present() || multiple(mib).mib_plmn_identity().is_true()
}

/// The MIB's own network, then those of `multiplePLMNs`. None in a cell with an ANSI-41 core alone.
fn listed(mib: Mib<'_>) -> Vec<Network<'_>> {
    let own = mib.plmn_type().gsm_map().plmn_identity().present();
    let own = own.or(mib.plmn_type().gsm_map_and_ansi_41().plmn_identity().present());
    let others = multiple(mib).multiple_plm_ns().iter().map(View::untyped);
    own.map_or_else(Vec::new, |own| Network::list([own.untyped()].into_iter().chain(others)))
}

/// TS 25.331 8.1.1.5.
pub(super) fn networks<'a>(mib: Mib<'a>, device: &Device) -> Vec<Network<'a>> {
    let mut networks = listed(mib);
    if !device.network_sharing {
        networks.truncate(1);
    } else if !offers_own(mib) && !networks.is_empty() {
        networks.remove(0);
    }
    networks
}

/// The selected network's number as DSAC and PPAC count: 0 for the MIB's own, and N for entry N of
/// `multiplePLMNs`. Without a MIB, a cell that does not send `shared`, the field for the others, is
/// taken not to be shared.
pub(super) fn operator(context: &mut Context<'_>, shared: MaybeField<'_>) -> usize {
    let listed = listed(context.sysinfo().latest(MIB));
    if !context.device().network_sharing || (listed.is_empty() && !shared.is_present()) {
        0
    } else if listed.is_empty() {
        context.expect_block(MIB);
        context.assume(WHICH_OPERATOR, MOST_NETWORKS, &[shared])
    } else {
        let selected = context.question.selection.plmn;
        let position = listed.iter().position(|network| network.plmn == selected);
        position.unwrap_or(0)
    }
}

/// The selected network's entry of SIB21, which is absent if it has none. This list begins with the
/// MIB's own network if that is on offer, and may do so even if it is not.
pub(super) fn eab_entry<'a, V: View<'a>>(context: &mut Context<'a>, list: List<'a, V>) -> Flow<V> {
    let mib: Mib<'_> = context.sysinfo().latest(MIB);
    let Some(position) = context.question.selection.position else {
        context.expect_block(MIB);
        return plmn_selection::entry_at_position(context, list, &EAB_ENTRY);
    };
    let (entries, listed) = (list.iter().count(), listed(mib).len());
    let offered = listed - usize::from(!offers_own(mib));
    let is_consistent = entries == listed || entries == offered;
    if !is_consistent {
        let text =
            format_args!("inconsistent: the MIB offers {offered} PLMNs, and SIB21 lists {entries}");
        context.note(&EAB_ENTRY, text, &[list.untyped()]);
    }
    let has_own = offers_own(mib)
        || entries == listed
        || (!is_consistent && context.assume(WHICH_NUMBERING, 2, &[list.untyped()]) == 1);
    let index = match (context.device().network_sharing, has_own) {
        (true, true) if !offers_own(mib) => position + 1,
        (false, false) => return Ok(V::at(MaybeField::default())),
        _ => position,
    };
    let text = format_args!("entry {} of SIB21 is this PLMN's", index + 1);
    context.ok(&EAB_ENTRY, text, &[list.untyped()]);
    Ok(list.get(index))
}

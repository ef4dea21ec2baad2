//! Whether the cell is open at all, and open to packet access (TS 45.008 9, TS 44.018 3.5.2.1).

use super::held::Held;
use super::{SI3, SI13, sharing};
use crate::barring::engine::context::{Flow, Inquiry, Rule};
use crate::barring::engine::unknowns::Doubt;
use crate::barring::{Attempt, Cause};
use crate::codec::tree::{Spot, View};
use crate::message::geran::admitted_priorities;

static OPEN: Rule = Rule::new("cell status", "TS 44.018 10.5.2.29");
static STATUS: Rule =
    Rule::new("cell status", "TS 45.008 9").with_caveat("not checked against the text");
static GPRS: Rule = Rule::new("packet access", "TS 44.018 3.5.2.1");
static PRIORITY: Rule = Rule::new("packet access", "TS 44.018 3.5.2.1.1");

/// Radio priority levels run from 1, the highest, to this.
const LOWEST_PRIORITY: usize = 4;

const CBQ: Doubt = Doubt {
    rule: &STATUS,
    what: "CBQ",
    why: "is not known",
    supposed: "it is 1",
    supply: "Add the cell's SI3 or SI4.",
};
const RADIO_PRIORITY: Doubt = Doubt {
    rule: &PRIORITY,
    what: "the radio priority of the data",
    why: "is not known",
    supposed: "it is the highest",
    supply: "Compare the radio priority that the network assigned with PRIORITY_ACCESS_THR.",
};

pub(super) fn check(inquiry: &mut Inquiry<'_>, held: Held<'_>) -> Flow {
    cell_bar(inquiry, held)?;
    sharing::require_network(inquiry, held)?;
    if !inquiry.is_circuit_switched() && held.lacks_gprs() {
        let indicator = held.rest_octets().gprs_indicator().spot();
        inquiry.bar(&GPRS, Cause::Unsupported, "cell has no GPRS", &[indicator]);
        return Err(inquiry.lifts("SI3 announces GPRS"));
    }
    Ok(())
}

/// CBQ turns a bar into a low priority for cell selection. No emergency call gets past a bar.
fn cell_bar(inquiry: &mut Inquiry<'_>, held: Held<'_>) -> Flow {
    let (rach, block) = held.rach();
    let (flag, cbq) = (rach.cell_bar_access(), held.cbq());
    if block != SI3 && held.message(SI3).is_present() {
        let text = format_args!("{} came after SI3 and differs, so its values apply", block.name);
        inquiry.note(&OPEN, text, &[rach.spot()]);
    }
    let is_qualified = match cbq {
        Some(cbq) => cbq.is_true(),
        None => flag.is_true() && inquiry.doubt(CBQ, 2, &[flag]) == 0,
    };
    let fields = [flag, cbq.unwrap_or_default()];
    if is_qualified {
        inquiry.ok(&STATUS, "cell is open, with low priority", &fields);
    } else if flag.is_true() {
        inquiry.bar(&STATUS, Cause::CellBarred, "cell is barred for everyone", &fields);
        return Err(inquiry.lifts("the cell clears CELL_BAR_ACCESS or sets CBQ"));
    } else if flag.is_present() {
        inquiry.ok(&OPEN, "cell is open", &[flag]);
    }
    Ok(())
}

fn threshold(held: Held<'_>) -> Spot<'_> {
    let si13 = held.message(SI13).si13();
    si13.rest_octets().without_pbcch().priority_access_thr()
}

/// Whether this is a packet access, and SI13 shuts out some radio priority.
pub(super) fn limits_packet_access(inquiry: &Inquiry<'_>, held: Held<'_>) -> bool {
    let admitted = threshold(held).integer().map(admitted_priorities);
    !inquiry.is_circuit_switched() && admitted.is_some_and(|levels| levels < LOWEST_PRIORITY)
}

/// Signalling has the highest radio priority. That of data and short messages is the network's choice.
pub(super) fn check_priority(inquiry: &mut Inquiry<'_>, held: Held<'_>) -> Flow {
    use Attempt::{MoData, MoSms, MoVoice};
    if !limits_packet_access(inquiry, held) {
        return Ok(());
    }
    let field = threshold(held);
    let admitted = field.integer().map_or(0, admitted_priorities);
    let level = match inquiry.attempt() {
        MoData | MoSms | MoVoice if admitted > 0 => {
            1 + inquiry.doubt(RADIO_PRIORITY, LOWEST_PRIORITY, &[field])
        }
        _ => 1,
    };
    if level <= admitted {
        inquiry.ok(&PRIORITY, format_args!("radio priority {level} is admitted"), &[field]);
        return Ok(());
    }
    let text = match admitted {
        0 => "cell admits no packet access",
        _ => "the radio priority is too low",
    };
    inquiry.bar(&PRIORITY, Cause::PriorityAccess, text, &[field]);
    Err(inquiry.lifts("SI13 raises PRIORITY_ACCESS_THR"))
}

//! Whether the cell is open at all, and open to packet access (TS 45.008 9, TS 44.018 3.5.2.1).

use super::stored::Stored;
use super::{SI3, SI13, sharing};
use crate::barring::checks::cell_status;
use crate::barring::engine::context::Context;
use crate::barring::engine::rule::{Flow, Rule};
use crate::barring::engine::unknowns::MissingFact;
use crate::barring::{Attempt, Cause, Need, NeedKind};
use crate::codec::tree::{MaybeField, View};
use crate::message::geran::admitted_priorities;

static OPEN: Rule = Rule::new("cell status", "TS 44.018 10.5.2.29");
static STATUS: Rule =
    Rule::new("cell status", "TS 45.008 9").with_caveat("not checked against the text");
static GPRS: Rule = Rule::new("packet access", "TS 44.018 3.5.2.1");
static PRIORITY: Rule = Rule::new("packet access", "TS 44.018 3.5.2.1.1");

/// Radio priority levels run from 1, the highest, to this.
const LOWEST_PRIORITY: usize = 4;

const CBQ: MissingFact = MissingFact {
    rule: &STATUS,
    what: "CBQ",
    why: "is not known",
    assumed: "it is 1",
    need: Need::message("SI3").saying("Add the cell's SI3 or SI4."),
};
const RADIO_PRIORITY: MissingFact = MissingFact {
    rule: &PRIORITY,
    what: "the radio priority of the data",
    why: "is not known",
    assumed: "it is the highest",
    need: Need::new(
        NeedKind::Unobservable,
        "Compare the radio priority that the network assigned with PRIORITY_ACCESS_THR.",
    ),
};

pub(super) fn check(context: &mut Context<'_>, stored: Stored<'_>) -> Flow {
    if !cell_status::is_past_camping(context, &STATUS) {
        cell_bar(context, stored)?;
        sharing::require_network(context, stored)?;
    }
    if !context.is_circuit_switched() && stored.lacks_gprs() {
        let indicator = stored.rest_octets().gprs_indicator().untyped();
        context.bar(&GPRS, Cause::Unsupported, "cell has no GPRS", &[indicator]);
        return Err(context.lifts("SI3 announces GPRS"));
    }
    Ok(())
}

/// CBQ turns a bar into a low priority for cell selection. No emergency call gets past a bar.
fn cell_bar(context: &mut Context<'_>, stored: Stored<'_>) -> Flow {
    let (rach, block) = stored.rach();
    let (flag, cbq) = (rach.cell_bar_access(), stored.cbq());
    if block != SI3 && stored.message(SI3).is_present() {
        let text = format_args!("{} came after SI3 and differs, so its values apply", block.name);
        context.note(&OPEN, text, &[rach.untyped()]);
    }
    let is_qualified = match cbq {
        Some(cbq) => cbq.is_true(),
        None => flag.is_true() && context.assume(CBQ, 2, &[flag]) == 0,
    };
    let fields = [flag, cbq.unwrap_or_default()];
    if is_qualified {
        context.ok(&STATUS, "cell is open, with low priority", &fields);
    } else if flag.is_true() {
        context.bar(&STATUS, Cause::CellBarred, "cell is barred for everyone", &fields);
        return Err(context.lifts("the cell clears CELL_BAR_ACCESS or sets CBQ"));
    } else if flag.is_present() {
        context.ok(&OPEN, "cell is open", &[flag]);
    }
    Ok(())
}

fn threshold(stored: Stored<'_>) -> MaybeField<'_> {
    let si13 = stored.message(SI13).si13();
    si13.rest_octets().without_pbcch().priority_access_thr()
}

/// Whether this is a packet access, and SI13 shuts out some radio priority.
pub(super) fn limits_packet_access(context: &Context<'_>, stored: Stored<'_>) -> bool {
    let admitted = threshold(stored).integer().map(admitted_priorities);
    !context.is_circuit_switched() && admitted.is_some_and(|levels| levels < LOWEST_PRIORITY)
}

/// Signalling has the highest radio priority. That of data and short messages is the network's choice.
pub(super) fn check_priority(context: &mut Context<'_>, stored: Stored<'_>) -> Flow {
    use Attempt::{Emergency, MoData, MoSms, MoVoice};
    if !limits_packet_access(context, stored) {
        return Ok(());
    }
    let field = threshold(stored);
    let admitted = field.integer().map_or(0, admitted_priorities);
    let level = match context.attempt() {
        MoData | MoSms | MoVoice | Emergency if admitted > 0 => {
            1 + context.assume(RADIO_PRIORITY, LOWEST_PRIORITY, &[field])
        }
        _ => 1,
    };
    if level <= admitted {
        context.ok(&PRIORITY, format_args!("radio priority {level} is admitted"), &[field]);
        return Ok(());
    }
    let text = match admitted {
        0 => "cell admits no packet access",
        _ => "the radio priority is too low",
    };
    context.bar(&PRIORITY, Cause::PriorityAccess, text, &[field]);
    Err(context.lifts("SI13 raises PRIORITY_ACCESS_THR"))
}

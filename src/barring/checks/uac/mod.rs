//! Unified access control, which NR shares with LTE and NB-IoT on a 5G core, after TS 38.331 V19.3.0,
//! TS 36.331 V18.0.0 and TS 24.501 V19.1.1.
//!
//! An attempt has one access category and the device any number of access identities. The cell ties
//! each category to a set of barring parameters.

mod category;
mod identity;
mod tables;

pub(crate) use category::{
    Assistance, EMERGENCY, EXCEPTION_DATA, IMS_REGISTRATION, PAGING, access_category,
    note_operator_categories,
};
pub(crate) use identity::{access_identities, is_exempt_by_identity, report_invalid_identities};
pub(crate) use tables::{Listing, Set, Tables};

use super::{back_off, timers};
use crate::barring::engine::context::Context;
use crate::barring::engine::rule::{Flow, Rule};
use crate::barring::{Attempt, Block, Cause, Timer};
use crate::codec::tree::ignoring_cuts_if;

static CONNECTED: Rule = Rule::new("unified access control", "TS 24.501 4.5.1");

/// The attempts of NR, and of LTE on a 5G core.
pub(crate) const ATTEMPTS: &[Attempt] = &[
    Attempt::Attach,
    Attempt::MoSignalling,
    Attempt::MoData,
    Attempt::MoVoice,
    Attempt::MoVideo,
    Attempt::MoSms,
    Attempt::Emergency,
    Attempt::PagingResponse,
];

/// What sets one radio's procedure apart from another's.
pub(crate) struct Procedure {
    /// The message that sends the parameters.
    pub block: Block,
    /// The timer of which each category has its own.
    pub timer: Timer,
    /// The rule by which a category's parameters are found.
    pub lookup: Rule,
    /// The rule by which a network's own entry replaces the common list.
    pub own_entry: Rule,
    /// The rule by which T302 spares categories 0 and 2.
    pub spared: Rule,
    /// The rule by which a set of parameters is applied.
    pub set: Rule,
}

impl Procedure {
    /// The checks that need no barring parameters. Returns the attempt's access category, unless it
    /// is allowed whatever the parameters are.
    pub(crate) fn begin<'a>(
        &self,
        context: &mut Context<'a>,
        tables: impl Tables<'a>,
    ) -> Flow<Option<u8>> {
        check_back_off(context)?;
        if !starts_access_check(context) {
            return Ok(None);
        }
        let category = ignoring_cuts_if(context.profile.nas.eab == Some(false), || {
            access_category(context, tables.assistance())
        })?;
        // The timers come first, so they bar priority identities too, whatever the cell says by now.
        // Category 0 is never drawn for, so it has no timer of its own.
        if category != PAGING {
            timers::wait_for(context, self.timer, &self.lookup, Cause::Uac)?;
        }
        self.wait_after_reject(context, category)?;
        Ok((!is_never_barred(context, category, &self.lookup)).then_some(category))
    }

    fn wait_after_reject(&self, context: &mut Context<'_>, category: u8) -> Flow {
        // Entering RRC_CONNECTED has stopped any T302 that the messages started.
        if context.request.connected && !context.request.timers.contains(&Timer::T302) {
            return Ok(());
        }
        if !matches!(category, PAGING | EMERGENCY) {
            return timers::wait_for(context, Timer::T302, &self.lookup, Cause::T302);
        }
        if timers::is_running(context, Timer::T302) {
            context.ok(&self.spared, "T302 does not hold back categories 0 and 2", &[]);
        }
        Ok(())
    }
}

/// The NAS back-off, which on a 5G core spares every access identity but 0 and 3 (TS 24.501 5.3.9).
pub(crate) fn check_back_off(context: &mut Context<'_>) -> Flow {
    back_off::check(context, |context| !access_identities(context).is_empty())
}

/// Whether broadcast parameters can bar this attempt at all.
pub(crate) fn faces_access_check(context: &Context<'_>) -> bool {
    context.attempt() != Attempt::PagingResponse && !signals_on_connection(context)
}

/// A connected device checks each new call, message and session, but not its signalling.
fn signals_on_connection(context: &Context<'_>) -> bool {
    context.request.connected
        && matches!(context.attempt(), Attempt::Attach | Attempt::MoSignalling)
}

/// Whether NAS asks for a check, which for a connected device is reported as a step.
pub(crate) fn starts_access_check(context: &mut Context<'_>) -> bool {
    let skips = signals_on_connection(context);
    if context.request.connected {
        let text = if skips {
            "a connected device makes no check for its signalling"
        } else {
            "a connected device checks each new call, message or session"
        };
        context.ok(&CONNECTED, text, &[]).given("request connected");
    }
    !skips
}

/// Whether the category is 0, which is reported as a step.
pub(crate) fn is_never_barred(context: &mut Context<'_>, category: u8, rule: &Rule) -> bool {
    if category == PAGING {
        context.ok(rule, "access category 0 is never barred", &[]);
    }
    category == PAGING
}

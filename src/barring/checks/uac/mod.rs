//! Unified access control, which NR shares with LTE and NB-IoT on a 5G core, after TS 38.331 V19.3.0,
//! TS 36.331 V18.0.0 and TS 24.501 V19.1.1.
//!
//! An attempt has one access category and the device any number of access identities. The cell ties
//! each category to a set of barring parameters.

mod category;
mod identity;
mod tables;

pub(crate) use category::{Assistance, EMERGENCY, EXCEPTION_DATA, IMS_REGISTRATION, PAGING};
pub(crate) use tables::{Listing, Set, Tables};

use crate::barring::engine::context::{Context, Flow, Rule};
use crate::barring::{Attempt, Block, Cause, Timer};

static CONNECTED: Rule = Rule::new("unified access control", "TS 24.501 4.5.1");
static BACK_OFF: Rule = Rule::new("NAS back-off", "TS 24.501 5.3.9");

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
    /// The rules for finding the parameters, for a network's own entry, for the categories that
    /// T302 spares, and for applying a set.
    pub lookup: Rule,
    pub own_entry: Rule,
    pub spared: Rule,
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
        if context.is_running(Timer::T3346) {
            let text = "T3346 runs, but is not evaluated on a 5G core";
            context.note(&BACK_OFF, text, &[]);
        }
        if !context.starts_access_check() {
            return Ok(None);
        }
        let category = context.categorise(tables.assistance())?;
        // The timers come first, so they bar priority identities too, whatever the cell says by now.
        // Category 0 is never drawn for, so it has no timer of its own.
        if category != PAGING {
            context.wait_for(self.timer, &self.lookup, Cause::Uac)?;
        }
        self.wait_after_reject(context, category)?;
        Ok((!context.is_never_barred(category, &self.lookup)).then_some(category))
    }

    fn wait_after_reject(&self, context: &mut Context<'_>, category: u8) -> Flow {
        // Entering RRC_CONNECTED has stopped any T302 that the messages started.
        if context.request.connected && !context.request.timers.contains(&Timer::T302) {
            return Ok(());
        }
        if !matches!(category, PAGING | EMERGENCY) {
            return context.wait_for(Timer::T302, &self.lookup, Cause::T302);
        }
        if context.is_running(Timer::T302) {
            context.ok(&self.spared, "T302 does not hold back categories 0 and 2", &[]);
        }
        Ok(())
    }
}

impl Context<'_> {
    /// Whether broadcast parameters can bar this attempt at all.
    pub(crate) fn faces_access_check(&self) -> bool {
        self.attempt() != Attempt::PagingResponse && !self.signals_on_connection()
    }

    /// A connected device checks each new call, message and session, but not its signalling.
    fn signals_on_connection(&self) -> bool {
        self.request.connected && matches!(self.attempt(), Attempt::Attach | Attempt::MoSignalling)
    }

    /// Whether NAS asks for a check, which for a connected device is reported as a step.
    pub(crate) fn starts_access_check(&mut self) -> bool {
        let skips = self.signals_on_connection();
        if self.request.connected {
            let text = if skips {
                "a connected device makes no check for its signalling"
            } else {
                "a connected device checks each new call, message or session"
            };
            self.ok(&CONNECTED, text, &[]).given("--connected");
        }
        !skips
    }

    /// Whether the category is 0, which is reported as a step.
    pub(crate) fn is_never_barred(&mut self, category: u8, rule: &Rule) -> bool {
        if category == PAGING {
            self.ok(rule, "access category 0 is never barred", &[]);
        }
        category == PAGING
    }
}

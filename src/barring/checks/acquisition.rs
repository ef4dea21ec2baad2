//! Barring blocks that a device has to read before it may ask for a connection.
//!
//! SIB14, SIB14-NB and SIB25 are scheduled by SIB1, and may change at any moment without a new value
//! tag (TS 36.331 5.2.1.3, 5.2.2.4).

use std::time::Duration;

use crate::barring::engine::context::Context;
use crate::barring::engine::rule::{Flow, Rule};
use crate::barring::engine::unknowns::MissingFact;
use crate::barring::{Block, Cause, Need, Update};
use crate::codec::tree::{MaybeField, View};

static ACQUISITION: Rule = Rule::new("system information", "TS 36.331 5.2.2.4");

/// What SIB1 says of such a block.
pub(crate) struct Schedule<'a> {
    pub block: Block,
    /// SIB1's schedule, which is absent if SIB1 is not held.
    pub list: MaybeField<'a>,
    /// The entry that lists the block.
    pub entry: Option<MaybeField<'a>>,
}

impl Schedule<'_> {
    /// A new SIB1 confirms the stored copy for `lifetime`, or shows that the block is sent no longer.
    pub(crate) fn renew(&self, update: &mut Update<'_>, lifetime: Duration) {
        match self.entry {
            Some(_) => update.confirm(self.block, lifetime),
            None => update.discard(self.block),
        }
    }

    /// Whether the block is held, scheduled or said to have changed.
    pub(crate) fn is_sent(&self, context: &Context<'_>) -> bool {
        self.entry.is_some()
            || context.staleness(self.block).is_some()
            || context.valid_block::<MaybeField<'_>>(self.block).is_present()
    }

    /// Whether it is sent, or there is no SIB1 to say that it is not.
    pub(crate) fn may_be_sent(&self, context: &Context<'_>) -> bool {
        !self.list.is_present() || self.is_sent(context)
    }

    /// The valid copy of a block that [is sent](Self::is_sent). Without one, the rules are evaluated
    /// both as if it barred by `cause` and as if it barred nothing, which returns `None`.
    pub(crate) fn acquire<'a, V: View<'a>>(
        &self,
        context: &mut Context<'a>,
        cause: Cause,
    ) -> Flow<Option<V>> {
        let name = self.block.name;
        let Some(copy) = context.valid_block::<V>(self.block).present() else {
            let (why, field) = match context.staleness(self.block) {
                Some(by) if by.is_present() => ("has changed and has not been read again", by),
                Some(by) => ("is too old", by),
                None => ("is scheduled but was not seen", self.entry.unwrap_or_default()),
            };
            await_block(context, &ACQUISITION, cause, name, why, &[field])?;
            return Ok(None);
        };
        if self.list.is_present() && self.entry.is_none() {
            let text = format_args!(
                "{name} came after a SIB1 that does not schedule it; SIB1 is taken to be out of date"
            );
            context.note(&ACQUISITION, text, &[self.list]);
        }
        Ok(Some(copy))
    }
}

/// The device has to read `block` first, and the input lacks it. So it is a missing fact whether that
/// block bars the attempt. `fields` announce the block, or say that it has changed.
pub(crate) fn await_block(
    context: &mut Context<'_>,
    rule: &'static Rule,
    cause: Cause,
    block: &'static str,
    why: &'static str,
    fields: &[MaybeField<'_>],
) -> Flow {
    let need = Need::message(block)
        .saying("Add that block as it is broadcast now; the device itself waits for it.");
    match context.assume(
        MissingFact { rule, what: block, why, assumed: "it bars nothing", need },
        2,
        fields,
    ) {
        0 => Ok(()),
        _ => Err(context
            .bar(rule, cause, format_args!("{block} bars the attempt"), &[])
            .lifts(format_args!("{block} changes"))),
    }
}

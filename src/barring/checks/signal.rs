//! The tests of the signal level that LTE and NB-IoT share: the minimum for camping, and barring by
//! threshold.

use std::fmt::Display;

use crate::barring::engine::context::Context;
use crate::barring::engine::rule::{Flow, Rule};
use crate::barring::engine::unknowns::MissingFact;
use crate::barring::{Cause, Need, NeedKind};
use crate::base::channel::Radio;
use crate::codec::tree::{List, MaybeField, View};
use crate::message::rrc::meaning::{number_in, threshold_dbm};
use crate::usim::Device;

/// Where the list of thresholds is defined for the cell's radio.
fn definition(context: &Context<'_>) -> Rule {
    let is_nb_iot = context.cell.radio == Radio::NbIot;
    Rule::new("RSRP threshold", if is_nb_iot { "TS 36.331 6.7.3.2" } else { "TS 36.331 6.3.2" })
}

/// One form of the cell selection criterion S (TS 36.304 5.2.3.2, 5.2.3.2a).
pub(crate) struct Minimum<'a> {
    /// Qrxlevmin plus Pcompensation.
    pub dbm: i64,
    /// The field that gives Qrxlevmin.
    pub level: MaybeField<'a>,
    /// The field that gives Qqualmin. If it is absent, any quality will do.
    pub quality: MaybeField<'a>,
}

impl Minimum<'_> {
    /// Pcompensation: by how much the device falls short of `p-Max`, less what an `additionalPmax`
    /// gives it back. `offset` is the cell's `powerClass14dBm-Offset`.
    pub(crate) fn compensation(
        device: &Device,
        p_max: MaybeField<'_>,
        additional: MaybeField<'_>,
        offset: Option<i32>,
    ) -> i64 {
        let power = match device.power_class_dbm {
            14 => 14 - i64::from(offset.unwrap_or(0)),
            power => power.into(),
        };
        let Some(p_max) = p_max.integer() else {
            return 0;
        };
        let gain =
            additional.integer().map_or(0, |additional| additional.min(power) - p_max.min(power));
        (p_max - power).max(0) - gain
    }

    /// Both comparisons are strict. An RSRQ that was not given is taken to be good enough.
    pub(crate) fn is_met(&self, rsrp: f64, rsrq: Option<f64>) -> bool {
        rsrp > self.dbm as f64
            && self.quality.integer().zip(rsrq).is_none_or(|(minimum, rsrq)| rsrq > minimum as f64)
    }

    /// Bars a device whose RSRP is known and does not meet the minimum, which is that for `purpose`.
    pub(crate) fn check(
        &self,
        context: &mut Context<'_>,
        rule: &Rule,
        purpose: impl Display,
    ) -> Flow {
        let (Some(rsrp), rsrq, dbm) = (context.request.rsrp, context.request.rsrq, self.dbm) else {
            return Ok(());
        };
        if self.is_met(rsrp, rsrq) {
            context.ok(
                rule,
                format_args!("RSRP {rsrp} dBm is above {dbm} dBm: {purpose}"),
                &[self.level],
            );
            return Ok(());
        }
        if self.is_met(rsrp, None) {
            context.bar(
                rule,
                Cause::Coverage,
                format_args!("RSRQ is too low for {purpose}"),
                &[self.quality],
            );
            return Err(context.lifts("RSRQ rises above the cell's minimum"));
        }
        let text =
            format_args!("RSRP {rsrp} dBm is not above {dbm} dBm, the minimum for {purpose}");
        Err(context
            .bar(rule, Cause::Coverage, text, &[self.level])
            .lifts(format_args!("RSRP rises above {dbm} dBm")))
    }
}

/// A bar on devices below one of SIB2's coverage thresholds (TS 36.331 5.3.3.12, 5.3.3.14).
pub(crate) struct Threshold<'a> {
    pub rule: &'static Rule,
    pub cause: Cause,
    /// The message that sends `selector`.
    pub block: &'static str,
    /// `thresh1`, `thresh2` or `thresh3`.
    pub selector: MaybeField<'a>,
    /// `rsrp-ThresholdsPrachInfoList-r13`. Absent if SIB2 is not held or the list is to be ignored.
    pub list: List<'a, MaybeField<'a>>,
    /// What a verdict needs if the list lacks the entry.
    pub list_need: Need,
    /// SIB1's `p-Max`.
    pub p_max: MaybeField<'a>,
}

impl Threshold<'_> {
    pub(crate) fn check(&self, context: &mut Context<'_>) -> Flow {
        let Self { rule, cause, block, selector, .. } = *self;
        let levels = number_in(selector).unwrap_or(1);
        let entry = self.list.get((levels as usize).saturating_sub(1));
        let fields = [selector, entry];
        let threshold = threshold_dbm(entry).map(|dbm| (dbm + self.correction(context)) as f64);
        let (Some(rsrp), Some(threshold)) = (context.request.rsrp, threshold) else {
            return self.assume_level(context, threshold.is_some(), &fields);
        };
        if (rsrp - threshold).abs() <= 1.0 {
            context.note(
                &definition(context).with_caveat("no dBm formula is specified; n - 141 is used"),
                "RSRP is within 1 dB of the threshold, which some tools read 1 dB higher",
                &[entry],
            );
        }
        // TS 36.331 5.3.3.12, 5.3.3.14: a level equal to the threshold passes.
        if rsrp < threshold {
            context.bar(
                rule,
                cause,
                format_args!("RSRP {rsrp} dBm is below {threshold} dBm"),
                &fields,
            );
            return Err(
                context.lifts(format_args!("RSRP reaches {threshold} dBm or {block} changes"))
            );
        }
        let usable = ["CE level only", "two CE levels only", "three CE levels only"];
        let usable = usable.get(levels as usize - 1).unwrap_or(&"");
        context.ok(
            rule,
            format_args!(
                "RSRP {rsrp} dBm is not below {threshold} dBm; access on the first {usable}"
            ),
            &fields,
        );
        Ok(())
    }

    /// A device of the 14 dBm power class raises each threshold. Without `p-Max`, 23 dBm is assumed.
    fn correction(&self, context: &mut Context<'_>) -> i64 {
        if context.device().power_class_dbm != 14 {
            return 0;
        }
        let raise = self.p_max.integer().unwrap_or(23).clamp(14, 23) - 14;
        let text = format_args!("a 14 dBm device raises the threshold by {raise} dB");
        context
            .note(&definition(context), text, &[self.p_max])
            .given("profile device.power_class_dbm");
        raise
    }

    /// Judges when the RSRP, the threshold or both are missing.
    fn assume_level(
        &self,
        context: &mut Context<'_>,
        has_threshold: bool,
        fields: &[MaybeField<'_>],
    ) -> Flow {
        let assumed = "the signal is strong enough";
        let no_rsrp = MissingFact {
            rule: self.rule,
            what: "the RSRP",
            why: "was not given",
            assumed,
            need: Need::new(NeedKind::Rsrp, "Give the RSRP."),
        };
        let no_threshold = MissingFact {
            what: "the RSRP threshold",
            why: "is not known",
            need: self.list_need,
            ..no_rsrp
        };
        // Each missing fact is raised, so that the verdict names them all.
        let weak = context.request.rsrp.is_some() || context.assume(no_rsrp, 2, fields) == 1;
        if weak
            && (has_threshold
                || context.assume(no_threshold, 2, &[self.selector, self.list.untyped()]) == 1)
        {
            return Err(context
                .bar(self.rule, self.cause, "the signal is below the threshold", fields)
                .lifts("it improves"));
        }
        Ok(())
    }
}

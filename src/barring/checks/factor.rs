//! The random draw against a barring factor, which is described and never made.

use std::fmt::Display;

use crate::barring::engine::context::{Context, Flow, Rule};
use crate::barring::{Answer, Cause, Outcome, Status};
use crate::codec::tree::MaybeField;
use crate::message::rrc::meaning::number_in;

impl Context<'_> {
    /// The attempt passes if a draw from [0, 1) is below `factor`. Otherwise `timer` runs for 0.7 to
    /// 1.3 times `time` (TS 36.331 5.3.3.11, TS 38.331 5.3.14.5). `block` is the message that sends them.
    pub(crate) fn draw(
        &mut self,
        rule: &Rule,
        cause: Cause,
        [factor, time]: [MaybeField<'_>; 2],
        timer: impl Display,
        block: &str,
    ) -> Flow {
        let percent = number_in(factor).unwrap_or_default();
        let mean = number_in(time).unwrap_or_default();
        let [shortest, longest] = [7, 13].map(|tenths| f64::from(mean * tenths) / 10.0);
        let wait = format_args!("{timer} then runs for {shortest} to {longest} s");
        if percent == 0 {
            self.bar(rule, cause, format_args!("0 % pass; {wait}"), &[factor, time]);
            (self.answer.pass_probability, self.answer.backoff_s) =
                (Some(0.0), Some([shortest, longest]));
            return Err(self.lifts(format_args!(
                "{block} raises the factor or drops it, and {timer} has ended"
            )));
        }
        self.report(
            Status::Conditional,
            rule,
            format_args!("{percent} % pass; for the rest {wait}"),
            &[factor, time],
        );
        self.lifts(format_args!("{block} drops the factor; each new try is a new draw"));

        // Draws in a row multiply. Percentages are whole, so rounding only removes binary noise.
        let earlier = self.answer;
        let (chance, earlier_chance) =
            (f64::from(percent) / 100.0, earlier.pass_probability.unwrap_or(1.0));
        let [low, high] = earlier.backoff_s.unwrap_or([shortest, longest]);
        self.answer = Answer {
            outcome: Outcome::Conditional,
            cause: if chance < earlier_chance { Some(cause) } else { earlier.cause },
            pass_probability: Some((chance * earlier_chance * 1e6).round() / 1e6),
            backoff_s: Some([low.min(shortest), high.max(longest)]),
        };
        Ok(())
    }
}

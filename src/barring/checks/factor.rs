//! The random draw against a barring factor, which is described and never made.

use std::fmt::Display;

use crate::barring::engine::context::Context;
use crate::barring::engine::rule::{Flow, Rule};
use crate::barring::{Answer, Cause, Outcome, Status};
use crate::codec::tree::MaybeField;
use crate::message::rrc::meaning::number_in;

/// The attempt passes if a draw from [0, 1) is below `factor`. Otherwise `timer` runs for 0.7 to
/// 1.3 times `time` (TS 36.331 5.3.3.11, TS 38.331 5.3.14.5). `block` is the message that sends them.
pub(crate) fn draw(
    context: &mut Context<'_>,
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
        context.bar(rule, cause, format_args!("0 % pass; {wait}"), &[factor, time]);
        (context.answer.pass_probability, context.answer.backoff_s) =
            (Some(0.0), Some([shortest, longest]));
        return Err(context
            .lifts(format_args!("{block} raises the factor or drops it, and {timer} has ended")));
    }
    context.report(
        Status::Conditional,
        rule,
        format_args!("{percent} % pass; for the rest {wait}"),
        &[factor, time],
    );
    context.lifts(format_args!("{block} drops the factor; each new try is a new draw"));

    // Draws in a row multiply. Percentages are whole, so rounding only removes binary noise.
    let earlier = context.answer;
    let (chance, earlier_chance) =
        (f64::from(percent) / 100.0, earlier.pass_probability.unwrap_or(1.0));
    let [low, high] = earlier.backoff_s.unwrap_or([shortest, longest]);
    context.answer = Answer {
        outcome: Outcome::Conditional,
        cause: if chance < earlier_chance { Some(cause) } else { earlier.cause },
        pass_probability: Some((chance * earlier_chance * 1e6).round() / 1e6),
        backoff_s: Some([low.min(shortest), high.max(longest)]),
    };
    Ok(())
}

//! Reasoning with something missing.
//!
//! A rule that needs a fact which was not given raises a [`MissingFact`] and is handed one of the fact's
//! possible values. The rules are run once for every combination of such values. If all runs agree,
//! that is the verdict, and so a sure bar wins over an unknown. If not, the verdict is unknown, and
//! the doubts whose value made a difference are named.

use super::context::{Context, Rule};
use crate::barring::verdict::{Answer, Outcome, Status};
use crate::codec::tree::MaybeField;

/// A fact that a rule needs and does not have.
#[derive(Clone, Copy, Debug)]
pub(crate) struct MissingFact {
    pub rule: &'static Rule,
    /// With `why`, a clause: "the RSRP", "was not given". The two also tell doubts apart.
    pub what: &'static str,
    pub why: &'static str,
    /// The first of the possible values, as a clause. It should be the one that bars least.
    pub supposed: &'static str,
    /// A sentence that says how to supply the fact.
    pub supply: &'static str,
}

impl PartialEq for MissingFact {
    fn eq(&self, other: &Self) -> bool {
        (self.what, self.why) == (other.what, other.why)
    }
}

#[derive(Clone, Copy, Debug)]
struct Assumption {
    doubt: MissingFact,
    values: usize,
    taken: usize,
}

/// The values that one run takes for its doubts, in the order met. Beyond them it takes the first.
#[derive(Clone, Debug, Default)]
pub(crate) struct Assumptions {
    made: Vec<Assumption>,
    met: usize,
    /// How many checks the run has passed.
    pub passed: usize,
}

impl Context<'_> {
    /// One of `values` possible values of a missing fact, numbered from 0. Within a run, a doubt
    /// always gets the same one. `fields` are those that make the fact matter.
    pub(crate) fn doubt(
        &mut self,
        doubt: MissingFact,
        values: usize,
        fields: &[MaybeField<'_>],
    ) -> usize {
        let Assumptions { made, met, .. } = &mut self.choices;
        if let Some(earlier) = made[..*met].iter().find(|choice| choice.doubt == doubt) {
            return earlier.taken;
        }
        if *met == made.len() {
            made.push(Assumption { doubt, values, taken: 0 });
        }
        let taken = made[*met].taken;
        *met += 1;
        if let Some(explanation) = &mut self.explanation {
            explanation.doubt_steps.push(explanation.steps.len());
        }
        let MissingFact { rule, what, why, supposed, .. } = doubt;
        match taken {
            0 => self.report(
                Status::Note,
                rule,
                format_args!("{what} {why}; suppose {supposed}"),
                fields,
            ),
            _ => self.report(
                Status::Note,
                rule,
                format_args!("{what} {why}; suppose one case"),
                fields,
            ),
        };
        taken
    }
}

/// What all the runs come to.
pub(crate) struct Possibilities {
    /// The distinct answers. Two bars count as one, whatever their causes.
    pub answers: Vec<Answer>,
    /// The doubts whose value makes a difference.
    pub deciding: Vec<MissingFact>,
    /// A run to tell of: one that meets a deciding doubt, if there is any.
    pub example: Assumptions,
    /// How many doubts that run meets before the first deciding one.
    pub lead_in: usize,
}

impl Possibilities {
    /// Makes every run. `run` returns the answer, or `None` for an impossible case, and its choices.
    pub(crate) fn of(run: &mut impl FnMut(Assumptions) -> (Option<Answer>, Assumptions)) -> Self {
        let (answer, choices) = run(Assumptions::default());
        Self::below(0, answer, &choices, run)
    }

    /// Surveys the runs that share their first `depth` choices with one already made.
    fn below(
        depth: usize,
        answer: Option<Answer>,
        first: &Assumptions,
        run: &mut impl FnMut(Assumptions) -> (Option<Answer>, Assumptions),
    ) -> Self {
        let Some(&choice) = first.made.get(depth) else {
            let example = Assumptions { met: 0, ..first.clone() };
            return Self {
                answers: answer.into_iter().collect(),
                deciding: Vec::new(),
                example,
                lead_in: 0,
            };
        };
        let mut survey = Self::below(depth + 1, answer, first, run);
        for taken in 1..choice.values {
            let made = [&first.made[..depth], &[Assumption { taken, ..choice }]].concat();
            let (answer, choices) = run(Assumptions { made, ..Assumptions::default() });
            let other = Self::below(depth + 1, answer, &choices, run);
            // Of two values the first bars least. Of several, such as the classes, any may.
            if choice.values > 2 && other.bars_later_than(&survey) {
                survey = other;
            } else {
                survey.join(other, choice.doubt, depth);
            }
        }
        survey
    }

    /// Whether both come to a bar, and this one by another cause further on. The earlier bar then
    /// holds only for what was supposed, and is not the one to tell of.
    fn bars_later_than(&self, other: &Self) -> bool {
        let (own, others) = (self.answer(), other.answer());
        [own.outcome, others.outcome] == [Outcome::Barred; 2]
            && own.cause != others.cause
            && self.example.passed > other.example.passed
    }

    /// Adds the runs for another value of `doubt`, which is met after `depth` others.
    fn join(&mut self, other: Self, doubt: MissingFact, depth: usize) {
        if self.answers.is_empty() {
            *self = other;
            return;
        }
        let within =
            |answer: &Answer, answers: &[Answer]| answers.iter().any(|known| agree(answer, known));
        let new: Vec<Answer> =
            other.answers.iter().filter(|answer| !within(answer, &self.answers)).copied().collect();
        let fewer = !other.answers.is_empty() && other.answers.len() < self.answers.len();
        if (fewer || !new.is_empty()) && !self.deciding.contains(&doubt) {
            self.deciding.insert(0, doubt);
            self.lead_in = depth;
        }
        self.answers.extend(new);
        for doubt in other.deciding {
            if !self.deciding.contains(&doubt) {
                self.deciding.push(doubt);
            }
        }
    }

    /// The answer on which all runs agree, or else unknown.
    pub(crate) fn answer(&self) -> Answer {
        match self.answers[..] {
            [answer] => answer,
            _ => Answer::plain(Outcome::Unknown),
        }
    }
}

fn agree(a: &Answer, b: &Answer) -> bool {
    a.outcome == b.outcome
        && (a.outcome != Outcome::Conditional
            || (a.pass_probability, a.backoff_s) == (b.pass_probability, b.backoff_s))
}

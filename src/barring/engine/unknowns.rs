//! Reasoning when a fact is missing.
//!
//! A rule that needs a fact which was not given names it as a [`MissingFact`], and is handed one of its
//! possible values. The rules are evaluated once for every combination of such values. If all
//! evaluations agree, that is the verdict, so an attempt that is barred for every value is surely
//! barred. If they differ, the verdict is unknown and names the facts that made the difference.

use super::rule::Rule;
use crate::barring::{Answer, Need, Outcome};

/// A fact that a rule needs and does not have.
#[derive(Clone, Copy, Debug)]
pub(crate) struct MissingFact {
    pub rule: &'static Rule,
    /// `what` and `why` form a sentence, such as "the RSRP" "was not given". Two facts with the same
    /// sentence are the same fact.
    pub what: &'static str,
    pub why: &'static str,
    /// Value 0 in words, to follow "suppose". With two possible values, value 0 must be the less
    /// restrictive. With more, there is no order.
    pub assumed: &'static str,
    pub need: Need,
}

impl PartialEq for MissingFact {
    fn eq(&self, other: &Self) -> bool {
        (self.what, self.why) == (other.what, other.why)
    }
}

/// The value that one evaluation takes for a missing fact.
#[derive(Clone, Copy, Debug)]
struct Assumption {
    fact: MissingFact,
    /// How many values are possible.
    values: usize,
    value: usize,
}

/// The values that one evaluation takes, in the order in which it meets the facts. For any further fact
/// it takes value 0.
#[derive(Clone, Debug, Default)]
pub(crate) struct Assumptions {
    made: Vec<Assumption>,
    /// How many of them the evaluation has met so far.
    met: usize,
    /// How many checks the evaluation has passed.
    pub passed: usize,
}

impl Assumptions {
    /// The value of a fact that this evaluation has met before.
    pub(super) fn earlier_value(&self, fact: MissingFact) -> Option<usize> {
        self.made[..self.met].iter().find(|made| made.fact == fact).map(|made| made.value)
    }

    /// The value of a fact that this evaluation meets for the first time.
    pub(super) fn next_value(&mut self, fact: MissingFact, values: usize) -> usize {
        if self.met == self.made.len() {
            self.made.push(Assumption { fact, values, value: 0 });
        }
        self.met += 1;
        self.made[self.met - 1].value
    }
}

/// Evaluates the rules under some assumptions. It returns the answer, or `None` if the assumptions
/// contradict the messages, and all the assumptions that it made.
type Evaluate<'a> = dyn FnMut(Assumptions) -> (Option<Answer>, Assumptions) + 'a;

/// The results of the evaluations for all combinations of values.
pub(crate) struct Possibilities {
    /// The distinct answers. Two bars count as one, whatever their causes.
    pub answers: Vec<Answer>,
    /// The facts whose value makes a difference.
    pub deciding: Vec<MissingFact>,
    /// The assumptions of the evaluation that the verdict's steps describe. If any fact makes a
    /// difference, that evaluation meets one.
    pub example: Assumptions,
    /// How many facts that evaluation meets before the first one that makes a difference.
    pub facts_before_deciding: usize,
}

impl Possibilities {
    pub(super) fn explore(evaluate: &mut Evaluate<'_>) -> Self {
        let (answer, assumptions) = evaluate(Assumptions::default());
        Self::explore_from(0, answer, &assumptions, evaluate)
    }

    /// Explores all combinations that have the same first `depth` values as `first`, which has already
    /// been evaluated and gave `answer`.
    fn explore_from(
        depth: usize,
        answer: Option<Answer>,
        first: &Assumptions,
        evaluate: &mut Evaluate<'_>,
    ) -> Self {
        let Some(&assumption) = first.made.get(depth) else {
            return Self {
                answers: answer.into_iter().collect(),
                deciding: Vec::new(),
                example: Assumptions { met: 0, ..first.clone() },
                facts_before_deciding: 0,
            };
        };
        let mut all = Self::explore_from(depth + 1, answer, first, evaluate);
        for value in 1..assumption.values {
            let made = [&first.made[..depth], &[Assumption { value, ..assumption }]].concat();
            let (answer, assumptions) = evaluate(Assumptions { made, ..Assumptions::default() });
            let other = Self::explore_from(depth + 1, answer, &assumptions, evaluate);
            // With two values, value 0 is the less restrictive, so its bar is the sure one. With more,
            // any value may be the one that gets furthest.
            if assumption.values > 2 && other.bars_later_than(&all) {
                all = other;
            } else {
                all.join(other, assumption.fact, depth);
            }
        }
        all
    }

    /// Whether both are barred, and this one by a later check. The earlier bar then holds only for the
    /// value that was assumed, so the verdict should name the later one.
    fn bars_later_than(&self, other: &Self) -> bool {
        let (own, others) = (self.answer(), other.answer());
        [own.outcome, others.outcome] == [Outcome::Barred; 2]
            && own.cause != others.cause
            && self.example.passed > other.example.passed
    }

    /// Adds the results for another value of `fact`, which is met after `depth` other facts.
    fn join(&mut self, other: Self, fact: MissingFact, depth: usize) {
        if self.answers.is_empty() {
            *self = other;
            return;
        }
        let is_new = |answer: &&Answer| !self.answers.iter().any(|known| agree(answer, known));
        let new: Vec<Answer> = other.answers.iter().filter(is_new).copied().collect();
        let rules_some_out = !other.answers.is_empty() && other.answers.len() < self.answers.len();
        if (rules_some_out || !new.is_empty()) && !self.deciding.contains(&fact) {
            self.deciding.insert(0, fact);
            self.facts_before_deciding = depth;
        }
        self.answers.extend(new);
        for fact in other.deciding {
            if !self.deciding.contains(&fact) {
                self.deciding.push(fact);
            }
        }
    }

    /// The answer on which all evaluations agree, or else unknown.
    pub(super) fn answer(&self) -> Answer {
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

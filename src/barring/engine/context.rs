//! One run through a radio's rules: what they can ask, and how they report.

use std::fmt::{self, Display};
use std::hash::{DefaultHasher, Hash, Hasher};
use std::time::Duration;

use super::evaluate::Question;
use super::unknowns::{Assumptions, MissingFact};
use crate::barring::checks::uac;
use crate::barring::state::sysinfo::{Block, SysInfo};
use crate::barring::state::timers::StartedTimer;
use crate::barring::verdict::{Answer, Cause, Citation, Outcome, Status, Step};
use crate::barring::{Attempt, Request, Timer};
use crate::codec::tree::{Field, MaybeField, View};
use crate::usim::{Device, Profile};

/// A check and its source.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Rule {
    pub check: &'static str,
    pub clause: &'static str,
    pub caveat: Option<&'static str>,
}

impl Rule {
    pub(crate) const fn new(check: &'static str, clause: &'static str) -> Self {
        Self { check, clause, caveat: None }
    }

    /// Says in a few words that the rule is unverified, or our reading of an unclear text.
    pub(crate) const fn with_caveat(self, caveat: &'static str) -> Self {
        Self { caveat: Some(caveat), ..self }
    }
}

/// Why the rules end before their last check.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Stop {
    /// The attempt is barred, or the outcome is unknown.
    Decided,
    /// What was supposed for a [`MissingFact`] contradicts the messages.
    Impossible,
}

pub(crate) type Flow<T = ()> = Result<T, Stop>;

/// The words of a verdict. Most runs need only the answer, and then none are written.
#[derive(Default)]
pub(crate) struct Explanation {
    pub steps: Vec<Step>,
    pub lifts: Option<String>,
    /// For each doubt met: its step.
    pub doubt_steps: Vec<usize>,
}

/// The state of one run.
pub(crate) struct Context<'a> {
    pub(crate) case: &'a Question<'a>,
    pub(crate) request: &'a Request,
    pub(crate) profile: &'a Profile,
    pub(crate) choices: Assumptions,
    pub(crate) answer: Answer,
    pub(crate) missing: Vec<&'static str>,
    pub(crate) access_category: Option<u8>,
    /// Whether the class in 0..9, and whether being at home or roaming, was looked at.
    pub(crate) used_class: bool,
    pub(crate) used_roaming: bool,
    /// A digest of the fields that restrict the attempt.
    pub(crate) grounds: u64,
    pub(crate) explanation: Option<Explanation>,
}

static INFORMATION: Rule = Rule::new("system information", "TS 22.011 4");

impl<'a> Context<'a> {
    pub(crate) fn new(
        case: &'a Question<'a>,
        choices: Assumptions,
        explanation: Option<Explanation>,
    ) -> Self {
        Self {
            case,
            request: case.request,
            profile: case.profile,
            choices,
            answer: Answer::plain(Outcome::Allowed),
            missing: Vec::new(),
            access_category: None,
            used_class: false,
            used_roaming: false,
            grounds: 0,
            explanation,
        }
    }

    /// The request's attempt, or the kind that its access category stands for.
    pub(crate) fn attempt(&self) -> Attempt {
        match self.request.access_category {
            None => self.request.attempt,
            Some(uac::PAGING) => Attempt::PagingResponse,
            Some(uac::EMERGENCY) => Attempt::Emergency,
            Some(uac::EXCEPTION_DATA) => Attempt::ExceptionData,
            Some(_) => Attempt::MoData,
        }
    }

    pub(crate) fn device(&self) -> &'a Device {
        &self.profile.device
    }

    /// The last copy of each of the cell's blocks, valid or not.
    pub(crate) fn information(&self) -> &'a SysInfo {
        self.case.situation.information
    }

    /// Ends the run as unknown unless one of `blocks` was seen, or a message here started a timer.
    pub(crate) fn require_any(&mut self, blocks: &[Block], supply: &'static str) -> Flow {
        let situation = self.case.situation;
        let seen =
            |&block: &Block| situation.information.latest::<MaybeField<'_>>(block).is_present();
        if blocks.iter().any(seen) || situation.timers.began_in(situation.number) {
            return Ok(());
        }
        Err(self.give_up(&INFORMATION, "no message in the input bears on access", supply))
    }

    /// Ends the run as unknown, whatever else may be so.
    pub(crate) fn give_up(&mut self, rule: &Rule, why: impl Display, supply: impl Display) -> Stop {
        self.answer = Answer::plain(Outcome::Unknown);
        self.report(Status::Unknown, rule, why, &[]);
        self.lifts(supply);
        Stop::Decided
    }

    /// A block's content, or an absent view if there is none.
    ///
    /// A copy that is out of date shows what the cell may well send again, so the verdict is unknown
    /// unless it is the same with and without that copy.
    pub(crate) fn held<V: View<'a>>(&mut self, block: Block, validity: &'static Rule) -> V {
        let latest: V = self.case.situation.information.latest(block);
        let Some(by) = self.staleness(block).filter(|_| latest.is_present()) else {
            return latest;
        };
        let doubt = MissingFact {
            rule: validity,
            what: block.name,
            why: if by.is_present() {
                "has changed and has not been read again"
            } else {
                "is too old"
            },
            supposed: "it bars nothing",
            supply: "Add it as it is broadcast now.",
        };
        if self.doubt(doubt, 2, &[by]) == 0 { V::at(MaybeField::default()) } else { latest }
    }

    /// A block's content if it is valid, and otherwise an absent view.
    pub(crate) fn valid<V: View<'a>>(&self, block: Block) -> V {
        match self.staleness(block) {
            None => self.case.situation.information.latest(block),
            Some(_) => V::at(MaybeField::default()),
        }
    }

    /// If a block is out of date: the field that said so, which is absent if it merely grew old.
    pub(crate) fn staleness(&self, block: Block) -> Option<MaybeField<'a>> {
        let situation = self.case.situation;
        let slot =
            situation.information.slot(block).filter(|slot| slot.is_stale(situation.heard))?;
        Some(
            slot.invalidated_by
                .as_ref()
                .map_or(MaybeField::default(), |by| MaybeField::of(by.field())),
        )
    }

    /// Says that a block could bar this attempt. It is listed as missing unless a valid copy is held.
    pub(crate) fn expect(&mut self, block: Block) {
        if !self.valid::<MaybeField<'_>>(block).is_present() && !self.missing.contains(&block.name)
        {
            self.missing.push(block.name);
        }
    }

    /// The last start of a timer that applies in this cell, whether or not it has run out.
    pub(crate) fn started(&self, timer: Timer) -> Option<&'a StartedTimer> {
        let situation = self.case.situation;
        situation.timers.applying_in(situation.number).find(|started| started.timer == timer)
    }

    pub(crate) fn now(&self) -> Duration {
        self.case.situation.now
    }

    /// Whether a timer is running, by the messages or by the request.
    pub(crate) fn is_running(&self, timer: Timer) -> bool {
        self.request.timers.contains(&timer)
            || self.started(timer).is_some_and(|started| started.until > self.now())
    }

    /// Bars the attempt if the timer is running.
    pub(crate) fn wait_for(&mut self, timer: Timer, rule: &Rule, cause: Cause) -> Flow {
        if self.request.timers.contains(&timer) {
            self.bar(rule, cause, format_args!("{timer} is running"), &[])
                .given(format_args!("timer {timer}"));
            self.lifts(format_args!("{timer} ends"));
            return Err(Stop::Decided);
        }
        let Some(started) = self.started(timer) else {
            return Ok(());
        };
        let field = MaybeField::of(started.cause.field());
        self.wait_until(started, started.until, field, rule, cause)
    }

    /// Bars the attempt until `end`, at which `field` makes a timer run out.
    pub(crate) fn wait_until(
        &mut self,
        started: &StartedTimer,
        end: Duration,
        field: MaybeField<'_>,
        rule: &Rule,
        cause: Cause,
    ) -> Flow {
        let (timer, until) = (started.timer, seconds(end));
        if end <= self.now() {
            self.ok(rule, format_args!("{timer} ended at {until}"), &[field]);
            return Ok(());
        }
        let left = seconds(end - self.now());
        let text = format_args!("{timer} runs for another {left}");
        self.bar(rule, cause, text, &[field])
            .given("the reject is taken as addressed to this device");
        let or_else = started.scope.other_end();
        Err(self.lifts(format_args!("{timer} ends at {until}{or_else}")))
    }

    /// Reports a check that lets the attempt go on.
    pub(crate) fn ok(
        &mut self,
        rule: &Rule,
        result: impl Display,
        fields: &[MaybeField<'_>],
    ) -> &mut Self {
        self.choices.passed += 1;
        self.report(Status::Ok, rule, result, fields)
    }

    /// Reports something that decides nothing.
    pub(crate) fn note(
        &mut self,
        rule: &Rule,
        result: impl Display,
        fields: &[MaybeField<'_>],
    ) -> &mut Self {
        self.report(Status::Note, rule, result, fields)
    }

    /// Bars the attempt. Follow with [`lifts`](Self::lifts), and return its result as the error.
    pub(crate) fn bar(
        &mut self,
        rule: &Rule,
        cause: Cause,
        result: impl Display,
        fields: &[MaybeField<'_>],
    ) -> &mut Self {
        self.answer = Answer { cause: Some(cause), ..Answer::plain(Outcome::Barred) };
        self.report(Status::Barred, rule, result, fields)
    }

    /// Says what the last step took from the profile or the request.
    pub(crate) fn given(&mut self, given: impl Display) -> &mut Self {
        if let Some(step) =
            self.explanation.as_mut().and_then(|explanation| explanation.steps.last_mut())
        {
            step.given = Some(given.to_string());
        }
        self
    }

    /// Adds a field, with its meaning, to those that the last step cites.
    pub(crate) fn cite(&mut self, field: MaybeField<'_>) {
        if let Some(step) =
            self.explanation.as_mut().and_then(|explanation| explanation.steps.last_mut())
        {
            let cited = self.case.situation.cite(field).zip(field.field().and_then(Field::meaning));
            step.fields.extend(cited.map(|(citation, meaning)| Citation {
                text: format!("{} ({meaning})", citation.text),
                ..citation
            }));
        }
    }

    /// Says what would lift the restriction, in words that follow "when".
    pub(crate) fn lifts(&mut self, when: impl Display) -> Stop {
        if let Some(explanation) = &mut self.explanation {
            explanation.lifts = Some(when.to_string());
        }
        Stop::Decided
    }

    pub(crate) fn report(
        &mut self,
        status: Status,
        rule: &Rule,
        result: impl Display,
        fields: &[MaybeField<'_>],
    ) -> &mut Self {
        if matches!(status, Status::Barred | Status::Conditional) {
            let mut digest = DefaultHasher::new();
            self.grounds.hash(&mut digest);
            for field in fields.iter().filter_map(|place| place.field()) {
                (field.name(), field.bits()).hash(&mut digest);
            }
            self.grounds = digest.finish();
        }
        if let Some(explanation) = &mut self.explanation {
            let fields =
                fields.iter().filter_map(|&place| self.case.situation.cite(place)).collect();
            let Rule { check, clause, caveat } = *rule;
            explanation.steps.push(Step {
                check,
                clause,
                status,
                result: result.to_string(),
                fields,
                given: None,
                caveat,
            });
        }
        self
    }
}

/// A time as `12.5 s`, to the millisecond.
pub(crate) fn seconds(time: Duration) -> impl Display {
    fmt::from_fn(move |f| write!(f, "{} s", (time.as_secs_f64() * 1e3).round() / 1e3))
}

//! What a rule can ask, and how it reports what it has found.

use std::fmt::Display;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::time::Duration;

use super::question::Question;
use super::rule::{Flow, Rule, Stop};
use super::unknowns::{Assumptions, MissingFact};
use crate::barring::state::cell::sysinfo::{Block, SysInfo};
use crate::barring::state::snapshot::CellSnapshot;
use crate::barring::verdict::{Answer, Cause, Citation, Outcome, Status, Step};
use crate::barring::{Attempt, Domain, Need, Request};
use crate::codec::tree::{Field, MaybeField, View};
use crate::usim::{Device, Profile};

/// The words of a verdict. Most evaluations need only the answer, and then no words are written.
#[derive(Default)]
pub(crate) struct Explanation {
    pub steps: Vec<Step>,
    pub lifts: Option<String>,
    /// For each missing fact that was met, the position of its step in `steps`.
    pub assumption_steps: Vec<usize>,
    /// Whether the steps that let the attempt go on are to cite no fields, which saves most of the time.
    pub is_brief: bool,
}

/// One evaluation of a radio's rules, under one set of assumptions for the facts that are missing.
pub(crate) struct Context<'a> {
    pub question: &'a Question<'a>,
    pub cell: &'a CellSnapshot<'a>,
    pub request: &'a Request,
    pub profile: &'a Profile,
    /// The system information that the rules read.
    pub sysinfo: &'a SysInfo,
    /// Whether a refusal has left the device with emergency calls only.
    pub is_in_limited_service: bool,
    /// The answer so far.
    pub answer: Answer,
    /// The messages that could bar the attempt and are not held.
    pub missing: Vec<&'static str>,
    pub access_category: Option<u8>,
    /// Whether a rule has looked at the device's class in 0 to 9.
    pub used_class: bool,
    /// Whether a rule has looked at whether the device is at home or roaming.
    pub used_roaming: bool,
    /// A hash of the fields that restrict the attempt, by which a timeline sees that they have changed.
    pub(super) deciding_fields: u64,
    /// What would help, if a rule has given up.
    pub(super) need: Option<Need>,
    pub(super) assumptions: Assumptions,
    pub(super) explanation: Option<Explanation>,
}

static INFORMATION: Rule = Rule::new("system information", "TS 22.011 4");

impl<'a> Context<'a> {
    pub(super) fn new(
        question: &'a Question<'a>,
        assumptions: Assumptions,
        explanation: Option<Explanation>,
    ) -> Self {
        Self {
            question,
            cell: question.cell,
            request: question.request,
            profile: question.profile,
            sysinfo: question.cell.sysinfo,
            is_in_limited_service: false,
            answer: Answer::plain(Outcome::Allowed),
            missing: Vec::new(),
            access_category: question.request.access_category,
            used_class: false,
            used_roaming: false,
            deciding_fields: 0,
            need: None,
            assumptions,
            explanation,
        }
    }

    /// The request's attempt, or the kind that its access category stands for (TS 24.501 table 4.5.2.2).
    pub(crate) fn attempt(&self) -> Attempt {
        match self.request.access_category {
            None => self.request.attempt,
            Some(0) => Attempt::PagingResponse,
            Some(2) => Attempt::Emergency,
            Some(10) => Attempt::ExceptionData,
            Some(_) => Attempt::MoData,
        }
    }

    /// Whether the attempt is in the CS domain of 2G or 3G.
    pub(crate) fn is_circuit_switched(&self) -> bool {
        self.question.domain == Some(Domain::Cs)
    }

    pub(crate) fn device(&self) -> &'a Device {
        &self.profile.device
    }

    /// The last copy of each of the cell's blocks, valid or not.
    pub(crate) fn sysinfo(&self) -> &'a SysInfo {
        self.sysinfo
    }

    /// Ends the evaluation as unknown unless one of `blocks` was seen, or the network has
    /// answered the device in this cell.
    pub(crate) fn require_any(&mut self, blocks: &[Block], need: Need) -> Flow {
        let is_seen = |&block: &Block| self.sysinfo().latest::<MaybeField<'_>>(block).is_present();
        if blocks.iter().any(is_seen)
            || self.question.device.is_some_and(|device| device.was_answered_in(self.cell.number))
        {
            return Ok(());
        }
        Err(self.give_up(&INFORMATION, "no message in the input bears on access", need))
    }

    /// Ends the evaluation as unknown, whatever the later checks would say.
    pub(crate) fn give_up(&mut self, rule: &Rule, why: impl Display, need: Need) -> Stop {
        self.answer = Answer::plain(Outcome::Unknown);
        self.need = Some(need);
        self.report(Status::Unknown, rule, why, &[]);
        Stop::Decided
    }

    /// One of the `values` possible values of a missing fact, numbered from 0. The rules are evaluated
    /// once for each, and within one evaluation a fact always gets the same. `fields` are those that
    /// make the fact matter.
    pub(crate) fn assume(
        &mut self,
        fact: MissingFact,
        values: usize,
        fields: &[MaybeField<'_>],
    ) -> usize {
        if let Some(value) = self.assumptions.earlier_value(fact) {
            return value;
        }
        let value = self.assumptions.next_value(fact, values);
        if let Some(explanation) = &mut self.explanation {
            explanation.assumption_steps.push(explanation.steps.len());
        }
        let MissingFact { rule, what, why, assumed, .. } = fact;
        let case = if value == 0 { assumed } else { "one case" };
        self.note(rule, format_args!("{what} {why}; suppose {case}"), fields);
        value
    }

    /// A block's content, or an absent view if there is none.
    ///
    /// If the copy is out of date, the cell may or may not still send the same. The rules are then
    /// evaluated with and without it, and the verdict is unknown if that makes a difference.
    pub(crate) fn block<V: View<'a>>(&mut self, block: Block, validity: &'static Rule) -> V {
        let latest: V = self.sysinfo.latest(block);
        let Some(by) = self.staleness(block).filter(|_| latest.is_present()) else {
            return latest;
        };
        let fact = MissingFact {
            rule: validity,
            what: block.name,
            why: if by.is_present() {
                "has changed and has not been read again"
            } else {
                "is too old"
            },
            assumed: "it bars nothing",
            need: Need::message(block.name).saying("Add it as it is broadcast now."),
        };
        if self.assume(fact, 2, &[by]) == 0 { V::at(MaybeField::default()) } else { latest }
    }

    /// A block's content if it is valid, and otherwise an absent view.
    pub(crate) fn valid_block<V: View<'a>>(&self, block: Block) -> V {
        match self.staleness(block) {
            None => self.sysinfo.latest(block),
            Some(_) => V::at(MaybeField::default()),
        }
    }

    /// If a block is out of date: the field that said so, which is absent if it merely grew old.
    pub(crate) fn staleness(&self, block: Block) -> Option<MaybeField<'a>> {
        let stored =
            self.sysinfo.stored(block).filter(|stored| stored.is_stale(self.cell.heard))?;
        Some(stored.invalidated_by.as_ref().map_or(MaybeField::default(), |by| by.view()))
    }

    /// Says that a block could bar this attempt. It is listed as missing unless a valid copy is held.
    pub(crate) fn expect_block(&mut self, block: Block) {
        if !self.valid_block::<MaybeField<'_>>(block).is_present()
            && !self.missing.contains(&block.name)
        {
            self.missing.push(block.name);
        }
    }

    pub(crate) fn now(&self) -> Duration {
        self.cell.now
    }

    /// Reports a check that lets the attempt go on.
    pub(crate) fn ok(
        &mut self,
        rule: &Rule,
        result: impl Display,
        fields: &[MaybeField<'_>],
    ) -> &mut Self {
        self.assumptions.passed += 1;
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
            let cited = self.cell.cite(field).zip(field.field().and_then(Field::meaning));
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
            self.deciding_fields.hash(&mut digest);
            for field in fields.iter().filter_map(|place| place.field()) {
                (field.name(), field.span().len()).hash(&mut digest);
                field.words().for_each(|word| digest.write_u64(word));
            }
            self.deciding_fields = digest.finish();
        }
        if let Some(explanation) = &mut self.explanation {
            let fields = if explanation.is_brief && status == Status::Ok { &[] } else { fields };
            let fields = fields.iter().filter_map(|&place| self.cell.cite(place)).collect();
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

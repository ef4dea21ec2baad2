//! From a cell's state, a profile and a request to a verdict.

use std::time::Duration;

use super::context::{Context, Explanation, Flow, Rule, Stop};
use super::unknowns::{Assumptions, Possibilities};
use crate::barring::checks::plmn_selection::{Network, Selection};
use crate::barring::checks::subscriber::PlmnRelation;
use crate::barring::verdict::percent;
use crate::barring::{
    Answer, CellId, Citation, Core, Outcome, Request, Rules, Status, Step, SysInfo, Timers,
    Verdict, rules,
};
use crate::base::Plmn;
use crate::base::channel::Radio;
use crate::codec::tree::MaybeField;
use crate::usim::{Device, Profile};

/// One cell at one moment.
#[derive(Clone, Copy)]
pub(crate) struct CellSnapshot<'a> {
    pub radio: Radio,
    pub id: Option<CellId>,
    /// The number by which `timers` knows the cell.
    pub number: usize,
    pub information: &'a SysInfo,
    pub timers: &'a Timers,
    pub now: Duration,
    /// The moment by which the age of the information is judged.
    pub heard: Duration,
}

/// A situation and a question: what every run of the rules starts from.
pub(crate) struct Question<'a> {
    pub situation: &'a CellSnapshot<'a>,
    pub profile: &'a Profile,
    pub request: &'a Request,
    pub networks: &'a [Network<'a>],
    pub selection: Selection,
    /// How the subscriber stands to the selected network, if that is known.
    pub relation: Option<PlmnRelation>,
    /// Whether the profile stands for a kind of device, whose class 11 to 15 comes with any in 0..9.
    pub is_census: bool,
}

/// Enough of a verdict to tell whether it has changed, without the cost of its words.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Fingerprint {
    pub answer: Answer,
    missing: usize,
    grounds: u64,
}

/// What the runs of a case come to, before it is put into words.
pub(crate) struct Finding {
    pub answer: Answer,
    pub used_class: bool,
    pub used_roaming: bool,
    grounds: u64,
    survey: Possibilities,
    /// The access category, if all runs that reach one agree on it.
    access_category: Option<u8>,
    pub missing: Vec<&'static str>,
}

static ATTEMPTS: Rule = Rule::new("kind of attempt", "TS 22.011 4");
static STRICT: Rule = Rule::new("strict", "TS 22.011 4");

impl<'a> CellSnapshot<'a> {
    pub(crate) fn rules(&self) -> &'static dyn Rules {
        rules(self.radio)
    }

    pub(crate) fn networks(&self, device: &Device, core: Core) -> Vec<Network<'a>> {
        self.rules().networks(self.information, device, core)
    }

    /// The networks that the cell offers to an ordinary device.
    pub(crate) fn plmns(&self) -> Vec<Plmn> {
        self.networks(&Device::default(), Core::Epc)
            .iter()
            .filter_map(|network| network.plmn)
            .collect()
    }

    /// The cell's identity, with its first network if the message that names it has none.
    pub(crate) fn full_id(&self) -> Option<CellId> {
        self.id.map(|id| CellId { plmn: id.plmn.or_else(|| self.plmns().first().copied()), ..id })
    }

    pub(crate) fn fingerprint(&self, profile: &Profile, request: &Request) -> Fingerprint {
        let networks = self.networks(&profile.device, request.core);
        let Finding { answer, missing, grounds, .. } =
            Question::new(self, profile, request, &networks).find();
        Fingerprint { answer, missing: missing.len(), grounds }
    }

    pub(crate) fn verdict(&self, profile: &Profile, request: &Request) -> Verdict {
        let networks = self.networks(&profile.device, request.core);
        Question::new(self, profile, request, &networks).verdict()
    }

    /// Cites a place in any of the messages held.
    pub(crate) fn cite(&self, place: MaybeField<'_>) -> Option<Citation> {
        let field = place.nearest()?;
        let mut parts = self
            .information
            .parts()
            .chain(self.timers.started.iter().map(|started| &started.cause));
        let within =
            parts.clone().filter(|part| part.field().holds(field)).max_by_key(|part| part.index);
        within.or_else(|| parts.find(|part| part.tree.root().holds(field)))?.cite(place)
    }
}

impl<'a> Question<'a> {
    pub(crate) fn new(
        situation: &'a CellSnapshot<'a>,
        profile: &'a Profile,
        request: &'a Request,
        networks: &'a [Network<'a>],
    ) -> Self {
        let selection =
            Selection::among(networks.iter().map(|network| network.plmn), profile, request.plmn);
        // Where the selected network is not offered, the device is in limited service on the first.
        let used = networks
            .get(selection.position.unwrap_or(0))
            .map_or(selection.plmn, |network| network.plmn);
        let relation = used.and_then(|plmn| PlmnRelation::of(profile, plmn));
        Self { situation, profile, request, networks, selection, relation, is_census: false }
    }

    fn run(
        &'a self,
        choices: Assumptions,
        explanation: Option<Explanation>,
    ) -> (Context<'a>, Flow) {
        let mut context = Context::new(self, choices, explanation);
        let (radio, attempt) = (self.situation.radio, self.request.attempt);
        let rules = self.situation.rules();
        let core = self.request.core;
        let flow = match self.request.access_category {
            None if !rules.attempts(core).contains(&attempt) => {
                let why = format_args!("{radio} has no attempt of the kind {attempt}");
                let with_core =
                    if rules.attempts(Core::Epc).contains(&attempt) { " on a 5G core" } else { "" };
                Err(context.give_up(
                    &ATTEMPTS,
                    format_args!("{why}{with_core}"),
                    "Ask about another attempt.",
                ))
            }
            Some(64..) => Err(context.give_up(
                &ATTEMPTS,
                "there is no such access category",
                "Ask about one from 0 to 63.",
            )),
            Some(_) if !rules.has_access_categories(core) => Err(context.give_up(
                &ATTEMPTS,
                "access categories exist only on NR and with --core 5gc",
                "Ask about a kind of attempt, or on LTE and NB-IoT add --core 5gc.",
            )),
            asked => {
                context.access_category = asked;
                rules.check(&mut context)
            }
        };
        (context, flow)
    }

    pub(crate) fn find(&self) -> Finding {
        let (mut missing, mut used_class, mut used_roaming) = (Vec::new(), false, false);
        let (mut category, mut categories_differ) = (None, false);
        let mut grounds = 0u64;
        let survey = Possibilities::of(&mut |choices| {
            let (context, flow) = self.run(choices, None);
            for name in context.missing {
                if !missing.contains(&name) {
                    missing.push(name);
                }
            }
            if let Some(own) = context.access_category {
                categories_differ |= *category.get_or_insert(own) != own;
            }
            grounds = grounds.wrapping_add(context.grounds);
            used_class |= context.used_class;
            used_roaming |= context.used_roaming;
            ((flow != Err(Stop::Impossible)).then_some(context.answer), context.choices)
        });
        let mut answer = survey.answer();
        if self.request.strict && !missing.is_empty() && answer.outcome != Outcome::Barred {
            answer = Answer::plain(Outcome::Unknown);
        }
        Finding {
            answer,
            used_class,
            used_roaming,
            grounds,
            survey,
            access_category: category.filter(|_| !categories_differ),
            missing,
        }
    }

    pub(crate) fn verdict(&self) -> Verdict {
        let Finding { answer, survey, access_category, missing, .. } = self.find();
        let (context, _) = self.run(survey.example.clone(), Some(Explanation::default()));
        let Explanation { steps, lifts, doubt_steps } = context.explanation.unwrap_or_default();
        let mut verdict = Verdict {
            answer,
            attempt: self.request.attempt,
            radio: self.situation.radio,
            cell: self.situation.full_id(),
            plmn: self.selection.plmn,
            domain: self.situation.rules().has_domains().then(|| self.request.domain()),
            access_category,
            asked_category: self.request.access_category,
            reason: reason(answer),
            missing,
            lifts,
            needs: Vec::new(),
            steps,
        };
        if !survey.deciding.is_empty() {
            name_doubts(&mut verdict, &survey, doubt_steps.get(survey.lead_in).copied());
        } else if context.answer.outcome == Outcome::Unknown {
            verdict.reason =
                verdict.steps.last().map(|step| step.result.clone()).unwrap_or_default();
            verdict.needs.extend(verdict.lifts.take());
        } else if answer.outcome == Outcome::Unknown {
            name_missing(&mut verdict);
        }
        verdict
    }
}

fn reason(answer: Answer) -> String {
    match (answer.cause, answer.pass_probability, answer.backoff_s) {
        (Some(cause), Some(chance), Some([shortest, longest])) if chance > 0.0 => {
            let (phrase, chance) = (cause.phrase(), percent(chance));
            format!("by {phrase}: {chance} % pass, the rest wait {shortest} to {longest} s")
        }
        (Some(cause), ..) => format!("by {}", cause.phrase()),
        _ => "nothing in the messages given bars it".into(),
    }
}

fn unknown_step(rule: &Rule, result: String) -> Step {
    let Rule { check, clause, caveat } = *rule;
    Step { check, clause, status: Status::Unknown, result, fields: Vec::new(), given: None, caveat }
}

/// Cuts the steps at the first deciding doubt, which is at `first`, and names every deciding one.
fn name_doubts(verdict: &mut Verdict, survey: &Possibilities, first: Option<usize>) {
    let cut = verdict.steps.split_off(first.unwrap_or(verdict.steps.len()));
    let mut fields = cut.into_iter().next().map(|step| step.fields);
    let mut clauses = Vec::new();
    for doubt in &survey.deciding {
        let clause = format!("{} {}", doubt.what, doubt.why);
        let fields = fields.take().unwrap_or_default();
        verdict.steps.push(Step { fields, ..unknown_step(doubt.rule, clause.clone()) });
        clauses.push(clause);
        if !verdict.needs.iter().any(|need| need == doubt.supply) {
            verdict.needs.push(doubt.supply.into());
        }
    }
    let possible = Outcome::ALL
        .iter()
        .filter(|&&outcome| survey.answers.iter().any(|answer| answer.outcome == outcome));
    let possible: Vec<&str> = possible.map(|outcome| outcome.name()).collect();
    verdict.reason = match possible[..] {
        [_] => format!("{}, so the odds are not known", clauses.join(", and ")),
        _ => format!("{}, so it may be {}", clauses.join(", and "), possible.join(" or ")),
    };
    verdict.lifts = None;
}

/// Explains a verdict that is unknown only because the request is strict.
fn name_missing(verdict: &mut Verdict) {
    let missing = verdict.missing.join(" and ");
    verdict.reason = format!("{missing} could still bar it");
    verdict.steps.push(Step {
        given: Some("strict".into()),
        ..unknown_step(&STRICT, verdict.reason.clone())
    });
    verdict.needs.push(format!("Add the cell's {missing}."));
    verdict.lifts = None;
}

//! From a question and a radio's rules to an answer.

use super::context::{Context, Explanation};
use super::explain;
use super::question::{Network, Question};
use super::rule::{Flow, Rule, Stop};
use super::unknowns::Possibilities;
use crate::barring::state::cell::sysinfo::SysInfo;
use crate::barring::{Answer, Attempt, CellId, Core, Need, NeedKind, Outcome, Request, Verdict};
use crate::codec::tree::watch_cuts;
use crate::usim::Device;

/// How a radio judges an attempt.
pub(crate) trait JudgeAccess {
    /// The kinds of attempt that the radio has.
    fn attempts(&self, core: Core) -> &'static [Attempt];

    /// Whether circuit-switched and packet-switched access are controlled apart.
    fn has_domains(&self) -> bool {
        false
    }

    /// Whether unified access control applies with this core network.
    fn has_access_categories(&self, _core: Core) -> bool {
        false
    }

    /// The networks that the cell offers to this device, in the order by which other lists refer to
    /// them. Empty if the message that lists them has not been seen.
    fn networks<'a>(&self, sysinfo: &'a SysInfo, device: &Device, core: Core) -> Vec<Network<'a>>;

    /// Whether the cell is reserved for the operator of the network at this position.
    fn is_reserved_for(&self, _sysinfo: &SysInfo, _core: Core, _position: usize) -> bool {
        false
    }

    /// Makes the checks in the order of the specifications.
    fn check(&self, context: &mut Context<'_>) -> Flow;
}

/// The result of all evaluations of a question, before it is put into words.
pub(crate) struct Evaluation {
    pub answer: Answer,
    pub missing: Vec<&'static str>,
    /// See the fields of [`Context`] with these names.
    pub used_class: bool,
    pub used_roaming: bool,
    deciding_fields: u64,
    possibilities: Possibilities,
    /// The access category, if all evaluations that determine one agree on it.
    access_category: Option<u8>,
}

/// Enough of a verdict to tell whether it has changed, without the cost of its words.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Fingerprint {
    pub answer: Answer,
    missing: usize,
    deciding_fields: u64,
}

impl Evaluation {
    pub(crate) fn fingerprint(&self) -> Fingerprint {
        let Self { answer, deciding_fields, .. } = *self;
        Fingerprint { answer, missing: self.missing.len(), deciding_fields }
    }

    /// A verdict that has no steps yet. `cell` is the name to show.
    fn verdict(&self, question: &Question<'_>, cell: Option<CellId>) -> Verdict {
        Verdict {
            answer: self.answer,
            attempt: question.request.attempt,
            radio: question.cell.radio,
            cell,
            plmn: question.selection.plmn,
            tracking_area: None,
            frequency: question.cell.frequency,
            domain: question.domain,
            access_category: self.access_category,
            asked_category: question.request.access_category,
            reason: explain::reason(self.answer),
            missing: self.missing.clone(),
            lifts: None,
            needs: Vec::new(),
            needed: Vec::new(),
            refusals: Vec::new(),
            steps: Vec::new(),
        }
    }
}

static CUT: Rule = Rule::new("system information", "TS 22.011 4");
static ATTEMPTS: Rule = Rule::new("kind of attempt", "TS 22.011 4");

/// Evaluates the rules for every value of each missing fact.
pub(crate) fn evaluate(rules: &dyn JudgeAccess, question: &Question<'_>) -> Evaluation {
    let (mut missing, mut used_class, mut used_roaming) = (Vec::new(), false, false);
    let (mut category, mut categories_differ) = (None, false);
    let mut deciding_fields = 0u64;
    let possibilities = Possibilities::explore(&mut |assumptions| {
        let mut context = Context::new(question, assumptions, None);
        let flow = check(rules, &mut context);
        for name in context.missing {
            if !missing.contains(&name) {
                missing.push(name);
            }
        }
        if let Some(own) = context.access_category {
            categories_differ |= *category.get_or_insert(own) != own;
        }
        deciding_fields = deciding_fields.wrapping_add(context.deciding_fields);
        used_class |= context.used_class;
        used_roaming |= context.used_roaming;
        ((flow != Err(Stop::Impossible)).then_some(context.answer), context.assumptions)
    });
    let mut answer = possibilities.answer();
    if question.request.strict && !missing.is_empty() && answer.outcome != Outcome::Barred {
        answer = Answer::plain(Outcome::Unknown);
    }
    let access_category = category.filter(|_| !categories_differ);
    Evaluation {
        answer,
        missing,
        used_class,
        used_roaming,
        deciding_fields,
        possibilities,
        access_category,
    }
}

/// Evaluates the rules, and then once more to write down the steps. `cell` is the name to show. For
/// `is_brief`, see `judge::brief_verdict`.
pub(crate) fn verdict(
    rules: &dyn JudgeAccess,
    question: &Question<'_>,
    cell: Option<CellId>,
    is_brief: bool,
) -> Verdict {
    let evaluation = evaluate(rules, question);
    if is_brief && evaluation.answer.outcome == Outcome::Allowed {
        return evaluation.verdict(question, cell);
    }
    let possibilities = &evaluation.possibilities;
    let mut context = Context::new(
        question,
        possibilities.example.clone(),
        Some(Explanation { is_brief, ..Explanation::default() }),
    );
    // The context holds the result.
    let _ = check(rules, &mut context);
    let Explanation { steps, lifts, assumption_steps, .. } =
        context.explanation.unwrap_or_default();
    let mut verdict = Verdict { lifts, steps, ..evaluation.verdict(question, cell) };
    if !possibilities.deciding.is_empty() {
        let first = assumption_steps.get(possibilities.facts_before_deciding).copied();
        explain::missing_facts(&mut verdict, possibilities, first);
    } else if let Some(need) = context.need {
        explain::given_up(&mut verdict, need);
    } else if evaluation.answer.outcome == Outcome::Unknown {
        explain::missing_messages(&mut verdict);
    }
    verdict
}

/// Makes the radio's checks, if the radio has such an attempt at all.
fn check(rules: &dyn JudgeAccess, context: &mut Context<'_>) -> Flow {
    let (radio, &Request { attempt, core, .. }) = (context.cell.radio, context.request);
    let (why, kind, advice) = match context.request.access_category {
        None if !context.question.attempts.contains(&attempt) => {
            let on_4g_core = rules.attempts(Core::Epc).contains(&attempt);
            let with_core = if on_4g_core { " on a 5G core" } else { "" };
            let why = format!("{radio} has no attempt of the kind {attempt}{with_core}");
            (why, NeedKind::Attempt, "Ask about another attempt.")
        }
        Some(64..) => (
            "there is no such access category".into(),
            NeedKind::Attempt,
            "Ask about one from 0 to 63.",
        ),
        Some(_) if !rules.has_access_categories(core) => (
            "access categories exist only on NR and on a 5G core".into(),
            NeedKind::Core,
            "Ask about a kind of attempt, or on LTE and NB-IoT about the 5G core.",
        ),
        _ if !is_within(context.request.rsrp, Request::RSRP)
            || !is_within(context.request.rsrq, Request::RSRQ) =>
        {
            (
                "the RSRP or RSRQ that was given is not a possible one".into(),
                NeedKind::Rsrp,
                "Give an RSRP from -180 to 0 dBm, and an RSRQ from -60 to 20 dB.",
            )
        }
        _ if context
            .request
            .acdc_category
            .is_some_and(|category| !(1..=16).contains(&category)) =>
        {
            (
                "there is no such ACDC category".into(),
                NeedKind::Attempt,
                "Ask about one from 1 to 16.",
            )
        }
        _ => return check_whole(rules, context),
    };
    context.access_category = None;
    Err(context.give_up(&ATTEMPTS, why, Need::new(kind, advice)))
}

fn is_within(level: Option<f64>, range: std::ops::RangeInclusive<f64>) -> bool {
    level.is_none_or(|level| range.contains(&level))
}

/// Makes the radio's checks. If one of them has asked for a field that a cut hides, that field could
/// overturn whatever they have found.
fn check_whole(rules: &dyn JudgeAccess, context: &mut Context<'_>) -> Flow {
    let (flow, unread) = watch_cuts(|| rules.check(context));
    let Some(field) = context.question.unread.or(unread) else { return flow };
    let mut stored = context.cell.sysinfo.blocks.iter().filter_map(|stored| stored.copy.as_ref());
    let name =
        stored.find(|copy| copy.field().is_cut_short()).map_or("a message", |copy| copy.name);
    let need = Need::message(name)
        .saying("Add the whole message, for example by raising the logger's hex limit.");
    Err(context.give_up(
        &CUT,
        format_args!("{name} is cut short before {field}, which could decide it"),
        need,
    ))
}

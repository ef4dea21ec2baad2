//! Whether a bar holds in a cell at a moment.

use super::bar::{Bar, Holds, Reach, SwitchOff, Uncertainty};
use crate::barring::checks::plmn_selection;
use crate::barring::engine::question::Question;
use crate::barring::engine::rule::Rule;
use crate::barring::engine::unknowns::MissingFact;
use crate::barring::state::cell::identity::CellKind;
use crate::barring::state::device::causes::Consequence;
use crate::barring::state::device::history::NetworkAnswer;
use crate::barring::state::device::period::NEVER;
use crate::barring::state::device::place::{Area, Place, System, both, same};
use crate::barring::state::device::{DeviceState, Moment};
use crate::barring::{Cause, Need, NeedKind};
use crate::base::channel::Radio;
use crate::message::nas::AreaId;

/// A device may drop the oldest forbidden area once it holds this many (TS 24.301 5.3.2).
const LEAST_LIST_LENGTH: usize = 40;

static RULE: Rule = Rule::new("refusal", "TS 23.122 3.1");

/// A cell, with the network that the device uses there.
#[derive(Clone, Copy)]
pub(super) struct JudgedCell {
    number: usize,
    radio: Radio,
    system: System,
    area: Area,
    kind: Option<CellKind>,
}

impl JudgedCell {
    pub(super) fn of(question: &Question<'_>) -> Self {
        Self {
            number: question.cell.number,
            radio: question.cell.radio,
            system: System::behind(question.cell.radio, question.request.core),
            area: Area { plmn: question.selection.plmn, code: question.area_code },
            kind: question.kind,
        }
    }

    fn at(place: &Place, question: &Question<'_>) -> Self {
        let area = plmn_selection::area_used(place, question.profile, question.request);
        let location = &place.location;
        Self {
            number: location.cell,
            radio: location.radio,
            system: place.system,
            area,
            kind: location.kind,
        }
    }
}

/// Whether a bar is sure to hold, or else why it only may.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Holding {
    Sure,
    /// It may never have been set.
    Uncertain(Uncertainty),
    /// Its least time is over, and its greatest is not.
    MayHaveEnded,
    /// The network or area of this cell, or of the answer's, is not known.
    MayReach,
    MayHaveBeenSwitchedOff,
    MayHaveBeenDropped,
    /// It would hold, if the device had not been switched off since.
    SwitchedOff,
}

impl Holding {
    /// The fact that would tell. A bar that is sure can still be one that the device may ignore.
    pub(super) fn missing_fact(self, bar: &Bar) -> MissingFact {
        let unobservable = |advice| Need::new(NeedKind::Unobservable, advice);
        let by_next_request = unobservable("Only the device's next request can show it.");
        let (what, need) = match self {
            Self::MayHaveEnded if bar.period.until != NEVER => (
                "whether the bar has ended",
                unobservable("Ask about a moment before its earliest end, or after its latest."),
            ),
            Self::MayHaveEnded => ("whether the bar has ended", by_next_request),
            Self::MayReach => (
                "whether this cell is in the PLMN and area of the refusal",
                Need::message("SIB1").saying(
                    "Add the messages that give the PLMN and area of both cells, such as SIB1.",
                ),
            ),
            Self::MayHaveBeenSwitchedOff | Self::SwitchedOff => {
                ("whether the device has erased the bar on being turned off", by_next_request)
            }
            Self::MayHaveBeenDropped => {
                ("whether the device has dropped this area from its full list", by_next_request)
            }
            Self::Sure | Self::Uncertain(Uncertainty::DeviceChoice) => {
                ("what the device has chosen to do", by_next_request)
            }
            Self::Uncertain(Uncertainty::Protection) => (
                "whether the message was integrity protected",
                Need::message("NAS").saying(
                    "Add a copy of the message with its security header, as in a trace with RRC.",
                ),
            ),
            Self::Uncertain(Uncertainty::HomeNetwork) => (
                "whether the refusing PLMN is the home network",
                Need::new(NeedKind::HomeNetwork, "Give the IMSI in the profile."),
            ),
            Self::Uncertain(Uncertainty::Unspecified) => {
                ("what a device does when its home network refuses it so", by_next_request)
            }
            Self::Uncertain(Uncertainty::Cause) => (
                "what the refusal has barred",
                Need::message("NAS").saying(
                    "Add the reject's cause, which AT+CEREG=3 turns on, and the cell's SIB1.",
                ),
            ),
            Self::Uncertain(Uncertainty::NotEvaluated) => {
                ("whether that limit covers this attempt", by_next_request)
            }
            Self::Uncertain(Uncertainty::Registration) => (
                "whether the device is still registered in this area",
                Need::message("NAS").saying("Add the last accept, which lists the device's areas."),
            ),
            Self::Uncertain(Uncertainty::Addressee) => (
                "whether the message answered a request of this device",
                Need::message("NAS").saying("Add the device's NAS requests."),
            ),
        };
        MissingFact { rule: &RULE, what, why: "is not known", assumed: "it does not bar", need }
    }
}

/// A quick test that leaves out the many answers whose bars keep to other areas.
pub(super) fn may_reach(answer: &NetworkAnswer, here: &JudgedCell) -> bool {
    let is_elsewhere = || {
        let offered = answer.place.offered();
        !offered.is_empty()
            && offered.iter().all(|area| same(area.code, here.area.code) == Some(false))
    };
    match answer.consequence {
        _ if !answer.may_set_bar() => false,
        _ if !answer.forbidden_areas.is_empty() => true,
        Consequence::Area if !answer.has_extended_cause => !is_elsewhere(),
        _ => true,
    }
}

/// `None` if the bar does not reach the cell, or time or an accept has ended it.
pub(super) fn holding(
    device: &DeviceState,
    answer: &NetworkAnswer,
    bar: &Bar,
    here: &JudgedCell,
    question: &Question<'_>,
) -> Option<Holding> {
    let origin = JudgedCell::at(&answer.place, question);
    let (reaches, lasts) =
        (reaches(bar.reach, &origin, here), bar.period.holds_at(question.cell.now));
    let is_since =
        |moment: Option<Moment>| moment.is_some_and(|moment| moment.order > answer.order);
    let is_off = is_since(device.switched_off);
    if reaches == Some(false) || lasts == Some(false) {
        return None;
    }
    let later = device.history.after(answer);
    let mut ends = later.iter().filter(|accept| shows_end(accept, bar, &origin, here, question));
    if ends.clone().any(|accept| accept.is_heeded.is_some()) {
        return None;
    }
    let later_areas = || {
        later
            .iter()
            .filter(|it| it.consequence == Consequence::Area && it.place.system == origin.system)
    };
    let is_listed = bar.cause == Cause::ForbiddenArea;
    Some(match lasts {
        _ if is_off && bar.switch_off == SwitchOff::Lifts => Holding::SwitchedOff,
        None if bar.period.sure_until.is_zero() => Holding::Uncertain(bar.uncertainty),
        None => Holding::MayHaveEnded,
        _ if ends.next().is_some() => Holding::Uncertain(Uncertainty::Addressee),
        _ if reaches.is_none() => Holding::MayReach,
        _ if bar.switch_off != SwitchOff::Keeps
            && (is_off || is_since(device.perhaps_switched_off)) =>
        {
            Holding::MayHaveBeenSwitchedOff
        }
        _ if is_listed
            && later.len() >= LEAST_LIST_LENGTH
            && distinct_areas(later_areas()) >= LEAST_LIST_LENGTH =>
        {
            Holding::MayHaveBeenDropped
        }
        _ => Holding::Sure,
    })
}

fn distinct_areas<'a>(answers: impl Iterator<Item = &'a NetworkAnswer>) -> usize {
    let areas =
        answers.map(|answer| answer.place.shown().or(answer.place.offered().first().copied()));
    areas
        .map(|area| area.map(|area| (area.plmn, area.code)))
        .collect::<std::collections::HashSet<_>>()
        .len()
}

/// A later accept within a bar's reach shows that the bar has ended. One in the judged cell shows at
/// least that the bar does not reach it.
fn shows_end(
    accept: &NetworkAnswer,
    bar: &Bar,
    origin: &JudgedCell,
    here: &JudgedCell,
    question: &Question<'_>,
) -> bool {
    if accept.is_for_emergency
        || !accept.accepted.is_some_and(|domains| domains.overlaps(bar.domains))
    {
        return false;
    }
    // A device can be served while some attempts are held back. Only a new registration ends such a bar.
    let leaves_service = bar.holds != Holds::All || bar.uncertainty == Uncertainty::NotEvaluated;
    if leaves_service && !accept.is_registration {
        return false;
    }
    let accepted_in = JudgedCell::at(&accept.place, question);
    let is_here = accepted_in.number == here.number
        && accepted_in.system == here.system
        && same(accepted_in.area.plmn, here.area.plmn) != Some(false);
    let in_area = |id: &AreaId| JudgedCell {
        number: usize::MAX,
        area: Area { plmn: Some(id.plmn), code: Some(id.code) },
        ..accepted_in
    };
    let mut registered = accept.registered_areas.iter().map(in_area).chain([accepted_in]);
    is_here || registered.any(|cell| reaches(bar.reach, origin, &cell) == Some(true))
}

/// Whether a bar that was set in `origin` holds in `cell`, or `None` if that is not known.
fn reaches(reach: Reach, origin: &JudgedCell, cell: &JudgedCell) -> Option<bool> {
    // In the very cell of the answer, what is not known of it is at least the same.
    let is_same_cell = origin.number == cell.number;
    let or_same_cell = |known: Option<bool>| known.or(is_same_cell.then_some(true));
    let plmn = or_same_cell(same(origin.area.plmn, cell.area.plmn));
    let system = Some(origin.system == cell.system);
    let in_system = both(plmn, system);
    match reach {
        Reach::Everywhere => Some(true),
        Reach::System => system,
        Reach::Plmn => plmn,
        Reach::PlmnInSystem => in_system,
        Reach::PlmnOnRadio(radio) => both(plmn, Some(cell.radio.family() == radio)),
        Reach::Satellite => both(plmn, cell.kind.map(|kind| kind.is_satellite)),
        Reach::ClosedGroup => {
            let groups = [origin, cell].map(|cell| cell.kind.map(|kind| kind.closed_group));
            both(plmn, same(groups[0], groups[1]))
        }
        Reach::AccessGroups(has) => {
            both(in_system, cell.kind.map(|kind| kind.has_access_groups == has))
        }
        Reach::Area => both(in_system, or_same_cell(same(origin.area.code, cell.area.code))),
        Reach::Listed(id) => both(
            system,
            both(same(Some(id.plmn), cell.area.plmn), same(Some(id.code), cell.area.code)),
        ),
        Reach::Cell => both(in_system, Some(is_same_cell)),
    }
}

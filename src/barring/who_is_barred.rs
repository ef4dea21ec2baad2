//! Who is barred in a cell: the verdicts of every kind of device, with equal ones merged.

use std::collections::BTreeMap;

use serde::Serialize;

use super::engine::evaluate::{self, Evaluation, JudgeAccess};
use super::engine::question::{PlmnRelation, Question};
use super::radio::rules;
use super::state::snapshot::CellSnapshot;
use super::{Answer, Attempt, CellId, Outcome, Request, Roaming, Step, judge};
use crate::base::channel::Radio;
use crate::base::{AccessClasses, Plmn};
use crate::usim::{Device, Nas, Profile};

/// The restrictions in one cell, by kind of device. It prints as a table.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct WhoIsBarred {
    /// The cell's radio.
    pub radio: Radio,
    /// The cell, if a message named it.
    pub cell: Option<CellId>,
    /// The networks that were looked at. Empty if they are not known.
    pub plmns: Vec<Plmn>,
    /// The kinds of attempt that were looked at.
    pub attempts: Vec<Attempt>,
    /// The access category that was asked about in their place.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub access_category: Option<u8>,
    /// Every device and attempt that is not simply allowed is in exactly one of these.
    pub groups: Vec<Group>,
    /// The messages that could still bar someone and are not held.
    pub missing: Vec<&'static str>,
}

/// Devices and attempts that get the same answer: every combination of the values listed.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Group {
    /// The answer.
    #[serde(flatten)]
    pub answer: Answer,
    /// The selected networks. Empty if they are not known.
    pub plmns: Vec<Plmn>,
    /// Whether the devices are at home or roaming.
    pub roaming: Vec<Roaming>,
    /// `true` for devices configured for EAB and low priority, `false` for others, `None` for both.
    pub eab: Option<bool>,
    /// The devices' classes. One of 11 to 15 stands for a device on which that class is valid here.
    pub classes: AccessClasses,
    /// The attempts.
    pub attempts: Vec<Attempt>,
    /// The reason for one of these devices.
    pub reason: String,
    /// The step that decided it for that device.
    pub step: Option<Step>,
}

// Devices and attempts differ on these five axes.
const CLASS: usize = 0;
const ROAMING: usize = 1;
const EAB: usize = 2;
const ATTEMPT: usize = 3;
const PLMN: usize = 4;

/// One kind of device and attempt: for each axis, the position of its value.
type Point = [usize; 5];
/// Several such kinds: for each axis, a bit mask of the positions of their values.
type Masks = [u16; 5];

/// All the kinds of device and attempt that are judged in a cell.
struct Combinations<'a> {
    cell: &'a CellSnapshot<'a>,
    device: &'a Device,
    request: &'a Request,
    attempts: &'a [Attempt],
    plmns: &'a [Plmn],
}

/// Judges every kind of device with these capabilities. `request` gives the circumstances, and its
/// attempt is replaced by each of `attempts`.
pub(crate) fn tabulate(
    cell: &CellSnapshot<'_>,
    device: &Device,
    request: &Request,
    attempts: &[Attempt],
) -> WhoIsBarred {
    let mut plmns: Vec<Plmn> = Vec::from_iter(request.plmn);
    if plmns.is_empty() {
        let networks = rules(cell.radio).networks(cell.sysinfo, device, request.core);
        for plmn in networks.iter().filter_map(|network| network.plmn).take(u16::BITS as usize) {
            if !plmns.contains(&plmn) {
                plmns.push(plmn);
            }
        }
    }
    let attempts: Vec<Attempt> =
        Attempt::ALL.iter().copied().filter(|attempt| attempts.contains(attempt)).collect();
    let all = Combinations { cell, device, request, attempts: &attempts, plmns: &plmns };
    let (mut rows, missing) = all.judge();
    for axis in [CLASS, ROAMING, EAB, ATTEMPT, PLMN] {
        rows = merge(rows, axis);
    }
    rows.sort_by_key(|(masks, answer)| {
        (answer.outcome as u8, [PLMN, ATTEMPT, CLASS].map(|axis| masks[axis].trailing_zeros()))
    });
    let groups = rows.into_iter().map(|(masks, answer)| all.group(masks, answer)).collect();
    WhoIsBarred {
        radio: cell.radio,
        cell: judge::full_id(cell),
        plmns,
        attempts,
        access_category: request.access_category,
        groups,
        missing,
    }
}

impl Combinations<'_> {
    /// One row for each device and attempt that is not allowed, and the messages that are missing.
    fn judge(&self) -> (Vec<(Masks, Answer)>, Vec<&'static str>) {
        let (mut rows, mut missing) = (Vec::new(), Vec::new());
        for plmn in 0..self.plmns.len().max(1) {
            for attempt in 0..self.attempts.len() {
                for eab in 0..2 {
                    self.judge_subscribers([0, 0, eab, attempt, plmn], &mut rows, &mut missing);
                }
            }
        }
        (rows, missing)
    }

    /// Judges every class, at home and roaming. `rest` has the values of the other axes.
    fn judge_subscribers(
        &self,
        rest: Point,
        rows: &mut Vec<(Masks, Answer)>,
        missing: &mut Vec<&'static str>,
    ) {
        let mut known: Vec<(Point, Evaluation)> = Vec::new();
        // Class 10 stands for emergency calls, and is on no card.
        for class in (0..16).filter(|&class| class != 10) {
            for roaming in 0..Roaming::ALL.len() {
                let mut point = rest;
                (point[CLASS], point[ROAMING]) = (class, roaming);
                // An evaluation that never looked at the class, or at roaming, holds for all its values.
                let holds = |(other, found): &(Point, Evaluation)| {
                    (other[CLASS] == class || (class < 10 && !found.used_class))
                        && (other[ROAMING] == roaming || !found.used_roaming)
                };
                let index = known.iter().position(holds).unwrap_or_else(|| {
                    known.push((point, self.ask(point, evaluate::evaluate)));
                    known.len() - 1
                });
                let found = &known[index].1;
                for name in &found.missing {
                    if !missing.contains(name) {
                        missing.push(name);
                    }
                }
                if found.answer.outcome != Outcome::Allowed {
                    rows.push((point.map(|value| 1 << value), found.answer));
                }
            }
        }
    }

    /// Hands the question for one kind of device and attempt to `answer`.
    fn ask<T>(&self, point: Point, answer: impl FnOnce(&dyn JudgeAccess, &Question<'_>) -> T) -> T {
        let eab = Some(point[EAB] == 1);
        let profile = Profile {
            access_classes: Some(AccessClasses::only(point[CLASS] as u8)),
            nas: Nas {
                eab,
                low_priority: eab,
                eab_override: Some(true),
                exception_data: Some(true),
                ..Nas::default()
            },
            device: self.device.clone(),
            ..Profile::default()
        };
        let plmn = self.plmns.get(point[PLMN]).copied();
        let request = Request { plmn, ..self.request.with_attempt(self.attempts[point[ATTEMPT]]) };
        let question = Question {
            relation: Some(PlmnRelation::new(true, true, Roaming::ALL[point[ROAMING]])),
            is_any_device: true,
            ..judge::question(self.cell, &profile, &request)
        };
        answer(rules(self.cell.radio), &question)
    }

    fn group(&self, masks: Masks, answer: Answer) -> Group {
        fn chosen<T: Copy>(values: &[T], mask: u16) -> Vec<T> {
            values
                .iter()
                .enumerate()
                .filter(|(index, _)| mask >> index & 1 == 1)
                .map(|(_, value)| *value)
                .collect()
        }
        let first = masks.map(|mask| mask.trailing_zeros() as usize);
        let verdict =
            self.ask(first, |rules, question| evaluate::verdict(rules, question, None, false));
        Group {
            answer,
            plmns: chosen(self.plmns, masks[PLMN]),
            roaming: chosen(Roaming::ALL, masks[ROAMING]),
            eab: (masks[EAB] != 0b11).then_some(first[EAB] == 1),
            classes: AccessClasses::from_bits(masks[CLASS]),
            attempts: chosen(self.attempts, masks[ATTEMPT]),
            step: verdict.deciding_step().cloned(),
            reason: verdict.reason,
        }
    }
}

/// Joins the rows that have the same answer and differ on one axis only.
fn merge(rows: Vec<(Masks, Answer)>, axis: usize) -> Vec<(Masks, Answer)> {
    let mut by_other_axes: BTreeMap<Masks, Vec<(Masks, Answer)>> = BTreeMap::new();
    for (masks, answer) in rows {
        let mut key = masks;
        key[axis] = 0;
        let alike = by_other_axes.entry(key).or_default();
        match alike.iter_mut().find(|(_, known)| *known == answer) {
            Some((joined, _)) => joined[axis] |= masks[axis],
            None => alike.push((masks, answer)),
        }
    }
    by_other_axes.into_values().flatten().collect()
}

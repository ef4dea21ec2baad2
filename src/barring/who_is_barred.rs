//! Who is barred in a cell: the verdicts of every kind of device, with equal ones merged.

use std::collections::BTreeMap;

use serde::Serialize;

use super::checks::subscriber::{PlmnRelation, Roaming};
use super::engine::evaluate::{CellSnapshot, Finding, Question};
use super::{Answer, Attempt, CellId, Outcome, Request, Step};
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

/// A set of values on each axis, as a bit mask.
type Masks = [u16; 5];
const CLASS: usize = 0;
const ROAMING: usize = 1;
const EAB: usize = 2;
const ATTEMPT: usize = 3;
const PLMN: usize = 4;

struct Census<'a> {
    situation: &'a CellSnapshot<'a>,
    device: &'a Device,
    request: &'a Request,
    attempts: &'a [Attempt],
    plmns: &'a [Plmn],
}

impl CellSnapshot<'_> {
    /// `request` gives the circumstances; its attempt is replaced by each of `attempts`.
    pub(crate) fn who_is_barred(
        &self,
        device: &Device,
        request: &Request,
        attempts: &[Attempt],
    ) -> WhoIsBarred {
        let mut plmns: Vec<Plmn> = Vec::new();
        let offered =
            self.networks(device, request.core).into_iter().filter_map(|network| network.plmn);
        for plmn in request
            .plmn
            .into_iter()
            .chain(offered.filter(|_| request.plmn.is_none()))
            .take(u16::BITS as usize)
        {
            if !plmns.contains(&plmn) {
                plmns.push(plmn);
            }
        }
        let attempts: Vec<Attempt> =
            Attempt::ALL.iter().copied().filter(|attempt| attempts.contains(attempt)).collect();
        let census =
            Census { situation: self, device, request, attempts: &attempts, plmns: &plmns };
        let (mut rows, missing) = census.count();
        for axis in [CLASS, ROAMING, EAB, ATTEMPT, PLMN] {
            rows = merge(rows, axis);
        }
        rows.sort_by_key(|(masks, answer)| {
            (answer.outcome as u8, [PLMN, ATTEMPT, CLASS].map(|axis| masks[axis].trailing_zeros()))
        });
        let groups = rows.into_iter().map(|(masks, answer)| census.group(masks, answer)).collect();
        WhoIsBarred {
            radio: self.radio,
            cell: self.full_id(),
            plmns,
            attempts,
            access_category: request.access_category,
            groups,
            missing,
        }
    }
}

impl Census<'_> {
    /// One row for each device and attempt that is not allowed, and the messages that are missing.
    fn count(&self) -> (Vec<(Masks, Answer)>, Vec<&'static str>) {
        let (mut rows, mut missing) = (Vec::new(), Vec::new());
        for plmn in 0..self.plmns.len().max(1) {
            for attempt in 0..self.attempts.len() {
                for eab in 0..2 {
                    let mut known: Vec<(usize, usize, _)> = Vec::new();
                    for (class, roaming) in (0..16)
                        .filter(|&class| class != 10)
                        .flat_map(|class| (0..3).map(move |roaming| (class, roaming)))
                    {
                        let point = [class, roaming, eab, attempt, plmn];
                        // A run that never looked at the class or the roaming state holds for all.
                        let serves =
                            |(other_class, other_roaming, found): &(usize, usize, Finding)| {
                                (*other_class == class || (class < 10 && !found.used_class))
                                    && (*other_roaming == roaming || !found.used_roaming)
                            };
                        let index = known.iter().position(serves).unwrap_or_else(|| {
                            known.push((class, roaming, self.with_case(point, |case| case.find())));
                            known.len() - 1
                        });
                        let found = &known[index].2;
                        missing.extend(
                            found
                                .missing
                                .iter()
                                .copied()
                                .filter(|name| !missing.contains(name))
                                .collect::<Vec<_>>(),
                        );
                        if found.answer.outcome != Outcome::Allowed {
                            rows.push((point.map(|value| 1 << value), found.answer));
                        }
                    }
                }
            }
        }
        (rows, missing)
    }

    /// Works on the case of the device and attempt at one point.
    fn with_case<T>(&self, point: [usize; 5], work: impl FnOnce(&Question<'_>) -> T) -> T {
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
        let networks = self.situation.networks(self.device, request.core);
        let relation = Some(PlmnRelation::new(true, true, Roaming::ALL[point[ROAMING]]));
        work(&Question {
            relation,
            is_census: true,
            ..Question::new(self.situation, &profile, &request, &networks)
        })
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
        let verdict = self.with_case(first, |case| case.verdict());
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

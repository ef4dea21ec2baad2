//! What the page is about: the inputs, device and circumstances.

use std::time::Duration;

use serde::Serialize;
use serde_json::Value;

use super::track::seconds;
use crate::barring::{CellId, Core, Request};
use crate::base::Plmn;
use crate::base::text::printable;
use crate::capture::looks_like_literal;
use crate::render::words::list;
use crate::usim::{Device, Nas, Profile};

/// How many digits of an IMSI are shown: the MCC and the shorter kind of MNC.
const IMSI_DIGITS: usize = 5;

const WHOLE_IMSI_DIGITS: usize = 15;

/// What was read, and which part of it is shown.
pub(crate) struct Scope<'a> {
    pub inputs: Vec<String>,
    /// The time at which reading stopped, if one was given.
    pub at: Option<Duration>,
    /// Whether a cell is shown, unless all are.
    pub filter: Option<&'a dyn Fn(Option<CellId>) -> bool>,
}

impl Scope<'_> {
    pub(super) fn admits(&self, cell: Option<CellId>) -> bool {
        self.filter.is_none_or(|admits| admits(cell))
    }
}

/// A heading, and the phrases under it.
pub(super) type Fact = (&'static str, Vec<String>);

pub(super) fn facts(
    scope: &Scope<'_>,
    profile: &Profile,
    request: &Request,
    asked: Option<&[String]>,
) -> Vec<Fact> {
    let inputs = scope.inputs.iter().map(|name| without_identity(name));
    let limits = [
        asked.map(list),
        scope.at.map(|at| format!("up to {}", seconds(at))),
        scope.filter.map(|_| "the cell that was asked for".into()),
    ];
    let mut facts = vec![
        ("Input", inputs.collect::<Vec<_>>()),
        ("Device", device(profile)),
        ("Circumstances", circumstances(request)),
        ("Limited to", limits.into_iter().flatten().collect()),
    ];
    facts.retain(|(_, phrases)| !phrases.is_empty());
    facts
}

/// An input's name. It may be a whole message, or that of a file which is named after an IMSI or an IMEI.
fn without_identity(name: &str) -> String {
    if looks_like_literal(name) {
        return "a message given as text".into();
    }
    let letters: Vec<char> = printable(name).chars().collect();
    let runs = letters.chunk_by(|a, b| a.is_ascii_digit() && b.is_ascii_digit());
    runs.flat_map(|run| match run.len() {
        WHOLE_IMSI_DIGITS => [&run[..IMSI_DIGITS], &['…']].concat(),
        _ => run.to_vec(),
    })
    .collect()
}

/// Whether anything is known of the subscriber.
pub(super) fn is_described(profile: &Profile) -> bool {
    profile.hplmn.is_some() || profile.access_classes.is_some() || profile.nas.eab.is_some()
}

/// Only what is named here reaches the page.
fn device(profile: &Profile) -> Vec<String> {
    let networks =
        |name: &str, plmns: &[Plmn]| (!plmns.is_empty()).then(|| format!("{name} {}", list(plmns)));
    let start = |imsi: &String| imsi.chars().take(IMSI_DIGITS).collect::<String>();
    let card = [
        profile.imsi.as_ref().map(|imsi| format!("IMSI {}…", start(imsi))),
        networks("home network", profile.hplmn.as_slice()),
        profile.access_classes.map(|classes| format!("access {}", classes.in_words())),
        networks("equivalent home networks", &profile.ehplmn),
        networks("preferred networks", &profile.operator_plmns),
        networks("forbidden networks", &profile.forbidden_plmns),
        profile.mps.then(|| "mps".into()),
        profile.mcs.then(|| "mcs".into()),
    ];
    let mut phrases: Vec<String> = card.into_iter().flatten().collect();
    if is_described(profile) {
        phrases.extend(unusual("nas", &profile.nas, &Nas::default()));
    }
    phrases.extend(unusual("device", &profile.device, &Device::default()));
    if phrases.is_empty() {
        phrases.push("an ordinary one, of which nothing more is known".into());
    }
    phrases
}

/// The settings of one table of a profile that differ from the usual ones.
fn unusual<T: Serialize>(table: &str, settings: &T, usual: &T) -> Vec<String> {
    let [settings, usual] = [settings, usual].map(|t| serde_json::to_value(t).unwrap_or_default());
    let all = settings.as_object().into_iter().flatten();
    all.filter(|(key, value)| usual.get(key) != Some(value))
        .map(|(key, value)| match value {
            Value::Null => format!("{table}.{key} not known"),
            value => format!("{table}.{key} = {value}"),
        })
        .collect()
}

fn circumstances(request: &Request) -> Vec<String> {
    // No `..` here: a circumstance that is added must not go unmentioned.
    let Request {
        attempt: _,
        plmn,
        domain,
        rsrp,
        rsrq,
        coverage,
        override_eab,
        acdc_category,
        access_category: _,
        core,
        connected,
        via_tau,
        mps_redirect,
        disaster_roaming,
        timers,
        strict,
        broadcast_only,
    } = request;
    let flag = |is_set: &bool, phrase: &str| is_set.then(|| phrase.into());
    let phrases = [
        plmn.map(|plmn| format!("on PLMN {plmn}")),
        domain.map(|domain| format!("{} domain", domain.name().to_uppercase())),
        rsrp.map(|level| format!("RSRP {level} dBm")),
        rsrq.map(|quality| format!("RSRQ {quality} dB")),
        coverage.map(|coverage| format!("{coverage} coverage")),
        flag(override_eab, "asks to override EAB"),
        acdc_category.map(|category| format!("ACDC category {category}")),
        (*core != Core::Epc).then(|| format!("core network {}", core.name().to_uppercase())),
        flag(connected, "already connected"),
        flag(via_tau, "waits for a tracking area update"),
        flag(mps_redirect, "redirected with MPS priority"),
        flag(disaster_roaming, "disaster roaming"),
        (!timers.is_empty()).then(|| format!("{} running", list(timers))),
        flag(broadcast_only, "broadcasts only: rejects are left out"),
        flag(strict, "strict: unknown while a message is missing"),
    ];
    phrases.into_iter().flatten().collect()
}

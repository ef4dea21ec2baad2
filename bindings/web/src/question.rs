//! The page's form, as a profile and a request.

use std::fmt::Display;
use std::str::FromStr;

use cellbar::{AccessClasses, Attempt, Channel, Profile, Request};
use serde::Deserialize;

/// What the form holds. An empty text or `None` is something that was not said.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct Question {
    channel: String,
    /// A profile as JSON. The rest of the form overrides it.
    profile: Option<String>,
    home: String,
    classes: String,
    eab: Option<bool>,
    low_priority: Option<bool>,
    lte_m: bool,
    rsrp: Option<f64>,
    attempt: String,
    plmn: String,
    coverage: String,
    core: String,
    broadcast_only: bool,
}

impl Question {
    pub(crate) fn channel(&self) -> Result<Option<Channel>, String> {
        parse("Channel", &self.channel)
    }

    pub(crate) fn attempts(&self) -> Result<Vec<Attempt>, String> {
        Ok(parse("Attempt", &self.attempt)?.map_or(Attempt::ALL.to_vec(), |one| vec![one]))
    }

    pub(crate) fn profile(&self) -> Result<Profile, String> {
        let mut profile = match &self.profile {
            Some(json) => Profile::parse(json.as_bytes()).map_err(|error| error.to_string())?,
            None => Profile::default(),
        };
        let home = parse("Home network", &self.home)?;
        if home != profile.hplmn {
            (profile.imsi, profile.hplmn) = (None, home);
        }
        profile.access_classes = classes(&self.classes)?;
        profile.nas.eab = self.eab.or(profile.nas.eab);
        profile.nas.low_priority = self.low_priority.or(profile.nas.low_priority);
        // As for the command, a subscriber of whom nothing is said may be configured in any way.
        if self.profile.is_none() && profile == Profile::default() {
            let nas = &mut profile.nas;
            (nas.eab, nas.eab_override) = (None, None);
            (nas.low_priority, nas.exception_data) = (None, None);
        }
        profile.device.lte_m = self.lte_m;
        Ok(profile)
    }

    pub(crate) fn request(&self) -> Result<Request, String> {
        let mut request = Request::new(Attempt::Attach);
        request.rsrp = self.rsrp;
        request.plmn = parse("Selected network", &self.plmn)?;
        request.coverage = parse("Coverage", &self.coverage)?;
        request.core = parse("Core network", &self.core)?.unwrap_or(request.core);
        request.broadcast_only = self.broadcast_only;
        Ok(request)
    }
}

/// The value of the control with this `label`, unless it is empty.
fn parse<T: FromStr<Err: Display>>(label: &str, text: &str) -> Result<Option<T>, String> {
    let text = Some(text.trim()).filter(|text| !text.is_empty());
    text.map(str::parse).transpose().map_err(|error| format!("{label}: {error}"))
}

fn classes(text: &str) -> Result<Option<AccessClasses>, String> {
    let on_cards = AccessClasses::ORDINARY | AccessClasses::SPECIAL;
    let words = text.split([',', ' ']).filter(|word| !word.is_empty());
    let classes = words.map(|word| word.parse().ok().filter(|&class| on_cards.contains(class)));
    let classes: Option<AccessClasses> = classes.collect();
    let classes = classes.ok_or("Access class: give one of 0 to 9, and any of 11 to 15")?;
    Ok((!classes.is_empty()).then_some(classes))
}

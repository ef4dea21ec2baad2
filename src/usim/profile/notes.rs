//! What a profile remembers of how it was read, so that it can say what is less than certain.

use super::nas::{Nas, Setting};
use crate::base::Plmn;

/// A note about a value is kept as a fact, not as text, so that it lapses when the value is changed.
#[derive(Clone, Debug, Default)]
pub(crate) struct Origin {
    /// Notes about the source, which stay true.
    pub(crate) remarks: Vec<String>,
    /// The home network, if its MNC length is a guess.
    pub(crate) assumed_hplmn: Option<Plmn>,
    /// An MNC length that came without an IMSI, and serves for one that is set later.
    pub(crate) spare_mnc_length: Option<u8>,
    /// The keys of the NAS settings that a dumped card leaves to the device.
    pub(crate) left_to_device: Vec<&'static str>,
    /// Tag 86 of EF_NASCONFIG.
    pub(crate) priority_override: Option<bool>,
}

/// Where a profile came from is no part of its value.
impl PartialEq for Origin {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl Origin {
    pub(crate) fn notes(&self, hplmn: Option<Plmn>, nas: Nas) -> Vec<String> {
        let mut notes = self.remarks.clone();
        if let Some(home) = hplmn.filter(|_| hplmn == self.assumed_hplmn) {
            notes.push(format!(
                "the MNC length is not given: assumed {} digits, as is usual in that country, so \
                 the home network is {home}",
                home.mnc_length()
            ));
        }
        let left_off =
            |s: Setting| s.of(nas) == Some(false) && self.left_to_device.contains(&s.key);
        if let Some(keys) = settings_where(left_off) {
            notes.push(format!(
                "the card does not set {keys}: taken as off, but the device itself may hold the \
                 setting"
            ));
        }
        if let Some(keys) = settings_where(|setting| setting.of(nas).is_none()) {
            notes.push(format!("not known, so a verdict that depends on it is unknown: {keys}"));
        }
        // TS 31.102 4.2.94: the two permissions to override must have the same value.
        let overrides = self.priority_override.zip(nas.eab_override);
        if overrides.is_some_and(|(priority, eab)| priority != eab) {
            notes.push(
                "EF_NASCONFIG tags 86 (override low priority) and 87 (override EAB) should agree \
                 but do not; nas.eab_override stands for tag 87"
                    .into(),
            );
        }
        notes
    }
}

/// The dotted keys of the settings that pass `test`, if there are any.
fn settings_where(test: impl Fn(Setting) -> bool) -> Option<String> {
    let settings = Setting::ALL.into_iter().filter(|&setting| test(setting));
    let keys: Vec<_> = settings.map(|s| format!("nas.{}", s.key)).collect();
    (!keys.is_empty()).then(|| keys.join(", "))
}

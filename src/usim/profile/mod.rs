//! The profile itself.

pub(super) mod device;
pub(super) mod imsi;
pub(super) mod nas;
pub(super) mod notes;

use super::{Device, Nas, ProfileError};
use crate::base::config::Error;
use crate::base::{AccessClasses, Plmn};
use imsi::Imsi;
use notes::Origin;

/// A device with its USIM: all that the barring rules know about who is asking.
///
/// Two profiles are equal when their values are, whatever their [notes](Self::notes).
///
/// ```
/// let profile: cellbar::Profile = r#"
///     imsi = "001010000000003"
///     mnc_length = 2
///
///     [files]
///     EF_ACC = "0808"
///     EF_NASCONFIG = "840101ffff"
/// "#.parse()?;
///
/// assert_eq!(profile.hplmn, Some("001-01".parse()?));
/// assert_eq!(profile.access_classes, Some([3, 11].into_iter().collect()));
/// assert_eq!(profile.nas.eab, Some(true));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Profile {
    /// The IMSI's digits. [`Profile::set_imsi`] keeps `hplmn` in step with them.
    pub imsi: Option<String>,
    /// The home network: the start of the IMSI.
    pub hplmn: Option<Plmn>,
    /// The access classes that the card holds. `None` if they are not known.
    pub access_classes: Option<AccessClasses>,
    /// The equivalent home networks (EF_EHPLMN), best first.
    pub ehplmn: Vec<Plmn>,
    /// The operator's preferred networks (EF_OPLMNwAcT), best first.
    pub operator_plmns: Vec<Plmn>,
    /// The networks that the device does not select by itself (EF_FPLMN).
    pub forbidden_plmns: Vec<Plmn>,
    /// Configured for the multimedia priority service: 5G access identity 1.
    pub mps: bool,
    /// Configured for mission critical services: 5G access identity 2.
    pub mcs: bool,
    /// The NAS configuration, from the card or else from the device.
    pub nas: Nas,
    /// The device's capabilities.
    pub device: Device,
    pub(crate) origin: Origin,
}

impl Profile {
    /// Sets the IMSI, and the home network from it.
    ///
    /// Without `mnc_length`, a home network that the IMSI starts with is kept. Failing that, the
    /// length usual in the IMSI's country is assumed, and [`Profile::notes`] says so.
    ///
    /// # Errors
    ///
    /// Unless the IMSI has 6 to 15 digits and the length is 2 or 3. The profile is then unchanged.
    pub fn set_imsi(&mut self, imsi: &str, mnc_length: Option<u8>) -> Result<(), ProfileError> {
        let fail = |message: String| ProfileError(Error::new(None, message));
        let imsi = Imsi::new(imsi).map_err(|cause| fail(format!("an IMSI {cause}")))?;
        if let Some(length @ (..2 | 4..)) = mnc_length {
            return Err(fail(format!("an MNC has 2 or 3 digits, not {length}")));
        }
        self.adopt_imsi(&imsi, mnc_length.or(self.origin.spare_mnc_length));
        Ok(())
    }

    pub(super) fn adopt_imsi(&mut self, imsi: &Imsi, mnc_length: Option<u8>) {
        self.imsi = Some(imsi.digits().to_owned());
        if mnc_length.is_some() || !self.hplmn.is_some_and(|home| imsi.starts_with(home)) {
            self.hplmn = imsi.plmn(mnc_length.unwrap_or_else(|| imsi.usual_mnc_length()));
            self.origin.assumed_hplmn = self.hplmn.filter(|_| mnc_length.is_none());
        }
    }

    /// What was assumed, left unused or could not be told when the profile was read, and warnings
    /// about its present values. Each note is one line.
    pub fn notes(&self) -> Vec<String> {
        let mut notes = self.origin.notes(self.hplmn, self.nas);
        notes.extend(self.home_warning());
        notes.extend(self.class_warning());
        notes
    }

    /// The [notes](Self::notes) without those on what is simply not given, which a verdict names
    /// where it matters.
    #[cfg(feature = "cli")]
    pub(crate) fn warnings(&self) -> Vec<String> {
        let mut notes = self.origin.notes(self.hplmn, self.nas);
        notes.extend(self.hplmn.and(self.home_warning()));
        notes.extend(self.access_classes.and(self.class_warning()));
        notes
    }

    fn home_warning(&self) -> Option<String> {
        let Some(home) = self.hplmn else {
            return Some("the home network is not known".into());
        };
        // TS 23.122 1.2: a list that is not empty replaces the IMSI's PLMN.
        (!self.ehplmn.is_empty() && !self.ehplmn.contains(&home)).then(|| {
            format!(
                "the IMSI's network {home} is not in the EHPLMN list: classes 11 and 15 are not \
                 valid there, though it counts as home for extended access barring"
            )
        })
    }

    fn class_warning(&self) -> Option<String> {
        let Some(classes) = self.access_classes else {
            return Some("the access classes are not known".into());
        };
        // TS 22.011 4.2: every subscriber has exactly one of classes 0 to 9.
        let ordinary = classes & AccessClasses::ORDINARY;
        (ordinary.iter().count() != 1).then(|| {
            let held = ordinary.in_words();
            format!("a card should hold exactly one of classes 0 to 9; of those, this has {held}")
        })
    }
}

//! A card's files, from a dump or a `[files]` table, and the profile that they make.

pub(super) mod files;

use std::collections::BTreeMap;

use super::profile::Profile;
use super::profile::imsi::Imsi;
use super::profile::nas::{Nas, OVERRIDE_PRIORITY_TAG, Setting};
use crate::base::Ef;
use crate::base::config::Error;
use crate::base::{AccessClasses, Plmn};
use files::Content;

/// What a source shows of one file.
pub(super) struct File {
    pub(super) line: Option<usize>,
    /// A fault counts only if the file is in use.
    pub(super) content: Result<Content, String>,
    /// False if the file may go on beyond what was read.
    pub(super) whole: bool,
}

impl File {
    pub(super) fn new(line: Option<usize>, content: Result<Content, String>) -> Self {
        Self { line, content, whole: true }
    }

    /// A file that the card lacks or does not use.
    pub(super) fn blank() -> Self {
        Self::new(None, Ok(Content::Blank))
    }

    pub(super) fn is_blank(&self) -> bool {
        self.content == Ok(Content::Blank)
    }
}

/// The files that a source shows. One that the card is known to lack is [`Content::Blank`].
#[derive(Default)]
pub(super) struct Card {
    pub(super) files: BTreeMap<Ef, File>,
    pub(super) remarks: Vec<String>,
}

/// What a profile's plain keys say. In `nas`, which is the device's own configuration, `None` is
/// a setting that is not known.
#[derive(Default)]
pub(super) struct Stated {
    pub(super) imsi: Option<Imsi>,
    pub(super) mnc_length: Option<u8>,
    pub(super) hplmn: Option<Plmn>,
    pub(super) hplmn_line: Option<usize>,
    pub(super) access_classes: Option<AccessClasses>,
    pub(super) ehplmn: Option<Vec<Plmn>>,
    pub(super) operator_plmns: Option<Vec<Plmn>>,
    pub(super) forbidden_plmns: Option<Vec<Plmn>>,
    pub(super) mps: Option<bool>,
    pub(super) mcs: Option<bool>,
    pub(super) nas: BTreeMap<&'static str, Option<bool>>,
}

/// TS 31.102 4.2.2: a card with this service has no IMSI.
const SERVICE_WITHOUT_IMSI: usize = 130;

impl Card {
    /// Joins the files with the plain keys. A value that both give must be the same in both.
    pub(super) fn into_profile(mut self, mut stated: Stated) -> Result<Profile, Error> {
        self.blank_disabled_files();
        let mut tags = BTreeMap::new();
        for (ef, file) in std::mem::take(&mut self.files) {
            let fail = |cause: String| Error::new(file.line, format!("{ef} {cause}"));
            match file.content.map_err(fail)? {
                Content::NasTags(found) => tags = found,
                content => self.merge(ef, content, &mut stated).map_err(fail)?,
            }
        }
        let mut profile = Profile {
            hplmn: stated.hplmn,
            access_classes: stated.access_classes,
            ehplmn: stated.ehplmn.unwrap_or_default(),
            operator_plmns: stated.operator_plmns.unwrap_or_default(),
            forbidden_plmns: stated.forbidden_plmns.unwrap_or_default(),
            mps: stated.mps.unwrap_or_default(),
            mcs: stated.mcs.unwrap_or_default(),
            nas: self.nas(&tags, &stated.nas),
            ..Profile::default()
        };
        if let Some(imsi) = &stated.imsi {
            profile.adopt_imsi(imsi, stated.mnc_length);
        }
        if let Some(home) = stated.hplmn {
            check_home(home, stated.imsi.as_ref(), stated.mnc_length)
                .map_err(|message| Error::new(stated.hplmn_line, message))?;
        }
        profile.origin.priority_override = tags.get(&OVERRIDE_PRIORITY_TAG).copied();
        profile.origin.spare_mnc_length = stated.mnc_length.filter(|_| profile.hplmn.is_none());
        profile.origin.remarks = self.remarks;
        Ok(profile)
    }

    /// Whether a service is available, if EF_UST tells. One beyond the end of the file is not.
    fn service(&self, number: usize) -> Option<bool> {
        let table = self.files.get(&Ef::Ust)?;
        let Ok(Content::Services(services)) = &table.content else {
            return None;
        };
        let listed = services.get(number - 1).copied();
        listed.or(table.whole.then_some(false))
    }

    /// TS 31.102 4.2.8: a service that is not available must not be used, whatever its file holds.
    pub(super) fn blank_disabled_files(&mut self) {
        for ef in Ef::ALL {
            let (service, state) = match ef.service() {
                Some(service) if self.service(service) == Some(false) => (service, "off"),
                None if ef == Ef::Imsi && self.service(SERVICE_WITHOUT_IMSI) == Some(true) => {
                    (SERVICE_WITHOUT_IMSI, "on")
                }
                _ => continue,
            };
            let unused = self.files.insert(ef, File::blank());
            if unused.is_some_and(|file| !file.is_blank()) {
                let remark = format!("{ef} is not used: service {service} is {state} in EF_UST");
                self.remarks.push(remark);
            }
        }
    }

    fn merge(&mut self, ef: Ef, content: Content, stated: &mut Stated) -> Result<(), String> {
        match content {
            Content::Imsi(imsi) => agree("imsi", &mut stated.imsi, imsi),
            Content::MncLength(length) => agree("mnc_length", &mut stated.mnc_length, length),
            Content::Classes(classes) => {
                if classes.intersects(AccessClasses::EMERGENCY) {
                    let remark = format!("{ef} sets class 10, which no card can hold: ignored");
                    self.remarks.push(remark);
                }
                let classes = classes & !AccessClasses::EMERGENCY;
                agree("access_classes", &mut stated.access_classes, classes)
            }
            Content::Plmns(slots) => {
                if slots.contains(&None) {
                    let remark = format!("{ef} has entries that are not decimal digits: skipped");
                    self.remarks.push(remark);
                }
                let plmns = slots.into_iter().flatten().collect();
                match ef {
                    Ef::Ehplmn => agree("ehplmn", &mut stated.ehplmn, plmns),
                    Ef::Fplmn => agree("forbidden_plmns", &mut stated.forbidden_plmns, plmns),
                    _ => agree("operator_plmns", &mut stated.operator_plmns, plmns),
                }
            }
            Content::Identities { mps, mcs } => {
                agree("mps", &mut stated.mps, mps).and(agree("mcs", &mut stated.mcs, mcs))
            }
            Content::Services(_) | Content::NasTags(_) | Content::Blank => Ok(()),
        }
    }

    /// TS 31.102 4.2.94: for each setting, the card's value, else the device's, else the default.
    fn nas(&mut self, tags: &BTreeMap<u8, bool>, device: &BTreeMap<&str, Option<bool>>) -> Nas {
        let mut nas = Nas::default();
        for Setting { key, tag, field } in Setting::ALL {
            let (card, device) = (tags.get(&tag).copied(), device.get(key).copied());
            if let (Some(card), Some(Some(device))) = (card, device)
                && card != device
            {
                self.remarks.push(format!(
                    "nas.{key} is {card}: tag {tag:02X} of EF_NASCONFIG wins over the device's own \
                     setting in [nas]"
                ));
            }
            *field(&mut nas) = card.or(device.unwrap_or(Some(false)));
        }
        nas
    }
}

fn agree<T: PartialEq>(key: &str, stated: &mut Option<T>, value: T) -> Result<(), String> {
    if stated.as_ref().is_some_and(|stated| *stated != value) {
        return Err(format!("and `{key}` disagree; remove one of them"));
    }
    *stated = Some(value);
    Ok(())
}

fn check_home(home: Plmn, imsi: Option<&Imsi>, mnc_length: Option<u8>) -> Result<(), String> {
    let other = if imsi.is_some_and(|imsi| !imsi.starts_with(home)) {
        "the start of the IMSI"
    } else if mnc_length.is_some_and(|length| length != home.mnc_length()) {
        "the MNC length"
    } else {
        return Ok(());
    };
    Err(format!("`hplmn` {home} and {other} disagree; remove one of them"))
}

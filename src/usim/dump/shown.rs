//! The files that a dump shows, and what follows from those that it does not.

use std::collections::BTreeMap;

use super::image::Image;
use super::location::Application;
use crate::base::Ef;
use crate::base::config::Error;
use crate::usim::Profile;
use crate::usim::card::files::Content;
use crate::usim::card::{Card, File, Stated};
use crate::usim::profile::nas::{Nas, Setting};

#[derive(Default)]
pub(super) struct Shown {
    files: BTreeMap<(Application, Ef), File>,
    /// The files that are shown in pieces, to which more may be added.
    images: BTreeMap<(Application, Ef), Image>,
    remarks: Vec<String>,
}

impl Shown {
    pub(super) fn insert(&mut self, place: (Application, Ef), file: File) {
        self.finish_image(place);
        let earlier = self.files.get(&place);
        if earlier.is_some_and(|earlier| earlier.content != file.content) {
            self.remark_changed(place.1);
        }
        self.files.insert(place, file);
    }

    pub(super) fn image(&mut self, place: (Application, Ef)) -> &mut Image {
        self.images.entry(place).or_default()
    }

    fn finish_image(&mut self, place: (Application, Ef)) {
        let Some(image) = self.images.remove(&place) else { return };
        if image.changed {
            self.remark_changed(place.1);
        }
        let (file, remark) = image.into_file(place.1);
        remark.into_iter().for_each(|remark| self.remark(remark));
        file.into_iter().for_each(|file| self.insert(place, file));
    }

    /// Drops what has been shown of a file. `why` continues a sentence that starts with its name.
    pub(super) fn forget(&mut self, place: (Application, Ef), why: &str) {
        self.images.remove(&place);
        self.files.remove(&place);
        self.remark(format!("{} {why}", place.1));
    }

    /// Records that the card has no such file, unless the dump has shown it.
    pub(super) fn insert_missing(&mut self, place: (Application, Ef)) {
        self.files.entry(place).or_insert_with(File::blank);
    }

    pub(super) fn remark(&mut self, remark: String) {
        if !self.remarks.contains(&remark) {
            self.remarks.push(remark);
        }
    }

    fn remark_changed(&mut self, ef: Ef) {
        self.remark(format!("{ef} changes within the dump: the last is used"));
    }

    /// `kind` names the dump, as in "this pySim-shell export".
    pub(super) fn into_profile(self, kind: &str) -> Result<Profile, Error> {
        let mut card = self.into_card();
        if card.files.values().all(File::is_blank) {
            let mut message = format!("this {kind} shows no USIM file that bears on access");
            message.extend(card.remarks.iter().map(|remark| format!("; {remark}")));
            return Err(Error::new(None, message));
        }
        card.blank_disabled_files();
        remark_unread(&mut card, kind);

        let mut stated = Stated::default();
        let mut left_to_device = Vec::new();
        let config = card.files.get(&Ef::NasConfig);
        let needs_telling = |setting: &Setting| setting.of(Nas::UNTOLD).is_none();
        for Setting { key, tag, .. } in Setting::ALL.into_iter().filter(needs_telling) {
            match config.map(|file| (&file.content, file.whole)) {
                Some((Ok(Content::NasTags(tags)), _)) if tags.contains_key(&tag) => {}
                Some((_, true)) => left_to_device.push(key),
                _ => stated.nas.extend([(key, None)]),
            }
        }
        let mut profile = card.into_profile(stated)?;
        profile.origin.left_to_device = left_to_device;
        Ok(profile)
    }

    fn into_card(mut self) -> Card {
        while let Some(&place) = self.images.keys().next() {
            self.finish_image(place);
        }
        let mut card = Card { remarks: self.remarks, ..Card::default() };
        let mut borrowed = Vec::new();
        // The USIM's files sort first.
        for ((application, ef), file) in self.files {
            if application == Application::Sim {
                if card.files.contains_key(&ef) || file.is_blank() {
                    continue;
                }
                borrowed.push(ef.name());
            }
            card.files.insert(ef, file);
        }
        if !borrowed.is_empty() {
            let names = borrowed.join(", ");
            let remark = format!("taken from DF_GSM, since the USIM's own is not shown: {names}");
            card.remarks.push(remark);
        }
        card
    }
}

/// The IMSI, its MNC length and the classes are left out: the profile itself notes their absence.
fn remark_unread(card: &mut Card, kind: &str) {
    let groups: [(&[Ef], &str); 4] = [
        (&[Ef::Ust], "the files shown are taken to be in service"),
        (&[Ef::NasConfig], "it cannot tell the EAB setting"),
        (&[Ef::Ehplmn, Ef::OplmnWAct, Ef::Fplmn], "taken as empty"),
        (&[Ef::UacAic], "mps and mcs are taken as off"),
    ];
    for (files, consequence) in groups {
        let unread = files.iter().filter(|ef| !card.files.contains_key(ef));
        let names: Vec<_> = unread.map(|ef| ef.name()).collect();
        if !names.is_empty() {
            let names = names.join(", ");
            let remark = format!("this {kind} does not show {names}: {consequence}");
            card.remarks.push(remark);
        }
    }
}

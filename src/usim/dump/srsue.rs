//! The `[usim]` section of srsUE's `ue.conf`, which gives the IMSI and nothing else of use.

use super::{numbered_lines, without_comment};
use crate::base::config::Error;
use crate::usim::profile::imsi::Imsi;
use crate::usim::{Nas, Profile};

pub(super) fn is_usim_header(line: &str) -> bool {
    line.eq_ignore_ascii_case("[usim]")
}

pub(super) fn read(text: &str) -> Result<Profile, Error> {
    let mut imsi = None;
    let mut stranger = None;
    for (number, key, value) in usim_settings(text) {
        let fail = |message: &str| Error::new(number, message);
        match &*key.to_ascii_lowercase() {
            "imsi" if imsi.is_some() => return Err(fail("`imsi` is given twice")),
            "imsi" => imsi = Some(Imsi::new(value).map_err(|e| fail(&format!("`imsi` {e}")))?),
            "mode" if value.eq_ignore_ascii_case("pcsc") => {
                return Err(fail(
                    "with mode = pcsc, srsUE takes the IMSI from a real card; give a dump of it",
                ));
            }
            "mode" | "algo" | "k" | "op" | "opc" | "imei" | "reader" | "pin" => {}
            _ => stranger = stranger.or(Some(number)),
        }
    }
    let imsi = imsi.ok_or_else(|| Error::new(None, "srsUE's [usim] section has no `imsi`"))?;
    // srsUE's own rule, which is narrower than the countries' practice.
    let mnc_length = match imsi.plmn(2).map(|plmn| plmn.mcc()) {
        Some(310..=313 | 316) => 3,
        _ => 2,
    };
    let mut profile = Profile { nas: Nas::UNTOLD, ..Profile::default() };
    profile.adopt_imsi(&imsi, Some(mnc_length));
    profile.origin.remarks.push(format!(
        "srsUE's configuration gives only the IMSI: its MNC is taken to have {mnc_length} digits, \
         as in srsUE, and the PLMN lists to be empty"
    ));
    profile.origin.remarks.extend(stranger.map(|number| {
        format!(
            "keys that srsUE's [usim] does not have are ignored, the first on line {number}; a \
             cellbar profile has no [usim] header"
        )
    }));
    Ok(profile)
}

/// The line number, key and value of each setting in the section.
fn usim_settings(text: &str) -> impl Iterator<Item = (usize, &str, &str)> {
    let mut inside = false;
    numbered_lines(text).filter_map(move |(number, line)| {
        let line = without_comment(line);
        if line.starts_with('[') {
            inside = is_usim_header(line);
        }
        let (key, value) = line.split_once('=').filter(|_| inside)?;
        Some((number, key.trim(), value.trim().trim_matches(['"', '\''])))
    })
}

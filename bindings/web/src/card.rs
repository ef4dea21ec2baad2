//! Profiles and card dumps that are dropped on the page.

use std::io::Read;

use cellbar::Profile;
use cellbar::capture::{Options, Reader};
use serde_json::json;
use wasm_bindgen::prelude::*;

use crate::Source;

/// Reads a profile, a card dump, or the card that the AT packets of a modem trace show. Returns a `Card`.
///
/// # Errors
/// If it is none of these.
#[wasm_bindgen(js_name = readCard)]
pub fn read_card(mut source: Source) -> Result<String, String> {
    let mut start = Vec::new();
    let limit = Profile::MAX_INPUT as u64 + 1;
    source.by_ref().take(limit).read_to_end(&mut start).map_err(|error| error.to_string())?;
    let profile = match Reader::new(start.as_slice().chain(source), Options::default()) {
        Ok(reader) if reader.summary().is_capture => Profile::from_frames(reader.flatten()),
        _ => Profile::parse(&start),
    };
    let profile = profile.map_err(|error| error.to_string())?;
    let card = json!({
        "profile": json!(profile).to_string(),
        "home": profile.hplmn,
        "classes": profile.access_classes,
        "eab": profile.nas.eab,
        "lowPriority": profile.nas.low_priority,
        "lteM": profile.device.lte_m,
        "notes": profile.notes(),
    });
    Ok(card.to_string())
}

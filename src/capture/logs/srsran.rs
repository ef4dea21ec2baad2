//! The titles of srsLTE, of srsUE and srsENB in srsRAN 4G, and of the srsRAN Project's gNB.

use super::title::{About, Layer, OTHER_LAYERS, OTHER_RRC, Subject};
use crate::Channel;
use crate::base::frame::Direction;

/// The messages of a connection that bear on access, each with its channel in LTE and in NR.
const NAMED: [(&str, Option<Channel>, Option<Channel>); 16] = [
    ("rrcConnectionRequest", Some(Channel::LteUlCcch), None),
    ("rrcConnectionResumeRequest", Some(Channel::LteUlCcch), None),
    ("rrcConnectionReestablishmentRequest", Some(Channel::LteUlCcch), None),
    ("rrcConnectionSetup", Some(Channel::LteDlCcch), None),
    ("rrcConnectionReject", Some(Channel::LteDlCcch), None),
    ("rrcConnectionReestablishment", Some(Channel::LteDlCcch), None),
    ("rrcConnectionReestablishmentReject", Some(Channel::LteDlCcch), None),
    ("rrcConnectionSetupComplete", Some(Channel::LteUlDcch), None),
    ("rrcConnectionRelease", Some(Channel::LteDlDcch), None),
    ("rrcSetupRequest", None, Some(Channel::NrUlCcch)),
    ("rrcSetup", None, Some(Channel::NrDlCcch)),
    ("rrcReject", None, Some(Channel::NrDlCcch)),
    ("rrcSetupComplete", None, Some(Channel::NrUlDcch)),
    ("rrcRelease", None, Some(Channel::NrDlDcch)),
    ("dlInformationTransfer", Some(Channel::LteDlDcch), Some(Channel::NrDlDcch)),
    ("ulInformationTransfer", Some(Channel::LteUlDcch), Some(Channel::NrUlDcch)),
];

/// What follows the layer in a title, such as `[D] BCCH-BCH - Rx MIB (3 B)`. `None` if it does not start
/// with srsRAN's level.
pub(super) fn subject(layer: &str, text: &str) -> Option<Subject> {
    const LEVELS: [&str; 8] = ["[I]", "[D]", "[W]", "[E]", "Info ", "Debug ", "Warning ", "Error "];
    let text = LEVELS.iter().find_map(|level| text.strip_prefix(level))?;
    let is_nr = layer.contains("NR") || layer.contains("5G");
    let subject = match layer.get(..3) {
        Some("RRC") => Some(rrc(text, is_nr).unwrap_or(Subject::Other(OTHER_RRC))),
        Some("RLC") => received(text, is_nr, Layer::Rlc),
        Some("NAS") => nas(text, is_nr),
        // The gNB prints its SIB1 once, when it sets the cell up.
        _ if layer.starts_with("DU") && text.contains("SIB1 cell=") => {
            Some(Subject::Message(About::new(Channel::NrSib1, true)))
        }
        _ => None,
    };
    Some(subject.unwrap_or(Subject::Other(OTHER_LAYERS)))
}

/// Such as `BCCH TXSCH message received.`
fn received(text: &str, is_nr: bool, layer: Layer) -> Option<Subject> {
    let (before, _) = text.split_once(" message received")?;
    let channel = match (before.rsplit(' ').next()?, is_nr) {
        ("BCH", false) => Channel::LteBcchBch,
        ("BCH", true) => Channel::NrBcchBch,
        ("DLSCH" | "TXSCH", false) => Channel::LteBcchDlSch,
        ("DLSCH" | "TXSCH", true) => Channel::NrBcchDlSch,
        ("PCCH", false) => Channel::LtePcch,
        _ => return None,
    };
    Some(Subject::Message(About { layer, ..About::new(channel, true) }))
}

fn rrc(text: &str, is_nr: bool) -> Option<Subject> {
    let has = |words: &[&str]| words.iter().any(|word| text.contains(word));
    if has(&["Content:", "Containerized "]) {
        return Some(Subject::Content);
    }
    let size = text.rsplit_once('(').and_then(|(_, size)| size.strip_suffix(" B)")?.parse().ok());
    // Only the gNB names the channel and the direction so. At info level it gives no size.
    let is_gnb = has(&["CCH UL ", "CCH DL "]);
    if size.is_none() && !is_gnb {
        return received(text, is_nr, Layer::RrcInput);
    }
    let pick = |lte: Option<Channel>, nr| if is_nr || is_gnb { nr } else { lte.or(nr) };
    let channel = if has(&["BCCH-BCH", "MIB payload"]) {
        pick(Some(Channel::LteBcchBch), Some(Channel::NrBcchBch))
    } else if has(&["PCCH", " paging "]) {
        pick(Some(Channel::LtePcch), None)
    } else if has(&["MCCH", "mbsfn"]) {
        None
    } else if has(&["BCCH", "Broadcast PDU", "SIB payload"]) {
        pick(Some(Channel::LteBcchDlSch), Some(Channel::NrBcchDlSch))
    } else {
        let mut words = text.split(|c: char| !c.is_ascii_alphanumeric());
        let row = words.find_map(|word| NAMED.iter().find(|(name, ..)| *name == word));
        row.and_then(|&(_, lte, nr)| pick(lte, nr))
    };
    let Some(channel) = channel else {
        return Some(Subject::OtherMessage);
    };
    let is_needed = channel.name().contains("bcch")
        || channel == Channel::LtePcch
        || has(&["rrcConnectionReject", "rrcReject"]);
    Some(Subject::Message(About { size, ..About::new(channel, is_needed) }))
}

/// srsUE dumps a downlink NAS message before it deciphers it, and in 5GS once more afterwards.
fn nas(text: &str, is_nr: bool) -> Option<Subject> {
    if text.contains("DL SRB") && text.ends_with(" PDU") || text.contains("DL PDU") {
        let about = About::new(if is_nr { Channel::Nas5gs } else { Channel::NasEps }, false);
        let (direction, as_sent) = (Some(Direction::Downlink), !text.contains("Decrypted"));
        return Some(Subject::Message(About { direction, as_sent, ..about }));
    }
    text.to_ascii_lowercase().contains(" reject").then_some(Subject::Refusal)
}

//! The titles of Amarisoft's logs.

use super::title::{About, OTHER_LAYERS, OTHER_RRC, Subject};
use crate::Channel;
use crate::base::frame::Direction;

/// What follows the layer in a title, such as `DL    - 01 BCCH: SIB1`. `None` if it does not start with a
/// direction.
pub(super) fn subject(layer: &str, text: &str) -> Option<Subject> {
    let direction = text.split_whitespace().next()?;
    if !["UL", "DL", "-", "TO", "FROM"].contains(&direction) {
        return None;
    }
    let (fields, message) = text.split_once(':').unwrap_or_default();
    let name = fields.split_whitespace().next_back().unwrap_or_default();
    let (is_uplink, message) = (direction == "UL", message.to_ascii_lowercase());
    let channel = match layer {
        "RRC" => rrc(name, &message, is_uplink),
        "NAS" if ["EMM", "ESM"].contains(&name) => Some(Channel::NasEps),
        "NAS" if ["5GMM", "5GSM"].contains(&name) => Some(Channel::Nas5gs),
        _ => return Some(Subject::Other(OTHER_LAYERS)),
    };
    Some(match channel {
        Some(channel) => {
            let about = About::new(channel, name.starts_with("BCCH") || message.contains("reject"));
            Subject::Message(About { direction: Some(Direction::uplink_if(is_uplink)), ..about })
        }
        None if layer == "NAS" => Subject::Other(OTHER_LAYERS),
        None if name.contains("CCH") => Subject::OtherMessage,
        None => Subject::Other(OTHER_RRC),
    })
}

fn rrc(name: &str, message: &str, is_uplink: bool) -> Option<Channel> {
    let has = |words: &[&str]| words.iter().any(|word| message.contains(word));
    let is_mib = has(&["mib", "master"]);
    let directed = |up, down| if is_uplink { up } else { down };
    Some(match name {
        "BCCH-BCH" => Channel::LteBcchBch,
        "BCCH-BCH-NB" => Channel::NbBcchBch,
        "BCCH-BCH-NR" => Channel::NrBcchBch,
        "BCCH" if is_mib => Channel::LteBcchBch,
        "BCCH-NB" if is_mib => Channel::NbBcchBch,
        "BCCH-NR" if is_mib => Channel::NrBcchBch,
        "BCCH" => Channel::LteBcchDlSch,
        "BCCH-BR" => Channel::LteBcchDlSchBr,
        "BCCH-NB" => Channel::NbBcchDlSch,
        "BCCH-NR" => Channel::NrBcchDlSch,
        "PCCH" => Channel::LtePcch,
        "PCCH-NB" => Channel::NbPcch,
        "CCCH" => directed(Channel::LteUlCcch, Channel::LteDlCcch),
        "CCCH-NB" => directed(Channel::NbUlCcch, Channel::NbDlCcch),
        "CCCH-NR" => directed(Channel::NrUlCcch, Channel::NrDlCcch),
        _ if !has(&["information transfer", "release", "setup complete"]) => return None,
        "DCCH" => directed(Channel::LteUlDcch, Channel::LteDlDcch),
        "DCCH-NB" => directed(Channel::NbUlDcch, Channel::NbDlDcch),
        "DCCH-NR" => directed(Channel::NrUlDcch, Channel::NrDlDcch),
        _ => return None,
    })
}

//! Guessing the channel of octets that came without one.

use super::Error;
use super::framing::is_gsm_block;
use crate::Channel;

pub(super) fn channel(octets: &[u8]) -> Result<Channel, Error> {
    if is_gsm_block(octets) {
        return Ok(Channel::GsmCcch);
    }
    Err(Error::new("no channel").detail("give one with --as"))
}

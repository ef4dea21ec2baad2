//! The log records of Qualcomm's DIAG protocol that carry a NAS message.

use crate::Channel;
use crate::base::frame::Direction;
use crate::capture::message::{Fields, Found, Message, Miss};

const GSM_AND_UMTS: u16 = 0x713a;
const GSM_AND_UMTS_DUAL_SIM: u16 = 0x7b3a;

/// The message in the body of a record, or `None` if its log code is not one of NAS.
pub(super) fn message(code: u16, body: Fields<'_>) -> Option<Found<'_>> {
    // EPS and 5GS have pairs of codes, the even one for the downlink: for mobility management and
    // session management without the security header, and for messages as they were sent.
    let channel = match code & !1 {
        _ if matches!(code, GSM_AND_UMTS | GSM_AND_UMTS_DUAL_SIM) => Channel::GsmDtap,
        0xb0ec | 0xb0e2 => Channel::NasEpsPlain,
        0xb0ea => Channel::NasEps,
        0xb80a | 0xb800 => Channel::Nas5gsPlain,
        0xb808 => Channel::Nas5gs,
        _ => return None,
    };
    let found = match channel {
        Channel::GsmDtap => gsm_and_umts(body, code == GSM_AND_UMTS_DUAL_SIM),
        _ => eps_and_5gs(body, channel, Direction::uplink_if(code & 1 == 1)),
    };
    Some(found.map_err(|miss| miss.on(channel)))
}

fn gsm_and_umts(mut body: Fields<'_>, has_subscription: bool) -> Found<'_> {
    body.take(has_subscription.into())?;
    let direction = Direction::uplink_if(body.u8()? != 0);
    let length = body.le_u32()?;
    Ok(Message::new(Channel::GsmDtap, body.take(length as usize)?).going(Some(direction)))
}

fn eps_and_5gs(mut body: Fields<'_>, channel: Channel, direction: Direction) -> Found<'_> {
    let version = match channel {
        Channel::NasEps | Channel::NasEpsPlain => body.u8()?.into(),
        _ => body.le_u32()?,
    };
    if version != 1 {
        return Err(Miss::unsupported("DIAG NAS log version", version));
    }
    // The version of the specification.
    body.take(3)?;
    let message = Message::new(channel, body.rest()).going(Some(direction));
    match channel {
        Channel::NasEpsPlain | Channel::Nas5gsPlain => Ok(message),
        // Some modems blank this copy, and log the message only without its header.
        _ if message.bytes.iter().all(|&octet| octet == 0) => {
            Err(Miss::unrelated("blanked copies of NAS messages"))
        }
        _ => Ok(message.not_deciphered()),
    }
}

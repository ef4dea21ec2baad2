//! What most often lies behind a cause. This is field practice, and no specification says it.

use crate::message::nas::Protocol;

pub(super) fn usually(protocol: Protocol, cause: u8) -> Option<&'static str> {
    let is_session = matches!(protocol, Protocol::Esm | Protocol::FiveGsm);
    Some(match cause {
        8 if is_session => "the operator has barred data for this subscription",
        26 if is_session => "the gateway is overloaded, or limits this device",
        27 if is_session => "a wrong or missing APN",
        29 if is_session => "a wrong user name or password for the APN",
        33 if is_session => "the APN is not part of the subscription",
        _ if is_session => return None,
        2 => "no voice or SMS subscription, which is harmless for a data-only card",
        3 => WRONG_KEYS,
        6 => "the device's IMEI is blocked",
        7 if protocol == Protocol::FiveGmm => {
            "an IMSI that the 5G core does not know, or no data subscription"
        }
        7 => "no packet data subscription",
        8 => "the card is unknown, not activated or cancelled",
        9 | 10 | 40 => "the network has lost its record of the device, which is routine",
        11 => "no roaming agreement with this operator",
        12 => "a subscription that is limited to other regions",
        13 => "no roaming in this area, or steering to another network",
        14 => "the roaming agreement does not cover data",
        15 => "no roaming agreement or subscription for this radio, or a dead card",
        17 => "the subscriber database could not be reached, or steering of roaming",
        19 if protocol == Protocol::Emm => "a wrong APN or credentials, or a fault in the gateway",
        22 => "overload or rate limiting; on NB-IoT also a suspended subscription",
        27 if protocol == Protocol::FiveGmm => "no subscription for standalone 5G",
        62 if protocol == Protocol::FiveGmm => {
            "the network slices asked for are not subscribed, or not offered here"
        }
        _ => return None,
    })
}

/// Also the usual reason for an authentication reject.
pub(super) const WRONG_KEYS: &str = "the card's keys are wrong, or it is blocked";

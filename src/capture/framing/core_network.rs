//! The protocols between a base station and the core network. cellbar does not read them, but names
//! them, since their captures are often taken for those of the radio.

use crate::capture::message::Miss;
#[cfg(feature = "capture")]
use crate::capture::{Error, ErrorKind, Summary, summary::Kind};

pub(in crate::capture) const S1AP: &str = "S1AP packets";
pub(in crate::capture) const NGAP: &str = "NGAP packets";

/// What an SCTP packet holds, by the payload protocol of its first DATA chunk (RFC 9260 3.3.1).
#[cfg(feature = "capture")]
pub(in crate::capture) fn in_sctp(packet: &[u8]) -> Option<Miss> {
    const COMMON_HEADER: usize = 12;
    const DATA: u8 = 0;
    let mut chunks = packet.get(COMMON_HEADER..)?;
    loop {
        let [kind, _, high, low] = *chunks.first_chunk()?;
        if kind == DATA {
            // TS 36.412 7 and TS 38.412 7.
            return match chunks.get(12..16)? {
                [0, 0, 0, 18] => Some(Miss::dedicated(S1AP)),
                [0, 0, 0, 60] => Some(Miss::dedicated(NGAP)),
                _ => None,
            };
        }
        let length = usize::from(u16::from_be_bytes([high, low])).max(1);
        chunks = chunks.get(length.next_multiple_of(4)..)?;
    }
}

/// What the packets of the dissector with this name are, if it is one of the two.
pub(super) fn named(dissector: &str) -> Option<Miss> {
    match dissector {
        "s1ap" => Some(Miss::dedicated(S1AP)),
        "ngap" => Some(Miss::dedicated(NGAP)),
        _ => None,
    }
}

/// If a capture that has ended held these protocols and no message, makes an error of one such packet.
#[cfg(feature = "capture")]
pub(in crate::capture) fn refusal(summary: &mut Summary) -> Option<Error> {
    let protocols = [(S1AP, "s1ap", "nas-eps"), (NGAP, "ngap", "nas-5gs")];
    let (packets, protocol, channel) = protocols
        .into_iter()
        .find(|(packets, ..)| summary.frames == 0 && summary.take_back(Kind::Dedicated(packets)))?;
    let error = Error::of_kind(
        ErrorKind::UnknownFormat,
        "the capture is of the core network, not of the radio",
    );
    Some(error.fatal().detail(format_args!(
        "cellbar does not read {packets}, but it reads the NAS messages in them as hex of the channel \
         {channel}; list those with `tshark -r FILE -T fields -E occurrence=f -e {protocol}.NAS_PDU`"
    )))
}

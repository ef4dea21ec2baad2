//! Finding the signalling in a MAC PDU of a shared channel.
//!
//! Each function gives `None` for a PDU that holds none. That includes one whose subheaders make no
//! sense, as a sniffer's false detections do.

/// The signalling in a PDU.
pub(super) enum Signalling<'a> {
    Ccch(&'a [u8]),
    /// Data of a downlink signalling bearer. It lies inside RLC and PDCP, and is mostly ciphered.
    Dedicated,
}

/// What a logical channel identity stands for.
#[derive(Clone, Copy)]
enum Element {
    /// A CCCH message, behind so many octets of a control element that shares its subheader.
    Ccch(usize),
    /// Data of a downlink signalling bearer, of the length that the subheader gives.
    Dedicated,
    /// Something else, of the length that the subheader gives.
    Variable,
    /// A control element or padding of so many octets.
    Fixed(usize),
}

/// TS 36.321 table 6.2.1-1.
pub(super) fn lte_downlink(pdu: &[u8], is_narrowband: bool) -> Option<Signalling<'_>> {
    lte(pdu, |identity| match identity {
        0 => Some(Element::Ccch(0)),
        1 | 2 => Some(Element::Dedicated),
        // SRB1bis.
        3 if is_narrowband => Some(Element::Dedicated),
        3..=10 => Some(Element::Variable),
        26 | 30 | 31 => Some(Element::Fixed(0)),
        27 | 29 => Some(Element::Fixed(1)),
        28 => Some(Element::Fixed(6)),
        _ => None,
    })
}

/// TS 36.321 table 6.2.1-2.
pub(super) fn lte_uplink(pdu: &[u8], is_narrowband: bool) -> Option<Signalling<'_>> {
    lte(pdu, |identity| match identity {
        // TS 36.321 6.1.3.10: NB-IoT puts data volume and power headroom before the message.
        0 => Some(Element::Ccch(is_narrowband.into())),
        11 | 12 => Some(Element::Ccch(0)),
        13 => Some(Element::Ccch(1)),
        1..=10 | 22..=25 => Some(Element::Variable),
        31 => Some(Element::Fixed(0)),
        26 | 28 | 29 => Some(Element::Fixed(1)),
        27 => Some(Element::Fixed(2)),
        30 => Some(Element::Fixed(3)),
        _ => None,
    })
}

/// TS 36.321 6.1.2: all the subheaders come first, and the last one has no length.
fn lte(mut pdu: &[u8], element: impl Fn(u8) -> Option<Element>) -> Option<Signalling<'_>> {
    let mut offset = 0;
    let (mut found, mut has_dedicated) = (None, false);
    loop {
        let first = *pdu.split_off_first()?;
        let (is_long, is_last) = (first & 0x40 != 0, first & 0x20 == 0);
        let element = element(first & 0x1f)?;
        let size = match element {
            Element::Fixed(size) => Some(size),
            _ if is_last => None,
            _ => Some(lte_length(&mut pdu, is_long)?),
        };
        if let (Element::Ccch(lead), None) = (element, found) {
            found = Some((offset, size, lead));
        }
        has_dedicated |= matches!(element, Element::Dedicated);
        offset += size.unwrap_or(0);
        if is_last {
            break;
        }
    }
    pdu.get(offset..)?;
    let Some((start, size, lead)) = found else {
        return has_dedicated.then_some(Signalling::Dedicated);
    };
    let end = size.map_or(pdu.len(), |size| start + size);
    pdu.get(start + lead..end).filter(|sdu| !sdu.is_empty()).map(Signalling::Ccch)
}

/// TS 36.321 6.2.1: L has 16 bits if F2 is set, and otherwise 7 or 15 behind the flag F.
fn lte_length(pdu: &mut &[u8], is_long: bool) -> Option<usize> {
    let first = usize::from(*pdu.split_off_first()?);
    if !is_long && first < 0x80 {
        return Some(first);
    }
    let high = if is_long { first } else { first & 0x7f };
    Some(high << 8 | usize::from(*pdu.split_off_first()?))
}

/// TS 38.321 6.1.2 and table 6.2.1-1: each subheader stands right before its content.
pub(super) fn nr_downlink(mut pdu: &[u8]) -> Option<Signalling<'_>> {
    loop {
        let first = *pdu.split_off_first()?;
        let identity = first & 0x3f;
        let size = match identity {
            0..=32 => {
                let length = pdu.split_off(..if first & 0x40 == 0 { 1 } else { 2 })?;
                length.iter().fold(0, |sum, &octet| sum << 8 | usize::from(octet))
            }
            59 | 60 => 0,
            61 => 1,
            62 => 6,
            _ => return None,
        };
        let content = pdu.split_off(..size)?;
        match identity {
            0 => return (!content.is_empty()).then_some(Signalling::Ccch(content)),
            1..=3 => return Some(Signalling::Dedicated),
            _ => {}
        }
    }
}

/// TS 38.321 table 6.2.1-2: a CCCH message of 48 bits has no length, and comes first. RedCap devices
/// give it the identity 35.
pub(super) fn nr_uplink(pdu: &[u8]) -> Option<Signalling<'_>> {
    match pdu.first()? & 0x3f {
        35 | 52 => pdu.get(1..7).map(Signalling::Ccch),
        _ => None,
    }
}

//! The title lines of srsRAN, Amarisoft and QCAT logs, which give a message's channel and time.

use std::time::Duration;

use crate::Channel;
use crate::capture::Error;
use crate::capture::framing::diag;
use crate::capture::hex::prefix::seconds;

pub(crate) struct Title {
    pub format: &'static str,
    pub stamp: Option<Stamp>,
    pub entry: Entry,
}

/// What follows a title.
pub(crate) enum Entry {
    /// A dump of a message, perhaps of a stated size.
    Dump {
        channel: Channel,
        size: Option<usize>,
    },
    /// QCAT's printout of a DIAG record.
    Export,
    Other(&'static str),
}

/// A time of day, and the day of the month if the log has dates.
#[derive(Clone, Copy)]
pub(crate) struct Stamp {
    day: Option<u8>,
    time: Duration,
}

/// Counts from a log's first title, across midnight.
#[derive(Default)]
pub(crate) struct WallClock {
    first_and_latest: Option<(Duration, Stamp)>,
    days: u32,
}

impl WallClock {
    pub(crate) fn time(&mut self, stamp: Stamp) -> Duration {
        const DAY: Duration = Duration::from_secs(86_400);
        let (first, latest) = self.first_and_latest.unwrap_or((stamp.time, stamp));
        let days = match (latest.day, stamp.day) {
            (Some(before), Some(now)) if now > before => (now - before).into(),
            _ => u32::from(stamp.time + DAY / 2 < latest.time),
        };
        self.days = self.days.saturating_add(days);
        self.first_and_latest = Some((first, stamp));
        (DAY * self.days + stamp.time).saturating_sub(first)
    }
}

pub(crate) fn no_dump() -> Error {
    Error::new("the log entry has no octets").detail("switch on the hex dump of the RRC layer")
}

/// The trimmed line as a title, if it is one.
pub(crate) fn title(text: &str) -> Option<Title> {
    if !text.starts_with(|c: char| c.is_ascii_digit() || c == '[') {
        return None;
    }
    layered(text).or_else(|| qcat(text))
}

/// `10:00:00.000001`, or the same behind `2024-04-28T`.
fn stamp(word: &str) -> Option<Stamp> {
    let (date, time) = word.split_once('T').unwrap_or(("", word));
    let (hours, rest) = time.split_once(':')?;
    let (minutes, rest) = rest.split_once(':').filter(|_| rest.contains('.'))?;
    let minutes =
        u64::from(hours.parse::<u8>().ok()?) * 60 + u64::from(minutes.parse::<u8>().ok()?);
    let within = seconds(rest).filter(|within| within.as_secs() <= 60)?;
    Some(Stamp {
        day: date.rsplit('-').next().and_then(|day| day.parse().ok()),
        time: Duration::from_secs(minutes * 60) + within,
    })
}

/// `TIME [LAYER] ...`, where srsRAN goes on with a level in brackets and Amarisoft does not.
fn layered(text: &str) -> Option<Title> {
    let (before, rest) = text.split_once('[')?;
    let (layer, rest) = rest.split_once(']')?;
    let before = before.trim();
    let stamp = before.rsplit(' ').next().and_then(stamp);
    let is_rrc = layer.starts_with("RRC");
    let is_layer =
        layer.len() > 2 && layer.starts_with(|c: char| c.is_ascii_uppercase()) || layer == "IP";
    if !(stamp.is_some() && is_layer || before.is_empty() && is_rrc) {
        return None;
    }
    let is_srsran = rest.trim_start().starts_with('[');
    // Lower layers dump the same octets again.
    let entry = match (is_rrc, is_srsran) {
        (false, _) => Some(Entry::Other("log entries of other layers")),
        (true, true) => srsran(rest, layer.contains("NR")),
        (true, false) => amarisoft(rest),
    };
    Some(Title {
        format: if is_srsran { "srsRAN log" } else { "Amarisoft log" },
        stamp,
        entry: entry.unwrap_or(Entry::Other("other RRC log entries")),
    })
}

/// Such as `[D] BCCH-DLSCH - Rx systemInformationBlockType1 (18 B)`.
fn srsran(text: &str, is_nr: bool) -> Option<Entry> {
    let size = text.rsplit_once('(')?.1.strip_suffix(" B)")?.parse().ok()?;
    let has = |words: &[&str]| words.iter().any(|word| text.contains(word));
    let is_common = has(&["SRB0", "CCCH"]);
    let channel = if has(&["BCCH-BCH"]) {
        if is_nr { Channel::NrBcchBch } else { Channel::LteBcchBch }
    } else if has(&["BCCH-DLSCH", "BCCH-DL-SCH", "Broadcast PDU"]) {
        if is_nr { Channel::NrBcchDlSch } else { Channel::LteBcchDlSch }
    } else if has(&["PCCH"]) && !is_nr {
        Channel::LtePcch
    } else if is_common && has(&["rrcConnection"]) {
        if has(&["Request"]) { Channel::LteUlCcch } else { Channel::LteDlCcch }
    } else if is_common && has(&["rrcReject ", "rrcSetup "]) {
        Channel::NrDlCcch
    } else {
        return None;
    };
    Some(Entry::Dump { channel, size: Some(size) })
}

/// Such as `DL    - 01 BCCH: SIB1`.
fn amarisoft(text: &str) -> Option<Entry> {
    let (fields, message) = text.split_once(':')?;
    let mut fields = fields.split_whitespace();
    let is_uplink = fields.next()? == "UL";
    let is_mib = message.contains("MIB") || message.contains("Master");
    let channel = match fields.last()? {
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
        "CCCH" if is_uplink => Channel::LteUlCcch,
        "CCCH-NB" if is_uplink => Channel::NbUlCcch,
        "CCCH" => Channel::LteDlCcch,
        "CCCH-NB" => Channel::NbDlCcch,
        "CCCH-NR" if !is_uplink => Channel::NrDlCcch,
        _ => return None,
    };
    Some(Entry::Dump { channel, size: None })
}

/// Such as `2024 Apr 28  09:26:17.063  [00]  0xB0C0  LTE RRC OTA Packet  --  BCCH_DL_SCH`. The date
/// and time may be left out.
fn qcat(text: &str) -> Option<Title> {
    let (before, rest) = text.split_once("0x")?;
    let (code, name) = rest.split_once(char::is_whitespace)?;
    let code = u16::from_str_radix(code, 16).ok().filter(|_| code.len() == 4)?;
    let stamp = before.split_whitespace().find_map(stamp);
    let is_signalling = diag::is_signalling(code);
    let is_named = ["RRC", "Signaling"].iter().any(|word| name.contains(word));
    (stamp.is_some() || is_signalling && is_named).then_some(Title {
        format: "QCAT export",
        stamp,
        entry: if is_signalling { Entry::Export } else { Entry::Other("other DIAG logs") },
    })
}

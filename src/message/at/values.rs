//! What the numbers in AT lines stand for (TS 27.007).

use std::ops::Range;

use crate::Radio;
use crate::message::nas::Protocol;

/// The mobility management protocol that a line reports on, and whose causes it gives.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum MobilityProtocol {
    /// Circuit-switched service: `+CREG`.
    Mm,
    /// Packet-switched service on 2G and 3G: `+CGREG`.
    Gmm,
    /// EPS: `+CEREG` and `%XMONITOR`.
    Emm,
    /// 5GS: `+C5GREG`.
    FiveGmm,
}

impl From<MobilityProtocol> for Protocol {
    fn from(protocol: MobilityProtocol) -> Self {
        match protocol {
            MobilityProtocol::Mm => Self::Mm,
            MobilityProtocol::Gmm => Self::Gmm,
            MobilityProtocol::Emm => Self::Emm,
            MobilityProtocol::FiveGmm => Self::FiveGmm,
        }
    }
}

impl MobilityProtocol {
    const ALL: [Self; 4] = [Self::Mm, Self::Gmm, Self::Emm, Self::FiveGmm];

    /// The protocol that is called `EMM`, `5GMM` or the like.
    fn named(word: &str) -> Option<Self> {
        let is_called =
            |it: &Self| Protocol::from(*it).cause_type().strip_suffix(" cause") == Some(word);
        Self::ALL.into_iter().find(is_called)
    }

    /// The protocol of the line with this name.
    pub(super) fn of_line(name: &str) -> Option<Self> {
        match name {
            "+CREG" => Some(Self::Mm),
            "+CGREG" => Some(Self::Gmm),
            "+CEREG" | "%XMONITOR" => Some(Self::Emm),
            "+C5GREG" => Some(Self::FiveGmm),
            _ => Self::named(name.strip_prefix("+CNEC_")?),
        }
    }
}

/// The registration status, `<stat>` (7.2, 10.1.20, 10.1.22, 10.1.47).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Stat {
    /// Not registered, and not searching.
    Idle,
    /// Registered at home, though perhaps not for every service.
    Home,
    /// Not registered, and searching or trying to. A modem may report a reject with this status.
    Searching,
    Denied,
    /// As when out of coverage.
    Unknown,
    /// Registered on a visited network, though perhaps not for every service.
    Roaming,
    /// Attached for emergency or restricted local operator services only.
    EmergencyOnly,
    /// A maker's own value.
    Other,
}

impl Stat {
    /// The status and its description.
    pub(super) fn of(stat: i64) -> (Self, &'static str) {
        match stat {
            0 => (Self::Idle, "not registered, not searching"),
            1 => (Self::Home, "registered, home network"),
            2 => (Self::Searching, "not registered, searching or trying to register"),
            3 => (Self::Denied, "registration denied"),
            4 => (Self::Unknown, "unknown, as when out of coverage"),
            5 => (Self::Roaming, "registered, roaming"),
            6 => (Self::Home, "registered for SMS only, home network"),
            7 => (Self::Roaming, "registered for SMS only, roaming"),
            8 => (Self::EmergencyOnly, "attached for emergency services only"),
            9 => (Self::Home, "registered with CSFB not preferred, home network"),
            10 => (Self::Roaming, "registered with CSFB not preferred, roaming"),
            11 => (Self::EmergencyOnly, "attached for restricted local operator services only"),
            90 => (Self::Other, "on Nordic's modems: not registered, the card has failed"),
            _ => (Self::Other, "a value of the modem's maker"),
        }
    }
}

/// The radio and the description of an access technology, `<AcT>` (7.3).
pub(super) fn access_technology(act: i64, line: &str) -> Option<(Option<Radio>, &'static str)> {
    let (radio, words) = match act {
        0 => (Radio::Geran, "GSM"),
        1 => (Radio::Geran, "GSM Compact"),
        2 => (Radio::Utran, "UTRAN"),
        3 => (Radio::Geran, "GSM with EGPRS"),
        4 => (Radio::Utran, "UTRAN with HSDPA"),
        5 => (Radio::Utran, "UTRAN with HSUPA"),
        6 => (Radio::Utran, "UTRAN with HSDPA and HSUPA"),
        7 => (Radio::Lte, "E-UTRAN: LTE or LTE-M"),
        // The value of EC-GSM-IoT, which has no EPS. Quectel's and Telit's modems use it for LTE-M.
        8 if line == "+CEREG" => (Radio::LteM, "LTE-M, as some makers number it"),
        8 => return Some((None, "EC-GSM-IoT, or LTE-M as some makers number it")),
        9 => (Radio::NbIot, "NB-IoT"),
        10 => (Radio::Lte, "E-UTRA on a 5G core"),
        11 => (Radio::Nr, "NR on a 5G core"),
        12 => (Radio::Nr, "NG-RAN"),
        13 => (Radio::Lte, "E-UTRA with NR dual connectivity"),
        14 => (Radio::NbIot, "NB-IoT by satellite"),
        15 => (Radio::Lte, "E-UTRAN by satellite"),
        16 => (Radio::Nr, "NG-RAN by satellite"),
        _ => return None,
    };
    Some((Some(radio), words))
}

/// A tracking or location area code, unless it is one that modems give while they know none. Those
/// are the codes that TS 23.003 4.1, 19.4.2.3 and 28.6 reserve.
pub(super) fn area_code(text: &str) -> Option<u32> {
    let reserved = if text.len() == 6 { 0xff_fffe } else { 0xfffe };
    let code = u32::try_from(hexadecimal(text)?).ok()?;
    (code != 0 && code != reserved && code < 1 << 24).then_some(code)
}

/// A cell identity, unless it is `FFFFFFFF` or the like, which modems give while they know none.
pub(super) fn cell_identity(text: &str) -> Option<u64> {
    let is_filler = text.len() >= 4 && text.chars().all(|digit| digit.eq_ignore_ascii_case(&'f'));
    hexadecimal(text).filter(|identity| !is_filler && *identity < 1 << 36)
}

fn hexadecimal(text: &str) -> Option<u64> {
    let digits = text.strip_prefix("0x").unwrap_or(text);
    u64::from_str_radix(digits, 16).ok().filter(|_| !digits.starts_with('+'))
}

/// The levels that a signal parameter's index stands for, and their unit (8.69). The lowest and the
/// highest index have an infinite bound. `None` for 255, "not known".
pub(super) fn signal_levels(parameter: &str, index: i64) -> Option<(Range<f64>, &'static str)> {
    // The level at which index 1 starts, the step, and the highest index.
    let (first, step, highest, unit) = match parameter {
        "rxlev" => (-110.0, 1.0, 63, "dBm"),
        "rscp" => (-120.0, 1.0, 96, "dBm"),
        "ecno" => (-24.0, 0.5, 49, "dB"),
        "rsrq" => (-19.5, 0.5, 34, "dB"),
        "rsrp" => (-140.0, 1.0, 97, "dBm"),
        "ss_rsrq" => (-43.0, 0.5, 126, "dB"),
        "ss_rsrp" => (-156.0, 1.0, 126, "dBm"),
        "ss_sinr" => (-23.0, 0.5, 127, "dB"),
        _ => return None,
    };
    let start_of = |index: i64| first + step * (index - 1) as f64;
    // Nordic's modems extend the scales of RSRP and RSRQ below 0, and that of RSRQ up to 46.
    let levels = match index {
        ..0 if !matches!(parameter, "rsrp" | "rsrq") => return None,
        -30..=0 => f64::NEG_INFINITY..first,
        1.. if index < highest => start_of(index)..start_of(index + 1),
        _ if index == highest || parameter == "rsrq" && (35..=46).contains(&index) => {
            start_of(highest)..f64::INFINITY
        }
        _ => return None,
    };
    Some((levels, unit))
}

/// The cause in a `+CEER` report, if the report names a mobility management protocol and then the
/// cause's number or its name in the specification, as in `EMM cause 15` and `EMM_CAUSE_ESM_FAILURE`.
/// Numbers alone are in each maker's own scheme.
pub(super) fn reported_cause(report: &str) -> Option<(MobilityProtocol, u8)> {
    let mut report = words(report);
    report.retain(|word| word != "REJECT" && word != "CODE");
    let start = report.iter().position(|word| word == "CAUSE")?;
    let protocol = MobilityProtocol::named(report[..start].last()?)?;
    let rest = &report[start + 1..];
    let has_that_name = |cause: &u8| {
        Protocol::from(protocol).cause_name(*cause).is_some_and(|name| words(name) == rest)
    };
    let cause = rest.first()?.parse().ok().or_else(|| (1..=u8::MAX).find(has_that_name))?;
    (cause != 0).then_some((protocol, cause))
}

/// The words of a text in capitals, without what parts them.
fn words(text: &str) -> Vec<String> {
    let words = text.split(|c: char| !c.is_ascii_alphanumeric()).filter(|word| !word.is_empty());
    words.map(str::to_ascii_uppercase).collect()
}

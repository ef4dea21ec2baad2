//! Text that is no input for reading messages: what it is, and what to give in its place.
//! No error here quotes the text.

use crate::base::secrets::is_secret_name;
use crate::capture::hex::plain::is_plain;
use crate::capture::{Error, ErrorKind};
use crate::usim::is_dump_line;

/// Keys that only a profile or a card dump has.
const CARD_KEYS: [&str; 12] = [
    "imsi",
    "supi",
    "iccid",
    "mnc_length",
    "hplmn",
    "ehplmn",
    "access_classes",
    "operator_plmns",
    "forbidden_plmns",
    "mps",
    "mcs",
    "files",
];

/// Settings that only the configuration of a base station has: srsRAN's, OpenAirInterface's and Amarisoft's.
const BASE_STATION_KEYS: [&str; 14] = [
    "intra_freq_reselection",
    "q_rx_lev_min",
    "cell_barred",
    "rr_config_common_sib",
    "cell_list",
    "nr_cell_list",
    "cell_cfg",
    "cu_cp",
    "ru_sdr",
    "enb_id",
    "gnb_id",
    "mme_addr",
    "Active_eNBs",
    "Active_gNBs",
];

/// A kind of text that holds no message for cellbar. A later one is surer than an earlier one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Form {
    Unknown,
    /// The log of any other program.
    Log,
    CoreSignalling,
    AndroidLog,
    CoreLog,
    Ueransim,
    OpenAirInterface,
    SrsranConsole,
}

impl Form {
    /// The kind of text that a line points to.
    pub(super) fn of(line: &str) -> Option<Self> {
        const SIGNS: [(&[&str], Form); 6] = [
            (
                &[
                    "Built in Release mode",
                    "Built in Debug mode",
                    "Built in RelWithDebInfo",
                    "Found Cell:",
                    "srsRAN gNB",
                    "eNodeB started",
                ],
                Form::SrsranConsole,
            ),
            (
                &["[NR_RRC]", "[NR_MAC]", "[NR_PHY]", "[LIBCONFIG]", "[ENB_APP]", "[GNB_APP]"],
                Form::OpenAirInterface,
            ),
            (&["UERANSIM", "] [rrc] [", "] [nas] [", "] [ngap] ["], Form::Ueransim),
            (&["Open5GS", "[amf] ", "[mme] ", "[gmm] ", "[emm] ", "][AMF]["], Form::CoreLog),
            (&[" RILJ", " RILC", "--- beginning of "], Form::AndroidLog),
            (
                &["S1AP-PDU", "NGAP-PDU", "S1AP_PDU", "NGAP_PDU", "initiatingMessage"],
                Form::CoreSignalling,
            ),
        ];
        let signed = SIGNS.iter().find(|(signs, _)| signs.iter().any(|sign| line.contains(sign)));
        signed
            .map(|&(_, form)| form)
            .or_else(|| (is_log_line(line) && is_prose(line)).then_some(Self::Log))
    }

    pub(super) fn is_log(self) -> bool {
        !matches!(self, Self::Unknown | Self::CoreSignalling)
    }

    /// The one error for a whole file of this kind, with the way out.
    pub(super) fn error(self) -> Error {
        const ANY: &str = "give a capture, a modem's log, hex, or a message's decoded text";
        const CORE: &str = "barring is broadcast by the cell, so give a capture of the radio side or the device's log";
        let (cause, way_out) = match self {
            Self::Unknown => ("this text holds no message in any form that cellbar reads", ANY),
            Self::Log => ("this log holds no message in any form that cellbar reads", ANY),
            Self::CoreSignalling => {
                ("this is S1AP or NGAP, between a base station and the core", CORE)
            }
            Self::CoreLog => ("this is a core network's log", CORE),
            Self::AndroidLog => (
                "this is Android's log, which has no radio messages",
                "record the modem's messages with QCSuper or SCAT",
            ),
            Self::Ueransim => (
                "this is UERANSIM's log, which has no messages",
                "its configuration can be given after --usim",
            ),
            Self::OpenAirInterface => (
                "this is OpenAirInterface's log without a message in XER",
                "switch on its ASN.1 debugging, or give its MAC capture",
            ),
            Self::SrsranConsole => (
                "this is srsRAN's console output, or a log without entries",
                "give its log file with the RRC level at debug, or its MAC capture",
            ),
        };
        Error::of_kind(ErrorKind::UnknownFormat, cause).detail(way_out).fatal()
    }
}

/// What has come before a line.
#[derive(Clone, Copy)]
pub(super) struct Before {
    /// The lines of a log, or a pasted decode. Such a text may mention anything.
    pub log: bool,
    pub frames: bool,
    /// More lines of prose than a profile or a card dump has above what proves it.
    pub prose: bool,
}

/// Why a line is not read as hex.
pub(super) enum Refusal {
    /// It shows a file for another option or command, or a base station's configuration.
    OtherFile(Error),
    /// It may hold a card's key or data, so no error may quote it.
    Private,
}

pub(super) fn refusal(line: &str, before: Before) -> Option<Refusal> {
    let line = line.split('#').next().unwrap_or(line).trim_end();
    let is_record = line.starts_with(['{', '[', '"']) && line.contains("\"channel\":");
    let (is_dump, has_secret) = (is_dump_line(line), holds_secret(line));
    let is_card = is_dump || !before.prose && (has_secret || !before.frames && opens_card(line));
    let error = if is_record {
        Some(
            Error::of_kind(ErrorKind::UnknownFormat, "this is JSON as `decode` writes it")
                .detail("turn it into hex with `cellbar encode`"),
        )
    } else if !before.frames && configures_base_station(line) {
        let error = Error::of_kind(
            ErrorKind::UnknownFormat,
            "this is a base station's configuration, not what it sent",
        );
        Some(error.detail("run the base station, and give its log or its MAC capture"))
    } else {
        is_card.then(|| {
            Error::of_kind(ErrorKind::UnknownFormat, "this is a profile or card dump, not messages")
                .detail("give it after --usim")
        })
    };
    match error.filter(|_| !before.log && !is_log_line(line)) {
        Some(error) => Some(Refusal::OtherFile(error.fatal())),
        None => (is_dump || has_secret).then_some(Refusal::Private),
    }
}

fn configures_base_station(line: &str) -> bool {
    let key = line.split_once(['=', ':']).map(|(key, _)| key.trim().trim_matches('"'));
    line == "[enb]"
        || key.is_some_and(|key| {
            BASE_STATION_KEYS.iter().any(|known| known.eq_ignore_ascii_case(key))
        })
}

/// Whether a line starts as loggers start theirs: with a time of day, or a tag in brackets and then text.
fn is_log_line(line: &str) -> bool {
    let is_time = |window: &[u8]| {
        matches!(
            window,
            [b'0'..=b'9', b':', b'0'..=b'5', b'0'..=b'9', b':', b'0'..=b'5', b'0'..=b'9']
        )
    };
    let start = &line.as_bytes()[..line.len().min(32)];
    let time = start.windows(7).position(is_time);
    let tag = line.strip_prefix('[').and_then(|rest| rest.split_once(']'));
    time.is_some_and(|time| !start[..time].iter().any(|byte| b":=".contains(byte)))
        || tag.is_some_and(|(tag, rest)| {
            !tag.contains([',', '"', '{'])
                && rest.contains(char::is_alphabetic)
                && !rest.trim_start().starts_with(['#', ';'])
        })
}

/// Whether a line is words, and not an attempt at hex.
pub(super) fn is_prose(line: &str) -> bool {
    let foreign_letters =
        line.chars().filter(|c| c.is_alphabetic() && !c.is_ascii_hexdigit() && *c != 'x').count();
    let after_first_word = line.split_once([' ', ':']).map_or("", |(_, rest)| rest.trim());
    let is_attempt = line.starts_with('@')
        || line.matches("0x").count() > 2 && line.contains(['{', '['])
        || after_first_word.len() >= 4
            && is_plain(after_first_word)
            && after_first_word.contains(char::is_alphabetic);
    !line.is_empty()
        && !is_attempt
        && (foreign_letters >= 3 || !line.contains(|c: char| c.is_ascii_hexdigit()))
}

fn is_in_name(c: char) -> bool {
    c.is_ascii_alphanumeric() || c == '_'
}

/// Each name that stands before `=` or `:`, with the text after the sign.
fn assignments(line: &str) -> impl Iterator<Item = (&str, &str)> {
    let mut start = 0;
    line.match_indices(['=', ':']).filter_map(move |(sign, _)| {
        let before = line[start..sign].trim_end();
        start = sign + 1;
        let array = before.strip_suffix(']').and_then(|sized| sized.rsplit_once('['));
        let before = array.map_or(before, |(name, _)| name).trim_end_matches(['"', '\'']);
        Some((before.rsplit(|c| !is_in_name(c)).next()?, &line[start..]))
    })
}

fn holds_secret(line: &str) -> bool {
    // A log's `k=1` or `op: read` is no secret.
    let may_be_key = |value: &str| {
        let mut words = value.trim_start().split(' ');
        let word = words.next().unwrap_or_default();
        let is_octet = word.len() == 2 && words.next().is_some_and(|next| next.len() == 2);
        is_octet
            || word.is_empty()
            || word.contains(|c: char| !c.is_ascii_alphanumeric() && c != ',')
            || word.bytes().filter(u8::is_ascii_hexdigit).count() >= 4
    };
    let mut pairs = assignments(line).chain(line.split_once(char::is_whitespace));
    pairs.any(|(name, value)| is_secret_name(name) && may_be_key(value))
}

/// Whether the line is one that profiles and dumps have ahead of what proves them.
fn opens_card(line: &str) -> bool {
    const OPENINGS: [&str; 5] = ["AT+", "at+", "Reading ...", "Using PC/SC", "version = "];
    let is_section = |name: &str| {
        name.starts_with(|c: char| c.is_ascii_alphabetic())
            && name.chars().all(is_in_name)
            && !name.chars().all(|c| c.is_ascii_hexdigit())
    };
    let is_card_key = |name: &str| {
        name.starts_with("EF_") || CARD_KEYS.iter().any(|key| key.eq_ignore_ascii_case(name))
    };
    let is_setting = line.starts_with(['{', '"'])
        || line.split(['=', ':']).next().is_some_and(|key| key.trim_end().chars().all(is_in_name));
    OPENINGS.iter().any(|opening| line.starts_with(opening))
        || line.strip_prefix('[').and_then(|rest| rest.strip_suffix(']')).is_some_and(is_section)
        || is_setting && assignments(line).any(|(name, _)| is_card_key(name))
}

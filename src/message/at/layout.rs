//! The AT commands and responses that bear on access, and the order of their parameters.
//!
//! Clauses are those of TS 27.007. Names that start with `%` are those of Nordic's nRF91 modems.

use crate::base::at::Parameter;
use crate::codec::tree::{Label, Shape};

/// One kind of frame.
pub(super) struct Layout {
    /// The label of the field that holds the parameters.
    pub label: Label,
    /// The text before the first parameter.
    pub head: &'static str,
    /// The parameters in their order. The last is the text that follows all the others.
    pub slots: &'static [Slot],
}

/// The place of one parameter.
pub(super) struct Slot {
    pub label: Label,
    pub kind: Kind,
    pub presence: Presence,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Kind {
    Number,
    /// A string, which is usually in quotes.
    String,
    /// Digits without quotes, whose leading zeros count.
    Digits,
    /// Whatever is left of the line.
    Rest,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Presence {
    Mandatory,
    /// It may be empty, and keeps its place between the commas.
    Optional,
    /// Only some forms of the response have it, and the others leave no place for it. The rule is
    /// in [`Slot::is_in`].
    InSomeForms,
    /// Mandatory, and the first parameter of a response that follows its command in one frame.
    StartsResponse,
}

/// What parts the command `AT+CRSM` from its response in one frame.
pub(super) const CRSM_RESPONSE: &str = "\r\n+CRSM: ";

const fn slot(name: &'static str, kind: Kind) -> Slot {
    let shape = if matches!(kind, Kind::Number) { Shape::Decimal } else { Shape::Text };
    Slot { label: Label::new(name, shape), kind, presence: Presence::Optional }
}

const fn number(name: &'static str) -> Slot {
    slot(name, Kind::Number)
}

const fn string(name: &'static str) -> Slot {
    slot(name, Kind::String)
}

const fn mandatory(slot: Slot) -> Slot {
    Slot { presence: Presence::Mandatory, ..slot }
}

const fn in_some_forms(slot: Slot) -> Slot {
    Slot { presence: Presence::InSomeForms, ..slot }
}

/// The setting that the answer to a read command such as `AT+CEREG?` has in front.
const N: Slot = in_some_forms(number("n"));
const STAT: Slot = mandatory(number("stat"));
/// The parameters of a later release or of a maker.
const FURTHER: Slot = slot("further", Kind::Rest);

macro_rules! layouts {
    ($($name:literal, $head:literal: $($slot:expr),+;)+) => {
        pub(super) static LAYOUTS: &[Layout] = &[$(Layout {
            label: Label::new($name, Shape::Sequence { flags: &[] }),
            head: $head,
            slots: &[$($slot),+],
        }),+];
    };
}

layouts! {
    // 7.2
    "+CREG", "+CREG: ": N, STAT, string("lac"), string("ci"), number("AcT"),
        number("cause_type"), number("reject_cause"), FURTHER;
    // 10.1.20
    "+CGREG", "+CGREG: ": N, STAT, string("lac"), string("ci"), number("AcT"), string("rac"),
        number("cause_type"), number("reject_cause"),
        string("Active-Time"), string("Periodic-RAU"), string("GPRS-READY-timer"), FURTHER;
    // 10.1.22. Some makers, SIMCom among them, add a routing area code.
    "+CEREG", "+CEREG: ": N, STAT, string("tac"), in_some_forms(string("rac")), string("ci"),
        number("AcT"), number("cause_type"), number("reject_cause"),
        string("Active-Time"), string("Periodic-TAU"), FURTHER;
    // 10.1.47
    "+C5GREG", "+C5GREG: ": N, STAT, string("tac"), string("ci"), number("AcT"),
        number("Allowed_NSSAI_length"), string("Allowed_NSSAI"),
        number("cause_type"), number("reject_cause"), FURTHER;
    // 7.3
    "+COPS", "+COPS: ": mandatory(number("mode")), number("format"), string("oper"),
        number("AcT"), FURTHER;
    "AT+COPS", "AT+COPS=": mandatory(number("mode")), number("format"), string("oper"),
        number("AcT"), FURTHER;
    // 6.10
    "+CEER", "+CEER: ": mandatory(slot("report", Kind::Rest));
    // 9.1B
    "+CNEC_MM", "+CNEC_MM: ": mandatory(number("error_code")), FURTHER;
    "+CNEC_GMM", "+CNEC_GMM: ": mandatory(number("error_code")), FURTHER;
    "+CNEC_EMM", "+CNEC_EMM: ": mandatory(number("error_code")), FURTHER;
    "+CNEC_5GMM", "+CNEC_5GMM: ": mandatory(number("error_code")), FURTHER;
    // 5.6
    "AT+CIMI", "AT+CIMI\r\n": mandatory(slot("IMSI", Kind::Digits));
    // 8.69
    "+CESQ", "+CESQ: ": mandatory(number("rxlev")), number("ber"), number("rscp"), number("ecno"),
        number("rsrq"), number("rsrp"), number("ss_rsrq"), number("ss_rsrp"), number("ss_sinr"),
        FURTHER;
    "%CESQ", "%CESQ: ": mandatory(number("rsrp")), number("rsrp_threshold_index"),
        number("rsrq"), number("rsrq_threshold_index"), FURTHER;
    "%XMONITOR", "%XMONITOR: ": mandatory(number("reg_status")), string("full_name"),
        string("short_name"), string("plmn"), string("tac"), number("AcT"), number("band"),
        string("cell_id"), number("phys_cell_id"), number("EARFCN"), number("rsrp"), number("snr"),
        FURTHER;
    // 8.2
    "AT+CFUN", "AT+CFUN=": mandatory(number("fun")), number("rst"), FURTHER;
    // 8.18
    "AT+CRSM", "AT+CRSM=": mandatory(number("command")), number("fileid"),
        number("P1"), number("P2"), number("P3"), string("data"), string("pathid"),
        Slot { presence: Presence::StartsResponse, ..number("sw1") }, mandatory(number("sw2")),
        string("response");
}

impl Layout {
    /// The layout that a frame's text has, and the offset of its first parameter.
    pub(super) fn of(text: &str) -> Option<(&'static Self, usize)> {
        let mut layouts = LAYOUTS.iter().map(|layout| (layout, layout.head.trim_end_matches(' ')));
        let (layout, head) = layouts.find(|(_, head)| text.starts_with(head))?;
        Some((layout, head.len()))
    }

    /// The usual text before each of the parameters at these positions, and then that after the last.
    pub(super) fn punctuation(&self, present: &[usize]) -> Vec<String> {
        let quote =
            |position: usize| if self.slots[position].kind == Kind::String { "\"" } else { "" };
        let (mut pieces, mut piece) = (Vec::new(), self.head.to_owned());
        let mut last: Option<usize> = None;
        for &position in present {
            if self.slots[position].presence == Presence::StartsResponse {
                piece.push_str(CRSM_RESPONSE);
            } else if let Some(last) = last {
                let between = &self.slots[last + 1..position];
                let empty = between.iter().filter(|slot| slot.presence != Presence::InSomeForms);
                piece.push_str(&",".repeat(empty.count() + 1));
            }
            pieces.push(piece + quote(position));
            (piece, last) = (quote(position).to_owned(), Some(position));
        }
        pieces.push(piece);
        pieces
    }
}

impl Slot {
    /// Whether a response has this parameter, given its parameters from this place on.
    pub(super) fn is_in(&self, rest: &[Parameter<'_>]) -> bool {
        // A `stat` or an `AcT`. Area and cell codes are strings, or at least padded with zeros.
        let is_code = |parameter: &Parameter<'_>| match parameter.value.as_bytes() {
            [b'0'..=b'9'] | [b'1' | b'9', b'0'..=b'9'] => !parameter.is_quoted,
            _ => false,
        };
        let is_bare = |it: &Parameter<'_>| !it.is_quoted && !it.value.is_empty();
        match (self.presence, self.label.name, rest) {
            // From a modem that sends bare codes, `1,5,1A2B,7` is `stat`, area, cell and `AcT`.
            (Presence::InSomeForms, "n", [_, _, cell]) if is_bare(cell) => false,
            (Presence::InSomeForms, "n", [_, _, cell, act, ..])
                if is_bare(cell) && is_code(act) =>
            {
                false
            }
            (Presence::InSomeForms, "n", [_, stat, ..]) => is_code(stat),
            // With a `rac`, the cell stands where the `AcT` would be.
            (Presence::InSomeForms, "rac", [rac, cell, ..]) => {
                (1..=2).contains(&rac.value.len()) && cell.value.len() > 2
            }
            (presence, ..) => presence != Presence::InSomeForms,
        }
    }
}

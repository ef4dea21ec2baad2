//! What an AT line says, for the rules to read.

use std::ops::Range;

use super::values::{self, MobilityProtocol, Stat};
use crate::base::Plmn;
use crate::codec::tree::{Field, MaybeField, Tree, Value, View};
use crate::{Channel, Radio};

/// A value, and the field to cite for it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Cited<'a, T> {
    pub value: T,
    pub field: MaybeField<'a>,
}

/// One thing that a modem has said or been told.
#[derive(Clone, Debug)]
pub(crate) enum AtLine<'a> {
    Registration(Registration<'a>),
    /// The network that the modem has selected: `+COPS` in numeric form, or `%XMONITOR`.
    Operator {
        plmn: Cited<'a, Plmn>,
    },
    /// `AT+COPS=`, by which the host selects a network, or with no `plmn` leaves it to the modem or
    /// names it only in words. It may have failed, and a reject makes it fail.
    Selection {
        plmn: Option<Cited<'a, Plmn>>,
    },
    /// The answer to `AT+CIMI`. Its field shows the whole IMSI, so no verdict may cite it.
    Imsi(&'a str),
    Signal(Signal<'a>),
    /// `AT+CFUN=`, unless the log shows that it failed: 0 is minimum functionality, 1 full, and 4
    /// radio off. With `resets`, the modem restarts first.
    Functionality {
        level: Cited<'a, i64>,
        resets: bool,
    },
    /// `+CEER`: the last failure, which may be long past. The cause is given only where the words
    /// leave no doubt of it.
    FailureReport {
        text: Cited<'a, &'a str>,
        cause: Option<(MobilityProtocol, u8)>,
    },
    /// `+CNEC_EMM` and its like: the network has just sent this cause.
    NetworkError {
        protocol: MobilityProtocol,
        cause: Cited<'a, u8>,
    },
}

/// `+CREG`, `+CGREG`, `+CEREG`, `+C5GREG` or `%XMONITOR`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Registration<'a> {
    pub protocol: MobilityProtocol,
    /// Whether it answers a query. It then repeats the present state, and its cause may be an old one.
    pub is_polled: bool,
    pub stat: Cited<'a, Stat>,
    /// The tracking or location area code, if the modem knows one. On LTE, `+CREG` and `+CGREG` give
    /// the tracking area too.
    pub area: Option<Cited<'a, u32>>,
    pub cell: Option<Cited<'a, u64>>,
    /// LTE stands for LTE-M too, as most modems do not tell them apart.
    pub radio: Option<Radio>,
    /// The reject cause, if it is one of `protocol`: its `cause_type` is 0, and it is not 0 itself.
    pub cause: Option<Cited<'a, u8>>,
}

/// The serving cell's signal, of which at least one measure is known. A range at the end of the
/// scale has an infinite bound.
#[derive(Clone, Debug)]
pub(crate) struct Signal<'a> {
    /// NR, or LTE for all of E-UTRA, NB-IoT included.
    pub radio: Radio,
    /// In dBm.
    pub rsrp: Option<Cited<'a, Range<f64>>>,
    /// In dB.
    pub rsrq: Option<Cited<'a, Range<f64>>>,
}

impl<'a> AtLine<'a> {
    /// What a frame says: nothing if it is of another channel or did not decode, and for `%XMONITOR`
    /// the operator, the registration and the signal, in that order.
    pub(crate) fn of(tree: &'a Tree) -> Vec<Self> {
        let is_sound = tree.channel() == Channel::At && tree.error().is_none();
        let Some(line) = tree.root().children().next().filter(|_| is_sound).map(Parameters) else {
            return Vec::new();
        };
        let facts = match line.0.name() {
            "+COPS" => vec![line.operator()],
            "AT+COPS" => vec![line.selection()],
            "AT+CIMI" => vec![line.text("IMSI").map(|imsi| Self::Imsi(imsi.value))],
            "+CESQ" | "%CESQ" => vec![
                line.signal(Radio::Lte, "rsrp", "rsrq"),
                line.signal(Radio::Nr, "ss_rsrp", "ss_rsrq"),
            ],
            "%XMONITOR" => {
                vec![line.operator(), line.registration(), line.signal(Radio::Lte, "rsrp", "rsrq")]
            }
            "AT+CFUN" => {
                let resets = line.value("rst") == Some(1);
                vec![line.number("fun").map(|level| Self::Functionality { level, resets })]
            }
            "+CEER" => vec![line.text("report").map(|text| Self::FailureReport {
                text,
                cause: values::reported_cause(text.value),
            })],
            _ => vec![line.registration(), line.network_error()],
        };
        facts.into_iter().flatten().collect()
    }
}

impl<'a, T> Cited<'a, T> {
    fn and_then<U>(self, read: impl FnOnce(T) -> Option<U>) -> Option<Cited<'a, U>> {
        Some(Cited { value: read(self.value)?, field: self.field })
    }
}

/// The field that holds a line's parameters.
#[derive(Clone, Copy)]
pub(super) struct Parameters<'a>(pub Field<'a>);

impl<'a> Parameters<'a> {
    fn number(self, name: &str) -> Option<Cited<'a, i64>> {
        let field = MaybeField::of(self.0.child(name)?);
        Some(Cited { value: field.integer()?, field })
    }

    pub(super) fn value(self, name: &str) -> Option<i64> {
        self.number(name).map(|number| number.value)
    }

    fn text(self, name: &str) -> Option<Cited<'a, &'a str>> {
        let field = self.0.child(name)?;
        let Value::Text(value) = field.value() else { return None };
        Some(Cited { value, field: MaybeField::of(field) })
    }

    pub(super) fn protocol(self) -> Option<MobilityProtocol> {
        MobilityProtocol::of_line(self.0.name())
    }

    fn radio(self) -> Option<Radio> {
        values::access_technology(self.value("AcT")?, self.0.name())?.0
    }

    /// TS 27.007 7.3: format 2 is the numeric one.
    pub(super) fn plmn(self) -> Option<Cited<'a, Plmn>> {
        let numeric = self.text("oper").filter(|_| self.value("format") == Some(2));
        numeric.or(self.text("plmn"))?.and_then(|digits| digits.parse().ok())
    }

    /// The cause that the network sent.
    pub(super) fn cause(self) -> Option<Cited<'a, u8>> {
        let standard = self.number("reject_cause").filter(|_| self.value("cause_type") == Some(0));
        let number = standard.or(self.number("error_code"))?;
        number.and_then(|cause| u8::try_from(cause).ok().filter(|&cause| cause != 0))
    }

    fn operator(self) -> Option<AtLine<'a>> {
        Some(AtLine::Operator { plmn: self.plmn()? })
    }

    /// TS 27.007 7.3: mode 0 is automatic, 1 manual, and 4 manual with a fallback to automatic.
    fn selection(self) -> Option<AtLine<'a>> {
        match self.value("mode")? {
            0 => Some(AtLine::Selection { plmn: None }),
            1 | 4 => Some(AtLine::Selection { plmn: self.plmn() }),
            _ => None,
        }
    }

    fn registration(self) -> Option<AtLine<'a>> {
        let stat = self.number("stat").or(self.number("reg_status"))?;
        let area = self.text("tac").or(self.text("lac"));
        let area = area.and_then(|area| area.and_then(values::area_code));
        let cell = self.text("ci").or(self.text("cell_id"));
        let cell = cell.and_then(|cell| cell.and_then(values::cell_identity));
        Some(AtLine::Registration(Registration {
            protocol: self.protocol()?,
            is_polled: self.value("n").or(self.value("reg_status")).is_some(),
            stat: stat.and_then(|stat| Some(Stat::of(stat).0))?,
            // Modems that know no cell also fill both places with zeros, or both with ones.
            area: area.filter(|area| cell.is_some() || area.value & 0xffff != 0xffff),
            cell: cell.filter(|cell| area.is_some() || cell.value != 0),
            radio: self.radio(),
            cause: self.cause(),
        }))
    }

    fn network_error(self) -> Option<AtLine<'a>> {
        self.number("error_code")?;
        Some(AtLine::NetworkError { protocol: self.protocol()?, cause: self.cause()? })
    }

    fn signal(self, radio: Radio, rsrp: &str, rsrq: &str) -> Option<AtLine<'a>> {
        let levels =
            |name| self.number(name)?.and_then(|index| Some(values::signal_levels(name, index)?.0));
        let (rsrp, rsrq) = (levels(rsrp), levels(rsrq));
        (rsrp.is_some() || rsrq.is_some()).then_some(AtLine::Signal(Signal { radio, rsrp, rsrq }))
    }
}

#[cfg(test)]
mod tests;

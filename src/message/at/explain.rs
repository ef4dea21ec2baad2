//! What the parameters of AT lines mean, in words (TS 27.007).

use std::ops::Range;

use super::line::Parameters;
use super::values::{self, MobilityProtocol, Stat};
use crate::base::Ef;
use crate::codec::tree::{Field, Value};
use crate::message::nas::Protocol;

pub(super) fn explain(field: Field<'_>) -> Option<String> {
    let line = Parameters(field.parent()?);
    match field.value() {
        Value::Integer(number) => explain_number(line, field.name(), number),
        Value::Text(text) => explain_text(line, field.name(), text),
        _ => None,
    }
}

fn explain_number(line: Parameters<'_>, name: &str, number: i64) -> Option<String> {
    let words = match (name, number) {
        ("n", _) => "which reports are switched on; this line answers a query",
        ("stat" | "reg_status", _) => Stat::of(number).1,
        ("AcT", _) => values::access_technology(number, line.0.name())?.1,
        ("cause_type", 0) => "the cause is the network's",
        ("cause_type", _) => "the cause is one of the modem's maker",
        ("reject_cause" | "error_code", _) => {
            return Some(cause(line.protocol()?, line.cause()?.value));
        }
        ("mode", 0) => "automatic selection",
        ("mode", 1) => "manual selection",
        ("mode", 2) => "deregistered",
        ("mode", 4) => "manual selection, or automatic if that fails",
        ("fun", 0) => "minimum functionality",
        ("fun", 1) => "full functionality",
        ("fun", 4) => "radio off",
        ("fun", _) => "a level of the modem's maker",
        ("rst", 1) => "restart first",
        ("command", 176) => "READ BINARY",
        ("command", 192) => "GET RESPONSE",
        ("command", 214) => "UPDATE BINARY",
        ("fileid", _) => Ef::with_id(number.try_into().ok()?)?.name(),
        ("sw1", _) => match (number, line.value("sw2")?) {
            (0x90, 0) | (0x91, _) => "success",
            (0x6a, 0x82) | (0x94, 0x04) => "file not found",
            (0x69, 0x82) | (0x98, 0x04) => "access denied",
            _ => return None,
        },
        ("rxlev" | "ber", 99) => "not known",
        ("rscp" | "ecno" | "rsrq" | "rsrp" | "ss_rsrq" | "ss_rsrp" | "ss_sinr", 255) => "not known",
        _ => return values::signal_levels(name, number).map(|(range, unit)| levels(range, unit)),
    };
    Some(words.into())
}

fn explain_text(line: Parameters<'_>, name: &str, text: &str) -> Option<String> {
    let or_none = |words: Option<String>| Some(words.unwrap_or_else(|| "not known".into()));
    match name {
        "tac" | "lac" => or_none(values::area_code(text).map(|code| format!("area {code}"))),
        "ci" | "cell_id" => or_none(values::cell_identity(text).map(|id| format!("cell {id}"))),
        "oper" | "plmn" => line.plmn().map(|plmn| plmn.value.to_string()),
        "report" => values::reported_cause(text).map(|(protocol, number)| cause(protocol, number)),
        _ => None,
    }
}

fn cause(protocol: MobilityProtocol, number: u8) -> String {
    let protocol = Protocol::from(protocol);
    let name = protocol.cause_name(number).unwrap_or("not a defined cause");
    format!("{} {number}: {name}", protocol.cause_type())
}

fn levels(Range { start, end }: Range<f64>, unit: &str) -> String {
    match (start.is_finite(), end.is_finite()) {
        (false, _) => format!("below {end} {unit}"),
        (_, false) => format!("{start} {unit} or more"),
        _ => format!("{start} to {end} {unit}"),
    }
}

//! The who-is-barred table.

use std::fmt::{self, Display, Formatter};

use super::style::{Ink, Style};
use super::verdict::{aside, one_line};
use crate::barring::{Cause, Group, Outcome, Roaming, WhoIsBarred};
use crate::base::AccessClasses;
use crate::render::words::{self, list, widest};

impl Display for WhoIsBarred {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        table(self, Style::default()).fmt(f)
    }
}

/// One line for a cell that treats everyone alike, and otherwise a row for each group.
pub(crate) fn table(who: &WhoIsBarred, style: Style) -> impl Display {
    fmt::from_fn(move |f| {
        let cell = words::cell(who.radio, who.cell);
        let missing = style.paint(Ink::FAINT, aside(&who.missing));
        match &who.groups[..] {
            [] if who.attempts.len() == 1 || who.access_category.is_some() => writeln!(
                f,
                "{}  {cell}: nobody is barred from {}{missing}",
                style.paint(Ink::GOOD, "OPEN"),
                words::attempts(&who.attempts, &[], who.access_category)
            ),
            [] => {
                writeln!(f, "{}  {cell}: nobody is barred{missing}", style.paint(Ink::GOOD, "OPEN"))
            }
            [group] if is_everyone(who, group) => {
                let outcome = group.answer.outcome;
                let attempts = words::attempts(&group.attempts, &who.attempts, who.access_category);
                let joint = if outcome == Outcome::Unknown { ":" } else { "," };
                let word = style.paint(outcome, outcome.name().to_uppercase());
                writeln!(
                    f,
                    "{word}  {attempts} by every device on {cell}{joint} {}{missing}",
                    group.reason
                )?;
                group
                    .step
                    .iter()
                    .filter(|step| !step.fields.is_empty())
                    .try_for_each(|step| writeln!(f, "  {}", one_line(step)))
            }
            _ => {
                let (ink, word) =
                    match who.groups.iter().all(|group| group.answer.outcome == Outcome::Unknown) {
                        true => (Ink::OPEN, "UNKNOWN"),
                        false => (Ink::MIXED, "RESTRICTED"),
                    };
                writeln!(f, "{}  {cell}{missing}", style.paint(ink, word))?;
                rows(f, who, style)
            }
        }
    })
}

fn every_class() -> AccessClasses {
    AccessClasses::ORDINARY | AccessClasses::SPECIAL
}

pub(crate) fn is_everyone(who: &WhoIsBarred, group: &Group) -> bool {
    (&group.plmns, &group.attempts, &group.roaming[..], group.eab, group.classes)
        == (&who.plmns, &who.attempts, Roaming::ALL, None, every_class())
}

/// A group's verdict, devices, classes and attempts in words.
pub(crate) fn columns(who: &WhoIsBarred, group: &Group) -> [String; 4] {
    use Roaming::{Home, Other, Preferred};
    let place = match group.roaming[..] {
        [Home] => Some("at home"),
        [Preferred] => Some("roaming on a preferred PLMN"),
        [Other] => Some("roaming, not on a preferred PLMN"),
        [Preferred, Other] => Some("roaming"),
        [Home, Preferred] => Some("at home or on a preferred PLMN"),
        [Home, Other] => Some("not roaming on a preferred PLMN"),
        _ => None,
    };
    // The devices with EAB also have low priority, and that is what these causes go by.
    let by_priority = [Cause::ImplicitReject, Cause::T3246, Cause::T3346].map(Some);
    let eab = group.eab.map(|eab| match (eab, by_priority.contains(&group.answer.cause)) {
        (true, true) => "with low priority",
        (true, false) => "with EAB",
        (false, _) => "without EAB",
    });
    let plmns = (group.plmns != who.plmns).then(|| format!("on {}", list(&group.plmns)));
    let devices = list(eab.into_iter().chain(place).chain(plmns.as_deref()));
    let classes =
        if group.classes == every_class() { "all".into() } else { group.classes.to_string() };
    [
        group.answer.to_string(),
        if devices.is_empty() { "all".into() } else { devices },
        classes,
        words::attempts(&group.attempts, &who.attempts, who.access_category),
    ]
}

/// Why a group gets its answer, as far as that holds for all its devices.
pub(crate) fn because(group: &Group) -> String {
    match &group.step {
        Some(step) if group.answer.outcome != Outcome::Unknown && !step.fields.is_empty() => {
            let caveat = step.caveat.map(|caveat| format!(" [{caveat}]")).unwrap_or_default();
            format!("{}, {}{caveat}", list(&step.fields), step.clause)
        }
        _ => group.reason.clone(),
    }
}

fn rows(f: &mut Formatter<'_>, who: &WhoIsBarred, style: Style) -> fmt::Result {
    let header = ["VERDICT", "DEVICES", "CLASSES", "ATTEMPTS"].map(String::from);
    let rows: Vec<[String; 4]> = who.groups.iter().map(|group| columns(who, group)).collect();
    let [a, b, c] =
        [0, 1, 2].map(|column| widest(rows.iter().chain([&header]).map(|row| &row[column])));
    let rest = |[_, devices, classes, attempts]: &[String; 4]| {
        format!("{devices:b$}   {classes:c$}   {attempts}")
    };
    writeln!(
        f,
        "  {}",
        style.paint(Ink::FAINT, format_args!("{:a$}   {}", header[0], rest(&header)))
    )?;
    for (group, row) in who.groups.iter().zip(&rows) {
        writeln!(f, "  {:a$}   {}", style.paint(group.answer.outcome, &row[0]), rest(row))?;
        writeln!(f, "    {}", style.paint(Ink::FAINT, because(group)))?;
    }
    let spares_special = |group: &Group| !(AccessClasses::SPECIAL & !group.classes).is_empty();
    let proviso = if who.groups.iter().any(spares_special) {
        "; classes 11-15 count only where valid"
    } else {
        ""
    };
    writeln!(
        f,
        "  {:a$}   any other device or attempt{proviso}",
        style.paint(Outcome::Allowed, "allowed")
    )
}

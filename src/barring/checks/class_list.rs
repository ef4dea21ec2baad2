//! The class check of 2G and 3G: a list of barred classes, with no draw (TS 22.011 4.3.1, 4.4).

use super::{nas_config, subscriber};
use crate::barring::Cause;
use crate::barring::engine::context::Context;
use crate::barring::engine::rule::{Flow, Rule};
use crate::base::AccessClasses;
use crate::codec::tree::MaybeField;

static EMERGENCY: Rule = Rule::new("emergency calls", "TS 22.011 4.4");

/// The list that governs an attempt.
#[derive(Clone, Copy)]
pub(crate) struct ClassList<'a> {
    /// Class 10 stands for emergency calls.
    pub barred: AccessClasses,
    pub field: MaybeField<'a>,
    /// The message that sends it.
    pub block: &'static str,
    pub cause: Cause,
}

/// One open class that is valid here is enough. For an emergency call, class 10 takes the place of
/// the class in 0..9.
pub(crate) fn check(context: &mut Context<'_>, rule: &Rule, list: ClassList<'_>) -> Flow {
    let is_emergency = nas_config::is_emergency_call(context);
    let rule = if is_emergency { &EMERGENCY } else { rule };
    let (is_open, classes) = deciding_classes(context, list.barred);
    let (words, fields) = (classes.in_words(), [list.field]);
    match (is_open, is_emergency) {
        (true, true) if classes == AccessClasses::EMERGENCY => {
            context.ok(rule, "emergency calls are open", &fields)
        }
        (true, true) => {
            let text = format_args!("emergency calls are barred, but not for {words}");
            context.ok(rule, text, &fields)
        }
        (true, false) if classes.is_empty() => context.ok(rule, "classes 0-9 are open", &fields),
        (true, false) => context.ok(rule, format_args!("the list admits {words}"), &fields),
        (false, true) => {
            let text = "emergency calls are barred without an open class 11-15";
            context.bar(rule, list.cause, text, &fields);
            return Err(context.lifts(format_args!("{} opens emergency calls", list.block)));
        }
        (false, false) if classes.is_empty() => {
            context
                .bar(rule, list.cause, "the device has no valid class", &[])
                .given("profile access_classes");
            return Err(context.lifts("the card holds a class in 0-9"));
        }
        (false, false) => {
            context.bar(rule, list.cause, format_args!("the list bars {words}"), &fields);
            return Err(context.lifts(format_args!("{} stops barring {words}", list.block)));
        }
    };
    Ok(())
}

/// Whether a list admits the device. With that come the device's classes that admit it, or else those
/// that are barred. If no class in 0..9 is barred, the device's own class does not need to be known.
pub(crate) fn deciding_classes(
    context: &mut Context<'_>,
    barred: AccessClasses,
) -> (bool, AccessClasses) {
    let is_emergency = nas_config::is_emergency_call(context);
    let (is_hit, own) = match context.profile.access_classes {
        _ if is_emergency => (barred.contains(10), AccessClasses::EMERGENCY),
        Some(classes)
            if !classes.intersects(AccessClasses::ORDINARY) && !context.question.is_any_device =>
        {
            (true, AccessClasses::default())
        }
        _ if !barred.intersects(AccessClasses::ORDINARY) => (false, AccessClasses::default()),
        _ => subscriber::is_hit_by(context, barred),
    };
    if !is_hit {
        return (true, own & !barred);
    }
    let special = subscriber::special_classes(context);
    match special & !barred {
        open if open.is_empty() => (false, own | special),
        open => (true, open),
    }
}

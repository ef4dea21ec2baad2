//! The class check of 2G and 3G: a list of barred classes, with no draw (TS 22.011 4.3.1, 4.4).

use crate::barring::engine::context::{Context, Flow, Rule};
use crate::barring::{Attempt, Cause, Timer};
use crate::base::AccessClasses;
use crate::codec::tree::MaybeField;

static EMERGENCY: Rule = Rule::new("emergency calls", "TS 22.011 4.4");
static CS_BACK_OFF: Rule = Rule::new("extended wait time", "TS 24.008 4.4.4.9")
    .with_caveat("the rejected request is taken to be in this domain");
static PS_BACK_OFF: Rule = Rule { clause: "TS 24.008 4.7.3.1.5", ..CS_BACK_OFF };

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

impl Context<'_> {
    /// One open class that is valid here is enough. For an emergency call, class 10 takes the place of
    /// the class in 0..9.
    pub(crate) fn check_classes(&mut self, rule: &Rule, list: ClassList<'_>) -> Flow {
        let is_emergency = self.attempt() == Attempt::Emergency;
        let rule = if is_emergency { &EMERGENCY } else { rule };
        let (is_open, classes) = self.deciding_classes(list.barred);
        let (words, fields) = (classes.in_words(), [list.field]);
        match (is_open, is_emergency) {
            (true, true) if classes == AccessClasses::EMERGENCY => {
                self.ok(rule, "emergency calls are open", &fields)
            }
            (true, true) => {
                let text = format_args!("emergency calls are barred, but not for {words}");
                self.ok(rule, text, &fields)
            }
            (true, false) if classes.is_empty() => self.ok(rule, "classes 0-9 are open", &fields),
            (true, false) => self.ok(rule, format_args!("the list admits {words}"), &fields),
            (false, true) => {
                let text = "emergency calls are barred without an open class 11-15";
                self.bar(rule, list.cause, text, &fields);
                return Err(self.lifts(format_args!("{} opens emergency calls", list.block)));
            }
            (false, false) if classes.is_empty() => {
                self.bar(rule, list.cause, "the device has no valid class", &[])
                    .given("profile access_classes");
                return Err(self.lifts("the card holds a class in 0-9"));
            }
            (false, false) => {
                self.bar(rule, list.cause, format_args!("the list bars {words}"), &fields);
                return Err(self.lifts(format_args!("{} stops barring {words}", list.block)));
            }
        };
        Ok(())
    }

    /// Whether a list admits the device, and its open classes, or else its barred ones. If every class
    /// in 0..9 admits it, which is its own is not asked.
    pub(crate) fn deciding_classes(&mut self, barred: AccessClasses) -> (bool, AccessClasses) {
        let is_emergency = self.attempt() == Attempt::Emergency;
        let (is_hit, own) = match self.profile.access_classes {
            _ if is_emergency => (barred.contains(10), AccessClasses::EMERGENCY),
            Some(classes)
                if !classes.intersects(AccessClasses::ORDINARY) && !self.case.is_census =>
            {
                (true, AccessClasses::default())
            }
            _ if !barred.intersects(AccessClasses::ORDINARY) => (false, AccessClasses::default()),
            _ => self.is_hit_by(barred),
        };
        if !is_hit {
            return (true, own & !barred);
        }
        let special = self.special_classes();
        match special & !barred {
            open if open.is_empty() => (false, own | special),
            open => (true, open),
        }
    }

    /// Holds an attempt back while the extended wait time of its domain runs.
    pub(crate) fn back_off_in_domain(&mut self) -> Flow {
        if self.is_circuit_switched() {
            self.back_off(Timer::T3246, &CS_BACK_OFF)
        } else {
            self.back_off(Timer::T3346, &PS_BACK_OFF)
        }
    }
}

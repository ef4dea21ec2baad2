//! Conditions for camping on a cell that several radios have in common.

use super::Cause;
use super::inquiry::{Flow, Inquiry, Rule};
use crate::identity::AccessClasses;
use crate::tree::{Spot, View};

impl Inquiry<'_> {
    /// A cell that `flag` in `block` reserves for operator use admits only a valid class 11 or 15.
    /// Classes 12 to 14 do not help.
    pub(super) fn require_operator_class(
        &mut self,
        rule: &Rule,
        flag: Spot<'_>,
        block: &str,
    ) -> Flow {
        let own = self.special_classes() & AccessClasses::from_iter([11, 15]);
        if own.is_empty() {
            self.bar(
                rule,
                Cause::CellReserved,
                "cell is reserved for classes 11 and 15 in their home network",
                &[flag],
            );
            return Err(self.lifts(format_args!("{block} no longer reserves the cell")));
        }
        self.ok(
            rule,
            format_args!("cell is reserved, but admits {}", own.in_words()),
            &[flag],
        );
        Ok(())
    }

    /// A cell serves `devices` only if it sends `flag`. `key` is the profile's capability.
    pub(super) fn require_support(
        &mut self,
        rule: &Rule,
        flag: Spot<'_>,
        devices: &str,
        key: &str,
    ) -> Flow {
        let given = format_args!("profile device.{key}");
        if flag.is_present() {
            self.ok(rule, format_args!("cell serves {devices}"), &[flag])
                .given(given);
            return Ok(());
        }
        self.bar(
            rule,
            Cause::Unsupported,
            format_args!("cell does not serve {devices}"),
            &[flag],
        )
        .given(given);
        Err(self.lifts(format_args!("the cell announces that it serves {devices}")))
    }

    /// The device must support one of the cell's E-UTRA `bands`.
    pub(super) fn require_band(&mut self, rule: &Rule, bands: &[Spot<'_>]) -> Flow {
        let Some(own) = &self.device().bands else {
            return Ok(());
        };
        match bands
            .iter()
            .find(|band| own.iter().any(|&own| band.integer() == Some(own.into())))
        {
            Some(&band) => self
                .ok(rule, "device supports a band of the cell", &[band])
                .given("profile device.bands"),
            None => {
                self.bar(
                    rule,
                    Cause::Unsupported,
                    "device supports none of the cell's bands",
                    bands,
                );
                return Err(self
                    .given("profile device.bands")
                    .lifts("the cell adds a band that the device supports"));
            }
        };
        Ok(())
    }
}

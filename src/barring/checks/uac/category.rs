//! The access category of an attempt (TS 24.501 4.5.2, table 4.5.2.2).

use crate::barring::Attempt;
use crate::barring::checks::subscriber::Category;
use crate::barring::engine::context::{Context, Flow, Rule};
use crate::codec::tree::{List, MaybeField, View};
use crate::message::rrc::meaning::access_category_in_words;

pub(crate) const PAGING: u8 = 0;
const DELAY_TOLERANT: u8 = 1;
pub(crate) const EMERGENCY: u8 = 2;
const SIGNALLING: u8 = 3;
const VOICE: u8 = 4;
const VIDEO: u8 = 5;
const SMS: u8 = 6;
const DATA: u8 = 7;
pub(crate) const IMS_REGISTRATION: u8 = 9;
pub(crate) const EXCEPTION_DATA: u8 = 10;

static CATEGORY: Rule = Rule::new("access category", "TS 24.501 4.5.2");
static GROUP: Rule = Rule::new("access category 1", "TS 22.261 6.22.2.3");

/// Which devices configured for EAB the cell puts into category 1: `a`, `b`, `c` or none.
#[derive(Clone, Copy)]
pub(crate) struct Assistance<'a> {
    /// One value for each network, in order. If it is present, `common` does not count.
    pub per_plmn: List<'a, MaybeField<'a>>,
    pub common: MaybeField<'a>,
}

impl<'a> Context<'a> {
    /// The attempt's access category, which is reported as a step.
    pub(crate) fn categorise(&mut self, assistance: Assistance<'a>) -> Flow<u8> {
        if let Some(asked) = self.request.access_category {
            let words = access_category_in_words(asked.into());
            self.ok(&CATEGORY, format_args!("access category {asked} ({words}), as asked"), &[])
                .given("--access-category");
            return Ok(asked);
        }
        let own = match self.attempt() {
            Attempt::PagingResponse => PAGING,
            Attempt::Emergency => EMERGENCY,
            _ if self.is_exception_data() => EXCEPTION_DATA,
            Attempt::MoVoice => VOICE,
            Attempt::MoVideo => VIDEO,
            Attempt::MoSms => SMS,
            Attempt::Attach | Attempt::MoSignalling => SIGNALLING,
            _ => DATA,
        };
        // Category 1 ranks below paging, emergency and exception data, and replaces all the others.
        let category =
            if (SIGNALLING..=DATA).contains(&own) && self.is_delay_tolerant(assistance)? {
                let text = "access category 1 (delay tolerant) replaces the attempt's own";
                self.ok(&CATEGORY, text, &[]).given("profile nas.eab");
                DELAY_TOLERANT
            } else {
                let words = access_category_in_words(own.into());
                self.ok(
                    &CATEGORY,
                    format_args!("the attempt has access category {own} ({words})"),
                    &[],
                );
                own
            };
        // Without the message that could put the device into category 1, its category is not known.
        let is_sure = assistance.common.nearest().is_some()
            || self.missing.is_empty()
            || self.profile.nas.eab == Some(false)
            || !(SIGNALLING..=DATA).contains(&own);
        self.access_category = is_sure.then_some(category);
        Ok(category)
    }

    /// Neither low priority nor a class 11 to 15 plays a part.
    fn is_delay_tolerant(&mut self, assistance: Assistance<'a>) -> Flow<bool> {
        let Assistance { per_plmn, common } = assistance;
        if !(per_plmn.is_present() || common.is_present()) || !self.is_configured_for_eab() {
            return Ok(false);
        }
        if self.overrides() {
            self.ok(&CATEGORY, "EAB is overridden, so access category 1 does not apply", &[])
                .given("--override-eab, profile nas.eab_override");
            return Ok(false);
        }
        let field = match per_plmn.present() {
            Some(list) => self.positional(list, &GROUP)?,
            None => common,
        };
        let Some(group) = Category::read(field) else {
            self.ok(&GROUP, "this PLMN puts no device into access category 1", &[field]);
            return Ok(false);
        };
        Ok(self.is_in_category(group, &GROUP, field))
    }
}

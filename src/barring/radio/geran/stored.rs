//! Reading a cell's stored messages, several of which can give the same value.

use super::{SI1, SI2, SI2BIS, SI3, SI3_REST, SI4, SI9, SI9_RACH, SI13, SI21, SI22};
use crate::barring::{Block, SysInfo};
use crate::codec::csn1::At;
use crate::codec::tree::{MaybeField, View};
use crate::message::geran::Block as Message;
use crate::message::geran::typed::{
    AdditionalPlmn, LocationArea, NetworkSharing, RachControlParameters, Si3RestOctets,
};

/// The messages whose only part in access is their RACH control parameters. At most one is held.
pub(super) const RACH_ONLY: [Block; 4] = [SI1, SI2, SI2BIS, SI9_RACH];

/// Whether a cell sends SI21, with the field that says so.
#[derive(Clone, Copy)]
pub(super) enum Announcement<'a> {
    Sent(MaybeField<'a>),
    NotSent(MaybeField<'a>),
    /// SI3 leaves it to SI9, which is not held.
    LeftToSi9(MaybeField<'a>),
    Unknown,
}

#[derive(Clone, Copy)]
pub(super) struct Stored<'a>(pub &'a SysInfo);

impl<'a> Stored<'a> {
    pub(super) fn message(self, block: Block) -> Message<'a> {
        self.0.latest(block)
    }

    /// The instances of SI21 or SI22 in the order of their indices.
    pub(super) fn instances(self, block: Block) -> impl Iterator<Item = Message<'a>> + Clone {
        (0..8).filter_map(move |instance| self.message(block.with_instance(instance)).present())
    }

    /// The first instance of SI21 or SI22 that is not held.
    pub(super) fn first_lacking(self, block: Block) -> Block {
        let mut all = (0..8).map(|instance| block.with_instance(instance));
        all.find(|&block| !self.message(block).is_present()).unwrap_or(block)
    }

    pub(super) fn is_complete(self, block: Block) -> bool {
        let count = self.instances(block).find_map(Message::instance).map(|it| it.count);
        count.is_some_and(|count| self.instances(block).count() == usize::from(count) + 1)
    }

    pub(super) fn bears_on_access(self) -> bool {
        self.rach().0.is_present()
            || self.rest_octets().is_present()
            || self.instances(SI21).chain(self.instances(SI22)).next().is_some()
    }

    /// The latest RACH control parameters, and the message that brought them.
    pub(super) fn rach(self) -> (At<'a, RachControlParameters>, Block) {
        let mut sources = RACH_ONLY.into_iter().chain([SI4]);
        let block = sources.find(|&block| self.message(block).is_present()).unwrap_or(SI3);
        (self.message(block).rach_control_parameters(), block)
    }

    pub(super) fn rest_octets(self) -> At<'a, Si3RestOctets> {
        let message = self.message(SI3_REST).present();
        message.unwrap_or(self.message(SI3)).si3_rest_octets()
    }

    /// CBQ, which is absent if it counts as 0. `None` if no message that is held settles it.
    pub(super) fn cbq(self) -> Option<MaybeField<'a>> {
        let si4 = self.message(SI4).si4().present();
        let from_si4 = si4.map(|si4| si4.rest_octets().selection_parameters().cbq());
        let from_si3 = self.rest_octets().present().map(|rest| rest.selection_parameters().cbq());
        // TS 44.018 10.5.2.4: with ACS set, what SI4 leaves out may be in SI7 and SI8.
        let may_be_elsewhere =
            si4.is_some_and(|si4| si4.cell_selection_parameters().acs().is_true());
        from_si4.and_then(View::present).or(from_si3).or(from_si4.filter(|_| !may_be_elsewhere))
    }

    /// If SI13 describes a PBCCH in place of the parameters of packet access: the place of those.
    pub(super) fn pbcch(self) -> Option<MaybeField<'a>> {
        let parameters = self.message(SI13).si13().rest_octets().present()?.without_pbcch();
        (!parameters.is_present()).then_some(parameters.untyped())
    }

    pub(super) fn lacks_gprs(self) -> bool {
        self.rest_octets().is_present() && !self.rest_octets().gprs_indicator().is_present()
    }

    /// Its network is the Common PLMN.
    pub(super) fn location_area(self) -> At<'a, LocationArea> {
        let from_si3 = self.message(SI3).si3().location_area().present();
        from_si3.unwrap_or(self.message(SI4).si4().location_area())
    }

    /// TS 44.018 3.2.1, 10.5.2.34.
    pub(super) fn si21_announcement(self) -> Announcement<'a> {
        let (rest, si9) = (self.rest_octets(), self.message(SI9).si9());
        if rest.is_present() && !rest.si9_where().is_present() {
            return match rest.si21_position().present() {
                Some(position) => Announcement::Sent(position),
                None => Announcement::NotSent(rest.si21_position()),
            };
        }
        match si9.si21_announcement() {
            Some(entry) => Announcement::Sent(entry.info_type_5()),
            None if si9.is_present() => Announcement::NotSent(si9.scheduling_info().untyped()),
            None if rest.is_present() => Announcement::LeftToSi9(rest.si9_where()),
            None => Announcement::Unknown,
        }
    }

    pub(super) fn si22_indicator(self) -> MaybeField<'a> {
        self.message(SI3).si3().control_channel_description().si22ind()
    }

    /// Whether SI3 says that there is no SI22.
    pub(super) fn is_unshared(self) -> bool {
        self.si22_indicator().is_present() && !self.si22_indicator().is_true()
    }

    /// What each instance of SI22 says. An incomplete set says nothing.
    pub(super) fn sharing(self) -> impl Iterator<Item = At<'a, NetworkSharing>> {
        let is_complete = self.is_complete(SI22);
        let instances = self.instances(SI22).filter(move |_| is_complete);
        instances.filter_map(|message| message.si22().rest_octets().network_sharing().present())
    }

    pub(super) fn additional_plmns(self) -> impl Iterator<Item = At<'a, AdditionalPlmn>> {
        self.sharing().flat_map(|sharing| sharing.additional_plmns().iter())
    }
}

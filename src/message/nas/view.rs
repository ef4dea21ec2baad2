//! A decoded NAS message as the rules read it, whichever protocol it belongs to.

use super::identity::{Imsi, imsi_in};
use super::layout::{CIPHERED, Family, Kind, Message, Procedure, Protocol};
use super::tables::{SHORT_SERVICE_REQUEST, system_of};
use crate::base::channel::Channel;
use crate::codec::tree::{Field, MaybeField, Tree, View};

const SECURITY_HEADER: &str = "security_header";

/// A NAS message. The methods that give a [`MaybeField`] give an absent one if the message does not have
/// the element, or if its contents do not decode, which a device takes for the same (TS 24.301 7.7.1).
#[derive(Clone, Copy)]
pub(crate) struct NasMessage<'a> {
    message: Field<'a>,
    /// `None` if the message is ciphered or its type is not known.
    layout: Option<(&'static Family, &'static Message)>,
}

/// What a message's own octets say of its integrity protection.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum SecurityHeader {
    /// It has a security header, so it was protected.
    Present,
    /// It has none on a channel that keeps them, so a downlink message was not protected. Loggers remove
    /// the header of an uplink message on every channel.
    Absent,
    /// The channel is one whose headers the logger removes, so nothing is known.
    Removed,
    /// MM and GMM have no such header. The radio layers protect them.
    NotUsed,
}

/// What a network's detach asks of the device (TS 24.301 9.9.3.7, TS 24.501 9.11.3.20).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Reattach {
    Required,
    NotRequired,
    /// Only the CS domain is detached.
    ImsiDetach,
    /// Only the access outside 3GPP, such as Wi-Fi, is deregistered.
    OtherAccessOnly,
}

/// What a request is for. More than one may hold, as for a CS fallback to make an emergency call.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct RequestKind {
    pub emergency: bool,
    /// It answers a page.
    pub paged: bool,
    pub periodic: bool,
    pub cs_fallback: bool,
    /// It asks for the CS domain too.
    pub combined: bool,
}

/// The message behind any security header.
pub(super) fn message_field(tree: &Tree) -> Option<Field<'_>> {
    tree.root().children().find(|child| child.name() != SECURITY_HEADER)
}

impl<'a> NasMessage<'a> {
    /// `None` unless the tree is of a NAS channel and decoded without an error.
    pub(crate) fn of(tree: &'a Tree) -> Option<Self> {
        let is_sound = tree.channel().is_nas() && tree.error().is_none();
        is_sound.then(|| message_field(tree).map(Self::at))?
    }

    fn at(message: Field<'a>) -> Self {
        let mut layouts = system_of(message.tree().channel()).messages();
        let layout = layouts.find(|(_, it)| std::ptr::eq(&it.label, message.node().label));
        Self { message, layout }
    }

    /// The whole message without its security header, for a verdict to cite.
    pub(crate) fn field(self) -> MaybeField<'a> {
        MaybeField::of(self.message)
    }

    /// The protocol. A ciphered message counts as one of EMM or 5GMM, whose header it has. `None` for
    /// other protocols, such as call control, and for a type of message that is not known.
    pub(crate) fn protocol(self) -> Option<Protocol> {
        match self.layout {
            Some((family, _)) => family.protocol,
            None if self.kind() == Kind::Ciphered => {
                system_of(self.message.tree().channel()).families[0].protocol
            }
            None => None,
        }
    }

    /// What the message does. A DL NAS TRANSPORT that carries a [session reject](Self::session_reject)
    /// counts as one.
    pub(crate) fn kind(self) -> Kind {
        let request_type = self.element("type").identifier();
        match self.layout.map(|(_, message)| message.kind) {
            None if self.message.name() == CIPHERED.name => Kind::Ciphered,
            Some(Kind::Other) if self.carried_reject().is_some() => Kind::SessionReject,
            // 5GS has one message for the first registration and for updates.
            Some(Kind::Request(Procedure::Attach))
                if matches!(
                    request_type,
                    Some("mobility" | "periodic" | "disaster-roaming-mobility")
                ) =>
            {
                Kind::Request(Procedure::Update)
            }
            kind => kind.unwrap_or(Kind::Other),
        }
    }

    /// The specification's name for the message, such as `TRACKING AREA UPDATE REJECT`.
    pub(crate) fn name(self) -> String {
        let key = self.message.name();
        let key = key.strip_suffix("Uplink").or(key.strip_suffix("Downlink")).unwrap_or(key);
        let mut name = String::new();
        for letter in key.chars() {
            if letter.is_ascii_uppercase() && !name.is_empty() {
                name.push(' ');
            }
            name.push(letter.to_ascii_uppercase());
        }
        name
    }

    pub(crate) fn security_header(self) -> SecurityHeader {
        let is_own_header =
            |(family, _): (&Family, _)| std::ptr::eq(family, &SHORT_SERVICE_REQUEST);
        let has_header =
            self.security_header_field().is_present() || self.layout.is_some_and(is_own_header);
        match self.message.tree().channel() {
            _ if has_header => SecurityHeader::Present,
            Channel::NasEpsPlain | Channel::Nas5gsPlain => SecurityHeader::Removed,
            Channel::GsmDtap => SecurityHeader::NotUsed,
            _ => SecurityHeader::Absent,
        }
    }

    /// The place of the security header, for a verdict to cite.
    pub(crate) fn security_header_field(self) -> MaybeField<'a> {
        MaybeField::of(self.message.tree().root()).member(SECURITY_HEADER)
    }

    /// The message's octets without a security header or padding, which are alike in all its copies.
    /// The exception is the send sequence number of an uplink MM message, which a lower layer may set.
    pub(crate) fn plain_octets(self) -> &'a [u8] {
        let span = self.message.span();
        // Only padding can follow the last element, or the header if there is no element.
        let end = self.layout.map_or(span.end, |(family, _)| {
            let ends = self.message.children().map(|child| child.span().end);
            ends.fold(span.start + family.header_bits(), usize::max)
        });
        &self.message.tree().bytes()[span.start / 8..end.div_ceil(8)]
    }

    /// The cause of a reject or detach, or why an accept is for the PS domain only.
    pub(crate) fn cause(self) -> MaybeField<'a> {
        self.element("cause")
    }

    /// The session reject that this message is, or that it carries. That has a [protocol](Self::protocol),
    /// a [cause](Self::cause) and a [back-off timer](Self::back_off_timer) of its own.
    pub(crate) fn session_reject(self) -> Option<Self> {
        Some(self).filter(Self::is_session_reject).or_else(|| self.carried_reject())
    }

    fn is_session_reject(&self) -> bool {
        self.layout.is_some_and(|(_, message)| message.kind == Kind::SessionReject)
    }

    fn carried_reject(self) -> Option<Self> {
        let container = self.first_of(&["ESM_message", "payload"]).field()?;
        container.children().next().map(Self::at).filter(Self::is_session_reject)
    }

    pub(crate) fn has_extended_cause(self) -> bool {
        self.element("extended_cause").is_present()
    }

    /// A 5GS accept's service area list, or else its operator-defined access categories.
    pub(crate) fn service_restrictions(self) -> MaybeField<'a> {
        let names = ["service_area_list", "operator-defined_access_categories"];
        let mut elements =
            names.into_iter().map(|name| self.field().member::<MaybeField<'a>>(name));
        elements.find_map(View::present).unwrap_or_default()
    }

    /// Bit 1 of the extended EMM cause.
    pub(crate) fn e_utran_not_allowed(self) -> MaybeField<'a> {
        self.element("extended_cause").member("E-UTRAN_not_allowed")
    }

    /// Bit 3 of the extended EMM cause.
    pub(crate) fn nb_iot_not_allowed(self) -> MaybeField<'a> {
        self.element("extended_cause").member("NB-IoT_not_allowed")
    }

    /// T3346, or T3246 in MM, or the back-off timer of a session reject.
    pub(crate) fn back_off_timer(self) -> MaybeField<'a> {
        match self.protocol() {
            Some(Protocol::Mm) => self.element("T3246"),
            Some(Protocol::Esm | Protocol::FiveGsm) => self.element("back_off_timer"),
            _ => self.element("T3346"),
        }
    }

    /// The wait after the last of several failed attempts: T3402, T3502 or T3302.
    pub(crate) fn long_retry_timer(self) -> MaybeField<'a> {
        match self.protocol() {
            Some(Protocol::FiveGmm) => self.element("T3502"),
            Some(Protocol::Gmm) => self.element("T3302"),
            _ => self.element("T3402"),
        }
    }

    /// The wait for CS fallback.
    pub(crate) fn t3442(self) -> MaybeField<'a> {
        self.element("T3442")
    }

    /// The service gap.
    pub(crate) fn t3447(self) -> MaybeField<'a> {
        self.element("T3447")
    }

    /// The back-off for data over the control plane.
    pub(crate) fn t3448(self) -> MaybeField<'a> {
        self.element("T3448")
    }

    /// The flag in a request that is true if the device is configured for low priority.
    pub(crate) fn low_priority(self) -> MaybeField<'a> {
        self.element("low_priority")
    }

    /// The type of a request or detach, or the result in an accept, for a verdict to cite.
    pub(crate) fn type_field(self) -> MaybeField<'a> {
        self.first_of(&["type", "result", "re-registration_required"])
    }

    /// What a request is for. The short SERVICE REQUEST of EPS does not say.
    pub(crate) fn request_kind(self) -> RequestKind {
        let name = self.element("type").identifier().unwrap_or_default();
        RequestKind {
            emergency: name.starts_with("emergency"),
            paged: name.starts_with("paged"),
            periodic: name == "periodic",
            cs_fallback: name.ends_with("CSFB"),
            combined: name.starts_with("combined"),
        }
    }

    /// Whether an EPS or GPRS accept is for the CS domain too.
    pub(crate) fn is_combined_accept(self) -> bool {
        self.element("result").identifier().is_some_and(|name| name.starts_with("combined"))
    }

    /// What a [`Kind::NetworkDetach`] asks for.
    pub(crate) fn reattach(self) -> Reattach {
        match self.element("type").identifier() {
            _ if self.element("access").is("non-3GPP") => Reattach::OtherAccessOnly,
            _ if self.element("re-registration_required").is_true() => Reattach::Required,
            Some("re-attach-required") => Reattach::Required,
            Some("IMSI-detach") => Reattach::ImsiDetach,
            _ => Reattach::NotRequired,
        }
    }

    /// The flag in a [`Kind::DeviceDetach`] that is true if the device is being switched off. MM's IMSI
    /// DETACH INDICATION has none.
    pub(crate) fn switch_off(self) -> MaybeField<'a> {
        self.element("switch_off")
    }

    /// The number of the algorithm that a SECURITY MODE COMMAND chooses. 0 is the null algorithm.
    pub(crate) fn ciphering_algorithm(self) -> MaybeField<'a> {
        self.element("ciphering_algorithm")
    }

    /// The IMSI by which a device names itself in a request, a detach or an identity response.
    pub(crate) fn imsi(self) -> Option<Imsi> {
        imsi_in(self.element("identity").field()?)
    }

    /// The tracking areas that an accept registers the device in. Read it with `tracking_areas_in`.
    pub(crate) fn tai_list(self) -> MaybeField<'a> {
        self.element("TAI_list")
    }

    /// The LAI or RAI of an accept. Read it with `area_of`.
    pub(crate) fn location_area(self) -> MaybeField<'a> {
        self.first_of(&["LAI", "RAI"])
    }

    /// Read it with `plmns_in`.
    pub(crate) fn equivalent_plmns(self) -> MaybeField<'a> {
        self.element("equivalent_PLMNs")
    }

    /// The areas to add to those forbidden for roaming. Read it with `tracking_areas_in`.
    pub(crate) fn forbidden_tais_for_roaming(self) -> MaybeField<'a> {
        self.element("forbidden_TAIs_roaming")
    }

    /// The areas to add to those forbidden for regional provision of service.
    pub(crate) fn forbidden_tais_for_regional_service(self) -> MaybeField<'a> {
        self.element("forbidden_TAIs_regional")
    }

    fn element(self, name: &'static str) -> MaybeField<'a> {
        let element: MaybeField<'a> = self.field().member(name);
        let is_unreadable = element.field().is_some_and(|field| field.node().unknown);
        if is_unreadable { MaybeField::default() } else { element }
    }

    fn first_of(self, names: &[&'static str]) -> MaybeField<'a> {
        let present = names.iter().find_map(|name| self.element(name).present());
        present.unwrap_or_else(|| self.element(names[0]))
    }
}

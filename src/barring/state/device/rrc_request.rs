//! A device's request for a connection, and what it shows of the attempt behind it.

use super::connection::NasRequest;
use crate::barring::{Attempt, Core, Domain, Request};
use crate::codec::tree::{Field, MaybeField, View};
use crate::message::nas::{NasMessage, Procedure, Protocol};

/// What a request for a connection shows of the attempt behind it.
pub(crate) struct ConnectionRequest<'a> {
    pub cause: Field<'a>,
    /// The core network that it is bound for.
    pub core: Core,
    /// Every kind of attempt that can lie behind the cause.
    pub attempts: &'static [Attempt],
    /// The kinds of attempt that get this cause when they have to wait for a tracking area update.
    pub via_tau: &'static [Attempt],
    /// An access category that also gets this cause, and that none of `attempts` has.
    pub category: Option<u8>,
}

impl<'a> ConnectionRequest<'a> {
    /// What the NAS request in `message` shows, and its domain on 2G and 3G. `None` for the short SERVICE
    /// REQUEST, which does not say whether it answers a page.
    pub(crate) fn of_nas(
        request: NasRequest,
        message: NasMessage<'a>,
    ) -> Option<(Self, Option<Domain>)> {
        use Attempt::*;
        let attempts: &[Attempt] = match (request.procedure, request.protocol) {
            _ if request.kind.emergency => &[Emergency],
            _ if request.kind.paged => &[PagingResponse],
            (Procedure::Service, _) if !message.type_field().is_present() => return None,
            (Procedure::Service, _) => &[MoData, MoVoice, MoVideo, MoSms, MoCsfb, ExceptionData],
            (_, Protocol::Mm) => &[LocationUpdate],
            _ => &[Attach, ExceptionData],
        };
        let via_tau: &[Attempt] = match (request.procedure, request.protocol) {
            (Procedure::Update, Protocol::Emm) => &[MoVoice, MoVideo, MoSms],
            _ => &[],
        };
        let (core, domain) = match request.protocol {
            Protocol::Mm => (Core::Epc, Some(Domain::Cs)),
            Protocol::Gmm => (Core::Epc, Some(Domain::Ps)),
            Protocol::Emm | Protocol::Esm => (Core::Epc, None),
            Protocol::FiveGmm | Protocol::FiveGsm => (Core::FiveGc, None),
        };
        let cause = message.field().field()?;
        Some((Self { cause, core, attempts, via_tau, category: None }, domain))
    }

    /// Whether NAS gave the request low priority, or `None` if the cause does not tell. Such a request
    /// has the cause `delayTolerantAccess` (TS 24.301 table D.1.1, TS 24.008 table L.1.2).
    pub(crate) fn is_low_priority(&self) -> Option<bool> {
        match MaybeField::of(self.cause).identifier()? {
            spare if spare.starts_with("spare") => None,
            cause => Some(cause.starts_with("delayTolerantAccess")),
        }
    }

    /// Every request that can lie behind this one in these circumstances, the likeliest first. That
    /// includes each choice that an application makes and that the air does not show.
    pub(crate) fn candidates(&self, circumstances: &Request) -> impl Iterator<Item = Request> {
        let plain = |attempt| Request {
            core: self.core,
            access_category: None,
            connected: false,
            via_tau: false,
            ..circumstances.with_attempt(attempt)
        };
        let direct = self.attempts.iter().map(move |&attempt| plain(attempt));
        let waiting =
            self.via_tau.iter().map(move |&attempt| Request { via_tau: true, ..plain(attempt) });
        let by_category = self
            .category
            .map(|_| Request { access_category: self.category, ..plain(Attempt::MoData) });
        let in_domains = direct.flat_map(|request| {
            // The attempt's usual domain first, and then either, unless the domain is known.
            let domains =
                [None, Some(Domain::Cs), Some(Domain::Ps)].map(|it| request.domain.or(it));
            domains.map(|domain| Request { domain, ..request.clone() })
        });
        in_domains.chain(waiting).chain(by_category).flat_map(|request| {
            let categories = [None].into_iter().chain((1..=16).map(Some));
            let choices = categories.flat_map(|category| [(category, false), (category, true)]);
            choices.map(move |(category, overrides)| Request {
                acdc_category: request.acdc_category.or(category),
                override_eab: request.override_eab || overrides,
                ..request.clone()
            })
        })
    }
}

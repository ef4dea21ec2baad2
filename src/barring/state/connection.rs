//! A device's request for a connection: what it shows of the attempt, and what that does to the timers.

use crate::barring::{Attempt, Block, Core, Request, Rules, Timer, Update};
use crate::codec::tree::{Field, MaybeField, View};

/// The last request, held until the cell answers it.
const REQUEST: Block = Block::named("RRCConnectionRequest");

/// What a request for a connection shows of the attempt behind it.
pub(crate) struct ConnectionRequest<'a> {
    pub cause: Field<'a>,
    /// The core network that it is bound for.
    pub core: Core,
    /// Every kind of attempt that can lie behind the cause.
    pub attempts: &'static [Attempt],
    /// Those that can if they wait for a tracking area update.
    pub via_tau: &'static [Attempt],
    /// An access category that can too, and that none of these attempts has.
    pub category: Option<u8>,
}

impl ConnectionRequest<'_> {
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
        direct.chain(waiting).chain(by_category).flat_map(|request| {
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

impl Update<'_> {
    /// Holds the message if it is a request. Answering a page stops T3346 (TS 24.301 5.6.2.2).
    pub(crate) fn hold_request(&mut self, rules: &dyn Rules) {
        let Some(request) = rules.request(self.message()) else { return };
        if request.attempts == [Attempt::PagingResponse] {
            self.stop(Timer::T3346);
        }
        self.store(REQUEST, MaybeField::of(request.cause), None);
    }

    /// The cell has answered. Returns the attempts that can lie behind the request, if that was seen.
    pub(crate) fn answer_request(&mut self, rules: &dyn Rules) -> &'static [Attempt] {
        let cause = self.information().latest::<MaybeField<'_>>(REQUEST).field();
        let attempts =
            cause.and_then(|cause| rules.request(cause.tree())).map(|request| request.attempts);
        self.discard(REQUEST);
        attempts.unwrap_or_default()
    }
}

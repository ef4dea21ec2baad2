//! A device's request for a connection, and what it shows of the attempt behind it.

use crate::barring::{Attempt, Core, Request};
use crate::codec::tree::Field;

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

/// A request for a connection that the cell has not answered yet.
#[derive(Clone, Copy, Debug)]
pub(crate) struct PendingRequest {
    pub cell: usize,
    /// Every kind of attempt that can lie behind its cause.
    pub attempts: &'static [Attempt],
}

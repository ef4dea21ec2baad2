//! Following the choice of a ciphering algorithm through a stream.

use super::layout::Kind;
use super::view::NasMessage;
use crate::base::channel::{Channel, Radio};
use crate::codec::tree::Tree;

/// Whether the body under a header that says "ciphered" really is.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(in crate::message) enum Ciphering {
    /// The body is read only if it makes too much sense to be chance.
    #[default]
    Unknown,
    /// The null algorithm is in use, or the logger has deciphered the body.
    Null,
    /// A real algorithm is in use, so the body is never read.
    Real,
}

/// What the last SECURITY MODE COMMAND of each system chose (TS 24.301 5.4.3, TS 24.501 5.4.2). The
/// choice outlasts the connection, since the device keeps its security context.
#[derive(Debug, Default)]
pub(in crate::message) struct CipheringInUse {
    eps: Ciphering,
    five_gs: Ciphering,
}

impl CipheringInUse {
    /// The ciphering of a message on this NAS channel, as it was sent over the air.
    pub(in crate::message) fn on(&self, channel: Channel) -> Ciphering {
        if channel.radio() == Radio::Nr { self.five_gs } else { self.eps }
    }

    pub(in crate::message) fn observe(&mut self, tree: &Tree) {
        let command = NasMessage::of(tree).filter(|it| it.kind() == Kind::SecurityModeCommand);
        let chosen = match command.and_then(|command| command.ciphering_algorithm().integer()) {
            None => return,
            Some(0) => Ciphering::Null,
            Some(_) => Ciphering::Real,
        };
        match tree.channel().radio() {
            Radio::Nr => self.five_gs = chosen,
            _ => self.eps = chosen,
        }
    }
}

//! The channel `at`: what a modem tells its host about the network and the card (TS 27.007).
//!
//! A frame is text that can be read by itself: a response such as `+CEREG: 2`, a command that sets
//! something, or a command with its response where that alone says too little.

mod codec;
mod explain;
mod layout;
mod line;
mod values;

pub(crate) use line::{AtLine, Registration, Signal};
pub(crate) use values::Stat;

use super::Codec;
use crate::codec::tree::{NameVisitor, Tree};
use layout::LAYOUTS;

pub(super) static CODEC: Codec = Codec {
    decode: codec::decode,
    encode: |_, value| codec::encode(value),
    names: |_, visit| names(visit),
    title,
    explain: explain::explain,
};

/// Whether frames of this name exist, such as `+CEREG` for a response or `AT+CFUN` for a command.
pub(crate) fn is_read(name: &str) -> bool {
    LAYOUTS.iter().any(|layout| layout.label.name == name)
}

fn names(visit: &mut NameVisitor<'_>) {
    for layout in LAYOUTS {
        visit("", layout.label.name);
        layout.slots.iter().for_each(|slot| visit(layout.label.name, slot.label.name));
    }
}

/// The name without `AT` and `+`, since a `+` in a title joins the names of several messages.
fn title(tree: &Tree) -> String {
    let name = tree.root().children().next().map_or("AT line", |line| line.name());
    name.rsplit('+').next().unwrap_or(name).into()
}

//! The dialogue between a modem and its host (ITU-T V.250, TS 27.007), as terminals and logs show it.
//!
//! An AT log is both a source of frames and a card dump. Both readers take its lines apart with a
//! [`Terminal`], and pair commands with their responses with a [`Dialogue`].

mod dialogue;
mod escapes;
mod line;
mod parameters;
mod terminal;

pub(crate) use dialogue::{Dialogue, Event};
pub(crate) use line::{Line, Named, Piece};
pub(crate) use parameters::{Parameter, parameters};
pub(crate) use terminal::Terminal;

//! What the web page's worker calls. It has no rule of its own, and uses only cellbar's public API.
//!
//! Values cross as JSON text, whose shapes `page/types.d.ts` declares. An error is a sentence for the user.

mod analysis;
mod card;
mod change;
mod inspection;
mod messages;
mod question;

use std::io::{self, Read};

use cellbar::{Attempt, Channel, Core, Coverage};
use serde_json::json;
use wasm_bindgen::prelude::*;

#[wasm_bindgen]
extern "C" {
    /// A file or a pasted text, which the worker hands over piece by piece.
    #[wasm_bindgen(typescript_type = "{ fill(buffer: Uint8Array): number }")]
    pub type Source;

    /// Fills the start of `buffer`, and returns how many octets that was.
    #[wasm_bindgen(method)]
    fn fill(this: &Source, buffer: &mut [u8]) -> usize;
}

impl Read for Source {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        Ok(self.fill(buffer))
    }
}

/// The words that the page's form offers.
#[wasm_bindgen]
pub fn vocabulary() -> String {
    let channels: Vec<_> = Channel::all().map(Channel::name).collect();
    json!({
        "channel": channels,
        "attempt": Attempt::ALL,
        "coverage": Coverage::ALL,
        "core": Core::ALL,
    })
    .to_string()
}

//! LTE and NB-IoT on a 5G core.

mod lte;
mod nbiot;

use cellbar::{Core, Request};

use crate::support::Question;

const BARRED: &str = "barred (uac)";

/// The question, for a 5G core.
fn fivegc(question: impl Question) -> Request {
    let mut request = question.into_request();
    request.core = Core::FiveGc;
    request
}

//! The checks that several radios share. Each is a function of the `Context`, which a radio calls at
//! the point where its specification makes that check.

pub(crate) mod acdc;
pub(crate) mod acquisition;
pub(crate) mod back_off;
pub(crate) mod cell_status;
pub(crate) mod class_list;
pub(crate) mod eab;
pub(crate) mod factor;
pub(crate) mod lifted_bar;
pub(crate) mod nas_config;
pub(crate) mod plmn_selection;
pub(crate) mod refusal;
pub(crate) mod signal;
pub(crate) mod subscriber;
pub(crate) mod timers;
pub(crate) mod uac;
pub(crate) mod unevaluated;

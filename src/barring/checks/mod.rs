//! The checks that several radios share.

pub(crate) mod back_off;
pub(crate) mod cell_status;
pub(crate) mod class_list;
pub(crate) mod factor;
pub(crate) mod plmn_selection;
pub(crate) mod schedule;
pub(crate) mod signal;
pub(crate) mod subscriber;
pub(crate) mod uac;

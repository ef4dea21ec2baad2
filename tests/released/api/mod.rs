//! A program that uses each public item of the first release, with its type, its traits and whether
//! it can be matched exhaustively. It only has to compile. The lists were made from that release's
//! rustdoc output.
#![allow(dead_code, non_snake_case, clippy::all)]

use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::io;
use std::iter::FusedIterator;
use std::ops::{BitAnd, BitOr, Not, Range};
use std::path::Path;
use std::str::FromStr;
use std::sync::Arc;
use std::time::Duration;

use cellbar::typed::{Typed, rasn};
use serde::Serialize;
use serde::de::DeserializeOwned;

trait Plain: Clone + Debug + PartialEq + Send + Sync {}
impl<T: Clone + Debug + PartialEq + Send + Sync> Plain for T {}

trait Asn1: Plain + Eq + Hash + rasn::Encode + rasn::Decode {}
impl<T: Plain + Eq + Hash + rasn::Encode + rasn::Decode> Asn1 for T {}

macro_rules! implements {
    ($type:ty: $($bounds:tt)+) => {
        const _: () = {
            const fn check<T: $($bounds)+>() {}
            check::<$type>()
        };
    };
}

/// A struct has these fields. Without `..` it has no others, and can be built from them.
macro_rules! fields {
    ($($path:ident)::+ { $($field:tt: $type:ty),+ } ..) => {
        const _: fn($($path)::+) = |it| { $(let _: &$type = &it.$field;)+ };
    };
    ($($path:ident)::+ { $($field:tt: $type:ty),+ }) => {
        const _: fn() -> $($path)::+ = || $($path)::+ { $($field: any::<$type>()),+ };
    };
}

/// An enum has these variants. Without `..` it has no others.
macro_rules! variants {
    ($name:ident { $($variant:ident $(($type:ty))?),+ } ..) => {
        const _: fn() = || { $(let _: $name = $name::$variant $((any::<$type>()))?;)+ };
    };
    ($name:ident { $($variant:ident $(($type:ty))?),+ }) => {
        variants!($name { $($variant $(($type))?),+ } ..);
        const _: fn($name) = |it| match it { $($name::$variant { .. })|+ => {} };
    };
}

/// A value for code that is never called.
fn any<T>() -> T {
    unreachable!()
}

#[rustfmt::skip] mod geran;
#[rustfmt::skip] mod inputs;
#[rustfmt::skip] mod lte;
#[rustfmt::skip] mod nbiot;
#[rustfmt::skip] mod nr;
#[rustfmt::skip] mod root;
#[rustfmt::skip] mod utran;

/// A program may implement `Typed` with these items alone.
struct Own;

impl Typed for Own {
    const NAME: &'static str = "Own";

    fn read(_: cellbar::Field<'_>) -> Result<Self, cellbar::DecodeError> {
        Ok(Self)
    }

    fn encode(&self) -> Result<Vec<u8>, cellbar::EncodeError> {
        Ok(Vec::new())
    }
}

const _: fn(&cellbar::Tree) -> Option<Result<Own, cellbar::DecodeError>> = Own::find;

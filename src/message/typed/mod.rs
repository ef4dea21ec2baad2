//! The barring parameters of each radio as Rust types, to build them or to match on them.
//!
//! The ASN.1 types are [`rasn`] types. A typed value holds what a message says; only a
//! [`Tree`](crate::Tree) also keeps padding and a later release's additions.
//!
//! ```
//! use cellbar::typed::{Typed, lte};
//!
//! let tree = cellbar::decode(cellbar::Channel::LteSib14, &[0x40, 0x40])?;
//! let sib14 = lte::SystemInformationBlockType14R11::read(tree.root())?;
//! assert!(sib14.eab_param_r11.is_some());
//! assert_eq!(sib14.encode()?, [0x40, 0x40]);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

#[cfg(feature = "lte-messages")]
mod lte_messages;
pub(super) mod value;

/// The version of rasn that these types are built on, for its string and integer types.
pub use rasn;

pub use super::geran::typed as geran;

pub use value::Typed;

use rasn::{AsnType, Decode, Encode};

use crate::codec::tree::{DecodeError, EncodeError, Field};
use value::{expect_type, unreadable};

/// `SEQUENCE {}`, inside each generated type that has no members yet.
#[derive(AsnType, Debug, Clone, Decode, Encode, PartialEq, Eq, Hash, Default)]
struct EmptySequence {}

fn read_span<T: rasn::Decode>(field: Field<'_>, name: &str) -> Result<T, DecodeError> {
    expect_type(field, name)?;
    let options = rasn::uper::de::DecoderOptions::unaligned();
    let mut decoder = rasn::uper::de::Decoder::<0, 0>::new(field.bits(), options);
    T::decode(&mut decoder).map_err(|error| unreadable(field, error.kind.to_string()))
}

/// Its functions are `inline`, so that only a program which calls them pays for compiling rasn's codecs.
macro_rules! asn1_type {
    ($type:ident, $name:literal) => {
        impl super::Typed for $type {
            const NAME: &'static str = $name;

            #[inline]
            fn read(field: super::Field<'_>) -> Result<Self, super::DecodeError> {
                super::read_span(field, $name)
            }

            #[inline]
            fn encode(&self) -> Result<Vec<u8>, super::EncodeError> {
                rasn::uper::encode(self)
                    .map_err(|error| super::EncodeError::new(error.kind.to_string()))
            }
        }
    };
}

macro_rules! asn1_modules {
    ($($(#[$doc:meta])* $module:ident { $($more:item)* })+) => {$(
        $(#[$doc])*
        #[allow(non_camel_case_types, clippy::derivable_impls, clippy::too_many_arguments)]
        pub mod $module {
            include!(concat!(env!("OUT_DIR"), "/", stringify!($module), "_typed.rs"));
            $($more)*
        }
    )+};
}

asn1_modules! {
    /// LTE and LTE-M: the barring parts of SIB2, SIB14 and SIB25 (TS 36.331 6.3.1).
    ///
    /// With the cargo feature `lte-messages` also the whole of SIB1, SIB2, SystemInformation, Paging and
    /// RRCConnectionReject (6.2.2).
    lte {
        #[cfg(feature = "lte-messages")]
        pub use super::lte_messages::{Message, OtherSib, Sib, SystemInformation};
    }
    /// NB-IoT: SIB14-NB (TS 36.331 6.7.3.1).
    nbiot {}
    /// NR: the barring part of SIB1 (TS 38.331 6.3.2).
    nr {}
    /// UTRAN: the barring parts of SIB3, and SIB21 (TS 25.331 11.3).
    utran {}
}

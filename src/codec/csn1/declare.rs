//! Declaring records, and the views through which the rules read them.

use std::marker::PhantomData;

use super::layout::{Element, Kind, Member, Width};
use crate::codec::tree::{List, MaybeField, View};

/// A type that [`records!`] declares.
pub(crate) trait Record {
    const MEMBERS: &'static [Member];
}

/// The place of a record `R`, present or not, with a method for each of its members.
#[derive(Debug)]
pub(crate) struct At<'a, R>(MaybeField<'a>, PhantomData<R>);

/// The type of a member that stands for the undescribed rest of a message.
pub(crate) enum Remainder {}

impl<R> Clone for At<'_, R> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<R> Copy for At<'_, R> {}

impl<'a, R> View<'a> for At<'a, R> {
    fn at(place: MaybeField<'a>) -> Self {
        Self(place, PhantomData)
    }

    fn untyped(self) -> MaybeField<'a> {
        self.0
    }
}

macro_rules! leaves {
    ($($type:ty => $kind:expr,)+) => {$(
        impl Element for $type {
            const KIND: Kind = $kind;
            type View<'a> = MaybeField<'a>;
        }
    )+};
}

leaves! {
    bool => Kind::Flag,
    u8 => Kind::Number(Width::Fixed(8)),
    u16 => Kind::Number(Width::Fixed(16)),
    &[u8] => Kind::CountedOctets,
    Remainder => Kind::Remainder,
}

impl<const N: usize> Element for [u8; N] {
    const KIND: Kind = Kind::Octets(N);
    type View<'a> = MaybeField<'a>;
}

impl<T: Element> Element for Option<T> {
    const KIND: Kind = T::KIND;
    type View<'a> = T::View<'a>;
}

impl<R: Record> Element for Vec<R> {
    const KIND: Kind = Kind::Chain(R::MEMBERS);
    type View<'a> = List<'a, At<'a, R>>;
}

/// Declares records. A member is `rust_name: Type = "JSON name"`, then any of the builder methods of
/// [`Member`].
///
/// A `pub struct` becomes a typed struct of the library, and a `layout` only names a view. `as`
/// gives the name by which the struct is found in a tree.
macro_rules! records {
    ($(
        $(#[$doc:meta])* pub struct $record:ident $(as $type_name:literal)? {$(
            $(#[$field_doc:meta])*
            $field:ident: $type:ty = $name:literal $(.$step:ident($($argument:expr),*))*;
        )+}
    )+) => {$(
        $(#[$doc])*
        #[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub struct $record {$(
            $(#[$field_doc])*
            #[doc = concat!("\n\n`", $name, "` in JSON.")]
            pub $field: $type,
        )+}

        impl $crate::codec::csn1::FieldValue for $record {
            fn read(place: $crate::codec::tree::MaybeField<'_>) -> Self {
                Self { $($field: $crate::codec::csn1::FieldValue::read(place.member($name)),)+ }
            }

            fn json(&self, _: $crate::codec::csn1::Kind) -> Result<serde_json::Value, $crate::codec::tree::EncodeError> {
                let members = <Self as $crate::codec::csn1::Record>::MEMBERS;
                $crate::codec::csn1::object(members, &[$(&self.$field),+])
            }
        }

        $crate::codec::csn1::records!(@table $record $(as $type_name)? {$($field: $type = $name $(.$step($($argument),*))*;)+});
    )+};

    ($($(#[$doc:meta])* layout $record:ident $members:tt)+) => {$(
        $(#[$doc])*
        #[derive(Debug)]
        pub(crate) enum $record {}

        $crate::codec::csn1::records!(@table $record $members);
    )+};

    (@table $record:ident $(as $type_name:literal)? {$(
        $field:ident: $type:ty = $name:literal $(.$step:ident($($argument:expr),*))*;
    )+}) => {
        impl $crate::codec::csn1::Record for $record {
            const MEMBERS: &'static [$crate::codec::csn1::Member] = &[$(
                $crate::codec::csn1::Member::new::<$type>(
                    $name,
                    $crate::codec::csn1::FlagNames {
                        one: concat!($name, " present (0/1)"),
                        zero: concat!($name, " absent (0/1)"),
                        high: concat!($name, " present (L/H)"),
                        tag: concat!($name, " identifier"),
                    },
                )$(.$step($($argument),*))*,
            )+];
        }

        impl $crate::codec::csn1::Element for $record {
            const KIND: $crate::codec::csn1::Kind =
                $crate::codec::csn1::Kind::Record(<Self as $crate::codec::csn1::Record>::MEMBERS);
            $(const TYPE_NAME: &'static str = $type_name;)?
            type View<'a> = $crate::codec::csn1::At<'a, Self>;
        }

        #[allow(dead_code, reason = "the rules read only some of the members")]
        impl<'a> $crate::codec::csn1::At<'a, $record> {$(
            pub(crate) fn $field(self) -> <$type as $crate::codec::csn1::Element>::View<'a> {
                $crate::codec::tree::View::untyped(self).member($name)
            }
        )+}
    };
}
pub(crate) use records;

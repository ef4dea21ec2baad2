//! What every typed value can do, whichever codec is behind it.

use crate::codec::tree::{DecodeError, DecodeErrorKind, EncodeError, Field, Tree};

/// A message, or a part of one, as a Rust type.
pub trait Typed: Sized {
    /// The type's name in its specification.
    const NAME: &'static str;

    /// Reads a field of this type.
    ///
    /// # Errors
    /// If the field has another type, or its message did not decode.
    fn read(field: Field<'_>) -> Result<Self, DecodeError>;

    /// The value's own encoding, padded to whole octets.
    ///
    /// # Errors
    /// If a number, a length or a count is out of range.
    fn encode(&self) -> Result<Vec<u8>, EncodeError>;

    /// Reads the first field of this type in a message. `None` if it has none.
    fn find(tree: &Tree) -> Option<Result<Self, DecodeError>> {
        let mut fields = [tree.root()].into_iter().chain(tree.fields());
        fields.find(|field| field.type_name() == Self::NAME).map(Self::read)
    }
}

/// The error for a field that cannot be read as a typed value.
pub(in crate::message) fn unreadable(field: Field<'_>, message: String) -> DecodeError {
    DecodeError {
        bit: field.span().start,
        path: field.path(),
        message,
        cut_short: false,
        kind: DecodeErrorKind::WrongType,
    }
}

/// Checks that a field is whole and has the type called `name`.
pub(in crate::message) fn expect_type(field: Field<'_>, name: &str) -> Result<(), DecodeError> {
    match field.tree().error() {
        Some(error) if field.span().end >= error.bit => Err(error.clone()),
        _ if field.type_name() != name => {
            Err(unreadable(field, format!("the field is not a {name}")))
        }
        _ => Ok(()),
    }
}

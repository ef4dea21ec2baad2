//! Places in a message that may be empty, which is how the rules read a tree.

use std::marker::PhantomData;

use super::field::Children;
use super::{Absence, Field, Shape, Value, asked, cut_watch, name_hash};

/// The place of a field, present or not. Asking an absent field for a member gives another absent
/// one, so a chain of optional members needs no test until its end.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct MaybeField<'a> {
    /// The field, or else the innermost present field on the way to it.
    nearest: Option<Field<'a>>,
    /// If the field is absent: the member of `nearest` that is missing, and the field's own name.
    absent: Option<(&'static str, &'static str)>,
}

/// A [`MaybeField`] that knows its type. The build script generates one for each SEQUENCE and CHOICE, with
/// a method for each member, so a misspelt field does not compile.
pub(crate) trait View<'a>: Copy {
    /// The name of the type in its specification, or empty if it has none.
    const TYPE_NAME: &'static str = "";

    fn at(place: MaybeField<'a>) -> Self;

    fn untyped(self) -> MaybeField<'a>;

    fn of(field: Field<'a>) -> Self {
        Self::at(MaybeField { nearest: Some(field), absent: None })
    }

    /// The view of a field, if it has this type.
    fn cast(field: Field<'a>) -> Option<Self> {
        (field.type_name() == Self::TYPE_NAME).then(|| Self::of(field))
    }

    #[inline]
    fn field(self) -> Option<Field<'a>> {
        self.untyped().look_at().inspect(|&field| asked::note_whole(field))
    }

    fn is_present(self) -> bool {
        self.untyped().look_at().is_some()
    }

    fn present(self) -> Option<Self> {
        self.is_present().then_some(self)
    }

    /// The field, if it is present and `counts`. One that does not count is not asked for, so it does not
    /// matter if it lies beyond a cut.
    fn present_if(self, counts: bool) -> Option<Self> {
        (counts && self.is_present()).then_some(self)
    }

    /// Whether the field is not in the tree only because the message is cut short, so that it may have
    /// been sent. A field whose presence bit or extension bit was read as 0 is simply absent, and so is
    /// an alternative that was not chosen. A value whose own bits are cut lies beyond the cut.
    fn is_beyond_cut(self) -> bool {
        let MaybeField { nearest: Some(nearest), absent: Some((missing, _)) } = self.untyped()
        else {
            return false;
        };
        nearest.is_cut_short() && nearest.absences().all(|known| known != Absence::Member(missing))
    }
}

impl<'a> View<'a> for MaybeField<'a> {
    fn at(place: MaybeField<'a>) -> Self {
        place
    }

    fn untyped(self) -> MaybeField<'a> {
        self
    }
}

impl<'a> MaybeField<'a> {
    /// The field. Merely passing through it on the way to a member notes nothing.
    fn found(self) -> Option<Field<'a>> {
        self.nearest.filter(|_| self.absent.is_none())
    }

    /// The field, to see whether it is there or to read its own value. If a cut hides it, that is noted.
    #[inline]
    fn look_at(self) -> Option<Field<'a>> {
        if let Some((_, name)) = self.absent
            && self.is_beyond_cut()
        {
            cut_watch::note(name);
        }
        self.found()
    }

    #[inline]
    pub(crate) fn member<V: View<'a>>(self, name: &'static str) -> V {
        self.hashed_member(name, name_hash(name))
    }

    /// The same for a caller that has the name's hash.
    #[inline(always)]
    pub(crate) fn hashed_member<V: View<'a>>(self, name: &'static str, hash: u64) -> V {
        V::at(match self {
            Self { nearest: Some(field), absent: None } => match asked_child(field, hash) {
                Some(child) => Self { nearest: Some(child), absent: None },
                None => Self { absent: Some((name, name)), ..self },
            },
            Self { absent, .. } => {
                Self { absent: Some((absent.map_or(name, |(first, _)| first), name)), ..self }
            }
        })
    }

    /// The field, or else the innermost present field on the way to it.
    pub(crate) fn nearest(self) -> Option<Field<'a>> {
        self.nearest
    }

    /// If the field is absent: the first missing member on the way to it, and its own name.
    pub(crate) fn absence(self) -> Option<(&'static str, &'static str)> {
        self.absent
    }

    pub(crate) fn integer(self) -> Option<i64> {
        match self.look_at()?.value() {
            Value::Integer(number) => Some(number),
            _ => None,
        }
    }

    /// Whether this is a BOOLEAN that is present and true.
    pub(crate) fn is_true(self) -> bool {
        self.look_at().is_some_and(|field| field.value() == Value::Boolean(true))
    }

    /// The identifier of an ENUMERATED value, unless it is absent or from a later release.
    pub(crate) fn identifier(self) -> Option<&'static str> {
        match self.look_at()?.value() {
            Value::Enumerated(name) => Some(name),
            _ => None,
        }
    }

    /// Whether this is an ENUMERATED that is present with this value.
    pub(crate) fn is(self, identifier: &str) -> bool {
        if let Some(Shape::Enumerated(names)) = self.found().map(|field| field.node().label.shape) {
            debug_assert!(names.contains(&identifier), "{identifier} is not one of {names:?}");
        }
        self.identifier() == Some(identifier)
    }

    /// A string of up to 56 bits as a number.
    pub(crate) fn unsigned(self) -> Option<u64> {
        self.field().map(Field::unsigned)
    }

    /// The bits of a string from the leftmost on. None if it is absent.
    pub(crate) fn flags(self) -> impl Iterator<Item = bool> {
        self.field().map(Field::content).unwrap_or_default().iter().by_vals()
    }
}

fn asked_child(field: Field<'_>, hash: u64) -> Option<Field<'_>> {
    asked::note_member(hash);
    field.parts().find(|part| part.node().label.hash == hash && !part.is_framing())
}

/// What stands for the name of a list's element that lies beyond a cut.
const UNREAD_ELEMENT: &str = "element";

/// The place of a SEQUENCE OF.
#[derive(Clone, Copy, Debug)]
pub(crate) struct List<'a, V>(MaybeField<'a>, PhantomData<V>);

impl<'a, V: View<'a>> View<'a> for List<'a, V> {
    fn at(place: MaybeField<'a>) -> Self {
        Self(place, PhantomData)
    }

    fn untyped(self) -> MaybeField<'a> {
        self.0
    }
}

impl<'a, V: View<'a>> List<'a, V> {
    /// The elements. None if the list is absent.
    pub(crate) fn iter(self) -> Elements<'a, V> {
        Elements { list: self, rest: self.fields() }
    }

    fn fields(self) -> Option<Children<'a>> {
        self.0.found().map(Children::of)
    }

    /// The element at a position counted from 0, which is absent if the list is too short.
    pub(crate) fn get(self, position: usize) -> V {
        self.fields().and_then(|mut all| all.nth(position)).map(V::of).unwrap_or_else(|| {
            if self.may_reach(position) {
                self.0.member(UNREAD_ELEMENT)
            } else {
                V::at(MaybeField::default())
            }
        })
    }

    /// Whether elements may lie beyond a cut, after those that [`Self::iter`] gives. The last that it
    /// gives may itself be cut short.
    pub(crate) fn may_have_more(self) -> bool {
        self.0.nearest.is_some_and(Field::is_cut_short)
            && self.may_reach(self.fields().map_or(0, Iterator::count))
    }

    /// Whether a cut may hide an element at this position.
    fn may_reach(self, position: usize) -> bool {
        let rules_out = |known| matches!(known, Absence::ElementsFrom(count) if position >= count);
        match self.0.found() {
            Some(list) => list.is_cut_short() && !list.absences().any(rules_out),
            None => self.is_beyond_cut(),
        }
    }
}

/// The elements of a [`List`]. To go past the last is to ask for any that a cut hides.
#[derive(Clone)]
pub(crate) struct Elements<'a, V> {
    list: List<'a, V>,
    rest: Option<Children<'a>>,
}

impl<'a, V: View<'a>> Iterator for Elements<'a, V> {
    type Item = V;

    fn next(&mut self) -> Option<V> {
        let next = self.rest.as_mut().and_then(Iterator::next);
        if next.is_none()
            && let Some(list) = self.list.0.look_at().filter(|_| self.list.may_have_more())
        {
            cut_watch::note(list.name());
        }
        next.map(V::of)
    }
}

/// Declares a [`View`] of this name, to which its members' methods are then added.
macro_rules! view {
    ($name:ident, $type_name:literal) => {
        #[derive(Clone, Copy)]
        pub(crate) struct $name<'a>($crate::codec::tree::MaybeField<'a>);

        impl<'a> $crate::codec::tree::View<'a> for $name<'a> {
            const TYPE_NAME: &'static str = $type_name;

            fn at(place: $crate::codec::tree::MaybeField<'a>) -> Self {
                Self(place)
            }

            fn untyped(self) -> $crate::codec::tree::MaybeField<'a> {
                self.0
            }
        }
    };
}
pub(crate) use view;

#[cfg(test)]
mod tests;

//! What any message of the CCCH says of implicit reject (TS 44.018 3.3.1.1.1a).

use super::assignment::HH;
use super::catalogue::Block;
use crate::codec::tree::{MaybeField, Value, View};

/// What a message says of one domain.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Indication<'a> {
    /// This bit is set.
    Reject(MaybeField<'a>),
    /// The bit is 0, or the message leaves it out.
    NoReject,
    /// The bit may be there, after a part that is not described. The field announces that part, and is
    /// absent if the whole message is kept raw.
    Unreadable(MaybeField<'a>),
    /// A message of this kind or form has no place for the bit.
    Nothing,
}

impl<'a> Indication<'a> {
    /// From the bit, and the flags that announce an undescribed part before it.
    fn of(bit: MaybeField<'a>, undescribed: &[MaybeField<'a>]) -> Self {
        match undescribed.iter().find(|flag| flag.is_true()) {
            Some(&flag) => Self::Unreadable(flag),
            None if bit.is_true() => Self::Reject(bit),
            None => Self::NoReject,
        }
    }
}

impl<'a> Block<'a> {
    /// The indications for the CS and the PS domain.
    pub(crate) fn implicit_reject(self) -> [Indication<'a>; 2] {
        let is_raw = |message: MaybeField<'_>| {
            message.field().is_some_and(|field| matches!(field.value(), Value::Raw(_)))
        };
        let (first, second, third) = (self.paging_1(), self.paging_2(), self.paging_3());
        let (assignment, ec_assignment) = (self.assignment(), self.ec_assignment());
        let messages = [
            first.untyped(),
            second.untyped(),
            third.untyped(),
            assignment.untyped(),
            ec_assignment.untyped(),
        ];
        if messages.into_iter().any(is_raw) {
            return [Indication::Unreadable(MaybeField::default()); 2];
        }

        let indicators = [
            self.reject().feature_indicator(),
            self.assignment_extended().feature_indicator(),
            self.packet_assignment().feature_indicator(),
            ec_assignment.feature_indicator(),
        ];
        if let Some(indicator) = indicators.into_iter().find_map(View::present) {
            let bits = [indicator.implicit_reject_cs(), indicator.implicit_reject_ps()];
            return bits.map(|bit| Indication::of(bit, &[]));
        }

        let (bits, mbms) = if let Some(rest) = first.rest_octets().present() {
            (rest.release_10(), rest.release_6().mbms_parameters())
        } else if let Some(rest) = second.rest_octets().present() {
            (rest.release_10(), rest.release_6().mbms_parameters())
        } else if let Some(rest) = third.rest_octets().present() {
            (rest.release_10(), MaybeField::default())
        } else if let Some(rest) = assignment.rest_octets().present() {
            if rest.form().unsigned() != Some(HH) {
                let undescribed = [rest.reserved_form(), rest.mbms_assignment()];
                let ps = Indication::of(rest.release_13().implicit_reject_ps(), &undescribed);
                return [Indication::Nothing, ps];
            }
            (rest.release_10(), MaybeField::default())
        } else {
            return [Indication::Nothing; 2];
        };
        [bits.cs(), bits.ps()].map(|bit| Indication::of(bit, &[mbms]))
    }
}

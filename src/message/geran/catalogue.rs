//! The messages of the BCCH and CCCH by type (TS 44.018 10.4), and the view of a block.

use super::assignment::ImmediateAssignment;
use super::elements::RachControlParameters;
use super::paging::{PagingRequestType1, PagingRequestType2, PagingRequestType3};
use super::partial::{Assignment, Si1, Si2, Si2bis, Si4, Si9, Si13};
use super::reject::ImmediateAssignmentReject;
use super::si3::{Si3, Si3RestOctets};
use super::si21::{Si21, Si21RestOctets};
use super::si22::Si22;
use crate::codec::csn1::{At, Member, Record, label_of};
use crate::codec::tree::{Label, MaybeField, Shape, View};
use crate::{Channel, Tree};

/// One type of message.
pub(super) struct Message {
    pub message_type: u8,
    /// Its name is the message's title and its JSON key.
    pub label: Label,
    /// `None` if the message is kept raw.
    pub members: Option<&'static [Member]>,
    /// If content that does not fit `members` is kept raw and is no error: its label then.
    pub raw_label: Option<Label>,
    /// The L2 pseudo length, unless it depends on the content.
    pub pseudo_length: Option<u8>,
}

/// A decoded block, with a method for each message that it may hold.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Block<'a> {
    root: MaybeField<'a>,
}

/// Which of the instances of SI21 or SI22 a message is.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Instance {
    pub change_mark: u8,
    pub index: u8,
    /// The index of the last instance.
    pub count: u8,
}

impl<'a> View<'a> for Block<'a> {
    fn at(root: MaybeField<'a>) -> Self {
        Self { root }
    }

    fn untyped(self) -> MaybeField<'a> {
        self.root
    }
}

macro_rules! messages {
    (
        described { $($type:literal $name:literal $view:ident: $record:ty, $length:expr;)+ }
        described_or_raw { $($own_type:literal $own_name:literal $own_view:ident: $own_record:ty;)+ }
        raw { $($raw_type:literal $raw_name:literal, $raw_length:expr;)+ }
    ) => {
        pub(super) static MESSAGES: &[Message] = &[
            $(Message {
                message_type: $type,
                label: label_of::<$record>($name),
                members: Some(<$record>::MEMBERS),
                raw_label: None,
                pseudo_length: $length,
            },)+
            $(Message {
                message_type: $own_type,
                label: label_of::<$own_record>($own_name),
                members: Some(<$own_record>::MEMBERS),
                raw_label: Some(Label::new($own_name, Shape::Raw)),
                pseudo_length: None,
            },)+
            $(Message {
                message_type: $raw_type,
                label: Label::new($raw_name, Shape::Raw),
                members: None,
                raw_label: None,
                pseudo_length: $raw_length,
            },)+
        ];

        impl<'a> Block<'a> {$(
            pub(crate) fn $view(self) -> At<'a, $record> {
                self.root.member($name)
            }
        )+ $(
            pub(crate) fn $own_view(self) -> At<'a, $own_record> {
                self.root.member($own_name)
            }
        )+}
    };
}

messages! {
    described {
        0x1b "SI3" si3: Si3, Some(18);
        0x1c "SI4" si4: Si4, None;
        0x19 "SI1" si1: Si1, Some(21);
        0x1a "SI2" si2: Si2, Some(22);
        0x02 "SI2bis" si2bis: Si2bis, Some(21);
        0x04 "SI9" si9: Si9, Some(1);
        0x00 "SI13" si13: Si13, Some(0);
        0x46 "SI21" si21: Si21, Some(2);
        0x47 "SI22" si22: Si22, Some(2);
        0x3a "ImmediateAssignmentReject" reject: ImmediateAssignmentReject, Some(19);
        0x39 "ImmediateAssignmentExtended" assignment_extended: Assignment, None;
        0x69 "ImmediatePacketAssignment" packet_assignment: Assignment, None;
    }
    // These fill most of a capture, and few of them bear on access. So an odd one is no error.
    described_or_raw {
        0x21 "PagingRequestType1" paging_1: PagingRequestType1;
        0x22 "PagingRequestType2" paging_2: PagingRequestType2;
        0x24 "PagingRequestType3" paging_3: PagingRequestType3;
        0x3f "ImmediateAssignment" assignment: ImmediateAssignment;
        0x6a "ECImmediateAssignmentType1" ec_assignment: Assignment;
    }
    raw {
        0x20 "NotificationNCH", None;
        0x03 "SI2ter", None;
        0x07 "SI2quater", Some(1);
        0x45 "SI2n", None;
        0x1d "SI5", None;
        0x05 "SI5bis", None;
        0x06 "SI5ter", None;
        0x1e "SI6", None;
        0x1f "SI7", None;
        0x18 "SI8", None;
        0x44 "SI13alt", None;
        0x01 "SI14", None;
        0x43 "SI15", None;
        0x3d "SI16", None;
        0x3e "SI17", None;
        0x40 "SI18", None;
        0x41 "SI19", None;
        0x42 "SI20", None;
        0x4f "SI23", None;
    }
}

impl<'a> Block<'a> {
    pub(crate) fn of(tree: &'a Tree) -> Self {
        Self::at(MaybeField::of(tree.root()))
    }

    fn channel(self) -> Option<Channel> {
        Some(self.root.field()?.tree().channel())
    }

    /// The RACH control parameters of whichever message this is.
    pub(crate) fn rach_control_parameters(self) -> At<'a, RachControlParameters> {
        let message = self.root.field().and_then(|root| root.children().next());
        let as_si3 = At::<Si3>::at(message.map_or(MaybeField::default(), MaybeField::of));
        as_si3.rach_control_parameters()
    }

    /// The name of the message.
    pub(crate) fn name(self) -> &'static str {
        self.root.field().and_then(|root| root.children().next()).map_or("", |it| it.name())
    }

    pub(crate) fn instance(self) -> Option<Instance> {
        let (si21, si22) = (self.si21_rest_octets(), self.si22().rest_octets());
        let number = |one: MaybeField<'_>, other: MaybeField<'_>| {
            u8::try_from(one.integer().or(other.integer())?).ok()
        };
        Some(Instance {
            change_mark: number(si21.change_mark(), si22.change_mark())?,
            index: number(si21.index(), si22.index())?,
            count: number(si21.count(), si22.count())?,
        })
    }

    /// SI3's rest octets, whether they came in their message or alone.
    pub(crate) fn si3_rest_octets(self) -> At<'a, Si3RestOctets> {
        match self.channel() {
            Some(Channel::GsmSi3Rest) => At::at(self.root),
            _ => self.si3().rest_octets(),
        }
    }

    /// SI21's rest octets, whether they came in their message or alone.
    pub(crate) fn si21_rest_octets(self) -> At<'a, Si21RestOctets> {
        match self.channel() {
            Some(Channel::GsmSi21Rest) => At::at(self.root),
            _ => self.si21().rest_octets(),
        }
    }
}

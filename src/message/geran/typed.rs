//! GSM: SI3, SI21, SI22 and IMMEDIATE ASSIGNMENT REJECT (TS 44.018 9.1).
//!
//! Build a message from its [`Default`], in which every number is 0 and every option is absent. It
//! encodes as a block of 23 octets, and rest octets as their part of one.
//!
//! ```
//! use cellbar::typed::{Typed, geran};
//!
//! let mut eab = geran::Eab::default();
//! eab.authorization_mask = cellbar::AccessClasses::only(0);
//! let mut si21 = geran::Si21::default();
//! si21.rest_octets.eab = Some(eab);
//!
//! let block = si21.encode()?;
//! assert_eq!(block[..7], [0x09, 0x06, 0x46, 0x00, 0x80, 0x23, 0x2b]);
//! assert_eq!(geran::Si21::decode(&block)?, si21);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

use serde_json::json;

pub use super::elements::{
    CellSelectionParameters, GprsIndicator, LocationArea, RachControlParameters,
    SelectionParameters,
};
pub use super::reject::{
    FeatureIndicator, IarRestOctets, ImmediateAssignmentReject, RequestReference,
};
pub use super::si3::{CellOptions, ControlChannelDescription, Si3, Si3RestOctets};
pub use super::si21::{AdditionalPlmnEab, Eab, NetworkSharingEab, Si21, Si21RestOctets};
pub use super::si22::{AdditionalPlmn, NetworkSharing, Si22, Si22RestOctets};

use super::catalogue::MESSAGES;
use crate::base::channel::Channel;
use crate::codec::csn1::{Element, FieldValue};
use crate::codec::tree::{DecodeError, EncodeError, Field, MaybeField, Tree, View};
use crate::message::typed::value::{Typed, expect_type, unreadable};

macro_rules! typed {
    ($($type:ident on $channel:ident;)+) => {$(
        impl Typed for $type {
            const NAME: &'static str = Self::TYPE_NAME;

            fn read(field: Field<'_>) -> Result<Self, DecodeError> {
                expect_type(field, Self::NAME)?;
                Ok(FieldValue::read(MaybeField::of(field)))
            }

            fn encode(&self) -> Result<Vec<u8>, EncodeError> {
                encode(Channel::$channel, self)
            }
        }

        impl $type {
            #[doc = concat!("Reads octets of [`Channel::", stringify!($channel), "`].")]
            ///
            /// # Errors
            /// If they are cut short, or hold another message.
            pub fn decode(bytes: &[u8]) -> Result<Self, DecodeError> {
                decode(Channel::$channel, bytes)
            }
        }
    )+};
}

typed! {
    Si3 on GsmCcch;
    Si21 on GsmCcch;
    Si22 on GsmCcch;
    ImmediateAssignmentReject on GsmCcch;
    Si3RestOctets on GsmSi3Rest;
    Si21RestOctets on GsmSi21Rest;
}

fn decode<T: Typed>(channel: Channel, bytes: &[u8]) -> Result<T, DecodeError> {
    let mut tree = Tree::new();
    tree.begin(channel, bytes)?;
    super::decode(&mut tree)?;
    T::find(&tree).unwrap_or_else(|| {
        let message = format!("expected {}, found {}", T::NAME, super::title(&tree));
        Err(unreadable(tree.root(), message))
    })
}

fn encode<T: Element + FieldValue>(channel: Channel, value: &T) -> Result<Vec<u8>, EncodeError> {
    let members = value.json(T::KIND);
    let mut labels = MESSAGES.iter().map(|message| &message.label);
    let root = match labels.find(|label| label.type_name == T::TYPE_NAME) {
        Some(label) => json!({label.name: members.map_err(|error| error.within(label.name))?}),
        None => members?,
    };
    super::encode(channel, &root)
}

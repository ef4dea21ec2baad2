//! Whole LTE messages: their frames, and the SystemInformation that carries the typed blocks.

use bitvec::prelude::*;

use super::lte::{
    Paging, RRCConnectionReject, SystemInformationBlockType1, SystemInformationBlockType2,
    SystemInformationBlockType14R11, SystemInformationBlockType25R15,
};
use super::value::{Typed, expect_type};
use crate::base::channel::Channel;
use crate::base::frame::Frame;
use crate::codec::tree::{BitBuffer, DecodeError, EncodeError, Field};
use crate::message::decode;

/// A message that a cell sends on its own. [`Typed::find`] reads it from a decoded frame.
pub trait Message: Typed {
    /// The message as it is sent, inside the outermost type of its channel (TS 36.331 6.2.1).
    ///
    /// SIB1-BR and SystemInformation-BR have the same octets: set the frame's `channel` to
    /// [`Channel::LteBcchDlSchBr`].
    ///
    /// # Errors
    /// As [`Typed::encode`].
    fn to_frame(&self) -> Result<Frame, EncodeError>;
}

/// Each message with its channel, and the indices of the CHOICEs that lead to it.
macro_rules! messages {
    ($($type:ident on $channel:ident after [$($bit:tt),+];)+) => {$(
        impl Message for $type {
            fn to_frame(&self) -> Result<Frame, EncodeError> {
                let mut bits = bitvec![u8, Msb0; $($bit),+];
                bits.extend_from_raw_slice(&self.encode()?);
                let bits = without_padding(Channel::$channel, bits)?;
                Ok(Frame::new(Channel::$channel, octets(bits)))
            }
        }
    )+};
}

messages! {
    SystemInformation on LteBcchDlSch after [0, 0];
    SystemInformationBlockType1 on LteBcchDlSch after [0, 1];
    Paging on LtePcch after [0];
    RRCConnectionReject on LteDlCcch after [0, 1, 0];
}

/// The message that carries every block after SIB1 (TS 36.331 6.2.2).
///
/// It is no rasn type, since that would need the types of SIB3 to SIB11, which take minutes to compile.
/// The message's own `nonCriticalExtension`, which no release has used, is not kept.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct SystemInformation {
    /// `sib-TypeAndInfo`: 1 to 32 blocks.
    pub blocks: Vec<Sib>,
}

/// One block of a [`SystemInformation`].
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Sib {
    /// `sib2`
    Sib2(Box<SystemInformationBlockType2>),
    /// `sib14-v1130`
    Sib14(SystemInformationBlockType14R11),
    /// `sib25-v1530`
    Sib25(SystemInformationBlockType25R15),
    /// Any other block. A later release of cellbar may give it a variant of its own.
    Other(OtherSib),
}

/// A block that has no type here. It encodes as it was read.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct OtherSib {
    name: Option<&'static str>,
    /// The whole CHOICE, with its index.
    bits: BitBuffer,
}

impl OtherSib {
    /// The block's identifier, such as `sib3`. `None` if it is from a later 3GPP release.
    pub fn name(&self) -> Option<&'static str> {
        self.name
    }
}

impl SystemInformation {
    /// A message of these blocks.
    pub fn new(blocks: Vec<Sib>) -> Self {
        Self { blocks }
    }
}

impl Typed for SystemInformation {
    const NAME: &'static str = "SystemInformation";

    fn read(field: Field<'_>) -> Result<Self, DecodeError> {
        expect_type(field, Self::NAME)?;
        let path = ["criticalExtensions", "systemInformation-r8", "sib-TypeAndInfo"];
        let list = path.into_iter().try_fold(field, Field::child);
        let list =
            list.ok_or_else(|| super::unreadable(field, "the message holds no blocks".into()))?;
        list.children().map(Sib::read).collect::<Result<_, _>>().map(Self::new)
    }

    fn encode(&self) -> Result<Vec<u8>, EncodeError> {
        let count = self.blocks.len();
        if !(1..=32).contains(&count) {
            return Err(EncodeError::new(format!("expected 1..32 blocks, found {count}")));
        }
        // systemInformation-r8, without a nonCriticalExtension.
        let mut bits = bitvec![u8, Msb0; 0, 0];
        push(&mut bits, count - 1, 5);
        for block in &self.blocks {
            block.write(&mut bits)?;
        }
        Ok(octets(bits))
    }
}

impl Sib {
    fn read(choice: Field<'_>) -> Result<Self, DecodeError> {
        let block = choice.children().next();
        Ok(match block.map(|block| (block.name(), block)) {
            Some(("sib2", block)) => Self::Sib2(Box::new(Typed::read(block)?)),
            Some(("sib14-v1130", block)) => Self::Sib14(Typed::read(block)?),
            Some(("sib25-v1530", block)) => Self::Sib25(Typed::read(block)?),
            _ => Self::Other(OtherSib {
                name: block.map(Field::name),
                bits: choice.bits().iter().by_vals().collect(),
            }),
        })
    }

    /// X.691 23: SIB2 is the first of ten root alternatives, and the other two are additions.
    fn write(&self, bits: &mut BitBuffer) -> Result<(), EncodeError> {
        match self {
            Self::Sib2(block) => {
                push(bits, 0, 5);
                bits.extend(without_padding(
                    Channel::LteSib2,
                    BitBuffer::from_vec(block.encode()?),
                )?);
            }
            Self::Sib14(block) => push_addition(bits, 2, &block.encode()?)?,
            Self::Sib25(block) => push_addition(bits, 11, &block.encode()?)?,
            Self::Other(block) => bits.extend_from_bitslice(&block.bits),
        }
        Ok(())
    }
}

/// X.691 23.8: the extension bit, the addition's index, and its encoding after a length (11.9.3).
fn push_addition(bits: &mut BitBuffer, index: usize, encoding: &[u8]) -> Result<(), EncodeError> {
    push(bits, 0x80 | index, 8);
    match encoding.len() {
        length @ ..0x80 => push(bits, length, 8),
        length @ 0x80..0x4000 => push(bits, 0x8000 | length, 16),
        length => return Err(EncodeError::new(format!("a block of {length} octets is too long"))),
    }
    bits.extend_from_raw_slice(encoding);
    Ok(())
}

fn push(bits: &mut BitBuffer, number: usize, width: usize) {
    bits.extend((0..width).rev().map(|place| number >> place & 1 == 1));
}

/// rasn gives whole octets only, so our reader finds where the value on this channel ends.
fn without_padding(channel: Channel, mut bits: BitBuffer) -> Result<BitBuffer, EncodeError> {
    let tree = decode(channel, &octets(bits.clone()))
        .map_err(|error| EncodeError::new(error.to_string()))?;
    // The root's last part is its padding, even where that has no bits.
    bits.truncate(tree.root().parts().last().map_or(0, |padding| padding.span().start));
    Ok(bits)
}

fn octets(mut bits: BitBuffer) -> Vec<u8> {
    bits.set_uninitialized(false);
    bits.into_vec()
}

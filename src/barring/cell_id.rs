//! The name of a cell.

use std::fmt;

use serde::Serialize;

use crate::base::Plmn;

/// A cell's global identity. It prints and serializes as `001-01 / 0x0000101`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct CellId {
    /// The first network that the cell lists, if that is known.
    pub plmn: Option<Plmn>,
    /// On GSM, the location area within which the identity is unique.
    pub area: Option<u16>,
    /// The cell identity.
    pub identity: u64,
    /// The length of the identity field.
    pub(crate) bits: u8,
}

impl fmt::Display for CellId {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(plmn) = self.plmn {
            write!(f, "{plmn} / ")?;
        }
        if let Some(area) = self.area {
            write!(f, "LAC {area} / ")?;
        }
        write!(f, "0x{:01$x}", self.identity, usize::from(self.bits.div_ceil(4)))
    }
}

impl Serialize for CellId {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}

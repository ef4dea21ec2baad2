//! What the device can do, apart from its card: a profile's `[device]` table.

use crate::text::toml::{Entry, Error, FromEntry};

/// Declares each capability once: as a field, with its default, and as a key of the same name.
macro_rules! capabilities {
    ($($(#[$doc:meta])* $name:ident: $type:ty = $default:expr,)+) => {
        /// The capabilities that barring rules ask about. The default is an ordinary device that
        /// supports every barring feature.
        #[derive(Clone, Debug, PartialEq, serde::Serialize)]
        #[non_exhaustive]
        pub struct Device {
            $($(#[$doc])* pub $name: $type,)+
        }

        impl Device {
            pub(super) const KEYS: &[&str] = &[$(stringify!($name)),+];
        }

        impl Default for Device {
            fn default() -> Self {
                Self { $($name: $default,)+ }
            }
        }

        impl FromEntry for Device {
            fn from_entry(entry: &Entry) -> Result<Self, Error> {
                let mut table = entry.table()?;
                let device = Self { $($name: table.read(stringify!($name))?.unwrap_or($default),)+ };
                table.finish().map(|()| device)
            }
        }
    };
}

capabilities! {
    /// A bandwidth-reduced (LTE-M) device.
    lte_m: bool = false,
    /// An LTE category 0 device.
    category_0: bool = false,
    /// Supports cells that mute their reference signals (network-based CRS interference mitigation).
    crs_muting: bool = false,
    /// Supports satellite (non-terrestrial network) access.
    ntn: bool = false,
    /// The mobile termination of an integrated access and backhaul node.
    iab: bool = false,
    /// The highest transmit power of the device's power class, in dBm.
    power_class_dbm: i8 = 23,
    /// The LTE bands that it supports. `None` stands for all.
    bands: Option<Vec<u16>> = None,
    /// May use enhanced coverage.
    coverage_enhancement: bool = true,
    /// Supports coverage enhancement mode B.
    ce_mode_b: bool = true,
    /// The closed subscriber groups that it belongs to. `None` if they are not known.
    csg_ids: Option<Vec<u32>> = None,
    /// Supports network sharing, and so reads per-PLMN barring on 2G and 3G.
    network_sharing: bool = true,
    /// Supports application-specific congestion control for data communication.
    acdc: bool = true,
    /// Supports service-specific access control.
    ssac: bool = true,
    /// Supports domain-specific access control.
    dsac: bool = true,
    /// Supports paging permission with access control.
    ppac: bool = true,
    /// Supports circuit-switched fallback.
    csfb: bool = true,
}

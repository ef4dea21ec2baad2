//! What the device can do, apart from its card: a profile's `[device]` table.

use crate::base::config::{Entry, Error, FromEntry};

/// Declares each capability once: as a field, with its default, and as a key of the same name. A
/// number may have a range.
macro_rules! capabilities {
    ($($(#[$doc:meta])* $name:ident: $type:ty = $default:expr $(=> $range:expr)?,)+) => {
        /// The capabilities that barring rules ask about. The default is an ordinary device that
        /// supports every barring feature.
        #[derive(Clone, Debug, PartialEq, serde::Serialize)]
        #[non_exhaustive]
        pub struct Device {
            $($(#[$doc])* pub $name: $type,)+
        }

        impl Device {
            pub(crate) const KEYS: &[&str] = &[$(stringify!($name)),+];
        }

        impl Default for Device {
            fn default() -> Self {
                Self { $($name: $default,)+ }
            }
        }

        impl FromEntry for Device {
            fn from_entry(entry: &Entry) -> Result<Self, Error> {
                let mut table = entry.table()?;
                $($(if let Some(number) = table.get(stringify!($name)) {
                    number.integer::<i64>($range)?;
                })?)+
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
    /// Supports satellite (non-terrestrial network) access. On NR, it seeks no other.
    ntn: bool = false,
    /// On NR, a fixed satellite terminal.
    fixed_vsat: bool = false,
    /// On NR, a mobile satellite terminal.
    mobile_vsat: bool = false,
    /// On NR, seeks air-to-ground access.
    atg: bool = false,
    /// An NR device of reduced capability.
    redcap: bool = false,
    /// An NR device of enhanced reduced capability. This counts in place of `redcap`.
    eredcap: bool = false,
    /// The receive branches of a RedCap or eRedCap device, 1 or 2. `None` if they are not known.
    rx_branches: Option<u8> = None => 1..=2,
    /// A RedCap or eRedCap device that has only half-duplex FDD.
    half_duplex: bool = false,
    /// An NR extended-reality device with two receive branches.
    xr_2rx: bool = false,
    /// Supports NR cells that save energy by pausing (`nes-CellDTX-DRX`).
    nes: bool = false,
    /// The mobile termination of an integrated access and backhaul node.
    iab: bool = false,
    /// The highest transmit power of the device's power class, in dBm.
    power_class_dbm: i8 = 23,
    /// The LTE and NB-IoT bands that it supports. `None` stands for all.
    bands: Option<Vec<u16>> = None,
    /// The NR bands that it supports. `None` stands for all.
    nr_bands: Option<Vec<u16>> = None,
    /// May use enhanced coverage.
    coverage_enhancement: bool = true,
    /// Supports coverage enhancement mode B.
    ce_mode_b: bool = true,
    /// Supports closed subscriber groups, and so may camp on a UTRAN cell that is reserved for one.
    csg: bool = true,
    /// The closed subscriber groups that it belongs to. `None` if they are not known.
    csg_ids: Option<Vec<u32>> = None,
    /// On NR, the closed access groups that it belongs to.
    cag_ids: Vec<u32> = Vec::new(),
    /// On NR, the NID of its stand-alone private network. With one, it selects no other network.
    nid: Option<u64> = None => 0..=(1 << 44) - 1,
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

//! Information elements that several messages share, and what their bitmaps and digits mean.

use serde_json::Value as Json;

use crate::codec::csn1::{At, Element, FieldValue, Kind, Width, records};
use crate::codec::tree::{EncodeError, MaybeField, View};
use crate::{AccessClasses, Plmn};

records! {
    /// Location Area Identification (TS 24.008 10.5.1.3).
    pub struct LocationArea {
        /// The digits of the MCC and MNC, as sent. See [`LocationArea::plmn`].
        plmn_octets: [u8; 3] = "PLMN";
        /// The location area code.
        lac: u16 = "LAC";
    }

    /// Cell Selection Parameters (TS 44.018 10.5.2.4).
    pub struct CellSelectionParameters {
        /// In steps of 2 dB, 0 to 7.
        cell_reselect_hysteresis: u8 = "CELL-RESELECT-HYSTERESIS".bits(3);
        /// The highest power control level for access, 0 to 31.
        ms_txpwr_max_cch: u8 = "MS-TXPWR-MAX-CCH".bits(5);
        /// Further reselection parameters are sent in other messages.
        acs: bool = "ACS";
        /// New establishment causes are supported.
        neci: bool = "NECI";
        /// The lowest received level for access, 0 to 63.
        rxlev_access_min: u8 = "RXLEV-ACCESS-MIN".bits(6);
    }

    /// RACH Control Parameters (TS 44.018 10.5.2.29).
    pub struct RachControlParameters {
        /// 0 to 3, for 1, 2, 4 or 7 retransmissions.
        max_retrans: u8 = "Max_retrans".bits(2);
        /// Codes how widely transmissions are spread, 0 to 15.
        tx_integer: u8 = "Tx-integer".bits(4);
        /// The cell is barred, unless CBQ is set too.
        cell_bar_access: bool = "CELL_BAR_ACCESS";
        /// Call re-establishment is forbidden.
        re: bool = "RE";
        /// The barred classes. Class 10 is the EC bit, which limits emergency calls to classes 11 to 15.
        acc: AccessClasses = "ACC";
    }

    /// The optional selection parameters of SI3 and SI4 (TS 44.018 10.5.2.34).
    pub struct SelectionParameters {
        /// CELL_BAR_QUALIFY: the cell has low priority and is not barred.
        cbq: bool = "CBQ";
        /// In steps of 2 dB, 0 to 63.
        cell_reselect_offset: u8 = "CELL_RESELECT_OFFSET".bits(6);
        /// In steps of 10 dB, 0 to 7.
        temporary_offset: u8 = "TEMPORARY_OFFSET".bits(3);
        /// Codes how long the temporary offset applies, 0 to 31.
        penalty_time: u8 = "PENALTY_TIME".bits(5);
    }

    /// Sent in SI3 and SI4 by a cell that supports GPRS (TS 44.018 10.5.2.34).
    pub struct GprsIndicator {
        /// The routing area colour, 0 to 7.
        ra_colour: u8 = "RA_COLOUR".bits(3);
        /// SI13 is on BCCH Norm if 0, and on BCCH Ext if 1.
        si13_position: u8 = "SI13_POSITION".bits(1);
    }
}

/// The classes that a bitmap bars; none if it is absent.
///
/// Every GERAN bitmap runs from its highest class down to class 0, and 1 is barred: 16 bits in the
/// RACH control parameters and SI22, where class 10 is EC (TS 44.018 10.5.2.29, 10.5.2.37n), and 10
/// in an EAB authorization mask, despite its name (10.5.2.37m).
pub(crate) fn barred_classes(bitmap: MaybeField<'_>) -> AccessClasses {
    let width = bitmap.flags().count() as u8;
    AccessClasses::flagged((0..width).rev(), bitmap.flags())
}

impl Element for AccessClasses {
    const KIND: Kind = Kind::Bitmap(Width::Fixed(16));
    type View<'a> = MaybeField<'a>;
}

impl FieldValue for AccessClasses {
    fn read(place: MaybeField<'_>) -> Self {
        barred_classes(place)
    }

    fn json(&self, kind: Kind) -> Result<Json, EncodeError> {
        let word: u16 = self.iter().map(|class| 1 << class).sum();
        word.json(kind).map_err(|_| {
            EncodeError::new(format!("expected classes 0 to 9, found {}", self.in_words()))
        })
    }
}

impl LocationArea {
    /// The location area with this code in a network.
    pub fn new(plmn: Plmn, lac: u16) -> Self {
        let digits = |number: u16| [100, 10, 1].map(|unit| (number / unit % 10) as u8);
        let mcc = digits(plmn.mcc());
        let mnc = match digits(plmn.mnc()) {
            [_, first, second] if plmn.mnc_length() == 2 => [first, second, 0xf],
            three => three,
        };
        let pairs = [(mcc[1], mcc[0]), (mnc[2], mcc[2]), (mnc[1], mnc[0])];
        Self { plmn_octets: pairs.map(|(high, low)| high << 4 | low), lac }
    }

    /// The network, unless one of its digits is not decimal.
    pub fn plmn(&self) -> Option<Plmn> {
        Plmn::from_octets(self.plmn_octets)
    }
}

impl At<'_, LocationArea> {
    /// The network, unless it is absent or one of its digits is not decimal.
    pub(crate) fn plmn(self) -> Option<Plmn> {
        Plmn::from_octets(FieldValue::read(self.plmn_octets().present()?))
    }
}

//! Messages that are read as far as they bear on access. What remains of each is kept raw.

use super::elements::{
    CellSelectionParameters, GprsIndicator, LocationArea, RachControlParameters,
    SelectionParameters,
};
use super::reject::FeatureIndicator;
use crate::codec::csn1::Condition::{Absent, Set};
use crate::codec::csn1::{At, Remainder, records};

records! {
    /// SYSTEM INFORMATION TYPE 1 (TS 44.018 9.1.31).
    layout Si1 {
        cell_channel_description: [u8; 16] = "Cell_Channel_Description";
        rach_control_parameters: RachControlParameters = "RACH_Control_Parameters";
        rest_octets: Remainder = "Rest_Octets";
    }

    /// SYSTEM INFORMATION TYPE 2 (TS 44.018 9.1.32).
    layout Si2 {
        bcch_frequency_list: [u8; 16] = "BCCH_Frequency_List";
        ncc_permitted: u8 = "NCC_Permitted".bitmap(8);
        rach_control_parameters: RachControlParameters = "RACH_Control_Parameters";
    }

    /// SYSTEM INFORMATION TYPE 2bis (TS 44.018 9.1.33).
    layout Si2bis {
        extended_bcch_frequency_list: [u8; 16] = "Extended_BCCH_Frequency_List";
        rach_control_parameters: RachControlParameters = "RACH_Control_Parameters";
        rest_octets: Remainder = "Rest_Octets";
    }

    /// SYSTEM INFORMATION TYPE 4 (TS 44.018 9.1.36).
    layout Si4 {
        location_area: LocationArea = "Location_Area_Identification";
        cell_selection_parameters: CellSelectionParameters = "Cell_Selection_Parameters";
        rach_control_parameters: RachControlParameters = "RACH_Control_Parameters";
        cbch_channel_description: Option<[u8; 3]> = "CBCH_Channel_Description".after_tag(0x64);
        cbch_mobile_allocation: Option<&'static [u8]> = "CBCH_Mobile_Allocation".after_tag(0x72);
        rest_octets: Si4RestOctets = "Rest_Octets";
    }

    /// SI 4 Rest Octets (TS 44.018 10.5.2.35).
    layout Si4RestOctets {
        selection_parameters: Option<SelectionParameters> = "Selection_Parameters"
            .after_h().or_truncated();
        power_offset: Option<u8> = "Power_Offset".bits(2).after_h().or_truncated();
        gprs_indicator: Option<GprsIndicator> = "GPRS_Indicator".after_h().or_truncated();
        remainder: Remainder = "Remainder";
    }

    /// SYSTEM INFORMATION TYPE 9 (TS 44.018 9.1.43), with its rest octets (10.5.2.37a).
    layout Si9 {
        rach_control_parameters: RachControlParameters = "RACH_Control_Parameters";
        scheduling_info: Option<Vec<SchedulingInfo>> = "Scheduling_Info".after_h();
    }

    /// Where one type of message is sent (TS 44.018 10.5.2.37a).
    layout SchedulingInfo {
        info_type_4: Option<u8> = "Info_type_4".bits(4).after_0();
        info_type_5: Option<u8> = "Info_type_5".bits(5).after_0().only_if(&[Absent("Info_type_4")]);
        info_type_6: Option<u8> = "Info_type_6".bits(6)
            .only_if(&[Absent("Info_type_4"), Absent("Info_type_5")]);
        position: Position = "Position";
        second_position: Option<Position> = "Second_Position".after_1();
    }

    /// A place in the BCCH cycle. A modulus of 0 says that the message is not sent.
    layout Position {
        modulus: u8 = "Modulus".bits(4);
        relative_position: Option<u16> = "Relative_position".one_bit_more_than("Modulus")
            .only_if(&[Set("Modulus")]);
        bcch_type: u8 = "Bcch_type".bits(1);
    }

    /// SYSTEM INFORMATION TYPE 13 (TS 44.018 9.1.43a).
    layout Si13 {
        rest_octets: Option<Si13RestOctets> = "Rest_Octets".after_h();
    }

    /// SI 13 Rest Octets (TS 44.018 10.5.2.37b), up to the access threshold.
    layout Si13RestOctets {
        bcch_change_mark: u8 = "BCCH_CHANGE_MARK".bits(3);
        si_change_field: u8 = "SI_CHANGE_FIELD".bits(4);
        mobile_allocation: Option<GprsMobileAllocation> = "GPRS_Mobile_Allocation".after_1();
        without_pbcch: Option<WithoutPbcch> = "Without_PBCCH".after_0();
        remainder: Remainder = "Remainder";
    }

    /// SI13's change mark, and the GPRS Mobile Allocation (TS 44.060 12.10a) that comes with it.
    layout GprsMobileAllocation {
        si13_change_mark: u8 = "SI13_CHANGE_MARK".bits(2);
        hsn: u8 = "HSN".bits(6);
        rfl_numbers: Option<Vec<RflNumber>> = "RFL_number_list".after_1();
        ma: Option<MaBitmap> = "MA".after_0();
        arfcn_indices: Option<Vec<ArfcnIndex>> = "ARFCN_index_list".after_1().only_if(&[Absent("MA")]);
    }

    layout RflNumber {
        rfl_number: u8 = "RFL_NUMBER".bits(4);
    }

    layout MaBitmap {
        ma_length: u8 = "MA_LENGTH".bits(6);
        ma_bitmap: &'static [u8] = "MA_BITMAP".one_bit_more_than("MA_LENGTH");
    }

    layout ArfcnIndex {
        arfcn_index: u8 = "ARFCN_INDEX".bits(6);
    }

    /// What SI13 says of a cell that has no PBCCH.
    layout WithoutPbcch {
        rac: u8 = "RAC";
        spgc_ccch_sup: bool = "SPGC_CCCH_SUP";
        priority_access_thr: u8 = "PRIORITY_ACCESS_THR".bits(3);
        network_control_order: u8 = "NETWORK_CONTROL_ORDER".bits(2);
    }

    /// IMMEDIATE ASSIGNMENT EXTENDED (TS 44.018 9.1.19), IMMEDIATE PACKET ASSIGNMENT and EC IMMEDIATE
    /// ASSIGNMENT TYPE 1 (9.1.59), up to the implicit reject bits.
    layout Assignment {
        feature_indicator: FeatureIndicator = "Feature_Indicator";
        page_mode: u8 = "Page_Mode".bits(4);
        remainder: Remainder = "Remainder";
    }
}

/// How many levels of radio priority, from the highest on, a `PRIORITY_ACCESS_THR` admits
/// (TS 44.018 10.5.2.37b).
pub(crate) fn admitted_priorities(threshold: i64) -> usize {
    (threshold - 2).clamp(0, 4) as usize
}

/// The value of `Info_type_5` that stands for SI21 (TS 44.018 10.5.2.37a).
pub(super) const INFO_TYPE_SI21: i64 = 0b10000;
/// The same for SI22.
pub(super) const INFO_TYPE_SI22: i64 = 0b10001;

impl<'a> At<'a, Si9> {
    /// The entry that gives SI21 a position, if there is one.
    pub(crate) fn si21_announcement(self) -> Option<At<'a, SchedulingInfo>> {
        let is_sent = |position: At<'_, Position>| position.modulus().integer() > Some(0);
        self.scheduling_info().iter().find(|entry| {
            entry.info_type_5().integer() == Some(INFO_TYPE_SI21)
                && (is_sent(entry.position()) || is_sent(entry.second_position()))
        })
    }
}

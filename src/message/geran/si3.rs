//! SYSTEM INFORMATION TYPE 3.

use super::elements::{
    CellSelectionParameters, GprsIndicator, LocationArea, RachControlParameters,
    SelectionParameters,
};
use crate::codec::csn1::Condition::{Absent, Set};
use crate::codec::csn1::records;

records! {
    /// SYSTEM INFORMATION TYPE 3 (TS 44.018 9.1.35): the cell's identity, its bar and its classes.
    pub struct Si3 as "SYSTEM INFORMATION TYPE 3" {
        /// The cell's identity within its location area.
        cell_identity: u16 = "Cell_Identity";
        /// The network and location area. In a shared cell, the network is the Common PLMN.
        location_area: LocationArea = "Location_Area_Identification";
        /// How the control channels are arranged.
        control_channel_description: ControlChannelDescription = "Control_Channel_Description";
        /// Options for dedicated mode.
        cell_options: CellOptions = "Cell_Options";
        /// Levels for cell selection.
        cell_selection_parameters: CellSelectionParameters = "Cell_Selection_Parameters";
        /// The cell bar and the barred classes.
        rach_control_parameters: RachControlParameters = "RACH_Control_Parameters";
        /// CBQ, and which other messages are sent.
        rest_octets: Si3RestOctets = "Rest_Octets";
    }

    /// Control Channel Description (TS 44.018 10.5.2.11).
    pub struct ControlChannelDescription {
        /// The MSC is of Release 99 or later.
        mscr: bool = "MSCR";
        /// Mobiles apply IMSI attach and detach.
        att: bool = "ATT";
        /// The blocks reserved for access grants, 0 to 7.
        bs_ag_blks_res: u8 = "BS-AG-BLKS-RES".bits(3);
        /// Codes the physical channels of the CCCH, 0 to 7.
        ccch_conf: u8 = "CCCH-CONF".bits(3);
        /// SI22 is sent.
        si22ind: bool = "SI22IND";
        /// Iu mode is not supported if 0, barred if 1, and open if 2 or 3.
        cbq3: u8 = "CBQ3".bits(2);
        /// The paging period in multiframes, less 2: 0 to 7.
        bs_pa_mfrms: u8 = "BS-PA-MFRMS".bits(3).after_spare(2, "_spare");
        /// The period of location updating in tenths of an hour, or 0 for none.
        t3212: u8 = "T3212";
    }

    /// Cell Options (TS 44.018 10.5.2.3).
    pub struct CellOptions {
        /// Dynamic ARFCN mapping is used.
        dn_ind: bool = "DN-IND";
        /// The power control indicator.
        pwrc: bool = "PWRC";
        /// Codes the use of discontinuous transmission, 0 to 3.
        dtx: u8 = "DTX".bits(2);
        /// Codes the radio link timeout, 0 to 15.
        radio_link_timeout: u8 = "RADIO-LINK-TIMEOUT".bits(4);
    }

    /// SI 3 Rest Octets (TS 44.018 10.5.2.34).
    pub struct Si3RestOctets as "SI 3 Rest Octets" {
        /// CBQ and the reselection offsets.
        selection_parameters: Option<SelectionParameters> = "Selection_Parameters".after_h();
        /// In steps of 2 dB, 0 to 3.
        power_offset: Option<u8> = "Power_Offset".bits(2).after_h();
        /// SI2ter is sent.
        si2ter_indicator: bool = "SI2ter_Indicator".low_high();
        /// Early classmark sending is allowed.
        early_classmark_allowed: bool = "Early_Classmark_Sending_Control".low_high();
        /// Where SI9 is sent, 0 to 7. SI9 then says whether SI21 is.
        si9_where: Option<u8> = "WHERE".bits(3).after_h();
        /// Present if the cell supports GPRS.
        gprs_indicator: Option<GprsIndicator> = "GPRS_Indicator".after_h();
        /// Early sending of 3G classmarks is not restricted.
        early_classmark_3g_allowed: bool = "3G_Early_Classmark_Sending_Restriction".low_high();
        /// Present if SI2quater is sent: on BCCH Norm if 0, and on BCCH Ext if 1.
        si2quater_position: Option<u8> = "SI2quater_POSITION".bits(1).after_h();
        /// The Iu indicator, 0 or 1. It has no flag: it is present in just the cells that lack GPRS
        /// and support Iu mode, which is taken to mean that CBQ3 is not 0.
        si13alt_position: Option<u8> = "SI13alt_POSITION".bits(1)
            .only_if(&[Absent("GPRS_Indicator"), Set("CBQ3")]);
        /// Present if SI21 is sent: on BCCH Norm if 0, and on BCCH Ext if 1. Beside `WHERE` it is
        /// always absent, and says nothing.
        si21_position: Option<u8> = "SI21_POSITION".bits(1).after_h().only_if(&[Absent("WHERE")]);
    }
}

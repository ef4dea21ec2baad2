//! IMMEDIATE ASSIGNMENT, as far as its implicit reject bits.

use super::reject::{ImplicitReject, RequestReference};
use crate::codec::csn1::Condition::{Absent, Is, IsNot};
use crate::codec::csn1::{Remainder, records};

// The values of `Form`, the first two bits of the rest octets. They start an octet, so L is 0 and H is 1.
const LH: u64 = 0b01;
const HL: u64 = 0b10;
pub(super) const HH: u64 = 0b11;

records! {
    /// IMMEDIATE ASSIGNMENT (TS 44.018 9.1.18). With `NRA` set, it assigns no resource.
    layout ImmediateAssignment {
        nra: bool = "NRA";
        tma: bool = "TMA";
        downlink: bool = "Downlink";
        tbf: bool = "T_D";
        page_mode: u8 = "Page_Mode".bits(4);
        channel_description: Option<[u8; 3]> = "Channel_Description".only_if(&[Is("NRA", 0)]);
        request_reference: RequestReference = "Request_Reference";
        timing_advance: u8 = "Timing_Advance";
        mobile_allocation: &'static [u8] = "Mobile_Allocation";
        starting_time: Option<[u8; 2]> = "Starting_Time".after_tag(0x7c).only_if(&[Is("NRA", 0)]);
        rest_octets: IaRestOctets = "Rest_Octets";
    }

    /// IA Rest Octets (TS 44.018 10.5.2.16). The form HH ends in both implicit reject bits, and the other
    /// three in that of the PS domain. An MBMS assignment has structures of TS 44.060 that are not
    /// described, so nothing after it can be read.
    layout IaRestOctets {
        form: Option<u8> = "Form".bits(2).or_truncated();
        frequency_length: Option<u8> = "Length_Of_Frequency_Parameters".bits(6).only_if(&[Is("Form", HL)]);
        frequency_parameters: Option<u8> = "Frequency_Parameters_Before_Time"
            .counted_by("Length_Of_Frequency_Parameters", 8).only_if(&[Is("Form", HL)]);
        compressed_handover_info: Option<bool> = "Compressed_Inter_RAT_HO_INFO_IND".low_high()
            .or_truncated().only_if(&[IsNot("Form", LH), IsNot("Form", HH)]);
        reserved_form: Option<bool> = "Reserved_Form".only_if(&[Is("Form", LH)]);
        mbms_assignment: Option<bool> = "MBMS_Assignment".only_if(&[Is("Reserved_Form", 0)]);
        egprs_uplink: Option<EgprsUplink> = "EGPRS_Packet_Uplink_Assignment"
            .only_if(&[Is("MBMS_Assignment", 0)]);
        second_part: Option<SecondPart> = "Second_Part_Packet_Assignment".after_1()
            .only_if(&[Is("Form", HH)]);
        downlink: Option<Downlink> = "Packet_Downlink_Assignment".after_1()
            .only_if(&[Is("Form", HH), Absent("Second_Part_Packet_Assignment")]);
        uplink: Option<Uplink> = "Packet_Uplink_Assignment".only_if(&[
            Is("Form", HH),
            Absent("Second_Part_Packet_Assignment"),
            Absent("Packet_Downlink_Assignment")
        ]);
        release_10: Option<ImplicitReject> = "Release_10".after_h().or_truncated()
            .only_if(&[Is("Form", HH)]);
        release_13: Option<IaRelease13> = "Release_13".after_h().or_truncated()
            .only_if(&[IsNot("Form", HH), IsNot("Reserved_Form", 1), IsNot("MBMS_Assignment", 1)]);
        remainder: Remainder = "Remainder";
    }

    layout IaRelease13 {
        implicit_reject_ps: bool = "Implicit_Reject_PS";
        peo_bcch_change_mark: u8 = "PEO_BCCH_CHANGE_MARK".bits(2);
        rcc: u8 = "RCC".bits(3);
    }

    layout SecondPart {
        release_99: Option<ExtendedRa> = "Release_99".after_h().or_truncated();
    }

    layout ExtendedRa {
        extended_ra: Option<u8> = "Extended_RA".bits(5).after_1();
    }

    layout PacketFlow {
        pfi: Option<u8> = "PFI".bits(7).after_1();
    }

    /// The downlink power control of a dynamic allocation.
    layout PowerControl {
        p0: u8 = "P0".bits(4);
        pr_mode: u8 = "PR_MODE".bits(1);
    }

    /// The same in the other assignments, where a bit that is always 0 lies between the two.
    layout SpacedPowerControl {
        p0: u8 = "P0".bits(4);
        pr_mode: u8 = "PR_MODE".bits(1).after_spare(1, "_spare");
    }

    layout Uplink {
        dynamic: Option<DynamicAllocation> = "Dynamic_Allocation".after_1();
        single_block: Option<SingleBlock> = "Single_Block_Allocation"
            .only_if(&[Absent("Dynamic_Allocation")]);
        release_99: Option<ExtendedRa> = "Release_99".after_h().or_truncated();
        release_6: Option<PacketFlow> = "Release_6".after_h().or_truncated();
    }

    layout DynamicAllocation {
        tfi_assignment: u8 = "TFI_ASSIGNMENT".bits(5);
        polling: bool = "POLLING";
        usf: u8 = "USF".bits(3).after_spare(1, "_spare");
        usf_granularity: u8 = "USF_GRANULARITY".bits(1);
        power_control: Option<PowerControl> = "Power_Control".after_1();
        channel_coding_command: u8 = "CHANNEL_CODING_COMMAND".bits(2);
        block_channel_coding: u8 = "TLLI_BLOCK_CHANNEL_CODING".bits(1);
        alpha: Option<u8> = "ALPHA".bits(4).after_1();
        gamma: u8 = "GAMMA".bits(5);
        timing_advance_index: Option<u8> = "TIMING_ADVANCE_INDEX".bits(4).after_1();
        tbf_starting_time: Option<u16> = "TBF_STARTING_TIME".bitmap(16).after_1();
    }

    layout SingleBlock {
        alpha: Option<u8> = "ALPHA".bits(4).after_1();
        gamma: u8 = "GAMMA".bits(5);
        fixed_bits: u8 = "Fixed_Bits_01".bits(2);
        tbf_starting_time: u16 = "TBF_STARTING_TIME".bitmap(16);
        power_control: Option<SpacedPowerControl> = "Power_Control".after_h().or_truncated();
    }

    layout Downlink {
        tlli: [u8; 4] = "TLLI";
        flow: Option<DownlinkFlow> = "Temporary_Block_Flow".after_1();
        timing_advance_index: Option<u8> = "TIMING_ADVANCE_INDEX".bits(4).after_1();
        tbf_starting_time: Option<u16> = "TBF_STARTING_TIME".bitmap(16).after_1();
        power_control: Option<SpacedPowerControl> = "Power_Control".after_1();
        release_99: Option<DownlinkRelease99> = "Release_99".after_h().or_truncated();
        release_6: Option<PacketFlow> = "Release_6".after_h().or_truncated();
        release_7: Option<DownlinkRelease7> = "Release_7".after_h().or_truncated();
    }

    layout DownlinkFlow {
        tfi_assignment: u8 = "TFI_ASSIGNMENT".bits(5);
        rlc_mode: u8 = "RLC_MODE".bits(1);
        alpha: Option<u8> = "ALPHA".bits(4).after_1();
        gamma: u8 = "GAMMA".bits(5);
        polling: bool = "POLLING";
        ta_valid: bool = "TA_VALID";
    }

    layout DownlinkRelease99 {
        egprs_window_size: u8 = "EGPRS_Window_Size".bits(5);
        link_quality_measurement_mode: u8 = "LINK_QUALITY_MEASUREMENT_MODE".bits(2);
        bep_period2: Option<u8> = "BEP_PERIOD2".bits(4).after_1();
    }

    layout DownlinkRelease7 {
        npm_transfer_time: Option<u8> = "NPM_Transfer_Time".bits(5).after_1();
        rtti: Option<u8> = "RTTI_Configuration".bitmap(4).after_1();
        event_based_fanr: Option<bool> = "EVENT_BASED_FANR".after_1()
            .only_if(&[Absent("RTTI_Configuration")]);
        downlink_egprs_level: u8 = "Downlink_EGPRS_Level".bits(2);
    }

    layout EgprsUplink {
        extended_ra: u8 = "Extended_RA".bits(5);
        access_technologies: Option<Vec<AccessTechnology>> = "Access_Technologies_Request".after_1();
        dynamic: Option<EgprsDynamicAllocation> = "Dynamic_Allocation".after_1();
        multi_block: Option<MultiBlock> = "Multi_Block_Allocation"
            .only_if(&[Absent("Dynamic_Allocation")]);
    }

    layout AccessTechnology {
        access_technology_type: u8 = "Access_Technology_Type".bits(4);
    }

    layout EgprsDynamicAllocation {
        tfi_assignment: u8 = "TFI_ASSIGNMENT".bits(5);
        polling: bool = "POLLING";
        usf: u8 = "USF".bits(3).after_spare(1, "_spare");
        usf_granularity: u8 = "USF_GRANULARITY".bits(1);
        power_control: Option<PowerControl> = "Power_Control".after_1();
        channel_coding_command: u8 = "EGPRS_CHANNEL_CODING_COMMAND".bits(4);
        block_channel_coding: u8 = "TLLI_BLOCK_CHANNEL_CODING".bits(1);
        bep_period2: Option<u8> = "BEP_PERIOD2".bits(4).after_1();
        resegment: u8 = "RESEGMENT".bits(1);
        egprs_window_size: u8 = "EGPRS_Window_Size".bits(5);
        alpha: Option<u8> = "ALPHA".bits(4).after_1();
        gamma: u8 = "GAMMA".bits(5);
        timing_advance_index: Option<u8> = "TIMING_ADVANCE_INDEX".bits(4).after_1();
        tbf_starting_time: Option<u16> = "TBF_STARTING_TIME".bitmap(16).after_1();
        release_7: Option<LatencyReduction> = "Release_7".after_h().or_truncated();
    }

    layout LatencyReduction {
        rtti: Option<ReducedTti> = "RTTI".after_1();
        fanr: Option<FastReporting> = "FANR".after_1().only_if(&[Absent("RTTI")]);
    }

    layout FastReporting {
        time_based_encoding: Option<u16> = "Time_Based_Encoding".bitmap(10).after_1();
    }

    layout ReducedTti {
        usf_mode: u8 = "RTTI_USF_MODE".bits(1);
        pdch_pair_indication: u8 = "PDCH_PAIR_INDICATION".bits(3);
        additional_usf: Option<u8> = "Additional_USF".bits(3).only_if(&[Is("RTTI_USF_MODE", 0)]);
        second_pair: Option<SecondPair> = "Second_PDCH_Pair".after_1();
        time_based_encoding: Option<u16> = "Time_Based_Encoding".bitmap(10).after_1();
    }

    layout SecondPair {
        usf: u8 = "USF_2".bits(3);
        additional_usf: Option<u8> = "Additional_USF_2".bits(3).only_if(&[Is("RTTI_USF_MODE", 0)]);
    }

    layout MultiBlock {
        alpha: Option<u8> = "ALPHA".bits(4).after_1();
        gamma: u8 = "GAMMA".bits(5);
        tbf_starting_time: u16 = "TBF_STARTING_TIME".bitmap(16);
        blocks: u8 = "NUMBER_OF_RADIO_BLOCKS_ALLOCATED".bits(2);
        power_control: Option<SpacedPowerControl> = "Power_Control".after_1();
        release_6: Option<PacketFlow> = "Release_6".after_h().or_truncated();
    }
}

//! PAGING REQUEST TYPE 1, 2 and 3, as far as their implicit reject bits.
//!
//! Every field that names a subscriber is called `Mobile_Identity_` and a number.

use super::reject::ImplicitReject;
use crate::codec::csn1::Condition::{Absent, IsNot};
use crate::codec::csn1::{Condition, Remainder, records};

/// The MBMS parameters are structures of TS 44.060 that are not described, so nothing after them can
/// be read.
const NO_MBMS: &[Condition] = &[IsNot("MBMS_Parameters", 1)];

records! {
    /// PAGING REQUEST TYPE 1 (TS 44.018 9.1.22).
    layout PagingRequestType1 {
        channels_needed: u8 = "Channels_Needed".bits(4);
        page_mode: u8 = "Page_Mode".bits(4);
        mobile_identity_1: &'static [u8] = "Mobile_Identity_1";
        mobile_identity_2: Option<&'static [u8]> = "Mobile_Identity_2".after_tag(0x17);
        rest_octets: P1RestOctets = "Rest_Octets";
    }

    /// PAGING REQUEST TYPE 2 (TS 44.018 9.1.23). The first two identities are TMSIs.
    layout PagingRequestType2 {
        channels_needed: u8 = "Channels_Needed".bits(4);
        page_mode: u8 = "Page_Mode".bits(4);
        mobile_identity_1: [u8; 4] = "Mobile_Identity_1";
        mobile_identity_2: [u8; 4] = "Mobile_Identity_2";
        mobile_identity_3: Option<&'static [u8]> = "Mobile_Identity_3".after_tag(0x17);
        rest_octets: P2RestOctets = "Rest_Octets";
    }

    /// PAGING REQUEST TYPE 3 (TS 44.018 9.1.24). All four identities are TMSIs.
    layout PagingRequestType3 {
        channels_needed: u8 = "Channels_Needed".bits(4);
        page_mode: u8 = "Page_Mode".bits(4);
        mobile_identity_1: [u8; 4] = "Mobile_Identity_1";
        mobile_identity_2: [u8; 4] = "Mobile_Identity_2";
        mobile_identity_3: [u8; 4] = "Mobile_Identity_3";
        mobile_identity_4: [u8; 4] = "Mobile_Identity_4";
        rest_octets: P3RestOctets = "Rest_Octets";
    }

    /// P1 Rest Octets (TS 44.018 10.5.2.23).
    layout P1RestOctets {
        notification_list: Option<NotificationList> = "Notification_List".after_h().or_truncated();
        priority_1: Option<u8> = "Priority_1".bits(3).after_h().or_truncated();
        priority_2: Option<u8> = "Priority_2".bits(3).after_h().or_truncated();
        group_call: Option<GroupCall> = "Group_Call_Information".after_h().or_truncated();
        packet_page_1: Option<bool> = "Packet_Page_Indication_1".low_high().or_truncated();
        packet_page_2: Option<bool> = "Packet_Page_Indication_2".low_high().or_truncated();
        release_6: Option<P1Release6> = "Release_6".after_h().or_truncated();
        release_7: Option<P1Release7> = "Release_7".after_h().or_truncated().only_if(NO_MBMS);
        release_8: Option<P1Release8> = "Release_8".after_h().or_truncated().only_if(NO_MBMS);
        release_10: Option<ImplicitReject> = "Release_10".after_h().or_truncated().only_if(NO_MBMS);
        remainder: Remainder = "Remainder";
    }

    /// P2 Rest Octets (TS 44.018 10.5.2.24).
    layout P2RestOctets {
        cn3: Option<u8> = "CN3".bits(2).after_h().or_truncated();
        notification_list: Option<NotificationList> = "Notification_List".after_h().or_truncated();
        priority_1: Option<u8> = "Priority_1".bits(3).after_h().or_truncated();
        priority_2: Option<u8> = "Priority_2".bits(3).after_h().or_truncated();
        priority_3: Option<u8> = "Priority_3".bits(3).after_h().or_truncated();
        packet_page_3: Option<bool> = "Packet_Page_Indication_3".low_high().or_truncated();
        release_6: Option<P2Release6> = "Release_6".after_h().or_truncated();
        release_10: Option<ImplicitReject> = "Release_10".after_h().or_truncated().only_if(NO_MBMS);
        remainder: Remainder = "Remainder";
    }

    /// P3 Rest Octets (TS 44.018 10.5.2.25).
    layout P3RestOctets {
        channels_needed: Option<LastChannelsNeeded> = "Channels_Needed_3_and_4".after_h().or_truncated();
        notification_list: Option<NotificationList> = "Notification_List".after_h().or_truncated();
        priority_1: Option<u8> = "Priority_1".bits(3).after_h().or_truncated();
        priority_2: Option<u8> = "Priority_2".bits(3).after_h().or_truncated();
        priority_3: Option<u8> = "Priority_3".bits(3).after_h().or_truncated();
        priority_4: Option<u8> = "Priority_4".bits(3).after_h().or_truncated();
        release_10: Option<ImplicitReject> = "Release_10".after_h().or_truncated();
        remainder: Remainder = "Remainder";
    }

    layout LastChannelsNeeded {
        cn3: u8 = "CN3".bits(2);
        cn4: u8 = "CN4".bits(2);
    }

    /// The number of the list of group calls that are notified.
    layout NotificationList {
        nln: u8 = "NLN".bits(2);
        nln_status: u8 = "NLN_Status".bits(1);
    }

    /// Group Call information (TS 44.018 9.1.21a).
    layout GroupCall {
        reference: u8 = "Group_Call_Reference".bitmap(36);
        channel: Option<GroupChannel> = "Group_Channel_Description".after_1();
    }

    layout GroupChannel {
        channel_description: [u8; 3] = "Channel_Description";
        hopping: Option<GroupHopping> = "Hopping".after_1();
    }

    layout GroupHopping {
        mobile_allocation: Option<&'static [u8]> = "Mobile_Allocation".after_0();
        frequency_short_list: Option<[u8; 8]> = "Frequency_Short_List"
            .only_if(&[Absent("Mobile_Allocation")]);
    }

    layout P1Release6 {
        ciphering: Option<GroupCiphering> = "Group_Ciphering".after_1();
        mbms_parameters: bool = "MBMS_Parameters";
    }

    /// What the ciphering of a group call is derived from. The selector says which parts are sent.
    layout GroupCiphering {
        selector: u8 = "Selector".bits(2);
        cell_global_count: Option<u8> = "CELL_GLOBAL_COUNT".bits(2).only_if(&[IsNot("Selector", 2)]);
        reduced_gcr: Option<u8> = "Reduced_GCR".bitmap(28)
            .only_if(&[IsNot("Selector", 0), IsNot("Selector", 1)]);
        vstk_rand: Option<u8> = "VSTK_RAND".bitmap(36).only_if(&[IsNot("Selector", 0)]);
    }

    layout P1Release7 {
        amr_config: Option<u8> = "AMR_Config".bits(4).after_1();
    }

    layout P1Release8 {
        priority_uplink_access: u8 = "Priority_Uplink_Access".bits(1);
        etws: Option<EtwsSegment> = "ETWS_Primary_Notification".after_1();
    }

    /// A segment of an earthquake or tsunami warning. The flag tells the first, which has the count of the
    /// segments, from a later one, which has its own number.
    layout EtwsSegment {
        segment_flag: u8 = "Segment_Flag".bits(1);
        count_or_number: u8 = "Segment_Count_Or_Number".bits(4);
        pni: u8 = "PNI".bits(1);
        length: u8 = "Length_Of_Segment".bits(7);
        data: u8 = "ETWS_Primary_Notification_Data".counted_by("Length_Of_Segment", 1);
    }

    layout P2Release6 {
        mbms_parameters: bool = "MBMS_Parameters";
    }
}

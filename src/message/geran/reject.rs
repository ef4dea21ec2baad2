//! IMMEDIATE ASSIGNMENT REJECT.

use crate::codec::csn1::{At, records};
use crate::codec::tree::MaybeField;

records! {
    /// IMMEDIATE ASSIGNMENT REJECT (TS 44.018 9.1.20). A slot that is not needed repeats another.
    pub struct ImmediateAssignmentReject as "IMMEDIATE ASSIGNMENT REJECT" {
        /// The implicit reject bits.
        feature_indicator: FeatureIndicator = "Feature_Indicator";
        /// Codes the paging mode, 0 to 15.
        page_mode: u8 = "Page_Mode".bits(4);
        /// The first rejected request.
        request_reference_1: RequestReference = "Request_Reference_1";
        /// How long the first mobile waits, in seconds.
        wait_indication_1: u8 = "Wait_Indication_1";
        /// The second rejected request.
        request_reference_2: RequestReference = "Request_Reference_2";
        /// How long the second mobile waits, in seconds.
        wait_indication_2: u8 = "Wait_Indication_2";
        /// The third rejected request.
        request_reference_3: RequestReference = "Request_Reference_3";
        /// How long the third mobile waits, in seconds.
        wait_indication_3: u8 = "Wait_Indication_3";
        /// The fourth rejected request.
        request_reference_4: RequestReference = "Request_Reference_4";
        /// How long the fourth mobile waits, in seconds.
        wait_indication_4: u8 = "Wait_Indication_4";
        /// More bits of the requests.
        rest_octets: IarRestOctets = "Rest_Octets";
    }

    /// Feature Indicator (TS 44.018 10.5.2.76).
    pub struct FeatureIndicator {
        /// The change mark for mobiles in power efficient operation, 0 to 3.
        peo_bcch_change_mark: u8 = "PEO_BCCH_CHANGE_MARK".bits(2);
        /// Mobiles with low signalling priority may not access the CS domain.
        implicit_reject_cs: bool = "Implicit_Reject_CS";
        /// Mobiles with low signalling priority may not access the PS domain.
        implicit_reject_ps: bool = "Implicit_Reject_PS";
    }

    /// Request Reference (TS 44.018 10.5.2.30): a channel request, and the frame that carried it.
    pub struct RequestReference {
        /// The content of the request.
        ra: u8 = "RA";
        /// The frame number divided by 1326, modulo 32.
        t1_prime: u8 = "T1_prime".bits(5);
        /// The frame number modulo 51.
        t3: u8 = "T3".bits(6);
        /// The frame number modulo 26.
        t2: u8 = "T2".bits(5);
    }

    /// IAR Rest Octets (TS 44.018 10.5.2.17).
    pub struct IarRestOctets {
        /// More bits of the first request, 0 to 31.
        extended_ra_1: Option<u8> = "Extended_RA_1".bits(5).after_1();
        /// More bits of the second request, 0 to 31.
        extended_ra_2: Option<u8> = "Extended_RA_2".bits(5).after_1();
        /// More bits of the third request, 0 to 31.
        extended_ra_3: Option<u8> = "Extended_RA_3".bits(5).after_1();
        /// More bits of the fourth request, 0 to 31.
        extended_ra_4: Option<u8> = "Extended_RA_4".bits(5).after_1();
        /// The radio frequency colour code, 0 to 7.
        rcc: Option<u8> = "RCC".bits(3).after_h().or_truncated();
    }
}

records! {
    /// The implicit reject bits in the rest octets of a paging or an assignment (TS 44.018 10.5.2.23).
    layout ImplicitReject {
        cs: bool = "Implicit_Reject_CS";
        ps: bool = "Implicit_Reject_PS";
    }
}

impl<'a> At<'a, ImmediateAssignmentReject> {
    /// Each request reference with its wait indication.
    pub(crate) fn slots(self) -> [(At<'a, RequestReference>, MaybeField<'a>); 4] {
        [
            (self.request_reference_1(), self.wait_indication_1()),
            (self.request_reference_2(), self.wait_indication_2()),
            (self.request_reference_3(), self.wait_indication_3()),
            (self.request_reference_4(), self.wait_indication_4()),
        ]
    }
}

/// What a rejected channel request was for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Purpose {
    /// An RR connection for anything but an emergency call.
    Connection,
    Emergency,
    Packet,
}

impl Purpose {
    /// From the establishment cause in `RA` (TS 44.018 table 9.1.8.1). An EGPRS request is answered
    /// with 0111 1111, and 0110 0xx0 asks for a single block for MBMS.
    pub(crate) fn of(ra: i64) -> Self {
        match ra >> 4 {
            0b0111 => Self::Packet,
            0b0110 if ra & 0b1001 == 0 => Self::Packet,
            0b1010 | 0b1011 => Self::Emergency,
            _ => Self::Connection,
        }
    }
}

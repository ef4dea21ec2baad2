//! SYSTEM INFORMATION TYPE 22.

use crate::AccessClasses;
use crate::codec::csn1::Condition::Set;
use crate::codec::csn1::records;

records! {
    /// SYSTEM INFORMATION TYPE 22 (TS 44.018 9.1.43n): the networks that share a cell.
    pub struct Si22 as "SYSTEM INFORMATION TYPE 22" {
        /// The whole content.
        rest_octets: Si22RestOctets = "Rest_Octets";
    }

    /// SI 22 Rest Octets (TS 44.018 10.5.2.37n).
    pub struct Si22RestOctets {
        /// Changes whenever the content does, 0 to 3.
        change_mark: u8 = "SI22_CHANGE_MARK".bits(2);
        /// Which instance this is, 0 to 7.
        index: u8 = "SI22_INDEX".bits(3);
        /// The index of the last instance, 0 to 7.
        count: u8 = "SI22_COUNT".bits(3);
        /// The networks and their barred classes.
        network_sharing: Option<NetworkSharing> = "Network_Sharing_Information".after_1();
    }

    /// Network Sharing Information (TS 44.018 10.5.2.37n).
    pub struct NetworkSharing {
        /// SI23 is sent.
        si23_indicator: bool = "SI23_Indicator";
        /// A mobile that supports sharing may select the Common PLMN.
        common_plmn_allowed: bool = "Common_PLMN_Allowed";
        /// The barred classes in the PS domain of the Common PLMN.
        common_plmn_ps_acc: Option<AccessClasses> = "Common_PLMN_PS_ACC".after_1();
        /// One to four networks.
        additional_plmns: Vec<AdditionalPlmn> = "Additional_PLMNs".counted(2);
    }

    /// One Additional PLMN (TS 44.018 10.5.2.37n). An absent value is inherited.
    pub struct AdditionalPlmn {
        /// The 12 bits of the MCC as sent; the clause does not settle the order of the digits.
        mcc: Option<u16> = "MCC".bitmap(12).after_1();
        /// The 12 bits of the MNC as sent.
        mnc: u16 = "MNC".bitmap(12);
        /// A bit for each permitted network colour code.
        ncc_permitted: u8 = "NCC_Permitted".bitmap(8);
        /// The barred classes.
        additional_acc: Option<AccessClasses> = "Additional_ACC".after_1();
        /// The PS domain has a value of its own.
        domain_specific: bool = "Domain_Specific_ACC";
        /// The barred classes in the PS domain. It needs `domain_specific`.
        ps_acc: Option<AccessClasses> = "PS_ACC".after_1().only_if(&[Set("Domain_Specific_ACC")]);
    }
}

// TS 44.018 10.5.2.37n refers to a void clause for the digits. They are assumed to come in the order
// that they have in a location area identification (TS 24.008 10.5.1.3).

/// The digits of an MCC in SI22, assumed to be sent as second, first, third.
pub(crate) fn assumed_mcc_digits(bits: u64) -> Vec<u8> {
    digits(bits, [4, 8, 0]).to_vec()
}

/// The digits of an MNC in SI22, assumed to be sent as third (F if there are two), second, first.
pub(crate) fn assumed_mnc_digits(bits: u64) -> Vec<u8> {
    match digits(bits, [0, 4, 8]) {
        [first, second, 0xf] => vec![first, second],
        three => three.to_vec(),
    }
}

fn digits(bits: u64, shifts: [u8; 3]) -> [u8; 3] {
    shifts.map(|shift| (bits >> shift & 0xf) as u8)
}

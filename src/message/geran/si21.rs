//! SYSTEM INFORMATION TYPE 21.

use crate::AccessClasses;
use crate::codec::csn1::Condition::Set;
use crate::codec::csn1::records;

records! {
    /// SYSTEM INFORMATION TYPE 21 (TS 44.018 9.1.43m): extended access barring.
    pub struct Si21 as "SYSTEM INFORMATION TYPE 21" {
        /// The whole content.
        rest_octets: Si21RestOctets = "Rest_Octets";
    }

    /// SI 21 Rest Octets (TS 44.018 10.5.2.37m).
    pub struct Si21RestOctets as "SI 21 Rest Octets" {
        /// Changes whenever the content does, 0 to 3.
        change_mark: u8 = "SI21_CHANGE_MARK".bits(2);
        /// Which instance this is, 0 to 7.
        index: u8 = "SI21_INDEX".bits(3);
        /// The index of the last instance, 0 to 7.
        count: u8 = "SI21_COUNT".bits(3);
        /// EAB for the Common PLMN, the one in SI3.
        eab: Option<Eab> = "EAB".after_1();
        /// EAB for each domain and network of a shared cell.
        network_sharing: Option<NetworkSharingEab> = "Network_Sharing_EAB_Information"
            .after_h().or_truncated();
    }

    /// Whom extended access barring bars (TS 44.018 10.5.2.37m).
    pub struct Eab {
        /// The barred classes, of 0 to 9.
        authorization_mask: AccessClasses = "EAB_Authorization_Mask".bitmap(10);
        /// 0 to 2 for the categories a to c of TS 22.011 4.3.4.1. The value 3 targets nobody.
        subcategory: u8 = "EAB_Subcategory".bits(2);
    }

    /// Network Sharing EAB Information (TS 44.018 10.5.2.37m).
    pub struct NetworkSharingEab {
        /// EAB for the PS domain of the Common PLMN.
        common_plmn_ps_eab: Option<Eab> = "Common_PLMN_PS_EAB".after_1();
        /// One to four entries, in the order of SI22's.
        additional_plmns: Vec<AdditionalPlmnEab> = "Additional_PLMNs".counted(2);
    }

    /// EAB for one Additional PLMN (TS 44.018 10.5.2.37m). An absent value is inherited.
    pub struct AdditionalPlmnEab {
        /// EAB for this network.
        additional_eab: Option<Eab> = "Additional_EAB".after_1();
        /// The PS domain has a value of its own.
        domain_specific: bool = "Domain_Specific_EAB";
        /// EAB for the PS domain. It needs `domain_specific`.
        ps_eab: Option<Eab> = "PS_EAB".after_1().only_if(&[Set("Domain_Specific_EAB")]);
    }
}

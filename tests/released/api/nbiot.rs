//! The items of `typed::nbiot`.

use cellbar::typed::nbiot::*;

use super::*;

implements!(ABConfigNBR13: Asn1 + Typed);
fields!(ABConfigNBR13 { ab_category_r13: ABConfigNBR13AbCategoryR13, ab_barring_bitmap_r13: rasn::types::BitString,
    ab_barring_for_exception_data_r13: Option<Flag>, ab_barring_for_special_ac_r13: rasn::types::BitString });
fn abconfig_nbr13_new(ab_category_r13: ABConfigNBR13AbCategoryR13, ab_barring_bitmap_r13: rasn::types::BitString,
    ab_barring_for_exception_data_r13: Option<Flag>, ab_barring_for_special_ac_r13: rasn::types::BitString) ->
    ABConfigNBR13 { ABConfigNBR13::new(ab_category_r13, ab_barring_bitmap_r13, ab_barring_for_exception_data_r13,
    ab_barring_for_special_ac_r13) }

implements!(ABConfigNBR13AbCategoryR13: Asn1 + Copy);
variants!(ABConfigNBR13AbCategoryR13 { a, b, c });

implements!(ABConfigPLMNNBR13: Asn1 + Typed);
fields!(ABConfigPLMNNBR13 { ab_config_r13: Option<ABConfigNBR13> });
fn abconfig_plmnnbr13_new(ab_config_r13: Option<ABConfigNBR13>) -> ABConfigPLMNNBR13 {
    ABConfigPLMNNBR13::new(ab_config_r13) }

implements!(BarringFactor: Asn1 + Copy + Typed);
variants!(BarringFactor { p00, p05, p10, p15, p20, p25, p30, p40, p50, p60, p70, p75, p80, p85, p90, p95 });

implements!(BarringTime: Asn1 + Copy + Typed);
variants!(BarringTime { s4, s8, s16, s32, s64, s128, s256, s512 });

implements!(Flag: Asn1 + Copy + Typed);
variants!(Flag { R_true });

implements!(SystemInformationBlockType14NBR13: Asn1 + Typed);
fields!(SystemInformationBlockType14NBR13 { ab_param_r13: Option<SystemInformationBlockType14NBR13AbParamR13>,
    late_non_critical_extension: Option<rasn::types::OctetString>, ext_group_ab_per_nrsrp_r15:
    Option<SystemInformationBlockType14NBR13ExtGroupAbPerNRSRPR15>, ext_group_uac_param_r16:
    Option<SystemInformationBlockType14NBR13ExtGroupUacParamR16> } ..);
fn system_information_block_type14_nbr13_new(ab_param_r13: Option<SystemInformationBlockType14NBR13AbParamR13>,
    late_non_critical_extension: Option<rasn::types::OctetString>) -> SystemInformationBlockType14NBR13 {
    SystemInformationBlockType14NBR13::new(ab_param_r13, late_non_critical_extension) }

implements!(SystemInformationBlockType14NBR13AbParamR13: Asn1);
variants!(SystemInformationBlockType14NBR13AbParamR13 { ab_Common_r13(ABConfigNBR13),
    ab_PerPLMN_List_r13(rasn::types::SequenceOf<ABConfigPLMNNBR13>) });

implements!(SystemInformationBlockType14NBR13ExtGroupAbPerNRSRPR15: Asn1);
fields!(SystemInformationBlockType14NBR13ExtGroupAbPerNRSRPR15 { ab_per_nrsrp_r15:
    Option<SystemInformationBlockType14NBR13ExtGroupAbPerNRSRPR15AbPerNRSRPR15> });
fn system_information_block_type14_nbr13_ext_group_ab_per_nrsrpr15_new(ab_per_nrsrp_r15:
    Option<SystemInformationBlockType14NBR13ExtGroupAbPerNRSRPR15AbPerNRSRPR15>) ->
    SystemInformationBlockType14NBR13ExtGroupAbPerNRSRPR15 {
    SystemInformationBlockType14NBR13ExtGroupAbPerNRSRPR15::new(ab_per_nrsrp_r15) }

implements!(SystemInformationBlockType14NBR13ExtGroupAbPerNRSRPR15AbPerNRSRPR15: Asn1 + Copy);
variants!(SystemInformationBlockType14NBR13ExtGroupAbPerNRSRPR15AbPerNRSRPR15 { thresh1, thresh2 });

implements!(SystemInformationBlockType14NBR13ExtGroupUacParamR16: Asn1);
fields!(SystemInformationBlockType14NBR13ExtGroupUacParamR16 { uac_param_r16: Option<UACParamNBR16> });
fn system_information_block_type14_nbr13_ext_group_uac_param_r16_new(uac_param_r16: Option<UACParamNBR16>) ->
    SystemInformationBlockType14NBR13ExtGroupUacParamR16 {
    SystemInformationBlockType14NBR13ExtGroupUacParamR16::new(uac_param_r16) }

implements!(UACAC1SelectAssistInfoR15: Asn1 + Copy + Typed);
variants!(UACAC1SelectAssistInfoR15 { a, b, c });

implements!(UACBarringNBR16: Asn1 + Typed);
fields!(UACBarringNBR16 { uac_barring_per_cat_list_r16: Option<UACBarringPerCatListNBR16>,
    uac_ac1_select_assist_info_r16: Option<UACAC1SelectAssistInfoR15>, uac_barring_for_access_identity_r16:
    rasn::types::BitString });
fn uacbarring_nbr16_new(uac_barring_per_cat_list_r16: Option<UACBarringPerCatListNBR16>, uac_ac1_select_assist_info_r16:
    Option<UACAC1SelectAssistInfoR15>, uac_barring_for_access_identity_r16: rasn::types::BitString) -> UACBarringNBR16 {
    UACBarringNBR16::new(uac_barring_per_cat_list_r16, uac_ac1_select_assist_info_r16,
    uac_barring_for_access_identity_r16) }

implements!(UACBarringPerCatListNBR16: Asn1 + Typed);
fields!(UACBarringPerCatListNBR16 { 0: rasn::types::SequenceOf<UACBarringPerCatNBR16> });

implements!(UACBarringPerCatNBR16: Asn1 + Typed);
fields!(UACBarringPerCatNBR16 { uac_access_category_r16: u8, uac_barring_factor_r16: BarringFactor,
    uac_barring_time_r16: BarringTime });
fn uacbarring_per_cat_nbr16_new(uac_access_category_r16: u8, uac_barring_factor_r16: BarringFactor,
    uac_barring_time_r16: BarringTime) -> UACBarringPerCatNBR16 { UACBarringPerCatNBR16::new(uac_access_category_r16,
    uac_barring_factor_r16, uac_barring_time_r16) }

implements!(UACParamNBR16: Asn1 + Typed);
variants!(UACParamNBR16 { uac_BarringCommon(UACBarringNBR16),
    uac_BarringPerPLMN_List(rasn::types::SequenceOf<UACBarringNBR16>) });

//! The items of `typed::lte`.

use cellbar::typed::lte::*;

use super::*;

implements!(ACBarringConfig: Asn1 + Typed);
fields!(ACBarringConfig { ac_barring_factor: BarringFactor, ac_barring_time: BarringTime, ac_barring_for_special_ac:
    rasn::types::BitString });
fn acbarring_config_new(ac_barring_factor: BarringFactor, ac_barring_time: BarringTime, ac_barring_for_special_ac:
    rasn::types::BitString) -> ACBarringConfig { ACBarringConfig::new(ac_barring_factor, ac_barring_time,
    ac_barring_for_special_ac) }

implements!(ACBarringInfo: Asn1 + Typed);
fields!(ACBarringInfo { ac_barring_for_emergency: bool, ac_barring_for_mo_signalling: Option<ACBarringConfig>,
    ac_barring_for_mo_data: Option<ACBarringConfig> });
fn acbarring_info_new(ac_barring_for_emergency: bool, ac_barring_for_mo_signalling: Option<ACBarringConfig>,
    ac_barring_for_mo_data: Option<ACBarringConfig>) -> ACBarringInfo { ACBarringInfo::new(ac_barring_for_emergency,
    ac_barring_for_mo_signalling, ac_barring_for_mo_data) }

implements!(ACBarringInfoR12: Asn1 + Typed);
fields!(ACBarringInfoR12 { ac_barring_for_emergency_r12: bool, ac_barring_for_mo_signalling_r12:
    Option<ACBarringConfig>, ac_barring_for_mo_data_r12: Option<ACBarringConfig> });
fn acbarring_info_r12_new(ac_barring_for_emergency_r12: bool, ac_barring_for_mo_signalling_r12: Option<ACBarringConfig>,
    ac_barring_for_mo_data_r12: Option<ACBarringConfig>) -> ACBarringInfoR12 {
    ACBarringInfoR12::new(ac_barring_for_emergency_r12, ac_barring_for_mo_signalling_r12, ac_barring_for_mo_data_r12) }

implements!(ACBarringPerPLMNListR12: Asn1 + Typed);
fields!(ACBarringPerPLMNListR12 { 0: rasn::types::SequenceOf<ACBarringPerPLMNR12> });

implements!(ACBarringPerPLMNR12: Asn1 + Typed);
fields!(ACBarringPerPLMNR12 { plmn_identity_index_r12: PLMNIndex, ac_barring_info_r12: Option<ACBarringInfoR12>,
    ac_barring_skip_for_mmtelvoice_r12: Option<Flag>, ac_barring_skip_for_mmtelvideo_r12: Option<Flag>,
    ac_barring_skip_for_sms_r12: Option<Flag>, ac_barring_for_csfb_r12: Option<ACBarringConfig>,
    ssac_barring_for_mmtel_voice_r12: Option<ACBarringConfig>, ssac_barring_for_mmtel_video_r12: Option<ACBarringConfig>
    });
fn acbarring_per_plmnr12_new(plmn_identity_index_r12: PLMNIndex, ac_barring_info_r12: Option<ACBarringInfoR12>,
    ac_barring_skip_for_mmtelvoice_r12: Option<Flag>, ac_barring_skip_for_mmtelvideo_r12: Option<Flag>,
    ac_barring_skip_for_sms_r12: Option<Flag>, ac_barring_for_csfb_r12: Option<ACBarringConfig>,
    ssac_barring_for_mmtel_voice_r12: Option<ACBarringConfig>, ssac_barring_for_mmtel_video_r12:
    Option<ACBarringConfig>) -> ACBarringPerPLMNR12 { ACBarringPerPLMNR12::new(plmn_identity_index_r12,
    ac_barring_info_r12, ac_barring_skip_for_mmtelvoice_r12, ac_barring_skip_for_mmtelvideo_r12,
    ac_barring_skip_for_sms_r12, ac_barring_for_csfb_r12, ssac_barring_for_mmtel_voice_r12,
    ssac_barring_for_mmtel_video_r12) }

implements!(ACDCBarringForCommonR13: Asn1 + Typed);
fields!(ACDCBarringForCommonR13 { acdc_hplmnonly_r13: bool, barring_per_acdc_category_list_r13:
    BarringPerACDCCategoryListR13 });
fn acdcbarring_for_common_r13_new(acdc_hplmnonly_r13: bool, barring_per_acdc_category_list_r13:
    BarringPerACDCCategoryListR13) -> ACDCBarringForCommonR13 { ACDCBarringForCommonR13::new(acdc_hplmnonly_r13,
    barring_per_acdc_category_list_r13) }

implements!(ACDCBarringPerPLMNListR13: Asn1 + Typed);
fields!(ACDCBarringPerPLMNListR13 { 0: rasn::types::SequenceOf<ACDCBarringPerPLMNR13> });

implements!(ACDCBarringPerPLMNR13: Asn1 + Typed);
fields!(ACDCBarringPerPLMNR13 { plmn_identity_index_r13: PLMNIndex, acdc_only_for_hplmn_r13: bool,
    barring_per_acdc_category_list_r13: BarringPerACDCCategoryListR13 });
fn acdcbarring_per_plmnr13_new(plmn_identity_index_r13: PLMNIndex, acdc_only_for_hplmn_r13: bool,
    barring_per_acdc_category_list_r13: BarringPerACDCCategoryListR13) -> ACDCBarringPerPLMNR13 {
    ACDCBarringPerPLMNR13::new(plmn_identity_index_r13, acdc_only_for_hplmn_r13, barring_per_acdc_category_list_r13) }

implements!(BarringFactor: Asn1 + Copy + Typed);
variants!(BarringFactor { p00, p05, p10, p15, p20, p25, p30, p40, p50, p60, p70, p75, p80, p85, p90, p95 });

implements!(BarringPerACDCCategoryListR13: Asn1 + Typed);
fields!(BarringPerACDCCategoryListR13 { 0: rasn::types::SequenceOf<BarringPerACDCCategoryR13> });

implements!(BarringPerACDCCategoryR13: Asn1 + Typed);
fields!(BarringPerACDCCategoryR13 { acdc_category_r13: u8, acdc_barring_config_r13:
    Option<BarringPerACDCCategoryR13AcdcBarringConfigR13> });
fn barring_per_acdccategory_r13_new(acdc_category_r13: u8, acdc_barring_config_r13:
    Option<BarringPerACDCCategoryR13AcdcBarringConfigR13>) -> BarringPerACDCCategoryR13 {
    BarringPerACDCCategoryR13::new(acdc_category_r13, acdc_barring_config_r13) }

implements!(BarringPerACDCCategoryR13AcdcBarringConfigR13: Asn1);
fields!(BarringPerACDCCategoryR13AcdcBarringConfigR13 { ac_barring_factor_r13: BarringFactor, ac_barring_time_r13:
    BarringTime });
fn barring_per_acdccategory_r13_acdc_barring_config_r13_new(ac_barring_factor_r13: BarringFactor, ac_barring_time_r13:
    BarringTime) -> BarringPerACDCCategoryR13AcdcBarringConfigR13 {
    BarringPerACDCCategoryR13AcdcBarringConfigR13::new(ac_barring_factor_r13, ac_barring_time_r13) }

implements!(BarringPerRSRP: Asn1 + Copy + Typed);
variants!(BarringPerRSRP { thresh0, thresh1, thresh2, thresh3 });

implements!(BarringTime: Asn1 + Copy + Typed);
variants!(BarringTime { s4, s8, s16, s32, s64, s128, s256, s512 });

implements!(EABConfigPLMNR11: Asn1 + Typed);
fields!(EABConfigPLMNR11 { eab_config_r11: Option<EABConfigR11> });
fn eabconfig_plmnr11_new(eab_config_r11: Option<EABConfigR11>) -> EABConfigPLMNR11 {
    EABConfigPLMNR11::new(eab_config_r11) }

implements!(EABConfigR11: Asn1 + Typed);
fields!(EABConfigR11 { eab_category_r11: EABConfigR11EabCategoryR11, eab_barring_bitmap_r11: rasn::types::BitString });
fn eabconfig_r11_new(eab_category_r11: EABConfigR11EabCategoryR11, eab_barring_bitmap_r11: rasn::types::BitString) ->
    EABConfigR11 { EABConfigR11::new(eab_category_r11, eab_barring_bitmap_r11) }

implements!(EABConfigR11EabCategoryR11: Asn1 + Copy);
variants!(EABConfigR11EabCategoryR11 { a, b, c });

implements!(Flag: Asn1 + Copy + Typed);
variants!(Flag { R_true });

implements!(PLMNIndex: Asn1 + Typed);
fields!(PLMNIndex { 0: u8 });

implements!(SystemInformationBlockType14R11: Asn1 + Typed);
fields!(SystemInformationBlockType14R11 { eab_param_r11: Option<SystemInformationBlockType14R11EabParamR11>,
    late_non_critical_extension: Option<rasn::types::OctetString>, ext_group_eab_per_rsrp_r15:
    Option<SystemInformationBlockType14R11ExtGroupEabPerRSRPR15> } ..);
fn system_information_block_type14_r11_new(eab_param_r11: Option<SystemInformationBlockType14R11EabParamR11>,
    late_non_critical_extension: Option<rasn::types::OctetString>) -> SystemInformationBlockType14R11 {
    SystemInformationBlockType14R11::new(eab_param_r11, late_non_critical_extension) }

implements!(SystemInformationBlockType14R11EabParamR11: Asn1);
variants!(SystemInformationBlockType14R11EabParamR11 { eab_Common_r11(EABConfigR11),
    eab_PerPLMN_List_r11(rasn::types::SequenceOf<EABConfigPLMNR11>) });

implements!(SystemInformationBlockType14R11ExtGroupEabPerRSRPR15: Asn1);
fields!(SystemInformationBlockType14R11ExtGroupEabPerRSRPR15 { eab_per_rsrp_r15: Option<BarringPerRSRP> });
fn system_information_block_type14_r11_ext_group_eab_per_rsrpr15_new(eab_per_rsrp_r15: Option<BarringPerRSRP>) ->
    SystemInformationBlockType14R11ExtGroupEabPerRSRPR15 {
    SystemInformationBlockType14R11ExtGroupEabPerRSRPR15::new(eab_per_rsrp_r15) }

implements!(SystemInformationBlockType25R15: Asn1 + Typed);
fields!(SystemInformationBlockType25R15 { uac_barring_for_common_r15: Option<UACBarringPerCatListR15>,
    uac_barring_per_plmn_list_r15: Option<UACBarringPerPLMNListR15>, uac_barring_info_set_list_r15:
    UACBarringInfoSetListR15, uac_ac1_select_assist_info_r15:
    Option<SystemInformationBlockType25R15UacAC1SelectAssistInfoR15>, late_non_critical_extension:
    Option<rasn::types::OctetString>, ext_group_ab_per_rsrp_r16:
    Option<SystemInformationBlockType25R15ExtGroupAbPerRSRPR16>, ext_group_uac_ac1_select_assist_info_r16:
    Option<SystemInformationBlockType25R15ExtGroupUacAC1SelectAssistInfoR16>, ext_group_uac_barring_info_set_list_v1700:
    Option<SystemInformationBlockType25R15ExtGroupUacBarringInfoSetListV1700> } ..);
fn system_information_block_type25_r15_new(uac_barring_for_common_r15: Option<UACBarringPerCatListR15>,
    uac_barring_per_plmn_list_r15: Option<UACBarringPerPLMNListR15>, uac_barring_info_set_list_r15:
    UACBarringInfoSetListR15, uac_ac1_select_assist_info_r15:
    Option<SystemInformationBlockType25R15UacAC1SelectAssistInfoR15>, late_non_critical_extension:
    Option<rasn::types::OctetString>) -> SystemInformationBlockType25R15 {
    SystemInformationBlockType25R15::new(uac_barring_for_common_r15, uac_barring_per_plmn_list_r15,
    uac_barring_info_set_list_r15, uac_ac1_select_assist_info_r15, late_non_critical_extension) }

implements!(SystemInformationBlockType25R15ExtGroupAbPerRSRPR16: Asn1);
fields!(SystemInformationBlockType25R15ExtGroupAbPerRSRPR16 { ab_per_rsrp_r16: Option<BarringPerRSRP> });
fn system_information_block_type25_r15_ext_group_ab_per_rsrpr16_new(ab_per_rsrp_r16: Option<BarringPerRSRP>) ->
    SystemInformationBlockType25R15ExtGroupAbPerRSRPR16 {
    SystemInformationBlockType25R15ExtGroupAbPerRSRPR16::new(ab_per_rsrp_r16) }

implements!(SystemInformationBlockType25R15ExtGroupUacAC1SelectAssistInfoR16: Asn1);
fields!(SystemInformationBlockType25R15ExtGroupUacAC1SelectAssistInfoR16 { uac_ac1_select_assist_info_r16:
    Option<rasn::types::SequenceOf<UACAC1SelectAssistInfoR16>> });
fn system_information_block_type25_r15_ext_group_uac_ac1_select_assist_info_r16_new(uac_ac1_select_assist_info_r16:
    Option<rasn::types::SequenceOf<UACAC1SelectAssistInfoR16>>) ->
    SystemInformationBlockType25R15ExtGroupUacAC1SelectAssistInfoR16 {
    SystemInformationBlockType25R15ExtGroupUacAC1SelectAssistInfoR16::new(uac_ac1_select_assist_info_r16) }

implements!(SystemInformationBlockType25R15ExtGroupUacBarringInfoSetListV1700: Asn1);
fields!(SystemInformationBlockType25R15ExtGroupUacBarringInfoSetListV1700 { uac_barring_info_set_list_v1700:
    Option<UACBarringInfoSetListV1700> });
fn system_information_block_type25_r15_ext_group_uac_barring_info_set_list_v1700_new(uac_barring_info_set_list_v1700:
    Option<UACBarringInfoSetListV1700>) -> SystemInformationBlockType25R15ExtGroupUacBarringInfoSetListV1700 {
    SystemInformationBlockType25R15ExtGroupUacBarringInfoSetListV1700::new(uac_barring_info_set_list_v1700) }

implements!(SystemInformationBlockType25R15UacAC1SelectAssistInfoR15: Asn1);
variants!(SystemInformationBlockType25R15UacAC1SelectAssistInfoR15 { plmnCommon_r15(UACAC1SelectAssistInfoR15),
    individualPLMNList_r15(rasn::types::SequenceOf<UACAC1SelectAssistInfoR15>) });

implements!(UACAC1SelectAssistInfoR15: Asn1 + Copy + Typed);
variants!(UACAC1SelectAssistInfoR15 { a, b, c });

implements!(UACAC1SelectAssistInfoR16: Asn1 + Copy + Typed);
variants!(UACAC1SelectAssistInfoR16 { a, b, c, notConfigured });

implements!(UACBarringInfoSetIndexR15: Asn1 + Typed);
fields!(UACBarringInfoSetIndexR15 { 0: u8 });

implements!(UACBarringInfoSetListR15: Asn1 + Typed);
fields!(UACBarringInfoSetListR15 { 0: rasn::types::SequenceOf<UACBarringInfoSetR15> });

implements!(UACBarringInfoSetListV1700: Asn1 + Typed);
fields!(UACBarringInfoSetListV1700 { 0: rasn::types::SequenceOf<UACBarringInfoSetV1700> });

implements!(UACBarringInfoSetR15: Asn1 + Typed);
fields!(UACBarringInfoSetR15 { uac_barring_factor_r15: BarringFactor, uac_barring_time_r15: BarringTime,
    uac_barring_for_access_identity_r15: rasn::types::BitString });
fn uacbarring_info_set_r15_new(uac_barring_factor_r15: BarringFactor, uac_barring_time_r15: BarringTime,
    uac_barring_for_access_identity_r15: rasn::types::BitString) -> UACBarringInfoSetR15 {
    UACBarringInfoSetR15::new(uac_barring_factor_r15, uac_barring_time_r15, uac_barring_for_access_identity_r15) }

implements!(UACBarringInfoSetV1700: Asn1 + Typed);
fields!(UACBarringInfoSetV1700 { uac_barring_factor_for_ai3_r17: Option<BarringFactor> });
fn uacbarring_info_set_v1700_new(uac_barring_factor_for_ai3_r17: Option<BarringFactor>) -> UACBarringInfoSetV1700 {
    UACBarringInfoSetV1700::new(uac_barring_factor_for_ai3_r17) }

implements!(UACBarringPerCatListR15: Asn1 + Typed);
fields!(UACBarringPerCatListR15 { 0: rasn::types::SequenceOf<UACBarringPerCatR15> });

implements!(UACBarringPerCatR15: Asn1 + Typed);
fields!(UACBarringPerCatR15 { access_category_r15: u8, uac_barring_info_set_index_r15: UACBarringInfoSetIndexR15 });
fn uacbarring_per_cat_r15_new(access_category_r15: u8, uac_barring_info_set_index_r15: UACBarringInfoSetIndexR15) ->
    UACBarringPerCatR15 { UACBarringPerCatR15::new(access_category_r15, uac_barring_info_set_index_r15) }

implements!(UACBarringPerPLMNListR15: Asn1 + Typed);
fields!(UACBarringPerPLMNListR15 { 0: rasn::types::SequenceOf<UACBarringPerPLMNR15> });

implements!(UACBarringPerPLMNR15: Asn1 + Typed);
fields!(UACBarringPerPLMNR15 { plmn_identity_index_r15: u8, uac_ac_barring_list_type_r15:
    Option<UACBarringPerPLMNR15UacACBarringListTypeR15> });
fn uacbarring_per_plmnr15_new(plmn_identity_index_r15: u8, uac_ac_barring_list_type_r15:
    Option<UACBarringPerPLMNR15UacACBarringListTypeR15>) -> UACBarringPerPLMNR15 {
    UACBarringPerPLMNR15::new(plmn_identity_index_r15, uac_ac_barring_list_type_r15) }

implements!(UACBarringPerPLMNR15UacACBarringListTypeR15: Asn1);
variants!(UACBarringPerPLMNR15UacACBarringListTypeR15 {
    uac_ImplicitAC_BarringList_r15(rasn::types::SequenceOf<UACBarringInfoSetIndexR15>),
    uac_ExplicitAC_BarringList_r15(UACBarringPerCatListR15) });

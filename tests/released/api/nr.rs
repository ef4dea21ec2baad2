//! The items of `typed::nr`.

use cellbar::typed::nr::*;

use super::*;

implements!(BarringFactor: Asn1 + Copy + Typed);
variants!(BarringFactor { p00, p05, p10, p15, p20, p25, p30, p40, p50, p60, p70, p75, p80, p85, p90, p95 });

implements!(BarringTime: Asn1 + Copy + Typed);
variants!(BarringTime { s4, s8, s16, s32, s64, s128, s256, s512 });

implements!(UACAccessCategory1SelectionAssistanceInfo: Asn1 + Copy + Typed);
variants!(UACAccessCategory1SelectionAssistanceInfo { a, b, c });

implements!(UACBarringInfo: Asn1 + Typed);
fields!(UACBarringInfo { uac_barring_for_common: Option<UACBarringPerCatList>, uac_barring_per_plmn_list:
    Option<UACBarringPerPLMNList>, uac_barring_info_set_list: UACBarringInfoSetList,
    uac_access_category1_selection_assistance_info: Option<UACBarringInfoUacAccessCategory1SelectionAssistanceInfo> });
fn uacbarring_info_new(uac_barring_for_common: Option<UACBarringPerCatList>, uac_barring_per_plmn_list:
    Option<UACBarringPerPLMNList>, uac_barring_info_set_list: UACBarringInfoSetList,
    uac_access_category1_selection_assistance_info: Option<UACBarringInfoUacAccessCategory1SelectionAssistanceInfo>) ->
    UACBarringInfo { UACBarringInfo::new(uac_barring_for_common, uac_barring_per_plmn_list, uac_barring_info_set_list,
    uac_access_category1_selection_assistance_info) }

implements!(UACBarringInfoSet: Asn1 + Typed);
fields!(UACBarringInfoSet { uac_barring_factor: BarringFactor, uac_barring_time: BarringTime,
    uac_barring_for_access_identity: rasn::types::BitString });
fn uacbarring_info_set_new(uac_barring_factor: BarringFactor, uac_barring_time: BarringTime,
    uac_barring_for_access_identity: rasn::types::BitString) -> UACBarringInfoSet {
    UACBarringInfoSet::new(uac_barring_factor, uac_barring_time, uac_barring_for_access_identity) }

implements!(UACBarringInfoSetIndex: Asn1 + Typed);
fields!(UACBarringInfoSetIndex { 0: u8 });

implements!(UACBarringInfoSetList: Asn1 + Typed);
fields!(UACBarringInfoSetList { 0: rasn::types::SequenceOf<UACBarringInfoSet> });

implements!(UACBarringInfoUacAccessCategory1SelectionAssistanceInfo: Asn1);
variants!(UACBarringInfoUacAccessCategory1SelectionAssistanceInfo {
    plmnCommon(UACAccessCategory1SelectionAssistanceInfo),
    individualPLMNList(rasn::types::SequenceOf<UACAccessCategory1SelectionAssistanceInfo>) });

implements!(UACBarringPerCat: Asn1 + Typed);
fields!(UACBarringPerCat { access_category: u8, uac_barring_info_set_index: UACBarringInfoSetIndex });
fn uacbarring_per_cat_new(access_category: u8, uac_barring_info_set_index: UACBarringInfoSetIndex) -> UACBarringPerCat {
    UACBarringPerCat::new(access_category, uac_barring_info_set_index) }

implements!(UACBarringPerCatList: Asn1 + Typed);
fields!(UACBarringPerCatList { 0: rasn::types::SequenceOf<UACBarringPerCat> });

implements!(UACBarringPerPLMN: Asn1 + Typed);
fields!(UACBarringPerPLMN { plmn_identity_index: u8, uac_acbarring_list_type:
    Option<UACBarringPerPLMNUacACBarringListType> });
fn uacbarring_per_plmn_new(plmn_identity_index: u8, uac_acbarring_list_type:
    Option<UACBarringPerPLMNUacACBarringListType>) -> UACBarringPerPLMN { UACBarringPerPLMN::new(plmn_identity_index,
    uac_acbarring_list_type) }

implements!(UACBarringPerPLMNList: Asn1 + Typed);
fields!(UACBarringPerPLMNList { 0: rasn::types::SequenceOf<UACBarringPerPLMN> });

implements!(UACBarringPerPLMNUacACBarringListType: Asn1);
variants!(UACBarringPerPLMNUacACBarringListType {
    uac_ImplicitACBarringList(rasn::types::SequenceOf<UACBarringInfoSetIndex>),
    uac_ExplicitACBarringList(UACBarringPerCatList) });

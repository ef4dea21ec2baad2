//! The items of `typed::utran`.

use cellbar::typed::utran::*;

use super::*;

implements!(AccessClassBarred: Asn1 + Copy + Typed);
variants!(AccessClassBarred { barred, notBarred });

implements!(AccessClassBarredList: Asn1 + Typed);
fields!(AccessClassBarredList { 0: rasn::types::SequenceOf<AccessClassBarred> });

implements!(AllowedIndicator: Asn1 + Copy + Typed);
variants!(AllowedIndicator { allowed, notAllowed });

implements!(CellAccessRestriction: Asn1 + Typed);
fields!(CellAccessRestriction { cell_barred: CellBarred, cell_reserved_for_operator_use: ReservedIndicator,
    cell_reservation_extension: ReservedIndicator, access_class_barred_list: Option<AccessClassBarredList> });
fn cell_access_restriction_new(cell_barred: CellBarred, cell_reserved_for_operator_use: ReservedIndicator,
    cell_reservation_extension: ReservedIndicator, access_class_barred_list: Option<AccessClassBarredList>) ->
    CellAccessRestriction { CellAccessRestriction::new(cell_barred, cell_reserved_for_operator_use,
    cell_reservation_extension, access_class_barred_list) }

implements!(CellBarred: Asn1 + Typed);
variants!(CellBarred { barred(CellBarredBarred), notBarred(()) });

implements!(CellBarredBarred: Asn1);
fields!(CellBarredBarred { intra_freq_cell_reselection_ind: AllowedIndicator, t_barred: TBarred });
fn cell_barred_barred_new(intra_freq_cell_reselection_ind: AllowedIndicator, t_barred: TBarred) -> CellBarredBarred {
    CellBarredBarred::new(intra_freq_cell_reselection_ind, t_barred) }

implements!(DomainSpecificAccessRestrictionForSharedNetworkV670ext: Asn1 + Typed);
variants!(DomainSpecificAccessRestrictionForSharedNetworkV670ext {
    domainSpecificAccessRestictionList(DomainSpecificAccessRestrictionListV670ext),
    domainSpecificAccessRestictionParametersForAll(DomainSpecificAccessRestrictionParamV670ext) });

implements!(DomainSpecificAccessRestrictionListV670ext: Asn1 + Typed);
fields!(DomainSpecificAccessRestrictionListV670ext { domain_specific_access_restriction_parameters_for_operator1:
    Option<DomainSpecificAccessRestrictionParamV670ext>, domain_specific_access_restriction_parameters_for_operator2:
    Option<DomainSpecificAccessRestrictionParamV670ext>, domain_specific_access_restriction_parameters_for_operator3:
    Option<DomainSpecificAccessRestrictionParamV670ext>, domain_specific_access_restriction_parameters_for_operator4:
    Option<DomainSpecificAccessRestrictionParamV670ext>, domain_specific_access_restriction_parameters_for_operator5:
    Option<DomainSpecificAccessRestrictionParamV670ext> });
fn domain_specific_access_restriction_list_v670ext_new(domain_specific_access_restriction_parameters_for_operator1:
    Option<DomainSpecificAccessRestrictionParamV670ext>, domain_specific_access_restriction_parameters_for_operator2:
    Option<DomainSpecificAccessRestrictionParamV670ext>, domain_specific_access_restriction_parameters_for_operator3:
    Option<DomainSpecificAccessRestrictionParamV670ext>, domain_specific_access_restriction_parameters_for_operator4:
    Option<DomainSpecificAccessRestrictionParamV670ext>, domain_specific_access_restriction_parameters_for_operator5:
    Option<DomainSpecificAccessRestrictionParamV670ext>) -> DomainSpecificAccessRestrictionListV670ext {
    DomainSpecificAccessRestrictionListV670ext::new(domain_specific_access_restriction_parameters_for_operator1,
    domain_specific_access_restriction_parameters_for_operator2,
    domain_specific_access_restriction_parameters_for_operator3,
    domain_specific_access_restriction_parameters_for_operator4,
    domain_specific_access_restriction_parameters_for_operator5) }

implements!(DomainSpecificAccessRestrictionParamV670ext: Asn1 + Typed);
fields!(DomainSpecificAccessRestrictionParamV670ext { c_sdomain_specific_access_restriction:
    DomainSpecificAccessRestrictionV670ext, p_sdomain_specific_access_restriction:
    DomainSpecificAccessRestrictionV670ext });
fn domain_specific_access_restriction_param_v670ext_new(c_sdomain_specific_access_restriction:
    DomainSpecificAccessRestrictionV670ext, p_sdomain_specific_access_restriction:
    DomainSpecificAccessRestrictionV670ext) -> DomainSpecificAccessRestrictionParamV670ext {
    DomainSpecificAccessRestrictionParamV670ext::new(c_sdomain_specific_access_restriction,
    p_sdomain_specific_access_restriction) }

implements!(DomainSpecificAccessRestrictionV670ext: Asn1 + Typed);
variants!(DomainSpecificAccessRestrictionV670ext { noRestriction(()),
    restriction(DomainSpecificAccessRestrictionV670extRestriction) });

implements!(DomainSpecificAccessRestrictionV670extRestriction: Asn1);
fields!(DomainSpecificAccessRestrictionV670extRestriction { domain_specfic_access_class_barred_list:
    Option<AccessClassBarredList> });
fn domain_specific_access_restriction_v670ext_restriction_new(domain_specfic_access_class_barred_list:
    Option<AccessClassBarredList>) -> DomainSpecificAccessRestrictionV670extRestriction {
    DomainSpecificAccessRestrictionV670extRestriction::new(domain_specfic_access_class_barred_list) }

implements!(DomainSpecificEABParameters: Asn1 + Typed);
fields!(DomainSpecificEABParameters { cs_domain_specific_eab_parameters: Option<EABConfiguration>,
    ps_domain_specific_eab_parameters: Option<EABConfiguration>, common_eab_parameters: Option<EABConfiguration> });
fn domain_specific_eabparameters_new(cs_domain_specific_eab_parameters: Option<EABConfiguration>,
    ps_domain_specific_eab_parameters: Option<EABConfiguration>, common_eab_parameters: Option<EABConfiguration>) ->
    DomainSpecificEABParameters { DomainSpecificEABParameters::new(cs_domain_specific_eab_parameters,
    ps_domain_specific_eab_parameters, common_eab_parameters) }

implements!(EABAccessClassBarredList: Asn1 + Typed);
fields!(EABAccessClassBarredList { 0: rasn::types::SequenceOf<AccessClassBarred> });

implements!(EABConfiguration: Asn1 + Typed);
fields!(EABConfiguration { eab_category: EABConfigurationEabCategory, eab_access_class_barred_list:
    EABAccessClassBarredList });
fn eabconfiguration_new(eab_category: EABConfigurationEabCategory, eab_access_class_barred_list:
    EABAccessClassBarredList) -> EABConfiguration { EABConfiguration::new(eab_category, eab_access_class_barred_list) }

implements!(EABConfigurationEabCategory: Asn1 + Copy);
variants!(EABConfigurationEabCategory { a, b, c });

implements!(EABParameters: Asn1 + Typed);
variants!(EABParameters { eab_ParametersPerPLMN_List(EABParametersPerPLMNList),
    eab_ParametersForAll(DomainSpecificEABParameters) });

implements!(EABParametersPerPLMN: Asn1 + Typed);
fields!(EABParametersPerPLMN { domain_specific_eab_parameters: Option<DomainSpecificEABParameters> });
fn eabparameters_per_plmn_new(domain_specific_eab_parameters: Option<DomainSpecificEABParameters>) ->
    EABParametersPerPLMN { EABParametersPerPLMN::new(domain_specific_eab_parameters) }

implements!(EABParametersPerPLMNList: Asn1 + Typed);
fields!(EABParametersPerPLMNList { 0: rasn::types::SequenceOf<EABParametersPerPLMN> });

implements!(LocationRegistrationAccessClassBarredList: Asn1 + Typed);
fields!(LocationRegistrationAccessClassBarredList { 0: rasn::types::SequenceOf<AccessClassBarred> });

implements!(LocationRegistrationParameters: Asn1 + Typed);
variants!(LocationRegistrationParameters { noRestriction(()), restriction(LocationRegistrationAccessClassBarredList) });

implements!(PagingPermissionWithAccessControlForSharedNetwork: Asn1 + Typed);
variants!(PagingPermissionWithAccessControlForSharedNetwork {
    pagingPermissionWithAccessControlList(PagingPermissionWithAccessControlList),
    pagingPermissionWithAccessControlForAll(PagingPermissionWithAccessControlParameters) });

implements!(PagingPermissionWithAccessControlList: Asn1 + Typed);
fields!(PagingPermissionWithAccessControlList { paging_permission_with_access_control_parameters_for_operator1:
    Option<PagingPermissionWithAccessControlParameters>, paging_permission_with_access_control_parameters_for_operator2:
    Option<PagingPermissionWithAccessControlParameters>, paging_permission_with_access_control_parameters_for_operator3:
    Option<PagingPermissionWithAccessControlParameters>, paging_permission_with_access_control_parameters_for_operator4:
    Option<PagingPermissionWithAccessControlParameters>, paging_permission_with_access_control_parameters_for_operator5:
    Option<PagingPermissionWithAccessControlParameters> });
fn paging_permission_with_access_control_list_new(paging_permission_with_access_control_parameters_for_operator1:
    Option<PagingPermissionWithAccessControlParameters>, paging_permission_with_access_control_parameters_for_operator2:
    Option<PagingPermissionWithAccessControlParameters>, paging_permission_with_access_control_parameters_for_operator3:
    Option<PagingPermissionWithAccessControlParameters>, paging_permission_with_access_control_parameters_for_operator4:
    Option<PagingPermissionWithAccessControlParameters>, paging_permission_with_access_control_parameters_for_operator5:
    Option<PagingPermissionWithAccessControlParameters>) -> PagingPermissionWithAccessControlList {
    PagingPermissionWithAccessControlList::new(paging_permission_with_access_control_parameters_for_operator1,
    paging_permission_with_access_control_parameters_for_operator2,
    paging_permission_with_access_control_parameters_for_operator3,
    paging_permission_with_access_control_parameters_for_operator4,
    paging_permission_with_access_control_parameters_for_operator5) }

implements!(PagingPermissionWithAccessControlParameters: Asn1 + Typed);
fields!(PagingPermissionWithAccessControlParameters { paging_response_restriction_indicator:
    PagingPermissionWithAccessControlParametersPagingResponseRestrictionIndicator,
    location_registration_restriction_indicator:
    PagingPermissionWithAccessControlParametersLocationRegistrationRestrictionIndicator, location_registration:
    LocationRegistrationParameters });
fn paging_permission_with_access_control_parameters_new(paging_response_restriction_indicator:
    PagingPermissionWithAccessControlParametersPagingResponseRestrictionIndicator,
    location_registration_restriction_indicator:
    PagingPermissionWithAccessControlParametersLocationRegistrationRestrictionIndicator, location_registration:
    LocationRegistrationParameters) -> PagingPermissionWithAccessControlParameters {
    PagingPermissionWithAccessControlParameters::new(paging_response_restriction_indicator,
    location_registration_restriction_indicator, location_registration) }

implements!(PagingPermissionWithAccessControlParametersLocationRegistrationRestrictionIndicator: Asn1 + Copy);
variants!(PagingPermissionWithAccessControlParametersLocationRegistrationRestrictionIndicator { all, cS, pS });

implements!(PagingPermissionWithAccessControlParametersPagingResponseRestrictionIndicator: Asn1 + Copy);
variants!(PagingPermissionWithAccessControlParametersPagingResponseRestrictionIndicator { all, cS, pS, none });

implements!(ReservedIndicator: Asn1 + Copy + Typed);
variants!(ReservedIndicator { reserved, notReserved });

implements!(SysInfoType21: Asn1 + Typed);
fields!(SysInfoType21 { eab_parameters: Option<EABParameters>, non_critical_extensions:
    Option<SysInfoType21NonCriticalExtensions> });
fn sys_info_type21_new(eab_parameters: Option<EABParameters>, non_critical_extensions:
    Option<SysInfoType21NonCriticalExtensions>) -> SysInfoType21 { SysInfoType21::new(eab_parameters,
    non_critical_extensions) }

implements!(SysInfoType21NonCriticalExtensions: Asn1 + Default);
fn sys_info_type21_non_critical_extensions_new() -> SysInfoType21NonCriticalExtensions {
    SysInfoType21NonCriticalExtensions::new() }

implements!(TBarred: Asn1 + Copy + Typed);
variants!(TBarred { s10, s20, s40, s80, s160, s320, s640, s1280 });

//! The items of `typed::geran`.

use cellbar::typed::geran::*;

use super::*;

implements!(AdditionalPlmn: Default + Eq + Hash + Plain);
fields!(AdditionalPlmn { mcc: Option<u16>, mnc: u16, ncc_permitted: u8, additional_acc: Option<cellbar::AccessClasses>,
    domain_specific: bool, ps_acc: Option<cellbar::AccessClasses> } ..);

implements!(AdditionalPlmnEab: Default + Eq + Hash + Plain);
fields!(AdditionalPlmnEab { additional_eab: Option<Eab>, domain_specific: bool, ps_eab: Option<Eab> } ..);

implements!(CellOptions: Default + Eq + Hash + Plain);
fields!(CellOptions { dn_ind: bool, pwrc: bool, dtx: u8, radio_link_timeout: u8 } ..);

implements!(CellSelectionParameters: Default + Eq + Hash + Plain);
fields!(CellSelectionParameters { cell_reselect_hysteresis: u8, ms_txpwr_max_cch: u8, acs: bool, neci: bool,
    rxlev_access_min: u8 } ..);

implements!(ControlChannelDescription: Default + Eq + Hash + Plain);
fields!(ControlChannelDescription { mscr: bool, att: bool, bs_ag_blks_res: u8, ccch_conf: u8, si22ind: bool, cbq3: u8,
    bs_pa_mfrms: u8, t3212: u8 } ..);

implements!(Eab: Default + Eq + Hash + Plain);
fields!(Eab { authorization_mask: cellbar::AccessClasses, subcategory: u8 } ..);

implements!(FeatureIndicator: Default + Eq + Hash + Plain);
fields!(FeatureIndicator { peo_bcch_change_mark: u8, implicit_reject_cs: bool, implicit_reject_ps: bool } ..);

implements!(GprsIndicator: Default + Eq + Hash + Plain);
fields!(GprsIndicator { ra_colour: u8, si13_position: u8 } ..);

implements!(IarRestOctets: Default + Eq + Hash + Plain);
fields!(IarRestOctets { extended_ra_1: Option<u8>, extended_ra_2: Option<u8>, extended_ra_3: Option<u8>, extended_ra_4:
    Option<u8>, rcc: Option<u8> } ..);

implements!(ImmediateAssignmentReject: Default + Eq + Hash + Plain + Typed);
fields!(ImmediateAssignmentReject { feature_indicator: FeatureIndicator, page_mode: u8, request_reference_1:
    RequestReference, wait_indication_1: u8, request_reference_2: RequestReference, wait_indication_2: u8,
    request_reference_3: RequestReference, wait_indication_3: u8, request_reference_4: RequestReference,
    wait_indication_4: u8, rest_octets: IarRestOctets } ..);
fn immediate_assignment_reject_decode(bytes: &[u8]) -> Result<ImmediateAssignmentReject, cellbar::DecodeError> {
    ImmediateAssignmentReject::decode(bytes) }

implements!(LocationArea: Default + Eq + Hash + Plain);
fields!(LocationArea { plmn_octets: [u8; 3], lac: u16 } ..);
fn location_area_new(plmn: cellbar::Plmn, lac: u16) -> LocationArea { LocationArea::new(plmn, lac) }
fn location_area_plmn(it: &LocationArea) -> Option<cellbar::Plmn> { LocationArea::plmn(it) }

implements!(NetworkSharing: Default + Eq + Hash + Plain);
fields!(NetworkSharing { si23_indicator: bool, common_plmn_allowed: bool, common_plmn_ps_acc:
    Option<cellbar::AccessClasses>, additional_plmns: Vec<AdditionalPlmn> } ..);

implements!(NetworkSharingEab: Default + Eq + Hash + Plain);
fields!(NetworkSharingEab { common_plmn_ps_eab: Option<Eab>, additional_plmns: Vec<AdditionalPlmnEab> } ..);

implements!(RachControlParameters: Default + Eq + Hash + Plain);
fields!(RachControlParameters { max_retrans: u8, tx_integer: u8, cell_bar_access: bool, re: bool, acc:
    cellbar::AccessClasses } ..);

implements!(RequestReference: Default + Eq + Hash + Plain);
fields!(RequestReference { ra: u8, t1_prime: u8, t3: u8, t2: u8 } ..);

implements!(SelectionParameters: Default + Eq + Hash + Plain);
fields!(SelectionParameters { cbq: bool, cell_reselect_offset: u8, temporary_offset: u8, penalty_time: u8 } ..);

implements!(Si21: Default + Eq + Hash + Plain + Typed);
fields!(Si21 { rest_octets: Si21RestOctets } ..);
fn si21_decode(bytes: &[u8]) -> Result<Si21, cellbar::DecodeError> { Si21::decode(bytes) }

implements!(Si21RestOctets: Default + Eq + Hash + Plain + Typed);
fields!(Si21RestOctets { change_mark: u8, index: u8, count: u8, eab: Option<Eab>, network_sharing:
    Option<NetworkSharingEab> } ..);
fn si21_rest_octets_decode(bytes: &[u8]) -> Result<Si21RestOctets, cellbar::DecodeError> { Si21RestOctets::decode(bytes)
    }

implements!(Si22: Default + Eq + Hash + Plain + Typed);
fields!(Si22 { rest_octets: Si22RestOctets } ..);
fn si22_decode(bytes: &[u8]) -> Result<Si22, cellbar::DecodeError> { Si22::decode(bytes) }

implements!(Si22RestOctets: Default + Eq + Hash + Plain);
fields!(Si22RestOctets { change_mark: u8, index: u8, count: u8, network_sharing: Option<NetworkSharing> } ..);

implements!(Si3: Default + Eq + Hash + Plain + Typed);
fields!(Si3 { cell_identity: u16, location_area: LocationArea, control_channel_description: ControlChannelDescription,
    cell_options: CellOptions, cell_selection_parameters: CellSelectionParameters, rach_control_parameters:
    RachControlParameters, rest_octets: Si3RestOctets } ..);
fn si3_decode(bytes: &[u8]) -> Result<Si3, cellbar::DecodeError> { Si3::decode(bytes) }

implements!(Si3RestOctets: Default + Eq + Hash + Plain + Typed);
fields!(Si3RestOctets { selection_parameters: Option<SelectionParameters>, power_offset: Option<u8>, si2ter_indicator:
    bool, early_classmark_allowed: bool, si9_where: Option<u8>, gprs_indicator: Option<GprsIndicator>,
    early_classmark_3g_allowed: bool, si2quater_position: Option<u8>, si13alt_position: Option<u8>, si21_position:
    Option<u8> } ..);
fn si3_rest_octets_decode(bytes: &[u8]) -> Result<Si3RestOctets, cellbar::DecodeError> { Si3RestOctets::decode(bytes) }

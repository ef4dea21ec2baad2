//! The complete messages, each built as a typed value and pinned to its octets in both directions.

use std::fmt::Debug;

use super::*;
use crate::AccessClasses;
use crate::codec::tree::View;
use crate::message::geran::typed::*;
use crate::message::geran::{Block, barred_classes};
use crate::typed::Typed;

fn pin<T: Typed + PartialEq + Debug>(hex: &str, value: &T) -> Tree {
    let tree = read(hex);
    assert_eq!(&T::find(&tree).unwrap().unwrap(), value);
    assert_eq!(hex::encode(value.encode().unwrap()), hex);
    tree
}

fn open_cell() -> Si3 {
    Si3 {
        cell_identity: 1,
        location_area: LocationArea::new("001-01".parse().unwrap(), 1),
        control_channel_description: ControlChannelDescription {
            mscr: true,
            att: true,
            bs_ag_blks_res: 1,
            ccch_conf: 1,
            bs_pa_mfrms: 3,
            t3212: 5,
            ..Default::default()
        },
        cell_options: CellOptions { dtx: 2, radio_link_timeout: 7, ..Default::default() },
        cell_selection_parameters: CellSelectionParameters {
            cell_reselect_hysteresis: 2,
            ms_txpwr_max_cch: 7,
            neci: true,
            ..Default::default()
        },
        rach_control_parameters: RachControlParameters {
            max_retrans: 3,
            tx_integer: 9,
            re: true,
            ..Default::default()
        },
        rest_octets: Si3RestOctets {
            early_classmark_allowed: true,
            gprs_indicator: Some(GprsIndicator::default()),
            early_classmark_3g_allowed: true,
            si21_position: Some(0),
            ..Default::default()
        },
    }
}

fn eab(classes: &[u8], subcategory: u8) -> Option<Eab> {
    Some(Eab { authorization_mask: classes.iter().copied().collect(), subcategory })
}

fn si21(change_mark: u8, eab: Option<Eab>) -> Si21 {
    let rest_octets = Si21RestOctets { change_mark, eab, ..Default::default() };
    Si21 { rest_octets }
}

#[test]
fn si3_of_a_gprs_cell_announces_si21() {
    let mut si3 = open_cell();
    let tree = pin(SI3, &si3);
    assert_eq!(meaning(&tree, "PLMN"), "001-01");
    assert_eq!(meaning(&tree, "ACC"), "bars no class");
    assert_eq!(meaning(&tree, "SI21_POSITION"), "SI21 is sent on BCCH Norm");
    si3.rest_octets.si21_position = Some(1);
    pin("49061b000100f1100001c90305274740e500003c072b2b", &si3);
    si3.rest_octets.si21_position = None;
    pin("49061b000100f1100001c90305274740e500003c0b2b2b", &si3);
}

#[test]
fn si3_with_every_bar_set() {
    let mut si3 = open_cell();
    si3.rach_control_parameters.cell_bar_access = true;
    si3.rach_control_parameters.acc = AccessClasses::from_iter([3, 10]);
    si3.rest_octets.selection_parameters =
        Some(SelectionParameters { cbq: true, cell_reselect_offset: 2, ..Default::default() });
    si3.rest_octets.gprs_indicator = Some(GprsIndicator { ra_colour: 1, si13_position: 0 });
    si3.rest_octets.si2quater_position = Some(0);
    let tree = pin("49061b000100f1100001c90305274740e70408c2000143", &si3);
    assert_eq!(meaning(&tree, "ACC"), "bars class 3; emergency calls only for classes 11-15");
    let view = Block::of(&tree).si3();
    let cbq = view.rest_octets().selection_parameters().cbq();
    assert_eq!(cbq.field().unwrap().span(), 153..154);
    assert!(barred_classes(view.rach_control_parameters().acc()).contains(3));
}

#[test]
fn si3_has_the_iu_bit_only_without_gprs_and_with_cbq3() {
    let mut si3 = open_cell();
    si3.rest_octets.gprs_indicator = None;
    pin("49061b000100f1100001c90305274740e5000039ab2b2b", &si3);
    si3.control_channel_description.cbq3 = 2;
    si3.rest_octets.si13alt_position = Some(1);
    pin("49061b000100f1100001c94305274740e5000039cb2b2b", &si3);
    si3.rest_octets = open_cell().rest_octets;
    pin("49061b000100f1100001c94305274740e500003c032b2b", &si3);
}

#[test]
fn si3_with_where_has_no_si21_flag() {
    let mut si3 = open_cell();
    si3.rest_octets = Si3RestOctets { si9_where: Some(5), ..Default::default() };
    // L L L L H 101, then L L L.
    pin("49061b000100f1100001c90305274740e50000252b2b2b", &si3);
    let then_h = "49061b000100f1100001c90305274740e50000253b2b2b";
    assert_eq!(Si3::decode(&bytes(then_h)), Ok(si3));
}

#[test]
fn si21_masks_run_from_class_9_to_class_0() {
    pin(SI21, &si21(0, eab(&[0], 0)));
    pin(&padded("09064680"), &si21(2, None));
    let tree = pin(&padded("09064640c113"), &si21(1, eab(&[9, 3], 2)));
    let mask = meaning(&tree, "EAB_Authorization_Mask");
    assert_eq!(mask, "bars classes 3, 9");
    assert!(meaning(&tree, "EAB_Subcategory").starts_with("category c"));
}

#[test]
fn si21_of_a_shared_cell() {
    let first = AdditionalPlmnEab {
        additional_eab: eab(&[2], 2),
        domain_specific: true,
        ps_eab: eab(&[3], 0),
    };
    let inheriting = AdditionalPlmnEab { domain_specific: true, ..Default::default() };
    let mut si21 = si21(0, eab(&[0], 0));
    si21.rest_octets.network_sharing = Some(NetworkSharingEab {
        common_plmn_ps_eab: eab(&[1], 1),
        additional_plmns: vec![first, inheriting],
    });
    pin(SI21_SHARED, &si21);
}

#[test]
fn si22_lists_an_additional_plmn() {
    let plmn = AdditionalPlmn {
        mcc: None,
        mnc: 0xf20,
        ncc_permitted: 0xff,
        additional_acc: Some(AccessClasses::only(3)),
        domain_specific: true,
        ps_acc: Some(AccessClasses::only(4)),
    };
    let mut si22 = Si22::default();
    si22.rest_octets.network_sharing = Some(NetworkSharing {
        common_plmn_allowed: true,
        additional_plmns: vec![plmn],
        ..Default::default()
    });
    let mnc = meaning(&pin(SI22, &si22), "MNC");
    assert_eq!(mnc, "02, with the order of the digits assumed");
}

#[test]
fn a_reject_gives_waits_and_implicit_rejects() {
    let request = RequestReference { ra: 0xe1, ..Default::default() };
    let mut reject = ImmediateAssignmentReject {
        request_reference_1: request.clone(),
        wait_indication_1: 10,
        request_reference_2: request.clone(),
        wait_indication_2: 10,
        request_reference_3: request.clone(),
        wait_indication_3: 10,
        request_reference_4: request,
        wait_indication_4: 10,
        ..Default::default()
    };
    reject.feature_indicator.implicit_reject_cs = true;
    reject.feature_indicator.implicit_reject_ps = true;
    let tree = pin(REJECT, &reject);
    assert_eq!(tree.title(), "ImmediateAssignmentReject");
    assert_eq!(meaning(&tree, "Wait_Indication_4"), "10 s");
    let (request, wait) = Block::of(&tree).reject().slots()[3];
    assert_eq!(request.ra().integer().zip(wait.integer()), Some((0xe1, 10)));
}

#[test]
fn rest_octets_read_alone_as_in_their_message() {
    let tree = read_as(Channel::GsmSi21Rest, &SI21[6..]);
    let mask = Block::of(&tree).si21_rest_octets().eab().authorization_mask();
    assert_eq!(barred_classes(mask), AccessClasses::only(0));
    let rest_octets = open_cell().rest_octets;
    assert_eq!(rest_octets.encode(), Ok(bytes(&SI3[38..])));
    assert_eq!(Si3RestOctets::decode(&bytes(&SI3[38..])), Ok(rest_octets));
}

#[test]
fn si3_rest_octets_alone_say_when_the_iu_bit_was_assumed() {
    let tree = read_as(Channel::GsmSi3Rest, "39ab2b2b");
    let position = Block::of(&tree).si3_rest_octets().si21_position();
    assert_eq!(position.integer(), Some(0));
    assert!(meaning(&tree, "_assumed").contains("CBQ3 is not known"));
    let with_gprs = read_as(Channel::GsmSi3Rest, &SI3[38..]);
    assert!(with_gprs.find("_assumed").is_none());
}

#[test]
fn typed_values_refuse_what_does_not_fit() {
    let error = Si3::decode(&bytes(SI21)).unwrap_err();
    assert_eq!(error.message, "expected SYSTEM INFORMATION TYPE 3, found SI21");
    assert_eq!(
        si21(0, eab(&[11], 0)).encode().unwrap_err().to_string(),
        "SI21.Rest_Octets.EAB.EAB_Authorization_Mask: expected classes 0 to 9, found class 11"
    );
}

#[test]
fn a_location_area_keeps_three_mnc_digits() {
    let plmn = "001-234".parse().unwrap();
    let area = LocationArea::new(plmn, 1);
    assert_eq!(area.plmn_octets, [0x00, 0x41, 0x32]);
    assert_eq!(area.plmn(), Some(plmn));
}

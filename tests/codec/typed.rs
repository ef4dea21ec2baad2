//! The typed ASN.1 values. Octets are pycrate's, or laid out by X.691.

use cellbar::Channel;
use cellbar::typed::{Typed, lte, nbiot, nr, utran};

use crate::{from_bits, vectors};

type Sib14 = lte::SystemInformationBlockType14R11;

#[test]
fn a_typed_sib14_is_read_from_inside_its_message_and_encoded() {
    let tree =
        cellbar::decode(Channel::LteBcchDlSch, &hex::decode("00410240101c0000").unwrap()).unwrap();
    let mut expected = Sib14::new(None, None);
    expected.ext_group_eab_per_rsrp_r15 =
        Some(lte::SystemInformationBlockType14R11ExtGroupEabPerRSRPR15::new(Some(
            lte::BarringPerRSRP::thresh2,
        )));
    assert_eq!(Sib14::find(&tree), Some(Ok(expected.clone())));
    assert_eq!(expected.encode().unwrap(), from_bits("100 0000000 1 00000001 110 00000"));
}

#[test]
fn a_later_releases_addition_is_passed_over() {
    let tree =
        cellbar::decode(Channel::LteSib14, &from_bits("100 0000001 01 00000010 1011111011101111"))
            .unwrap();
    assert_eq!(Sib14::read(tree.root()), Ok(Sib14::new(None, None)));
}

#[test]
fn another_type_a_broken_message_and_an_illegal_value_are_errors() {
    let mut tree = cellbar::decode(Channel::LteSib14, &[0x40, 0x40]).unwrap();
    assert!(
        utran::SysInfoType21::read(tree.root())
            .unwrap_err()
            .message
            .contains("not a SysInfoType21")
    );
    assert_eq!(utran::SysInfoType21::find(&tree), None);
    let error = cellbar::decode_into(Channel::LteSib14, &[0x40], &mut tree).unwrap_err();
    assert_eq!(Sib14::read(tree.root()), Err(error));
    assert!(lte::PLMNIndex(7).encode().is_err());
}

/// How many of the vectors hold a `T`. Each must encode to the very bits that it was read from.
fn count_round_trips<T: Typed>() -> usize {
    let trees =
        vectors().into_iter().map(|vector| cellbar::decode(vector.channel, &vector.bytes).unwrap());
    let round_trip = |tree: &cellbar::Tree| {
        let encoded = T::find(tree)?.unwrap().encode().unwrap();
        let field =
            [tree.root()].into_iter().chain(tree.fields()).find(|&field| T::read(field).is_ok())?;
        let bits: String = field
            .span()
            .map(|bit| if tree.bytes()[bit / 8] << (bit % 8) >= 0x80 { '1' } else { '0' })
            .collect();
        assert_eq!(encoded, from_bits(&bits), "{}", T::NAME);
        Some(())
    };
    trees.filter(|tree| round_trip(tree).is_some()).count()
}

#[test]
fn typed_values_of_every_radio_agree_with_pycrates_bits() {
    assert!(count_round_trips::<Sib14>() > 0);
    assert!(count_round_trips::<lte::SystemInformationBlockType25R15>() > 0);
    assert!(count_round_trips::<nbiot::SystemInformationBlockType14NBR13>() > 0);
    assert!(count_round_trips::<nr::UACBarringInfo>() > 0);
    assert!(count_round_trips::<utran::SysInfoType21>() > 0);
    assert!(count_round_trips::<utran::CellAccessRestriction>() > 0);
}

#[test]
fn an_empty_sequence_takes_no_bits() {
    let mut value =
        crate::json(&cellbar::decode(Channel::UtranSib21, &[0xa4, 0xef, 0xc0]).unwrap());
    value["nonCriticalExtensions"] = serde_json::json!({});
    let tree = cellbar::decode(
        Channel::UtranSib21,
        &cellbar::encode(Channel::UtranSib21, &value).unwrap(),
    )
    .unwrap();
    let sib21 = utran::SysInfoType21::read(tree.root()).unwrap();
    assert!(sib21.non_critical_extensions.is_some());
    assert_eq!(sib21.encode().unwrap(), tree.bytes());
}

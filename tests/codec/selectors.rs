//! Finding and reading fields. Values are pycrate's.

use cellbar::{Channel, Field, Selector, Tree};

use crate::vectors;

/// A SIB1 of cell 0x101 of 001-01 with q-RxLevMin -70, encoded by pycrate.
fn sib1() -> Tree {
    cellbar::decode(Channel::LteBcchDlSch, &hex::decode("404004030001000010180130105000").unwrap())
        .unwrap()
}

fn select<'a>(tree: &'a Tree, path: &str) -> Vec<Field<'a>> {
    Selector::new(tree.channel(), path).unwrap().find_all(tree).collect()
}

#[test]
fn every_field_is_found_by_its_path_and_by_its_name() {
    let mut count = 0;
    for vector in vectors() {
        let tree = cellbar::decode(vector.channel, &vector.bytes).unwrap();
        let names = vector.channel.field_names();
        for field in tree.fields().step_by(23) {
            let (path, name) = (field.path(), field.name());
            assert_eq!(tree.find(&path).map(Field::path).as_ref(), Some(&path));
            assert!(select(&tree, &path).iter().any(|found| found.path() == path), "{path}");
            if !name.is_empty() {
                assert!(names.contains(&name), "{name}");
                let paths = |fields: Vec<Field<'_>>| {
                    fields.into_iter().map(Field::path).collect::<Vec<_>>()
                };
                let expected = paths(tree.fields().filter(|it| it.name() == name).collect());
                assert_eq!(paths(select(&tree, name)), expected);
                assert_eq!(tree.find(name).map(Field::path).as_ref(), expected.first());
            }
            count += 1;
        }
    }
    assert!(count > 100);
}

#[test]
fn a_path_takes_one_element_or_any() {
    let tree = sib1();
    let numbers =
        |path| select(&tree, path).into_iter().filter_map(Field::as_integer).collect::<Vec<_>>();
    assert_eq!(
        (numbers("mcc[2]"), numbers("mnc[0]"), numbers("mnc[2]")),
        (vec![1], vec![0], vec![])
    );
    assert_eq!(numbers("plmn-IdentityList.plmn-Identity.mnc[1]"), [1]);
    assert_eq!(numbers("plmn-IdentityList[0].plmn-Identity.mnc[1]"), [1]);
    assert!(select(&tree, "plmn-IdentityList[1].plmn-Identity").is_empty());
    assert!(select(&tree, "cellAccessRelatedInfo[0].cellBarred").is_empty());
    assert!(select(&tree, "intraFreqCellReselectionInfo.q-RxLevMin").is_empty());
    assert_eq!(numbers("cellSelectionInfo.q-RxLevMin"), [-70]);
    assert!(tree.find("padding").is_none() && tree.find("").is_none());
}

#[test]
fn a_typo_fails_when_the_selector_is_made() {
    for path in [
        "",
        "cellbarred",
        "cellBarred.",
        "mcc[x]",
        "cellSelectionInfo.cellBarred",
        "pagingRecordList",
    ] {
        assert!(Selector::new(Channel::LteBcchDlSch, path).is_err(), "{path}");
    }
}

#[test]
fn a_field_gives_its_value_without_a_match() {
    let tree = sib1();
    let field = |name| tree.find(name).unwrap();
    assert_eq!(field("cellIdentity").as_unsigned(), Some(0x101));
    assert_eq!(field("cellIdentity").as_bits().map(|bits| bits.len()), Some(28));
    assert_eq!(
        (field("q-RxLevMin").as_integer(), field("q-RxLevMin").as_unsigned()),
        (Some(-70), None)
    );
    assert_eq!(field("cellBarred").as_name(), Some("notBarred"));
    assert_eq!(field("c1").as_name(), Some("systemInformationBlockType1"));
    assert_eq!(
        (field("csg-Indication").as_bool(), field("cellBarred").as_bool()),
        (Some(false), None)
    );
    let paging = cellbar::decode(Channel::LtePcch, &[0x0a, 0xc0]).unwrap();
    assert_eq!(paging.find("eab-ParamModification-r11").unwrap().as_bool(), Some(true));
}

/// TS 36.331 6.2.2.
#[test]
fn an_enumerated_field_names_its_legal_values() {
    let tree = sib1();
    assert_eq!(tree.find("cellBarred").unwrap().legal_names(), ["barred", "notBarred"]);
    assert!(tree.find("q-RxLevMin").unwrap().legal_names().is_empty());
}

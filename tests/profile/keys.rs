//! Plain keys, notes, and the forms that a profile is written in.

use cellbar::{Nas, Profile};
use serde_json::json;

use crate::{SAMPLES, assert_errors, classes, has_note, home, plmns, read, sample};

#[test]
fn plain_keys_give_their_values() {
    let profile = read(sample("plain.toml"));
    assert_eq!(profile.imsi.as_deref(), Some("001010000000003"));
    assert_eq!(home(&profile), "001-01");
    assert_eq!(profile.access_classes, classes(&[3, 11]));
    assert_eq!(profile.ehplmn, plmns("001-01 001-001"));
    assert_eq!(profile.operator_plmns, plmns("002-02 003-03"));
    assert_eq!(profile.forbidden_plmns, plmns("004-04"));
    assert_eq!((profile.mps, profile.mcs), (true, false));
    let nas = profile.nas;
    assert_eq!([nas.eab, nas.low_priority], [Some(true); 2]);
    assert_eq!([nas.eab_override, nas.exception_data], [Some(false); 2]);
    assert_eq!(profile.notes(), [""; 0]);
}

#[test]
fn what_is_omitted_is_an_ordinary_device() {
    let profile = read("version = 1");
    assert_eq!(profile, Profile::default());
    assert_eq!(profile.nas.eab, Some(false));
    assert_eq!(profile.access_classes, None);
    let device = &profile.device;
    assert!(!(device.lte_m || device.category_0 || device.crs_muting || device.ntn || device.iab));
    assert!(device.coverage_enhancement && device.ce_mode_b && device.network_sharing);
    assert!(device.acdc && device.ssac && device.dsac && device.ppac && device.csfb);
    assert_eq!(device.power_class_dbm, 23);
    assert_eq!((&device.bands, &device.csg_ids), (&None, &None));
}

#[test]
fn the_device_table_sets_capabilities() {
    let text = "[device]\nlte_m = true\npower_class_dbm = 14\nbands = [3, 20]\ncsg_ids = []";
    let profile = read(text);
    assert!(profile.device.lte_m);
    assert_eq!(profile.device.power_class_dbm, 14);
    assert_eq!(profile.device.bands, Some(vec![3, 20]));
    assert_eq!(profile.device.csg_ids, Some(vec![]));
    assert_eq!(read(&profile.to_toml()), profile);
}

#[test]
fn errors_name_the_line_the_key_and_the_remedy() {
    assert_errors(&[
        (
            "\nacess_classes = [3]",
            "line 2: unknown key `acess_classes`; did you mean `access_classes`?",
        ),
        (
            "[nas]\n\neab_overide = true",
            "line 3: unknown [nas] key `eab_overide`; did you mean `eab_override`?",
        ),
        ("eab = true", "line 1: `eab` belongs under [nas]"),
        ("[nas]\nmps = true", "line 2: `mps` belongs above the profile's tables"),
        ("[device]\nltem = true", "did you mean `lte_m`?"),
        ("[files]\nEF_AC = '0008'", "did you mean `EF_ACC`?"),
        ("mps = true\nMPS = false", "line 2: `mps` is given twice"),
        (
            "access_classes = [\n3,\n16]",
            "line 3: `access_classes` takes whole numbers from 0 to 15",
        ),
        ("access_classes = [10]", "cannot hold 10"),
        ("mnc_length = 4", "from 2 to 3"),
        ("imsi = 001010000000003", "must be in quotes"),
        ("imsi = “001010000000003”", "straight quotes"),
        ("imsi = '0010100000000031'", "6 to 15 digits, not 16"),
        ("ehplmn = ['1-1']", "write MCC-MNC"),
        ("nas.eab = 'maybe'", "`nas.eab` must be true, false or \"unknown\""),
        ("nas = true", "`nas` must be a table"),
        ("version = 2\nnovelty = 1", "up to version 1"),
        (
            "imsi = '001010000000003'\nhplmn = '001-02'",
            "line 2: `hplmn` 001-02 and the start of the IMSI disagree",
        ),
        ("hplmn = '001-01'\nmnc_length = 3", "the MNC length disagree"),
        ("imsi: 001010000000003\naccess_classes: [3]", "line 1: not recognised"),
        (" \n", "empty"),
    ]);
    assert_eq!("\n\nx = 1".parse::<Profile>().unwrap_err().line(), Some(3));
}

#[test]
fn a_missing_mnc_length_is_assumed_by_country_with_a_note() {
    for (imsi, expected) in [
        ("001010000000003", "001-01"),
        ("310999000000003", "310-999"),
        ("302999000000003", "302-999"),
        ("405999000000003", "405-999"),
        ("405019000000003", "405-01"),
    ] {
        let profile = read(&format!("imsi = '{imsi}'"));
        assert_eq!(home(&profile), expected);
        assert!(has_note(&profile, "assumed"));
    }
    let stated = read("imsi = '001010000000003'\nhplmn = '001-010'");
    assert_eq!(home(&stated), "001-010");
    assert!(!has_note(&stated, "assumed"));
}

#[test]
fn setting_the_imsi_moves_the_home_network() {
    let mut profile = read("imsi = '001010000000003'");
    profile.set_imsi("002020000000003", Some(3)).unwrap();
    assert_eq!(home(&profile), "002-020");
    profile.set_imsi("002020000000004", None).unwrap();
    assert_eq!(home(&profile), "002-020");
    assert!(!has_note(&profile, "assumed"));

    let before = profile.clone();
    assert!(profile.set_imsi("00101x", None).is_err());
    assert!(profile.set_imsi("001010000000003", Some(4)).is_err());
    assert_eq!(profile, before);

    let mut lengthy = read("mnc_length = 3");
    lengthy.set_imsi("001010000000003", None).unwrap();
    assert_eq!(home(&lengthy), "001-010");
}

#[test]
fn warnings_follow_the_present_values() {
    let mut profile = read("hplmn = '001-01'\nehplmn = '001-02'\naccess_classes = [11]");
    assert!(has_note(&profile, "001-01 is not in the EHPLMN list"));
    assert!(has_note(&profile, "this has no class"));
    profile.access_classes = classes(&[1, 2]);
    assert!(has_note(&profile, "this has classes 1, 2"));
    profile.access_classes = classes(&[1]);
    profile.ehplmn.clear();
    assert_eq!(profile.notes(), [""; 0]);

    let mut dumped = read(sample("ue.conf"));
    assert!(has_note(&dumped, "nas.eab"));
    dumped.nas = Nas::default();
    assert!(!has_note(&dumped, "nas.eab"));
}

#[test]
fn both_written_forms_read_back_as_an_equal_profile() {
    for (name, text) in SAMPLES {
        let profile = read(text);
        assert_eq!(read(&profile.to_toml()), profile, "{name}");
        let json = serde_json::to_string(&profile).unwrap();
        assert_eq!(read(&json), profile, "{name}");
    }
}

#[test]
fn the_written_forms_show_notes_and_unknown_settings() {
    let profile = read(sample("ue.conf"));
    let toml = profile.to_toml();
    assert!(toml.starts_with("# Note: srsUE"));
    assert!(toml.contains("\n[nas]\neab = \"unknown\"\n"));
    let json = serde_json::to_value(&profile).unwrap();
    assert_eq!(json["mnc_length"], 2);
    assert_eq!(json["hplmn"], "001-01");
    assert_eq!(json["nas"].get("eab"), Some(&json!(null)));
    assert_eq!(json["notes"], json!(profile.notes()));
}

#[test]
fn the_manual_has_valid_examples() {
    let manual = include_str!("../../docs/profiles.md");
    let blocks = manual.split("```toml").skip(1);
    let examples = blocks.map(|block| read(block.split("```").next().unwrap()));
    let held: Vec<_> = examples.map(|profile| profile.access_classes).collect();
    assert_eq!(held, [classes(&[3, 11]); 2]);
}

#[test]
fn t3245_and_eutra_disabling_are_off_unless_stated() {
    let both = |text| (read(text).nas.t3245, read(text).nas.eutra_disabling);
    assert_eq!(both("nas.t3245 = true"), (Some(true), Some(false)));
    assert_eq!(both("nas.t3245 = 'unknown'\nnas.eutra_disabling = true"), (None, Some(true)));
    assert_eq!(both("IMSI: 001010000000003"), (Some(false), Some(false)));
    assert_eq!(
        both("select ADF.USIM/EF.NASCONFIG\nupdate_binary 850101"),
        (Some(true), Some(false))
    );
}

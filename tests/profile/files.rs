//! The layouts of the USIM's files (TS 31.102), through a `[files]` table.

use cellbar::{Nas, Profile};

use crate::{assert_errors, classes, error, has_note, home, plmns, read};

fn table(files: &[(&str, &str)]) -> String {
    let line = |(name, hex): &(&str, &str)| format!("EF_{name} = '{hex}'\n");
    format!("[files]\n{}", files.iter().map(line).collect::<String>())
}

fn card(files: &[(&str, &str)]) -> Profile {
    read(&table(files))
}

fn nas(hex: &str) -> Nas {
    card(&[("NASCONFIG", hex)]).nas
}

#[test]
fn the_imsi_has_swapped_digits_and_a_fill() {
    let imsi = |hex| card(&[("IMSI", hex)]).imsi;
    assert_eq!(imsi("080910100000000030").unwrap(), "001010000000003");
    assert_eq!(imsi("0801101000000000f3").unwrap(), "00101000000003");
    assert_eq!(imsi("0409101032ffffffff").unwrap(), "0010123");
    assert_eq!(imsi("ffffffffffffffffff"), None);
}

#[test]
fn the_mnc_length_is_the_low_half_of_byte_four() {
    let with = |ad| card(&[("IMSI", "080910100000000030"), ("AD", ad)]);
    assert_eq!(home(&with("80000002")), "001-01");
    assert_eq!(home(&with("020000f302")), "001-010");
    assert!(!has_note(&with("00000002"), "assumed"));
    assert!(has_note(&with("000003"), "assumed"));
    assert!(has_note(&with("00000000"), "assumed"));
}

#[test]
fn classes_are_a_big_endian_word_and_never_come_from_the_imsi() {
    let held = |hex| card(&[("ACC", hex)]).access_classes;
    assert_eq!(held("0008"), classes(&[3]));
    assert_eq!(held("0x82 0x01"), classes(&[0, 9, 15]));
    assert_eq!(held("00:00"), classes(&[]));
    assert_eq!(held("0408"), classes(&[3]));
    assert!(has_note(&card(&[("ACC", "0408")]), "class 10"));
    assert_eq!(card(&[("IMSI", "080910100000000030")]).access_classes, None);
}

#[test]
fn lists_skip_empty_slots_and_keep_the_mnc_length() {
    let profile = card(&[
        ("EHPLMN", "001100 ffffff 00f110"),
        ("FPLMN", "ffffff 214365 00fdd0"),
        ("OPLMNwAcT", "ffffff0000 00f2200000 00f3304000"),
    ]);
    assert_eq!(profile.ehplmn, plmns("001-001 001-01"));
    assert_eq!(profile.forbidden_plmns, plmns("123-564"));
    assert_eq!(profile.operator_plmns, plmns("002-02 003-03"));
    assert!(has_note(&profile, "EF_FPLMN has entries that are not"));
}

#[test]
fn each_service_enables_its_own_file() {
    for (index, ust) in [
        "00000000000200000000000000000000",
        "00000000000000004000000000000000",
        "00000000000000000000008000000000",
        "00000000000000000000000000000020",
        "ffffffffff",
    ]
    .into_iter()
    .enumerate()
    {
        let profile = card(&[
            ("UST", ust),
            ("OPLMNwAcT", "00f2204000"),
            ("EHPLMN", "00f110"),
            ("NASCONFIG", "840101"),
            ("UAC_AIC", "01000000"),
        ]);
        let used = [
            !profile.operator_plmns.is_empty(),
            !profile.ehplmn.is_empty(),
            profile.nas.eab == Some(true),
            profile.mps,
        ];
        assert_eq!(used, std::array::from_fn(|file| file == index), "{ust}");
        assert_eq!(has_note(&profile, "service 96 is off"), index != 2);
    }
}

#[test]
fn a_file_out_of_service_is_not_even_checked() {
    assert_eq!(card(&[("UST", "00"), ("EHPLMN", "00")]).ehplmn, []);
    let without_imsi = format!("{}02", "00".repeat(16));
    let profile = card(&[("UST", &without_imsi), ("IMSI", "080910100000000030")]);
    assert_eq!(profile.imsi, None);
}

#[test]
fn each_tag_drives_its_own_setting() {
    for (index, hex) in
        ["840101", "870101", "800101", "8d0101", "850101", "890101"].iter().enumerate()
    {
        let nas = nas(hex);
        let settings = [
            nas.eab,
            nas.eab_override,
            nas.low_priority,
            nas.exception_data,
            nas.t3245,
            nas.eutra_disabling,
        ];
        assert_eq!(settings, std::array::from_fn(|at| Some(at == index)));
    }
}

#[test]
fn a_flag_is_its_lowest_bit_but_the_priority_is_a_number() {
    assert_eq!(nas("840103").eab, Some(true));
    assert_eq!(nas("8401fe").eab, Some(false));
    assert_eq!(nas("800103").low_priority, Some(false));
}

#[test]
fn other_tags_are_skipped_and_the_fill_ends_the_run() {
    assert_eq!(nas("9903840101 8301ff").eab, Some(false));
    assert_eq!(nas("8301ff 84810101 ff").eab, Some(true));
    assert_eq!(nas(&format!("8e8180{}840101", "00".repeat(128))).eab, Some(true));
    assert_eq!(nas("ff840101").eab, Some(false));
    assert_eq!(nas("840101000000").eab, Some(true));
}

#[test]
fn the_two_overrides_should_agree() {
    let warned = |hex| has_note(&card(&[("NASCONFIG", hex)]), "tags 86");
    assert!(warned("860101870100") && warned("860100870101"));
    assert!(!warned("860101870101"));
}

#[test]
fn the_card_wins_over_the_device_for_each_setting_apart() {
    let device = "[nas]\neab = true\nlow_priority = true\n";
    let profile = read(&(device.to_owned() + &table(&[("NASCONFIG", "840100")])));
    assert_eq!(profile.nas.eab, Some(false));
    assert_eq!(profile.nas.low_priority, Some(true));
    assert!(has_note(&profile, "tag 84 of EF_NASCONFIG wins"));

    let disabled = table(&[("NASCONFIG", "840100"), ("UST", "00")]);
    assert_eq!(read(&(device.to_owned() + &disabled)).nas.eab, Some(true));
}

#[test]
fn access_identities_are_the_two_lowest_bits() {
    let profile = card(&[("UAC_AIC", "fe000000")]);
    assert_eq!((profile.mps, profile.mcs), (false, true));
}

#[test]
fn a_key_and_a_file_must_agree() {
    let mixed = read("access_classes = 3\nimsi = '001010000000003'\nfiles.ef_acc = '0008'");
    assert_eq!(mixed.access_classes, classes(&[3]));
    assert_errors(&[
        (
            "access_classes = 4\nfiles.EF_ACC = '0008'",
            "line 2: EF_ACC and `access_classes` disagree",
        ),
        ("mnc_length = 3\nfiles.EF_AD = '00000002'", "`mnc_length` disagree"),
        ("imsi = '001010000000004'\nfiles.EF_IMSI = '080910100000000030'", "`imsi` disagree"),
        ("ehplmn = []\nfiles.EF_EHPLMN = '00f110'", "`ehplmn` disagree"),
        ("mcs = true\nfiles.EF_UAC_AIC = '01000000'", "`mcs` disagree"),
    ]);
}

#[test]
fn a_malformed_file_is_named_with_its_line() {
    for (name, hex, cause) in [
        ("ACC", "008", "has an odd number of hex digits"),
        ("ACC", "00o8", "has a character that is not a hex digit"),
        ("ACC", "08", "must have 2 bytes, not 1"),
        ("AD", "00000004", "gives an MNC length of 4"),
        ("IMSI", "0809101000", "must start with the count"),
        ("IMSI", "080a10100000000030", "is not marked as an IMSI"),
        ("IMSI", "0809101000f0000030", "must have decimal digits only"),
        ("UST", "", "is empty"),
        ("OPLMNwAcT", "00f110", "has 3 bytes, but each entry takes 5"),
        ("NASCONFIG", "8001018402", "ends inside the value of tag 84"),
        ("NASCONFIG", "840101840100", "has tag 84 twice"),
        ("NASCONFIG", "00840101", "has 00 where a tag should be"),
    ] {
        let message = error(&table(&[(name, hex)]));
        assert!(message.starts_with(&format!("line 2: EF_{name} {cause}")), "{message}");
    }
}

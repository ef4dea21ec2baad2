//! The dumps of pySim and srsUE.

use crate::{SAMPLES, assert_errors, classes, has_note, home, read, sample};

const CLASS_3: &str = "select MF/ADF.USIM/EF.ACC\nupdate_binary 0008\n";

#[test]
fn every_full_dump_gives_the_card() {
    let card = read(sample("plain.toml"));
    for (name, text) in &SAMPLES[..9] {
        assert_eq!(read(text), card, "{name}");
    }
    for (name, text) in &SAMPLES[2..9] {
        let notes = read(text).notes();
        let [note] = &notes[..] else {
            panic!("{name}: {notes:?}");
        };
        assert!(note.contains("not set nas.exception_data") && note.contains("device itself"));
    }
}

#[test]
fn a_profile_may_quote_a_dump_in_its_comments() {
    let text = "# IMSI: 1\n# select MF\n[files]\nEF_ACC = '0008' # AT+CRSM=176,28536,0,0,2";
    assert_eq!(read(text).access_classes, classes(&[3]));
}

#[test]
fn the_2g_directory_serves_only_for_files_that_the_usim_lacks() {
    let profile = read(
        "select MF/DF.GSM/EF.ACC\nupdate_binary 0001\n\
         select 3f00/7f20/6f38\nupdate_binary 00\n\
         select MF/ADF.USIM/DF.PHONEBOOK/4f06\nupdate_binary 03000000\n\
         select ADF.USIM\nselect EF.NASCONFIG\nupdate_binary 840101\n",
    );
    assert_eq!(profile.access_classes, classes(&[0]));
    assert!(has_note(&profile, "taken from DF_GSM"));
    assert_eq!((profile.nas.eab, profile.mps), (Some(true), false));
}

#[test]
fn an_unread_nas_configuration_is_unknown_but_an_absent_one_is_off() {
    let bad_file = |status| format!("# bad file: MF/ADF.USIM/EF.NASCONFIG, got {status}: x");
    let service_off = "select MF/ADF.USIM/EF.UST\nupdate_binary ff".to_owned();
    for (rest, eab) in [
        (String::new(), None),
        (bad_file("6982"), None),
        (bad_file("6a82"), Some(false)),
        (service_off, Some(false)),
    ] {
        let profile = read(&format!("{CLASS_3}{rest}"));
        assert_eq!(profile.nas.eab, eab, "{rest}");
        assert_eq!(has_note(&profile, "device itself"), eab.is_some());
        assert_eq!(has_note(&profile, "cannot tell the EAB"), eab.is_none());
    }
    for (status, eab) in [("6982", None), ("6a82", Some(false))] {
        let body = r#"{"body": "800101840101860100870100ffff"}"#;
        let failed = format!(r#"{{"error": {{"sw_actual": "{status}"}}}}"#);
        let dump = sample("fsdump.json").replace(body, &failed);
        assert_eq!(read(&dump).nas.eab, eab);
    }
}

#[test]
fn a_file_given_twice_is_noted() {
    let profile = read(&format!("{CLASS_3}update_binary 0010"));
    assert_eq!(profile.access_classes, classes(&[4]));
    assert!(has_note(&profile, "EF_ACC changes"));
}

#[test]
fn pysim_read_cannot_tell_the_nas_settings() {
    let text = sample("pysim-read.txt");
    let expected = read(&sample("plain.toml").replace("mps = true", "").replace(
        "eab = true\nlow_priority = true",
        "eab = 'unknown'\nlow_priority = 'unknown'\neab_override = 'unknown'\n\
         exception_data = 'unknown'",
    ));
    assert_eq!(read(text), expected);
    assert_eq!(read(&text.replace('\t', "")), expected);
    assert!(has_note(&read(text), "cannot tell the EAB setting"));
    assert!(has_note(&read(text), "EF_UAC_AIC"));

    let service_off = text.replace("4000008000000020", "4000000000000020");
    assert_eq!(read(&service_off).nas.eab, Some(false));
}

#[test]
fn a_failed_read_in_pysim_read_leaves_the_value_unknown() {
    let profile = read("IMSI: 001010000000003\nACC: Can't read, response code = 6982\n");
    assert_eq!(profile.access_classes, None);
    assert!(has_note(&profile, "access classes are not known"));
}

#[test]
fn srsue_gives_only_the_imsi_and_has_its_own_mnc_rule() {
    let profile = read(sample("ue.conf"));
    assert_eq!(profile.imsi.as_deref(), Some("001010000000003"));
    assert_eq!((profile.access_classes, profile.nas.eab), (None, None));
    let home_in = |mcc| home(&read(&format!("[usim]\nimsi = {mcc}999000000003")));
    assert_eq!(home_in(310), "310-999");
    assert_eq!(home_in(314), "314-99");

    let mistaken = read("[usim]\nimsi = '001010000000003'\naccess_classes = [3]");
    assert!(has_note(&mistaken, "ignored, the first on line 3"));
}

#[test]
fn a_faulty_dump_says_where_and_why() {
    let decoded = |file, json| format!("select ADF.USIM/EF.{file}\nupdate_binary_decoded '{json}'");
    assert_errors(&[
        (&CLASS_3.replace("0008", "008"), "line 2: EF_ACC has an odd"),
        (&decoded("ACC", "{"), "line 2: EF_ACC is not valid JSON"),
        (&decoded("ACC", r#"{"acc": 8}"#), "without --json"),
        (&decoded("EHPLMN", r#"[{"mcc": 1, "mnc": 1}]"#), "without --json"),
        ("select MF/ADF.ISIM/EF.AD\nupdate_binary 000000", "shows no USIM file"),
        ("ACC: 0008\nFPLMN:\n\t00f1z0 # x", "line 2: EF_FPLMN has a character"),
        ("{\n\"files\": {", "line 2: not valid JSON"),
        ("[usim]\nmode = pcsc\nimsi = 001010000000003", "line 2: with mode = pcsc"),
        ("[usim]\n[other]\nimsi = 001010000000003", "has no `imsi`"),
    ]);
}

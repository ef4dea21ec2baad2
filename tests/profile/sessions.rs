//! A session with pySim-shell, pySim-prog's report, and UERANSIM's configuration.

use cellbar::Profile;

use crate::{assert_errors, classes, has_note, home, plmns, read, sample};

/// A read of EF_ACC, then each command with its output at the prompt of its file.
fn session(turns: &[(&str, &str)]) -> Profile {
    let turn = |(file, text): &(&str, &str)| format!("pySIM-shell (MF/ADF.USIM{file})> {text}\n");
    read(&[("/EF.ACC", "read_binary\n0008")].iter().chain(turns).map(turn).collect::<String>())
}

#[test]
fn a_write_counts_unless_it_failed() {
    let after = |text| session(&[("/EF.ACC", text)]).access_classes;
    assert_eq!(after("update_binary 0010"), classes(&[4]));
    assert_eq!(after("update_binary --offset 1 20"), classes(&[5]));
    assert_eq!(after(r#"update_binary_decoded '{"ACC6": true}'"#), classes(&[6]));
    assert_eq!(
        after("update_binary 0010\nEXCEPTION of type 'SwMatchError' ... got 6982"),
        classes(&[3])
    );

    let list = [
        ("/EF.FPLMN", "read_binary\n00f22000\nf330\n$ logout"),
        ("/EF.FPLMN", "update_binary ffffff"),
    ];
    assert_eq!(session(&list).forbidden_plmns, plmns("003-03"));
}

#[test]
fn a_change_that_is_not_shown_leaves_the_file_unknown() {
    let profile =
        session(&[("/EF.AD", "read_binary\n00000002"), ("/EF.ACC", "edit_binary_decoded")]);
    assert_eq!(profile.access_classes, None);
    assert!(has_note(&profile, "EF_ACC is changed by a command"));
}

#[test]
fn only_a_whole_read_or_a_missing_file_rules_out_a_setting() {
    let eab = |file, text| session(&[(file, text)]).nas.eab;
    assert_eq!(eab("/EF.NASCONFIG", "read_binary\n800101"), Some(false));
    assert_eq!(eab("/EF.NASCONFIG", "read_binary --length 3\n800101"), None);
    assert_eq!(eab("", "select EF.NASCONFIG\nEXCEPTION: 6a82: File not found"), Some(false));
    assert_eq!(eab("", "select EF.NASCONFIG\nEXCEPTION: 6982"), None);
}

#[test]
fn a_session_may_hold_an_export_or_an_fsdump() {
    for (command, name) in [("export", "export.txt"), ("fsdump", "fsdump.json")] {
        let text =
            format!("pySIM-shell (00:MF)> {command}\n{}\npySIM-shell (00:MF)> ", sample(name));
        assert_eq!(read(&text), read(sample("plain.toml")), "{name}");
    }
}

#[test]
fn a_2g_card_has_the_mnc_length_in_an_extension_or_not_at_all() {
    let dump = |ad: &str| {
        read(&format!(
            r#"{{"files": {{"MF/DF.GSM/EF.IMSI": {{"body": {{"imsi": "001010000000003"}}}},
                "MF/DF.GSM/EF.AD": {{"body": {ad}}}}}}}"#
        ))
    };
    assert_eq!(home(&dump(r#"{"extensions": {"rfu3": 0, "mnc_len": 3}}"#)), "001-010");
    let short = dump(r#"{"ofm": false, "extensions": null}"#);
    assert!(has_note(&short, "MNC length is not given") && !has_note(&short, "decoded form"));
    assert!(has_note(&dump("[1]"), "EF_AD is in a decoded form that is not known"));
}

#[test]
fn pysim_prog_gives_the_imsi_its_network_and_the_classes() {
    let report = sample("pysim-prog.txt");
    assert_eq!(read(report).access_classes, classes(&[3, 11]));
    assert_eq!(read(&report.replace("0808", "None")).access_classes, None);
    assert_eq!(home(&read(&report.replace("001/01", "001/010"))), "001-010");
    assert!(has_note(&read(&report.replace("001/01", "1/1")), "MNC length is not given"));
    assert!(has_note(&read(&format!("{report}Dry Run: NOT PROGRAMMING!")), "dry run"));

    let read_before = read(&format!("IMSI: 002020000000009\nFPLMN:\n\t00f440\n{report}"));
    assert_eq!(read_before.imsi.as_deref(), Some("001010000000003"));
    assert_eq!(read_before.forbidden_plmns, plmns("004-04"));
    assert_errors(&[(
        &format!("{report}{}", report.replace("0003", "0004")),
        "line 16: pySim-prog reports on several",
    )]);
}

#[test]
fn ueransim_gives_the_classes_and_the_access_identities() {
    let text = sample("ueransim.yaml");
    let profile = read(text);
    assert_eq!(
        (profile.imsi.as_deref(), profile.access_classes),
        (Some("001010000000003"), classes(&[3, 11]))
    );
    assert_eq!((profile.mps, profile.mcs, profile.nas.eab), (true, false, None));
    assert_eq!(home(&read(&text.replace("'01'", "010"))), "001-010");
    let flow = read("supi: imsi-001010000000003\nuacAcc: {normalClass: 0, class15: yes}");
    assert_eq!(flow.access_classes, classes(&[0, 15]));
    assert_errors(&[
        (&text.replace("'01'", "'02'"), "line 4: `mnc` and `mcc` are not the start"),
        (&text.replace("Class: 3", "Class: 10"), "`normalClass` must be 0 to 9"),
        (&text.replace("imsi-", "nai-"), "line 2: `supi` must be `imsi-`"),
        (&format!("{text}mps: false"), "`mps` is given twice"),
    ]);
}

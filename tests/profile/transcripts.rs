//! `AT+CRSM` transcripts.

use cellbar::Profile;

use crate::{assert_errors, classes, has_note, plmns, read};

const CLASS_3: &str = "AT+CRSM=176,28536,0,0,2\n+CRSM: 144,0,\"0008\"\nOK\n";

/// A read of EF_ACC, then these commands with their replies.
fn session(exchanges: &[(&str, &str)]) -> Profile {
    let lines = |(command, reply): &(&str, &str)| format!("AT+CRSM={command}\n+CRSM: {reply}\n");
    read(&(CLASS_3.to_owned() + &exchanges.iter().map(lines).collect::<String>()))
}

#[test]
fn the_status_tells_an_absent_file_from_an_unread_one() {
    let eab = |reply| session(&[("176,28648,0,0,0", reply)]).nas.eab;
    assert_eq!(eab("145,20,840101"), Some(true));
    assert_eq!(eab("106,130"), Some(false));
    assert_eq!(eab("148,4,\"\""), Some(false));
    assert_eq!(eab("105,130"), None);
    assert_eq!(session(&[]).nas.eab, None);
}

#[test]
fn logs_may_stamp_echo_and_join_the_lines() {
    for text in [
        "[10:00:01] > at+crsm=176,28536,0,0,2\n[10:00:01] < at+crsm=176,28536,0,0,2\n\
         [10:00:02] < +crsm: 144, 0, 0008 OK",
        r#"rx AT+CRSM=176,28536,0,0,2\r\r\n+CRSM: 144,0,"0008"\r\n"#,
        "AT+CRSM=?\nOK\nAT+CRSM=176,28536,0,0,2\n+CREG: 1\n+CRSM: 144,0,“0008”",
    ] {
        assert_eq!(read(text).access_classes, classes(&[3]), "{text}");
    }
}

#[test]
fn a_reply_never_goes_to_another_command() {
    let orphan = "AT+CRSM=176,28648,0,0,3\n+CME ERROR: 4\n+CRSM: 144,0,\"840101\"";
    let profile = read(&format!("{CLASS_3}{orphan}"));
    assert_eq!(profile.nas.eab, None);
    assert!(has_note(&profile, "without their command"));

    let metadata = session(&[("192,28536,0,0,15", "144,0,000000026F78040014FF4401020000")]);
    assert_eq!(metadata.access_classes, classes(&[3]));
}

#[test]
fn the_path_decides_which_file_an_identifier_is() {
    let profile = session(&[
        ("176,28472,0,0,0,,\"3F007F20\"", "144,0,00"),
        ("176,20230,0,0,4,,\"3F007F105F3A\"", "144,0,03000000"),
        ("176,28648,0,0,0,\"\",\"7FFF\"", "144,0,840101"),
    ]);
    assert_eq!((profile.nas.eab, profile.mps), (Some(true), false));
    let pathless = session(&[("176,20230,0,0,4", "144,0,01000000")]);
    assert!(pathless.mps && has_note(&pathless, "without a path"));
}

#[test]
fn pieces_join_by_their_offsets() {
    let first = format!("144,0,{}00", "FF".repeat(255));
    let profile = session(&[("176,28513,1,0,4", "144,0,F2204000"), ("176,28513,0,0,0", &first)]);
    assert_eq!(profile.operator_plmns, plmns("002-02"));

    let gap =
        session(&[("176,28633,0,0,4", "144,0,00F11000"), ("176,28633,0,6,3", "144,0,00F330")]);
    assert_eq!(gap.ehplmn, plmns("001-01"));
    assert!(has_note(&gap, "EF_EHPLMN is read only in part"));
}

#[test]
fn what_lies_beyond_a_partial_read_is_unknown() {
    let eab = |exchanges: &[(&str, &str)]| session(exchanges).nas.eab;
    let config = ("176,28648,0,0,3", "144,0,800101");
    assert_eq!(eab(&[config]), None);
    assert_eq!(eab(&[("192,28648", "144,0,620480020006"), config]), None);
    assert_eq!(eab(&[("192,28648", "144,0,620480020003"), config]), Some(false));
    assert_eq!(eab(&[("176,28648,0,0,5", "144,0,800101FFFF")]), Some(false));

    assert_eq!(eab(&[("176,28472,0,0,2", "144,0,FFFF")]), None);
    assert_eq!(eab(&[("176,28472,0,0,0", "144,0,FFFF")]), Some(false));
}

#[test]
fn a_successful_update_changes_the_card() {
    let after = |reply| session(&[("214,28536,0,0,2,\"0010\"", reply)]);
    assert_eq!(after("144,0").access_classes, classes(&[4]));
    assert!(has_note(&after("144,0"), "EF_ACC changes"));
    assert_eq!(after("105,130").access_classes, classes(&[3]));
}

#[test]
fn the_imsi_may_come_from_its_own_command() {
    let profile = read(&format!("AT+CIMI\n\n001010000000003\nAT+CGSN\n000000000000000\n{CLASS_3}"));
    assert_eq!(profile.imsi.as_deref(), Some("001010000000003"));
}

#[test]
fn a_faulty_transcript_says_where_and_why() {
    let batched = "AT+CRSM=176,28536,0,0,2\nAT+CRSM=176,28472,0,0,2\n\
                   +CRSM: 144,0,0008\n+CRSM: 144,0,FFFF";
    assert_errors(&[
        ("+CRSM: 144,0,\"0008\"", "without their command"),
        (batched, "line 4: replies cannot be paired"),
        (&CLASS_3.replace("0008", "008"), "line 2: EF_ACC has an odd"),
        (&CLASS_3.replace("8\"", ""), "line 2: the reply for EF_ACC"),
        (&CLASS_3.replace("144,0", "0x90,0"), "line 2: a reply must"),
    ]);
}

//! AT logs as card dumps.

use cellbar::{Channel, Frame, Profile};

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

#[test]
fn the_imsi_is_found_behind_any_prefix_and_needs_no_other_command() {
    for prefix in ["", "[2024-01-02_10:00:01:000]", "RX>", "<inf> modem: "] {
        let profile = read(&format!("{prefix}AT+CIMI\n{prefix}001010000000003\n{prefix}OK"));
        assert_eq!(profile.imsi.as_deref(), Some("001010000000003"), "{prefix}");
    }
    assert!(has_note(&read(&format!("AT+CIMI\n00101XXXXXXXXXX\n{CLASS_3}")), "no IMSI is found"));
}

#[test]
fn a_write_is_never_lost_in_silence() {
    let after = |text| read(&format!("AT+CIMI\n001010000000003\n{CLASS_3}{text}"));
    for write in [
        "send \"AT+CRSM=214,28536,0,0,2,\\\"0010\\\"\"\n+CRSM: 144,0,\"\"",
        "mmcli -m 0 --command='+CRSM=214,28536,0,0,2,\"0010\"'\nresponse: '+CRSM: 144,0'",
    ] {
        assert_eq!(after(write).access_classes, classes(&[4]), "{write}");
    }
    let hidden = after("AT+CRSM=214,28536,0,0,2,$DATA\n+CRSM: 144,0");
    assert!(hidden.access_classes.is_none() && has_note(&hidden, "EF_ACC is written with data"));
    assert!(has_note(&after("AT+CRSM=214,28536,0,0,2,\"0010\""), "reply is not shown"));
    assert!(has_note(&after("AT+CRSM=214,0x6F78,0,0,2,\"0010\"\n+CRSM: 144,0"), "not decimal"));
}

/// The IMSI, then `AT+CSIM` with each command and its reply.
fn apdus(exchanges: &[(&str, &str)]) -> Profile {
    let lines = |(command, reply): &(&str, &str)| {
        format!("AT+CSIM={},\"{command}\"\n+CSIM: {},\"{reply}\"\nOK\n", command.len(), reply.len())
    };
    read(&format!("+CIMI: 001010000000003\n{}", exchanges.iter().map(lines).collect::<String>()))
}

#[test]
fn an_apdu_is_about_the_file_that_was_selected_last() {
    let (select, read_3) = (("00A40004026F78", "6119"), ("00B0000002", "00089000"));
    let class = |exchanges: &[(&str, &str)]| apdus(exchanges).access_classes;
    assert_eq!(class(&[select, read_3]), classes(&[3]));
    assert_eq!(class(&[select, ("00A40004026FE8", "6A82"), read_3]), classes(&[3]));
    assert_eq!(class(&[select, read_3, ("00D60000020010", "9000")]), classes(&[4]));
    assert_eq!(class(&[select, read_3, ("00D60000020010", "6982")]), classes(&[3]));
    assert_eq!(class(&[("A0A40000026F78", "9F0F"), ("A0B0000002", "00089000")]), classes(&[3]));

    assert_eq!(class(&[select, ("00A40004026F08", "6119"), read_3]), None);
    assert_eq!(class(&[select, ("01B0000002", "00089000")]), None);
    assert_eq!(class(&[("00A4040C07A0000000871004", "9000"), select, read_3]), None);
    let by_short_identifier = apdus(&[select, ("00B0880002", "00089000"), read_3]);
    assert!(
        by_short_identifier.access_classes.is_none()
            && has_note(&by_short_identifier, "follow no SELECT")
    );
}

#[test]
fn a_file_is_missing_only_from_a_directory_that_is_known() {
    assert_eq!(apdus(&[("00A40004026FE8", "6A82")]).nas.eab, None);
    assert_eq!(apdus(&[("00A40804047FFF6FE8", "6A82")]).nas.eab, Some(false));
}

#[test]
fn frames_describe_the_card_too() {
    let frame = |text: &str| Frame::new(Channel::At, text).numbered(7);
    let acc = "AT+CRSM=176,28536,0,0,2\r\n+CRSM: 144,0,\"0008\"";
    let frames =
        [frame("AT+CIMI\r\n001010000000003"), Frame::new(Channel::LteSib14, [0x40]), frame(acc)];
    let profile = Profile::from_frames(frames).unwrap();
    assert_eq!(
        (profile.imsi.as_deref(), profile.access_classes),
        (Some("001010000000003"), classes(&[3]))
    );
    let error = Profile::from_frames([frame(&acc.replace("0008", "008"))]).unwrap_err();
    assert!(error.to_string().starts_with("frame 7: EF_ACC has an odd"), "{error}");
}

//! The expected values are those of TS 27.007.

use super::*;

fn tree(text: &str) -> Tree {
    crate::decode(Channel::At, text.as_bytes()).unwrap()
}

/// The status, area, cell, radio and cause of a registration report.
type Facts = (Stat, Option<u32>, Option<u64>, Option<Radio>, Option<u8>);

#[track_caller]
fn registration(text: &str) -> Facts {
    let tree = tree(text);
    let [AtLine::Registration(it)] = AtLine::of(&tree)[..] else { panic!("{text}") };
    let (area, cell) = (it.area.map(|area| area.value), it.cell.map(|cell| cell.value));
    (it.stat.value, area, cell, it.radio, it.cause.map(|cause| cause.value))
}

#[test]
fn each_command_has_the_cause_in_its_own_place() {
    for (text, radio) in [
        (r#"+CREG: 3,"0051","0101",0,0,13"#, Radio::Geran),
        (r#"+CGREG: 3,"0051","00000101",2,"01",0,13"#, Radio::Utran),
        (r#"+CEREG: 3,"0051","00000101",9,0,13,"11100000","11100000""#, Radio::NbIot),
        (r#"+CEREG: 3,"0051","A","00000101",7,0,13"#, Radio::Lte),
        (r#"+C5GREG: 3,"000051","000000101",11,0,"",0,13"#, Radio::Nr),
    ] {
        let expected = (Stat::Denied, Some(0x51), Some(0x101), Some(radio), Some(13));
        assert_eq!(registration(text), expected, "{text}");
        assert_eq!(registration(&text.replace(": ", ": 5,")), expected, "{text}");
        assert_eq!(registration(&text.replace('"', "")), expected, "{text}");
    }
}

#[test]
fn the_answer_to_a_query_has_one_more_number_in_front() {
    let roaming = (Stat::Roaming, Some(0x35e9), Some(0x101), Some(Radio::Lte), None);
    assert_eq!(registration(r#"+CEREG: 5,5,"35E9","00000101",7"#), roaming);
    assert_eq!(registration(r#"+CEREG: 5,"35E9","00000101",7"#), roaming);
    assert_eq!(registration("+CEREG: 5,2").0, Stat::Searching);
    assert_eq!(registration("+CEREG: 2,,,,,,,,").0, Stat::Searching);
    assert_eq!(registration("+CEREG: 1,5,1A2B,7").1, Some(5));
    assert_eq!(registration("+CEREG: 2,1,5,1A2B,7").1, Some(5));
}

#[test]
fn a_cause_counts_with_any_status_but_only_if_it_is_the_networks() {
    let (stat, .., cause) = registration(r#"+CEREG: 2,"0051","00000101",7,0,15"#);
    assert_eq!((stat, cause), (Stat::Searching, Some(15)));
    for ending in ["1,15", "0,0", ",15", "0,300"] {
        assert_eq!(registration(&format!("+CEREG: 3,,,,{ending}")).4, None, "{ending}");
    }
}

#[test]
fn fillers_name_no_cell() {
    for place in
        [r#""FFFE","FFFFFFFF""#, r#""0000","00000000""#, "FFFF,FFFFFFF", r#""XXXX","XXXX""#]
    {
        let (_, area, cell, ..) = registration(&format!("+CEREG: 4,{place},7"));
        assert_eq!((area, cell), (None, None), "{place}");
    }
}

#[test]
fn nordic_gives_the_signal_in_the_other_order() {
    let signal = |text| match &AtLine::of(&tree(text))[..] {
        [AtLine::Signal(Signal { rsrp: Some(rsrp), rsrq: Some(rsrq), .. })] => {
            Some((rsrp.value.clone(), rsrq.value.clone()))
        }
        _ => None,
    };
    let expected = Some((-91.0..-90.0, -10.0..-9.5));
    assert_eq!(signal("+CESQ: 99,99,255,255,20,50"), expected);
    assert_eq!(signal("%CESQ: 50,2,20,2"), expected);
    assert_eq!(signal("+CESQ: 99,99,255,255,255,255,67,66,80"), expected);
    let extremes = Some((f64::NEG_INFINITY..-140.0, -3.0..f64::INFINITY));
    assert_eq!(signal("+CESQ: 99,99,255,255,34,0"), extremes);
    assert_eq!(signal("%CESQ: 255,0,255,0"), None);
}

#[test]
fn xmonitor_names_the_network_the_cell_and_the_signal() {
    let tree = tree(r#"%XMONITOR: 5,"A, B","","002030","0051",9,20,"00000101",7,6400,50,24,"""#);
    let [AtLine::Operator { plmn }, AtLine::Registration(it), AtLine::Signal(signal)] =
        &AtLine::of(&tree)[..]
    else {
        panic!("{tree}");
    };
    assert_eq!((plmn.value.to_string(), it.radio), ("002-030".into(), Some(Radio::NbIot)));
    assert_eq!((it.area.unwrap().value, it.cell.unwrap().value), (0x51, 0x101));
    assert_eq!(signal.rsrp.clone().unwrap().value, -91.0..-90.0);
}

#[test]
fn only_the_numeric_format_names_a_network() {
    assert_eq!(AtLine::of(&tree(r#"+COPS: 0,2,"00203",7"#)).len(), 1);
    assert!(AtLine::of(&tree(r#"+COPS: 0,0,"00203",7"#)).is_empty());
}

#[test]
fn a_failure_report_gives_a_cause_only_where_it_is_sure() {
    let emm = |cause| Some((MobilityProtocol::Emm, cause));
    for (report, cause) in [
        (r#""EMM cause",15,"No suitable cells""#, emm(15)),
        ("EMM_CAUSE_11", emm(11)),
        ("GMM reject cause: 7", Some((MobilityProtocol::Gmm, 7))),
        ("ESM cause 27", None),
        ("EMM_CAUSE_ESM_FAILURE", emm(19)),
        ("EMM_CAUSE_EPS_SERVICES_NOT_ALLOWED_IN_THIS_PLMN", emm(14)),
        ("EMM_CAUSE_EPS_SERVICES_NOT_ALLOWED_IN_PLMN", None),
        ("6,259", None),
        ("EMM attach failed", None),
    ] {
        assert_eq!(values::reported_cause(report), cause, "{report}");
    }
}

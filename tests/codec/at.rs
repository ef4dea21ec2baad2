//! The channel `at`. The names, orders and meanings are those of TS 27.007.

use cellbar::Channel;
use serde_json::json;

use crate::invariants;

const LINES: [&str; 13] = [
    r#"+CEREG: 5,2,"0051","00000101",7,0,15,"11100000","11100000""#,
    "+CEREG:2, 0051,0F,101,07,,,,\r\nOK\r\n",
    r#"+CREG: 3,"0051","0101",0,0,13,"x",1"#,
    r#"+CGREG: 3,,,,"01",0,7"#,
    r#"+C5GREG: 1,"000051","000000101",11,4,"01.000001""#,
    r#"+COPS: 0,2,"00203",9"#,
    r#"AT+COPS=1,2,"00203""#,
    r#"+CEER: "EMM cause",15,"é""#,
    "AT+CIMI\r\n001010000000003",
    "+CESQ: 99,99,255,255,20,50",
    "%CESQ: -3,0,20,2",
    "AT+CFUN=1,1",
    "AT+CRSM=176,28536,0,0,2\r\n+CRSM: 144,0,\"0008\"",
];

#[test]
fn a_report_has_named_fields_with_spans_and_meanings() {
    let tree = cellbar::decode(Channel::At, LINES[0].as_bytes()).unwrap();
    let fields = json!({
        "n": 5, "stat": 2, "tac": "0051", "ci": "00000101", "AcT": 7, "cause_type": 0,
        "reject_cause": 15, "Active-Time": "11100000", "Periodic-TAU": "11100000",
    });
    assert_eq!(crate::json(&tree), json!({"+CEREG": fields}));
    assert_eq!(tree.title(), "CEREG");
    assert_eq!(tree.find("tac").unwrap().span(), 13 * 8..17 * 8);
}

#[test]
fn values_are_explained() {
    for (line, field, meaning) in [
        (0, "reject_cause", "EMM cause 15: no suitable cells in tracking area"),
        (3, "reject_cause", "GMM cause 7: GPRS services not allowed"),
        (2, "stat", "registration denied"),
        (5, "oper", "002-03"),
        (5, "AcT", "NB-IoT"),
        (9, "rsrp", "-91 to -90 dBm"),
        (9, "rsrq", "-10 to -9.5 dB"),
        (9, "rscp", "not known"),
        (12, "fileid", "EF_ACC"),
    ] {
        let tree = cellbar::decode(Channel::At, LINES[line].as_bytes()).unwrap();
        assert_eq!(tree.find(field).unwrap().meaning().as_deref(), Some(meaning));
    }
}

#[test]
fn whatever_decodes_encodes_back() {
    for line in LINES.map(str::as_bytes) {
        assert_eq!(invariants::check(Channel::At, line).error(), None);
        for at in 0..line.len() {
            let (start, end) = line.split_at(at);
            invariants::check(Channel::At, start);
            for stray in ["", ",", "\"", " ", "0", "-", "+", "\r", "\nOK", "é"].map(str::as_bytes)
            {
                invariants::check(Channel::At, &[start, stray, end].concat());
                invariants::check(Channel::At, &[start, stray, &end[1..]].concat()).to_string();
            }
        }
    }
}

#[test]
fn encoding_gives_the_usual_punctuation_and_refuses_what_would_be_misread() {
    let encode = |value| cellbar::encode(Channel::At, &value).map_err(|error| error.to_string());
    let denied = json!({"+CGREG": {"stat": 3, "lac": "0051", "cause_type": 0, "reject_cause": 7}});
    assert_eq!(encode(denied).unwrap(), br#"+CGREG: 3,"0051",,,,0,7"#);
    for (value, words) in [
        (json!({"+CEREG": {"stta": 1}}), "did you mean `stat`"),
        (json!({"+CEREG": {}}), "+CEREG.stat: the parameter is missing"),
        (json!({"+CEREG": {"stat": "1"}}), "expected an integer"),
        (json!({"+CEREG": {"stat": 1, "tac": "0\",\"1"}}), "would not read back"),
        (json!({"AT+CPIN": {}}), "unknown AT line"),
    ] {
        assert!(encode(value).unwrap_err().contains(words), "{words}");
    }
}

#[test]
fn text_cannot_drive_a_terminal() {
    let tree = cellbar::decode(Channel::At, b"+CEER: \x1b[2J").unwrap();
    assert!(!tree.to_string().contains('\x1b'));
}

//! No IMSI, IMEI or temporary identity is in a report's file, or in the output of `check` or `timeline`.
//!
//! Each input is made for two subscribers, and every output must be the same for both. That rules out
//! an identity in any encoding: digits, BCD, hex, or bits at any offset.

use std::io::Write;
use std::process::{Command, Stdio};

use super::*;

struct Subscriber {
    imsi: &'static str,
    imei: &'static str,
    tmsi: &'static str,
}

/// They have only their home network in common.
const SUBSCRIBERS: [Subscriber; 2] = [
    Subscriber { imsi: "001019876543213", imei: "358240051111110", tmsi: "c7d5e3f1" },
    Subscriber { imsi: "001016789012786", imei: "867395748668689", tmsi: "f82a1c0e" },
];
const DEVICE: [&str; 6] = ["--access-class", "3", "--eab", "--low-priority", "--rsrp", "-102"];
const LTE_CELL: &str = "lte-rrc.bcch.dl.sch 404004030001000010180130105000";
const NB_CELL: &str = "lte-rrc.bcch.bch.nb 0081c00000
    lte-rrc.bcch.dl.sch.nb 40000080100a00020000403000132105085800
    lte-rrc.bcch.dl.sch.nb 00113081f0";
const UMTS_CELL: &str = include_str!("../../examples/umts.hex");
const GSM_CELL: &str = "gsm_a_ccch 49061b000200f1100001c90305274740e500003c832b2b";

fn digits(number: &str) -> Vec<u8> {
    number.bytes().map(|digit| digit - b'0').collect()
}

/// A mobile identity of 15 digits (TS 24.008 10.5.1.4), with its length. `kind` is 1 for an IMSI, 2 for an IMEI.
fn bcd(number: &str, kind: u8) -> String {
    let nibbles = [vec![8 + kind], digits(number)].concat();
    let octets: Vec<u8> = nibbles.chunks(2).map(|pair| pair[1] << 4 | pair[0]).collect();
    format!("08{}", hex::encode(octets))
}

fn line(channel: &str, message: Value) -> String {
    let octets = cellbar::encode(channel.parse().unwrap(), &json!({"message": message})).unwrap();
    format!("{channel} {}", hex::encode(octets))
}

fn gsm(hex: &str) -> String {
    format!("gsm_a_ccch {hex}{}", "2b".repeat(23 - hex.len() / 2))
}

/// The report, and what `check` and `timeline` print as text and as JSON.
fn outputs(arguments: &[&str], input: &str) -> [String; 5] {
    let forms = [
        "timeline --html -",
        "check --all",
        "check --format json",
        "timeline",
        "timeline --format json",
    ];
    forms.map(|form| {
        let mut command = Command::new(env!("CARGO_BIN_EXE_cellbar"));
        command.args(form.split(' ')).args(arguments);
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        let mut child = command.spawn().unwrap();
        child.stdin.take().unwrap().write_all(input.as_bytes()).unwrap();
        let output = child.wait_with_output().unwrap();
        let text = String::from_utf8([output.stdout, output.stderr].concat()).unwrap();
        assert!(output.status.success() && !text.contains("does not decode:"), "{form}: {text}");
        text
    })
}

/// Compares the outputs for the two subscribers. The report must hold the message `cited` with bits withheld.
#[track_caller]
fn assert_anonymous(cited: Option<&str>, input: impl Fn(&Subscriber) -> Vec<String>) {
    let [first, second] = SUBSCRIBERS.each_ref().map(|who| input(who).join("\n") + "\n");
    assert_ne!(first, second);
    for device in [&DEVICE[..], &[]] {
        let arguments = [&["-"], device].concat();
        let (ours, theirs) = (outputs(&arguments, &first), outputs(&arguments, &second));
        for (ours, theirs) in ours.iter().zip(&theirs) {
            let difference = ours.lines().zip(theirs.lines()).find(|(a, b)| a != b);
            assert!(ours == theirs, "{difference:#?}");
        }
        let withholding = messages(&ours[0]).into_iter().filter(|it| it["withheld"] != json!([]));
        let titles: Vec<String> = withholding.map(|it| it["title"].to_string()).collect();
        let is_cited = cited.is_none_or(|cited| titles.iter().any(|title| title.contains(cited)));
        assert!(is_cited || device.is_empty(), "{cited:?} is not among {titles:?}");
    }
}

#[test]
fn lte_paging() {
    assert_anonymous(Some("Paging"), |who| {
        let identities = [
            json!({"imsi": digits(who.imsi)}),
            json!({"s-TMSI": {"mmec": &who.tmsi[..2], "m-TMSI": who.tmsi}}),
        ];
        let records = identities.map(|it| json!({"ue-Identity": it, "cn-Domain": "ps"}));
        let paging = json!({"pagingRecordList": records, "nonCriticalExtension": {"nonCriticalExtension":
            {"nonCriticalExtension": {"eab-ParamModification-r11": "true"}}}});
        let cell = format!("lte-rrc.bcch.dl.sch {SIB1}\nlte-sib14 4040");
        vec![cell, line("lte-rrc.pcch", json!({"c1": {"paging": paging}}))]
    });
}

#[test]
fn nb_iot_paging() {
    assert_anonymous(None, |who| {
        let identities = [
            json!({"imsi": digits(who.imsi)}),
            json!({"ng-5G-S-TMSI-r15": format!("0041{}", who.tmsi)}),
        ];
        let records = identities.map(|it| json!({"ue-Identity-r13": it}));
        let paging = json!({"pagingRecordList-r13": records, "systemInfoModification-r13": "true"});
        vec![NB_CELL.into(), line("lte-rrc.pcch.nb", json!({"c1": {"paging-r13": paging}}))]
    });
}

#[test]
fn umts_paging() {
    assert_anonymous(Some("PagingType1"), |who| {
        let identities =
            [json!({"imsi-GSM-MAP": digits(who.imsi)}), json!({"p-TMSI-GSM-MAP": who.tmsi})];
        let records = identities.map(|it| {
            json!({"cn-Identity": {"pagingCause": "terminatingInteractiveCall",
                "cn-DomainIdentity": "ps-domain", "cn-pagedUE-Identity": it}})
        });
        let paging =
            json!({"pagingRecordList": records, "bcch-ModificationInfo": {"mib-ValueTag": 5}});
        vec![UMTS_CELL.into(), line("rrc.pcch", json!({"pagingType1": paging}))]
    });
}

#[test]
fn umts_reject() {
    assert_anonymous(Some("Reject"), |who| {
        let reject = json!({"initialUE-Identity": {"imei": digits(who.imei)},
            "rrc-TransactionIdentifier": 0, "rejectionCause": "congestion", "waitTime": 9});
        let cell = "rrc.si.mib 10004020102080\nrrc.si.sib3 0000000480c00832bffffc".into();
        vec![
            cell,
            line(
                "rrc.dl.ccch",
                json!({"rrcConnectionReject": {"r3": {"rrcConnectionReject-r3": reject}}}),
            ),
        ]
    });
}

/// Each sets a bit of implicit reject, for which a verdict cites it.
#[test]
fn gsm_pagings_and_assignments() {
    type Hex = fn(&Subscriber) -> String;
    let messages: [(&str, Hex); 5] = [
        ("Paging", |who| format!("2506210005f4{}2851", who.tmsi)),
        ("Paging", |who| format!("31062100{}2b7b", bcd(who.imsi, 1))),
        ("Paging", |who| format!("49062200{0}{0}1705f4{0}aa93", who.tmsi)),
        ("Paging", |who| format!("4d062400{}29ab", who.tmsi.repeat(4))),
        // A packet downlink assignment, whose TLLI starts four bits into an octet.
        ("Assignment", |who| format!("2d063f300fe0017f00000000d{}842a36b", who.tmsi)),
    ];
    for (title, message) in messages {
        assert_anonymous(Some(title), |who| vec![GSM_CELL.into(), gsm(&message(who))]);
    }
}

#[test]
fn a_connection_request_that_is_a_violation() {
    assert_anonymous(None, |who| {
        let request = json!({"ue-Identity": {"s-TMSI": {"mmec": "01", "m-TMSI": who.tmsi}},
            "establishmentCause": "delayTolerantAccess-v1020", "spare": "00"});
        let request = json!({"rrcConnectionRequest": {"criticalExtensions": {"rrcConnectionRequest-r8": request}}});
        let cell = format!("lte-rrc.bcch.dl.sch {SIB1}\nlte-sib14 4040");
        vec![cell, line("lte-rrc.ul.ccch", json!({"c1": request}))]
    });
}

/// An attach by IMSI, an identity response with the IMEI, and an accept with a GUTI. Its EMM cause 2 makes
/// the card invalid for CS services, so verdicts cite it.
fn eps_attach(who: &Subscriber) -> [String; 3] {
    [
        format!("074172{}02e0e000040201d011d1", bcd(who.imsi, 1)),
        format!("0756{}", bcd(who.imei, 2)),
        format!(
            "07420149060000f110000100155201c101090908696e7465726e657405010a000001500bf600f110800101{}5302",
            who.tmsi
        ),
    ]
}

#[test]
fn nas_alone() {
    assert_anonymous(Some("Accept"), |who| {
        let messages = eps_attach(who).map(|hex| format!("nas-eps_plain {hex}"));
        [LTE_CELL.into()].into_iter().chain(messages).collect()
    });
    assert_anonymous(None, |who| {
        let update = format!("gsm_a_dtap 05087000f110000133{}", bcd(who.imsi, 1));
        let accept = format!("gsm_a_dtap 050200f11000011705f4{}", who.tmsi);
        vec![GSM_CELL.into(), update.clone(), accept, update, "gsm_a_dtap 05040f".into()]
    });
    assert_anonymous(None, |who| {
        let suci = format!("000d0100f110f0ff0000{}", &bcd(who.imsi, 1)[8..]);
        let by_guti = format!("nas-5gs 7e004179000bf200f110010041{}", who.tmsi);
        vec![by_guti, format!("nas-5gs 7e004179{suci}"), "nas-5gs 7e00440b".into()]
    });
}

#[test]
fn nas_inside_rrc() {
    assert_anonymous(Some("Accept"), |who| {
        let transfer = |hex: &str| json!({"dedicatedInfoType": {"dedicatedInfoNAS": hex}});
        let up = |hex: &str| {
            let extensions = json!({"c1": {"ulInformationTransfer-r8": transfer(hex)}});
            line(
                "lte-rrc.ul.dcch",
                json!({"c1": {"ulInformationTransfer": {"criticalExtensions": extensions}}}),
            )
        };
        let [request, response, accept] = eps_attach(who);
        // The device heeds an accept only if it is integrity protected.
        let accept = format!("17a1b2c3d405{accept}");
        let down = json!({"rrc-TransactionIdentifier": 0,
            "criticalExtensions": {"c1": {"dlInformationTransfer-r8": transfer(&accept)}}});
        let down = line("lte-rrc.dl.dcch", json!({"c1": {"dlInformationTransfer": down}}));
        vec![LTE_CELL.into(), up(&request), up(&response), down]
    });
}

#[test]
fn at_lines() {
    assert_anonymous(Some("CEREG"), |Subscriber { imsi, imei, tmsi }| {
        vec![
            format!("AT+CGSN\n{imei}\nOK\nAT+CIMI\n{imsi}\nOK"),
            format!("AT+CRSM=176,28423,0,0,9\n+CRSM: 144,0,\"{}\"\nOK", bcd(imsi, 1)),
            format!("+CEREG: 3,\"0001\",\"00000101\",7,0,11,,,{tmsi}"),
            format!("AT+CEER\n+CEER: PLMN not allowed for {imsi}\nOK"),
        ]
    });
}

#[test]
fn the_names_of_the_inputs() {
    let [first, second] = SUBSCRIBERS.map(|who| {
        let request = format!("nas-eps_plain:{}", eps_attach(&who)[0]);
        let arguments = [&request, "nas-eps:07440f", "--imsi", who.imsi, "--mnc-length", "2"];
        let input = format!("modem-{}.log", who.imei.replace(&who.imei[..5], "35824")).leak();
        (outputs(&arguments, ""), Question { input, ..meter() }.page([]))
    });
    assert!(first == second);
}

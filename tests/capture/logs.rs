//! Logs of srsRAN, Amarisoft and QCAT.

use crate::{MIB, Run, first_on_a_pipe};

#[test]
fn srsran_titles_give_channel_and_time() {
    let run = Run::of(
        "2024-04-28T23:59:59.900000 [PHY0   ] [I] [  100] PBCH (3 B)
    0000: a8 7c 00
2024-04-28T23:59:59.950000 [RRC    ] [D] BCCH-BCH - Rx (3 B)
    0000: a8 7c 00
2024-04-28T23:59:59.950001 [RRC    ] [D] Content:
[
  { \"sib2\": \"0001\" }
]
2024-04-29T00:00:00.100000 [RRC    ] [D] Tx Broadcast PDU - systemInformation-r8, cc=0, idx=1 (6 B)
    0000: 00 41 01 20 20 00
2024-04-29T00:00:00.200000 [RRC    ] [D] SRB0 - Rx rrcConnectionReject (2 B)
    0000: 40 80
2024-04-29T00:00:00.300000 [RRC-NR ] [D] BCCH-BCH - Rx (3 B)
    0000: 6e 80 06
2024-04-29T00:00:00.400000 [RRC    ] [D] BCCH-DLSCH - Rx systemInformationBlockType1 (18 B)
    0000: 40 40
2024-04-29T00:00:00.500000 [RRC    ] [I] PCCH - Rx paging (7 B)
",
    );
    assert_eq!(
        run.messages(),
        ["lte-mib a87c00", "lte-si 004101202000", "lte-dl 4080", "nr-mib 6e8006", "lte-si 4040"]
    );
    assert_eq!(run.milliseconds(), [50, 200, 300, 400, 500]);
    assert_eq!(run.causes(), ["the log entry has no octets"]);
    assert!(run.errors[0].to_string().starts_with("line 17: "));
    assert_eq!(run.unrelated(), ["1 log entries of other layers", "1 other RRC log entries"]);
    assert_eq!(run.summary.format, "srsRAN log");
}

#[test]
fn an_entry_of_known_size_needs_no_further_line() {
    let entry = b"10:00:00.000001 [RRC ] [D] BCCH-BCH - Rx (3 B)\n   0000: a8 7c 00\n";
    assert_eq!(first_on_a_pipe(entry).bytes, MIB);
}

#[test]
fn amarisoft_decodes_are_passed_over() {
    let run = Run::of(
        "# lteenb
23:59:59.999 [RRC] DL    - 01 BCCH: SIB
        0000:  00 80 4c 61 bc 8c 8c c1  16 08                    ..La......
        {
          sib2: {
            bitmap '0001000000'B
          }
        }

00:00:00.001 [RRC] UL 0001 01 CCCH: RRC Connection Request
        0000:  41 42 43 44 45 46                                 ABCDEF
00:00:00.002 [RRC] DL 0001 01 DCCH: RRC Connection Release
        0000:  28 02                                             (.
00:00:00.003 [RRC] DL    - 01 BCCH-NR: SIB1
        0000:  74 ...
",
    );
    assert_eq!(
        run.messages(),
        ["lte-si 00804c61bc8c8cc11608", "lte-ul 414243444546", "lte-dl-dcch 2802", "nr-si 74"]
    );
    assert_eq!(run.milliseconds(), [0, 2, 3, 4]);
    assert_eq!(run.summary.format, "Amarisoft log");
}

const QCAT_DECODE: &str = "\
2024 Apr 28  09:26:17.063  [00]  0xB0C0  LTE RRC OTA Packet  --  BCCH_DL_SCH / SystemInformation
Pkt Version = 27
value BCCH-DL-SCH-Message ::=
{
  sib14-v1130 :
    eab-BarringBitmap-r11 '0001000000'B
}
";

#[test]
fn a_qcat_entry_with_neither_octets_nor_a_decode_says_so() {
    let run = Run::of(QCAT_DECODE.split_once("value").unwrap().0);
    assert_eq!(run.causes(), ["the export has neither raw octets nor an ASN.1 decode"]);
    assert!(run.errors[0].to_string().starts_with("line 1: "));
}

#[test]
fn a_qcat_hex_dump_is_a_diag_record() {
    let run = Run::of(format!(
        "2024 Apr 28  09:26:17.000  [00]  0xB193  LTE ML1 Serving Cell Meas Response
Header:  0D 00 93 B1 00 00 00 00 00 00 00 00
Payload: 01

{QCAT_DECODE}
Length:  39
Header:  27 00 C0 B0 00 00 00 00 00 00 00 00
Payload: 1B 10 10 0F 90 00 60 00 D6 06 00 00
         00 00 03 00 00 00 00 06 00 00 41 01
         20 20 00
"
    ));
    assert_eq!(run.messages(), ["lte-si 004101202000"], "{:?}", run.errors);
    assert_eq!((run.frames[0].frequency, run.frames[0].physical_cell), (Some(1750), Some(96)));
    assert_eq!((run.milliseconds(), run.unrelated()), (vec![63], vec!["1 other DIAG logs".into()]));
}

/// A SystemInformation whose SIB14 bars class 3, as srsRAN prints it.
const SIB14_JSON: &str = r#"[
  {
    "BCCH-DL-SCH-Message": { "message": { "c1": { "systemInformation": {
      "criticalExtensions": { "systemInformation-r8": { "sib-TypeAndInfo": [
        { "sib14-v1130": { "eab-Param-r11": { "eab-Common-r11": {
          "eab-Category-r11": "a",
          "eab-BarringBitmap-r11": "0001000000"
        } } } }
      ] } }
    } } } }
  }
]
"#;

#[test]
fn srsue_gives_a_message_once_from_the_best_of_its_entries() {
    const WHOLE: &str = "    0000: 00 41 01 20 20 00\n";
    const CUT: &str = "    0000: 00 41 01 20\n";
    let log = |rlc: &str, rrc: &str, json: &str| {
        Run::of(format!(
            "\nBuilt in Release mode using commit 0000000 on branch master.\n\n\
             10:00:00.000 [RLC    ] [I] BCCH TXSCH message received.\n{rlc}\
             10:00:00.001 [PHY    ] [I] [   10] key=00112233 (4 B)\n    0000: 00 11 22 33\n\
             10:00:00.002 [RRC    ] [D] BCCH-DLSCH - Rx systemInformation (6 B)\n{rrc}\
             10:00:00.003 [MAC    ] [I] [   10] Idle\n\
             10:00:00.004 [RRC    ] [D] Content:\n{json}"
        ))
    };
    for (rlc, rrc, json, is_rebuilt) in [
        (WHOLE, "", "", false),
        (WHOLE, WHOLE, SIB14_JSON, false),
        (WHOLE, CUT, SIB14_JSON, false),
        (CUT, WHOLE, &SIB14_JSON.replace("0001", "1111"), false),
        (CUT, CUT, SIB14_JSON, true),
        ("", "", SIB14_JSON, true),
    ] {
        let run = log(rlc, rrc, json);
        assert_eq!(run.messages(), ["lte-si 004101202000"], "{rlc}{rrc}{:?}", run.errors);
        assert_eq!((run.frames[0].rebuilt.is_some(), run.errors.len()), (is_rebuilt, 0));
        assert_eq!(run.milliseconds(), [2]);
    }
    assert_eq!(log(CUT, CUT, "").messages(), ["lte-si 00410120"]);
}

#[test]
fn each_generation_of_srsran_has_its_titles() {
    for (title, channel) in [
        ("[RRC ] Info    BCCH DLSCH message received.", "lte-si"),
        ("[RRC ] [I] BCCH BCH message received.", "lte-mib"),
        ("[RRC ] [D] SIB payload - Tx systemInformationBlockType1 (2 B)", "lte-si"),
        ("[RRC    ] [I] Tx Broadcast PDU - paging (2 B)", "lte-paging"),
        ("[RRC    ] [I] Tx SRB0 PDU, rnti=0x46 - rrcConnectionReject (2 B)", "lte-dl"),
        ("[RRC    ] [I] Rx SRB0 PDU, rnti=0x46 - rrcConnectionRequest (2 B)", "lte-ul"),
        ("[RRC    ] [D] SRB1 - Rx dlInformationTransfer (2 B)", "lte-dl-dcch"),
        ("[RRC-NR ] [D] SRB1 - Rx dlInformationTransfer (2 B)", "nr-dl-dcch"),
        ("[RRC-NR ] [D] BCCH - Tx SI message=1 payload (2 B)", "nr-si"),
        (
            "[RRC     ] [D] ue=0 c-rnti=0x4601: Tx SRB1 DCCH DL dlInformationTransfer (2 B)",
            "nr-dl-dcch",
        ),
        ("[RRC     ] [I] ue=0 c-rnti=0x4601: CCCH UL rrcSetupRequest", "nr-ul"),
        ("[RRC     ] [I] ue=0 c-rnti=0x4601: CCCH DL rrcReject", "nr-dl"),
        ("[DU-MNG  ] [I] SIB1 cell=0: {\n  \"cellSelectionInfo\": {}\n}", "nr-sib1"),
        ("[NAS    ] [I] DL SRB1 PDU", "eps-nas"),
        ("[NAS5G  ] [I] DL PDU (length 2)", "5gs-nas"),
    ] {
        let log = format!("2024-01-02T10:00:00.000000 {title}\n    0000: 80 00\n");
        let in_container: String = log.lines().map(|line| format!("gnb-1  | {line}\n")).collect();
        for text in [log, in_container] {
            assert_eq!(Run::of(&text).messages(), [format!("{channel} 8000")], "{text}");
        }
    }
}

#[test]
fn a_reject_is_read_from_its_octets_and_is_warned_of_without_them() {
    let amarisoft = "10:00:00.000 [NAS] DL 0001 EMM: Attach reject\n";
    assert_eq!(
        Run::of(format!("{amarisoft}        0000:  07 44 0f     .D.\n")).messages(),
        ["eps-nas 07440f"]
    );
    for log in [amarisoft, "10:00:00.000 [NAS    ] [W] Received Attach Reject. Cause= 0F\n"] {
        let run = Run::of(log);
        assert!(
            run.errors.is_empty() && run.summary.unrelated_groups()[0].may_hold_refusal,
            "{log}"
        );
    }
}

#[test]
fn qxdm_repeats_its_title_and_gives_the_cell_beside_the_decode() {
    let run = Run::of(
        "10:00:00.000000    OTA LOG    [0xB0C0]    DL_CCCH / RRCConnectionReject
10:00:00.000000
10:00:00.000000\t[0xB0C0]\tDL_CCCH / RRCConnectionReject
Pkt Version = 27
Radio Bearer ID = 0, Physical Cell ID = 7
Freq = 6300

value DL-CCCH-Message ::=
{
  message c1 : rrcConnectionReject : { criticalExtensions c1 : rrcConnectionReject-r8 : { waitTime 5 } }
}
10:00:00.100000\t[0xB193]\tLTE ML1 Serving Cell Meas Response
  paging { key = 0x0011 }
",
    );
    assert_eq!((run.messages(), run.causes()), (vec!["lte-dl 4080".into()], vec![]));
    assert_eq!((run.frames[0].frequency, run.frames[0].physical_cell), (Some(6300), Some(7)));
}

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
    assert_eq!(run.messages(), ["lte-si 00804c61bc8c8cc11608", "lte-ul 414243444546", "nr-si 74"]);
    assert_eq!(run.milliseconds(), [0, 2, 4]);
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
fn a_qcat_export_without_octets_says_so_once() {
    for (text, line) in [(QCAT_DECODE, 1), (QCAT_DECODE.split_once("27").unwrap().1, 2)] {
        let run = Run::of(text);
        assert_eq!(run.causes(), ["the export has a decode but no raw octets"]);
        assert!(run.errors[0].to_string().starts_with(&format!("line {line}: ")));
        assert!(run.frames.is_empty());
    }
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

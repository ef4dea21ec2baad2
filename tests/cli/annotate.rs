//! `cellbar annotate`. Its files are read back with the crate pcap-parser.

use std::fs;
use std::io::{BufRead, BufReader, Write};
use std::path::Path;
use std::process::Command;

use pcap_parser::{Block, OptionCode, PcapBlockOwned, PcapNGSlice};

use crate::{BARRED_CELL, DATA_REQUEST, OPEN_CELL, REJECT_10_S, Run, command, finish, gsmtap};

#[derive(Debug, PartialEq)]
struct Packet {
    ticks: u64,
    data: Vec<u8>,
    comments: Vec<String>,
}

fn packets(file: &[u8]) -> Vec<Packet> {
    let blocks = PcapNGSlice::from_slice(file).unwrap().map(Result::unwrap);
    let packets = blocks.filter_map(|block| match block {
        PcapBlockOwned::NG(Block::EnhancedPacket(packet)) => Some(packet),
        _ => None,
    });
    let read = packets.map(|packet| Packet {
        ticks: u64::from(packet.ts_high) << 32 | u64::from(packet.ts_low),
        data: packet.data[..packet.caplen as usize].to_vec(),
        comments: (packet.options.iter().filter(|option| option.code == OptionCode::Comment))
            .map(|option| String::from_utf8(option.as_bytes().unwrap().to_vec()).unwrap())
            .collect(),
    });
    read.collect()
}

fn in_folder(folder: &Path, arguments: &str) -> Command {
    let mut command = command(&format!("annotate {arguments}"));
    command.current_dir(folder);
    command
}

/// Annotates what comes on standard input.
fn annotate(options: &str, input: impl AsRef<[u8]>) -> (Run, Vec<u8>) {
    let folder = tempfile::tempdir().unwrap();
    let run = finish(in_folder(folder.path(), &format!("- --output out {options}")), input);
    let file = fs::read(folder.path().join("out")).unwrap_or_else(|_| panic!("{}", run.err));
    (run, file)
}

/// Checks that the comments of each packet start as given. An empty text stands for no comment.
fn assert_comments(options: &str, lines: &[(&str, &str)]) {
    let input: String = lines.iter().map(|(line, _)| format!("{line}\n")).collect();
    let found = packets(&annotate(options, input).1);
    assert_eq!(found.len(), lines.len());
    for (Packet { comments, .. }, (line, start)) in found.iter().zip(lines) {
        let holds = match *start {
            "" => comments.is_empty(),
            _ => comments.iter().any(|it| it.starts_with(&format!("cellbar: {start}"))),
        };
        assert!(holds, "{line}: {comments:?}");
    }
}

/// A message in UDP to GSMTAP's port, as link type 149 has it.
fn datagram(message: &str) -> Vec<u8> {
    [vec![0, 1, 0x12, 0x79, 0, 0, 0, 0], gsmtap(message)].concat()
}

const OTHER_TRAFFIC: [u8; 9] = [0, 1, 0, 2, 0, 9, 0, 0, 0xaa];

fn words(words: &[u32]) -> Vec<u8> {
    words.iter().flat_map(|word| word.to_le_bytes()).collect()
}

/// A pcap file in microseconds, with a packet each second.
fn pcap(packets: &[Vec<u8>]) -> Vec<u8> {
    let mut file = words(&[0xa1b2_c3d4, 0x0004_0002, 0, 0, 65535, 149]);
    for (second, data) in (1_700_000_000..).zip(packets) {
        file.extend(words(&[second, 123_456, data.len() as u32, data.len() as u32]));
        file.extend(data);
    }
    file
}

fn block(kind: u32, parts: &[&[u8]]) -> Vec<u8> {
    let padded = parts.iter().map(|part| [part, &[0; 3][..part.len().wrapping_neg() % 4]].concat());
    let body = padded.collect::<Vec<_>>().concat();
    let size = body.len() as u32 + 12;
    [words(&[kind, size]), body, words(&[size])].concat()
}

#[test]
fn a_pcap_keeps_its_packets_and_times() {
    let sent =
        [OTHER_TRAFFIC.into(), datagram(BARRED_CELL), datagram(BARRED_CELL), OTHER_TRAFFIC.into()];
    let (run, file) = annotate("", pcap(&sent));
    let found = packets(&file);
    assert!(found.iter().map(|packet| &packet.data).eq(&sent));
    assert!(
        found.iter().map(|it| it.ticks).eq((0..4).map(|it| 1_700_000_000_123_456 + it * 1_000_000))
    );
    assert!(found.iter().map(|packet| packet.comments.len()).eq([0, 1, 1, 0]));
    assert!(
        found[1].comments[0].contains("001-01 / 0x0000101: SIB1 cellBarred = barred"),
        "{found:?}"
    );
    assert!(run.code == 0 && run.out.starts_with("BARRED"));
    assert!(run.err.contains("out: 4 packets written, 2 with a comment"), "{}", run.err);
}

#[test]
fn a_pcapng_keeps_its_blocks_and_comments_and_gets_none_twice() {
    let data = datagram(BARRED_CELL);
    let size = data.len() as u32;
    let start = [
        block(0x0a0d_0d0a, &[&words(&[0x1a2b_3c4d, 1, u32::MAX, u32::MAX])]),
        block(1, &[&words(&[149, 0])]),
        // A name resolution block without records.
        block(4, &[&[0; 4]]),
    ]
    .concat();
    let commented =
        block(6, &[&words(&[0, 0, 7, size, size]), &data, b"\x01\0\x05\0notes", &[0; 4]]);
    let simple = block(3, &[&words(&[size]), &data]);
    let (_, file) = annotate("", [&start[..], &commented, &simple].concat());
    assert!(file.starts_with(&start));
    let [first, second] = &packets(&file)[..] else { panic!() };
    assert_eq!((first.ticks, &first.data, &second.data), (7, &data, &data));
    assert!(first.comments[0] == "notes" && first.comments[1].starts_with("cellbar: BARRED"));
    assert_eq!(second.comments, first.comments[1..]);

    let (run, again) = annotate("", &file);
    assert!(again == file && run.err.contains("an earlier run has commented on 2 packets"));
}

#[test]
fn without_a_profile_a_comment_is_about_anyone() {
    let lines = [
        (OPEN_CELL, ""),
        (BARRED_CELL, "BARRED every attempt by every device"),
        (OPEN_CELL, "No longer: BARRED"),
        (OPEN_CELL, ""),
    ];
    assert_comments("", &lines);
    assert_comments("", &[("lte-sib14 4040", "RESTRICTED"), ("lte-sib14 4040", "RESTRICTED")]);
}

#[test]
fn with_a_profile_a_comment_is_about_that_device() {
    let sib14 = "lte-sib14 4040";
    assert_comments("--access-class 4 --eab --attempt attach", &[(sib14, "")]);
    let lines =
        [(sib14, "BARRED attach"), (sib14, "BARRED attach"), ("lte-sib14 00", "ALLOWED attach")];
    assert_comments("--access-class 3 --eab --attempt attach", &lines);
    assert_comments(
        "--access-class 3 --cell 0x101 --at 1",
        &[(OPEN_CELL, ""), (&format!("@2 {BARRED_CELL}"), "")],
    );
}

#[test]
fn a_reject_a_violation_and_the_end_of_a_timer_have_comments() {
    let mut example = include_str!("../../examples/congestion.hex").lines();
    let sib2 = example.find(|line| line.contains(" 00004c")).unwrap().replace(".br", "");
    let lines = [
        (OPEN_CELL, ""),
        (&sib2, ""),
        (&format!("@1 {REJECT_10_S}"), "BARRED mo-data"),
        (&format!("@2 {DATA_REQUEST}"), "VIOLATION"),
        (&format!("@20 {OPEN_CELL}"), "Since 11.000 s (T302 ends): ALLOWED mo-data"),
    ];
    assert_comments("--access-class 3 --attempt mo-data", &lines);
    // T302 does not hold back an emergency call (TS 36.331 5.3.3.2), but the packet is still a refusal.
    assert_comments(
        "--access-class 3 --attempt emergency",
        &[(OPEN_CELL, ""), (REJECT_10_S, "REFUSED connection")],
    );
}

#[test]
fn a_refusal_has_a_comment_that_shows_no_identity() {
    // TS 24.301 8.2.4 and 8.2.3: an ATTACH REQUEST with the IMSI below, and a reject with cause 11.
    let (request, reject) =
        ("nas-eps 07417108091010000000003002e0e000040201d011", "nas-eps 07440b");
    let options = "--imsi 001010000000003 --access-class 3";
    let refused = "REFUSED attach on LTE cell 001-01 / 0x0000101: PLMN not allowed (EMM cause 11)";
    for options in ["", options] {
        assert_comments(
            options,
            &[(OPEN_CELL, ""), (request, ""), (reject, refused), (reject, refused)],
        );
        let (_, file) = annotate(options, [OPEN_CELL, request, reject].join("\n"));
        assert!(!String::from_utf8_lossy(&file).contains("0000000003"));
    }
}

#[test]
fn several_inputs_become_one_file() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("in"), pcap(&[datagram(OPEN_CELL), OTHER_TRAFFIC.into()]))
        .unwrap();
    let arguments = format!("in {} in --output out", BARRED_CELL.replace(' ', ":"));
    assert_eq!(finish(in_folder(folder.path(), &arguments), "").code, 0);
    let found = packets(&fs::read(folder.path().join("out")).unwrap());
    assert!(found.iter().map(|packet| packet.comments.len()).eq([0, 0, 1, 1, 0]), "{found:?}");
}

#[test]
fn a_capture_that_is_cut_short_keeps_its_whole_packets() {
    let file = pcap(&[datagram(BARRED_CELL), datagram(BARRED_CELL)]);
    let (run, file) = annotate("", &file[..file.len() - 3]);
    assert_eq!((run.code, packets(&file).len()), (1, 1));
}

#[test]
fn a_failure_leaves_every_file_as_it_was() {
    let folder = tempfile::tempdir().unwrap();
    let sound = pcap(&[datagram(BARRED_CELL)]);
    let damaged = [sound.clone(), words(&[0, 0, u32::MAX, 0])].concat();
    let files = [("damaged", damaged), ("older", b"older".into()), ("sound", sound)];
    files
        .iter()
        .for_each(|(name, contents)| fs::write(folder.path().join(name), contents).unwrap());
    let cases = [
        "sound -o ./sound",
        "damaged -o older",
        "damaged -o new",
        "absent.pcap -o new",
        "sound -o absent/new",
    ];
    for arguments in cases {
        assert_eq!(finish(in_folder(folder.path(), arguments), "").code, 2, "{arguments}");
        assert_eq!(folder.path().read_dir().unwrap().count(), files.len(), "{arguments}");
        assert!(files.iter().all(|(name, it)| fs::read(folder.path().join(name)).unwrap() == *it));
    }
}

#[test]
fn a_run_that_is_killed_leaves_no_file() {
    let folder = tempfile::tempdir().unwrap();
    let mut child = in_folder(folder.path(), "- --output out").spawn().unwrap();
    child.stdin.as_mut().unwrap().write_all(b"lte-sib14 4040\nlte-sib14 40\n").unwrap();
    // The error of the second message shows that the first has been taken.
    let mut line = String::new();
    BufReader::new(child.stderr.take().unwrap()).read_line(&mut line).unwrap();
    assert!(line.contains("frame 2"), "{line}");
    child.kill().unwrap();
    child.wait().unwrap();
    assert_eq!(folder.path().read_dir().unwrap().count(), 0);
}

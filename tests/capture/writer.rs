//! Writing captures.

use std::time::Duration;

use cellbar::capture::PcapWriter;
use cellbar::{Channel, Frame};

use crate::{MIB, Run, SI3, octets};

const BARE_PARTS: [Channel; 6] = [
    Channel::LteSib1,
    Channel::LteSib2,
    Channel::LteSib14,
    Channel::NrSib1,
    Channel::GsmSi3Rest,
    Channel::GsmSi21Rest,
];

fn written(frames: &[Frame]) -> Run {
    let mut writer = PcapWriter::new(Vec::new()).unwrap();
    frames.iter().for_each(|frame| writer.write(frame).unwrap());
    Run::of(writer.finish().unwrap())
}

#[test]
fn every_channel_comes_back_with_its_octets_and_time() {
    let channels = Channel::all().filter(|channel| !BARE_PARTS.contains(channel));
    // Of `at` packets, only those that are AT lines come back.
    let channels = channels.filter(|channel| *channel != Channel::At);
    let frames = channels.map(|channel| Frame::new(channel, MIB));
    let frames = frames.chain([Frame::new(Channel::GsmCcch, octets(&SI3[2..]))]);
    let place =
        |(number, frame): (u64, Frame)| frame.numbered(number).at(Duration::new(100 - number, 1));
    let frames: Vec<_> = (1..).zip(frames).map(place).collect();
    // As JSON, which has the public fields: a NAS frame also remembers that it came from a capture.
    assert_eq!(serde_json::json!(written(&frames).frames), serde_json::json!(frames));
}

/// tshark 4.0 dissects each expected message as one that holds the part.
#[test]
fn a_bare_part_is_written_inside_its_message() {
    let parts = "sib1 ff01\nnr-sib1 ff01\nsib2 ff01\nsib14 4040\nsi21-rest 008023";
    let si21 = format!("gsm 090646008023{}", "2b".repeat(17));
    let expected =
        ["lte-si 7fc040", "nr-si 7fc040", "lte-si 0003fc04", "lte-si 004101202000", &si21];
    assert_eq!(written(&Run::of(parts).frames).messages(), expected);
}

#[test]
fn a_part_without_an_exact_message_is_refused_and_spoils_nothing() {
    let mut writer = PcapWriter::new(Vec::new()).unwrap();
    let error = writer.write(&Frame::new(Channel::GsmSi3Rest, [0x2b; 4])).unwrap_err();
    assert!(!error.is_fatal() && error.to_string().contains("the whole SI 3"));
    writer.write(&Frame::new(Channel::LteBcchBch, MIB)).unwrap();
    assert_eq!(Run::of(writer.finish().unwrap()).messages(), ["lte-mib a87c00"]);
}

#[test]
fn a_full_sink_is_fatal() {
    assert!(PcapWriter::new(&mut [0; 8][..]).unwrap_err().is_fatal());
}

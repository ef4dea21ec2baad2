//! Makes packets and capture files.

use std::io::Write;

use crate::{MIB, octets};

pub const RAW_IP: u32 = 228;

pub fn udp(port: u16, payload: &[u8]) -> Vec<u8> {
    let length = (payload.len() as u16 + 8).to_be_bytes();
    [&[0x34, 0x19][..], &port.to_be_bytes(), &length, &[0, 0], payload].concat()
}

pub fn ipv4(port: u16, payload: &[u8]) -> Vec<u8> {
    let length = (payload.len() as u16 + 28).to_be_bytes();
    let rest = octets("0000 4000 4011 0000 00000000 00000000");
    [&[0x45, 0][..], &length, &rest, &udp(port, payload)].concat()
}

pub fn gsmtap(kind: u8, sub_type: u8, number: u16, payload: &[u8]) -> Vec<u8> {
    let header = [&[2, 4, kind, 0][..], &number.to_be_bytes(), &[0; 6], &[sub_type, 0, 0, 0]];
    [&header.concat(), payload].concat()
}

/// An IP packet with an LTE MIB.
pub fn mib_packet() -> Vec<u8> {
    ipv4(4729, &gsmtap(13, 4, 100, MIB))
}

/// A little-endian pcap file. Each packet has its seconds and microseconds.
pub fn timed_pcap(link_type: u32, packets: &[(u32, u32, Vec<u8>)]) -> Vec<u8> {
    let words =
        |words: &[u32]| words.iter().flat_map(|word| word.to_le_bytes()).collect::<Vec<_>>();
    let mut file = words(&[0xa1b2_c3d4, 0x0004_0002, 0, 0, 65_535, link_type]);
    for (seconds, fraction, packet) in packets {
        let size = packet.len() as u32;
        file.extend(words(&[*seconds, *fraction, size, size]));
        file.extend(packet);
    }
    file
}

pub fn pcap(link_type: u32, packets: impl IntoIterator<Item = Vec<u8>>) -> Vec<u8> {
    let packets: Vec<_> = packets.into_iter().map(|packet| (0, 0, packet)).collect();
    timed_pcap(link_type, &packets)
}

pub fn gzip(content: &[u8]) -> Vec<u8> {
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::default());
    encoder.write_all(content).unwrap();
    encoder.finish().unwrap()
}

/// A DIAG log record, so many ticks of 1.25 ms after the GPS epoch.
pub fn record(code: u16, ticks: u64, body: &[u8]) -> Vec<u8> {
    let length = (body.len() as u16 + 12).to_le_bytes();
    [&length[..], &code.to_le_bytes(), &(ticks << 16).to_le_bytes(), body].concat()
}

/// A DIAG frame as QMDL stores it.
pub fn hdlc(content: &[u8]) -> Vec<u8> {
    let shift = |sum: u16, _| sum >> 1 ^ if sum & 1 == 1 { 0x8408 } else { 0 };
    let sum = content.iter().fold(0xffff, |sum, &octet| (0..8).fold(sum ^ u16::from(octet), shift));
    let escape = |&octet: &u8| match octet {
        0x7d | 0x7e => vec![0x7d, octet ^ 0x20],
        _ => vec![octet],
    };
    content.iter().chain(&(!sum).to_le_bytes()).flat_map(escape).chain([0x7e]).collect()
}

pub fn log_frame(record: &[u8]) -> Vec<u8> {
    hdlc(&[&[0x10, 0], &record[..2], record].concat())
}

/// A version 20 LTE RRC record with a MIB from cell 126 on EARFCN 125, both of which need escapes.
pub fn mib_record(ticks: u64) -> Vec<u8> {
    record(0xb0c0, ticks, &octets("14 0e30 00 7e00 7d000000 0000 01 00000000 0300 a87c00"))
}

//! Naming the binary files that cellbar does not read, each with the way to one that it does.

use crate::capture::{Error, ErrorKind};

const SDM: &str = "this is a Samsung SDM log; convert it with `scat -t sec -d FILE -F out.pcap`";
const HDF: &str = "this looks like a QXDM HDF log; save it as DLF with QCAT, or convert it with \
                   `scat -t qc -d FILE.hdf -F out.pcap`";
#[cfg(feature = "cli")]
const ISF: &str = "this looks like a QXDM ISF log; save it as DLF with QCAT";
#[cfg(feature = "cli")]
const QDSS: &str = "this looks like a Qualcomm QDSS log; save it as DLF with QCAT";
const NSG: &str = "this looks like a log of Network Signal Guru; copy the messages out of the app as \
                   text, or record a DIAG log instead";
const NORDIC: &str = "this looks like a raw trace of a Nordic modem; convert it to pcapng with Nordic's \
                      Cellular Monitor or `nrfutil trace lte`";

const ARCHIVES: [(&[u8], &str); 7] = [
    (b"PK\x03\x04", "zip"),
    (b"\xfd7zXZ", "xz"),
    (b"\x28\xb5\x2f\xfd", "zstd"),
    (b"BZh", "bzip2"),
    (b"7z\xbc\xaf", "7-Zip"),
    (b"\x04\x22\x4d\x18", "LZ4"),
    (b"\x1f\x8b", "twice gzipped"),
];

/// The word that opens the records of Nordic's raw trace.
const NORDIC_SYNC: [u8; 2] = [0xef, 0xbe];

pub(super) fn refusal(detail: impl std::fmt::Display) -> Error {
    Error::of_kind(ErrorKind::UnknownFormat, "unknown format").fatal().detail(detail)
}

/// The error for a file whose very start shows what it is. Such a file must not be tried as DLF, which
/// has no signature, and which other chains of records can resemble.
pub(super) fn by_signature(head: &[u8]) -> Option<Error> {
    match head {
        [b'!', b'N', b'S', b'G', ..] => Some(refusal(NSG)),
        _ if has_sdm_logger_record(head) || starts_with_sdm_packet(head) => Some(refusal(SDM)),
        _ => None,
    }
}

/// The error for binary input in which no capture was found.
pub(super) fn unknown(head: &[u8]) -> Error {
    // So many repeats of a pattern of two octets, or of one of four, are no chance in 64 KiB.
    const SYNC_WORDS: usize = 12;
    const RECORDS: usize = 3;
    let mut tails = (0..head.len()).map(|start| &head[start..]);
    let count = |is_one: fn(&[u8]) -> bool| tails.clone().filter(|tail| is_one(tail)).count();
    if let Some((_, name)) = ARCHIVES.iter().find(|(magic, _)| head.starts_with(magic)) {
        refusal(format_args!("this is {name} data; unpack it first"))
    } else if count(starts_with_bare_diag_log) >= RECORDS {
        refusal(HDF)
    } else if head.starts_with(&NORDIC_SYNC)
        || count(|it| it.starts_with(&NORDIC_SYNC)) >= SYNC_WORDS
    {
        refusal(NORDIC)
    } else if tails.any(starts_with_sdm_packet) {
        refusal(SDM)
    } else {
        refusal("this is neither text, pcap, pcapng nor Qualcomm DIAG")
    }
}

/// What the extension of a file's name says, for a file whose content told nothing.
#[cfg(feature = "cli")]
pub(crate) fn foreign_by_extension(name: &str) -> Option<Error> {
    let name = name.to_ascii_lowercase();
    let (_, extension) = name.strip_suffix(".gz").unwrap_or(&name).rsplit_once('.')?;
    Some(refusal(match extension {
        "sdm" | "sdmraw" => SDM,
        "hdf" => HDF,
        "isf" => ISF,
        "qdss" => QDSS,
        "mtrace" => NORDIC,
        _ => return None,
    }))
}

/// Samsung's logger writes records behind a length of 16 bits. After those of the file's header, each
/// starts with 39 7F.
fn has_sdm_logger_record(mut head: &[u8]) -> bool {
    const HEADER_RECORDS: usize = 8;
    for _ in 0..=HEADER_RECORDS {
        match head {
            [_, _, 0x39, 0x7f, ..] => return true,
            [low, high, rest @ ..] => {
                head = rest.get(u16::from_le_bytes([*low, *high]).into()..).unwrap_or_default();
            }
            _ => break,
        }
    }
    false
}

/// A packet as Samsung's modems send it lies between 7F and 7E, and has two lengths that differ by 3.
fn starts_with_sdm_packet(octets: &[u8]) -> bool {
    let &[0x7f, a, b, _, c, d, ..] = octets else {
        return false;
    };
    let [outer, inner] = [[a, b], [c, d]].map(|length| usize::from(u16::from_le_bytes(length)));
    outer == inner + 3 && octets.get(outer + 1) == Some(&0x7e)
}

/// A DIAG log without the escapes and checksum of a frame: its command code, then its length twice.
fn starts_with_bare_diag_log(octets: &[u8]) -> bool {
    const RECORD_HEADER: u16 = 12;
    matches!(*octets, [0x10, 0, a, b, c, d, ..]
        if [a, b] == [c, d] && [a, b] != [0x10, 0] && u16::from_le_bytes([a, b]) > RECORD_HEADER)
}

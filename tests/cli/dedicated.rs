//! NAS and dedicated messages in the summary and the exit code.

use cellbar::capture::PcapWriter;
use cellbar::{Channel, Frame};

use crate::{piped, run};

const CARRIER: &str = "lte-rrc.dl.dcch 0800183a2078";

#[test]
fn a_cut_reject_is_a_warning_in_a_capture_and_an_error_in_a_list_of_hex() {
    let mut writer = PcapWriter::new(Vec::new()).unwrap();
    writer.write(&Frame::new(Channel::NasEps, [0x07, 0x44])).unwrap();
    let capture = piped("decode -", writer.finish().unwrap());
    let warning =
        "warning: standard input: frame 1: nas-eps does not decode, and may hold a refusal";
    assert!(capture.err.contains(warning), "{}", capture.err);
    assert_eq!((capture.code, piped("decode -", "nas-eps 0744").code), (0, 1));
}

#[test]
fn a_carried_message_is_shown_but_not_encoded_twice() {
    let shown = piped("decode -", CARRIER).out;
    assert!(
        shown.contains("AttachReject  nas-eps, 3 octets, carried on lte-rrc.dl.dcch"),
        "{shown}"
    );
    let json = piped("decode --format json -", CARRIER).out;
    assert_eq!((json.lines().count(), piped("encode", &json).out.trim()), (2, CARRIER));
}

#[test]
fn a_log_without_a_signature_is_named_by_its_extension() {
    let folder = tempfile::tempdir().unwrap();
    let log = folder.path().join("drive.ISF");
    std::fs::write(&log, [1; 100]).unwrap();
    let refused = run(&format!("check {}", log.display()));
    assert!(refused.err.contains("QXDM ISF log; save it as DLF"), "{}", refused.err);
    assert_eq!((refused.code, refused.err.lines().count()), (2, 1));
}

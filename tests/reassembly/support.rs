//! Transport blocks, written bit by bit. The blocks given as hex were encoded with pycrate.

use cellbar::{Channel, Decoder, Frame, Warning};
use serde_json::{Value, json};

/// 001-01 and 001-02. SIB3 is at 4 of 64 frames, and SIB21 at 10 of 64.
pub const MIB: (&str, usize) = ("800040201020b800a40310a8", 95);
/// Classes 3 and 10 are barred.
pub const SIB3: (&str, usize) = ("0000000480c00832bfbf7c", 86);
/// Class 3 is barred by EAB; and two PLMNs.
pub const SIB21: (&str, usize) = ("a4efc0", 18);
pub const LONG_SIB21: (&str, usize) = ("85cf7e0000", 35);

pub const MIB_TYPE: usize = 0;
pub const SIB3_TYPE: usize = 3;
pub const SIB5_TYPE: usize = 5;
pub const EXTENSION: usize = 31;

pub fn bits((hex, length): (&str, usize)) -> String {
    let octets = hex::decode(hex).unwrap();
    let all: String = octets.iter().map(|octet| format!("{octet:08b}")).collect();
    all[..length].into()
}

pub fn octets(bits: &str) -> Vec<u8> {
    let octet =
        |chunk: &[u8]| u8::from_str_radix(&format!("{:0<8}", str::from_utf8(chunk).unwrap()), 2);
    bits.as_bytes().chunks(8).map(|chunk| octet(chunk).unwrap()).collect()
}

pub fn bch(sfn: usize, choice: u8, payload: &str) -> Frame {
    let bits = format!("{:011b}{choice:04b}{payload}", sfn / 2);
    Frame::new(Channel::UtranBcchBch, octets(&format!("{bits:0<246}")))
}

pub fn short(data: &str) -> String {
    format!("{:08b}{data}", data.len() - 1)
}

pub fn list(kind: usize, data: &str) -> String {
    format!("0000{kind:05b}{}", short(data))
}

pub fn complete(sfn: usize, kind: usize, block: (&str, usize)) -> Frame {
    bch(sfn, 7, &list(kind, &bits(block)))
}

/// A short first segment can only follow another piece, here a SIB7.
pub fn first(sfn: usize, kind: usize, count: usize, data: &str) -> Frame {
    bch(sfn, 8, &format!("{}{kind:05b}{:04b}{}", list(7, "1"), count - 1, short(data)))
}

pub fn middle(sfn: usize, kind: usize, index: usize) -> Frame {
    bch(sfn, 2, &format!("{kind:05b}{:04b}{}", index - 1, "1".repeat(222)))
}

pub fn last(sfn: usize, kind: usize, index: usize, data: &str) -> Frame {
    bch(sfn, 3, &format!("{kind:05b}{:04b}{}", index - 1, short(data)))
}

/// The two segments of `SIB21`, as blocks of this type.
pub fn halves(kind: usize, sfns: [usize; 2]) -> [Frame; 2] {
    let data = bits(SIB21);
    [first(sfns[0], kind, 2, &data[..7]), last(sfns[1], kind, 1, &data[7..])]
}

/// Segments at `position` of 64 frames and after it.
pub fn scheduling(position: usize, segments: usize) -> Value {
    json!({"scheduling": {"segCount": segments, "sib-Pos": {"rep64": position / 2}}})
}

pub fn entry(block: u8, scheduling: Value) -> Value {
    json!({
        "extensionSIB-Type2": {format!("systemInfoType{block}"): null},
        "schedulingInfo": scheduling,
        "valueTagInfo": {"cellValueTag": 1},
    })
}

pub fn whole(channel: Channel, value: &Value) -> Frame {
    Frame::new(channel, cellbar::encode(channel, value).unwrap())
}

pub fn v6b0(block: &str, entries: &[Value]) -> Value {
    let list = (!entries.is_empty()).then(|| json!({"extSIBTypeInfoSchedulingInfo-List": entries}));
    json!({
        format!("{block}-v6b0ext"): {},
        "v860NonCriticalExtensions": {format!("{block}-v860ext"): list.unwrap_or(json!({}))},
    })
}

/// A MIB that has one ordinary block, in two segments from frame 20 on, and these extension blocks.
pub fn mib_with(tag: u8, ordinary: &str, entries: &[Value]) -> Frame {
    let value = json!({
        "mib-ValueTag": tag,
        "plmn-Type": {"gsm-MAP": {"plmn-Identity": {"mcc": [0, 0, 1], "mnc": [0, 1]}}},
        "sibSb-ReferenceList": [{"sibSb-Type": {ordinary: 1}, "scheduling": scheduling(20, 2)}],
        "v690NonCriticalExtensions": {
            "masterInformationBlock-v690ext": {},
            "v6b0NonCriticalExtensions": v6b0("masterInformationBlock", entries),
        },
    });
    whole(Channel::UtranMib, &value)
}

pub fn mib(tag: u8, entries: &[Value]) -> Frame {
    mib_with(tag, "sysInfoType5", entries)
}

/// SIB21 at frames 10 and 12, and SIB19 at 26 and 28.
pub fn split_mib(tag: u8) -> Frame {
    mib(tag, &[entry(21, scheduling(10, 2)), entry(19, scheduling(26, 2))])
}

pub fn sb1(entries: &[Value]) -> Frame {
    let ordinary = json!({"sib-Type": {"sysInfoType11": 1}, "scheduling": scheduling(40, 1)});
    let value = json!({"sib-ReferenceList": [ordinary], "v6b0NonCriticalExtensions": v6b0("sysInfoTypeSB1", entries)});
    whole(Channel::UtranSb1, &value)
}

#[derive(Debug, Default)]
pub struct Outcome {
    /// Without the SIB7 of [`first`].
    pub blocks: Vec<Frame>,
    pub warnings: Vec<Warning>,
}

pub fn run(frames: impl IntoIterator<Item = Frame>) -> Outcome {
    let (mut decoder, mut outcome) = (Decoder::new(), Outcome::default());
    for (number, frame) in (1..).zip(frames) {
        let blocks = decoder.decode(frame.numbered(number)).skip(1).map(|record| record.frame);
        outcome.blocks.extend(blocks.filter(|block| block.channel.name() != "rrc.si.sib7"));
        outcome.warnings.extend_from_slice(decoder.warnings());
    }
    decoder.finish();
    outcome.warnings.extend_from_slice(decoder.warnings());
    outcome
}

/// Asserts which blocks come out, and that each warning has these words.
#[track_caller]
pub fn expect(frames: impl IntoIterator<Item = Frame>, blocks: &[&str], warnings: &[&str]) {
    let outcome = run(frames);
    let names = outcome.blocks.iter().map(|block| &block.channel.name()["rrc.si.".len()..]);
    assert_eq!(names.collect::<Vec<_>>(), blocks, "{:#?}", outcome.warnings);
    assert_eq!(outcome.warnings.len(), warnings.len(), "{:#?}", outcome.warnings);
    for (warning, words) in outcome.warnings.iter().zip(warnings) {
        assert!(warning.message.contains(words), "{warning}");
    }
}

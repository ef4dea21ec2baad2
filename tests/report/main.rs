//! What the HTML report says and holds. `.ci/browser` tests how it behaves.

#![cfg(feature = "html")]

#[cfg(feature = "cli")]
mod command;
#[cfg(feature = "cli")]
mod identities;
mod refusals;

use std::time::Duration;

use cellbar::{Attempt, Channel, Coverage, Frame, Profile, Report, Request};
use serde_json::{Value, json};

const METER: &str = include_str!("../../examples/meter.toml");
/// Bars the meter at -102 dBm until 244 s, with gaps of 2 s after 90 s and 182 s.
const CONGESTION: &str = include_str!("../../examples/congestion.hex");
/// Cell 0x101 of 001-01, which schedules SIB14.
const SIB1: &str = "40400403000100001018013010ae80";
const SIB14_THRESH0: &str = "0041024010180000";
/// Bars class 3 in category a.
const SIB14_CLASS_3: &str = "004101202000";
const SIB14_THRESH3: &str = "00410240101e0000";

fn frame(channel: &str, hex: &str) -> Frame {
    let channel: Channel = channel.parse().unwrap();
    Frame::new(channel, hex::decode(hex).unwrap())
}

fn broadcast(seconds: u64, hex: &str) -> Frame {
    frame("lte-rrc.bcch.dl.sch", hex).at(Duration::from_secs(seconds))
}

fn congestion() -> Vec<Frame> {
    let lines = CONGESTION.lines().filter_map(|line| line.strip_prefix('@'));
    let parse = |line: &str| {
        let words: Vec<&str> = line.split_whitespace().collect();
        frame(words[1], words[2]).at(Duration::from_secs(words[0].parse().unwrap()))
    };
    lines.map(parse).collect()
}

/// A message with the first field of this name set to `value`.
fn changed(frame: &Frame, name: &str, value: &Value) -> Frame {
    fn set(json: &mut Value, name: &str, value: &Value) -> bool {
        match json {
            Value::Object(members) if members.contains_key(name) => {
                members.insert(name.into(), value.clone()).is_some()
            }
            Value::Object(members) => members.values_mut().any(|inner| set(inner, name, value)),
            _ => false,
        }
    }
    let tree = cellbar::decode(frame.channel, &frame.bytes).unwrap();
    let mut json = serde_json::to_value(&tree).unwrap();
    assert!(set(&mut json, name, value), "no {name}");
    Frame::new(frame.channel, cellbar::encode(frame.channel, &json).unwrap()).at(frame.time)
}

/// SIB1 of the cell with this identity.
fn cell(seconds: u64, identity: u32) -> Frame {
    let bits = json!(format!("{:08x}", identity << 4));
    changed(&broadcast(seconds, SIB1), "cellIdentity", &bits)
}

fn reject(seconds: u64, wait: u8) -> Frame {
    let reject =
        json!({"criticalExtensions": {"c1": {"rrcConnectionReject-r8": {"waitTime": wait}}}});
    let json = json!({"message": {"c1": {"rrcConnectionReject": reject}}});
    let channel = "lte-rrc.dl.ccch".parse().unwrap();
    Frame::new(channel, cellbar::encode(channel, &json).unwrap()).at(Duration::from_secs(seconds))
}

/// A question about a device in enhanced coverage.
struct Question {
    profile: Profile,
    rsrp: f64,
    attempts: &'static [Attempt],
    input: &'static str,
}

fn meter() -> Question {
    Question {
        profile: METER.parse().unwrap(),
        rsrp: -102.0,
        attempts: Attempt::ALL,
        input: "cell.hex",
    }
}

fn attach() -> Question {
    Question { attempts: &[Attempt::Attach], ..meter() }
}

impl Question {
    fn page(self, frames: impl IntoIterator<Item = Frame>) -> String {
        let mut request = Request::new(Attempt::Attach);
        (request.rsrp, request.coverage) = (Some(self.rsrp), Some(Coverage::Enhanced));
        let mut report = Report::new(self.profile, request, self.attempts);
        for (number, frame) in (1..).zip(frames) {
            let _ = report.feed(frame.numbered(number));
        }
        let mut page = Vec::new();
        report.write(&[self.input], &mut page).unwrap();
        String::from_utf8(page).unwrap()
    }
}

fn between<'a>(page: &'a str, start: &str, end: &str) -> &'a str {
    let rest = page.split_once(start).map_or("", |(_, rest)| rest);
    rest.split(end).next().unwrap()
}

fn headline(page: &str) -> &str {
    between(page, "<h1>", "</h1>")
}

fn details(page: &str) -> &str {
    between(page, "id=\"details\">", "</p>")
}

fn data(page: &str) -> Value {
    serde_json::from_str(between(page, "id=\"data\">", "</script>")).unwrap()
}

fn messages(page: &str) -> Vec<Value> {
    let mut parts = data(page)["parts"].as_array().unwrap().clone();
    parts.retain(|part| part.get("hex").is_some());
    parts
}

#[test]
fn the_answer_comes_in_a_sentence() {
    let page = meter().page(congestion());
    assert_eq!(
        headline(&page),
        "On LTE-M cell 001-01 / 0x0000101, this device was barred from every attempt but emergency \
         and paging-response for 240 s of 250 s, by extended access barring."
    );
    assert_eq!(
        details(&page),
        "From 246 s on, every attempt is allowed. For 6 s a verdict was unknown."
    );
}

#[test]
fn a_single_message_has_an_answer_and_names_what_is_missing() {
    let page = attach().page([frame("lte-sib14", "4040")]);
    assert_eq!(
        headline(&page),
        "On an unnamed LTE cell, this device is barred from attach, by extended access barring."
    );
    assert!(details(&page).contains("SIB1"), "{}", details(&page));
}

#[test]
fn no_message_is_not_permission() {
    assert!(headline(&meter().page([])).starts_with("The verdict is unknown"));
    let announced = attach().page([broadcast(0, SIB1)]);
    assert!(headline(&announced).contains("is unknown: SIB14"));
    let late = congestion().into_iter().take(2).chain([broadcast(5, SIB14_THRESH3)]);
    assert!(headline(&attach().page(late)).contains("is known to bar this device from attach"));
}

#[test]
fn a_violation_is_told_on_top() {
    let page = Question { rsrp: -110.0, ..meter() }.page(congestion());
    assert!(details(&page).starts_with("1 connection request went out while barred."));
}

#[test]
fn a_timer_runs_out() {
    let page = attach().page([reject(0, 7)]);
    assert!(headline(&page).contains("was barred from attach, by the wait time"));
    assert!(details(&page).starts_with("From 7 s on"));
}

#[test]
fn attempts_that_were_barred_for_different_times_get_no_common_figure() {
    let frames = congestion().into_iter().take(3).chain([reject(10, 5)]);
    assert!(headline(&meter().page(frames)).contains(" at times, "));
}

#[test]
fn a_cell_counts_only_while_it_is_followed_and_restricted_ones_come_first() {
    let frames = [
        cell(0, 1),
        cell(10, 2),
        broadcast(14, SIB14_CLASS_3),
        cell(20, 1),
        cell(100, 2),
        cell(105, 1),
    ];
    let page = attach().page(frames);
    assert_eq!(
        headline(&page),
        "On LTE cell 001-01 / 0x0000002, one of 2 cells, this device was barred from attach for \
         11 s of 15 s, by extended access barring."
    );
    assert_eq!(data(&page)["cells"][0]["name"], "LTE cell 001-01 / 0x0000002");
}

#[test]
fn the_question_is_shown_but_for_the_end_of_the_imsi() {
    let mut question = meter();
    question.profile.set_imsi("001019876543213", Some(2)).unwrap();
    let page = question.page(congestion());
    for phrase in ["cell.hex", "IMSI 00101…", "access class 3", "nas.eab = true", "RSRP -102 dBm"]
    {
        assert!(between(&page, "<dl", "</dl>").contains(phrase), "{phrase}");
    }
    assert!(!page.contains("98765"));
}

#[test]
fn a_name_stays_text() {
    let input = "</script><img src=x onerror='alert(1)'>&\u{202e}\u{1b}";
    let page = Question { input, ..meter() }.page(congestion());
    assert!(!page.contains("<img") && !page.contains(['\u{202e}', '\u{1b}']));
    assert_eq!(page.matches("</script>").count(), 2);
    assert!(!between(&page, "id=\"data\">", "</script>").contains('<'));
}

#[test]
fn the_page_refers_to_nothing_outside() {
    let page = meter().page(congestion());
    assert!(page.contains("content=\"default-src 'none';"));
    for reference in ["://", "src=", "url(", "@import \"", "\nimport "] {
        assert!(!page.contains(reference), "{reference}");
    }
}

#[test]
fn a_message_that_does_not_decode_is_owned_up_to() {
    const NOTE: &str = "Part of the input could not be read";
    assert!(meter().page([broadcast(0, "40")]).contains(NOTE));
    assert!(!meter().page(congestion()).contains(NOTE));
}

#[test]
fn flipping_verdicts_add_only_a_few_octets_each() {
    let flipping = |times: u64| {
        let flips =
            (0..times).map(|n| broadcast(n, [SIB14_THRESH0, SIB14_THRESH3][n as usize % 2]));
        attach().page(congestion().into_iter().take(2).chain(flips))
    };
    let (short, long) = (flipping(100), flipping(1100));
    assert_eq!(messages(&long).len(), 4);
    assert!(long.len() - short.len() < 1000 * 20);
}

#[test]
fn a_full_page_says_so_and_keeps_room_for_what_is_barred() {
    let padded = |mut frame: Frame| {
        frame.bytes.resize(16_000, 0);
        frame
    };
    let open = (0..100).map(|n| padded(cell(n.into(), n)));
    let page = attach().page(open.chain([broadcast(100, SIB14_CLASS_3)]));
    assert!(page.contains("leaves out some messages"));
    assert!(page.len() < 2 << 20);
    assert!(messages(&page).iter().any(|message| message["hex"] == SIB14_CLASS_3));
}

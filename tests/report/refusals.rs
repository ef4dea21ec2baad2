//! What the report says of the device's requests and the network's answers.

use cellbar::capture::{Options, Reader};

use super::*;

const REFUSED: &str = include_str!("../../examples/refused.hex");
/// SIB1 of cell 0x101 of 001-01 for LTE-M.
const SIB1_BR: &str = "48400403000100001018593010ae81248c001ba0";

/// The example: a refusal in the first four frames, and an accept elsewhere in the last four.
fn refused() -> impl Iterator<Item = Frame> {
    Reader::new(REFUSED.as_bytes(), Options::default()).unwrap().map(Result::unwrap)
}

/// The kind of each request and answer that the page lists.
fn exchanges(page: &str) -> Vec<String> {
    let data = data(page);
    let kind = |exchange: &Value| {
        data["parts"][exchange[3].as_u64().unwrap() as usize]["kind"].as_str().unwrap().into()
    };
    data["exchanges"].as_array().unwrap().iter().map(kind).collect()
}

#[test]
fn the_page_opens_with_what_happened_to_the_device() {
    let page = attach().page(refused());
    assert_eq!(
        headline(&page),
        "The network refused this device&#39;s attach: no suitable cells in tracking area \
         (EMM cause 15). Later its attach was accepted."
    );
    let opening = between(&page, "</h1>", "</header>");
    for phrase in ["001-02 / 0x0000202 at 2.4 s (frame 4)", "Usually: ", "is forbidden", "attached"]
    {
        assert!(opening.contains(phrase), "{phrase}: {opening}");
    }
    assert!(between(&page, "id=\"verdict\">", "</p>").contains("by a forbidden area"));
    assert_eq!(exchanges(&page), ["request", "refusal", "request", "accept"]);
}

#[test]
fn a_request_or_an_accept_changes_no_strip() {
    let moments = |frames: usize| {
        let page = attach().page(refused().skip(4).take(frames));
        assert!(headline(&page).contains("bar"), "{}", headline(&page));
        data(&page)["cells"][0]["moments"].clone()
    };
    assert_eq!(moments(4), moments(2));
}

#[test]
fn another_cards_refusal_is_listed_and_is_not_the_answer() {
    let mut question = attach();
    question.profile.set_imsi("001010000000009", Some(2)).unwrap();
    let page = question.page(refused());
    assert!(!headline(&page).contains("refused"));
    assert!(between(&page, "</h1>", "</header>").contains("concerns another card"));
}

/// TS 24.301 5.3.2: the list of forbidden tracking areas is erased after 12 to 24 hours.
#[test]
fn the_time_after_the_input_is_told_apart() {
    let page = attach()
        .page(refused().take(4).chain([refused().nth(1).unwrap().at(Duration::from_secs(10))]));
    assert!(
        page.contains("barred from attach for 7.6 s of 10 s"),
        "{}",
        between(&page, "id=\"verdict\">", "<")
    );
    assert!(
        details(&page).starts_with("At the last message, attach is barred. From "),
        "{}",
        details(&page)
    );
    assert!(details(&page).contains(" h later on"));
    assert_eq!((&data(&page)["last"], &data(&page)["end"]), (&json!(10_000), &json!(86_402_400)));
}

#[test]
fn an_lte_m_device_has_only_the_bandwidth_reduced_cell() {
    let names = |lte_m| {
        let mut question = attach();
        question.profile.device.lte_m = lte_m;
        let page = question.page([broadcast(0, SIB1), frame("lte-rrc.bcch.dl.sch.br", SIB1_BR)]);
        let cells = data(&page)["cells"].as_array().unwrap().clone();
        cells.iter().map(|cell| cell["name"].as_str().unwrap().to_owned()).collect::<Vec<_>>()
    };
    assert_eq!(names(true), ["LTE-M cell 001-01 / 0x0000101"]);
    assert_eq!(names(false).len(), 2);
}

#[test]
fn what_the_reader_failed_on_is_owned_up_to() {
    let mut reader = Reader::new(&b"lte-mib a87c0\n"[..], Options::default()).unwrap();
    assert!(reader.by_ref().all(|next| next.is_err()));
    let mut report = Report::new(Profile::default(), Request::new(Attempt::Attach), Attempt::ALL);
    report.note_input(reader.summary());
    let mut page = Vec::new();
    report.write(&[], &mut page).unwrap();
    assert!(String::from_utf8(page).unwrap().contains("Part of the input could not be read"));
}

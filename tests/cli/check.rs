//! `check` and `usim`.

use serde_json::json;

use crate::{OPEN_CELL, REJECT_10_S, piped, run};

const METER: &str = "--usim examples/meter.toml";

#[test]
fn json_has_the_keys_of_the_contract() {
    let checked =
        run(&format!("check examples/cell.hex {METER} --no-eab --attempt mo-data --format json"));
    let [verdict] = &checked.json()[..] else { panic!("{}", checked.out) };
    let expected = json!({
        "verdict": "conditional", "attempt": "mo-data", "plmn": "001-01", "pass_probability": 0.3,
        "backoff_s": [2.8, 5.2], "cause": "acb", "missing": [], "radio": "LTE", "cell": "001-01 / 0x0000101"
    });
    expected
        .as_object()
        .unwrap()
        .iter()
        .for_each(|(key, value)| assert_eq!(&verdict[key], value, "{key}"));
    let step = verdict["steps"].as_array().unwrap().last().unwrap();
    assert_eq!(
        (&step["check"], &step["clause"]),
        (&json!("access class barring"), &json!("TS 36.331 5.3.3.11"))
    );
    assert_eq!(
        (&step["fields"][0]["frame"], &step["fields"][0]["value"]),
        (&json!(2), &json!("p30"))
    );
    assert!(
        step["result"].is_string()
            && step["fields"][0]["path"].as_str().unwrap().ends_with(".ac-BarringFactor")
    );
}

#[test]
fn a_bar_is_exit_0_unless_another_verdict_is_expected() {
    let asked = |more: &str| run(&format!("check lte-sib14:4040 --access-class 3 --eab {more}"));
    assert_eq!(asked("").code, 0);
    assert_eq!(asked("--attempt attach --expect barred").code, 0);
    let failed = asked("--attempt attach --expect allowed");
    assert_eq!(
        (failed.code, failed.err.as_str()),
        (1, "error: expected allowed, but attach on an unnamed LTE cell is barred (eab)\n")
    );
    assert_eq!(asked("--expect barred").code, 1);
    assert_eq!(asked("--attempt emergency --strict --expect unknown").code, 0);
}

#[test]
fn without_an_attempt_every_kind_of_the_radio_is_shown() {
    let verdicts =
        run(&format!("check lte-sib14:4040 rrc.si.sib21:00 {METER} --format json")).json();
    let of = |radio: &str| {
        verdicts
            .iter()
            .filter(|verdict| verdict["radio"] == radio)
            .map(|verdict| verdict["attempt"].as_str().unwrap())
            .collect::<Vec<_>>()
    };
    assert_eq!(
        of("LTE"),
        [
            "attach",
            "mo-signalling",
            "mo-data",
            "mo-voice",
            "mo-video",
            "mo-sms",
            "mo-csfb",
            "emergency",
            "paging-response"
        ]
    );
    assert!(of("UTRAN").contains(&"location-update"));
    let narrowed = run(&format!(
        "check lte-sib14:4040 rrc.si.sib21:00 {METER} --attempt mo-csfb --format json"
    ));
    assert!(
        narrowed.json().len() == 1 && narrowed.err.contains("1 cell left out"),
        "{}",
        narrowed.err
    );
}

#[test]
fn at_judges_a_moment_from_the_messages_up_to_then() {
    let input = format!("{OPEN_CELL}\n@5 {REJECT_10_S}\n");
    for (at, verdict) in [
        ("--at 4.999", "allowed"),
        ("--at 5", "barred"),
        ("", "barred"),
        ("--at 14.999", "barred"),
        ("--at 15", "allowed"),
    ] {
        assert_eq!(
            piped(&format!("check - {METER} --attempt attach --expect {verdict} {at}"), &input)
                .code,
            0,
            "{at}"
        );
    }
}

#[test]
fn a_drive_test_has_a_line_for_each_open_cell_and_cell_picks_one() {
    // The cell identity ends after the 19th hex digit, and cellBarred is the bit after it.
    let cell = |last_digit: char, flags: char| {
        OPEN_CELL.replace("1018", &format!("10{last_digit}{flags}"))
    };
    let input = [cell('1', '8'), cell('2', '0'), cell('3', '8')].join("\n");
    for options in ["", METER] {
        let text = piped(&format!("check - {options}"), &input).out;
        let blocks: Vec<&str> = text.trim().split("\n\n").collect();
        assert_eq!(
            blocks.iter().map(|block| block.lines().count() > 1).collect::<Vec<_>>(),
            [false, false, true, false],
            "{text}"
        );
        assert!(blocks[0].starts_with("3 cells: 1 barred, 2 "), "{text}");
        assert!(blocks[2].starts_with("BARRED") && blocks[1].contains("missing: SIB2"), "{text}");
    }
    for picked in ["258", "0x102", "001-01/0x0000102"] {
        assert_eq!(
            piped(&format!("check - --cell {picked} --expect barred"), &input).code,
            0,
            "{picked}"
        );
    }
    let none = piped("check - --cell 001-02/0x102", &input);
    assert!(
        none.code == 2 && none.err.contains("there are LTE cell 001-01 / 0x0000101"),
        "{}",
        none.err
    );
}

#[test]
fn without_a_profile_json_tells_who_is_barred() {
    let verdict = &run("check lte-sib14:4040 --attempt attach --format json").json()[0];
    assert_eq!(verdict["verdict"], "unknown");
    let group = &verdict["groups"][0];
    assert_eq!(
        (&group["verdict"], &group["classes"], &group["eab"]),
        (&json!("barred"), &json!([3]), &json!(true))
    );
}

#[test]
fn the_rest_of_the_input_still_counts_after_a_bad_line() {
    let checked = piped(
        "check - --access-class 3 --eab --attempt attach",
        "lte-sib14 404\nlte-sib14 40\nlte-sib14 4040\n",
    );
    assert!(checked.code == 1 && checked.out.starts_with("BARRED"), "{}", checked.out);
    assert!(checked.err.contains("line 1") && checked.err.contains("frame 2"), "{}", checked.err);
}

#[test]
fn wrong_usage_and_unreadable_input_are_exit_2() {
    let cases = [
        ("check", "INPUT"),
        ("check nothing.pcap", "nothing.pcap"),
        ("check examples", "examples"),
        ("check lte-sib14:404", "odd number"),
        ("check lte-sib41:4040", "did you mean"),
        ("check lte-sib14:4040 --rsrp 102", "from -180 to 0"),
        ("check lte-sib14:4040 --access-class 10", "emergency"),
        ("check lte-sib14:4040 --imsi 12", "--imsi"),
        ("check lte-sib14:4040 --attempt atach", "attach"),
        ("check lte-sib14:4040 --usim examples/cell.hex", "examples/cell.hex"),
        ("check -", "no message"),
        ("check - --expect allowed", "no message"),
        ("check examples/congestion.hex nothing.pcap --at 5", "nothing.pcap"),
    ];
    for (arguments, words) in cases {
        let refused = run(arguments);
        assert!(
            refused.code == 2
                && refused.err.contains(words)
                && refused.out.is_empty() != arguments.contains("--at "),
            "{arguments}: {}",
            refused.err
        );
    }
}

#[test]
fn usim_shows_what_was_understood_in_a_form_that_reads_back() {
    let raw = "[files]\nEF_IMSI = '080910100000000030'\nEF_AD = '00000002'\nEF_ACC = '0808'\nEF_NASCONFIG = '840101'";
    let profile = &piped("usim - --format json", raw).json()[0];
    assert_eq!(
        (&profile["imsi"], &profile["access_classes"], &profile["nas"]["eab"]),
        (&json!("001010000000003"), &json!([3, 11]), &json!(true))
    );
    assert_eq!(
        piped("usim - --format json", piped("usim -", raw).out).json()[0]["access_classes"],
        json!([3, 11])
    );
}

//! `timeline`.

use serde_json::{Value, json};

use crate::{DATA_REQUEST, OPEN_CELL, REJECT_10_S, piped, run};

fn moments(events: &[Value]) -> Value {
    events.iter().map(|event| json!([event["time"], event["frame"], event["verdict"]])).collect()
}

#[test]
fn case_b_reads_as_its_table_with_an_unknown_gap_after_each_paging() {
    let arguments =
        "timeline examples/congestion.hex --usim examples/meter.toml --rsrp -102 --attempt attach";
    let expected = json!([
        [0.0, 1, "unknown"],
        [0.0, 3, "barred"],
        [90.0, 4, "unknown"],
        [92.0, 5, "barred"],
        [182.0, 6, "unknown"],
        [184.0, 7, "barred"],
        [244.0, 8, "unknown"],
        [246.0, 9, "allowed"]
    ]);
    assert_eq!(moments(&run(&format!("{arguments} --format json")).json()), expected);
    assert!(run(arguments).out.contains("first three CE levels only"));
    assert_eq!(run(&format!("{arguments} --at 91 --format json")).json().len(), 3);
    assert_eq!(run(&format!("{arguments} --at 100 --expect barred")).code, 0);
    assert_eq!(run(&format!("{arguments} --expect barred")).code, 1);
}

#[test]
fn a_request_during_the_wait_time_is_flagged_and_the_timer_runs_out() {
    let sib2 = include_str!("../../examples/congestion.hex")
        .lines()
        .filter(|line| line.starts_with("@0"))
        .nth(1)
        .unwrap()
        .replace(".br", "");
    let input = format!("{OPEN_CELL}\n{sib2}\n@5 {REJECT_10_S}\n@6 {DATA_REQUEST}\n");
    let events =
        piped("timeline - --access-class 3 --attempt mo-data --format json", &input).json();
    assert_eq!(
        moments(&events),
        json!([
            [0.0, 1, "allowed"],
            [5.0, 3, "barred"],
            [6.0, 4, "barred"],
            [15.0, null, "allowed"]
        ])
    );
    assert_eq!(
        (&events[2]["event"], &events[3]["from"]),
        (&json!("violation"), &json!({"verdict": "barred", "cause": "t302"}))
    );
    assert!(
        piped("timeline - --access-class 3", &input)
            .out
            .contains("VIOLATION: sent while barred (t302)")
    );
}

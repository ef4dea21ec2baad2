//! What is held, what is missing, and what time and later messages do to it
//! (TS 36.331 5.2, 5.3.3.8; TS 24.301 5.3.9).

use cellbar::Attempt::*;
use cellbar::{Channel, Frame};
use serde_json::{Value, json};

use super::cell::*;
use crate::support::*;

fn shut_sib2() -> Frame {
    sib2(barring(json!({"ac-BarringForMO-Signalling": shut()})))
}

fn tag(value: u8) -> Value {
    json!({"systemInfoValueTag": value})
}

#[test]
fn missing_lists_what_could_still_bar() {
    let missing = |frames: Vec<Frame>, toml, attempt| {
        verdict(&heard(frames), &card(&[3], toml), attempt).missing
    };
    assert_eq!(missing(vec![sib2(json!({}))], "", MoData), ["SIB1"]);
    assert_eq!(missing(vec![sib2(json!({}))], EAB, MoData), ["SIB1", "SIB14"]);
    assert_eq!(missing(vec![sib2(json!({}))], EAB, Emergency), ["SIB1"]);
    assert_eq!(missing(vec![sib1(HOME)], EAB, Attach), ["SIB2"]);
    assert_eq!(missing(vec![sib1_eab(HOME)], EAB, Attach), ["SIB2", "SIB14"]);
    assert_eq!(missing(vec![sib1_eab(HOME)], EAB, PagingResponse), [""; 0]);
    assert_eq!(missing(vec![common_eab("a", EVERY_CLASS)], EAB, Attach), ["SIB1", "SIB2"]);
}

#[test]
fn strict_makes_a_verdict_with_missing_messages_unknown_unless_it_is_barred() {
    let strict = |attempt| request(attempt, |request| request.strict = true);
    let device = card(&[3], "");
    expect(&heard([shut_sib2()]), &device, strict(MoData), "unknown");
    expect(&heard([shut_sib2()]), &device, strict(Attach), "barred (acb)");
    expect(&heard([sib1(HOME), shut_sib2()]), &device, strict(MoData), "allowed");
    let monitor = heard([sib1_eab(HOME), shut_sib2()]);
    expect(&monitor, &card(&[3, 11], EAB), strict(MoData), "allowed");
    let mut overriding = strict(MoData);
    overriding.override_eab = true;
    expect(&monitor, &card(&[3], "nas.eab = true\nnas.eab_override = true"), overriding, "allowed");
    let connected =
        |attempt| request(attempt, |request| (request.strict, request.connected) = (true, true));
    expect(&heard([sib1_eab(HOME)]), &card(&[3], EAB), connected(MoData), "allowed");
    expect(&heard([sib1_eab(HOME)]), &card(&[3], EAB), connected(MoVoice), "unknown");
}

#[test]
fn it_is_unknown_when_no_message_bears_on_access_or_the_radio_lacks_the_attempt() {
    for frames in [vec![], vec![mib(0)], vec![paging(json!({}))], vec![eab_paging()]] {
        expect(&heard(frames), &card(&[3], ""), Attach, "unknown");
    }
    expect(&heard([sib1(HOME)]), &card(&[3], ""), LocationUpdate, "unknown");
}

#[test]
fn a_scheduled_sib14_that_was_not_seen_is_not_the_absence_of_eab() {
    let monitor = heard([sib1_eab(HOME), sib2(json!({}))]);
    expect(&monitor, &card(&[3], EAB), Attach, "unknown");
    expect(&monitor, &card(&[3], EAB), Emergency, "allowed");
    expect(&monitor, &card(&[3], ""), Attach, "allowed");
}

#[test]
fn eab_param_modification_invalidates_sib14_at_once() {
    let device = card(&[3], EAB);
    let start = || vec![sib1_eab(HOME), common_eab("a", EVERY_CLASS), eab_paging()];
    let then = |frame: Frame| heard(start().into_iter().chain([frame]));
    expect(&heard(start()), &device, Attach, "unknown");
    expect(&then(sib1_eab(HOME)), &device, Attach, "unknown");
    expect(&then(common_eab("a", EVERY_CLASS)), &device, Attach, "barred (eab)");
    // The end of EAB is announced in the same way, and so is its start.
    expect(&then(sib1(HOME)), &device, Attach, "allowed");
    expect(&heard([sib1(HOME), eab_paging()]), &device, Attach, "unknown");
    assert_eq!(
        verdict(&heard([sib1(HOME), eab_paging()]), &device, Attach).missing,
        ["SIB2", "SIB14"]
    );
}

#[test]
fn sib14_goes_when_it_is_no_longer_scheduled_and_a_new_copy_replaces_it_whole() {
    let device = card(&[3], EAB);
    let after = |frame| heard([sib1_eab(HOME), common_eab("a", EVERY_CLASS), frame]);
    expect(&after(sib1(HOME)), &device, Attach, "allowed");
    expect(&after(sib14(json!({}))), &device, Attach, "allowed");
    let unannounced = heard([sib1(HOME), common_eab("a", EVERY_CLASS)]);
    expect(&unannounced, &device, Attach, "barred (eab)");
    says(&verdict(&unannounced, &device, Attach), "does not schedule it");
}

#[test]
fn a_new_value_tag_invalidates_sib2_but_not_sib14() {
    let retagged = sib1_with(HOME, &[schedules("sibType14-v1130"), tag(1)]);
    let monitor = heard([sib1_eab(HOME), shut_sib2(), common_eab("a", EVERY_CLASS), retagged]);
    expect(&monitor, &card(&[3], EAB), MoData, "barred (eab)");
    // The old SIB2 barred signalling and may still; it never barred data.
    expect(&monitor, &card(&[3], ""), Attach, "unknown");
    expect(&monitor, &card(&[3], ""), MoData, "allowed");
    assert_eq!(verdict(&monitor, &card(&[3], ""), MoData).missing, ["SIB2"]);
    expect(&heard([sib1(HOME), shut_sib2(), sib1(HOME)]), &card(&[3], ""), Attach, "barred (acb)");
    expect(
        &heard([shut_sib2(), sib1_with(HOME, &[tag(7)])]),
        &card(&[3], ""),
        Attach,
        "barred (acb)",
    );
}

#[test]
fn a_tag_for_each_si_message_narrows_the_change() {
    let tagged = |main, own: [u8; 2]| {
        sib1_with(
            HOME,
            &[tag(main), bandwidth_reduced(&json!({"systemInfoValueTagList-r13": own}))],
        )
    };
    expect(
        &heard([tagged(0, [0, 0]), shut_sib2(), tagged(1, [0, 1])]),
        &card(&[3], ""),
        Attach,
        "barred (acb)",
    );
    expect(
        &heard([tagged(0, [0, 0]), shut_sib2(), tagged(1, [1, 0])]),
        &card(&[3], ""),
        Attach,
        "unknown",
    );
}

#[test]
fn an_announced_change_leaves_the_old_sib2_in_force() {
    let announced =
        vec![sib1(HOME), shut_sib2(), paging(json!({"systemInfoModification": "true"}))];
    expect(&heard(announced.clone()), &card(&[3], ""), Attach, "barred (acb)");
    says(&verdict(&heard(announced.clone()), &card(&[3], ""), Attach), "a change is announced");
    let renewed =
        verdict(&heard(announced.into_iter().chain([sib2(json!({}))])), &card(&[3], ""), Attach);
    assert_eq!(renewed.answer.to_string(), "allowed");
    assert!(!renewed.to_string().contains("announced"));
}

#[test]
fn stored_information_lasts_3_hours_from_its_confirmation_and_24_on_lte_m() {
    const HOUR: u64 = 3600;
    let device = card(&[3], "");
    let lasts = |frames: &[Frame], seconds: u64| {
        expect(&later(heard(frames.to_vec()), seconds - 1), &device, Attach, "barred (acb)");
        expect(&later(heard(frames.to_vec()), seconds), &device, Attach, "unknown");
    };
    lasts(&[sib1(HOME), shut_sib2()], 3 * HOUR);
    lasts(&[sib1(HOME), shut_sib2(), at(2 * HOUR, sib1(HOME))], 5 * HOUR);
    lasts(&[sib1_with(HOME, &[bandwidth_reduced(&json!({}))]), shut_sib2()], 24 * HOUR);
    lasts(
        &[
            sib1_with(HOME, &[bandwidth_reduced(&json!({"si-ValidityTime-r13": "true"}))]),
            shut_sib2(),
        ],
        3 * HOUR,
    );
    expect(&heard([sib1(HOME), shut_sib2(), at(4 * HOUR, sib1(HOME))]), &device, Attach, "unknown");
    expect(
        &heard([sib1(HOME), shut_sib2(), at(4 * HOUR, shut_sib2())]),
        &device,
        Attach,
        "barred (acb)",
    );

    let eab = [sib1_eab(HOME), common_eab("a", EVERY_CLASS), at(2 * HOUR, sib1_eab(HOME))];
    expect(&later(heard(eab.clone()), 4 * HOUR), &card(&[3], EAB), Attach, "barred (eab)");
    expect(&later(heard(eab), 5 * HOUR), &card(&[3], EAB), Attach, "unknown");
}

#[test]
fn t302_stops_on_reselection_connection_and_switching_off_but_not_on_new_information() {
    let device = card(&[3], "");
    let after = |frames: &[Frame]| heard([&[sib1(HOME), reject(16, None)], frames].concat());
    let other = sib1_with(HOME, &[identity(0x202)]);
    let setup = Frame::new(Channel::LteDlCcch, [0x60, 0x00]);
    expect(
        &after(&[sib1_with(HOME, &[tag(1)]), sib2(json!({}))]),
        &device,
        Attach,
        "barred (t302)",
    );
    expect(&after(std::slice::from_ref(&other)), &device, Attach, "allowed");
    expect(&after(&[other, sib1(HOME)]), &device, Attach, "allowed");
    expect(&after(&[setup]), &device, Attach, "allowed");
    expect(&later(after(&[at(1, reject(1, None))]), 2), &device, Attach, "allowed");
    let mut monitor = after(&[]);
    monitor.restart();
    expect(&monitor, &device, Attach, "allowed");
    expect(&heard([reject(16, None), sib1(HOME)]), &device, Attach, "barred (t302)");
}

const LOW_PRIORITY: &str = "nas.low_priority = true\nnas.eab_override = true";

#[test]
fn the_extended_wait_time_holds_back_only_low_priority_requests() {
    let monitor = later(heard([sib1(HOME), reject(1, Some(600))]), 599);
    let device = card(&[3], LOW_PRIORITY);
    for attempt in [Attach, MoData] {
        expect(&monitor, &device, attempt, "barred (t3346)");
    }
    for attempt in [Emergency, PagingResponse] {
        expect(&monitor, &device, attempt, "allowed");
    }
    expect(&monitor, &device, request(MoData, |request| request.override_eab = true), "allowed");
    expect(&monitor, &card(&[3, 12], LOW_PRIORITY), Attach, "allowed");
    expect(&monitor, &card(&[3], EAB), Attach, "allowed");
    expect(
        &monitor,
        &card(&[3], ""),
        request(Attach, |request| request.timers.push(cellbar::Timer::T3346)),
        "barred (t3346)",
    );
    expect(&later(monitor, 600), &device, Attach, "allowed");
}

#[test]
fn t3346_survives_reselection_and_switching_off_but_not_another_plmn() {
    let after =
        |frames: &[Frame]| later(heard([&[sib1(HOME), reject(1, Some(600))], frames].concat()), 10);
    let cell = |plmn: &str| sib1_with(&[plmn], &[identity(0x202)]);
    let device = card(&[3], LOW_PRIORITY);
    let mut moved = after(&[cell("001-01")]);
    moved.restart();
    expect(&moved, &device, Attach, "barred (t3346)");
    expect(&after(&[cell("002-02")]), &device, Attach, "allowed");
    // TS 24.301 5.3.9: it takes a procedure there. Reading any number of cells stops nothing.
    let scan = (2..40).map(|mnc| sib1_with(&[&format!("002-{mnc:02}")], &[identity(0x200 + mnc)]));
    let scan: Vec<Frame> = scan.collect();
    expect(&after(&[&scan[..], &[sib1(HOME)]].concat()), &device, Attach, "barred (t3346)");
    let asks = || connection_request("delayTolerantAccess-v1020");
    expect(&after(&[&scan[..], &[asks(), sib1(HOME)]].concat()), &device, Attach, "allowed");
    expect(&after(&[cell("001-01"), asks(), sib1(HOME)]), &device, Attach, "barred (t3346)");
    let equivalent = card(&[3], &format!("ehplmn = ['001-01', '002-02']\n{LOW_PRIORITY}"));
    expect(&after(&[cell("002-02")]), &equivalent, Attach, "barred (t3346)");
}

#[test]
fn the_cause_of_the_rejected_request_shows_its_priority() {
    let after =
        |cause| later(heard([sib1(HOME), connection_request(cause), reject(1, Some(600))]), 10);
    // TS 24.301 table D.1.1.
    expect(&after("delayTolerantAccess-v1020"), &card(&[3], ""), Attach, "barred (t3346)");
    expect(&after("mo-Data"), &card(&[3], LOW_PRIORITY), Attach, "allowed");
    // TS 24.301 5.5.2.1.
    expect(&after("delayTolerantAccess-v1020"), &card(&[3], ""), MoSignalling, "allowed");
}

#[test]
fn additions_from_a_later_release_cost_no_verdict() {
    // A SIB type beyond the known ones: the extension bit, then addition number 40.
    let future_type = json!({"_raw": "a8"});
    let schedule = json!({"schedulingInfoList": [{"si-Periodicity": "rf16", "sib-MappingInfo": [future_type, "sibType14-v1130"]}]});
    // The same index in the list of blocks, then a length of two octets and their contents.
    let future_block = json!({"_raw": "a802beef"});
    let eab =
        json!({"sib14-v1130": {"eab-Param-r11": {"eab-Common-r11": eab_config("a", EVERY_CLASS)}}});
    let future_group =
        json!({"_addition_20": {"_raw": "c0ffee"}, "ssac-BarringForMMTEL-Voice-r9": shut()});
    let monitor = heard([
        sib1_with(HOME, &[schedule]),
        sib2(future_group),
        system_information(&[future_block, eab]),
    ]);
    expect(&monitor, &card(&[3], EAB), Attach, "barred (eab)");
    expect(&monitor, &card(&[3], ""), MoVoice, "barred (ssac)");
    assert!(verdict(&monitor, &card(&[3], EAB), Attach).missing.is_empty());
}

#[test]
fn the_rejected_request_decides_whether_t3346_starts_and_answering_a_page_stops_it() {
    let device = card(&[3], LOW_PRIORITY);
    let after = |frames: &[Frame]| later(heard([&[sib1(HOME)], frames].concat()), 20);
    let (long, short) = (reject(1, Some(600)), reject(1, Some(2)));
    for cause in ["emergency", "mt-Access"] {
        expect(&after(&[connection_request(cause), long.clone()]), &device, Attach, "allowed");
    }
    let tolerant = connection_request("delayTolerantAccess-v1020");
    expect(&after(&[tolerant.clone(), long.clone()]), &device, Attach, "barred (t3346)");
    expect(
        &after(&[long.clone(), connection_request("emergency"), short]),
        &device,
        Attach,
        "barred (t3346)",
    );
    expect(&after(&[long.clone(), connection_request("mt-Access")]), &device, Attach, "allowed");
    let setup = Frame::new(Channel::LteDlCcch, [0x60, 0x00]);
    expect(
        &after(&[connection_request("emergency"), setup, long]),
        &device,
        Attach,
        "barred (t3346)",
    );
}

#[test]
fn t3346_follows_the_plmn_that_rejected_the_device() {
    let device = card(&[3], LOW_PRIORITY);
    let moving = |from: &[&str], to: &[&str]| {
        later(heard([reject(1, Some(600)), sib1(from), sib1_with(to, &[identity(2)])]), 10)
    };
    let on = |plmn: &str| request(Attach, |request| request.plmn = plmn.parse().ok());
    expect(&moving(&["002-01"], &["002-02"]), &device, Attach, "allowed");
    expect(
        &moving(&["002-01", "002-02"], &["002-02", "002-01"]),
        &device,
        Attach,
        "barred (t3346)",
    );
    expect(&moving(&["002-01"], &["002-02", "002-01"]), &device, on("002-02"), "allowed");
    expect(&moving(&["002-01"], &["001-01", "002-01"]), &device, Attach, "allowed");
    expect(&moving(&["002-01"], &["001-01", "002-01"]), &device, on("002-01"), "barred (t3346)");
}

#[test]
fn a_stated_timer_is_no_message() {
    let stated = request(Attach, |request| request.timers.push(cellbar::Timer::T3122));
    expect(&heard([mib(0)]), &card(&[3], ""), stated, "unknown");
}

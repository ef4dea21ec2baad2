//! NB-IoT on a 5G core (TS 36.331 5.3.16.2).

use cellbar::Attempt::*;
use cellbar::{Core, Frame, Monitor, Timer};
use serde_json::{Value, json};

use super::{BARRED, fivegc};
use crate::nbiot::cell::*;
use crate::nr::cell::category;
use crate::support::*;

/// A SIB1-NB whose 5G core has 002-02, and then the 4G core's 001-01 with this reservation.
fn dual(cell_barred: &str, reservation: &str) -> Frame {
    let networks = json!([
        {"plmn-Identity-5GC-r16": {"plmn-Identity-r16": plmn("002-02")}, "cellReservedForOperatorUse-r16": "notReserved"},
        {"plmn-Identity-5GC-r16": {"plmn-Index-r16": 1}, "cellReservedForOperatorUse-r16": reservation}
    ]);
    let info = json!({"plmn-IdentityList-r16": networks, "trackingAreaCode-5GC-r16": "000001", "cellBarred-5GC-r16": cell_barred});
    sib1_with(HOME, &[nested(5, json!({"cellAccessRelatedInfo-5GC-r16": info}))])
}

fn open() -> Frame {
    dual("notBarred", "notReserved")
}

/// Parameters with a factor for each of these categories, and which exempt only identity 1.
fn parameters(factors: &[(u8, &str)]) -> Value {
    let entry = |(category, factor): &(u8, &str)| json!({"uac-accessCategory-r16": category, "uac-BarringFactor-r16": factor, "uac-BarringTime-r16": "s8"});
    json!({"uac-BarringPerCatList-r16": factors.iter().map(entry).collect::<Value>(), "uac-BarringForAccessIdentity-r16": bits("0111111")})
}

fn for_all(parameters: Value) -> Frame {
    sib14(json!({"uac-Param-r16": {"uac-BarringCommon": parameters}}))
}

fn shuts(category: u8) -> Frame {
    for_all(parameters(&[(category, "p00")]))
}

fn enabled(sib14: Frame) -> Monitor {
    heard([mib_with(0, false, true), open(), sib2(), sib14])
}

#[test]
fn each_core_has_its_own_cell_status() {
    let with = |sib1| heard([mib(false), sib1]);
    expect(&with(sib1(HOME)), &device(""), fivegc(MoData), "barred (unsupported)");
    expect(
        &with(dual("barred", "notReserved")),
        &device(""),
        fivegc(MoData),
        "barred (cell-barred)",
    );
    expect(
        &with(dual("notBarred", "reserved")),
        &device(""),
        fivegc(MoData),
        "barred (cell-reserved)",
    );
    expect(
        &with(dual("notBarred", "reserved")),
        &device(""),
        fivegc(on("002-02", MoData)),
        "allowed",
    );
    expect(&with(dual("barred", "reserved")), &device(""), MoData, "allowed");
}

#[test]
fn each_core_has_its_own_switch_and_parameters() {
    for (frames, epc, answer) in [
        (vec![mib_with(0, true, true), shuts(7)], "allowed", BARRED),
        (vec![mib_with(0, true, true), shut()], "barred (ab)", "allowed"),
        (vec![mib_with(0, true, false), shuts(7)], "allowed", "allowed"),
        (vec![tdd_mib(0, false, true), shuts(7)], "allowed", BARRED),
        (vec![shuts(7)], "allowed", BARRED),
        (vec![mib_with(0, false, true), open()], "allowed", "unknown"),
    ] {
        let cell = heard(frames);
        expect(&cell, &device(""), MoData, epc);
        expect(&cell, &device(""), fivegc(MoData), answer);
    }
    says(&verdict(&heard([shuts(7)]), &device(""), MoData), "for a 5G core does not count");
    expect(&heard([shuts(7)]), &device(""), category(7), "unknown");
    let missing = |attempt| verdict(&heard([open()]), &device(""), fivegc(attempt)).missing;
    assert_eq!((missing(MoData), missing(PagingResponse)), (vec!["MIB-NB", "SIB14-NB"], vec![]));
}

#[test]
fn each_category_has_its_own_factor_and_all_share_one_bitmap() {
    let cell = enabled(for_all(parameters(&[(3, "p00"), (7, "p30"), (40, "p00")])));
    expect(&cell, &device(""), fivegc(Attach), BARRED);
    expect(&cell, &device(""), fivegc(category(40)), BARRED);
    expect(&cell, &device(""), fivegc(MoSms), "allowed");
    let drawn = verdict(&cell, &device(""), fivegc(MoData));
    assert_eq!(
        (drawn.answer.to_string(), drawn.answer.backoff_s),
        ("conditional (uac, 30 % pass)".into(), Some([5.6, 10.4]))
    );
    expect(&cell, &card(&[3], "mps = true"), fivegc(Attach), "allowed");
    expect(&cell, &card(&[3, 11], ""), fivegc(Attach), BARRED);
    expect(&cell, &device(""), fivegc(request(Attach, |r| r.connected = true)), "allowed");
}

#[test]
fn the_list_for_each_plmn_follows_the_5g_cores() {
    let list =
        json!([{"uac-BarringForAccessIdentity-r16": bits("1111111")}, parameters(&[(7, "p00")])]);
    let cell = enabled(sib14(json!({"uac-Param-r16": {"uac-BarringPerPLMN-List": list}})));
    expect(&cell, &device(""), fivegc(MoData), BARRED);
    expect(&cell, &device(""), fivegc(on("002-02", MoData)), "allowed");
}

#[test]
fn permitted_exception_data_is_category_10_which_outranks_category_1() {
    let barring = || {
        for_all(patched(parameters(&[(1, "p00")]), &json!({"uac-AC1-SelectAssistInfo-r16": "a"})))
    };
    let category_of = |toml, attempt| {
        verdict(&enabled(barring()), &card(&[3], toml), fivegc(attempt)).access_category
    };
    assert_eq!(category_of("nas.eab = true\nnas.exception_data = true", ExceptionData), Some(10));
    assert_eq!(category_of(EAB, ExceptionData), Some(1));
    assert_eq!(category_of("", ExceptionData), Some(7));
    expect(&enabled(shuts(10)), &card(&[3], EXCEPTIONS), fivegc(ExceptionData), BARRED);
    let switched_off = heard([mib(true), barring()]);
    assert_eq!(verdict(&switched_off, &card(&[3], EAB), fivegc(MoData)).access_category, Some(7));
}

#[test]
fn barring_by_signal_is_as_on_the_4g_core() {
    let weak = |attempt| fivegc(request(attempt, |r| r.rsrp = Some(-120.0)));
    let cell = enabled(by_signal("thresh1"));
    expect(&cell, &card(&[3], "mps = true"), weak(MoData), "barred (ab)");
    expect(&cell, &card(&[3, 11], ""), weak(MoData), "allowed");
    expect(&cell, &card(&[3], EXCEPTIONS), weak(ExceptionData), "allowed");
    expect(&cell, &device(""), weak(PagingResponse), "allowed");
    expect(&heard([mib(true), sib2(), by_signal("thresh1")]), &device(""), weak(MoData), "allowed");
}

#[test]
fn t309_bars_even_while_barring_is_off_and_there_is_no_t302() {
    let running = |attempt, timer| fivegc(request(attempt, |r| r.timers = vec![timer]));
    let cell = heard([mib(false), open()]);
    expect(&cell, &card(&[3], "mps = true"), running(MoData, Timer::T309), BARRED);
    expect(&cell, &device(""), running(PagingResponse, Timer::T309), "allowed");
    expect(&cell, &device(""), running(MoData, Timer::T302), "allowed");
}

#[test]
fn the_extended_wait_time_spares_priority_identities() {
    let cell = heard([mib(false), open(), reject(60)]);
    expect(&cell, &device(""), fivegc(MoData), "barred (t3346)");
    expect(&cell, &card(&[3], "mcs = true"), fivegc(MoData), "allowed");
    expect(&cell, &device(""), fivegc(request(MoData, |r| r.connected = true)), "allowed");
    expect(&cell, &card(&[3], EXCEPTIONS), fivegc(category(10)), "allowed");
}

#[test]
fn a_request_is_audited_by_the_rules_of_the_core_that_it_is_bound_for() {
    let to_5gc = || {
        request_with(json!({"later": {"rrcConnectionRequest-r16": {
            "ue-Identity-r16": {"randomValue": "010203040506"}, "establishmentCause-r16": "mo-Signalling",
            "cqi-NPDCCH-r16": "noMeasurements", "spare": "0000"
        }}}))
    };
    for core in [Core::Epc, Core::FiveGc] {
        let flagged = |barring, request| violations(&device(""), core, [barring, request]);
        assert_eq!(flagged(shuts(3), to_5gc()), [BARRED]);
        assert_eq!(flagged(shut(), to_5gc()), [""; 0]);
        assert_eq!(flagged(shuts(3), connection_request("mo-Signalling")), [""; 0]);
        assert_eq!(flagged(shut(), connection_request("mo-Signalling")), ["barred (ab)"]);
    }
}

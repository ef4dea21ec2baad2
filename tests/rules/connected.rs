//! A connected device makes none of the checks of idle mode (TS 36.304 5.3.1; TS 38.331 5.2.2.4.1;
//! TS 25.331 8.5.13).

use cellbar::Attempt::*;
use cellbar::{Attempt, Core, Frame, Request};
use serde_json::json;

use crate::support::*;
use crate::{geran, lte, nbiot, nr, utran};

fn connected(attempt: Attempt) -> Request {
    request(attempt, |it| it.connected = true)
}

#[test]
fn the_status_of_the_cell_does_not_count() {
    let lte_barred = json!({"cellAccessRelatedInfo": {"cellBarred": "barred"}});
    let nb_barred = nbiot::cell::access(json!({"cellBarred-r13": "barred"}));
    let nr_reserved = nr::cell::access(json!({"cellReservedForOtherUse": "true"}));
    let utran_reserved =
        json!({"cellAccessRestriction": {"cellReservedForOperatorUse": "reserved"}});
    let cells: [Vec<Frame>; 9] = [
        vec![lte::cell::sib1_with(&["001-01"], &[lte_barred])],
        vec![lte::cell::sib1(&["001-01!"])],
        vec![lte::cell::mib(0), lte::cell::sib1(&["001-01"])],
        vec![nbiot::cell::mib(false), nbiot::cell::sib1_with(&["001-01"], &[nb_barred])],
        vec![nbiot::cell::mib(false), nbiot::cell::sib1(&["001-01!"])],
        vec![nr::cell::mib("barred"), nr::cell::sib1(&[])],
        vec![nr::cell::sib1(&[nr_reserved])],
        vec![utran::cell::sib3(utran_reserved)],
        vec![geran::cell::si3(|si3| si3.rach_control_parameters.cell_bar_access = true)],
    ];
    for (index, frames) in cells.into_iter().enumerate() {
        let (cell, device) =
            (heard(frames), device(if index == 2 { "category_0 = true" } else { "" }));
        assert!(
            verdict(&cell, &device, MoData).answer.to_string().starts_with("barred"),
            "{index}"
        );
        expect(&cell, &device, connected(MoData), "allowed");
    }
}

#[test]
fn nor_does_the_minimum_for_selecting_it_on_either_core() {
    for core in [Core::Epc, Core::FiveGc] {
        let weak =
            request(MoData, |it| (it.connected, it.core, it.rsrp) = (true, core, Some(-150.0)));
        for frame in [lte::cell::sib1(&["001-01"]), nbiot::cell::quiet_sib1()] {
            expect(&heard([frame]), &device(""), weak.clone(), "allowed");
        }
    }
}

#[test]
fn a_message_that_only_idle_devices_obey_is_not_missing() {
    let strict = request(MoData, |it| (it.connected, it.strict) = (true, true));
    for frame in [nr::cell::sib1(&[]), lte::cell::sib2(json!({})), nbiot::cell::mib(true)] {
        expect(&heard([frame]), &device(""), strict.clone(), "allowed");
    }
}

#[test]
fn on_2g_and_3g_a_bar_by_class_depends_on_the_state_of_the_connection() {
    let cells = [
        vec![utran::cell::sib3(utran::cell::barring(&[3]))],
        vec![utran::cell::eab_mib(1), utran::cell::open(), utran::cell::sib21(&[3])],
        vec![geran::cell::barring(&[3])],
        vec![geran::cell::announcing(1), geran::cell::si21(&[3])],
    ];
    for cell in cells.map(heard) {
        for attempt in [MoVoice, MoData] {
            expect(&cell, &card(&[3], EAB), connected(attempt), "unknown");
            expect(&cell, &card(&[4], EAB), connected(attempt), "allowed");
        }
    }
}

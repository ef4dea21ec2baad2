//! Emergency calls in a cell that does not offer the selected network (TS 36.304 4.3, 5.3.1;
//! TS 38.304 4.5, 5.3.1).

use cellbar::Attempt::*;
use cellbar::{Domain, Request};
use serde_json::json;

use crate::support::*;
use crate::{lte, nbiot, nr, utran};

const LIMITED: &str = "barred (limited-service)";

#[test]
fn a_reservation_counts_only_for_the_selected_network() {
    let support = lte::cell::extension("v920", json!({"ims-EmergencySupport-r9": "true"}));
    let reserved = nr::cell::group(&["002-02"], json!({"cellReservedForOperatorUse": "reserved"}));
    let nr =
        nr::cell::sib1(&[nr::cell::groups(&[reserved]), json!({"ims-EmergencySupport": "true"})]);
    for cell in [lte::cell::sib1_with(&["002-02!"], &[support]), nr].map(|sib1| heard([sib1])) {
        expect(&cell, &device(""), on("001-01", Emergency), "allowed");
        expect(&cell, &device(""), on("001-01", MoData), LIMITED);
        expect(&cell, &device(""), on("002-02", Emergency), "barred (cell-reserved)");
    }
    expect(&heard([nbiot::cell::sib1(&["002-02!"])]), &device(""), on("001-01", MoData), LIMITED);
}

#[test]
fn on_nr_any_network_with_a_tracking_area_will_do() {
    let groups = [
        nr::cell::group(&["002-02"], json!({"trackingAreaCode": null})),
        nr::cell::group(&["003-03"], json!({})),
    ];
    let cell =
        nr::cell::cell(&[nr::cell::groups(&groups), json!({"ims-EmergencySupport": "true"})]);
    expect(&cell, &device(""), on("001-01", Emergency), "allowed");
    expect(&cell, &device(""), on("002-02", Emergency), "barred (cell-barred)");
}

#[test]
fn on_utran_only_a_call_by_ims_needs_the_cells_support() {
    let cell = heard([utran::cell::plain_mib(), utran::cell::open()]);
    let call = |domain| {
        let mut call: Request = on("002-02", Emergency);
        call.domain = Some(domain);
        call
    };
    expect(&cell, &device(""), call(Domain::Cs), "allowed");
    expect(&cell, &device(""), call(Domain::Ps), LIMITED);
}

//! What UTRAN and GERAN have in common, on both (TS 22.011 4.3, 4.4; TS 24.008 L.1; TS 31.121 5.2.1).

use cellbar::Attempt::*;
use cellbar::typed::geran::LocationArea;
use cellbar::{Monitor, Profile, Request};

use crate::geran::cell as gsm;
use crate::support::*;
use crate::utran::cell as umts;

const HOME: u8 = 1;
const ALLOWED: [&str; 2] = ["allowed"; 2];
const BY_EAB: [&str; 2] = ["barred (eab)"; 2];
const BY_CLASS: [&str; 2] = ["barred (acb)"; 2];

/// A UTRAN and a GERAN cell of 001-0`mnc` that bar these classes, and class 3 by EAB in a category.
fn cells(mnc: u8, barred: &[u8], category: Option<u8>) -> [Monitor; 2] {
    let mib = umts::mib(|mib| (mib.mnc, mib.sib21) = ([0, mnc], category.is_some().into()));
    let sib21 =
        category.map(|it| umts::for_all(umts::common(["a", "b", "c"][usize::from(it)], &[3])));
    let si3 = gsm::si3(|si3| {
        si3.location_area = LocationArea::new(format!("001-0{mnc}").parse().unwrap(), 1);
        si3.rach_control_parameters.acc = gsm::classes(barred);
        si3.rest_octets.si21_position = category.map(|_| 0);
    });
    let si21 = category.map(|it| gsm::si21_with(|rest| rest.eab = gsm::eab(it, &[3])));
    [
        heard([mib, umts::sib3(umts::barring(barred))].into_iter().chain(sib21)),
        heard([si3].into_iter().chain(si21)),
    ]
}

#[track_caller]
fn both(cells: &[Monitor; 2], profile: &Profile, question: impl Question, answers: [&str; 2]) {
    let request: Request = question.into_request();
    for (cell, answer) in cells.iter().zip(answers) {
        expect(cell, profile, request.clone(), answer);
    }
}

#[test]
fn eab_bars_originating_attempts_of_a_configured_device() {
    let cells = cells(HOME, &[], Some(0));
    for attempt in [Attach, LocationUpdate, MoSignalling, MoData, MoVoice, MoSms] {
        both(&cells, &card(&[3], EAB), attempt, BY_EAB);
        both(&cells, &card(&[3], "nas.low_priority = true"), attempt, ALLOWED);
    }
    for attempt in [PagingResponse, Emergency] {
        both(&cells, &card(&[3], EAB), attempt, ALLOWED);
    }
}

#[test]
fn a_special_class_exempts_where_it_is_valid_and_on_geran_only_if_open() {
    let device = card(&[3, 11], EAB);
    both(&cells(HOME, &[], Some(0)), &device, Attach, ALLOWED);
    both(&cells(2, &[], Some(0)), &device, Attach, BY_EAB);
    both(&cells(HOME, &[11], Some(0)), &device, Attach, ["allowed", "barred (eab)"]);
}

#[test]
fn only_the_ps_domain_has_an_override() {
    let (cells, device) =
        (cells(HOME, &[], Some(0)), card(&[3], "nas = { eab = true, eab_override = true }"));
    both(&cells, &device, request(MoData, |it| it.override_eab = true), ALLOWED);
    both(&cells, &device, request(MoVoice, |it| it.override_eab = true), BY_EAB);
}

#[test]
fn the_categories_narrow_from_a_to_c() {
    let device = card(&[3], "operator_plmns = ['001-02', '001-03']\nnas.eab = true");
    both(&cells(HOME, &[], Some(1)), &device, Attach, ALLOWED);
    both(&cells(2, &[], Some(1)), &device, Attach, BY_EAB);
    both(&cells(2, &[], Some(2)), &device, Attach, ALLOWED);
    both(&cells(3, &[], Some(2)), &device, Attach, BY_EAB);
}

#[test]
fn subcategory_3_targets_nobody() {
    let si21 = gsm::si21_with(|rest| rest.eab = gsm::eab(3, &[0, 1, 2, 3, 4, 5, 6, 7, 8, 9]));
    expect(&heard([gsm::announcing(1), si21]), &card(&[3], EAB), on("001-01", Attach), "allowed");
}

#[test]
fn the_class_list_holds_for_paging_responses() {
    both(&cells(HOME, &[3], None), &card(&[3], ""), PagingResponse, BY_CLASS);
}

#[test]
fn one_open_valid_class_is_enough() {
    both(&cells(HOME, &[4], None), &card(&[3], ""), MoVoice, ALLOWED);
    both(&cells(HOME, &[11], None), &card(&[3, 11], ""), MoVoice, ALLOWED);
    both(&cells(HOME, &[3], None), &card(&[3, 4], ""), MoVoice, ALLOWED);
    both(&cells(HOME, &[3], None), &card(&[3, 11], ""), MoVoice, ALLOWED);
    both(&cells(HOME, &[3, 11], None), &card(&[3, 11], ""), MoVoice, BY_CLASS);
    both(&cells(HOME, &[], None), &card(&[], ""), MoVoice, BY_CLASS);
}

#[test]
fn a_special_class_counts_only_in_its_home_network_or_country() {
    let visited = cells(2, &[3], None);
    both(&visited, &card(&[3, 15], ""), MoVoice, BY_CLASS);
    both(&visited, &card(&[3, 13], ""), MoVoice, ALLOWED);
    let foreigner = "hplmn = '002-01'\naccess_classes = [3, 13]".parse().unwrap();
    both(&visited, &foreigner, MoVoice, BY_CLASS);
}

#[test]
fn an_emergency_call_needs_class_10_or_an_open_special_class() {
    both(&cells(HOME, &[3], None), &card(&[3], ""), Emergency, ALLOWED);
    both(&cells(HOME, &[11], None), &card(&[], ""), Emergency, ALLOWED);
    both(&cells(HOME, &[10], None), &card(&[3], ""), Emergency, BY_CLASS);
    both(&cells(HOME, &[10], None), &card(&[], ""), Emergency, BY_CLASS);
    both(&cells(HOME, &[10], None), &card(&[3], ""), MoVoice, ALLOWED);
    both(&cells(HOME, &[10, 11], None), &card(&[3, 11], ""), Emergency, BY_CLASS);
    both(&cells(HOME, &[10, 11], None), &card(&[3, 11, 12], ""), Emergency, ALLOWED);
    both(&cells(2, &[10], None), &card(&[3, 11], ""), Emergency, BY_CLASS);
}

#[test]
fn an_unknown_class_matters_only_if_some_are_barred() {
    let anyone = Profile::default();
    both(&cells(HOME, &[10, 11], None), &anyone, MoVoice, ALLOWED);
    both(&cells(HOME, &[3], None), &anyone, MoVoice, ["unknown"; 2]);
    both(&cells(HOME, &[0, 1, 2, 3, 4, 5, 6, 7, 8, 9], None), &anyone, MoVoice, BY_CLASS);
}

#[test]
fn a_card_with_a_special_class_alone_has_no_other_to_fall_back_on() {
    both(&cells(HOME, &[3], None), &card(&[11], ""), MoVoice, ALLOWED);
    both(&cells(HOME, &[11], None), &card(&[11], ""), MoVoice, BY_CLASS);
    both(&cells(2, &[], None), &card(&[11], ""), MoVoice, BY_CLASS);
}

#[test]
fn a_cell_that_bars_only_special_classes_bars_no_proper_card() {
    for monitor in cells(HOME, &[11, 12], None) {
        let who = monitor.cells()[0].who_is_barred(
            &Default::default(),
            &Request::new(MoVoice),
            &[MoVoice],
        );
        assert_eq!(who.groups, []);
    }
}

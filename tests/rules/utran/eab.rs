//! Which parameters of SIB21 apply (TS 25.331 8.1.1.6.21, 10.3.1.3d).

use cellbar::Attempt::*;
use cellbar::{Channel, Frame};
use serde_json::json;

use super::cell::*;
use crate::support::*;

const CS: &str = "cs-DomainSpecificEAB-Parameters";
const PS: &str = "ps-DomainSpecificEAB-Parameters";
const BARRED: &str = "barred (eab)";

#[test]
fn the_first_entry_is_class_0() {
    for barred in 0..10 {
        let cell = heard([sib21(&[barred])]);
        for own in 0..10 {
            expect(
                &cell,
                &card(&[own], EAB),
                Attach,
                if own == barred { BARRED } else { "allowed" },
            );
        }
    }
}

#[test]
fn a_block_without_parameters_bars_nobody() {
    let cell = heard([sib21(&[3]), Frame::new(Channel::UtranSib21, [0])]);
    expect(&cell, &card(&[3], EAB), Attach, "allowed");
}

#[test]
fn one_domain_leaves_the_other_free() {
    for (key, cs, ps) in [(CS, BARRED, "allowed"), (PS, "allowed", BARRED)] {
        let cell = heard([for_all(json!({key: configuration("a", &[3])}))]);
        expect(&cell, &card(&[3], EAB), LocationUpdate, cs);
        expect(&cell, &card(&[3], EAB), Attach, ps);
    }
}

#[test]
fn a_mix_of_common_and_own_parameters_is_flagged_and_both_apply() {
    let cell = heard([for_all(patched(common("a", &[3]), &json!({PS: configuration("a", &[4])})))]);
    expect(&cell, &card(&[3], EAB), Attach, BARRED);
    expect(&cell, &card(&[4], EAB), Attach, BARRED);
    expect(&cell, &card(&[4], EAB), LocationUpdate, "allowed");
    says(&verdict(&cell, &card(&[5], EAB), Attach), "each applies");
}

#[test]
fn passing_eab_leads_on_to_the_class_list() {
    let cell = heard([sib3(barring(&[3])), sib21(&[4])]);
    expect(&cell, &card(&[3], EAB), Attach, "barred (acb)");
}

/// The class in 1..=3 that EAB bars in a PLMN.
fn hit(frames: [Frame; 2], device: &str, plmn: &str) -> Vec<String> {
    let cell = heard(frames);
    let answer = |class| {
        let card = card(&[class], &format!("{EAB}\n{device}"));
        (class, verdict(&cell, &card, on(plmn, Attach)).answer.to_string())
    };
    let hits = (1..=4).map(answer).filter(|(_, answer)| answer != "allowed");
    hits.map(|(class, answer)| format!("{class} {answer}")).collect()
}

#[test]
fn entries_follow_the_plmns_of_the_mib() {
    let entries = |count| per_plmn(&[Some(1), Some(2), Some(3), Some(4)][..count]);
    for (offers_own, count, plmn, class) in [
        (true, 3, "001-01", 1),
        (true, 3, "002-03", 3),
        (false, 2, "001-02", 1),
        (false, 2, "002-03", 2),
        (false, 3, "001-02", 2),
    ] {
        assert_eq!(
            hit([shared_mib(offers_own), entries(count)], "", plmn),
            [format!("{class} {BARRED}")]
        );
    }
    let old = "device.network_sharing = false";
    assert_eq!(hit([shared_mib(false), entries(3)], old, "001-01"), ["1 barred (eab)"]);
    assert_eq!(hit([shared_mib(false), entries(2)], old, "001-01"), [""; 0]);
    assert_eq!(hit([shared_mib(true), per_plmn(&[Some(1), None, Some(3)])], "", "001-02"), [""; 0]);

    assert_eq!(hit([shared_mib(false), entries(4)], "", "001-02"), ["1 unknown", "2 unknown"]);
    assert_eq!(hit([shared_mib(true), entries(2)], "", "002-03"), [""; 0]);
    let short = heard([shared_mib(true), entries(2)]);
    says(&verdict(&short, &card(&[1], EAB), Attach), "the MIB offers 3 PLMNs, and SIB21 lists 2");
}

#[test]
fn without_a_mib_the_entry_is_not_known() {
    let device = card(&[3], EAB);
    expect(&heard([per_plmn(&[Some(3), None])]), &device, Attach, "unknown");
    expect(&heard([per_plmn(&[Some(3), Some(3)])]), &device, Attach, BARRED);
    assert_eq!(verdict(&heard([per_plmn(&[None])]), &device, Attach).missing, ["SIB3", "MIB"]);
}

#[test]
fn the_disputed_exemptions_say_so() {
    let has_caveat = |barred: &[u8], classes: &[u8], attempt| {
        let cell = heard([eab_mib(1), sib3(barring(barred)), sib21(&[3])]);
        let steps = verdict(&cell, &card(classes, EAB), attempt).steps;
        steps.iter().any(|step| step.check == "subject to EAB" && step.caveat.is_some())
    };
    assert!(has_caveat(&[11], &[3, 11], Attach));
    assert!(has_caveat(&[], &[3], PagingResponse));
    assert!(!has_caveat(&[], &[3, 11], Attach));
}

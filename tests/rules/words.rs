//! The facts that a verdict states in words, and the fields that it cites.

use cellbar::Attempt::{self, *};
use cellbar::{Channel, Frame, Verdict};
use serde_json::json;

use crate::lte::cell::*;
use crate::support::*;
use crate::{geran, utran};

fn judged(frames: impl IntoIterator<Item = Frame>, toml: &str, attempt: Attempt) -> Verdict {
    verdict(&heard(frames), &card(&[3], toml), attempt)
}

#[test]
fn the_reason_gives_the_mechanism_and_the_odds() {
    let reason = |factor| {
        let data = barring(json!({"ac-BarringForMO-Data": config(factor, "00000")}));
        judged([sib2(data)], "", MoData).reason
    };
    assert_eq!(reason("p30"), "by access class barring: 30 % pass, the rest wait 2.8 to 5.2 s");
    assert_eq!(reason("p00"), "by access class barring");
}

#[test]
fn an_unknown_says_what_is_lacking_and_what_may_come_of_it() {
    let reason = |more: &[Frame]| {
        let frames = [sib1_eab(HOME)].into_iter().chain(more.iter().cloned());
        judged(frames, EAB, Attach).reason
    };
    assert_eq!(reason(&[]), "SIB14 is scheduled but was not seen, so it may be allowed or barred");
    let open = || sib14(json!({}));
    assert!(reason(&[open(), eab_paging()]).starts_with("SIB14 has changed"));
    assert!(reason(&[open(), at(4 * 3600, paging(json!({})))]).contains("SIB14 is too old"));

    let strict = request(Attach, |request| request.strict = true);
    let verdict = verdict(&heard([sib1(HOME)]), &card(&[3], ""), strict);
    assert_eq!(verdict.reason, "SIB2 could still bar it");
}

#[test]
fn a_timer_says_how_long_it_has_left_and_what_else_ends_it() {
    let verdict = judged([reject(10, None), at(3, sib1(HOME))], "", Attach);
    says(&verdict, "T302 runs for another 7 s");
    assert_eq!(verdict.lifts.unwrap(), "T302 ends at 10 s, or the device reselects another cell");
}

#[test]
fn a_class_list_names_the_classes_that_decide() {
    let listed = |barred: &[u8], own: &[u8], attempt, words| {
        says(&verdict(&heard([geran::cell::barring(barred)]), &card(own, ""), attempt), words);
    };
    listed(&[], &[3], Emergency, "emergency calls are open");
    listed(&[10], &[3, 11], Emergency, "barred, but not for class 11");
    listed(&[], &[3], MoVoice, "classes 0-9 are open");
    listed(&[4], &[3], MoVoice, "the list admits class 3");
    listed(&[3], &[3], MoVoice, "the list bars class 3");
    listed(&[11], &[11], MoVoice, "the list bars class 11");
    listed(&[], &[], MoVoice, "no valid class");
}

#[test]
fn an_override_is_offered_only_outside_the_cs_domain() {
    let offered = |attempt| {
        let permitted = "nas.eab = true\nnas.eab_override = true";
        judged([utran::cell::sib21(&[3])], permitted, attempt).lifts.unwrap().contains("overrides")
    };
    assert_eq!([Attach, LocationUpdate].map(offered), [true, false]);
}

#[test]
fn a_citation_names_the_frame_that_first_brought_its_message() {
    let sib14 = common_eab("a", EVERY_CLASS);
    let verdict = judged([sib1(HOME), sib14.clone(), sib14.clone()], EAB, Attach);
    let bitmap = &verdict.deciding_step().unwrap().fields[0];
    assert_eq!((bitmap.frame, bitmap.tree().bytes()), (2, &sib14.bytes[..]));
    assert_ne!(bitmap, &verdict.steps[0].fields[0]);
}

#[test]
fn eab_that_does_not_apply_says_why() {
    use utran::cell::{configuration, for_all, per_plmn, plain_mib};
    let told = |frames: &[Frame], words| says(&judged(frames.to_vec(), EAB, Attach), words);
    told(&[sib1(HOME)], "SIB1 does not schedule SIB14");
    told(&[sib1_eab(HOME), common_eab("b", EVERY_CLASS)], "at home: not in category b");
    told(&[geran::cell::open()], "SI21 is not announced");
    told(&[plain_mib(), utran::cell::open()], "SIB21 is not scheduled");
    told(&[message(Channel::UtranSib21, &json!({}))], "SIB21 has no parameters");
    told(&[plain_mib(), per_plmn(&[None])], "no EAB in this PLMN");
    let cs_only = json!({"cs-DomainSpecificEAB-Parameters": configuration("a", &[3])});
    told(&[for_all(cs_only)], "no EAB in this domain");
}

#[test]
fn a_verdict_says_what_it_supposed_and_cites_what_left_it_unknown() {
    let by_signal = || sib14(json!({"eab-PerRSRP-r15": "thresh0"}));
    says(&judged([by_signal(), reject(10, None)], EAB, Attach), "suppose it is normal");
    let unknown = judged([by_signal()], EAB, Attach);
    let cited = &unknown.deciding_step().unwrap().fields;
    assert_eq!(cited[0].to_string(), "SIB14 eab-PerRSRP-r15 = thresh0");
}

//! System information that a logger has cut short. The expected answer is that of the whole message.

use cellbar::{Attempt, Frame, Monitor, Outcome, Profile, Request};
use serde_json::json;

use crate::support::*;
use crate::{lte, nbiot, nr};

/// A monitor that has heard `frames`, the one at `position` cut to `length` octets.
fn heard_cut(frames: &[Frame], position: usize, length: usize) -> Monitor {
    let mut monitor = Monitor::new();
    for (index, frame) in frames.iter().enumerate() {
        let kept = if index == position { &frame.bytes[..length] } else { &frame.bytes };
        let fed = monitor.feed(Frame::new(frame.channel, kept));
        assert!(fed.is_ok() || index == position);
    }
    monitor
}

/// Cuts each message at each length. A verdict must be that of the whole input, unless it is unknown or
/// lists a message as missing that the whole input has. Returns how many were the same.
fn count_sure_verdicts(frames: &[Frame], profiles: &[Profile]) -> usize {
    let (whole, mut sure) = (heard(frames.to_vec()), 0);
    let attempts = whole.cells()[0].attempts(cellbar::Core::Epc);
    for (position, frame) in frames.iter().enumerate() {
        for length in 1..frame.bytes.len() {
            let cut = heard_cut(frames, position, length);
            for (profile, &attempt) in
                profiles.iter().flat_map(|it| attempts.iter().map(move |attempt| (it, attempt)))
            {
                for rsrp in [None, Some(-110.0)] {
                    let request = request(attempt, |it: &mut Request| it.rsrp = rsrp);
                    let (expected, found) =
                        (whole.check(profile, &request), cut.check(profile, &request));
                    let lacks_more =
                        found.missing.iter().any(|name| !expected.missing.contains(name));
                    if found.answer.outcome != Outcome::Unknown && !lacks_more {
                        assert_eq!(
                            found.answer, expected.answer,
                            "message {position}, {length} octets:\n{found}"
                        );
                        sure += 1;
                    }
                }
            }
        }
    }
    sure
}

fn profiles() -> [Profile; 3] {
    [card(&[3], ""), card(&[3], EAB), "hplmn = '002-02'\naccess_classes = [3, 12]".parse().unwrap()]
}

/// Bars all signalling, but for the second PLMN, whose own entry bars nothing.
fn sib2_with_own_entry() -> Frame {
    use lte::cell::*;
    let entry = json!({"ac-BarringPerPLMN-List-r12": [{"plmn-IdentityIndex-r12": 2}]});
    sib2(patched(barring(json!({"ac-BarringForMO-Signalling": shut()})), &entry))
}

#[test]
fn no_cut_changes_a_sure_verdict() {
    use lte::cell::*;
    let shared = ["001-01", "002-02"];
    let lte = [sib1_eab(&shared), sib2_with_own_entry(), common_eab("a", "0001000000")];
    assert!(count_sure_verdicts(&lte, &profiles()) > 100);
    let nb_iot = [nbiot::cell::sib1(&shared), nbiot::cell::mib(true)];
    assert!(count_sure_verdicts(&nb_iot, &profiles()) > 10);
    assert!(
        count_sure_verdicts(
            &[nr::cell::sib1(&[nr::cell::offers(&shared), nr::cell::shuts(&[3])])],
            &profiles()
        ) > 10
    );
}

#[test]
fn a_bar_before_the_cut_holds_if_nothing_after_it_can_overturn_it() {
    use lte::cell::*;
    let plain = sib2(barring(json!({"ac-BarringForMO-Signalling": shut()})));
    expect(
        &heard_cut(&[sib1(HOME), plain], 1, 8),
        &card(&[3], ""),
        Attempt::Attach,
        "barred (acb)",
    );

    let judged = verdict(
        &heard_cut(&[sib1(HOME), sib2_with_own_entry()], 1, 8),
        &card(&[3], ""),
        Attempt::Attach,
    );
    assert_eq!(judged.answer.outcome, Outcome::Unknown);
    assert!(judged.reason.starts_with("SIB2 is cut short before "), "{judged}");
}

#[test]
fn a_cut_copy_does_not_replace_the_whole_one_that_it_repeats() {
    use lte::cell::*;
    let frames = [sib1(HOME), sib2_with_own_entry(), sib2_with_own_entry()];
    expect(&heard_cut(&frames, 2, 8), &card(&[3], ""), Attempt::Attach, "barred (acb)");
}

#[test]
fn an_nr_sib1_that_is_cut_in_its_radio_settings_still_shows_whether_it_has_barring() {
    let sib1 = nr::cell::sib1(&[nr::cell::radio(json!({}))]);
    assert!(sib1.bytes.len() > 24);
    expect(&heard_cut(&[sib1], 0, 24), &card(&[3], ""), Attempt::Attach, "allowed");
}

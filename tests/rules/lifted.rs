//! What is left of barring that has ended (TS 36.331 5.2.1.7, 5.2.2.4; TS 36.304, 38.304 5.3.1;
//! TS 25.304 5.3.1.1; TS 44.018 3.2.1).

use cellbar::Attempt::*;
use cellbar::{Core, Frame};
use serde_json::json;

use crate::lte::cell::HOME;
use crate::support::*;
use crate::{geran, lte, nbiot, nr, utran};

#[test]
fn a_block_from_an_earlier_spell_of_barring_says_nothing_of_the_next() {
    let nb = || {
        [
            nbiot::cell::sib1(HOME),
            nbiot::cell::common(nbiot::cell::config("a", "0000000100", "00000")),
        ]
    };
    // The start of barring, a block that spares class 3, and the end of barring.
    let spells: [(Frame, Vec<Frame>, Frame); 6] = [
        (nbiot::cell::mib(true), nb().into(), nbiot::cell::mib(false)),
        (nbiot::cell::tdd_mib(0, true, false), nb().into(), nbiot::cell::tdd_mib(0, false, false)),
        (
            nbiot::cell::sib1(HOME),
            [&nb()[..], &[nbiot::cell::mib(true)]].concat(),
            nbiot::cell::quiet_sib1(),
        ),
        (
            lte::cell::sib1_eab(HOME),
            vec![lte::cell::common_eab("a", "0000000100")],
            lte::cell::sib1(HOME),
        ),
        (
            utran::cell::eab_mib(1),
            vec![utran::cell::open(), utran::cell::sib21(&[7])],
            utran::cell::plain_mib(),
        ),
        (geran::cell::announcing(1), vec![geran::cell::si21(&[7])], geran::cell::open()),
    ];
    for (start, blocks, end) in spells {
        let mut frames = [vec![start.clone()], blocks.clone()].concat();
        let device = card(&[3], EAB);
        expect(&heard(frames.clone()), &device, MoData, "allowed");
        frames.extend([at(600, end), at(7200, start)]);
        expect(&heard(frames.clone()), &device, MoData, "unknown");
        frames.extend(blocks);
        expect(&heard(frames), &device, MoData, "allowed");
    }
}

#[test]
fn each_core_of_an_nb_iot_cell_has_its_own_spells() {
    let mib = |fivegc| nbiot::cell::mib_with(0, false, fivegc);
    let question = || request(MoData, |it| it.core = Core::FiveGc);
    let frames = [mib(true), nbiot::cell::sib14(json!({})), mib(true), mib(false), mib(true)];
    expect(&heard(frames[..3].to_vec()), &device(""), question(), "allowed");
    expect(&heard(frames), &device(""), question(), "unknown");
}

#[test]
fn a_device_that_read_a_bar_may_stay_away_after_it_is_lifted() {
    let lte_barred = json!({"cellAccessRelatedInfo": {"cellBarred": "barred"}});
    let nb_barred = nbiot::cell::access(json!({"cellBarred-r13": "barred"}));
    let bar = json!({"notBarred": null, "barred": {"intraFreqCellReselectionInd": "allowed", "t-Barred": "s40"}});
    let utran = |access| utran::cell::sib3(json!({"cellAccessRestriction": access}));
    for (closed, open, seconds) in [
        (lte::cell::sib1_with(HOME, &[lte_barred]), lte::cell::sib1(HOME), 300),
        (lte::cell::sib1(&["001-01!"]), lte::cell::sib1(HOME), 300),
        (nbiot::cell::sib1_with(HOME, &[nb_barred]), nbiot::cell::quiet_sib1(), 300),
        (nr::cell::mib("barred"), nr::cell::mib("notBarred"), 300),
        (utran(json!({"cellBarred": bar})), utran::cell::open(), 40),
        (utran(json!({"cellReservationExtension": "reserved"})), utran::cell::open(), 1280),
    ] {
        let after = |time| {
            let frames = [closed.clone(), at(10, open.clone()), at(12, open.clone())];
            verdict(&later(heard(frames), time), &device(""), MoData)
        };
        assert_eq!(after(9 + seconds).answer.to_string(), "allowed");
        says(&after(9 + seconds), &format!("up to {seconds} s, until {} s", 10 + seconds));
        assert!(!after(10 + seconds).to_string().contains("lifted"));
    }
}

#[test]
fn the_end_of_a_reservation_for_another_network_is_not_noted() {
    let cell =
        heard([lte::cell::sib1(&["001-01", "002-02!"]), lte::cell::sib1(&["001-01", "002-02"])]);
    assert!(!verdict(&cell, &device(""), MoData).to_string().contains("lifted"));
    says(&verdict(&cell, &device(""), on("002-02", MoData)), "lifted");
}

//! Long inputs: a full list of forbidden areas, and more answers than are kept. Forgetting an answer must
//! change no verdict as long as there is one that nothing depends on.

use cellbar::Attempt::*;
use cellbar::Profile;

use super::log::*;
use super::nas::*;
use super::site::*;

/// An update accept with a service gap.
const LIMITING_ACCEPT: &str = "0749 00 6c0121";

/// The log goes on with this message in each of `sites`.
fn in_each(log: &Log, sites: impl Iterator<Item = Site>, message: &str) -> Log {
    sites.fold(log.clone(), |log, site| log.reads(&site).protected(message))
}

/// So many cells of one area, from `first` on.
fn cells(first: &Site, count: usize) -> impl Iterator<Item = Site> + use<> {
    std::iter::successors(Some(first.clone()), |it| Some(it.neighbour())).take(count)
}

/// A cell in each of so many areas.
fn areas(site: &Site, count: u32) -> impl Iterator<Item = Site> {
    (0..count).map(|number| site.in_area(0x100 + number))
}

/// The log goes on with more answers than are kept. They are in another network, and set no bar.
fn overflowed(log: &Log) -> Log {
    in_each(log, cells(&NR.of(HOME).in_area(0x200), 130), "7e004d 09")
}

#[test]
fn the_oldest_of_more_than_40_areas_may_be_dropped() {
    let first = on(&LTE).protected("0744 0f");
    in_each(&first, areas(&LTE, 39), "0744 0f").expect_in(&LTE, Attach, AREA);
    in_each(&first, areas(&LTE, 40), "0744 0f").expect_in(&LTE, Attach, UNKNOWN);
    // Only the entries of the same list count.
    in_each(&first, areas(&LTE, 40), "074b 09").expect_in(&LTE, Attach, AREA);
    in_each(&first, areas(&NR, 40), "7e0044 0f").expect_in(&LTE, Attach, AREA);
}

#[test]
fn a_long_drive_forgets_no_bar_and_no_end_of_one() {
    let (ended, network) = (LTE.in_area(0x60), LTE.of(OTHER));
    let start =
        in_each(&empty(), [LTE, ended.clone()].into_iter(), "0744 0f").protected(UPDATE_ACCEPT);
    let start = start.reads(&network).protected("0744 0b");
    for message in [UPDATE_ACCEPT, SERVICE_ACCEPT, LIMITING_ACCEPT, "074b 0f", "074b 09", "0744 11"]
    {
        let log = in_each(&start, cells(&LTE.in_area(0x200), 141), message);
        log.expect_in(&LTE, Attach, AREA)
            .expect_in(&ended, Attach, ALLOWED)
            .expect_in(&network, Attach, PLMN);
        assert_eq!(log.monitor().nas_events(&Profile::default()).len(), 128);
    }
    in_each(&start, areas(&LTE, 140), "0744 0f").expect_in(&network, Attach, PLMN);
}

#[test]
fn accepts_in_another_network_do_not_displace_the_one_that_freed_this() {
    let freed = on(&LTE).protected("0744 0b").protected(UPDATE_ACCEPT);
    in_each(&freed, cells(&LTE.in_area(0x200).of(OTHER), 141), UPDATE_ACCEPT).expect_in(
        &LTE.elsewhere(),
        Attach,
        ALLOWED,
    );
}

#[test]
fn a_reject_is_not_forgotten_for_a_later_one_that_does_less() {
    let twice = |first: Log, second: &dyn Fn(Log) -> Log| {
        overflowed(&second(first.reads(&LTE.neighbour())))
    };
    twice(on(&LTE).protected("0744 0f 1d06 0000f1200060"), &|log| log.protected("0744 0f"))
        .expect_in(&LTE.in_area(0x60), Attach, AREA);
    twice(on(&LTE).protected("0744 0f"), &|log| log.nas("0744 0f"))
        .at(2 * HOUR)
        .expect_in(&LTE, Attach, AREA);
    // The detach may not have been protected, and then it is ignored.
    twice(on(&LTE).stripped("0744 0f"), &|log| log.stripped("0745 02 530f"))
        .expect_in(&LTE, Attach, AREA);
    twice(on(&LTE).protected("0744 0f"), &|log| log.reads(&NR).protected("7e0044 0f"))
        .expect_in(&LTE, Attach, AREA);
    // The device counts the two.
    twice(on(&LTE).nas("0744 0b"), &|log| log.nas("0744 0b"))
        .at(HOUR)
        .expect_in(&LTE, Attach, UNKNOWN);
    overflowed(&on(&LTE).protected("0745 02")).expect_in(&LTE, Attach, RETRY);
}

#[test]
fn an_accept_that_sets_a_bar_is_not_forgotten() {
    let listing = on(&LTE).protected("0749 00 1d06 0000f1200060");
    let later = |log: &Log| overflowed(&log.reads(&LTE.elsewhere()).protected(UPDATE_ACCEPT));
    let listed = LTE.in_area(0x60);
    later(&listing).expect_in(&listed, Attach, AREA);
    later(&listing.reads(&listed).protected(UPDATE_ACCEPT)).expect_in(&listed, Attach, ALLOWED);
    overflowed(&on(&LTE).protected(LIMITING_ACCEPT).protected(SERVICE_ACCEPT))
        .expect_in(&LTE, MoData, UNKNOWN);
}

#[test]
fn the_accept_that_ended_a_bar_is_not_forgotten_for_one_that_would_not_have() {
    let freed = on(&LTE).protected("0744 0e").reads(&LTE.elsewhere()).protected(UPDATE_ACCEPT);
    let third = freed.reads(&LTE.in_area(0x60));
    let later = [
        freed.clone(),
        freed.reads(&LTE.of(OTHER)).protected(UPDATE_ACCEPT),
        freed.reads(&GSM).nas(LOCATION_ACCEPT),
        third.nas(EMERGENCY_ATTACH).protected(ATTACH_ACCEPT),
    ];
    for log in later {
        overflowed(&log).expect_in(&LTE, Attach, ALLOWED);
    }
    in_each(&freed, areas(&NR, 140), "7e0044 0f").expect_in(&LTE, Attach, ALLOWED);
    // Cause 27 bars the 5G core alone, and cause 42 one radio.
    let on_5g =
        on(&NR).protected("7e0044 1b").reads(&NR.elsewhere()).protected(REGISTRATION_ACCEPT);
    overflowed(&on_5g.reads(&LTE).protected(UPDATE_ACCEPT)).expect_in(&NR, Attach, ALLOWED);
    let on_lte = on(&LTE).protected("0744 2a").reads(&LTE.elsewhere()).protected(UPDATE_ACCEPT);
    overflowed(&on_lte.reads(&NB_IOT).protected(UPDATE_ACCEPT)).expect_in(&LTE, Attach, ALLOWED);
}

#[test]
fn an_accept_that_may_be_another_cards_does_not_displace_a_sure_one() {
    let freed = on(&LTE)
        .nas(ATTACH)
        .protected("0744 0b")
        .reads(&LTE.elsewhere())
        .nas(ATTACH)
        .protected(UPDATE_ACCEPT);
    let both = freed
        .at(MINUTE)
        .nas(OTHER_CARDS_ATTACH)
        .reads(&LTE.in_area(0x60))
        .nas(ATTACH)
        .protected(UPDATE_ACCEPT);
    let own = "imsi = '001010000000003'\nmnc_length = 2".parse().unwrap();
    overflowed(&both.at(HOUR)).by(own).expect_in(&LTE, Attach, ALLOWED);
}

#[test]
fn what_no_longer_counts_goes_before_a_forbidden_area() {
    let (start, far) = (on(&LTE).protected("0744 0f"), LTE.in_area(0x200));
    let renewed =
        in_each(&in_each(&start, cells(&far, 30), "0744 0f"), areas(&NR, 115), "7e0044 0f");
    let accepted = in_each(&start, cells(&far, 110), UPDATE_ACCEPT);
    let accepted = in_each(&accepted.protected("074b 0f"), areas(&NR, 30), "7e0044 0f");
    let after_5gs = start.reads(&NR.in_area(0x200)).protected(REGISTRATION_ACCEPT);
    let after_5gs = in_each(&after_5gs, cells(&far, 130), UPDATE_ACCEPT);
    let released = cells(&far, 130)
        .fold(start, |log, site| log.reads(&site).completes(1, ATTACH).released(None));
    for log in [renewed, accepted, after_5gs, released] {
        log.expect_in(&LTE, Attach, AREA);
    }
}

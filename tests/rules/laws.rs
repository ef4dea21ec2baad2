//! Seeded laws that hold for any LTE cell and any device.

use cellbar::{Attempt, Core, Frame, Monitor, Outcome, Profile, Request};
use proptest::prelude::*;
use proptest::sample::{select, subsequence};
use proptest::strategy::ValueTree;
use proptest::test_runner::{RngSeed, TestRunner};
use serde_json::json;

use crate::lte::cell::*;
use crate::support::*;

#[derive(Clone, Debug)]
struct World {
    plmn: &'static str,
    classes: Vec<u8>,
    eab: bool,
    attempt: Attempt,
    rsrp: Option<f64>,
    factor: &'static str,
    /// Bits of `ac-BarringForSpecialAC` and of `eab-BarringBitmap`.
    special: u16,
    bitmap: u16,
    category: &'static str,
    threshold: Option<&'static str>,
}

prop_compose! {
    fn worlds()(
        plmn in select(&["001-01", "001-02", "002-02", "002-03"][..]),
        (ordinary, special_classes) in (0u8..10, subsequence(vec![11u8, 12, 13, 14, 15], 0..2)),
        eab in any::<bool>(),
        attempt in select(heard([sib1(HOME)]).cells()[0].attempts(Core::Epc)),
        rsrp in prop::option::of(-125.0..-80.0),
        factor in select(&["p00", "p30", "p95"][..]),
        (special, bitmap) in (0u16..32, 0u16..1024),
        category in select(&["a", "b", "c"][..]),
        threshold in prop::option::of(select(&["thresh0", "thresh1", "thresh3"][..])),
    ) -> World {
        let classes = [vec![ordinary], special_classes].concat();
        World { plmn, classes, eab, attempt, rsrp, factor, special, bitmap, category, threshold }
    }
}

impl World {
    fn messages(&self) -> Vec<Frame> {
        let config = config(self.factor, &format!("{:05b}", self.special));
        let acb = barring(json!({"ac-BarringForEmergency": true, "ac-BarringForMO-Data": config}));
        let eab = json!({"eab-Param-r11": {"eab-Common-r11": eab_config(self.category, &format!("{:010b}", self.bitmap))}});
        let by_signal =
            self.threshold.map_or(json!({}), |threshold| json!({"eab-PerRSRP-r15": threshold}));
        vec![
            sib1_eab(&[self.plmn]),
            sib2(patched(acb, &thresholds(&[49, 42, 34], 4))),
            sib14(patched(eab, &by_signal)),
        ]
    }

    fn profile(&self) -> Profile {
        card(&self.classes, &format!("operator_plmns = ['002-02']\nnas.eab = {}", self.eab))
    }

    fn request(&self) -> Request {
        request(self.attempt, |request| request.rsrp = self.rsrp)
    }

    fn answer_of(&self, monitor: &Monitor) -> cellbar::Answer {
        let answer = monitor.check(&self.profile(), &self.request()).answer;
        // Most laws would hold if every answer were unknown. Only the RSRP can be lacking here.
        let lacks_rsrp = self.rsrp.is_none() && self.threshold.is_some();
        assert!(answer.outcome != Outcome::Unknown || lacks_rsrp, "unknown in {self:?}");
        answer
    }

    fn answer(&self) -> cellbar::Answer {
        self.answer_of(&heard(self.messages()))
    }
}

/// The chance of getting through, if it is known.
fn chance(answer: cellbar::Answer) -> Option<f64> {
    match answer.outcome {
        Outcome::Allowed => Some(1.0),
        Outcome::Barred => Some(0.0),
        _ => answer.pass_probability,
    }
}

#[test]
fn the_worlds_give_every_kind_of_answer() {
    let (worlds, mut runner) = (worlds(), TestRunner::deterministic());
    let outcomes =
        (0..300).map(|_| worlds.new_tree(&mut runner).unwrap().current().answer().outcome);
    let outcomes: Vec<Outcome> = outcomes.collect();
    for outcome in Outcome::ALL {
        assert!(outcomes.contains(outcome), "no answer is {outcome}");
    }
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 150, rng_seed: RngSeed::Fixed(22011), failure_persistence: None, ..Default::default() })]

    #[test]
    fn barring_one_more_class_never_opens_access(world in worlds(), ordinary in 0..10, special in 0..5) {
        let stricter = World { bitmap: world.bitmap | 1u16 << ordinary, special: world.special | 1u16 << special, ..world.clone() };
        let (before, after) = (chance(world.answer()), chance(stricter.answer()));
        prop_assert!(before != Some(0.0) || after == Some(0.0));
        prop_assert!(after.unwrap_or(0.0) <= before.unwrap_or(0.0));
    }

    #[test]
    fn a_device_without_eab_is_never_affected_by_sib14(world in worlds()) {
        let world = World { eab: false, ..world };
        let messages = world.messages();
        prop_assert_eq!(world.answer(), world.answer_of(&heard(messages[..2].to_vec())));
        prop_assert_eq!(world.answer(), world.answer_of(&heard(messages.into_iter().chain([eab_paging()]))));
    }

    #[test]
    fn the_order_of_unrelated_messages_does_not_matter(world in worlds(), order in Just((0..6).collect::<Vec<usize>>()).prop_shuffle()) {
        let messages = [world.messages(), vec![mib(0), paging(json!({})), connection_request("mo-Data")]].concat();
        prop_assert_eq!(world.answer_of(&heard(order.iter().map(|&index| messages[index].clone()))), world.answer());
    }

    #[test]
    fn an_answer_given_without_the_rsrp_holds_for_any(world in worlds()) {
        let blind = World { rsrp: None, ..world.clone() }.answer();
        prop_assert!(blind.outcome == Outcome::Unknown || chance(blind) == chance(world.answer()));
    }

    #[test]
    fn the_table_of_who_is_barred_agrees_with_each_verdict(world in worlds()) {
        let world = World { classes: world.classes[..1].to_vec(), ..world };
        let monitor = heard(world.messages());
        let roaming = match world.plmn { "001-01" => "home", "002-02" => "preferred", _ => "other" }.parse().unwrap();
        let who = monitor.cells()[0].who_is_barred(&Default::default(), &world.request(), &[world.attempt]);
        let own = who.groups.iter().filter(|group| {
            group.classes.contains(world.classes[0]) && group.roaming.contains(&roaming) && group.eab != Some(!world.eab)
        });
        let expected = Some(world.answer()).filter(|answer| answer.outcome != Outcome::Allowed);
        prop_assert_eq!(own.map(|group| group.answer).collect::<Vec<_>>(), Vec::from_iter(expected));
    }
}

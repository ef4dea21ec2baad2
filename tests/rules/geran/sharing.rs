//! The networks of SI22, and the values that each inherits (TS 44.018 10.5.2.37m, 10.5.2.37n).

use cellbar::Attempt::*;
use cellbar::typed::geran::*;
use cellbar::{Attempt, Frame, Monitor};

use super::cell::*;
use crate::support::*;

const OLD: &str = "device.network_sharing = false";

/// The class that each value bars: the network's own, whether its domains differ, and that for PS.
type Row = (Option<u8>, bool, Option<u8>);

/// 001-02 to 001-05.
const ROWS: [Row; 4] =
    [(None, true, None), (Some(2), true, Some(3)), (None, false, None), (Some(4), true, None)];

/// The base value bars class 0.
fn shared() -> Frame {
    si3(|si3| {
        si3.control_channel_description.si22ind = true;
        si3.rach_control_parameters.acc = classes(&[0]);
        si3.rest_octets.si21_position = Some(0);
    })
}

fn plmn(mnc: u16, (own, domain_specific, ps): Row) -> AdditionalPlmn {
    with(|plmn: &mut AdditionalPlmn| {
        (plmn.mnc, plmn.domain_specific) = (0xf00 | mnc << 4, domain_specific);
        [plmn.additional_acc, plmn.ps_acc] = [own, ps].map(|class| class.map(|it| classes(&[it])));
    })
}

fn sharing(common_ps: Option<u8>, plmns: Vec<AdditionalPlmn>) -> NetworkSharing {
    with(|sharing: &mut NetworkSharing| {
        (sharing.common_plmn_allowed, sharing.additional_plmns) = (true, plmns);
        sharing.common_plmn_ps_acc = common_ps.map(|class| classes(&[class]));
    })
}

/// The networks of `rows`, two in each instance.
fn networks(common_ps: Option<u8>, rows: &[Row]) -> Vec<Frame> {
    let plmns: Vec<_> = (2..).zip(rows).map(|(mnc, &row)| plmn(mnc, row)).collect();
    let instance = |(index, plmns): (u8, &[AdditionalPlmn])| {
        si22(|rest| {
            (rest.index, rest.count) = (index, (rows.len() as u8 - 1) / 2);
            rest.network_sharing = Some(sharing(common_ps, plmns.to_vec()));
        })
    };
    (0..).zip(plmns.chunks(2)).map(instance).collect()
}

/// The base mask bars class 0.
fn masks(common_ps: Option<u8>, rows: &[Row]) -> Frame {
    let mask = |class: Option<u8>| eab(0, &[class?]);
    let entry = |&(own, domain_specific, ps): &Row| {
        with(|it: &mut AdditionalPlmnEab| {
            (it.additional_eab, it.domain_specific, it.ps_eab) =
                (mask(own), domain_specific, mask(ps))
        })
    };
    si21_with(|rest| {
        rest.eab = mask(Some(0));
        rest.network_sharing = Some(with(|it: &mut NetworkSharingEab| {
            (it.common_plmn_ps_eab, it.additional_plmns) =
                (mask(common_ps), rows.iter().map(entry).collect());
        }));
    })
}

/// The one class that is not allowed, in the CS and in the PS domain.
#[track_caller]
fn hit(cell: &Monitor, toml: &str, plmn: &str) -> [u8; 2] {
    [LocationUpdate, Attach].map(|attempt: Attempt| {
        let answer =
            |class| verdict(cell, &card(&[class], toml), on(plmn, attempt)).answer.to_string();
        let hit: Vec<u8> = (0..6).filter(|&class| answer(class) != "allowed").collect();
        assert!(
            hit.len() == 1 && answer(hit[0]).starts_with("barred"),
            "{plmn} {attempt}: {hit:?}"
        );
        hit[0]
    })
}

/// The classes hit in 001-01 to 001-05, with and without a common PS value.
const EXPECTED: [(Option<u8>, [[u8; 2]; 5]); 2] = [
    (Some(1), [[0, 1], [0, 1], [2, 3], [2, 2], [4, 3]]),
    (None, [[0, 0], [0, 0], [2, 3], [2, 2], [4, 3]]),
];
const PLMNS: [&str; 5] = ["001-01", "001-02", "001-03", "001-04", "001-05"];

#[test]
fn an_omitted_class_list_is_inherited() {
    for (common_ps, expected) in EXPECTED {
        let cell = heard([shared()].into_iter().chain(networks(common_ps, &ROWS)));
        assert_eq!(PLMNS.map(|plmn| hit(&cell, "", plmn)), expected);
        assert_eq!(hit(&cell, OLD, "001-01"), [0, 0]);
    }
    let cell = heard([shared()].into_iter().chain(networks(None, &[(Some(2), true, None)])));
    assert_eq!(hit(&cell, "", "001-02"), [2, 2]);
}

fn open_networks(count: usize) -> impl Iterator<Item = Frame> {
    let si3 = si3(|si3| {
        (si3.control_channel_description.si22ind, si3.rest_octets.si21_position) = (true, Some(0))
    });
    [si3].into_iter().chain(networks(None, &[(None, false, None); 4][..count]))
}

#[test]
fn an_omitted_mask_is_inherited() {
    for (common_ps, expected) in EXPECTED {
        let cell = heard(open_networks(4).chain([masks(common_ps, &ROWS)]));
        assert_eq!(PLMNS.map(|plmn| hit(&cell, EAB, plmn)), expected);
        assert_eq!(hit(&cell, &format!("{EAB}\n{OLD}"), "001-01"), [0, 0]);
    }
}

#[test]
fn lists_of_unequal_length_leave_only_the_base_mask() {
    let cell = heard(open_networks(3).chain([masks(Some(1), &ROWS)]));
    assert_eq!(hit(&cell, EAB, "001-01"), [0, 0]);
    assert_eq!(hit(&cell, EAB, "001-03"), [0, 0]);
}

#[test]
fn without_the_cells_networks_every_entry_is_possible() {
    let cell = heard([masks(None, &[(Some(2), false, None)])]);
    expect(&cell, &card(&[0], EAB), Attach, "unknown");
    expect(&cell, &card(&[2], EAB), Attach, "unknown");
    expect(&cell, &card(&[3], EAB), Attach, "allowed");
    expect(&heard(networks(None, &ROWS)), &card(&[2], ""), MoVoice, "unknown");
}

#[test]
fn an_unread_si22_can_offer_a_plmn_or_replace_a_list() {
    let partial = [shared()].into_iter().chain(networks(None, &ROWS).into_iter().take(1));
    for cell in [heard([shared()]), heard(partial)] {
        expect(&cell, &card(&[3], ""), Attach, "allowed");
        expect(&cell, &card(&[3], ""), on("001-09", Attach), "unknown");
        expect(&cell, &card(&[0], ""), MoVoice, "barred (acb)");
        expect(&cell, &card(&[0], ""), Attach, "unknown");
        expect(&cell, &card(&[0], ""), on("001-09", MoVoice), "unknown");
        expect(&cell, &card(&[0], OLD), Attach, "barred (acb)");
        assert_eq!(verdict(&cell, &card(&[3], ""), MoVoice).missing, ["SI22"]);
        assert_eq!(verdict(&cell, &card(&[3], OLD), MoVoice).missing, [""; 0]);
    }
    expect(&heard([si4(1, "e50000", "")]), &card(&[3], ""), on("001-09", MoVoice), "unknown");
}

#[test]
fn a_plmn_that_is_not_on_offer_leaves_emergency_calls() {
    const LIMITED: &str = "barred (limited-service)";
    let device = card(&[3], "");
    expect(&heard([open()]), &device, on("001-02", MoVoice), LIMITED);
    expect(&heard([open()]), &device, on("001-02", Emergency), "allowed");
    expect(&heard(open_networks(1)), &device, on("001-03", MoVoice), LIMITED);
    expect(&heard(open_networks(1)), &card(&[3], OLD), on("001-02", MoVoice), LIMITED);
    expect(&heard(open_networks(1).chain([open()])), &device, on("001-02", MoVoice), LIMITED);

    let mut closed = sharing(None, vec![plmn(2, (None, false, None))]);
    closed.common_plmn_allowed = false;
    let cell = heard([shared(), si22(|rest| rest.network_sharing = Some(closed))]);
    expect(&cell, &device, on("001-01", MoVoice), LIMITED);
    expect(&cell, &card(&[3], OLD), on("001-01", MoVoice), "allowed");
    assert_eq!(verdict(&cell, &device, MoVoice).plmn, "001-02".parse().ok());
}

#[test]
fn a_repeated_plmn_is_ignored_and_an_mcc_carries_on() {
    let own = |mnc, class| plmn(mnc, (Some(class), false, None));
    let mut abroad = own(1, 3);
    abroad.mcc = Some(0x002);
    for (plmns, expected) in [
        (vec![own(1, 1), own(2, 2)], [("001-01", 0), ("001-02", 2)]),
        (vec![own(2, 1), own(2, 2)], [("001-01", 0), ("001-02", 1)]),
        (vec![abroad, own(2, 4)], [("002-01", 3), ("002-02", 4)]),
    ] {
        let cell =
            heard([shared(), si22(|rest| rest.network_sharing = Some(sharing(None, plmns)))]);
        for (plmn, class) in expected {
            assert_eq!(hit(&cell, "", plmn), [class; 2]);
        }
    }
}

#[test]
fn an_additional_plmn_inherits_every_digit_of_the_mcc() {
    let common = si3(|si3| {
        si3.location_area = LocationArea::new("999-01".parse().unwrap(), 1);
        si3.control_channel_description.si22ind = true;
    });
    let cell = heard([common].into_iter().chain(networks(None, &ROWS[..1])));
    expect(&cell, &card(&[3], ""), on("999-02", LocationUpdate), "allowed");
}

#[test]
fn before_si22_another_plmn_may_have_any_of_the_masks() {
    let open_list = si3(|si3| {
        si3.control_channel_description.si22ind = true;
        si3.rest_octets.si21_position = Some(0);
    });
    let cell = heard([open_list, masks(None, &[(Some(2), false, None)])]);
    expect(&cell, &card(&[0], EAB), on("001-01", LocationUpdate), "barred (eab)");
    expect(&cell, &card(&[0], EAB), on("001-02", LocationUpdate), "unknown");
}

//! Access identities, and the barring check (TS 24.501 4.5.2; TS 38.331 5.3.14).

use cellbar::Attempt::*;
use cellbar::{Device, Request};
use serde_json::json;

use super::cell::*;
use crate::support::*;

#[test]
fn a_listed_category_faces_the_draw_of_its_set() {
    let list = json!([{"accessCategory": 3, "uac-barringInfoSetIndex": 1}, {"accessCategory": 7, "uac-barringInfoSetIndex": 2}]);
    let second = patched(set("p40", "1111111"), &json!({"uac-BarringTime": "s16"}));
    let cell = cell(&[uac(
        json!({"uac-BarringForCommon": list, "uac-BarringInfoSetList": [set("p00", "1111111"), second]}),
    )]);
    expect(&cell, &device(""), Attach, BARRED);
    expect(&cell, &device(""), MoVoice, "allowed");
    let drawn = verdict(&cell, &device(""), MoData);
    assert_eq!(drawn.answer.to_string(), "conditional (uac, 40 % pass)");
    assert_eq!(drawn.answer.backoff_s, Some([11.2, 20.8]));
    says(&drawn, "T390");
}

#[test]
fn without_a_list_nothing_is_barred() {
    expect(&cell(&[]), &device(""), MoData, "allowed");
    expect(&cell(&[uac(json!({}))]), &device(""), MoData, "allowed");
}

#[test]
fn a_plmns_own_entry_never_falls_back_on_the_common_list() {
    let entries = json!([{"plmn-IdentityIndex": 3}, own_entry(2, &[3])]);
    let cell = cell(&[
        offers(&["001-01", "-02", "-03"]),
        shuts(&[7]),
        uac(json!({"uac-BarringPerPLMN-List": entries})),
    ]);
    for (plmn, attach, data) in [
        ("001-01", "allowed", BARRED),
        ("001-02", BARRED, "allowed"),
        ("001-03", "allowed", "allowed"),
    ] {
        expect(&cell, &device(""), on(plmn, Attach), attach);
        expect(&cell, &device(""), on(plmn, MoData), data);
    }
}

#[test]
fn an_implicit_list_starts_at_category_1_and_an_index_past_the_end_bars_nothing() {
    let indices: Vec<u8> =
        (1..=63).map(|category| if [1, 7, 63].contains(&category) { 1 } else { 2 }).collect();
    let entry = json!({"plmn-IdentityIndex": 1, "uac-ACBarringListType": {"uac-ImplicitACBarringList": indices}});
    let cell = cell(&[shuts(&[6]), uac(json!({"uac-BarringPerPLMN-List": [entry]}))]);
    for number in 0..=63 {
        expect(
            &cell,
            &device(""),
            category(number),
            if [1, 7, 63].contains(&number) { BARRED } else { "allowed" },
        );
    }
}

#[test]
fn a_paging_response_passes_where_an_emergency_call_is_barred() {
    let cell = cell(&[shuts(&(1..=63).collect::<Vec<_>>())]);
    expect(&cell, &device(""), PagingResponse, "allowed");
    expect(&cell, &card(&[3, 11], ""), Emergency, BARRED);
}

#[test]
fn each_identity_has_its_own_bit_and_classes_0_to_9_have_none() {
    let mut holders = vec![card(&[3], "mps = true"), card(&[3], "mcs = true")];
    holders.extend((11..=15).map(|class| card(&[3, class], "")));
    for open in 0..7 {
        let bitmap: String = (0..7).map(|bit| if bit == open { '0' } else { '1' }).collect();
        let cell = cell(&[restricts(&[7], set("p00", &bitmap))]);
        for (bit, holder) in holders.iter().enumerate() {
            expect(&cell, holder, MoData, if bit == open { "allowed" } else { BARRED });
        }
        for class in 0..10 {
            expect(&cell, &card(&[class], ""), MoData, BARRED);
        }
        expect(&cell, &card(&[3, 11, 12, 13, 14, 15], "mps = true\nmcs = true"), MoData, "allowed");
        expect(&cell, &cellbar::Profile::default(), MoData, BARRED);
    }
}

#[test]
fn a_bit_of_1_leaves_the_identity_to_the_draw() {
    let cell = cell(&[restricts(&[7], set("p50", "1111111"))]);
    expect(&cell, &card(&[3, 11], "mps = true"), MoData, "conditional (uac, 50 % pass)");
}

#[test]
fn identities_count_only_where_they_are_valid() {
    let cell = cell(&[
        offers(&["001-01", "001-02", "002-02", "003-03"]),
        restricts(&[7], set("p00", "0000000")),
    ]);
    let homes = "ehplmn = ['001-01', '002-02']";
    for (profile, answers) in [
        (card(&[3], &format!("mps = true\n{homes}")), ["allowed", "allowed", "allowed", BARRED]),
        (card(&[3], "mcs = true"), ["allowed", "allowed", BARRED, BARRED]),
        (card(&[3, 11], homes), ["allowed", BARRED, "allowed", BARRED]),
        (card(&[3, 12], homes), ["allowed", "allowed", BARRED, BARRED]),
    ] {
        for (plmn, answer) in ["001-01", "001-02", "002-02", "003-03"].into_iter().zip(answers) {
            expect(&cell, &profile, on(plmn, MoData), answer);
        }
    }
    let noted = |plmn| {
        verdict(&cell, &card(&[3], "mps = true"), on(plmn, MoData))
            .to_string()
            .contains("not valid abroad")
    };
    assert_eq!((noted("001-02"), noted("003-03")), (false, true));
    expect(&cell, &"mps = true".parse().unwrap(), MoData, "unknown");
}

#[test]
fn a_redirect_with_mps_priority_borrows_the_bit_of_identity_1() {
    for (bitmap, answer) in [("0111111", "allowed"), ("1000000", BARRED)] {
        expect(
            &cell(&[restricts(&[7], set("p00", bitmap))]),
            &device(""),
            request(MoData, |r| r.mps_redirect = true),
            answer,
        );
    }
}

#[test]
fn identity_3_has_no_bit_but_a_factor_of_its_own() {
    let roamer = || request(MoData, |r| r.disaster_roaming = true);
    let barring = uac(json!({
        "uac-BarringForCommon": [{"accessCategory": 7, "uac-barringInfoSetIndex": 2}],
        "uac-BarringInfoSetList": [set("p00", "0000000"), set("p00", "0000000")]
    }));
    let with = |sets| {
        cell(&[
            barring.clone(),
            v1700(json!({"uac-BarringInfo-v1700": {"uac-BarringInfoSetList-v1700": sets}})),
        ])
    };
    let factor = json!({"uac-BarringFactorForAI3-r17": "p20"});
    expect(&with(json!([{}, factor])), &device(""), roamer(), "conditional (uac, 20 % pass)");
    expect(&with(json!([{}, factor])), &device(""), MoData, BARRED);
    expect(&with(json!([factor, {}])), &device(""), roamer(), "allowed");
    expect(&cell(&[barring]), &device(""), roamer(), "allowed");
}

#[test]
fn a_connected_device_checks_new_calls_and_sessions_but_not_its_signalling() {
    let cell = cell(&[shuts(&[2, 3, 4, 5, 6, 7])]);
    let connected = |attempt| request(attempt, |r| r.connected = true);
    for attempt in [MoData, MoVoice, MoVideo, MoSms, Emergency] {
        expect(&cell, &device(""), connected(attempt), BARRED);
    }
    expect(&cell, &device(""), connected(Attach), "allowed");
    expect(&cell, &device(""), connected(MoSignalling), "allowed");
    expect(
        &cell,
        &device(""),
        request(Attach, |r| (r.connected, r.access_category) = (true, Some(3))),
        BARRED,
    );
}

#[test]
fn who_is_barred_cites_the_bitmap_if_it_exempts_identity_1_or_2() {
    let table = |bitmap| {
        let monitor = cell(&[restricts(&[7], set("p00", bitmap))]);
        monitor.cells()[0]
            .who_is_barred(&Device::default(), &Request::new(MoData), &[MoData])
            .to_string()
    };
    assert!(
        table("1011111")
            .contains("uac-BarringForAccessIdentity = 1011111 (exempts access identity 2)")
    );
    assert!(!table("1111111").contains("uac-BarringForAccessIdentity"));
}

#[test]
fn decode_explains_categories_and_the_sets_that_they_point_to() {
    let indices: Vec<u8> = (1..=63).map(|category| if category == 4 { 2 } else { 3 }).collect();
    let entry = json!({"plmn-IdentityIndex": 1, "uac-ACBarringListType": {"uac-ImplicitACBarringList": indices}});
    let sets = json!([set("p00", "0101111"), set("p30", "1111111")]);
    let frame = sib1(&[
        shuts(&[7]),
        uac(json!({"uac-BarringPerPLMN-List": [entry], "uac-BarringInfoSetList": sets})),
    ]);
    let tree = cellbar::decode(frame.channel, &frame.bytes).unwrap();
    let meanings: Vec<String> = tree.fields().filter_map(|field| field.meaning()).collect();
    for meaning in [
        "data",
        "category 4 (voice): 30 % pass",
        "category 32 (operator-defined): no such set, so not barred",
        "exempts access identities 1, 11",
    ] {
        assert!(meanings.iter().any(|known| known == meaning), "{meaning} in {meanings:?}");
    }
    assert_eq!(tree.find("uac-barringInfoSetIndex").unwrap().meaning().unwrap(), "0 % pass");
}

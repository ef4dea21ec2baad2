//! LTE on a 5G core (TS 36.331 5.3.16; TS 36.304 5.3.1).

use std::time::Duration;

use cellbar::Attempt::*;
use cellbar::{Channel, Core, Coverage, Frame, Monitor, Timer};
use serde_json::{Value, json};

use super::{BARRED, fivegc};
use crate::lte::cell::*;
use crate::nr::cell::category;
use crate::support::*;

/// A network on the 5G core: `001-01`, or `#2` for the second of the 4G core. `!` after it reserves the
/// cell, and `~` does so under CRS muting.
fn network(text: &str) -> Value {
    let reservation = |mark| {
        if text.ends_with(mark) { "reserved" } else { "notReserved" }
    };
    let name = text.trim_end_matches(['!', '~']);
    let identity = match name.strip_prefix('#') {
        Some(number) => json!({"plmn-Index-r15": number.parse::<u8>().unwrap()}),
        None => json!({"plmn-Identity-r15": plmn(name)}),
    };
    json!({
        "plmn-Identity-5GC-r15": identity,
        "cellReservedForOperatorUse-r15": reservation('!'), "cellReservedForOperatorUse-CRS-r15": reservation('~')
    })
}

/// The change to SIB1 that gives it a 5G core with these groups of networks.
fn core(groups: &[&[&str]]) -> Value {
    let group = |networks: &&[&str]| {
        json!({
            "plmn-IdentityList-r15": networks.iter().map(|text| network(text)).collect::<Value>(),
            "trackingAreaCode-5GC-r15": "000001", "cellIdentity-5GC-r15": {"cellId-Index-r15": 1}
        })
    };
    flags(json!({
        "cellBarred-5GC-r15": "notBarred", "cellBarred-5GC-CRS-r15": "notBarred",
        "cellAccessRelatedInfoList-5GC-r15": groups.iter().map(group).collect::<Value>()
    }))
}

fn flags(members: Value) -> Value {
    extension("v1530", json!({"cellAccessRelatedInfo-5GC-r15": members}))
}

/// The SIB1 of a cell with both cores, with `changes` applied.
fn dual(changes: &[Value]) -> Frame {
    sib1_with(HOME, &[&[core(&[&["#1"]])], changes].concat())
}

fn scheduling() -> Frame {
    dual(&[schedules("sibType25-v1530")])
}

fn set(factor: &str, identities: &str) -> Value {
    json!({"uac-BarringFactor-r15": factor, "uac-BarringTime-r15": "s4", "uac-BarringForAccessIdentity-r15": bits(identities)})
}

fn explicit(categories: &[u8]) -> Value {
    categories
        .iter()
        .map(|category| json!({"accessCategory-r15": category, "uac-barringInfoSetIndex-r15": 1}))
        .collect()
}

/// A SIB25 with these members. By default its one set lets only identity 11 through.
fn sib25(members: Value) -> Frame {
    let plain = json!({"uac-BarringInfoSetList-r15": [set("p00", "1101111")]});
    system_information(&[json!({"sib25-v1530": patched(plain, &members)})])
}

fn shuts(categories: &[u8]) -> Frame {
    sib25(json!({"uac-BarringForCommon-r15": explicit(categories)}))
}

/// The answer to data, and what is missing.
fn state(frames: impl IntoIterator<Item = Frame>) -> String {
    let verdict = verdict(&heard(frames), &device(""), fivegc(MoData));
    format!("{} {:?}", verdict.answer, verdict.missing).replace('"', "")
}

#[test]
fn each_core_has_its_own_barring() {
    let epc =
        [sib2(barring(json!({"ac-BarringForMO-Data": shut()}))), common_eab("a", EVERY_CLASS)];
    let cell = heard([dual(&[schedules("sibType14-v1130")])].into_iter().chain(epc));
    expect(&cell, &card(&[3], EAB), fivegc(MoData), "allowed");
    expect(&cell, &card(&[3], EAB), MoData, "barred (eab)");

    let cell = heard([scheduling(), shuts(&[7])]);
    expect(&cell, &device(""), fivegc(MoData), BARRED);
    expect(&cell, &card(&[3, 11], ""), fivegc(MoData), "allowed");
    expect(&cell, &device(""), fivegc(MoSms), "allowed");
    expect(&cell, &device(""), MoData, "allowed");
    expect(&cell, &device(""), fivegc(MoCsfb), "unknown");
    expect(&cell, &device(""), fivegc(category(7)), BARRED);
    expect(&cell, &device(""), category(7), "unknown");
    says(&verdict(&cell, &device(""), MoData), "only on a 5G core");
    assert_eq!(
        verdict(&heard([shuts(&[7])]), &device(""), MoData).needed[0].kind,
        cellbar::NeedKind::Core
    );
}

#[test]
fn each_core_has_its_own_cell_status() {
    assert_eq!(state([sib1(HOME)]), "barred (unsupported) []");
    let epc_barred = heard([dual(&[json!({"cellAccessRelatedInfo": {"cellBarred": "barred"}})])]);
    expect(&epc_barred, &device(""), fivegc(MoData), "allowed");
    let barred = heard([dual(&[flags(json!({"cellBarred-5GC-r15": "barred"}))])]);
    expect(&barred, &device(""), fivegc(Emergency), "barred (cell-barred)");
    expect(&barred, &device(""), MoData, "allowed");

    let reserved = heard([sib1_with(HOME, &[core(&[&["002-02"], &["#1!"]])])]);
    expect(&reserved, &device(""), fivegc(MoData), "barred (cell-reserved)");
    expect(&reserved, &card(&[3, 11], ""), fivegc(MoData), "allowed");
    expect(&reserved, &device(""), MoData, "allowed");
    assert_eq!(state([sib1_with(&["001-01!"], &[core(&[&["#1"]])])]), "allowed []");
}

#[test]
fn crs_muting_has_flags_of_its_own() {
    let muting =
        extension("v1530", json!({"crs-IntfMitigConfig-r15": {"crs-IntfMitigEnabled": null}}));
    for (change, answer) in [
        (flags(json!({"cellBarred-5GC-CRS-r15": "barred"})), "barred (cell-barred)"),
        (core(&[&["#1~"]]), "barred (cell-reserved)"),
    ] {
        let cell = heard([dual(&[change, muting.clone()])]);
        expect(&cell, &device("crs_muting = true"), fivegc(MoData), answer);
        expect(&cell, &device(""), fivegc(MoData), "allowed");
    }
}

#[test]
fn limited_service_needs_the_5g_cores_own_emergency_support() {
    let with = |change| heard([dual(&[change])]);
    let (epc, own) = (
        json!({"ims-EmergencySupport-r9": "true"}),
        json!({"ims-EmergencySupport5GC-r15": "true"}),
    );
    expect(
        &with(extension("v920", epc)),
        &device(""),
        fivegc(on("002-02", Emergency)),
        "barred (limited-service)",
    );
    expect(&with(extension("v1530", own)), &device(""), fivegc(on("002-02", Emergency)), "allowed");
}

/// A cell whose 5G core has 003-03, 002-03, 002-04 and 001-01, in that order.
fn shared(sib25: Frame) -> Monitor {
    let networks = core(&[&["003-03"], &["#3", "-04", "#1"]]);
    heard([
        sib1_with(&["001-01", "002-02", "-03"], &[networks, schedules("sibType25-v1530")]),
        sib25,
    ])
}

#[test]
fn networks_are_numbered_through_the_5g_lists() {
    let plmns = ["003-03", "002-03", "002-04", "001-01"];
    let implicit: Vec<u8> = (1..=63).map(|category| if category == 7 { 1 } else { 8 }).collect();
    for list in [
        json!({"uac-ExplicitAC-BarringList-r15": explicit(&[7])}),
        json!({"uac-ImplicitAC-BarringList-r15": implicit}),
    ] {
        for (number, own) in (1..).zip(plmns) {
            let entry =
                json!({"plmn-IdentityIndex-r15": number, "uac-AC-BarringListType-r15": list});
            let cell = shared(sib25(
                json!({"uac-BarringForCommon-r15": explicit(&[3]), "uac-BarringPerPLMN-List-r15": [entry]}),
            ));
            for plmn in plmns {
                let [data, attach] =
                    if plmn == own { [BARRED, "allowed"] } else { ["allowed", BARRED] };
                expect(&cell, &device(""), fivegc(on(plmn, MoData)), data);
                expect(&cell, &device(""), fivegc(on(plmn, Attach)), attach);
            }
        }
    }
    expect(
        &shared(shuts(&[3])),
        &device(""),
        fivegc(on("002-02", MoData)),
        "barred (limited-service)",
    );
}

#[test]
fn category_1_and_identity_3_have_their_fields_in_sib25() {
    let category_of = |members| {
        verdict(&shared(sib25(members)), &card(&[3], EAB), fivegc(MoData)).access_category
    };
    let common = json!({"uac-AC1-SelectAssistInfo-r15": {"plmnCommon-r15": "a"}});
    assert_eq!(category_of(common.clone()), Some(1));
    assert_eq!(
        category_of(
            json!({"uac-AC1-SelectAssistInfo-r15": {"individualPLMNList-r15": ["b", "b", "b", "a"]}})
        ),
        Some(1)
    );
    assert_eq!(
        category_of(patched(
            common,
            &json!({"uac-AC1-SelectAssistInfo-r16": ["a", "a", "a", "notConfigured"]})
        )),
        Some(7)
    );

    let disaster = json!({"uac-BarringForCommon-r15": explicit(&[7]), "uac-BarringInfoSetList-v1700": [{"uac-BarringFactorForAI3-r17": "p60"}]});
    let roamer = fivegc(request(MoData, |r| r.disaster_roaming = true));
    expect(&heard([sib25(disaster)]), &device(""), roamer, "conditional (uac, 60 % pass)");
}

#[test]
fn sib25_is_awaited_wherever_sib1_schedules_it() {
    let late = |members| {
        extension("v890", json!({"lateNonCriticalExtension": {"containing": nested(5, members)}}))
    };
    let mapping = json!(["sibType24-v1530", "sibType25-v1530"]);
    for change in [
        schedules("sibType25-v1530"),
        late(json!({"schedulingInfoList-v12j0": [{"sib-MappingInfo-v12j0": mapping}]})),
        late(
            json!({"schedulingInfoListExt-r12": [{"si-Periodicity-r12": "rf16", "sib-MappingInfo-r12": mapping}]}),
        ),
    ] {
        let sib1 = dual(&[change]);
        assert_eq!(state([sib1.clone()]), "unknown [SIB25]");
        assert_eq!(state([shuts(&[7]), sib1]), "barred (uac) []");
    }
    assert_eq!(state([dual(&[])]), "allowed []");
    assert_eq!(state([shuts(&[3])]), "allowed [SIB1]");
    assert_eq!(state([sib2(json!({}))]), "unknown [SIB1, SIB25]");
    for question in
        [PagingResponse.into_request(), category(0), request(Attach, |r| r.connected = true)]
    {
        let verdict = verdict(&heard([scheduling()]), &device(""), fivegc(question));
        assert_eq!((verdict.answer.to_string(), verdict.missing), ("allowed".into(), vec![]));
    }
}

#[test]
fn sib25_changes_by_its_own_notice_and_outside_the_value_tag() {
    let after = |frames: Vec<Frame>| state([scheduling(), shuts(&[7])].into_iter().chain(frames));
    let notice = || paging(nested(6, json!({"uac-ParamModification-r16": "true"})));
    assert_eq!(
        after(vec![dual(&[schedules("sibType25-v1530"), json!({"systemInfoValueTag": 1})])]),
        "barred (uac) []"
    );
    assert_eq!(after(vec![eab_paging()]), "barred (uac) []");
    assert_eq!(after(vec![notice()]), "unknown [SIB25]");
    assert_eq!(after(vec![notice(), shuts(&[3])]), "allowed []");
    assert_eq!(after(vec![notice(), dual(&[])]), "allowed []");
    let mut cell = heard([scheduling(), shuts(&[7]), at(60, scheduling())]);
    cell.advance(Duration::from_secs(3 * 3600 + 59));
    expect(&cell, &device(""), fivegc(MoData), BARRED);
    cell.advance(Duration::from_secs(3 * 3600 + 60));
    expect(&cell, &device(""), fivegc(MoData), "unknown");
}

#[test]
fn barring_by_signal_spares_no_identity_and_needs_no_eab() {
    let cell = |threshold| {
        heard([
            scheduling(),
            sib2(thresholds(&[49, 42, 34], 4)),
            sib25(json!({"ab-PerRSRP-r16": threshold})),
        ])
    };
    let level = |attempt, rsrp| fivegc(request(attempt, |r| r.rsrp = Some(rsrp)));
    let priority = card(&[3, 11], "mps = true");
    for profile in [&device(""), &priority] {
        expect(&cell("thresh2"), profile, level(MoData, -100.0), BARRED);
        expect(&cell("thresh2"), profile, level(MoData, -99.0), "allowed");
        expect(&cell("thresh2"), profile, level(PagingResponse, -100.0), "allowed");
    }
    assert_eq!(verdict(&cell("thresh2"), &priority, level(MoData, -100.0)).answer.backoff_s, None);
    expect(&cell("thresh2"), &device(""), level(Emergency, -100.0), "allowed");
    // Its cause is highPriorityAccess.
    expect(&cell("thresh2"), &priority, level(Emergency, -100.0), BARRED);
    expect(&cell("thresh2"), &device(""), fivegc(MoData), "unknown");
    expect(
        &cell("thresh0"),
        &device(""),
        fivegc(request(MoData, |r| r.coverage = Some(Coverage::Enhanced))),
        BARRED,
    );
}

#[test]
fn the_timers_are_t302_and_t309_even_without_sib25() {
    let rejected = heard([dual(&[]), reject(10, None)]);
    expect(&rejected, &device(""), fivegc(MoData), "barred (t302)");
    // On the 4G core, T302 holds back a paging response.
    expect(&rejected, &device(""), fivegc(PagingResponse), "allowed");
    let running = |timer| fivegc(request(MoData, |r| r.timers = vec![timer]));
    expect(&heard([scheduling()]), &device(""), running(Timer::T309), BARRED);
    expect(&heard([dual(&[])]), &device(""), running(Timer::T303), "allowed");
    expect(&heard([dual(&[])]), &device(""), running(Timer::T3346), "barred (t3346)");
    says(&verdict(&heard([shuts(&[7])]), &device(""), fivegc(MoData)), "T309");
}

#[test]
fn an_iab_node_waits_for_no_sib25() {
    let support =
        extension("v1610", json!({"plmn-IdentityList-v1610": [{"iab-Support-r16": "true"}]}));
    let node = verdict(
        &heard([dual(&[schedules("sibType25-v1530"), support])]),
        &device("iab = true"),
        fivegc(MoData),
    );
    assert_eq!((node.answer.to_string(), node.missing), ("allowed".into(), vec![]));
}

#[test]
fn a_request_is_audited_by_the_rules_of_the_core_that_it_is_bound_for() {
    let to_5gc = |cause: &str| {
        let request = json!({"ue-Identity-r15": {"randomValue": "0102030405"}, "establishmentCause-r15": cause, "spare": "00"});
        let contents = json!({"criticalExtensions": {"rrcConnectionRequest-r15": request}});
        message(Channel::LteUlCcch, &json!({"message": {"c1": {"rrcConnectionRequest": contents}}}))
    };
    let acb = || sib2(barring(json!({"ac-BarringForMO-Signalling": shut()})));
    for core in [Core::Epc, Core::FiveGc] {
        let flagged = |barring, request| violations(&device(""), core, [barring, request]);
        assert_eq!(flagged(shuts(&[3]), to_5gc("mo-Signalling")), [BARRED]);
        assert_eq!(flagged(acb(), connection_request("mo-Signalling")), ["barred (acb)"]);
        assert_eq!(flagged(acb(), to_5gc("mo-Signalling")), [""; 0]);
        assert_eq!(flagged(shuts(&[3]), connection_request("mo-Signalling")), [""; 0]);
    }
    for (cause, categories) in
        [("mo-Data", &[6, 7, 9][..]), ("mo-VoiceCall", &[4, 5]), ("emergency", &[2])]
    {
        assert_eq!(
            violations(&device(""), Core::Epc, [shuts(categories), to_5gc(cause)]),
            [BARRED],
            "{cause}"
        );
        for open in categories {
            let others: Vec<u8> = (1..=9).filter(|category| category != open).collect();
            assert_eq!(
                violations(&device(""), Core::Epc, [shuts(&others), to_5gc(cause)]),
                [""; 0],
                "{cause}"
            );
        }
    }
}

#[test]
fn thresh0_spares_a_device_that_meets_the_normal_criterion() {
    let cell = heard([scheduling(), sib25(json!({"ab-PerRSRP-r16": "thresh0"}))]);
    let mut question = fivegc(MoData);
    question.coverage = Some(Coverage::Enhanced);
    expect(&cell, &device(""), question.clone(), BARRED);
    question.rsrp = Some(-102.0);
    expect(&cell, &device(""), question, "allowed");
    expect(&cell, &device("coverage_enhancement = false"), fivegc(MoData), "allowed");
}

#[test]
fn a_sib25_from_an_earlier_spell_of_barring_is_not_used() {
    let frames = [scheduling(), sib25(json!({})), dual(&[]), scheduling()];
    expect(&heard(frames[..2].to_vec()), &device(""), fivegc(MoData), "allowed");
    expect(&heard(frames), &device(""), fivegc(MoData), "unknown");
}

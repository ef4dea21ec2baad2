//! Access class barring, emergency calls and SSAC (TS 36.331 5.3.3.2, 5.3.3.10, 5.3.3.11).

use cellbar::Attempt::{self, *};
use cellbar::{Monitor, Request, Timer};
use serde_json::{Value, json};

use super::cell::*;
use crate::support::*;

fn cell(changes: Value) -> Monitor {
    heard([sib1(HOME), sib2(changes)])
}

fn data(config: Value) -> Value {
    barring(json!({"ac-BarringForMO-Data": config}))
}

fn running(attempt: Attempt, timer: Timer) -> Request {
    request(attempt, |request| request.timers = vec![timer])
}

#[test]
fn the_factor_scale_is_uneven_and_has_no_hundred() {
    let percent = [0, 5, 10, 15, 20, 25, 30, 40, 50, 60, 70, 75, 80, 85, 90, 95];
    for percent in percent {
        let monitor = cell(data(config(&format!("p{percent:02}"), "00000")));
        let answer = verdict(&monitor, &card(&[3], ""), MoData).answer;
        assert_eq!(answer.pass_probability, Some(f64::from(percent) / 100.0));
        assert_eq!(answer.outcome.name(), if percent == 0 { "barred" } else { "conditional" });
    }
    expect(&cell(json!({})), &card(&[3], ""), MoData, "allowed");
}

#[test]
fn the_back_off_is_from_seven_to_thirteen_tenths_of_the_time() {
    for (time, range) in [("s4", [2.8, 5.2]), ("s64", [44.8, 83.2]), ("s512", [358.4, 665.6])] {
        for factor in ["p00", "p30"] {
            let monitor =
                cell(data(patched(config(factor, "00000"), &json!({"ac-BarringTime": time}))));
            assert_eq!(verdict(&monitor, &card(&[3], ""), MoData).answer.backoff_s, Some(range));
        }
    }
}

#[test]
fn the_leftmost_special_bit_is_class_11_and_zero_exempts() {
    for (bitmap, exempt) in
        [("01111", 11), ("10111", 12), ("11011", 13), ("11101", 14), ("11110", 15)]
    {
        let monitor = cell(data(config("p00", bitmap)));
        for class in 11..=15 {
            let answer = if class == exempt { "allowed" } else { "barred (acb)" };
            expect(&monitor, &card(&[3, class], ""), MoData, answer);
        }
    }
}

#[test]
fn a_special_bit_of_one_leads_to_the_draw_and_is_flagged_above_p00() {
    let monitor = cell(data(config("p50", "11111")));
    expect(&monitor, &card(&[3, 11], ""), MoData, "conditional (acb, 50 % pass)");
    says(&verdict(&monitor, &card(&[3], ""), MoData), "only with all special bits 0");
    for legal in [shut(), config("p50", "00000")] {
        assert!(
            !verdict(&cell(data(legal)), &card(&[3], ""), MoData)
                .to_string()
                .contains("special bits")
        );
    }
}

#[test]
fn the_ordinary_class_plays_no_part() {
    let monitor = cell(data(config("p30", "00000")));
    for class in 0..10 {
        expect(&monitor, &card(&[class], ""), MoData, "conditional (acb, 30 % pass)");
    }
}

#[test]
fn barring_goes_by_call_type_and_signalling_does_not_fall_back_to_data() {
    // Low priority makes the cause delayTolerantAccess, which has no parameters of its own.
    for device in [card(&[3], ""), card(&[3], "nas.low_priority = true")] {
        let monitor = cell(data(shut()));
        for attempt in [Attach, MoSignalling, Emergency, PagingResponse] {
            expect(&monitor, &device, attempt, "allowed");
        }
        for attempt in [MoData, MoVoice, MoVideo, MoSms, MoCsfb] {
            expect(&monitor, &device, attempt, "barred (acb)");
        }
        let monitor = cell(barring(json!({"ac-BarringForMO-Signalling": shut()})));
        expect(&monitor, &device, Attach, "barred (acb)");
        expect(&monitor, &device, MoSignalling, "barred (acb)");
        expect(&monitor, &device, MoData, "allowed");
        expect(&monitor, &device, MoVoice, "allowed");
        expect(
            &monitor,
            &device,
            request(MoVoice, |request| request.via_tau = true),
            "barred (acb)",
        );
    }
}

#[test]
fn cs_fallback_uses_its_own_parameters_if_it_has_any() {
    let device = card(&[3], "");
    let own =
        cell(patched(data(shut()), &json!({"ac-BarringForCSFB-r10": config("p70", "00000")})));
    expect(&own, &device, MoCsfb, "conditional (acb, 70 % pass)");
    says(&verdict(&own, &device, MoData), "; T303 then");
    let borrowed = cell(data(shut()));
    says(&verdict(&borrowed, &device, MoCsfb), "T306 with T303");
    says(&verdict(&borrowed, &device, MoData), "T303 with T306");
    says(&verdict(&borrowed, &card(&[3], "device.csfb = false"), MoData), "; T303 then");
}

#[test]
fn a_per_plmn_entry_is_not_merged_with_the_common_parameters() {
    let common = patched(
        barring(
            json!({"ac-BarringForEmergency": true, "ac-BarringForMO-Signalling": shut(), "ac-BarringForMO-Data": shut()}),
        ),
        &json!({"ssac-BarringForMMTEL-Voice-r9": shut(), "ac-BarringForCSFB-r10": shut()}),
    );
    let monitor = cell(patched(
        common,
        &json!({"ac-BarringPerPLMN-List-r12": [{"plmn-IdentityIndex-r12": 1}]}),
    ));
    for attempt in [Attach, MoData, MoVoice, MoCsfb, Emergency] {
        expect(&monitor, &card(&[3], ""), attempt, "allowed");
    }
}

#[test]
fn every_field_of_a_per_plmn_entry_is_read() {
    let own = |members: Value| {
        cell(
            json!({"ac-BarringPerPLMN-List-r12": [patched(json!({"plmn-IdentityIndex-r12": 1}), &members)]}),
        )
    };
    let info = |members: Value| json!({"ac-BarringInfo-r12": patched(json!({"ac-BarringForEmergency-r12": false}), &members)});
    let device = card(&[3], "");
    expect(
        &own(info(json!({"ac-BarringForEmergency-r12": true}))),
        &device,
        Emergency,
        "barred (acb)",
    );
    expect(
        &own(info(json!({"ac-BarringForMO-Signalling-r12": shut()}))),
        &device,
        Attach,
        "barred (acb)",
    );
    expect(&own(json!({"ac-BarringForCSFB-r12": shut()})), &device, MoCsfb, "barred (acb)");
    expect(
        &own(json!({"ssac-BarringForMMTEL-Voice-r12": shut()})),
        &device,
        MoVoice,
        "barred (ssac)",
    );
    expect(
        &own(json!({"ssac-BarringForMMTEL-Video-r12": shut()})),
        &device,
        MoVideo,
        "barred (ssac)",
    );
    for (flag, skipping) in SKIPS {
        let monitor =
            own(patched(info(json!({"ac-BarringForMO-Data-r12": shut()})), &json!({flag: "true"})));
        expect(&monitor, &device, skipping, "allowed");
        expect(&monitor, &device, MoData, "barred (acb)");
    }
}

const SKIPS: [(&str, Attempt); 3] = [
    ("ac-BarringSkipForMMTELVoice-r12", MoVoice),
    ("ac-BarringSkipForMMTELVideo-r12", MoVideo),
    ("ac-BarringSkipForSMS-r12", MoSms),
];

#[test]
fn a_skip_flag_frees_its_own_service_even_from_running_timers() {
    let device = card(&[3], "");
    for (flag, skipping) in SKIPS {
        let sib2 = sib2(patched(data(shut()), &json!({flag: "true"})));
        let (calm, rejected) =
            (heard([sib1(HOME), sib2.clone()]), heard([sib1(HOME), sib2, reject(10, None)]));
        for (_, attempt) in SKIPS {
            let skips = attempt == skipping;
            expect(&calm, &device, attempt, if skips { "allowed" } else { "barred (acb)" });
            expect(&rejected, &device, attempt, if skips { "allowed" } else { "barred (t302)" });
        }
        expect(&calm, &device, running(skipping, Timer::T303), "allowed");
    }
}

#[test]
fn a_skip_flag_does_not_bypass_eab_or_ssac() {
    let skip = json!({"ac-BarringSkipForMMTELVoice-r12": "true"});
    let monitor = heard([sib1_eab(HOME), sib2(skip.clone()), common_eab("a", EVERY_CLASS)]);
    expect(&monitor, &card(&[3], EAB), MoVoice, "barred (eab)");
    let monitor = cell(patched(skip, &json!({"ssac-BarringForMMTEL-Voice-r9": shut()})));
    expect(&monitor, &card(&[3], ""), MoVoice, "barred (ssac)");
}

#[test]
fn without_sib2_a_timer_may_or_may_not_be_skipped() {
    let device = card(&[3], "");
    let rejected = heard([reject(10, None)]);
    expect(&rejected, &device, MoVoice, "unknown");
    expect(&rejected, &device, MoData, "barred (t302)");
    let calm = heard([sib1(HOME)]);
    expect(&calm, &device, MoVoice, "allowed");
    expect(&calm, &device, running(MoVoice, Timer::T303), "unknown");
}

#[test]
fn a_running_timer_bars_special_classes_too_and_outlasts_the_parameter() {
    let exempting = cell(data(config("p00", "00000")));
    let special = card(&[3, 11], "");
    expect(&exempting, &special, MoData, "allowed");
    expect(&exempting, &special, running(MoData, Timer::T303), "barred (acb)");
    let open = cell(json!({}));
    for (attempt, own) in [
        (MoData, Timer::T303),
        (MoVoice, Timer::T303),
        (Attach, Timer::T305),
        (MoCsfb, Timer::T306),
    ] {
        for timer in [Timer::T303, Timer::T305, Timer::T306] {
            expect(
                &open,
                &special,
                running(attempt, timer),
                if timer == own { "barred (acb)" } else { "allowed" },
            );
        }
        expect(&open, &special, running(attempt, Timer::T302), "barred (t302)");
    }
}

#[test]
fn an_mps_redirect_borrows_the_bits_of_classes_12_to_14() {
    let redirected = || request(MoData, |request| request.mps_redirect = true);
    for (bitmap, answer) in [("10111", "allowed"), ("11101", "allowed"), ("01110", "barred (acb)")]
    {
        let monitor = cell(data(config("p00", bitmap)));
        expect(&monitor, &card(&[3], ""), redirected(), answer);
        expect(&monitor, &card(&[3], ""), MoData, "barred (acb)");
    }
}

#[test]
fn emergency_barring_follows_the_flag_and_the_special_bits_of_data() {
    let flagged = |data: Option<Value>| {
        let data = data.map_or(json!({}), |config| json!({"ac-BarringForMO-Data": config}));
        cell(barring(patched(json!({"ac-BarringForEmergency": true}), &data)))
    };
    expect(&flagged(None), &card(&[3], ""), Emergency, "barred (acb)");
    expect(&flagged(None), &card(&[3, 12], ""), Emergency, "allowed");
    let one_open = flagged(Some(config("p00", "10111")));
    expect(&one_open, &card(&[3, 11, 12], ""), Emergency, "allowed");
    expect(&one_open, &card(&[3, 11], ""), Emergency, "barred (acb)");
    // The factor is not used: there is no draw.
    expect(&flagged(Some(config("p95", "00000"))), &card(&[3], ""), Emergency, "barred (acb)");
    assert_eq!(verdict(&one_open, &card(&[3], ""), Emergency).answer.backoff_s, None);
}

#[test]
fn t302_bars_everything_but_emergency_calls_until_it_ends() {
    let mut monitor = heard([sib1(HOME), sib2(json!({})), at(5, reject(10, None))]);
    let device = card(&[3, 11], "");
    monitor.advance(std::time::Duration::from_millis(14_999));
    for attempt in [Attach, MoData, MoVoice, MoCsfb, PagingResponse] {
        expect(&monitor, &device, attempt, "barred (t302)");
    }
    expect(&monitor, &device, Emergency, "allowed");
    assert!(
        verdict(&monitor, &device, Attach)
            .to_string()
            .contains("taken as addressed to this device")
    );
    monitor.advance(std::time::Duration::from_secs(15));
    expect(&monitor, &device, Attach, "allowed");
}

#[test]
fn a_video_call_takes_the_video_test_alone() {
    let voice_only = cell(json!({"ssac-BarringForMMTEL-Voice-r9": shut()}));
    let device = card(&[3], "");
    expect(&voice_only, &device, MoVoice, "barred (ssac)");
    for attempt in [MoVideo, MoData, MoSms, Emergency] {
        expect(&voice_only, &device, attempt, "allowed");
    }
    expect(&voice_only, &card(&[3], "device.ssac = false"), MoVoice, "allowed");
    let video_only = cell(json!({"ssac-BarringForMMTEL-Video-r9": config("p00", "01111")}));
    expect(&video_only, &device, MoVideo, "barred (ssac)");
    expect(&video_only, &card(&[3, 11], ""), MoVideo, "allowed");
    let open = cell(json!({}));
    expect(&open, &device, running(MoVoice, Timer::Ty), "barred (ssac)");
    expect(&open, &device, running(MoVideo, Timer::Ty), "allowed");
    expect(&open, &device, running(MoVideo, Timer::Tx), "barred (ssac)");
}

#[test]
fn ssac_and_class_barring_multiply_unless_skipped_or_connected() {
    let slow = patched(config("p50", "00000"), &json!({"ac-BarringTime": "s16"}));
    let both =
        patched(data(config("p30", "00000")), &json!({"ssac-BarringForMMTEL-Voice-r9": slow}));
    let device = card(&[3], "");
    expect(&cell(both.clone()), &device, MoVoice, "conditional (acb, 15 % pass)");
    assert_eq!(verdict(&cell(both.clone()), &device, MoVoice).answer.backoff_s, Some([2.8, 20.8]));
    let connected = |attempt| request(attempt, |request| request.connected = true);
    expect(&cell(both.clone()), &device, connected(MoVoice), "conditional (ssac, 50 % pass)");
    expect(&cell(both.clone()), &device, connected(MoData), "allowed");
    let skipped = patched(both.clone(), &json!({"ac-BarringSkipForMMTELVoice-r12": "true"}));
    expect(&cell(skipped), &device, MoVoice, "conditional (ssac, 50 % pass)");
    let milder = patched(both, &data(config("p80", "00000")));
    expect(&cell(milder), &device, MoVoice, "conditional (ssac, 40 % pass)");
}

#[test]
fn of_two_equal_draws_the_first_is_the_cause() {
    let half = || config("p50", "00000");
    let ssac = json!({"ssac-BarringForMMTEL-Voice-r9": half()});
    let monitor = cell(patched(barring(json!({"ac-BarringForMO-Data": half()})), &ssac));
    expect(&monitor, &card(&[3], ""), MoVoice, "conditional (ssac, 25 % pass)");
}

//! Access class barring, which goes by call type (TS 36.331 5.3.3.2, 5.3.3.11).

use super::{ESTABLISHMENT, SIB2, Sib2, VALIDITY};
use crate::barring::checks::{factor, plmn_selection, subscriber, timers};
use crate::barring::engine::context::Context;
use crate::barring::engine::rule::{Flow, Rule};
use crate::barring::engine::unknowns::MissingFact;
use crate::barring::{Attempt, Cause, Need, Timer};
use crate::base::AccessClasses;
use crate::codec::tree::{MaybeField, View};
use crate::message::rrc::lte::view::{AcBarringConfig, AcBarringPerPlmnR12};
use crate::message::rrc::meaning::exempt_classes;

static ACB: Rule = Rule::new("access class barring", "TS 36.331 5.3.3.11");
static EMERGENCY: Rule = Rule::new("emergency barring", "TS 36.331 5.3.3.2");
static LEGAL: Rule = Rule::new("access class barring", "TS 36.331 6.3.1");

const SKIP: MissingFact = MissingFact {
    rule: &ESTABLISHMENT,
    what: "whether SIB2 lets this service skip the timer",
    why: "is not known",
    assumed: "it does",
    need: Need::message("SIB2"),
};

/// The barring parameters of the selected network. All are absent if SIB2 is not held.
pub(super) struct Parameters<'a> {
    /// Whether SIB2 is held.
    held: bool,
    /// The network's own entry, if the parameters come from one.
    entry: Option<AcBarringPerPlmnR12<'a>>,
    emergency: MaybeField<'a>,
    signalling: AcBarringConfig<'a>,
    data: AcBarringConfig<'a>,
    csfb: AcBarringConfig<'a>,
    skip_voice: MaybeField<'a>,
    skip_video: MaybeField<'a>,
    skip_sms: MaybeField<'a>,
    pub ssac_voice: AcBarringConfig<'a>,
    pub ssac_video: AcBarringConfig<'a>,
}

impl<'a> Parameters<'a> {
    /// A network's own entry replaces the common parameters whole: nothing is merged.
    pub(super) fn select(context: &mut Context<'a>) -> Self {
        let sib2: Sib2<'_> = context.block(SIB2, &VALIDITY);
        let entry = plmn_selection::entry_with_index(
            context,
            sib2.ac_barring_per_plmn_list_r12(),
            AcBarringPerPlmnR12::plmn_identity_index_r12,
        );
        match entry {
            Some(own) => Self {
                held: true,
                entry,
                emergency: own.ac_barring_info_r12().ac_barring_for_emergency_r12(),
                signalling: own.ac_barring_info_r12().ac_barring_for_mo_signalling_r12(),
                data: own.ac_barring_info_r12().ac_barring_for_mo_data_r12(),
                csfb: own.ac_barring_for_csfb_r12(),
                skip_voice: own.ac_barring_skip_for_mmtel_voice_r12(),
                skip_video: own.ac_barring_skip_for_mmtel_video_r12(),
                skip_sms: own.ac_barring_skip_for_sms_r12(),
                ssac_voice: own.ssac_barring_for_mmtel_voice_r12(),
                ssac_video: own.ssac_barring_for_mmtel_video_r12(),
            },
            None => Self {
                held: sib2.is_present(),
                entry,
                emergency: sib2.ac_barring_info().ac_barring_for_emergency(),
                signalling: sib2.ac_barring_info().ac_barring_for_mo_signalling(),
                data: sib2.ac_barring_info().ac_barring_for_mo_data(),
                csfb: sib2.ac_barring_for_csfb_r10(),
                skip_voice: sib2.ac_barring_skip_for_mmtel_voice_r12(),
                skip_video: sib2.ac_barring_skip_for_mmtel_video_r12(),
                skip_sms: sib2.ac_barring_skip_for_sms_r12(),
                ssac_voice: sib2.ssac_barring_for_mmtel_voice_r9(),
                ssac_video: sib2.ssac_barring_for_mmtel_video_r9(),
            },
        }
    }
}

pub(super) fn check(context: &mut Context<'_>) -> Flow {
    let attempt = context.attempt();
    if attempt == Attempt::PagingResponse {
        timers::wait_for(context, Timer::T302, &ESTABLISHMENT, Cause::T302)?;
        context.ok(&ESTABLISHMENT, "a paging response is not subject to class barring", &[]);
        return Ok(());
    }
    let set = Parameters::select(context);
    if let Some(entry) = set.entry {
        let text = "this PLMN's own entry replaces the common barring parameters";
        context.ok(&ESTABLISHMENT, text, &[entry.plmn_identity_index_r12()]);
    }
    // Only CS fallback borrows another call type's parameters, and then the two timers run together.
    let csfb_follows = !set.csfb.is_present() && context.device().csfb;
    let signalling = CallType {
        calls: "signalling",
        config: set.signalling,
        timer: Timer::T305,
        starts: "T305",
    };
    let data = CallType {
        calls: "data",
        config: set.data,
        timer: Timer::T303,
        starts: if csfb_follows { "T303 with T306" } else { "T303" },
    };
    let skip = match attempt {
        Attempt::Emergency => return emergency(context, &set),
        Attempt::Attach | Attempt::MoSignalling => return signalling.check(context),
        Attempt::MoCsfb if set.csfb.is_present() => {
            return CallType {
                calls: "CS fallback",
                config: set.csfb,
                timer: Timer::T306,
                starts: "T306",
            }
            .check(context);
        }
        Attempt::MoCsfb => {
            return CallType {
                calls: "CS fallback, which counts as data here",
                timer: Timer::T306,
                starts: "T306 with T303",
                ..data
            }
            .check(context);
        }
        Attempt::MoVoice => set.skip_voice,
        Attempt::MoVideo => set.skip_video,
        Attempt::MoSms => set.skip_sms,
        _ => return data.check(context),
    };
    let call_type = if context.request.via_tau { signalling } else { data };
    // A skip flag bypasses the running timers too.
    let timer_runs =
        timers::is_running(context, Timer::T302) || timers::is_running(context, call_type.timer);
    if skip.is_present() {
        context.ok(&ESTABLISHMENT, "this service skips access class barring", &[skip]);
        Ok(())
    } else if !set.held && timer_runs && context.assume(SKIP, 2, &[]) == 0 {
        Ok(())
    } else {
        call_type.check(context)
    }
}

/// An emergency call faces no draw and no timer.
fn emergency(context: &mut Context<'_>, set: &Parameters<'_>) -> Flow {
    if !set.emergency.is_true() {
        if set.held {
            context.ok(&EMERGENCY, "emergency calls are open", &[set.emergency]);
        }
        return Ok(());
    }
    let special = subscriber::special_classes(context);
    let bitmap = set.data.ac_barring_for_special_ac();
    let open = if bitmap.is_present() { special & exempt_classes(bitmap) } else { special };
    if !open.is_empty() {
        context.ok(
            &EMERGENCY,
            format_args!("emergency calls stay open for {}", open.in_words()),
            &[set.emergency, bitmap],
        );
        return Ok(());
    }
    let fields = if special.is_empty() { &[set.emergency][..] } else { &[set.emergency, bitmap] };
    Err(context
        .bar(&EMERGENCY, Cause::Acb, "emergency calls are barred", fields)
        .lifts("SIB2 clears ac-BarringForEmergency"))
}

/// The barring of one call type.
#[derive(Clone, Copy)]
struct CallType<'a> {
    calls: &'static str,
    config: AcBarringConfig<'a>,
    /// The timer that bars this call type.
    timer: Timer,
    /// The timers that a failed draw starts.
    starts: &'static str,
}

impl CallType<'_> {
    /// 5.3.3.11. The device's class in 0..9 plays no part.
    fn check(self, context: &mut Context<'_>) -> Flow {
        let Self { calls, config, timer, starts } = self;
        // The timers come first, so they bar classes 11 to 15 too, whatever SIB2 says by now.
        timers::wait_for(context, Timer::T302, &ACB, Cause::T302)?;
        timers::wait_for(context, timer, &ACB, Cause::Acb)?;
        if !config.is_present() {
            if config.untyped().nearest().is_some() {
                context.ok(&ACB, format_args!("no class barring for {calls}"), &[config.untyped()]);
            }
            return Ok(());
        }
        context.ok(&ACB, format_args!("class barring applies to {calls}"), &[config.untyped()]);
        if is_exempt(context, &ACB, config) {
            return Ok(());
        }
        let bitmap = config.ac_barring_for_special_ac();
        if context.request.mps_redirect
            && exempt_classes(bitmap).intersects(AccessClasses::from_iter(12..=14))
        {
            context
                .ok(&ACB, "exempt after a redirect with MPS priority", &[bitmap])
                .given("request mps_redirect");
            return Ok(());
        }
        factor::draw(
            context,
            &ACB,
            Cause::Acb,
            [config.ac_barring_factor(), config.ac_barring_time()],
            starts,
            SIB2.name,
        )
    }
}

/// Whether a valid special class has a 0 in the bitmap. A 1 does not bar: it leaves the device to the draw.
pub(super) fn is_exempt(
    context: &mut Context<'_>,
    rule: &Rule,
    config: AcBarringConfig<'_>,
) -> bool {
    let (factor, bitmap) = (config.ac_barring_factor(), config.ac_barring_for_special_ac());
    if !factor.is("p00") && exempt_classes(bitmap) != AccessClasses::SPECIAL {
        context.note(
            &LEGAL,
            "a cell may send a factor above 0 % only with all special bits 0",
            &[factor, bitmap],
        );
    }
    let exempt = subscriber::special_classes(context) & exempt_classes(bitmap);
    if !exempt.is_empty() {
        context.ok(rule, format_args!("exempt by {}", exempt.in_words()), &[bitmap]);
    }
    !exempt.is_empty()
}

//! A device's log, written step by step, and the questions that the tests ask of it.

use std::time::Duration;

use cellbar::{
    Attempt, Channel, Event, EventKind, Frame, Monitor, NasEvent, Profile, Radio, Request,
    Timeline, Verdict,
};

use super::site::Site;
use super::{nas, rrc};
use crate::support::{Question, card};

pub const ALLOWED: &str = "allowed";
pub const UNKNOWN: &str = "unknown";
pub const AREA: &str = "barred (forbidden-area)";
pub const PLMN: &str = "barred (forbidden-plmn)";
pub const CARD: &str = "barred (card-invalid)";
pub const RETRY: &str = "barred (retry-wait)";
pub const REFUSED: &str = "barred (service-refused)";
pub const T3346: &str = "barred (t3346)";
pub const T3246: &str = "barred (t3246)";
pub const T3448: &str = "barred (t3448)";

pub const MINUTE: u64 = 60;
pub const HOUR: u64 = 3600;

/// Each step returns a longer log, so one log can go on in several ways.
#[derive(Clone)]
pub struct Log {
    /// `None` stands for a restart.
    frames: Vec<Option<Frame>>,
    now: Duration,
    radio: Radio,
    profile: Profile,
}

/// A log of a device of 001-01 with class 3, which has heard nothing.
pub fn empty() -> Log {
    Log { frames: Vec::new(), now: Duration::ZERO, radio: Radio::Lte, profile: card(&[3], "") }
}

/// The same device, when it has read this cell.
pub fn on(site: &Site) -> Log {
    empty().reads(site)
}

impl Log {
    pub fn by(&self, profile: Profile) -> Self {
        Self { profile, ..self.clone() }
    }

    /// What follows happens this many seconds after the start.
    pub fn at(&self, seconds: u64) -> Self {
        Self { now: Duration::from_secs(seconds), ..self.clone() }
    }

    pub fn then(&self, frame: Frame) -> Self {
        let mut log = self.clone();
        log.frames.push(Some(frame.at(self.now).numbered(self.frames.len() as u64 + 1)));
        log
    }

    pub fn restarts(&self) -> Self {
        let mut log = self.clone();
        log.frames.push(None);
        log
    }

    pub fn reads(&self, site: &Site) -> Self {
        let log = site.broadcast().into_iter().fold(self.clone(), |log, frame| log.then(frame));
        Self { radio: site.radio, ..log }
    }

    /// A NAS message alone, as it was sent.
    pub fn nas(&self, hex: &str) -> Self {
        let channel = match &hex[..2] {
            "7e" => Channel::Nas5gs,
            "05" | "08" => Channel::GsmDtap,
            _ => Channel::NasEps,
        };
        self.then(frame(channel, hex))
    }

    /// An EPS message alone, from a log that removes security headers.
    pub fn stripped(&self, hex: &str) -> Self {
        self.then(frame(Channel::NasEpsPlain, hex))
    }

    /// A message of the network with integrity protection, which on 2G and 3G only UTRAN has.
    pub fn protected(&self, hex: &str) -> Self {
        match &hex[..2] {
            "05" | "08" => self.then(rrc::checked_downlink(hex)),
            _ => self.nas(&nas::protected(hex)),
        }
    }

    pub fn asks(&self, cause: &str) -> Self {
        self.then(rrc::request(self.radio, cause))
    }

    /// The device completes a connection with the cell's network number `plmn`, and this NAS request.
    pub fn completes(&self, plmn: u8, request: &str) -> Self {
        self.then(rrc::complete(self.radio, plmn, request))
    }

    /// A whole setup for signalling, in the cell's first network.
    pub fn connects(&self, request: &str) -> Self {
        let cause = if self.radio == Radio::Utran { "registration" } else { "mo-Signalling" };
        self.asks(cause).completes(1, request)
    }

    /// A NAS message of the network inside RRC.
    pub fn receives(&self, hex: &str) -> Self {
        self.then(rrc::downlink(self.radio, hex))
    }

    pub fn released(&self, extended_wait: Option<u16>) -> Self {
        self.then(rrc::release(self.radio, extended_wait))
    }

    /// An AT command or response.
    pub fn line(&self, text: &str) -> Self {
        self.then(Frame::new(Channel::At, text.as_bytes().to_vec()))
    }

    /// The same log of a device that is configured for low priority.
    pub fn by_low_priority(&self) -> Self {
        self.by(card(&[3], "nas.low_priority = true"))
    }

    pub fn monitor(&self) -> Monitor {
        let mut monitor = Monitor::new();
        for frame in &self.frames {
            match frame {
                Some(frame) => monitor.feed(frame.clone()).unwrap(),
                None => monitor.restart(),
            }
        }
        monitor.advance(self.now);
        monitor
    }

    /// The verdict in the cell last heard.
    pub fn verdict(&self, question: impl Question) -> Verdict {
        self.monitor().check(&self.profile, &question.into_request())
    }

    #[track_caller]
    pub fn expect(&self, question: impl Question, answer: &str) -> Self {
        let verdict = self.verdict(question);
        assert_eq!(verdict.answer.to_string(), answer, "at {:?}\n{verdict}", self.now);
        self.clone()
    }

    /// Asserts the answer that the device would get if it read this cell now.
    #[track_caller]
    pub fn expect_in(&self, site: &Site, question: impl Question, answer: &str) -> Self {
        self.reads(site).expect(question, answer);
        self.clone()
    }

    /// Asserts that `answer` holds in the second before `sure_until`, that the verdict is unknown from then
    /// on, and that it is allowed at `until`.
    #[track_caller]
    pub fn expect_range(
        &self,
        site: &Site,
        attempt: Attempt,
        answer: &str,
        [sure_until, until]: [u64; 2],
    ) {
        self.at(sure_until - 1).expect_in(site, attempt, answer);
        if sure_until < until {
            self.at(sure_until).expect_in(site, attempt, UNKNOWN);
            self.at(until - 1).expect_in(site, attempt, UNKNOWN);
        }
        self.at(until).expect_in(site, attempt, ALLOWED);
    }

    pub fn refusals(&self) -> Vec<NasEvent> {
        self.monitor().refusals(&self.profile)
    }

    /// How many times each refusal was given.
    pub fn counts(&self) -> Vec<u32> {
        self.refusals().iter().map(|refusal| refusal.count).collect()
    }

    /// What a timeline of attach attempts reports, until every bar has run out.
    pub fn events(&self) -> Vec<Event> {
        self.events_for(Request::new(Attempt::Attach))
    }

    /// The same in these circumstances.
    pub fn events_for(&self, request: Request) -> Vec<Event> {
        let mut timeline = Timeline::new(self.profile.clone(), request, &[Attempt::Attach]);
        for frame in &self.frames {
            match frame {
                Some(frame) => timeline.feed(frame.clone()).unwrap(),
                None => timeline.restart(),
            }
        }
        timeline.run_out();
        timeline.events()
    }

    pub fn violations(&self) -> Vec<String> {
        let flagged = self.events().into_iter().filter(|it| it.kind == EventKind::Violation);
        flagged.map(|event| event.verdict.answer.to_string()).collect()
    }
}

fn frame(channel: Channel, hex: &str) -> Frame {
    Frame::new(channel, hex::decode(hex.replace(' ', "")).unwrap())
}

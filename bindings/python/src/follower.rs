//! A monitor or a timeline, and the questions that are put to it.

use std::time::{Duration, Instant};

use cellbar::{
    Attempt, Cell, Core, Coverage, Domain, EventKind, Group, Monitor, Plmn, Request, Timeline,
    Timer, Verdict,
};
use pyo3::prelude::*;

use crate::documents::Profile;
use crate::errors::{self, to_json};
use crate::stream::Stream;

/// How long the work goes on before Python gets to answer Ctrl-C.
const SLICE: Duration = Duration::from_millis(50);

/// The keyword arguments of `check`.
#[derive(Default, serde::Deserialize)]
#[serde(default, deny_unknown_fields)]
struct Question {
    attempts: Vec<Attempt>,
    plmn: Option<Plmn>,
    domain: Option<Domain>,
    rsrp: Option<f64>,
    rsrq: Option<f64>,
    coverage: Option<Coverage>,
    override_eab: bool,
    acdc_category: Option<u8>,
    access_category: Option<u8>,
    core: Option<Core>,
    connected: bool,
    via_tau: bool,
    mps_redirect: bool,
    disaster_roaming: bool,
    timers: Vec<Timer>,
    strict: bool,
    broadcast_only: bool,
}

/// The circumstances in a question, and the attempts that it names, if any.
fn parse(py: Python<'_>, json: &str) -> PyResult<(Request, Option<Vec<Attempt>>)> {
    // By way of a value, so that an error has no position in a text that the user never saw.
    let question = serde_json::from_str(json).and_then(serde_json::from_value);
    let question: Question = question.map_err(|error| errors::usage(py, error))?;
    let mut request = Request::new(Attempt::Attach);
    request.plmn = question.plmn;
    request.domain = question.domain;
    request.rsrp = question.rsrp;
    request.rsrq = question.rsrq;
    request.coverage = question.coverage;
    request.override_eab = question.override_eab;
    request.acdc_category = question.acdc_category;
    request.access_category = question.access_category;
    request.core = question.core.unwrap_or(request.core);
    request.connected = question.connected;
    request.via_tau = question.via_tau;
    request.mps_redirect = question.mps_redirect;
    request.disaster_roaming = question.disaster_roaming;
    request.timers = question.timers;
    request.strict = question.strict;
    request.broadcast_only = question.broadcast_only;
    // An access category takes the place of the attempt, so one attempt is enough.
    let by_default = request.access_category.map(|_| vec![Attempt::MoData]);
    Ok((request, Some(question.attempts).filter(|it| !it.is_empty()).or(by_default)))
}

fn duration(py: Python<'_>, seconds: f64) -> PyResult<Duration> {
    Duration::try_from_secs_f64(seconds)
        .map_err(|_| errors::usage(py, "a time is a number of seconds, 0 or more"))
}

/// A result as JSON, and as text.
type Described = (String, String);

/// A line of `check --format json`. It has groups if nothing was said of the device.
#[derive(serde::Serialize)]
struct Line {
    #[serde(flatten)]
    verdict: Verdict,
    #[serde(skip_serializing_if = "Option::is_none")]
    groups: Option<Vec<Group>>,
}

#[pyclass(module = "cellbar._native")]
pub(crate) struct Follower(State);

enum State {
    Monitor(Box<Monitor>),
    Timeline(Box<Timeline>),
}

impl Follower {
    fn monitor(&self) -> &Monitor {
        match &self.0 {
            State::Monitor(monitor) => monitor,
            State::Timeline(timeline) => timeline.monitor(),
        }
    }
}

#[pymethods]
impl Follower {
    #[new]
    fn new() -> Self {
        Self(State::Monitor(Box::default()))
    }

    /// One that also keeps the events of a device's verdicts.
    #[staticmethod]
    fn with_events(py: Python<'_>, profile: &Profile, question: &str) -> PyResult<Self> {
        let (request, attempts) = parse(py, question)?;
        let attempts = attempts.as_deref().unwrap_or(Attempt::ALL);
        Ok(Self(State::Timeline(Box::new(Timeline::new(profile.0.clone(), request, attempts)))))
    }

    /// Takes in the stream's messages for a short while, leaving out those after `until`.
    fn follow(&mut self, py: Python<'_>, stream: &mut Stream, until: Option<f64>) -> PyResult<()> {
        let until = until.map_or(Ok(Duration::MAX), |seconds| duration(py, seconds))?;
        let started = Instant::now();
        py.detach(|| {
            while !stream.is_empty() && started.elapsed() < SLICE {
                // The stream reports a message that does not decode.
                let _ = match (stream.step().filter(|it| it.frame.time <= until), &mut self.0) {
                    (Some(record), State::Monitor(monitor)) => monitor.observe(&record),
                    (Some(record), State::Timeline(timeline)) => timeline.observe(&record),
                    (None, _) => Ok(()),
                };
            }
        });
        stream.check(py)
    }

    fn advance(&mut self, py: Python<'_>, seconds: f64) -> PyResult<()> {
        let time = duration(py, seconds)?;
        py.detach(|| match &mut self.0 {
            State::Monitor(monitor) => monitor.advance(time),
            State::Timeline(timeline) => timeline.advance(time),
        });
        Ok(())
    }

    fn run_out(&mut self, py: Python<'_>) {
        if let State::Timeline(timeline) = &mut self.0 {
            py.detach(|| timeline.run_out());
        }
    }

    fn restart(&mut self) {
        match &mut self.0 {
            State::Monitor(monitor) => monitor.restart(),
            State::Timeline(timeline) => timeline.restart(),
        }
    }

    fn now(&self) -> f64 {
        self.monitor().now().as_secs_f64()
    }

    fn forgotten_cells(&self) -> u64 {
        self.monitor().forgotten_cells()
    }

    /// Takes the events that `timeline` prints, each with the text of its verdict.
    fn events(&mut self, py: Python<'_>) -> PyResult<Vec<Described>> {
        let State::Timeline(timeline) = &mut self.0 else { return Ok(Vec::new()) };
        let events = timeline.events().into_iter().filter(|it| it.kind != EventKind::Refinement);
        events.map(|event| Ok((to_json(py, &event)?, event.verdict.to_string()))).collect()
    }

    /// The names of the cells, each with the number by which `verdicts` is asked for it.
    fn cells(&self) -> Vec<(usize, Option<String>)> {
        let cells = self.monitor().cells().into_iter();
        cells.map(|cell| (cell.number(), cell.id().map(|id| id.to_string()))).collect()
    }

    /// The verdicts that `check` prints for the cells with these numbers, which are in ascending order.
    fn verdicts(
        &self,
        py: Python<'_>,
        numbers: Vec<usize>,
        profile: &Profile,
        question: &str,
        with_groups: bool,
    ) -> PyResult<Vec<Described>> {
        let ((request, asked), profile) = (parse(py, question)?, &profile.0);
        let mut cells = self.monitor().cells();
        // A cell with two broadcasts is listed twice, and answers for the one that the device reads.
        let is_read = |cell: &Cell<'_>| {
            cell.who_is_barred(&profile.device, &request, &[]).radio == cell.radio()
        };
        cells.retain(|cell| numbers.binary_search(&cell.number()).is_ok() && is_read(cell));
        let has =
            |cell: &Cell<'_>, attempt: &Attempt| cell.attempts(request.core).contains(attempt);
        // In a mixed capture an attempt is asked of the radios that have it. If none does, the verdict says so.
        let mut lacking = Attempt::ALL.to_vec();
        lacking.retain(|attempt| !cells.iter().any(|cell| has(cell, attempt)));
        let judge = |cell: &Cell<'_>| -> Vec<Line> {
            let attempts = asked.as_deref().unwrap_or(cell.attempts(request.core)).iter();
            let line = |&attempt: &Attempt| Line {
                verdict: cell.check(profile, &request.with_attempt(attempt)),
                groups: with_groups
                    .then(|| cell.who_is_barred(&profile.device, &request, &[attempt]).groups),
            };
            attempts.filter(|it| has(cell, it) || lacking.contains(it)).map(line).collect()
        };
        let mut described = Vec::new();
        for some in cells.chunks(32) {
            for line in py.detach(|| some.iter().flat_map(judge).collect::<Vec<_>>()) {
                described.push((to_json(py, &line)?, line.verdict.to_string()));
            }
            py.check_signals()?;
        }
        Ok(described)
    }
}

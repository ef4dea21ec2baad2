//! Decodes a long file on a second thread, while the first uses its earlier messages.

use std::sync::mpsc;
use std::{io, thread};

use crate::base::frame::Frame;
use crate::capture;
use crate::message::{Decoder, Record, Warning};

/// A shorter file is read before a second thread would have paid for itself.
pub(super) const LEAST_FILE_BYTES: u64 = 1 << 20;
/// A batch ends at this many octets of messages, which bounds its memory.
const BATCH_OCTETS: usize = 8 << 10;
/// What a frame, an error or something skipped counts for beyond its message.
const OVERHEAD_OCTETS: usize = 16;
/// So many are under way at a time, so that neither thread has to wait whenever the other is held up.
const BATCHES: usize = 6;

/// Which thread reads the file and takes its packets apart. It should be the one that has less to do.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum ReadOn {
    /// For a command that does little with each message.
    FirstThread,
    SecondThread,
}

/// What a reader has yielded, and whether it took its input for a recording at that point.
pub(super) struct Step<T> {
    pub next: Result<T, capture::Error>,
    pub is_recording: bool,
}

/// All that a [`Decoder`] has made of one frame.
pub(super) type Decoded<'a> = (&'a [Record], &'a [Warning]);

/// Steps on their way between the threads. Each thread frees only what it has allocated, so that neither
/// waits for the allocator's lock.
#[derive(Default)]
pub(super) struct Batch {
    undecoded: Vec<Step<Frame>>,
    /// A frame's records and warnings end at these positions of the two lists below.
    decoded: Vec<Step<[usize; 2]>>,
    records: Vec<Record>,
    warnings: Vec<Warning>,
}

impl Batch {
    /// Returns whether there was any step left.
    fn fill(&mut self, steps: &mut impl Iterator<Item = Option<Step<Frame>>>) -> bool {
        // These are the octets of the last use. The allocator is fastest if it gets back one block for each
        // that it gives out.
        let mut used =
            self.records.iter_mut().map(|record| std::mem::take(&mut record.frame.bytes));
        let mut octets = 0;
        while octets < BATCH_OCTETS
            && let Some(step) = steps.next()
        {
            octets += OVERHEAD_OCTETS;
            if let Some(step) = step {
                octets += step.next.as_ref().map_or(0, |frame| frame.bytes.len());
                self.undecoded.push(step);
                drop(used.next());
            }
        }
        used.for_each(drop);
        octets > 0
    }

    fn decode(&mut self, decoder: &mut Decoder) {
        self.records.clear();
        self.warnings.clear();
        for Step { next, is_recording } in self.undecoded.drain(..) {
            let next = next.map(|frame| {
                self.records.extend(decoder.decode(frame));
                self.warnings.extend_from_slice(decoder.warnings());
                [self.records.len(), self.warnings.len()]
            });
            self.decoded.push(Step { next, is_recording });
        }
    }

    /// Takes the steps, in order.
    pub(super) fn drain(&mut self) -> impl Iterator<Item = Step<Decoded<'_>>> {
        let Self { decoded, records, warnings, .. } = self;
        let (records, warnings) = (&*records, &*warnings);
        records.iter().for_each(|record| record.tree.prefetch());
        let mut starts = [0, 0];
        decoded.drain(..).map(move |Step { next, is_recording }| {
            let next = next.map(|ends| {
                let [record, warning] = std::mem::replace(&mut starts, ends);
                (&records[record..ends[0]], &warnings[warning..ends[1]])
            });
            Step { next, is_recording }
        })
    }
}

/// Decodes the steps, and calls `each` for one batch after another, which it must [drain](Batch::drain). A
/// step of `None` is something that the reader has skipped.
pub(super) fn for_each(
    mut steps: impl Iterator<Item = Option<Step<Frame>>> + Send,
    read_on: ReadOn,
    decoder: &mut Decoder,
    mut each: impl FnMut(&mut Batch) -> io::Result<()>,
) -> io::Result<()> {
    let mut fill = |batch: &mut Batch| batch.fill(&mut steps);
    if thread::available_parallelism().is_ok_and(|cores| cores.get() > 1) {
        let mut leave = |_: &mut Batch| true;
        match read_on {
            ReadOn::FirstThread => on_two_threads([&mut fill, &mut leave], decoder, &mut each)?,
            ReadOn::SecondThread => on_two_threads([&mut leave, &mut fill], decoder, &mut each)?,
        }
    }
    // All is left if there can be no second thread.
    let mut batch = Batch::default();
    while fill(&mut batch) {
        batch.decode(decoder);
        each(&mut batch)?;
    }
    Ok(())
}

/// Before a batch is decoded, the first thread may fill it, and then the second. Each says whether to go on.
fn on_two_threads(
    [fill_here, fill_there]: [&mut (dyn FnMut(&mut Batch) -> bool + Send); 2],
    decoder: &mut Decoder,
    each: &mut dyn FnMut(&mut Batch) -> io::Result<()>,
) -> io::Result<()> {
    thread::scope(|scope| {
        let (to_decoder, undecoded) = mpsc::channel::<Batch>();
        let (to_user, decoded) = mpsc::channel();
        let decode = move || {
            undecoded.into_iter().try_for_each(|mut batch| {
                fill_there(&mut batch).then(|| batch.decode(decoder))?;
                to_user.send(batch).ok()
            })
        };
        if thread::Builder::new().spawn_scoped(scope, decode).is_err() {
            return Ok(());
        }
        let mut send =
            |mut batch| usize::from(fill_here(&mut batch) && to_decoder.send(batch).is_ok());
        let mut away: usize = (0..BATCHES).map(|_| send(Batch::default())).sum();
        while away > 0
            && let Ok(mut batch) = decoded.recv()
        {
            each(&mut batch)?;
            away = away - 1 + send(batch);
        }
        Ok(())
    })
}

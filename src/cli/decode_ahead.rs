//! Decodes the frames of a long file on a second thread, while the first reads on and uses earlier ones.

use std::sync::mpsc;
use std::{io, thread};

use crate::base::frame::Frame;
use crate::capture;
use crate::message::{Decoder, Record, Warning};

/// A shorter file is read before a second thread would have paid for itself.
pub(super) const LEAST_FILE_BYTES: u64 = 1 << 20;
/// A batch ends at this many octets of messages, which bounds its memory.
const BATCH_OCTETS: usize = 8 << 10;
/// What a frame or an error counts for beyond its message.
const OVERHEAD_OCTETS: usize = 16;
/// So many are under way at a time, so that neither thread has to wait whenever the other is held up.
const BATCHES: usize = 6;

/// What a reader has yielded, and whether it took its input for a recording at that point.
pub(super) struct Step<T> {
    pub next: Result<T, capture::Error>,
    pub is_recording: bool,
}

/// All that a [`Decoder`] has made of one frame.
pub(super) type Decoded<'a> = (&'a [Record], &'a [Warning]);

#[derive(Default)]
struct Batch {
    undecoded: Vec<Step<Frame>>,
    /// A frame's records and warnings end at these positions of the two lists below.
    decoded: Vec<Step<[usize; 2]>>,
    records: Vec<Record>,
    warnings: Vec<Warning>,
}

impl Batch {
    /// Returns whether there was any step left.
    fn fill(&mut self, steps: &mut impl Iterator<Item = Step<Frame>>) -> bool {
        // The trees of the last use go back with the batch. Their frames' octets are this thread's to free,
        // and the allocator is fastest if it gets back one for each that it gives out.
        let mut used =
            self.records.iter_mut().map(|record| std::mem::take(&mut record.frame.bytes));
        let mut octets = 0;
        while octets < BATCH_OCTETS
            && let Some(step) = steps.next()
        {
            octets += OVERHEAD_OCTETS + step.next.as_ref().map_or(0, |frame| frame.bytes.len());
            self.undecoded.push(step);
            drop(used.next());
        }
        used.for_each(drop);
        octets > 0
    }

    fn decode(&mut self, decoder: &mut Decoder) {
        self.records.clear();
        for Step { next, is_recording } in self.undecoded.drain(..) {
            let next = next.map(|frame| {
                self.records.extend(decoder.decode(frame));
                self.warnings.extend_from_slice(decoder.warnings());
                [self.records.len(), self.warnings.len()]
            });
            self.decoded.push(Step { next, is_recording });
        }
    }

    fn drain(
        &mut self,
        each: &mut impl FnMut(Step<Decoded<'_>>) -> io::Result<()>,
    ) -> io::Result<()> {
        self.records.iter().for_each(|record| record.tree.prefetch());
        let mut starts = [0, 0];
        for Step { next, is_recording } in self.decoded.drain(..) {
            let next = next.map(|ends| {
                let [record, warning] = std::mem::replace(&mut starts, ends);
                (&self.records[record..ends[0]], &self.warnings[warning..ends[1]])
            });
            each(Step { next, is_recording })?;
        }
        self.warnings.clear();
        Ok(())
    }
}

/// Decodes the steps, and calls `each` for them in order. It takes no step if there can be no second thread.
pub(super) fn for_each(
    mut steps: impl Iterator<Item = Step<Frame>>,
    decoder: &mut Decoder,
    mut each: impl FnMut(Step<Decoded<'_>>) -> io::Result<()>,
) -> io::Result<()> {
    thread::scope(|scope| {
        let (to_decoder, undecoded) = mpsc::channel::<Batch>();
        let (to_user, decoded) = mpsc::channel();
        let decode = move || {
            undecoded.into_iter().try_for_each(|mut batch| {
                batch.decode(decoder);
                to_user.send(batch).ok()
            })
        };
        let has_second_core = thread::available_parallelism().is_ok_and(|cores| cores.get() > 1);
        if !(has_second_core && thread::Builder::new().spawn_scoped(scope, decode).is_ok()) {
            return Ok(());
        }
        let mut send = |mut batch: Batch| {
            usize::from(batch.fill(&mut steps) && to_decoder.send(batch).is_ok())
        };
        let mut away: usize = (0..BATCHES).map(|_| send(Batch::default())).sum();
        while away > 0
            && let Ok(mut batch) = decoded.recv()
        {
            batch.drain(&mut each)?;
            away = away - 1 + send(batch);
        }
        Ok(())
    })
}

//! Remembers verdicts by the fields that they follow from.
//!
//! Most new copies of a SIB differ from an earlier one only in radio settings that no rule reads, and most
//! cells of a network bar alike. Judging each anew would take a timeline most of its time.

use std::hash::{BuildHasher, Hash, Hasher};
use std::sync::Arc;

use foldhash::{HashMap, quality};

use super::cell::Cell;
use crate::barring::{Attempt, Fingerprint, Request, judge};
use crate::codec::tree::Asked;
use crate::usim::Profile;

/// At this many entries, all are forgotten.
const MOST_ENTRIES: usize = 4096;
const MOST_RESULTS: usize = 64;

/// For one profile and one set of requests.
#[derive(Debug, Default)]
pub(crate) struct Memo {
    /// All that the rules have read so far.
    asked: Asked,
    hasher: quality::RandomState,
    known: HashMap<u64, Arc<[Fingerprint]>>,
    /// The latest distinct results.
    results: Vec<Arc<[Fingerprint]>>,
}

impl Memo {
    /// The fingerprint of each of `attempts` in a cell. For one radio, they must always be the same attempts.
    pub(crate) fn judge(
        &mut self,
        cell: &Cell<'_>,
        profile: &Profile,
        request: &Request,
        attempts: impl Iterator<Item = Attempt> + Clone,
    ) -> Arc<[Fingerprint]> {
        let judge = || -> Arc<[Fingerprint]> {
            let judge = |attempt| {
                judge::fingerprint(&cell.snapshot, profile, &request.with_attempt(attempt))
            };
            attempts.clone().map(judge).collect()
        };
        if !cell.snapshot.device.is_blank() {
            return self.shared(judge());
        }
        if let Some(known) = self.known.get(&self.key(cell)) {
            debug_assert_eq!(*known, judge(), "a rule reads a field without a view");
            return Arc::clone(known);
        }
        if self.known.len() >= MOST_ENTRIES {
            self.known.clear();
        }
        let found = self.asked.watch(judge);
        let found = self.shared(found);
        // The key may be another now, since the rules may have read more than before.
        self.known.insert(self.key(cell), Arc::clone(&found));
        found
    }

    /// Equal results share their memory, so that a caller can compare them by address.
    fn shared(&mut self, result: Arc<[Fingerprint]>) -> Arc<[Fingerprint]> {
        if let Some(known) = self.results.iter().find(|&known| *known == result) {
            return Arc::clone(known);
        }
        self.results.truncate(MOST_RESULTS);
        self.results.insert(0, Arc::clone(&result));
        result
    }

    fn key(&self, cell: &Cell<'_>) -> u64 {
        let mut hasher = self.hasher.build_hasher();
        cell.radio().hash(&mut hasher);
        cell.snapshot.sysinfo.hash(&self.asked, cell.snapshot.heard, &mut hasher);
        hasher.finish()
    }
}

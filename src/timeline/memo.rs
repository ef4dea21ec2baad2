//! Remembers verdicts by the fields that they follow from.
//!
//! Most new copies of a SIB differ from an earlier one only in radio settings that no rule reads, and most
//! cells of a network bar alike. Judging each anew would take a timeline most of its time.

use std::hash::{BuildHasher, Hash, Hasher};

use foldhash::{HashMap, quality};

use super::cell::Cell;
use crate::barring::Fingerprint;
use crate::codec::tree::Asked;

/// At this many entries, all are forgotten.
const MOST_ENTRIES: usize = 4096;

/// For one profile and one set of requests.
#[derive(Debug, Default)]
pub(super) struct Memo {
    /// All that the rules have read so far.
    asked: Asked,
    hasher: quality::RandomState,
    known: HashMap<u64, Vec<Fingerprint>>,
}

impl Memo {
    /// What `judge` returns for this cell. Nothing may be known of the device that could change that.
    pub(super) fn get(
        &mut self,
        cell: &Cell<'_>,
        judge: impl Fn() -> Vec<Fingerprint>,
    ) -> &[Fingerprint] {
        let mut key = self.key(cell);
        if !self.known.contains_key(&key) {
            if self.known.len() >= MOST_ENTRIES {
                self.known.clear();
            }
            let found = self.asked.watch(&judge);
            // The rules may have read more than before.
            key = self.key(cell);
            self.known.insert(key, found);
        }
        let known = self.known.get(&key).map_or(&[][..], Vec::as_slice);
        debug_assert_eq!(known, judge(), "a rule reads a field without a view");
        known
    }

    fn key(&self, cell: &Cell<'_>) -> u64 {
        let mut hasher = self.hasher.build_hasher();
        cell.radio().hash(&mut hasher);
        cell.snapshot.sysinfo.hash(&self.asked, cell.snapshot.heard, &mut hasher);
        hasher.finish()
    }
}

//! Counts minimality tests without making the threads share a counter while they search.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

/// The counts of a run, which are whole once its walks have been dropped.
#[derive(Default)]
pub(in crate::search) struct Totals {
    pub(in crate::search) tests: AtomicU64,
    pub(in crate::search) duplicates: AtomicU64,
}

/// The counts of one walk. A walk that is split off starts from none.
pub(super) struct Share<'a> {
    totals: &'a Totals,
    tests: u64,
    duplicates: u64,
}

impl<'a> Share<'a> {
    pub(super) fn new(totals: &'a Totals) -> Self {
        Self { totals, tests: 0, duplicates: 0 }
    }

    #[inline]
    pub(super) fn add_test(&mut self, is_minimal: bool) {
        self.tests += 1;
        self.duplicates += u64::from(!is_minimal);
    }
}

impl Clone for Share<'_> {
    fn clone(&self) -> Self {
        Self::new(self.totals)
    }
}

impl Drop for Share<'_> {
    fn drop(&mut self) {
        self.totals.tests.fetch_add(self.tests, Relaxed);
        self.totals.duplicates.fetch_add(self.duplicates, Relaxed);
    }
}

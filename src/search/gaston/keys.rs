//! Phase three with Nauty: a table of canonical forms (section 3.3 of the paper).
//!
//! A graph is extended only by higher closings, so the search is complete only if, of all the places
//! where a graph occurs, the first in search order is the one that is kept. Threads meet them in any
//! order. Therefore only the calling thread, which sees patterns in search order, writes to the table. A
//! worker prunes what is known to have come earlier, and the calling thread drops what that missed.

use std::sync::{PoisonError, RwLock};

use hashbrown::HashSet;

use super::shape::Shape;
use crate::count::Alphabet;
use crate::error::Result;
use crate::system::budget::Budget;

type KeySet = HashSet<Box<[u32]>>;

/// The keys of all cyclic graphs delivered so far.
pub(in crate::search) struct KeyTable<'a> {
    keys: RwLock<KeySet>,
    budget: &'a Budget,
}

impl<'a> KeyTable<'a> {
    pub(in crate::search) fn new(budget: &'a Budget) -> Self {
        Self { keys: RwLock::default(), budget }
    }

    /// Enters a key, and returns whether it is new. The empty key always is.
    #[inline]
    pub(in crate::search) fn is_first(&self, key: &[u32]) -> Result<bool> {
        if key.is_empty() {
            return Ok(true);
        }
        let is_first = self.keys.write().unwrap_or_else(PoisonError::into_inner).insert(key.into());
        self.budget.take(if is_first { size_of_val(key) + 80 } else { 0 }, "Nauty's table")?;
        Ok(is_first)
    }
}

/// What one stretch of the search knows to have come earlier: the table, and its own recent keys.
pub(super) struct Claims<'a> {
    table: &'a KeyTable<'a>,
    recent: KeySet,
}

/// A copy starts a later stretch, which can do without the recent keys.
impl Clone for Claims<'_> {
    fn clone(&self) -> Self {
        Self::new(self.table)
    }
}

impl<'a> Claims<'a> {
    const MOST_RECENT: usize = 4096;

    pub(super) fn new(table: &'a KeyTable<'a>) -> Self {
        Self { table, recent: KeySet::new() }
    }

    /// Whether this may be the first time that the key occurs.
    pub(super) fn claim(&mut self, key: &[u32]) -> bool {
        if self.recent.contains(key)
            || self.table.keys.read().unwrap_or_else(PoisonError::into_inner).contains(key)
        {
            return false;
        }
        if self.recent.len() == Self::MOST_RECENT {
            self.recent.clear();
        }
        self.recent.insert(key.into())
    }
}

/// Computes keys.
#[derive(Default)]
pub(super) struct Keys {
    #[cfg(feature = "nauty")]
    nauty: Option<crate::canon::nauty::Nauty>,
    labels: Vec<u32>,
    edges: Vec<(u32, u32, u32)>,
    key: Vec<u32>,
}

impl Keys {
    pub(super) fn of(&mut self, shape: &Shape, alphabet: &Alphabet) -> &[u32] {
        self.labels.clear();
        self.labels.extend(shape.vertices.iter().map(|vertex| vertex.label));
        self.edges.clear();
        self.edges.extend(shape.edges().map(|(a, b, kind)| (a, b, alphabet.kind(kind).edge)));
        // Without the feature, `Options::check` has refused the run.
        #[cfg(feature = "nauty")]
        self.nauty.get_or_insert_with(crate::canon::nauty::Nauty::new).key(
            &self.labels,
            &self.edges,
            &mut self.key,
        );
        &self.key
    }
}

//! The patterns from a root down to the current one, as the counter knows them.

use std::sync::Arc;

use super::embeddings::Embeddings;
use super::page::Pool;
use super::step::{Leg, Step};

/// The embeddings of one pattern in one stratum of the index: in its narrow and in its wide part.
pub(super) type Table = Arc<[Embeddings; 2]>;

/// A pattern's strata are counted in order, and none before its parent's. The pattern at `depth` steps is at
/// `depth - 1`.
#[derive(Default)]
pub(crate) struct Trail {
    /// Entries past `depth` are kept for their allocations.
    pub(super) steps: Vec<Step>,
    /// For each step, a table for each stratum that it has counted, and empty ones after those.
    pub(super) tables: Vec<Vec<Table>>,
    pub(super) depth: usize,
}

impl Trail {
    #[inline]
    pub(super) fn last(&mut self) -> &mut Step {
        &mut self.steps[self.depth - 1]
    }

    /// Adds a step that takes `leg` and keeps the legs `keep`.
    #[inline]
    pub(super) fn push(&mut self, leg: Option<Leg>, keep: &[Leg]) -> &mut Step {
        if self.depth == self.steps.len() {
            self.steps.push(Step::default());
            self.tables.push(vec![Table::default()]);
        }
        self.depth += 1;
        if let Some(next) = self.steps.get_mut(self.depth) {
            next.keeps_all = false;
        }
        let (step, earlier) = self.steps[..self.depth].split_last_mut().expect("there is room for a step");
        match earlier.last() {
            Some(parent) => step.reset(leg, keep, parent),
            None => step.reset(leg, keep, &Step::default()),
        }
        step
    }

    /// Frees the embeddings of the pattern at `depth` steps, except those from which the next one on the trail may
    /// still be counted.
    #[inline]
    pub(super) fn release(&mut self, depth: usize, pool: &mut Pool<'_>) {
        let last = self.steps[depth.min(self.depth - 1)].stratum;
        for table in self.tables[depth - 1].iter_mut().take(last + 1) {
            if let Some(parts) = Arc::get_mut(table) {
                parts.iter_mut().for_each(|part| part.clear(pool));
            } else if let Some(mut parts) = Arc::into_inner(std::mem::take(table)) {
                parts.iter_mut().for_each(|part| part.clear(pool));
            }
        }
    }

    /// The first `depth` steps, with the embeddings from which the last of them is refined.
    pub(super) fn fork(&self, depth: usize) -> Self {
        let mut steps = self.steps[..depth].to_vec();
        let mut tables = Vec::new();
        for (at, step) in steps.iter().enumerate() {
            let first = steps.get(at + 1).map_or(0, |next| next.stratum + 1);
            let shared = self.tables[at][first..=step.stratum].iter().cloned();
            tables.push((0..first).map(|_| Table::default()).chain(shared).collect());
        }
        steps.iter_mut().rev().skip(1).for_each(|step| step.is_spent = true);
        Self { steps, tables, depth }
    }
}

//! Counts in the complement, no further than a question needs.
//!
//! The complement is cut into strata. A pattern's rows in the next one are made when an answer is still open, and
//! with them those of each ancestor that has not needed that stratum yet.

use super::Counter;
use crate::count::step::Leg;
use crate::count::trail::Table;
use crate::error::Result;

impl Counter<'_> {
    /// The support in the complement of a leg of the pattern at `depth` steps, unless it is more than `most`.
    #[inline]
    pub(crate) fn complement_support(&mut self, depth: usize, leg: &Leg, most: u32) -> Result<Option<u32>> {
        loop {
            let support = self.lists.trail.steps[depth - 1].complement_support(leg);
            if support > most || !self.count_next_stratum(depth)? {
                return Ok(Some(support).filter(|&support| support <= most));
            }
        }
    }

    /// The support in the complement of a single vertex.
    pub(crate) fn complement_label_support(&self, label: u32) -> u32 {
        self.lists.store.index.complement_support(label)
    }

    /// Whether each graph of the complement that holds the current pattern also holds it with a leg. If so, all
    /// of the complement has been counted.
    #[inline]
    pub(crate) fn keeps_complement(&mut self, leg: &Leg) -> Result<bool> {
        loop {
            let step = self.lists.trail.last();
            let is_kept = step.complement_support(leg) == step.complement_graphs;
            if !is_kept || !self.count_next_stratum(self.depth())? {
                return Ok(is_kept);
            }
        }
    }

    /// Counts one more stratum for the pattern at `depth` steps. False if there is none.
    #[inline]
    pub(super) fn count_next_stratum(&mut self, depth: usize) -> Result<bool> {
        let stratum = self.lists.trail.steps[depth - 1].stratum + 1;
        if stratum == self.lists.store.index.strata.len() {
            return Ok(false);
        }
        let ahead = self.lists.trail.steps[..depth].partition_point(|step| step.stratum >= stratum);
        (ahead + 1..=depth).try_for_each(|depth| self.add_stratum(depth, stratum))?;
        Ok(true)
    }

    fn add_stratum(&mut self, depth: usize, stratum: usize) -> Result<()> {
        let trail = &mut self.lists.trail;
        trail.steps[depth - 1].stratum = stratum;
        if trail.tables[depth - 1].len() == stratum {
            trail.tables[depth - 1].push(Table::default());
        }
        self.count_stratum(depth)?;

        let (trail, tally) = (&mut self.lists.trail, &self.lists.tally);
        let step = &mut trail.steps[depth - 1];
        step.complement.resize(step.bits(), 0);
        step.complement.iter_mut().zip(0..).for_each(|(support, bit)| *support += tally.support(bit));
        step.complement_graphs += tally.graphs();
        step.perfect.iter_mut().zip(tally.common()).for_each(|(perfect, common)| *perfect &= common);
        if depth > 1 && trail.steps[depth - 2].is_spent {
            trail.release(depth - 1, &mut self.lists.pool);
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::count::{Counting, Index, Source, Store, Wants};
    use crate::graph::{Class, DatabaseBuilder, Edge};
    use crate::system::budget::Budget;
    use crate::system::threads::StopFlag;

    #[test]
    fn an_answer_costs_only_the_strata_that_decide_it() {
        // Paths 1-2-3-4: one in the focus, and 1,000 in the complement, of which every other lacks the 4.
        let (mut builder, mut classes) = (DatabaseBuilder::new(), vec![Class::Complement; 1001]);
        let edges = [0, 1, 2].map(|from| Edge { from, to: from + 1, label: 0 });
        for graph in 0..=1000 {
            builder.add_graph(&[1, 2, 3, 4][..4 - graph % 2], &edges[..3 - graph % 2]).unwrap();
        }
        classes[0] = Class::Focus;
        let (database, budget, stop) = (&builder.build(), &Budget::new(None), &StopFlag::default());
        let classes = Some(&classes[..]);
        let source =
            Source { database, classes, strata: 6, whole_rings: false, support: 1, threads: 1, budget, stop };
        let index = Index::build(source).unwrap();
        let store = Store::new(&index, budget, stop, Counting::Lists);
        let (mut counter, mut legs) = (Counter::new(&store), Vec::new());
        counter.start(0, &mut legs).unwrap();
        for depth in 1..=2 {
            let (leg, wants) = (legs[0], Wants { branches: true, closings: true, twin: None });
            counter.refine(&leg, &[], wants, &mut legs).unwrap();
            counter.release(depth);
        }
        let strata = |counter: &Counter| [0, 1, 2].map(|at| counter.lists.trail.steps[at].stratum);

        assert_eq!(strata(&counter), [0; 3]);
        assert!(!counter.keeps_complement(&legs[0]).unwrap());
        assert_eq!(counter.complement_support(3, &legs[0], 5).unwrap(), None);
        assert_eq!(strata(&counter), [1; 3]);
        assert_eq!(counter.complement_support(3, &legs[0], 100).unwrap(), None);
        assert_eq!(strata(&counter), [4; 3]);

        // Another thread goes on from there by itself.
        let mut other = Counter::new(&store);
        other.swap_trail(&mut counter.fork(3).unwrap());
        assert_eq!(other.complement_support(3, &legs[0], 500).unwrap(), Some(500));
        assert_eq!((strata(&other), strata(&counter)), ([6; 3], [4; 3]));
        other.back_to(0);

        assert_eq!(counter.complement_support(3, &legs[0], 499).unwrap(), None);
        assert_eq!(counter.complement_support(3, &legs[0], 500).unwrap(), Some(500));
        assert_eq!(strata(&counter), [6; 3]);
    }
}

//! The one interface between the search and counting.

mod complement;
mod inspect;

use std::sync::Arc;

use super::embeddings::Embeddings;
use super::index::Part;
use super::isa::{Isa, Portable};
use super::kernel::{Kernel, Scratch};
use super::lookout::{Interest, Lookout, Prospect};
use super::output::Output;
use super::page::{Page, Pool};
use super::replay::{Seeds, each_page, every_graph};
use super::step::{Leg, Twin};
use super::store::Store;
use super::tally::Tally;
use super::trail::Trail;
use crate::error::Result;

/// What the search may still do with a refined pattern. Asking for less saves work.
#[derive(Clone, Copy)]
pub(crate) struct Wants {
    /// Legs from the new vertex to a free one.
    pub(crate) branches: bool,
    /// Closings of the new vertex.
    pub(crate) closings: bool,
    pub(crate) twin: Option<Twin>,
}

pub(crate) struct Counter<'a> {
    lists: Lists<'a>,
    narrow: Scratch<u8>,
    wide: Scratch<u32>,
}

/// The part of a counter that does not depend on the width of a vertex.
struct Lists<'a> {
    store: &'a Store<'a>,
    trail: Trail,
    pool: Pool<'a>,
    tally: Tally,
    lookout: Lookout,
    /// The graphs in which the pattern at `listed` steps has been found so far.
    graph_ids: Vec<u32>,
    listed: Option<usize>,
}

impl<'a> Counter<'a> {
    pub(crate) fn new(store: &'a Store<'a>) -> Self {
        let pool = Pool::new(store.budget, &store.spares);
        let (trail, narrow, wide, tally, lookout, graph_ids, listed) = Default::default();
        Self { lists: Lists { store, trail, pool, tally, lookout, graph_ids, listed }, narrow, wide }
    }

    /// Starts the trail at a single vertex, and lists its frequent legs.
    pub(crate) fn start(&mut self, label: u32, legs: &mut Vec<Leg>) -> Result<()> {
        self.back_to(0);
        self.list_next();
        let step = self.lists.trail.push(None, &[]);
        step.add_vertex(label, &self.lists.store.index.alphabet);
        (step.vertices, step.layout.width) = (1, 1);
        self.count(legs)
    }

    /// Refines the current pattern by `leg`, and lists the frequent legs of the result: those among `keep`,
    /// in that order, then those of the new vertex. It may list more than `wants` asks for. Refinements of one
    /// pattern that keep all of its legs must give them in one order.
    #[inline]
    pub(crate) fn refine(
        &mut self,
        leg: &Leg,
        keep: &[Leg],
        wants: Wants,
        legs: &mut Vec<Leg>,
    ) -> Result<()> {
        self.list_next();
        self.take(leg, keep, wants, legs)
    }

    /// Like `refine`, with less work on a long list if the result has no child. Its embeddings are then lost.
    pub(crate) fn refine_sparingly(
        &mut self,
        (leg, keep, wants): (&Leg, &[Leg], Wants),
        interest: Interest<impl Fn(&Leg) -> bool>,
        legs: &mut Vec<Leg>,
    ) -> Result<()> {
        self.list_next();
        legs.clear();
        if !self.plan(leg, keep, wants) {
            return Ok(());
        }
        let Lists { trail, lookout, store, .. } = &mut self.lists;
        lookout.reset((trail.last(), leg), interest, &store.index.alphabet);
        trail.last().has_lookout = true;
        self.count(legs)
    }

    /// Sorts the new vertex's legs among those just listed, closings first.
    #[inline]
    pub(crate) fn sort_new_legs(&mut self, legs: &mut [Leg]) {
        self.lists.trail.last().sort_new_legs(&self.lists.store.index.alphabet, legs);
    }

    /// Refines a pattern only to see the legs of the new vertex. `graph_ids` stays with the pattern that it was at.
    pub(crate) fn probe(&mut self, leg: &Leg, legs: &mut Vec<Leg>) -> Result<()> {
        self.take(leg, &[], Wants { branches: true, closings: true, twin: None }, legs)
    }

    #[inline]
    fn list_next(&mut self) {
        self.lists.listed = self.lists.store.lists_graphs.then_some(self.depth() + 1);
    }

    #[inline]
    fn take(&mut self, leg: &Leg, keep: &[Leg], wants: Wants, legs: &mut Vec<Leg>) -> Result<()> {
        legs.clear();
        if self.plan(leg, keep, wants) { self.count(legs) } else { Ok(()) }
    }

    /// Adds a step to the trail, unless there is nothing to count.
    #[inline]
    fn plan(&mut self, leg: &Leg, keep: &[Leg], wants: Wants) -> bool {
        let alphabet = &self.lists.store.index.alphabet;
        let grows = !leg.is_closing();
        let finds_legs = grows
            && (wants.branches && alphabet.leads_on(leg.kind)
                || wants.closings && alphabet.in_ring(leg.kind));
        if keep.is_empty() && !finds_legs && !self.lists.store.lists_graphs {
            return false;
        }
        let parent = &self.lists.trail.steps[self.lists.trail.depth - 1];
        let vertices = parent.vertices + usize::from(grows);
        let step = self.lists.trail.push(Some(*leg), keep);
        if grows {
            step.add_vertex(alphabet.kind(leg.kind).to, alphabet);
        }
        (step.vertices, step.finds_closings) = (vertices, wants.closings);
        if let Some(twin) = wants.twin {
            step.add_twin(twin);
        }
        // Closings are joined by their bits alone. The first vertex stays, for the hints.
        step.layout.width = if grows || keep.iter().any(|leg| !leg.is_closing()) { vertices } else { 1 };
        true
    }

    /// The graphs that hold the pattern last refined, if the store lists them.
    #[inline]
    pub(crate) fn graph_ids(&mut self) -> Result<&[u32]> {
        if let Some(depth) = self.lists.listed {
            while self.count_next_stratum(depth)? {}
            self.lists.graph_ids.sort();
        }
        Ok(&self.lists.graph_ids)
    }

    /// The rows that the last count made: a measure of its work.
    #[inline]
    pub(crate) fn rows(&self) -> usize {
        self.lists.tally.rows
    }

    /// The steps from the empty pattern to the current one.
    #[inline]
    pub(crate) fn depth(&self) -> usize {
        self.lists.trail.depth
    }

    /// Makes the pattern at `depth` steps the current one.
    #[inline]
    pub(crate) fn back_to(&mut self, depth: usize) {
        while self.lists.trail.depth > depth {
            self.release(self.depth());
            self.lists.trail.depth -= 1;
        }
    }

    /// Says that the pattern at `depth` steps will not be refined again, so that its embeddings can be freed.
    #[inline]
    pub(crate) fn release(&mut self, depth: usize) {
        self.lists.trail.steps[depth - 1].is_spent = true;
        self.lists.trail.release(depth, &mut self.lists.pool);
    }

    /// A trail on which another counter can refine the pattern at `depth` steps, if there is memory for one.
    pub(crate) fn fork(&self, depth: usize) -> Option<Trail> {
        let bytes = self.lists.trail.steps[..depth].iter().map(|step| step.charged).sum();
        self.lists.store.budget.take_leaving(bytes, bytes).then(|| self.lists.trail.fork(depth))
    }

    /// Gives back the memory of a trail whose search has ended.
    pub(crate) fn retire(&self, trail: Trail) {
        self.lists.store.budget.give_back(trail.steps.iter().map(|step| step.charged).sum());
    }

    pub(crate) fn swap_trail(&mut self, trail: &mut Trail) {
        std::mem::swap(&mut self.lists.trail, trail);
    }

    fn count(&mut self, legs: &mut Vec<Leg>) -> Result<()> {
        let mut spare_bits = 0;
        loop {
            let step = self.lists.trail.last();
            step.is_cut_short = false;
            step.layout.words = (step.bits() + spare_bits).div_ceil(64).max(1);
            if self.lists.listed == Some(self.depth()) {
                self.lists.graph_ids.clear();
            }
            if self.count_stratum(self.depth())? {
                break;
            }
            // More closings or rare kinds turned up than the rows had bits for.
            self.lists.trail.release(self.depth(), &mut self.lists.pool);
            spare_bits = spare_bits * 2 + 32;
        }
        let Lists { store, trail, tally, .. } = &mut self.lists;
        let (step, index) = (trail.last(), store.index);
        if step.bytes() > step.charged {
            store.budget.take(step.bytes() - step.charged, "the search")?;
            step.charged = step.bytes();
        }
        step.frequent_legs(tally, index.support, legs);
        step.perfect.clear();
        step.perfect.extend(tally.common());
        Ok(())
    }

    /// Makes and counts the rows of the step at `depth` in its current stratum. Returns whether their legs fit.
    #[inline]
    fn count_stratum(&mut self, depth: usize) -> Result<bool> {
        let lists = &mut self.lists;
        let (stratum, words) =
            (lists.trail.steps[depth - 1].stratum, lists.trail.steps[depth - 1].layout.words);
        let parts = &lists.store.index.strata[stratum];
        let (narrow, wide) = ((&parts.narrow, stratum, 0), (&parts.wide, stratum, 1));
        lists.tally.reset(words);
        let fits = match lists.store.vector {
            Some(isa) => lists.count_part(isa, depth, narrow, &mut self.narrow)?,
            None => lists.count_part(Portable::default(), depth, narrow, &mut self.narrow)?,
        };
        Ok(fits && lists.count_part(Portable::default(), depth, wide, &mut self.wide)?)
    }
}

/// A part of the index, its stratum, and its place in a `Table`.
type Place<'p, V> = (&'p Part<V>, usize, usize);

impl Lists<'_> {
    #[inline]
    fn count_part<I: Isa>(
        &mut self,
        isa: I,
        depth: usize,
        (part, stratum, side): Place<'_, I::Vertex>,
        scratch: &mut Scratch<I::Vertex>,
    ) -> Result<bool> {
        let Trail { steps, tables, .. } = &mut self.trail;
        let (step, plan) = steps[..depth].split_last_mut().expect("a step was pushed");
        let (own, earlier) = tables[..depth].split_last_mut().expect("a step was pushed");
        let parent = earlier.last().map(|tables| &tables[stratum][side]);
        if part.sites.is_empty() || matches!(parent, Some(Embeddings::Listed(pages)) if pages.is_empty()) {
            return Ok(true);
        }
        self.tally.start_part();
        let (store, pool) = (self.store, &mut self.pool);
        let mut kernel = Kernel { isa, part, alphabet: &store.index.alphabet, scratch };
        let (label, bit) = (step.label, step.leg.map(|leg| leg.bit));
        let mut out = Output {
            page: Page::new::<I::Vertex>(pool, step.layout, 0)?,
            lookout: step.has_lookout.then_some(&self.lookout),
            prospect: Prospect::Children,
            step,
            embeddings: &mut Arc::get_mut(&mut own[stratum]).expect("a new table is not shared")[side],
            tally: &mut self.tally,
            graph_ids: (self.listed == Some(depth)).then_some(&mut self.graph_ids),
            store,
        };
        match parent {
            Some(parent) => {
                each_page(&mut kernel, plan, (parent, bit), pool, store.stop, |kernel, pool, page| {
                    out.refine(kernel, pool, page)
                })?
            }
            None => out.seed(&kernel, pool, Seeds::new(every_graph(&kernel, label), None))?,
        }
        out.finish(&kernel, pool)
    }
}

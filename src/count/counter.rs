//! The one interface between the search and counting.

use std::ops::ControlFlow;
use std::sync::Arc;

use super::embeddings::Embeddings;
use super::index::{COMPLEMENT, FOCUS, Part, Vertex};
use super::isa::{Isa, Portable};
use super::kernel::{Kernel, Scratch};
use super::output::Output;
use super::page::{Layout, Page, Pool};
use super::replay::{Seeds, each_page, every_graph};
use super::step::{Leg, Step};
use super::store::Store;
use super::tally::Tally;
use super::view::{Embedding, Side};
use crate::error::Result;

/// What the search may still do with a refined pattern. Asking for less saves work.
#[derive(Clone, Copy)]
pub(crate) struct Wants {
    /// Legs from the new vertex to a free one.
    pub(crate) branches: bool,
    /// Closings of the new vertex.
    pub(crate) closings: bool,
    /// An earlier leaf that grew from the same vertex by the same kind of edge, if neither it nor the new
    /// vertex will ever get a branch. The two can then trade places, and one order is enough.
    pub(crate) twin: Option<u32>,
}

/// The embeddings of one pattern, by class, in the narrow and in the wide part.
type Table = Arc<[[Embeddings; 2]; 2]>;

/// The patterns from a root down to the current one, as the counter knows them.
#[derive(Default)]
pub(crate) struct Trail {
    /// Entries past `depth` are kept for their allocations.
    steps: Vec<Step>,
    tables: Vec<Table>,
    depth: usize,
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
    graph_ids: Vec<u32>,
}

impl<'a> Counter<'a> {
    pub(crate) fn new(store: &'a Store<'a>) -> Self {
        let pool = Pool::new(store.budget, &store.spares);
        let (trail, narrow, wide, tally, graph_ids) = Default::default();
        Self { lists: Lists { store, trail, pool, tally, graph_ids }, narrow, wide }
    }

    /// Starts the trail at a single vertex, and lists its frequent legs.
    pub(crate) fn start(&mut self, label: u32, legs: &mut Vec<Leg>) -> Result<()> {
        self.back_to(0);
        let step = self.lists.trail.push();
        step.reset(None, &[], 0);
        step.add_vertex(label, &self.lists.store.index.alphabet);
        (step.vertices, step.layout.width) = (1, 1);
        self.count(legs)
    }

    /// Refines the current pattern by `leg`, and lists the frequent legs of the result: those among `keep`,
    /// in that order, then those of the new vertex, closings first. It may list more than `wants` asks for.
    #[inline]
    pub(crate) fn refine(
        &mut self,
        leg: &Leg,
        keep: &[Leg],
        wants: Wants,
        legs: &mut Vec<Leg>,
    ) -> Result<()> {
        let alphabet = &self.lists.store.index.alphabet;
        let grows = !leg.is_closing();
        let finds_legs = grows
            && (wants.branches && alphabet.leads_on(leg.kind)
                || wants.closings && alphabet.in_ring(leg.kind));
        if keep.is_empty() && !finds_legs && !self.lists.store.lists_graphs {
            legs.clear();
            return Ok(());
        }
        let parent = &self.lists.trail.steps[self.lists.trail.depth - 1];
        let (words, vertices) = (parent.layout.words, parent.vertices + usize::from(grows));
        let step = self.lists.trail.push();
        step.reset(Some(*leg), keep, words);
        if grows {
            step.add_vertex(alphabet.kind(leg.kind).to, alphabet);
        }
        (step.vertices, step.finds_closings, step.twin) = (vertices, wants.closings, wants.twin);
        // Closings are joined by their bits alone. The first vertex stays, for the hints.
        step.layout.width = if grows || keep.iter().any(|leg| !leg.is_closing()) { vertices } else { 1 };
        self.count(legs)
    }

    /// The graphs that hold the pattern last counted, if the store lists them.
    pub(crate) fn graph_ids(&self) -> &[u32] {
        &self.lists.graph_ids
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
            self.release(self.lists.trail.depth);
            self.lists.trail.depth -= 1;
        }
    }

    /// Frees the embeddings of the pattern at `depth` steps, which will not be refined again.
    #[inline]
    pub(crate) fn release(&mut self, depth: usize) {
        let table = &mut self.lists.trail.tables[depth - 1];
        if let Some(parts) = Arc::get_mut(table) {
            parts.iter_mut().flatten().for_each(|part| part.clear(&mut self.lists.pool));
        } else if let Some(mut parts) = Arc::into_inner(std::mem::take(table)) {
            parts.iter_mut().flatten().for_each(|part| part.clear(&mut self.lists.pool));
        }
    }

    /// A trail on which another counter can refine the pattern at `depth` steps, if there is memory for one.
    pub(crate) fn fork(&self, depth: usize) -> Option<Trail> {
        let steps = &self.lists.trail.steps[..depth];
        let bytes = steps.iter().map(|step| step.charged).sum();
        self.lists.store.budget.take_leaving(bytes, bytes).then_some(())?;
        let mut tables: Vec<Table> = (1..depth).map(|_| Table::default()).collect();
        tables.extend(self.lists.trail.tables[..depth].last().cloned());
        Some(Trail { steps: steps.to_vec(), tables, depth })
    }

    /// Gives back the memory of a trail whose search has ended.
    pub(crate) fn retire(&self, trail: Trail) {
        self.lists.store.budget.give_back(trail.steps.iter().map(|step| step.charged).sum());
    }

    pub(crate) fn swap_trail(&mut self, trail: &mut Trail) {
        std::mem::swap(&mut self.lists.trail, trail);
    }

    /// Counts the current pattern's legs in the complement, unless that is done. It must be done before the
    /// pattern's parent is released, if the pattern is to be refined.
    #[inline]
    pub(crate) fn count_complement(&mut self) -> Result<()> {
        if !self.lists.store.index.has_complement()
            || std::mem::replace(&mut self.lists.trail.last().is_frozen, true)
        {
            return Ok(());
        }
        self.count_class(COMPLEMENT)?;
        let (step, tally) = (self.lists.trail.last(), &self.lists.tally);
        step.complement.clear();
        step.complement.extend((0..step.bits() as u32).map(|bit| tally.support(bit)));
        step.perfect.iter_mut().zip(tally.common()).for_each(|(perfect, common)| *perfect &= common);
        Ok(())
    }

    /// The support in the complement of a leg of the current pattern, after `count_complement`.
    #[inline]
    pub(crate) fn complement_support(&self, leg: &Leg) -> u32 {
        let trail = &self.lists.trail;
        if self.lists.store.index.has_complement() {
            trail.steps[trail.depth - 1].complement[leg.bit as usize]
        } else {
            0
        }
    }

    /// The support in the complement of a single vertex.
    pub(crate) fn complement_label_support(&self, label: u32) -> u32 {
        self.lists.store.index.complement_support(label)
    }

    /// Whether every embedding of the current pattern has a leg: in the focus, and in the complement if that
    /// has been counted. This needs every order of twin leaves, so `Wants::twin` must not be used.
    #[inline]
    pub(crate) fn is_perfect(&self, leg: &Leg) -> bool {
        let trail = &self.lists.trail;
        leg.is_in(&trail.steps[trail.depth - 1].perfect)
    }

    /// Shows `look` the embeddings of the current pattern from number `first` on, up to the symmetries of each
    /// graph: those in the focus, then those in the complement if that has been counted. Graphs in which the
    /// pattern has no leg may be left out. The pattern must have a leg that is no closing.
    pub(crate) fn each_embedding(
        &mut self,
        mut first: usize,
        mut look: impl FnMut(Embedding<'_>) -> ControlFlow<()>,
    ) -> Result<ControlFlow<()>> {
        let (index, lists) = (self.lists.store.index, &mut self.lists);
        for class in FOCUS..=usize::from(lists.trail.last().is_frozen) {
            let parts = &index.classes[class];
            let mut show = |side: Side<'_>, graph, legs: &[u64]| {
                look(Embedding { side, graph, legs, alphabet: &index.alphabet, in_focus: class == FOCUS })
            };
            let narrow = lists.each_row(
                (&parts.narrow, class, 0),
                &mut self.narrow,
                &mut first,
                |graph, map, legs| show(Side::Narrow(&parts.narrow, map), graph, legs),
            )?;
            if narrow.is_break()
                || lists
                    .each_row((&parts.wide, class, 1), &mut self.wide, &mut first, |graph, map, legs| {
                        show(Side::Wide(&parts.wide, map), graph, legs)
                    })?
                    .is_break()
            {
                return Ok(ControlFlow::Break(()));
            }
        }
        Ok(ControlFlow::Continue(()))
    }

    fn count(&mut self, legs: &mut Vec<Leg>) -> Result<()> {
        let mut spare_bits = 0;
        loop {
            let step = self.lists.trail.last();
            step.layout.words = (step.bits() + spare_bits).div_ceil(64).max(1);
            self.lists.graph_ids.clear();
            if self.count_class(FOCUS)? {
                break;
            }
            // More closings or rare kinds turned up than the rows had bits for.
            self.release(self.depth());
            spare_bits = spare_bits * 2 + 32;
        }
        let Lists { store, trail, tally, .. } = &mut self.lists;
        let (step, index) = (trail.last(), store.index);
        if step.bytes() > step.charged {
            store.budget.take(step.bytes() - step.charged, "the search")?;
            step.charged = step.bytes();
        }
        legs.clear();
        step.frequent_legs(|bit| tally.support(bit), index.support, &index.alphabet, legs);
        step.perfect.clear();
        step.perfect.extend(tally.common());
        if store.lists_graphs {
            self.count_complement()?;
            self.lists.graph_ids.sort();
        }
        Ok(())
    }

    /// Makes and counts the rows of the last step in one class. Returns whether their legs fit.
    #[inline]
    fn count_class(&mut self, class: usize) -> Result<bool> {
        let lists = &mut self.lists;
        let parts = &lists.store.index.classes[class];
        lists.tally.reset(lists.trail.last().layout.words);
        let fits = match lists.store.vector {
            Some(isa) => lists.count_part(isa, (&parts.narrow, class, 0), &mut self.narrow)?,
            None => lists.count_part(Portable::default(), (&parts.narrow, class, 0), &mut self.narrow)?,
        };
        Ok(fits && lists.count_part(Portable::default(), (&parts.wide, class, 1), &mut self.wide)?)
    }
}

/// A part of the index, and the two indices of its embeddings in a `Table`.
type Place<'p, V> = (&'p Part<V>, usize, usize);

impl Lists<'_> {
    #[inline]
    fn count_part<I: Isa>(
        &mut self,
        isa: I,
        (part, class, side): Place<'_, I::Vertex>,
        scratch: &mut Scratch<I::Vertex>,
    ) -> Result<bool> {
        let Trail { steps, tables, depth } = &mut self.trail;
        let (step, plan) = steps[..*depth].split_last_mut().expect("a step was pushed");
        let (table, earlier) = tables[..*depth].split_last_mut().expect("a step was pushed");
        let parent = earlier.last().map(|table| &table[class][side]);
        if part.sites.is_empty() || matches!(parent, Some(Embeddings::Listed(pages)) if pages.is_empty()) {
            return Ok(true);
        }
        self.tally.start_part();
        let (store, pool) = (self.store, &mut self.pool);
        let mut kernel = Kernel { isa, part, alphabet: &store.index.alphabet, scratch };
        let (label, bit) = (step.label, step.leg.map(|leg| leg.bit));
        let mut out = Output {
            page: Page::new::<I::Vertex>(pool, step.layout, 0)?,
            step,
            embeddings: &mut Arc::get_mut(table).expect("a new table is not shared")[class][side],
            tally: &mut self.tally,
            graph_ids: store.lists_graphs.then_some(&mut self.graph_ids),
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

    /// Shows `look` the graph, the map and the legs of each row of the last step, after it has passed over `skip` rows.
    fn each_row<V: Vertex>(
        &mut self,
        (part, class, side): Place<'_, V>,
        scratch: &mut Scratch<V>,
        skip: &mut usize,
        mut look: impl FnMut(u32, &[V], &[u64]) -> ControlFlow<()>,
    ) -> Result<ControlFlow<()>> {
        let (Trail { steps, tables, depth }, store) = (&mut self.trail, self.store);
        let mut kernel = Kernel { isa: Portable::default(), part, alphabet: &store.index.alphabet, scratch };
        let (embeddings, mut flow) = (&tables[*depth - 1][class][side], ControlFlow::Continue(()));
        each_page(
            &mut kernel,
            &mut steps[..*depth],
            (embeddings, None),
            &mut self.pool,
            store.stop,
            |_, _, page| {
                store.stop.check()?;
                let (rows, Layout { words, width }, first) =
                    (page.rows::<V>(), page.layout, page.len.min(*skip));
                *skip -= first;
                flow = (first..page.len).try_for_each(|row| {
                    look(
                        rows.graphs[row],
                        &rows.maps[row * width..][..width],
                        &rows.legs[row * words..][..words],
                    )
                });
                Ok(flow.is_continue())
            },
        )?;
        Ok(flow)
    }
}

impl Trail {
    #[inline]
    fn last(&mut self) -> &mut Step {
        &mut self.steps[self.depth - 1]
    }

    #[inline]
    fn push(&mut self) -> &mut Step {
        if self.depth == self.steps.len() {
            self.steps.push(Step::default());
            self.tables.push(Table::default());
        }
        self.depth += 1;
        &mut self.steps[self.depth - 1]
    }
}

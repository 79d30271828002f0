//! The one interface between the search and counting.

use std::sync::Arc;

use super::embeddings::{Embeddings, Hint, Reserves};
use super::index::{Index, Part};
use super::isa::{Isa, Portable, Vector};
use super::kernel::{Kernel, Progress, Scratch};
use super::page::{Page, Pool, Spares};
use super::replay::{Seeds, replay};
use super::step::{Leg, Step};
use super::tally::Tally;
use crate::error::Result;
use crate::system::budget::Budget;
use crate::system::threads::StopFlag;

/// How support is counted. The result is the same for all three.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Counting {
    /// Keep embedding lists while they fit in the memory limit, and recompute where they do not.
    #[default]
    Auto,
    /// Always keep embedding lists, and fail if they do not fit.
    Lists,
    /// Keep no lists: the least memory, at several times the time.
    Recompute,
}

/// What the counters of one run share.
pub(crate) struct Store<'a> {
    index: &'a Index,
    budget: &'a Budget,
    stop: &'a StopFlag,
    spares: Spares,
    reserves: Reserves,
    vector: Option<Vector>,
    lists_graphs: bool,
}

impl<'a> Store<'a> {
    pub(crate) fn new(index: &'a Index, budget: &'a Budget, stop: &'a StopFlag, counting: Counting) -> Self {
        // What lists leave is for hints, and what hints leave is for the pages being worked on.
        let lists = match counting {
            Counting::Auto => budget.free() / 3,
            Counting::Lists => 0,
            Counting::Recompute => usize::MAX,
        };
        let reserves = Reserves { lists, hints: budget.free() / 6 };
        Self {
            index,
            budget,
            stop,
            spares: Spares::default(),
            reserves,
            vector: Vector::detect(),
            lists_graphs: false,
        }
    }

    /// Whether to use no vector instructions.
    pub(crate) fn portable(self, portable: bool) -> Self {
        Self { vector: self.vector.filter(|_| !portable), ..self }
    }

    /// Whether counters list the graphs of each pattern.
    pub(crate) fn listing_graphs(self, lists_graphs: bool) -> Self {
        Self { lists_graphs, ..self }
    }
}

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

/// The embeddings of one pattern, in the narrow and in the wide part.
type Table = Arc<[Embeddings; 2]>;

/// The patterns from a root down to the current one, as the counter knows them.
#[derive(Default)]
pub(crate) struct Trail {
    /// Entries past `depth` are kept for their allocations.
    steps: Vec<Step>,
    tables: Vec<Table>,
    depth: usize,
}

pub(crate) struct Counter<'a> {
    store: &'a Store<'a>,
    trail: Trail,
    pool: Pool<'a>,
    scratch: (Scratch<u8>, Scratch<u32>),
    tally: Tally,
    graph_ids: Vec<u32>,
}

impl<'a> Counter<'a> {
    pub(crate) fn new(store: &'a Store<'a>) -> Self {
        let pool = Pool::new(store.budget, &store.spares);
        let (trail, scratch, tally, graph_ids) = Default::default();
        Self { store, trail, pool, scratch, tally, graph_ids }
    }

    /// Starts the trail at a single vertex, and lists its frequent legs.
    pub(crate) fn start(&mut self, label: u32, legs: &mut Vec<Leg>) -> Result<()> {
        self.back_to(0);
        let step = self.trail.push();
        step.reset(None, &[], 0);
        step.add_vertex(label, &self.store.index.alphabet);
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
        let alphabet = &self.store.index.alphabet;
        let grows = !leg.is_closing();
        let finds_legs = grows
            && (wants.branches && alphabet.leads_on(leg.kind)
                || wants.closings && alphabet.in_ring(leg.kind));
        if keep.is_empty() && !finds_legs && !self.store.lists_graphs {
            legs.clear();
            return Ok(());
        }
        let parent = &self.trail.steps[self.trail.depth - 1];
        let (words, vertices) = (parent.layout.words, parent.vertices + usize::from(grows));
        let step = self.trail.push();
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
        &self.graph_ids
    }

    /// Makes the pattern at `depth` steps the current one.
    #[inline]
    pub(crate) fn back_to(&mut self, depth: usize) {
        while self.trail.depth > depth {
            self.release(self.trail.depth);
            self.trail.depth -= 1;
        }
    }

    /// Frees the embeddings of the pattern at `depth` steps, which will not be refined again.
    #[inline]
    pub(crate) fn release(&mut self, depth: usize) {
        let table = &mut self.trail.tables[depth - 1];
        if let Some(parts) = Arc::get_mut(table) {
            parts.iter_mut().for_each(|part| part.clear(&mut self.pool));
        } else if let Some(mut parts) = Arc::into_inner(std::mem::take(table)) {
            parts.iter_mut().for_each(|part| part.clear(&mut self.pool));
        }
    }

    /// A trail on which another counter can refine the pattern at `depth` steps.
    pub(crate) fn fork(&self, depth: usize) -> Trail {
        let mut tables: Vec<Table> = (1..depth).map(|_| Table::default()).collect();
        tables.extend(self.trail.tables[..depth].last().cloned());
        Trail { steps: self.trail.steps[..depth].to_vec(), tables, depth }
    }

    pub(crate) fn swap_trail(&mut self, trail: &mut Trail) {
        std::mem::swap(&mut self.trail, trail);
    }

    fn count(&mut self, legs: &mut Vec<Leg>) -> Result<()> {
        let (index, last) = (self.store.index, self.trail.depth - 1);
        let mut spare_bits = 0;
        loop {
            let step = &mut self.trail.steps[last];
            step.layout.words = (step.bits() + spare_bits).div_ceil(64).max(1);
            self.tally.reset(step.layout.words);
            self.graph_ids.clear();
            let mut scratch = std::mem::take(&mut self.scratch);
            let fits = match self.store.vector {
                Some(isa) => self.count_part(isa, &index.narrow, 0, &mut scratch.0)?,
                None => self.count_part(Portable::default(), &index.narrow, 0, &mut scratch.0)?,
            } && self.count_part(Portable::default(), &index.wide, 1, &mut scratch.1)?;
            self.scratch = scratch;
            if fits {
                break;
            }
            // More closings or rare kinds turned up than the rows had bits for.
            self.release(last + 1);
            spare_bits = spare_bits * 2 + 32;
        }
        if !index.wide.ids.is_empty() {
            self.graph_ids.sort();
        }
        legs.clear();
        self.trail.steps[last].frequent_legs(
            |bit| self.tally.support(bit),
            index.support,
            &index.alphabet,
            legs,
        );
        Ok(())
    }

    /// Makes and counts the rows of the last step in one part. Returns whether their legs fit.
    #[inline]
    fn count_part<I: Isa>(
        &mut self,
        isa: I,
        part: &Part<I::Vertex>,
        side: usize,
        scratch: &mut Scratch<I::Vertex>,
    ) -> Result<bool> {
        let Trail { steps, tables, depth } = &mut self.trail;
        let (step, plan) = steps[..*depth].split_last_mut().expect("a step was pushed");
        let (table, earlier) = tables[..*depth].split_last_mut().expect("a step was pushed");
        let parent = earlier.last().map(|table| &table[side]);
        if part.ids.is_empty() || matches!(parent, Some(Embeddings::Listed(pages)) if pages.is_empty()) {
            return Ok(true);
        }
        self.tally.start_part();
        let (store, pool) = (self.store, &mut self.pool);
        let mut kernel = Kernel { isa, part, alphabet: &store.index.alphabet, scratch };
        let root = plan.first().map_or(step.label, |root| root.label);
        let every_graph =
            part.graphs_with[root as usize].iter().map(|&graph| Hint { graph, starts: !0, legs: !0 });
        let bit = step.leg.map_or(0, |leg| leg.bit);
        let mut out = Output {
            page: Page::new::<I::Vertex>(pool, step.layout, 0)?,
            step,
            embeddings: &mut Arc::get_mut(table).expect("a new table is not shared")[side],
            tally: &mut self.tally,
            graph_ids: store.lists_graphs.then_some(&mut self.graph_ids),
            store,
        };
        let mut consume =
            |kernel: &mut Kernel<'_, I>, pool: &mut Pool<'_>, page: &Page| out.refine(kernel, pool, page);
        match parent {
            Some(Embeddings::Listed(pages)) => {
                for page in pages {
                    if !consume(&mut kernel, pool, page)? {
                        break;
                    }
                }
            }
            Some(Embeddings::Hinted(hints)) => {
                replay(&mut kernel, plan, Seeds::new(hints.iter(), bit), pool, store.stop, consume)?;
            }
            Some(Embeddings::Unknown) => {
                replay(&mut kernel, plan, Seeds::new(every_graph, bit), pool, store.stop, consume)?
            }
            None => out.seed(&kernel, pool, Seeds::new(every_graph, bit))?,
        }
        out.finish(&kernel, pool)
    }
}

impl Trail {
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

/// Where the rows of a step go.
struct Output<'a> {
    page: Page,
    step: &'a mut Step,
    embeddings: &'a mut Embeddings,
    tally: &'a mut Tally,
    graph_ids: Option<&'a mut Vec<u32>>,
    store: &'a Store<'a>,
}

impl Output<'_> {
    fn legs_fit(&self) -> bool {
        self.step.bits() <= self.step.layout.words * 64
    }

    #[inline]
    fn refine<I: Isa>(
        &mut self,
        kernel: &mut Kernel<'_, I>,
        pool: &mut Pool<'_>,
        parent: &Page,
    ) -> Result<bool> {
        let mut next = 0;
        while let Progress::Full(rows) = kernel.refine(self.step, parent, &mut next, &mut self.page) {
            self.turn_page(kernel, pool, rows)?;
        }
        Ok(self.legs_fit())
    }

    fn seed<I: Isa>(
        &mut self,
        kernel: &Kernel<'_, I>,
        pool: &mut Pool<'_>,
        mut seeds: Seeds<impl Iterator<Item = Hint>>,
    ) -> Result<()> {
        loop {
            seeds.fill(kernel, self.step, &mut self.page);
            if self.page.len == 0 || !self.legs_fit() {
                return Ok(());
            }
            self.turn_page(kernel, pool, 0)?;
        }
    }

    fn turn_page<I: Isa>(&mut self, kernel: &Kernel<'_, I>, pool: &mut Pool<'_>, rows: usize) -> Result<()> {
        self.store.stop.check()?;
        let fresh = Page::new::<I::Vertex>(pool, self.step.layout, rows)?;
        let full = std::mem::replace(&mut self.page, fresh);
        self.collect(full, kernel, pool)
    }

    #[inline]
    fn finish<I: Isa>(mut self, kernel: &Kernel<'_, I>, pool: &mut Pool<'_>) -> Result<bool> {
        let last = Page { buffer: std::mem::take(&mut self.page.buffer), ..self.page };
        self.collect(last, kernel, pool)?;
        Ok(self.legs_fit())
    }

    #[inline]
    fn collect<I: Isa>(&mut self, page: Page, kernel: &Kernel<'_, I>, pool: &mut Pool<'_>) -> Result<()> {
        if page.len == 0 {
            pool.give_back(page.buffer);
            return Ok(());
        }
        kernel.isa.enter(
            #[inline(always)]
            || self.tally.add::<I::Vertex>(&page),
        );
        if let Some(ids) = &mut self.graph_ids {
            ids.try_reserve(page.len)?;
            for run in page.rows::<I::Vertex>().graphs[..page.len].chunk_by(|a, b| a == b) {
                let id = kernel.part.ids[run[0] as usize];
                ids.extend((ids.last() != Some(&id)).then_some(id));
            }
        }
        self.embeddings.add::<I::Vertex>(page, self.store.reserves, pool)
    }
}

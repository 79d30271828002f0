//! Sets a run up: the index, the workers, and the calling thread's delivery.

use std::thread;

use super::classes::Classes;
use super::context::{Bounds, Context};
use super::delivery::Delivery;
use super::fragments::{Core, Fragments};
use super::gaston::{Gaston, KeyTable};
use super::gspan::{Gspan, Totals};
use super::options::{Algorithm, Options, Selection};
use super::ranking::Ranking;
use super::scheduler::{CHUNK_WORDS, Order, Scheduler};
use super::sink::{Sink, Summary};
use super::walk::{Enumeration, Walk};
use crate::count::{Counter, Index, Source, Store};
use crate::error::Result;
use crate::graph::Database;
use crate::system::budget::Budget;
use crate::system::threads::{self, StopFlag};

/// The most output that may wait, for each thread.
const OUTPUT_BYTES: usize = 8 << 20;
/// A thread is worth starting only with about this much memory to work in.
const THREAD_BYTES: usize = 4 << 20;

impl Database {
    /// Finds every connected subgraph that occurs in enough graphs, and hands each to `sink`.
    ///
    /// The patterns, their order and their vertex numbers are the same for every thread count and memory
    /// limit. The sink runs on the calling thread, and no other thread outlives the call.
    ///
    /// ```
    /// use std::ops::ControlFlow;
    /// use gaston::{Database, Options, Pattern, Support};
    ///
    /// let text = "t\nv 0 C\nv 1 O\ne 0 1\nt\nv 0 O\nv 1 C\nv 2 N\ne 0 1\ne 1 2\n";
    /// let database = Database::read(text.as_bytes(), "example", &Default::default())?;
    /// let mut options = Options::default();
    /// options.support = Support::Count(2);
    /// let summary = database.mine(&options, &mut |pattern: &Pattern| {
    ///     assert_eq!((pattern.edges().len(), pattern.support()), (1, 2));
    ///     ControlFlow::Continue(())
    /// })?;
    /// assert_eq!(summary.patterns(), 1);
    /// # Ok::<(), gaston::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the options are out of range, or the work does not fit in the memory limit.
    pub fn mine(&self, options: &Options, sink: &mut dyn Sink) -> Result<Summary> {
        self.mine_within(options, &self.budget(options)?, sink)
    }

    pub(super) fn budget(&self, options: &Options) -> Result<Budget> {
        // The default limit is what is available now, with the database already loaded.
        let budget = Budget::new(options.memory_limit);
        budget.take(options.memory_limit.map_or(0, |_| self.bytes()), "the database")?;
        Ok(budget)
    }

    pub(super) fn mine_within(
        &self,
        options: &Options,
        budget: &Budget,
        sink: &mut dyn Sink,
    ) -> Result<Summary> {
        options.check()?;
        let threads = threads::resolve(options.threads)?.min(budget.free() / THREAD_BYTES).max(1);
        let classes = Classes::new(options, self.len())?;
        let min_support =
            options.support.minimum(classes.map_or(self.len(), |classes| classes.sizes[0] as usize));
        let support = min_support.max(classes.map_or(0, |classes| classes.least_support(options.selection)));
        let fragment = options.containing.as_deref().map(|smiles| self.parse_fragment(smiles)).transpose()?;
        let core = fragment.map(|(labels, edges)| Core::new(&labels, &edges, self)).transpose()?;
        let (stop, keys) = (StopFlag::default(), KeyTable::new(budget));
        let source = Source {
            database: self,
            classes: options.classes.as_deref(),
            strata: classes.map_or(1, |classes| classes.strata()),
            whole_rings: options.whole_rings,
            support: u32::try_from(support).unwrap_or(u32::MAX),
            threads,
            budget,
            stop: &stop,
        };
        let (run, delivery) = (
            Run { source, options, classes, core: core.as_ref() },
            Delivery::new(options, sink, &keys, classes),
        );
        let totals = Totals::default();
        let mut summary = match options.algorithm {
            _ if options.selection != Selection::All || options.whole_rings || core.is_some() => {
                run.execute(Fragments::new(options, run.core, self), delivery)
            }
            Algorithm::Gaston => run.execute(Gaston::new(options.dedup, &keys), delivery),
            other => run.execute(Gspan::new(other == Algorithm::Gred, &totals), delivery),
        }?;
        (summary.minimality_tests, summary.duplicates) =
            (totals.tests.into_inner(), totals.duplicates.into_inner());
        summary.min_support = min_support;
        Ok(summary)
    }
}

#[derive(Clone, Copy)]
struct Run<'a> {
    source: Source<'a>,
    options: &'a Options,
    classes: Option<Classes>,
    core: Option<&'a Core>,
}

/// Stops the other threads when this one leaves by a panic, or in any case if `always` is set.
struct Halt<'a, T> {
    scheduler: &'a Scheduler<'a, T>,
    always: bool,
}

impl<T> Drop for Halt<'_, T> {
    fn drop(&mut self) {
        if self.always || thread::panicking() {
            self.scheduler.halt(None);
        }
    }
}

impl Run<'_> {
    fn execute<E: Enumeration>(self, enumeration: E, delivery: Delivery<'_>) -> Result<Summary> {
        let Source { threads, budget, stop, database, .. } = self.source;
        let capacity = (threads * OUTPUT_BYTES).min(budget.free() / 32).max(threads * 8);
        budget.take(capacity, "the search")?;
        let scheduler = &Scheduler::new(threads, capacity, stop);
        // Nauty and the spanning-tree test recurse, at most once for each vertex and edge of a pattern.
        let largest =
            database.graphs().map(|graph| graph.vertex_count() + graph.edge_count()).max().unwrap_or(0);
        let stack_bytes = (1 << 20) + largest.min(1 << 16) * 1024;
        let search = || -> Result<()> {
            let narrowed = self.core.map(|core| core.narrow(self.source)).transpose()?;
            let index =
                Index::build(Source { classes: narrowed.as_deref().or(self.source.classes), ..self.source })?;
            let store = Store::new(&index, budget, stop, self.options.counting);
            let store = store.portable(self.options.portable).listing_graphs(self.options.graph_ids);
            scheduler.start(Walk::new(enumeration, index.alphabet.label_count()));
            threads::run_on(threads, stack_bytes, || {
                let _halt = Halt { scheduler, always: false };
                let (alphabet, bounds, counter) =
                    (&index.alphabet, Bounds::new(self.options), Counter::new(&store));
                let mut context = Context {
                    alphabet,
                    bounds,
                    support: index.support,
                    budget,
                    stop,
                    counter,
                    records: Vec::new(),
                    classes: self.classes,
                    edges: 0,
                };
                if let Err(error) = work(scheduler, &mut E::Tools::default(), &mut context) {
                    scheduler.halt(Some(error));
                }
            });
            Ok(())
        };
        let first_worker = || {
            let _halt = Halt { scheduler, always: false };
            search().unwrap_or_else(|error| scheduler.halt(Some(error)));
        };
        let deliver = || {
            let _halt = Halt { scheduler, always: true };
            delivery.run(scheduler, Ranking::new(self.options, budget))
        };
        threads::run_beside(stack_bytes, first_worker, deliver)?
            .expect("only a panic halts the run without an error")
    }
}

fn work<E: Enumeration>(
    scheduler: &Scheduler<'_, Walk<E>>,
    tools: &mut E::Tools,
    context: &mut Context<'_>,
) -> Result<()> {
    // Tests of the C ABI need a panic that starts on a worker. Release builds have no such switch.
    #[cfg(debug_assertions)]
    assert!(std::env::var_os("GASTON_TEST_PANIC").is_none(), "forced by GASTON_TEST_PANIC");
    while let Some((id, mut walk)) = scheduler.take() {
        context.counter.swap_trail(&mut walk.trail);
        let mut answered = None;
        let finished = loop {
            if !walk.step(tools, context)? {
                break true;
            }
            let attention = Some(scheduler.attention());
            if attention != answered || context.records.len() >= CHUNK_WORDS {
                let (mut records, done) =
                    (std::mem::take(&mut context.records), std::mem::take(&mut walk.done));
                let order = scheduler.check_in(id, &mut records, done, || walk.split(context));
                context.records = records;
                match order {
                    Order::Continue(again) => answered = attention.filter(|_| !again),
                    Order::Park => break false,
                }
            }
        };
        context.counter.swap_trail(&mut walk.trail);
        let done = std::mem::take(&mut walk.done);
        if finished {
            context.counter.retire(std::mem::take(&mut walk.trail));
        }
        scheduler.put_back(id, &mut context.records, done, (!finished).then_some(walk));
    }
    Ok(())
}

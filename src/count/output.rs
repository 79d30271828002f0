//! Where the rows of a step go: each full page is tallied, then remembered as memory allows.

use super::embeddings::{Embeddings, Hint};
use super::index::FOCUS;
use super::isa::Isa;
use super::kernel::{Kernel, Progress};
use super::lookout::{Lookout, Prospect};
use super::page::{Page, Pool};
use super::replay::Seeds;
use super::step::Step;
use super::store::Store;
use super::tally::Tally;
use crate::error::Result;

/// The rows that are made between two looks at a pattern without children. They double while little is skipped.
const GLANCE: usize = 4;

pub(super) struct Output<'a> {
    pub(super) page: Page,
    pub(super) step: &'a mut Step,
    pub(super) embeddings: &'a mut Embeddings,
    pub(super) tally: &'a mut Tally,
    pub(super) graph_ids: Option<&'a mut Vec<u32>>,
    pub(super) store: &'a Store<'a>,
    pub(super) lookout: Option<&'a Lookout>,
    /// As of the last full page.
    pub(super) prospect: Prospect,
}

impl Output<'_> {
    fn legs_fit(&self) -> bool {
        self.step.bits() <= self.step.layout.words * 64
    }

    /// What the rows that have not been tallied can tell.
    #[inline(always)]
    fn look_ahead(&self) -> Prospect {
        let Some(leg) = self.step.leg.filter(|_| self.step.stratum == FOCUS && self.graph_ids.is_none())
        else {
            return Prospect::Children;
        };
        let (unseen, least) = (leg.support - self.tally.graphs(), self.store.index.support);
        match self.lookout {
            Some(lookout)
                if self.prospect != Prospect::Children
                    || !lookout.may_have_child(self.tally, unseen, least) =>
            {
                lookout.without_child(self.tally, unseen)
            }
            // The last graph may have more rows.
            None if self.tally.most() + unseen + 1 < least => Prospect::Nothing,
            _ => Prospect::Children,
        }
    }

    /// Makes the rows that come from one page of the parent. Returns whether to go on.
    #[inline]
    pub(super) fn refine<I: Isa>(
        &mut self,
        kernel: &mut Kernel<'_, I>,
        pool: &mut Pool<'_>,
        parent: &Page,
    ) -> Result<bool> {
        let mut next = self.needless::<I>(parent, 0);
        while let Progress::Full(rows) = kernel.refine(self.step, parent, &mut next, &mut self.page) {
            let capacity = self.page.capacity;
            self.turn_page(kernel, pool, rows)?;
            self.prospect = kernel.isa.enter(
                #[inline(always)]
                || self.look_ahead(),
            );
            match self.prospect {
                Prospect::Children => {}
                Prospect::Nothing => return Ok(false),
                Prospect::Bar | Prospect::BarInLaterGraphs => {
                    let needless = self.needless::<I>(parent, next);
                    self.page.shorten(rows.max(if needless >= GLANCE { GLANCE } else { 2 * capacity }));
                    next += needless;
                }
            }
        }
        Ok(self.legs_fit())
    }

    /// How many of the parent's rows from `next` on are in a graph that has nothing more to tell.
    #[inline]
    fn needless<I: Isa>(&self, parent: &Page, next: usize) -> usize {
        if self.prospect != Prospect::BarInLaterGraphs {
            return 0;
        }
        let graphs = &parent.rows::<I::Vertex>().graphs[next..parent.len];
        graphs.partition_point(|&graph| graph == self.tally.last_graph())
    }

    pub(super) fn seed<I: Isa>(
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
    pub(super) fn finish<I: Isa>(mut self, kernel: &Kernel<'_, I>, pool: &mut Pool<'_>) -> Result<bool> {
        let last = Page { buffer: std::mem::take(&mut self.page.buffer), ..self.page };
        self.collect(last, kernel, pool)?;
        self.step.is_cut_short |= self.prospect != Prospect::Children;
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
        if self.prospect != Prospect::Children {
            pool.give_back(page.buffer);
            return Ok(());
        }
        if let Some(ids) = &mut self.graph_ids {
            ids.try_reserve(page.len)?;
            for run in page.rows::<I::Vertex>().graphs[..page.len].chunk_by(|a, b| a == b) {
                let id = kernel.part.id(run[0]);
                ids.extend((ids.last() != Some(&id)).then_some(id));
            }
        }
        self.embeddings.add::<I::Vertex>(page, self.store.reserves, pool)
    }
}

//! Where the rows of a step go: each full page is tallied, then remembered as memory allows.

use super::embeddings::{Embeddings, Hint};
use super::index::FOCUS;
use super::isa::Isa;
use super::kernel::{Kernel, Progress};
use super::page::{Page, Pool};
use super::replay::Seeds;
use super::step::Step;
use super::store::Store;
use super::tally::Tally;
use crate::error::Result;

pub(super) struct Output<'a> {
    pub(super) page: Page,
    pub(super) step: &'a mut Step,
    pub(super) embeddings: &'a mut Embeddings,
    pub(super) tally: &'a mut Tally,
    pub(super) graph_ids: Option<&'a mut Vec<u32>>,
    pub(super) store: &'a Store<'a>,
}

impl Output<'_> {
    fn legs_fit(&self) -> bool {
        self.step.bits() <= self.step.layout.words * 64
    }

    /// Whether too few graphs remain to make any leg frequent, so that the other rows are of no use.
    fn is_hopeless(&self) -> bool {
        let Some(leg) = self.step.leg.filter(|_| self.step.stratum == FOCUS && self.graph_ids.is_none())
        else {
            return false;
        };
        // The last graph may have more rows.
        self.tally.most() + (leg.support - self.tally.graphs()) + 1 < self.store.index.support
    }

    /// Makes the rows that come from one page of the parent. Returns whether to go on.
    #[inline]
    pub(super) fn refine<I: Isa>(
        &mut self,
        kernel: &mut Kernel<'_, I>,
        pool: &mut Pool<'_>,
        parent: &Page,
    ) -> Result<bool> {
        let mut next = 0;
        while let Progress::Full(rows) = kernel.refine(self.step, parent, &mut next, &mut self.page) {
            self.turn_page(kernel, pool, rows)?;
            if self.is_hopeless() {
                return Ok(false);
            }
        }
        Ok(self.legs_fit())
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
                let id = kernel.part.id(run[0]);
                ids.extend((ids.last() != Some(&id)).then_some(id));
            }
        }
        self.embeddings.add::<I::Vertex>(page, self.store.reserves, pool)
    }
}

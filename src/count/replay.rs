//! Recomputed embeddings: finds a pattern's rows again from its matching plan, one page at a time.
//!
//! The plan is the steps that grew the pattern, so the kernel that makes lists serves here too. Only the
//! active graphs are visited, and in them only the hinted starts. Each step holds one page, so memory does
//! not depend on the number of embeddings.

use super::embeddings::{Embeddings, Hint};
use super::isa::Isa;
use super::kernel::{Kernel, Progress};
use super::page::{Page, Pool};
use super::step::Step;
use crate::error::Result;
use crate::system::threads::StopFlag;

/// The graphs to visit, each with the starts to try.
pub(super) struct Seeds<S: Iterator<Item = Hint>> {
    hints: std::iter::Peekable<S>,
    /// A graph must have one of these legs.
    leg: u64,
    current: Option<Hint>,
    next_vertex: usize,
}

impl<S: Iterator<Item = Hint>> Seeds<S> {
    pub(super) fn new(hints: S, leg_bit: Option<u32>) -> Self {
        Self {
            hints: hints.peekable(),
            leg: leg_bit.map_or(u64::MAX, |bit| 1 << (bit % 64)),
            current: None,
            next_vertex: 0,
        }
    }

    #[inline(always)]
    fn next_graph(&mut self) -> Option<Hint> {
        self.next_vertex = 0;
        let mut hint = self.hints.find(|hint| hint.legs & self.leg != 0)?;
        while let Some(more) = self.hints.next_if(|more| more.graph == hint.graph) {
            hint.starts |= more.starts;
        }
        Some(hint)
    }

    /// Fills an empty page with single-vertex rows. It stays empty when there are no more.
    pub(super) fn fill<I: Isa>(&mut self, kernel: &Kernel<'_, I>, root: &mut Step, page: &mut Page) {
        kernel.isa.enter(
            #[inline(always)]
            || {
                while let Some(hint) = self.current.take().or_else(|| self.next_graph()) {
                    if let Progress::Full(_) =
                        kernel.seed(root, hint.graph, hint.starts, &mut self.next_vertex, page)
                    {
                        self.current = Some(hint);
                        return;
                    }
                }
            },
        );
    }
}

/// All that can be said about the graphs with a vertex label before their rows are known.
pub(super) fn every_graph<'k, I: Isa>(
    kernel: &Kernel<'k, I>,
    label: u32,
) -> impl Iterator<Item = Hint> + use<'k, I> {
    kernel.part.graphs_with(label).iter().map(|&graph| Hint { graph, starts: !0, legs: !0 })
}

/// Hands `consume`, which returns whether to go on, the rows of the last step of `plan`, whether they are
/// listed or not. Graphs without any leg, or without the one at `leg_bit`, may be left out.
#[inline]
pub(super) fn each_page<'k, I: Isa>(
    kernel: &mut Kernel<'k, I>,
    plan: &mut [Step],
    (embeddings, leg_bit): (&Embeddings, Option<u32>),
    pool: &mut Pool<'_>,
    stop: &StopFlag,
    mut consume: impl FnMut(&mut Kernel<'k, I>, &mut Pool<'_>, &Page) -> Result<bool>,
) -> Result<()> {
    match embeddings {
        Embeddings::Listed(pages) => {
            for page in pages {
                if !consume(kernel, pool, page)? {
                    break;
                }
            }
            Ok(())
        }
        Embeddings::Hinted(hints) => {
            replay(kernel, plan, Seeds::new(hints.iter(), leg_bit), pool, stop, &mut consume)
        }
        Embeddings::Unknown => {
            let seeds = Seeds::new(every_graph(kernel, plan[0].label), leg_bit);
            replay(kernel, plan, seeds, pool, stop, &mut consume)
        }
    }
}

type Consumer<'c, 'k, I> = dyn FnMut(&mut Kernel<'k, I>, &mut Pool<'_>, &Page) -> Result<bool> + 'c;

/// Makes the rows again, in the order in which their list would hold them.
fn replay<'k, I: Isa>(
    kernel: &mut Kernel<'k, I>,
    plan: &mut [Step],
    mut seeds: Seeds<impl Iterator<Item = Hint>>,
    pool: &mut Pool<'_>,
    stop: &StopFlag,
    consume: &mut Consumer<'_, 'k, I>,
) -> Result<()> {
    // For each step, its page and the first row of it that the next step has not seen.
    let mut stages = Vec::with_capacity(plan.len());
    for step in &*plan {
        stages.push((Page::new::<I::Vertex>(pool, step.layout, 0)?, 0));
    }
    let mut depth = 0;
    loop {
        stop.check()?;
        let (before, [(page, seen), ..]) = stages.split_at_mut(depth) else {
            unreachable!("depth is within the plan")
        };
        (page.len, *seen) = (0, 0);
        if let Some((parent, next)) = before.last_mut() {
            if *next == parent.len {
                depth -= 1;
                continue;
            }
            if let (Progress::Full(rows), 0) = (kernel.refine(&mut plan[depth], parent, next, page), page.len)
            {
                let larger = Page::new::<I::Vertex>(pool, page.layout, rows)?;
                pool.give_back(std::mem::replace(page, larger).buffer);
            }
        } else {
            seeds.fill(kernel, &mut plan[0], page);
            if page.len == 0 {
                break;
            }
        }
        if depth + 1 < plan.len() {
            depth += 1;
        } else if !consume(kernel, pool, page)? {
            break;
        }
    }
    stages.into_iter().for_each(|(page, _)| pool.give_back(page.buffer));
    Ok(())
}

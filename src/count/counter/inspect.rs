//! What the rules of the search may ask about the embeddings of the current pattern.

use std::ops::ControlFlow;

use super::{Counter, Lists, Place};
use crate::count::embeddings::Embeddings;
use crate::count::index::{FOCUS, Vertex};
use crate::count::isa::{Portable, WINDOW};
use crate::count::kernel::{Kernel, Scratch};
use crate::count::page::{Layout, Page};
use crate::count::replay::each_page;
use crate::count::step::{Leg, LegSet};
use crate::count::trail::Trail;
use crate::count::view::{Embedding, Side};
use crate::error::Result;

impl Counter<'_> {
    /// Whether every embedding of the current pattern has a leg: in the focus, and in the complement as far as
    /// that has been counted. `Twin::Unbranched` must not have been used.
    #[inline]
    pub(crate) fn is_perfect(&self, leg: &Leg) -> bool {
        let trail = &self.lists.trail;
        leg.is_in(&trail.steps[trail.depth - 1].perfect)
    }

    /// Whether one of `others` is known to be in every embedding of the current pattern that has `leg`: in the focus,
    /// and if `in_both` is set, in the complement. Only lists are looked at.
    #[inline]
    pub(crate) fn implies(&self, leg: &Leg, LegSet(mut others): LegSet, in_both: bool) -> bool {
        let (trail, strata) =
            (&self.lists.trail, if in_both { self.lists.store.index.strata.len() } else { 1 });
        if others == 0 || trail.steps[trail.depth - 1].stratum + 1 < strata {
            return false;
        }
        trail.tables[trail.depth - 1][..strata].iter().flat_map(|table| &**table).all(|part| {
            let Embeddings::Listed(pages) = part else { return false };
            pages.iter().all(|page| {
                others = always_with(leg, others, page);
                others != 0
            })
        })
    }

    /// Shows `look` the embeddings of the current pattern from number `first` on, up to the symmetries of each
    /// graph and the order of twins: those in the focus, then those in the complement as far as that has been
    /// counted. Graphs in which the pattern has no leg may be left out. The pattern must have a leg that is no closing.
    pub(crate) fn each_embedding(
        &mut self,
        mut first: usize,
        mut look: impl FnMut(Embedding<'_>) -> ControlFlow<()>,
    ) -> Result<ControlFlow<()>> {
        let (index, lists) = (self.lists.store.index, &mut self.lists);
        for stratum in FOCUS..=lists.trail.last().stratum {
            let parts = &index.strata[stratum];
            let mut show = |side: Side<'_>, graph, legs: &[u64]| {
                look(Embedding { side, graph, legs, alphabet: &index.alphabet, in_focus: stratum == FOCUS })
            };
            let narrow = lists.each_row(
                (&parts.narrow, stratum, 0),
                &mut self.narrow,
                &mut first,
                |graph, [map, previous], legs| show(Side::Narrow(&parts.narrow, map, previous), graph, legs),
            )?;
            if narrow.is_break()
                || lists
                    .each_row(
                        (&parts.wide, stratum, 1),
                        &mut self.wide,
                        &mut first,
                        |graph, [map, previous], legs| {
                            show(Side::Wide(&parts.wide, map, previous), graph, legs)
                        },
                    )?
                    .is_break()
            {
                return Ok(ControlFlow::Break(()));
            }
        }
        Ok(ControlFlow::Continue(()))
    }
}

/// Those of the bits `others` that are in the first word of each row of a page that has `leg`.
#[inline]
fn always_with(leg: &Leg, mut others: u64, page: &Page) -> u64 {
    let (words, word, bit) = (page.layout.words, leg.bit as usize / 64, leg.bit % 64);
    let unless_lacking = |first: u64, own: u64| first | (own >> bit & 1).wrapping_sub(1);
    // Mostly a few rows settle it, and a batch has no branch.
    for batch in page.legs().chunks(32 * words) {
        others = match words {
            1 => batch.iter().fold(others, |others, &row| others & unless_lacking(row, row)),
            _ => batch.chunks(words).fold(others, |others, row| others & unless_lacking(row[0], row[word])),
        };
        if others == 0 {
            break;
        }
    }
    others
}

impl Lists<'_> {
    /// Shows `look` the graph, the maps of a `Side` and the legs of each row of the last step, after it has passed
    /// over `skip` rows.
    fn each_row<V: Vertex>(
        &mut self,
        (part, stratum, side): Place<'_, V>,
        scratch: &mut Scratch<V>,
        skip: &mut usize,
        mut look: impl FnMut(u32, [&[V]; 2], &[u64]) -> ControlFlow<()>,
    ) -> Result<ControlFlow<()>> {
        let (Trail { steps, tables, depth }, store) = (&mut self.trail, self.store);
        let mut kernel = Kernel { isa: Portable::default(), part, alphabet: &store.index.alphabet, scratch };
        let (embeddings, mut flow) = (&tables[*depth - 1][stratum][side], ControlFlow::Continue(()));
        let is_one_page = matches!(embeddings, Embeddings::Listed(pages) if pages.len() == 1);
        // The last row of the page before.
        let (mut last_graph, mut last_map) = (None, Vec::new());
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
                let map = |row: usize| &rows.maps[row * width..][..width];
                flow = (first..page.len).try_for_each(|row| {
                    let (graph, previous) = if row > 0 {
                        (Some(rows.graphs[row - 1]), map(row - 1))
                    } else {
                        (last_graph, &last_map[..])
                    };
                    let previous = if graph == Some(rows.graphs[row]) { previous } else { &[] };
                    let padded = &rows.maps[row * width..][..width + WINDOW / size_of::<V>()];
                    look(rows.graphs[row], [padded, previous], &rows.legs[row * words..][..words])
                });
                if let Some(last) = page.len.checked_sub(1).filter(|_| flow.is_continue() && !is_one_page) {
                    last_graph = Some(rows.graphs[last]);
                    map(last).clone_into(&mut last_map);
                }
                Ok(flow.is_continue())
            },
        )?;
        Ok(flow)
    }
}

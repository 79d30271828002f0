//! What is remembered of a pattern's embeddings: the lists themselves while they fit, else hints for
//! recomputing them, else nothing.

use super::index::Vertex;
use super::page::{Buffer, Page, Pool};
use crate::error::Result;

/// One entry of an active-graph list. Both masks are folded, so they can only say no.
#[derive(Clone, Copy)]
pub(super) struct Hint {
    pub(super) graph: u32,
    /// Bit `(v - 1) % 32` for each vertex `v` at which an embedding starts.
    pub(super) starts: u32,
    /// Bit `b % 64` for each leg `b` that an embedding has.
    pub(super) legs: u64,
}

/// An active-graph list, two words an entry.
#[derive(Default)]
pub(super) struct Hints {
    buffers: Vec<Buffer>,
    /// The words used in the last buffer.
    used: usize,
}

impl Hints {
    pub(super) fn iter(&self) -> impl Iterator<Item = Hint> {
        let filled = self
            .buffers
            .iter()
            .enumerate()
            .map(|(at, buffer)| if at + 1 == self.buffers.len() { &buffer[..self.used] } else { buffer });
        filled.flat_map(|words| words.as_chunks().0).map(|&[place, legs]| Hint {
            graph: place as u32,
            starts: (place >> 32) as u32,
            legs,
        })
    }

    fn add<V: Vertex>(&mut self, page: &Page, pool: &mut Pool<'_>) -> Result<()> {
        let rows = page.rows::<V>();
        let (mut row, layout) = (0, page.layout);
        while row < page.len {
            if self.buffers.last().is_none_or(|last| self.used == last.len()) {
                self.buffers.push(pool.take(0)?);
                self.used = 0;
            }
            let entries = self.buffers.last_mut().expect("a buffer was added").as_chunks_mut().0;
            // A graph that straddles two buffers is listed twice; `replay` merges the two.
            let mut count = self.used / 2;
            let [mut place, mut legs] = count.checked_sub(1).map_or([u64::MAX, 0], |last| entries[last]);
            while row < page.len && count < entries.len() {
                let graph = rows.graphs[row];
                let same = place as u32 == graph;
                let kept = u64::from(same).wrapping_neg();
                place = place & kept
                    | u64::from(graph)
                    | 1 << (32 + (rows.maps[row * layout.width].index() - 1) % 32);
                legs = rows.legs[row * layout.words..][..layout.words]
                    .iter()
                    .fold(legs & kept, |all, word| all | word);
                count += usize::from(!same);
                entries[count - 1] = [place, legs];
                row += 1;
            }
            self.used = count * 2;
        }
        Ok(())
    }
}

/// The embeddings of one pattern in one part of the index.
pub(super) enum Embeddings {
    Listed(Vec<Page>),
    Hinted(Hints),
    Unknown,
}

/// How much of the budget must stay free for each way of remembering.
#[derive(Clone, Copy)]
pub(super) struct Reserves {
    pub(super) lists: usize,
    pub(super) hints: usize,
}

impl Default for Embeddings {
    fn default() -> Self {
        Self::Listed(Vec::new())
    }
}

impl Embeddings {
    /// Takes in the next page, stepping down to a cheaper form when memory runs short.
    #[inline]
    pub(super) fn add<V: Vertex>(
        &mut self,
        page: Page,
        reserves: Reserves,
        pool: &mut Pool<'_>,
    ) -> Result<()> {
        match self {
            Self::Listed(pages) if pool.has_more_than(reserves.lists) => {
                pages.push(page);
                Ok(())
            }
            _ => self.add_unlisted::<V>(page, reserves, pool),
        }
    }

    fn add_unlisted<V: Vertex>(&mut self, page: Page, reserves: Reserves, pool: &mut Pool<'_>) -> Result<()> {
        let mut earlier = Vec::new();
        if let Self::Listed(pages) = self {
            earlier = std::mem::take(pages);
            *self = Self::Hinted(Hints::default());
        }
        for page in earlier.into_iter().chain([page]) {
            match self {
                Self::Hinted(hints) if pool.has_more_than(reserves.hints) => hints.add::<V>(&page, pool)?,
                _ => {
                    self.clear(pool);
                    *self = Self::Unknown;
                }
            }
            pool.give_back(page.buffer);
        }
        Ok(())
    }

    /// Gives all memory back, and leaves an empty list.
    #[inline]
    pub(super) fn clear(&mut self, pool: &mut Pool<'_>) {
        match self {
            Self::Listed(pages) => return pages.drain(..).for_each(|page| pool.give_back(page.buffer)),
            Self::Hinted(hints) => hints.buffers.drain(..).for_each(|buffer| pool.give_back(buffer)),
            Self::Unknown => {}
        }
        *self = Self::default();
    }
}

//! Pages of embeddings. All lists are made of buffers of one size, which are reused and never moved, so
//! the search does not allocate and its memory is what the budget says.

use std::sync::Mutex;

use super::index::Vertex;
use super::isa::WINDOW;
use crate::error::Result;
use crate::system::budget::Budget;
use crate::system::threads::lock;

const BUFFER_WORDS: usize = 2048;
/// A thread keeps at most this many free buffers to itself.
const CACHED: usize = 32;
/// Rows so long that a buffer holds fewer get a larger buffer.
const FEWEST_ROWS: usize = 4;

pub(super) type Buffer = Box<[u64]>;

/// The free buffers of all threads. They do not count against the budget.
#[derive(Default)]
pub(super) struct Spares(Mutex<Vec<Buffer>>);

/// One thread's source of buffers.
pub(super) struct Pool<'a> {
    budget: &'a Budget,
    spares: &'a Spares,
    cached: Vec<Buffer>,
}

impl<'a> Pool<'a> {
    pub(super) fn new(budget: &'a Budget, spares: &'a Spares) -> Self {
        Self { budget, spares, cached: Vec::new() }
    }

    #[inline]
    pub(super) fn take(&mut self, words: usize) -> Result<Buffer> {
        match self.cached.pop_if(|_| words <= BUFFER_WORDS) {
            Some(buffer) => Ok(buffer),
            None => self.take_uncached(words.max(BUFFER_WORDS)),
        }
    }

    fn take_uncached(&mut self, words: usize) -> Result<Buffer> {
        self.budget.take(words * 8, "the search")?;
        // A spare that is too small is freed, so that large buffers replace the spares and do not add to them.
        if let Some(spare) = lock(&self.spares.0).pop().filter(|_| words == BUFFER_WORDS) {
            return Ok(spare);
        }
        let mut buffer = Vec::new();
        buffer.try_reserve_exact(words)?;
        buffer.resize(words, 0);
        Ok(buffer.into())
    }

    #[inline]
    pub(super) fn give_back(&mut self, buffer: Buffer) {
        if buffer.len() == BUFFER_WORDS && self.cached.len() < CACHED {
            return self.cached.push(buffer);
        }
        self.budget.give_back(buffer.len() * 8);
        if buffer.len() == BUFFER_WORDS {
            lock(&self.spares.0).push(buffer);
        }
    }

    /// Whether more than `reserve` bytes of the budget are free.
    #[inline]
    pub(super) fn has_more_than(&self, reserve: usize) -> bool {
        self.budget.free() > reserve
    }
}

/// The size of a row.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Layout {
    /// Words of leg bits.
    pub(super) words: usize,
    /// Vertices in the map.
    pub(super) width: usize,
}

/// Embeddings in three columns, ordered by graph.
pub(super) struct Page {
    pub(super) buffer: Buffer,
    pub(super) layout: Layout,
    pub(super) len: usize,
    /// A multiple of four, so that legs can be read four rows at a time.
    pub(super) capacity: usize,
}

/// The columns of a page, at their full capacity. The maps are followed by `WINDOW` bytes of padding.
#[derive(Clone, Copy)]
pub(super) struct Columns<L, G, M> {
    /// For each row, a bit for each leg that extends it.
    pub(super) legs: L,
    /// For each row, its graph's base in the part.
    pub(super) graphs: G,
    /// For each row, the database vertex of each pattern vertex.
    pub(super) maps: M,
}

pub(super) type Rows<'a, V> = Columns<&'a [u64], &'a [u32], &'a [V]>;
pub(super) type RowsMut<'a, V> = Columns<&'a mut [u64], &'a mut [u32], &'a mut [V]>;

impl Page {
    /// An empty page with room for at least `rows` rows.
    #[inline]
    pub(super) fn new<V>(pool: &mut Pool<'_>, layout: Layout, rows: usize) -> Result<Self> {
        let row_bytes = layout.words * 8 + 4 + layout.width * size_of::<V>();
        let buffer = pool
            .take((rows.next_multiple_of(FEWEST_ROWS).max(FEWEST_ROWS) * row_bytes + WINDOW).div_ceil(8))?;
        let capacity = (buffer.len() * 8 - WINDOW) / row_bytes / 4 * 4;
        Ok(Self { buffer, layout, len: 0, capacity })
    }

    /// Lowers the capacity of an empty page to about `rows`.
    #[inline]
    pub(super) fn shorten(&mut self, rows: usize) {
        debug_assert_eq!(self.len, 0);
        self.capacity = self.capacity.min(rows.next_multiple_of(FEWEST_ROWS));
    }

    /// The leg bits of its rows.
    #[inline]
    pub(super) fn legs(&self) -> &[u64] {
        &self.buffer[..self.len * self.layout.words]
    }

    #[inline(always)]
    pub(super) fn rows<V: Vertex>(&self) -> Rows<'_, V> {
        let (legs, rest) = self.buffer.split_at(self.capacity * self.layout.words);
        let (graphs, maps) = rest.split_at(self.capacity / 2);
        Columns { legs, graphs: bytemuck::cast_slice(graphs), maps: bytemuck::cast_slice(maps) }
    }

    #[inline(always)]
    pub(super) fn rows_mut<V: Vertex>(&mut self) -> RowsMut<'_, V> {
        let (legs, rest) = self.buffer.split_at_mut(self.capacity * self.layout.words);
        let (graphs, maps) = rest.split_at_mut(self.capacity / 2);
        Columns { legs, graphs: bytemuck::cast_slice_mut(graphs), maps: bytemuck::cast_slice_mut(maps) }
    }
}

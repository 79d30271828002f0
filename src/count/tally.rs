//! Counts, for every leg at once, the graphs in which some row has it.

use super::index::Vertex;
use super::page::Page;

/// Counters are bytes within a batch, so a batch is shorter than 256.
const BATCH: usize = 255;

#[derive(Clone)]
struct Word {
    /// The count of bit `b` is at `b % 8 * 8 + b / 8`, as the byte lanes of `count_batch` leave it.
    counts: [u32; 64],
    /// The last graph and its legs so far: a graph may go on in the next page.
    graph: u32,
    legs: u64,
    /// The legs that every row has.
    common: u64,
    graphs: u32,
}

pub(super) struct Tally {
    words: Vec<Word>,
    batch: [u64; BATCH + 1],
    /// The rows seen so far.
    pub(super) rows: usize,
}

impl Default for Tally {
    fn default() -> Self {
        Self { words: Vec::new(), batch: [0; BATCH + 1], rows: 0 }
    }
}

impl Tally {
    #[inline(always)]
    pub(super) fn reset(&mut self, words: usize) {
        self.rows = 0;
        self.words.clear();
        self.words
            .resize(words, Word { counts: [0; 64], graph: u32::MAX, legs: 0, common: u64::MAX, graphs: 0 });
    }

    /// The graphs of another part are numbered anew.
    #[inline(always)]
    pub(super) fn start_part(&mut self) {
        self.words.iter_mut().for_each(|word| (word.graph, word.legs) = (u32::MAX, 0));
    }

    #[inline(always)]
    pub(super) fn add<V: Vertex>(&mut self, page: &Page) {
        let rows = page.rows::<V>();
        let words = page.layout.words;
        self.rows += page.len;
        for (graphs, legs) in rows.graphs[..page.len].chunks(BATCH).zip(rows.legs.chunks(BATCH * words)) {
            if let [word] = &mut self.words[..] {
                word.count_batch(graphs, legs.iter(), &mut self.batch);
            } else {
                for (at, word) in self.words.iter_mut().enumerate() {
                    word.count_batch(graphs, legs[at..].iter().step_by(words), &mut self.batch);
                }
            }
        }
    }

    /// The graphs seen so far.
    pub(super) fn graphs(&self) -> u32 {
        self.words[0].graphs
    }

    /// The highest count so far.
    pub(super) fn most(&self) -> u32 {
        self.words.iter().map(|word| word.counts.iter().copied().fold(0, u32::max)).fold(0, u32::max)
    }

    /// The legs that every row has, word by word.
    #[inline(always)]
    pub(super) fn common(&self) -> impl Iterator<Item = u64> {
        self.words.iter().map(|word| word.common)
    }

    /// The legs that at least `least` graphs have, word by word.
    #[inline(always)]
    pub(super) fn frequent(&self, least: u32) -> impl Iterator<Item = u64> {
        self.words.iter().map(move |word| word.frequent(least))
    }

    /// The legs that may come to have `least` graphs, given the rest of the last one and so many `more`.
    #[inline(always)]
    pub(super) fn may_reach(&self, least: u32, more: u32) -> impl Iterator<Item = u64> {
        let least = least.saturating_sub(more);
        self.words.iter().map(
            #[inline(always)]
            move |word| word.frequent(least) | word.frequent(least.saturating_sub(1)) & !word.legs,
        )
    }

    /// The legs that the last graph has shown so far.
    #[inline]
    pub(super) fn in_last_graph(&self) -> impl Iterator<Item = u64> {
        self.words.iter().map(|word| word.legs)
    }

    /// The base of that graph in its part.
    #[inline]
    pub(super) fn last_graph(&self) -> u32 {
        self.words[0].graph
    }

    #[inline(always)]
    pub(super) fn support(&self, bit: u32) -> u32 {
        let bit = bit as usize;
        self.words[bit / 64].counts[bit % 8 * 8 + bit % 64 / 8]
    }
}

impl Word {
    #[inline(always)]
    fn frequent(&self, least: u32) -> u64 {
        let lanes: [u64; 8] = bytemuck::cast(self.counts.map(|count| u8::from(count >= least)));
        lanes.into_iter().zip(0..).fold(0, |legs, (lane, shift)| legs | u64::from_le(lane) << shift)
    }

    #[inline(always)]
    fn count_batch<'a>(
        &mut self,
        graphs: &[u32],
        legs: impl Iterator<Item = &'a u64>,
        batch: &mut [u64; BATCH + 1],
    ) {
        // Fold the rows of each graph into one word, without a branch. Word 0 goes on with the last graph.
        let (mut last, mut all, mut common, mut at) = (self.graph, self.legs, self.common, 0u8);
        batch[0] = all;
        for (&graph, &legs) in graphs.iter().zip(legs) {
            let same = graph == last;
            all = std::hint::select_unpredictable(same, all, 0) | legs;
            at = at.wrapping_add(u8::from(!same));
            batch[usize::from(at)] = all;
            (last, common) = (graph, common & legs);
        }
        batch[0] &= !self.legs;
        (self.graph, self.legs, self.common) = (last, all, common);
        self.graphs += u32::from(at);

        // A batch that opens with a new graph leaves word 0 empty, so no byte passes 255.
        let mut lanes = [0u64; 8];
        for &legs in &batch[..=usize::from(at)] {
            for (shift, lane) in lanes.iter_mut().enumerate() {
                *lane += legs >> shift & (u64::MAX / 0xFF);
            }
        }
        let bytes: [u8; 64] = bytemuck::cast(lanes.map(u64::to_le));
        self.counts.iter_mut().zip(bytes).for_each(|(count, more)| *count += u32::from(more));
    }
}

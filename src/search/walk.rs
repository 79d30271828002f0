//! A depth-first walk of the search tree that can be paused and split. Its stack is on the heap.

use std::ops::Range;

use super::context::Context;
use crate::count::Trail;
use crate::error::Result;

/// An order in which to grow patterns. The value itself describes the current pattern, in such a way
/// that it can go back to any ancestor given that ancestor's node.
pub(super) trait Enumeration: Clone + Send {
    /// What one pattern on the stack needs to make its children.
    type Node: Clone + Default + Send;
    /// A thread's own working memory.
    type Tools: Default;

    /// Visits a single vertex and returns the number of its children.
    fn root(
        &mut self,
        label: u32,
        node: &mut Self::Node,
        tools: &mut Self::Tools,
        context: &mut Context<'_>,
    ) -> Result<usize>;

    /// Visits child `index` of `parent`, unless it is a duplicate, and returns the number of its children.
    fn child(
        &mut self,
        parent: &Self::Node,
        index: usize,
        node: &mut Self::Node,
        tools: &mut Self::Tools,
        context: &mut Context<'_>,
    ) -> Result<usize>;
}

#[derive(Clone, Default)]
struct Frame<N> {
    node: N,
    /// The children that have not been visited.
    pending: Range<usize>,
    /// Each child's share of the whole search, for the estimate of progress.
    share: f64,
}

/// A contiguous stretch of the search.
pub(super) struct Walk<E: Enumeration> {
    enumeration: E,
    /// The first `height` are the stack; the rest are kept for their allocations.
    frames: Vec<Frame<E::Node>>,
    height: usize,
    /// The depth of the first frame. Depth 0 is the empty pattern, whose children are the vertex labels.
    base: usize,
    /// While the walk runs, the worker's counter has its trail.
    pub(super) trail: Trail,
    /// The share of the search done since this was last taken.
    pub(super) done: f64,
}

impl<E: Enumeration> Walk<E> {
    pub(super) fn new(enumeration: E, labels: usize) -> Self {
        let frame = Frame { node: E::Node::default(), pending: 0..labels, share: 1.0 / labels as f64 };
        Self { enumeration, frames: vec![frame], height: 1, base: 0, trail: Trail::default(), done: 0.0 }
    }

    /// Visits the next pattern. Returns false if there is none.
    #[inline]
    pub(super) fn step(&mut self, tools: &mut E::Tools, context: &mut Context<'_>) -> Result<bool> {
        let index = loop {
            let Some(top) = self.height.checked_sub(1) else {
                context.counter.back_to(0);
                return Ok(false);
            };
            match self.frames[top].pending.next() {
                Some(index) => break index,
                None => self.height = top,
            }
        };
        if self.frames.len() == self.height {
            self.frames.push(Frame::default());
        }
        let [parent, child] = &mut self.frames[self.height - 1..=self.height] else {
            unreachable!("two frames")
        };
        let depth = self.base + self.height - 1;
        context.counter.back_to(depth);
        context.edges = depth as u32;
        let children = if depth == 0 {
            // Rare labels first, so that the largest lists come last, when nothing else is held.
            self.enumeration.root(
                (context.alphabet.label_count() - 1 - index) as u32,
                &mut child.node,
                tools,
                context,
            )?
        } else {
            self.enumeration.child(&parent.node, index, &mut child.node, tools, context)?
        };
        if depth > 0 && parent.pending.is_empty() {
            context.counter.release(depth);
        }
        if children == 0 {
            self.done += parent.share;
        } else {
            (child.pending, child.share) = (0..children, parent.share / children as f64);
            self.height += 1;
        }
        Ok(true)
    }

    /// Gives away the end of this walk: the later half of the children that wait nearest to the root.
    pub(super) fn split(&mut self, context: &mut Context<'_>) -> Option<Self> {
        let frames = &mut self.frames[..self.height];
        let at = frames.iter().position(|frame| !frame.pending.is_empty())?;
        let (Range { start, end }, base) = (frames[at].pending.clone(), self.base + at);
        if end - start == 1 && frames[at + 1..].iter().all(|frame| frame.pending.is_empty()) {
            return None;
        }
        let trail = context.counter.fork(base)?;
        let middle = start + (end - start) / 2;
        frames[at].pending.end = middle;
        let frames = vec![Frame { pending: middle..end, ..frames[at].clone() }];
        if middle == start && base > 0 {
            context.counter.release(base);
        }
        Some(Self { enumeration: self.enumeration.clone(), frames, height: 1, base, trail, done: 0.0 })
    }
}

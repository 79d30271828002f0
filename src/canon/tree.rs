//! The free-tree code: the depth sequence from the centre, with the backbone first. O(n log n).
//!
//! A branch is a vertex with the edge above it and all that is below it. Branches are ordered by height,
//! tallest first; then by spine, the lowest label string on a longest way down; then by their own branches.
//! Peeling the leaves meets them in order of height, so each height is ranked from the ranks below it.

use super::adjacency::NONE;

/// The edges of a vertex: how many, and the exclusive or of their indices, which names the last one left.
#[derive(Clone, Copy, Debug, Default)]
struct Links {
    degree: u32,
    edges: u32,
}

/// A vertex as the top of a branch.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Branch {
    /// `NONE` for a centre.
    pub(super) parent: u32,
    /// Equal exactly for equal branches.
    pub(super) rank: u32,
    pub(super) size: u32,
    edge_label: u32,
    spine: u32,
    /// Its part of `children`, which is filled from the end.
    first_child: u32,
    end_child: u32,
}

/// A tree whose edges can be changed, and its code.
#[derive(Debug, Default)]
pub(super) struct FreeTree {
    links: Vec<Links>,
    peeled: Vec<Links>,
    heights: Vec<u32>,
    /// The vertices by ascending height.
    queue: Vec<u32>,
    centres: usize,
    children: Vec<u32>,
    stack: Vec<(u32, u32)>,
    pub(super) branches: Vec<Branch>,
    /// Depth, edge label and label of each vertex of `order`. The first tuple's edge label means nothing.
    pub(super) sequence: Vec<[u32; 3]>,
    pub(super) order: Vec<u32>,
}

impl FreeTree {
    /// Starts with all these edges.
    pub(super) fn link(&mut self, vertex_count: usize, edges: &[(u32, u32, u32)]) {
        self.links = vec![Links::default(); vertex_count];
        self.heights = vec![0; vertex_count];
        self.queue = vec![0; vertex_count + 1];
        (0..edges.len() as u32).for_each(|edge| self.switch(edges, edge, true));
    }

    /// Puts an edge in or takes it out.
    pub(super) fn switch(&mut self, edges: &[(u32, u32, u32)], edge: u32, present: bool) {
        let (a, b, _) = edges[edge as usize];
        for end in [a, b] {
            let links = &mut self.links[end as usize];
            links.degree = if present { links.degree + 1 } else { links.degree - 1 };
            links.edges ^= edge;
        }
    }

    /// Returns the number of edges of the backbone. The edges that are in must form a spanning tree.
    pub(super) fn find_centre(&mut self, edges: &[(u32, u32, u32)]) -> u32 {
        let Self { links, peeled, heights, queue, .. } = self;
        peeled.clone_from(links);
        let (count, mut end) = (links.len(), 0);
        for (vertex, links) in (0..).zip(&*links) {
            queue[end] = vertex;
            end += usize::from(links.degree <= 1);
        }
        heights.fill(0);
        for next in 0..count - 1 {
            let vertex = queue[next];
            let edge = peeled[vertex as usize].edges;
            let parent = edges[edge as usize].0 ^ edges[edge as usize].1 ^ vertex;
            let above = &mut peeled[parent as usize];
            above.degree -= 1;
            if above.degree > 0 {
                above.edges ^= edge;
                heights[parent as usize] = heights[vertex as usize] + 1;
            }
            queue[end] = parent;
            end += usize::from(above.degree == 1);
        }
        let height = |from_last: usize| heights[queue[count - from_last] as usize];
        self.centres = if count > 1 && height(1) == height(2) { 2 } else { 1 };
        height(1) * 2 + self.centres as u32 - 1
    }

    /// Sets `branches`, `sequence` and `order`, after `find_centre`.
    pub(super) fn arrange(&mut self, labels: &[u32], edges: &[(u32, u32, u32)]) {
        self.hang(edges);
        self.rank(labels);
        let Self { queue, stack, sequence, order, branches, children, .. } = self;
        sequence.clear();
        order.clear();
        stack
            .extend(queue[labels.len() - self.centres..labels.len()].iter().rev().map(|&centre| (centre, 0)));
        while let Some((vertex, depth)) = stack.pop() {
            let branch = &branches[vertex as usize];
            sequence.push([
                depth,
                if order.is_empty() { 0 } else { branch.edge_label },
                labels[vertex as usize],
            ]);
            order.push(vertex);
            stack.extend(below(branch, children).iter().rev().map(|&child| (child, depth + 1)));
        }
    }

    /// Gives each vertex its parent and room for its children.
    fn hang(&mut self, edges: &[(u32, u32, u32)]) {
        let count = self.links.len();
        let centres = &self.queue[count - self.centres..count];
        self.branches.clear();
        let mut end = 0;
        for (vertex, (links, peeled)) in (0..).zip(self.links.iter().zip(&self.peeled)) {
            let mut branch = Branch { parent: NONE, size: 1, ..Branch::default() };
            if centres != [vertex] {
                let (a, b, label) = edges[peeled.edges as usize];
                branch.edge_label = label;
                branch.parent = if centres.contains(&vertex) { NONE } else { a ^ b ^ vertex };
            }
            end += links.degree;
            (branch.first_child, branch.end_child) = (end, end);
            self.branches.push(branch);
        }
        self.children.resize(end as usize, 0);
    }

    fn rank(&mut self, labels: &[u32]) {
        let Self { queue, heights, branches, children, .. } = self;
        let mut taller = labels.len() as u32;
        for level in queue[..labels.len()].chunk_by_mut(|&a, &b| heights[a as usize] == heights[b as usize]) {
            taller -= level.len() as u32;
            let spine = |branches: &[Branch], vertex: u32| {
                let branch = &branches[vertex as usize];
                let rest = below(branch, children).first().map_or(0, |&child| branches[child as usize].spine);
                (branch.edge_label, labels[vertex as usize], rest)
            };
            let by_children = |branches: &[Branch], a: u32, b: u32| {
                let ranks = |vertex: u32| {
                    below(&branches[vertex as usize], children)
                        .iter()
                        .map(|&child| branches[child as usize].rank)
                };
                ranks(a).cmp(ranks(b))
            };
            level.sort_unstable_by(|&a, &b| {
                spine(branches, a).cmp(&spine(branches, b)).then_with(|| by_children(branches, a, b))
            });
            let mut ranks = (taller, taller);
            for (index, &vertex) in level.iter().enumerate() {
                let (before, place) = (level[index.saturating_sub(1)], taller + index as u32);
                if spine(branches, before) != spine(branches, vertex) {
                    ranks = (place, place);
                } else if by_children(branches, before, vertex).is_ne() {
                    ranks.1 = place;
                }
                let branch = &mut branches[vertex as usize];
                (branch.spine, branch.rank) = ranks;
            }
            for &vertex in level.iter().rev() {
                let Branch { parent, size, .. } = branches[vertex as usize];
                if let Some(parent) = branches.get_mut(parent as usize) {
                    parent.size += size;
                    parent.first_child -= 1;
                    children[parent.first_child as usize] = vertex;
                }
            }
        }
    }
}

fn below<'a>(branch: &Branch, children: &'a [u32]) -> &'a [u32] {
    &children[branch.first_child as usize..branch.end_child as usize]
}

//! Runs the prefix tree over one graph, by backtracking.
//!
//! Each embedding of a node's steps is offered to all its children. When only presence is asked, a node is
//! closed for the graph once it and all below it have been found.

use super::plan::{Action, Step};
use super::trie::{Node, ROOT};
use super::{Detail, ranked_edges};
use crate::canon::adjacency::{Adjacency, Arc, NONE};
use crate::count::index::Marker;
use crate::error::Result;
use crate::graph::GraphRef;
use crate::system::budget::Budget;
use crate::system::threads::StopFlag;

/// What was found in a run of graphs. A pattern stands for all that have the same steps.
#[derive(Debug, Default)]
pub(super) struct Found {
    /// For each graph, where its part of `patterns` and `counts` ends.
    pub(super) ends: Vec<usize>,
    pub(super) patterns: Vec<u32>,
    pub(super) counts: Vec<u64>,
    /// For each embedding its pattern, then the input's id for the vertex at each place.
    pub(super) embeddings: Vec<u32>,
    /// What has been taken from the budget.
    pub(super) bytes: usize,
}

/// Makes room in a list, against the budget.
#[inline]
fn reserve<T>(list: &mut Vec<T>, more: usize, bytes: &mut usize, budget: &Budget) -> Result<()> {
    if list.capacity() - list.len() < more {
        let growth = more.max(list.capacity() / 2).max(64);
        budget.take(growth * size_of::<T>(), "the result of matching")?;
        *bytes += growth * size_of::<T>();
        list.try_reserve_exact(list.capacity() - list.len() + growth)?;
    }
    Ok(())
}

/// What all the threads of a run read.
#[derive(Debug)]
pub(super) struct Task<'a> {
    pub(super) nodes: &'a [Node],
    /// For each label of the database, its rank among the patterns' vertex and edge labels, or `NONE`.
    pub(super) vertex_ranks: Vec<u32>,
    pub(super) edge_ranks: Vec<u32>,
    /// The first node for each vertex rank, or `NONE`.
    pub(super) starts: Vec<u32>,
    pub(super) whole_rings: bool,
    pub(super) detail: Detail,
    pub(super) budget: &'a Budget,
}

#[derive(Clone, Copy, Debug)]
struct State {
    /// How many of its children and its own pattern are still sought in this graph, and how many they are.
    open: u32,
    sought: u32,
    /// `UNSEEN`, or the place in `Found::counts` for this graph, or `SEEN`.
    hit: u32,
}

const UNSEEN: u32 = NONE;
const SEEN: u32 = NONE - 1;

#[derive(Clone, Copy, Debug)]
struct Vertex {
    /// A bit for each kind of arc that it has; kinds may share a bit.
    kinds: u64,
    arcs: (u32, u32),
}

/// One thread's memory.
#[derive(Default)]
pub(super) struct Walker {
    marker: Marker,
    states: Vec<State>,
    seen: Vec<u32>,
    graph: Adjacency,
    edges: Vec<(u32, u32, u32)>,
    vertices: Vec<Vertex>,
    used: Vec<bool>,
    /// The image of each place, and the nodes that hold with the next arc to try for each.
    images: Vec<u32>,
    stack: Vec<(u32, u32)>,
}

#[inline]
fn bit(kind: u64) -> u64 {
    1 << (kind.wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 58)
}

impl Walker {
    pub(super) const NODE_BYTES: usize = size_of::<State>() + size_of::<u32>();

    pub(super) fn new(nodes: &[Node]) -> Result<Self> {
        let mut walker = Self::default();
        walker.seen.try_reserve_exact(nodes.len())?;
        walker.states.try_reserve_exact(nodes.len())?;
        walker.states.extend(nodes.iter().map(|node| {
            let sought = node.children.len() as u32 + u32::from(node.pattern != NONE);
            State { open: sought, sought, hit: UNSEEN }
        }));
        Ok(walker)
    }

    /// Adds one graph to `found`. After an error the walker is of no more use.
    pub(super) fn run(
        &mut self,
        task: &Task,
        source: &GraphRef,
        stop: &StopFlag,
        found: &mut Found,
    ) -> Result<()> {
        if self.states[ROOT as usize].sought > 0 {
            self.load(task, source)?;
            for vertex in 0..source.vertex_count() as u32 {
                let start = task.starts.get(self.graph.labels[vertex as usize] as usize);
                if let Some(&start) =
                    start.filter(|&&start| start != NONE && self.states[start as usize].open > 0)
                {
                    self.images.push(vertex);
                    self.used[vertex as usize] = true;
                    self.search(task, source, stop, start, found)?;
                }
            }
        }
        for node in self.seen.drain(..) {
            let state = &mut self.states[node as usize];
            (state.open, state.hit) = (state.sought, UNSEEN);
        }
        found.ends.push(found.patterns.len());
        Ok(())
    }

    fn load(&mut self, task: &Task, source: &GraphRef) -> Result<()> {
        let Self { graph, edges, vertices, used, marker, .. } = self;
        graph.reserve(source.vertex_count(), source.edge_count())?;
        graph.labels.extend(source.vertex_labels().map(|label| task.vertex_ranks[label.index()]));
        edges.clear();
        edges.try_reserve(source.edge_count())?;
        let known = |&(a, b, label): &(u32, u32, u32)| {
            ![graph.labels[a as usize], graph.labels[b as usize], label].contains(&NONE)
        };
        edges.extend(ranked_edges(source, &task.edge_ranks, task.whole_rings, marker).filter(known));
        graph.connect(edges.iter().copied());
        vertices.clear();
        vertices.try_reserve(source.vertex_count())?;
        vertices.extend((0..source.vertex_count() as u32).map(|vertex| Vertex {
            kinds: graph.of(vertex).iter().fold(0, |kinds, arc| kinds | bit(arc.kind)),
            arcs: (graph.range(vertex).start, graph.range(vertex).end),
        }));
        used.resize(used.len().max(vertices.len()), false);
        Ok(())
    }

    /// Searches below `start`, whose vertex has been placed.
    fn search(
        &mut self,
        task: &Task,
        source: &GraphRef,
        stop: &StopFlag,
        start: u32,
        found: &mut Found,
    ) -> Result<()> {
        let nodes = task.nodes;
        self.arrive(task, source, start, found)?;
        let (mut node, mut children, mut next_arc) = (start, nodes[start as usize].children.clone(), 0);
        loop {
            let mut taken = None;
            for child in children {
                if self.states[child as usize].open > 0
                    && let Some(arc) = self.take(&nodes[child as usize].step, next_arc)
                {
                    taken = Some((child, arc));
                    break;
                }
                next_arc = 0;
            }
            if let Some((child, arc)) = taken {
                self.stack.push((node, arc));
                self.arrive(task, source, child, found)?;
                (node, children, next_arc) = (child, nodes[child as usize].children.clone(), 0);
                continue;
            }
            if matches!(nodes[node as usize].step.action, Action::Start | Action::Extend { .. })
                && let Some(image) = self.images.pop()
            {
                self.used[image as usize] = false;
            }
            let Some((parent, arc)) = self.stack.pop() else { return Ok(()) };
            stop.check()?;
            self.states[parent as usize].open -= u32::from(self.states[node as usize].open == 0);
            (node, children, next_arc) = (parent, node..nodes[parent as usize].children.end, arc);
        }
    }

    /// Takes a step by the first fitting arc from `next_arc` on, and returns where to go on from.
    #[inline]
    fn take(&mut self, step: &Step, next_arc: u32) -> Option<u32> {
        let Vertex { kinds, arcs: (start, end) } = self.vertices[self.images[step.from as usize] as usize];
        if kinds & bit(step.kind) == 0 {
            return None;
        }
        let (all, rest) = (start as usize..end as usize, start.max(next_arc) as usize..end as usize);
        let (arcs, used) = (&self.graph.arcs, &self.used);
        let is_free = |arc: &Arc| arc.kind == step.kind && !used[arc.to as usize];
        let has_room = |lowest: u32, count: u32| {
            arcs[all.clone()]
                .iter()
                .filter(|arc| is_free(arc) && arc.to >= lowest)
                .nth(count as usize - 1)
                .is_some()
        };
        match step.action {
            Action::Extend { above, spare } => {
                let lowest = self.images.get(above as usize).map_or(0, |&image| image + 1);
                let fits = |arc: &Arc| {
                    is_free(arc) && arc.to >= lowest && (spare == 0 || has_room(arc.to + 1, spare))
                };
                let arc = rest.start + arcs[rest].iter().position(fits)?;
                self.images.push(arcs[arc].to);
                self.used[arcs[arc].to as usize] = true;
                Some(arc as u32 + 1)
            }
            Action::Close { to } => {
                let to = self.images[to as usize];
                arcs[rest].iter().any(|arc| arc.to == to && arc.kind == step.kind).then_some(end)
            }
            Action::Room { count } => (!rest.is_empty() && has_room(0, count)).then_some(end),
            Action::Start => None,
        }
    }

    /// Notes an embedding of the steps up to `node`.
    #[inline]
    fn arrive(&mut self, task: &Task, source: &GraphRef, node: u32, found: &mut Found) -> Result<()> {
        let state = &mut self.states[node as usize];
        let (pattern, counting) = (task.nodes[node as usize].pattern, task.detail >= Detail::Counts);
        if state.hit == UNSEEN {
            self.seen.push(node);
            state.hit = SEEN;
            if task.nodes[node as usize].pattern != NONE {
                reserve(&mut found.patterns, 1, &mut found.bytes, task.budget)?;
                found.patterns.push(pattern);
                if counting {
                    reserve(&mut found.counts, 1, &mut found.bytes, task.budget)?;
                    state.hit = (found.counts.len() - found.ends.last().unwrap_or(&0)) as u32;
                    found.counts.push(0);
                } else {
                    state.open -= 1;
                }
            }
        }
        if state.hit != SEEN {
            found.counts[found.ends.last().unwrap_or(&0) + state.hit as usize] += 1;
            if task.detail == Detail::Embeddings {
                reserve(&mut found.embeddings, self.images.len() + 1, &mut found.bytes, task.budget)?;
                found.embeddings.push(pattern);
                found.embeddings.extend(self.images.iter().map(|&image| source.vertex_id(image)));
            }
        }
        Ok(())
    }
}

//! Turns a pattern into the steps that find it.
//!
//! Vertices are placed in the order of the minimum DFS code, with rare labels lowest. Every prefix of such a
//! code is itself minimal, so a pattern shares nearly all its steps with one of its subpatterns.

use super::symmetry::Symmetry;
use crate::canon::adjacency::{Adjacency, NONE};
use crate::canon::dfs::MinimumCode;
use crate::error::{Error, ErrorKind, Result};

/// From this many on, interchangeable neighbours are counted before they are tried. That keeps a search from
/// running through their subsets, but shares fewer steps among patterns.
const MANY: u32 = 4;

/// Any connected order is right, so the search for the best one is cut short.
const MAX_ORDER_STEPS: u64 = 1 << 20;

/// One step of a search. Pattern vertices are named by their places in the order of placing.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Step {
    /// The kind of arc that is sought from the image of `from`; for the first vertex, its label.
    pub(super) kind: u64,
    pub(super) from: u32,
    pub(super) action: Action,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(super) enum Action {
    #[default]
    Start,
    /// Places the next vertex. Its image must be higher than that of `above`, unless that is `NONE`, and
    /// must leave `spare` higher ones for its twins.
    Extend { above: u32, spare: u32 },
    /// Requires the arc to lead to the image of `to`.
    Close { to: u32 },
    /// Requires `count` such arcs to unused vertices.
    Room { count: u32 },
}

/// Reusable memory for planning.
#[derive(Debug, Default)]
pub(super) struct Planner {
    /// The pattern, which the caller fills.
    pub(super) labels: Vec<u32>,
    pub(super) edges: Vec<(u32, u32, u32)>,
    /// The pattern vertex at each place.
    pub(super) order: Vec<u32>,
    places: Vec<u32>,
    parents: Vec<u32>,
    spare: Vec<u32>,
    waiting: Vec<u32>,
    /// Each large group of twin leaves, as its hub, its kind and its size.
    groups: Vec<(u32, u64, u32)>,
    graph: Adjacency,
    minimum: MinimumCode,
    symmetry: Symmetry,
}

impl Planner {
    /// Appends the steps for the pattern, and sets `order`.
    pub(super) fn plan(&mut self, steps: &mut Vec<Step>) -> Result<()> {
        self.choose_order()?;
        let Self { labels, edges, order, places, parents, spare, groups, graph, symmetry, .. } = self;
        (0..).zip(&*order).for_each(|(place, &vertex)| places[vertex as usize] = place);
        graph.labels.clear();
        graph.labels.extend(order.iter().map(|&vertex| labels[vertex as usize]));
        graph.connect(edges.iter().map(|&(a, b, label)| (places[a as usize], places[b as usize], label)));
        let count = order.len() as u32;
        let latest_before =
            |place: u32| graph.of(place).iter().map(|arc| arc.to).filter(|&to| to < place).max();
        parents.clear();
        parents.extend((0..count).map(|place| latest_before(place).unwrap_or(NONE)));
        let above = symmetry.break_all(graph, parents).ok_or_else(|| {
            Error::new(ErrorKind::Unsupported, "finding its symmetries passes the limit on steps")
        })?;
        count_spares(above, parents, spare);

        let first_leaf = count - groups.iter().map(|group| group.2).sum::<u32>();
        steps.push(Step { kind: graph.labels[0].into(), from: 0, action: Action::Start });
        for place in 1..count {
            if place == first_leaf {
                let room = |&(hub, kind, count)| Step {
                    kind,
                    from: places[hub as usize],
                    action: Action::Room { count },
                };
                steps.extend(groups.iter().map(room));
            }
            let (index, from) = (place as usize, parents[place as usize]);
            let earlier = || graph.of(place).iter().filter(|arc| arc.to < place);
            steps.extend(earlier().find(|arc| arc.to == from).map(|arc| Step {
                kind: u64::from(arc.edge_label()) << 32 | u64::from(graph.labels[index]),
                from,
                action: Action::Extend { above: above[index], spare: spare[index] },
            }));
            let closings = earlier().filter(|arc| arc.to != from);
            steps.extend(closings.map(|arc| Step {
                kind: arc.kind,
                from: place,
                action: Action::Close { to: arc.to },
            }));
        }
        Ok(())
    }

    /// Sets `order`, with the large groups of twin leaves last, where nothing can fail after them.
    fn choose_order(&mut self) -> Result<()> {
        let Self { labels, edges, order, places, waiting, groups, graph, minimum, .. } = self;
        if labels.is_empty() {
            return Err(Error::argument("it has no vertex"));
        }
        graph.labels.clone_from(labels);
        graph.connect(edges.iter().copied());
        groups.clear();
        let mut leaves = Vec::new();
        for hub in (0..labels.len() as u32).filter(|&hub| graph.degree(hub) >= MANY as usize) {
            for arcs in graph.of(hub).chunk_by(|a, b| a.kind == b.kind) {
                let twins = &arcs[arcs.partition_point(|arc| graph.degree(arc.to) > 1)..];
                if twins.len() >= MANY as usize {
                    groups.push((hub, twins[0].kind, twins.len() as u32));
                    leaves.extend(twins.iter().map(|arc| arc.to));
                }
            }
        }

        // Any depth-first order of the rest shows that it is connected, and serves if no better one is found.
        places.clear();
        places.resize(labels.len(), NONE);
        leaves.iter().for_each(|&leaf| places[leaf as usize] = 0);
        order.clear();
        waiting.push(groups.first().map_or(0, |group| group.0));
        while let Some(vertex) = waiting.pop() {
            if places[vertex as usize] == NONE {
                places[vertex as usize] = order.len() as u32;
                order.push(vertex);
                waiting.extend(graph.of(vertex).iter().map(|arc| arc.to));
            }
        }
        if order.len() + leaves.len() < labels.len() {
            return Err(Error::argument("it is not connected"));
        }
        if leaves.is_empty() {
            if minimum.compute(labels, edges, MAX_ORDER_STEPS) {
                order.clone_from(&minimum.order);
            }
        } else {
            let is_inner = |vertex: u32| order[places[vertex as usize] as usize] == vertex;
            let inner = edges.iter().filter(|edge| is_inner(edge.0) && is_inner(edge.1));
            let edges: Vec<_> =
                inner.map(|&(a, b, label)| (places[a as usize], places[b as usize], label)).collect();
            let labels: Vec<_> = order.iter().map(|&vertex| labels[vertex as usize]).collect();
            if minimum.compute(&labels, &edges, MAX_ORDER_STEPS) {
                *order = minimum.order.iter().map(|&inner| order[inner as usize]).collect();
            }
            order.extend(leaves);
        }
        Ok(())
    }
}

/// For each place in a long chain of siblings whose images ascend, how many of them follow it.
fn count_spares(above: &[u32], parents: &[u32], spare: &mut Vec<u32>) {
    let previous = |place: usize| {
        Some(above[place] as usize).filter(|&other| parents.get(other) == Some(&parents[place]))
    };
    spare.clear();
    spare.resize(above.len(), 0);
    for place in (1..above.len()).rev() {
        if let Some(previous) = previous(place) {
            spare[previous] = spare[previous].max(spare[place] + 1);
        }
    }
    for place in 1..above.len() {
        if previous(place).map_or(spare[place] + 1 < MANY, |previous| spare[previous] == 0) {
            spare[place] = 0;
        }
    }
}

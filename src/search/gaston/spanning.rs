//! Phase three with the spanning-tree code: a cyclic graph is kept only where it grows from its least
//! spanning tree, by the least closings on that tree.
//!
//! Any total order on trees will do. Dropping the last closing leaves a graph with fewer spanning trees,
//! so the code of a canonical graph's parent is canonical too. The order here puts cheap comparisons first:
//!
//! 1. the total rarity of the edges, which `Shape::is_rarest_on_its_cycle` has already settled;
//! 2. a sum over the degrees, which one exchange of edges updates in constant time;
//! 3. hashes of the tree, with one salt after another until two different trees differ.
//!
//! Hashes only order trees. That two trees are equal is decided exactly, in `tree_classes.rs`.

use std::cmp::Ordering;

use super::shape::Shape;
use super::tree_classes::{Classes, Comparer, Edge, Tree};
use crate::count::Alphabet;
use crate::error::Result;
use crate::system::threads::StopFlag;

const ROOT: u32 = u32::MAX;

#[derive(Default)]
pub(super) struct Test {
    labels: Vec<u32>,
    degrees: Vec<i64>,
    /// The edges of the pattern's own tree, then its closings.
    edges: Vec<Edge>,
    rarities: Vec<u32>,
    /// For each edge: whether the tree being looked at has it, and whether it may no longer be exchanged.
    in_tree: Vec<bool>,
    fixed: Vec<bool>,
    /// A stack of trees, each as every vertex's edge toward vertex 0.
    ups: Vec<u32>,
    /// A stack of cycles: each tree edge as its lower vertex, and the end of the closing below it.
    cycles: Vec<(u32, u32)>,
    marks: Vec<u64>,
    mark: u64,
    own: Tree,
    own_hash: u64,
    own_is_classified: bool,
    other: Tree,
    classes: Classes,
    comparer: Comparer,
}

/// A vertex's term in the second comparison is `weight * degree * degree`.
fn weight(label: u32) -> i64 {
    i64::from(label % 16) + 16
}

impl Test {
    /// Whether the pattern is the canonical way to grow its graph, given that its parent is.
    pub(super) fn is_canonical(
        &mut self,
        shape: &Shape,
        alphabet: &Alphabet,
        stop: &StopFlag,
    ) -> Result<bool> {
        let count = shape.vertices.len();
        self.degrees.clear();
        self.degrees.resize(count, 1);
        self.degrees[0] = 0;
        shape.vertices[1..].iter().for_each(|vertex| self.degrees[vertex.parent as usize] += 1);
        self.labels.clear();
        self.labels.extend(shape.vertices.iter().map(|vertex| vertex.label));
        if self.one_exchange_is_better(shape, alphabet) {
            return Ok(false);
        }

        self.edges.clear();
        self.rarities.clear();
        for (a, b, kind) in shape.edges() {
            self.edges.push(Edge { a, b, label: alphabet.kind(kind).edge });
            self.rarities.push(alphabet.kind(kind).rarity);
        }
        self.in_tree.clear();
        self.in_tree.extend((0..self.edges.len()).map(|edge| edge + 1 < count));
        self.fixed.clear();
        self.fixed.resize(self.edges.len(), false);
        self.marks.resize(count.max(self.marks.len()), 0);
        self.cycles.clear();
        self.ups.clear();
        self.ups.extend([ROOT].into_iter().chain(0..count as u32 - 1));

        self.own.load(&self.labels, &self.edges, &self.in_tree);
        self.own_hash = self.own.hash(0);
        self.own_is_classified = false;
        if self.own.may_move_a_closing() {
            self.classify_own();
            if self.comparer.has_lower_closings(&self.own, None, stop)? {
                return Ok(false);
            }
        }
        Ok(!self.finds_better(self.edges.len(), 0, false, stop)?)
    }

    /// Changes a degree, and returns the change in the sum.
    #[inline]
    fn change_degree(&mut self, vertex: u32, by: i64) -> i64 {
        let degree = &mut self.degrees[vertex as usize];
        *degree += by;
        weight(self.labels[vertex as usize]) * by * (2 * *degree - by)
    }

    #[inline]
    fn change_edge(&mut self, a: u32, b: u32, by: i64) -> i64 {
        self.change_degree(a, by) + self.change_degree(b, by)
    }

    /// Most duplicates fail here, before anything is set up.
    fn one_exchange_is_better(&mut self, shape: &Shape, alphabet: &Alphabet) -> bool {
        let Some((closing, to)) = shape.closings.last().and_then(|leg| Some((leg, leg.closes_to()?))) else {
            return false;
        };
        let rarity = alphabet.kind(closing.kind).rarity;
        let gain = self.change_edge(closing.from, to, 1);
        let loss =
            |vertex: u32| weight(self.labels[vertex as usize]) * (2 * self.degrees[vertex as usize] - 1);
        let better = shape.cycle(closing).any(|vertex| {
            let grown = &shape.vertices[vertex as usize];
            alphabet.kind(grown.kind).rarity == rarity && gain > loss(vertex) + loss(grown.parent)
        });
        self.change_edge(closing.from, to, -1);
        better
    }

    /// Visits once each spanning tree of least rarity that the closings before edge `end` lead to from the
    /// top of `ups`, whose sum exceeds that of the pattern's own tree by `gain`. A tree either lacks the last
    /// of those closings, or has it and lacks some first edge of its cycle.
    fn finds_better(&mut self, end: usize, gain: i64, exchanged: bool, stop: &StopFlag) -> Result<bool> {
        if gain > 0 || exchanged && gain == 0 && self.wins_tie(stop)? {
            return Ok(true);
        }
        let count = self.labels.len();
        for closing in (count - 1..end).rev() {
            stop.check()?;
            let Edge { a, b, .. } = self.edges[closing];
            let (tree, first) = (self.ups.len() - count, self.cycles.len());
            self.list_cycle(tree, closing);
            let gain = gain + self.change_edge(a, b, 1);
            (self.in_tree[closing], self.fixed[closing]) = (true, true);
            for at in first..self.cycles.len() {
                let (vertex, start) = self.cycles[at];
                let out = self.ups[tree + vertex as usize] as usize;
                let Edge { a, b, .. } = self.edges[out];
                let gain = gain + self.change_edge(a, b, -1);
                self.in_tree[out] = false;
                if closing >= count {
                    self.push_exchanged(tree, closing as u32, start, vertex);
                }
                if (closing >= count || gain >= 0) && self.finds_better(closing, gain, true, stop)? {
                    return Ok(true);
                }
                self.ups.truncate(tree + count);
                self.change_edge(a, b, 1);
                (self.in_tree[out], self.fixed[out]) = (true, true);
            }
            for (vertex, _) in self.cycles.drain(first..) {
                self.fixed[self.ups[tree + vertex as usize] as usize] = false;
            }
            (self.in_tree[closing], self.fixed[closing]) = (false, false);
            self.change_edge(a, b, -1);
        }
        Ok(false)
    }

    #[inline]
    fn parent(&self, tree: usize, vertex: u32) -> Option<u32> {
        self.edges.get(self.ups[tree + vertex as usize] as usize).map(|edge| edge.a ^ edge.b ^ vertex)
    }

    /// Lists the edges on the closing's cycle that it can replace at no cost in rarity.
    fn list_cycle(&mut self, tree: usize, closing: usize) {
        let Edge { a, b, .. } = self.edges[closing];
        // Climbing from both ends in turn finds where they meet without going on to the root.
        self.mark += 1;
        let mut climbers = [Some(a), Some(b)];
        let top = loop {
            climbers.swap(0, 1);
            let Some(vertex) = climbers[0] else { continue };
            if std::mem::replace(&mut self.marks[vertex as usize], self.mark) == self.mark {
                break vertex;
            }
            climbers[0] = self.parent(tree, vertex);
        };
        for start in [a, b] {
            let mut vertex = start;
            while vertex != top {
                let edge = self.ups[tree + vertex as usize] as usize;
                if !self.fixed[edge] && self.rarities[edge] == self.rarities[closing] {
                    self.cycles.push((vertex, start));
                }
                vertex ^= self.edges[edge].a ^ self.edges[edge].b;
            }
        }
    }

    /// Pushes the tree in which what hung from `cut` hangs from `start` by the closing.
    fn push_exchanged(&mut self, tree: usize, closing: u32, start: u32, cut: u32) {
        let copy = self.ups.len();
        self.ups.extend_from_within(tree..);
        let (mut vertex, mut edge) = (start, closing);
        loop {
            edge = std::mem::replace(&mut self.ups[copy + vertex as usize], edge);
            if vertex == cut {
                return;
            }
            vertex ^= self.edges[edge as usize].a ^ self.edges[edge as usize].b;
        }
    }

    fn classify_own(&mut self) {
        if !std::mem::replace(&mut self.own_is_classified, true) {
            self.classes.clear();
            self.own.classify(&mut self.classes);
        }
    }

    /// Compares the tree `in_tree`, whose sum is that of the pattern's own, and its closings.
    fn wins_tie(&mut self, stop: &StopFlag) -> Result<bool> {
        self.other.load(&self.labels, &self.edges, &self.in_tree);
        let mut order = self.other.hash(0).cmp(&self.own_hash);
        if order.is_eq() {
            self.classify_own();
            self.other.classify(&mut self.classes);
            if self.other.class() == self.own.class() {
                return self.comparer.has_lower_closings(&self.own, Some(&self.other), stop);
            }
            let salted = (1..).map(|salt| self.other.hash(salt).cmp(&self.own.hash(salt)));
            order = salted.into_iter().find(|order| order.is_ne()).unwrap_or(Ordering::Equal);
        }
        Ok(order.is_lt())
    }
}

//! The search for closed and maximal fragments, whole rings, and fragments that contain a core.
//!
//! The ideas are those of Meinl, Borgelt and Berthold, "Discriminative Closed Fragment Mining and Perfect
//! Extensions in MoFa". The order is that of minimum DFS codes, because there a vertex that has left the rightmost
//! path gets no further edge, so a whole subtree can be proved to lack a leg. Each rule only cuts subtrees that
//! hold nothing to report: whether a pattern is reported never depends on one.

mod branches;
mod census;
mod code;
mod core;
mod detours;
mod pruning;
mod verdict;

use std::ops::ControlFlow::{Break, Continue};

use self::census::Census;
use self::code::{Code, DEAD};
pub(super) use self::core::Core;
use self::core::Host;
use self::pruning::Pruner;
use self::verdict::{Bar, Judge};
use super::context::{Context, Refinement};
use super::options::Selection;
use super::walk::Enumeration;
use crate::canon::dfs::MinimalityTest;
use crate::count::{Leg, Wants};
use crate::error::Result;
use crate::graph::Database;

#[derive(Clone, Default)]
pub(super) struct Node {
    edges: usize,
    has_core: bool,
    /// The frequent legs: all of them if patterns are selected, else the open ones.
    legs: Vec<Leg>,
    /// The legs that it takes, by rank.
    children: Vec<Leg>,
}

#[derive(Default)]
pub(super) struct Tools {
    keep: Vec<Leg>,
    minimality: MinimalityTest,
    judge: Judge,
    pruner: Pruner,
    pattern: Host,
    graph: Host,
}

#[derive(Clone)]
pub(super) struct Fragments<'a> {
    selection: Selection,
    core: Option<&'a Core>,
    database: &'a Database,
    code: Code,
}

impl<'a> Fragments<'a> {
    pub(super) fn new(selection: Selection, core: Option<&'a Core>, database: &'a Database) -> Self {
        Self { selection, core, database, code: Code::default() }
    }

    /// Decides whether the pattern that was just counted and recorded is reported, and finds its children.
    #[inline]
    fn settle(
        &mut self,
        supports: (u32, u32),
        node: &mut Node,
        tools: &mut Tools,
        context: &mut Context<'_>,
    ) -> Result<usize> {
        let (alphabet, bounds, state) = (context.alphabet, context.bounds, self.code.state());
        node.edges = self.code.edge_count();
        if let Some(core) = self.core.filter(|_| !node.has_core) {
            tools.pattern.load_pattern(&self.code, alphabet);
            node.has_core = core.is_in(&mut tools.pattern, context.stop);
            context.stop.check()?;
        }
        let bar = match self.selection {
            Selection::All => None,
            Selection::Closed => Some(Bar::Equal(supports.0, supports.1)),
            Selection::Maximal => Some(Bar::Frequent),
        };
        let mut is_hidden = !node.has_core || state.unfinished != 0;
        if let Some(bar) = bar.filter(|_| !is_hidden) {
            is_hidden = tools.judge.is_displaced(&node.legs, state.vertices, bar, context)?;
        }
        if is_hidden {
            context.hide();
        }

        let code = &self.code;
        let fits = |leg: &Leg| {
            let vertices = state.vertices + usize::from(!leg.is_closing());
            let makes_ring = leg.is_closing() || alphabet.kind(leg.kind).is_ring;
            bounds.may_grow(vertices - 1)
                && code.kind_with(leg) <= bounds.kind
                && (!makes_ring || bounds.may_close(vertices))
        };
        node.children.clear();
        node.children.extend(
            node.legs.iter().filter(|leg| {
                code.is_open(leg, alphabet) && code.keeps_rings_whole(leg, alphabet) && fits(leg)
            }),
        );
        node.children.sort_unstable_by_key(|leg| code.rank(leg, alphabet));
        if self.selection != Selection::All {
            let complement = (self.selection == Selection::Closed).then_some(supports.1);
            tools.pruner.prune(code, &node.legs, (supports.0, complement), &mut node.children, context)?;
        }
        context.stop.check()?;
        self.code.keep_minimal(&mut node.children, alphabet, &mut tools.minimality)?;
        Ok(node.children.len())
    }

    /// False if too few graphs hold the core without an edge that the pattern, which is in `tools`, has passed by.
    fn may_reach(
        &self,
        core: &Core,
        support: u32,
        tools: &mut Tools,
        context: &mut Context<'_>,
    ) -> Result<bool> {
        let (mut census, stop) = (Census::new(context.support, support), context.stop);
        let is_dead =
            |place: Option<u32>| place.is_some_and(|place| self.code.floors[place as usize] == DEAD);
        let _ = context.counter.each_embedding(0, |at| {
            if !at.in_focus || census.may_be_frequent() {
                return Break(());
            }
            census.see(at.graph_id(), || {
                tools.graph.load_graph(self.database, at.graph_id() as usize, |a, b| {
                    let (a, b) = (at.place(a), at.place(b));
                    !(is_dead(a) || is_dead(b)) || a.zip(b).is_some_and(|(a, b)| tools.pattern.has_edge(a, b))
                });
                core.is_in(&mut tools.graph, stop)
            });
            Continue(())
        })?;
        Ok(census.may_be_frequent())
    }
}

impl Enumeration for Fragments<'_> {
    type Node = Node;
    type Tools = Tools;

    fn root(&mut self, label: u32, node: &mut Node, context: &mut Context<'_>) -> Result<usize> {
        // With a label of the core first in the order, every code that matters starts at that label.
        self.code.first_label = self.core.and_then(|core| core.rarest_label(context.alphabet));
        if self.core.is_some() && self.code.first_label != Some(label) {
            return Ok(0);
        }
        self.code.reset(label);
        context.counter.start(label, &mut node.legs)?;
        let supports = context.record_root(label)?;
        node.has_core = self.core.is_none();
        self.settle(supports, node, &mut Tools::default(), context)
    }

    fn child(
        &mut self,
        parent: &Node,
        index: usize,
        node: &mut Node,
        tools: &mut Tools,
        context: &mut Context<'_>,
    ) -> Result<usize> {
        let (leg, alphabet) = (&parent.children[index], context.alphabet);
        self.code.branch(parent.edges, leg, alphabet);
        let is_spent =
            |other: &Leg| leg.is_closing() && (other.from, other.closes_to()) == (leg.from, leg.closes_to());
        tools.keep.clear();
        tools.keep.extend(parent.legs.iter().filter(|other| {
            if self.selection == Selection::All {
                self.code.is_open(other, alphabet)
            } else {
                !is_spent(other)
            }
        }));
        let (complement, state) = (context.counter.complement_support(leg), self.code.state());
        context.counter.refine(
            leg,
            &tools.keep,
            Wants { branches: true, closings: true, twin: None },
            &mut node.legs,
        )?;
        context
            .record(Refinement { leg, vertices: state.vertices, kind: state.kind, key: &[] }, complement)?;
        node.has_core = parent.has_core;
        let children = self.settle((leg.support, complement), node, tools, context)?;

        let has_turned_back = leg.from as usize + 2 < state.vertices;
        match self.core {
            Some(core)
                if !node.has_core
                    && has_turned_back
                    && node.children.iter().any(|child| !child.is_closing()) =>
            {
                Ok(if self.may_reach(core, leg.support, tools, context)? { children } else { 0 })
            }
            _ => Ok(children),
        }
    }
}

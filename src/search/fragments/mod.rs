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
mod credit;
mod detours;
mod ears;
mod pruning;
mod streak;
mod verdict;
mod walks;

use std::ops::ControlFlow::{Break, Continue};

use self::census::Census;
use self::code::{Code, State};
pub(super) use self::core::Core;
use self::core::Host;
use self::pruning::{Pruner, lasts, prune_ahead};
use self::streak::Streak;
use self::verdict::{Bar, Judge};
use super::context::{Bounds, Context, Last, Refinement};
use super::options::{Options, Selection};
use super::walk::Enumeration;
use crate::canon::dfs::MinimalityTest;
use crate::canon::ties::DEAD;
use crate::count::{Alphabet, Interest, Leg, LegSet, Wants};
use crate::error::Result;
use crate::graph::{Database, Kind};

/// A pattern's list is freed when its last child has been counted, so the children that go on from the deepest vertex
/// come last; else the list of each step along a backbone would be held. But the order settles the ties of
/// `Options::top`, and which patterns that gives is promised. So a ranked search does this only past so many vertices.
const DEEP: usize = 64;
/// From so many rows on, it pays to find out before a child is counted which of its legs could be taken.
const LONG_LIST: usize = 256;

#[derive(Clone, Default)]
pub(super) struct Node {
    edges: usize,
    rows: usize,
    has_core: bool,
    /// Whether each child's code is tested only when the search gets there.
    tests_on_visit: bool,
    /// The streak that its children are in.
    streak: Streak,
    /// The frequent legs: all of them if patterns are selected, else the open ones.
    legs: Vec<Leg>,
    /// The legs that it takes, in the order of the search.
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
    whole_rings: bool,
    is_ranked: bool,
    core: Option<&'a Core>,
    database: &'a Database,
    code: Code,
}

impl<'a> Fragments<'a> {
    pub(super) fn new(options: &Options, core: Option<&'a Core>, database: &'a Database) -> Self {
        let &Options { selection, whole_rings, .. } = options;
        let is_ranked = options.top.is_some() || options.sort.is_some();
        Self { selection, whole_rings, is_ranked, core, database, code: Code::new(whole_rings) }
    }

    /// Records the pattern that was just counted, and finds its children.
    #[inline]
    fn settle(
        &mut self,
        last: Last<'_>,
        streak: Streak,
        node: &mut Node,
        tools: &mut Tools,
        context: &mut Context<'_>,
    ) -> Result<usize> {
        (node.edges, node.rows) = (self.code.edge_count(), context.counter.rows());
        node.children.clear();
        tools.pruner.detours.credit.add_pattern(node.rows);
        if let Some(core) = self.core.filter(|_| !node.has_core) {
            tools.pattern.load_pattern(&self.code, context.alphabet);
            node.has_core = core.is_in(&mut tools.pattern, context.stop);
            context.stop.check()?;
        }
        let complement = self.select(last, node, &mut tools.judge, context)?;
        if complement.is_some() && !streak.is_tested() && !self.code.is_minimal(&mut tools.minimality)? {
            return Ok(0);
        }
        // Most patterns end here, and need no floors.
        if node.legs.iter().any(|leg| self.code.may_be_rightmost(leg.from)) {
            self.code.find_floors(&mut tools.minimality, context.budget);
            self.list_children(node, context);
            self.thin_children(context.support_of(last), streak, node, tools, context)?;
        }
        if complement.is_some() || !node.children.is_empty() {
            context.record(last, complement)?;
        }
        if !self.is_ranked || self.code.state().vertices > DEEP {
            node.children.reverse();
        }
        Ok(node.children.len())
    }

    /// Makes a child of each leg that the code can take, in order of rank, unless the embeddings show it to be useless.
    #[inline]
    fn list_children(&self, node: &mut Node, context: &Context<'_>) {
        let Context { alphabet, bounds, .. } = *context;
        let mut passed = LegSet::default();
        // Backwards, the legs are nearly in the order of rank.
        for leg in node.legs.iter().rev() {
            if !self.code.is_open(leg, alphabet) {
                passed.insert_if(lasts(leg, alphabet), leg);
            } else if self.fits(leg, alphabet, bounds) {
                node.children.push(*leg);
            }
        }
        node.children.sort_unstable_by_key(|leg| self.code.rank(leg, alphabet));
        if self.selection != Selection::All {
            prune_ahead(passed, self.selection == Selection::Closed, &mut node.children, context);
        }
    }

    /// Whether an open leg makes a child within the bounds of the run.
    #[inline]
    fn fits(&self, leg: &Leg, alphabet: &Alphabet, bounds: Bounds) -> bool {
        let (code, vertices) = (&self.code, self.code.state().vertices + usize::from(!leg.is_closing()));
        code.keeps_rings_whole(leg, alphabet)
            && bounds.may_grow(vertices - 1)
            && (bounds.kind == Kind::Cyclic || code.kind_with(leg) <= bounds.kind)
            && (bounds.may_close(vertices) || !(leg.is_closing() || alphabet.kind(leg.kind).is_ring))
    }

    /// Counts the pattern that `leg` has just made of `parent`.
    #[inline]
    fn count(
        &mut self,
        (parent, leg): (&Node, &Leg),
        legs: &mut Vec<Leg>,
        tools: &mut Tools,
        context: &mut Context<'_>,
    ) -> Result<()> {
        let Context { alphabet, bounds, .. } = *context;
        let selects = self.selection != Selection::All;
        // Among whole rings, the verdict needs the embeddings.
        let is_sparing = selects && parent.rows >= LONG_LIST && !self.whole_rings;
        if is_sparing || !selects {
            self.code.find_floors(&mut tools.minimality, context.budget);
        }
        let mut keep = &parent.legs;
        if !selects || leg.is_closing() {
            tools.keep.clear();
            tools.keep.extend(keep.iter().filter(|other| match self.selection {
                Selection::All => self.code.is_open(other, alphabet),
                _ => (other.from, other.closes_to()) != (leg.from, leg.closes_to()),
            }));
            keep = &tools.keep;
        }
        let wants = Wants { branches: true, closings: true, twin: self.code.twin() };
        if !is_sparing {
            return context.counter.refine(leg, keep, wants, legs);
        }
        let interest = Interest {
            may_take: |leg: &Leg| self.code.is_open(leg, alphabet) && self.fits(leg, alphabet, bounds),
            may_go_on: self.code.floors.last() != Some(&DEAD),
            bar: if self.selection == Selection::Closed { leg.support } else { context.support },
        };
        context.counter.refine_sparingly((leg, keep, wants), interest, legs)
    }

    /// Drops the children that are duplicates, or lead to nothing that is reported.
    #[inline]
    fn thin_children(
        &mut self,
        support: u32,
        streak: Streak,
        node: &mut Node,
        tools: &mut Tools,
        context: &mut Context<'_>,
    ) -> Result<()> {
        // Pruning is spared where no child is minimal, and learns from the tests. It goes first if they cost more.
        let prunes = self.selection != Selection::All;
        let tests_first = self.code.is_quick_to_test;
        node.streak = Streak::default();
        // A test leaves the ties that the child needs next. Only pruning can use the verdicts sooner.
        node.tests_on_visit = !prunes || node.legs.iter().all(|leg| leg.support < support);
        if node.tests_on_visit || node.children.is_empty() {
            return Ok(());
        }
        if tests_first {
            self.code.keep_minimal(&mut node.children, &mut tools.minimality, context)?;
        }
        let supports = (support, self.selection == Selection::Closed);
        tools.pruner.prune(&self.code, &node.legs, supports, &mut node.children, context)?;
        if !tests_first {
            node.streak = streak.with(node.children.len());
            if node.streak.is_tested() {
                self.code.keep_minimal(&mut node.children, &mut tools.minimality, context)?;
            }
        }
        Ok(())
    }

    /// The pattern's support in the complement, if it is reported. What needs less of the complement comes first.
    #[inline]
    fn select(
        &self,
        last: Last<'_>,
        node: &Node,
        judge: &mut Judge,
        context: &mut Context<'_>,
    ) -> Result<Option<u32>> {
        let State { vertices, unfinished, .. } = self.code.state();
        if !node.has_core
            || unfinished != 0
            || self.selection == Selection::Maximal
                && judge.is_displaced(&node.legs, vertices, Bar::Frequent, context)?
        {
            return Ok(None);
        }
        let Some(complement) = context.complement(last)? else { return Ok(None) };
        let bar = Bar::Equal(context.support_of(last));
        let is_displaced =
            self.selection == Selection::Closed && judge.is_displaced(&node.legs, vertices, bar, context)?;
        Ok((!is_displaced).then_some(complement))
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

    fn root(
        &mut self,
        label: u32,
        node: &mut Node,
        tools: &mut Tools,
        context: &mut Context<'_>,
    ) -> Result<usize> {
        // With a label of the core first in the order, every code that matters starts at that label.
        self.code.first_label = self.core.and_then(|core| core.rarest_label(context.alphabet));
        if self.core.is_some() && self.code.first_label != Some(label) {
            return Ok(0);
        }
        self.code.reset(label);
        context.counter.start(label, &mut node.legs)?;
        node.has_core = self.core.is_none();
        self.settle(Last::Root(label), Streak::default(), node, tools, context)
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
        self.code.back_to(parent.edges);
        if parent.tests_on_visit && !self.code.allows(leg, &mut tools.minimality, context)? {
            return Ok(0);
        }
        self.code.branch(leg, alphabet);
        self.count((parent, leg), &mut node.legs, tools, context)?;
        let state = self.code.state();
        let step = Refinement { leg, vertices: state.vertices, kind: state.kind, key: &[] };
        node.has_core = parent.has_core;
        let children = self.settle(Last::Leg(step), parent.streak, node, tools, context)?;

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

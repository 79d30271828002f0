//! gSpan and gRed: patterns grow by rightmost extensions, and only from their minimum DFS codes.
//!
//! After Gago Alonso, Medina Pagola, Carrasco-Ochoa and Martínez-Trinidad, "Mining Frequent Connected Subgraphs
//! Reducing the Number of Candidates". This file is the outline of its figures 1 and 3. The two miners differ
//! only in `reduction`, which has the four propositions.

mod code;
mod effort;
mod reduction;

pub(super) use effort::Totals;

use self::code::Code;
use self::effort::Share;
use super::context::{Context, Refinement};
use super::walk::Enumeration;
use crate::canon::dfs::MinimalityTest;
use crate::count::{Leg, Wants};
use crate::error::Result;
use crate::graph::Kind;

#[derive(Clone, Default)]
pub(super) struct Node {
    edges: usize,
    /// The frequent rightmost extensions, in the order of DFS codes. One that is a duplicate here may not be
    /// one in a descendant.
    legs: Vec<Leg>,
    /// The places in `legs` of those that give a minimum code.
    children: Vec<usize>,
}

#[derive(Default)]
pub(super) struct Tools {
    keep: Vec<Leg>,
    test: MinimalityTest,
}

#[derive(Clone)]
pub(super) struct Gspan<'a> {
    /// Whether this is gRed.
    reduces: bool,
    code: Code,
    effort: Share<'a>,
}

impl<'a> Gspan<'a> {
    pub(super) fn new(reduces: bool, totals: &'a Totals) -> Self {
        Self { reduces, code: Code::default(), effort: Share::new(totals) }
    }

    /// Leaves in `legs` the rightmost extensions that are within the bounds of the run, in order.
    fn keep_candidates(&self, legs: &mut Vec<Leg>, context: &Context<'_>) {
        let (code, alphabet, bounds) = (&self.code, context.alphabet, context.bounds);
        let may_grow = code.kind() != Kind::Cyclic || bounds.may_close(code.vertex_count() + 1);
        legs.retain(|leg| {
            let is_wanted = match leg.closes_to() {
                Some(earlier) => bounds.may_close(code.vertex_count()) && code.onward(earlier).is_some(),
                None => may_grow && (bounds.kind != Kind::Path || code.is_end(leg.from)),
            };
            // The patterns with an edge below the first one are all found under that edge.
            is_wanted
                && !code.is_below_first(leg, alphabet)
                && !(self.reduces && reduction::is_below_path(code, leg, alphabet))
        });
        legs.sort_unstable_by_key(|leg| code::order(leg, alphabet));
    }

    fn find_children(&mut self, node: &mut Node, tools: &mut Tools, context: &Context<'_>) -> Result<()> {
        let alphabet = context.alphabet;
        let mut last_minimal = None;
        for (place, leg) in node.legs.iter().enumerate() {
            let is_known = self.reduces
                && last_minimal.is_some_and(|lower| reduction::follows(&self.code, lower, leg, alphabet));
            if !is_known {
                context.stop.check()?;
                let is_minimal = self.code.is_minimal_with(leg, &mut tools.test, context)?;
                self.effort.add_test(is_minimal);
                if !is_minimal {
                    continue;
                }
            }
            last_minimal = Some(leg);
            node.children.push(place);
        }
        Ok(())
    }
}

impl Enumeration for Gspan<'_> {
    type Node = Node;
    type Tools = Tools;

    fn root(
        &mut self,
        label: u32,
        node: &mut Node,
        _: &mut Tools,
        context: &mut Context<'_>,
    ) -> Result<usize> {
        context.visit_root(label, &mut node.legs)?;
        let alphabet = context.alphabet;
        node.legs.retain(|leg| code::starts_code(leg, alphabet));
        node.legs.sort_unstable_by_key(|leg| code::order(leg, alphabet));
        node.edges = 0;
        node.children.clear();
        node.children.extend(0..node.legs.len());
        Ok(node.children.len())
    }

    fn child(
        &mut self,
        parent: &Node,
        index: usize,
        node: &mut Node,
        tools: &mut Tools,
        context: &mut Context<'_>,
    ) -> Result<usize> {
        let place = parent.children[index];
        let leg = &parent.legs[place];
        self.code.truncate(parent.edges);
        self.code.push(leg, context.alphabet);

        // Backward edges come in the order of their targets, and before any forward edge.
        let stays = |other: &&Leg| match other.closes_to() {
            Some(target) => leg.closes_to().is_some_and(|taken| taken < target),
            None => other.from <= leg.from,
        };
        tools.keep.clear();
        tools.keep.extend(parent.legs.iter().filter(stays));
        self.keep_candidates(&mut tools.keep, context);
        let (vertices, kind) = (self.code.vertex_count(), self.code.kind());
        context.visit(
            Refinement { leg, vertices, kind, key: &[] },
            &mut tools.keep,
            Wants { branches: true, closings: true, twin: None },
            &mut node.legs,
        )?;
        self.keep_candidates(&mut node.legs, context);
        node.edges = parent.edges + 1;
        node.children.clear();
        self.find_children(node, tools, context)?;
        Ok(node.children.len())
    }
}

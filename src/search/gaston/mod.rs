//! Gaston: paths, then free trees, then cyclic graphs.
//!
//! After Nijssen and Kok, "A Quickstart in Frequent Structure Mining can make a Difference". Each phase has
//! a file, and this one is the outline of the paper's figure 6.

mod keys;
mod paths;
mod shape;
mod spanning;
mod tree_classes;
mod trees;

pub(super) use keys::KeyTable;

use self::paths::Ends;
use self::shape::Shape;
use self::trees::{Backbone, Place};
use super::context::{Context, Refinement};
use super::options::Dedup;
use super::walk::Enumeration;
use crate::count::{Leg, Wants};
use crate::error::Result;
use crate::graph::Kind;

#[derive(Clone, Copy, Default)]
enum Phase {
    Path(Ends),
    Tree(Place),
    #[default]
    Cyclic,
}

#[derive(Clone, Default)]
pub(super) struct Node {
    phase: Phase,
    vertices: usize,
    closings: usize,
    /// The frequent legs that this pattern or a descendant may take. Closings are in ascending order.
    legs: Vec<Leg>,
    /// The legs that it takes itself: closings, then legs that make trees, then legs that make paths.
    /// `KeyTable` needs the closings first, and `Backbone` needs the paths last.
    children: Vec<Leg>,
}

#[derive(Default)]
pub(super) struct Tools {
    keep: Vec<Leg>,
    string: Vec<u32>,
    spanning: spanning::Test,
    keys: keys::Keys,
}

#[derive(Clone)]
pub(super) struct Gaston<'a> {
    dedup: Dedup,
    claims: keys::Claims<'a>,
    shape: Shape,
    backbone: Backbone,
}

impl<'a> Gaston<'a> {
    pub(super) fn new(dedup: Dedup, table: &'a KeyTable<'a>) -> Self {
        Self {
            dedup,
            claims: keys::Claims::new(table),
            shape: Shape::default(),
            backbone: Backbone::default(),
        }
    }

    fn grow_path(
        &mut self,
        parent: &Node,
        leg: &Leg,
        ends: Ends,
        node: &mut Node,
        tools: &mut Tools,
        context: &mut Context<'_>,
    ) -> Result<()> {
        let branches = context.bounds.kind != Kind::Path;
        // Every leg is kept: one that no longer path can take may still start a tree.
        tools.keep.extend(parent.legs.iter().filter(|other| branches || ends.contains(other.from)));
        self.visit_acyclic(
            leg,
            Kind::Path,
            Wants { branches: true, closings: true, twin: None },
            node,
            tools,
            context,
        )?;
        node.phase = Phase::Path(ends);

        let inner = |leg: &&Leg| !leg.is_closing() && !ends.contains(leg.from);
        if node.legs.iter().any(|leg| inner(&leg)) {
            self.backbone.reset(&self.shape, ends, context.alphabet);
            node.children.extend(
                node.legs.iter().filter(inner).filter(|leg| self.backbone.starts_tree(leg, context.alphabet)),
            );
        }
        paths::add_children(&self.shape, ends, node, &mut tools.string, context.alphabet);
        Ok(())
    }

    fn grow_tree(
        &mut self,
        parent: &Node,
        leg: &Leg,
        place: Place,
        node: &mut Node,
        tools: &mut Tools,
        context: &mut Context<'_>,
    ) -> Result<()> {
        let alphabet = context.alphabet;
        let from_path = matches!(parent.phase, Phase::Path(_));
        let grown = self.backbone.grow(place, leg, &self.shape, alphabet);
        let is_valid = |leg: &Leg| self.backbone.allows(&grown, leg, alphabet);
        let keeps_backbone = |leg: &Leg| self.backbone.survives(leg, alphabet);
        tools.keep.extend(
            parent
                .legs
                .iter()
                .filter(|leg| leg.is_closing() || (!from_path || keeps_backbone(leg)) && is_valid(leg)),
        );
        let wants = Wants { branches: grown.may_branch, closings: true, twin: grown.twin };
        self.visit_acyclic(leg, Kind::Tree, wants, node, tools, context)?;
        node.phase = Phase::Tree(grown.place);

        let newest = node.vertices as u32 - 1;
        node.legs.retain(|leg| {
            leg.from != newest
                || leg.is_closing()
                || self.backbone.survives(leg, alphabet) && self.backbone.allows(&grown, leg, alphabet)
        });
        node.children.extend(node.legs.iter().filter(|leg| !leg.is_closing()));
        Ok(())
    }

    /// Counts a path or a tree whose last vertex is in `shape`, and makes its closings its first children.
    #[inline]
    fn visit_acyclic(
        &self,
        leg: &Leg,
        kind: Kind,
        wants: Wants,
        node: &mut Node,
        tools: &mut Tools,
        context: &mut Context<'_>,
    ) -> Result<()> {
        (node.vertices, node.closings) = (self.shape.vertices.len(), 0);
        context.visit(
            Refinement { leg, vertices: node.vertices, kind, key: &[] },
            &mut tools.keep,
            wants,
            &mut node.legs,
        )?;
        if self.dedup != Dedup::None {
            let newest = node.vertices as u32 - 1;
            node.legs.retain(|leg| {
                leg.from != newest
                    || !leg.is_closing()
                    || self.shape.is_rarest_on_its_cycle(leg, context.alphabet)
            });
        }
        node.children.extend(node.legs.iter().filter(|leg| leg.is_closing()));
        Ok(())
    }

    /// Closings are taken in ascending order, as the items of an item set are.
    fn close(
        &mut self,
        parent: &Node,
        index: usize,
        node: &mut Node,
        tools: &mut Tools,
        context: &mut Context<'_>,
    ) -> Result<()> {
        let leg = &parent.children[index];
        self.shape.closings.push(*leg);
        let key = match self.dedup {
            Dedup::SpanningTree => {
                tools.spanning.is_canonical(&self.shape, context.alphabet, context.stop)?.then_some(&[][..])
            }
            Dedup::Nauty => {
                Some(tools.keys.of(&self.shape, context.alphabet)).filter(|key| self.claims.claim(key))
            }
            Dedup::None => Some(&[][..]),
        };
        let Some(key) = key else { return Ok(()) };
        tools.keep.extend(parent.children[index + 1..].iter().take_while(|leg| leg.is_closing()));
        let wants = Wants { branches: false, closings: false, twin: None };
        (node.phase, node.vertices, node.closings) = (Phase::Cyclic, parent.vertices, parent.closings + 1);
        context.visit(
            Refinement { leg, vertices: node.vertices, kind: Kind::Cyclic, key },
            &mut tools.keep,
            wants,
            &mut node.children,
        )
    }
}

impl Enumeration for Gaston<'_> {
    type Node = Node;
    type Tools = Tools;

    fn root(
        &mut self,
        label: u32,
        node: &mut Node,
        _: &mut Self::Tools,
        context: &mut Context<'_>,
    ) -> Result<usize> {
        self.shape.reset(label);
        context.visit_root(label, &mut node.legs)?;
        (node.phase, node.vertices, node.closings) = (Phase::Path(Ends::default()), 1, 0);
        node.children.clear();
        paths::add_children(&self.shape, Ends::default(), node, &mut Vec::new(), context.alphabet);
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
        let leg = &parent.children[index];
        self.shape.truncate(parent.vertices, parent.closings);
        node.children.clear();
        tools.keep.clear();
        if leg.is_closing() {
            self.close(parent, index, node, tools, context)?;
            return Ok(node.children.len());
        }
        let vertex = self.shape.grow(leg, context.alphabet);
        match parent.phase {
            Phase::Path(ends) if ends.contains(leg.from) => {
                self.grow_path(parent, leg, ends.moved(leg.from, vertex), node, tools, context)?;
            }
            Phase::Path(_) => self.grow_tree(parent, leg, self.backbone.bare(), node, tools, context)?,
            Phase::Tree(place) => self.grow_tree(parent, leg, place, node, tools, context)?,
            Phase::Cyclic => unreachable!("a cyclic graph has only closings"),
        }
        Ok(node.children.len())
    }
}

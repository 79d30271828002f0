//! What an enumeration can do: count a refinement and report it.

use super::classes::Classes;
use super::options::Options;
use super::records::Record;
use crate::count::{Alphabet, Counter, Leg, Wants};
use crate::error::Result;
use crate::graph::{Edge, Kind};
use crate::system::budget::Budget;
use crate::system::threads::StopFlag;

/// The size limits of a run.
#[derive(Clone, Copy)]
pub(super) struct Bounds {
    pub(super) kind: Kind,
    vertices: usize,
    cyclic_vertices: usize,
}

impl Bounds {
    pub(super) fn new(options: &Options) -> Self {
        let vertices = options.max_vertices.unwrap_or(usize::MAX);
        let cyclic =
            if options.kind == Kind::Cyclic { options.max_cyclic_vertices.unwrap_or(usize::MAX) } else { 0 };
        Self { kind: options.kind, vertices, cyclic_vertices: cyclic }
    }

    /// Whether a pattern with so many vertices may get another.
    #[inline]
    pub(super) fn may_grow(self, vertices: usize) -> bool {
        vertices < self.vertices
    }

    /// How many more vertices a pattern with so many may get.
    #[inline]
    pub(super) fn room(self, vertices: usize) -> usize {
        self.vertices.saturating_sub(vertices)
    }

    /// Whether a pattern with so many vertices may have a cycle.
    #[inline]
    pub(super) fn may_close(self, vertices: usize) -> bool {
        vertices <= self.cyclic_vertices
    }
}

/// One worker's means.
pub(super) struct Context<'a> {
    pub(super) alphabet: &'a Alphabet,
    pub(super) bounds: Bounds,
    /// The least support.
    pub(super) support: u32,
    pub(super) classes: Option<Classes>,
    pub(super) budget: &'a Budget,
    pub(super) stop: &'a StopFlag,
    pub(super) counter: Counter<'a>,
    /// Records that have not been handed over yet.
    pub(super) records: Vec<u32>,
    /// The edges of the pattern being made.
    pub(super) edges: u32,
}

/// A step from a pattern to a refinement.
#[derive(Clone, Copy)]
pub(super) struct Refinement<'a> {
    pub(super) leg: &'a Leg,
    /// The vertices and the kind of the result.
    pub(super) vertices: usize,
    pub(super) kind: Kind,
    /// See `Record::key`.
    pub(super) key: &'a [u32],
}

/// The step that made the current pattern.
#[derive(Clone, Copy)]
pub(super) enum Last<'a> {
    /// It is a single vertex with this label.
    Root(u32),
    Leg(Refinement<'a>),
}

impl Context<'_> {
    /// Reports a single vertex and lists its frequent legs.
    pub(super) fn visit_root(&mut self, label: u32, legs: &mut Vec<Leg>) -> Result<()> {
        self.counter.start(label, legs)?;
        self.counter.sort_new_legs(legs);
        legs.retain(|_| self.bounds.may_grow(1));
        let complement = self.complement(Last::Root(label))?;
        self.record(Last::Root(label), complement)
    }

    /// Reports a refinement and lists its frequent legs, as `Counter::refine` does, sorted and within the size limits.
    #[inline]
    pub(super) fn visit(
        &mut self,
        step: Refinement<'_>,
        keep: &mut Vec<Leg>,
        wants: Wants,
        legs: &mut Vec<Leg>,
    ) -> Result<()> {
        let (grows, closes) = (self.bounds.may_grow(step.vertices), self.bounds.may_close(step.vertices));
        let allowed = |leg: &Leg| if leg.is_closing() { closes } else { grows };
        let wants = Wants { branches: wants.branches && grows, closings: wants.closings && closes, ..wants };
        if !(grows && closes) {
            keep.retain(allowed);
        }
        self.counter.refine(step.leg, keep, wants, legs)?;
        self.counter.sort_new_legs(legs);
        if !grows {
            legs.retain(allowed);
        }
        let complement = self.complement(Last::Leg(step))?;
        self.record(Last::Leg(step), complement)
    }

    /// The support in the focus of the pattern that was just counted.
    #[inline]
    pub(super) fn support_of(&self, last: Last<'_>) -> u32 {
        match last {
            Last::Root(label) => self.alphabet.label_support(label),
            Last::Leg(step) => step.leg.support,
        }
    }

    /// Its support in the complement, if it passes the filters. The parent counts that, so a pattern without
    /// children needs no embeddings there.
    #[inline]
    pub(super) fn complement(&mut self, last: Last<'_>) -> Result<Option<u32>> {
        let Some(classes) = self.classes else { return Ok(Some(0)) };
        let Some(most) = classes.most_in_complement(self.support_of(last)) else { return Ok(None) };
        match last {
            Last::Root(label) => {
                Ok(Some(self.counter.complement_label_support(label)).filter(|&all| all <= most))
            }
            Last::Leg(step) => self.counter.complement_support(self.edges as usize, step.leg, most),
        }
    }

    /// Reports it. Without a support in the complement, it is only a step on the way to others.
    #[inline]
    pub(super) fn record(&mut self, last: Last<'_>, complement: Option<u32>) -> Result<()> {
        let (edge, label, kind, key) = match last {
            Last::Root(label) => (Edge { from: 0, to: 0, label: 0 }, label, Kind::Path, &[][..]),
            Last::Leg(Refinement { leg, vertices, kind, key }) => {
                let (from, to) =
                    leg.closes_to().map_or((leg.from, vertices as u32 - 1), |earlier| (earlier, leg.from));
                let labels = self.alphabet.kind(leg.kind);
                (Edge { from, to, label: self.alphabet.edge_code(labels.edge) }, labels.to, kind, key)
            }
        };
        let record = Record {
            edges: self.edges,
            edge,
            label: self.alphabet.vertex_code(label),
            kind,
            support: self.support_of(last),
            complement: complement.unwrap_or(0),
            is_hidden: complement.is_none(),
            graph_ids: if complement.is_some() { self.counter.graph_ids()? } else { &[] },
            key,
        };
        record.write(&mut self.records)
    }
}

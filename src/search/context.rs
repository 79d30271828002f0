//! What an enumeration can do: count a refinement and report it.

use super::options::Options;
use super::records::Record;
use crate::count::{Alphabet, Counter, Leg, Wants};
use crate::error::Result;
use crate::graph::{Edge, Kind};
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
    pub(super) stop: &'a StopFlag,
    pub(super) counter: Counter<'a>,
    /// Records that have not been handed over yet.
    pub(super) records: Vec<u32>,
    /// Where the last of them starts.
    pub(super) last_record: usize,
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

impl Context<'_> {
    /// Reports a single vertex and lists its frequent legs.
    pub(super) fn visit_root(&mut self, label: u32, legs: &mut Vec<Leg>) -> Result<()> {
        self.counter.start(label, legs)?;
        legs.retain(|_| self.bounds.may_grow(1));
        self.record_root(label).map(drop)
    }

    /// Reports the single vertex that was just counted, and returns its support in each class.
    pub(super) fn record_root(&mut self, label: u32) -> Result<(u32, u32)> {
        let (support, complement) =
            (self.alphabet.label_support(label), self.counter.complement_label_support(label));
        self.last_record = self.records.len();
        let record = Record {
            edges: 0,
            edge: Edge { from: 0, to: 0, label: 0 },
            label: self.alphabet.vertex_code(label),
            kind: Kind::Path,
            support,
            complement,
            is_hidden: false,
            graph_ids: self.counter.graph_ids(),
            key: &[],
        };
        record.write(&mut self.records).map(|()| (support, complement))
    }

    /// Reports a refinement and lists its frequent legs, as `Counter::refine` does, within the size limits.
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
        let complement = self.counter.complement_support(step.leg);
        self.counter.refine(step.leg, keep, wants, legs)?;
        if !grows {
            legs.retain(allowed);
        }
        self.record(step, complement)
    }

    /// Takes back the last report: the pattern is only a step on the way to others.
    #[inline]
    pub(super) fn hide(&mut self) {
        Record::hide(&mut self.records, self.last_record);
    }

    /// Reports the refinement that was just counted.
    #[inline]
    pub(super) fn record(&mut self, step: Refinement<'_>, complement: u32) -> Result<()> {
        self.last_record = self.records.len();
        let (leg, kind) = (step.leg, self.alphabet.kind(step.leg.kind));
        let (from, to) =
            leg.closes_to().map_or((leg.from, step.vertices as u32 - 1), |earlier| (earlier, leg.from));
        let record = Record {
            edges: self.edges,
            edge: Edge { from, to, label: self.alphabet.edge_code(kind.edge) },
            label: self.alphabet.vertex_code(kind.to),
            kind: step.kind,
            support: leg.support,
            complement,
            is_hidden: false,
            graph_ids: self.counter.graph_ids(),
            key: step.key,
        };
        record.write(&mut self.records)
    }
}

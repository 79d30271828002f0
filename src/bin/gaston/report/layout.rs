//! Places the vertices of a pattern in the plane.
//!
//! `chematic-depict` lays out whatever is as sparse as a molecule, with regular rings and zigzag chains.
//! `fjadra`, a force simulation, takes the rest.

use std::ops::{Add, Mul, Sub};

use chematic_core::{Atom, AtomIdx, BondOrder, Element, Molecule, MoleculeBuilder};
use fjadra::{Collide, Link, ManyBody, Node, SimulationBuilder};
use gaston::Edge;

/// A position, in units of an edge's usual length.
#[derive(Clone, Copy, Debug, Default)]
pub struct Point {
    pub x: f64,
    pub y: f64,
}

impl Add for Point {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self { x: self.x + other.x, y: self.y + other.y }
    }
}

impl Sub for Point {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        Self { x: self.x - other.x, y: self.y - other.y }
    }
}

impl Mul<f64> for Point {
    type Output = Self;

    fn mul(self, factor: f64) -> Self {
        Self { x: self.x * factor, y: self.y * factor }
    }
}

impl Point {
    pub fn dot(self, other: Self) -> f64 {
        self.x * other.x + self.y * other.y
    }

    pub fn length(self) -> f64 {
        self.dot(self).sqrt()
    }

    /// Turned by a right angle.
    pub fn normal(self) -> Self {
        Self { x: -self.y, y: self.x }
    }
}

pub struct Layout {
    pub points: Vec<Point>,
    /// The vertices of each smallest ring. A layout by forces has none.
    pub rings: Vec<Vec<u32>>,
}

/// Beyond these the rules for molecules get slow, or draw vertices over each other.
const MAX_DEGREE: usize = 6;
const MAX_RINGS: usize = 16;
const MIN_DISTANCE: f64 = 0.45;

impl Layout {
    /// Lays out a connected graph. If its edges are `bonds`, triple and cumulated ones are drawn straight.
    pub fn new(vertices: usize, edges: &[Edge], bonds: bool) -> Self {
        let molecule = skeleton(vertices, edges, bonds);
        let is_sparse = edges.len() < vertices + MAX_RINGS
            && molecule.atoms().all(|(atom, _)| molecule.degree(atom) <= MAX_DEGREE);
        let mut layout = (is_sparse.then(|| Self::by_rules(&molecule)))
            .filter(Self::is_clear)
            .unwrap_or_else(|| Self::by_forces(vertices, edges));
        layout.lay_flat();
        layout
    }

    fn by_rules(molecule: &Molecule) -> Self {
        let scaled = |point: &chematic_depict::Point| {
            Point { x: point.x, y: point.y } * chematic_depict::BOND_LEN.recip()
        };
        let rings = chematic_perception::find_sssr(molecule);
        Self {
            points: chematic_depict::compute_layout(molecule).coords.iter().map(scaled).collect(),
            rings: rings.rings().iter().map(|ring| ring.iter().map(|atom| atom.0).collect()).collect(),
        }
    }

    fn by_forces(vertices: usize, edges: &[Edge]) -> Self {
        const LENGTH: f64 = 30.0;
        let links = edges.iter().map(|edge| (edge.from as usize, edge.to as usize));
        let mut simulation = SimulationBuilder::default()
            .build((0..vertices).map(|_| Node::default()))
            .add_force("edges", Link::new(links).distance(LENGTH))
            .add_force("charge", ManyBody::new().strength(-3.0 * LENGTH))
            .add_force("size", Collide::new().radius(|_| 0.4 * LENGTH));
        simulation.step();
        let points = simulation.positions().map(|[x, y]| Point { x, y } * LENGTH.recip()).collect();
        Self { points, rings: Vec::new() }
    }

    fn is_clear(&self) -> bool {
        let is_apart = |(index, &point): (usize, &Point)| {
            self.points[..index].iter().all(|&other| (point - other).length() >= MIN_DISTANCE)
        };
        self.points.iter().enumerate().all(is_apart)
    }

    /// Turns the drawing by the multiple of 30° that makes it lowest, which keeps the angles of its bonds.
    fn lay_flat(&mut self) {
        let height = |&up: &Point| {
            let (low, high) = range(self.points.iter().map(|point| point.dot(up)));
            ((high - low) * 100.0).round() as i64
        };
        let directions = (0..6).map(|step| (f64::from(step) * 30.0).to_radians().sin_cos());
        let up = directions.map(|(x, y)| Point { x, y }).min_by_key(height).unwrap_or_default();
        self.points
            .iter_mut()
            .for_each(|point| *point = Point { x: -point.dot(up.normal()), y: point.dot(up) });
    }
}

/// The least and the greatest value.
pub fn range(values: impl Iterator<Item = f64>) -> (f64, f64) {
    values.fold((f64::MAX, f64::MIN), |(low, high), value| (low.min(value), high.max(value)))
}

/// The graph as a molecule of carbon atoms, since elements do not change a layout.
fn skeleton(vertices: usize, edges: &[Edge], bonds: bool) -> Molecule {
    let mut builder = MoleculeBuilder::new();
    for _ in 0..vertices {
        builder.add_atom(Atom::new(Element::C));
    }
    for edge in edges {
        let order = match edge.label {
            2 if bonds => BondOrder::Double,
            3 if bonds => BondOrder::Triple,
            _ => BondOrder::Single,
        };
        builder.add_bond(AtomIdx(edge.from), AtomIdx(edge.to), order).expect("a pattern is a simple graph");
    }
    builder.build()
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::sample::Index;
    use proptest::test_runner::{Config, RngSeed};

    use super::*;

    proptest! {
        #![proptest_config(Config { cases: 150, rng_seed: RngSeed::Fixed(7), failure_persistence: None, ..Config::default() })]

        #[test]
        fn no_vertex_of_a_connected_graph_hides_another(
            tree in prop::collection::vec((any::<Index>(), 1..=4), 0..30),
            closings in prop::collection::vec((any::<Index>(), any::<Index>(), 1..=4), 0..24),
        ) {
            let vertices = tree.len() + 1;
            let branches = (1..).zip(tree).map(|(to, (from, label))| ((from.index(to), to), label));
            let closings = closings.iter().map(|(a, b, label)| ((a.index(vertices), b.index(vertices)), *label));
            let pairs: std::collections::BTreeMap<_, _> = branches.chain(closings).filter(|((a, b), _)| a < b).collect();
            let edge = |((from, to), label)| Edge { from: from as u32, to: to as u32, label };
            let layout = Layout::new(vertices, &pairs.into_iter().map(edge).collect::<Vec<_>>(), true);
            prop_assert!(layout.points.len() == vertices && layout.is_clear());
        }
    }
}

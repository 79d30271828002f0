//! Draws a fragment as a skeletal formula, and any other pattern as a labelled graph.

use chematic_core::Element;
use gaston::{Database, Edge};

use super::layout::{Layout, Point};
use super::svg::Canvas;

/// A larger pattern would be a blur, and slow to lay out.
const MAX_VERTICES: usize = 200;
const MAX_EDGES: usize = 1000;

const CARBON: i32 = 6;
const AROMATIC: i32 = 4;
/// A charge stands in the thousands of a vertex label.
const CHARGE_UNIT: i32 = 1000;
/// The distance between the lines of a multiple bond.
const GAP: f64 = 0.17;
/// How far a bond stays from the centre of an element symbol.
const CLEARANCE: f64 = 0.3;

/// The SVG of a pattern of `database`, unless the pattern is too large.
pub fn draw(database: &Database, labels: &[i32], edges: &[Edge]) -> Option<String> {
    if labels.len() > MAX_VERTICES || edges.len() > MAX_EDGES {
        return None;
    }
    let layout = Layout::new(labels.len(), edges, database.holds_molecules());
    let canvas = if database.holds_molecules() {
        Formula::new(labels, edges, &layout).draw()
    } else {
        draw_graph(database, labels, edges, &layout.points)
    };
    Some(canvas.finish(&layout.points))
}

fn draw_graph(database: &Database, labels: &[i32], edges: &[Edge], points: &[Point]) -> Canvas {
    let mut canvas = Canvas::new(46.0);
    let text = |label| database.label_text(label).unwrap_or_default();
    for edge in edges {
        let (from, to) = (points[edge.from as usize], points[edge.to as usize]);
        canvas.line(from, to, false);
        canvas.label("edge", (from + to) * 0.5, text(edge.label));
    }
    points.iter().for_each(|&point| canvas.circle("vertex", point, 0.24));
    labels.iter().zip(points).for_each(|(&label, &point)| canvas.label("vertex", point, text(label)));
    canvas
}

/// The element of a vertex label, and its charge as it is written after it.
fn symbol(label: i32) -> (&'static str, String) {
    let element = u8::try_from((label % CHARGE_UNIT).abs()).ok().and_then(Element::from_atomic_number);
    let sign = if label < 0 { "⁻" } else { "⁺" };
    let raised = |digit: u8| "⁰¹²³⁴⁵⁶⁷⁸⁹".chars().nth(usize::from(digit - b'0'));
    let charge = match (label / CHARGE_UNIT).abs() {
        0 => String::new(),
        1 => sign.into(),
        units => units.to_string().bytes().filter_map(raised).collect::<String>() + sign,
    };
    (element.map_or("*", Element::symbol), charge)
}

/// A fragment says nothing of hydrogens that are no vertices, nor of a Kekulé structure. So none is drawn:
/// a whole aromatic ring gets a circle, and any other aromatic bond a dashed second line.
struct Formula<'a> {
    labels: &'a [i32],
    edges: &'a [Edge],
    layout: &'a Layout,
    neighbours: Vec<Vec<u32>>,
}

impl<'a> Formula<'a> {
    fn new(labels: &'a [i32], edges: &'a [Edge], layout: &'a Layout) -> Self {
        let mut neighbours = vec![Vec::new(); labels.len()];
        for edge in edges {
            neighbours[edge.from as usize].push(edge.to);
            neighbours[edge.to as usize].push(edge.from);
        }
        Self { labels, edges, layout, neighbours }
    }

    fn point(&self, atom: u32) -> Point {
        self.layout.points[atom as usize]
    }

    fn centre(&self, ring: &[u32]) -> Point {
        ring.iter().fold(Point::default(), |sum, &atom| sum + self.point(atom)) * (ring.len() as f64).recip()
    }

    /// A plain carbon is a corner or the end of a line, unless nothing would show where it is.
    fn has_symbol(&self, atom: u32) -> bool {
        let doubles =
            self.edges.iter().filter(|edge| edge.label == 2 && (edge.from == atom || edge.to == atom));
        self.labels[atom as usize] != CARBON
            || self.neighbours[atom as usize].is_empty()
            || (self.neighbours[atom as usize].len() == 2 && doubles.count() == 2)
    }

    fn draw(&self) -> Canvas {
        let mut canvas = Canvas::new(28.0);
        let holds = |ring: &[u32], edge: &Edge| ring.contains(&edge.from) && ring.contains(&edge.to);
        let is_aromatic =
            |ring: &[u32]| self.edges.iter().all(|edge| edge.label == AROMATIC || !holds(ring, edge));
        let rings = || self.layout.rings.iter().map(Vec::as_slice);
        let circled: Vec<_> = rings().filter(|ring| ring.len() <= 8 && is_aromatic(ring)).collect();
        for ring in &circled {
            let inradius = 0.5 / (std::f64::consts::PI / ring.len() as f64).tan();
            canvas.circle("ring", self.centre(ring), 0.64 * inradius);
        }
        for edge in self.edges {
            let order = if circled.iter().any(|ring| holds(ring, edge)) { 1 } else { edge.label };
            let ring = rings().filter(|ring| holds(ring, edge)).min_by_key(|ring| ring.len());
            self.draw_bond(edge, order, ring, &mut canvas);
        }
        for atom in (0..self.labels.len() as u32).filter(|&atom| self.has_symbol(atom)) {
            let (element, charge) = symbol(self.labels[atom as usize]);
            canvas.label(&format!("atom {element}"), self.point(atom), &format!("{element}{charge}"));
        }
        canvas
    }

    fn draw_bond(&self, edge: &Edge, order: i32, ring: Option<&[u32]>, canvas: &mut Canvas) {
        let (from, to) = (self.point(edge.from), self.point(edge.to));
        let along = (to - from) * (to - from).length().max(0.01).recip();
        let mut line = |offset: f64, shortened: f64, dashed: bool| {
            let cut = |atom| along * if self.has_symbol(atom) { CLEARANCE } else { shortened };
            let shift = along.normal() * (offset * GAP);
            canvas.line(from + cut(edge.from) + shift, to - cut(edge.to) + shift, dashed);
        };
        let ends = [edge.from, edge.to].map(|atom| &self.neighbours[atom as usize]);
        let is_centred =
            ring.is_none() && ends.iter().any(|end| end.len() == 1) && ends.iter().all(|end| end.len() != 2);
        let offsets: &[f64] = match order {
            2 if is_centred => &[-0.5, 0.5],
            2 | AROMATIC => {
                // The second line lies within the ring, or on the side where the neighbours are.
                let side = |point: Point| (point - from).dot(along.normal());
                let neighbours = || ends.into_iter().flatten().map(|&atom| side(self.point(atom))).sum();
                let inside: f64 = ring.map_or_else(neighbours, |ring| side(self.centre(ring)));
                line(if inside < -0.01 { -1.0 } else { 1.0 }, 0.13, order == AROMATIC);
                &[0.0]
            }
            3 => &[-1.0, 0.0, 1.0],
            5 => &[-1.2, -0.4, 0.4, 1.2],
            _ => &[0.0],
        };
        offsets.iter().for_each(|&offset| line(offset, 0.0, false));
    }
}

//! The text of the DFS code for many patterns of one database, without allocation.

use hashbrown::HashMap;

use super::code::out_of_steps;
use super::dfs::MinimumCode;
use super::text::Escaped;
use crate::error::{Error, Result};
use crate::graph::{Database, GraphRef, Label, LabelId, Pattern};

/// Holds the code of one connected graph at a time.
#[derive(Debug)]
pub(crate) struct Keys<'a> {
    /// The labels of the database by value, each with a comma and its text.
    values: Vec<(&'a Label, Box<[u8]>)>,
    rank_of_id: Vec<u32>,
    rank_of_code: HashMap<i32, u32>,
    labels: Vec<u32>,
    edges: Vec<(u32, u32, u32)>,
    minimum: MinimumCode,
}

impl<'a> Keys<'a> {
    pub(crate) fn new(database: &'a Database) -> Self {
        let table = database.labels();
        let mut ids: Vec<LabelId> = (0..table.len() as u32).map(LabelId).collect();
        ids.sort_unstable_by_key(|&id| table.value(id));
        let mut rank_of_id = vec![0; ids.len()];
        (0..).zip(&ids).for_each(|(rank, id)| rank_of_id[id.index()] = rank);
        let with_text = |value| (value, format!(",{}", Escaped(value)).into_bytes().into());
        Self {
            values: ids.iter().map(|&id| with_text(table.value(id))).collect(),
            rank_of_id,
            rank_of_code: ids.iter().map(|&id| table.code(id)).zip(0..).collect(),
            labels: Vec::new(),
            edges: Vec::new(),
            minimum: MinimumCode::default(),
        }
    }

    pub(crate) fn set_pattern(&mut self, pattern: &Pattern<'_>) -> Result<()> {
        let foreign = || Error::argument("the pattern was not mined from this database");
        let rank = |label: i32| self.rank_of_code.get(&label).copied().ok_or_else(foreign);
        self.labels.clear();
        for &label in pattern.vertex_labels() {
            self.labels.push(rank(label)?);
        }
        self.edges.clear();
        for edge in pattern.edges() {
            self.edges.push((edge.from, edge.to, rank(edge.label)?));
        }
        self.compute()
    }

    pub(crate) fn set_graph(&mut self, graph: &GraphRef<'_>) -> Result<()> {
        self.labels.clear();
        self.labels.extend(graph.vertex_labels().map(|label| self.rank_of_id[label.index()]));
        self.edges.clear();
        self.edges.extend(graph.edges().map(|(a, b, label)| (a, b, self.rank_of_id[label.index()])));
        self.compute()
    }

    fn compute(&mut self) -> Result<()> {
        self.minimum
            .compute(&self.labels, &self.edges, MinimumCode::MAX_STEPS)
            .then_some(())
            .ok_or_else(out_of_steps)
    }

    /// Appends what `Code` displays.
    pub(crate) fn write_code(&self, out: &mut Vec<u8>) {
        let text = |rank: u32| &self.values[rank as usize].1;
        out.extend_from_slice(b"dfs:");
        if self.edges.is_empty() {
            out.extend([b"(", &text(self.labels[0])[1..], b")"].concat());
        }
        for edge in &self.minimum.code {
            for (before, vertex) in [(b'(', edge.from), (b',', edge.to)] {
                match u8::try_from(vertex) {
                    Ok(small @ ..10) => out.extend_from_slice(&[before, b'0' + small]),
                    Ok(small @ ..100) => {
                        out.extend_from_slice(&[before, b'0' + small / 10, b'0' + small % 10])
                    }
                    _ => out.extend([before].iter().chain(itoa::Buffer::new().format(vertex).as_bytes())),
                }
            }
            for label in [edge.from_label, edge.edge_label, edge.to_label] {
                match **text(label) {
                    [comma, digit] => out.extend_from_slice(&[comma, digit]),
                    ref text => out.extend_from_slice(text),
                }
            }
            out.push(b')');
        }
    }

    /// The labels of the vertices, in the order of the code.
    pub(crate) fn vertex_labels(&self) -> impl Iterator<Item = &'a Label> {
        self.minimum.order.iter().map(|&vertex| self.values[self.labels[vertex as usize] as usize].0)
    }

    /// The edges in the order and numbering of the code, each with its lower vertex first.
    pub(crate) fn edges(&self) -> impl Iterator<Item = (u32, u32, &'a Label)> {
        let label = |rank: u32| self.values[rank as usize].0;
        self.minimum
            .code
            .iter()
            .map(move |edge| (edge.from.min(edge.to), edge.from.max(edge.to), label(edge.edge_label)))
    }
}

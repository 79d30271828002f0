//! One labelled graph, on its own.

use super::traversal::lowest_of;
use crate::error::{Error, Result};
use crate::graph::{Database, DatabaseBuilder, Draft, Edge, Label, Pattern};

/// An undirected labelled graph without self-loops or parallel edges. Vertices are numbered from 0.
///
/// A label is a number, or stands for a word; see [`Graph::word`].
#[derive(Clone, Debug, Default)]
pub struct Graph {
    pub(super) vertex_labels: Vec<i32>,
    pub(super) edges: Vec<Edge>,
    /// Ascending by label, and so by text. Each text ends in a NUL, so that the C ABI can lend it.
    words: Vec<(i32, Box<str>)>,
}

/// A graph whose labels are their ranks by value.
#[derive(Debug)]
pub(super) struct Ranked {
    pub(super) values: Vec<Label>,
    pub(super) labels: Vec<u32>,
    pub(super) edges: Vec<(u32, u32, u32)>,
}

impl Graph {
    /// A graph whose edges index `vertex_labels`. An edge given twice with one label counts once.
    ///
    /// # Errors
    /// On a self-loop, an unknown vertex, or two different edges on one pair.
    pub fn new(vertex_labels: &[i32], edges: &[Edge]) -> Result<Self> {
        let mut builder = DatabaseBuilder::new();
        builder.add_graph(vertex_labels, edges)?;
        Self::from_database(&builder.build(), 0)
    }

    /// A copy of one graph of a database, with its vertices in input order.
    ///
    /// # Errors
    /// If the database has no such graph.
    pub fn from_database(database: &Database, index: usize) -> Result<Self> {
        if index >= database.len() {
            return Err(Error::argument(format!("there is no graph {index} among {}", database.len())));
        }
        let (source, table, mut graph) = (database.graph(index), database.labels(), Self::default());
        graph.vertex_labels.try_reserve_exact(source.vertex_count())?;
        graph.edges.try_reserve_exact(source.edge_count())?;
        graph.vertex_labels.extend(source.vertex_labels().map(|label| table.code(label)));
        graph.edges.extend(source.edges().map(|(from, to, label)| Edge {
            from,
            to,
            label: table.code(label),
        }));
        Ok(graph.with_words(|label| word_in(database, label)))
    }

    /// A copy of a pattern that was mined from `database`.
    pub fn from_pattern(pattern: &Pattern<'_>, database: &Database) -> Self {
        let (vertex_labels, edges) = (pattern.vertex_labels().to_vec(), pattern.edges().to_vec());
        Self { vertex_labels, edges, words: Vec::new() }.with_words(|label| word_in(database, label))
    }

    /// Gives words, in order, the lowest numbers that the graph does not use. The edges must be sound.
    pub(super) fn from_values(vertex_labels: &[&Label], edges: &[(u32, u32, &Label)]) -> Self {
        let mut values: Vec<&Label> =
            vertex_labels.iter().copied().chain(edges.iter().map(|edge| edge.2)).collect();
        values.sort_unstable();
        values.dedup();
        let (numbers, words) =
            values.split_at(values.partition_point(|value| matches!(value, Label::Number(_))));
        let unused = (i32::MIN..).filter(|&number| numbers.binary_search(&&Label::Number(number)).is_err());
        let table: Vec<_> =
            unused.zip(words).map(|(label, word)| (label, format!("{word}\0").into())).collect();
        let label = |value: &Label| match value {
            Label::Number(number) => *number,
            Label::Word(_) => table[words.partition_point(|&word| word < value)].0,
        };
        Self {
            vertex_labels: vertex_labels.iter().map(|value| label(value)).collect(),
            edges: edges
                .iter()
                .map(|&(a, b, value)| Edge { from: a.min(b), to: a.max(b), label: label(value) })
                .collect(),
            words: table,
        }
    }

    fn with_words<'a>(mut self, word: impl Fn(i32) -> Option<&'a str>) -> Self {
        let labels = self.distinct_labels(|label| label < 0).into_iter();
        self.words = labels.filter_map(|label| Some((label, format!("{}\0", word(label)?).into()))).collect();
        self
    }

    fn distinct_labels(&self, keep: impl Fn(i32) -> bool) -> Vec<i32> {
        let all = self.vertex_labels.iter().copied().chain(self.edges.iter().map(|edge| edge.label));
        let mut labels: Vec<i32> = all.filter(|&label| keep(label)).collect();
        labels.sort_unstable();
        labels.dedup();
        labels
    }

    /// The label of each vertex.
    pub fn vertex_labels(&self) -> &[i32] {
        &self.vertex_labels
    }

    /// The edges, each with `from < to`.
    pub fn edges(&self) -> &[Edge] {
        &self.edges
    }

    /// The word that a label stands for in this graph, or `None` if the label is a plain number.
    pub fn word(&self, label: i32) -> Option<&str> {
        self.word_with_nul(label).map(|text| &text[..text.len() - 1])
    }

    pub(crate) fn word_with_nul(&self, label: i32) -> Option<&str> {
        self.words.binary_search_by_key(&label, |word| word.0).ok().map(|index| &*self.words[index].1)
    }

    pub(crate) fn value(&self, label: i32) -> Label {
        self.word(label).map_or(Label::Number(label), |word| Label::Word(word.into()))
    }

    /// The connected components, in the order of their first vertices. Each keeps the order of its vertices.
    pub fn components(&self) -> Vec<Self> {
        self.split().into_iter().map(|part| part.0).collect()
    }

    /// The components, each with the vertices that it has in this graph.
    pub(crate) fn split(&self) -> Vec<(Self, Vec<u32>)> {
        let mut forest = self.forest();
        let mut parts: Vec<(Self, Vec<u32>)> = Vec::new();
        // The part of each vertex, and its number there.
        let mut places: Vec<(usize, u32)> = Vec::with_capacity(forest.len());
        for (vertex, &label) in (0..).zip(&self.vertex_labels) {
            let first = lowest_of(&mut forest, vertex);
            let part = if first == vertex { parts.len() } else { places[first as usize].0 };
            parts.resize_with(parts.len().max(part + 1), Default::default);
            places.push((part, parts[part].1.len() as u32));
            parts[part].0.vertex_labels.push(label);
            parts[part].1.push(vertex);
        }
        for edge in &self.edges {
            let ((part, from), (_, to)) = (places[edge.from as usize], places[edge.to as usize]);
            parts[part].0.edges.push(Edge { from, to, label: edge.label });
        }
        parts
            .into_iter()
            .map(|(part, vertices)| (part.with_words(|label| self.word(label)), vertices))
            .collect()
    }

    pub(crate) fn component_count(&self) -> usize {
        (0..).zip(self.forest()).filter(|(vertex, above)| vertex == above).count()
    }

    /// A union-find forest in which each component hangs from its first vertex.
    fn forest(&self) -> Vec<u32> {
        let mut forest: Vec<u32> = (0..self.vertex_labels.len() as u32).collect();
        for edge in &self.edges {
            let (a, b) = (lowest_of(&mut forest, edge.from), lowest_of(&mut forest, edge.to));
            forest[a.max(b) as usize] = a.min(b);
        }
        forest
    }

    pub(super) fn ranked(&self) -> Ranked {
        let key = |label: i32| (self.word_with_nul(label).is_some(), label);
        let mut distinct = self.distinct_labels(|_| true);
        distinct.sort_unstable_by_key(|&label| key(label));
        let rank = |label: i32| distinct.partition_point(|&other| key(other) < key(label)) as u32;
        Ranked {
            values: distinct.iter().map(|&label| self.value(label)).collect(),
            labels: self.vertex_labels.iter().map(|&label| rank(label)).collect(),
            edges: self.edges.iter().map(|edge| (edge.from, edge.to, rank(edge.label))).collect(),
        }
    }
}

impl DatabaseBuilder {
    /// Adds a graph with its words, and with the label 0 on every edge if that is asked.
    pub(crate) fn add(&mut self, graph: &Graph, ignore_edge_labels: bool) -> Result<()> {
        let mut id = |label: i32| match graph.word(label) {
            Some(word) => self.label(&Label::Word(word.into())),
            None => self.number(label),
        };
        let mut draft = Draft::default();
        draft.vertex_labels.extend(graph.vertex_labels.iter().map(|&label| id(label)));
        let label = |edge: &Edge| if ignore_edge_labels { 0 } else { edge.label };
        draft.edges.extend(graph.edges.iter().map(|edge| (edge.from, edge.to, id(label(edge)))));
        self.push(&mut draft, |_, error| error)
    }
}

impl Database {
    /// Patterns that were mined from `source`, as a database with one graph for each: what a
    /// [`Matcher`](crate::Matcher) is made from.
    ///
    /// # Errors
    /// If the system has no memory for them.
    pub fn from_patterns<'a>(patterns: impl IntoIterator<Item = Pattern<'a>>, source: &Self) -> Result<Self> {
        let mut builder = DatabaseBuilder::new();
        patterns
            .into_iter()
            .try_for_each(|pattern| builder.add(&Graph::from_pattern(&pattern, source), false))?;
        Ok(builder.build())
    }
}

/// The text of a word never spells a 32-bit number.
fn word_in(database: &Database, label: i32) -> Option<&str> {
    database.label_text(label).filter(|text| text.parse() != Ok(label))
}

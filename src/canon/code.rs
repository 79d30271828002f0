//! The stored codes. `docs/codes.md` defines them; they never change.

use super::dfs::{DfsEdge, MinimalityTest, MinimumCode};
use super::graph::{Graph, Ranked};
use super::tree::FreeTree;
use super::{decode, path, spanning};
use crate::error::{Error, ErrorKind, Result};
use crate::graph::Label;

/// The most edges of a graph that is given a code.
const MAX_EDGES: usize = 1_000_000;

/// One of the four codes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum CodeKind {
    /// For paths: the labels from one end to the other.
    Path,
    /// For free trees, paths included: a depth sequence that starts along the backbone.
    Tree,
    /// For connected graphs with few cycles: the code of a spanning tree, and the closings.
    Spanning,
    /// For connected graphs: gSpan's minimum DFS code.
    #[default]
    Dfs,
}

/// A code of a connected graph. Two graphs have equal codes of one kind exactly if they are isomorphic.
///
/// `Display` and `FromStr` convert it to text and back.
///
/// ```
/// use gaston::{Code, CodeKind, Edge, Graph};
///
/// let edges = [Edge { from: 0, to: 1, label: 2 }, Edge { from: 1, to: 2, label: 1 }];
/// let code = Graph::new(&[8, 6, 6], &edges)?.code(CodeKind::Dfs)?;
/// assert_eq!(code.to_string(), "dfs:(0,1,6,1,6)(1,2,6,2,8)");
/// assert_eq!(code.vertex_order(), [2, 1, 0]);
/// assert_eq!(code.to_string().parse::<Code>()?.decode().vertex_labels(), [6, 6, 8]);
/// # Ok::<(), gaston::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Code {
    pub(super) kind: CodeKind,
    /// Labels, and the depths and vertex numbers between them as numbers. Always well formed.
    pub(super) fields: Vec<Label>,
    order: Vec<u32>,
}

impl PartialEq for Code {
    fn eq(&self, other: &Self) -> bool {
        self.kind == other.kind && self.fields == other.fields
    }
}

impl Eq for Code {}

impl std::hash::Hash for Code {
    fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
        (self.kind, &self.fields).hash(state);
    }
}

impl Code {
    /// Takes back what [`Code::numbers`] gave. The code need not be canonical.
    ///
    /// # Errors
    /// If the numbers are no code of this kind.
    pub fn from_numbers(kind: CodeKind, numbers: &[i32]) -> Result<Self> {
        Self::checked(kind, numbers.iter().map(|&number| Label::Number(number)).collect())
    }

    pub(super) fn checked(kind: CodeKind, fields: Vec<Label>) -> Result<Self> {
        let vertices = decode::decode(kind, &fields)?.0.len();
        Ok(Self { kind, fields, order: (0..vertices as u32).collect() })
    }

    /// Which code this is.
    pub fn kind(&self) -> CodeKind {
        self.kind
    }

    /// The code as numbers, or `None` if a label is a word: a word has no number of its own.
    pub fn numbers(&self) -> Option<Vec<i32>> {
        let number = |field: &Label| if let Label::Number(number) = field { Some(*number) } else { None };
        self.fields.iter().map(number).collect()
    }

    /// For each vertex of the code, the vertex of the encoded graph that it stands for. Where the graph is
    /// symmetric this is one of several right answers. For a code read from text or numbers it is 0, 1, 2...
    pub fn vertex_order(&self) -> &[u32] {
        &self.order
    }

    /// The graph, with its vertices and edges in the order of the code.
    pub fn decode(&self) -> Graph {
        let (vertex_labels, edges) = decode::decode(self.kind, &self.fields).expect("a code is well formed");
        Graph::from_values(&vertex_labels, &edges)
    }

    /// Whether this is the canonical code of its graph. For a DFS code this is gSpan's `isMin`.
    ///
    /// # Errors
    /// If finding out passes a limit of [`Graph::code`].
    pub fn is_minimal(&self) -> Result<bool> {
        let graph = self.decode();
        if self.kind != CodeKind::Dfs || graph.edges.is_empty() {
            return Ok(graph.code(self.kind)? == *self);
        }
        let Ranked { labels, edges, .. } = graph.ranked();
        let mut last = 0;
        let directed = edges.iter().map(|&(low, high, edge_label)| {
            let (from, to) =
                if std::mem::replace(&mut last, high) < high { (low, high) } else { (high, low) };
            DfsEdge { from, to, from_label: labels[from as usize], edge_label, to_label: labels[to as usize] }
        });
        let code: Vec<DfsEdge> = directed.collect();
        MinimalityTest::new().is_minimal(&code).ok_or_else(out_of_steps)
    }
}

impl Graph {
    /// The canonical code of this graph.
    ///
    /// # Errors
    /// [`ErrorKind::InvalidArgument`] if the graph is empty, disconnected or not of the code's class, and
    /// [`ErrorKind::Unsupported`] if the work passes a limit that `docs/codes.md` states.
    pub fn code(&self, kind: CodeKind) -> Result<Code> {
        self.check_class(kind)?;
        let Ranked { values, labels, edges } = self.ranked();
        let label = |rank: u32| values[rank as usize].clone();
        let number = |number: u32| Label::Number(number as i32);
        let tuple = |&[depth, edge, vertex]: &[u32; 3]| [number(depth), label(edge), label(vertex)];
        let mut fields = Vec::new();
        let order = match kind {
            CodeKind::Path => {
                let (sequence, order) = path::encode(&labels, &edges)?;
                fields.extend(sequence.into_iter().map(label));
                order
            }
            CodeKind::Tree => {
                let mut tree = FreeTree::default();
                tree.link(labels.len(), &edges);
                tree.find_centre(&edges);
                tree.arrange(&labels, &edges);
                fields.push(label(tree.sequence[0][2]));
                fields.extend(tree.sequence[1..].iter().flat_map(tuple));
                tree.order
            }
            CodeKind::Spanning => {
                let code = spanning::encode(&labels, &edges)?;
                fields.extend([number(labels.len() as u32), label(code.sequence[0][2])]);
                fields.extend(code.sequence[1..].iter().flat_map(tuple));
                fields.extend(
                    code.closings.iter().flat_map(|&[a, b, edge]| [number(a), number(b), label(edge)]),
                );
                code.order
            }
            CodeKind::Dfs => {
                let mut minimum = MinimumCode::default();
                if !minimum.compute(&labels, &edges, MinimumCode::MAX_STEPS) {
                    return Err(out_of_steps());
                }
                fields.reserve(edges.len() * 5);
                fields.extend(edges.is_empty().then(|| label(labels[0])));
                for edge in &minimum.code {
                    fields.extend([edge.from, edge.to].map(number));
                    fields.extend([edge.from_label, edge.edge_label, edge.to_label].map(label));
                }
                minimum.order
            }
        };
        Ok(Code { kind, fields, order })
    }

    fn check_class(&self, kind: CodeKind) -> Result<()> {
        if self.edges.len() > MAX_EDGES {
            return Err(beyond_limit(format!("the graph has more than {MAX_EDGES} edges")));
        }
        let cause = match self.component_count() {
            0 => "the graph has no vertex".into(),
            1 if self.edges.len() < self.vertex_labels.len() => return Ok(()),
            1 if matches!(kind, CodeKind::Spanning | CodeKind::Dfs) => return Ok(()),
            1 => format!("the graph has a cycle, so it is not a {}", kind.name()),
            count => format!("the graph is not connected: it has {count} components"),
        };
        Err(Error::argument(cause))
    }
}

pub(super) fn beyond_limit(cause: String) -> Error {
    Error::new(ErrorKind::Unsupported, cause)
}

pub(super) fn out_of_steps() -> Error {
    beyond_limit(format!(
        "the search for the lowest code passes its limit of {} steps",
        MinimumCode::MAX_STEPS
    ))
}

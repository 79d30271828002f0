//! A miner by definition, which shares no code with the library: it lists every connected set of edges of
//! every graph.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use gaston::{Edge, Kind};

use super::Graph;

/// Every connected subgraph of a database, by its canonical form.
#[derive(Default)]
pub struct Lattice {
    /// The graphs that hold each.
    pub holders: BTreeMap<Graph, BTreeSet<u32>>,
}

impl Lattice {
    pub fn new(graphs: &[Graph]) -> Self {
        let (mut lattice, mut known) = (Self::default(), HashMap::new());
        for (graph, id) in graphs.iter().zip(0..) {
            for subgraph in connected_subgraphs(graph) {
                let form = known.entry(subgraph).or_insert_with_key(canonical);
                lattice.holders.entry(form.clone()).or_default().insert(id);
            }
        }
        lattice
    }

    /// The subgraphs with enough support that `wanted` accepts, and their graphs.
    pub fn frequent(&self, support: u64, wanted: impl Fn(&Graph) -> bool) -> Vec<(Graph, Vec<u32>)> {
        let frequent =
            self.holders.iter().filter(|(graph, ids)| ids.len() as u64 >= support && wanted(graph));
        frequent.map(|(graph, ids)| (graph.clone(), ids.iter().copied().collect())).collect()
    }
}

/// The single vertices of a graph, and the subgraph of each connected set of its edges.
pub fn connected_subgraphs(graph: &Graph) -> impl Iterator<Item = Graph> {
    let vertices = graph.labels.iter().map(|&label| Graph::new([label], []));
    vertices.chain((1..1u32 << graph.edges.len()).filter_map(|chosen| subgraph(graph, chosen)))
}

/// The subgraph of the edges that `chosen` has a bit for, if it is connected.
pub fn subgraph(graph: &Graph, chosen: u32) -> Option<Graph> {
    let edges =
        || graph.edges.iter().enumerate().filter(|(at, _)| chosen >> at & 1 == 1).map(|(_, edge)| edge);
    let ends = |edge: &Edge| 1u64 << edge.from | 1 << edge.to;
    let (all, mut reached) = (edges().fold(0, |all, edge| all | ends(edge)), ends(edges().next()?));
    while reached != all {
        let more =
            edges().map(ends).filter(|ends| ends & reached != 0).fold(reached, |more, ends| more | ends);
        reached = Some(more).filter(|&more| more != reached)?;
    }
    let index = |vertex: u32| (all & ((1 << vertex) - 1)).count_ones();
    let labels =
        graph.labels.iter().enumerate().filter(|(vertex, _)| all >> vertex & 1 == 1).map(|(_, &label)| label);
    Some(Graph::new(labels, edges().map(|edge| (index(edge.from), index(edge.to), edge.label))))
}

pub fn kind(graph: &Graph) -> Kind {
    let degree = |vertex| graph.edges.iter().filter(|edge| edge.from == vertex || edge.to == vertex).count();
    if graph.edges.len() >= graph.labels.len() {
        Kind::Cyclic
    } else if (0..graph.labels.len() as u32).any(|vertex| degree(vertex) > 2) {
        Kind::Tree
    } else {
        Kind::Path
    }
}

/// The least renumbering of a graph among those that respect colour refinement.
pub fn canonical(graph: &Graph) -> Graph {
    let mut neighbours = vec![Vec::new(); graph.labels.len()];
    for edge in &graph.edges {
        neighbours[edge.from as usize].push((edge.to as usize, edge.label));
        neighbours[edge.to as usize].push((edge.from as usize, edge.label));
    }
    neighbours.iter_mut().for_each(|list| list.sort_unstable());
    least(graph, &neighbours, ranks(&graph.labels))
}

/// For each value, how many are lower.
fn ranks<T: Ord>(values: &[T]) -> Vec<u32> {
    values.iter().map(|value| values.iter().filter(|&other| other < value).count() as u32).collect()
}

fn least(graph: &Graph, neighbours: &[Vec<(usize, i32)>], mut colours: Vec<u32>) -> Graph {
    loop {
        let signature = |(list, &colour): (&Vec<(usize, i32)>, &u32)| {
            let mut around: Vec<_> = list.iter().map(|&(other, label)| (colours[other], label)).collect();
            around.sort_unstable();
            (colour, around)
        };
        let refined = ranks(&neighbours.iter().zip(&colours).map(signature).collect::<Vec<_>>());
        if std::mem::replace(&mut colours, refined) == colours {
            break;
        }
    }
    let shared = |colour: &&u32| colours.iter().filter(|other| other == colour).count() > 1;
    let Some(&colour) = colours.iter().filter(shared).min() else {
        let mut labels = graph.labels.clone();
        labels.sort_unstable();
        let renumber = |edge: &Edge| {
            let (a, b) = (colours[edge.from as usize], colours[edge.to as usize]);
            (a.min(b), a.max(b), edge.label)
        };
        return Graph::new(labels, graph.edges.iter().map(renumber).collect::<BTreeSet<_>>());
    };
    // Vertices with the very same neighbours are interchangeable, so one of them is enough.
    let cell: BTreeMap<_, _> =
        (0..colours.len()).filter(|&v| colours[v] == colour).map(|v| (&neighbours[v], v)).collect();
    let single_out = |&chosen: &usize| {
        colours.iter().enumerate().map(|(v, &c)| c + u32::from(c == colour && v != chosen)).collect()
    };
    cell.values().map(|chosen| least(graph, neighbours, single_out(chosen))).min().unwrap()
}

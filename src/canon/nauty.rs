//! Canonical labelling through Nauty (McKay and Piperno, "Practical graph isomorphism, II").
//!
//! Nauty has vertex colours but no edge labels, so every edge without the commonest label is subdivided by a
//! vertex coloured for its label. The labelling depends on Nauty's version and options: never store it.
#![allow(unsafe_code)]

use std::ffi::c_int;
use std::marker::PhantomData;

use nauty_Traces_sys::{
    FALSE, SparseGraph, TRUE, WORDSIZE, bit, densenauty, graph, optionblk, sparsegraph, sparsenauty, statsblk,
};

unsafe extern "C" {
    fn nauty_freedyn();
    fn nautil_freedyn();
    fn naugraph_freedyn();
    fn nausparse_freedyn();
}

/// Nauty's working memory. Part of it is thread-local, so a value stays on the thread that made it.
#[derive(Debug, Default)]
pub(crate) struct Nauty {
    /// Each vertex as Nauty sees it: whether it stands for an edge, its label, its rank among twins, itself.
    colours: Vec<(bool, u32, u32, u32)>,
    pairs: Vec<(u32, u32)>,
    triples: Vec<[u32; 3]>,
    leaves: Vec<[u32; 4]>,
    numbers: Vec<u32>,
    lab: Vec<c_int>,
    ptn: Vec<c_int>,
    orbits: Vec<c_int>,
    sparse: [SparseGraph; 2],
    same_thread: PhantomData<*const ()>,
}

impl Nauty {
    pub(crate) fn new() -> Self {
        Self::default()
    }

    /// Replaces `key` with numbers that are equal exactly for isomorphic graphs. Each edge is two vertices
    /// and a label; the graph is simple and need not be connected.
    pub(crate) fn key(&mut self, vertex_labels: &[u32], edges: &[(u32, u32, u32)], key: &mut Vec<u32>) {
        self.label(vertex_labels, edges);
        key.clear();
        key.push(vertex_labels.len() as u32);
        for (number, &vertex) in (0..).zip(&self.lab[..vertex_labels.len()]) {
            self.numbers[vertex as usize] = number;
            key.push(vertex_labels[vertex as usize]);
        }
        self.triples.clear();
        self.triples.extend(edges.iter().map(|&(a, b, label)| {
            let (a, b) = (self.numbers[a as usize], self.numbers[b as usize]);
            [a.min(b), a.max(b), label]
        }));
        self.triples.sort_unstable_by_key(|&[a, b, _]| u64::from(a) << 32 | u64::from(b));
        key.extend_from_slice(self.triples.as_flattened());
    }

    /// The vertices in the canonical order of the last `key`.
    pub(crate) fn order(&self) -> impl Iterator<Item = u32> {
        self.lab[..self.numbers.len()].iter().map(|&vertex| vertex as u32)
    }

    fn label(&mut self, vertex_labels: &[u32], edges: &[(u32, u32, u32)]) {
        self.encode(vertex_labels, edges);
        self.colours.sort_unstable();
        self.lab.clear();
        self.ptn.clear();
        for cell in self.colours.chunk_by(|a, b| (a.0, a.1, a.2) == (b.0, b.1, b.2)) {
            self.lab.extend(cell.iter().map(|colour| colour.3 as c_int));
            self.ptn.extend((1..=cell.len()).map(|place| c_int::from(place < cell.len())));
        }
        self.orbits.resize(self.lab.len(), 0);
        match self.lab.len() {
            0 => {}
            size if size <= WORDSIZE as usize => self.run_dense(),
            _ => self.run_sparse(),
        }
    }

    /// Fills `colours` and `pairs`.
    fn encode(&mut self, vertex_labels: &[u32], edges: &[(u32, u32, u32)]) {
        let Self { colours, pairs, leaves, numbers, .. } = self;
        numbers.clear();
        numbers.extend(edges.iter().map(|edge| edge.2));
        numbers.sort_unstable();
        let commonest = numbers.chunk_by(|a, b| a == b).max_by_key(|run| run.len()).map(|run| run[0]);

        let degrees = numbers;
        degrees.clear();
        degrees.resize(vertex_labels.len(), 0);
        colours.clear();
        colours.extend((0..).zip(vertex_labels).map(|(vertex, &label)| (false, label, 0, vertex)));
        pairs.clear();
        for &(a, b, label) in edges {
            assert!(a != b, "a self-loop");
            degrees[a as usize] += 1;
            degrees[b as usize] += 1;
            if Some(label) == commonest {
                pairs.push((a, b));
            } else {
                let middle = colours.len() as u32;
                colours.push((true, label, 0, middle));
                pairs.extend([(a, middle), (middle, b)]);
            }
        }

        // Twin leaves are interchangeable, so telling them apart in any order spares Nauty a level for each.
        leaves.clear();
        for &(a, b, label) in edges {
            let (leaf, hub) = if degrees[a as usize] == 1 { (a, b) } else { (b, a) };
            if degrees[leaf as usize] == 1 {
                leaves.push([hub, label, vertex_labels[leaf as usize], leaf]);
            }
        }
        leaves.sort_unstable();
        for twins in leaves.chunk_by(|a, b| a[..3] == b[..3]) {
            (0..).zip(twins).for_each(|(rank, twin)| colours[twin[3] as usize].2 = rank);
        }
    }

    fn run_dense(&mut self) {
        let [mut rows, mut canonical] = [[0 as graph; WORDSIZE as usize]; 2];
        for &(a, b) in &self.pairs {
            rows[a as usize] |= bit[b as usize];
            rows[b as usize] |= bit[a as usize];
        }
        let mut options = optionblk { getcanon: TRUE, defaultptn: FALSE, ..optionblk::default() };
        // SAFETY: there are 1 to WORDSIZE vertices, so a row is one word and both matrices hold every row.
        // `lab` is a permutation of the vertices, `ptn` ends in 0, and they and `orbits` have an entry for each.
        // The options are the dense defaults, with a matrix for the canonical graph that they ask for.
        unsafe {
            densenauty(
                rows.as_mut_ptr(),
                self.lab.as_mut_ptr(),
                self.ptn.as_mut_ptr(),
                self.orbits.as_mut_ptr(),
                &mut options,
                &mut statsblk::default(),
                1,
                self.lab.len() as c_int,
                canonical.as_mut_ptr(),
            );
        }
    }

    fn run_sparse(&mut self) {
        assert!(self.lab.len() < 1 << 30, "too many vertices for Nauty");
        for graph in &mut self.sparse {
            graph.v.resize(self.lab.len(), 0);
            graph.d.clear();
            graph.d.resize(self.lab.len(), 0);
            graph.e.resize(self.pairs.len() * 2, 0);
        }
        let [graph, canonical] = &mut self.sparse;
        let arcs = || self.pairs.iter().flat_map(|&(a, b)| [(a as usize, b), (b as usize, a)]);
        arcs().for_each(|(from, _)| graph.d[from] += 1);
        let mut end = 0;
        for (start, &degree) in graph.v.iter_mut().zip(&graph.d) {
            end += degree as usize;
            *start = end;
        }
        for (from, to) in arcs() {
            graph.v[from] -= 1;
            graph.e[graph.v[from]] = to as c_int;
        }
        let mut options = optionblk { getcanon: TRUE, defaultptn: FALSE, ..optionblk::default_sparse() };
        let (mut graph, mut canonical) = (sparsegraph::from(graph), sparsegraph::from(canonical));
        // SAFETY: the lists are consistent and in range, and `lab`, `ptn` and `orbits` are as in `run_dense`.
        // The canonical graph's arrays are as long as the graph's, so Nauty does not reallocate them.
        unsafe {
            sparsenauty(
                &mut graph,
                self.lab.as_mut_ptr(),
                self.ptn.as_mut_ptr(),
                self.orbits.as_mut_ptr(),
                &mut options,
                &mut statsblk::default(),
                &mut canonical,
            );
        }
    }
}

impl Drop for Nauty {
    fn drop(&mut self) {
        // SAFETY: these free this thread's scratch arrays, which Nauty allocates again when it needs them.
        // No call into Nauty is running on this thread.
        unsafe {
            nauty_freedyn();
            nautil_freedyn();
            naugraph_freedyn();
            nausparse_freedyn();
        }
    }
}

#[cfg(test)]
mod tests {
    use std::collections::HashMap;

    use super::super::dfs::MinimumCode;
    use super::super::samples::{Random, Sample, symmetric_samples};
    use super::*;

    #[test]
    fn keys_are_equal_exactly_when_dfs_codes_are() {
        let (mut random, mut nauty, mut minimum) = (Random(3), Nauty::new(), MinimumCode::default());
        let mut key_of = |graph: &Sample| {
            let mut key = Vec::new();
            nauty.key(&graph.labels, &graph.edges, &mut key);
            key
        };
        let mut graphs = symmetric_samples();
        graphs.extend((0..5000).map(|round| random.graph(2 + round % 5, round % 3, 2, 2)));
        graphs.extend((0..200).map(|round| random.graph(30 + round, round % 9, 2, 3)));
        let (mut codes, mut keys) = (HashMap::new(), HashMap::new());
        for graph in graphs {
            let key = key_of(&graph);
            assert_eq!(key_of(&random.renumber(&graph)), key);
            assert!(minimum.compute(&graph.labels, &graph.edges, MinimumCode::MAX_STEPS));
            assert_eq!(codes.entry(key.clone()).or_insert(minimum.code.clone()), &minimum.code);
            assert_eq!(keys.entry(minimum.code.clone()).or_insert(key.clone()), &key);
        }
        assert_eq!(key_of(&Sample { labels: vec![], edges: vec![] }), [0]);
        assert_eq!(key_of(&Sample { labels: vec![4; 70], edges: vec![] }).len(), 71);
    }
}

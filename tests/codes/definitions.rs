//! The tree and spanning-tree codes, written down as the manual defines them and without regard to speed.

use std::cmp::Reverse;

use gaston::{Edge, Graph};

/// The derived order is the order of branches.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct Shape {
    height: Reverse<usize>,
    spine: Vec<i32>,
    branches: Vec<Shape>,
}

struct Tree<'a> {
    labels: &'a [i32],
    edges: Vec<Edge>,
}

/// A vertex with its depth and the label of the edge above it.
type Visit = (u32, i32, i32);

impl Tree<'_> {
    fn below(&self, vertex: u32, parent: u32) -> Vec<(u32, i32)> {
        let edges = self.edges.iter().filter(|edge| edge.from == vertex || edge.to == vertex);
        edges
            .map(|edge| (edge.from ^ edge.to ^ vertex, edge.label))
            .filter(|child| child.0 != parent)
            .collect()
    }

    fn shape(&self, vertex: u32, parent: u32, edge: i32) -> Shape {
        let children = self.below(vertex, parent).into_iter();
        let mut branches: Vec<Shape> =
            children.map(|(child, edge)| self.shape(child, vertex, edge)).collect();
        branches.sort();
        let mut spine = vec![edge, self.labels[vertex as usize]];
        spine.extend(branches.first().map_or(&[][..], |first| &first.spine));
        Shape { height: Reverse(spine.len() / 2), spine, branches }
    }

    /// Every walk that takes these branches, each given as its top, parent and edge label, in order.
    fn walks(&self, tops: &[(u32, u32, i32)], depth: i32) -> Vec<Vec<Visit>> {
        let shape = |&(vertex, parent, edge): &(u32, u32, i32)| self.shape(vertex, parent, edge);
        let Some(lowest) = tops.iter().map(shape).min() else { return vec![vec![]] };
        let mut walks = Vec::new();
        for &(vertex, parent, edge) in tops.iter().filter(|top| shape(top) == lowest) {
            let inner: Vec<_> =
                self.below(vertex, parent).iter().map(|&(child, edge)| (child, vertex, edge)).collect();
            let others: Vec<_> = tops.iter().copied().filter(|top| top.0 != vertex).collect();
            for inside in self.walks(&inner, depth + 1) {
                let join = |rest: Vec<Visit>| [&[(vertex, depth, edge)], &inside[..], &rest].concat();
                walks.extend(self.walks(&others, depth).into_iter().map(join));
            }
        }
        walks
    }

    /// The length of the backbone, and every walk that gives the tree code.
    fn canonical_walks(&self) -> (usize, Vec<Vec<Visit>>) {
        let heights: Vec<usize> =
            (0..self.labels.len() as u32).map(|root| self.shape(root, root, 0).height.0).collect();
        let centres: Vec<u32> = (0..)
            .zip(&heights)
            .filter(|pair| Some(pair.1) == heights.iter().min())
            .map(|pair| pair.0)
            .collect();
        let tops = match centres[..] {
            [a, b] => {
                let edge = self.below(a, a).iter().find(|child| child.0 == b).unwrap().1;
                vec![(a, b, edge), (b, a, edge)]
            }
            _ => vec![(centres[0], centres[0], 0)],
        };
        (*heights.iter().max().unwrap(), self.walks(&tops, 0))
    }

    fn numbers(&self, walk: &[Visit]) -> Vec<i32> {
        walk.iter()
            .flat_map(|&(vertex, depth, edge)| [depth, edge, self.labels[vertex as usize]])
            .skip(2)
            .collect()
    }
}

pub fn tree_code(graph: &Graph) -> Vec<i32> {
    let tree = Tree { labels: graph.vertex_labels(), edges: graph.edges().to_vec() };
    tree.numbers(&tree.canonical_walks().1[0])
}

pub fn spanning_code(graph: &Graph) -> Vec<i32> {
    let labels = graph.vertex_labels();
    let mut codes = Vec::new();
    for subset in
        (0u32..1 << graph.edges().len()).filter(|subset| subset.count_ones() as usize == labels.len() - 1)
    {
        let part = |bit: u32| {
            (0..).zip(graph.edges()).filter(move |edge| subset >> edge.0 & 1 == bit).map(|edge| *edge.1)
        };
        let tree = Tree { labels, edges: part(1).collect() };
        if Graph::new(labels, &tree.edges).unwrap().components().len() > 1 {
            continue;
        }
        let (backbone, walks) = tree.canonical_walks();
        for walk in walks {
            let place = |vertex: u32| walk.iter().position(|visit| visit.0 == vertex).unwrap() as i32;
            let closing = |edge: Edge| {
                [place(edge.from).min(place(edge.to)), place(edge.from).max(place(edge.to)), edge.label]
            };
            let mut closings: Vec<[i32; 3]> = part(0).map(closing).collect();
            closings.sort_unstable();
            codes.push((
                Reverse(backbone),
                [vec![labels.len() as i32], tree.numbers(&walk), closings.concat()].concat(),
            ));
        }
    }
    codes.into_iter().min().unwrap().1
}

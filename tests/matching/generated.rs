use std::collections::BTreeSet;
use std::ops::ControlFlow;

use gaston::{Database, DatabaseBuilder, Detail, Edge, ErrorKind, Graph, Matcher};
use proptest::collection::vec;
use proptest::prelude::*;

use crate::{go_on, image, options, prepare, read, run};

fn database(graphs: &[Graph]) -> Database {
    let mut builder = DatabaseBuilder::new();
    graphs.iter().for_each(|graph| builder.add_graph(graph.vertex_labels(), graph.edges()).unwrap());
    builder.build()
}

fn plain(pairs: impl IntoIterator<Item = (u32, u32)>) -> Graph {
    let edges: Vec<_> = pairs.into_iter().map(|(from, to)| Edge { from, to, label: 0 }).collect();
    Graph::new(&vec![0; edges.iter().map(|edge| edge.from.max(edge.to) as usize + 1).max().unwrap()], &edges)
        .unwrap()
}

/// Connected graphs. A low reach makes hubs, and labels are mostly 0 so that there is symmetry.
fn graphs(max_vertices: u32, max_closings: usize) -> impl Strategy<Value = Graph> {
    let label = || prop_oneof![9 => Just(0), 1 => 0..3];
    (1..=max_vertices, prop_oneof![Just(1), Just(2), Just(99u32)]).prop_flat_map(move |(size, reach)| {
        let closings = vec((0..size, 0..size, label()), 0..=max_closings);
        (vec((label(), 0..reach, label()), size as usize), closings).prop_map(|(vertices, closings)| {
            let tree = (1..).zip(&vertices[1..]).map(|(to, &(_, from, label))| (from % to, to, label));
            let mut pairs = BTreeSet::new();
            let edges =
                tree.chain(closings).filter(|&(a, b, _)| a != b && pairs.insert((a.min(b), a.max(b))));
            let edges: Vec<_> = edges.map(|(from, to, label)| Edge { from, to, label }).collect();
            Graph::new(&vertices.iter().map(|vertex| vertex.0).collect::<Vec<_>>(), &edges).unwrap()
        })
    })
}

/// The vertices and edges that an embedding covers.
type Subgraph = (BTreeSet<u32>, BTreeSet<Edge>);

fn covered(pattern: &Graph, embedding: &[u32]) -> Subgraph {
    (embedding.iter().copied().collect(), pattern.edges().iter().map(|edge| image(edge, embedding)).collect())
}

fn all_embeddings(pattern: &Graph, graph: &Graph, partial: &mut Vec<u32>, found: &mut BTreeSet<Vec<u32>>) {
    let next = partial.len() as u32;
    let Some(label) = pattern.vertex_labels().get(partial.len()) else {
        found.insert(partial.clone());
        return;
    };
    for (vertex, _) in (0..).zip(graph.vertex_labels()).filter(|pair| pair.1 == label) {
        if !partial.contains(&vertex) {
            partial.push(vertex);
            if pattern
                .edges()
                .iter()
                .all(|edge| edge.to != next || graph.edges().contains(&image(edge, partial)))
            {
                all_embeddings(pattern, graph, partial, found);
            }
            partial.pop();
        }
    }
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 60, failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn every_occurrence_is_found_once(patterns in vec(graphs(7, 5), 40), targets in vec(graphs(8, 14), 8)) {
        let (matcher, target_set) = (prepare(&database(&patterns)), database(&targets));
        let matches = run(&matcher, &target_set, Detail::Embeddings);
        let (starts, ids, counts) = (matches.starts().unwrap(), matches.graph_ids().unwrap(), matches.counts().unwrap());
        for (index, pattern) in patterns.iter().enumerate() {
            let mut embeddings = matches.embeddings(index).unwrap().chunks(pattern.vertex_labels().len());
            let mut entries = starts[index]..starts[index + 1];
            prop_assert_eq!(entries.len(), matches.supports()[index] as usize);
            for (id, target) in (0..).zip(&targets) {
                let mut all = BTreeSet::new();
                all_embeddings(pattern, target, &mut Vec::new(), &mut all);
                let mut expected: BTreeSet<Subgraph> = all.iter().map(|embedding| covered(pattern, embedding)).collect();
                if !expected.is_empty() {
                    let entry = entries.next().unwrap();
                    prop_assert_eq!((ids[entry], counts[entry]), (id, expected.len() as u64));
                    for embedding in embeddings.by_ref().take(expected.len()) {
                        prop_assert!(all.contains(embedding) && expected.remove(&covered(pattern, embedding)));
                    }
                    prop_assert!(expected.is_empty());
                }
            }
            prop_assert_eq!((entries.next(), embeddings.next()), (None, None));
        }
        let supports = run(&matcher, &target_set, Detail::Support);
        prop_assert_eq!((supports.supports(), supports.graph_ids()), (matches.supports(), None));
        let presence = run(&matcher, &target_set, Detail::GraphIds);
        prop_assert_eq!((presence.graph_ids(), presence.counts()), (Some(ids), None));
        let counted = run(&matcher, &target_set, Detail::Counts);
        prop_assert_eq!((counted.counts(), counted.embeddings(0)), (Some(counts), None));
    }
}

fn star(leaves: u32) -> impl Iterator<Item = (u32, u32)> {
    (1..=leaves).map(|leaf| (0, leaf))
}

fn arms(count: u32) -> Graph {
    plain(star(count).chain((1..=count).map(|arm| (arm, arm + count))))
}

fn clique(size: u32) -> Graph {
    plain((0..size).flat_map(|a| (0..a).map(move |b| (a, b))))
}

#[test]
fn twins_are_not_tried_in_every_order() {
    let star_with_triangle = plain(star(100).chain([(100, 101), (101, 102), (102, 100)]));
    let two_stars = plain(star(100).chain((101..110).map(|leaf| (100, leaf))));
    let patterns =
        [plain(star(100)), plain(star(200)), plain(star(201)), star_with_triangle, two_stars, arms(41)];
    let matches = run(
        &prepare(&database(&patterns)),
        &database(&[arms(200), arms(40), plain(star(199))]),
        Detail::Support,
    );
    assert_eq!(matches.supports(), [2, 1, 0, 0, 0, 1]);

    let patterns = database(&[plain(star(199)), arms(39), clique(12)]);
    let matches = run(&prepare(&patterns), &database(&[plain(star(200)), arms(40)]), Detail::Counts);
    assert_eq!((matches.graph_ids(), matches.counts()), (Some(&[0, 1][..]), Some(&[200, 40][..])));
    assert_eq!(
        run(&prepare(&database(&[clique(12)])), &database(&[clique(14)]), Detail::Counts).counts(),
        Some(&[91][..])
    );
}

#[test]
fn a_long_pattern_needs_no_stack() {
    let path = |length: u32| database(&[plain((0..length).map(|vertex| (vertex, vertex + 1)))]);
    assert_eq!(run(&prepare(&path(3000)), &path(3004), Detail::Counts).counts(), Some(&[5][..]));
}

#[test]
fn labels_match_by_value_and_embeddings_use_the_ids_of_the_input() {
    let patterns = read("t\nv 0 O\nv 1 C\ne 0 1 =\nt\nv 0 Xe\nt\nv 0 07\n");
    let targets = read("t\nv 0 A\nv 1 7\nt\nv 30 C\nv 20 =\nv 10 O\ne 30 10 =\ne 20 30 O\n");
    let matches = run(&prepare(&patterns), &targets, Detail::Embeddings);
    assert_eq!(matches.graph_ids(), Some(&[1, 0][..]));
    assert_eq!(
        [0, 1, 2, 3].map(|pattern| matches.embeddings(pattern)),
        [Some(&[10, 30][..]), Some(&[]), Some(&[1]), None]
    );
}

#[test]
fn empty_sets_match_nothing() {
    let (none, one) = (database(&[]), database(&[clique(3)]));
    assert_eq!(run(&prepare(&none), &one, Detail::Embeddings).starts(), Some(&[0][..]));
    assert_eq!(run(&prepare(&one), &none, Detail::Embeddings).supports(), [0]);
}

#[test]
fn a_pattern_must_be_one_piece() {
    let refusal = |text| Matcher::new(&read(text), &Default::default(), go_on).unwrap_err().to_string();
    assert_eq!(refusal("t\nv 0 1\nt\nv 0 1\nv 1 1\n"), "pattern 1 cannot be matched: it is not connected");
    assert_eq!(refusal("t\n"), "pattern 0 cannot be matched: it has no vertex");
}

#[test]
fn an_endless_search_can_be_cancelled_and_stops_at_the_memory_limit() {
    let (matcher, target) = (prepare(&database(&[plain(star(30))])), database(&[plain(star(90))]));
    let (caller, mut calls) = (std::thread::current().id(), 0);
    let cancel = |_| {
        assert_eq!(std::thread::current().id(), caller);
        calls += 1;
        if calls < 3 { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    };
    assert!(matcher.run(&target, &options(Detail::Counts, 2), cancel).unwrap().is_none());
    let mut limited = options(Detail::Embeddings, 2);
    limited.memory_limit = Some(1 << 20);
    assert_eq!(matcher.run(&target, &limited, go_on).unwrap_err().kind(), ErrorKind::OutOfMemory);
}

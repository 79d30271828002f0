use std::collections::{HashMap, HashSet};

use gaston::{Code, CodeKind, ErrorKind, Graph};
use proptest::collection::vec;
use proptest::prelude::*;

use crate::{KINDS, clique, definitions, graph, permutations, renumbered, unlabelled};

/// A connected graph, and an order of its vertices. A short reach gives paths and deep trees.
fn connected(max_vertices: usize, max_closings: usize) -> impl Strategy<Value = (Graph, Vec<u32>)> {
    (1..=max_vertices, 0..2i32, 0..2i32, prop_oneof![Just(1u32), Just(3), Just(99)]).prop_flat_map(
        move |(size, labels, edge_labels, reach)| {
            let tree = vec((0..reach, 0..=edge_labels), size - 1);
            let closing = (0..size as u32, 0..size as u32, 0..=edge_labels);
            let closings = prop_oneof![Just(vec![]), vec(closing, 0..=max_closings)];
            let order = Just((0..size as u32).collect::<Vec<_>>()).prop_shuffle();
            (vec(-labels..=labels, size), tree, closings, order).prop_map(
                |(labels, tree, closings, order)| {
                    let mut edges: Vec<_> =
                        (1..).zip(tree).map(|(to, (back, label))| (to - 1 - back % to, to, label)).collect();
                    for (a, b, label) in closings {
                        if a != b && !edges.iter().any(|edge| (edge.0, edge.1) == (a.min(b), a.max(b))) {
                            edges.push((a.min(b), a.max(b), label));
                        }
                    }
                    (graph(&labels, &edges), order)
                },
            )
        },
    )
}

fn shuffled(original: &Graph, order: &[u32]) -> Graph {
    let (labels, edges) = renumbered(original, order);
    graph(&labels, &edges)
}

fn identity(graph: &Graph) -> Vec<u32> {
    (0..graph.vertex_labels().len() as u32).collect()
}

fn fits(graph: &Graph, kind: CodeKind) -> bool {
    let is_tree = graph.edges().len() < graph.vertex_labels().len();
    let degree =
        |vertex: u32| graph.edges().iter().filter(|edge| edge.from == vertex || edge.to == vertex).count();
    match kind {
        CodeKind::Path => is_tree && identity(graph).into_iter().all(|vertex| degree(vertex) <= 2),
        CodeKind::Tree => is_tree,
        _ => true,
    }
}

fn check_codes(original: &Graph, order: &[u32]) {
    for kind in KINDS {
        if !fits(original, kind) {
            assert_eq!(original.code(kind).unwrap_err().kind(), ErrorKind::InvalidArgument);
            continue;
        }
        let code = original.code(kind).unwrap();
        assert_eq!(shuffled(original, order).code(kind).unwrap(), code);
        assert_eq!(
            renumbered(&code.decode(), &identity(original)),
            renumbered(original, code.vertex_order())
        );
        assert_eq!(code.to_string().parse::<Code>().unwrap(), code);
        assert_eq!(Code::from_numbers(kind, &code.numbers().unwrap()).unwrap(), code);
        assert!(code.is_minimal().unwrap());
    }
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 1500, failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn codes_survive_renumbering_and_decode_to_the_graph((original, order) in connected(30, 4)) {
        check_codes(&original, &order);
    }

    #[test]
    fn so_do_codes_of_dense_graphs((original, order) in connected(7, 20)) {
        check_codes(&original, &order);
    }

    #[test]
    fn the_tree_code_is_as_defined((tree, _) in connected(13, 0)) {
        prop_assert_eq!(tree.code(CodeKind::Tree).unwrap().numbers().unwrap(), definitions::tree_code(&tree));
    }

    #[test]
    fn the_spanning_tree_code_is_as_defined((cyclic, _) in connected(9, 5)) {
        let code = cyclic.code(CodeKind::Spanning).unwrap();
        prop_assert_eq!(code.numbers().unwrap(), definitions::spanning_code(&cyclic));
    }

    #[test]
    fn any_numbers_are_refused_or_decode(kind in 0..4usize, numbers in vec(-1..4, 0..17)) {
        if let Ok(code) = Code::from_numbers(KINDS[kind], &numbers) {
            prop_assert_eq!(code.is_minimal().unwrap(), code.decode().code(KINDS[kind]).unwrap() == code);
            prop_assert_eq!(code.to_string().parse::<Code>().unwrap(), code);
        }
    }
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 30, failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn codes_are_equal_exactly_for_isomorphic_graphs(graphs in vec(connected(6, 6), 100)) {
        let graphs: Vec<Graph> = graphs.iter().map(|(original, order)| shuffled(original, order)).collect();
        let lowest_form = |graph| permutations(&identity(graph)).iter().map(|order| renumbered(graph, order)).min();
        let facts: Vec<_> = graphs.iter().map(|graph| (graph, lowest_form(graph), KINDS.map(|kind| graph.code(kind).ok()))).collect();
        for (index, a) in facts.iter().enumerate() {
            for b in &facts[..index] {
                let isomorphic = a.1 == b.1;
                for (first, second) in a.2.iter().zip(&b.2).filter(|codes| codes.0.is_some()) {
                    prop_assert_eq!(first == second, isomorphic);
                }
                if cfg!(feature = "nauty") {
                    let form = |graph: &Graph| renumbered(graph, &graph.canonical_order().unwrap());
                    prop_assert_eq!(a.0.is_isomorphic(b.0).unwrap(), isomorphic);
                    prop_assert_eq!(form(a.0) == form(b.0), isomorphic);
                }
            }
        }
    }
}

/// The number of classes at each size, when each class grows by a vertex joined to each of `neighbours`.
/// Every connected graph has a vertex whose removal leaves it connected, so no class is missed.
fn census(kind: CodeKind, max_size: u32, neighbours: impl Fn(u32) -> Vec<u32>) -> Vec<usize> {
    let (mut classes, mut counts) = (vec![unlabelled([])], vec![1]);
    for new in 1..max_size {
        let mut grown = HashMap::new();
        for (class, set) in
            classes.iter().flat_map(|class| neighbours(new).into_iter().map(move |set| (class, set)))
        {
            let old = class.edges().iter().map(|edge| (edge.from, edge.to));
            let larger =
                unlabelled(old.chain((0..new).filter(|end| set >> end & 1 == 1).map(|end| (end, new))));
            grown.insert(larger.code(kind).unwrap(), larger);
        }
        classes = grown.into_values().collect();
        counts.push(classes.len());
    }
    if cfg!(feature = "nauty") {
        let forms: HashSet<_> =
            classes.iter().map(|class| renumbered(class, &class.canonical_order().unwrap())).collect();
        assert_eq!(forms.len(), classes.len());
    }
    counts
}

#[test]
fn the_codes_tell_apart_the_853_connected_graphs_on_7_vertices() {
    for kind in [CodeKind::Spanning, CodeKind::Dfs] {
        assert_eq!(census(kind, 7, |size| (1..1 << size).collect()), [1, 1, 2, 6, 21, 112, 853]);
    }
}

#[test]
fn the_codes_tell_apart_the_551_free_trees_on_12_vertices() {
    for kind in [CodeKind::Tree, CodeKind::Spanning, CodeKind::Dfs] {
        let counts = census(kind, 12, |size| (0..size).map(|end| 1 << end).collect());
        assert_eq!(counts, [1, 1, 1, 2, 3, 6, 11, 23, 47, 106, 235, 551]);
    }
}

#[test]
fn symmetric_graphs_have_codes() {
    let triangles =
        (0..9).flat_map(|index| [(0, 2 * index + 1), (0, 2 * index + 2), (2 * index + 1, 2 * index + 2)]);
    let arms = (1..=14).flat_map(|arm| [(0, arm), (arm, arm + 14)]);
    let star = (1..=200).map(|leaf| (0, leaf));
    let two_hubs = (2..12).flat_map(|middle| [(0, middle), (1, middle)]);
    for symmetric in [
        unlabelled(triangles),
        unlabelled(arms),
        unlabelled(star),
        unlabelled(two_hubs),
        unlabelled(clique(7)),
    ] {
        check_codes(&symmetric, &identity(&symmetric).into_iter().rev().collect::<Vec<_>>());
    }
}

#[test]
fn deep_graphs_need_no_stack() {
    let work = || {
        let edges: Vec<_> = (1..100_000).map(|vertex| (vertex - 1, vertex, 0)).collect();
        let path = graph(&(0..100_000).map(|vertex| vertex.min(1)).collect::<Vec<_>>(), &edges);
        for kind in KINDS {
            assert_eq!(path.code(kind).unwrap().decode().edges().len(), edges.len());
        }
        let hub = unlabelled((1..=600).flat_map(|arm| [(0, arm), (arm, arm + 600)]));
        assert_eq!(hub.is_isomorphic(&hub).ok(), cfg!(feature = "nauty").then_some(true));
        assert_eq!(path.canonical_order().unwrap_err().kind(), ErrorKind::Unsupported);
    };
    std::thread::Builder::new().stack_size(96 << 10).spawn(work).unwrap().join().unwrap();
}

#[test]
fn work_that_would_explode_is_refused() {
    let refusal = |graph: Graph, kind| {
        let error = graph.code(kind).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Unsupported);
        error.to_string()
    };
    assert!(refusal(unlabelled(clique(9)), CodeKind::Spanning).contains("more than 2222222 spanning trees"));
    assert!(refusal(unlabelled(clique(40)), CodeKind::Spanning).contains("741 independent cycles"));
    // A ring has as many spanning trees as vertices, and 4,473 is the first size whose square is over the limit.
    let ring = (0..4473).map(|vertex| (vertex, (vertex + 1) % 4473));
    assert!(refusal(unlabelled(ring), CodeKind::Spanning).contains("more than 4471 spanning trees"));
    // Every order of the clique ties until the leaves, which all differ, are reached.
    let edges: Vec<_> =
        clique(16).chain((0..16).map(|end| (end, end + 16))).map(|(a, b)| (a, b, 0)).collect();
    let labels: Vec<i32> = (0..32).map(|vertex| (vertex - 15).max(0)).collect();
    assert!(refusal(graph(&labels, &edges), CodeKind::Dfs).contains("limit of 200000000 steps"));
}

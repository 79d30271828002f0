//! The search against a brute-force miner, on thousands of seeded random databases.

mod common;

use common::brute::{Lattice, canonical, kind};
use common::generate::{FAMILIES, Family, Random};
use common::{Graph, database, options};
use gaston::{Algorithm, Counting, Dedup, Kind, Options};

/// `GASTON_TEST_CASES` raises this for a longer hunt.
fn seeds() -> std::ops::Range<u64> {
    0..std::env::var("GASTON_TEST_CASES").map_or(600, |cases| cases.parse().unwrap())
}

/// The result in search order.
fn mine(graphs: &[Graph], options: &Options) -> Vec<(Graph, Vec<u32>)> {
    let mut options = options.clone();
    options.graph_ids = true;
    let set = database(graphs).collect(&options).unwrap();
    // Without graph ids the search takes short cuts, which must change nothing.
    options.graph_ids = false;
    let bare = database(graphs).collect(&options).unwrap();
    assert!(
        bare.iter()
            .map(|p| (Graph::of(&p), p.support()))
            .eq(set.iter().map(|p| (Graph::of(&p), p.support())))
    );
    let entry = |pattern: gaston::Pattern| {
        let (graph, ids) = (Graph::of(&pattern), pattern.graph_ids().unwrap().to_vec());
        assert_eq!((pattern.kind(), pattern.support() as usize), (kind(&graph), ids.len()));
        assert!(graph.edges.iter().all(|edge| edge.from < edge.to));
        (graph, ids)
    };
    set.iter().map(entry).collect()
}

fn normalised(found: &[(Graph, Vec<u32>)]) -> Vec<(Graph, Vec<u32>)> {
    let mut found: Vec<_> = found.iter().map(|(graph, ids)| (canonical(graph), ids.clone())).collect();
    found.sort();
    found
}

fn agrees_with_brute_force(family: Family) {
    for seed in seeds() {
        let mut random = Random::new(seed);
        let graphs = random.database(family);
        let support = random.between(1, graphs.len().min(3)) as u64;
        let (most, class) = (
            random.pick(&[99, 99, 99, 7, 5, 3, 1]),
            random.pick(&[Kind::Cyclic, Kind::Cyclic, Kind::Cyclic, Kind::Cyclic, Kind::Tree, Kind::Path]),
        );
        let base = options(support, |options| {
            (options.min_vertices, options.max_vertices, options.kind, options.threads) =
                (1, Some(most), class, 1);
        });
        let with = |change: &dyn Fn(&mut Options)| {
            let mut options = base.clone();
            change(&mut options);
            mine(&graphs, &options)
        };
        let case = format!("seed {seed}, {base:?}\n{}", common::text(&graphs));
        let expected = Lattice::new(&graphs)
            .frequent(support, |graph| graph.labels.len() <= most && kind(graph) <= class);
        let found = with(&|_| {});
        assert_eq!(normalised(&found), expected, "{case}");
        assert_eq!(with(&|options| (options.threads, options.portable) = (3, true)), found, "{case}");
        assert_eq!(with(&|options| options.counting = Counting::Recompute), found, "{case}");
        if cfg!(feature = "nauty") {
            let found = with(&|options| options.dedup = Dedup::Nauty);
            assert_eq!(normalised(&found), expected, "Nauty, {case}");
            assert_eq!(
                with(&|options| (options.dedup, options.threads) = (Dedup::Nauty, 3)),
                found,
                "Nauty, {case}"
            );
        }
        let gred = with(&|options| options.algorithm = Algorithm::Gred);
        assert_eq!(normalised(&gred), expected, "gRed, {case}");
        let gspan = |options: &mut Options| match seed % 3 {
            0 => (options.algorithm, options.threads) = (Algorithm::Gspan, 3),
            1 => (options.algorithm, options.counting) = (Algorithm::Gspan, Counting::Recompute),
            _ => (options.algorithm, options.portable) = (Algorithm::Gspan, true),
        };
        assert_eq!(with(&gspan), gred, "gSpan, {case}");
        if seed % 8 == 0 {
            let mut found = normalised(&with(&|options| options.dedup = Dedup::None));
            found.dedup_by(|a, b| a == b && kind(&a.0) == Kind::Cyclic);
            assert_eq!(found, expected, "no duplicate test, {case}");
        }
    }
}

#[test]
fn trees() {
    agrees_with_brute_force(Family::Trees);
}

#[test]
fn fused_rings() {
    agrees_with_brute_force(Family::FusedRings);
}

#[test]
fn dense_graphs() {
    agrees_with_brute_force(Family::Dense);
}

#[test]
fn symmetric_graphs() {
    agrees_with_brute_force(Family::Symmetric);
}

#[test]
fn disconnected_graphs() {
    agrees_with_brute_force(Family::Scattered);
}

#[test]
fn shuffling_graphs_vertices_or_label_values_changes_nothing() {
    for seed in seeds() {
        let mut random = Random::new(seed);
        let graphs = random.database(FAMILIES[seed as usize % FAMILIES.len()]);
        let options = options(random.between(1, 2) as u64, |_| {});
        let mut values = [i32::MIN, -5, 0, 1, 300, i32::MAX];
        random.shuffle(&mut values);
        let relabel = |graph: &Graph| {
            let edges = graph.edges.iter().map(|edge| (edge.from, edge.to, values[5 - edge.label as usize]));
            Graph::new(graph.labels.iter().map(|&label| values[label as usize]), edges)
        };
        let mut order: Vec<usize> = (0..graphs.len()).collect();
        random.shuffle(&mut order);
        // Isolated vertices push a graph into the wide part of the index.
        let mut disguise = |graph: &Graph| {
            let mut graph = relabel(graph);
            graph.labels.extend(vec![values[0]; random.pick(&[0, 0, 300])]);
            random.renumber(&graph)
        };
        let shuffled: Vec<Graph> = order.iter().map(|&at| disguise(&graphs[at])).collect();
        let moved = |ids: &[u32]| {
            (0..order.len() as u32).filter(|&at| ids.contains(&(order[at as usize] as u32))).collect()
        };
        let expected: Vec<_> =
            mine(&graphs, &options).iter().map(|(graph, ids)| (relabel(graph), moved(ids))).collect();
        assert_eq!(normalised(&mine(&shuffled, &options)), normalised(&expected), "seed {seed}");
    }
}

/// The counts are those of the On-Line Encyclopedia of Integer Sequences, A000055 and A001349.
#[test]
fn a_clique_holds_every_free_tree_and_every_connected_graph() {
    let clique = |count: u32| {
        Graph::new(vec![0; count as usize], (0..count).flat_map(|a| (0..a).map(move |b| (a, b, 0))))
    };
    let by_size = |count: u32, class: Kind| {
        let mut sizes = vec![0; count as usize - 1];
        let set = database(&[clique(count)]).collect(&options(1, |options| options.kind = class)).unwrap();
        set.iter().for_each(|pattern| sizes[pattern.vertex_labels().len() - 2] += 1);
        sizes
    };
    assert_eq!(by_size(16, Kind::Tree), [1, 1, 2, 3, 6, 11, 23, 47, 106, 235, 551, 1301, 3159, 7741, 19320]);
    assert_eq!(by_size(7, Kind::Cyclic), [1, 2, 6, 21, 112, 853]);
}

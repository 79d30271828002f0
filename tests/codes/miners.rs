//! What is particular to gSpan and gRed. `tests/properties.rs` and `tests/reference.rs` check their patterns.

use gaston::{Algorithm, Code, Database, Dedup, ErrorKind, Kind, Options};

use crate::common::reference::Reference;
use crate::common::{Graph, database, options};

/// Patterns, minimality tests and duplicates.
fn counts(database: &Database, algorithm: Algorithm, options: &Options) -> [u64; 3] {
    let mut options = options.clone();
    options.algorithm = algorithm;
    let set = database.collect(&options).unwrap();
    [set.len() as u64, set.summary().minimality_tests(), set.summary().duplicates()]
}

/// Where all labels are equal, the edge grows at either end, and the growth at its first vertex is a duplicate.
#[test]
fn the_statistics_of_a_path_of_three_vertices() {
    let path = database(&[Graph::path(3)]);
    assert_eq!(counts(&path, Algorithm::Gspan, &options(1, |_| {})), [2, 2, 1]);
    assert_eq!(counts(&path, Algorithm::Gaston, &options(1, |_| {})), [2, 0, 0]);
}

#[test]
fn gred_spares_tests_and_duplicates_whatever_the_threads() {
    let Some(reference) = Reference::find() else { return };
    let pte = Database::open(reference.file("data/pte.txt"), &Default::default()).unwrap();
    let on = |threads| options(14, |options| options.threads = threads);
    let [gspan, gred] = [Algorithm::Gspan, Algorithm::Gred].map(|algorithm| {
        let alone = counts(&pte, algorithm, &on(1));
        assert_eq!(counts(&pte, algorithm, &on(4)), alone);
        alone
    });
    // gSpan tests every candidate of two edges or more, and reports those that pass.
    let edges = counts(&pte, Algorithm::Gspan, &options(14, |options| options.max_vertices = Some(2)))[0];
    assert_eq!(gspan[1] - gspan[2], gspan[0] - edges);
    // Propositions 1 and 2 spare duplicates, and 3 and 4 the tests that would pass.
    assert_eq!(gred[0], gspan[0]);
    assert!(gred[2] < gspan[2] && gred[1] - gred[2] < gspan[1] - gspan[2], "{gred:?} {gspan:?}");
}

/// The example of `docs/algorithms.md`, with A and edge label 1 the rarer ones.
#[test]
fn a_duplicate_can_follow_a_minimal_sibling() {
    let (a, b) = (7, 6);
    let fork = Graph::new([a, b, b, b, b, a], [(0, 1, 2), (1, 2, 2), (2, 3, 1), (3, 4, 1), (3, 5, 2)]);
    let graphs = database(&[fork, Graph::new([b, b], [(0, 1, 2)])]);
    let patterns = |algorithm| counts(&graphs, algorithm, &options(1, |_| {}))[0];
    assert_eq!(patterns(Algorithm::Gred), patterns(Algorithm::Gaston));

    let is_minimal = |last: &str| {
        let code: Code = format!("dfs:(0,1,A,2,B)(1,2,B,2,B)(2,3,B,1,B){last}").parse().unwrap();
        code.is_minimal().unwrap()
    };
    assert_eq!(["", "(3,4,B,1,B)", "(3,4,B,2,A)"].map(is_minimal), [true, true, false]);
}

#[test]
fn a_bound_on_cyclic_patterns_holds_when_a_ring_grows() {
    let kite = database(&[Graph::new([0; 5], [(0, 1, 0), (1, 2, 0), (0, 2, 0), (2, 3, 0), (3, 4, 0)])]);
    for algorithm in [Algorithm::Gspan, Algorithm::Gred] {
        let bounded =
            options(1, |options| (options.algorithm, options.max_cyclic_vertices) = (algorithm, Some(4)));
        let set = kite.collect(&bounded).unwrap();
        let cyclic = set.iter().filter(|pattern| pattern.kind() == Kind::Cyclic);
        assert_eq!(cyclic.map(|pattern| pattern.vertex_labels().len()).collect::<Vec<_>>(), [3, 4]);
    }
}

#[test]
fn only_gaston_has_a_choice_of_dedup() {
    let options = options(1, |options| (options.algorithm, options.dedup) = (Algorithm::Gred, Dedup::None));
    assert_eq!(options.check().unwrap_err().kind(), ErrorKind::InvalidArgument);
}

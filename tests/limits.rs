//! Inputs that pass the small limits of other miners, and runs that must end early or wait.

mod common;

use std::ops::ControlFlow;
use std::time::{Duration, Instant};

use common::generate::{Random, hub, polymer};
use common::{Graph, database, options};
use gaston::{
    Counting, Dedup, ErrorKind, Kind, Options, Outcome, Pattern, PatternSet, Progress, Selection, Sink,
};

fn sizes_and_supports(set: &PatternSet) -> Vec<(usize, u32)> {
    let mut found: Vec<_> = set.iter().map(|pattern| (pattern.edges().len(), pattern.support())).collect();
    found.sort_unstable();
    found
}

/// Mines with lists and without, which must agree.
fn mine(graphs: &[Graph], options: &Options) -> PatternSet {
    let (database, mut recomputing) = (database(graphs), options.clone());
    (recomputing.counting, recomputing.portable) = (Counting::Recompute, true);
    let [set, other] = [options, &recomputing].map(|options| database.collect(options).unwrap());
    assert!(
        set.iter()
            .map(|p| (Graph::of(&p), p.support()))
            .eq(other.iter().map(|p| (Graph::of(&p), p.support())))
    );
    set
}

fn ring(count: u32) -> Graph {
    let mut ring = Graph::path(count);
    ring.add_edge(0, count - 1, 0);
    ring
}

/// A graph with more frequent patterns than any run will reach.
fn endless() -> Graph {
    let mut random = Random::new(1);
    let mut graph = Graph::new([0], []);
    for count in 1..60 {
        graph.attach(random.below(count) as u32, 0, count as i32);
    }
    graph
}

#[test]
fn more_than_65535_graphs() {
    let graphs: Vec<Graph> = (0..70_000).map(|id| Graph::path(2 + u32::from(id >= 69_990))).collect();
    let set = mine(&graphs, &options(10, |options| options.graph_ids = true));
    assert_eq!(sizes_and_supports(&set), [(1, 70_000), (2, 10)]);
    assert!(set.get(1).unwrap().graph_ids().unwrap().iter().copied().eq(69_990..70_000));
}

#[test]
fn thousands_of_labels_and_of_kinds_of_edge_at_one_label() {
    let graphs: Vec<Graph> =
        (0..6000).map(|id| Graph::new([-1, id / 2, 5000], [(0, 1, id / 2), (0, 2, 0)])).collect();
    let expected = [vec![(1, 2); 3000], vec![(1, 6000)], vec![(2, 2); 3000]].concat();
    assert_eq!(sizes_and_supports(&mine(&graphs, &options(2, |_| {}))), expected);
}

#[test]
fn a_vertex_with_hundreds_of_different_legs() {
    let star = hub((1..=300).map(|label| vec![label]));
    let set = mine(&[star], &options(1, |options| options.max_vertices = Some(3)));
    assert_eq!(sizes_and_supports(&set), [vec![(1, 1); 300], vec![(2, 1); 300 * 299 / 2]].concat());
}

#[test]
fn graphs_of_thousands_of_vertices_and_rings_of_more_than_64_edges() {
    let graphs = [ring(100), ring(100), Graph::path(2000), Graph::path(50)];
    let paths = (1..100).map(|edges| (edges, if edges < 50 { 4 } else { 3 }));
    let expected: Vec<_> = paths.chain([(100, 2)]).collect();
    assert_eq!(sizes_and_supports(&mine(&graphs, &options(2, |_| {}))), expected);
    if cfg!(feature = "nauty") {
        assert_eq!(
            sizes_and_supports(&mine(&graphs, &options(2, |options| options.dedup = Dedup::Nauty))),
            expected
        );
    }
}

#[test]
fn a_search_a_thousand_levels_deep_from_a_small_stack() {
    let search =
        || database(&[Graph::path(1100), ring(1050), ring(1050)]).collect(&options(2, |_| {})).unwrap();
    let set = std::thread::Builder::new().stack_size(64 << 10).spawn(search).unwrap().join().unwrap();
    assert_eq!(
        sizes_and_supports(&set),
        (1..1050).map(|edges| (edges, 3)).chain([(1050, 2)]).collect::<Vec<_>>()
    );
}

#[test]
fn closed_patterns_of_hundreds_of_vertices() {
    let fork = |stem| hub([vec![0; stem], vec![0; 70], vec![0; 70]]);
    let closed = |options: &mut Options| options.selection = Selection::Closed;
    let chains = mine(&[Graph::path(300), Graph::path(200), ring(250)], &options(1, closed));
    assert_eq!(sizes_and_supports(&chains), [(199, 3), (249, 2), (250, 1), (299, 1)]);
    assert_eq!(sizes_and_supports(&mine(&[fork(80), fork(75)], &options(2, closed))), [(215, 2)]);
}

#[test]
fn a_polymer_holds_no_list_for_each_step_along_its_backbone() {
    // All those lists together take over 100 MB.
    let set = database(&[200, 190, 180, 170].map(polymer)).collect(&options(2, |options| {
        (options.selection, options.counting) = (Selection::Closed, Counting::Lists);
        (options.memory_limit, options.threads) = (Some(16 << 20), 1);
    }));
    assert_eq!(sizes_and_supports(&set.unwrap()), [(509, 4), (539, 3), (569, 2)]);
}

/// With all embeddings stored, none of these would ever finish.
#[test]
fn hubs_cost_no_factorial() {
    for leaves in [14, 200, 400] {
        let star = hub(vec![vec![1]; leaves]);
        let set = mine(&[star.clone(), star], &options(2, |_| {}));
        assert_eq!(sizes_and_supports(&set), (1..=leaves).map(|edges| (edges, 2)).collect::<Vec<_>>());
    }
    // Each choice of whole and half arms, and an arm's outer edge alone.
    let spider = hub(vec![vec![1, 2]; 20]);
    assert_eq!(mine(&[spider.clone(), spider], &options(2, |_| {})).len(), 21 * 22 / 2);
    // The leaves differ in the database, but not in the patterns: 15 stars and the 15 tips.
    let tips = || (10..25).map(|tip| Graph::new([1, tip], [(0, 1, 0)]));
    let graphs: Vec<Graph> =
        [hub((10..25).map(|tip| vec![1, tip])), hub(vec![vec![1]; 15])].into_iter().chain(tips()).collect();
    assert_eq!(mine(&graphs, &options(2, |_| {})).len(), 30);
}

#[test]
fn more_embeddings_than_the_memory_limit_holds() {
    // No symmetry helps in a random graph, and its paths of seven edges take some tens of megabytes.
    let (mut random, mut graph) = (Random::new(2), Graph::path(60));
    (0..90).for_each(|_| graph.add_edge(random.below(60) as u32, random.below(60) as u32, 0));
    let limited = |counting| {
        database(std::slice::from_ref(&graph)).collect(&options(1, |options| {
            (options.kind, options.max_vertices, options.memory_limit, options.counting) =
                (Kind::Path, Some(9), Some(1 << 20), counting);
        }))
    };
    assert_eq!(
        sizes_and_supports(&limited(Counting::Auto).unwrap()),
        (1..9).map(|edges| (edges, 1)).collect::<Vec<_>>()
    );
    assert_eq!(limited(Counting::Lists).unwrap_err().kind(), ErrorKind::OutOfMemory);
}

#[test]
fn the_legs_on_a_deep_stack_count_against_the_limit() {
    // The one closed pattern is the whole star, and each of the 1,500 steps to it holds up to 1,500 legs.
    let database = database(&[hub((1..=1500).map(|label| vec![label]))]);
    let closed = |limit: usize| {
        database.collect(&options(1, |options| {
            (options.selection, options.memory_limit) = (Selection::Closed, Some(limit << 20))
        }))
    };
    assert_eq!(closed(16).unwrap_err().kind(), ErrorKind::OutOfMemory);
    assert_eq!(sizes_and_supports(&closed(1000).unwrap()), [(1500, 1)]);
}

#[test]
fn a_core_that_a_hub_lacks_costs_no_factorial() {
    let mut graph = Graph::new([26], []);
    (0..200).for_each(|_| _ = graph.attach(0, 1, 6));
    for (core, patterns) in
        [("[Fe](O)(C)(C)(C)(C)C", 0), ("[Fe](C)(C)(C)(C)(C)O", 0), ("[Fe](C)(C)(C)(C)C", 196)]
    {
        let set = database(std::slice::from_ref(&graph))
            .collect(&options(1, |options| options.containing = Some(core.into())));
        assert_eq!(set.unwrap().len(), patterns, "{core}");
    }
}

#[test]
fn a_result_that_does_not_fit_is_an_error() {
    let error = database(&[endless()])
        .collect(&options(1, |options| options.memory_limit = Some(4 << 20)))
        .unwrap_err();
    assert_eq!(error.kind(), ErrorKind::OutOfMemory);
}

#[test]
fn a_run_that_is_cut_short_delivers_the_start_of_the_result() {
    let database = database(&[endless()]);
    let run = |patterns, threads| {
        let set = database
            .collect(&options(1, |options| {
                (options.max_patterns, options.threads) = (Some(patterns), threads)
            }))
            .unwrap();
        assert_eq!((set.summary().outcome(), set.len() as u64), (Outcome::PatternLimit, patterns));
        set
    };
    let (long, short) = (run(100_000, 1), run(60_000, 4));
    assert!(short.iter().zip(long.iter()).all(|(a, b)| Graph::of(&a) == Graph::of(&b)));
}

#[test]
fn threads_that_run_far_ahead_are_parked_and_resumed() {
    // The small limit leaves room for only a few thousand waiting patterns.
    let database = database(&[hub((1..=17).map(|label| vec![label]))]);
    let run = |threads| {
        let mut edges = Vec::new();
        let mut sink = |pattern: &Pattern| {
            edges.push((pattern.edges().len(), *pattern.vertex_labels().last().unwrap()));
            ControlFlow::Continue(())
        };
        database
            .mine(
                &options(1, |options| (options.threads, options.memory_limit) = (threads, Some(17 << 20))),
                &mut sink,
            )
            .unwrap();
        edges
    };
    let alone = run(1);
    assert_eq!(alone.len(), (1 << 17) - 1);
    assert!(run(4) == alone);
}

/// Cancels at the fifth report, and checks the reports on the way.
struct Impatient(Vec<Progress>, std::thread::ThreadId);

impl Sink for Impatient {
    fn pattern(&mut self, _: &Pattern) -> ControlFlow<()> {
        ControlFlow::Continue(())
    }

    fn progress(&mut self, progress: &Progress) -> ControlFlow<()> {
        assert_eq!(std::thread::current().id(), self.1);
        assert!(self.0.iter().all(|earlier| earlier.fraction <= progress.fraction && earlier.patterns <= progress.patterns));
        self.0.push(*progress);
        if self.0.len() == 5 { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    }
}

#[test]
fn progress_can_cancel_and_a_timeout_ends_even_one_long_step() {
    let (mut random, mut dense) = (Random::new(3), Graph::path(40));
    (0..400).for_each(|_| dense.add_edge(random.below(40) as u32, random.below(40) as u32, 0));
    for graph in [endless(), dense] {
        let (database, mut options) =
            (database(&[graph]), options(1, |options| options.memory_limit = Some(64 << 20)));
        let mut sink = Impatient(Vec::new(), std::thread::current().id());
        assert_eq!(database.mine(&options, &mut sink).unwrap().outcome(), Outcome::Cancelled);
        let (start, timeout) = (Instant::now(), Duration::from_millis(200));
        options.timeout = Some(timeout);
        let summary = database.mine(&options, &mut |_: &Pattern| ControlFlow::Continue(())).unwrap();
        assert!(summary.outcome() == Outcome::TimeLimit && start.elapsed() >= timeout);
    }
}

#[test]
#[should_panic = "from the sink"]
fn a_panic_in_the_sink_stops_the_workers_and_reaches_the_caller() {
    let _ = database(&[endless()]).mine(&options(1, |_| {}), &mut |_: &Pattern| panic!("from the sink"));
}

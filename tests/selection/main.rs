//! Closed, maximal and discriminative patterns, whole rings and cores, against their definitions.

#[path = "../common/mod.rs"]
mod common;
mod large;
#[cfg(feature = "cli")]
mod program;

use std::collections::{BTreeMap, BTreeSet};

use common::brute::{Lattice, canonical, kind, subgraph};
use common::generate::{Family, Random};
use common::{Graph, database, options};
use gaston::{
    Class, Counting, Detail, Kind, MatchOptions, Matcher, Options, Pattern, Selection, Sort, Support,
};

/// Added to the label of an edge that lies on a cycle.
const RING: i32 = 100;

/// Every connected subgraph that matters, by its canonical form, with the graphs that hold it.
type Holders = BTreeMap<Graph, BTreeSet<u32>>;

fn seeds(cases: u64) -> std::ops::Range<u64> {
    0..std::env::var("GASTON_TEST_CASES").map_or(cases, |cases| cases.parse().unwrap())
}

fn relabelled(graph: &Graph, vertex: impl Fn(i32) -> i32, edge: impl Fn(usize, i32) -> i32) -> Graph {
    let edges = graph.edges.iter().enumerate().map(|(at, e)| (e.from, e.to, edge(at, e.label)));
    Graph::new(graph.labels.iter().map(|&label| vertex(label)), edges)
}

fn is_on_cycle(graph: &Graph, edge: usize) -> bool {
    let mut reached = BTreeSet::from([graph.edges[edge].from]);
    for _ in &graph.labels {
        for (_, other) in graph.edges.iter().enumerate().filter(|&(at, _)| at != edge) {
            if reached.contains(&other.from) || reached.contains(&other.to) {
                reached.extend([other.from, other.to]);
            }
        }
    }
    reached.contains(&graph.edges[edge].to)
}

fn marked(graph: &Graph) -> Graph {
    relabelled(graph, |label| label, |at, label| label % RING + RING * i32::from(is_on_cycle(graph, at)))
}

fn unmarked(graph: &Graph) -> Graph {
    canonical(&relabelled(graph, |label| label, |_, label| label % RING))
}

/// The connected subgraphs with one edge less.
fn predecessors(graph: &Graph) -> Vec<Graph> {
    if graph.edges.len() == 1 {
        return graph.labels.iter().map(|&label| Graph::new([label], [])).collect();
    }
    let all = (1u32 << graph.edges.len()) - 1;
    (0..graph.edges.len())
        .filter_map(|at| subgraph(graph, all ^ 1 << at))
        .map(|less| canonical(&less))
        .collect()
}

fn cores() -> Vec<(&'static str, Graph)> {
    let carbons = |count| vec![6; count];
    vec![
        ("N", Graph::new([7], [])),
        ("CC", Graph::new(carbons(2), [(0, 1, 1)])),
        ("C=C", Graph::new(carbons(2), [(0, 1, 2)])),
        ("CCN", Graph::new([6, 6, 7], [(0, 1, 1), (1, 2, 1)])),
        ("CCCCC", Graph::new(carbons(5), (1..5).map(|at| (at - 1, at, 1)))),
        ("CC(C)C", Graph::new(carbons(4), [(0, 1, 1), (1, 2, 1), (1, 3, 1)])),
        ("C1CC1", Graph::new(carbons(3), [(0, 1, 1), (1, 2, 1), (2, 0, 1)])),
        ("CC1CCC1", Graph::new(carbons(5), [(0, 1, 1), (1, 2, 1), (2, 3, 1), (3, 4, 1), (4, 1, 1)])),
    ]
}

/// What the options select by definition. `holders` has at least the frequent subgraphs, with ring edges marked
/// if rings are to be whole.
fn expected(holders: &Holders, classes: &[Class], options: &Options) -> Vec<(Graph, Vec<u32>)> {
    let count = |ids: &mut dyn Iterator<Item = u32>, class| {
        ids.filter(|&id| classes[id as usize] == class).count() as i64
    };
    let supports = |ids: &BTreeSet<u32>| {
        [Class::Focus, Class::Complement].map(|class| count(&mut ids.iter().copied(), class))
    };
    let sizes = supports(&(0..classes.len() as u32).collect());
    let mut frequent: Vec<_> = holders
        .iter()
        .filter(|(_, ids)| supports(ids)[0] >= options.support.minimum(sizes[0] as usize) as i64)
        .map(|(graph, ids)| (graph, ids, predecessors(graph)))
        .collect();
    frequent.sort_by_key(|(graph, ..)| graph.edges.len());
    let is_whole = |graph: &Graph| !options.whole_rings || marked(graph) == *graph;

    let core = cores()
        .into_iter()
        .find(|core| Some(core.0) == options.containing.as_deref())
        .map(|core| canonical(&core.1));
    let mut with_core = BTreeSet::new();
    for (graph, _, less) in &frequent {
        if core
            .as_ref()
            .is_none_or(|core| less.iter().any(|less| with_core.contains(less)) || unmarked(graph) == *core)
        {
            with_core.insert(*graph);
        }
    }
    // The supports of each pattern's frequent supergraphs.
    let mut above: BTreeMap<&Graph, BTreeSet<[i64; 2]>> = BTreeMap::new();
    for (graph, ids, less) in frequent.iter().rev() {
        let mut inherited = above.get(graph).cloned().unwrap_or_default();
        inherited.extend(is_whole(graph).then(|| supports(ids)));
        less.iter().for_each(|less| above.entry(less).or_default().extend(&inherited));
    }

    let is_selected = |graph: &Graph, own @ [focus, complement]: [i64; 2]| {
        let is_displaced = above.get(graph).is_some_and(|above| match options.selection {
            Selection::Closed => above.contains(&own),
            Selection::Maximal => !above.is_empty(),
            _ => false,
        });
        !is_displaced
            && is_whole(graph)
            && with_core.contains(graph)
            && (options.min_vertices..=options.max_vertices.unwrap_or(99)).contains(&graph.labels.len())
            && kind(graph) <= options.kind
            && options.max_complement.is_none_or(|most| match most {
                Support::Count(most) => complement <= most as i64,
                Support::Percent(most) => 100 * complement <= most as i64 * sizes[1],
                _ => unreachable!(),
            })
            && options.min_difference.is_none_or(|least| {
                100 * (focus * sizes[1] - complement * sizes[0]) >= least as i64 * sizes[0] * sizes[1]
            })
    };
    let counted = |ids: &BTreeSet<u32>| {
        ids.iter().copied().filter(|&id| classes[id as usize] != Class::Neither).collect()
    };
    let mut selected: Vec<_> = frequent
        .iter()
        .filter(|(graph, ids, _)| is_selected(graph, supports(ids)))
        .map(|(graph, ids, _)| (unmarked(graph), counted(ids)))
        .collect();
    selected.sort();
    selected
}

/// Random classes, and random options of every kind that selects.
fn draw(random: &mut Random, graphs: usize, least_support: usize) -> (Vec<Class>, Options) {
    let mut classes = vec![Class::Focus; graphs];
    let mut options = options(1, |options| options.threads = 1);
    if graphs > 1 && random.below(2) == 0 {
        classes.fill_with(|| {
            random.pick(&[
                Class::Focus,
                Class::Focus,
                Class::Focus,
                Class::Complement,
                Class::Complement,
                Class::Neither,
            ])
        });
        classes[..2].copy_from_slice(&[Class::Focus, Class::Complement]);
        random.shuffle(&mut classes);
        options.classes = Some(classes.clone());
        options.max_complement = random.pick(&[
            None,
            None,
            None,
            Some(Support::Count(0)),
            Some(Support::Count(1)),
            Some(Support::Percent(50.0)),
        ]);
        options.min_difference =
            random.pick(&[None, None, None, None, Some(0.0), Some(25.0), Some(50.0), Some(100.0)]);
    }
    let focus = classes.iter().filter(|&&class| class == Class::Focus).count();
    options.support = Support::Count(random.between(1, focus.min(3)).max(least_support) as u64);
    options.selection = random.pick(&[
        Selection::All,
        Selection::Closed,
        Selection::Closed,
        Selection::Closed,
        Selection::Maximal,
        Selection::Maximal,
    ]);
    options.whole_rings = random.below(3) == 0;
    options.containing = (random.below(4) == 0).then(|| cores()[random.below(cores().len())].0.into());
    options.min_vertices = random.pick(&[1, 1, 2]);
    options.max_vertices = random.pick(&[None, None, None, None, Some(7), Some(4), Some(2)]);
    options.kind = random.pick(&[
        Kind::Cyclic,
        Kind::Cyclic,
        Kind::Cyclic,
        Kind::Cyclic,
        Kind::Cyclic,
        Kind::Tree,
        Kind::Path,
    ]);
    (classes, options)
}

fn check(graphs: &[Graph], holders: &Holders, classes: &[Class], options: &Options, seed: u64) {
    let case = format!("seed {seed}, {options:?}\n{}", common::text(graphs));
    let mine = |graphs: &[Graph], change: &dyn Fn(&mut Options)| {
        let mut options = options.clone();
        change(&mut options);
        database(graphs).collect(&options).unwrap()
    };
    let outline = |p: Pattern| {
        (Graph::of(&p), p.support(), p.contrast().map_or(0, |contrast| contrast.complement_support()))
    };
    let listed = mine(graphs, &|options| options.graph_ids = true);
    let mut found = Vec::new();
    for pattern in listed.iter() {
        let ((graph, focus, complement), ids) = (outline(pattern), pattern.graph_ids().unwrap());
        let count = |class| ids.iter().filter(|&&id| classes[id as usize] == class).count() as u32;
        assert_eq!(
            (focus, complement, pattern.kind()),
            (count(Class::Focus), count(Class::Complement), kind(&graph)),
            "{case}"
        );
        found.push((canonical(&graph), ids.to_vec()));
    }
    found.sort();
    assert_eq!(found, expected(holders, classes, options), "{case}");

    let (mut matching, go_on) = (MatchOptions::default(), |_| std::ops::ControlFlow::Continue(()));
    (matching.whole_rings, matching.detail, matching.threads) = (options.whole_rings, Detail::GraphIds, 1);
    let patterns: Vec<_> = found.iter().map(|(graph, _)| graph.clone()).collect();
    let matcher = Matcher::new(&database(&patterns), &matching, go_on).unwrap().unwrap();
    let matches = matcher.run(&database(graphs), &matching, go_on).unwrap().unwrap();
    let matched = matches.graph_ids().unwrap().iter().filter(|&&id| classes[id as usize] != Class::Neither);
    assert!(matched.eq(found.iter().flat_map(|(_, ids)| ids)), "the matcher differs: {case}");

    // Isolated vertices push a graph into the wide part of the index, and change no pattern with an edge.
    let mut widened = graphs.to_vec();
    widened.iter_mut().step_by(2).for_each(|graph| graph.labels.extend([graph.labels[0]; 300]));
    for other in [
        mine(graphs, &|_| {}),
        mine(graphs, &|options| (options.counting, options.threads) = (Counting::Recompute, 3)),
        mine(&widened, &|options| options.portable = true),
    ] {
        assert!(other.iter().map(outline).eq(listed.iter().map(outline)), "{case}");
    }
}

fn as_seen(graphs: &[Graph], options: &Options) -> Vec<Graph> {
    graphs.iter().map(|graph| if options.whole_rings { marked(graph) } else { graph.clone() }).collect()
}

#[test]
fn every_mode_agrees_with_brute_force() {
    use Family::{Dense, FusedRings, Scattered, Symmetric, Trees};
    for seed in seeds(1600) {
        let mut random = Random::new(seed);
        let family =
            random.pick(&[FusedRings, FusedRings, FusedRings, Symmetric, Symmetric, Dense, Trees, Scattered]);
        let graphs: Vec<_> = random
            .database(family)
            .iter()
            .map(|graph| relabelled(graph, |label| label + 6, |_, label| label + 1))
            .collect();
        let (classes, options) = draw(&mut random, graphs.len(), 1);
        check(&graphs, &Lattice::new(&as_seen(&graphs, &options)).holders, &classes, &options, seed);
    }
}

/// Variations of one ring system, with rings of other sizes, opened rings and side chains that mimic a ring: the
/// cases in which a perfect extension on a ring misleads.
fn series(random: &mut Random, graphs: usize) -> Vec<Graph> {
    let label = |random: &mut Random| random.pick(&[6, 6, 6, 6, 7, 8]);
    let mut scaffold = Graph::new([6, 7], [(0, 1, 1)]);
    while scaffold.edges.len() < 9 {
        let (edge, bond) = (random.pick(&scaffold.edges), random.pick(&[1, 1, 2]));
        let end =
            (0..random.between(1, 4)).fold(edge.from, |end, _| scaffold.attach(end, bond, label(random)));
        scaffold.add_edge(end, random.pick(&[edge.to, edge.to, edge.from, end]), bond);
    }
    let vary = |random: &mut Random| {
        let mut graph = scaffold.clone();
        for _ in 0..random.below(3) {
            let at = random.below(graph.edges.len());
            let edge = graph.edges[at];
            let middle = graph.attach(edge.from, edge.label, graph.labels[edge.to as usize]);
            match random.below(4) {
                0 => graph.edges[at].from = middle,
                1 => drop(graph.edges.remove(at)),
                2 => drop(graph.attach(middle, edge.label, label(random))),
                _ => {}
            }
        }
        random.renumber(&graph)
    };
    (0..graphs).map(|_| vary(random)).collect()
}

/// For graphs that are too large for brute force, the definition is applied to the full enumeration of what so many
/// graphs hold.
fn check_by_enumeration(graphs: &[Graph], support: u64, classes: &[Class], options: &Options, seed: u64) {
    let all = common::options(support, |all| (all.min_vertices, all.graph_ids, all.threads) = (1, true, 1));
    let all = database(&as_seen(graphs, options)).collect(&all).unwrap();
    let holders = all
        .iter()
        .map(|p| (canonical(&Graph::of(&p)), p.graph_ids().unwrap().iter().copied().collect()))
        .collect();
    check(graphs, &holders, classes, options, seed);
}

#[test]
fn pruning_loses_nothing_in_a_series_of_ring_systems() {
    for seed in seeds(100) {
        let mut random = Random::new(seed);
        let graphs = series(&mut random, 3 + seed as usize % 4);
        let (classes, options) = draw(&mut random, graphs.len(), 2);
        check_by_enumeration(&graphs, 2, &classes, &options, seed);
    }
}

/// A large complement is counted in parts, and only as far as the filters need.
#[test]
fn filters_hold_in_a_large_complement() {
    for seed in seeds(40) {
        let mut random = Random::new(seed);
        let variants = series(&mut random, 4);
        let (_, mut options) = draw(&mut random, 3, 2);
        let mut graphs = variants[..3].to_vec();
        for _ in 0..random.between(20, 80) {
            let mut graph = variants[random.below(4)].clone();
            graph.edges.retain(|_| random.below(7) != 0);
            graphs.push(graph);
        }
        let mut classes = vec![Class::Complement; graphs.len()];
        classes[..3].fill(Class::Focus);
        (options.classes, options.containing) = (Some(classes.clone()), None);
        options.max_complement = (seed % 4 != 0).then(|| Support::Count(random.below(12) as u64));
        check_by_enumeration(&graphs, 2, &classes, &options, seed);
    }
}

/// Equal leaves of a pattern share their legs. Here they differ in what lies beyond them, and in the rings they are on.
#[test]
fn a_leg_counts_on_whichever_twin_has_it() {
    for seed in seeds(300) {
        let mut random = Random::new(seed);
        let arms = random.between(2, 4) as u32;
        let hub = |random: &mut Random| {
            let mut graph = Graph::new([8], []);
            (0..arms).for_each(|_| _ = graph.attach(0, 1, 6));
            for _ in 0..random.between(1, 4) {
                let arm = random.between(1, arms as usize) as u32;
                match random.below(3) {
                    0 => graph.add_edge(arm, random.below(graph.labels.len()) as u32, 1),
                    1 => _ = graph.attach(arm, 1, random.pick(&[6, 7])),
                    _ => _ = graph.attach(random.below(graph.labels.len()) as u32, 1, 6),
                }
            }
            // Past six arcs a vertex takes another path through the kernel.
            graph.labels.extend([9, 10, 11].into_iter().take(if seed % 8 == 0 { 3 } else { 0 }));
            let extra: Vec<_> =
                (0..graph.labels.len() as u32).filter(|&at| graph.labels[at as usize] > 8).collect();
            extra.into_iter().for_each(|leaf| graph.add_edge(0, leaf, 1));
            random.renumber(&graph)
        };
        let graphs: Vec<_> = (0..random.between(2, 5)).map(|_| hub(&mut random)).collect();
        let (classes, mut options) = draw(&mut random, graphs.len(), 1);
        options.whole_rings = false;
        check(&graphs, &Lattice::new(&graphs).holders, &classes, &options, seed);
    }
}

#[test]
fn the_best_come_first_and_the_top_is_their_start() {
    for seed in seeds(100) {
        let mut random = Random::new(seed);
        let database = database(&series(&mut random, 3 + seed as usize % 4));
        let classes =
            (0..database.len()).map(|graph| if graph % 3 == 0 { Class::Complement } else { Class::Focus });
        let mut options = options(1, |options| {
            (options.classes, options.max_vertices) = (Some(classes.collect()), Some(5))
        });
        let unsorted = database.collect(&options).unwrap();
        let sort = random.pick(&[Sort::Support, Sort::Size, Sort::Difference, Sort::PValue]);
        let merit = |p: &Pattern| {
            let (contrast, edges, support) =
                (p.contrast().unwrap(), p.edges().len() as f64, f64::from(p.support()));
            match sort {
                Sort::Support => (support, edges),
                Sort::Size => (edges, support),
                Sort::Difference => {
                    ((1e9 * (contrast.focus_share() - contrast.complement_share())).round(), edges)
                }
                _ => (-contrast.p_value(), edges),
            }
        };
        let mut best: Vec<Pattern> = unsorted.iter().collect();
        best.sort_by(|a, b| merit(b).partial_cmp(&merit(a)).unwrap());
        for top in [None, Some(1), Some(random.between(2, 9)), Some(usize::MAX)] {
            (options.sort, options.top) =
                (Some(sort).filter(|&sort| top.is_none() || sort != Sort::PValue), top);
            let sorted = database.collect(&options).unwrap();
            let wanted = best.iter().take(top.unwrap_or(usize::MAX)).map(Graph::of);
            assert!(sorted.iter().map(|p| Graph::of(&p)).eq(wanted), "seed {seed}, {sort:?}, {top:?}");
        }
    }
}

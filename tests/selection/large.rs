//! Closed and maximal patterns of graphs that are too large for a canonical form by brute force: the definition is
//! applied to the full enumeration, and patterns are told apart by their DFS codes.

use std::collections::HashMap;

use gaston::{CodeKind, Counting, Edge, Options, Pattern, Selection};

use super::common::generate::{Random, hub, polymer};
use super::common::{Graph, database, options, text};
use super::seeds;

/// The code of what these edges and their ends make, if that is connected.
fn code(labels: &[i32], edges: &[Edge]) -> Option<Vec<i32>> {
    let mut parts = gaston::Graph::new(labels, edges).unwrap().components();
    parts.retain(|part| !part.edges().is_empty());
    let [part] = &parts[..] else { return None };
    part.code(CodeKind::Dfs).unwrap().numbers()
}

fn outline(pattern: &Pattern) -> (Vec<i32>, u32) {
    (code(pattern.vertex_labels(), pattern.edges()).unwrap(), pattern.support())
}

fn check(graphs: &[Graph], support: u64, limits: &[Option<usize>], seed: u64) {
    let mine = |change: &dyn Fn(&mut Options)| {
        let mut options = options(support, change);
        options.threads = 1 + seed as usize % 2;
        database(graphs).collect(&options).unwrap()
    };
    let all = mine(&|_| {});
    // For each pattern, the highest support of a frequent one with one more edge.
    let mut above = HashMap::<_, u32>::new();
    for pattern in all.iter() {
        for at in 0..pattern.edges().len() {
            let less = [&pattern.edges()[..at], &pattern.edges()[at + 1..]].concat();
            let highest = above.entry(code(pattern.vertex_labels(), &less)).or_default();
            *highest = pattern.support().max(*highest);
        }
    }
    let all: Vec<_> = all.iter().map(|pattern| (outline(&pattern), pattern.vertex_labels().len())).collect();
    for (selection, limit) in
        limits.iter().flat_map(|&limit| [(Selection::Closed, limit), (Selection::Maximal, limit)])
    {
        let is_selected = |((code, support), vertices): &&((Vec<i32>, u32), usize)| {
            let highest = above.get(&Some(code.clone()));
            highest.is_none_or(|highest| selection == Selection::Closed && highest < support)
                && limit.is_none_or(|limit| *vertices <= limit)
        };
        let mut wanted: Vec<_> = all.iter().filter(is_selected).map(|pattern| pattern.0.clone()).collect();
        let counting = if seed.is_multiple_of(5) { Counting::Recompute } else { Counting::Lists };
        let found = mine(&|options| {
            (options.selection, options.max_vertices, options.counting) = (selection, limit, counting)
        });
        let mut found: Vec<_> = found.iter().map(|pattern| outline(&pattern)).collect();
        wanted.sort();
        found.sort();
        assert_eq!(found, wanted, "seed {seed}, {selection:?}, {limit:?}\n{}", text(graphs));
    }
}

/// Most paths round a ring are rare here, and a size limit rules out the long ones.
#[test]
fn pruning_loses_nothing_among_many_unrelated_cycles() {
    for seed in seeds(40) {
        let mut random = Random::new(seed);
        let (vertices, labels) = (random.between(8, 12) as u32, random.between(4, 6));
        let graphs: Vec<_> =
            (0..random.between(3, 5)).map(|_| random.graph(vertices, vertices, labels)).collect();
        check(&graphs, 2, &[None, Some(3), Some(4), Some(5), Some(6)], seed);
    }
}

/// Past 12 edges at a vertex, codes are tested only now and then.
#[test]
fn no_pattern_around_a_hub_comes_twice() {
    for seed in seeds(40) {
        let mut random = Random::new(seed);
        let tail: Vec<_> = (0..random.between(2, 7)).map(|_| random.between(0, 2) as i32).collect();
        let graph = |random: &mut Random| {
            let mut graph = hub(vec![vec![3]; random.between(13, 18)]);
            for _ in 0..2 {
                let length = tail.len() - random.below(2);
                let end =
                    tail[..length].iter().fold(0, |end, &label| graph.attach(end, seed as i32 % 2, label));
                graph.attach(end, 0, random.below(5) as i32);
            }
            random.renumber(&graph)
        };
        let graphs: Vec<_> = (0..random.between(1, 3)).map(|_| graph(&mut random)).collect();
        check(&graphs, 1, &[None], seed);
    }
}

/// With few labels a graph has many embeddings, and the count of a pattern without children skips most of them.
#[test]
fn a_count_that_is_cut_short_still_decides_the_pattern() {
    for seed in seeds(16) {
        let mut random = Random::new(seed);
        let (count, cycles, labels) = (random.between(12, 24), seed as u32 % 3, 1 + seed as usize / 3 % 2);
        let mut graphs: Vec<_> = (0..count).map(|_| random.graph(20, cycles, labels)).collect();
        // A graph of more than 255 vertices is counted apart.
        graphs[0].labels.extend(vec![0; seed as usize % 2 * 256]);
        check(&graphs, (count - random.below(4)) as u64, &[None, Some(6)], seed);
    }
}

/// The lists are long here too, and a pattern's only child may be a ring that the first graphs lack.
#[test]
fn a_closing_counts_however_late_it_is_met() {
    for seed in seeds(12) {
        let mut random = Random::new(seed);
        let size = random.between(3, 6) as u32;
        let mut ring = Graph { labels: (0..size as i32).collect(), ..Graph::path(size) };
        let mut graphs = vec![ring.clone(); random.between(500, 1500)];
        ring.add_edge(0, size - 1, 0);
        let rings = random.between(1500, 2500);
        graphs.extend(vec![ring; rings]);
        check(&graphs, (rings - random.below(2)) as u64, &[None], seed);
    }
}

/// Their codes start with a periodic path of more than 64 edges.
#[test]
fn a_branched_polymer_loses_no_pattern() {
    for seed in seeds(3) {
        let mut random = Random::new(seed);
        let graph = |random: &mut Random| {
            let mut graph = if seed.is_multiple_of(2) { polymer(23) } else { Graph::path(68) };
            for end in [1, 66] {
                let at = end + random.below(2) as u32;
                graph.attach(at, graph.edges[0].label, graph.labels[at as usize]);
            }
            graph
        };
        check(&[graph(&mut random), graph(&mut random)], 1, &[None], seed);
    }
}

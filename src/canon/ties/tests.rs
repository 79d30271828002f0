use super::super::dfs::{MinimalityTest, MinimumCode};
use super::super::samples::{Random, Sample, symmetric_samples};
use super::*;

fn minimum(graph: &Sample) -> Vec<DfsEdge> {
    let mut minimum = MinimumCode::default();
    assert!(minimum.compute(&graph.labels, &graph.edges, MinimumCode::MAX_STEPS));
    minimum.code
}

/// Every rightmost extension of a code, with labels 0 and 1.
fn extensions(code: &[DfsEdge]) -> Vec<DfsEdge> {
    let tree: Vec<_> = code.iter().filter(|edge| edge.from < edge.to).collect();
    let label =
        |vertex: u32| if vertex == 0 { code[0].from_label } else { tree[vertex as usize - 1].to_label };
    let (last, previous) = (tree.len() as u32, code[code.len() - 1]);
    let mut found = Vec::new();
    for at in successors(Some(last), |&at| Some(tree[at.checked_sub(1)? as usize].from)) {
        let may_close =
            at < tree[last as usize - 1].from && (previous.from < previous.to || previous.to < at);
        for edge_label in 0..2 {
            let edge =
                |from, to, to_label| DfsEdge { from, to, from_label: label(from), edge_label, to_label };
            found.extend([0, 1].map(|to_label| edge(at, last + 1, to_label)));
            found.extend(may_close.then(|| edge(last, at, label(at))));
        }
    }
    found
}

/// Small graphs, and ones of more than 64 vertices with and without cycles.
fn samples() -> Vec<Sample> {
    let mut random = Random(7);
    let shape = |round: usize| {
        if round.is_multiple_of(40) { (66 + round % 23, round / 40 % 3) } else { (3 + round % 14, round % 5) }
    };
    (0..800)
        .map(|round| random.graph(shape(round).0, shape(round).1, 1 + round / 3 % 2, 1 + round / 7 % 2))
        .collect()
}

#[test]
fn every_extension_gets_the_verdict_of_the_full_search() {
    let (mut ties, mut full, budget) = (Ties::default(), MinimalityTest::new(), Budget::new(None));
    let (mut asked, mut answered, mut large) = (0, 0, 0);
    for code in samples().iter().map(minimum) {
        for prefix in (1..=code.len()).map(|length| &code[..length]) {
            for edge in extensions(prefix) {
                ties.go_to(prefix, &budget);
                asked += 1;
                let Some(verdict) = ties.try_edge(edge, &budget) else { continue };
                let longer = [prefix, &[edge]].concat();
                assert_eq!(Some(verdict == Verdict::Minimal), full.is_minimal(&longer), "{longer:?}");
                (answered, large) = (answered + 1, large + u32::from(edge.to > 64));
            }
        }
    }
    assert!(answered * 10 > asked * 9 && large > 1000, "{answered} of {asked}, {large} large");
}

#[test]
fn no_minimum_code_goes_on_below_a_floor_or_with_a_hopeless_edge() {
    let (mut ties, budget, mut raised, mut hopeless) = (Ties::default(), Budget::new(None), 0, 0);
    for code in samples().iter().map(minimum) {
        for (prefix, rest) in (1..code.len()).map(|length| code.split_at(length)) {
            let arcs = rest.iter().flat_map(|e| {
                [
                    (e.from, e.to, key(e.edge_label, e.to_label)),
                    (e.to, e.from, key(e.edge_label, e.from_label)),
                ]
            });
            ties.go_to(prefix, &budget);
            let floors: Vec<_> = ties.floors().collect();
            raised += u32::from(floors.last().is_some_and(|&floor| floor > 0));
            for (from, _, key) in arcs.clone() {
                assert!(floors.get(from as usize).is_none_or(|&floor| key >= floor), "{prefix:?} {rest:?}");
            }
            for edge in extensions(prefix).into_iter().filter(|edge| edge.from < edge.to) {
                ties.go_to(prefix, &budget);
                if ties.try_edge(edge, &budget) == Some(Verdict::Lower { is_hopeless: true }) {
                    let banned = (edge.from, key(edge.edge_label, edge.to_label));
                    assert!(arcs.clone().all(|(from, _, key)| (from, key) != banned), "{prefix:?} {rest:?}");
                    hopeless += 1;
                }
            }
        }
    }
    assert!(raised > 1000 && hopeless > 1000, "{raised} raised, {hopeless} hopeless");
}

#[test]
fn a_link_of_a_chain_costs_two_ties_for_each_vertex() {
    let link = |from| DfsEdge { from, to: from + 1, ..DfsEdge::default() };
    let (mut ties, budget) = (Ties::default(), Budget::new(None));
    for from in 0..500 {
        let before = ties.ties.len().max(1);
        assert_eq!(ties.try_edge(link(from), &budget), Some(Verdict::Minimal));
        assert_eq!(ties.ties.len() - before, 2 * from as usize + 3);
    }
}

#[test]
fn a_hub_is_left_to_the_full_search() {
    let (mut ties, budget) = (Ties::default(), Budget::new(None));
    for to in 1..400 {
        let verdict = ties.try_edge(DfsEdge { to, to_label: 1, ..DfsEdge::default() }, &budget);
        assert_eq!(verdict, (to <= 12).then_some(Verdict::Minimal));
    }
}

#[test]
fn the_full_search_takes_over_from_too_many_ties_or_too_little_memory() {
    let codes: Vec<_> = symmetric_samples().iter().map(minimum).filter(|code| code.len() < 100).collect();
    for limit in [None, Some(20_000)] {
        let (mut test, mut ties, budget) = (MinimalityTest::new(), Ties::default(), Budget::new(limit));
        let mut given_up = 0;
        for code in &codes {
            for (length, &edge) in code.iter().enumerate() {
                let verdict = test.extend(&mut code[..length].to_vec(), edge, &budget).unwrap();
                assert_eq!(verdict, Verdict::Minimal, "{code:?}");
            }
            ties.go_to(code, &budget);
            given_up += usize::from(ties.floors().count() == 0);
        }
        assert!(given_up >= 5 && limit.is_none_or(|limit| budget.free() > limit / 2), "{given_up}");
    }
}

/// The code of a path that repeats a few labels, with the odd one out, and with a second arm or none.
fn long_path(random: &mut Random) -> Vec<DfsEdge> {
    let period: Vec<_> =
        (0..1 + random.below(4)).map(|at| [u32::from(at > 0) * random.below(2), random.below(2)]).collect();
    let (edges, start) = (64 + random.below(20), random.below(4));
    let mut links: Vec<_> =
        period.iter().copied().cycle().skip(start as usize).take(edges as usize + 1).collect();
    for _ in 0..random.below(3) {
        links[random.below(edges as usize + 1) as usize][random.below(2) as usize] = 1;
    }
    let sample = Sample {
        labels: links.iter().map(|link| link[0]).collect(),
        edges: (0..edges).map(|from| (from, from + 1, links[from as usize][1])).collect(),
    };
    // Half of them are minimal. The others go from end to end, and some of those are not.
    let along = |&(from, to, edge_label): &(u32, u32, u32)| {
        let (from_label, to_label) = (sample.labels[from as usize], sample.labels[to as usize]);
        DfsEdge { from, to, from_label, edge_label, to_label }
    };
    if random.below(2) == 0 { minimum(&sample) } else { sample.edges.iter().map(along).collect() }
}

#[test]
fn trees_that_grow_from_a_long_path_get_the_verdict_of_the_full_search() {
    let (mut random, budget) = (Random(11), Budget::new(None));
    let (mut test, mut full, mut verdicts) = (MinimalityTest::new(), MinimalityTest::new(), [0; 2]);
    for _ in 0..150 {
        let mut code = long_path(&mut random);
        for _ in 0..5 {
            let (mut minimal, mut floors) = (Vec::new(), Vec::new());
            test.floors(&code, &mut floors, &budget);
            // A leaf near an end of the rightmost path is the most likely to tie.
            let leaves: Vec<_> = extensions(&code).into_iter().filter(|edge| edge.from < edge.to).collect();
            for (at, &edge) in leaves.iter().enumerate() {
                if at.min(leaves.len() - at) > 16 && random.below(16) > 0 {
                    continue;
                }
                let is_minimal = full.is_minimal(&[&code[..], &[edge]].concat()).unwrap();
                let verdict = test.extend(&mut code, edge, &budget).unwrap();
                assert_eq!(verdict == Verdict::Minimal, is_minimal, "{code:?} {edge:?}");
                let floor = floors.get(edge.from as usize).copied().unwrap_or(0);
                assert!(!is_minimal || key(edge.edge_label, edge.to_label) >= floor, "{code:?} {edge:?}");
                verdicts[usize::from(is_minimal)] += 1;
                minimal.extend(is_minimal.then_some(edge));
            }
            let Some(&edge) = minimal.get(random.below(minimal.len().max(1)) as usize) else { break };
            code.push(edge);
        }
    }
    assert!(verdicts.iter().all(|&count| count > 3000), "{verdicts:?}");
}

#[test]
fn the_forks_of_a_long_chain_take_few_ties() {
    let (mut ties, budget) = (Ties::default(), Budget::new(None));
    let chain: Vec<_> = (0..500).map(|from| DfsEdge { from, to: from + 1, ..DfsEdge::default() }).collect();
    for length in (LONG..=500).chain((LONG..500).rev()) {
        ties.go_to(&chain[..length], &budget);
        let fork = DfsEdge { from: length as u32 - 1, to: length as u32 + 1, ..DfsEdge::default() };
        assert_eq!(ties.try_edge(fork, &budget), Some(Verdict::Minimal));
        let most = LONG * LONG + 3 * length;
        assert!(ties.ties.len() <= most && ties.waits.len() <= most, "{} at {length}", ties.ties.len());
    }
}

//! The matcher, against plain backtracking and against the miner.

#[path = "../common/mod.rs"]
mod common;
mod files;
mod generated;
mod mined;
mod program;

use std::ops::ControlFlow;

use gaston::{Database, Detail, Edge, MatchOptions, Matcher, Matches};

fn go_on(_: f64) -> ControlFlow<()> {
    ControlFlow::Continue(())
}

fn options(detail: Detail, threads: usize) -> MatchOptions {
    let mut options = MatchOptions::default();
    (options.detail, options.threads) = (detail, threads);
    options
}

fn prepare(patterns: &Database) -> Matcher {
    Matcher::new(patterns, &MatchOptions::default(), go_on).unwrap().unwrap()
}

fn run(matcher: &Matcher, database: &Database, detail: Detail) -> Matches {
    matcher.run(database, &options(detail, 2), go_on).unwrap().unwrap()
}

fn image(edge: &Edge, embedding: &[u32]) -> Edge {
    let (a, b) = (embedding[edge.from as usize], embedding[edge.to as usize]);
    Edge { from: a.min(b), to: a.max(b), label: edge.label }
}

fn read(text: &str) -> Database {
    Database::read(text.as_bytes(), "test", &Default::default()).unwrap()
}

#[test]
#[cfg(target_os = "linux")]
fn a_c_program_codes_writes_and_matches_and_is_clean_under_valgrind() {
    let program = common::c::Program::build("tests/c/codes_and_matching.c");
    common::expect(program.under_valgrind().arg(cfg!(feature = "nauty").to_string()), 0);
}

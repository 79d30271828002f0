//! What the readers' tests share.

use crate::{Database, Error, ReadOptions};

pub(crate) fn read_with(text: impl AsRef<[u8]>, options: &ReadOptions) -> crate::Result<Database> {
    Database::read(text.as_ref(), "in", options)
}

/// Each graph as its vertex labels, then its edges in order, such as `6 8 | 0-1:2`.
pub(crate) fn shown(database: &Database) -> Vec<String> {
    let labels = database.labels();
    let show = |graph: crate::graph::GraphRef| {
        let mut edges: Vec<_> = graph.edges().collect();
        edges.sort_unstable();
        let vertices = graph.vertex_labels().map(|label| labels.value(label).to_string());
        let edges = edges.iter().map(|&(a, b, label)| format!("{a}-{b}:{}", labels.value(label)));
        vertices.chain(["|".to_owned()]).chain(edges).collect::<Vec<_>>().join(" ")
    };
    database.graphs().map(show).collect()
}

#[track_caller]
pub(crate) fn graphs(text: impl AsRef<[u8]>) -> Vec<String> {
    shown(&read_with(text, &ReadOptions::default()).unwrap())
}

/// Asserts that loading stops at `line` with a message that holds `cause`.
#[track_caller]
pub(crate) fn assert_refused(text: impl AsRef<[u8]>, line: u64, cause: &str) -> Error {
    let error = read_with(text, &ReadOptions::default()).map(|database| shown(&database)).unwrap_err();
    let message = error.to_string();
    assert!(message.starts_with(&format!("in:{line}: ")) && message.contains(cause), "{message}");
    error
}

/// The settings of a property test that draws the same cases on every run.
pub(crate) fn seeded(cases: u32) -> proptest::test_runner::Config {
    let rng_seed = proptest::test_runner::RngSeed::Fixed(2004);
    proptest::test_runner::Config { cases, rng_seed, failure_persistence: None, ..Default::default() }
}

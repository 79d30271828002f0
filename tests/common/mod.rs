//! What the integration tests share.
#![allow(dead_code, reason = "each test program uses a part")]

pub mod brute;
pub mod c;
pub mod folder;
pub mod generate;
pub mod reference;

use std::path::{Path, PathBuf};
use std::process::{Command, Output};

use gaston::{Database, DatabaseBuilder, Edge, Options, Pattern, Support};

/// A labelled graph as plain data.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Graph {
    pub labels: Vec<i32>,
    pub edges: Vec<Edge>,
}

impl Graph {
    pub fn new(
        labels: impl IntoIterator<Item = i32>,
        edges: impl IntoIterator<Item = (u32, u32, i32)>,
    ) -> Self {
        let edges = edges.into_iter().map(|(from, to, label)| Edge { from, to, label }).collect();
        Self { labels: labels.into_iter().collect(), edges }
    }

    pub fn of(pattern: &Pattern) -> Self {
        Self { labels: pattern.vertex_labels().to_vec(), edges: pattern.edges().to_vec() }
    }

    /// A path of `count` vertices, with every label 0.
    pub fn path(count: u32) -> Self {
        Self::new(vec![0; count as usize], (1..count).map(|vertex| (vertex - 1, vertex, 0)))
    }

    pub fn add_vertex(&mut self, label: i32) -> u32 {
        self.labels.push(label);
        self.labels.len() as u32 - 1
    }

    /// Adds an edge unless it would be a loop or the pair has one.
    pub fn add_edge(&mut self, from: u32, to: u32, label: i32) {
        if from != to
            && !self
                .edges
                .iter()
                .any(|edge| [(edge.from, edge.to), (edge.to, edge.from)].contains(&(from, to)))
        {
            self.edges.push(Edge { from, to, label });
        }
    }

    /// Adds a vertex and an edge to it.
    pub fn attach(&mut self, from: u32, edge_label: i32, label: i32) -> u32 {
        let to = self.add_vertex(label);
        self.edges.push(Edge { from, to, label: edge_label });
        to
    }
}

pub fn database(graphs: &[Graph]) -> Database {
    let mut builder = DatabaseBuilder::new();
    graphs.iter().for_each(|graph| builder.add_graph(&graph.labels, &graph.edges).unwrap());
    builder.build()
}

/// Options for so many graphs of support, changed by `change`.
pub fn options(support: u64, change: impl FnOnce(&mut Options)) -> Options {
    let mut options = Options::default();
    options.support = Support::Count(support);
    change(&mut options);
    options
}

/// The `t`/`v`/`e` text of graphs.
pub fn text(graphs: &[Graph]) -> String {
    let mut text = String::new();
    for (id, graph) in graphs.iter().enumerate() {
        text += &format!("t # {id}\n");
        text.extend(graph.labels.iter().enumerate().map(|(vertex, label)| format!("v {vertex} {label}\n")));
        text.extend(graph.edges.iter().map(|edge| format!("e {} {} {}\n", edge.from, edge.to, edge.label)));
    }
    text
}

/// A file of the release build, if `GASTON_RELEASE` names its folder, as `make test` has it. That build mines real
/// data several times as fast as a test build.
pub fn released(file: &str) -> Option<PathBuf> {
    std::env::var_os("GASTON_RELEASE").map(|folder| Path::new(&folder).join(file))
}

/// The program, with no thread count from the environment.
#[cfg(feature = "cli")]
pub fn gaston() -> Command {
    let mut command = Command::new(released("bin/gaston").unwrap_or(env!("CARGO_BIN_EXE_gaston").into()));
    command.env_remove("GASTON_THREADS");
    command
}

/// Runs a command that must exit with `status`, and returns its standard output and standard error.
#[track_caller]
pub fn expect(command: &mut Command, status: i32) -> (String, String) {
    let Output { status: actual, stdout, stderr } = command.output().unwrap();
    let (stdout, stderr) =
        (String::from_utf8(stdout).unwrap(), String::from_utf8_lossy(&stderr).into_owned());
    assert_eq!(actual.code(), Some(status), "{command:?}\n{stderr}");
    (stdout, stderr)
}

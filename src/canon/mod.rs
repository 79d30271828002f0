//! Canonical codes, and the Nauty wrapper.

pub(crate) mod adjacency;
mod chain;
mod closings;
mod code;
mod decode;
pub(crate) mod dfs;
mod graph;
mod isomorphism;
mod keys;
#[cfg(feature = "nauty")]
pub(crate) mod nauty;
mod path;
#[cfg(test)]
mod samples;
mod spanning;
mod text;
pub(crate) mod ties;
mod traversal;
mod tree;

pub use code::{Code, CodeKind};
pub use graph::Graph;
pub(crate) use keys::Keys;

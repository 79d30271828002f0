//! Canonical codes, and the Nauty wrapper.
#![allow(dead_code)]

mod adjacency;
pub(crate) mod dfs;
#[cfg(feature = "nauty")]
pub(crate) mod nauty;
#[cfg(test)]
mod samples;
mod traversal;

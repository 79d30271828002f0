//! The search: which pattern comes next, on which thread, and how it reaches the caller.

mod classes;
mod context;
mod delivery;
mod fragments;
mod gaston;
mod gspan;
mod mine;
mod options;
mod pattern_set;
mod ranking;
mod records;
mod scheduler;
mod sink;
mod walk;

pub(crate) use options::check_percentage;
pub use options::{Algorithm, Dedup, Options, Selection, Sort, Support};
pub use pattern_set::PatternSet;
pub use sink::{Outcome, Progress, Sink, Summary};

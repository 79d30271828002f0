//! The search: which pattern comes next, on which thread, and how it reaches the caller.

mod context;
mod delivery;
mod gaston;
mod gspan;
mod mine;
mod options;
mod pattern_set;
mod records;
mod scheduler;
mod sink;
mod walk;

pub use options::{Algorithm, Dedup, Options, Support};
pub use pattern_set::PatternSet;
pub use sink::{Outcome, Progress, Sink, Summary};

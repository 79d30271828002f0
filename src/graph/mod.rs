//! Labelled graphs, label tables and the flat immutable database.

mod builder;
mod contrast;
mod database;
mod label;
mod notes;
mod packed;
mod pattern;

pub use builder::DatabaseBuilder;
pub(crate) use builder::Draft;
pub use contrast::{Class, Contrast};
pub use database::Database;
pub(crate) use database::GraphRef;
pub(crate) use label::{Label, LabelId};
pub use notes::Skipped;
pub(crate) use notes::{Chemistry, Slot, no_such_column};
pub use pattern::{Edge, Kind, Pattern};

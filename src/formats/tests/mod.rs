//! Tests of the readers of molecules, through the one entry point that chooses among them.

mod counted;
mod saved;
mod sdf;
mod tables;

use crate::Database;
use crate::formats::testing::shown;

/// Each graph with its record number, its name and its values.
fn records(database: &Database) -> Vec<String> {
    let describe = |(graph, shown): (usize, String)| {
        let values = database.column_names().enumerate().filter_map(|(column, name)| {
            Some(format!(" {}={}", name.to_lowercase(), database.value(column, graph)?))
        });
        let (record, name) = (database.record_number(graph), database.name(graph).unwrap_or("-"));
        format!("{record} {name}: {shown}{}", values.collect::<String>())
    };
    shown(database).into_iter().enumerate().map(describe).collect()
}

/// The record number and the line of each record that was left out.
fn skipped(database: &Database) -> Vec<(usize, u64)> {
    database.skipped().iter().map(|skipped| (skipped.record, skipped.error.line().unwrap())).collect()
}

fn skipping() -> crate::ReadOptions {
    crate::ReadOptions { skip_invalid: true, ..Default::default() }
}

#[track_caller]
fn read(text: impl AsRef<[u8]>) -> Vec<String> {
    records(&super::testing::read_with(text, &Default::default()).unwrap())
}

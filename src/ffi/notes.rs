//! Names, columns and skipped records.

use std::ffi::c_char;
use std::mem::MaybeUninit;

use super::boundary::{call, gaston_error, gaston_status, get, required};
use super::database::gaston_database;
use super::reading::column_name;
use crate::graph::Slot;
use crate::{Database, Error, Result};

fn within(index: usize, count: usize, what: &str) -> Result<usize> {
    let outside = || Error::argument(format!("there is no {what} {index}; the database has {count}"));
    (index < count).then_some(index).ok_or_else(outside)
}

/// Runs a function that lends a text that ends in a NUL, or NULL for none.
fn lend_text(
    database: Option<&gaston_database>,
    text: Option<&mut MaybeUninit<*const c_char>>,
    error: Option<&mut gaston_error>,
    find: impl FnOnce(&Database) -> Result<Option<&str>>,
) -> gaston_status {
    call(error, || {
        let found = find(&required(database, "database")?.0)?;
        required(text, "text")?.write(found.map_or(std::ptr::null(), |text| text.as_ptr().cast()));
        Ok(())
    })
}

/// Gives whether the graphs were read from molecules, so that patterns are fragments. Any thread.
#[unsafe(no_mangle)]
pub extern "C" fn gaston_database_holds_molecules(
    database: Option<&gaston_database>,
    molecules: Option<&mut MaybeUninit<bool>>,
) -> gaston_status {
    get(database, molecules, |database| database.0.holds_molecules())
}

/// Gives the UTF-8 name of a graph, lent for as long as the database lives, or NULL if it has none. Any thread.
#[unsafe(no_mangle)]
pub extern "C" fn gaston_database_name(
    database: Option<&gaston_database>,
    graph: usize,
    text: Option<&mut MaybeUninit<*const c_char>>,
    error: Option<&mut gaston_error>,
) -> gaston_status {
    lend_text(database, text, error, |database| {
        Ok(database.notes().get(database.notes().names, within(graph, database.len(), "graph")?))
    })
}

/// Gives a graph's place among the records of the input, from 0. It is `graph` unless records were skipped.
/// Any thread.
#[unsafe(no_mangle)]
pub extern "C" fn gaston_database_record_number(
    database: Option<&gaston_database>,
    graph: usize,
    record: Option<&mut MaybeUninit<usize>>,
    error: Option<&mut gaston_error>,
) -> gaston_status {
    call(error, || {
        let (database, out) = (&required(database, "database")?.0, required(record, "record")?);
        out.write(database.record_number(within(graph, database.len(), "graph")?));
        Ok(())
    })
}

/// Gives the number of columns: those of a table but for its SMILES, or the data fields of an SD file. Any thread.
#[unsafe(no_mangle)]
pub extern "C" fn gaston_database_column_count(
    database: Option<&gaston_database>,
    columns: Option<&mut MaybeUninit<usize>>,
) -> gaston_status {
    get(database, columns, |database| database.0.column_names().len())
}

/// Gives the UTF-8 name of a column, counted from 0. It is lent for as long as the database lives. Any thread.
#[unsafe(no_mangle)]
pub extern "C" fn gaston_database_column_name(
    database: Option<&gaston_database>,
    column: usize,
    text: Option<&mut MaybeUninit<*const c_char>>,
    error: Option<&mut gaston_error>,
) -> gaston_status {
    lend_text(database, text, error, |database| {
        Ok(database.notes().column_name(within(column, database.column_names().len(), "column")?))
    })
}

/// Gives the column that has a name, in any letter case. If none has, the message lists the columns. Any thread.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gaston_database_find_column(
    database: Option<&gaston_database>,
    name: *const c_char,
    column: Option<&mut MaybeUninit<usize>>,
    error: Option<&mut gaston_error>,
) -> gaston_status {
    call(error, || {
        // SAFETY: the header requires a C string.
        let found = required(database, "database")?.0.find_column(unsafe { column_name(name) }?)?;
        required(column, "column")?.write(found);
        Ok(())
    })
}

/// Gives the UTF-8 text that a column holds for a graph, lent for as long as the database lives, or NULL if it
/// holds none. Any thread.
#[unsafe(no_mangle)]
pub extern "C" fn gaston_database_value(
    database: Option<&gaston_database>,
    column: usize,
    graph: usize,
    text: Option<&mut MaybeUninit<*const c_char>>,
    error: Option<&mut gaston_error>,
) -> gaston_status {
    lend_text(database, text, error, |database| {
        let column = Slot::Column(within(column, database.column_names().len(), "column")?);
        Ok(database.notes().get(column, within(graph, database.len(), "graph")?))
    })
}

/// Gives the number of bad records that were left out. Any thread.
#[unsafe(no_mangle)]
pub extern "C" fn gaston_database_skipped_count(
    database: Option<&gaston_database>,
    records: Option<&mut MaybeUninit<usize>>,
) -> gaston_status {
    get(database, records, |database| database.0.skipped().len())
}

/// Gives the record number, from 0, of skipped record `index`; they are in input order. On success `reason`,
/// which may be NULL, holds its message and line, and after a failure those of the failure. Any thread.
#[unsafe(no_mangle)]
pub extern "C" fn gaston_database_skipped(
    database: Option<&gaston_database>,
    index: usize,
    record: Option<&mut MaybeUninit<usize>>,
    mut reason: Option<&mut gaston_error>,
) -> gaston_status {
    let mut found = None;
    let status = call(reason.as_deref_mut(), || {
        let all = required(database, "database")?.0.skipped();
        let skipped = &all[within(index, all.len(), "skipped record")?];
        required(record, "record")?.write(skipped.record);
        found = Some(&skipped.error);
        Ok(())
    });
    if let Some(cause) = found {
        call::<()>(reason, || Err(cause.clone()));
    }
    status
}

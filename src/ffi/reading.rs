//! The options that say how files and molecules are read, and loading a list of SMILES.

use std::ffi::{CStr, c_char};
use std::mem::MaybeUninit;

use super::boundary::{array, call, choose, gaston_error, gaston_status, required, set, string};
use super::database::{gaston_database, gaston_read_options, or_default};
use crate::{Database, Error, InputFormat, ReadOptions, Result};

/// A layout of input files.
#[repr(i32)]
#[allow(dead_code, reason = "C callers name these")]
pub enum gaston_input_format {
    /// The content decides.
    GASTON_INPUT_AUTO = 0,
    /// The `t`, `v` and `e` lines of Gaston and gSpan, and FSG's `u` lines.
    GASTON_INPUT_GASTON = 1,
    /// A SMILES on each line, then blanks and a name.
    GASTON_INPUT_SMILES = 2,
    /// A table with a column of SMILES, separated by commas, semicolons or bars.
    GASTON_INPUT_CSV = 3,
    /// The same, separated by tabs.
    GASTON_INPUT_TSV = 4,
    /// An SD or MOL file, V2000 or V3000.
    GASTON_INPUT_SDF = 5,
    /// Molecules, each as `#name`, a count, element symbols, a count and bonds.
    GASTON_INPUT_COUNTED = 6,
    /// The same layout with any labels, which are kept as they are.
    GASTON_INPUT_COUNTED_GRAPHS = 7,
}

const FORMATS: [Option<InputFormat>; 8] = {
    use InputFormat::*;
    [None, Some(Gaston), Some(Smiles), Some(Csv), Some(Tsv), Some(Sdf), Some(Counted), Some(CountedGraphs)]
};

fn set_flag(
    options: Option<&mut gaston_read_options>,
    error: Option<&mut gaston_error>,
    change: impl FnOnce(&mut ReadOptions),
) -> gaston_status {
    set(options, error, |options| {
        change(&mut options.0);
        Ok(())
    })
}

/// # Safety
/// As `string`.
pub(super) unsafe fn column_name<'a>(name: *const c_char) -> Result<&'a str> {
    // SAFETY: passed on from the caller.
    unsafe { string(name, "name") }?.to_str().map_err(|_| Error::argument("`name` is not UTF-8"))
}

/// # Safety
/// As `string`.
unsafe fn optional_column(name: *const c_char) -> Result<Option<String>> {
    // SAFETY: passed on from the caller.
    (!name.is_null()).then(|| unsafe { column_name(name) }.map(String::from)).transpose()
}

/// Sets the `gaston_input_format`. The default is `GASTON_INPUT_AUTO`. Changes `options`.
#[unsafe(no_mangle)]
pub extern "C" fn gaston_read_options_set_format(
    options: Option<&mut gaston_read_options>,
    format: i32,
    error: Option<&mut gaston_error>,
) -> gaston_status {
    set(options, error, |options| {
        choose(format, &FORMATS, "gaston_input_format").map(|format| options.0.format = format)
    })
}

/// Names the column of a table that holds the SMILES, in any letter case or by its number from 1. The default,
/// NULL, looks for it. The UTF-8 text is copied. Changes `options`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gaston_read_options_set_smiles_column(
    options: Option<&mut gaston_read_options>,
    name: *const c_char,
    error: Option<&mut gaston_error>,
) -> gaston_status {
    // SAFETY: the header requires a C string or NULL.
    set(options, error, |options| unsafe { optional_column(name) }.map(|name| options.0.smiles_column = name))
}

/// Names the column or SD field that holds the names. The default, NULL, looks for one. The UTF-8 text is
/// copied. Changes `options`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gaston_read_options_set_name_column(
    options: Option<&mut gaston_read_options>,
    name: *const c_char,
    error: Option<&mut gaston_error>,
) -> gaston_status {
    // SAFETY: the header requires a C string or NULL.
    set(options, error, |options| unsafe { optional_column(name) }.map(|name| options.0.name_column = name))
}

/// Sets whether bad records are left out, for `gaston_database_skipped` to report. By default the first one
/// stops the load. Changes `options`.
#[unsafe(no_mangle)]
pub extern "C" fn gaston_read_options_set_skip_invalid(
    options: Option<&mut gaston_read_options>,
    wanted: bool,
    error: Option<&mut gaston_error>,
) -> gaston_status {
    set_flag(options, error, |options| options.skip_invalid = wanted)
}

/// Sets whether every hydrogen of a molecule is a vertex. By default hydrogens are dropped. Changes `options`.
#[unsafe(no_mangle)]
pub extern "C" fn gaston_read_options_set_keep_hydrogens(
    options: Option<&mut gaston_read_options>,
    wanted: bool,
    error: Option<&mut gaston_error>,
) -> gaston_status {
    set_flag(options, error, |options| options.keep_hydrogens = wanted)
}

/// Sets whether an atom's label shows its charge, as 1007 for N+ and -1008 for O-. By default it is the atomic
/// number. Changes `options`.
#[unsafe(no_mangle)]
pub extern "C" fn gaston_read_options_set_keep_charges(
    options: Option<&mut gaston_read_options>,
    wanted: bool,
    error: Option<&mut gaston_error>,
) -> gaston_status {
    set_flag(options, error, |options| options.keep_charges = wanted)
}

/// Sets whether the bonds of a molecule stay as they are written. By default aromatic rings are found, and their
/// bonds labelled 4. Changes `options`.
#[unsafe(no_mangle)]
pub extern "C" fn gaston_read_options_set_bonds_as_written(
    options: Option<&mut gaston_read_options>,
    wanted: bool,
    error: Option<&mut gaston_error>,
) -> gaston_status {
    set_flag(options, error, |options| options.bonds_as_written = wanted)
}

/// Sets whether every edge gets the label 0. By default edges keep their labels. Changes `options`.
#[unsafe(no_mangle)]
pub extern "C" fn gaston_read_options_set_ignore_edge_labels(
    options: Option<&mut gaston_read_options>,
    wanted: bool,
    error: Option<&mut gaston_error>,
) -> gaston_status {
    set_flag(options, error, |options| options.ignore_edge_labels = wanted)
}

/// Loads one molecule from each of `count` SMILES, which are not needed afterwards. A NULL or empty one is a bad
/// record, so record numbers are places in the array, and so are the lines of errors, but counted from 1. The
/// options for the format and the columns do not apply. The caller frees `*database` with `gaston_database_free`.
/// Any thread.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gaston_database_from_smiles(
    smiles: *const *const c_char,
    count: usize,
    options: Option<&gaston_read_options>,
    database: Option<&mut MaybeUninit<Box<gaston_database>>>,
    error: Option<&mut gaston_error>,
) -> gaston_status {
    call(error, || {
        // SAFETY: the header requires `count` pointers.
        let (pointers, out) = (unsafe { array(smiles, count, "smiles") }?, required(database, "database")?);
        let mut entries = Vec::new();
        entries.try_reserve_exact(count)?;
        let text = |&entry: &*const c_char| {
            // SAFETY: the header requires that each is a C string or NULL.
            if entry.is_null() { c"" } else { unsafe { CStr::from_ptr(entry) } }
        };
        entries.extend(pointers.iter().map(|entry| text(entry).to_bytes()));
        out.write(Box::new(gaston_database(Database::from_smiles(entries, &or_default(options))?)));
        Ok(())
    })
}

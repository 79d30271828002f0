//! Closed, maximal and discriminative patterns: their options, and what they add to a pattern.

use std::ffi::c_char;
use std::mem::MaybeUninit;

use super::boundary::{array, call, choose, gaston_error, gaston_status, lend, required, string};
use super::database::gaston_database;
use super::options::{assign, change, gaston_options};
use super::pattern::gaston_pattern;
use super::result::gaston_result;
use crate::search::check_percentage;
use crate::{Class, Contrast, Error, Result, Selection, Sort, Support};

/// Which of the frequent patterns are reported. Supergraphs beyond the limits on size and kind count too.
#[repr(i32)]
#[allow(dead_code, reason = "C callers name these")]
pub enum gaston_selection {
    /// Every one. The default.
    GASTON_SELECTION_ALL = 0,
    /// Those without a connected supergraph of the same support; with two classes, of the same two supports.
    GASTON_SELECTION_CLOSED = 1,
    /// Those without a frequent connected supergraph.
    GASTON_SELECTION_MAXIMAL = 2,
}

/// The part that a graph plays when two classes are compared.
#[repr(i32)]
#[allow(dead_code, reason = "C callers name these")]
pub enum gaston_class {
    /// Patterns are counted in it, but need not be frequent there.
    GASTON_CLASS_COMPLEMENT = 0,
    /// Patterns must be frequent among these graphs.
    GASTON_CLASS_FOCUS = 1,
    /// It is left out, as befits a graph whose class is unknown.
    GASTON_CLASS_NEITHER = 2,
}

/// The order of the patterns. Ties go to the one with more edges, then to the one found first.
#[repr(i32)]
#[allow(dead_code, reason = "C callers name these")]
pub enum gaston_sort {
    /// That of the search; with `gaston_options_set_top`, by p-value, or with one class by support. The default.
    GASTON_SORT_DEFAULT = 0,
    /// The highest support first.
    GASTON_SORT_SUPPORT = 1,
    /// The most edges first, then by support.
    GASTON_SORT_SIZE = 2,
    /// The highest focus share minus complement share first.
    GASTON_SORT_DIFFERENCE = 3,
    /// The lowest p-value first.
    GASTON_SORT_P_VALUE = 4,
}

/// # Safety
/// As `string`.
unsafe fn utf8<'a>(text: *const c_char, name: &str) -> Result<&'a str> {
    // SAFETY: passed on from the caller.
    unsafe { string(text, name) }?.to_str().map_err(|_| Error::argument(format!("`{name}` is not UTF-8")))
}

/// Sets the `gaston_selection`. Changes `options`.
#[unsafe(no_mangle)]
pub extern "C" fn gaston_options_set_selection(
    options: Option<&mut gaston_options>,
    selection: i32,
    error: Option<&mut gaston_error>,
) -> gaston_status {
    change(options, error, |options| {
        let selections = [Selection::All, Selection::Closed, Selection::Maximal];
        choose(selection, &selections, "gaston_selection").map(|selection| options.selection = selection)
    })
}

/// Copies the `gaston_class` of each graph of the database that is to be mined. The support is then that in the
/// focus. The default, a `count` of 0, is one class. Changes `options`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gaston_options_set_classes(
    options: Option<&mut gaston_options>,
    classes: *const i32,
    count: usize,
    error: Option<&mut gaston_error>,
) -> gaston_status {
    change(options, error, |options| {
        // SAFETY: the header requires an array of this length.
        let (given, mut classes) = (unsafe { array(classes, count, "classes") }?, Vec::new());
        classes.try_reserve_exact(count)?;
        for &class in given {
            classes.push(choose(class, &[Class::Complement, Class::Focus, Class::Neither], "gaston_class")?);
        }
        options.classes = (count > 0).then_some(classes);
        Ok(())
    })
}

/// Sets the classes from a column of `database`, which is the one to be mined. A graph is in the focus if its
/// value is one of the `count` strings of `focus`, in neither class if it has no value, and else in the
/// complement. No argument is needed afterwards. Changes `options`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gaston_options_set_class_column(
    options: Option<&mut gaston_options>,
    database: Option<&gaston_database>,
    column: *const c_char,
    focus: *const *const c_char,
    count: usize,
    error: Option<&mut gaston_error>,
) -> gaston_status {
    change(options, error, |options| {
        // SAFETY: the header requires a C string, and an array of `count` of them.
        let (column, focus) = unsafe {
            let focus = array(focus, count, "focus")?.iter().map(|&value| utf8(value, "focus"));
            (utf8(column, "column")?, focus.collect::<Result<Vec<_>>>()?)
        };
        required(database, "database")?
            .0
            .classes(column, &focus)
            .map(|classes| options.classes = Some(classes))
    })
}

/// Reports only patterns that at most so many graphs of the complement hold. The default, `UINT64_MAX`, is no
/// limit. Changes `options`.
#[unsafe(no_mangle)]
pub extern "C" fn gaston_options_set_max_complement(
    options: Option<&mut gaston_options>,
    graphs: u64,
    error: Option<&mut gaston_error>,
) -> gaston_status {
    assign(options, error, |options| {
        options.max_complement = (graphs < u64::MAX).then_some(Support::Count(graphs))
    })
}

/// Sets that limit as a percentage of the complement, from 0 to 100, which is rounded down to a count.
/// Changes `options`.
#[unsafe(no_mangle)]
pub extern "C" fn gaston_options_set_max_complement_percent(
    options: Option<&mut gaston_options>,
    percent: f64,
    error: Option<&mut gaston_error>,
) -> gaston_status {
    change(options, error, |options| {
        check_percentage(percent).map(|percent| options.max_complement = Some(Support::Percent(percent)))
    })
}

/// Reports only patterns whose focus share is at least so many percentage points, from 0 to 100, above their
/// complement share. The default, -1, is no limit. Changes `options`.
#[unsafe(no_mangle)]
pub extern "C" fn gaston_options_set_min_difference(
    options: Option<&mut gaston_options>,
    percent: f64,
    error: Option<&mut gaston_error>,
) -> gaston_status {
    change(options, error, |options| {
        options.min_difference = (percent != -1.0).then(|| check_percentage(percent)).transpose()?;
        Ok(())
    })
}

/// Sets whether an edge on a cycle matches only such an edge, and must lie on a cycle of the pattern too. By
/// default it need not. Changes `options`.
#[unsafe(no_mangle)]
pub extern "C" fn gaston_options_set_whole_rings(
    options: Option<&mut gaston_options>,
    wanted: bool,
    error: Option<&mut gaston_error>,
) -> gaston_status {
    assign(options, error, |options| options.whole_rings = wanted)
}

/// Reports only patterns that contain a connected fragment. `smiles` is copied, and is read when a run starts.
/// The default, NULL, asks for none. Changes `options`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gaston_options_set_containing(
    options: Option<&mut gaston_options>,
    smiles: *const c_char,
    error: Option<&mut gaston_error>,
) -> gaston_status {
    change(options, error, |options| {
        // SAFETY: the header requires a C string or NULL.
        options.containing =
            (!smiles.is_null()).then(|| unsafe { utf8(smiles, "smiles") }).transpose()?.map(String::from);
        Ok(())
    })
}

/// Sets the `gaston_sort`. Sorted patterns are delivered once the search has ended, and count against the memory
/// limit until then. Changes `options`.
#[unsafe(no_mangle)]
pub extern "C" fn gaston_options_set_sort(
    options: Option<&mut gaston_options>,
    sort: i32,
    error: Option<&mut gaston_error>,
) -> gaston_status {
    change(options, error, |options| {
        let orders =
            [None, Some(Sort::Support), Some(Sort::Size), Some(Sort::Difference), Some(Sort::PValue)];
        choose(sort, &orders, "gaston_sort").map(|sort| options.sort = sort)
    })
}

/// Delivers only so many of the best patterns, best first. The default, 0, is all. Changes `options`.
#[unsafe(no_mangle)]
pub extern "C" fn gaston_options_set_top(
    options: Option<&mut gaston_options>,
    patterns: usize,
    error: Option<&mut gaston_error>,
) -> gaston_status {
    assign(options, error, |options| options.top = (patterns > 0).then_some(patterns))
}

/// Makes a database of the graphs of `first`, then those of `second`, with their names and columns, so that two
/// files can be mined as two classes. The caller frees `*database` with `gaston_database_free`. Any thread.
#[unsafe(no_mangle)]
pub extern "C" fn gaston_database_join(
    first: Option<&gaston_database>,
    second: Option<&gaston_database>,
    database: Option<&mut MaybeUninit<Box<gaston_database>>>,
    error: Option<&mut gaston_error>,
) -> gaston_status {
    call(error, || {
        let (first, second, out) =
            (required(first, "first")?, required(second, "second")?, required(database, "database")?);
        out.write(Box::new(gaston_database(first.0.join(&second.0)?)));
        Ok(())
    })
}

/// Runs a function that reads what only a pattern of two classes has.
fn contrast<T>(
    pattern: Option<&gaston_pattern<'_>>,
    out: Option<&mut MaybeUninit<T>>,
    read: impl FnOnce(&Contrast) -> T,
) -> gaston_status {
    call(None, || {
        let contrast = required(pattern, "pattern")?
            .0
            .contrast()
            .ok_or_else(|| Error::argument("the run had one class"))?;
        required(out, "output")?.write(read(&contrast));
        Ok(())
    })
}

/// Gives the number of graphs of the complement that hold the pattern. A pattern of one class is an invalid
/// argument, here and in the next three functions. Any thread.
#[unsafe(no_mangle)]
pub extern "C" fn gaston_pattern_complement_support(
    pattern: Option<&gaston_pattern<'_>>,
    support: Option<&mut MaybeUninit<u32>>,
) -> gaston_status {
    contrast(pattern, support, Contrast::complement_support)
}

/// Gives the share of the focus that holds the pattern, from 0 to 1. Any thread.
#[unsafe(no_mangle)]
pub extern "C" fn gaston_pattern_focus_share(
    pattern: Option<&gaston_pattern<'_>>,
    share: Option<&mut MaybeUninit<f64>>,
) -> gaston_status {
    contrast(pattern, share, Contrast::focus_share)
}

/// Gives the share of the complement that holds the pattern, from 0 to 1. Any thread.
#[unsafe(no_mangle)]
pub extern "C" fn gaston_pattern_complement_share(
    pattern: Option<&gaston_pattern<'_>>,
    share: Option<&mut MaybeUninit<f64>>,
) -> gaston_status {
    contrast(pattern, share, Contrast::complement_share)
}

/// Gives the p-value of Fisher's exact test, one-sided, for a higher share in the focus. It is not corrected for
/// the number of patterns tested. Any thread.
#[unsafe(no_mangle)]
pub extern "C" fn gaston_pattern_p_value(
    pattern: Option<&gaston_pattern<'_>>,
    p_value: Option<&mut MaybeUninit<f64>>,
) -> gaston_status {
    contrast(pattern, p_value, Contrast::p_value)
}

/// Lends the support in the complement of each pattern, for as long as the result lives. With one class there are
/// none. Any thread.
#[unsafe(no_mangle)]
pub extern "C" fn gaston_result_complement_supports(
    result: Option<&gaston_result>,
    supports: Option<&mut MaybeUninit<*const u32>>,
    count: Option<&mut MaybeUninit<usize>>,
) -> gaston_status {
    lend(result, supports, count, |result| &result.0.complement_supports)
}

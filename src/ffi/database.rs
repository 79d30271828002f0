//! Loading and building databases.

use std::ffi::{c_char, c_void};
use std::mem::MaybeUninit;

use super::boundary::{self, array, call, gaston_error, gaston_status, get, required, set};
use super::pattern::gaston_edge;
use crate::system::threads;
use crate::{Database, DatabaseBuilder, Error, ReadOptions};

/// Undirected labelled graphs, numbered from 0. It never changes, so any number of threads may use it at once.
pub struct gaston_database(pub(super) Database);

/// How to load a database. Any number of threads may load with it while none changes it.
#[derive(Default)]
pub struct gaston_read_options(pub(super) ReadOptions);

/// Gathers graphs from arrays. One thread at a time.
#[derive(Default)]
pub struct gaston_builder(DatabaseBuilder);

pub(super) fn or_default(options: Option<&gaston_read_options>) -> ReadOptions {
    options.map(|options| options.0.clone()).unwrap_or_default()
}

/// Makes the default options for loading. The caller frees them with `gaston_read_options_free`. Any thread.
#[unsafe(no_mangle)]
pub extern "C" fn gaston_read_options_new() -> Box<gaston_read_options> {
    Box::default()
}

/// Frees options that no other thread is using.
#[unsafe(no_mangle)]
pub extern "C" fn gaston_read_options_free(options: Option<Box<gaston_read_options>>) {
    drop(options);
}

/// Sets the threads that parse, at most 1024. The default, 0, takes every core available. Changes `options`.
#[unsafe(no_mangle)]
pub extern "C" fn gaston_read_options_set_threads(
    options: Option<&mut gaston_read_options>,
    threads: usize,
    error: Option<&mut gaston_error>,
) -> gaston_status {
    set(options, error, |options| threads::resolve(threads).map(|_| options.0.threads = threads))
}

/// Sets the most bytes that loading may hold. The default, 0, follows the memory available. Changes `options`.
#[unsafe(no_mangle)]
pub extern "C" fn gaston_read_options_set_memory_limit(
    options: Option<&mut gaston_read_options>,
    bytes: usize,
    error: Option<&mut gaston_error>,
) -> gaston_status {
    set(options, error, |options| {
        options.0.memory_limit = (bytes > 0).then_some(bytes);
        Ok(())
    })
}

/// Loads a file. The caller frees `*database` with `gaston_database_free`. Any thread.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gaston_database_from_path(
    path: *const c_char,
    options: Option<&gaston_read_options>,
    database: Option<&mut MaybeUninit<Box<gaston_database>>>,
    error: Option<&mut gaston_error>,
) -> gaston_status {
    call(error, || {
        // SAFETY: the header requires a C string.
        let (path, out) = (unsafe { boundary::path(path, "path") }?, required(database, "database")?);
        out.write(Box::new(gaston_database(Database::open(path, &or_default(options))?)));
        Ok(())
    })
}

/// Loads the contents of a file from memory; `data` is not needed afterwards. The caller frees `*database` with
/// `gaston_database_free`. Any thread.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gaston_database_from_buffer(
    data: *const c_void,
    size: usize,
    options: Option<&gaston_read_options>,
    database: Option<&mut MaybeUninit<Box<gaston_database>>>,
    error: Option<&mut gaston_error>,
) -> gaston_status {
    call(error, || {
        // SAFETY: the header requires `size` bytes.
        let (data, out) =
            (unsafe { array(data.cast::<u8>(), size, "data") }?, required(database, "database")?);
        out.write(Box::new(gaston_database(Database::read(data, "buffer", &or_default(options))?)));
        Ok(())
    })
}

/// Frees a database that no other thread is using. Results that were mined from it stay valid.
#[unsafe(no_mangle)]
pub extern "C" fn gaston_database_free(database: Option<Box<gaston_database>>) {
    drop(database);
}

/// Gives the number of graphs. Any thread.
#[unsafe(no_mangle)]
pub extern "C" fn gaston_database_size(
    database: Option<&gaston_database>,
    graphs: Option<&mut MaybeUninit<usize>>,
) -> gaston_status {
    get(database, graphs, |database| database.0.len())
}

/// Gives the UTF-8 text of a vertex or edge label, lent for as long as the database lives. Any thread.
///
/// A label that is a 32-bit integer stands for itself. Any other is a word, and stands as a negative number
/// that has a meaning in this database only.
#[unsafe(no_mangle)]
pub extern "C" fn gaston_database_label_text(
    database: Option<&gaston_database>,
    label: i32,
    text: Option<&mut MaybeUninit<*const c_char>>,
    error: Option<&mut gaston_error>,
) -> gaston_status {
    call(error, || {
        let found = required(database, "database")?.0.labels().text_with_nul(label);
        let found = found.ok_or_else(|| Error::argument(format!("the database has no label {label}")))?;
        required(text, "text")?.write(found.as_ptr().cast());
        Ok(())
    })
}

/// Makes a builder without graphs. The caller frees it with `gaston_builder_free`. Any thread.
#[unsafe(no_mangle)]
pub extern "C" fn gaston_builder_new() -> Box<gaston_builder> {
    Box::default()
}

/// Frees a builder that no other thread is using.
#[unsafe(no_mangle)]
pub extern "C" fn gaston_builder_free(builder: Option<Box<gaston_builder>>) {
    drop(builder);
}

/// Copies one graph into the builder. An edge given twice with one label counts once. A self-loop, an unknown
/// vertex or two different edges on one pair is an invalid argument, and then the graph is not added.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gaston_builder_add_graph(
    builder: Option<&mut gaston_builder>,
    vertex_labels: *const i32,
    vertex_count: usize,
    edges: *const gaston_edge,
    edge_count: usize,
    error: Option<&mut gaston_error>,
) -> gaston_status {
    call(error, || {
        // SAFETY: the header requires arrays of these lengths.
        let (labels, edges) = unsafe {
            (array(vertex_labels, vertex_count, "vertex_labels")?, array(edges, edge_count, "edges")?)
        };
        required(builder, "builder")?.0.add_graph(labels, gaston_edge::as_rust(edges))
    })
}

/// Moves the graphs into a new database and leaves the builder empty. The caller frees `*database` with
/// `gaston_database_free`, and still frees the builder.
#[unsafe(no_mangle)]
pub extern "C" fn gaston_builder_finish(
    builder: Option<&mut gaston_builder>,
    database: Option<&mut MaybeUninit<Box<gaston_database>>>,
    error: Option<&mut gaston_error>,
) -> gaston_status {
    call(error, || {
        let (builder, out) = (required(builder, "builder")?, required(database, "database")?);
        out.write(Box::new(gaston_database(std::mem::take(&mut builder.0).build())));
        Ok(())
    })
}

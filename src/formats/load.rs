//! The entry points that load a database.

use std::fs::File;
use std::io::{self, Cursor, Read};
use std::path::Path;

use super::chunks::{self, Records};
use super::counted::Counted;
use super::decode::{self, Source};
use super::options::{InputFormat, ReadOptions};
use super::sdf::Sdf;
use super::smiles_list::SmilesList;
use super::table::Table;
use super::tve::Tve;
use super::{detect, layout};
use crate::error::{Error, Result};
use crate::graph::{Database, DatabaseBuilder};

impl Database {
    /// Loads a file of any [`InputFormat`], gzipped or not.
    ///
    /// # Errors
    /// If the file cannot be read, is malformed or does not fit in the memory limit.
    pub fn open(path: impl AsRef<Path>, options: &ReadOptions) -> Result<Self> {
        let name = path.as_ref().display().to_string();
        let file = File::open(path).map_err(|error| Error::from(error).in_file(&name))?;
        Self::read(file, &name, options)
    }

    /// Loads a stream or a buffer; `name` stands for it in errors.
    ///
    /// ```
    /// let text = "t # 0\nv 0 C\nv 1 O\ne 0 1 double\n";
    /// let database = gaston::Database::read(text.as_bytes(), "example", &Default::default())?;
    /// assert_eq!(database.len(), 1);
    /// # Ok::<(), gaston::Error>(())
    /// ```
    ///
    /// # Errors
    /// As [`Database::open`].
    pub fn read(source: impl Read + Send, name: &str, options: &ReadOptions) -> Result<Self> {
        crate::system::threads::resolve(options.threads)?;
        load(Box::new(source), name, options, false).map_err(|error| error.in_file(name))
    }

    /// Loads one molecule from each SMILES. An empty one is a bad record, so record numbers are places in
    /// the list, and so are the lines of errors, but counted from 1.
    ///
    /// ```
    /// let mut options = gaston::ReadOptions::default();
    /// options.skip_invalid = true;
    /// let database = gaston::Database::from_smiles(["CCO", "", "c1ccccc1"], &options)?;
    /// assert_eq!((database.len(), database.record_number(1)), (2, 2));
    /// # Ok::<(), gaston::Error>(())
    /// ```
    ///
    /// # Errors
    /// On a bad SMILES, or if the database does not fit in the memory limit.
    pub fn from_smiles<I>(smiles: I, options: &ReadOptions) -> Result<Self>
    where
        I: IntoIterator<Item: AsRef<[u8]>, IntoIter: Send>,
    {
        const NAME: &str = "SMILES";
        let mut start = DatabaseBuilder::new();
        start.notes().read_with = options.chemistry();
        start.notes().chemistry = Some(options.chemistry());
        let mut source = SmilesList::text(smiles.into_iter());
        let builder = chunks::load(&mut source, NAME, &SmilesList, (start, 0), options);
        Ok(builder.map_err(|error| error.in_file(NAME))?.build())
    }
}

/// With `holds_fragments`, the SMILES of a table are those of patterns.
pub(super) fn load(
    source: Source,
    name: &str,
    options: &ReadOptions,
    holds_fragments: bool,
) -> Result<Database> {
    let mut source = decode::text(source)?;
    let head = detect::Head::read(&mut source)?;
    let format = options.format.map_or_else(|| detect::format(head.lines()), |format| Ok(Some(format)))?;
    let mut start = DatabaseBuilder::new();
    let (mut skipped_bytes, mut skipped_lines) = (0, 0);
    let table;
    let records: &dyn Records = match format {
        Some(InputFormat::Gaston) => &Tve,
        Some(InputFormat::Sdf) => &Sdf,
        Some(InputFormat::Counted) => &Counted { molecules: true },
        Some(InputFormat::CountedGraphs) => &Counted { molecules: false },
        Some(InputFormat::Smiles | InputFormat::Csv | InputFormat::Tsv) | None => {
            let (found, rest) = layout::find(head.lines(), options)?;
            table = Table { holds_fragments, ..found };
            (skipped_bytes, skipped_lines) = (head.lines().len() - rest.rest.len(), rest.number);
            start.notes().names = table.declare(&mut start)?;
            &table
        }
    };
    if options.smiles_column.is_some() && !is_table(format) {
        return Err(Error::argument("a SMILES column was named, but the input is no table"));
    }
    start.notes().read_with = options.chemistry();
    if !holds_fragments && !matches!(format, Some(InputFormat::Gaston | InputFormat::CountedGraphs)) {
        start.notes().chemistry = Some(options.chemistry());
    }
    if head.is_whole {
        source = Box::new(io::empty());
    }
    let mut source = Cursor::new(&head.text[skipped_bytes..]).chain(source);
    let mut builder = chunks::load(&mut source, name, records, (start, skipped_lines), options)?;
    if format == Some(InputFormat::Sdf) {
        builder.notes().merge_spellings()?;
    }
    let mut database = builder.build();
    if let Some(column) = &options.name_column {
        database.name_by(column)?;
    }
    Ok(database)
}

fn is_table(format: Option<InputFormat>) -> bool {
    matches!(format, Some(InputFormat::Smiles | InputFormat::Csv | InputFormat::Tsv) | None)
}

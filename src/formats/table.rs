//! Reads SMILES files, CSV and TSV: all are tables with a column of SMILES.

use super::chunks::{Chunk, Records};
use super::molecules::Molecules;
use super::options::InputFormat;
use super::rows::{Fault, MAX_CELLS, Row, Separator};
use super::text::{Lines, check_encoding, decoded, line_starts_backwards, quoted, words};
use crate::error::{Error, Result};
use crate::graph::{DatabaseBuilder, Slot};

#[derive(Debug)]
pub(super) struct Table {
    pub(super) separator: Separator,
    /// The name of every column; no two differ only in letter case.
    pub(super) columns: Vec<String>,
    pub(super) smiles: usize,
    pub(super) name: Option<usize>,
    pub(super) has_header: bool,
    /// Whether records among the first start with `#`, as the id `#1` does.
    pub(super) has_marked_ids: bool,
    /// Whether the SMILES are those of patterns.
    pub(super) holds_fragments: bool,
}

impl Table {
    /// Gives a builder the columns, and returns where the names will be.
    pub(super) fn declare(&self, graphs: &mut DatabaseBuilder) -> Result<Slot> {
        for (_, name) in self.columns.iter().enumerate().filter(|&(column, _)| column != self.smiles) {
            graphs.notes().column(name)?;
        }
        Ok(self.name.map_or(Slot::Title, |column| self.slot(column)))
    }

    fn slot(&self, column: usize) -> Slot {
        Slot::Column(column - usize::from(column > self.smiles))
    }

    /// A `#` cannot start a SMILES, but it can start a name in the first of several cells.
    fn is_comment(&self, row: &Row) -> bool {
        let [b'#', rest @ ..] = row.cell(0) else { return false };
        let has_words = self.separator == Separator::Blanks;
        if !row.is_comment() {
            // Such as `#N/A marks a gap`.
            return has_words && self.smiles == 0 && words(row.cell(self.columns.len() - 1)).nth(1).is_some();
        }
        self.smiles == 0 || (has_words && rest.is_empty()) || (row.cells.len() == 1 && !self.is_id(rest, row))
    }

    /// Whether the only cell of a row, `#` and then `rest`, is the id of a record without a SMILES, as in `#2,`.
    /// Each sign of that is found in comments too, so it takes two.
    fn is_id(&self, rest: &[u8], row: &Row) -> bool {
        let Some(first) = rest.first().filter(|first| !b" \t#".contains(first)) else { return false };
        let is_number = first.is_ascii_digit() && words(rest).nth(1).is_none();
        [self.has_marked_ids, row.is_padded, is_number].into_iter().filter(|&sign| sign).count() >= 2
    }

    fn check(&self, row: &Row) -> Result<()> {
        let width = self.columns.len();
        let mut cells = row.cells.len();
        // A name may hold blanks if it stands last.
        if self.separator == Separator::Blanks && width > 2 && self.name != Some(width - 1) && cells == width
        {
            cells += words(row.cell(width - 1)).count().saturating_sub(1);
        }
        let model = if self.has_header { "the header has" } else { "the first rows have" };
        let hint = || match self.separator {
            Separator::Blanks => "where values hold blanks, separate the columns by tabs".to_owned(),
            Separator::Byte(byte) => format!("a value that holds `{}` needs quotes", byte.escape_ascii()),
        };
        Err(Error::input(match row.fault {
            Some(Fault::TooManyCells) => {
                format!("the row has more than {MAX_CELLS} cells, which is the limit")
            }
            Some(_) => {
                "a cell opens a quote and does not end with one; write \"\" for a quote in a cell".into()
            }
            None if cells > width => format!("the row has {cells} cells, but {model} {width}; {}", hint()),
            None => return Ok(()),
        }))
    }

    fn add(&self, row: &Row, molecules: &mut Molecules, chunk: &mut Chunk) -> Result<()> {
        self.check(row)?;
        row.cells.iter().try_for_each(|cell| check_encoding(cell))?;
        if let Some(cell) = row.cells.iter().find(|cell| !cell.is_empty() && row.cell(self.smiles).is_empty())
        {
            return Err(Error::input(format!(
                "the SMILES is missing in the row that holds {}",
                quoted(cell)
            )));
        }
        molecules.add_smiles(row.cell(self.smiles), chunk)?;
        for (column, cell) in row.cells.iter().enumerate().filter(|&(column, _)| column != self.smiles) {
            chunk.graphs.annotate(self.slot(column), &decoded(cell))?;
        }
        Ok(())
    }
}

impl Records for Table {
    fn last_start(&self, text: &[u8]) -> Option<usize> {
        let whole = &text[..line_starts_backwards(text).next()?];
        if self.separator == Separator::Blanks || memchr::memchr(b'"', whole).is_none() {
            return Some(whole.len());
        }
        let (mut lines, mut row, mut start) = (Lines::new(whole), Row::default(), 0);
        while row.read(&mut lines, self.separator, 0) {
            if row.fault == Some(Fault::Unfinished) {
                return Some(start).filter(|&start| start > 0);
            }
            start = whole.len() - lines.rest.len();
        }
        Some(whole.len())
    }

    fn parse(&self, text: &[u8], chunk: &mut Chunk) -> Result<()> {
        self.declare(&mut chunk.graphs)?;
        let (mut lines, mut row, mut molecules) =
            (Lines::new(text), Row::default(), Molecules::new(self.holds_fragments));
        let is_smiles_file = self.separator == Separator::Byte(b'\t')
            && (self.smiles, self.columns.len()) == (0, 2)
            && chunk.options.format != Some(InputFormat::Tsv);
        while row.read(&mut lines, self.separator, self.columns.len()) {
            if is_smiles_file {
                row.accept_misquoted_name();
            }
            if !self.is_comment(&row) {
                let added = self.add(&row, &mut molecules, chunk);
                chunk.end_record(added.map_err(|error| error.at_line(row.line)))?;
            }
        }
        chunk.lines = lines.number;
        Ok(())
    }
}

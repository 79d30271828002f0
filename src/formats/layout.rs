//! Works out how a table of SMILES is laid out: its separator, its header, and which column is which.

use std::collections::HashSet;

use super::molecules::without_extension;
use super::options::{InputFormat, ReadOptions};
use super::rows::{Row, Separator, is_formula_error};
use super::table::Table;
use super::text::{Lines, decoded, number, quoted, trimmed};
use crate::chem::{Molecule, SmilesParser};
use crate::error::{Error, ErrorKind, Result};
use crate::graph::no_such_column;

pub(super) const SAMPLE_ROWS: usize = 100;
/// A header can be a SMILES by chance, as `NSC` and `Conc` are, but hardly a longer one.
const LONGEST_WORD: usize = 5;
/// Headers of a SMILES column, as `key` gives them, the clearest first.
const SMILES_HEADERS: [&str; 9] = [
    "smiles",
    "canonicalsmiles",
    "isomericsmiles",
    "smilesstring",
    "smile",
    "smi",
    "structure",
    "molecule",
    "mol",
];
const NAME_HEADERS: [&str; 12] = [
    "name",
    "compoundname",
    "moleculename",
    "molname",
    "title",
    "id",
    "compoundid",
    "moleculeid",
    "molid",
    "cid",
    "compound",
    "identifier",
];

/// A header in lower case, without blanks and punctuation.
fn key(cell: &[u8]) -> String {
    cell.iter()
        .filter(|byte| byte.is_ascii_alphanumeric())
        .map(|byte| byte.to_ascii_lowercase() as char)
        .collect()
}

fn is_number(cell: &[u8]) -> bool {
    number::<f64>(cell).is_some_and(f64::is_finite)
}

/// Whether a cell is a word, and not a SMILES with a slip in it.
fn is_word(cell: &[u8]) -> bool {
    let foreign =
        cell.iter().filter(|byte| byte.is_ascii_alphabetic() && !b"BCNOPSFIHbcnopslr".contains(byte));
    !cell.contains(&b'[') && foreign.count() >= cell.len().min(2)
}

/// The first rows, as one separator splits them.
struct Sample<'a> {
    separator: Separator,
    /// Each row, with the text after it.
    rows: Vec<(Row<'a>, Lines<'a>)>,
    /// For each row, the columns that hold a SMILES.
    smiles: Vec<Vec<usize>>,
}

/// One way to read the table.
struct Reading {
    header: Option<usize>,
    /// The columns that may be that of the SMILES.
    columns: Vec<usize>,
    /// How many characters of SMILES the best of them holds.
    score: usize,
    /// Whether the header is `smiles` or the name that was asked for, and not a word that a name may hold.
    is_exact: bool,
}

impl<'a> Sample<'a> {
    fn new(text: &'a [u8], separator: Separator) -> Self {
        let (mut parser, mut molecule) = (SmilesParser::default(), Molecule::default());
        // Only a SMILES can pass a limit.
        let mut is_smiles = |cell: &[u8]| {
            cell.first().is_some_and(|first| b"BCNOPSFIbcnops*[".contains(first))
                && !parser
                    .parse(without_extension(cell), &mut molecule)
                    .is_err_and(|e| e.kind() == ErrorKind::InvalidInput)
        };
        let mut sample = Self { separator, rows: Vec::new(), smiles: Vec::new() };
        let (mut lines, mut row, mut cells) = (Lines::new(text), Row::default(), 0);
        while sample.rows.len() < SAMPLE_ROWS && cells < 200_000 && row.read(&mut lines, separator, 1000) {
            if row.is_comment() && row.cell(0) == b"#" && separator == Separator::Blanks {
                // The mark belongs to the first word of a header.
                row.cells.remove(0);
                row.cells.first_mut().into_iter().for_each(|cell| cell.to_mut().insert(0, b'#'));
            }
            let is_remark = row.cells.is_empty()
                || row.cell(0).starts_with(b"sep=")
                || (row.is_comment() && (separator == Separator::Blanks || row.cells.len() == 1));
            if is_remark && !row.cells.iter().take(2).any(|cell| key(cell).ends_with("smiles")) {
                continue;
            }
            cells += row.cells.len();
            let columns = (0..row.cells.len()).filter(|&column| !is_remark && is_smiles(row.cell(column)));
            sample.smiles.push(columns.collect());
            sample.rows.push((row.clone(), lines.clone()));
        }
        sample
    }

    fn row(&self, index: usize) -> &Row<'a> {
        &self.rows[index].0
    }

    fn holds_smiles(&self, row: usize, column: usize) -> bool {
        self.smiles[row].binary_search(&column).is_ok()
    }

    /// For each column, the characters of SMILES in the rows from `first` on.
    fn scores(&self, first: usize) -> Vec<usize> {
        let mut scores = vec![0; self.rows.iter().map(|(row, _)| row.cells.len()).max().unwrap_or(0).max(1)];
        for row in first..self.rows.len() {
            self.smiles[row].iter().for_each(|&column| scores[column] += self.row(row).cell(column).len());
        }
        scores
    }

    /// The columns of a row that are headed as SMILES, each with a rank that is lower for a clearer header.
    fn headed_columns(&self, row: &Row, wanted: Option<&str>) -> Vec<(usize, usize)> {
        // A lone word such as `bad_smiles` is more likely a bad record.
        let is_tabular = self.separator != Separator::Blanks
            && row.cells.len() > 1
            && !row.cells.iter().any(|cell| is_number(cell));
        let rank = |cell: &[u8]| {
            if let Some(wanted) = wanted {
                let cell =
                    trimmed(cell.strip_prefix(b"#").filter(|_| !wanted.starts_with('#')).unwrap_or(cell));
                return (decoded(cell).to_lowercase() == wanted.trim().to_lowercase()).then_some(0);
            }
            let key = key(cell);
            match SMILES_HEADERS.iter().position(|header| *header == key) {
                Some(0) => Some(0),
                Some(1..=5) => Some(1),
                Some(_) => Some(2),
                None => (is_tabular && key.contains("smiles")).then_some(1),
            }
        };
        row.cells.iter().enumerate().filter_map(|(column, cell)| Some((rank(cell)?, column))).collect()
    }

    /// Looks for a header that names the SMILES column. A title above it may speak of SMILES too.
    /// `samples` has the same text under every separator.
    fn by_header(&self, wanted: Option<&str>, samples: &[Sample]) -> Option<Reading> {
        let mut found: Vec<(usize, Vec<(usize, usize)>)> = Vec::new();
        for index in 0..self.rows.len() {
            let mut last = found.last().into_iter().flat_map(|(_, headed)| headed);
            if last.any(|&(_, column)| self.holds_smiles(index, column)) {
                break;
            }
            let headed = self.headed_columns(self.row(index), wanted);
            if !headed.is_empty() && self.row(index).fault.is_none() {
                found.push((index, headed));
            }
        }
        let last = found.last()?.0;
        let read = |(header, headed)| {
            let reading = self.under_header(header, headed, wanted)?;
            let is_record = wanted.is_none() && self.is_refuted(header, &reading, samples);
            (!is_record && (header == last || reading.score > 0)).then_some(reading)
        };
        found.into_iter().filter_map(read).max_by_key(|reading| reading.score)
    }

    /// Whether records have begun by the `line` that a reading takes for its header, as in `CCN test molecule`.
    /// A header such as `No` is a SMILES too, so its column must hold more SMILES than that of the reading.
    /// Unless the reading `is_own`, it has another separator, and the two columns may be one.
    fn refutes(&self, line: u64, reading: &Reading, is_own: bool) -> bool {
        let scores = self.scores(0);
        let mut rows = self.rows.iter().zip(&self.smiles).take_while(|((row, _), _)| row.line <= line);
        rows.any(|((row, _), columns)| {
            let is_bad_record = self.separator == Separator::Blanks
                && !reading.is_exact
                && row.line == line
                && is_slip(row.cell(0))
                && scores[0] > 2 * reading.score + row.cell(0).len();
            let is_record = |&column: &usize| {
                let length = row.cell(column).len();
                let others = scores[column] - length;
                match (row.line == line, reading.is_exact) {
                    // A title may start like a SMILES, and stand above the reading's own column.
                    (false, is_exact) => !is_exact && others > 2 * reading.score,
                    _ if length > LONGEST_WORD => others > 0,
                    _ if !is_own && length <= 2 => others > 2 * reading.score,
                    (true, false) if is_own => others > 0 && scores[column] > reading.score,
                    _ => others > reading.score,
                }
            };
            is_bad_record || columns.iter().any(is_record)
        })
    }

    /// Whether any of `samples` shows that the row `header` of this one is a record or follows one.
    fn is_refuted<'s>(
        &self,
        header: usize,
        reading: &Reading,
        samples: impl IntoIterator<Item = &'s Sample<'s>>,
    ) -> bool {
        let line = self.row(header).line;
        samples.into_iter().any(|sample| sample.refutes(line, reading, sample.separator == self.separator))
    }

    /// The reading in which a row with `headed` columns is the header.
    fn under_header(
        &self,
        header: usize,
        mut headed: Vec<(usize, usize)>,
        wanted: Option<&str>,
    ) -> Option<Reading> {
        let scores = self.scores(header + 1);
        // Only a header that is beyond doubt may name a column in which the sample has no SMILES.
        let is_sure =
            |rank| rank == 0 && (wanted.is_some() || self.smiles[..=header].iter().all(Vec::is_empty));
        headed.retain(|&(rank, column)| {
            scores[column] > 0
                || is_sure(rank)
                || header + 1 == self.rows.len() && self.smiles.iter().all(Vec::is_empty)
        });
        let best = headed.iter().min()?.0;
        let columns: Vec<_> =
            headed.iter().filter(|(rank, _)| *rank == best).map(|&(_, column)| column).collect();
        let score = columns.iter().map(|&column| scores[column]).max()?;
        let drops_records = columns.iter().any(|&column| self.has_record_above(header, column));
        (!drops_records).then_some(Reading { header: Some(header), columns, score, is_exact: best == 0 })
    }

    /// What stands above a header is dropped, so it must not be a record.
    fn has_record_above(&self, header: usize, column: usize) -> bool {
        (0..header).any(|row| self.holds_smiles(row, column) && !self.is_title(row, header))
    }

    /// Takes the SMILES from a column that is given by its place.
    fn by_position(&self, column: usize, samples: &[Sample]) -> Reading {
        let reading = self.by_content(Some(column), samples);
        // Another column of SMILES casts no doubt on a header that agrees with the place.
        let others = || samples.iter().filter(|sample| sample.separator != self.separator);
        let agreeing = self.by_header(None, &[]).filter(|named| {
            named.columns.contains(&column)
                && named.header.is_some_and(|row| !self.is_refuted(row, named, others()))
        });
        let named = agreeing.or_else(|| self.by_header(None, samples)).and_then(|named| {
            let header = named.header?;
            let is_record = self.holds_smiles(header, column) || self.has_record_above(header, column);
            (named.is_exact || !is_record).then_some(header)
        });
        Reading { header: named.or(reading.header), ..reading }
    }

    /// Whether a line that starts like a SMILES, as `NCI AIDS screen` does, has too many words to be a record.
    fn is_title(&self, row: usize, header: usize) -> bool {
        self.separator == Separator::Blanks
            && self.row(row).cell(0).iter().all(u8::is_ascii_uppercase)
            && self.rows[header..].iter().all(|(other, _)| other.cells.len() < self.row(row).cells.len())
    }

    /// Looks for the columns whose cells are SMILES, or takes the `wanted` one.
    fn by_content(&self, wanted: Option<usize>, samples: &[Sample]) -> Reading {
        let scores = self.scores(0);
        let best = scores.iter().copied().max().unwrap_or(0);
        // Classes such as `N` and `CI` are SMILES too, but short ones.
        let mut columns: Vec<_> = (0..scores.len()).filter(|&column| 4 * scores[column] > best).collect();
        let is_long = |column: usize| {
            self.rows
                .iter()
                .zip(0..)
                .any(|((row, _), index)| self.holds_smiles(index, column) && row.cell(column).len() > 2)
        };
        if columns.iter().any(|&column| is_long(column)) {
            columns.retain(|&column| is_long(column));
        } else {
            columns.retain(|&column| column == 0);
        }
        if wanted.is_some() || columns.is_empty() || self.separator == Separator::Blanks {
            columns = vec![wanted.unwrap_or(0)];
        }
        let score = columns.iter().filter_map(|&column| scores.get(column)).copied().max().unwrap_or(0);
        let first = (0..self.rows.len()).find(|&row| self.holds_smiles(row, columns[0]));
        let is_header = |&index: &usize| {
            let (row, next) = (self.row(index), self.row(index + 1));
            let heads = |(column, cell): (usize, &std::borrow::Cow<[u8]>)| {
                NAME_HEADERS.contains(&&*key(cell)) || (!cell.is_empty() && is_number(next.cell(column)))
            };
            is_word(row.cell(columns[0]))
                && !is_formula_error(row.cell(columns[0]))
                && row.fault.is_none()
                && !row.cells.iter().any(|cell| is_number(cell))
                && row.cells.iter().enumerate().any(heads)
                && (0..index).all(|above| self.row(above).cells.len() < row.cells.len())
        };
        let header = first.and_then(|first| (0..first).find(is_header));
        let reading = Reading { header: None, columns, score, is_exact: false };
        Reading { header: header.filter(|&row| !self.is_refuted(row, &reading, samples)), ..reading }
    }

    /// Whether the rows are a SMILES, a tab and a name, even if the names are SMILES too.
    fn is_smiles_file(&self, reading: &Reading, format: Option<InputFormat>) -> bool {
        let starts_with_smiles = |columns: &Vec<usize>| columns.first() == Some(&0);
        let is_candidate = reading.columns[0] == 0;
        self.separator == Separator::Byte(b'\t')
            && reading.header.is_none()
            && self.smiles.first().is_some_and(starts_with_smiles)
            && match format {
                Some(InputFormat::Smiles) => is_candidate || self.smiles.iter().all(starts_with_smiles),
                Some(_) => false,
                None => is_candidate && self.rows.iter().all(|(row, _)| row.cells.len() <= 2),
            }
    }

    /// Orders readings by merit: a separator that splits the SMILES off, then more SMILES, then blanks.
    fn merit(&self, reading: &Reading) -> impl Ord + use<> {
        let is_split = |row: usize| self.separator != Separator::Blanks && self.row(row).cells.len() > 1;
        let data = reading.header.map_or(0, |header| header + 1)..self.rows.len();
        let splits = data.clone().any(|row| is_split(row) && self.holds_smiles(row, reading.columns[0]));
        let headed = reading.header.is_some_and(is_split);
        (
            reading.score > 0,
            headed,
            reading.header.is_some(),
            reading.score,
            splits,
            self.separator == Separator::Blanks,
        )
    }

    fn column_names(&self, reading: &Reading) -> Vec<String> {
        let header = reading.header.map(|header| self.row(header));
        let width = match (header, self.separator) {
            // A SMILES file may give names without heading them.
            (_, Separator::Blanks) => header.map_or(0, |header| header.cells.len()).max(2),
            (Some(header), _) => header.cells.len(),
            (None, _) => self.rows.iter().map(|(row, _)| row.cells.len()).max().unwrap_or(0),
        };
        let mut taken = HashSet::new();
        let name = |column: usize| {
            let mut name = match header.map_or(&[][..], |header| header.cell(column)) {
                [] => (column + 1).to_string(),
                cell => decoded(cell).trim().to_owned(),
            };
            while !taken.insert(name.to_lowercase()) {
                name = format!("{name}.{}", column + 1);
            }
            name
        };
        (0..width.max(reading.columns[0] + 1)).map(name).collect()
    }
}

/// The layout of the table that starts with `text`, and the text from its first record on.
pub(super) fn find<'a>(text: &'a [u8], options: &ReadOptions) -> Result<(Table, Lines<'a>)> {
    let separators: &[u8] = match options.format {
        Some(InputFormat::Smiles) => b"\t ",
        Some(InputFormat::Csv) => b"|;,",
        Some(InputFormat::Tsv) => b"\t",
        _ => b"|;,\t ",
    };
    let separator = |&byte: &u8| if byte == b' ' { Separator::Blanks } else { Separator::Byte(byte) };
    let samples: Vec<_> = separators.iter().map(|byte| Sample::new(text, separator(byte))).collect();
    let wanted = options.smiles_column.as_deref();
    let position = wanted.and_then(|wanted| wanted.parse::<u16>().ok()?.checked_sub(1)).map(usize::from);
    let best = |read: &dyn Fn(&Sample) -> Option<Reading>| {
        let readings = samples.iter().filter_map(|sample| Some((sample, read(sample)?)));
        readings.max_by_key(|(sample, reading)| sample.merit(reading))
    };
    let unaided = |sample: &Sample| {
        sample.by_header(None, &samples).or_else(|| Some(sample.by_content(None, &samples)))
    };
    let chosen = match (wanted, position) {
        (None, _) => best(&unaided),
        (_, Some(column)) => best(&|sample| Some(sample.by_position(column, &samples))),
        _ => best(&|sample| sample.by_header(wanted, &samples)),
    };
    let Some((sample, mut reading)) = chosen else {
        let names = best(&unaided).filter(|(sample, _)| !sample.rows.is_empty()).map(|(sample, reading)| {
            sample.column_names(&Reading { header: reading.header.or(Some(0)), ..reading })
        });
        return Err(no_such_column(
            wanted.unwrap_or_default(),
            names.unwrap_or_default().iter().map(String::as_str),
        ));
    };
    if wanted.is_none() && sample.is_smiles_file(&reading, options.format) {
        reading.columns = vec![0];
    }
    let mut columns = sample.column_names(&reading);
    let first = sample.rows.get(reading.header.unwrap_or(0)).map(|(row, _)| row);
    if let (Some(row), [a, b, ..]) = (first, &reading.columns[..]) {
        let [a, b] =
            [a, b].map(|&column| quoted(columns.get(column).map_or(&[][..], |name| name.as_bytes())));
        let cause = format!("columns {a} and {b} both hold SMILES; name one as the SMILES column");
        return Err(Error::input(cause).at_line(row.line));
    }
    let smiles = reading.columns[0];
    let is_unknown =
        reading.score == 0 && reading.header.is_none() && options.format.is_none() && wanted.is_none();
    if let Some(row) = first.filter(|row| is_unknown && !is_slip(row.cell(0))) {
        let line = Lines::new(text).nth(row.line as usize - 1).unwrap_or_default();
        let cause = format!(
            "expected a `t` line, a molfile, a SMILES or a table with SMILES, found {}",
            quoted(line)
        );
        return Err(Error::input(cause).at_line(row.line));
    }
    let keys: Vec<_> = columns.iter().map(|name| key(name.as_bytes())).collect();
    let others = || (0..columns.len()).filter(|&column| column != smiles);
    let is_id = |&column: &usize| {
        let name = columns[column].to_lowercase();
        name.ends_with("name") || ["_id", " id", ".id", "-id"].iter().any(|end| name.ends_with(end))
    };
    let name = NAME_HEADERS.iter().find_map(|header| others().find(|&column| keys[column] == *header));
    let unnamed = reading.header.is_none_or(|header| sample.row(header).cells.len() == 1);
    let name = name.or_else(|| others().find(is_id)).or_else(|| others().next().filter(|_| unnamed));
    if let Some(column) = name.filter(|_| unnamed) {
        columns[column] = "name".into();
    }
    let mut rest = reading.header.map_or(Lines::new(text), |header| sample.rows[header].1.clone());
    if reading.header.is_none() && text.starts_with(b"sep=") {
        rest.next();
    }
    let (separator, has_header) = (sample.separator, reading.header.is_some());
    let has_marked_ids = has_marked_ids(rest.clone(), separator, smiles);
    Ok((Table { separator, columns, smiles, name, has_header, has_marked_ids, holds_fragments: false }, rest))
}

/// Whether any of the first rows starts with an id such as `#1`, and goes on to the column of the SMILES.
fn has_marked_ids(mut lines: Lines, separator: Separator, smiles: usize) -> bool {
    let mut row = Row::default();
    (0..SAMPLE_ROWS).any(|_| {
        row.read(&mut lines, separator, smiles + 2)
            && matches!(row.cell(0), [b'#', next, ..] if *next != b' ')
            && is_slip(row.cell(smiles))
    })
}

/// Whether a cell was probably meant as a SMILES, even if it is none.
fn is_slip(cell: &[u8]) -> bool {
    !is_word(cell) && cell.first().is_some_and(|first| b"BCNOPSFIbcnops*[(".contains(first))
}

//! Patterns as rows of CSV or JSON lines. Readers go by column name, so a new column breaks nothing.

use super::cells::{Row, Syntax};
use crate::canon::Keys;
use crate::error::{Error, Result};
use crate::graph::{Contrast, Database, Kind, Label, Pattern};
use crate::search::Options;

/// What the cells of one row are made from.
struct Entry<'a> {
    database: &'a Database,
    id: u64,
    pattern: &'a Pattern<'a>,
    /// Holds the pattern's code, and the pattern in the numbering of that code.
    keys: &'a Keys<'a>,
    /// Both are empty unless the graphs are molecules.
    smiles: String,
    smarts: String,
}

impl Entry<'_> {
    fn graphs(&self) -> impl Iterator<Item = usize> {
        self.pattern.graph_ids().unwrap_or_default().iter().map(|&graph| graph as usize)
    }

    fn contrast(&self) -> Contrast {
        self.pattern.contrast().expect("`write` has checked it")
    }
}

type Column = (&'static str, fn(&Entry<'_>, &mut Row<'_>));

/// The columns of a run, in order.
fn columns(database: &Database, syntax: Syntax, options: &Options) -> Vec<Column> {
    let mut columns: Vec<Column> = vec![
        ("id", |entry, row| row.number(entry.id)),
        ("support", |entry, row| row.number(entry.pattern.support())),
        ("kind", |entry, row| row.text(kind_name(entry.pattern.kind()))),
        ("vertex_count", |entry, row| row.number(entry.pattern.vertex_labels().len())),
        ("edge_count", |entry, row| row.number(entry.pattern.edges().len())),
    ];
    if options.classes.is_some() {
        let contrast: [Column; 4] = [
            ("complement_support", |entry, row| row.number(entry.contrast().complement_support())),
            ("focus_share", |entry, row| row.real(entry.contrast().focus_share())),
            ("complement_share", |entry, row| row.real(entry.contrast().complement_share())),
            ("p_value", |entry, row| row.real(entry.contrast().p_value())),
        ];
        columns.splice(2..2, contrast);
    }
    if database.holds_molecules() {
        columns.push(("smiles", |entry, row| row.text(&entry.smiles)));
        columns.push(("smarts", |entry, row| row.text(&entry.smarts)));
    }
    columns.push(("code", |entry, row| row.quoted(|text| entry.keys.write_code(text))));
    if syntax == Syntax::Json {
        columns.push(("vertices", |entry, row| row.list(b' ', entry.keys.vertex_labels(), label)));
        columns.push(("edges", edges));
    }
    if options.graph_ids {
        columns.push(("graph_ids", |entry, row| {
            row.list(b' ', entry.graphs(), |row, graph| row.number(entry.database.record_number(graph)));
        }));
        if database.notes().has_names() {
            columns.push(("graph_names", |entry, row| {
                row.texts(entry.graphs().map(|graph| entry.database.name(graph)))
            }));
        }
    }
    columns
}

fn kind_name(kind: Kind) -> &'static str {
    match kind {
        Kind::Path => "path",
        Kind::Tree => "tree",
        Kind::Cyclic => "cyclic",
    }
}

fn label(row: &mut Row<'_>, label: &Label) {
    match label {
        Label::Number(number) => row.number(*number),
        Label::Word(word) => row.text(word),
    }
}

fn edges(entry: &Entry<'_>, row: &mut Row<'_>) {
    row.list(b' ', entry.keys.edges(), |row, (from, to, value)| {
        super::cells::push_number(row.text, "[", from);
        super::cells::push_number(row.text, ",", to);
        row.text.push(b',');
        label(row, value);
        row.text.push(b']');
    });
}

pub(super) struct TableWriter<'a> {
    database: &'a Database,
    syntax: Syntax,
    columns: Vec<Column>,
    has_classes: bool,
    keys: Keys<'a>,
}

impl<'a> TableWriter<'a> {
    /// Writes the header, if the syntax has one.
    pub(super) fn new(database: &'a Database, options: &Options, syntax: Syntax, out: &mut Vec<u8>) -> Self {
        let columns = columns(database, syntax, options);
        syntax.header(columns.iter().map(|column| column.0), out);
        Self { database, syntax, columns, has_classes: options.classes.is_some(), keys: Keys::new(database) }
    }

    pub(super) fn write(&mut self, id: u64, pattern: &Pattern<'_>, out: &mut Vec<u8>) -> Result<()> {
        if self.has_classes && pattern.contrast().is_none() {
            return Err(Error::argument(
                "the options have two classes, but the patterns were mined with one",
            ));
        }
        self.keys.set_pattern(pattern)?;
        let (database, keys) = (self.database, &self.keys);
        let fragment = database
            .holds_molecules()
            .then(|| database.fragment_of_code(keys, pattern.whole_rings))
            .transpose()?;
        let (smarts, smiles) =
            fragment.map(|fragment| (fragment.smarts(), fragment.smiles())).unwrap_or_default();
        let (entry, mut row) = (Entry { database, id, pattern, keys, smiles, smarts }, self.syntax.row(out));
        self.columns.iter().for_each(|(name, write)| write(&entry, row.cell(name)));
        row.end();
        Ok(())
    }
}

//! Writes a whole database in another format.

use std::io::{self, BufWriter, Write};

use super::patterns::{Syntax, push_label, push_number};
use super::smiles_lines;
use crate::error::Error;
use crate::graph::{Database, Label, LabelId, Slot};

/// A layout in which a database can be written. `docs/input.md` shows each.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum DatabaseFormat {
    /// The `t`, `v` and `e` lines that Gaston and gSpan read. Names and columns are left out.
    #[default]
    Gaston,
    /// A SMILES on each line, then a tab and the name. Only a file that would be misread has a header.
    Smiles,
    /// A header, and a row for each molecule with its SMILES, its name and its columns.
    Csv,
}

impl Database {
    /// Writes every graph. It buffers, so `out` need not.
    ///
    /// ```
    /// let database = gaston::Database::from_smiles(["C=O"], &Default::default())?;
    /// let mut text = Vec::new();
    /// database.write(gaston::DatabaseFormat::Gaston, &mut text)?;
    /// assert_eq!(text, b"t # 0\nv 0 6\nv 1 8\ne 0 1 2\n");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// If a write fails. SMILES and CSV need molecules that have atoms and were loaded with
    /// [`ReadOptions::keep_smiles`](crate::ReadOptions), and `t`, `v` and `e` lines need labels that do not start
    /// with `#`; else nothing is written and the error holds an [`Error`].
    pub fn write(&self, format: DatabaseFormat, out: impl Write) -> io::Result<()> {
        let (mut out, mut text) = (BufWriter::with_capacity(64 << 10, out), Vec::new());
        let checked =
            if format == DatabaseFormat::Gaston { self.check_labels() } else { self.check_smiles() };
        checked.map_err(io::Error::other)?;
        let columns = self.csv_columns();
        if format == DatabaseFormat::Csv {
            Syntax::Csv.header(columns.iter().map(|(name, _)| &**name), &mut text);
        }
        if format == DatabaseFormat::Smiles && smiles_lines::needs_header(self) {
            text.extend_from_slice(b"smiles\tname\n");
        }
        for graph in 0..self.len() {
            match format {
                DatabaseFormat::Gaston => self.push_lines(graph, &mut text),
                DatabaseFormat::Smiles => smiles_lines::push(self, graph, &mut text),
                DatabaseFormat::Csv => {
                    let mut row = Syntax::Csv.row(&mut text);
                    for (name, slot) in &columns {
                        row.cell(name).text(self.text(*slot, graph).unwrap_or_default());
                    }
                    row.end();
                }
            }
            out.write_all(&text)?;
            text.clear();
        }
        out.write_all(&text)?;
        out.flush()
    }

    fn check_labels(&self) -> crate::Result<()> {
        let labels = self.labels();
        let is_comment =
            |id: &LabelId| matches!(labels.value(*id), Label::Word(word) if word.starts_with('#'));
        if !(0..labels.len() as u32).map(LabelId).any(|id| is_comment(&id)) {
            return Ok(());
        }
        for (index, graph) in self.graphs().enumerate() {
            if let Some(id) = graph.vertex_labels().chain(graph.edges().map(|edge| edge.2)).find(is_comment) {
                return Err(Error::argument(format!(
                    "record {}, counted from 0, has the label `{}`, but in `v` and `e` lines `#` starts a comment",
                    self.record_number(index),
                    labels.value(id)
                )));
            }
        }
        Ok(())
    }

    fn check_smiles(&self) -> crate::Result<()> {
        if !self.holds_molecules() && !self.is_empty() {
            return Err(Error::argument("the input holds graphs, not molecules, so it has no SMILES"));
        }
        let Some(graph) = (0..self.len()).find(|&graph| self.text(Slot::Smiles, graph).is_none()) else {
            return Ok(());
        };
        Err(Error::argument(if self.graph(graph).vertex_count() == 0 {
            format!("record {}, counted from 0, has no atoms and so no SMILES", self.record_number(graph))
        } else {
            "the database was loaded without `keep_smiles`".into()
        }))
    }

    /// The SMILES, the names if they stand in no column, and the columns. The headers that we add take the
    /// plain names, which a reader looks for, and a column that had one gets its number after a dot.
    fn csv_columns(&self) -> Vec<(String, Slot)> {
        let mut columns = vec![("smiles".to_owned(), Slot::Smiles)];
        if (0..self.len()).any(|graph| self.text(Slot::Title, graph).is_some()) {
            columns.push(("name".into(), Slot::Title));
        }
        let added = columns.len();
        for (index, name) in self.column_names().enumerate() {
            let mut name = name.to_owned();
            if columns[..added].iter().any(|(taken, _)| taken.eq_ignore_ascii_case(&name)) {
                while self.notes().find_column(&name).is_some() {
                    name = format!("{name}.{}", columns.len() + 1);
                }
            }
            columns.push((name, Slot::Column(index)));
        }
        columns
    }

    fn push_lines(&self, index: usize, text: &mut Vec<u8>) {
        let (graph, labels) = (self.graph(index), self.labels());
        push_number(text, "t # ", self.record_number(index));
        text.push(b'\n');
        for (vertex, label) in graph.vertex_labels().enumerate() {
            push_number(text, "v ", vertex);
            push_label(text, labels.code(label), self);
        }
        for (from, to, label) in graph.edges() {
            push_number(text, "e ", from);
            push_number(text, " ", to);
            push_label(text, labels.code(label), self);
        }
    }
}

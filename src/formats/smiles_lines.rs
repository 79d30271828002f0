//! Writes the lines of a SMILES file so that they are read back as they are meant.

use super::detect::Head;
use super::layout::{self, SAMPLE_ROWS};
use super::options::{InputFormat, ReadOptions};
use super::rows::{Fault, Row, Separator};
use super::text::Lines;
use crate::graph::{Database, Slot};

const TAB: Separator = Separator::Byte(b'\t');

pub(super) fn push(database: &Database, graph: usize, text: &mut Vec<u8>) {
    text.extend_from_slice(database.text(Slot::Smiles, graph).unwrap_or_default().as_bytes());
    if let Some(name) = database.name(graph) {
        text.push(b'\t');
        if needs_quotes(name) {
            text.extend(format!("\"{}\"", name.replace('"', "\"\"")).bytes().map(in_cell));
        } else {
            text.extend(name.bytes().map(in_cell));
        }
    }
    text.push(b'\n');
}

/// Other readers of SMILES files know no quotes, so a name must stay within its line and its column.
fn in_cell(byte: u8) -> u8 {
    if matches!(byte, b'\t' | b'\n') { b' ' } else { byte }
}

/// Whether a name would pass for a quoted cell, or for the start of one.
fn needs_quotes(name: &str) -> bool {
    name.starts_with('"') && {
        let cell: Vec<u8> = name.bytes().map(in_cell).collect();
        let mut row = Row::default();
        row.read(&mut Lines::new(&cell), TAB, 0);
        row.fault != Some(Fault::StrayQuote)
    }
}

/// Whether the first lines would be taken for another layout, as where names are far longer SMILES than the
/// molecules.
pub(super) fn needs_header(database: &Database) -> bool {
    if !database.notes().has_names() {
        return false;
    }
    let mut text = Vec::new();
    (0..database.len().min(SAMPLE_ROWS)).for_each(|graph| push(database, graph, &mut text));
    let Ok(head) = Head::read(&mut &text[..]) else { return false };
    let has_quotes = || (0..database.len()).filter_map(|graph| database.name(graph)).any(needs_quotes);
    ![None, Some(InputFormat::Smiles)].into_iter().all(|format| {
        layout::find(head.lines(), &ReadOptions { format, ..Default::default() }).is_ok_and(|(table, _)| {
            (table.has_header, table.smiles, table.columns.len()) == (false, 0, 2)
                && (table.separator == TAB || (table.separator == Separator::Blanks && !has_quotes()))
        })
    })
}

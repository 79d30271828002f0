//! What a database knows besides its graphs: names, columns, and the records that were left out.

use std::collections::HashMap;

use super::database::Database;
use crate::error::{Error, Result};

/// The options under which molecules became graphs.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Chemistry {
    pub(crate) hydrogens: bool,
    pub(crate) charges: bool,
    pub(crate) bonds_as_written: bool,
    pub(crate) ignore_edge_labels: bool,
}

/// A record that was left out because [`ReadOptions::skip_invalid`](crate::ReadOptions) allowed it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Skipped {
    /// Its place among the records of the input, from 0.
    pub record: usize,
    /// What was wrong with it, with file and line.
    pub error: Error,
}

/// A text for some of the graphs. Each ends in a NUL, so that the C ABI can lend it.
#[derive(Debug, Default)]
struct Texts {
    graphs: Vec<u32>,
    starts: Vec<usize>,
    text: String,
}

impl Texts {
    /// Returns the bytes that it took. A second text for the last graph is added as a line.
    fn push(&mut self, graph: usize, text: &str) -> Result<usize> {
        self.graphs.try_reserve(1)?;
        self.starts.try_reserve(1)?;
        self.text.try_reserve(text.len() + 1)?;
        if self.graphs.last() == Some(&(graph as u32)) {
            self.text.pop();
            self.text.push('\n');
        } else {
            self.graphs.push(graph as u32);
            self.starts.push(self.text.len());
        }
        self.text.extend([text, "\0"]);
        Ok(text.len() + 1 + size_of::<u32>() + size_of::<usize>())
    }

    fn append(&mut self, other: &Self, graphs_before: usize) -> Result<usize> {
        self.graphs.try_reserve(other.graphs.len())?;
        self.starts.try_reserve(other.starts.len())?;
        self.text.try_reserve(other.text.len())?;
        self.graphs.extend(other.graphs.iter().map(|graph| graph + graphs_before as u32));
        self.starts.extend(other.starts.iter().map(|start| start + self.text.len()));
        self.text.push_str(&other.text);
        Ok(other.text.len() + size_of_val(&other.graphs[..]) + size_of_val(&other.starts[..]))
    }

    /// The texts of all `parts`, or `None` if two have one for the same graph.
    fn merged<'a>(parts: impl Iterator<Item = &'a Self>) -> Result<Option<Self>> {
        let mut entries = Vec::new();
        for part in parts {
            entries.try_reserve(part.graphs.len())?;
            entries.extend(part.graphs.iter().map(|&graph| (graph as usize, part)));
        }
        entries.sort_unstable_by_key(|entry| entry.0);
        if entries.windows(2).any(|pair| pair[0].0 == pair[1].0) {
            return Ok(None);
        }
        let mut merged = Self::default();
        for (graph, part) in entries {
            merged.push(graph, part.get(graph).map_or("", without_nul))?;
        }
        Ok(Some(merged))
    }

    fn get(&self, graph: usize) -> Option<&str> {
        let index = self.graphs.binary_search(&graph.try_into().ok()?).ok()?;
        Some(&self.text[self.starts[index]..self.starts.get(index + 1).copied().unwrap_or(self.text.len())])
    }
}

/// A place for a text of each graph.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Slot {
    /// A name that stands in no column.
    #[default]
    Title,
    /// The whole molecule, where it is kept for conversion.
    Smiles,
    Column(usize),
}

#[derive(Debug, Default)]
pub(crate) struct Notes {
    /// Present if the graphs are molecules.
    pub(crate) chemistry: Option<Chemistry>,
    /// The options under which the input was read, molecules or not.
    pub(crate) read_with: Chemistry,
    /// The elements that accept a dative bond somewhere, one bit each.
    pub(crate) acceptors: u128,
    /// Where the names are.
    pub(crate) names: Slot,
    titles: Texts,
    smiles: Texts,
    /// Each column's name, with a NUL, and its values.
    columns: Vec<(String, Texts)>,
    /// The index of each column by its name, trimmed.
    indices: HashMap<String, usize>,
    skipped: Vec<Skipped>,
    bytes: usize,
}

impl Notes {
    pub(super) fn bytes(&self) -> usize {
        self.bytes
    }

    /// The column of exactly that name, or else the first that has it in another letter case.
    pub(crate) fn find_column(&self, name: &str) -> Option<usize> {
        self.indices.get(name.trim()).copied().or_else(|| {
            let wanted = folded(name);
            self.columns.iter().position(|(other, _)| folded(without_nul(other)) == wanted)
        })
    }

    /// The column of exactly that name, which is added if it is new.
    pub(crate) fn column(&mut self, name: &str) -> Result<usize> {
        if let Some(&index) = self.indices.get(name.trim()) {
            return Ok(index);
        }
        self.indices.try_reserve(1)?;
        self.columns.try_reserve(1)?;
        self.indices.insert(name.trim().into(), self.columns.len());
        self.columns.push((format!("{name}\0"), Texts::default()));
        self.bytes += 2 * name.len() + 400;
        Ok(self.columns.len() - 1)
    }

    /// Makes one column of those whose names differ only in letter case, unless a graph has a value in two of
    /// them. Columns may move, so the names must stand in none yet.
    pub(crate) fn merge_spellings(&mut self) -> Result<()> {
        let mut spellings: HashMap<String, Vec<usize>> = HashMap::new();
        spellings.try_reserve(self.columns.len())?;
        for (index, (name, _)) in self.columns.iter().enumerate() {
            spellings.entry(folded(without_nul(name))).or_default().push(index);
        }
        for group in spellings.values().filter(|group| group.len() > 1) {
            let Some(merged) = Texts::merged(group.iter().map(|&index| &self.columns[index].1))? else {
                continue;
            };
            self.columns[group[0]].1 = merged;
            group[1..].iter().for_each(|&index| self.columns[index] = Default::default());
        }
        // Even an empty name has its NUL.
        self.columns.retain(|(name, _)| !name.is_empty());
        let names = self.columns.iter().map(|(name, _)| without_nul(name).trim().to_owned());
        self.indices.clear();
        self.indices.extend(names.zip(0..));
        Ok(())
    }

    /// Gives a text to the newest graph, `graph`. An empty text is none.
    pub(super) fn set(&mut self, slot: Slot, graph: usize, text: &str) -> Result<()> {
        let texts = match slot {
            _ if text.is_empty() => return Ok(()),
            Slot::Title => &mut self.titles,
            Slot::Smiles => &mut self.smiles,
            Slot::Column(index) => &mut self.columns[index].1,
        };
        self.bytes += texts.push(graph, text)?;
        Ok(())
    }

    /// Gives each graph a name that stands in no column.
    pub(super) fn rename<'a>(&mut self, names: impl Iterator<Item = Option<&'a str>>) -> Result<()> {
        (self.names, self.titles) = (Slot::Title, Texts::default());
        names.enumerate().try_for_each(|(graph, name)| self.set(Slot::Title, graph, name.unwrap_or_default()))
    }

    fn texts(&self, slot: Slot) -> Option<&Texts> {
        match slot {
            Slot::Title => Some(&self.titles),
            Slot::Smiles => Some(&self.smiles),
            Slot::Column(index) => self.columns.get(index).map(|column| &column.1),
        }
    }

    /// A text with its NUL.
    pub(crate) fn get(&self, slot: Slot, graph: usize) -> Option<&str> {
        self.texts(slot)?.get(graph)
    }

    /// Whether any graph has a name.
    pub(crate) fn has_names(&self) -> bool {
        self.texts(self.names).is_some_and(|texts| !texts.graphs.is_empty())
    }

    /// A column's name with its NUL.
    pub(crate) fn column_name(&self, index: usize) -> Option<&str> {
        self.columns.get(index).map(|column| &*column.0)
    }

    /// Notes a record that follows `graphs` graphs and was left out.
    pub(super) fn skip(&mut self, graphs: usize, error: Error) -> Result<()> {
        self.skipped.try_reserve(1)?;
        self.bytes += 2 * size_of::<Skipped>() + error.to_string().len();
        self.skipped.push(Skipped { record: graphs + self.skipped.len(), error });
        Ok(())
    }

    /// Adds the notes of the graphs that follow the first `graphs`; `place` completes their errors.
    pub(super) fn append(
        &mut self,
        other: &Self,
        graphs: usize,
        place: impl Fn(Error) -> Error,
    ) -> Result<()> {
        self.acceptors |= other.acceptors;
        self.bytes +=
            self.titles.append(&other.titles, graphs)? + self.smiles.append(&other.smiles, graphs)?;
        for (name, values) in &other.columns {
            let index = self.column(without_nul(name))?;
            self.bytes += self.columns[index].1.append(values, graphs)?;
        }
        for (earlier, skipped) in other.skipped.iter().enumerate() {
            self.skip(graphs + skipped.record - earlier, place(skipped.error.clone()))?;
        }
        Ok(())
    }
}

fn folded(name: &str) -> String {
    name.trim().to_lowercase()
}

fn without_nul(text: &str) -> &str {
    &text[..text.len() - 1]
}

impl Database {
    /// Whether the graphs were read from molecules, so that patterns have a SMARTS and a SMILES.
    pub fn holds_molecules(&self) -> bool {
        self.notes.chemistry.is_some()
    }

    /// The name that the input gave a graph.
    pub fn name(&self, graph: usize) -> Option<&str> {
        self.text(self.notes.names, graph)
    }

    /// A graph's place among the records of the input, from 0. It is `graph` unless records were skipped.
    pub fn record_number(&self, graph: usize) -> usize {
        let skipped = &self.notes.skipped;
        let (mut low, mut high) = (0, skipped.len());
        while low < high {
            let middle = low.midpoint(high);
            // The skipped record has this many graphs before it.
            if skipped[middle].record - middle <= graph { low = middle + 1 } else { high = middle }
        }
        graph + low
    }

    /// The records that were left out, in input order.
    pub fn skipped(&self) -> &[Skipped] {
        &self.notes.skipped
    }

    /// The names of a table's columns, without that of the SMILES, or of an SD file's data fields.
    pub fn column_names(&self) -> impl ExactSizeIterator<Item = &str> {
        self.notes.columns.iter().map(|(name, _)| without_nul(name))
    }

    /// The place among [`Database::column_names`] of a name in any letter case. An exact match comes first.
    ///
    /// # Errors
    /// If there is no such column. The message lists the columns.
    pub fn find_column(&self, name: &str) -> Result<usize> {
        self.notes.find_column(name).ok_or_else(|| no_such_column(name, self.column_names()))
    }

    /// What a column holds for a graph, without outer blanks, or `None` if that is nothing.
    pub fn value(&self, column: usize, graph: usize) -> Option<&str> {
        self.text(Slot::Column(column), graph)
    }

    pub(crate) fn text(&self, slot: Slot, graph: usize) -> Option<&str> {
        self.notes.get(slot, graph).map(without_nul)
    }

    pub(crate) fn notes(&self) -> &Notes {
        &self.notes
    }

    /// Takes the names from a column.
    pub(crate) fn name_by(&mut self, column: &str) -> Result<()> {
        self.notes.names = Slot::Column(self.find_column(column)?);
        Ok(())
    }
}

pub(crate) fn no_such_column<'a>(name: &str, columns: impl ExactSizeIterator<Item = &'a str>) -> Error {
    const LISTED: usize = 40;
    let more = if columns.len() > LISTED { ", ..." } else { "" };
    let names: Vec<_> = columns.take(LISTED).map(|name| format!("`{}`", name.escape_debug())).collect();
    let known = if names.is_empty() {
        "the input has none".into()
    } else {
        format!("the columns are {}", names.join(", "))
    };
    Error::argument(format!("there is no column `{name}`; {known}{more}"))
}

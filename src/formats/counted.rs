//! Reads the counted layout: `#name`, the number of vertices, their labels, the number of edges, and
//! the edges as two vertices from 0 and a label.

use super::chunks::{Chunk, Records};
use super::molecules::Molecules;
use super::text::{Lines, check_encoding, decoded, line_starts_backwards, number, quoted, trimmed, words};
use super::tve::label;
use crate::chem::{Atom, Order, atomic_number};
use crate::error::{Error, Result};
use crate::graph::{Draft, Slot};

pub(super) struct Counted {
    /// The labels are element symbols and bond orders.
    pub(super) molecules: bool,
}

fn is_start(line: &[u8]) -> bool {
    trimmed(line).starts_with(b"#")
}

fn bond_order(word: &[u8]) -> Option<Order> {
    Order::of_label(number(word)?)
}

/// Whether the labels in a text are element symbols and bond orders.
pub(super) fn looks_like_molecules(text: &[u8]) -> bool {
    let (mut lines, mut atoms, mut others) = (Lines::new(text), 0, 0);
    while let Some(line) = lines.next_filled() {
        let mut words = words(line);
        match [(); 3].map(|()| words.next()) {
            _ if is_start(line) => {}
            [Some(word), None, _] if number::<i64>(word).is_some() => {}
            [Some(word), None, _] if word[0].is_ascii_uppercase() && atomic_number(word).is_some() => {
                atoms += 1
            }
            [_, _, Some(word)] if bond_order(word).is_some() => {}
            _ => others += 1,
        }
    }
    // A rare fault is a bad record, and no reason to take the whole file for something else.
    atoms > 100 * others
}

impl Records for Counted {
    fn last_start(&self, text: &[u8]) -> Option<usize> {
        line_starts_backwards(text).find(|&start| Lines::new(&text[start..]).next().is_some_and(is_start))
    }

    fn parse(&self, text: &[u8], chunk: &mut Chunk) -> Result<()> {
        let mut reader = Reader {
            lines: Lines::new(text),
            molecules: Molecules::default(),
            draft: Draft::default(),
            edge_lines: Vec::new(),
        };
        while let Some(first) = reader.lines.next_filled() {
            let start = reader.lines.number;
            let added = reader.record(first, self.molecules, chunk);
            chunk.end_record(added.map_err(|error| error.or_at_line(start)))?;
            while reader.next_of_record().is_some() {}
        }
        chunk.lines = reader.lines.number;
        Ok(())
    }
}

struct Reader<'a> {
    lines: Lines<'a>,
    molecules: Molecules,
    draft: Draft,
    edge_lines: Vec<u64>,
}

impl<'a> Reader<'a> {
    fn next_of_record(&mut self) -> Option<&'a [u8]> {
        let mut ahead = self.lines.clone();
        let line = ahead.next_filled().filter(|line| !is_start(line))?;
        self.lines = ahead;
        Some(line)
    }

    /// Reads the record's next line with `parse`.
    fn expect<T>(&mut self, what: &str, parse: impl FnOnce(&'a [u8]) -> Option<T>) -> Result<T> {
        let line = self.next_of_record();
        line.and_then(parse).ok_or_else(|| {
            let found = line.map_or("the end of the record".into(), quoted);
            Error::input(format!("expected {what}, found {found}")).at_line(self.lines.number)
        })
    }

    fn record(&mut self, first: &[u8], is_molecule: bool, chunk: &mut Chunk) -> Result<()> {
        let Some(name) = first.strip_prefix(b"#") else {
            return Err(Error::input(format!("expected `#NAME` to start a graph, found {}", quoted(first))));
        };
        check_encoding(name)?;
        self.molecules.model.molecule.clear();
        self.draft.clear();
        self.edge_lines.clear();
        let vertices: u32 = self.expect("the number of vertices", number)?;
        for _ in 0..vertices {
            if is_molecule {
                let element = self.expect(
                    "an element symbol (other labels need the format counted-graphs)",
                    atomic_number,
                )?;
                self.molecules.model.molecule.add_atom(Atom::of(element))?;
            } else {
                let word =
                    self.expect("a vertex label", |line| words(line).nth(1).is_none().then_some(line))?;
                let label =
                    label(word, &mut chunk.graphs).map_err(|error| error.at_line(self.lines.number))?;
                chunk.make_room(&mut self.draft, 1)?;
                self.draft.vertex_labels.push(label);
            }
        }
        for _ in 0..self.expect("the number of edges", number::<u32>)? {
            let (a, b, word) = self.expect("an edge as `VERTEX VERTEX LABEL`", |line| {
                let mut words = words(line);
                let edge = (number::<u32>(words.next()?)?, number::<u32>(words.next()?)?, words.next());
                words.next().is_none().then_some(edge)
            })?;
            let added = self.edge((a, b, word), vertices, is_molecule, chunk);
            added.map_err(|error| error.at_line(self.lines.number))?;
        }
        if let Some(line) = self.next_of_record() {
            let cause = format!("the graph has all its edges, but {} follows", quoted(line));
            return Err(Error::input(cause).at_line(self.lines.number));
        }
        if is_molecule {
            // As in the other layouts of graphs, an edge may be listed in both directions.
            self.molecules.model.molecule.drop_repeated_bonds();
            self.molecules.add(chunk)?;
        } else {
            chunk.graphs.push(&mut self.draft, |edge, error| error.at_line(self.edge_lines[edge]))?;
        }
        chunk.graphs.annotate(Slot::Title, &decoded(trimmed(name)))
    }

    fn edge(
        &mut self,
        (a, b, word): (u32, u32, Option<&[u8]>),
        vertices: u32,
        is_molecule: bool,
        chunk: &mut Chunk,
    ) -> Result<()> {
        if a.max(b) >= vertices {
            let cause =
                format!("the edge names vertex {}, but this graph has {vertices}, counted from 0", a.max(b));
            return Err(Error::input(cause));
        }
        if is_molecule {
            let word = word.unwrap_or_default();
            let unknown =
                || Error::input(format!("expected a bond order from 1 to 4, found {}", quoted(word)));
            return self.molecules.model.molecule.add_bond(a, b, bond_order(word).ok_or_else(unknown)?);
        }
        let word = word.filter(|_| !chunk.options.ignore_edge_labels).unwrap_or(b"0");
        let label = label(word, &mut chunk.graphs)?;
        chunk.make_room(&mut self.draft, 1)?;
        self.draft.edges.push((a, b, label));
        self.edge_lines.try_reserve(1)?;
        self.edge_lines.push(self.lines.number);
        Ok(())
    }
}

//! Reads the `t`/`v`/`e` layout of Gaston and gSpan, and of FSG, which writes `u` for `e`.

use std::collections::HashMap;

use super::chunks::{Chunk, Records};
use super::text::{
    BYTE_ORDER_MARK, after_line_end, check_encoding, decoded, is_blank, is_line_end, line_length, quoted,
    words,
};
use crate::error::{Error, ErrorKind, Result};
use crate::graph::{DatabaseBuilder, Draft, Label, LabelId};

pub(super) struct Tve;

/// The lines between two looks at the memory.
const STRIDE: usize = 256;

impl Records for Tve {
    fn last_start(&self, text: &[u8]) -> Option<usize> {
        memchr::memrchr_iter(b't', text).find_map(|at| {
            let before = text[..at].iter().rposition(|&byte| !is_blank(byte))?;
            is_line_end(text[before]).then_some(before + 1)
        })
    }

    fn parse(&self, text: &[u8], chunk: &mut Chunk) -> Result<()> {
        let mut parser = Parser {
            chunk,
            in_graph: false,
            fault: None,
            draft: Draft::default(),
            edge_lines: Vec::new(),
            indices: HashMap::new(),
        };
        let mut rest = text;
        while !rest.is_empty() && !parser.chunk.ends_input {
            if parser.chunk.lines.is_multiple_of(STRIDE as u64) {
                parser.make_room()?;
            }
            parser.chunk.lines += 1;
            let length = match parser.plain_line(rest) {
                Some(length) => length,
                None => {
                    let length = line_length(rest);
                    parser.line(&rest[..length])?;
                    length
                }
            };
            rest = after_line_end(&rest[length..]);
        }
        parser.end_graph()
    }
}

struct Parser<'a, 'b> {
    chunk: &'a mut Chunk<'b>,
    in_graph: bool,
    /// The first fault of a graph that is to be skipped.
    fault: Option<Error>,
    /// Until the graph ends, its edges hold the input's vertex ids: an edge may precede its vertices.
    draft: Draft,
    edge_lines: Vec<u64>,
    /// The index of each vertex id, filled once the ids stop being consecutive.
    indices: HashMap<u32, u32>,
}

impl Parser<'_, '_> {
    /// Makes room for the next `STRIDE` lines.
    fn make_room(&mut self) -> Result<()> {
        let Self { chunk, draft, edge_lines, indices, .. } = self;
        chunk.make_room(draft, STRIDE)?;
        edge_lines.try_reserve(STRIDE)?;
        if !indices.is_empty() {
            indices.try_reserve(STRIDE)?;
        }
        Ok(())
    }

    /// Takes a `v` or `e` line of short numbers and single spaces, as programs write them, and returns
    /// its length. Every other line is left to `line`.
    #[inline]
    fn plain_line(&mut self, text: &[u8]) -> Option<usize> {
        let window: &[u8; 32] = text.first_chunk().filter(|_| self.in_graph)?;
        let mut at = 1;
        let mut number = || {
            let digit =
                |at: usize| Some(u32::from(window[at % 32].wrapping_sub(b'0'))).filter(|&digit| digit < 10);
            let mut value = digit(at + 1).filter(|_| window[at % 32] == b' ')?;
            let limit = at + 9;
            at += 2;
            while let Some(digit) = digit(at).filter(|_| at < limit) {
                value = value * 10 + digit;
                at += 1;
            }
            Some(value)
        };
        match window[0] {
            b'v' => {
                let (id, label) = (number()?, number()?);
                if !is_line_end(window[at % 32]) || !self.continues_ids(id) {
                    return None;
                }
                self.draft.vertex_ids.push(id);
                self.draft.vertex_labels.push(self.chunk.graphs.number(label as i32));
            }
            b'e' | b'u' => {
                let (a, b, label) = (number()?, number()?, number()?);
                if !is_line_end(window[at % 32]) {
                    return None;
                }
                let label = if self.chunk.options.ignore_edge_labels { 0 } else { label };
                self.draft.edges.push((a, b, self.chunk.graphs.number(label as i32)));
                self.edge_lines.push(self.chunk.lines);
            }
            _ => return None,
        }
        Some(at)
    }

    #[inline]
    fn continues_ids(&self, id: u32) -> bool {
        self.indices.is_empty()
            && self.draft.vertex_ids.last().is_none_or(|last| last.checked_add(1) == Some(id))
    }

    fn line(&mut self, line: &[u8]) -> Result<()> {
        // Files that were joined with `cat` carry a mark in the middle too.
        let line = line.strip_prefix(BYTE_ORDER_MARK).unwrap_or(line);
        let mut words = words(line);
        let Some(first) = words.next().filter(|word| word[0] != b'#') else { return Ok(()) };
        if let [b't', attached @ ..] = first {
            self.end_graph()?;
            let mut words = std::iter::once(attached).filter(|word| !word.is_empty()).chain(words);
            self.chunk.ends_input =
                matches!((words.next(), words.next()), (Some(b"#"), Some(b"-1")) | (Some(b"#-1"), _));
            self.in_graph = !self.chunk.ends_input;
            return Ok(());
        }
        let mut words = words.take_while(|word| word[0] != b'#').fuse();
        let fields = [(); 4].map(|()| words.next());
        let malformed =
            |expected: &str| Err(Error::input(format!("expected {expected}, found {}", quoted(line))));
        let result = match (first, fields) {
            (b"v" | b"e" | b"u", _) if !self.in_graph => malformed("a `t` line to start the first graph"),
            (b"v", [Some(id), Some(label), None, _]) => self.vertex(id, label),
            (b"v", _) => malformed("`v ID LABEL`"),
            (b"e" | b"u", [Some(a), Some(b), label, None]) => self.edge(a, b, label.unwrap_or(b"0")),
            (b"e" | b"u", _) => malformed("`e ID ID LABEL`"),
            _ => malformed("a `t`, `v` or `e` line"),
        };
        match result.map_err(|error| error.at_line(self.chunk.lines)) {
            Err(error)
                if self.in_graph
                    && self.chunk.options.skip_invalid
                    && error.kind() != ErrorKind::OutOfMemory =>
            {
                self.fault.get_or_insert(error);
                Ok(())
            }
            result => result,
        }
    }

    fn vertex(&mut self, id: &[u8], word: &[u8]) -> Result<()> {
        let (id, label) = (vertex_id(id)?, label(word, &mut self.chunk.graphs)?);
        if !self.continues_ids(id) {
            if self.indices.is_empty() {
                self.indices.try_reserve(self.draft.vertex_ids.len() + STRIDE)?;
                self.indices.extend(self.draft.vertex_ids.iter().copied().zip(0..));
            }
            if self.indices.insert(id, self.draft.vertex_ids.len() as u32).is_some() {
                return Err(Error::input(format!("vertex {id} is defined twice in this graph")));
            }
        }
        self.draft.vertex_ids.push(id);
        self.draft.vertex_labels.push(label);
        Ok(())
    }

    fn edge(&mut self, a: &[u8], b: &[u8], word: &[u8]) -> Result<()> {
        let word = if self.chunk.options.ignore_edge_labels { b"0" } else { word };
        let edge = (vertex_id(a)?, vertex_id(b)?, label(word, &mut self.chunk.graphs)?);
        self.draft.edges.push(edge);
        self.edge_lines.push(self.chunk.lines);
        Ok(())
    }

    fn end_graph(&mut self) -> Result<()> {
        if !std::mem::take(&mut self.in_graph) {
            return Ok(());
        }
        let added = self.fault.take().map_or_else(|| self.add_graph(), Err);
        self.draft.clear();
        self.edge_lines.clear();
        // Clearing takes time in the table's capacity, which one huge graph must not pass on to the rest.
        if !self.indices.is_empty() {
            self.indices.clear();
            self.indices.shrink_to(STRIDE);
        }
        self.chunk.end_record(added)
    }

    fn add_graph(&mut self) -> Result<()> {
        let Self { draft, indices, edge_lines, .. } = self;
        let (first, count) = (draft.vertex_ids.first().copied().unwrap_or(0), draft.vertex_ids.len() as u32);
        for (edge, &line) in draft.edges.iter_mut().zip(&*edge_lines) {
            for end in [&mut edge.0, &mut edge.1] {
                let index =
                    if indices.is_empty() { end.checked_sub(first) } else { indices.get(end).copied() };
                *end = index.filter(|&index| index < count).ok_or_else(|| {
                    Error::input(format!("the edge names vertex {end}, which this graph does not have"))
                        .at_line(line)
                })?;
            }
        }
        self.chunk.graphs.push(draft, |edge, error| error.at_line(edge_lines[edge]))
    }
}

pub(super) fn label(word: &[u8], graphs: &mut DatabaseBuilder) -> Result<LabelId> {
    check_encoding(word)?;
    let text = decoded(word);
    if word.contains(&0) || text.contains(char::is_control) {
        return Err(Error::input(format!("the label {} is not printable text", quoted(word))));
    }
    Ok(graphs.label(&Label::parse(&text)))
}

fn vertex_id(word: &[u8]) -> Result<u32> {
    str::from_utf8(word).ok().and_then(|text| text.parse().ok()).ok_or_else(|| {
        Error::input(format!("the vertex id {} is not a whole number from 0 to {}", quoted(word), u32::MAX))
    })
}

#[cfg(test)]
mod tests;

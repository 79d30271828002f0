//! Patterns as `t`, `v` and `e` lines, in the layouts of Gaston and of gSpan.

use super::cells::push_number;
use crate::graph::{Database, Edge, Pattern};

pub(super) struct LineWriter<'a> {
    database: &'a Database,
    is_gspan: bool,
    vertex_lines: Lines<i32>,
    edge_lines: Lines<Edge>,
}

/// The lines of the last pattern. The next one mostly starts with the same, so they are not formatted again.
struct Lines<T> {
    items: Vec<T>,
    ends: Vec<usize>,
    text: Vec<u8>,
}

impl<T: Copy + PartialEq> Lines<T> {
    fn new() -> Self {
        Self { items: Vec::new(), ends: Vec::new(), text: Vec::new() }
    }

    fn update(&mut self, items: &[T], format: impl Fn(usize, &T, &mut Vec<u8>)) -> &[u8] {
        let same = self.items.iter().zip(items).take_while(|(old, new)| old == new).count();
        self.items.truncate(same);
        self.ends.truncate(same);
        self.text.truncate(self.ends.last().copied().unwrap_or(0));
        for (index, item) in items.iter().enumerate().skip(same) {
            format(index, item, &mut self.text);
            self.items.push(*item);
            self.ends.push(self.text.len());
        }
        &self.text
    }
}

/// Ends a line with a label. Only a negative one can stand for a word.
pub(in crate::formats) fn push_label(text: &mut Vec<u8>, label: i32, database: &Database) {
    match (label < 0).then(|| database.label_text(label)).flatten() {
        Some(word) => text.extend(b" ".iter().chain(word.as_bytes())),
        None => push_number(text, " ", label),
    }
    text.push(b'\n');
}

impl<'a> LineWriter<'a> {
    pub(super) fn new(database: &'a Database, is_gspan: bool) -> Self {
        Self { database, is_gspan, vertex_lines: Lines::new(), edge_lines: Lines::new() }
    }

    #[inline]
    pub(super) fn write(&mut self, id: u64, pattern: &Pattern<'_>, out: &mut Vec<u8>) {
        if self.is_gspan {
            push_number(out, "t # ", id);
            push_number(out, " * ", pattern.support());
        } else {
            push_number(out, "# ", pattern.support());
            push_number(out, "\nt ", id + 1);
        }
        out.push(b'\n');
        out.extend_from_slice(self.vertex_lines.update(pattern.vertex_labels(), |vertex, &label, text| {
            push_number(text, "v ", vertex);
            push_label(text, label, self.database);
        }));
        out.extend_from_slice(self.edge_lines.update(pattern.edges(), |_, edge, text| {
            push_number(text, "e ", edge.from);
            push_number(text, " ", edge.to);
            push_label(text, edge.label, self.database);
        }));
        if let Some(ids) = pattern.graph_ids() {
            out.push(b'x');
            ids.iter().for_each(|&id| push_number(out, " ", self.database.record_number(id as usize)));
            out.push(b'\n');
        }
        out.extend(self.is_gspan.then_some(b'\n'));
    }
}

//! Rows of named cells, as CSV or as JSON lines.

pub(super) fn push_number(text: &mut Vec<u8>, before: &str, number: impl itoa::Integer) {
    text.extend_from_slice(before.as_bytes());
    text.extend_from_slice(itoa::Buffer::new().format(number).as_bytes());
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Syntax {
    Csv,
    Json,
}

impl Syntax {
    /// Writes the line of names that CSV starts with.
    pub(super) fn header<'a>(self, names: impl IntoIterator<Item = &'a str>, text: &mut Vec<u8>) {
        if self == Self::Csv {
            let mut row = self.row(text);
            names.into_iter().for_each(|name| row.cell(name).text(name));
            row.end();
        }
    }

    pub(super) fn row(self, text: &mut Vec<u8>) -> Row<'_> {
        Row { syntax: self, text, is_started: false }
    }
}

/// A row that is being written: `cell` and one value for each column, then `end`.
pub(super) struct Row<'a> {
    syntax: Syntax,
    pub(super) text: &'a mut Vec<u8>,
    is_started: bool,
}

impl Row<'_> {
    /// Starts a cell. Its name needs no escapes.
    pub(super) fn cell(&mut self, name: &str) -> &mut Self {
        let is_first = !std::mem::replace(&mut self.is_started, true);
        match self.syntax {
            Syntax::Csv => self.text.extend((!is_first).then_some(b',')),
            Syntax::Json => {
                self.text.extend_from_slice(if is_first { b"{\"" } else { b",\"" });
                self.text.extend_from_slice(name.as_bytes());
                self.text.extend_from_slice(b"\":");
            }
        }
        self
    }

    pub(super) fn end(self) {
        self.text.extend_from_slice(if self.syntax == Syntax::Json { b"}\n" } else { b"\n" });
    }

    pub(super) fn number(&mut self, number: impl itoa::Integer) {
        push_number(self.text, "", number);
    }

    /// A finite number, with as many digits as it takes to read it back.
    pub(super) fn real(&mut self, number: f64) {
        serde_json::to_writer(&mut *self.text, &number).expect("a vector takes every write");
    }

    pub(super) fn text(&mut self, text: &str) {
        match self.syntax {
            Syntax::Json => serde_json::to_writer(&mut *self.text, text).expect("a vector takes every write"),
            Syntax::Csv if text.contains([',', '"', '\n', '\r']) => {
                self.quoted(|out| out.extend_from_slice(text.replace('"', "\"\"").as_bytes()));
            }
            Syntax::Csv => self.text.extend_from_slice(text.as_bytes()),
        }
    }

    /// Text that needs no escapes in either syntax.
    pub(super) fn quoted(&mut self, write: impl FnOnce(&mut Vec<u8>)) {
        self.text.push(b'"');
        write(self.text);
        self.text.push(b'"');
    }

    /// An array in JSON; in CSV the items stand between `separator`s.
    pub(super) fn list<T>(
        &mut self,
        separator: u8,
        items: impl IntoIterator<Item = T>,
        mut write: impl FnMut(&mut Self, T),
    ) {
        let is_json = self.syntax == Syntax::Json;
        self.text.extend(is_json.then_some(b'['));
        for (index, item) in items.into_iter().enumerate() {
            if index > 0 {
                self.text.push(if is_json { b',' } else { separator });
            }
            write(self, item);
        }
        self.text.extend(is_json.then_some(b']'));
    }

    pub(super) fn numbers<T: itoa::Integer>(&mut self, numbers: &[T]) {
        self.list(b' ', numbers, |row, &number| row.number(number));
    }
}

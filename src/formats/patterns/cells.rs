//! Rows of named cells, as CSV or as JSON lines.

pub(in crate::formats) fn push_number(text: &mut Vec<u8>, before: &str, number: impl itoa::Integer) {
    text.extend_from_slice(before.as_bytes());
    text.extend_from_slice(itoa::Buffer::new().format(number).as_bytes());
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::formats) enum Syntax {
    Csv,
    Json,
}

impl Syntax {
    /// Writes the line of names that CSV starts with.
    pub(in crate::formats) fn header<'a>(self, names: impl IntoIterator<Item = &'a str>, text: &mut Vec<u8>) {
        if self == Self::Csv {
            let mut row = self.row(text);
            names.into_iter().for_each(|name| row.cell(name).text(name));
            row.end();
        }
    }

    pub(in crate::formats) fn row(self, text: &mut Vec<u8>) -> Row<'_> {
        Row { syntax: self, text, is_started: false }
    }
}

/// A row that is being written: `cell` and one value for each column, then `end`.
pub(in crate::formats) struct Row<'a> {
    syntax: Syntax,
    pub(in crate::formats) text: &'a mut Vec<u8>,
    is_started: bool,
}

impl Row<'_> {
    /// Starts a cell. Its name needs no escapes.
    pub(in crate::formats) fn cell(&mut self, name: &str) -> &mut Self {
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

    pub(in crate::formats) fn end(self) {
        self.text.extend_from_slice(if self.syntax == Syntax::Json { b"}\n" } else { b"\n" });
    }

    pub(in crate::formats) fn number(&mut self, number: impl itoa::Integer) {
        push_number(self.text, "", number);
    }

    /// A finite number, with as many digits as it takes to read it back.
    pub(in crate::formats) fn real(&mut self, number: f64) {
        serde_json::to_writer(&mut *self.text, &number).expect("a vector takes every write");
    }

    /// Text that stays text. In CSV an apostrophe keeps a spreadsheet from taking it for a formula.
    pub(in crate::formats) fn text(&mut self, text: &str) {
        if self.syntax == Syntax::Json {
            return serde_json::to_writer(&mut *self.text, text).expect("a vector takes every write");
        }
        let is_formula =
            text.trim_start().starts_with(['=', '+', '-', '@']) && !text.parse().is_ok_and(f64::is_finite);
        let quote = text.contains([',', ';', '\t', '"', '\n', '\r']).then_some(b'"');
        self.text.extend(quote.into_iter().chain(is_formula.then_some(b'\'')));
        match quote {
            Some(_) => self.text.extend_from_slice(text.replace('"', "\"\"").as_bytes()),
            None => self.text.extend_from_slice(text.as_bytes()),
        }
        self.text.extend(quote);
    }

    /// An array in JSON. In CSV the texts stand between bars, and a backslash escapes a bar or a backslash.
    pub(in crate::formats) fn texts<'t>(&mut self, texts: impl Iterator<Item = Option<&'t str>>) {
        if self.syntax == Syntax::Json {
            return self.list(b'|', texts, |row, text| match text {
                Some(text) => row.text(text),
                None => row.text.extend_from_slice(b"null"),
            });
        }
        let mut joined = String::new();
        for (index, text) in texts.enumerate() {
            joined.extend((index > 0).then_some('|'));
            for letter in text.unwrap_or_default().chars() {
                joined.extend(matches!(letter, '|' | '\\').then_some('\\').into_iter().chain([letter]));
            }
        }
        self.text(&joined);
    }

    /// Text that needs no escapes in either syntax.
    pub(in crate::formats) fn quoted(&mut self, write: impl FnOnce(&mut Vec<u8>)) {
        self.text.push(b'"');
        write(self.text);
        self.text.push(b'"');
    }

    /// An array in JSON; in CSV the items stand between `separator`s.
    pub(in crate::formats) fn list<T>(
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

    pub(in crate::formats) fn numbers<T: itoa::Integer>(&mut self, numbers: &[T]) {
        self.list(b' ', numbers, |row, &number| row.number(number));
    }
}

//! Reads pattern files back. Tables and JSON lines that have a `code` are read by that alone, wherever it stands.

use std::collections::BTreeMap;
use std::fs::File;
use std::io::{self, Cursor, Read};
use std::path::Path;

use serde_json::value::RawValue;

use super::content;
use crate::canon::{Code, CodeKind};
use crate::error::{Error, Result};
use crate::formats::chunks::{self, Chunk, Records};
use crate::formats::detect::Head;
use crate::formats::rows::{Fault, Row, Separator, is_formula_error};
use crate::formats::text::{
    Lines, decoded, is_blank, is_line_end, line_starts_backwards, quoted, trimmed, words,
};
use crate::formats::{ReadOptions, decode};
use crate::graph::{Database, DatabaseBuilder};

impl Database {
    /// Loads patterns, each as a graph, from a file of any [`OutputFormat`](crate::OutputFormat) or a list of
    /// codes. A table of mined patterns without its codes is read by its SMILES, as fragments. Anything else
    /// is loaded as [`Database::open`] does. A bad code is an error even with `skip_invalid`.
    ///
    /// # Errors
    /// As [`Database::open`].
    pub fn open_patterns(path: impl AsRef<Path>, options: &ReadOptions) -> Result<Self> {
        let name = path.as_ref().display().to_string();
        let file = File::open(path).map_err(|error| Error::from(error).in_file(&name))?;
        Self::read_patterns(file, &name, options)
    }

    /// As [`Database::open_patterns`], from a stream or a buffer; `name` stands for it in errors.
    ///
    /// # Errors
    /// As [`Database::open`].
    pub fn read_patterns(source: impl Read + Send, name: &str, options: &ReadOptions) -> Result<Self> {
        load(Box::new(source), name, options).map_err(|error| error.in_file(name))
    }
}

fn load(source: decode::Source, name: &str, options: &ReadOptions) -> Result<Database> {
    let mut source = decode::text(source)?;
    let head = Head::read(&mut source)?;
    if head.is_whole {
        source = Box::new(io::empty());
    }
    let found =
        Layout::find(head.lines()).filter(|(layout, rest)| layout.applies(head.lines(), rest, options));
    let Some((layout, rest)) = found else {
        refuse_table_without_codes(head.lines(), options)?;
        let source = Cursor::new(&head.text).chain(source);
        if content::holds_fragments(head.lines(), options) {
            return crate::formats::load::load(Box::new(source), name, options, true);
        }
        if Lines::new(head.lines()).any(|line| words(line).next() == Some(b"v")) {
            return Database::read(WithoutGraphIds { source, at_line_start: true }, name, options);
        }
        return Database::read(source, name, options);
    };
    let mut source = Cursor::new(&head.text[head.lines().len() - rest.rest.len()..]).chain(source);
    Ok(chunks::load(&mut source, name, &layout, (DatabaseBuilder::new(), rest.number), options)?.build())
}

/// Such a table would otherwise be reported as one without SMILES.
fn refuse_table_without_codes(text: &[u8], options: &ReadOptions) -> Result<()> {
    let header = Lines::new(text).next().unwrap_or_default().to_ascii_lowercase();
    let has = |name: &[u8]| {
        header.split(|byte| b",;|\t".contains(byte)).any(|cell| unquoted(trimmed(cell)) == name)
    };
    if has(b"support") && !has(b"smiles") && !content::names_layout(options) && !content::is_database(text) {
        return Err(Error::input("the table has no column `code`, which holds the patterns").at_line(1));
    }
    Ok(())
}

/// Turns the `x` lines of gSpan's layout into comments.
struct WithoutGraphIds<R> {
    source: R,
    at_line_start: bool,
}

impl<R: Read> Read for WithoutGraphIds<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let length = self.source.read(buffer)?;
        for byte in &mut buffer[..length] {
            if self.at_line_start && *byte == b'x' {
                *byte = b'#';
            }
            self.at_line_start = is_line_end(*byte) || (self.at_line_start && is_blank(*byte));
        }
        Ok(length)
    }
}

/// Where the codes of a file stand.
enum Layout {
    /// First on each line.
    List,
    Json,
    Table {
        separator: Separator,
        column: usize,
        header: Vec<Vec<u8>>,
    },
}

fn starts_as_code(text: &[u8]) -> bool {
    CodeKind::ALL
        .iter()
        .any(|kind| text.strip_prefix(kind.name().as_bytes()).is_some_and(|rest| rest.starts_with(b":")))
}

fn is_content(line: &[u8]) -> bool {
    !line.is_empty() && (!line.starts_with(b"#") || is_formula_error(line))
}

impl Layout {
    /// The layout, and the lines after its header.
    fn find(text: &[u8]) -> Option<(Self, Lines<'_>)> {
        let first = Lines::new(text).map(trimmed).find(|line| is_content(line))?;
        // An array is refused as JSON, not as a SMILES.
        if first.starts_with(b"{") || first.starts_with(b"[{") || first == b"[" {
            return Some((Self::Json, Lines::new(text)));
        }
        if starts_as_code(unquoted(first)) || first.starts_with(b"error: ") {
            return Some((Self::List, Lines::new(text)));
        }
        [b',', b'\t', b';', b'|'].into_iter().find_map(|byte| Self::find_header(text, Separator::Byte(byte)))
    }

    /// Whether `text` is to be read by its codes. A table of molecules can have columns `code` and `support`.
    fn applies(&self, text: &[u8], rest: &Lines, options: &ReadOptions) -> bool {
        let Self::Table { separator, column, .. } = *self else { return true };
        let (mut lines, mut row, mut is_empty) = (rest.clone(), Row::default(), true);
        while row.read(&mut lines, separator, 0) {
            if starts_as_code(row.cell(column)) {
                return options.smiles_column.is_none()
                    || content::smiles_column(text, options).is_none_or(|name| name == "code");
            }
            is_empty = false;
        }
        !content::is_database(text) && (is_empty || !content::names_layout(options))
    }

    /// A title or a `sep=` line may stand above the header. Other tables can have a column `code` too.
    fn find_header(text: &[u8], separator: Separator) -> Option<(Self, Lines<'_>)> {
        let (mut lines, mut row) = (Lines::new(text), Row::default());
        for _ in 0..10 {
            row.read(&mut lines, separator, 0);
            let find = |name: &[u8]| row.cells.iter().position(|cell| cell.eq_ignore_ascii_case(name));
            let Some(column) = find(b"code") else { continue };
            let (is_ours, header) =
                (find(b"support").is_some(), row.cells.iter().map(|cell| cell.to_vec()).collect());
            let is_empty = !row.read(&mut lines.clone(), separator, 0);
            return (is_ours || is_empty || starts_as_code(row.cell(column)))
                .then_some((Self::Table { separator, column, header }, lines));
        }
        None
    }
}

fn unquoted(text: &[u8]) -> &[u8] {
    text.strip_prefix(b"\"").map_or(text, |rest| rest.strip_suffix(b"\"").unwrap_or(rest))
}

fn add(code: &[u8], chunk: &mut Chunk) -> Result<()> {
    // A field takes two bytes of text or more, and is held as a field, in a graph and in a draft.
    chunk.account(code.len() * 32)?;
    if !starts_as_code(code) {
        return Err(Error::input(format!(
            "expected a code such as `dfs:(0,1,6,1,8)`, found {}",
            quoted(code)
        )));
    }
    if code.windows(2).any(|pair| pair == b") ") {
        return Err(Error::input(
            "the code is followed by more text; a pattern has one code and is connected",
        ));
    }
    chunk.graphs.add(&decoded(code).parse::<Code>()?.decode(), chunk.options.ignore_edge_labels)
}

fn code_in_json(line: &[u8]) -> Result<String> {
    let line = decoded(line);
    let object: BTreeMap<String, &RawValue> = serde_json::from_str(&line).map_err(|error| {
        Error::input(format!(
            "expected a JSON object on each line; the fault is at column {}",
            error.column()
        ))
    })?;
    let code = object.get("code").and_then(|code| serde_json::from_str(code.get()).ok());
    code.ok_or_else(|| Error::input("the object has no string named `code`"))
}

impl Records for Layout {
    fn last_start(&self, text: &[u8]) -> Option<usize> {
        let whole = &text[..line_starts_backwards(text).next()?];
        let Self::Table { separator, .. } = self else { return Some(whole.len()) };
        let (mut lines, mut row, mut start) = (Lines::new(whole), Row::default(), None);
        while row.read(&mut lines, *separator, 0) {
            if row.fault == Some(Fault::Unfinished) {
                return start;
            }
            start = Some(whole.len() - lines.rest.len());
        }
        Some(whole.len())
    }

    fn parse(&self, text: &[u8], chunk: &mut Chunk) -> Result<()> {
        let mut lines = Lines::new(text);
        if let Self::Table { separator, column, header } = self {
            let mut row = Row::default();
            while row.read(&mut lines, *separator, 0) {
                // Files that were joined with `cat` repeat their header.
                if row.is_comment()
                    || row.cells.iter().map(|cell| &cell[..]).eq(header.iter().map(Vec::as_slice))
                {
                    continue;
                }
                let added = match row.fault {
                    Some(_) => Err(Error::input("a cell opens a quote and does not end with one")),
                    None => add(row.cell(*column), chunk),
                };
                added.map_err(|error| error.at_line(row.line))?;
            }
        }
        while let Some(line) = lines.next().map(trimmed) {
            let added = match self {
                _ if !is_content(line) => continue,
                Self::Json => code_in_json(line).and_then(|code| add(code.as_bytes(), chunk)),
                _ => add(unquoted(line.split(|&byte| byte == b'\t').next().unwrap_or(line)), chunk),
            };
            added.map_err(|error| error.at_line(lines.number))?;
        }
        chunk.lines = lines.number;
        Ok(())
    }
}

//! Splits a table into rows and cells. Unlike most CSV readers, it refuses a quote that is not closed,
//! which would swallow the rows after it.

use std::borrow::Cow;

use super::chunks::MAX_LINE_BYTES;
use super::text::{BYTE_ORDER_MARK, Lines, after_line_end, is_blank, is_line_end, line_length, trimmed};

/// What separates cells.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Separator {
    /// Any run of blanks, as in a SMILES file. Quotes mean nothing.
    Blanks,
    Byte(u8),
}

#[derive(Clone, Debug, Default)]
pub(super) struct Row<'a> {
    /// Trimmed, and without the empty cells at the end.
    pub(super) cells: Vec<Cow<'a, [u8]>>,
    /// The first line.
    pub(super) line: u64,
    pub(super) fault: Option<Fault>,
    /// The rest of the line from a quote that is at fault.
    misquoted: &'a [u8],
    /// Whether empty cells stood at the end.
    pub(super) is_padded: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Fault {
    /// The text ends inside quotes.
    Unfinished,
    /// A closing quote is followed by more of the cell, or is too far away.
    StrayQuote,
    TooManyCells,
}

pub(super) const MAX_CELLS: usize = 100_000;

/// Whether a cell is what a spreadsheet shows for a formula that failed.
pub(super) fn is_formula_error(cell: &[u8]) -> bool {
    // English, then German, French, Spanish, Italian and Dutch.
    const ERRORS: &str = "N/A NAME? REF! VALUE! DIV/0! NUM! NULL! SPILL! CALC! FIELD! BLOCKED! CONNECT! BUSY! \
        UNKNOWN! ERROR! NV WERT! BEZUG! ZAHL! NOM? VALEUR! NOMBRE! N/D ¿NOMBRE? ¡VALOR! ¡REF! ¡DIV/0! NOME? \
        VALORE! RIF! N/B NAAM? WAARDE! VERW!";
    cell.strip_prefix(b"#").is_some_and(|name| ERRORS.split(' ').any(|error| error.as_bytes() == name))
}

impl<'a> Row<'a> {
    /// Reads the next row that holds anything. Cell number `most` of `Separator::Blanks` takes the rest
    /// of the line.
    pub(super) fn read(&mut self, lines: &mut Lines<'a>, separator: Separator, most: usize) -> bool {
        while !lines.rest.is_empty() {
            self.cells.clear();
            (self.line, self.fault) = (lines.number + 1, None);
            match separator {
                Separator::Blanks => self.split_words(trimmed(lines.next().unwrap_or_default()), most),
                Separator::Byte(byte) => self.split_cells(lines, byte),
            }
            self.is_padded = self.cells.last().is_some_and(|cell| cell.is_empty());
            while self.cells.pop_if(|cell| cell.is_empty()).is_some() {}
            if self.fault.is_some() || !self.cells.is_empty() {
                return true;
            }
        }
        false
    }

    pub(super) fn cell(&self, column: usize) -> &[u8] {
        self.cells.get(column).map_or(&[], |cell| cell)
    }

    pub(super) fn is_comment(&self) -> bool {
        self.cell(0).starts_with(b"#") && !is_formula_error(self.cell(0))
    }

    /// Takes a name after a SMILES and a tab as it is written, if its quotes do not make it a quoted cell.
    pub(super) fn accept_misquoted_name(&mut self) {
        if self.fault.is_some() && self.cells.len() == 1 && !trimmed(self.misquoted).contains(&b'\t') {
            self.cells.push(trimmed(self.misquoted).into());
            self.fault = None;
        }
    }

    fn push(&mut self, cell: Cow<'a, [u8]>) {
        if self.cells.len() < MAX_CELLS {
            self.cells.push(cell)
        } else {
            self.fault = Some(Fault::TooManyCells)
        }
    }

    fn split_words(&mut self, mut line: &'a [u8], most: usize) {
        while !line.is_empty() {
            let last = self.cells.len() + 1 >= most;
            let mut end = if last { None } else { memchr::memchr2(b' ', b'\t', line) }.unwrap_or(line.len());
            // ChemAxon's extension belongs to the SMILES before it.
            if let (true, [b' ', b'|', rest @ ..]) = (self.cells.is_empty(), &line[end..]) {
                end += memchr::memchr(b'|', rest).map_or(0, |length| length + 3);
            }
            self.push(trimmed(&line[..end]).into());
            line = trimmed(&line[end..]);
        }
    }

    fn split_cells(&mut self, lines: &mut Lines<'a>, separator: u8) {
        let padding =
            |text: &[u8]| text.iter().take_while(|&&byte| is_blank(byte) && byte != separator).count();
        let mut rest = lines.rest.strip_prefix(BYTE_ORDER_MARK).unwrap_or(lines.rest);
        loop {
            if let [b'"', inside @ ..] = &rest[padding(rest)..] {
                let closed = closing_quote(inside).and_then(|end| {
                    let after = &inside[end + 1..];
                    let after = &after[padding(after)..];
                    let ends_cell = after.first().is_none_or(|&next| next == separator || is_line_end(next));
                    if ends_cell { Ok((&inside[..end], after)) } else { Err(Fault::StrayQuote) }
                });
                match closed {
                    Ok((cell, after)) => {
                        if line_length(cell) < cell.len() {
                            lines.number += (Lines::new(&inside[..=cell.len()]).count() - 1) as u64;
                        }
                        self.push(unescaped(trimmed(cell)));
                        rest = after;
                    }
                    // The row ends with the line of the quote, so that the rows after it are not lost.
                    Err(fault) => {
                        let from_quote = &rest[padding(rest)..];
                        (self.misquoted, rest) = from_quote.split_at(line_length(from_quote));
                        self.fault = Some(fault);
                    }
                }
            } else {
                let (cell, after) =
                    rest.split_at(memchr::memchr3(separator, b'\n', b'\r', rest).unwrap_or(rest.len()));
                self.push(trimmed(cell).into());
                rest = after;
            }
            match rest {
                [first, after @ ..] if *first == separator => rest = after,
                _ => break,
            }
        }
        lines.rest = after_line_end(rest);
        lines.number += 1;
    }
}

fn closing_quote(inside: &[u8]) -> Result<usize, Fault> {
    let mut quotes = memchr::memchr_iter(b'"', &inside[..inside.len().min(MAX_LINE_BYTES)]);
    while let Some(at) = quotes.next() {
        if inside.get(at + 1) != Some(&b'"') {
            return Ok(at);
        }
        quotes.next();
    }
    Err(if inside.len() > MAX_LINE_BYTES { Fault::StrayQuote } else { Fault::Unfinished })
}

fn unescaped(cell: &[u8]) -> Cow<'_, [u8]> {
    if !cell.contains(&b'"') {
        return cell.into();
    }
    let mut second = true;
    let is_kept = |byte: &u8| {
        second ^= *byte == b'"';
        *byte != b'"' || second
    };
    cell.iter().copied().filter(is_kept).collect()
}

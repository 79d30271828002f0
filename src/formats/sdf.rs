//! Reads SD files: molfiles, each with its data fields and a closing `$$$$` line.

use super::chunks::{Chunk, Records};
use super::molecules::Molecules;
use super::molfile;
use super::text::{Lines, check_encoding, decoded, line_starts_backwards, quoted, trimmed, words};
use crate::error::{Error, Result};
use crate::graph::Slot;

pub(super) struct Sdf;

fn ends_record(line: &[u8]) -> bool {
    line.contains(&b'$') && trimmed(line) == b"$$$$"
}

impl Records for Sdf {
    fn last_start(&self, text: &[u8]) -> Option<usize> {
        let mut starts = line_starts_backwards(text);
        let mut next = starts.next()?;
        for start in starts.chain([0]) {
            if Lines::new(&text[start..next]).next().is_some_and(ends_record) {
                return Some(next);
            }
            next = start;
        }
        None
    }

    fn parse(&self, text: &[u8], chunk: &mut Chunk) -> Result<()> {
        let (mut lines, mut molecules) = (Lines::new(text), Molecules::default());
        while !lines.rest.is_empty() {
            let mut record = lines.clone();
            let mut after = lines.rest;
            while lines.next().is_some_and(|line| !ends_record(line)) {
                after = lines.rest;
            }
            let is_closed = after.len() > lines.rest.len();
            record.rest = &record.rest[..record.rest.len() - after.len()];
            if is_closed || !trimmed(record.rest).is_empty() {
                let start = record.number + 1;
                let added = add(record, &mut molecules, chunk);
                chunk.end_record(added.map_err(|error| error.or_at_line(start)))?;
            }
        }
        chunk.lines = lines.number;
        Ok(())
    }
}

fn add(mut lines: Lines, molecules: &mut Molecules, chunk: &mut Chunk) -> Result<()> {
    let title = molfile::read(&mut lines, &mut molecules.model.molecule)?;
    // The texts are checked first, since a graph cannot be taken back.
    check_encoding(title)?;
    for_each_value(lines.clone(), |_, text| check_encoding(text))?;
    molecules.add(chunk)?;
    chunk.graphs.annotate(Slot::Title, &decoded(trimmed(title)))?;
    let mut column = 0;
    for_each_value(lines, |is_name, text| {
        if is_name {
            column = chunk.graphs.notes().column(&decoded(text))?;
            chunk.account(0)
        } else {
            chunk.graphs.annotate(Slot::Column(column), &decoded(text))
        }
    })
}

/// Gives `take` each field's name, marked `true`, and then the lines of its value.
fn for_each_value(mut lines: Lines, mut take: impl FnMut(bool, &[u8]) -> Result<()>) -> Result<()> {
    let (mut in_field, mut before) = (false, Before::Blank);
    while let Some(line) = lines.next().map(trimmed) {
        let fault = |cause: String| Err(Error::input(cause).at_line(lines.number));
        let name = field_name(line, before);
        if let Some(name) = name {
            in_field = true;
            take(true, name).map_err(|error| error.at_line(lines.number))?;
        } else if molfile::names_version(line) {
            return fault("another molecule starts here, but no `$$$$` line has ended the last".into());
        } else if in_field {
            take(false, line).map_err(|error| error.at_line(lines.number))?;
        } else if !line.is_empty() && !lines.clone().take(3).any(molfile::names_version) {
            return fault(format!(
                "expected a data field such as `> <name>`, or `$$$$`, found {}",
                quoted(line)
            ));
        }
        before = match name {
            Some(_) => Before::Header,
            None if line.is_empty() => Before::Blank,
            None => Before::Value,
        };
    }
    Ok(())
}

/// What the line before was.
#[derive(Clone, Copy, PartialEq)]
enum Before {
    Blank,
    Header,
    Value,
}

/// The name in a line such as `>  <activity>  (12)`. A value such as `>10, <100, >5` starts alike, so where no
/// blank line has ended the last field, the line must have the form of a header.
fn field_name(line: &[u8], before: Before) -> Option<&[u8]> {
    let rest = line.strip_prefix(b">")?;
    let brackets = memchr::memchr(b'<', rest).zip(memchr::memrchr(b'>', rest));
    let Some((open, close)) = brackets.filter(|(open, close)| open < close) else {
        return (before == Before::Blank).then(|| trimmed(rest));
    };
    let (left, name, right) = (&rest[..open], &rest[open + 1..close], &rest[close + 1..]);
    let is_header = || {
        let is_markup = name.windows(2).any(|pair| pair == b"</");
        let is_bound = before == Before::Header && rest[0].is_ascii_digit();
        let is_numbered =
            words(left).all(|word| is_digits(word) || is_reference(word)) && words(right).all(is_reference);
        !is_markup && !is_bound && (trimmed(left).is_empty() || is_numbered)
    };
    (before == Before::Blank || is_header()).then(|| trimmed(name))
}

fn is_digits(word: &[u8]) -> bool {
    word.iter().all(u8::is_ascii_digit)
}

/// Whether a word is one that a header may have beside its name, such as `(MD-0894)` or `DT12`.
fn is_reference(word: &[u8]) -> bool {
    matches!(word, [b'(', ..] | [.., b')'] | b"FROM" | b"ARCHIVES")
        || word.strip_prefix(b"DT").is_some_and(is_digits)
}

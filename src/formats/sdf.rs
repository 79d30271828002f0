//! Reads SD files: molfiles, each with its data fields and a closing `$$$$` line.

use super::chunks::{Chunk, Records};
use super::molecules::Molecules;
use super::molfile;
use super::text::{Lines, check_encoding, decoded, line_starts_backwards, quoted, trimmed};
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
    let (mut in_field, mut after_blank) = (false, true);
    while let Some(line) = lines.next().map(trimmed) {
        let fault = |cause: String| Err(Error::input(cause).at_line(lines.number));
        if let Some(name) = field_name(line, after_blank) {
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
        after_blank = line.is_empty();
    }
    Ok(())
}

/// The name in a line such as `>  <activity>  (12)`. A value such as `>100` starts alike.
fn field_name(line: &[u8], after_blank: bool) -> Option<&[u8]> {
    let rest = line.strip_prefix(b">")?;
    match (memchr::memchr(b'<', rest), memchr::memrchr(b'>', rest)) {
        (Some(open), Some(close)) if open < close => Some(trimmed(&rest[open + 1..close])),
        _ => after_blank.then(|| trimmed(rest)),
    }
}

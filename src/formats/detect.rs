//! Tells the format of an input from its first lines.

use std::io::Read;

use super::chunks::{self, MAX_LINE_BYTES};
use super::decode::read_more;
use super::options::InputFormat;
use super::text::{Lines, line_starts_backwards, number, trimmed, words};
use super::{counted, molfile};
use crate::error::{Error, ErrorKind, Result};

/// The start of a text.
pub(super) struct Head {
    pub(super) text: Vec<u8>,
    pub(super) is_whole: bool,
}

impl Head {
    /// Reads 64 KiB, or more if that holds only a few lines beside blank ones and comments.
    pub(super) fn read(source: &mut dyn Read) -> Result<Self> {
        let mut head = Self { text: Vec::new(), is_whole: false };
        while !head.is_whole && head.text.len() <= MAX_LINE_BYTES && content(head.lines()).nth(8).is_none() {
            let wanted = head.text.len().max(64 << 10);
            head.is_whole = !read_more(source, &mut head.text, wanted)?;
        }
        chunks::check_line_lengths(&head.text)?;
        Ok(head)
    }

    /// The whole lines.
    pub(super) fn lines(&self) -> &[u8] {
        let end =
            if self.is_whole { Some(self.text.len()) } else { line_starts_backwards(&self.text).next() };
        &self.text[..end.unwrap_or(0)]
    }
}

/// The lines that are neither blank nor comments.
fn content(text: &[u8]) -> impl Iterator<Item = &[u8]> {
    Lines::new(text).map(trimmed).filter(|line| line.first().is_some_and(|&first| first != b'#'))
}

/// The format of a text, or `None` if it can only be a table of SMILES.
pub(super) fn format(text: &[u8]) -> Result<Option<InputFormat>> {
    let unsupported = |what: &str| {
        Err(Error::new(ErrorKind::Unsupported, format!("the input is {what}; convert it to SDF or SMILES")))
    };
    let mut lines = content(text);
    let Some(first) = lines.next() else { return Ok(Some(InputFormat::Gaston)) };
    if first.starts_with(b"$RXN") || first.starts_with(b"$RDFILE") {
        return unsupported("a reaction file");
    }
    if first.starts_with(b"@<TRIPOS>") {
        return unsupported("a Mol2 file");
    }
    // A table may hold molfiles in its cells, but then a quote comes first.
    let mut unquoted =
        Lines::new(text).enumerate().take_while(|(index, line)| *index < 3 || !line.contains(&b'"'));
    let in_cell = Lines::new(text)
        .take(3)
        .skip(1)
        .any(|line| line.iter().filter(|&&byte| byte == b'"').count() % 2 == 1);
    let ends_record = |line: &[u8]| line.starts_with(b"$$$$") || (!in_cell && line.starts_with(b"M  END"));
    if unquoted.any(|(_, line)| ends_record(line) || (!in_cell && molfile::names_version(line))) {
        return Ok(Some(InputFormat::Sdf));
    }
    if is_tve(first, lines.next()) {
        return Ok(Some(InputFormat::Gaston));
    }
    if Lines::new(text).next_filled().is_some_and(|line| line[0] == b'#') && number::<u32>(first).is_some() {
        let molecules = counted::looks_like_molecules(text);
        return Ok(Some(if molecules { InputFormat::Counted } else { InputFormat::CountedGraphs }));
    }
    // A damaged first line is for the reader to report.
    let is_vertex = |line: &[u8]| is_item(line) && words(line).count() == 3;
    Ok(content(text).take(4).any(is_vertex).then_some(InputFormat::Gaston))
}

fn is_item(line: &[u8]) -> bool {
    let mut words = words(line);
    matches!(words.next(), Some(b"v" | b"e" | b"u"))
        && words.next().is_some_and(|id| number::<i64>(id).is_some())
}

fn is_tve(first: &[u8], second: Option<&[u8]>) -> bool {
    let is_start = |word: &[u8]| matches!(word, [b't'] | [b't', b'#' | b'0'..=b'9', ..]);
    words(first).next().is_some_and(is_start)
        || is_item(first)
        || (first[0] == b't' && second.is_some_and(is_item))
}

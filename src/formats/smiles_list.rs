//! Reads SMILES that a program holds in a list, where every entry is a record.

use std::io::{self, Cursor, Read};

use super::chunks::{Chunk, Records};
use super::molecules::Molecules;
use super::text::{Lines, is_line_end, line_starts_backwards, trimmed};
use crate::error::Result;

pub(super) struct SmilesList;

impl SmilesList {
    /// The entries as a text with one on each line.
    pub(super) fn text(entries: impl Iterator<Item: AsRef<[u8]>> + Send) -> impl Read + Send {
        Joined { entries: entries.fuse(), line: Cursor::new(Vec::new()) }
    }
}

impl Records for SmilesList {
    fn last_start(&self, text: &[u8]) -> Option<usize> {
        line_starts_backwards(text).next()
    }

    fn parse(&self, text: &[u8], chunk: &mut Chunk) -> Result<()> {
        let mut molecules = Molecules::default();
        for line in Lines::new(text) {
            chunk.lines += 1;
            let added = molecules.add_smiles(trimmed(line), chunk);
            chunk.end_record(added.map_err(|error| error.at_line(chunk.lines)))?;
        }
        Ok(())
    }
}

struct Joined<I> {
    entries: I,
    line: Cursor<Vec<u8>>,
}

impl<I: Iterator<Item: AsRef<[u8]>>> Read for Joined<I> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.line.position() == self.line.get_ref().len() as u64 {
            let Some(entry) = self.entries.next() else { return Ok(0) };
            let line = self.line.get_mut();
            line.clear();
            line.try_reserve(entry.as_ref().len() + 1)?;
            line.extend(entry.as_ref().iter().map(|&byte| if is_line_end(byte) { b' ' } else { byte }));
            line.push(b'\n');
            self.line.set_position(0);
        }
        self.line.read(buffer)
    }
}

//! Codes as text: the kind, a colon, and tuples in parentheses.

use std::fmt::{self, Write};
use std::str::FromStr;

use super::code::{Code, CodeKind};
use crate::error::{Error, Result};
use crate::graph::Label;

impl CodeKind {
    pub(crate) const ALL: [Self; 4] = [Self::Path, Self::Tree, Self::Spanning, Self::Dfs];

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Path => "path",
            Self::Tree => "tree",
            Self::Spanning => "spanning",
            Self::Dfs => "dfs",
        }
    }
}

/// A label as it stands in a code: in ASCII, and without the characters that any of our formats reserves.
pub(super) struct Escaped<'a>(pub(super) &'a Label);

impl fmt::Display for Escaped<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0 {
            Label::Number(number) => f.write_str(itoa::Buffer::new().format(*number)),
            Label::Word(word) => word.bytes().try_for_each(|byte| {
                if is_plain(byte) { f.write_char(byte.into()) } else { write!(f, "%{byte:02X}") }
            }),
        }
    }
}

fn is_plain(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || b"+-._".contains(&byte)
}

/// The label that `text` spells, with its escapes undone.
fn unescape(text: &str) -> Result<Label> {
    if let Ok(number) = text.parse() {
        return Ok(Label::Number(number));
    }
    let (mut bytes, mut rest) = (Vec::new(), text.bytes());
    let malformed = || Error::input(format!("`{}` is not a label as codes write them", text.escape_debug()));
    while let Some(byte) = rest.next() {
        let mut digit = || char::from(rest.next()?).to_digit(16);
        bytes.push(match byte {
            b'%' => digit().zip(digit()).map(|(high, low)| (high * 16 + low) as u8).ok_or_else(malformed)?,
            _ if is_plain(byte) => byte,
            _ => return Err(malformed()),
        });
    }
    let word = String::from_utf8(bytes).ok().filter(|word| {
        !word.is_empty() && !word.contains(|letter: char| letter == ' ' || letter.is_control())
    });
    word.map(|word| Label::parse(&word)).ok_or_else(malformed)
}

impl Code {
    /// The fields that the text shows, and the place among them at which the closings start.
    fn shown(&self) -> (&[Label], usize) {
        match (self.kind, &self.fields[..]) {
            (CodeKind::Spanning, [Label::Number(count), rest @ ..]) => (rest, *count as usize * 3 - 2),
            (_, fields) => (fields, fields.len()),
        }
    }
}

/// How many fields the tuple at `place` has, in a code of `length` fields.
fn tuple_length(kind: CodeKind, place: usize, length: usize) -> usize {
    match kind {
        CodeKind::Path => length,
        CodeKind::Dfs if length > 1 => 5,
        _ if place == 0 => 1,
        _ => 3,
    }
}

impl fmt::Display for Code {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:", self.kind.name())?;
        let ((fields, closings), mut place) = (self.shown(), 0);
        while place < fields.len() {
            let tuple = &fields[place..][..tuple_length(self.kind, place, fields.len())];
            let mut before = if place == closings { "/(" } else { "(" };
            for field in tuple {
                f.write_str(std::mem::replace(&mut before, ","))?;
                Escaped(field).fmt(f)?;
            }
            f.write_char(')')?;
            place += tuple.len();
        }
        Ok(())
    }
}

impl FromStr for Code {
    type Err = Error;

    /// Reads the text of a code, which need not be canonical.
    fn from_str(text: &str) -> Result<Self> {
        let (kind, mut rest) = CodeKind::ALL
            .into_iter()
            .find_map(|kind| Some((kind, text.trim().strip_prefix(kind.name())?.strip_prefix(':')?)))
            .ok_or_else(|| Error::input("a code starts with `path:`, `tree:`, `spanning:` or `dfs:`"))?;
        let malformed = |cause: &str| Error::input(format!("this is no {} code: {cause}", kind.name()));
        let (mut fields, mut tuples, mut tree_tuples) = (Vec::new(), Vec::new(), None);
        while !rest.is_empty() {
            if let Some(closings) = rest.strip_prefix('/').filter(|_| kind == CodeKind::Spanning) {
                tree_tuples.get_or_insert(tuples.len());
                rest = closings;
            }
            let (tuple, after) = (rest.strip_prefix('(').and_then(|rest| rest.split_once(')')))
                .ok_or_else(|| malformed("a tuple does not stand in parentheses"))?;
            let start = fields.len();
            for field in tuple.split(',') {
                fields.push(unescape(field)?);
            }
            tuples.push(start..fields.len());
            rest = after;
        }
        if tuples.iter().any(|tuple| tuple.len() != tuple_length(kind, tuple.start, fields.len())) {
            return Err(malformed("a tuple has the wrong number of fields"));
        }
        if kind == CodeKind::Spanning {
            fields.insert(0, Label::Number(tree_tuples.unwrap_or(tuples.len()) as i32));
        }
        Self::checked(kind, fields)
    }
}

//! Labels, which are numbers or words, and the table that numbers them.

use std::fmt;

use hashbrown::HashMap;

/// A vertex or edge label. Labels compare by value: numbers first, then words by their UTF-8 bytes.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Label {
    Number(i32),
    Word(Box<str>),
}

impl Label {
    /// The label that `text` spells: `7`, `07` and `+7` are one number, and all else is a word.
    pub(crate) fn parse(text: &str) -> Self {
        text.parse().map_or_else(|_| Self::Word(text.into()), Self::Number)
    }
}

impl fmt::Display for Label {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Number(number) => number.fmt(f),
            Self::Word(word) => word.fmt(f),
        }
    }
}

/// A label's place in the table of one database. Its order means nothing.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct LabelId(pub(crate) u32);

impl LabelId {
    pub(crate) fn index(self) -> usize {
        self.0 as usize
    }
}

/// Numbers the labels of a database as it is built. Vertices and edges share one table.
#[derive(Debug, Default)]
pub(super) struct Interner {
    labels: Vec<Label>,
    ids: HashMap<Label, LabelId>,
    /// The ids of the small numbers, which are nearly all the labels of real files.
    small: Vec<Option<LabelId>>,
    word_bytes: usize,
}

impl Interner {
    const SMALL: usize = 256;

    #[inline]
    pub(super) fn number(&mut self, number: i32) -> LabelId {
        match self.small.get(number as usize) {
            Some(&Some(id)) => id,
            _ => self.intern(&Label::Number(number)),
        }
    }

    pub(super) fn intern(&mut self, label: &Label) -> LabelId {
        if let Some(&id) = self.ids.get(label) {
            return id;
        }
        let id = LabelId(self.labels.len() as u32);
        match *label {
            Label::Number(number) if (number as usize) < Self::SMALL => {
                self.small.resize(Self::SMALL, None);
                self.small[number as usize] = Some(id);
            }
            Label::Number(_) => {}
            Label::Word(ref word) => self.word_bytes += word.len(),
        }
        self.labels.push(label.clone());
        self.ids.insert(label.clone(), id);
        id
    }

    pub(super) fn labels(&self) -> &[Label] {
        &self.labels
    }

    /// About the memory of this table, and of the finished one.
    pub(super) fn bytes(&self) -> usize {
        self.labels.len() * 128 + self.word_bytes * 3
    }

    pub(super) fn finish(self) -> LabelTable {
        let Self { labels, ids, .. } = self;
        let mut words: Vec<usize> =
            (0..labels.len()).filter(|&id| matches!(labels[id], Label::Word(_))).collect();
        words.sort_unstable_by_key(|&id| &labels[id]);
        let mut codes: Vec<i32> =
            labels.iter().map(|label| if let Label::Number(number) = label { *number } else { 0 }).collect();
        let unused = (i32::MIN..=i32::MAX).filter(|&code| !ids.contains_key(&Label::Number(code)));
        words.into_iter().zip(unused).for_each(|(id, code)| codes[id] = code);
        let texts =
            codes.iter().zip(&labels).map(|(&code, label)| (code, format!("{label}\0").into())).collect();
        LabelTable { labels, codes, texts }
    }
}

/// The labels of a finished database.
///
/// Callers see each label as an `i32` code. A number is its own code, so labels that came from arrays
/// go back unchanged. Words, in order, take the lowest codes that no number of the database uses.
#[derive(Debug)]
pub(crate) struct LabelTable {
    labels: Vec<Label>,
    codes: Vec<i32>,
    /// Each text ends in a NUL, so that the C ABI can lend it.
    texts: HashMap<i32, Box<str>>,
}

impl LabelTable {
    pub(crate) fn len(&self) -> usize {
        self.labels.len()
    }

    pub(super) fn values(&self) -> &[Label] {
        &self.labels
    }

    pub(crate) fn value(&self, id: LabelId) -> &Label {
        &self.labels[id.index()]
    }

    pub(crate) fn code(&self, id: LabelId) -> i32 {
        self.codes[id.index()]
    }

    pub(crate) fn text_with_nul(&self, code: i32) -> Option<&str> {
        self.texts.get(&code).map(|text| &**text)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn words_take_codes_that_no_number_uses() {
        let mut interner = Interner::default();
        let ids = ["N", "-2147483648", "C", "+7", "07", "4294967296"]
            .map(|text| interner.intern(&Label::parse(text)));
        let table = interner.finish();
        assert_eq!(ids.map(|id| table.code(id)), [i32::MIN + 3, i32::MIN, i32::MIN + 2, 7, 7, i32::MIN + 1]);
        assert_eq!(table.text_with_nul(i32::MIN + 2), Some("C\0"));
        assert_eq!(table.text_with_nul(8), None);
    }
}

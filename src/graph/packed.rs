//! A column of integers, stored in the narrowest type that holds them all.

use std::collections::TryReserveError;
use std::ops::Range;

/// Molecules need one byte for each label and vertex index, a quarter of what `u32` would take.
#[derive(Debug)]
pub(super) enum Packed {
    Bytes(Vec<u8>),
    Words(Vec<u32>),
}

impl Default for Packed {
    fn default() -> Self {
        Self::Bytes(Vec::new())
    }
}

impl Packed {
    pub(super) fn len(&self) -> usize {
        match self {
            Self::Bytes(values) => values.len(),
            Self::Words(values) => values.len(),
        }
    }

    pub(super) fn bytes(&self) -> usize {
        self.len() * if matches!(self, Self::Bytes(_)) { 1 } else { 4 }
    }

    #[inline]
    pub(super) fn get(&self, index: usize) -> u32 {
        match self {
            Self::Bytes(values) => values[index].into(),
            Self::Words(values) => values[index],
        }
    }

    #[inline]
    pub(super) fn range(&self, range: Range<usize>) -> impl ExactSizeIterator<Item = u32> + Clone {
        range.map(|index| self.get(index))
    }

    /// Makes room for `count` more values of at most `largest`. Only this can fail, so that a caller
    /// can grow several columns or none.
    #[inline]
    pub(super) fn reserve(&mut self, count: usize, largest: u32) -> Result<(), TryReserveError> {
        match self {
            Self::Words(values) => values.try_reserve(count),
            Self::Bytes(values) if largest <= u8::MAX.into() => values.try_reserve(count),
            Self::Bytes(values) => {
                let mut words = Vec::new();
                words.try_reserve(values.len() + count)?;
                words.extend(values.iter().map(|&value| u32::from(value)));
                *self = Self::Words(words);
                Ok(())
            }
        }
    }

    /// Appends values for which there is room.
    #[inline]
    pub(super) fn extend(&mut self, more: impl Iterator<Item = u32>) {
        match self {
            Self::Bytes(values) => values.extend(more.map(|value| value as u8)),
            Self::Words(values) => values.extend(more),
        }
    }

    /// Appends the image of `other` under `map`, whose values are at most `largest`.
    pub(super) fn append(
        &mut self,
        other: &Self,
        largest: u32,
        map: impl Fn(u32) -> u32,
    ) -> Result<(), TryReserveError> {
        self.reserve(other.len(), largest)?;
        match other {
            Self::Bytes(values) => self.extend(values.iter().map(|&value| map(value.into()))),
            Self::Words(values) => self.extend(values.iter().map(|&value| map(value))),
        }
        Ok(())
    }

    /// A bound on the values, as `reserve` takes it.
    pub(super) fn bound(&self) -> u32 {
        if matches!(self, Self::Bytes(_)) { u8::MAX.into() } else { u32::MAX }
    }
}

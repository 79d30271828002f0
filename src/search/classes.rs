//! The sizes of the two classes of a run, and the filters on their supports.

use super::options::{Options, Selection, Support};
use crate::error::{Error, Result};
use crate::graph::Class;

/// Each stratum of the complement costs a page for each pattern on the stack.
const MOST_STRATA: u32 = 8;

#[derive(Clone, Copy)]
pub(super) struct Classes {
    /// Of the focus and of the complement.
    pub(super) sizes: [u32; 2],
    max_complement: u64,
    /// The least `Contrast::scaled_difference`.
    min_difference: i64,
}

impl Classes {
    /// `None` if the run has one class.
    pub(super) fn new(options: &Options, graphs: usize) -> Result<Option<Self>> {
        let Some(classes) = &options.classes else {
            return match options.needs_classes() {
                Some(option) => Err(Error::argument(format!("{option} needs two classes"))),
                None => Ok(None),
            };
        };
        if classes.len() != graphs {
            return Err(Error::argument(format!("there are {} classes for {graphs} graphs", classes.len())));
        }
        let sizes = [Class::Focus, Class::Complement]
            .map(|class| classes.iter().filter(|&&other| other == class).count());
        if let Some((_, empty)) = sizes.iter().zip(["focus", "complement"]).find(|&(&size, _)| size == 0) {
            return Err(Error::argument(format!("no graph is in the {empty}")));
        }
        let min_difference = match options.min_difference {
            Some(percent) if percent > 0.0 => Support::Percent(percent).minimum(sizes[0] * sizes[1]) as i64,
            Some(_) => 0,
            None => i64::MIN,
        };
        let max_complement = options.max_complement.map_or(u64::MAX, |most| most.maximum(sizes[1]));
        Ok(Some(Self { sizes: sizes.map(|size| size as u32), max_complement, min_difference }))
    }

    /// Below this support in the focus no pattern passes the filters, so the search need not go there. It must
    /// where a rarer supergraph keeps a pattern from being maximal.
    pub(super) fn least_support(&self, selection: Selection) -> u64 {
        if selection == Selection::Maximal {
            0
        } else {
            (self.min_difference.max(0) as u64).div_ceil(self.sizes[1].into())
        }
    }

    /// The highest support in the complement that passes the filters with this one in the focus, if any does.
    #[inline]
    pub(super) fn most_in_complement(&self, support: u32) -> Option<u32> {
        let room = (i64::from(support) * i64::from(self.sizes[1])).saturating_sub(self.min_difference);
        let most = u64::try_from(room).ok()? / u64::from(self.sizes[0]);
        Some(most.min(self.max_complement).min(u32::MAX.into()) as u32)
    }

    /// Into how many strata of doubling size to cut the complement. The first should be able to fail a pattern.
    pub(super) fn strata(&self) -> u32 {
        let first = if self.min_difference == i64::MIN { self.max_complement.saturating_add(1) } else { 1 };
        (u64::from(self.sizes[1]) / first).checked_ilog2().map_or(1, |log| MOST_STRATA.min(log + 1))
    }
}

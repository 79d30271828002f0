//! What to mine, and how.

use std::str::FromStr;
use std::time::Duration;

use crate::count::Counting;
use crate::error::{Error, ErrorKind, Result};
use crate::graph::{Class, Kind};

/// A number of graphs, or a share of them.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Support {
    /// So many graphs.
    Count(u64),
    /// So many percent of the graphs, taken to nine decimals. One with more that is a whole number of graphs
    /// but for the error of floating point, such as `200.0 / 3.0` of 3, is that number.
    Percent(f64),
}

impl Support {
    /// The count that this stands for as a minimum among `graphs` graphs: a percentage is rounded up.
    ///
    /// ```
    /// use gaston::Support;
    /// assert_eq!(Support::Percent(7.0).minimum(100), 7);
    /// assert_eq!(Support::Percent(5.0).minimum(41_127), 2057);
    /// ```
    pub fn minimum(self, graphs: usize) -> u64 {
        match self {
            Self::Count(count) => count,
            Self::Percent(percent) => Self::parts(percent, graphs).div_ceil(Self::PARTS).max(1) as u64,
        }
    }

    /// The count that this stands for as a maximum: a percentage is rounded down.
    pub(crate) fn maximum(self, graphs: usize) -> u64 {
        match self {
            Self::Count(count) => count,
            Self::Percent(percent) => (Self::parts(percent, graphs) / Self::PARTS) as u64,
        }
    }

    /// The parts of one graph, so that nine decimals of a percent are a whole number of them.
    const PARTS: u128 = 100_000_000_000;

    /// A percentage of `graphs`, in parts. In floating point, 7% of 100 is a little more than 7, and in nine
    /// decimals, two thirds of 3 are a little more than 2. `_support.py` of the Python package does the same.
    fn parts(percent: f64, graphs: usize) -> u128 {
        let (billionths, count) = ((percent * 1e9).round(), percent * graphs as f64 / 100.0);
        // The margin admits the 15 digits that R and spreadsheets print.
        if billionths / 1e9 != percent && (count - count.round()).abs() <= count * 1e-14 {
            count.round() as u128 * Self::PARTS
        } else {
            billionths as u128 * graphs as u128
        }
    }

    pub(crate) fn check_minimum(self) -> Result<Self> {
        match self {
            Self::Count(0) => Err(Error::argument(
                "the support must be at least 1 graph; write a share as a percentage, such as 5%",
            )),
            Self::Percent(percent) if !(percent > 0.0 && percent <= 100.0) => {
                Err(Error::argument("a percentage of support must be above 0% and at most 100%"))
            }
            _ => Ok(self),
        }
    }
}

/// Reads `34` or `5%`. A count is truncated, so `3205.5` is 3205.
impl FromStr for Support {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let percent = text.trim().strip_suffix('%');
        let number = percent
            .unwrap_or(text)
            .trim()
            .parse::<f64>()
            .ok()
            .filter(|number| number.is_finite() && *number >= 0.0);
        let number = number.ok_or_else(|| {
            Error::argument("expected a number of graphs, such as 34, or a percentage, such as 5%")
        })?;
        Ok(if percent.is_some() { Self::Percent(number) } else { Self::Count(number as u64) })
    }
}

/// The order in which patterns are grown. All find the same patterns, in another order and numbering.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Algorithm {
    /// Paths, then free trees, then cyclic graphs.
    #[default]
    Gaston,
    /// Rightmost extensions of minimum DFS codes, with a minimality test for each.
    Gspan,
    /// gSpan, with rules that settle many extensions without the test.
    Gred,
}

/// How Gaston avoids reporting a cyclic graph once for each of its spanning trees.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Dedup {
    /// Keep a graph only where it grows from its least spanning tree. This needs no memory.
    #[default]
    SpanningTree,
    /// Keep a table of Nauty's canonical forms. This needs the cargo feature `nauty`.
    Nauty,
    /// Report the duplicates too, each with its right support.
    None,
}

/// Which of the frequent patterns are reported. Supergraphs beyond the limits on size and kind count too.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Selection {
    /// Every one.
    #[default]
    All,
    /// Those without a connected supergraph of the same support; with two classes, of the same two supports.
    Closed,
    /// Those without a frequent connected supergraph.
    Maximal,
}

/// What makes a pattern better than another. Ties go to the one with more edges, then to the one found first.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Sort {
    /// A higher support.
    Support,
    /// More edges, then a higher support.
    Size,
    /// A higher focus share minus complement share.
    Difference,
    /// A lower [`Contrast::p_value`](crate::Contrast::p_value).
    PValue,
}

pub(crate) fn check_percentage(percent: f64) -> Result<f64> {
    Some(percent)
        .filter(|percent| (0.0..=100.0).contains(percent))
        .ok_or_else(|| Error::argument("a percentage must be from 0% to 100%"))
}

/// The options of [`Database::mine`](crate::Database::mine). Start from `Options::default()` and set fields.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// The least support of a pattern; with two classes, in the focus. The default is 10%.
    pub support: Support,
    /// The most general kind to mine. The default, `Kind::Cyclic`, mines all.
    pub kind: Kind,
    /// Report only patterns with at least so many vertices. The default is 2.
    pub min_vertices: usize,
    /// Mine only patterns with at most so many vertices.
    pub max_vertices: Option<usize>,
    /// A further bound on cyclic patterns alone, as the `-m` flag of the original program has.
    pub max_cyclic_vertices: Option<usize>,
    /// End with [`Outcome::PatternLimit`](crate::Outcome::PatternLimit) if there are more patterns.
    pub max_patterns: Option<u64>,
    /// End with [`Outcome::TimeLimit`](crate::Outcome::TimeLimit) after this time.
    pub timeout: Option<Duration>,
    /// The threads that search; 0, the default, takes every core available.
    pub threads: usize,
    /// The most bytes for the database and the search together. The default follows the memory available.
    pub memory_limit: Option<usize>,
    /// The miner. `selection`, `whole_rings` and `containing` have their own, and ignore this and `dedup`.
    pub algorithm: Algorithm,
    /// How Gaston removes duplicate cyclic graphs. The other algorithms take only the default.
    pub dedup: Dedup,
    /// How support is counted.
    pub counting: Counting,
    /// Whether each pattern lists the graphs that hold it.
    pub graph_ids: bool,
    /// Whether to count without vector instructions, even where the processor has them.
    pub portable: bool,
    /// Which patterns are reported.
    pub selection: Selection,
    /// The class of each graph, to compare two classes.
    pub classes: Option<Vec<Class>>,
    /// Report only patterns with at most this support in the complement. A percentage is rounded down.
    pub max_complement: Option<Support>,
    /// Report only patterns whose focus share is at least so many percentage points above their complement share.
    pub min_difference: Option<f64>,
    /// Whether an edge on a cycle matches only such an edge, and must lie on a cycle of the pattern too.
    pub whole_rings: bool,
    /// Report only patterns that contain this connected fragment, written as SMILES.
    pub containing: Option<String>,
    /// Deliver the best patterns first, once the search has ended. They count against the memory limit.
    pub sort: Option<Sort>,
    /// Deliver only so many of the best. Without `sort` they go by p-value, or with one class by support.
    pub top: Option<usize>,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            support: Support::Percent(10.0),
            kind: Kind::Cyclic,
            min_vertices: 2,
            max_vertices: None,
            max_cyclic_vertices: None,
            max_patterns: None,
            timeout: None,
            threads: 0,
            memory_limit: None,
            algorithm: Algorithm::default(),
            dedup: Dedup::default(),
            counting: Counting::default(),
            graph_ids: false,
            portable: false,
            selection: Selection::All,
            classes: None,
            max_complement: None,
            min_difference: None,
            whole_rings: false,
            containing: None,
            sort: None,
            top: None,
        }
    }
}

impl Options {
    /// An option that is set and means nothing with one class.
    pub(super) fn needs_classes(&self) -> Option<&'static str> {
        match self.sort {
            _ if self.max_complement.is_some() => Some("a maximum support in the complement"),
            _ if self.min_difference.is_some() => Some("a minimum difference"),
            Some(Sort::Difference | Sort::PValue) => Some("sorting by difference or p-value"),
            _ => None,
        }
    }

    /// Checks the options, as mining does first. Call it to fail before a long load.
    ///
    /// # Errors
    /// If a value is out of range, or needs a feature that this build lacks.
    pub fn check(&self) -> Result<()> {
        self.support.check_minimum()?;
        crate::system::threads::resolve(self.threads)?;
        if self.min_vertices == 0 || self.max_vertices == Some(0) {
            return Err(Error::argument("a pattern has at least 1 vertex"));
        }
        if let Some(most) = self.max_vertices.filter(|&most| most < self.min_vertices) {
            return Err(Error::argument(format!(
                "the most vertices, {most}, is below the least, {}",
                self.min_vertices
            )));
        }
        self.min_difference.map(check_percentage).transpose()?;
        if let Some(Support::Percent(percent)) = self.max_complement {
            check_percentage(percent)?;
        }
        if self.top == Some(0) {
            return Err(Error::argument("the number of best patterns must be at least 1"));
        }
        if self.algorithm != Algorithm::Gaston && self.dedup != Dedup::default() {
            return Err(Error::argument("only Gaston has a choice of dedup; gSpan and gRed use DFS codes"));
        }
        if self.dedup == Dedup::Nauty && cfg!(not(feature = "nauty")) {
            return Err(Error::new(
                ErrorKind::Unsupported,
                "this build has no Nauty: it needs the cargo feature `nauty`",
            ));
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::Support;

    fn bounds(percent: f64, graphs: usize) -> [u64; 2] {
        [Support::Percent(percent).minimum(graphs), Support::Percent(percent).maximum(graphs)]
    }

    #[test]
    fn a_share_that_is_a_whole_number_of_graphs_is_that_number() {
        for graphs in (1..200).chain([41_127]) {
            for count in 1..=graphs {
                let (part, whole) = (count as f64, graphs as f64);
                for percent in [part / whole * 100.0, 100.0 * part / whole] {
                    assert_eq!(bounds(percent, graphs), [count as u64; 2], "{count} of {graphs}");
                }
            }
        }
        assert_eq!(bounds(66.6666666666667, 3), [2, 2]);
        assert_eq!(bounds(200.0 / 3.0, 3_000_000_000_000), [2_000_000_000_000; 2]);
        assert_eq!(bounds(200.0 / 3.0, 4), [3, 2]);
    }

    #[test]
    fn a_decimal_percentage_is_exact() {
        assert_eq!(bounds(66.666666667, 3), [3, 2]);
        assert_eq!(bounds((1.0 - 0.9999) * 100.0, 10_000), [1, 1]);
        assert_eq!(bounds(7.0, 10usize.pow(18) + 1), [7 * 10u64.pow(16) + 1, 7 * 10u64.pow(16)]);
        assert_eq!(bounds(0.1, 10usize.pow(15) - 1), [10u64.pow(12), 10u64.pow(12) - 1]);
    }
}

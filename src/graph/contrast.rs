//! Two classes of graphs, and how far a pattern sets them apart.

use std::collections::BTreeSet;

use super::database::Database;
use crate::error::{Error, Result};

/// The part that a graph plays when two classes are compared.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Class {
    /// Patterns are counted in it, but need not be frequent there.
    Complement,
    /// Patterns must be frequent among these graphs.
    Focus,
    /// It is left out, as befits a graph whose class is unknown.
    Neither,
}

/// How a pattern is spread over the two classes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Contrast {
    /// The graphs that hold it, and all graphs: in the focus, then in the complement.
    pub(crate) supports: [u32; 2],
    pub(crate) sizes: [u32; 2],
}

impl Contrast {
    /// The number of graphs of the complement that hold the pattern.
    pub fn complement_support(&self) -> u32 {
        self.supports[1]
    }

    /// The share of the focus that holds it, from 0 to 1.
    pub fn focus_share(&self) -> f64 {
        f64::from(self.supports[0]) / f64::from(self.sizes[0])
    }

    /// The share of the complement that holds it, from 0 to 1.
    pub fn complement_share(&self) -> f64 {
        f64::from(self.supports[1]) / f64::from(self.sizes[1])
    }

    /// The p-value of Fisher's exact test, one-sided, for a higher share in the focus. It is not corrected for
    /// the number of patterns tested. Below about 1e-308 it is 0.
    pub fn p_value(&self) -> f64 {
        libm::exp(self.log_p_value())
    }

    pub(crate) fn log_p_value(&self) -> f64 {
        let ([a, b], [focus, complement]) = (self.supports.map(f64::from), self.sizes.map(f64::from));
        if self.scaled_difference() > 0 {
            log_tail([a, b, focus - a, complement - b])
        } else if a == 0.0 || b == complement {
            0.0
        } else {
            libm::log1p(-libm::exp(log_tail([b + 1.0, a - 1.0, complement - b - 1.0, focus - a + 1.0])))
        }
    }

    /// The focus share minus the complement share, times the sizes of both classes.
    pub(crate) fn scaled_difference(&self) -> i64 {
        let ([a, b], [focus, complement]) = (self.supports.map(i64::from), self.sizes.map(i64::from));
        a * complement - b * focus
    }
}

/// The logarithm of the chance of a 2 by 2 table, or of one with the same margins and a higher `a`. `a` must be
/// above its expected value, so that the terms of the sum fall.
fn log_tail([mut a, mut b, mut c, mut d]: [f64; 4]) -> f64 {
    let log_factorials = |values: &[f64]| values.iter().map(|value| libm::lgamma(value + 1.0)).sum::<f64>();
    let first = log_factorials(&[a + b, c + d, a + c, b + d]) - log_factorials(&[a, b, c, d, a + b + c + d]);
    let (mut term, mut sum) = (1.0, 1.0);
    while term > sum * f64::EPSILON {
        term *= b * c / ((a + 1.0) * (d + 1.0));
        sum += term;
        (a, b, c, d) = (a + 1.0, b - 1.0, c - 1.0, d + 1.0);
    }
    (first + libm::log(sum)).min(0.0)
}

impl Database {
    /// The class of each graph by a column: the focus if its value is one of `focus`, neither if it has no
    /// value, else the complement. Values are compared as text.
    ///
    /// # Errors
    /// If there is no such column, or no graph has one of the values. The message lists those that there are.
    pub fn classes(&self, column: &str, focus: &[impl AsRef<str>]) -> Result<Vec<Class>> {
        const LISTED: usize = 20;
        let index = self.find_column(column)?;
        let values = || (0..self.len()).map(|graph| self.value(index, graph));
        let focus: BTreeSet<&str> = focus.iter().map(|value| value.as_ref().trim()).collect();
        if let Some(absent) = focus.iter().find(|&&wanted| values().all(|value| value != Some(wanted))) {
            let known: BTreeSet<&str> = values().flatten().collect();
            let listed: Vec<_> =
                known.iter().take(LISTED).map(|value| format!("`{}`", value.escape_debug())).collect();
            let more = if known.len() > LISTED { ", ..." } else { "" };
            return Err(Error::argument(format!(
                "no record has `{absent}` in the column `{column}`; its values are {}{more}",
                listed.join(", ")
            )));
        }
        let class = |value| if focus.contains(value) { Class::Focus } else { Class::Complement };
        Ok(values().map(|value| value.map_or(Class::Neither, class)).collect())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn choose(n: u32, k: u32) -> u128 {
        (0..k).fold(1, |product, at| product * u128::from(n.saturating_sub(at)) / u128::from(at + 1))
    }

    #[test]
    fn p_values_are_the_exact_tail_of_every_small_table() {
        for sizes @ [focus, complement] in [[1, 1], [4, 4], [3, 40], [40, 3], [25, 60]] {
            for (a, b) in (0..=focus).flat_map(|a| (0..=complement).map(move |b| (a, b))) {
                let tail: u128 =
                    (a..=focus.min(a + b)).map(|x| choose(focus, x) * choose(complement, a + b - x)).sum();
                let exact = tail as f64 / choose(focus + complement, a + b) as f64;
                let p = Contrast { supports: [a, b], sizes }.p_value();
                assert!(
                    (p / exact - 1.0).abs() < 1e-10,
                    "{a} of {focus}, {b} of {complement}: {p}, not {exact}"
                );
            }
        }
    }

    #[test]
    fn p_values_too_small_to_store_still_rank() {
        let log_p = |a| Contrast { supports: [a, 10], sizes: [1443, 39_684] }.log_p_value();
        assert!(log_p(1001) < log_p(1000) && log_p(1000) < -1000.0);
    }
}

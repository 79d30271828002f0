//! Limits the steps of the proofs in `detours` that cut nothing. They get a share of the work of counting, and more
//! for each proof that does cut.

/// Counting a pattern costs about as much as so many more of its rows.
const PATTERN_ROWS: u64 = 32;
/// The rows that earn one step, which itself costs about two.
const ROWS_PER_STEP: u64 = 32;
/// The rows that are earned by each step of a proof that cuts. Many cuts save little, so more is slower even on
/// steroids; with none, some fused ring systems take many times as long.
const REWARD: u64 = ROWS_PER_STEP / 2;

/// What a thread has before it has earned anything: about a millisecond.
const ADVANCE: u64 = 1 << 20;

/// One thread's account, in rows. It decides only what is pruned, and so never what is reported.
pub(super) struct Credit {
    earned: u64,
    spent: u64,
}

impl Default for Credit {
    fn default() -> Self {
        Self { earned: ADVANCE, spent: 0 }
    }
}

impl Credit {
    #[inline]
    pub(super) fn add_pattern(&mut self, rows: usize) {
        self.earned += PATTERN_ROWS + rows as u64;
    }

    #[inline]
    pub(super) fn add_proof(&mut self, steps: u64, has_cut: bool) {
        if has_cut {
            self.earned += steps * REWARD;
        } else {
            self.spent += steps * ROWS_PER_STEP;
        }
    }

    /// The steps that the next proof may take. It may overdraw, or a poor account would be spent on starts alone.
    #[inline]
    pub(super) fn steps(&self) -> u64 {
        if self.spent < self.earned { (2 * self.earned - self.spent) / ROWS_PER_STEP } else { 0 }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn proofs_that_fail_take_a_share_of_the_search_and_those_that_cut_earn_more() {
        let (mut credit, mut steps, mut proofs) = (Credit { earned: 0, spent: 0 }, 0, 0);
        for _ in 0..10_000 {
            credit.add_pattern(32);
            let greedy = credit.steps();
            credit.add_proof(greedy, false);
            (steps, proofs) = (steps + greedy, proofs + u32::from(greedy > 0));
        }
        // The patterns are worth 20,000 steps, and the last proof may overdraw by as much.
        assert!((20_000..=40_000).contains(&steps) && proofs > 10, "{steps} steps in {proofs} proofs");
        credit.add_proof(80_000, true);
        assert!(credit.steps() >= 60_000);
    }
}

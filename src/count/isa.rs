//! The few operations of the kernel that depend on the instruction set, which is chosen at run time.
#![allow(unsafe_code)]

/// The bytes that one comparison covers.
pub(super) const WINDOW: usize = 32;

pub(super) trait Isa: Copy {
    /// Runs `work` compiled for this instruction set. All that it calls must be `#[inline(always)]`.
    fn enter<R>(self, work: impl FnOnce() -> R) -> R;

    /// The first place of `byte` in `window[..count]`, or at least `count.min(WINDOW)`.
    fn find_byte(self, window: &[u8; WINDOW], count: usize, byte: u8) -> usize;

    /// The bits of `word` that `mask` picks, moved together at the low end.
    fn gather_bits(self, word: u64, mask: u64) -> u64;

    /// Bit `bit` of each of four words.
    fn column(self, words: &[u64; 4], bit: u32) -> u64;
}

/// Plain integer arithmetic, for every processor.
#[derive(Clone, Copy)]
pub(super) struct Portable;

impl Isa for Portable {
    #[inline(never)]
    fn enter<R>(self, work: impl FnOnce() -> R) -> R {
        work()
    }

    #[inline(always)]
    fn find_byte(self, window: &[u8; WINDOW], count: usize, byte: u8) -> usize {
        const ONES: u64 = u64::MAX / 0xFF;
        for (start, &bytes) in (0..count).step_by(8).zip(window.as_chunks().0) {
            let difference = u64::from_le_bytes(bytes) ^ (ONES * u64::from(byte));
            // The lowest flag marks the first zero byte; only flags above it can be false.
            let zeros = difference.wrapping_sub(ONES) & !difference & ONES << 7;
            if zeros != 0 {
                return start + zeros.trailing_zeros() as usize / 8;
            }
        }
        WINDOW
    }

    #[inline(always)]
    fn gather_bits(self, word: u64, mut mask: u64) -> u64 {
        let (mut gathered, mut place) = (0, 0);
        while mask != 0 {
            gathered |= (word >> mask.trailing_zeros() & 1) << place;
            place += 1;
            mask &= mask - 1;
        }
        gathered
    }

    #[inline(always)]
    fn column(self, words: &[u64; 4], bit: u32) -> u64 {
        words.iter().rev().fold(0, |column, word| column << 1 | word >> bit & 1)
    }
}

#[cfg(not(target_arch = "x86_64"))]
pub(super) use Portable as Vector;
#[cfg(target_arch = "x86_64")]
pub(super) use x86::Avx2 as Vector;

#[cfg(not(target_arch = "x86_64"))]
impl Portable {
    pub(super) fn detect() -> Option<Self> {
        None
    }
}

#[cfg(target_arch = "x86_64")]
mod x86 {
    use std::arch::x86_64::*;

    use super::{Isa, WINDOW};

    /// Proof that the processor has AVX2, BMI1, BMI2 and POPCNT: only `detect` makes one.
    #[derive(Clone, Copy)]
    pub(in crate::count) struct Avx2(());

    impl Avx2 {
        pub(in crate::count) fn detect() -> Option<Self> {
            let present = is_x86_feature_detected!("avx2")
                && is_x86_feature_detected!("bmi1")
                && is_x86_feature_detected!("bmi2")
                && is_x86_feature_detected!("popcnt");
            present.then_some(Self(()))
        }
    }

    impl Isa for Avx2 {
        #[inline(always)]
        fn enter<R>(self, work: impl FnOnce() -> R) -> R {
            #[target_feature(enable = "avx2,bmi1,bmi2,popcnt")]
            fn enabled<R>(work: impl FnOnce() -> R) -> R {
                work()
            }
            // SAFETY: `self` proves that the processor has these features.
            unsafe { enabled(work) }
        }

        #[inline(always)]
        fn find_byte(self, window: &[u8; WINDOW], _: usize, byte: u8) -> usize {
            // SAFETY: `self` proves that the processor has AVX2.
            let equal = unsafe {
                _mm256_movemask_epi8(_mm256_cmpeq_epi8(bytemuck::cast(*window), _mm256_set1_epi8(byte as i8)))
            };
            equal.trailing_zeros() as usize
        }

        #[inline(always)]
        fn gather_bits(self, word: u64, mask: u64) -> u64 {
            // SAFETY: `self` proves that the processor has BMI2.
            unsafe { _pext_u64(word, mask) }
        }

        #[inline(always)]
        fn column(self, words: &[u64; 4], bit: u32) -> u64 {
            // SAFETY: `self` proves that the processor has AVX2.
            unsafe {
                let at_top = _mm256_sllv_epi64(bytemuck::cast(*words), _mm256_set1_epi64x((63 - bit).into()));
                _mm256_movemask_pd(_mm256_castsi256_pd(at_top)) as u64
            }
        }
    }
}

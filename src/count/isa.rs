//! The few operations of the kernel that depend on the instruction set, which is chosen at run time.
#![allow(unsafe_code)]

use std::marker::PhantomData;

use super::index::{SLOTS, Vertex};

/// The bytes that may be read at once from the start of a map, and from anywhere within it.
pub(super) const WINDOW: usize = 32;

/// The provided methods are the portable path, and the definition of the others.
pub(super) trait Isa: Copy {
    type Vertex: Vertex;

    /// Runs `work` compiled for this instruction set. All that it calls must be `#[inline(always)]`.
    #[inline(never)]
    fn enter<R>(self, work: impl FnOnce() -> R) -> R {
        work()
    }

    /// The place of `vertex` in `map[..width]`, or `width` and up.
    #[inline(always)]
    fn find(self, map: &[Self::Vertex], width: usize, vertex: Self::Vertex) -> usize {
        // Whole chunks are tested without a branch, which the compiler turns into vector code.
        let absent = |chunk: &&[Self::Vertex; 16]| {
            !chunk.iter().fold(false, |found, &other| found | (other == vertex))
        };
        let start = 16 * map[..width].as_chunks().0.iter().take_while(absent).count();
        start + map[start..width].iter().take_while(|&&other| other != vertex).count()
    }

    /// Of the `vertices` that `wanted` has a bit for, those that are in `map[..width]`.
    #[inline(always)]
    fn members(
        self,
        map: &[Self::Vertex],
        width: usize,
        vertices: &[Self::Vertex; SLOTS],
        wanted: u32,
    ) -> u32 {
        let is_member = |vertex| map[..width].iter().fold(false, |found, &other| found | (other == vertex));
        bits(wanted).fold(0, |members, slot| members | u32::from(is_member(vertices[slot % SLOTS])) << slot)
    }

    /// A bit for each of `values` that, under `mask`, equals `value`.
    #[inline(always)]
    fn equal(self, values: &[Self::Vertex; SLOTS], mask: Self::Vertex, value: Self::Vertex) -> u32 {
        values.iter().rev().fold(0, |equal, &other| equal << 1 | u32::from(other & mask == value))
    }

    /// Writes the `values` that `chosen` has a bit for to the start of `out`, and anything after them.
    #[inline(always)]
    fn compress(self, values: &[Self::Vertex; SLOTS], chosen: u32, out: &mut [Self::Vertex; SLOTS]) {
        out.iter_mut().zip(bits(chosen)).for_each(|(out, slot)| *out = values[slot % SLOTS]);
    }

    /// The bits of `word` that `mask` picks, moved together at the low end.
    #[inline(always)]
    fn gather_bits(self, word: u64, mask: u64) -> u64 {
        // A run of bits at a time, since most legs are kept. `gaps` counts the bits below the run that are not.
        let (mut gathered, mut rest, mut gaps, mut end) = (0, mask, 0, 0);
        while rest != 0 {
            let carried = rest.wrapping_add(rest & rest.wrapping_neg());
            gaps += rest.trailing_zeros() - end;
            gathered |= (word & rest & !carried) >> gaps;
            (rest, end) = (rest & carried, carried.trailing_zeros());
        }
        gathered
    }

    /// Bit `bit` of each of four words.
    #[inline(always)]
    fn column(self, words: &[u64; 4], bit: u32) -> u64 {
        words.iter().rev().fold(0, |column, word| column << 1 | word >> bit & 1)
    }

    /// Hints that `values[index]` will be read soon. The index need not be valid.
    #[inline(always)]
    fn prefetch<T>(self, _values: &[T], _index: usize) {}
}

/// `Isa::find` for code that runs outside `Isa::enter`. The map is followed by a window of padding.
#[inline(always)]
pub(super) fn find_byte(map: &[u8], width: usize, vertex: u8) -> usize {
    #[cfg(target_arch = "x86_64")]
    return x86::find_by(map, width, |window| x86::equal_bytes(window, vertex));
    #[cfg(not(target_arch = "x86_64"))]
    Portable::default().find(map, width, vertex)
}

/// The places of the set bits, ascending.
#[inline(always)]
pub(crate) fn bits(word: impl Into<u64>) -> impl Iterator<Item = usize> {
    let mut word = word.into();
    std::iter::from_fn(
        #[inline(always)]
        move || {
            let bit = (word != 0).then(|| word.trailing_zeros() as usize)?;
            word &= word - 1;
            Some(bit)
        },
    )
}

/// Plain code, for every processor and every width of vertex.
#[derive(Clone, Copy, Default)]
pub(super) struct Portable<V>(PhantomData<V>);

impl<V: Vertex> Isa for Portable<V> {
    type Vertex = V;
}

#[cfg(target_arch = "x86_64")]
pub(super) use x86::Avx2 as Vector;
#[cfg(not(target_arch = "x86_64"))]
pub(super) type Vector = Portable<u8>;

#[cfg(not(target_arch = "x86_64"))]
impl Vector {
    pub(super) fn detect() -> Option<Self> {
        None
    }
}

#[cfg(target_arch = "x86_64")]
mod x86 {
    use std::arch::x86_64::*;

    use super::{Isa, SLOTS, WINDOW};

    /// Proof that the processor has AVX2, which implies SSE4.2, and BMI1, BMI2 and POPCNT: only `detect` makes one.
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

        #[inline(always)]
        fn widen(self, bytes: &[u8; SLOTS]) -> __m128i {
            bytemuck::cast([u64::from_le_bytes(*bytes), 0])
        }
    }

    /// Entry `n` keeps the first `n` bytes.
    static PREFIXES: [[u8; 16]; 17] = {
        let (mut prefixes, mut count) = ([[0; 16]; 17], 1);
        while count <= 16 {
            prefixes[count] = (u128::MAX >> (128 - 8 * count)).to_le_bytes();
            count += 1;
        }
        prefixes
    };

    /// For each set of eight slots, a shuffle that moves them to the front.
    static SHUFFLES: [[u8; SLOTS]; 256] = {
        let (mut shuffles, mut set) = ([[0; SLOTS]; 256], 1);
        while set < 256 {
            let rest = u64::from_le_bytes(shuffles[set & (set - 1)]);
            shuffles[set] = (rest << 8 | set.trailing_zeros() as u64).to_le_bytes();
            set += 1;
        }
        shuffles
    };

    /// The first place in a map for which `equal` sets a bit, or `width` and up.
    #[inline(always)]
    pub(super) fn find_by(map: &[u8], width: usize, equal: impl Fn([u8; WINDOW]) -> u32) -> usize {
        let mut start = 0;
        loop {
            let equal = equal(*map[start..].first_chunk().expect("maps are padded"));
            if width - start <= WINDOW || equal != 0 {
                return start + equal.trailing_zeros() as usize;
            }
            start += WINDOW;
        }
    }

    /// A bit for each byte of a window that is `value`.
    #[inline(always)]
    pub(super) fn equal_bytes(window: [u8; WINDOW], value: u8) -> u32 {
        // SAFETY: every x86-64 processor has SSE2.
        let equal =
            |half| unsafe { _mm_movemask_epi8(_mm_cmpeq_epi8(half, _mm_set1_epi8(value as i8))) as u32 };
        let [low, high]: [__m128i; 2] = bytemuck::cast(window);
        equal(low) | equal(high) << 16
    }

    impl Isa for Avx2 {
        type Vertex = u8;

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
        fn find(self, map: &[u8], width: usize, vertex: u8) -> usize {
            // SAFETY: `self` proves that the processor has AVX2.
            find_by(
                map,
                width,
                #[inline(always)]
                |window| unsafe {
                    _mm256_movemask_epi8(_mm256_cmpeq_epi8(
                        bytemuck::cast(window),
                        _mm256_set1_epi8(vertex as i8),
                    )) as u32
                },
            )
        }

        #[inline(always)]
        fn members(self, map: &[u8], width: usize, vertices: &[u8; SLOTS], wanted: u32) -> u32 {
            let chunk =
                |start: usize| bytemuck::cast(*map[start..].first_chunk::<16>().expect("maps are padded"));
            // SAFETY: `self` proves that the processor has SSE4.2.
            unsafe {
                // One instruction looks each vertex up among sixteen; both strings end at a zero.
                let (mut found, mut start) = (_mm_setzero_si128(), 0);
                while width - start > 16 {
                    found = _mm_or_si128(
                        found,
                        _mm_cmpistrm::<_SIDD_CMP_EQUAL_ANY>(chunk(start), self.widen(vertices)),
                    );
                    start += 16;
                }
                let last = _mm_and_si128(chunk(start), bytemuck::cast(PREFIXES[width - start]));
                found = _mm_or_si128(found, _mm_cmpistrm::<_SIDD_CMP_EQUAL_ANY>(last, self.widen(vertices)));
                _mm_cvtsi128_si32(found) as u32 & wanted
            }
        }

        #[inline(always)]
        fn equal(self, values: &[u8; SLOTS], mask: u8, value: u8) -> u32 {
            // SAFETY: every x86-64 processor has SSE2.
            unsafe {
                let masked = _mm_and_si128(self.widen(values), _mm_set1_epi8(mask as i8));
                _mm_movemask_epi8(_mm_cmpeq_epi8(masked, _mm_set1_epi8(value as i8))) as u32 & 0xFF
            }
        }

        #[inline(always)]
        fn compress(self, values: &[u8; SLOTS], chosen: u32, out: &mut [u8; SLOTS]) {
            // SAFETY: `self` proves that the processor has SSSE3.
            let moved = unsafe {
                _mm_cvtsi128_si64(_mm_shuffle_epi8(
                    self.widen(values),
                    self.widen(&SHUFFLES[chosen as usize % 256]),
                ))
            };
            *out = moved.to_le_bytes();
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

        #[inline(always)]
        fn prefetch<T>(self, values: &[T], index: usize) {
            // SAFETY: a prefetch never faults, whatever the address.
            unsafe { _mm_prefetch::<_MM_HINT_T0>(values.as_ptr().wrapping_add(index).cast()) }
        }
    }
}

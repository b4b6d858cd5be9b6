//! Philox4x32-10, the counter-based generator of Salmon, Moraes, Dror and Shaw (2011). A round is
//!
//! ```text
//! x0, x1, x2, x3 = high(M1 x2) ^ x1 ^ k0, low(M1 x2), high(M0 x0) ^ x3 ^ k1, low(M0 x0)
//! ```
//!
//! Each of its 32-bit numbers is the low half of a 64-bit lane, whose high half is ignored. So a
//! vector needs no shuffle between the rounds.

use core::hint::{black_box, select_unpredictable};
use core::ops::{BitAnd, BitXor, Mul, Shl, Shr};

use fearless_simd::prelude::*;

use crate::math::instruction_set::{InstructionSet, on_vectors};
use crate::math::macros::unrolled;

type RoundKeys<T> = [[T; 2]; 10];

/// M0 and M1.
const FACTORS: [u64; 2] = [0xD251_1F53, 0xCD9E_8D57];

/// What the two halves of the cipher's key gain in each round.
const KEY_STEPS: [u64; 2] = [0x9E37_79B9, 0xBB67_AE85];

/// The cipher's key is the `seed`. The upper half of its counter is the user's `key`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Philox {
    pub seed: u64,
    pub key: u64,
}

const LOW_HALF: u64 = u32::MAX as u64;

/// Registers that go through the rounds side by side. With a third, AVX2 would spill some of the
/// state.
const ABREAST: usize = 2;

/// A whole number of such steps on any instruction set.
const MOST_PAIRS: usize = 8 * ABREAST;

/// Fewer pairs than this are quicker one by one.
const LEAST_PAIRS: usize = 6;

/// A `u64`, or a register of them.
trait Halves:
    Copy
    + BitAnd<u64, Output = Self>
    + BitXor<u64, Output = Self>
    + BitXor<Output = Self>
    + Mul<u64, Output = Self>
    + Shl<u32, Output = Self>
    + Shr<u32, Output = Self>
{
}

impl<T> Halves for T where
    T: Copy
        + BitAnd<u64, Output = T>
        + BitXor<u64, Output = T>
        + BitXor<Output = T>
        + Mul<u64, Output = T>
        + Shl<u32, Output = T>
        + Shr<u32, Output = T>
{
}

impl Philox {
    /// What the two halves of the cipher's key are in each round. `zero` gives their type.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn round_keys<T: Halves>(self, zero: T) -> RoundKeys<T> {
        unrolled!(round in [0 1 2 3 4 5 6 7 8 9] => unrolled!(i in [0 1] => {
            zero ^ ((self.seed >> (32 * i) & LOW_HALF) + round as u64 * KEY_STEPS[i])
        }))
    }

    /// For each counter c, the words of the indices 2c and 2c + 1.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn pairs<T: Halves, const N: usize>(self, counters: [T; N], keys: &[[T; 2]]) -> [[T; 2]; N] {
        // `T` has no constructor, since making a vector takes proof of its instruction set. So 0 is
        // computed from an input.
        let zero = (counters[0] & LOW_HALF) >> 32;
        let (mut states, mut pairs) = ([[zero; 4]; N], [[zero; 2]; N]);
        for (x, counter) in states.iter_mut().zip(counters) {
            *x = [counter, counter >> 32, zero ^ self.key, zero ^ self.key >> 32];
        }
        // After two rounds each number is back in its own register.
        for two_rounds in keys.as_chunks::<2>().0 {
            unrolled!(round in [0 1] => for x in &mut states {
                let keyed = unrolled!(i in [0 1] => x[2 * i + 1] ^ two_rounds[round][i]);
                let [first, second] = unrolled!(i in [0 1] => (x[2 * i] & LOW_HALF) * FACTORS[i]);
                *x = [second >> 32 ^ keyed[0], second, first >> 32 ^ keyed[1], first];
            });
        }
        for (pair, x) in pairs.iter_mut().zip(states) {
            *pair = unrolled!(i in [0 1] => x[2 * i] & LOW_HALF ^ x[2 * i + 1] << 32);
        }
        pairs
    }

    /// Hiding the number of rounds keeps them a loop. If it were unrolled, the compiler would run
    /// all rounds of one register before the next, and each would wait for the one before it.
    #[inline(always)]
    fn pairs_of<T: Halves>(self, indices: [T; ABREAST], keys: &RoundKeys<T>) -> [[T; 2]; ABREAST] {
        self.pairs(unrolled!(i in [0 1] => indices[i] >> 1), black_box(keys.as_slice()))
    }

    /// The word of this index, and the other of its pair.
    #[inline(always)]
    pub(super) fn word_and_other(self, index: u64) -> [u64; 2] {
        let [[even, odd]] = self.pairs([index >> 1], &self.round_keys(0));
        let is_even = index & 1 == 0;
        [select_unpredictable(is_even, even, odd), select_unpredictable(is_even, odd, even)]
    }

    /// Writes the words from the index `start` on.
    pub(super) fn fill(self, set: Option<InstructionSet>, start: u64, words: &mut [u64]) {
        let mut done = 0;
        while done < words.len() {
            let (index, rest) = (start.wrapping_add(done as u64), &mut words[done..]);
            let is_even = index & 1 == 0;
            if let Some(set) = set
                && is_even
                && rest.len() >= 2 * LEAST_PAIRS
            {
                done += on_vectors!(set, simd => self.fill_by_vectors(simd, index, rest));
                continue;
            }
            let [word, other] = self.word_and_other(index);
            rest[0] = word;
            if is_even && let Some(next) = rest.get_mut(1) {
                *next = other;
            }
            done += 1 + usize::from(is_even);
        }
    }

    /// From an even index. Returns the number of words that it has written.
    #[inline(always)]
    fn fill_by_vectors<S: Simd>(self, simd: S, start: u64, words: &mut [u64]) -> usize {
        let (lanes, mut done) = (S::u64s::LEN, 0);
        let keys = &self.round_keys(S::u64s::splat(simd, 0));
        let evens = S::u64s::from_fn(simd, |i| start.wrapping_add(2 * i as u64));
        while done + 2 * LEAST_PAIRS <= words.len() {
            let end = words.len().min(done + 2 * ABREAST * lanes);
            let part = &mut words[done..end];
            let pairs =
                self.pairs_of(unrolled!(i in [0 1] => evens + (done + 2 * i * lanes) as u64), keys);
            let mut padded = None;
            let whole = if part.len() == 2 * ABREAST * lanes {
                &mut *part
            } else {
                padded.insert([0; 2 * MOST_PAIRS])
            };
            unrolled!(i in [0 1] => {
                let (first, second) = pairs[i][0].interleave(pairs[i][1]);
                first.store_slice(&mut whole[2 * i * lanes..][..lanes]);
                second.store_slice(&mut whole[(2 * i + 1) * lanes..][..lanes]);
            });
            if let Some(padded) = &padded {
                part.copy_from_slice(&padded[..part.len()]);
            }
            done += part.len();
        }
        done
    }

    /// For each of the first `len` steps i, writes the word of the index `start` + `stride` i and
    /// the other word of its pair. All slices have to reach a multiple of [`MOST_PAIRS`].
    pub(super) fn look_up(
        self,
        set: InstructionSet,
        [start, stride]: [u64; 2],
        (steps, len): (&[u32], usize),
        [words, others]: [&mut [u64]; 2],
    ) {
        let done = on_vectors!(set, simd => {
            self.look_up_by_vectors(simd, [start, stride], (steps, len), [words, others])
        });
        for i in done..len {
            [words[i], others[i]] =
                self.word_and_other(start.wrapping_add(stride.wrapping_mul(steps[i].into())));
        }
    }

    /// Returns the number of steps that it has served.
    #[inline(always)]
    fn look_up_by_vectors<S: Simd>(
        self,
        simd: S,
        [start, stride]: [u64; 2],
        (steps, len): (&[u32], usize),
        [words, others]: [&mut [u64]; 2],
    ) -> usize {
        let (lanes, mut done) = (S::u64s::LEN, 0);
        let keys = &self.round_keys(S::u64s::splat(simd, 0));
        while done + LEAST_PAIRS <= len {
            let places = unrolled!(i in [0 1] => done + i * lanes..done + (i + 1) * lanes);
            let (first, second) = S::u32s::from_slice(simd, &steps[done..][..2 * lanes]).widen();
            let indices = [first * stride + start, second * stride + start];
            let pairs = self.pairs_of(indices, keys);
            unrolled!(i in [0 1] => {
                let ([even, odd], is_even) = (pairs[i], (indices[i] & 1).simd_eq(0));
                is_even.select(even, odd).store_slice(&mut words[places[i].clone()]);
                is_even.select(odd, even).store_slice(&mut others[places[i].clone()]);
            });
            done += ABREAST * lanes;
        }
        done
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::math::instruction_set::instruction_sets;

    /// From `tests/kat_vectors` of Random123, the library of the cipher's authors.
    #[test]
    fn it_gives_the_published_answers() {
        let pair = |own: Philox, counter: u64| own.pairs([counter], &own.round_keys(0))[0];
        let (zeros, ones) = (Philox { seed: 0, key: 0 }, Philox { seed: !0, key: !0 });
        assert_eq!(pair(zeros, 0), [0xe169c58d_6627e8d5, 0x9b00dbd8_bc57ac4c]);
        assert_eq!(pair(ones, u64::MAX), [0x41c83b0e_408f276d, 0x6d5451fd_a20bc7c6]);
        let pi = Philox { seed: 0x299f31d0_a4093822, key: 0x03707344_13198a2e };
        assert_eq!(pair(pi, 0x85a308d3_243f6a88), [0x94fdcceb_d16cfe09, 0x24126ea1_5001e420]);
    }

    #[test]
    fn every_instruction_set_gives_the_same_words() {
        let philox = Philox { seed: 0x299f_31d0_a409_3822, key: u64::MAX - 5 };
        for (name, set) in instruction_sets() {
            for (start, len) in
                [(0, 0), (1, 0), (1, 1), (7, 100), ((1 << 33) - 9, 99), (!0 - 20, 64)]
            {
                let index = |i: usize| u64::wrapping_add(start, i as u64);
                let expected: [u64; 100] =
                    core::array::from_fn(|i| philox.word_and_other(index(i))[0]);
                let [mut filled, mut looked_up, mut others] = [[0; 128]; 3];
                philox.fill(Some(set), start, &mut filled[..len]);
                let steps: [u32; 128] = core::array::from_fn(|i| (128 - i) as u32);
                philox.look_up(
                    set,
                    [index(128), u64::MAX],
                    (&steps, len),
                    [&mut looked_up, &mut others],
                );
                assert!(
                    (0..len).all(|i| others[i] == philox.word_and_other(index(i) ^ 1)[0]),
                    "{name}"
                );
                assert_eq!([&filled[..len], &looked_up[..len]], [&expected[..len]; 2], "{name}");
            }
        }
    }
}

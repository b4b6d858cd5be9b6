//! The logarithm of a mass in plain doubles, by the saddle-point form of C. Loader, *Fast and
//! accurate computation of binomial probabilities* (2000). `docs/method.md` derives it.
//!
//! Its terms have one sign, so it is accurate relatively. What this cannot serve comes out as NaN,
//! and is left to `Model`.
//!
//! Each formula serves one number and vectors, with the same bits. Counts come as doubles.

use core::f64::consts::{LN_2, TAU};

use crate::math::double_double::DoubleDouble;
use crate::math::elementary::{atanh_remainder, exp, ln_of_sum};
use crate::math::lanes::{Blend, Doubles, Integers, two_to};
use crate::math::macros::{branch, shared, unrolled};
use crate::math::stirling::quick_stirling_error as stirling;

/// Whether a count that was converted as a signed one fits in a mantissa, with a bit to spare.
#[inline(always)]
pub(crate) fn is_count<L: Doubles>(count: L) -> L::Mask {
    count.over(-1.0) & count.under(two_to(52))
}

/// A part of an exponent that is under this is within 4e-15 in plain doubles.
pub(crate) const GREATEST_PLAIN_EXPONENT: f64 = 4.0;

/// With means and chances over this, no step underflows.
const LEAST: f64 = 1e-60;

/// The mass (`whole` + `part`)^`power` e^-`exponent`, where `whole` is 0 or 1.
#[derive(Clone, Copy)]
pub(crate) struct SaddlePoint<L = f64> {
    whole: L,
    part: L,
    power: L,
    exponent: L,
}

impl<L: Doubles> Blend<L> for SaddlePoint<L> {
    #[inline(always)]
    fn blend(mask: L::Mask, yes: Self, no: Self) -> Self {
        Self {
            whole: L::select(mask, yes.whole, no.whole),
            part: L::select(mask, yes.part, no.part),
            power: L::select(mask, yes.power, no.power),
            exponent: L::select(mask, yes.exponent, no.exponent),
        }
    }
}

impl<L: Doubles> SaddlePoint<L> {
    /// The mass at an end of the support.
    #[inline(always)]
    fn at_end(whole: L, part: L, power: L) -> Self {
        Self { whole, part, power, exponent: part.splat(0.0) }
    }

    /// A mass that is e^-`exponent` / sqrt(2 pi `variance`).
    #[inline(always)]
    fn inside(exponent: L, variance: L) -> Self {
        Self {
            whole: exponent.splat(0.0),
            part: variance * TAU,
            power: exponent.splat(-0.5),
            exponent,
        }
    }

    #[inline(always)]
    fn only_if(self, is_in_range: L::Mask) -> Self {
        Self { exponent: L::select(is_in_range, self.exponent, self.part.splat(f64::NAN)), ..self }
    }

    #[inline(always)]
    pub(crate) fn ln(self) -> L {
        shared!(self.part => {
            // In this order a mass of 1 gives 0, not -0.
            self.power * ln_of_sum(self.whole, self.part, 10) + (self.part.splat(0.0) - self.exponent)
        })
    }

    /// The mass at a count over 0, or NaN unless its exponent is so small that doubles hold it well
    /// enough.
    #[inline(always)]
    pub(crate) fn central_mass(self) -> L {
        branch!(
            L,
            self.exponent.under(GREATEST_PLAIN_EXPONENT),
            exp(-self.exponent, 13) * (self.part.splat(1.0) / self.part.lane_sqrt()),
            self.part.splat(f64::NAN)
        )
    }

    #[inline(always)]
    pub(crate) fn poisson(mean: L, k: L) -> Self {
        branch!(
            L,
            k.lane_abs().under(0.5),
            Self { exponent: mean, ..Self::at_end(k.splat(1.0), k.splat(0.0), k.splat(0.0)) },
            Self::inside(deviance(k, mean, k - mean) + stirling(k), k)
                .only_if(is_count(k) & mean.over(LEAST))
        )
    }

    #[inline(always)]
    pub(crate) fn binomial(n: L, p: L, k: L) -> Self {
        let (is_zero, others, one) = (k.under(0.5), n - k, p.splat(1.0));
        let saddle = branch!(
            L,
            is_zero | others.under(0.5),
            Self::at_end(L::select(is_zero, one, p.splat(0.0)), L::select(is_zero, -p, p), n),
            {
                let mean = DoubleDouble::product(n, p);
                let gap = (k - mean.high) - mean.low;
                let deviances = deviance(k, mean.high, gap) + deviance(others, n * (one - p), -gap);
                let stirlings = stirling(k) + stirling(others) - stirling(n);
                Self::inside(deviances + stirlings, k * others / n)
            }
        );
        saddle.only_if(is_count(n) & is_count(k) & others.over(-1.0) & p.over(LEAST) & p.under(1.0))
    }

    /// p (1 - p)^k, which is twice as quick as the negative binomial's form (bench "grid").
    #[inline(always)]
    pub(crate) fn geometric(p: L, k: L) -> Self {
        let (none, one) = (k.splat(0.0), k.splat(1.0));
        Self { exponent: -k * ln_of_sum(one, -p, 10), ..Self::at_end(none, p, one) }
            .only_if(is_count(k) & p.over(LEAST) & p.under(1.0))
    }

    /// `odds` is (1 - p) / p, and `r` at most 1e36.
    #[inline(always)]
    pub(crate) fn negative_binomial(r: L, odds: L, mean: DoubleDouble<L>, k: L) -> Self {
        let (one, steps_up) = (r.splat(1.0), r.under(1.0));
        let saddle = branch!(L, k.under(0.5), Self::at_end(one, odds, -r), {
            // Stirling's error is unbounded near 0, so a small r steps up to r + 1.
            let (p, step) = (one / (odds + 1.0), L::select(steps_up, one, r.splat(0.0)));
            let (size, back) = (r + step, L::select(steps_up, (k + r) * p / r, one));
            let (total, gap) = (k + size, ((k - mean.high) - mean.low - step * odds) * p);
            let deviances = deviance(k, total * (odds * p), gap) + deviance(size, total * p, -gap);
            let stirlings = stirling(k) + stirling(size) - stirling(total);
            Self::inside(deviances + stirlings, k * total / size * (back * back))
        });
        // Stepping up adds ln p and takes it away again, so that must not be too large.
        let greatest_odds = L::select(steps_up, r.splat(1e18), r.splat(1.0 / LEAST));
        saddle
            .only_if(is_count(k) & r.over(LEAST) & odds.over(LEAST) & odds.less_than(greatest_odds))
    }

    /// Each cell of the 2 x 2 table has a deviance. Terms that the law's symmetries exchange are
    /// paired, so that those hold to the bit.
    #[inline(always)]
    pub(crate) fn hypergeometric([population, marked, drawn]: [L; 3], k: L) -> Self {
        let (unmarked, left, one) = (population - marked, population - drawn, k.splat(1.0));
        let cells = [k, unmarked - (drawn - k), marked - k, drawn - k];
        let margins = [marked * drawn, unmarked * left, marked * left, unmarked * drawn];
        let [own, other] =
            unrolled!(i in [0 1] => DoubleDouble::product(cells[2 * i], cells[2 * i + 1]));
        let inverse = one / population;
        let gap = ((own.high - other.high) + (own.low - other.low)) * inverse;
        // An empty cell has no factorial, and its deviance is the count that it expects.
        let [a, d, b, c] = unrolled!(i in [0 1 2 3] => {
            let (cell, expected) = (cells[i].lane_max(one), margins[i] * inverse);
            let term = deviance(cell, expected, if i < 2 { gap } else { -gap }) + stirling(cell);
            Blend::blend(cells[i].under(0.5), [expected, one / TAU], [term, cell])
        });
        let of_margins =
            (stirling(marked) + stirling(unmarked)) + (stirling(drawn) + stirling(left));
        let exponent = ((a[0] + d[0]) + (b[0] + c[0])) + (stirling(population) - of_margins);
        let variance =
            (a[1] * d[1]) * (b[1] * c[1]) * population / ((marked * unmarked) * (drawn * left));

        let least_cell = cells[0].lane_min(cells[1]).lane_min(cells[2].lane_min(cells[3]));
        let least_margin = marked.lane_min(unmarked).lane_min(drawn.lane_min(left));
        // Only with an empty cell can the mass be near 1, where its logarithm would cancel.
        let is_clear_of_one = least_cell.over(0.5) | exponent.over(0.5);
        let is_outcome = is_count(population) & least_cell.over(-1.0) & least_margin.over(0.5);
        Self::inside(exponent, variance).only_if(is_outcome & is_clear_of_one)
    }
}

/// `count` ln(`count` / `expected`) - `gap`, where `gap` is their difference without its rounding.
#[inline(always)]
pub(crate) fn deviance<L: Doubles>(count: L, expected: L, gap: L) -> L {
    shared!(count => {
        // The difference of two numbers' bits is about the logarithm of their ratio.
        let ratio = count.bits().minus(expected.bits()).plus(count.splat(1.5).bits());
        let is_near = gap.lane_abs().less_than((count + expected) * 0.2);
        let scale = L::select(is_near, gap.splat(1.0), L::with_bits(ratio.and(!0 << L::FRACTION_BITS)));
        let near = expected * scale;
        let near_gap = L::select(is_near, gap, count - near);
        let v = near_gap / (count + near);
        let biased = L::from_small(scale.bits().shift_right(L::FRACTION_BITS));
        let octaves = count * ((biased - 1023.0) * LN_2) + (expected - near);
        (near_gap * v + octaves) + count * atanh_remainder(v)
    })
}

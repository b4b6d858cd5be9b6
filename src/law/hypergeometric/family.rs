//! The hypergeometric law.

use core::hint::select_unpredictable;

use super::model::HypergeometricParameters;
use super::small_table;
use crate::engine::bulk::four_cell_tails;
use crate::engine::{Function, classical_fast_paths};
use crate::family::{
    Classical, Family, Fields, Fold, Kind, Laws, Moments, Shape, classical_methods,
};
use crate::math::double_double::DoubleDouble;
use crate::math::instruction_set::{InstructionSet, on_vectors};
use crate::math::lanes::{Doubles, Integers, Lanes};
use crate::math::macros::{branch, inlined, shared, unrolled};
use crate::probability::{Model, SaddlePoint};

/// Replaces a count of 0 in a shape, so that nothing divides by 0. The methods still answer 0.
const ALMOST_ZERO: f64 = 1e-12;

/// The marked and the drawn items, or the others where those are fewer.
#[inline(always)]
fn fewer<I: Integers>(population: I, parts: [I; 2]) -> [I; 2] {
    unrolled!(i in [0 1] => parts[i].lane_min(population.minus(parts[i])))
}

/// The population, the marked items and the drawn ones, each converted as a signed count.
#[inline(always)]
fn counts<L: Doubles>(fields: Fields<L>) -> [L; 3] {
    unrolled!(i in [0 1 2] => L::from_signed(fields[i].bits()))
}

#[inline(always)]
fn shape_of<L: Lanes>(population: L, marked: L, drawn: L) -> Shape<L> {
    let almost_zero = population.splat(ALMOST_ZERO);
    let (inverse, drawn) = (population.splat(1.0) / population, drawn.lane_max(almost_zero));
    let share = marked.lane_max(almost_zero) * inverse;
    Shape { mean: drawn * share, overdispersion: -share, depletion: drawn * inverse }
}

impl Family for HypergeometricParameters {
    type Model = Self;
    const FIELDS: usize = 3;

    inlined! {
        fn field(self, place: usize) -> u64 = [self.population, self.marked, self.drawn][place];
        fn from_fields(field: impl Fn(usize) -> u64) -> Self =
            Self { population: field(0), marked: field(1), drawn: field(2) };
        fn model(self) -> Self = self;
        fn is_empty(self) -> bool = self.last() == 0;
        fn under_hurdle(self) -> Option<Self> = (self.last() > 0).then_some(self);
    }

    classical_methods!(HypergeometricParameters);

    fn moments(self) -> Moments {
        let Self { population, marked, drawn } = self;
        if self.support().is_one_count() {
            return Moments::of_one_value(self.last() as f64);
        }
        let share = |part: u64| part as f64 / population as f64;
        let mean = drawn as f64 * share(marked);
        let depletion = (population - drawn) as f64 / (population - 1) as f64;
        let variance = mean * share(population - marked) * depletion;
        let lean = |part: u64| match population - part {
            rest if rest >= part => (rest - part) as f64,
            rest => -((part - rest) as f64),
        };
        let asymmetry = lean(marked) * lean(drawn) / (population as f64 * lean(1).max(1.0));
        let [all, first, second] = [
            population as f64,
            share(marked) * share(population - marked),
            share(drawn) * share(population - drawn),
        ];
        let excess = (all - 1.0) * (1.0 + 1.0 / all - 6.0 * (first + second)) / (first * second);
        let kurtosis = match population {
            // So few items give at most two values.
            ..4 => 1.0 / variance - 6.0,
            _ => (excess + 30.0 * all - 36.0) / ((all - 2.0) * (all - 3.0)),
        };
        Moments { mean, variance, skewness: asymmetry / variance.lane_sqrt() + 0.0, kurtosis }
    }
}

impl Classical for HypergeometricParameters {
    const KIND: Kind = Kind::Hypergeometric;

    #[inline(always)]
    fn saddle_points<L: Doubles>(fields: Fields<L>, k: L) -> SaddlePoint<L> {
        shared!(k => {
            SaddlePoint::hypergeometric(counts(fields), k)
        })
    }

    #[inline(always)]
    fn quick_pmfs<L: Doubles>(fields: Fields<L>, k: L) -> L {
        let law @ [population, ..] = counts(fields);
        let is_small = small_table::is_small(population);
        branch!(
            L,
            is_small,
            small_table::mass(law, k),
            Self::saddle_points(fields, k).central_mass()
        )
    }

    #[inline(always)]
    fn short_tails<L: Doubles>(fields: Fields<L>, k: L) -> L {
        small_table::tail(counts(fields), k)
    }

    #[inline(always)]
    fn may_be_exact<L: Doubles>(fields: Fields<L>, _: L) -> L::Mask {
        let law @ [population, ..] = counts(fields);
        !small_table::is_small(population) & Self::may_have_exact_probabilities(law)
    }

    /// Counting the unmarked items mirrors the law, and so does counting those that are left.
    #[inline(always)]
    fn fold(self) -> Fold {
        let [marked, drawn] = fewer(self.population, [self.marked, self.drawn]);
        let (counts_unmarked, counts_left) = (marked != self.marked, drawn != self.drawn);
        let within = select_unpredictable(counts_left, marked, 0);
        let origin = select_unpredictable(counts_unmarked, self.drawn.wrapping_sub(within), within);
        Fold { origin, is_mirrored: counts_unmarked != counts_left }
    }

    #[inline(always)]
    fn shapes<L: Doubles>([population, marked, drawn]: Fields<L>) -> (Shape<L>, L::Mask) {
        let (all, parts) = (population.bits(), [marked.bits(), drawn.bits()]);
        let fewer = fewer(all, parts);
        let [first, second] = unrolled!(i in [0 1] => L::differ(fewer[i], parts[i]));
        let [marked, drawn] = unrolled!(i in [0 1] => L::from_unsigned(fewer[i]));
        let population = L::from_unsigned(all).lane_max(population.splat(1.0));
        (shape_of(population, marked, drawn), (first | second) & !(first & second))
    }

    #[inline(always)]
    fn is_any_shifted<L: Doubles>([population, marked, _]: Fields<L>) -> bool {
        let marked = marked.bits();
        L::any(L::differ(marked.lane_min(population.bits().minus(marked)), marked))
    }

    #[inline(always)]
    fn unfolded_shape(self) -> Shape {
        // A signed conversion is one instruction. From 2^63 it leaves a mean that is not finite.
        let real = f64::from_signed;
        shape_of(real(self.population).lane_max(0.0), real(self.marked), real(self.drawn))
    }

    #[inline(always)]
    fn mean_low<L: Doubles>([population, marked, drawn]: Fields<L>, mean: L) -> L {
        let fewer = fewer(population.bits(), [marked.bits(), drawn.bits()]);
        let [marked, drawn] = unrolled!(i in [0 1] => DoubleDouble::<L>::from_count(fewer[i]));
        (marked * drawn / DoubleDouble::<L>::from_count(population.bits()) - mean).high
    }
}

classical_fast_paths!(HypergeometricParameters, tails: long_tails, guess: guess::hypergeometric);

fn long_tails(set: InstructionSet, laws: Laws, function: Function, slots: &mut [u64]) {
    on_vectors!(set, simd => four_cell_tails(simd, (laws, function, slots),
        #[inline(always)]
        |fields, k| HypergeometricParameters::start_tails(counts(fields), k),
        HypergeometricParameters::finish_tails,
    ));
}

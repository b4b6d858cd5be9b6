//! The contract, as properties of random laws. `PROPTEST_CASES` sets the length of the run.

use std::ops::RangeInclusive;

use invariate::{batch, prelude::*};
use proptest::collection::vec;
use proptest::prelude::*;

use crate::support::strategies::{
    any_double, any_word, config, elements, hypergeometric_counts, law, probability, unchecked_law,
};
use crate::support::{self, Law, Script, Source, all_like, by_iterators, try_with, with};

fn draw_batch(laws: &[Law], words: &[u64]) -> Vec<u64> {
    let (mut script, mut out) = (Script(words), vec![0; laws.len()]);
    support::batch(laws, Source::Words(&mut script), &mut out).unwrap();
    assert!(script.0.is_empty());
    out
}

/// A step, one double to either side of it, and another level; as far as they are inside (0, 1).
fn around(step: f64, other: f64) -> impl Iterator<Item = f64> {
    [step, step.next_up(), step.next_down(), other].into_iter().filter(|&u| 0.0 < u && u < 1.0)
}

/// Each batch of probabilities, and each batch of inverses at those and at one `other` level.
fn check_functions<D: CountDistribution + Copy>(pairs: &[(D, u64)], other: f64) {
    macro_rules! check {
        ($batch:ident $single:ident $(, $inverses:ident $inverse:ident)?) => {
            let values: Vec<f64> = batch::$batch(pairs.iter().copied()).collect();
            let single = pairs.iter().map(|(law, k)| law.$single(*k).to_bits());
            assert!(values.iter().map(|value| value.to_bits()).eq(single), stringify!($batch));
            $(
                let level = |i: usize| (pairs[i].0, if i % 7 == 3 { other } else { values[i] });
                let levels = || (0..pairs.len()).map(level);
                let single = levels().map(|(law, level)| law.$inverse(level).ok());
                assert!(batch::$inverses(levels()).map(Result::ok).eq(single), stringify!($inverses));
            )?
        };
    }
    check!(pmfs pmf);
    check!(ln_pmfs ln_pmf);
    check!(cdfs cdf);
    check!(sfs sf, inverse_sfs inverse_sf);
    check!(ln_cdfs ln_cdf, inverse_ln_cdfs inverse_ln_cdf);
    check!(ln_sfs ln_sf, inverse_ln_sfs inverse_ln_sf);
}

proptest! {
    #![proptest_config(config(100))]

    #[test]
    fn the_inverse_of_a_logarithm_is_a_step(law in law(), word in any_word(), other in any_double()) {
        let near = |ln: f64| [ln, ln.next_up(), ln.next_down(), -other.abs()];
        let inside = |ln: &f64| ln.is_finite() && *ln < 0.0;
        with!(law, law => for k in [law.variate(word), word] {
            for ln in near(law.ln_cdf(k)).into_iter().filter(inside) {
                let is_step = |k: u64| law.ln_cdf(k) >= ln && (k == 0 || law.ln_cdf(k - 1) < ln);
                assert!(law.inverse_ln_cdf(ln).map_or(law.ln_cdf(u64::MAX) < ln, is_step), "{ln:e}");
            }
            for ln in near(law.ln_sf(k)).into_iter().filter(inside) {
                let is_step = |k: u64| law.ln_sf(k) <= ln && (k == 0 || law.ln_sf(k - 1) > ln);
                assert!(law.inverse_ln_sf(ln).map_or(law.ln_sf(u64::MAX) > ln, is_step), "{ln:e}");
            }
        });
    }

    #[test]
    fn a_quantile_is_the_least_count(law in law(), word in any_word(), level in probability()) {
        // In a law too wide for its steps to be told apart, the counts below fall short only to
        // within the error of the tails.
        let slack = if law.is_resolved() { 0.0 } else { 2.0 * law.error_bound() };
        let step = law.variate(word);
        for u in around(law.cdf(step), level) {
            let k = law.quantile(u).unwrap();
            prop_assert!(law.cdf(k) >= u, "{u:e} gave {k}");
            for below in [1, 2, 1 << 20].into_iter().filter_map(|by| k.checked_sub(by)) {
                prop_assert!(law.cdf(below) * (1.0 - slack) < u, "{u:e} gave {k}");
            }
        }
        for v in around(law.sf(step), level) {
            let Ok(k) = law.inverse_sf(v) else {
                prop_assert!(law.sf(u64::MAX) > v, "{v:e} was refused");
                continue;
            };
            prop_assert!(law.sf(k) <= v, "{v:e} gave {k}");
            for below in [1, 2, 1 << 20].into_iter().filter_map(|by| k.checked_sub(by)) {
                prop_assert!(law.sf(below) * (1.0 + slack) > v, "{v:e} gave {k}");
            }
        }
    }

    #[test]
    fn steps_make_round_trips(law in law(), word in any_word()) {
        let k = law.variate(word);
        let (cdf_below, sf_below) =
            k.checked_sub(1).map_or((0.0, 1.0), |j| (law.cdf(j), law.sf(j)));
        if law.is_resolved() && cdf_below < law.cdf(k) && law.cdf(k) < 1.0 {
            prop_assert_eq!(law.quantile(law.cdf(k)), Ok(k));
        }
        if law.is_resolved() && sf_below > law.sf(k) && law.sf(k) > 0.0 {
            prop_assert_eq!(law.inverse_sf(law.sf(k)), Ok(k));
        }
    }

    #[test]
    fn a_draw_is_the_quantile_of_one_word(law in law(), word in any_word()) {
        let level = |word: u64| (2 * word + 1) as f64 / 2f64.powi(65);
        let defined = match word < 1 << 63 {
            true => law.quantile(level(word)),
            false => law.inverse_sf(level(!word)),
        };
        let mut script = Script(std::slice::from_ref(&word));
        prop_assert_eq!(Ok(with!(law, law => law.sample(&mut script))), defined);
        prop_assert!(script.0.is_empty());
    }

    #[test]
    fn draws_rise_with_the_word(law in law(), word in any_word(), shift in 0..64u32) {
        prop_assert!(law.variate(word) <= law.variate(word.saturating_add(1u64 << shift)));
        prop_assert!(law.variate((1 << 63) - 1) <= law.variate(1 << 63));
    }

    /// A lost digit in a chance shows here, however tiny or huge the parameters are.
    #[test]
    fn the_first_two_masses_have_their_ratio(mean in any_double(), r in any_double()) {
        let law = Law::WithMean(mean.abs(), r.abs());
        let (small, large) = (mean.abs().min(r.abs()), mean.abs().max(r.abs()));
        if law.check().is_ok() && small > 0.0 {
            let [first, second] = [0, 1].map(|k| law.probabilities(k)[3]);
            let expected = first + (small.ln() - (small / large).ln_1p());
            prop_assert!((second - expected).abs() <= 4e-14 * (first.abs() + small.ln().abs() + 1.0));
        }
    }

    #[test]
    fn the_binomial_is_symmetric_in_p(n in any_word(), q in probability(), word in any_word()) {
        // Rounded so that 1 - p is exact.
        let p = 1.0 - q;
        let (law, mirror) = (Law::Binomial(n, p), Law::Binomial(n, 1.0 - p));
        let k = law.variate(word);
        if let Some(j) = (n - k).checked_sub(1) {
            prop_assert!(support::relative_error(law.cdf(k), mirror.sf(j)) < 4e-14);
        }
        // The two can part only at a level that is on a step, to rounding.
        let other = n - mirror.variate(!word);
        let (step, level) = match word < 1 << 63 {
            true => (law.cdf(k.min(other)), word as f64 + 0.5),
            false => (law.sf(k.min(other)), !word as f64 + 0.5),
        };
        prop_assert!(k == other || support::relative_error(step * 2f64.powi(64), level) < 4e-14);
    }

    #[test]
    fn the_hypergeometric_symmetries_hold_to_the_bit(
        [all, marked, drawn] in hypergeometric_counts(),
        word in any_word(),
    ) {
        let law = Law::Hypergeometric(all, marked, drawn);
        let k = law.variate(word);
        prop_assert_eq!(law.probabilities(k), Law::Hypergeometric(all, drawn, marked).probabilities(k));
        let mirror = Law::Hypergeometric(all, all - marked, drawn);
        prop_assert_eq!(law.probabilities(k)[0], mirror.probabilities(drawn - k)[0]);
        if let Some(j) = (drawn - k).checked_sub(1) {
            prop_assert_eq!((law.cdf(k), law.sf(k)), (mirror.sf(j), mirror.cdf(j)));
        }
        let (half, odd) = (all / 2, drawn.saturating_sub(2) | 1);
        prop_assert!(half == 0 || Law::Hypergeometric(2 * half, half, odd).cdf(odd / 2) == 0.5);
    }

    #[test]
    fn no_argument_gives_a_panic_or_a_nan(
        law in unchecked_law(), k in any_word(), level in any_double(),
    ) {
        let (laws, mut out) = ([law; 33], [0; 33]);
        let drawn = support::batch(&laws, Source::Words(&mut Script(&[k; 33])), &mut out);
        prop_assert_eq!(drawn.is_ok(), law.check().is_ok());
        let Ok(([mean, variance, skewness], centres, support)) = try_with!(law, d => {
            ([d.mean(), d.variance(), d.skewness()], [d.mode(), d.median()], d.support())
        }) else {
            return Ok(());
        };
        prop_assert!(mean >= 0.0 && mean.is_finite() && variance >= 0.0);
        prop_assert!(centres.iter().all(|centre| support.contains(centre)));
        // The variance of a truncated law can underflow, and then its skewness is lost. Where that
        // of a beta-binomial does, the true skewness can be beyond the doubles.
        let is_beyond = matches!(law, Law::BetaBinomial(..)) && skewness.is_infinite();
        let is_lost = (law.modification().is_some() || is_beyond) && variance == 0.0;
        prop_assert!(is_lost || skewness.is_finite() == (support.start() < support.end()));
        // An unbounded law is at least as skewed as the Poisson law of its variance.
        if law.modification().is_none() && law.quantile(1.0).is_err() {
            prop_assert!(skewness > 0.0 && skewness >= 0.99 / variance.max(1e-300).sqrt());
        }
        prop_assert!(support.contains(&out[0]) && out == [law.variate(k); 33]);

        for k in [k, out[0]] {
            let [values @ .., ln_pmf, ln_cdf, ln_sf] = law.probabilities(k);
            prop_assert!(values.iter().all(|value| (0.0..=1.0).contains(value)), "{values:?}");
            prop_assert!(ln_pmf <= 0.0 && ln_cdf <= 0.0 && ln_sf <= 0.0);
            // Added zeros can leave a gap before the inner law's first count.
            let inner = law.modification().filter(|_| k > 0).map_or(law, |(inner, ..)| inner);
            // A hurdle over a law of only zeros puts the rest on 1.
            let is_inner = |inner: RangeInclusive<u64>| inner.contains(&k) || *inner.end() == 0;
            let is_possible = support.contains(&k) && is_inner(with!(inner, d => d.support()));
            prop_assert_eq!(ln_pmf.is_finite(), is_possible);
        }
        let inverted = support::batch(&laws, Source::Levels(&[level; 33]), &mut out);
        prop_assert_eq!(inverted.ok().map(|()| out[32]), law.quantile(level).ok());
        prop_assert!(law.inverse_sf(level).ok().is_none_or(|k| support.contains(&k)));
        let root = match law {
            Law::Binomial(n, p) => Binomial::new(n, p)?.asymptotic_quantile(level),
            Law::NegativeBinomial(r, p) => NegativeBinomial::new(r, p)?.asymptotic_quantile(level),
            Law::WithMean(m, r) => NegativeBinomial::with_mean(m, r)?.asymptotic_quantile(level),
            _ => None,
        };
        prop_assert!(root.is_none_or(f64::is_finite));
    }
}

proptest! {
    #![proptest_config(config(2))]

    #[test]
    fn a_batch_equals_its_single_calls((laws, words) in elements()) {
        let mut out = draw_batch(&laws, &words);
        let on_step = |(law, &k): (&Law, &u64)| law.cdf(k).min(1f64.next_down());
        let levels: Vec<f64> = laws.iter().zip(&out).map(on_step).collect();
        for i in 0..laws.len() {
            prop_assert_eq!(out[i], laws[i].variate(words[i]), "{:?} {}", laws[i], words[i]);
        }
        support::batch(&laws, Source::Levels(&levels), &mut out)?;
        for i in 0..laws.len() {
            prop_assert_eq!(Ok(out[i]), laws[i].quantile(levels[i]), "{:?}", laws[i]);
        }
    }

    #[test]
    fn iterators_equal_their_single_calls((laws, words) in elements(), other_level in any_double()) {
        let mut script = Script(&words);
        let drawn: Vec<u64> =
            by_iterators(&laws, Source::Words(&mut script)).into_iter().flatten().collect();
        prop_assert!(script.0.is_empty());
        prop_assert!(laws.iter().zip(&words).map(|(law, &word)| law.variate(word)).eq(drawn.clone()));

        let level = |i: usize| if i % 7 == 3 { other_level } else { laws[i].cdf(drawn[i]) };
        let levels: Vec<f64> = (0..laws.len()).map(level).collect();
        let counts = by_iterators(&laws, Source::Levels(&levels)).into_iter().map(Result::ok);
        prop_assert!(counts.eq(laws.iter().zip(&levels).map(|(law, &u)| law.quantile(u).ok())));

        with!(laws[0], first => {
            assert!(batch::variates(all_like(first, &laws).zip(words.clone())).eq(drawn.clone()));
            for counts in [&drawn, &words] {
                check_functions(&all_like(first, &laws).zip(counts.iter().copied()).collect::<Vec<_>>(), other_level);
            }
        });
    }

    #[test]
    fn lanes_ignore_their_neighbours((mut laws, mut words) in elements(), turn in 0..300usize) {
        let (mut expected, turn) = (draw_batch(&laws, &words), turn % laws.len());
        laws.rotate_left(turn);
        words.rotate_left(turn);
        expected.rotate_left(turn);
        // Two in three become copies of the first, which changes how the block is sorted too.
        for i in (0..laws.len()).filter(|i| i % 3 > 0) {
            (laws[i], words[i], expected[i]) = (laws[0], words[0], expected[0]);
        }
        prop_assert_eq!(draw_batch(&laws, &words), expected);
    }

    #[test]
    fn slices_of_one_law_equal_its_single_calls(law in law(), words in vec(any_word(), 0..3000)) {
        let (mut script, mut out) = (Script(&words), vec![0; words.len()]);
        with!(law, law => law.fill(&mut script, &mut out));
        prop_assert!(script.0.is_empty());
        prop_assert!(words.iter().zip(&out).all(|(&word, &k)| law.variate(word) == k));

        let levels: Vec<f64> =
            words.iter().map(|&word| (word >> 11) as f64 / 2f64.powi(53)).collect();
        with!(law, law => law.quantiles(&levels, &mut out))?;
        prop_assert!(levels.iter().zip(&out).all(|(&u, &k)| law.quantile(u) == Ok(k)));
    }

    #[test]
    fn one_value_stands_for_a_slice_of_it(n in any_word(), p in probability(), words in vec(any_word(), 200)) {
        let (expected, mut out) = (draw_batch(&[Law::Binomial(n, p); 200], &words), [[0; 200]; 3]);
        batch::binomial(&mut Script(&words), n, p, &mut out[0])?;
        batch::binomial(&mut Script(&words), &[n; 200], p, &mut out[1])?;
        batch::binomial(&mut Script(&words), n, &[p; 200], &mut out[2])?;
        prop_assert!(out.iter().all(|out| *out == *expected));
    }
}

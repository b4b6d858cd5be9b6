//! Keyed streams, and generators that are made of closures.

use invariate::{Stream, batch, prelude::*, words_from};
use proptest::prelude::*;
use rand::Rng;

use crate::support::strategies::{any_word, config, elements};
use crate::support::{REGIONS, with};

/// Makes one call with a stream, and again with the same words from a closure.
macro_rules! assert_same {
    ($stream:expr, $len:expr, |$words:ident, $out:ident| $call:expr) => {{
        let (mut stream, mut position) = ($stream.clone(), $stream.position());
        let [mut keyed, mut plain] = [(); 2].map(|()| vec![7; $len]);
        let ($words, $out) = (&mut stream, &mut keyed[..]);
        $call;
        {
            let next = || {
                position = position.wrapping_add(1);
                stream.word(position.wrapping_sub(1))
            };
            let ($words, $out) = (&mut words_from(next), &mut plain[..]);
            $call;
        }
        assert!(keyed == plain, "{}", stringify!($call));
        assert_eq!(stream.position(), position, "{}", stringify!($call));
    }};
}

proptest! {
    #![proptest_config(config(1))]

    #[test]
    fn a_stream_draws_what_its_words_draw((laws, words) in elements(), start in any_word()) {
        let (stream, len) = (Stream::new(words[0], 3).at(start), laws.len());
        let means: Vec<f64> =
            laws.iter().map(|law| law.overdispersion_and_mean().1.min(1e15)).collect();
        let n: Vec<u64> = means.iter().map(|&mean| mean as u64).collect();
        assert_same!(stream, len, |words, out| batch::binomial(words, &n[..], 0.3, out)?);
        assert_same!(stream, len, |words, out| batch::poisson(words, &means[..], out)?);
        assert_same!(stream, len, |words, out| batch::negative_binomial(words, &means[..], 0.4, out)?);
        assert_same!(stream, 3 * len, |words, out| batch::multinomial(words, &n, &[9.0, 0.5, 0.5], out)?);
        assert_same!(stream, len, |words, out| {
            let draws = batch::draws(words, means.iter().map(|&mean| Poisson::new(mean).unwrap()));
            out.iter_mut().zip(draws).for_each(|(slot, k)| *slot = k)
        });
    }

    #[test]
    fn its_generator_gives_the_words_in_order(seed in any_word(), key in any_word(), start in any_word()) {
        let stream = Stream::new(seed, key);
        let mut rng = stream.at(start).into_rng();
        prop_assert!((0..150).all(|i| rng.next_u64() == stream.word(start.wrapping_add(i))));
    }
}

#[test]
fn one_law_and_the_joint_laws_take_a_stream() {
    let stream = Stream::new(5, 6).at(u64::MAX - 70);
    for (&law, len) in REGIONS.iter().zip([0, 1, 11, 300, 9000].into_iter().cycle()) {
        with!(law, law => assert_same!(stream, len, |words, out| law.fill(words, out)));
    }
    #[cfg(feature = "alloc")]
    for len in [1, 4, 400] {
        let law = invariate::Multinomial::new(900, &vec![1.0; len]).unwrap();
        assert_same!(stream, len, |words, out| law.sample_into(words, out).unwrap());
        let law = invariate::MultivariateHypergeometric::new(&vec![9; len], 7).unwrap();
        assert_same!(stream, len, |words, out| law.sample_into(words, out).unwrap());
    }
}

#[test]
fn a_refused_call_leaves_it_where_it_was() {
    let mut stream = Stream::new(1, 2).at(9);
    assert!(batch::poisson(&mut stream, &[1.0, -1.0], &mut [0; 2]).is_err());
    assert!(batch::multinomial(&mut stream, &[5; 50], &[1.0, f64::NAN], &mut [0; 100]).is_err());
    assert_eq!(stream.position(), 9);
}

#[test]
fn a_closure_gives_whole_words_for_halves_and_bytes() {
    let mut words = [0x0807_0605_0403_0201, 0x0a09, 0xabcd << 32].into_iter();
    let (mut rng, mut bytes) = (words_from(|| words.next().unwrap()), [0; 10]);
    rng.fill_bytes(&mut bytes);
    assert_eq!((bytes, rng.next_u32()), ([1, 2, 3, 4, 5, 6, 7, 8, 9, 10], 0xabcd));
}

#[test]
fn as_a_generator_it_gives_the_same_words() {
    let stream = Stream::new(3, 4).at(u64::MAX - 5);
    let mut rng: invariate::StreamRng = stream.clone().into_rng();
    for i in 0..40 {
        let word = stream.word(stream.position().wrapping_add(i));
        assert_eq!([rng.clone().next_u64(), rng.next_u64()], [word; 2]);
    }
}

/// The R package's tests have these draws too.
#[test]
fn draws_for_named_words_are_as_pinned() {
    let (stream, law) = (Stream::new(42, 7), Binomial::new(1_000_000, 0.3).unwrap());
    assert_eq!([0, 5, 1 << 40].map(|i| law.variate(stream.word(i))), [300_577, 300_427, 299_979]);
}

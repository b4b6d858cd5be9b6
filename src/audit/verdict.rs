//! What each method says, on one number and on vectors.

use fearless_simd::Simd;

use super::cases::as_batch;
use crate::engine::block::read_laws;
use crate::engine::workspace::{MEAN_LOW, Record, SIGNED_TAIL, Workspace};
use crate::family::{Classical, Fold, Kind, Shape};
use crate::inversion::method::few_trials::MOST_TRIALS;
use crate::inversion::method::first_steps::{BAND, FirstSteps};
use crate::inversion::method::gamma::{Geometric, LargeGamma, PreciseGamma, SmallGamma};
use crate::inversion::method::matched_gamma::MatchedGamma;
use crate::inversion::method::proposal::{Method, Proposal, Query};
use crate::inversion::method::sequential_search::SequentialSearch;
use crate::inversion::method::sequential_search::audit::Overshoot;
use crate::inversion::method::series::{FarSeries, OneTermSeries, Series, WideSeries};
use crate::math::instruction_set::{InstructionSet, on_baseline, on_vectors};
use crate::math::lanes::{Lanes, two_to};
use crate::math::normal::Normal;
use crate::math::vector::{Float, LANES, LaneArray};

pub(super) const GROUP: usize = LANES;

/// What a method says in one lane.
#[derive(Clone, Copy)]
pub(super) struct Verdict {
    pub proposal: Proposal,
    /// What turns its count into one of the law.
    pub fold: Fold,
    /// How far a sequential search found its last step to be above the level; otherwise NaN.
    pub overshoot: f64,
    pub search_band: f64,
}

pub(super) trait Audited {
    const NAME: &str;
    /// The precision of the method on one number.
    const PRECISION: &str = "f64";
    const TAKES_FAR_TAILS: bool = false;

    fn covers<F: Classical>(law: F) -> bool;

    fn judge(law: impl Classical, signed_tail: f64) -> Verdict;

    /// In `f32` and in `f64`, or `None` where the method does not run on such vectors.
    fn judge_on<F: Classical>(
        _: InstructionSet,
        _: &[(F, f64); GROUP],
    ) -> [Option<[Verdict; GROUP]>; 2] {
        [None; 2]
    }
}

/// A method that also runs on vectors.
trait Vectorised: Method {
    const NAME: &str;
    const IN_F32: bool = true;
    const IN_F64: bool = true;
    const IS_SEARCH: bool = false;
    /// For a search, what tells its overshoot.
    type Overshoot: Method;

    fn covers(shape: Shape) -> bool;
}

macro_rules! expansions {
    ($($method:ty: $in_f32:literal $in_f64:literal),*) => {$(
        impl Vectorised for $method {
            const NAME: &str = stringify!($method);
            const IN_F32: bool = $in_f32;
            const IN_F64: bool = $in_f64;
            type Overshoot = Self;

            /// Rounding can bring a law into a region.
            fn covers(shape: Shape) -> bool {
                let rounded = |x: f64| f64::from(x as f32);
                let near = Shape { mean: rounded(shape.mean), overdispersion: rounded(shape.overdispersion), ..shape };
                Self::suits(shape) || Self::suits(near)
            }
        }
    )*};
}
expansions!(
    Geometric: true true,
    Series<true>: true false,
    WideSeries<true>: false true,
    Series: true false,
    WideSeries: false true,
    SmallGamma: true true,
    LargeGamma: true true,
    PreciseGamma<true>: false true,
    PreciseGamma<false>: false true
);

impl<const HYPERGEOMETRIC: bool> Vectorised for SequentialSearch<HYPERGEOMETRIC> {
    const NAME: &str = if HYPERGEOMETRIC { "SequentialSearch<true>" } else { "SequentialSearch" };
    const IN_F64: bool = false;
    const IS_SEARCH: bool = true;
    type Overshoot = Overshoot<HYPERGEOMETRIC>;

    fn covers(shape: Shape) -> bool {
        shape.mean < if HYPERGEOMETRIC { 20.0 } else { 100.0 } || shape.overdispersion > shape.mean
    }
}

impl<M: Vectorised> Audited for M {
    const NAME: &str = <M as Vectorised>::NAME;

    fn covers<F: Classical>(law: F) -> bool {
        <M as Vectorised>::covers(law.shape())
    }

    fn judge(law: impl Classical, signed_tail: f64) -> Verdict {
        let query = Query::exact(law, signed_tail);
        let mut proposal = M::propose(query);
        if !M::IS_SEARCH && !M::suits(query.shape) {
            proposal.band = f64::NAN;
        }
        Verdict::with::<M>(proposal, M::Overshoot::propose(query), law.fold())
    }

    fn judge_on<F: Classical>(
        set: InstructionSet,
        cases: &[(F, f64); GROUP],
    ) -> [Option<[Verdict; GROUP]>; 2] {
        let judge = |proposals: [[Proposal; GROUP]; 2]| {
            core::array::from_fn(|i| {
                Verdict::with::<M>(proposals[0][i], proposals[1][i], cases[i].0.fold())
            })
        };
        [
            M::IN_F32.then(|| judge(proposals::<M, f32>(set, queries::<f32, F>(set, cases)))),
            M::IN_F64.then(|| judge(proposals::<M, f64>(set, queries::<f64, F>(set, cases)))),
        ]
    }
}

impl Audited for OneTermSeries {
    const NAME: &str = "OneTermSeries";

    fn covers<F: Classical>(law: F) -> bool {
        F::KIND != Kind::NegativeBinomial && Self::suits(law.unfolded_shape())
    }

    fn judge(law: impl Classical, signed_tail: f64) -> Verdict {
        Verdict::of(Self::propose(law.unfolded_shape(), signed_tail), Fold::default())
    }
}

impl<const HYPERGEOMETRIC: bool> Audited for FarSeries<HYPERGEOMETRIC> {
    const NAME: &str = if HYPERGEOMETRIC { "FarSeries<true>" } else { "FarSeries" };
    const TAKES_FAR_TAILS: bool = true;

    fn covers<F: Classical>(law: F) -> bool {
        law.shape().variance() > 10.0 && law.shape().overdispersion < 1e11
    }

    fn judge(law: impl Classical, signed_tail: f64) -> Verdict {
        Verdict::of(Self::propose(Query::exact(law, signed_tail)), law.fold())
    }
}

impl Audited for MatchedGamma {
    const NAME: &str = "MatchedGamma";
    const PRECISION: &str = "f32";

    fn covers<F: Classical>(law: F) -> bool {
        Self::suits(law.shape()) && law.trials() > MOST_TRIALS as u64
    }

    fn judge(law: impl Classical, signed_tail: f64) -> Verdict {
        let query = Query::rounded(law, signed_tail);
        Verdict::of(
            on_baseline!(simd => Self::propose(simd, query.shape, query.signed_tail)),
            law.fold(),
        )
    }

    fn judge_on<F: Classical>(
        set: InstructionSet,
        cases: &[(F, f64); GROUP],
    ) -> [Option<[Verdict; GROUP]>; 2] {
        let judge = |(law, signed_tail): (F, f64)| {
            let Query { shape, signed_tail, .. } = Query::rounded(law, signed_tail);
            let proposal = on_vectors!(set, simd => Self::propose(simd, shape, signed_tail));
            Verdict::of(proposal, law.fold())
        };
        [Some(cases.map(judge)), None]
    }
}

impl<const HYPERGEOMETRIC: bool> Audited for FirstSteps<HYPERGEOMETRIC> {
    const NAME: &str = if HYPERGEOMETRIC { "FirstSteps<true>" } else { "FirstSteps" };
    const PRECISION: &str = "f32";

    fn covers<F: Classical>(law: F) -> bool {
        Self::suits(law.shape())
    }

    /// For a level on a step, the error is the widest band that misses it.
    fn judge(law: impl Classical, signed_tail: f64) -> Verdict {
        let query = Query::rounded(law, signed_tail);
        let (base, certain) = Self::decide(query, BAND);
        let bands = (0..20u8).rev().map(|i| BAND * f32::from(i) / 20.0);
        let mut misses = bands.filter(|&band| Self::decide(query, band).1);
        let beside = |bands: f32| {
            Self::decide(
                Query { signed_tail: query.signed_tail + f64::from(bands * BAND), ..query },
                BAND,
            )
        };
        let is_alone = [beside(-3.0), beside(3.0)] == [(base, true), (base + 1, true)];
        Verdict {
            proposal: Proposal { base, centre: 0.0, band: if certain { 0.0 } else { f64::NAN } },
            fold: law.fold(),
            overshoot: if is_alone { misses.next().unwrap_or(0.0).into() } else { f64::NAN },
            search_band: BAND.into(),
        }
    }
}

impl Verdict {
    fn with<M: Vectorised>(proposal: Proposal, overshoot: Proposal, fold: Fold) -> Self {
        match M::IS_SEARCH {
            true => {
                Self { proposal, fold, overshoot: overshoot.centre, search_band: overshoot.band }
            }
            false => Self::of(proposal, fold),
        }
    }

    fn of(proposal: impl Into<Option<Proposal>>, fold: Fold) -> Self {
        let proposal = proposal.into().unwrap_or(Proposal::from_zero(f64::NAN, f64::NAN));
        Self { proposal, fold, overshoot: f64::NAN, search_band: f64::NAN }
    }
}

/// The fields of the queries that a block makes of these laws, and of the words of their tails.
#[inline(never)]
fn queries<P: Float, F: Classical>(
    set: InstructionSet,
    cases: &[(F, f64); GROUP],
) -> [LaneArray<P>; 5] {
    let words = cases.map(|(_, tail)| ((tail * two_to(64)).floor() as i64).cast_unsigned());
    let laws = cases.map(|(law, _)| law);
    let records = &mut [Record::<P>::CLEAR];
    let space = &mut Workspace { block: records, packed: &mut [], carried: &mut [] };
    as_batch(
        &laws,
        |laws| on_vectors!(set, simd => read_laws::<F, P, _>(simd, laws, (&words, true), space)),
    );
    let mut fields = records[0].parts;
    for (bits, (_, tail)) in fields[SIGNED_TAIL].iter_mut().zip(cases) {
        *bits = if tail.is_nan() { P::bits_of(*tail) } else { *bits };
    }
    if !P::IS_F32 {
        // In doubles a level can be closer to a step than a word is.
        let queries = cases.map(|(law, tail)| Query::exact(law, tail));
        fields[MEAN_LOW] = queries.map(|query| P::bits_of(query.mean_low));
        fields[SIGNED_TAIL] = queries.map(|query| P::bits_of(query.signed_tail));
    }
    fields
}

/// The method's proposals, which are open where it finds that it does not suit, and those of its
/// overshoot.
#[inline(never)]
fn proposals<M: Vectorised, P: Audit>(
    set: InstructionSet,
    fields: [LaneArray<P>; 5],
) -> [[Proposal; GROUP]; 2] {
    let lines = on_vectors!(set, simd => P::propose::<M, _>(simd, &fields));
    lines.map(|[bases, centres, bands]| {
        core::array::from_fn(|i| Proposal {
            base: bases[i].into(),
            centre: P::number(centres[i]),
            band: P::number(bands[i]),
        })
    })
}

trait Audit: Float {
    fn number(bits: Self::Bits) -> f64;
    fn propose<M: Vectorised, S: Simd>(
        simd: S,
        fields: &[LaneArray<Self>; 5],
    ) -> [[LaneArray<Self>; 3]; 2];
}

macro_rules! audit {
    ($($float:ty),*) => {$(
        impl Audit for $float {
            fn number(bits: Self::Bits) -> f64 {
                Self::from_bits(bits).into()
            }

            #[inline(always)]
            fn propose<M: Vectorised, S: Simd>(simd: S, fields: &[LaneArray<Self>; 5]) -> [[LaneArray<Self>; 3]; 2] {
                let own = propose::<M, Self, S>(simd, fields);
                [own, if M::IS_SEARCH { propose::<M::Overshoot, Self, S>(simd, fields) } else { own }]
            }
        }
    )*};
}
audit!(f32, f64);

#[inline(always)]
fn propose<M: Method, P: Float<Vector<S>: Normal>, S: Simd>(
    simd: S,
    fields: &[LaneArray<P>; 5],
) -> [LaneArray<P>; 3] {
    let query = Record::<P> { parts: *fields, ..Record::CLEAR }.query(simd);
    let Proposal { base, centre, band } = M::propose(query);
    let band = Lanes::select(M::admits(query.shape), band, band.splat(f64::NAN));
    [P::store::<S>(Lanes::with_bits(base)), P::store(centre), P::store(band)]
}

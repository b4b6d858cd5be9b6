//! What a batch computes. Each element has a *slot* of 64 bits, which holds its argument until its
//! result replaces that.

use invariate::batch::hidden::{Rows, Values};
use invariate::{CountDistribution, Stream};

/// In a slot, it stands for an argument that is no count.
pub const NO_COUNT: u64 = u64::MAX;

/// The count that a double is, or else [`NO_COUNT`].
#[inline]
pub fn count_of(x: f64) -> u64 {
    // Under 2^52 a sum finds it, far sooner than a conversion to an unsigned integer.
    const TWO_TO_52: f64 = (1u64 << 52) as f64;
    let sum = x + TWO_TO_52;
    if (0.0..TWO_TO_52).contains(&x) & (sum - TWO_TO_52 == x) {
        sum.to_bits() - TWO_TO_52.to_bits()
    } else if x as u64 as f64 == x {
        x as u64
    } else {
        NO_COUNT
    }
}

/// P(X <= k) or P(X > k), or the logarithm of that.
#[derive(Clone, Copy)]
#[expect(missing_docs)]
pub struct Tail {
    pub is_upper: bool,
    pub is_ln: bool,
}

impl Tail {
    /// The levels that stand for the probabilities 0 and 1.
    #[inline]
    pub fn ends(self) -> (f64, f64) {
        if self.is_ln { (f64::NEG_INFINITY, 0.0) } else { (0.0, 1.0) }
    }

    /// Whether a level is strictly between those.
    #[inline]
    pub fn is_inside(self, level: f64) -> bool {
        let (zero, one) = self.ends();
        (zero < level) & (level < one)
    }
}

/// A function of a count.
#[derive(Clone, Copy)]
#[expect(missing_docs)]
pub enum Probability {
    Mass { is_ln: bool },
    Tail(Tail),
}

impl Probability {
    pub(crate) fn is_ln(self) -> bool {
        let (Self::Mass { is_ln } | Self::Tail(Tail { is_ln, .. })) = self;
        is_ln
    }
}

/// What becomes of each slot.
#[derive(Clone, Copy)]
pub enum Task<'a> {
    /// A word becomes a count.
    Draw,
    /// The same with the words of a stream, so that the host gives none.
    KeyedDraw(&'a Stream),
    /// A count becomes the bits of a double.
    Probability(Probability),
    /// The bits of a level become those of a count as a double.
    Inverse(Tail),
}

impl Task<'_> {
    /// Whether the crate takes all these arguments. The loops have no exit, so they use vectors.
    #[inline]
    pub(crate) fn takes(self, slots: &[u64]) -> bool {
        match self {
            Self::Draw | Self::KeyedDraw(_) => true,
            Self::Probability(_) => slots.iter().fold(true, |all, &k| all & (k != NO_COUNT)),
            Self::Inverse(tail) => {
                slots.iter().fold(true, |all, &bits| all & tail.is_inside(f64::from_bits(bits)))
            }
        }
    }

    /// Sets a bit of `refused` for each level whose count is past `u64::MAX`.
    #[inline(always)]
    pub(crate) fn compute<D: CountDistribution>(
        self,
        rows: Rows<impl Fn(Values) -> D>,
        slots: &mut [u64],
        refused: &mut [u16],
    ) {
        match self {
            Self::Draw => rows.variates(slots),
            Self::KeyedDraw(stream) => rows.draws(&mut stream.clone(), slots),
            _ if !cfg!(feature = "functions") => unreachable!("this build only draws"),
            Self::Probability(Probability::Mass { is_ln }) => rows.masses(is_ln, slots),
            Self::Probability(Probability::Tail(tail)) => {
                rows.tails(tail.is_upper, tail.is_ln, slots)
            }
            Self::Inverse(tail) => {
                rows.inverses(tail.is_upper, tail.is_ln, slots, refused);
                slots.iter_mut().for_each(|slot| *slot = (*slot as f64).to_bits());
            }
        }
    }
}

//! The laws of a batch, checked as a whole before anything is drawn or written.

use fearless_simd::dispatch;
use rand::Rng;

use crate::Error;
use crate::distribution::check_levels;
use crate::inversion::{Batched, Column, VectorLevel, invert_changing, invert_fixed};
use crate::math::vector::instruction_set;

/// From this length, checking with the widest vectors repays choosing them.
const LEAST_VECTOR_LEN: usize = 32;

#[derive(Clone, Copy)]
pub(super) struct Laws<'a, F: Batched>(pub Column<'a, F::First>, pub Column<'a, f64>);

impl<F: Batched> Laws<'_, F> {
    #[inline(always)]
    pub(super) fn draw<R: Rng + ?Sized>(self, rng: &mut R, out: &mut [u64]) -> Result<(), Error> {
        self.check(out.len())?;
        self.invert(|_| rng.next_u64(), out);
        Ok(())
    }

    #[inline(always)]
    pub(super) fn quantiles(self, u: &[f64], out: &mut [u64]) -> Result<(), Error> {
        self.check(out.len())?;
        check_levels(u, out.len(), |i| self.get(i))?;
        self.invert(|i| u[i], out);
        Ok(())
    }

    #[inline(always)]
    fn get(self, i: usize) -> F {
        F::unchecked(self.0.get(i), self.1.get(i))
    }

    #[inline(always)]
    fn invert<V: VectorLevel>(self, level: impl FnMut(usize) -> V, out: &mut [u64]) {
        match self {
            Self(Column::Same(_), Column::Same(_)) => invert_fixed(self.get(0), level, out),
            Self(first, second) => invert_changing::<F, V>(first, second, level, out),
        }
    }

    #[inline(always)]
    fn check(self, len: usize) -> Result<(), Error> {
        if let Self(Column::Same(first), Column::Same(second)) = self {
            return F::new(first, second).map(drop);
        }
        if let Column::Each(values) = self.0 {
            Error::check_length(F::NAMES[0], values.len(), len)?;
        }
        if let Column::Each(values) = self.1 {
            Error::check_length(F::NAMES[1], values.len(), len)?;
        }
        let ordinary = match len < LEAST_VECTOR_LEN {
            true => self.are_ordinary(),
            false => self.are_ordinary_by_vectors(),
        };
        if ordinary { Ok(()) } else { self.check_each(len) }
    }

    /// No early exit, so that the compiler makes vector code of it.
    #[inline(always)]
    fn are_ordinary(self) -> bool {
        let step = |all: bool, first, second| all & F::unchecked(first, second).is_ordinary();
        match self {
            Self(Column::Same(a), Column::Same(b)) => step(true, a, b),
            Self(Column::Same(a), Column::Each(b)) => {
                b.iter().fold(true, |all, &b| step(all, a, b))
            }
            Self(Column::Each(a), Column::Same(b)) => {
                a.iter().fold(true, |all, &a| step(all, a, b))
            }
            Self(Column::Each(a), Column::Each(b)) => {
                a.iter().zip(b).fold(true, |all, (&a, &b)| step(all, a, b))
            }
        }
    }

    #[inline(never)]
    fn are_ordinary_by_vectors(self) -> bool {
        dispatch!(instruction_set(), _simd => self.are_ordinary())
    }

    #[cold]
    fn check_each(self, len: usize) -> Result<(), Error> {
        (0..len).try_for_each(|i| {
            F::new(self.0.get(i), self.1.get(i)).map(drop).map_err(|error| error.at(i))
        })
    }
}

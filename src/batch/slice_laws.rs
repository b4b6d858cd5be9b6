//! The laws of a batch of slices, checked as a whole before anything is drawn or written.

use core::marker::PhantomData;
use core::ops::Range;

use super::parameter::Elements;
use crate::error::Error;
use crate::family::Constructor;
use crate::inversion::{
    CheckedLevels, LEAST_VECTOR_LEN, Laws, check_levels, invert_each, invert_fixed,
};
use crate::math::instruction_set::{best_instruction_set, on_vectors};
use crate::math::macros::each_lane;
use crate::math::vector::{LANES, vector_starts};
use crate::words::Source;

/// From this length, checking with the widest vectors repays choosing them.
const LEAST_VECTOR_CHECK: usize = 16;

pub(super) struct SliceLaws<C, A, B> {
    first: A,
    second: B,
    constructor: PhantomData<C>,
}

impl<C: Constructor, A: Elements<C::First>, B: Elements<f64>> SliceLaws<C, A, B> {
    #[inline(always)]
    pub(super) fn new(first: A, second: B) -> Self {
        Self { first, second, constructor: PhantomData }
    }

    #[inline(always)]
    pub(super) fn draw<R: Source + ?Sized>(
        self,
        rng: &mut R,
        out: &mut [u64],
    ) -> Result<(), Error> {
        // A short batch that is in order has a path of its own, on which nothing is set up.
        let len = out.len();
        if (1..LEAST_VECTOR_LEN).contains(&len)
            && self.lengths().iter().all(|length| length.is_none_or(|own| own == len))
            && self.pairs(0..len).all(|(first, second)| C::is_ordinary(first, second))
        {
            invert_each(&self, rng, out);
            return Ok(());
        }
        Self::check_and_draw(self.first, self.second, rng, out)
    }

    #[inline(never)]
    fn check_and_draw<R: Source + ?Sized>(
        first: A,
        second: B,
        rng: &mut R,
        out: &mut [u64],
    ) -> Result<(), Error> {
        let laws = Self::new(first, second);
        laws.check(out.len())?;
        laws.invert(rng, out);
        Ok(())
    }

    #[inline(always)]
    pub(super) fn quantiles(self, u: &[f64], out: &mut [u64]) -> Result<(), Error> {
        self.check(out.len())?;
        check_levels(u, out.len(), |i| self.law(i))?;
        self.invert(u, out);
        Ok(())
    }

    #[inline(always)]
    fn pairs(&self, range: Range<usize>) -> impl Iterator<Item = (C::First, f64)> {
        self.first.elements(range.clone()).zip(self.second.elements(range))
    }

    #[inline]
    fn check_element(&self, i: usize) -> Result<(), Error> {
        C::checked(self.first.element(i), self.second.element(i)).map(drop)
    }

    #[inline(always)]
    fn lengths(&self) -> [Option<usize>; 2] {
        [self.first.length(), self.second.length()]
    }

    #[inline(always)]
    fn invert(&self, levels: impl CheckedLevels, out: &mut [u64]) {
        if self.lengths() == [None; 2] {
            invert_fixed(self.law(0), levels, out);
        } else {
            invert_each(self, levels, out);
        }
    }

    #[inline(always)]
    fn check(&self, len: usize) -> Result<(), Error> {
        if self.lengths() == [None; 2] {
            return self.check_element(0);
        }
        Error::check_length(C::NAMES[0], self.first.length().unwrap_or(len), len)?;
        Error::check_length(C::NAMES[1], self.second.length().unwrap_or(len), len)?;
        let ordinary = match len {
            0 => false,
            1..LEAST_VECTOR_CHECK => self.are_ordinary(len),
            _ => self.are_ordinary_by_vectors(len),
        };
        if ordinary { Ok(()) } else { self.check_each(len) }
    }

    /// No early exit, so that the compiler makes vector code of it.
    #[inline(always)]
    fn are_ordinary(&self, len: usize) -> bool {
        let mut all = true;
        for (first, second) in self.pairs(0..len) {
            all &= C::is_ordinary(first, second);
        }
        all
    }

    #[inline(never)]
    fn are_ordinary_by_vectors(&self, len: usize) -> bool {
        on_vectors!(best_instruction_set(), _simd => {
            let (firsts, seconds) = (self.first.vectors(0..len), self.second.vectors(0..len));
            for at in vector_starts(len) {
                let (firsts, seconds, mut all) = (firsts(at), seconds(at), true);
                each_lane!(i => all &= C::is_ordinary(firsts[i], seconds[i]));
                if !all {
                    return false;
                }
            }
            true
        })
    }

    #[cold]
    fn check_each(&self, len: usize) -> Result<(), Error> {
        // A bad scalar is reported without an index, even if the batch is empty.
        let first =
            if self.first.length().is_none() { self.first.element(0) } else { C::PLACEHOLDERS.0 };
        let second =
            if self.second.length().is_none() { self.second.element(0) } else { C::PLACEHOLDERS.1 };
        if let Err(error @ Error::OutOfRange { .. }) = C::checked(first, second) {
            return Err(error);
        }
        (0..len).try_for_each(|i| self.check_element(i).map_err(|error| error.at(i)))
    }
}

impl<C: Constructor, A: Elements<C::First>, B: Elements<f64>> Laws for SliceLaws<C, A, B> {
    type Family = C::Family;

    #[inline(always)]
    fn law(&self, i: usize) -> C::Family {
        C::unchecked(self.first.element(i), self.second.element(i))
    }

    #[inline(always)]
    fn vectors(&self, range: Range<usize>) -> impl Fn(usize) -> [C::Family; LANES] {
        let (first, second) = (self.first.vectors(range.clone()), self.second.vectors(range));
        #[inline(always)]
        move |at| {
            let (firsts, seconds) = (first(at), second(at));
            each_lane!(i => C::unchecked(firsts[i], seconds[i]))
        }
    }

    #[inline(always)]
    fn laws(&self, range: Range<usize>) -> impl Iterator<Item = C::Family> {
        self.pairs(range).map(|(first, second)| C::unchecked(first, second))
    }
}

//! Slices of any element type, and their conversions to and from the 64 bits that the core takes.

use bytemuck::{Pod, cast_slice, cast_slice_mut};

use crate::math::instruction_set::with_best_instructions;

/// An element of a batch: a count or a real.
pub(crate) trait Number: Pod {
    const IS_REAL: bool;
}

/// A slice of counts or reals of any type, so that what reads it need not be generic.
#[derive(Clone, Copy)]
pub(crate) enum Numbers<'a> {
    U8(&'a [u8]),
    U16(&'a [u16]),
    U32(&'a [u32]),
    F32(&'a [f32]),
    /// Counts, or the bits of doubles: the form that the core takes.
    Wide(&'a [u64]),
}

impl<'a> Numbers<'a> {
    #[inline(always)]
    pub(crate) fn of<T: Number>(values: &'a [T]) -> Self {
        match size_of::<T>() {
            1 => Self::U8(cast_slice(values)),
            2 => Self::U16(cast_slice(values)),
            4 if T::IS_REAL => Self::F32(cast_slice(values)),
            4 => Self::U32(cast_slice(values)),
            _ => Self::Wide(cast_slice(values)),
        }
    }

    #[inline(always)]
    pub(crate) fn len(self) -> usize {
        match self {
            Self::U8(values) => values.len(),
            Self::U16(values) => values.len(),
            Self::U32(values) => values.len(),
            Self::F32(values) => values.len(),
            Self::Wide(values) => values.len(),
        }
    }

    /// One element, in the wide form.
    #[inline(always)]
    pub(crate) fn get(self, i: usize) -> u64 {
        match self {
            Self::U8(values) => values[i].into(),
            Self::U16(values) => values[i].into(),
            Self::U32(values) => values[i].into(),
            Self::F32(values) => f64::from(values[i]).to_bits(),
            Self::Wide(values) => values[i],
        }
    }

    /// Writes the elements from `first` on, in the wide form.
    #[inline(never)]
    pub(crate) fn widen(self, first: usize, to: &mut [u64]) {
        with_best_instructions(
            #[inline(always)]
            || match self {
                Self::U8(values) => convert(&values[first..], to, u64::from),
                Self::U16(values) => convert(&values[first..], to, u64::from),
                Self::U32(values) => convert(&values[first..], to, u64::from),
                Self::F32(values) => convert(&values[first..], to, |x| f64::from(x).to_bits()),
                Self::Wide(values) => convert(&values[first..], to, |x| x),
            },
        );
    }
}

/// Writes counts, which have to fit, to the bytes of a slice whose elements have this `size`.
#[inline(never)]
fn narrow(counts: &[u64], bytes: &mut [u8], size: usize) {
    with_best_instructions(
        #[inline(always)]
        || match size {
            1 => convert(counts, bytes, |k| k as u8),
            2 => convert(counts, cast_slice_mut(bytes), |k| k as u16),
            4 => convert(counts, cast_slice_mut(bytes), |k| k as u32),
            _ => convert(counts, cast_slice_mut(bytes), |k| k),
        },
    );
}

/// The output of a batch, in any type of counts.
pub(crate) struct Output<'a> {
    pub bytes: &'a mut [u8],
    /// The size of one count, in bytes.
    pub size: usize,
}

impl<'a> Output<'a> {
    #[inline(always)]
    pub(crate) fn of<C: Number>(counts: &'a mut [C]) -> Self {
        Self { bytes: cast_slice_mut(counts), size: size_of::<C>() }
    }

    #[inline(always)]
    pub(crate) fn len(&self) -> usize {
        self.bytes.len() >> self.size.trailing_zeros()
    }

    /// The greatest count that fits.
    #[inline(always)]
    pub(crate) fn greatest(&self) -> u64 {
        u64::MAX >> (64 - 8 * self.size)
    }

    #[inline(always)]
    pub(crate) fn as_wide(&mut self) -> Option<&mut [u64]> {
        (self.size == 8).then(|| cast_slice_mut(self.bytes))
    }

    /// What it holds now.
    pub(crate) fn numbers(&self) -> Numbers<'_> {
        match self.size {
            1 => Numbers::U8(self.bytes),
            2 => Numbers::U16(cast_slice(self.bytes)),
            4 => Numbers::U32(cast_slice(self.bytes)),
            _ => Numbers::Wide(cast_slice(self.bytes)),
        }
    }

    pub(crate) fn write(&mut self, first: usize, counts: &[u64]) {
        narrow(counts, &mut self.bytes[first * self.size..], self.size);
    }
}

#[inline(always)]
fn convert<A: Copy, B>(from: &[A], to: &mut [B], conversion: impl Fn(A) -> B) {
    to.iter_mut().zip(from).for_each(|(to, &from)| *to = conversion(from));
}

//! R's numeric vectors, recycled.

use std::ffi::{c_int, c_void};
use std::slice::from_raw_parts;

/// R's NA is a NaN with this payload.
pub const NA: f64 = f64::from_bits(0x7ff8_0000_0000_0000 | 1954);

pub fn is_na(x: f64) -> bool {
    x.is_nan() && x.to_bits() as u32 == NA.to_bits() as u32
}

/// `struct vector`. Only C makes one, so it points to `len` elements. If that is 0, it reads as NA.
#[repr(C)]
pub struct Vector {
    data: *const c_void,
    len: usize,
    start: usize,
    is_integer: c_int,
}

impl Vector {
    pub fn is_constant(&self) -> bool {
        self.len <= 1
    }

    #[inline]
    fn elements(&self) -> Elements<'_> {
        // SAFETY: these are its elements, and R runs nothing while they are read.
        unsafe {
            match (self.len, self.is_integer) {
                (0, _) => Elements::Reals(&[NA]),
                (len, 0) => Elements::Reals(from_raw_parts(self.data.cast(), len)),
                (len, _) => Elements::Integers(from_raw_parts(self.data.cast(), len)),
            }
        }
    }

    #[inline]
    pub fn get(&self, position: usize) -> f64 {
        let position = self.start + position;
        match self.elements() {
            Elements::Reals(reals) => reals[wrapped(position, reals.len())],
            Elements::Integers(integers) => real(integers[wrapped(position, integers.len())]),
        }
    }

    /// Converts the elements from `start` on.
    #[inline]
    pub fn read(&self, start: usize, out: &mut [u64], convert: impl Fn(f64) -> u64) {
        let start = self.start + start;
        match self.elements() {
            Elements::Reals(reals) => recycle(reals, start, out, convert),
            Elements::Integers(integers) => recycle(integers, start, out, |x| convert(real(x))),
        }
    }
}

enum Elements<'a> {
    Reals(&'a [f64]),
    Integers(&'a [c_int]),
}

#[inline]
fn real(integer: c_int) -> f64 {
    if integer == c_int::MIN { NA } else { integer.into() }
}

/// `position % len`, mostly without a division.
#[inline]
fn wrapped(position: usize, len: usize) -> usize {
    match len {
        1 => 0,
        _ if position < len => position,
        _ => position % len,
    }
}

#[inline]
fn recycle<T: Copy>(values: &[T], start: usize, out: &mut [u64], convert: impl Fn(T) -> u64) {
    if let [value] = *values {
        return out.fill(convert(value));
    }
    let first = wrapped(start, values.len());
    let period = values.len().min(out.len());
    let (to_end, from_start) = out[..period].split_at_mut(period.min(values.len() - first));
    for (slots, values) in [(to_end, &values[first..]), (from_start, values)] {
        slots.iter_mut().zip(values).for_each(|(slot, &value)| *slot = convert(value));
    }
    let mut done = period;
    while done < out.len() {
        let more = done.min(out.len() - done);
        out.copy_within(..more, done);
        done += more;
    }
}

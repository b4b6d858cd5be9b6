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

    pub fn get(&self, position: usize) -> f64 {
        let mut slot = [0];
        self.read(position, &mut slot, f64::to_bits);
        f64::from_bits(slot[0])
    }

    /// Converts the elements from `start` on.
    #[inline]
    pub fn read(&self, start: usize, out: &mut [u64], convert: impl Fn(f64) -> u64) {
        let start = self.start + start;
        if self.len == 0 {
            out.fill(convert(NA));
        } else if self.is_integer != 0 {
            // SAFETY: these are its elements, and R runs nothing while they are read.
            let integers = unsafe { from_raw_parts(self.data.cast::<c_int>(), self.len) };
            recycle(integers, start, out, |x| convert(if x == c_int::MIN { NA } else { x.into() }));
        } else {
            // SAFETY: likewise.
            recycle(unsafe { from_raw_parts(self.data.cast(), self.len) }, start, out, convert);
        }
    }
}

#[inline]
fn recycle<T: Copy>(values: &[T], start: usize, out: &mut [u64], convert: impl Fn(T) -> u64) {
    if let [value] = *values {
        return out.fill(convert(value));
    }
    let first = if start < values.len() { start } else { start % values.len() };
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

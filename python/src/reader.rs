//! Reads numbers of any type, stride and byte order, broadcast to a shape, in C order.

use std::sync::atomic::AtomicU8;

use crate::atomic::Bytes;
use crate::shape::Axes;

/// What an array holds.
#[derive(Clone, Copy, PartialEq)]
pub enum Element {
    Bool,
    /// Each with its size in bytes.
    Signed(usize),
    Unsigned(usize),
    Float(usize),
}

impl Element {
    pub fn size(self) -> usize {
        match self {
            Self::Bool => 1,
            Self::Signed(size) | Self::Unsigned(size) | Self::Float(size) => size,
        }
    }
}

/// What numbers are read as.
pub trait Conversion {
    type Output: Copy + Default;

    fn signed(number: i64) -> Self::Output;
    fn unsigned(number: u64) -> Self::Output;
    fn real(number: f64) -> Self::Output;
}

/// The bits of doubles.
pub struct Reals;

impl Conversion for Reals {
    type Output = u64;

    fn signed(number: i64) -> u64 {
        (number as f64).to_bits()
    }

    fn unsigned(number: u64) -> u64 {
        (number as f64).to_bits()
    }

    fn real(number: f64) -> u64 {
        number.to_bits()
    }
}

/// A number that is no `u64` comes out over [`Reader::greatest_count`].
pub struct Counts;

impl Conversion for Counts {
    type Output = u64;

    fn signed(number: i64) -> u64 {
        number.cast_unsigned()
    }

    fn unsigned(number: u64) -> u64 {
        number
    }

    fn real(number: f64) -> u64 {
        invariate_bindings::count_of(number)
    }
}

pub struct Reader<'a> {
    pub element: Element,
    pub is_swapped: bool,
    /// All the memory that the array spans, and the place of its first element in that. Another
    /// thread may write it, as in any call of NumPy's. So each number is copied out before it is
    /// checked, and only the copy is used.
    pub bytes: &'a [AtomicU8],
    pub origin: usize,
    /// The length and the stride of each axis of the joint shape, or none for a scalar.
    pub axes: Axes<(usize, isize)>,
}

/// The axes of `joint` for an array that broadcasts to it, as few as they can be made.
pub fn joined_axes(shape: &[usize], strides: &[isize], joint: &[usize]) -> Axes<(usize, isize)> {
    let mut axes: Axes<(usize, isize)> = Axes::new();
    for (axis, &len) in joint.iter().enumerate().filter(|&(_, &len)| len != 1) {
        let own = (axis + shape.len()).checked_sub(joint.len()).filter(|&own| shape[own] != 1);
        let stride = own.map_or(0, |own| strides[own]);
        match axes.last_mut() {
            Some(outer) if stride.checked_mul(len.cast_signed()) == Some(outer.1) => {
                *outer = (outer.0 * len, stride)
            }
            _ => axes.push((len, stride)),
        }
    }
    axes
}

impl Reader<'_> {
    pub fn is_constant(&self) -> bool {
        self.axes.is_empty()
    }

    pub fn greatest_count(&self) -> u64 {
        match self.element {
            Element::Signed(_) => i64::MAX.cast_unsigned(),
            Element::Float(_) => u64::MAX - 1,
            Element::Bool | Element::Unsigned(_) => u64::MAX,
        }
    }

    pub fn one<C: Conversion>(&self, position: usize) -> C::Output {
        let mut slot = [Default::default()];
        self.read::<C>(position, &mut slot);
        slot[0]
    }

    /// Reads the elements from the position `start` on.
    pub fn read<C: Conversion>(&self, start: usize, out: &mut [C::Output]) {
        macro_rules! each {
            ($type:ty, $convert:expr) => {
                self.convert(start, out, |bytes| $convert(<$type>::from_ne_bytes(bytes)))
            };
        }
        match self.element {
            Element::Bool => each!(u8, |x| C::unsigned(u64::from(x != 0))),
            Element::Signed(1) => each!(i8, |x| C::signed(i64::from(x))),
            Element::Signed(2) => each!(i16, |x| C::signed(i64::from(x))),
            Element::Signed(4) => each!(i32, |x| C::signed(i64::from(x))),
            Element::Signed(_) => each!(i64, C::signed),
            Element::Unsigned(1) => each!(u8, |x| C::signed(i64::from(x))),
            Element::Unsigned(2) => each!(u16, |x| C::signed(i64::from(x))),
            Element::Unsigned(4) => each!(u32, |x| C::signed(i64::from(x))),
            Element::Unsigned(_) => each!(u64, C::unsigned),
            Element::Float(2) => each!(u16, |x| C::real(from_half(x))),
            Element::Float(4) => each!(f32, |x| C::real(f64::from(x))),
            Element::Float(_) => each!(f64, C::real),
        }
    }

    /// Goes a run along the last axis at a time.
    #[inline(always)]
    fn convert<T: Copy, const SIZE: usize>(
        &self,
        start: usize,
        mut out: &mut [T],
        number: impl Fn([u8; SIZE]) -> T,
    ) where
        [u8; SIZE]: Bytes,
    {
        let (mut runs, whole) = (Runs::new(self, start), <[u8; SIZE]>::whole(self.bytes));
        while !out.is_empty() {
            let (at, len, stride) = runs.next();
            let run;
            (run, out) = out.split_at_mut(out.len().min(len));
            let (first, step) = (at / SIZE, stride / SIZE.cast_signed());
            let is_aligned =
                !whole.is_empty() && (at | stride.cast_unsigned()).is_multiple_of(SIZE);
            let swapped = |mut bytes: [u8; SIZE]| {
                bytes.reverse();
                number(bytes)
            };
            let elements =
                (0..).map(|i| Bytes::load_whole(&whole[first.wrapping_add_signed(i * step)]));
            match (is_aligned, self.is_swapped, step) {
                (true, false, 0) => run.fill(number(Bytes::load_whole(&whole[first]))),
                (true, false, 1) => {
                    fill(run, whole[first..].iter().map(Bytes::load_whole).map(&number))
                }
                (true, false, _) => fill(run, elements.map(&number)),
                (true, true, _) => fill(run, elements.map(swapped)),
                (false, ..) => {
                    let elements = (0..)
                        .map(|i| Bytes::load(&self.bytes[at.wrapping_add_signed(i * stride)..]));
                    fill(
                        run,
                        elements.map(
                            |bytes| if self.is_swapped { swapped(bytes) } else { number(bytes) },
                        ),
                    )
                }
            }
        }
    }
}

#[inline(always)]
fn fill<T>(out: &mut [T], values: impl Iterator<Item = T>) {
    out.iter_mut().zip(values).for_each(|(slot, value)| *slot = value);
}

/// The rows of an array in C order, from some position on.
struct Runs<'a> {
    reader: &'a Reader<'a>,
    row: usize,
    column: usize,
    /// The place of the latest row, and how many more follow it at one stride. A short row would
    /// otherwise spend its time on divisions.
    row_at: usize,
    rows_left: usize,
}

impl<'a> Runs<'a> {
    #[inline(always)]
    fn new(reader: &'a Reader<'a>, start: usize) -> Self {
        let len = reader.axes.last().map_or(usize::MAX, |&(len, _)| len.max(1));
        let (row, column) = if start < len { (0, start) } else { (start / len, start % len) };
        Self { reader, row, column, row_at: reader.origin, rows_left: 0 }
    }

    /// The place, the length and the stride of the next run.
    #[inline(always)]
    fn next(&mut self) -> (usize, usize, isize) {
        let Some((&(len, stride), outer)) = self.reader.axes.split_last() else {
            return (self.reader.origin, usize::MAX, 0);
        };
        match outer.last() {
            Some(&(_, stride)) if self.rows_left > 0 => {
                (self.row_at, self.rows_left) =
                    (self.row_at.wrapping_add_signed(stride), self.rows_left - 1);
            }
            Some(&(rows, _)) => {
                (self.row_at, self.rows_left) =
                    (self.place_of_row(outer), rows - 1 - self.row % rows)
            }
            None => {}
        }
        let column = std::mem::take(&mut self.column);
        self.row += 1;
        (self.row_at.wrapping_add_signed(column.cast_signed() * stride), len - column, stride)
    }

    fn place_of_row(&self, outer: &[(usize, isize)]) -> usize {
        let (mut at, mut rest) = (self.reader.origin, self.row);
        for &(len, stride) in outer.iter().rev() {
            (at, rest) = (at.wrapping_add_signed((rest % len).cast_signed() * stride), rest / len);
        }
        at
    }
}

/// The value of IEEE 754's binary16 format.
fn from_half(bits: u16) -> f64 {
    let (exponent, fraction) = (bits >> 10 & 0x1f, u32::from(bits & 0x3ff));
    let magnitude = match exponent {
        0x1f => {
            if fraction == 0 {
                f64::INFINITY
            } else {
                f64::NAN
            }
        }
        0 => f64::from(fraction) / f64::from(1 << 24),
        _ => f64::from(fraction | 0x400) * f64::from(1 << exponent) / f64::from(1 << 25),
    };
    if bits >> 15 == 0 { magnitude } else { -magnitude }
}

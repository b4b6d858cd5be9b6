//! A batch whose laws are given by one or two arguments, each a scalar or a slice. It is checked as a whole
//! before anything is drawn or written.
//!
//! Nothing here depends on the caller's types, so it is compiled once. Slices of
//! `u64` and `f64` go to the core as they are; any other is widened a block at a time.

use core::array::from_fn;

use super::parameter::Elements;
use crate::buffer::Buffer;
use crate::engine::numbers::{Number, Numbers, Output};
use crate::engine::{BLOCK, FastPaths, Levels, check_levels, in_spans};
use crate::error::Error;
use crate::family::{Classical, Column, Constructor, Family, LawColumns, Limits, Values, padded};
use crate::inversion::Level;
use crate::law::negative_binomial::ByMean;
use crate::law::{Binomial, Gamma, NegativeBinomial, Poisson, gamma};
use crate::math::instruction_set::{InstructionSet, best_instruction_set, on_vectors};
use crate::math::lanes::Lanes;
use crate::math::macros::unrolled;
use crate::math::vector::{Float, LANES, vector_starts};
use crate::words::Source;

#[derive(Clone, Copy)]
pub(super) enum Argument<'a> {
    /// A count, or the bits of a double.
    Scalar(u64),
    Slice(Numbers<'a>),
    /// The counts that the output holds before the call.
    Output,
}

impl<'a> Argument<'a> {
    #[inline(always)]
    pub(super) fn of<T: Number, P: Elements<T>>(parameter: &'a P) -> Self {
        let numbers = Numbers::of(parameter.as_elements());
        if P::IS_SCALAR { Self::Scalar(numbers.get(0)) } else { Self::Slice(numbers) }
    }

    /// The length of a slice.
    #[inline(always)]
    pub(super) fn len(self) -> Option<usize> {
        if let Self::Slice(numbers) = self { Some(numbers.len()) } else { None }
    }

    #[inline(always)]
    fn get(self, i: usize, out: &Output) -> u64 {
        match self {
            Self::Scalar(value) => value,
            Self::Slice(numbers) => numbers.get(i),
            Self::Output => out.numbers().get(i),
        }
    }

    /// Whether the core can read it where it is.
    #[inline(always)]
    fn is_wide(self) -> bool {
        matches!(self, Self::Scalar(_) | Self::Slice(Numbers::Wide(_)))
    }

    /// All the elements of an argument that is wide. A scalar needs space for its `copies`.
    #[inline(always)]
    fn wide_column<'b>(&self, copies: &'b mut Option<[u64; LANES]>) -> Column<'b>
    where
        'a: 'b,
    {
        match *self {
            Self::Scalar(value) => Column::repeating(copies.insert([value; LANES])),
            Self::Slice(Numbers::Wide(values)) => Column::of(values),
            _ => unreachable!("it is wide"),
        }
    }

    /// The `len` elements from `first` on. Unless it is wide, they have to fit in the `space`.
    fn column<'b>(self, first: usize, len: usize, out: &Output, space: &'b mut [u64]) -> Column<'b>
    where
        'a: 'b,
    {
        match self {
            Self::Slice(Numbers::Wide(values)) => return Column::of(&values[first..]),
            Self::Scalar(value) => {
                let copies = space.first_chunk_mut().expect("there is room for a vector");
                *copies = [value; LANES];
                return Column::repeating(copies);
            }
            Self::Slice(numbers) => numbers.widen(first, &mut space[..len]),
            Self::Output => out.numbers().widen(first, &mut space[..len]),
        }
        Column::of(space)
    }
}

/// What is inverted.
pub(super) enum Inversion<'a> {
    Draws(&'a mut dyn Source),
    /// The output has to be `u64`, and the arguments wide.
    Quantiles(&'a [f64]),
}

/// A constructor whose parameters a batch can take from slices.
pub(super) trait Sliced: Constructor<Family: Classical + FastPaths> {}

impl<C: Constructor<Family: Classical + FastPaths>> Sliced for C {}

/// The batch of one constructor, given an argument for each of its parameters.
pub(super) type Entry = fn(Inversion, &[Argument], &mut Output) -> Result<(), Error>;

/// As statics they are compiled here, and the linker drops those that a program does not use.
pub(super) static BINOMIAL: Entry = run::<Binomial>;
pub(super) static POISSON: Entry = run::<Poisson>;
pub(super) static BY_PROBABILITY: Entry = run::<NegativeBinomial>;
pub(super) static BY_MEAN: Entry = run::<ByMean>;

fn run<C: Sliced>(task: Inversion, arguments: &[Argument], out: &mut Output) -> Result<(), Error> {
    let (len, set) = (out.len(), best_instruction_set());
    for (name, argument) in C::NAMES.into_iter().zip(arguments) {
        Error::check_length(name, argument.len().unwrap_or(len), len)?;
    }
    let [first, second] = in_order_of_fields::<C>(arguments);
    if !(first.is_wide() && second.is_wide() && out.size == 8) {
        let Inversion::Draws(words) = task else { unreachable!("quantiles take wide types") };
        return draw_by_blocks::<C>(words, arguments, out);
    }
    let (mut a, mut b) = (None, None);
    let columns = &[first.wide_column(&mut a), second.wide_column(&mut b)];
    // With one p, a binomial has only that to check.
    let is_one_row = C::COUNTS > 0 && matches!(second, Argument::Scalar(_));
    if len == 0 || !are_ordinary::<C>(set, columns, if is_one_row { 1 } else { len }, Limits::U64) {
        check_each::<C>(arguments, out)?;
    }
    let rows = LawColumns { negates_second: C::NEGATES_SECOND, ..LawColumns::borrowed(columns) };
    let (laws, out) = (rows.laws(), out.as_wide().expect("it is wide"));
    match task {
        Inversion::Draws(words) => C::Family::invert_batch(set, laws, Levels::Words(words), out),
        Inversion::Quantiles(u) => {
            check_levels(u, len, &|i, level| laws.get::<C::Family>(i).invert_out_of_line(level))?;
            in_spans(u, out, &|first, levels, slots| {
                C::Family::invert_batch(set, laws.skip(first), levels, slots)
            });
        }
    }
    Ok(())
}

#[inline(never)]
fn draw_by_blocks<C: Sliced>(
    words: &mut dyn Source,
    arguments: &[Argument],
    out: &mut Output,
) -> Result<(), Error> {
    let (len, limits) = (out.len(), Limits::of_draws_up_to(out.greatest()));
    let (set, [first, second]) = (best_instruction_set(), in_order_of_fields::<C>(arguments));
    let most = len.clamp(LANES, BLOCK).next_multiple_of(LANES);
    let mut buffer = Buffer::<{ 3 * 2 * LANES }, { 3 * BLOCK }>::Unused;
    let (a, rest) = buffer.reserve(3 * most).split_at_mut(most);
    let (b, slots) = rest.split_at_mut(most);
    let blocks = || (0..len).step_by(BLOCK).map(|at| (at, BLOCK.min(len - at)));

    // Any count is a valid number of trials, so those need not be widened for the check.
    let checked = if C::COUNTS > 0 { &Argument::Scalar(0) } else { first };
    let is_ordinary = |(at, len)| {
        let columns = &[checked.column(at, len, out, a), second.column(at, len, out, b)];
        are_ordinary::<C>(set, columns, len, limits)
    };
    if len == 0 || !blocks().all(is_ordinary) {
        check_each::<C>(arguments, out)?;
    }
    for (at, len) in blocks() {
        let columns = &[first.column(at, len, out, a), second.column(at, len, out, b)];
        let rows =
            LawColumns { negates_second: C::NEGATES_SECOND, ..LawColumns::on_stack(columns) };
        C::Family::invert_batch(set, rows.laws(), Levels::Words(words), &mut slots[..len]);
        out.write(at, &slots[..len]);
    }
    Ok(())
}

/// The arguments of a family's first two fields. A family that has one ignores the second.
#[inline(always)]
fn in_order_of_fields<'a, 'b, C: Constructor>(
    arguments: &'a [Argument<'b>],
) -> [&'a Argument<'b>; 2] {
    let (first, last) = (&arguments[0], &arguments[C::LEN - 1]);
    if C::SWAPS_FIELDS { [last, first] } else { [first, last] }
}

/// The columns are in the order of the family's fields.
#[inline(never)]
fn are_ordinary<C: Constructor>(
    set: Option<InstructionSet>,
    columns: &[Column; 2],
    len: usize,
    limits: Limits,
) -> bool {
    let is_ordinary =
        |a, b| C::is_ordinary(padded(if C::SWAPS_FIELDS { [b, a] } else { [a, b] }, 0), limits);
    let Some(set) = set.filter(|_| len >= LANES) else {
        return (0..len).all(|i| is_ordinary(columns[0].get(i), columns[1].get(i)));
    };
    on_vectors!(set, simd => {
        // Each lane has its own flag. Given one for all, the compiler would shuffle the lanes.
        let mut flags = [!0; LANES];
        for at in vector_starts(len) {
            let (firsts, seconds) = (columns[0].lanes(at), columns[1].lanes(at));
            for (lane, flag) in flags.iter_mut().enumerate() {
                *flag &= u64::from(is_ordinary(firsts[lane], seconds[lane])).wrapping_neg();
            }
        }
        f64::lanes_of(f64::is_ones(simd, &flags)) == !0
    })
}

/// The whole test of each element, which finds the first that is refused.
#[cold]
fn check_each<C: Sliced>(arguments: &[Argument], out: &Output) -> Result<(), Error> {
    let check = |values: Values| {
        let (law, greatest) = (C::checked(values)?, out.greatest());
        let r = C::NAMES.iter().position(|&name| name == "r").map(|i| f64::from_bits(values[i]));
        match C::COUNTS > 0 || fits(law, greatest) {
            true => Ok(()),
            false => Err(Error::draws_too_large(
                law.moments().mean,
                r.unwrap_or(f64::INFINITY),
                greatest,
            )),
        }
    };
    // A bad scalar is reported without an index, even if the batch is empty.
    let scalars = from_fn(|place| match arguments.get(place) {
        Some(&Argument::Scalar(value)) => value,
        _ => C::NEUTRAL[place],
    });
    match check(scalars) {
        verdict if arguments.iter().all(|own| matches!(own, Argument::Scalar(_))) => verdict,
        Err(error @ Error::OutOfRange { .. }) => Err(error),
        _ => (0..out.len())
            .try_for_each(|i| check(row(arguments, i, out)).map_err(|error| error.at(i))),
    }
}

/// The parameters of element `i`.
#[inline(always)]
pub(super) fn row(arguments: &[Argument], i: usize, out: &Output) -> Values {
    // `map_or` would not be inlined, which doubles the time of a short slice (bench "batch length").
    unrolled!(place in [0 1 2 3] => if place < arguments.len() { arguments[place].get(i, out) } else { 0 })
}

/// Whether no draw of a valid Poisson or negative binomial law is over `greatest`.
fn fits(law: impl Classical + FastPaths, greatest: u64) -> bool {
    // Bernstein's bound on the count that leaves a tail of e^-45.1, which is under 2^-65. It spares
    // most laws a search in the far tail.
    let shape = law.shape();
    let bound =
        shape.mean + (90.2 * shape.variance()).lane_sqrt() + 45.1 * (shape.overdispersion + 0.5);
    greatest == u64::MAX
        || bound < greatest as f64
        || law.invert_out_of_line(Level::word(u64::MAX)).is_some_and(|last| last <= greatest)
}

/// The batch of the gamma law, whose `slots` get the bits of doubles.
pub(super) fn draw_gammas(
    words: &mut dyn Source,
    arguments: &[Argument; 2],
    slots: &mut [u64],
) -> Result<(), Error> {
    let ([shape, scale], mut a, mut b) = (arguments, None, None);
    Error::check_length("shape", shape.len().unwrap_or(slots.len()), slots.len())?;
    Error::check_length("scale", scale.len().unwrap_or(slots.len()), slots.len())?;
    // A bad scalar is reported without an index, even if the batch is empty.
    let [first, second] =
        arguments.map(|own| if let Argument::Scalar(bits) = own { bits } else { 0 });
    Gamma::new(f64::from_bits(first), f64::from_bits(second))?;
    let columns = [shape.wide_column(&mut a), scale.wide_column(&mut b)];
    for i in 0..slots.len() {
        let [shape, scale] = columns.map(|column| f64::from_bits(column.get(i)));
        Gamma::new(shape, scale).map_err(|error| error.at(i))?;
    }
    words.write_words(slots);
    gamma::draw_batch(columns, slots);
    Ok(())
}

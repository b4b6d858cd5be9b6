//! The one path of every batch. Each element has a *slot* of 64 bits, which holds its argument until
//! its result replaces that. An element is *special* if the crate cannot answer for it, so that the
//! binding's conventions do: its row gives no law, or its argument is no count or no level inside the
//! ends. For each chunk of elements:
//!
//! ```text
//! read the parameters, and ask the host about each row that is not ordinary
//! read the arguments
//! compute; if some elements are special, only the others, packed together
//! ask the host what each special element becomes
//! write the results, and report the progress
//! ```

use std::mem::MaybeUninit;
use std::ops::Range;

use invariate::batch::hidden::{PARAMETERS, Task, Values, write_words};

use crate::counts::NO_COUNT;
use crate::form::{Columns, Form, Law};
use crate::output::cleared;

/// The elements that are on the stack together. Their five columns take 20 KiB.
pub const CHUNK: usize = 512;

/// A call this short would spend more on clearing a whole chunk than on its elements.
const SHORT_CHUNK: usize = 48;

/// The draws of one law that share a table. So many still fit in the second cache.
const ONE_LAW_PIECE: usize = 1 << 16;

/// A bit for each element of a chunk.
type Marks = [u16; CHUNK / 16];

/// Where the rows of parameters come from.
pub trait Parameters {
    /// What ends a call early.
    type Stop;

    /// Copies the parameter at this `place` of the form, for the elements from `start` on.
    fn read(&mut self, place: usize, start: usize, column: &mut [u64]);

    /// Whether a row that is not ordinary may go to the crate, so that it must give a law. If not,
    /// its element is special.
    fn admits(&mut self, position: usize, values: Values) -> Result<bool, Self::Stop>;

    /// Hears that some more elements are done, and may look for an interrupt.
    fn advance(&mut self, _elements: usize) -> Result<(), Self::Stop> {
        Ok(())
    }
}

/// A binding's side of a batch.
pub trait Host: Parameters {
    /// Gives the slots their words, counts or levels. All rows up to theirs have been seen.
    fn arguments(&mut self, start: usize, slots: &mut [u64]);

    /// The result of an element whose row was not admitted, whose argument is no count or no level
    /// inside the ends, or whose level was refused. An admitted row is known to give a law.
    fn special(&mut self, _position: usize, _is_admitted: bool) -> u64 {
        unreachable!("a host that has special elements answers for them")
    }

    /// Takes the results, of which an inverse is the bits of a double. Nothing of these elements is read again.
    fn write(&mut self, start: usize, results: &[u64]);
}

/// `0..len` in pieces of at `most` elements.
#[inline]
pub fn parts(len: usize, most: usize) -> impl Iterator<Item = Range<usize>> {
    let mut start = 0;
    std::iter::from_fn(move || {
        let part = start..start + most.min(len - start);
        start = part.end;
        (!part.is_empty()).then_some(part)
    })
}

/// Computes `len` elements. It stops before it touches the chunk of a row that ends the call, so a
/// host that must write all or nothing needs [`check`] only for more than a [`CHUNK`].
#[inline]
pub fn run<H: Host>(form: &Form, task: Task, len: usize, host: &mut H) -> Result<(), H::Stop> {
    each_chunk(len, &mut |start, mut columns, slots| {
        let special = &mut Marks::default();
        read_rows(form, host, start, &mut columns, special)?;
        let special_rows = *special;
        let moved;
        let task = match task {
            Task::KeyedDraw(stream) => {
                moved = stream.at(stream.position().wrapping_add(start as u64));
                Task::KeyedDraw(&moved)
            }
            _ => {
                host.arguments(start, slots);
                task
            }
        };
        if *special == Marks::default() && takes_all(task, slots) {
            (form.compute)(task, columns, slots, special);
        } else {
            compute_packed(form, task, columns, slots, special);
        }
        if matches!(task, Task::Inverse(_) | Task::RoughInverse(_)) && !form.is_real {
            slots.iter_mut().for_each(|count| *count = (*count as f64).to_bits());
        }
        if *special != Marks::default() {
            for i in (0..slots.len()).filter(|&i| is_marked(special, i)) {
                slots[i] = host.special(start + i, !is_marked(&special_rows, i));
            }
        }
        host.write(start, slots);
        host.advance(slots.len())
    })
}

/// Shows the host each of `len` rows that is not ordinary, and computes nothing.
pub fn check<P: Parameters>(form: &Form, len: usize, host: &mut P) -> Result<(), P::Stop> {
    each_chunk(len, &mut |start, mut columns, slots| {
        read_rows(form, host, start, &mut columns, &mut Marks::default())?;
        host.advance(slots.len())
    })
}

/// The law of the first row, unless that is special. Its draws are quickest by [`draw_one_law`].
#[inline]
pub fn one_law<P: Parameters>(form: &'static Form, host: &mut P) -> Result<Option<Law>, P::Stop> {
    let mut values = Values::default();
    for place in 0..form.names.len() {
        host.read(place, 0, &mut values[place..=place]);
    }
    let is_admitted = (form.is_ordinary)(values) || host.admits(0, values)?;
    Ok(form.law(values).ok().filter(|_| is_admitted))
}

/// Fills `out` with draws of one law, each greater by `offset`. `words` writes those of the elements
/// from a position on, and `advance` hears how many more are done.
#[inline]
pub fn draw_one_law<E>(
    (law, offset): (Law, u64),
    out: &mut [MaybeUninit<u64>],
    mut words: impl FnMut(usize, &mut [u64]),
    mut advance: impl FnMut(usize) -> Result<(), E>,
) -> Result<(), E> {
    parts(out.len(), ONE_LAW_PIECE).try_for_each(|part| {
        let counts = cleared(&mut out[part.clone()]);
        words(part.start, counts);
        (law.form.variates)(law.values, counts);
        if offset > 0 {
            counts.iter_mut().for_each(|count| *count += offset);
        }
        advance(part.len())
    })
}

/// Work on a chunk, given its first position, its columns of parameters and its slots.
type ChunkWork<'a, E> = &'a mut dyn FnMut(usize, Columns, &mut [u64]) -> Result<(), E>;

#[inline]
fn each_chunk<E>(len: usize, work: ChunkWork<E>) -> Result<(), E> {
    #[inline(never)]
    fn of_size<const SIZE: usize, E>(len: usize, work: ChunkWork<E>) -> Result<(), E> {
        let mut columns = [[0; SIZE]; PARAMETERS + 1];
        parts(len, SIZE).try_for_each(|part| {
            let [parameters @ .., slots] =
                columns.each_mut().map(|column| &mut column[..part.len()]);
            work(part.start, parameters, slots)
        })
    }
    match len <= SHORT_CHUNK {
        true => of_size::<SHORT_CHUNK, E>(len, work),
        false => of_size::<CHUNK, E>(len, work),
    }
}

#[inline]
fn read_rows<P: Parameters>(
    form: &Form,
    host: &mut P,
    start: usize,
    columns: &mut Columns,
    special: &mut Marks,
) -> Result<(), P::Stop> {
    for (place, column) in columns.iter_mut().take(form.names.len()).enumerate() {
        host.read(place, start, column);
    }
    let columns = columns.each_ref().map(|column| &**column);
    if !(form.are_ordinary)(columns) {
        for i in 0..columns[0].len() {
            let values = columns.map(|column| column[i]);
            mark(special, i, !(form.is_ordinary)(values) && !host.admits(start + i, values)?);
        }
    }
    Ok(())
}

/// Marks the elements whose arguments are special too, and computes the others.
#[inline(never)]
fn compute_packed(
    form: &Form,
    mut task: Task,
    mut columns: Columns,
    slots: &mut [u64],
    special: &mut Marks,
) {
    if let Task::KeyedDraw(stream) = task {
        write_words(stream, slots);
        task = Task::Draw;
    }
    let (mut places, mut kept) = ([0u16; CHUNK], 0);
    for i in 0..slots.len() {
        mark(special, i, !takes_all(task, &slots[i..=i]));
        columns.iter_mut().for_each(|column| column[kept] = column[i]);
        (slots[kept], places[kept]) = (slots[i], i as u16);
        kept += usize::from(!is_marked(special, i));
    }
    let refused = &mut Marks::default();
    (form.compute)(task, columns.map(|column| &mut column[..kept]), &mut slots[..kept], refused);
    for (packed, &place) in places[..kept].iter().enumerate().rev() {
        slots[usize::from(place)] = slots[packed];
        mark(special, usize::from(place), is_marked(refused, packed));
    }
}

/// Whether the crate takes all these arguments. The loops have no exit, so they use vectors.
#[inline]
pub(crate) fn takes_all(task: Task, slots: &[u64]) -> bool {
    match task {
        Task::Draw | Task::KeyedDraw(_) => true,
        Task::Probability(_) => slots.iter().fold(true, |all, &k| all & (k != NO_COUNT)),
        Task::Inverse(tail) | Task::RoughInverse(tail) => {
            slots.iter().fold(true, |all, &bits| all & tail.is_inside(f64::from_bits(bits)))
        }
    }
}

#[inline]
fn mark(marks: &mut Marks, i: usize, is_special: bool) {
    marks[i / 16] |= u16::from(is_special) << (i % 16);
}

#[inline]
fn is_marked(marks: &Marks, i: usize) -> bool {
    marks[i / 16] >> (i % 16) & 1 == 1
}

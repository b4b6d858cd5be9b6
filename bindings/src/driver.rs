//! The one path of every batch. For each block of elements:
//!
//! ```text
//! read the parameters, and ask the host about each row that is not ordinary
//! read the arguments
//! compute; if some rows or arguments are odd, only the others, packed together
//! ask the host what each odd element becomes
//! write the results, and poll
//! ```

use std::ops::Range;

use invariate::batch::hidden::{Values, write_words};

use crate::forms::Form;
use crate::law::Law;
use crate::task::Task;

/// The elements that are on the stack together. Their four columns take 16 KiB.
pub const BLOCK: usize = 512;

/// A call this short would spend more on clearing a whole block than on its elements.
const SHORT_BLOCK: usize = 48;

/// A bit for each element of a block.
type Marks = [u16; BLOCK / 16];

/// Where the rows of parameters come from.
pub trait Parameters {
    /// What ends a call early.
    type Stop;

    /// Copies the parameter at this `place` of the form, for the elements from `start` on.
    fn read(&mut self, place: usize, start: usize, column: &mut [u64]);

    /// Whether a row that is not ordinary may go to the crate, so that it must give a law. If not,
    /// its element is odd.
    fn admits(&mut self, position: usize, values: Values) -> Result<bool, Self::Stop>;

    /// Hears that some more elements are done, and may look for an interrupt.
    fn poll(&mut self, _elements: usize) -> Result<(), Self::Stop> {
        Ok(())
    }
}

/// A binding's side of a batch.
pub trait Host: Parameters {
    /// Gives the slots their words, counts or levels. All rows up to theirs have been seen.
    fn arguments(&mut self, start: usize, slots: &mut [u64]);

    /// The result of an element whose row was not admitted, whose argument is no count or no level
    /// inside the ends, or whose inverse is past `u64::MAX`. An admitted row is known to give a law.
    fn odd(&mut self, _position: usize, _is_admitted: bool) -> u64 {
        unreachable!("a host that has odd elements answers for them")
    }

    /// Takes the results. Nothing of these elements is read again.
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

/// Computes `len` elements. It stops before it touches the block of a row that ends the call, so a
/// host that must write all or nothing needs [`check`] only for more than a [`BLOCK`].
#[inline]
pub fn run<H: Host>(form: &Form, task: Task, len: usize, host: &mut H) -> Result<(), H::Stop> {
    each_block(len, &mut |start, mut columns, slots| {
        let odd = &mut Marks::default();
        read_rows(form, host, start, &mut columns, odd)?;
        let odd_rows = *odd;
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
        if *odd == Marks::default() && task.takes(slots) {
            (form.compute)(task, columns.map(|column| &*column), slots, odd);
        } else {
            compute_packed(form, task, columns, slots, odd);
        }
        if *odd != Marks::default() {
            for i in (0..slots.len()).filter(|&i| is_marked(odd, i)) {
                slots[i] = host.odd(start + i, !is_marked(&odd_rows, i));
            }
        }
        host.write(start, slots);
        host.poll(slots.len())
    })
}

/// Shows the host each of `len` rows that is not ordinary, and computes nothing.
pub fn check<P: Parameters>(form: &Form, len: usize, host: &mut P) -> Result<(), P::Stop> {
    each_block(len, &mut |start, mut columns, slots| {
        read_rows(form, host, start, &mut columns, &mut Marks::default())?;
        host.poll(slots.len())
    })
}

/// The law of the first row, unless that is odd. Draws of one law are quicker by [`Law::fill`].
#[inline]
pub fn one_law<P: Parameters>(form: &Form, host: &mut P) -> Result<Option<Law>, P::Stop> {
    let mut values = [0; 3];
    for place in 0..form.names.len() {
        host.read(place, 0, &mut values[place..=place]);
    }
    let is_admitted = (form.is_ordinary)(values) || host.admits(0, values)?;
    Ok(form.law(values).ok().filter(|_| is_admitted))
}

/// It takes the first position, the columns of parameters and the slots.
type BlockWork<'a, E> = &'a mut dyn FnMut(usize, [&mut [u64]; 3], &mut [u64]) -> Result<(), E>;

#[inline]
fn each_block<E>(len: usize, work: BlockWork<E>) -> Result<(), E> {
    #[inline(never)]
    fn of_size<const SIZE: usize, E>(len: usize, work: BlockWork<E>) -> Result<(), E> {
        let mut columns = [[0; SIZE]; 4];
        parts(len, SIZE).try_for_each(|part| {
            let [a, b, c, slots] = columns.each_mut().map(|column| &mut column[..part.len()]);
            work(part.start, [a, b, c], slots)
        })
    }
    match len <= SHORT_BLOCK {
        true => of_size::<SHORT_BLOCK, E>(len, work),
        false => of_size::<BLOCK, E>(len, work),
    }
}

#[inline]
fn read_rows<P: Parameters>(
    form: &Form,
    host: &mut P,
    start: usize,
    columns: &mut [&mut [u64]; 3],
    odd: &mut Marks,
) -> Result<(), P::Stop> {
    for (place, column) in columns.iter_mut().take(form.names.len()).enumerate() {
        host.read(place, start, column);
    }
    let columns = columns.each_ref().map(|column| &**column);
    if !(form.are_ordinary)(columns) {
        for i in 0..columns[0].len() {
            let values = columns.map(|column| column[i]);
            mark(odd, i, !(form.is_ordinary)(values) && !host.admits(start + i, values)?);
        }
    }
    Ok(())
}

/// Marks the elements whose arguments are odd too, and computes the others.
#[inline(never)]
fn compute_packed(
    form: &Form,
    mut task: Task,
    mut columns: [&mut [u64]; 3],
    slots: &mut [u64],
    odd: &mut Marks,
) {
    if let Task::KeyedDraw(stream) = task {
        write_words(stream, slots);
        task = Task::Draw;
    }
    let (mut places, mut kept) = ([0u16; BLOCK], 0);
    for i in 0..slots.len() {
        mark(odd, i, !task.takes(&slots[i..=i]));
        columns.iter_mut().for_each(|column| column[kept] = column[i]);
        (slots[kept], places[kept]) = (slots[i], i as u16);
        kept += usize::from(!is_marked(odd, i));
    }
    let refused = &mut Marks::default();
    (form.compute)(task, columns.map(|column| &column[..kept]), &mut slots[..kept], refused);
    for (packed, &place) in places[..kept].iter().enumerate().rev() {
        slots[usize::from(place)] = slots[packed];
        mark(odd, usize::from(place), is_marked(refused, packed));
    }
}

#[inline]
fn mark(marks: &mut Marks, i: usize, is_odd: bool) {
    marks[i / 16] |= u16::from(is_odd) << (i % 16);
}

#[inline]
fn is_marked(marks: &Marks, i: usize) -> bool {
    marks[i / 16] >> (i % 16) & 1 == 1
}

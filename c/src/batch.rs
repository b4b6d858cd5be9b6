//! A batch of any law, whose parameters may be scalars, or the output itself.

use std::array::from_fn;

use invariate::Stream;
use invariate_bindings::{
    CHUNK, Fault, Form, Host, PARAMETERS, Parameters, Task, Values, are_narrow, check,
    draw_one_law, one_law, run, write_words,
};

use crate::array::Array;
use crate::boundary::batch;
use crate::status::{
    INVARIATE_BAD_LENGTH, INVARIATE_OUT_OF_RANGE, INVARIATE_OVERLAP, INVARIATE_TOO_LARGE, Refusal,
    invariate_status, signed,
};

pub(crate) enum Words {
    Array(*const u64),
    Keyed(Stream),
}

impl Words {
    /// The start and the length of the array of `len` words, which is empty for a stream.
    pub(crate) fn array(&self, len: usize) -> (*const u64, usize) {
        if let Self::Array(start) = *self { (start, len) } else { (std::ptr::null(), 0) }
    }
}

pub(crate) fn check_words(words: &[u64]) -> Result<(), Refusal> {
    if are_narrow(words.len(), |i| words[i]) { Err(INVARIATE_OUT_OF_RANGE.into()) } else { Ok(()) }
}

/// The caller's arrays, which are there. No slice of one outlives a method, so they may overlap.
struct Arrays {
    form: &'static Form,
    columns: [Array; PARAMETERS - 1],
    words: Array,
    counts: Array,
}

impl Parameters for Arrays {
    type Stop = Refusal;

    #[inline]
    fn read(&mut self, place: usize, start: usize, column: &mut [u64]) {
        let array = self.columns[place];
        // SAFETY: nothing is being written.
        match unsafe { array.read(0..array.len) } {
            [] => column.fill(self.form.neutral[place]),
            [value] => column.fill(*value),
            values => column.copy_from_slice(&values[start..][..column.len()]),
        }
    }

    fn admits(&mut self, position: usize, values: Values) -> Result<bool, Refusal> {
        let status = match self.form.law(values) {
            _ if values[..self.form.counts].iter().any(|&count| signed(count).is_err()) => {
                INVARIATE_OUT_OF_RANGE
            }
            Ok(_) => return Ok(true),
            Err(Fault::Range(..)) => INVARIATE_OUT_OF_RANGE,
            Err(Fault::DrawsTooLarge) => INVARIATE_TOO_LARGE,
        };
        Err(Refusal { status, index: (position < self.counts.len).then_some(position) })
    }
}

impl Host for Arrays {
    #[inline]
    fn arguments(&mut self, start: usize, slots: &mut [u64]) {
        // SAFETY: nothing is being written.
        slots.copy_from_slice(unsafe { self.words.read(start..start + slots.len()) });
    }

    #[inline]
    fn write(&mut self, start: usize, results: &[u64]) {
        // SAFETY: nothing is being read.
        let counts = unsafe { self.counts.write(start..start + results.len()) };
        counts.iter_mut().zip(results).for_each(|(slot, &count)| _ = slot.write(count));
    }
}

/// # Safety
///
/// Each pointer is null or points to its number of elements, which no other thread writes.
pub(crate) unsafe fn draw(
    form: &'static Form,
    words: Words,
    parameters: &[(*const u64, usize)],
    (counts, len): (*mut u64, usize),
    bad_index: *mut usize,
) -> invariate_status {
    let [a, b, c] = from_fn(|i| parameters.get(i).copied().unwrap_or((std::ptr::null(), 0)));
    let arrays = [(counts.cast_const(), len), words.array(len), a, b, c];
    let work = |[counts, inputs @ ..]: [Array; 5]| {
        if parameters.iter().any(|&(_, own)| own != len && own != 1) {
            return Err(INVARIATE_BAD_LENGTH.into());
        }
        if inputs.iter().any(|input| input.overlaps(counts) && !input.is(counts)) {
            return Err(INVARIATE_OVERLAP.into());
        }
        let [given, columns @ ..] = inputs;
        // SAFETY: nothing is being written.
        check_words(unsafe { given.read(0..given.len) })?;
        fill(&mut Arrays { form, columns, words: given, counts }, words)
    };
    // SAFETY: the caller vouches for it.
    unsafe { batch(arrays, bad_index, work) }
}

fn fill(arrays: &mut Arrays, words: Words) -> Result<(), Refusal> {
    let Arrays { form, columns, words: given, counts } = *arrays;
    // An empty batch has its scalars checked too.
    if columns.iter().all(|column| column.len <= 1)
        && !given.overlaps(counts)
        && let Some(law) = one_law(form, arrays)?
    {
        let read = |start: usize, slots: &mut [u64]| match &words {
            Words::Array(_) => {
                // SAFETY: the words are apart from the counts.
                slots.copy_from_slice(unsafe { given.read(start..start + slots.len()) })
            }
            Words::Keyed(stream) => {
                write_words(&stream.at(stream.position().wrapping_add(start as u64)), slots)
            }
        };
        // SAFETY: the parameters have been read.
        return draw_one_law((law, 0), unsafe { counts.write(0..counts.len) }, read, |_| Ok(()));
    }
    if counts.len > CHUNK {
        check(form, counts.len, arrays)?;
    }
    let task = if let Words::Keyed(stream) = &words { Task::KeyedDraw(stream) } else { Task::Draw };
    run(form, task, counts.len, arrays)
}

//! The r functions.

use std::convert::Infallible;
use std::mem::MaybeUninit;

use invariate::{Error, Stream, batch};
use invariate_bindings::{
    CHUNK, Host, NO_COUNT, Parameters, Task, Values, WordRuns, cleared, count_of, draw_one_law,
    keyed_words, one_law, run, write_words,
};

use crate::conventions::Rows;
use crate::vector::Vector;

/// `struct words`.
#[repr(C)]
pub struct Words<'a> {
    named: Option<&'a [Vector; 3]>,
    seed: u64,
    key: u64,
    position: u64,
}

impl Words<'_> {
    fn stream(&self) -> Stream {
        Stream::new(self.seed, self.key).at(self.position)
    }

    /// Whether one of these columns names a word twice. `names` is the space for one column.
    pub fn repeats_a_name(&self, columns: usize, names: &mut [[u64; 3]]) -> bool {
        let Some(named) = self.named else { return false };
        (0..columns).any(|column| {
            for (i, name) in (column * names.len()..).zip(&mut *names) {
                *name = named.each_ref().map(|vector| count_of(vector.get(i)));
            }
            names.sort_unstable();
            names.windows(2).any(|pair| pair[0] == pair[1])
        })
    }
}

/// The words that a seed, a key and an index name, from `start` on.
fn look_up(named: &[Vector; 3], start: usize, words: &mut [u64]) {
    const PART: usize = CHUNK / 4;
    let mut columns = [[0; PART]; 3];
    for (start, words) in (start..).step_by(PART).zip(words.chunks_mut(PART)) {
        for (column, vector) in columns.iter_mut().zip(named) {
            vector.read(start, &mut column[..words.len()], count_of);
        }
        keyed_words(columns.each_ref().map(|column| &column[..words.len()]), words);
    }
}

/// Writes [`NO_COUNT`] where the parameters give no law.
pub fn fill(rows: Rows, words: &Words, out: &mut [MaybeUninit<u64>]) {
    let (form, len, stream) = (rows.law.form, out.len(), words.stream());
    let is_one_law = rows.parameters.iter().all(Vector::is_constant);
    let call = &mut Call { rows, named: words.named, out };
    let Ok(()) = if is_one_law && let Ok(Some(law)) = one_law(form, call) {
        let read = |start: usize, slots: &mut [u64]| match words.named {
            Some(named) => look_up(named, start, slots),
            None => write_words(&stream.at(words.position.wrapping_add(start as u64)), slots),
        };
        draw_one_law((law, 0), call.out, read, |_| Ok(()))
    } else {
        run(
            form,
            if words.named.is_some() { Task::Draw } else { Task::KeyedDraw(&stream) },
            len,
            call,
        )
    };
}

pub fn fill_multinomial(
    sizes: &[u64],
    weights: &[f64],
    words: &Words,
    out: &mut [MaybeUninit<u64>],
) -> Result<(), Error> {
    let out = cleared(out);
    let Some(named) = words.named else {
        return batch::multinomial(&mut words.stream(), sizes, weights, out);
    };
    let read = &mut |start, words: &mut [u64]| look_up(named, start, words);
    batch::multinomial(&mut WordRuns { position: 0, read }, sizes, weights, out)
}

struct Call<'a> {
    rows: Rows<'a>,
    named: Option<&'a [Vector; 3]>,
    out: &'a mut [MaybeUninit<u64>],
}

impl Parameters for Call<'_> {
    type Stop = Infallible;

    fn read(&mut self, place: usize, start: usize, column: &mut [u64]) {
        self.rows.read(place, start, column);
    }

    fn admits(&mut self, _position: usize, values: Values) -> Result<bool, Infallible> {
        Ok(self.rows.law_of(values).is_some())
    }
}

impl Host for Call<'_> {
    fn arguments(&mut self, start: usize, slots: &mut [u64]) {
        look_up(self.named.expect("a stream gives its own words"), start, slots);
    }

    fn special(&mut self, _position: usize, _is_admitted: bool) -> u64 {
        NO_COUNT
    }

    fn write(&mut self, start: usize, results: &[u64]) {
        self.out[start..].iter_mut().zip(results).for_each(|(slot, &count)| _ = slot.write(count));
    }
}

//! Draws of a row of counts each.

use std::mem::MaybeUninit;
use std::ops::Range;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};

use invariate::{Error, batch, words_from};
use invariate_bindings::{WordRuns, cleared, draw_without_replacement, guarded, parts};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use smallvec::SmallVec;

use crate::errors::{changed, check_counts, out_of_range, resize};
use crate::operand::Operand;
use crate::output::filled;
use crate::progress::{PIECE, Progress, run};
use crate::pvals::{Fault, complete, rounding};
use crate::reader::{Counts, Element, Reader, Reals};
use crate::shape::{Axes, joint, show, sized};
use crate::words::{Supply, Words};

/// Counts or the bits of weights, of which a small call has few.
type Few = SmallVec<[u64; 16]>;

const GREATEST_COUNT: u64 = i64::MAX.cast_unsigned();

/// Rows that are drawn together.
fn groups(rows: usize, width: usize) -> impl Iterator<Item = Range<usize>> {
    parts(rows, (PIECE / width).clamp(1, 1024))
}

/// The probabilities of some rows, as weights.
struct Weights<'a> {
    reader: Reader<'a>,
    width: usize,
    element: Element,
    bits: Few,
}

impl<'a> Weights<'a> {
    fn new(pvals: &'a Operand, shape: &[usize], width: usize) -> Self {
        Self { reader: pvals.reader(shape), width, element: pvals.element, bits: Few::new() }
    }

    /// Reads and completes some rows, and returns the first that has a fault.
    fn load(&mut self, rows: Range<usize>) -> PyResult<Option<(usize, Fault)>> {
        resize(&mut self.bits, rows.len() * self.width)?;
        let rounding = rounding(self.element, self.width);
        self.reader.read::<Reals>(rows.start * self.width, &mut self.bits);
        let weights = bytemuck::cast_slice_mut(&mut self.bits[..]).chunks_exact_mut(self.width);
        Ok(rows
            .zip(weights)
            .find_map(|(row, weights)| Some((row, complete(weights, rounding).err()?))))
    }
}

/// Returns the weights of the last rows.
fn check_pvals<'a>(py: Python, pvals: &'a Operand, width: usize) -> PyResult<Weights<'a>> {
    let stored = with_last_axis(&pvals.stored_shape()[..pvals.shape.len() - 1], width);
    let (mut weights, len) = (Weights::new(pvals, &stored, width), stored.iter().product());
    let fault = run(py, len, |progress| {
        for rows in groups(len / width, width) {
            if let Some(fault) = weights.load(rows.clone())? {
                return Ok(Some(fault));
            }
            progress.advance(rows.len() * width)?;
        }
        Ok(None)
    })?;
    match fault {
        None => Ok(weights),
        Some((row, Fault::Stray(place))) => {
            Err(out_of_range(&pvals.show(row * width + place, &stored)?, "in [0, 1]"))
        }
        Some((row, Fault::Sum(sum))) => {
            let mut index: Vec<_> =
                pvals.index(row * width, &stored).iter().map(usize::to_string).collect();
            index[pvals.shape.len() - 1] = ":-1".into();
            Err(out_of_range(&format!("sum(pvals[{}]) = {sum:?}", index.join(", ")), "at most 1"))
        }
    }
}

fn with_last_axis(shape: &[usize], len: usize) -> Axes {
    shape.iter().copied().chain([len]).collect()
}

/// `words` is a `Bits`, or the words themselves.
#[pyfunction]
pub fn multinomial<'py>(
    words: Bound<'py, PyAny>,
    n: Bound<'py, PyAny>,
    pvals: Bound<'py, PyAny>,
    size: Option<&Bound<'py, PyAny>>,
) -> PyResult<Bound<'py, PyAny>> {
    let (py, n, pvals) = (words.py(), Operand::new("n", n)?, Operand::new("pvals", pvals)?);
    let supply = Supply::new("words", words)?;
    let Some((&width @ 1.., rows_of_pvals)) = pvals.shape.split_last() else {
        let shape = show(&pvals.shape);
        return Err(PyValueError::new_err(format!(
            "pvals has shape {shape}, but it must have at least one category"
        )));
    };
    let rows_of_words = match (&supply, supply.shape().split_last()) {
        (Supply::Generator(_), _) => &[][..],
        (Supply::Given(words), Some((&len, _))) if words.stored_shape().last() < Some(&len) => {
            return Err(PyValueError::new_err(
                "words repeats one word along its last axis, which would give another law than the \
                multinomial: each category of a row needs its own",
            ));
        }
        (_, Some((&len, rows))) if len == width - 1 => rows,
        _ => {
            let shown = format!("words has shape {}", show(supply.shape()));
            return Err(out_of_range(&shown, &format!("{} long on its last axis", width - 1)));
        }
    };
    let shape = sized(joint([&n.shape[..], rows_of_pvals, rows_of_words])?, size)?;
    let whole_shape = with_last_axis(&shape, width);
    check_counts(py, &n, GREATEST_COUNT)?;
    let (checked, is_shared) = (check_pvals(py, &pvals, width)?, pvals.len() == width);
    let mut weights = if is_shared { checked } else { Weights::new(&pvals, &whole_shape, width) };

    let (reader, shape_of_words) = (n.reader(&shape), with_last_axis(&shape, width - 1));
    supply.require_one_each(&shape_of_words)?;
    fill_rows(py, &supply, [&whole_shape, &shape_of_words], move |words, progress, counts| {
        let mut n = Few::new();
        for rows in groups(counts.len() / width, width) {
            n.resize(rows.len(), 0);
            reader.read::<Counts>(rows.start, &mut n);
            if n.iter().fold(0, |all, n| all | n) > GREATEST_COUNT {
                return Err(changed(()));
            }
            if !is_shared && weights.load(rows.clone())?.is_some() {
                return Err(changed(()));
            }
            let (weights, counts) = (
                bytemuck::cast_slice(&weights.bits[..]),
                cleared(&mut counts[rows.start * width..rows.end * width]),
            );
            let read = &mut |start, out: &mut [u64]| words.fill(start, out);
            let words = &mut WordRuns { position: rows.start * (width - 1), read };
            if width > PIECE {
                interruptible(words, progress, |words| {
                    batch::multinomial(words, &n, weights, counts)
                })?;
            } else {
                batch::multinomial(words, &n, weights, counts).map_err(changed)?;
                progress.advance(counts.len())?;
            }
        }
        Ok(())
    })
}

/// The shapes are those of the counts and of the words.
fn fill_rows<'py>(
    py: Python<'py>,
    supply: &Supply,
    [shape, shape_of_words]: [&[usize]; 2],
    draw: impl Send + FnOnce(&mut Words, &mut Progress, &mut [MaybeUninit<u64>]) -> PyResult<()>,
) -> PyResult<Bound<'py, PyAny>> {
    filled::<i64>(py, shape, |out| {
        supply.run(py, shape_of_words, out.len(), |words, progress| draw(words, progress, out))
    })
}

/// Draws a row that is too long to wait for. The crate has no way to stop in a row, so an exception
/// from the handler of a signal leaves it by unwinding.
#[cold]
fn interruptible(
    words: &mut WordRuns,
    progress: &mut Progress,
    draw: impl FnOnce(&mut WordRuns) -> Result<(), Error>,
) -> PyResult<()> {
    let read = &mut |start, out: &mut [u64]| match progress.advance(out.len()) {
        Ok(()) => (words.read)(start, out),
        Err(exception) => resume_unwind(Box::new(exception)),
    };
    let words = &mut WordRuns { position: words.position, read };
    match catch_unwind(AssertUnwindSafe(|| draw(words))) {
        Ok(result) => result.map_err(changed),
        Err(payload) => {
            Err(*payload.downcast::<PyErr>().unwrap_or_else(|panic| resume_unwind(panic)))
        }
    }
}

#[pyfunction]
pub fn multivariate_hypergeometric<'py>(
    words: Bound<'py, PyAny>,
    colors: Bound<'py, PyAny>,
    nsample: Bound<'py, PyAny>,
    size: Option<&Bound<'py, PyAny>>,
) -> PyResult<Bound<'py, PyAny>> {
    let (py, colors, nsample) =
        (words.py(), Operand::new("colors", colors)?, Operand::new("nsample", nsample)?);
    let (&[width], []) = (&colors.shape[..], &nsample.shape[..]) else {
        return Err(PyValueError::new_err("colors must have one axis, and nsample none"));
    };
    let shape = with_last_axis(&sized(Axes::new(), size)?, width);
    check_counts(py, &colors, GREATEST_COUNT)?;
    check_counts(py, &nsample, GREATEST_COUNT)?;
    let (mut items, readers) = (Few::new(), [colors.reader(&[width]), nsample.reader(&[])]);
    resize(&mut items, width)?;
    let drawn = guarded(|| {
        readers[0].read::<Counts>(0, &mut items);
        readers[1].one::<Counts>(0)
    });
    let total: u128 = items.iter().copied().map(u128::from).sum();
    if !(u128::from(drawn)..1 << 64).contains(&total) {
        return Err(out_of_range(
            &format!("sum(colors) = {total}"),
            &format!("from nsample = {drawn} to 2**64 - 1"),
        ));
    }
    if width == 0 {
        return filled::<i64>(py, &shape, |_| Ok(()));
    }
    let totals = (total as u64, drawn);
    fill_rows(py, &Supply::new("words", words)?, [&shape, &[]], |words, progress, counts| {
        counts.chunks_mut(width).map(cleared).try_for_each(|row| {
            if width > PIECE {
                let read = &mut |_, out: &mut [u64]| out.fill_with(|| words.next());
                return interruptible(&mut WordRuns { position: 0, read }, progress, |words| {
                    draw_without_replacement(words, &items, totals, row);
                    Ok(())
                });
            }
            draw_without_replacement(&mut words_from(|| words.next()), &items, totals, row);
            progress.advance(width)
        })
    })
}

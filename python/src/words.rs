//! The words of a call: those of a NumPy bit generator, or those that the caller gives.
//!
//! A bit generator's come through NumPy's C interface. The safe way, `Generator.integers`, takes
//! several times as long as a whole scalar draw.

#![expect(unsafe_code)]

use std::ffi::c_void;
use std::sync::atomic::{AtomicBool, Ordering};

use invariate_bindings::are_narrow;
use numpy::{npyffi::bitgen_t, prelude::*};
use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::{PyCapsule, PyInt, PyList, PyRange, PyTuple};

use crate::errors::check_counts;
use crate::operand::{Operand, as_array};
use crate::progress::{PIECE, Progress, run, run_with};
use crate::reader::{Counts, Reader};
use crate::shape::show;

/// A bit generator, with all that a call needs of it looked up once.
#[pyclass(frozen)]
pub struct Bits {
    /// The bit generator, which owns the state.
    _owner: Py<PyAny>,
    acquire: Py<PyAny>,
    release: Py<PyAny>,
    /// From NumPy 2.4, the thread that holds the lock can take it again.
    is_reentrant: bool,
    state: State,
}

/// A bit generator's function for its next word, which takes its state.
pub type Next = unsafe extern "C" fn(*mut c_void) -> u64;

#[derive(Clone, Copy)]
pub struct State {
    pointer: *mut c_void,
    next: Next,
}

impl State {
    /// Only for [`Words`], which exist only inside [`Supply::run`].
    #[inline(always)]
    fn next_word(self) -> u64 {
        // SAFETY: this is the function's own state. `Supply::run` keeps it alive and locked.
        unsafe { (self.next)(self.pointer) }
    }
}

// SAFETY: NumPy lets any thread that holds the lock use the state, with or without the GIL.
unsafe impl Send for State {}
// SAFETY: likewise.
unsafe impl Sync for State {}

#[pymethods]
impl Bits {
    #[new]
    fn new(bit_generator: Bound<PyAny>) -> PyResult<Self> {
        let capsule = bit_generator.getattr("capsule")?.cast_into::<PyCapsule>()?;
        let pointer = capsule.pointer_checked(Some(c"BitGenerator"))?.cast::<bitgen_t>();
        // SAFETY: a capsule of this name points to the `bitgen_t` of its bit generator.
        let bitgen = unsafe { pointer.as_ref() };
        let lock = bit_generator.getattr("lock")?;
        Ok(Self {
            acquire: lock.getattr("acquire")?.unbind(),
            release: lock.getattr("release")?.unbind(),
            is_reentrant: lock.get_type().name()?.to_cow()?.ends_with("RLock"),
            state: State { pointer: bitgen.state, next: bitgen.next_uint64 },
            _owner: bit_generator.unbind(),
        })
    }
}

impl Bits {
    /// A handler may draw, so it must not find the lock taken for good. Only the main thread runs
    /// handlers, and the others keep their run of the stream whole.
    fn run_handlers(&self, py: Python, is_main_thread: bool, is_held: &AtomicBool) -> PyResult<()> {
        if self.is_reentrant {
            return py.check_signals();
        }
        if !is_main_thread {
            return Ok(());
        }
        self.release.call0(py)?;
        is_held.store(false, Ordering::Relaxed);
        py.check_signals()?;
        self.acquire.call0(py)?;
        is_held.store(true, Ordering::Relaxed);
        Ok(())
    }
}

fn is_main_thread(py: Python) -> PyResult<bool> {
    let threading = py.import("threading")?;
    threading
        .call_method0("main_thread")?
        .getattr("ident")?
        .eq(threading.call_method0("get_ident")?)
}

const NARROW_WORDS: &str = "so it lacks the 64 random bits that a word needs, and would give too \
    small counts: take words from invariate.word, or rng.integers(0, 2**64, dtype=np.uint64)";

/// The type of any NumPy integers in `value` that are not `uint64`. Python's own show no width.
fn narrow_type(value: &Bound<PyAny>) -> PyResult<Option<String>> {
    if value.is_instance_of::<PyInt>() || value.is_instance_of::<PyRange>() {
        return Ok(None);
    }
    if value.is_instance_of::<PyList>() || value.is_instance_of::<PyTuple>() {
        return value
            .try_iter()?
            .find_map(|item| item.and_then(|item| narrow_type(&item)).transpose())
            .transpose();
    }
    let array = as_array(value)?;
    let dtype = array.dtype();
    let is_wide = matches!((dtype.kind(), dtype.itemsize()), (b'u', 8) | (b'O', _));
    Ok((!is_wide && !array.is_empty()).then(|| dtype.to_string()))
}

/// Where a call gets its words.
pub enum Supply<'py> {
    Generator(Bound<'py, Bits>),
    Given(Operand<'py>),
}

impl<'py> Supply<'py> {
    #[inline]
    pub fn new(name: &'static str, value: Bound<'py, PyAny>) -> PyResult<Self> {
        if let Ok(bits) = value.cast_exact::<Bits>() {
            return Ok(Self::Generator(bits.clone()));
        }
        let (py, words) = (value.py(), Operand::of_integers(name, value.clone())?);
        check_counts(py, &words, u64::MAX)?;
        if let Some(dtype) = narrow_type(&value)? {
            return Err(PyTypeError::new_err(format!("{name} is {dtype}, {NARROW_WORDS}")));
        }
        let stored = words.stored_shape();
        let (reader, len) = (words.reader(&stored), stored.iter().product::<usize>());
        if are_narrow(len.max(words.len().min(4)), |i| reader.one::<Counts>(i % len)) {
            return Err(PyValueError::new_err(format!(
                "all of {name} is under 2**32, {NARROW_WORDS}"
            )));
        }
        drop(reader);
        Ok(Self::Given(words))
    }

    /// Refuses given words that would have to be broadcast to this `shape`.
    pub fn require_one_each(&self, shape: &[usize]) -> PyResult<()> {
        let Self::Given(words) = self else { return Ok(()) };
        if words.len() >= shape.iter().product() {
            return Ok(());
        }
        let (name, own, needed) = (words.name, show(&words.shape), show(shape));
        Err(PyValueError::new_err(format!(
            "{name} has shape {own}, but each draw needs its own word, which takes the shape \
            {needed}. To share words on purpose, pass np.broadcast_to({name}, {needed})"
        )))
    }

    /// The shape of the given words.
    pub fn shape(&self) -> &[usize] {
        if let Self::Given(words) = self { &words.shape } else { &[] }
    }

    /// Runs `work` on `len` elements, with the lock held, or with words that broadcast to `shape`.
    pub fn run<T: Send>(
        &self,
        py: Python,
        shape: &[usize],
        len: usize,
        work: impl Send + FnOnce(&mut Words, &mut Progress) -> PyResult<T>,
    ) -> PyResult<T> {
        let bits = match self {
            Self::Generator(bits) => bits.get(),
            Self::Given(words) => {
                let words = &mut Words::Given(words.reader(shape));
                return run(py, len, |progress| work(words, progress));
            }
        };
        // Asking runs Python code, and so handlers. It must not be done with the lock held.
        let is_main_thread = !bits.is_reentrant && len >= PIECE && is_main_thread(py)?;
        bits.acquire.call0(py)?;
        let is_held = AtomicBool::new(true);
        let result =
            run_with(py, len, &|py| bits.run_handlers(py, is_main_thread, &is_held), |progress| {
                work(&mut Words::Generator(bits.state), progress)
            });
        if is_held.into_inner() {
            bits.release.call0(py)?;
        }
        result
    }
}

pub enum Words<'a> {
    Generator(State),
    Given(Reader<'a>),
}

impl Words<'_> {
    /// The next word of a generator, or the one word that was given.
    #[inline]
    pub fn next(&mut self) -> u64 {
        match self {
            Self::Generator(state) => state.next_word(),
            Self::Given(reader) => reader.one::<Counts>(0),
        }
    }

    /// Writes the words at the positions from `start` on. Those have to come in order.
    #[inline]
    pub fn fill(&mut self, start: usize, words: &mut [u64]) {
        match self {
            Self::Generator(state) => {
                let state = *state;
                words.fill_with(move || state.next_word())
            }
            Self::Given(reader) => reader.read::<Counts>(start, words),
        }
    }
}

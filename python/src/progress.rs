//! A long call lets other threads run, and answers Ctrl-C.

use std::time::{Duration, Instant};

use invariate_bindings::guarded;
use pyo3::prelude::*;

/// The most elements between two looks for a signal. Each look may wait milliseconds for the GIL.
pub const PIECE: usize = 1 << 17;

/// Slow elements get a look after this time. A quantile beyond `u64` takes 30 microseconds.
const PATIENCE: Duration = Duration::from_millis(100);

/// Under this length, a call is over before another thread could use the GIL.
const LEAST_LONG_CALL: usize = 1024;

/// Runs the handlers of any signals that have come.
pub type Handlers<'a> = &'a (dyn Fn(Python) -> PyResult<()> + Sync);

pub struct Progress<'a> {
    /// The elements since the last look.
    since_look: usize,
    /// When the clock was first read after that.
    started: Option<Instant>,
    handlers: Handlers<'a>,
}

impl Progress<'_> {
    /// Counts elements that are done. It fails if the handler of a signal raises.
    #[inline]
    pub fn advance(&mut self, elements: usize) -> PyResult<()> {
        let before = self.since_look;
        self.since_look += elements;
        let reads_clock = before / LEAST_LONG_CALL != self.since_look / LEAST_LONG_CALL;
        let is_late =
            reads_clock && self.started.get_or_insert_with(Instant::now).elapsed() > PATIENCE;
        if self.since_look < PIECE && !is_late {
            return Ok(());
        }
        (self.since_look, self.started) = (0, None);
        Python::attach(self.handlers)
    }
}

/// Runs `work` on `len` elements, without the GIL if they are many. All arithmetic is done in here,
/// apart from the caller's floating-point state.
pub fn run<T: Send>(
    py: Python,
    len: usize,
    work: impl Send + FnOnce(&mut Progress) -> PyResult<T>,
) -> PyResult<T> {
    run_with(py, len, &|py| py.check_signals(), work)
}

#[inline]
pub fn run_with<T: Send>(
    py: Python,
    len: usize,
    handlers: Handlers,
    work: impl Send + FnOnce(&mut Progress) -> PyResult<T>,
) -> PyResult<T> {
    let work =
        move || guarded(move || work(&mut Progress { since_look: 0, started: None, handlers }));
    if len < LEAST_LONG_CALL { work() } else { py.detach(work) }
}

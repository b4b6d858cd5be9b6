//! What the C, Python and R bindings share: the table of laws, the driver of every batch of them,
//! and the guard of the floating-point state.

mod any_law;
mod counts;
mod driver;
mod float_state;
mod form;
pub mod forms;
mod keyed;
mod output;
pub mod reals;
#[cfg(test)]
mod tests;

pub use any_law::{AnyLaw, for_every_law, outside_support};
pub use counts::{NO_COUNT, count_of};
pub use driver::{CHUNK, Host, Parameters, check, draw_one_law, one_law, parts, run};
pub use float_state::guarded;
pub use form::{Fault, Form, Law};
pub use invariate::batch::hidden::{
    Function, PARAMETERS, Tail, Task, Values, WordRuns, check_multinomial,
    draw_without_replacement, write_words,
};
pub use keyed::{are_narrow, keyed_words};
pub use output::cleared;

//! What the C, Python and R bindings share: the table of laws, the driver of every batch of them,
//! and the guard of the floating-point state.

mod driver;
mod float_state;
pub mod forms;
mod keyed;
mod law;
mod output;
mod task;
#[cfg(test)]
mod tests;

pub use driver::{BLOCK, Host, Parameters, check, one_law, parts, run};
pub use float_state::guarded;
pub use invariate::batch::hidden::{Values, check_multinomial};
pub use keyed::keyed_words;
pub use law::{AnyLaw, Law};
pub use output::cleared;
pub use task::{NO_COUNT, Probability, Tail, Task, count_of};

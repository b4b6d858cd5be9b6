//! The compiled half of the Python package.
//!
//! ```text
//! operand: any Python value -> a number or an array
//! shape:   the operands and `size` -> the shape of the output
//! reader:  an operand of any type and layout -> blocks of counts or doubles, in C order
//! ```
//!
//! `draws` and `functions` hand those blocks to the bindings' driver. Rows of counts (`joint`) and
//! words (`keyed`) have loops of their own, and `numba` has single draws.

mod atomic;
mod columns;
mod draws;
mod errors;
mod forms;
mod functions;
mod joint;
mod keyed;
mod numba;
mod number;
mod operand;
mod output;
mod progress;
mod pvals;
mod reader;
mod shape;
mod summaries;
mod words;

#[pyo3::pymodule]
mod _native {
    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
    #[pymodule_export]
    use crate::draws::draw;
    #[pymodule_export]
    use crate::forms::Form;
    #[pymodule_export]
    use crate::functions::{Function, evaluate};
    #[pymodule_export]
    use crate::joint::{multinomial, multivariate_hypergeometric};
    #[pymodule_export]
    use crate::keyed::word;
    #[pymodule_export]
    use crate::operand::numbers;
    #[pymodule_export]
    use crate::summaries::{are_ordinary, moments};
    #[pymodule_export]
    use crate::words::Bits;
}

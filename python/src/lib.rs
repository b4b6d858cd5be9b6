//! The compiled half of the Python package. It takes contiguous pieces of arrays, which the Python
//! half cuts.

mod column;
mod draws;
mod forms;
mod functions;
mod joint;
mod words;

#[pyo3::pymodule]
mod _native {
    #[pymodule_export]
    const PIECE: usize = crate::column::PIECE;
    #[pymodule_export]
    use crate::draws::{check, draw, draw_if_simple};
    #[pymodule_export]
    use crate::forms::Form;
    #[pymodule_export]
    use crate::functions::{Function, evaluate};
    #[pymodule_export]
    use crate::joint::{check_pvals, multinomial, multivariate_hypergeometric};
}

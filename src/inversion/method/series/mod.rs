//! The paper's expansion as a series in the normal quantile w.

mod methods;
mod terms;

pub(super) use methods::PRECISE_DEVIATE_BAND;
pub(crate) use methods::{FarSeries, Series, Sketch, WideSeries};

//! The Cornish-Fisher series in the normal quantile w. `docs/method.md` states it, and
//! `tools/derive_series.py` derives it.

mod methods;
mod terms;

pub(crate) use methods::{FarSeries, OneTermSeries, Series, WIDE_VARIANCE, WideSeries};

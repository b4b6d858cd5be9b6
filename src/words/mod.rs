//! Where the random words come from: a generator, or a keyed stream.

mod closure;
mod philox;
mod runs;
mod source;
mod stream;

pub use closure::words_from;
pub use runs::WordRuns;
pub(crate) use source::{InlineSource, Source};
pub use source::{WordSource, uniform};
pub use stream::{Stream, StreamRng};

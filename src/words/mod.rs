//! Where the random words come from: a generator, or a keyed stream.

mod closure;
mod philox;
mod runs;
mod source;
mod stream;

pub use closure::words_from;
pub use runs::WordRuns;
pub use source::WordSource;
pub(crate) use source::{InlineSource, Source};
pub use stream::{Stream, StreamRng};

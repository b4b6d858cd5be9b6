//! What a call returns.

use std::ffi::{c_char, c_int};

use invariate::Error;

/// One of the constants `INVARIATE_*`. A later release may add more.
#[expect(non_camel_case_types)]
pub type invariate_status = c_int;

/// The call has written its results.
pub const INVARIATE_OK: invariate_status = 0;
/// A parameter, a weight or a level is NaN or out of its range, a row has no positive weight, or
/// the words of a batch are all under 2^32.
pub const INVARIATE_OUT_OF_RANGE: invariate_status = 1;
/// The law's largest draw, or the quantile, is infinite or does not fit in 64 bits.
pub const INVARIATE_TOO_LARGE: invariate_status = 2;
/// A pointer is NULL, or is not aligned for its type.
pub const INVARIATE_BAD_POINTER: invariate_status = 3;
/// A length does not suit the others, or is more than memory can hold.
pub const INVARIATE_BAD_LENGTH: invariate_status = 4;
/// The output overlaps an input in a way that is not allowed.
pub const INVARIATE_OVERLAP: invariate_status = 5;
/// A bug in this library stopped the call, which may have written part of its results.
pub const INVARIATE_INTERNAL_ERROR: invariate_status = 6;

/// What a status means, as a string that is never NULL and must not be freed.
#[unsafe(no_mangle)]
pub extern "C" fn invariate_status_text(status: invariate_status) -> *const c_char {
    let text = match status {
        INVARIATE_OK => c"success",
        INVARIATE_OUT_OF_RANGE => c"a parameter, a weight or a level is out of its range, or the words lack 64 random bits",
        INVARIATE_TOO_LARGE => c"a draw or a quantile would not fit in 64 bits",
        INVARIATE_BAD_POINTER => c"a pointer is null or misaligned",
        INVARIATE_BAD_LENGTH => c"a length does not suit the others, or is too large",
        INVARIATE_OVERLAP => c"the output overlaps an input",
        INVARIATE_INTERNAL_ERROR => c"an internal error in invariate",
        _ => c"not a status of invariate",
    };
    text.as_ptr()
}

/// A status other than success, and the element that is at fault.
pub(crate) struct Refusal {
    pub status: invariate_status,
    pub index: Option<usize>,
}

impl From<invariate_status> for Refusal {
    fn from(status: invariate_status) -> Self {
        Self { status, index: None }
    }
}

impl From<Error> for Refusal {
    fn from(error: Error) -> Self {
        let (status, index) = match error {
            Error::OutOfRange { index, .. } => (INVARIATE_OUT_OF_RANGE, index),
            Error::DrawsTooLarge { index, .. } | Error::QuantileTooLarge { index, .. } => {
                (INVARIATE_TOO_LARGE, index)
            }
            Error::LengthMismatch { .. } => (INVARIATE_BAD_LENGTH, None),
            _ => (INVARIATE_OUT_OF_RANGE, None),
        };
        Self { status, index }
    }
}

/// Refuses a count of a draw from 2^63, which is what a negative integer converts to.
#[inline(always)]
pub(crate) fn signed(count: u64) -> Result<u64, Refusal> {
    if count >> 63 == 0 { Ok(count) } else { Err(INVARIATE_OUT_OF_RANGE.into()) }
}

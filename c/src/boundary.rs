//! What stands between every call and the crate.

use std::panic::{AssertUnwindSafe, catch_unwind};

use invariate_bindings::guarded;

use crate::array::Array;
use crate::status::{
    INVARIATE_BAD_POINTER, INVARIATE_INTERNAL_ERROR, INVARIATE_OK, INVARIATE_OVERLAP, Refusal,
    invariate_status,
};

/// Runs `work` apart from the caller's floating-point state, and lets no panic out.
#[inline(always)]
fn contained(work: impl FnOnce() -> Result<(), Refusal>) -> Result<(), Refusal> {
    guarded(
        #[inline(always)]
        || catch_unwind(AssertUnwindSafe(work)).unwrap_or(Err(INVARIATE_INTERNAL_ERROR.into())),
    )
}

/// A call that has one result.
///
/// # Safety
///
/// `slot` is null or misaligned, or may be written.
#[inline(always)]
pub(crate) unsafe fn answer<T>(
    slot: *mut T,
    work: impl FnOnce() -> Result<T, Refusal>,
) -> invariate_status {
    if slot.is_null() || !slot.is_aligned() {
        return INVARIATE_BAD_POINTER;
    }
    let result = contained(
        #[inline(always)]
        move || {
            let value = work()?;
            // SAFETY: it is aligned and not null, and the caller vouches for the rest.
            unsafe { slot.write(value) };
            Ok(())
        },
    );
    result.map_or_else(|refusal| refusal.status, |()| INVARIATE_OK)
}

/// A call on `arrays`, each a start and a length, that may find fault with an element.
///
/// # Safety
///
/// `bad_index` is null or misaligned, or may be written.
pub(crate) unsafe fn batch<const N: usize>(
    arrays: [(*const u64, usize); N],
    bad_index: *mut usize,
    work: impl FnOnce([Array; N]) -> Result<(), Refusal>,
) -> invariate_status {
    if !bad_index.is_aligned() {
        return INVARIATE_BAD_POINTER;
    }
    let arrays = arrays.map(|(start, len)| Array::new(start, len));
    // Writing it would spoil an array that a refused call has to leave alone.
    if arrays.iter().flatten().any(|array| array.holds(bad_index)) {
        return INVARIATE_OVERLAP;
    }
    let result = match arrays.iter().find_map(|array| array.err()) {
        Some(status) => Err(status.into()),
        None => contained(|| work(arrays.map(|array| array.unwrap_or(Array::EMPTY)))),
    };
    let Err(refusal) = result else { return INVARIATE_OK };
    if !bad_index.is_null() {
        // SAFETY: it is aligned and not null, and the caller vouches for the rest.
        unsafe { bad_index.write(refusal.index.unwrap_or(usize::MAX)) };
    }
    refusal.status
}

//! The processor's floating-point modes and flags, which belong to the host.
//!
//! The crate needs the default modes. Its proposals use NaN for "no answer", which a trap would turn
//! into a signal. Flushing to zero changes the tails of tiny parameters, and another rounding
//! direction changes the bits of all tails, and so the draws. It also raises flags as it goes,
//! which NumPy would report as the user's errors.
//!
//! # Safety
//!
//! Rust assumes the default modes wherever it does arithmetic on floats, and it is undefined
//! behaviour to do any in other modes. The host has broken that assumption already when it calls us.
//! The guard mends it before the first such operation, and puts the host's modes back after the last:
//! all arithmetic is in `work`, which [`apart`] keeps between the two changes. Outside `work`, a
//! binding only moves the bits of doubles. Rust makes no assumption about the flags.

#![cfg_attr(
    any(target_arch = "x86", target_arch = "x86_64", target_arch = "aarch64"),
    expect(unsafe_code)
)]

use std::hint::black_box;

#[cfg(target_arch = "x86_64")]
use sse as register;

#[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
mod sse {
    use std::arch::asm;

    /// MXCSR. Its six lowest bits are the flags.
    pub type State = u32;

    /// A state's flags, with every exception masked.
    #[inline(always)]
    pub fn with_default_modes(state: State) -> State {
        state & 0x3f | 0x1f80
    }

    #[inline(always)]
    pub fn read() -> State {
        let mut state = 0;
        // SAFETY: it stores four bytes to a variable of that size.
        unsafe { asm!("stmxcsr [{}]", in(reg) &raw mut state, options(nostack, preserves_flags)) };
        state
    }

    #[inline(always)]
    pub fn write(state: State) {
        // SAFETY: its bits are the default or have been read, so none is reserved. For the change of
        // modes, see the top of this file.
        unsafe { asm!("ldmxcsr [{}]", in(reg) &raw const state, options(nostack)) };
    }
}

/// On 32-bit x86, doubles are returned through the x87 unit, and `libm` rounds there. That unit has
/// modes and flags of its own.
#[cfg(target_arch = "x86")]
mod register {
    use std::arch::asm;

    use super::sse;

    /// MXCSR; and the x87 environment, which starts with the control word and the status word.
    pub type State = (sse::State, [u32; 7]);

    /// Rounding to nearest at full precision, with every exception masked.
    const DEFAULT_CONTROL: u32 = 0x037f;

    /// The flags are cleared, since an unmasked one that is pending would trap at the next operation.
    #[inline(always)]
    pub fn with_default_modes((mxcsr, mut x87): State) -> State {
        (x87[0], x87[1]) = (x87[0] & !0xffff | DEFAULT_CONTROL, x87[1] & !0x80ff);
        (sse::with_default_modes(mxcsr), x87)
    }

    #[inline(always)]
    pub fn read() -> State {
        let mut x87 = [0; 7];
        // SAFETY: it stores 28 bytes to an array of that size. That masks all exceptions, so the
        // control word is loaded again.
        unsafe {
            asm!("fnstenv [{0}]", "fldcw [{0}]", in(reg) &raw mut x87, clobber_abi("C"), options(nostack))
        };
        (sse::read(), x87)
    }

    #[inline(always)]
    pub fn write((mxcsr, x87): State) {
        sse::write(mxcsr);
        // SAFETY: the environment has been read, with the x87 stack empty as it is now: naming its
        // registers makes the compiler see to that. For the change of modes, see the top of this file.
        unsafe { asm!("fldenv [{}]", in(reg) &raw const x87, clobber_abi("C"), options(nostack)) };
    }
}

#[cfg(target_arch = "aarch64")]
mod register {
    use std::arch::asm;

    /// FPCR, the modes; and FPSR, the flags.
    pub type State = (u64, u64);

    #[inline(always)]
    pub fn with_default_modes((_, flags): State) -> State {
        (0, flags)
    }

    #[inline(always)]
    pub fn read() -> State {
        let (modes, flags);
        // SAFETY: any program may read these registers.
        unsafe {
            asm!("mrs {}, fpcr", "mrs {}, fpsr", out(reg) modes, out(reg) flags, options(nostack));
        }
        (modes, flags)
    }

    #[inline(always)]
    pub fn write(state: State) {
        // Setting the modes stalls the processor, so that is done only if they differ.
        if read().0 != state.0 {
            // SAFETY: its bits are the default or have been read, so none is reserved. For the change
            // of modes, see the top of this file.
            unsafe { asm!("msr fpcr, {}", in(reg) state.0, options(nostack)) };
        }
        // SAFETY: likewise.
        unsafe { asm!("msr fpsr, {}", in(reg) state.1, options(nostack)) };
    }
}

/// Elsewhere the state is the host's to mind.
#[cfg(not(any(target_arch = "x86", target_arch = "x86_64", target_arch = "aarch64")))]
mod register {
    pub type State = u8;

    pub fn with_default_modes(state: State) -> State {
        state
    }

    pub fn read() -> State {
        0
    }

    pub fn write(_state: State) {}
}

/// Puts a state back, on a panic too.
struct Saved(register::State);

impl Drop for Saved {
    #[inline(always)]
    fn drop(&mut self) {
        register::write(self.0);
    }
}

/// Runs `work` in the default modes, and leaves the modes and the flags as it found them.
#[inline(always)]
pub fn guarded<T>(work: impl FnOnce() -> T) -> T {
    let saved = Saved(register::read());
    let default = register::with_default_modes(saved.0);
    if default != saved.0 {
        register::write(default);
    }
    apart(work)
}

/// The compiler takes arithmetic to have no effects, and so may move it past a change of state. It
/// cannot move a call that has one.
#[inline(never)]
fn apart<T>(work: impl FnOnce() -> T) -> T {
    black_box(());
    work()
}

//! Makes the CPU treat subnormal numbers as zero, since a decaying filter can be a hundred times slower in them.
#![allow(unsafe_code)]

use std::marker::PhantomData;

/// While it lives, this thread flushes subnormal numbers to zero. Dropping it restores the caller's mode.
pub struct FlushDenormals {
    previous: register::Word,
    /// The mode belongs to a thread, so the guard must stay on it.
    _not_send: PhantomData<*const ()>,
}

impl FlushDenormals {
    /// Turns flushing on.
    #[inline]
    pub fn enable() -> Self {
        let previous = register::read();
        if previous & register::FLUSH != register::FLUSH {
            register::write(previous | register::FLUSH);
        }
        Self { previous, _not_send: PhantomData }
    }
}

impl Drop for FlushDenormals {
    #[inline]
    fn drop(&mut self) {
        if self.previous & register::FLUSH != register::FLUSH {
            register::write(self.previous);
        }
    }
}

#[cfg(target_arch = "x86_64")]
mod register {
    use std::arch::asm;

    pub type Word = u32;
    /// MXCSR's flush-to-zero and denormals-are-zero bits.
    pub const FLUSH: Word = 0x8040;

    #[inline]
    pub fn read() -> Word {
        let mut word: Word = 0;
        // SAFETY: stores four bytes into a local of that size.
        unsafe { asm!("stmxcsr [{}]", in(reg) &raw mut word, options(nostack, preserves_flags)) };
        word
    }

    #[inline]
    pub fn write(word: Word) {
        // SAFETY: the word came from `read`, and differs only in how subnormal numbers are rounded.
        unsafe { asm!("ldmxcsr [{}]", in(reg) &raw const word, options(nostack)) };
    }
}

#[cfg(target_arch = "aarch64")]
mod register {
    use std::arch::asm;

    pub type Word = u64;
    /// FPCR's flush-to-zero bit.
    pub const FLUSH: Word = 1 << 24;

    #[inline]
    pub fn read() -> Word {
        let word: Word;
        // SAFETY: reads a register that user code may read.
        unsafe { asm!("mrs {}, fpcr", out(reg) word, options(nostack, preserves_flags)) };
        word
    }

    #[inline]
    pub fn write(word: Word) {
        // SAFETY: the word came from `read`, and differs only in how subnormal numbers are rounded.
        unsafe { asm!("msr fpcr, {}", in(reg) word, options(nostack)) };
    }
}

/// Other CPUs are left in the mode they are in.
#[cfg(not(any(target_arch = "x86_64", target_arch = "aarch64")))]
mod register {
    pub type Word = u32;
    pub const FLUSH: Word = 1;

    pub fn read() -> Word {
        FLUSH
    }

    pub fn write(_: Word) {}
}

//! The vector path, chosen when the program runs.
//!
//! A function that is generic over [`Simd`] must be `#[inline(always)]`, so that it is compiled with the
//! instructions of the [`dispatch!`] that calls it.

#[cfg(not(target_arch = "x86_64"))]
pub use fearless_simd::dispatch;
pub use fearless_simd::prelude::*;
pub use fearless_simd::{Level, f32x4, f32x8, f32x16, i32x4, i32x8, i32x16, u32x4, u32x8, u32x16};

#[cfg(target_arch = "x86_64")]
pub use crate::dispatch;

/// Runs an expression with the vectors of a [`Level`]: `dispatch!(level, simd => work(simd))`.
///
/// Every level is another copy of the code. A CPU with SSE4.2 and no AVX2 takes SSE2's, which saves a game 190 kB.
#[cfg(target_arch = "x86_64")]
#[macro_export]
macro_rules! dispatch {
    (@with $vectors:ident, $simd:pat => $work:expr) => {{
        let $simd = $vectors;
        $crate::simd::Simd::vectorize($vectors, #[inline(always)] || $work)
    }};
    ($level:expr, $simd:pat => $work:expr) => {{
        let level: $crate::simd::Level = $level;
        if let Some(vectors) = level.as_avx512() {
            $crate::dispatch!(@with vectors, $simd => $work)
        } else if let Some(vectors) = level.as_avx2() {
            $crate::dispatch!(@with vectors, $simd => $work)
        } else {
            let Some(vectors) = level.as_sse2() else { unreachable!("every x86-64 CPU has SSE2") };
            $crate::dispatch!(@with vectors, $simd => $work)
        }
    }};
}

/// How many voices or frames one vector holds.
pub const LANES: usize = 8;

/// One value for each lane of a vector.
pub type Lanes = [f32; LANES];

/// Every vector level that this CPU can run, with its name, the best last.
pub fn levels() -> Vec<(&'static str, Level)> {
    let best = Level::new();
    #[cfg(target_arch = "x86_64")]
    let levels = [
        best.as_sse2().map(|simd| ("SSE2", Level::Sse2(simd))),
        best.as_avx2().map(|simd| ("AVX2", Level::Avx2(simd))),
        best.as_avx512().map(|simd| ("AVX-512", Level::Avx512(simd))),
    ];
    #[cfg(not(target_arch = "x86_64"))]
    let levels = [Some((if cfg!(target_arch = "aarch64") { "NEON" } else { "portable" }, best))];
    levels.into_iter().flatten().collect()
}

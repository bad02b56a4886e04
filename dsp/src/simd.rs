//! The vector path, chosen when the program runs.
//!
//! A function that is generic over [`Simd`] must be `#[inline(always)]`, so that it is compiled with the
//! instructions of the [`dispatch!`] that calls it.

pub use fearless_simd::prelude::*;
pub use fearless_simd::{Level, dispatch, f32x4, f32x8, f32x16, i32x4, i32x8, i32x16, u32x4, u32x8, u32x16};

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
        best.as_sse4_2().map(|simd| ("SSE4.2", Level::Sse4_2(simd))),
        best.as_avx2().map(|simd| ("AVX2", Level::Avx2(simd))),
        best.as_avx512().map(|simd| ("AVX-512", Level::Avx512(simd))),
    ];
    #[cfg(not(target_arch = "x86_64"))]
    let levels = [Some((if cfg!(target_arch = "aarch64") { "NEON" } else { "portable" }, best))];
    levels.into_iter().flatten().collect()
}

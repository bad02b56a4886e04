//! The window for sinc kernels.

/// Kaiser's window for `x` from -1 to 1. A higher `beta` lowers the side lobes and widens the main one.
pub fn kaiser(x: f64, beta: f64) -> f64 {
    let bessel = |x: f64| (1..30).rev().fold(1.0, |sum, k| 1.0 + sum * (0.5 * x / f64::from(k)).powi(2));
    bessel(beta * (1.0 - x * x).max(0.0).sqrt()) / bessel(beta)
}

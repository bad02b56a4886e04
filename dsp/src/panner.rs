//! Constant-power panning.

use std::f32::consts::FRAC_PI_4;

/// The left and right gains for a position from -1 (left) to 1 (right). Their squares add up to 1.
#[inline]
pub fn pan_gains(position: f32) -> [f32; 2] {
    let position = position.clamp(-1.0, 1.0);
    [((1.0 - position) * FRAC_PI_4).sin(), ((1.0 + position) * FRAC_PI_4).sin()]
}

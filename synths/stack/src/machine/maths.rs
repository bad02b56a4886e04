//! Each pure operation and recurrence, once, for vectors of any width.
//!
//! Nothing here fuses a multiply with an add or leaves NaN to `min` and `max`, so every CPU gives the same bits.

use imago_dsp::simd::{Select, Simd, SimdFloat, SimdInt};

use crate::tuning::{RUNAWAY, SMOOTHING};

/// A vector of `f32`.
pub(super) trait Vector<S: Simd>:
    SimdFloat<S, Element = f32, Bits: SimdInt<S, Element = u32>>
{
}
impl<S: Simd, V: SimdFloat<S, Element = f32, Bits: SimdInt<S, Element = u32>>> Vector<S> for V {}

/// Runs `$body` with `$function` standing for an operation's function of arrays of vectors.
macro_rules! with_function {
    ($op:expr, $kind:ident { $($variant:ident => $name:ident,)+ }, $function:ident => $body:expr) => {
        match $op {$(
            $crate::graph::$kind::$variant => {
                let $function = std::convert::identity(#[inline(always)] |values| $crate::machine::maths::$name(values));
                $body
            }
        )+}
    };
}

macro_rules! with_pure {
    ($op:expr, $function:ident => $body:expr) => {
        $crate::machine::maths::with_function!($op, Pure {
            Add => add,
            Subtract => subtract,
            Multiply => multiply,
            SafeMultiply => safe_multiply,
            Exponential => exponential,
            Sine => sine,
            Trisaw => trisaw,
            Pulse => pulse,
            GateStep => gate_step,
            Clip => clip,
            Bend => bend,
            Shape => shape,
            Sweep => sweep,
        }, $function => $body)
    };
}

macro_rules! with_recurrence {
    ($op:expr, $function:ident => $body:expr) => {
        $crate::machine::maths::with_function!($op, Recurrence {
            Envelope => envelope,
            Curve => curve,
            Phase => phase,
            Filter => filter,
            Countdown => countdown,
            Latch => latch,
            Follow => follow,
            Damp => damp,
            SafeDamp => safe_damp,
            BlockDc => block_dc,
        }, $function => $body)
    };
}

pub(super) use {with_function, with_pure, with_recurrence};

#[inline(always)]
fn all<S: Simd, V: Vector<S>>(like: V, value: f32) -> V {
    V::splat(like.token(), value)
}

#[inline(always)]
fn finite<S: Simd, V: Vector<S>>(x: V) -> V {
    x.abs().simd_lt(RUNAWAY).select(x, all(x, 0.0))
}

/// What 4klang's wrap takes away: the floor, but the ceiling below -1.
#[inline(always)]
fn whole<S: Simd, V: Vector<S>>(x: V) -> V {
    x.simd_lt(-1.0).select(x.ceil(), x.floor())
}

#[inline(always)]
fn polynomial<S: Simd, V: Vector<S>, const N: usize>(x: V, highest_first: [f32; N]) -> V {
    let mut sum = all(x, highest_first[0]);
    for coefficient in &highest_first[1..] {
        sum = sum * x + *coefficient;
    }
    sum
}

#[inline(always)]
pub(super) fn add<S: Simd, V: Vector<S>>([a, b]: [V; 2]) -> V {
    a + b
}

#[inline(always)]
pub(super) fn subtract<S: Simd, V: Vector<S>>([a, b]: [V; 2]) -> V {
    a - b
}

#[inline(always)]
pub(super) fn multiply<S: Simd, V: Vector<S>>([a, b]: [V; 2]) -> V {
    a * b
}

#[inline(always)]
pub(super) fn safe_multiply<S: Simd, V: Vector<S>>([a, b]: [V; 2]) -> V {
    finite(a * b)
}

#[inline(always)]
pub(super) fn exponential<S: Simd, V: Vector<S>>([x, scale, base]: [V; 3]) -> V {
    // The Taylor series of (2^x - 1) / x.
    const SERIES: [f32; 7] = [
        1.525_273_4e-5,
        1.540_353e-4,
        1.333_355_8e-3,
        9.618_129e-3,
        5.550_411e-2,
        0.240_226_5,
        std::f32::consts::LN_2,
    ];
    // Adding this rounds to a whole number, and leaves that and the exponent's bias in the lowest bits.
    const ROUNDER: f32 = 12_582_912.0 + 127.0;
    let x = x * scale;
    let x = x.abs().simd_gt(126.0).select(all(x, 126.0).copysign(x), x);
    let rounded = x + ROUNDER;
    let rest = x - (rounded - ROUNDER);
    let scaled = base * V::from_bits(rounded.to_bits() << 23);
    scaled + scaled * (polynomial(rest, SERIES) * rest)
}

#[inline(always)]
pub(super) fn sine<S: Simd, V: Vector<S>>([phase, colour]: [V; 2]) -> V {
    // The Taylor series of sin(2πx) / x in x².
    const SERIES: [f32; 6] =
        [-15.094_643, 42.058_693, -76.705_86, 81.605_25, -41.341_7, std::f32::consts::TAU];
    let place = phase - whole(phase);
    let turns = place / colour;
    let turns = turns - turns.round_ties_even();
    let distance = turns.abs();
    let x = distance.simd_gt(0.25).select(-distance + 0.5, distance).copysign(turns);
    place.simd_le(colour).select(polynomial(x * x, SERIES) * x, all(x, 0.0))
}

#[inline(always)]
pub(super) fn trisaw<S: Simd, V: Vector<S>>([phase, colour]: [V; 2]) -> V {
    let place = phase - whole(phase);
    let is_rising = place.simd_le(colour);
    let part = is_rising.select(place, -place + 1.0) / is_rising.select(colour, -colour + 1.0);
    part + part - 1.0
}

#[inline(always)]
pub(super) fn pulse<S: Simd, V: Vector<S>>([phase, colour]: [V; 2]) -> V {
    (phase - whole(phase)).simd_le(colour).select(all(phase, 1.0), all(phase, -1.0))
}

#[inline(always)]
pub(super) fn gate_step<S: Simd, V: Vector<S>>([phase, pattern]: [V; 2]) -> V {
    let step = ((phase - whole(phase)) * 16.0).round_ties_even();
    V::from_fn(
        phase.token(),
        #[inline(always)]
        |lane| (pattern[lane] as i32 >> (step[lane] as i32 & 15) & 1) as f32,
    )
}

#[inline(always)]
pub(super) fn clip<S: Simd, V: Vector<S>>([x]: [V; 1]) -> V {
    let x = x.simd_lt(1.0).select(x, all(x, 1.0));
    x.max(-1.0)
}

#[inline(always)]
pub(super) fn bend<S: Simd, V: Vector<S>>([amount]: [V; 1]) -> V {
    let centred = amount + amount - 1.0;
    (centred + centred) / (-centred + 1.0)
}

#[inline(always)]
pub(super) fn shape<S: Simd, V: Vector<S>>([x, k]: [V; 2]) -> V {
    let x = clip([x]);
    (k + 1.0) * x / (k * x.abs() + 1.0)
}

/// In 64 bits: a slow sweep lingers near each rounding, and the last bit of a phase would move it by frames.
#[inline(always)]
pub(super) fn sweep<S: Simd, V: Vector<S>>([phase, step, depth]: [V; 3]) -> V {
    V::from_fn(
        phase.token(),
        #[inline(always)]
        |lane| {
            let turns = f64::from(phase[lane]) + f64::from(step[lane]);
            let turns = turns - turns.round_ties_even();
            let angle = std::f64::consts::TAU * turns.abs().min(0.5 - turns.abs()).copysign(turns);
            let mut sine = 1.0;
            for term in [210.0, 156.0, 110.0, 72.0, 42.0, 20.0, 6.0] {
                sine = 1.0 - sine * (angle * angle * (1.0 / term));
            }
            let square = f64::from(depth[lane]) * f64::from(depth[lane]);
            (1024.0 * square * square * (1.0 + sine * angle)).round_ties_even() as f32
        },
    )
}

/// The stage is an integer in the lowest byte of its word.
#[inline(always)]
pub(super) fn envelope<S: Simd, V: Vector<S>>(
    ([attack, decay, sustain, release, released], [stage, level]): ([V; 5], [V; 2]),
) -> [V; 2] {
    // Under these bits an integer reads as that much more than 2²³, and can be compared and added to.
    const WHOLE: f32 = 8_388_608.0;
    let stage = V::from_bits(stage.to_bits() & 0xFF | WHOLE.to_bits());
    let stage = released.simd_gt(0.0).select(all(stage, WHOLE + 3.0), stage);
    let (is_attack, is_release) = (stage.simd_eq(WHOLE), stage.simd_eq(WHOLE + 3.0));
    let is_falling = stage.simd_eq(WHOLE + 1.0) | is_release;
    let (higher, lower) = (level + attack, level - is_release.select(release, decay));
    let bound = is_attack.select(all(level, 1.0), is_release.select(all(level, 0.0), sustain));
    let has_arrived = is_attack & higher.simd_ge(1.0) | is_falling & lower.simd_le(bound);
    let level = has_arrived.select(bound, is_attack.select(higher, is_falling.select(lower, level)));
    [V::from_bits(has_arrived.select(stage + 1.0, stage).to_bits() & 0xFF), level]
}

#[inline(always)]
pub(super) fn curve<S: Simd, V: Vector<S>>(([level, gain, feedback], [y]): ([V; 3], [V; 1])) -> [V; 1] {
    [level * gain + level * feedback * y]
}

/// The wrap comes before the step is added, which keeps the bit that a sum above 1 would lose.
#[inline(always)]
pub(super) fn phase<S: Simd, V: Vector<S>>(([step], [phase]): ([V; 1], [V; 1])) -> [V; 1] {
    [phase - whole(phase + step) + step]
}

#[inline(always)]
pub(super) fn filter<S: Simd, V: Vector<S>>(
    ([x, frequency, damping], [low, _, band]): ([V; 3], [V; 3]),
) -> [V; 3] {
    // Both products of `band` at once, so that a frame waits for as few steps as can be.
    let high = x - low - (frequency + damping) * band;
    [low + frequency * band, high, band + frequency * high]
}

#[inline(always)]
pub(super) fn countdown<S: Simd, V: Vector<S>>(([rate], [left, _]): ([V; 1], [V; 2])) -> [V; 2] {
    let left = left - rate;
    let has_run_out = left.simd_gt(0.0).select(all(left, 0.0), all(left, 1.0));
    [left + has_run_out, has_run_out]
}

#[inline(always)]
pub(super) fn latch<S: Simd, V: Vector<S>>(([x, takes], [held]): ([V; 2], [V; 1])) -> [V; 1] {
    [takes.simd_gt(0.0).select(x, held)]
}

#[inline(always)]
pub(super) fn follow<S: Simd, V: Vector<S>>(([x, pole], [y]): ([V; 2], [V; 1])) -> [V; 1] {
    [x + pole * (y - x)]
}

#[inline(always)]
pub(super) fn damp<S: Simd, V: Vector<S>>(([x, pole], [y]): ([V; 2], [V; 1])) -> [V; 1] {
    [(-pole + 1.0) * x + pole * y]
}

#[inline(always)]
pub(super) fn safe_damp<S: Simd, V: Vector<S>>(values: ([V; 2], [V; 1])) -> [V; 1] {
    [finite(damp(values)[0])]
}

#[inline(always)]
pub(super) fn block_dc<S: Simd, V: Vector<S>>(([x], [last_x, y]): ([V; 1], [V; 2])) -> [V; 2] {
    let x = finite(x);
    [x, x - last_x + y * SMOOTHING as f32]
}

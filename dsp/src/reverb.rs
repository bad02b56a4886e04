//! A feedback delay network (Jot and Chaigne, 1991) of sixteen lines behind a chain of all-passes.
//!
//! The lines are long, so its resonances lie close together, and each sways at a speed of its own, so none
//! stays where it is for long enough to ring.

use std::f32::consts::TAU;
use std::f64::consts::LN_10;

use crate::block::{BLOCK_FRAMES, Block, SILENT_BLOCK, Slope, StereoBlock};
use crate::echo::Tap;
use crate::ring::Ring;
use crate::simd::{LANES, Simd, SimdBase, SimdFloat, f32x8, f32x16};
use crate::{AllPass, Band, Equalizer, shapes};

const LINES: usize = 16;
/// At the largest size. No two have a simple ratio.
const LINES_MS: [f32; LINES] =
    [47.3, 53.9, 61.7, 68.3, 77.9, 85.1, 96.7, 105.7, 117.1, 129.1, 142.3, 155.3, 170.9, 185.9, 203.3, 221.9];
const SWAYS_HZ: [f32; LINES] =
    [0.71, 0.23, 0.53, 0.37, 0.83, 0.29, 0.61, 0.43, 0.19, 0.67, 0.31, 0.79, 0.47, 0.26, 0.59, 0.41];
const SIGNS: [f32; LINES] = [1., 1., -1., 1., 1., -1., -1., -1., 1., -1., 1., 1., -1., 1., 1., -1.];
/// The two of the mixing matrix's rows that are heard.
const HEARD: [usize; 2] = [5, 10];
const DIFFUSERS_MS: [[f32; 4]; 2] = [[3.17, 5.53, 9.71, 16.87], [3.59, 6.17, 8.89, 15.41]];
const DIFFUSION: f32 = 0.62;
const SMALLEST: f32 = 0.3;
/// A line's change of length a frame at full modulation: 8 cents.
const SWAY: f32 = 0.0046;
const LONGEST_SWAY_S: f32 = 0.005;
/// The most that a line's length changes in a block.
const SLEW_FRAMES: f32 = 0.25;
/// A block must not depend on itself, and the interpolation reads one frame ahead.
const SHORTEST_FRAMES: f32 = BLOCK_FRAMES as f32 + 3.0;

/// Move all but the predelay and the size in small steps.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ReverbTuning {
    /// The time in which the tail falls by 60 dB.
    pub decay_s: f32,
    /// From 0 to 1. The lines glide to a new size over some seconds.
    pub size: f32,
    /// The frequency that dies twice as fast.
    pub damping_hz: f32,
    pub low_cut_hz: f32,
    pub predelay_s: f32,
    /// From 0 to 1.
    pub modulation: f32,
}

/// A stereo reverb whose tail has about the power of its input, whatever the decay.
#[derive(Clone, Debug)]
pub struct Reverb {
    rate_hz: f32,
    predelays: [Tap; 2],
    low_cut: Equalizer<1>,
    diffusers: [[AllPass; 4]; 2],
    rings: [Ring; LINES],
    /// `None` when it has just been cleared.
    tuning: Option<ReverbTuning>,
    middles_frames: [f32; LINES],
    sways_frames: [f32; LINES],
    delays_frames: [f32; LINES],
    phases: [u32; LINES],
    phase_steps: [u32; LINES],
    /// Of each line's one-pole low-pass.
    poles: [f32; LINES],
    /// Its response to an impulse, after a vector's worth of silence.
    responses: [[f32; 2 * LANES + 1]; LINES],
    damped: [f32; LINES],
    gains: Gains,
}

/// The input is turned down for a long decay and the output up for a short one, so that the lines always
/// hold about the same level, and a change of decay brings no surge.
#[derive(Clone, Copy, Debug, Default)]
struct Gains {
    input: f32,
    lines: [f32; LINES],
    output: f32,
}

impl Reverb {
    pub const LONGEST_PREDELAY_S: f32 = 0.25;

    pub fn new(rate_hz: f32) -> Self {
        let frames = |ms: f32| (0.001 * ms * rate_hz).round() as usize;
        let mut reverb = Self {
            rate_hz,
            predelays: [(); 2].map(|()| Tap::new(Self::LONGEST_PREDELAY_S, rate_hz)),
            low_cut: Equalizer::new(rate_hz),
            diffusers: DIFFUSERS_MS.map(|side| side.map(|ms| AllPass::new(frames(ms)))),
            rings: LINES_MS.map(|ms| Ring::new(frames(ms + 1000.0 * LONGEST_SWAY_S) + BLOCK_FRAMES)),
            tuning: None,
            middles_frames: [0.0; LINES],
            sways_frames: [0.0; LINES],
            delays_frames: [0.0; LINES],
            phases: [0; LINES],
            phase_steps: SWAYS_HZ.map(|hz| (hz * BLOCK_FRAMES as f32 / rate_hz * 2_f32.powi(32)) as u32),
            poles: [0.0; LINES],
            responses: [[0.0; _]; LINES],
            damped: [0.0; LINES],
            gains: Gains::default(),
        };
        reverb.clear();
        reverb
    }

    /// Forgets what it holds. It takes its next tuning at once.
    pub fn clear(&mut self) {
        self.predelays.iter_mut().for_each(Tap::clear);
        self.low_cut.clear();
        self.diffusers.as_flattened_mut().iter_mut().for_each(AllPass::clear);
        self.rings.iter_mut().for_each(Ring::clear);
        // Steps of the golden ratio leave no two in phase.
        self.phases = std::array::from_fn(|line| 0x9E37_79B9_u32.wrapping_mul(line as u32));
        (self.tuning, self.damped) = (None, [0.0; LINES]);
    }

    fn tune(&mut self, tuning: &ReverbTuning) {
        let scale = SMALLEST + (1.0 - SMALLEST) * tuning.size.clamp(0.0, 1.0);
        let angle = f64::from(TAU * tuning.damping_hz / self.rate_hz);
        // Beyond a quarter of the rate, it keeps the curve that it has further down.
        let versine =
            if angle < 1.5 { 1.0 - angle.cos() } else { (1.0 - 1.5_f64.cos()) * (angle / 1.5).powi(2) };
        let mut mean_power = 0.0;
        for line in 0..LINES {
            let frames = (0.001 * LINES_MS[line] * scale * self.rate_hz).max(SHORTEST_FRAMES);
            let power = (-6.0 * LN_10 * f64::from(frames / (self.rate_hz * tuning.decay_s))).exp();
            let c = 1.0 + versine * power / (1.0 - power);
            let pole = 1.0 / (c + (c * c - 1.0).sqrt());
            self.poles[line] = pole as f32;
            for (frames, response) in (0..).zip(&mut self.responses[line][LANES..]) {
                *response = pole.powi(frames) as f32;
            }
            // A quarter makes the mixing matrix a rotation.
            self.gains.lines[line] = (0.25 * power.sqrt()) as f32;
            self.middles_frames[line] = frames;
            self.sways_frames[line] =
                tuning.modulation.clamp(0.0, 1.0) * SWAY * self.rate_hz / (TAU * SWAYS_HZ[line]);
            mean_power += power / LINES as f64;
        }
        (self.gains.input, self.gains.output) =
            ((1.0 - mean_power).sqrt() as f32, mean_power.powf(-0.5) as f32);
        self.tuning = Some(*tuning);
    }

    /// Replaces a block with its reverberation alone.
    #[inline(always)]
    pub fn process<S: Simd>(&mut self, simd: S, tuning: &ReverbTuning, signal: &mut StereoBlock) {
        let (is_fresh, old_gains) = (self.tuning.is_none(), self.gains);
        if self.tuning.as_ref() != Some(tuning) {
            self.tune(tuning);
        }
        let old_gains = if is_fresh { self.gains } else { old_gains };
        self.low_cut.process(simd, [Band::LowCut { hz: tuning.low_cut_hz, depth: 1.0 }], signal);
        let (diffusion, complement) = (Slope::flat(DIFFUSION), Slope::flat(AllPass::complement(DIFFUSION)));
        for ((side, predelay), diffusers) in
            signal.iter_mut().zip(&mut self.predelays).zip(&mut self.diffusers)
        {
            let delayed = predelay.read(tuning.predelay_s * self.rate_hz);
            predelay.write(&std::mem::replace(side, delayed));
            Slope::between(old_gains.input, self.gains.input).scale(simd, side);
            for diffuser in diffusers {
                diffuser.process(simd, side, diffusion, complement);
                diffuser.advance(BLOCK_FRAMES);
            }
        }
        let mut lines = self.read_lines(simd, is_fresh, &old_gains);
        self.damp(simd, &mut lines);
        mix(simd, &mut lines, signal);
        for side in signal {
            Slope::between(old_gains.output, self.gains.output).scale(simd, side);
        }
        for (ring, line) in self.rings.iter_mut().zip(&lines) {
            ring.write(line);
            ring.advance(BLOCK_FRAMES);
        }
    }

    /// With cubic Lagrange interpolation, since a linear one would dull the tail, and more so at low rates.
    #[inline(always)]
    fn read_lines<S: Simd>(&mut self, simd: S, is_fresh: bool, old_gains: &Gains) -> [Block; LINES] {
        self.phases = std::array::from_fn(|line| self.phases[line].wrapping_add(self.phase_steps[line]));
        let turns = f32x16::load_array(simd, self.phases.map(|phase| phase as i32 as f32)) * 2_f32.powi(-32);
        let middles = f32x16::load_array(simd, self.middles_frames);
        let wanted = shapes::sine(turns)
            .mul_add(f32x16::load_array(simd, self.sways_frames), middles)
            .max(SHORTEST_FRAMES);
        let from = if is_fresh { wanted } else { f32x16::load_array(simd, self.delays_frames) };
        let change = (wanted - from).max(-SLEW_FRAMES).min(SLEW_FRAMES);
        self.delays_frames = (from + change).to_array();
        let (from, change) = (from.to_array(), change.to_array());

        let mut lines = [SILENT_BLOCK; LINES];
        for (line, block) in lines.iter_mut().enumerate() {
            let whole = (from[line] + 0.5 * change[line]) as i32;
            let fraction =
                Slope { start: from[line] - whole as f32, per_frame: change[line] / BLOCK_FRAMES as f32 };
            let (older, newer) =
                (self.rings[line].read(whole as usize + 2), self.rings[line].read(whole as usize + 1));
            // It is also the low-pass's input gain.
            let pass = 1.0 - self.poles[line];
            let gain = Slope::between(pass * old_gains.lines[line], pass * self.gains.lines[line]);
            for (index, lanes) in block.iter_mut().enumerate() {
                let oldest = f32x8::from_slice(simd, &older[LANES * index..][..LANES]);
                let old = f32x8::from_slice(simd, &older[LANES * index + 1..][..LANES]);
                let new = f32x8::from_slice(simd, &older[LANES * index + 2..][..LANES]);
                let newest = f32x8::from_slice(simd, &newer[LANES * index + 2..][..LANES]);
                let square = (newest + old).mul_sub(0.5, new);
                let cube = (new - old).mul_add(0.5, (oldest - newest) * (1.0 / 6.0));
                let x = fraction.vector(simd, index);
                let delayed = cube.mul_add(x, square).mul_add(x, old - new - square - cube).mul_add(x, new);
                *lanes = (delayed * gain.vector(simd, index)).to_array();
            }
        }
        lines
    }

    /// A vector of frames at once, as the sum of each one's response, so that no frame waits for the last.
    #[inline(always)]
    fn damp<S: Simd>(&mut self, simd: S, lines: &mut [Block; LINES]) {
        for ((line, response), damped) in lines.iter_mut().zip(&self.responses).zip(&mut self.damped) {
            for lanes in line {
                let mut sum = f32x8::splat(simd, 0.0);
                for (frame, &sample) in lanes.iter().enumerate() {
                    sum = f32x8::from_slice(simd, &response[LANES - frame..][..LANES]).mul_add(sample, sum);
                }
                *lanes = f32x8::from_slice(simd, &response[LANES + 1..]).mul_add(*damped, sum).to_array();
                *damped = lanes[LANES - 1];
            }
        }
    }
}

/// Mixes the lines by a Hadamard matrix, feeds them the signal, and replaces the signal with what is heard.
#[inline(always)]
fn mix<S: Simd>(simd: S, lines: &mut [Block; LINES], signal: &mut StereoBlock) {
    for index in 0..BLOCK_FRAMES / LANES {
        let mut rows = [f32x8::splat(simd, 0.0); LINES];
        for (row, line) in rows.iter_mut().zip(&*lines) {
            *row = f32x8::load_array(simd, line[index]);
        }
        // Four rounds of the same shuffle make the whole transform.
        for _ in 0..LINES.ilog2() {
            let before = rows;
            for pair in 0..LINES / 2 {
                rows[pair] = before[2 * pair] + before[2 * pair + 1];
                rows[pair + LINES / 2] = before[2 * pair] - before[2 * pair + 1];
            }
        }
        let inputs = [f32x8::load_array(simd, signal[0][index]), f32x8::load_array(simd, signal[1][index])];
        for line in 0..LINES {
            // Each side feeds as much of the lines' length as the other.
            lines[line][index] = inputs[(line + line / 2) % 2].mul_add(SIGNS[line], rows[line]).to_array();
        }
        (signal[0][index], signal[1][index]) = (rows[HEARD[0]].to_array(), rows[HEARD[1]].to_array());
    }
}

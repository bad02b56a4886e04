//! Joins the motion, the heads and the line, and mixes.

use std::f32::consts::PI;

use imago_core::{Effect, SentNote, Setup};
use imago_dsp::Fader;
use imago_dsp::simd::{Simd, dispatch};

use crate::head::Head;
use crate::line::{Line, SHORTEST_DELAY};
use crate::motion::Motion;
use crate::{Moment, WobbleParams, WobblePicture};

/// The delay swings about this, unless the settings need more room. Then its middle moves later.
const LATENCY_S: f32 = 0.01;
/// At a restart the heads jump, and the old ones are heard fading for this long.
const CROSSFADE_S: f32 = 0.008;

pub(crate) struct Wobble {
    setup: Setup,
    latency_frames: usize,
    longest_frames: usize,
    line: Line,
    motion: Motion,
    /// Frames rendered since the motion last advanced.
    elapsed: usize,
    heads: [Head; 2],
    has_restarted: bool,
    old_heads: [Head; 2],
    crossfade_frames_left: usize,
    mix: Fader,
    volume: Fader,
    /// The trace, and how many of its moments are due.
    past: WobblePicture,
    moments_due: f32,
}

impl Wobble {
    fn crossfade_frames(&self) -> usize {
        (CROSSFADE_S * self.setup.rate_hz) as usize
    }

    fn trace(&mut self, elapsed_s: f32) {
        self.moments_due += elapsed_s * WobblePicture::TRACE_HZ;
        while self.moments_due >= 1.0 {
            self.moments_due -= 1.0;
            self.past.record(Moment {
                cents: self.heads.map(|head| head.cents()),
                part_cents: self.motion.cents(),
            });
        }
    }

    /// The head that hears the input as it is.
    fn steady_head(&self) -> Head {
        Head::at(self.latency_frames as f64)
    }

    #[inline(always)]
    fn render_with<S: Simd>(&mut self, simd: S, left: &mut [f32], right: &mut [f32]) {
        let frames = left.len();
        self.line.write(left, right);
        let mut wet = self.line.read(simd, self.heads, frames);
        if self.crossfade_frames_left > 0 {
            let old = self.line.read(simd, self.old_heads, frames);
            for frame in 0..frames.min(self.crossfade_frames_left) {
                self.crossfade_frames_left -= 1;
                let gain = 0.5
                    - 0.5 * (PI * self.crossfade_frames_left as f32 / self.crossfade_frames() as f32).cos();
                (0..2).for_each(|side| wet[side][frame] = blend(wet[side][frame], old[side][frame], gain));
            }
        }
        if self.mix.at_rest() == Some(1.0) && self.volume.at_rest() == Some(1.0) {
            left.copy_from_slice(&wet[0][..frames]);
            right.copy_from_slice(&wet[1][..frames]);
        } else {
            let dry = self.line.read(simd, [self.steady_head(); 2], frames);
            for (frame, (left, right)) in left.iter_mut().zip(right).enumerate() {
                let (mix, volume) = (self.mix.step(), self.volume.step());
                *left = volume * blend(dry[0][frame], wet[0][frame], mix);
                *right = volume * blend(dry[1][frame], wet[1][frame], mix);
            }
        }
        self.heads.iter_mut().for_each(|head| head.pass(frames));
        self.elapsed += frames;
    }
}

/// Exact at both ends, and between samples that are alike.
#[inline(always)]
fn blend(from: f32, to: f32, part: f32) -> f32 {
    if part == 1.0 {
        to
    } else if part == 0.0 || from == to {
        from
    } else {
        from + part * (to - from)
    }
}

impl Effect for Wobble {
    type Params = WobbleParams;
    type Picture = WobblePicture;

    fn new(setup: &Setup) -> Self {
        let latency_frames = ((LATENCY_S * setup.rate_hz).round() as usize).max(2 * SHORTEST_DELAY);
        let longest_frames = latency_frames + (2.0 * Motion::longest_reach_s() * setup.rate_hz) as usize;
        let heads = [Head::at(latency_frames as f64); 2];
        Self {
            setup: *setup,
            latency_frames,
            longest_frames,
            line: Line::new(longest_frames),
            motion: Motion::new(0),
            elapsed: 0,
            heads,
            has_restarted: false,
            old_heads: heads,
            crossfade_frames_left: 0,
            mix: Fader::new(setup.rate_hz),
            volume: Fader::new(setup.rate_hz),
            past: WobblePicture::default(),
            moments_due: 0.0,
        }
    }

    fn latency_frames(&self) -> usize {
        self.latency_frames
    }

    fn reset(&mut self) {
        self.line.clear();
        self.crossfade_frames_left = 0;
    }

    fn restart(&mut self, seed: u64) {
        (self.motion, self.elapsed, self.has_restarted) = (Motion::new(seed), 0, true);
    }

    fn plan(&mut self, params: &WobbleParams, ahead: usize, _: &mut dyn FnMut(SentNote)) -> usize {
        let rate_hz = f64::from(self.setup.rate_hz);
        let is_silent = self.is_silent();
        let elapsed_s = std::mem::take(&mut self.elapsed) as f64 / rate_hz;
        self.motion.advance(elapsed_s);
        self.trace(elapsed_s as f32);
        self.motion.set(params);
        let needed_frames = f64::from(self.motion.reach_s()) * rate_hz + SHORTEST_DELAY as f64;
        let middle_frames = needed_frames.max(self.latency_frames as f64);
        let offsets_s = [self.motion.offsets_s(0.0), self.motion.offsets_s(ahead as f64 / rate_hz)];
        let wanted_frames = [0, 1].map(|side| offsets_s.map(|it| middle_frames + it[side] * rate_hz));
        let in_place = wanted_frames.map(|[now, _]| Head::at(now));
        let has_restarted = std::mem::take(&mut self.has_restarted);
        if is_silent && in_place.iter().all(|head| self.line.is_quiet_for(head, 0)) {
            self.heads = in_place;
        } else if has_restarted {
            self.old_heads = self.heads.map(|head| Head { speed: 0, ..head });
            (self.heads, self.crossfade_frames_left) = (in_place, self.crossfade_frames());
        }
        for (head, wanted_frames) in self.heads.iter_mut().zip(wanted_frames) {
            head.follow(wanted_frames, ahead, self.setup.rate_hz, self.longest_frames);
        }
        let frames = if is_silent { 0 } else { ahead };
        self.mix.aim(if params.bypass { 0.0 } else { params.mix }, frames);
        self.volume.aim(if params.bypass { 1.0 } else { params.volume }, frames);
        ahead
    }

    fn render(&mut self, left: &mut [f32], right: &mut [f32]) {
        dispatch!(self.setup.level, simd => self.render_with(simd, left, right));
    }

    fn is_silent(&self) -> bool {
        let heads = [self.heads[0], self.heads[1], self.steady_head()];
        heads.iter().all(|head| self.line.is_quiet_for(head, 0)) && self.crossfade_frames_left == 0
    }

    fn draw(&self, picture: &mut WobblePicture) {
        let ms_per_frame = 1000.0 / self.setup.rate_hz;
        picture.trace.iter_mut().zip(&self.past.trace).for_each(|(drawn, moment)| *drawn = *moment);
        picture.delay_ms = self.heads.map(|head| head.delay_frames() * ms_per_frame);
        picture.latency_ms = self.latency_frames as f32 * ms_per_frame;
    }
}

//! Each voice's modulated stereo delay, and the controls that all of them follow.

use std::f32::consts::FRAC_PI_2;

use imago_core::{Dice, Now};
use imago_dsp::simd::{Simd, SimdBase, f32x8};
use imago_dsp::{Block, ModDelay, Slope};

use crate::K88Params;
use crate::lfo::Lfo;
use crate::mixer::{FADE_S, is_quiet};
use crate::params::LONGEST_DELAY_S;
use crate::voice::Stage;

const DEEPEST_S: f32 = 0.005;
/// Below this time the delay fades out instead of getting shorter.
const SHORTEST_S: f32 = 0.002;
/// A time further off than this would take too long to slew to, so the delays duck and jump.
const FAR_S: f32 = 0.008;
/// Full feedback still dies away.
const MOST_FEEDBACK: f32 = 0.97;

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct EchoControls {
    time_s: f32,
    /// From 1, down to 0 while the time jumps.
    presence: f32,
    jumps: bool,
    centre_frames: f32,
    depth_frames: f32,
    input: Slope,
    feedback: Slope,
    pub(crate) dry: Slope,
    pub(crate) wet: Slope,
}

impl EchoControls {
    /// Sets off for the next grid line, or on `waking` starts there.
    pub(crate) fn aim(&mut self, now: &Now<K88Params>, waking: bool) {
        let (params, ahead_s) = (now.params, now.seconds(now.ahead));
        let wanted_s = params.delay_time.max(SHORTEST_S);
        let is_far = (wanted_s - self.time_s).abs() > FAR_S;
        self.jumps = waking || is_far && self.presence == 0.0;
        if self.jumps {
            self.time_s = wanted_s;
        }
        if waking {
            self.presence = 1.0;
        }
        self.centre_frames = self.time_s * now.rate_hz;
        self.depth_frames =
            params.delay_mod_strength * DEEPEST_S.min(self.time_s - 0.8 * SHORTEST_S) * now.rate_hz;

        let presence = self.presence_after(params, ahead_s);
        let feedback = params.delay_feedback * MOST_FEEDBACK;
        let (wet, dry) = (FRAC_PI_2 * params.delay_mix * (params.delay_time / SHORTEST_S).min(1.0)).sin_cos();
        // The input falls as feedback rises, so that the repeats together keep its power.
        let targets = [(1.0 - feedback * feedback).sqrt() * presence, feedback, dry, wet * presence];
        for (slope, target) in self.slopes().into_iter().zip(targets) {
            if waking {
                slope.start = target;
            }
            slope.aim(target, now.ahead);
        }
    }

    fn presence_after(&self, params: &K88Params, seconds: f32) -> f32 {
        let is_far = (params.delay_time.max(SHORTEST_S) - self.time_s).abs() > FAR_S;
        (self.presence + if is_far { -seconds } else { seconds } / FADE_S).clamp(0.0, 1.0)
    }

    fn slopes(&mut self) -> [&mut Slope; 4] {
        [&mut self.input, &mut self.feedback, &mut self.dry, &mut self.wet]
    }

    pub(crate) fn advance(&mut self, now: &Now<K88Params>, frames: usize) {
        let seconds = now.seconds(frames);
        self.presence = self.presence_after(now.params, seconds);
        let reach_s = ModDelay::SLEW * seconds;
        self.time_s += (now.params.delay_time.max(SHORTEST_S) - self.time_s).clamp(-reach_s, reach_s);
        self.slopes().into_iter().for_each(|slope| slope.advance(frames));
    }
}

pub(crate) struct Echo {
    lines: [ModDelay; 2],
    lfo: Lfo,
    /// Its modulation's rate, as a multiple of the setting.
    speed: f64,
    is_new: bool,
    /// How much longer the lines must stay quiet before they are known to be empty.
    ringing_frames: f32,
}

impl Echo {
    pub(crate) fn new(rate_hz: f32) -> Self {
        let lines = [(); 2].map(|()| ModDelay::new((LONGEST_DELAY_S + DEEPEST_S) * rate_hz));
        Self { lines, lfo: Lfo::default(), speed: 1.0, is_new: true, ringing_frames: 0.0 }
    }

    pub(crate) fn start(&mut self, dice: &mut Dice) {
        (self.lfo, self.speed, self.is_new) =
            (Lfo::at(dice.unit().into()), (1.0 + 0.25 * dice.bipolar()).into(), true);
    }

    pub(crate) fn has_rung_out(&self) -> bool {
        self.ringing_frames <= 0.0
    }

    #[inline(always)]
    pub(crate) fn advance(&mut self, frames: usize) {
        self.lines.iter_mut().for_each(|line| line.advance(frames));
        self.lfo.advance(frames);
        self.ringing_frames -= frames as i32 as f32;
    }

    #[inline(always)]
    pub(crate) fn aim(&mut self, stage: &Stage, controls: &EchoControls) {
        let (ahead, jumps) = (stage.now.ahead, std::mem::take(&mut self.is_new) || controls.jumps);
        self.lfo.tune(self.speed * f64::from(stage.now.params.delay_mod_freq) * stage.frame_s);
        for (line, lfo) in self.lines.iter_mut().zip([self.lfo, self.lfo.quadrature()]) {
            if jumps {
                line.restart(controls.centre_frames + controls.depth_frames * lfo.ahead(0));
            }
            line.aim(controls.centre_frames + controls.depth_frames * lfo.ahead(ahead), ahead);
        }
    }

    /// Adds one side's delayed block to `wet`.
    #[inline(always)]
    pub(crate) fn add<S: Simd>(
        &mut self,
        simd: S,
        controls: &EchoControls,
        side: usize,
        input: &Block,
        is_fed: bool,
        wet: &mut Block,
    ) {
        let delayed = self.lines[side].process(simd, input, controls.input, controls.feedback);
        for (sum, frames) in wet.iter_mut().zip(delayed) {
            *sum = (f32x8::load_array(simd, *sum) + f32x8::load_array(simd, frames)).to_array();
        }
        if is_fed || !is_quiet(simd, &delayed) {
            self.ringing_frames =
                controls.centre_frames + controls.depth_frames + 2.0 * ModDelay::SHORTEST_FRAMES;
        }
    }
}

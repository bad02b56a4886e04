//! Plays a recording, looped or once, at any sample rate and with no latency.

use std::sync::Arc;

use imago_core::{Fade, Setup};
use imago_dsp::{BLOCK_FRAMES, Resampler};

use crate::recording::Recording;

/// A recording that is entered in its middle comes in over this time.
const FADE_IN_S: f32 = 0.005;

/// The recording at its own rate.
struct Tape {
    recording: Arc<Recording>,
    /// A pass that is longer than this rings on under the next.
    loop_frames: Option<f64>,
    /// Negative while it waits.
    position: i64,
}

impl Tape {
    fn read(&mut self, left: &mut [f32], right: &mut [f32]) {
        left.fill(0.0);
        right.fill(0.0);
        let (frames, end) = (&self.recording.frames, self.position + left.len() as i64);
        let pass_at = |frame: i64| self.loop_frames.map_or(0, |length| (frame.max(0) as f64 / length) as i64);
        for pass in pass_at(self.position - frames.len() as i64)..=pass_at(end) {
            let start = (pass as f64 * self.loop_frames.unwrap_or(0.0)).round() as i64;
            let source = frames.get((self.position - start).max(0) as usize..).unwrap_or_default();
            let places = left.iter_mut().zip(right.iter_mut()).skip((start - self.position).max(0) as usize);
            for ((left, right), frame) in places.zip(source) {
                *left += frame[0];
                *right += frame[1];
            }
        }
        self.position = end;
    }
}

pub(super) struct Stem {
    tape: Tape,
    resampler: Option<Resampler>,
    fade: Fade,
    is_playing: bool,
    gain: f32,
    gain_per_frame: f32,
}

impl Stem {
    pub fn new(recording: &Arc<Recording>, loop_frames: Option<f64>, setup: Setup) -> Self {
        Self {
            tape: Tape { recording: Arc::clone(recording), loop_frames, position: 0 },
            resampler: recording.resampler(setup),
            fade: Fade::new(setup.rate_hz),
            is_playing: false,
            gain: 1.0,
            gain_per_frame: 1.0 / (FADE_IN_S * setup.rate_hz),
        }
    }

    pub fn is_like(&self, other: &Self) -> bool {
        self.tape.recording.fingerprint == other.tape.recording.fingerprint
            && self.tape.loop_frames == other.tape.loop_frames
    }

    pub fn is_silent(&self) -> bool {
        !self.is_playing && self.fade.is_over()
    }

    pub fn reset(&mut self) {
        self.is_playing = false;
        self.fade.clear();
    }

    /// Starts a stopped stem from a place in the piece.
    pub fn start(&mut self, seconds: f64) {
        let position = (seconds * f64::from(self.tape.recording.rate_hz)).round();
        let is_at_seam = self.tape.loop_frames.is_some_and(|length| {
            length >= self.tape.recording.frames.len() as f64 && (position + 0.5).rem_euclid(length) < 1.0
        });
        (self.tape.position, self.is_playing) = (position as i64, true);
        self.resampler.iter_mut().for_each(Resampler::reset);
        self.skip(self.resampler.as_ref().map_or(0, Resampler::latency_frames), |_, _, _| {});
        self.gain = if position <= 0.0 || is_at_seam { 1.0 } else { 0.0 };
    }

    pub fn stop(&mut self) {
        if self.is_playing {
            self.skip(self.fade.frames(), Fade::store);
            self.is_playing = false;
        }
    }

    /// Renders frames that are not heard as they come, and shows each piece to `visit` with its offset.
    fn skip(&mut self, frames: usize, visit: fn(&mut Fade, usize, [&[f32]; 2])) {
        let [mut left, mut right] = [[0.0; BLOCK_FRAMES]; 2];
        for offset in (0..frames).step_by(BLOCK_FRAMES) {
            let length = BLOCK_FRAMES.min(frames - offset);
            self.play(&mut left[..length], &mut right[..length]);
            visit(&mut self.fade, offset, [&left[..length], &right[..length]]);
        }
    }

    fn play(&mut self, left: &mut [f32], right: &mut [f32]) {
        match &mut self.resampler {
            Some(resampler) => resampler.process(left, right, |left, right| self.tape.read(left, right)),
            None => self.tape.read(left, right),
        }
        if self.gain < 1.0 {
            for (left, right) in left.iter_mut().zip(right) {
                self.gain = (self.gain + self.gain_per_frame).min(1.0);
                (*left, *right) = (*left * self.gain, *right * self.gain);
            }
        }
    }

    pub fn render(&mut self, left: &mut [f32], right: &mut [f32]) {
        if self.is_playing {
            self.play(left, right);
        } else {
            left.fill(0.0);
            right.fill(0.0);
        }
        self.fade.mix_into(left, right);
    }
}

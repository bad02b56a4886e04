//! From the performer to the host: its sample rate, the volume, and knowing when all has gone quiet.

use imago_core::{Glide, Setup};
use imago_dsp::Resampler;

use super::performer::Performer;
use crate::RATE_HZ;
use crate::params::Mode;

/// Longer than the longest echo, so that a pause before one is not taken for the end.
const QUIET_S: f32 = 1.5;
/// -120 dB.
const QUIET: f32 = 1e-6;
/// Once it has been quiet for long enough, the end is looked for at every multiple of this many quiet frames.
const CHECK_FRAMES: usize = 256;
/// Poly mode bends what is above this, so that it never reaches full scale.
const KNEE: f32 = 0.8;

pub(super) struct Outlet {
    pub(super) rate_hz: f32,
    /// None at 4klang's own rate.
    resampler: Option<Resampler>,
    volume: Glide,
    /// Since the last restart.
    pub(super) frame: u64,
    /// Since the output was last loud enough to hear.
    quiet_frames: usize,
    long_quiet_frames: usize,
}

impl Outlet {
    pub(super) fn new(Setup { rate_hz, level, .. }: Setup, volume: f32) -> Self {
        Self {
            rate_hz,
            resampler: (rate_hz != RATE_HZ).then(|| Resampler::new(RATE_HZ, rate_hz, level)),
            volume: Glide::at_rest(volume.into()),
            frame: 0,
            quiet_frames: 0,
            long_quiet_frames: ((QUIET_S * rate_hz) as usize).next_multiple_of(CHECK_FRAMES),
        }
    }

    pub(super) fn restart(&mut self) {
        self.resampler.iter_mut().for_each(Resampler::reset);
        (self.frame, self.quiet_frames) = (0, 0);
        self.settle();
    }

    pub(super) fn settle(&mut self) {
        self.volume = Glide::at_rest(self.volume.value(u64::MAX));
    }

    pub(super) fn move_volume(&mut self, volume: f32, smoothing_s: f32) {
        self.volume.head_for(volume.into(), 1.0, self.frame, smoothing_s, self.rate_hz);
    }

    pub(super) fn latency_frames(&self) -> usize {
        self.resampler.as_ref().map_or(0, Resampler::latency_frames)
    }

    /// Nothing has been heard for longer than an echo can take.
    pub(super) fn is_quiet(&self) -> bool {
        self.quiet_frames >= self.long_quiet_frames
    }

    /// The same, but only at frames that do not depend on the host's blocks.
    pub(super) fn may_sleep(&self) -> bool {
        self.is_quiet() && self.quiet_frames.is_multiple_of(CHECK_FRAMES)
    }

    /// The most frames that can pass before [`may_sleep`](Self::may_sleep) is true.
    pub(super) fn span(&self) -> usize {
        (self.quiet_frames + 1).next_multiple_of(CHECK_FRAMES).max(self.long_quiet_frames) - self.quiet_frames
    }

    pub(super) fn render(&mut self, performer: &mut Performer, left: &mut [f32], right: &mut [f32]) {
        match &mut self.resampler {
            Some(resampler) => resampler.process(left, right, |left, right| performer.render(left, right)),
            None => performer.render(left, right),
        }
        let is_quiet = |(left, right): &(&f32, &f32)| left.abs().max(right.abs()) < QUIET;
        let quiet = left.iter().zip(&*right).rev().take_while(is_quiet).count();
        self.quiet_frames = if quiet == left.len() { self.quiet_frames + quiet } else { quiet };

        let start = self.frame;
        self.frame += left.len() as u64;
        for channel in [left, right] {
            if self.volume.has_arrived(start) {
                let volume = self.volume.value(start) as f32;
                channel.iter_mut().for_each(|sample| *sample *= volume);
            } else {
                channel
                    .iter_mut()
                    .zip(start + 1..)
                    .for_each(|(sample, frame)| *sample *= self.volume.value(frame) as f32);
            }
            if performer.params.mode == Mode::Poly {
                channel.iter_mut().for_each(|sample| *sample = softened(*sample));
            }
        }
    }
}

#[inline]
fn softened(sample: f32) -> f32 {
    let over = (sample.abs() - KNEE).max(0.0);
    (sample.abs().min(KNEE) + over / (1.0 + over / (1.0 - KNEE))).copysign(sample)
}

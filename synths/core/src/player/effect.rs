//! Makes an [`Instrument`] of an [`Effect`].

use std::any::Any;
use std::hash::{BuildHasher, RandomState};

use imago_dsp::FlushDenormals;

use super::controls::Controls;
use crate::{CONTROL_FRAMES, Effect, Event, Instrument, Parcel, Picture, SentNote, Setup, Transport, chance};

/// A seed that is being swept restarts the effect this often, which leaves it time to crossfade.
const RESTART_GAP_S: f32 = 0.01;
/// 80 dB over full scale. A sample beyond it is another plugin's fault rather than sound.
const LOUDEST: f32 = 1e4;

pub(crate) struct EffectPlayer<E: Effect> {
    effect: E,
    controls: Controls<E::Params>,
    rate_hz: f32,
    /// Frames since the instance was new.
    frame: u64,
    /// Frames to the next line of the control grid.
    ahead: usize,
    /// Frames to the next stop. An event sets it to zero.
    span: usize,
    is_playing: bool,
    /// The `seed` parameter at the last restart, or `None` if another is due.
    seed: Option<u64>,
    /// The earliest frame for the next restart.
    restart_frame: u64,
    /// Where seed 0 gets its seeds.
    entropy: u64,
}

impl<E: Effect> EffectPlayer<E> {
    pub(crate) fn new(setup: Setup) -> Self {
        Self {
            effect: E::new(&setup),
            controls: Controls::new(),
            rate_hz: setup.rate_hz,
            frame: 0,
            ahead: CONTROL_FRAMES,
            span: 0,
            is_playing: false,
            seed: None,
            restart_frame: 0,
            entropy: RandomState::new().hash_one(()),
        }
    }

    fn plan(&mut self, send: &mut dyn FnMut(SentNote)) {
        let (seed, is_silent) = (self.controls.seed(), self.effect.is_silent());
        if is_silent || self.frame == 0 {
            self.controls.settle();
        }
        if self.seed != Some(seed) && (is_silent || self.frame >= self.restart_frame) {
            self.entropy = chance::mix(self.entropy);
            self.effect.restart(if seed == 0 { self.entropy } else { seed });
            (self.seed, self.ahead) = (Some(seed), CONTROL_FRAMES);
            self.restart_frame = self.frame + (RESTART_GAP_S * self.rate_hz) as u64;
        }
        self.controls.move_to(self.frame + self.ahead as u64);
        self.span = self.effect.plan(&self.controls.params, self.ahead, send).clamp(1, self.ahead);
    }
}

/// Silences NaN, infinite, absurd and subnormal samples, and leaves the bits of all others.
fn clean(channel: &mut [f32]) {
    const SIGN: u32 = 1 << 31;
    let sound = f32::MIN_POSITIVE.to_bits() as i32..=LOUDEST.to_bits() as i32;
    for sample in channel {
        let keep = if sound.contains(&((sample.to_bits() & !SIGN) as i32)) { u32::MAX } else { SIGN };
        *sample = f32::from_bits(sample.to_bits() & keep);
    }
}

impl<E: Effect> Instrument for EffectPlayer<E> {
    fn set(&mut self, index: usize, value: f32) {
        if self.controls.set(index, value, self.frame, self.rate_hz) {
            self.span = 0;
        }
    }

    fn send(&mut self, event: Event) {
        if let Event::Controller { number: super::ALL_SOUND_OFF, .. } = event {
            self.effect.halt();
            self.span = 0;
        }
    }

    fn set_transport(&mut self, transport: Transport) {
        if transport.playing == self.is_playing {
            return;
        }
        (self.is_playing, self.span) = (transport.playing, 0);
        if !transport.playing {
            self.effect.halt();
        } else if self.controls.seed() != 0 {
            self.seed = None;
        }
    }

    fn process(&mut self, left: &mut [f32], right: &mut [f32]) {
        self.process_sending(left, right, &mut |_, _| ());
    }

    fn process_sending(
        &mut self,
        left: &mut [f32],
        right: &mut [f32],
        send: &mut dyn FnMut(usize, SentNote),
    ) {
        let _flush = FlushDenormals::enable();
        clean(left);
        clean(right);
        let length = left.len().min(right.len());
        let mut done = 0;
        while done < length {
            if self.span == 0 {
                self.plan(&mut |note| send(done, note));
            }
            let frames = self.span.min(length - done);
            self.effect.render(&mut left[done..][..frames], &mut right[done..][..frames]);
            done += frames;
            self.span -= frames;
            self.frame += frames as u64;
            self.ahead = if frames == self.ahead { CONTROL_FRAMES } else { self.ahead - frames };
        }
    }

    fn attach(&mut self, _: &mut Parcel) {}

    fn reset(&mut self) {
        self.controls.reset();
        self.effect.reset();
        (self.frame, self.span, self.restart_frame, self.is_playing, self.seed) = (0, 0, 0, false, None);
    }

    fn is_silent(&self) -> bool {
        self.effect.is_silent()
    }

    fn latency_frames(&self) -> usize {
        self.effect.latency_frames()
    }

    fn rate_hz(&self) -> f32 {
        self.rate_hz
    }

    fn draw(&self, picture: &mut dyn Picture) {
        if let Some(picture) = (picture as &mut dyn Any).downcast_mut() {
            self.effect.draw(picture);
        }
    }
}

//! What the audio thread notes down between two reports.

use std::time::Duration;

use imago_core::{Descriptor, Picture};

use super::state;
use crate::Reading;
use crate::wire::WAVEFORM_FRAMES;

pub(super) struct Sheet {
    /// The spell of inspection that its notes are from.
    pub spell: u32,
    pub picture: Box<dyn Picture>,
    totals: Totals,
    ring: [[f32; 2]; WAVEFORM_FRAMES],
}

#[derive(Default)]
struct Totals {
    frames: usize,
    busy: Duration,
    peak: [f32; 2],
    energy: [f64; 2],
}

impl Sheet {
    pub fn new(descriptor: &Descriptor) -> Box<Self> {
        let (picture, ring) = (descriptor.blank_picture(), [[0.0; 2]; WAVEFORM_FRAMES]);
        Box::new(Self { spell: 0, picture, totals: Totals::default(), ring })
    }

    pub fn start(&mut self, spell: u32) {
        (self.spell, self.totals) = (spell, Totals::default());
    }

    pub fn note(&mut self, left: &[f32], right: &[f32], busy: Duration) {
        let totals = &mut self.totals;
        totals.busy += busy;
        for (&left, &right) in left.iter().zip(right) {
            self.ring[totals.frames % WAVEFORM_FRAMES] = [left, right];
            totals.frames = totals.frames.wrapping_add(1);
            for (side, sample) in [left, right].into_iter().enumerate() {
                totals.peak[side] = totals.peak[side].max(sample.abs());
                totals.energy[side] += f64::from(sample) * f64::from(sample);
            }
        }
    }

    pub fn has_waveform(&self) -> bool {
        self.totals.frames >= WAVEFORM_FRAMES
    }

    pub fn reading(&self, rate_hz: f32) -> Reading {
        let Totals { frames, busy, peak, energy } = self.totals;
        let (newer, older) = self.ring.split_at(frames % WAVEFORM_FRAMES);
        Reading {
            peak,
            rms: energy.map(|energy| (energy / frames as f64).sqrt() as f32),
            load: busy.as_secs_f32() * rate_hz / frames as f32,
            state: state::rows(&format!("{:.3?}", self.picture)),
            waveform: [older, newer].concat(),
        }
    }
}

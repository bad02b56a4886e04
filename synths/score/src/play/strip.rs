//! One track's way through the mixer: alignment, EQ, level, pan and sends.

use std::f32::consts::SQRT_2;
use std::ops::Range;

use imago_dsp::simd::Simd;
use imago_dsp::{BLOCK_FRAMES, Band, Equalizer, StereoBlock, pan_gains};

use super::knobs::{Gain, Knobs, Meter, add, peaks};
use crate::MixerParams;
use crate::settings::{HIGHEST_HZ, LOWEST_HZ, gain};

/// What goes to each [`Bus`](crate::Bus).
pub(super) type Sends = [StereoBlock; 3];

/// A cut comes in over this ratio from the end of its range, where it is off.
const CUT_ONSET: f32 = 1.1;
/// -140 dB.
const FAINT: f32 = 1e-7;

pub(super) struct Strip {
    pub knobs: Knobs<MixerParams>,
    pub meter: Meter,
    /// The last block, after its level and pan.
    pub output: StereoBlock,
    /// A block, after the frames by which the track waits for slower ones.
    input: [Vec<f32>; 2],
    equalizer: Equalizer<5>,
    bands: [Band; 5],
    sides: [Gain; 2],
    sends: [Gain; 3],
    /// By another track's solo.
    is_silenced: bool,
    is_faint: bool,
}

fn bands(params: &MixerParams) -> [Band; 5] {
    let depth = |ratio: f32| ((ratio - 1.0) / (CUT_ONSET - 1.0)).min(1.0);
    [
        Band::LowCut { hz: params.low_cut, depth: depth(params.low_cut / LOWEST_HZ) },
        Band::LowShelf { hz: params.low_freq, gain_db: params.low_gain },
        Band::Bell { hz: params.mid_freq, gain_db: params.mid_gain, q: params.mid_q },
        Band::HighShelf { hz: params.high_freq, gain_db: params.high_gain },
        Band::HighCut { hz: params.high_cut, depth: depth(HIGHEST_HZ / params.high_cut) },
    ]
}

impl Strip {
    pub fn new(rate_hz: f32, wait_frames: usize) -> Self {
        Self {
            knobs: Knobs::new(rate_hz),
            meter: Meter::default(),
            output: StereoBlock::default(),
            input: [(); 2].map(|()| vec![0.0; wait_frames + BLOCK_FRAMES]),
            equalizer: Equalizer::new(rate_hz),
            bands: bands(&MixerParams::default()),
            sides: [Gain::new(rate_hz); 2],
            sends: [Gain::new(rate_hz); 3],
            is_silenced: false,
            is_faint: true,
        }
    }

    /// Forgets its sound, and jumps to its settings.
    pub fn restart(&mut self, is_silenced: bool) {
        self.input.iter_mut().for_each(|side| side.fill(0.0));
        self.equalizer.clear();
        self.knobs.settle();
        (self.output, self.is_silenced, self.is_faint) = (StereoBlock::default(), is_silenced, true);
        self.follow_knobs();
        self.sides.iter_mut().chain(&mut self.sends).for_each(Gain::settle);
    }

    fn follow_knobs(&mut self) {
        let params = &self.knobs.smoothed;
        let level = if params.mute || self.is_silenced { 0.0 } else { gain(params.level) };
        let pan = if params.pan == 0.0 { [1.0; 2] } else { pan_gains(params.pan).map(|side| SQRT_2 * side) };
        self.sides.iter_mut().zip(pan).for_each(|(side, pan)| side.target = level * pan);
        let sends = [params.dry, params.reverb, params.delay];
        self.sends.iter_mut().zip(sends).for_each(|(send, amount)| send.target = amount);
        self.bands = bands(params);
    }

    /// Where the source writes some frames of the block.
    pub fn input(&mut self, frames: Range<usize>) -> [&mut [f32]; 2] {
        let wait_frames = self.input[0].len() - BLOCK_FRAMES;
        self.input.each_mut().map(|side| &mut side[wait_frames..][frames.clone()])
    }

    /// Adds the block to the sends, once the source has filled it.
    #[inline(always)]
    pub fn mix<S: Simd>(&mut self, simd: S, is_silenced: bool, sends: &mut Sends) {
        if self.knobs.step() | (std::mem::replace(&mut self.is_silenced, is_silenced) != is_silenced) {
            self.follow_knobs();
        }
        for (output, input) in self.output.iter_mut().zip(&mut self.input) {
            output.as_flattened_mut().copy_from_slice(&input[..BLOCK_FRAMES]);
            input.copy_within(BLOCK_FRAMES.., 0);
        }
        if self.is_faint && peaks(simd, &self.output) == [0.0; 2] {
            self.sides.iter_mut().chain(&mut self.sends).for_each(|gain| _ = gain.step());
            return;
        }
        self.equalizer.process(simd, self.bands, &mut self.output);
        for (side, gain) in self.output.iter_mut().zip(&mut self.sides) {
            gain.step().scale(simd, side);
        }
        let peaks = peaks(simd, &self.output);
        self.is_faint = peaks[0].max(peaks[1]) < FAINT;
        self.meter.push(peaks);
        for (bus, gain) in sends.iter_mut().zip(&mut self.sends) {
            if !gain.is_off() {
                add(simd, bus, &self.output, gain.step());
            }
        }
    }
}

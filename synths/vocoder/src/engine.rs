//! Joins the bank, the notes and the monitor, and keeps the time of the ticks.

use imago_core::{CONTROL_FRAMES, Effect, Setup};
use imago_dsp::Fader;

use crate::bank::Bank;
use crate::notes::{Notes, Send};
use crate::sines::Sines;
use crate::{BANDS, KEYS, VocoderParams, VocoderPicture};

const ALL_KEYS: u128 = u128::MAX;

pub(crate) struct Vocoder {
    rate_hz: f32,
    /// Those that the bank and the keys are set to, once they are.
    params: Option<VocoderParams>,
    band_keys: [Option<u8>; BANDS],
    bank: Bank,
    notes: Notes,
    sines: Sines,
    /// The part of the way from the last tick to the next, as of the last stop.
    phase: f64,
    ticks_per_frame: f64,
    /// Frames rendered since the last stop, and before that since the last tick.
    elapsed: usize,
    frames_since_tick: usize,
    ticks: u64,
    must_end_notes: bool,
    dry: Fader,
    wet: Fader,
    width: Fader,
}

impl Vocoder {
    fn follow(&mut self, params: &VocoderParams) {
        self.bank.tune(params.lowest_key, params.sharpness, params.smoothness);
        let band_keys = params.band_keys();
        self.must_end_notes |= band_keys != self.band_keys;
        if params.bypass {
            self.halt();
        }
        self.ticks_per_frame = f64::from(params.note_freq) / f64::from(self.rate_hz);
        (self.params, self.band_keys) = (Some(*params), band_keys);
    }

    fn band_levels(&self) -> [f32; BANDS] {
        let gain = self.params.map_or(1.0, |params| 10_f32.powf(params.gain / 20.0));
        self.bank.levels().map(|level| gain * level)
    }

    /// Where several bands send one key, the loudest counts.
    fn key_levels(&self, only_peaks: bool) -> [f32; KEYS] {
        let (bands, mut keys) = (self.band_levels(), [0.0_f32; KEYS]);
        for (band, key) in self.band_keys.iter().enumerate() {
            let level = bands[band];
            let is_peak =
                || level >= bands[band.saturating_sub(1)] && level >= bands[(band + 1).min(BANDS - 1)];
            if let Some(key) = key.filter(|_| !only_peaks || is_peak()) {
                keys[usize::from(key)] = keys[usize::from(key)].max(level);
            }
        }
        keys
    }

    /// Sends what is due, and returns the frames until more is.
    fn keep_time(&mut self, params: &VocoderParams, send: Send) -> usize {
        // Half a frame early, so that each falls on its nearest frame whatever the rounding.
        let frames_to = |place: f64, phase: f64| (place - phase) / self.ticks_per_frame - 0.5;
        if frames_to(1.0, self.phase) <= 0.0 {
            let seconds = std::mem::take(&mut self.frames_since_tick) as f32 / self.rate_hz;
            self.notes.tick(params, &self.key_levels(params.peaks), seconds, send);
            (self.phase, self.ticks) = (self.phase - 1.0, self.ticks + 1);
        }
        let to_tick = frames_to(1.0, self.phase);
        let to_gate = if params.legato { to_tick } else { frames_to(params.gate.into(), self.phase) };
        // No note ends on the frame at which it starts.
        if to_gate <= 0.0 && self.frames_since_tick > 0 {
            self.notes.end(ALL_KEYS, send);
        }
        (if self.notes.sounding == 0 { to_tick } else { to_gate }) as usize + 1
    }
}

impl Effect for Vocoder {
    type Params = VocoderParams;
    type Picture = VocoderPicture;

    const SENDS_NOTES: bool = true;

    fn new(setup: &Setup) -> Self {
        let fader = Fader::new(setup.rate_hz);
        Self {
            rate_hz: setup.rate_hz,
            params: None,
            band_keys: [None; BANDS],
            bank: Bank::new(setup),
            notes: Notes::new(),
            sines: Sines::new(setup),
            phase: 0.0,
            ticks_per_frame: 0.0,
            elapsed: 0,
            frames_since_tick: 0,
            ticks: 0,
            must_end_notes: false,
            dry: fader,
            wet: fader,
            width: fader,
        }
    }

    fn reset(&mut self) {
        self.bank.clear();
        self.sines.clear();
        (self.notes, self.params) = (Notes::new(), None);
    }

    fn restart(&mut self, seed: u64) {
        self.halt();
        self.notes.restart(seed);
        (self.phase, self.elapsed, self.frames_since_tick) = (0.0, 0, 0);
    }

    /// The bands forget too, or what they still hold would start notes after a host's last block.
    fn halt(&mut self) {
        self.bank.clear();
        self.must_end_notes = true;
    }

    fn plan(&mut self, params: &VocoderParams, ahead: usize, send: Send) -> usize {
        let elapsed = std::mem::take(&mut self.elapsed);
        self.phase += elapsed as f64 * self.ticks_per_frame;
        self.frames_since_tick += elapsed;
        let fade_frames = if self.params.is_some() { ahead } else { 0 };
        if self.params.as_ref() != Some(params) {
            self.follow(params);
        }
        if std::mem::take(&mut self.must_end_notes) {
            self.notes.end(ALL_KEYS, send);
        }
        self.bank.rest_if_quiet();
        let span = self.keep_time(params, send);

        let is_monitored = params.monitor && !params.bypass;
        self.dry.aim(if params.bypass { 1.0 } else { params.dry * params.volume }, fade_frames);
        self.wet.aim(if is_monitored { params.volume } else { 0.0 }, fade_frames);
        self.width.aim(params.width, fade_frames);
        if is_monitored || self.wet.at_rest().is_none() {
            self.sines.plan(self.notes.sounding, &self.notes.velocities, params.release, ahead);
        } else {
            self.sines.clear();
        }
        span
    }

    fn render(&mut self, left: &mut [f32], right: &mut [f32]) {
        let frames = left.len();
        if self.params.as_ref().is_some_and(|params| !params.bypass) {
            let mut mono = [0.0; CONTROL_FRAMES];
            mono.iter_mut()
                .zip(left.iter().zip(&*right))
                .for_each(|(mono, (left, right))| *mono = 0.5 * (left + right));
            self.bank.listen(&mono[..frames]);
        }
        let (mut dry, mut wet, mut width) =
            ([0.0; CONTROL_FRAMES], [0.0; CONTROL_FRAMES], [0.0; CONTROL_FRAMES]);
        self.dry.fill(&mut dry[..frames]);
        self.wet.fill(&mut wet[..frames]);
        self.width.fill(&mut width[..frames]);
        for channel in [&mut *left, &mut *right] {
            channel.iter_mut().zip(&dry).for_each(|(sample, gain)| *sample *= gain);
        }
        if let Some([even, odd]) = self.sines.take(frames) {
            for frame in 0..frames {
                let (middle, side) = (even[frame] + odd[frame], width[frame] * (even[frame] - odd[frame]));
                // The same power at every width.
                let gain = wet[frame] / (1.0 + width[frame] * width[frame]).sqrt();
                left[frame] += gain * (middle + side);
                right[frame] += gain * (middle - side);
            }
        }
        self.elapsed += frames;
    }

    fn is_silent(&self) -> bool {
        self.bank.is_resting() && self.notes.sounding == 0 && self.sines.is_silent()
    }

    fn draw(&self, picture: &mut VocoderPicture) {
        *picture = VocoderPicture {
            levels: self.band_levels(),
            velocities: self.notes.at_last_tick,
            ticks: self.ticks,
            notes_on: self.notes.sounding.count_ones() as usize,
            bytes_per_s: self.notes.bytes_per_s,
        };
    }
}

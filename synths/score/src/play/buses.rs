//! The delay, the reverb and the master. They outlive every edit of the score, so their tails ring on.

use imago_core::{Instrument, Setup};
use imago_dsp::simd::Simd;
use imago_dsp::{BLOCK_FRAMES, Echo, EchoTuning, Limiter, Reverb, ReverbTuning, Slope, StereoBlock};

use super::knobs::{Gain, Knobs, Meter, add, peaks};
use super::strip::Sends;
use super::{WOBBLE, child_seed};
use crate::settings::gain;
use crate::{DelayParams, MasterParams, ReverbParams, ScorePicture};

/// -120 dB.
const QUIET: f32 = 1e-6;
/// Longer than any way through the reverb and the master.
const LONGEST_WAY_S: f64 = 0.75;
/// How long a track that an edit took away is still heard.
const FAREWELL_S: f32 = 0.01;

pub(super) struct Buses {
    pub reverb: Knobs<ReverbParams>,
    pub delay: Knobs<DelayParams>,
    pub master: Knobs<MasterParams>,
    pub wobble: Box<dyn Instrument>,
    /// What the tracks that an edit took away add to the coming blocks. The next block's is the first.
    pub farewells: Vec<Sends>,
    pub farewells_left: usize,
    /// What each bus gave the master in the last block.
    pub returns: Sends,
    pub output: StereoBlock,
    hall: Reverb,
    echo: Echo,
    limiter: Limiter,
    /// The reverb's, the delay's and the master's level, and the delay's send.
    gains: [Gain; 4],
    ceiling: f32,
    meters: [Meter; 3],
    /// The true peak before the limiter, and what the limiter divides by.
    limiter_meter: Meter,
    quiet_frames: u64,
}

impl Buses {
    pub fn new(setup: Setup) -> Self {
        let rate_hz = setup.rate_hz;
        Self {
            reverb: Knobs::new(rate_hz),
            delay: Knobs::new(rate_hz),
            master: Knobs::new(rate_hz),
            wobble: WOBBLE.create(setup),
            farewells: vec![Sends::default(); 2 + (FAREWELL_S * rate_hz) as usize / BLOCK_FRAMES],
            farewells_left: 0,
            returns: Sends::default(),
            output: StereoBlock::default(),
            hall: Reverb::new(rate_hz),
            echo: Echo::new(rate_hz),
            limiter: Limiter::new(rate_hz),
            gains: [Gain::new(rate_hz); 4],
            ceiling: 1.0,
            meters: Default::default(),
            limiter_meter: Meter::default(),
            quiet_frames: 0,
        }
    }

    /// From the sends to the output.
    pub fn latency_frames(&self) -> usize {
        self.wobble.latency_frames() + self.limiter.latency_frames()
    }

    /// Forgets its sound, and jumps to its settings.
    pub fn restart(&mut self, seed: u64) {
        self.hall.clear();
        self.echo.clear();
        self.limiter.clear();
        if let Some(index) = WOBBLE.index_of("seed") {
            self.wobble.set(index, child_seed(seed, WOBBLE.id));
        }
        self.wobble.reset();
        self.farewells.fill(Sends::default());
        (self.returns, self.output, self.farewells_left, self.quiet_frames) = Default::default();
        self.reverb.settle();
        self.delay.settle();
        self.master.settle();
        self.follow_knobs();
        self.gains.iter_mut().for_each(Gain::settle);
    }

    fn follow_knobs(&mut self) {
        let (delay, master) = (&self.delay.smoothed, &self.master.smoothed);
        let targets = [gain(self.reverb.smoothed.level), gain(delay.level), gain(master.level), delay.reverb];
        self.gains.iter_mut().zip(targets).for_each(|(gain, target)| gain.target = target);
        self.ceiling = gain(master.ceiling);
    }

    fn echo_s(&self, bpm: f64) -> f32 {
        (self.delay.smoothed.beats * (60.0 / bpm) as f32).min(Echo::LONGEST_S)
    }

    /// Whether it has been quiet for so long that no echo can still be on its way.
    pub fn has_died_away(&self, bpm: f64, rate_hz: f64) -> bool {
        self.quiet_frames as f64 > (f64::from(self.echo_s(bpm)) + LONGEST_WAY_S) * rate_hz
    }

    /// What the next block's sends start from.
    #[inline(always)]
    pub fn open_sends(&mut self) -> Sends {
        if self.farewells_left == 0 {
            return Sends::default();
        }
        self.farewells_left -= 1;
        let sends = std::mem::take(&mut self.farewells[0]);
        self.farewells.rotate_left(1);
        sends
    }

    #[inline(always)]
    pub fn mix<S: Simd>(&mut self, simd: S, sends: Sends, bpm: f64) {
        if self.reverb.step() | self.delay.step() | self.master.step() {
            self.follow_knobs();
        }
        let [reverb_level, delay_level, master_level, delay_send] = self.gains.each_mut().map(Gain::step);
        let DelayParams { feedback, damping, ping_pong, .. } = self.delay.smoothed;
        let echo_tuning = EchoTuning { time_s: self.echo_s(bpm), feedback, damping_hz: damping, ping_pong };
        let ReverbParams { decay, size, damping, low_cut, predelay, modulation, .. } = self.reverb.smoothed;
        let reverb_tuning = ReverbTuning {
            decay_s: decay,
            size,
            damping_hz: damping,
            low_cut_hz: low_cut,
            predelay_s: predelay,
            modulation,
        };

        self.returns = sends;
        let [_, reverb, delay] = &mut self.returns;
        let sent = [peaks(simd, reverb), peaks(simd, delay)];
        self.echo.process(&echo_tuning, delay);
        delay_level.scale(simd, &mut delay[0]);
        delay_level.scale(simd, &mut delay[1]);
        add(simd, reverb, delay, delay_send);
        self.hall.process(simd, &reverb_tuning, reverb);
        reverb_level.scale(simd, &mut reverb[0]);
        reverb_level.scale(simd, &mut reverb[1]);

        let mut loudest = sent.as_flattened().iter().copied().fold(0.0, f32::max);
        self.output = StereoBlock::default();
        for (signal, meter) in self.returns.iter().zip(&self.meters) {
            let peaks = peaks(simd, signal);
            meter.push(peaks);
            loudest = loudest.max(peaks[0]).max(peaks[1]);
            add(simd, &mut self.output, signal, master_level);
        }
        self.quiet_frames = if loudest < QUIET { self.quiet_frames + BLOCK_FRAMES as u64 } else { 0 };
        let [left, right] = &mut self.output;
        self.wobble.process(left.as_flattened_mut(), right.as_flattened_mut());
        let limiting = self.limiter.process(simd, self.ceiling, &mut self.output);
        self.limiter_meter.push([limiting.true_peak, 1.0 / limiting.gain]);
    }

    /// The gain of a farewell through one of its blocks.
    pub fn farewell_fade(&self, block: usize) -> Slope {
        let at = |block: usize| {
            0.5 + 0.5 * (std::f32::consts::PI * block as f32 / self.farewells.len() as f32).cos()
        };
        Slope::between(at(block), at(block + 1))
    }

    pub fn draw(&self, picture: &mut ScorePicture) {
        let [peak, divisor] = self.limiter_meter.take();
        picture.buses = self.meters.each_ref().map(Meter::take);
        (picture.peak_before_limiter, picture.reduction_db) = (peak, 20.0 * divisor.max(1.0).log10());
    }
}

//! The audio path of all voices, at twice the output rate:
//! oscillators → ladder → amplifier and pan → sum → decimator → DC filter.
//! From the ladder on, eight voices share a vector.

use imago_core::CONTROL_FRAMES;
use imago_dsp::simd::{Level, Simd, SimdBase, SimdFloat, dispatch, f32x8};
use imago_dsp::{DcFilter, Decimator, LANES, Ladder, LadderTuning, LaneRamp, Lanes, Oscillator, Pulse};

pub(crate) const OVERSAMPLING: usize = 2;
/// Sixteen voices, the pedal note, and room for stolen voices to fade.
pub(crate) const SLOTS: usize = 3 * LANES;
const DC_CORNER_HZ: f32 = 6.0;

type Buffer = [Lanes; OVERSAMPLING * CONTROL_FRAMES];

/// Where one voice's audio path is heading. Frequencies are in cycles a frame of the doubled rate.
pub(crate) struct Target {
    /// Of the square, the saw and the sine.
    pub(crate) cycles: [f32; 3],
    pub(crate) levels: [f32; 3],
    pub(crate) pulse_width: f32,
    pub(crate) tuning: LadderTuning,
    pub(crate) resonance: f32,
    /// Left and right.
    pub(crate) gains: [f32; 2],
}

impl Target {
    pub(crate) fn muted(self) -> Self {
        Self { gains: [0.0; 2], ..self }
    }
}

/// One voice's oscillators.
#[derive(Clone, Copy, Default)]
struct Source {
    square: Pulse,
    saw: Oscillator,
    sine: Oscillator,
    /// Whether the voice can be heard before the next stop.
    audible: bool,
}

/// One vector of voices.
#[derive(Clone, Copy, Default)]
struct Group {
    sources: [Source; LANES],
    ladder: Ladder,
    gains: [LaneRamp; 2],
}

impl Group {
    #[inline]
    fn aim(&mut self, lane: usize, target: &Target, steps: usize) {
        let source = &mut self.sources[lane];
        let oscillators = [&mut source.square.oscillator, &mut source.saw, &mut source.sine];
        for (index, oscillator) in oscillators.into_iter().enumerate() {
            oscillator.aim(target.cycles[index], target.levels[index], steps);
        }
        source.square.aim_width(target.pulse_width, steps);
        self.ladder.aim(lane, &target.tuning, steps);
        self.gains[0].aim(lane, target.gains[0], steps);
        self.gains[1].aim(lane, target.gains[1], steps);
    }

    /// Adds its voices to `mix`, each in its own lane.
    #[inline(always)]
    fn render<S: Simd>(&mut self, simd: S, signal: &mut [Lanes], mix: &mut [Buffer; 2]) {
        let steps = signal.len();
        signal.fill([0.0; LANES]);
        for lane in 0..LANES {
            let source = &mut self.sources[lane];
            if source.audible {
                let mut wave = [[0.0; LANES]; OVERSAMPLING * CONTROL_FRAMES / LANES];
                source.square.add(simd, &mut wave, steps);
                source.saw.add_saw(simd, &mut wave, steps);
                source.sine.add_sine(simd, &mut wave, steps);
                for (frame, &sample) in signal.iter_mut().zip(wave.as_flattened()) {
                    frame[lane] = sample;
                }
            }
        }
        self.ladder.process(simd, signal);
        for (ramp, mix) in self.gains.iter_mut().zip(mix) {
            let mut gain = *ramp;
            for (sum, frame) in mix.iter_mut().zip(&*signal) {
                let frame = f32x8::load_array(simd, *frame);
                *sum = frame.mul_add(gain.step(simd), f32x8::load_array(simd, *sum)).to_array();
            }
            *ramp = gain;
        }
    }

    #[inline(always)]
    fn is_audible(&self) -> bool {
        self.sources.iter().any(|source| source.audible)
    }
}

/// Aligned so that no vector in the buffers straddles a cache line.
#[repr(C, align(64))]
struct Scratch {
    signal: Buffer,
    mix: [Buffer; 2],
}

pub(crate) struct Rack {
    level: Level,
    groups: [Group; SLOTS / LANES],
    decimator: Decimator,
    dc_filters: [DcFilter; 2],
    /// Whether the filters had rung out at the last stop. Asking between stops would depend on block size.
    was_quiet: bool,
    scratch: Scratch,
}

impl Rack {
    pub(crate) fn new(level: Level, rate_hz: f32) -> Self {
        let buffer = [[0.0; LANES]; OVERSAMPLING * CONTROL_FRAMES];
        Self {
            level,
            groups: Default::default(),
            decimator: Decimator::default(),
            dc_filters: [DcFilter::new(DC_CORNER_HZ, rate_hz); 2],
            was_quiet: true,
            scratch: Scratch { signal: buffer, mix: [buffer; 2] },
        }
    }

    /// Starts a stop: no voice is heard unless it is aimed again.
    pub(crate) fn begin(&mut self) {
        self.groups.iter_mut().flat_map(|group| &mut group.sources).for_each(|source| source.audible = false);
        self.was_quiet = self.is_quiet();
    }

    /// Readies a silent slot for a new voice, which starts at `target`.
    pub(crate) fn start(&mut self, slot: usize, target: &Target) {
        let (group, lane) = (&mut self.groups[slot / LANES], slot % LANES);
        group.sources[lane] = Source::default();
        group.ladder.clear(lane);
        group.aim(lane, target, 0);
    }

    /// Sends a voice towards `target`, to arrive after `frames` of output.
    #[inline]
    pub(crate) fn aim(&mut self, slot: usize, target: &Target, frames: usize) {
        let (group, lane) = (&mut self.groups[slot / LANES], slot % LANES);
        group.aim(lane, target, OVERSAMPLING * frames);
        group.ladder.excite(lane, target.resonance);
        group.sources[lane].audible = true;
    }

    /// Stops a slot's ramps. Its lane still runs while its neighbours sound, and must not drift away.
    pub(crate) fn silence(&mut self, slot: usize) {
        let (cycles, levels, gains) = ([0.0; 3], [0.0; 3], [0.0; 2]);
        let tuning = LadderTuning::new(0.01, 0.0);
        self.start(slot, &Target { cycles, levels, pulse_width: 0.5, tuning, resonance: 0.0, gains });
    }

    /// Whether a slot's amplifier is still open.
    pub(crate) fn is_audible(&self, slot: usize) -> bool {
        self.groups[slot / LANES].gains.iter().any(|gain| gain.value(slot % LANES).abs() > 1e-7)
    }

    /// Whether the filters after the voices have rung out.
    pub(crate) fn is_quiet(&self) -> bool {
        self.dc_filters.iter().all(DcFilter::is_quiet)
    }

    pub(crate) fn render(&mut self, left: &mut [f32], right: &mut [f32]) {
        if self.was_quiet && !self.groups.iter().any(Group::is_audible) {
            left.fill(0.0);
            right.fill(0.0);
        } else {
            dispatch!(self.level, simd => self.render_with(simd, left, right));
        }
    }

    #[inline(always)]
    fn render_with<S: Simd>(&mut self, simd: S, left: &mut [f32], right: &mut [f32]) {
        let steps = OVERSAMPLING * left.len();
        let Scratch { signal, mix } = &mut self.scratch;
        mix.iter_mut().for_each(|mix| mix[..steps].fill([0.0; LANES]));
        for group in &mut self.groups {
            if group.is_audible() {
                group.render(simd, &mut signal[..steps], mix);
            }
        }
        let (mut decimator, mut dc_filters) = (self.decimator, self.dc_filters);
        for (frame, (left, right)) in left.iter_mut().zip(right).enumerate() {
            let step = OVERSAMPLING * frame;
            let stereo = decimator.process(simd, sum(simd, mix, step), sum(simd, mix, step + 1));
            *left = dc_filters[0].process(stereo[0]);
            *right = dc_filters[1].process(stereo[1]);
        }
        (self.decimator, self.dc_filters) = (decimator, dc_filters);
    }
}

#[inline(always)]
fn sum<S: Simd>(simd: S, mix: &[Buffer; 2], step: usize) -> [f32; 2] {
    [f32x8::load_array(simd, mix[0][step]).reduce_sum(), f32x8::load_array(simd, mix[1][step]).reduce_sum()]
}

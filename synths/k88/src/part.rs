//! What one voice plays for one key: an envelope, a vibrato, notes in the swarm, and two trains of grains.

use imago_core::{Dice, Expression, Note, Now, root_pitch};
use imago_dsp::simd::Simd;
use imago_dsp::{Adsr, BLOCK_FRAMES, Block, Envelope, Sampler, Slope, semitones_to_ratio};

use crate::grains::{Grain, Pace, Train};
use crate::lfo::Lfo;
use crate::sample::MIDDLE_C_HZ;
use crate::swarm::SwarmNote;
use crate::touch::Touch;
use crate::voice::Stage;
use crate::{GrainPicture, K88Params, Mode};

/// Quicker edges than this would click.
pub(crate) const SHORTEST_EDGE_S: f32 = 0.006;
/// However high a grain is played, it lasts this long.
const SHORTEST_GRAIN_S: f64 = 0.004;
/// Gives a Hann window a mean power of 1.
const WINDOW_MAKEUP: f32 = 1.633;

/// How a part begins.
#[derive(Clone, Copy)]
pub(crate) struct Entry {
    pub(crate) key: Note,
    /// Whether it is the first to play its key.
    pub(crate) leads: bool,
    pub(crate) longest_attack_s: f32,
}

#[derive(Clone, Debug)]
pub(crate) struct Part {
    pub(crate) key: Note,
    voice: usize,
    /// A part keeps its mode and source: a switch hands over to a new one.
    mode: Mode,
    sampler_on: bool,
    envelope: Envelope,
    longest_attack_s: f32,
    shortest_release_s: f32,
    longest_release_s: f32,
    note: SwarmNote,
    vibrato: Lfo,
    vibrato_depth: f32,
    /// The second runs half a grain behind the first, and is heard by the overlap.
    trains: [Train; 2],
    /// One set for each train, so that their order of rolling cannot matter. Notes use the first.
    dice: [Dice; 2],
    /// Where an endless grain would be by now, in the sample's frames.
    travelled: f64,
    pitch: f32,
    ratio: f32,
    pace: Pace,
    gain: Slope,
    /// The gain at the next grid line.
    target: f32,
    /// What its key has of its own.
    semitones: f32,
    own_params: Option<K88Params>,
    pub(crate) touch: Option<Touch>,
}

impl Part {
    pub(crate) fn new(stage: &Stage, voice: usize, entry: Entry, dice: [Dice; 2]) -> Self {
        let own_params = stage.now.note_params(entry.key);
        let now = stage.now.under(&own_params);
        let (stage, params) = (&stage.under(&now), now.params);
        let mut part = Self {
            key: entry.key,
            voice,
            mode: params.mode,
            sampler_on: params.sampler_on,
            envelope: Envelope::default(),
            longest_attack_s: entry.longest_attack_s,
            shortest_release_s: SHORTEST_EDGE_S,
            longest_release_s: f32::MAX,
            note: SwarmNote::default(),
            vibrato: Lfo::default(),
            vibrato_depth: 0.0,
            trains: Default::default(),
            dice,
            travelled: 0.0,
            pitch: 60.0,
            ratio: 1.0,
            pace: Pace::default(),
            gain: Slope::default(),
            target: 0.0,
            semitones: now.expression(entry.key).semitones,
            own_params,
            touch: None,
        };
        part.envelope.trigger(&part.adsr(params));
        // Voices join out of step, as if they had been playing all along.
        let lag = if entry.leads { 0.0 } else { voice as f64 / params.voices as f64 };
        match part.mode {
            Mode::Swarm => part.begin_note(stage, lag, entry.leads),
            Mode::Orchestra => part.begin_grains(stage, 0.0, |_| 0.5 + lag),
        }
        part
    }

    #[inline(always)]
    fn adsr(&self, params: &K88Params) -> Adsr {
        let params = self.own_params.as_ref().unwrap_or(params);
        let attack_s = params.attack.min(self.longest_attack_s).max(SHORTEST_EDGE_S);
        let release_s = params.release.max(self.shortest_release_s).min(self.longest_release_s);
        Adsr { attack_s, decay_s: 0.0, sustain: 1.0, release_s }
    }

    /// Starts the release, which takes `fade_s` in place of the setting. A later call never lengthens a fade.
    pub(crate) fn release(&mut self, params: &K88Params, fade_s: Option<f32>) {
        self.envelope.release(&self.adsr(params));
        self.shortest_release_s = fade_s.unwrap_or(SHORTEST_EDGE_S);
        self.longest_release_s = self.longest_release_s.min(fade_s.unwrap_or(f32::MAX));
    }

    pub(crate) fn loudness(&self, params: &K88Params) -> f32 {
        self.envelope.level(&self.adsr(params))
    }

    fn begin_note(&mut self, stage: &Stage, periods: f64, is_first: bool) {
        let params = stage.now.params;
        self.note = SwarmNote::roll(params, &mut self.dice[0], periods, is_first);
        let age_s = self.note.age_s(params);
        // A grain peaks with the note, so that a short note is never lost in a long grain's gap.
        let since_peak = (age_s - self.note.peak_s(params)) * f64::from(stage.now.rate_hz);
        self.begin_grains(stage, age_s, |pace| 0.5 + since_peak * pace.turn);
    }

    /// Starts both trains part of the way through a grain, as if that had happened `age_s` ago.
    fn begin_grains(&mut self, stage: &Stage, age_s: f64, phase: impl Fn(Pace) -> f64) {
        let [turns, speed, depth, start] = [(); 4].map(|()| f64::from(self.dice[0].unit()));
        let freq_hz = 3.8 + 2.6 * speed;
        (self.vibrato, self.vibrato_depth) = (Lfo::at(turns + freq_hz * age_s), 0.5 + 0.5 * depth as f32);
        self.vibrato.tune(freq_hz * stage.frame_s);
        self.tune(stage, 0.0);
        let age_frames = age_s * f64::from(stage.now.rate_hz);
        self.travelled = start * self.period(stage) + age_frames * self.pace.step;
        for index in 0..2 {
            let phase = (phase(self.pace) + 0.5 * index as f64).rem_euclid(1.0) % 1.0;
            self.trains[index] = Train::new(phase, self.launch(stage, index, -phase / self.pace.turn));
        }
    }

    /// The sample's frames in one period of the C below middle C.
    fn period(&self, stage: &Stage) -> f64 {
        2.0 * stage.source(self.sampler_on).rate_hz() / MIDDLE_C_HZ
    }

    /// A grain that begins `in_frames` from now.
    fn launch(&mut self, stage: &Stage, train: usize, in_frames: f64) -> Grain {
        let (params, rate_hz) = (stage.now.params, stage.source(self.sampler_on).rate_hz());
        let playhead_s = stage.playhead_s(self.voice, in_frames.max(0.0));
        let lead = in_frames * self.pace.step;
        if self.mode == Mode::Swarm {
            let start = (playhead_s + self.note.scatter * f64::from(params.scatter)) * rate_hz - lead;
            // Each loop starts in phase with the last, so that even short grains keep the pitch.
            return Grain {
                position: start + (self.travelled - start).rem_euclid(self.period(stage)),
                sounds: true,
            };
        }
        let dice = &mut self.dice[train];
        let start_s = playhead_s + f64::from(dice.unit() * params.random_offset);
        Grain { position: start_s * rate_hz - lead, sounds: dice.roll(params.note_chance) }
    }

    /// Sets the pace, with the vibrato at `swing` from -1 to 1.
    #[inline(always)]
    fn tune(&mut self, stage: &Stage, swing: f32) {
        let params = stage.now.params;
        let interval = match self.mode {
            Mode::Swarm => self.note.semitones as f32,
            Mode::Orchestra => params.cluster_pitch(self.voice),
        };
        let [bend, wheel] = stage.wheels(self.key.channel);
        let pitch = root_pitch(self.key.key, params.octave, params.semitone) as f32
            + params.detune
            + bend
            + interval
            + self.semitones;
        if pitch != self.pitch {
            (self.pitch, self.ratio) = (pitch, semitones_to_ratio(pitch - 60.0));
        }
        let depth = (params.vibrato + 0.5 * wheel).min(1.0);
        // Two semitones at most, where a square is as good as the exponential.
        let bent = 0.115_5 * depth * depth * self.vibrato_depth * swing;
        let speed = f64::from(self.ratio * (1.0 + bent + 0.5 * bent * bent)) * stage.frame_s;
        let fastest_turn = (stage.frame_s * (1.0 / SHORTEST_GRAIN_S)).min(0.5 / BLOCK_FRAMES as f64);
        self.pace = Pace {
            step: (speed * stage.source(self.sampler_on).rate_hz()).min(Sampler::FASTEST_STEP),
            turn: (speed * stage.grains_a_second).min(fastest_turn),
        };
    }

    /// Moves on by `frames`, and tells whether it still sounds.
    #[inline(always)]
    pub(crate) fn advance(
        &mut self,
        now: &Now<K88Params>,
        frames: usize,
        seconds: f64,
        at_line: bool,
    ) -> bool {
        let stride = f64::from(frames as i32);
        self.envelope.advance(&self.adsr(now.params), seconds as f32);
        self.vibrato.advance(frames);
        self.trains[0].advance(self.pace, stride);
        self.trains[1].advance(self.pace, stride);
        self.travelled += self.pace.step * stride;
        if self.mode == Mode::Swarm {
            self.note.advance(self.own_params.as_ref().unwrap_or(now.params), seconds);
        }
        self.gain.advance(frames);
        if let Some(touch) = &mut self.touch {
            touch.advance(frames);
        }
        if at_line {
            self.gain = Slope::flat(self.target);
        }
        !(self.envelope.is_idle() && self.gain.start == 0.0)
    }

    /// Like [`aim`](Self::aim), for when keys may have expression or parameters of their own.
    #[inline(never)]
    pub(crate) fn aim_expressively(&mut self, stage: &Stage, keys: &[Note]) {
        self.take_turn(keys);
        let (own_params, expression) = (stage.now.note_params(self.key), stage.now.expression(self.key));
        (self.own_params, self.semitones) = (own_params, expression.semitones);
        if self.touch.is_some() || (expression.gains, expression.tone) != (Expression::NEUTRAL.gains, 0.0) {
            let touch = self.touch.get_or_insert_with(|| Touch::new(stage.now.rate_hz));
            touch.aim(stage.now, expression, self.gain.start == 0.0);
        }
        self.plan(&stage.under(&stage.now.under(&own_params)));
    }

    /// Plans the next block. With `keys` to choose from, each new note takes one of them.
    #[inline(always)]
    pub(crate) fn aim(&mut self, stage: &Stage, keys: &[Note]) {
        self.take_turn(keys);
        self.plan(stage);
    }

    /// How many periods ago a new note was due. The pitch changes only once the last one's gain is at zero.
    #[inline(always)]
    fn note_due(&self) -> Option<f64> {
        self.note.overrun().filter(|_| self.gain.start == 0.0)
    }

    #[inline(always)]
    fn take_turn(&mut self, keys: &[Note]) {
        if self.note_due().is_some() {
            let choice = self.dice[1].below(keys.len() as u32);
            self.key = keys.get(choice as usize).copied().unwrap_or(self.key);
        }
    }

    #[inline(always)]
    fn plan(&mut self, stage: &Stage) {
        let (params, ahead) = (stage.now.params, stage.now.ahead);
        if let Some(periods) = self.note_due() {
            self.begin_note(stage, periods, false);
        }
        self.tune(stage, self.vibrato.ahead(ahead / 2));
        let mut level = self.envelope.level_ahead(&self.adsr(params), stage.ahead_s as f32);
        level *= 1.0 + params.velocity * (self.key.velocity * self.key.velocity - 1.0);
        // A note beyond the sample rate's reach would only alias.
        level *= (stage.highest_ratio - self.ratio).clamp(0.0, 1.0);
        if self.mode == Mode::Swarm {
            let mut note = self.note;
            note.advance(params, stage.ahead_s);
            level *= note.level * note.window(params);
        }
        self.target = level;
        self.gain.aim(level, ahead);

        let source = stage.source(self.sampler_on);
        let makeup =
            source.gain() * WINDOW_MAKEUP * if self.mode == Mode::Swarm { WINDOW_MAKEUP } else { 1.0 };
        for index in 0..2 {
            if let Some(in_frames) = self.trains[index].due(self.pace, f64::from(ahead as i32)) {
                let grain = self.launch(stage, index, in_frames);
                self.trains[index].queue(grain);
            }
            self.trains[index].grain.position = source.sampler().wrap(self.trains[index].grain.position);
            let (from, to) = (self.gain.start * stage.shares[index][0], level * stage.shares[index][1]);
            let gain = &mut self.trains[index].gain;
            gain.start = from * makeup;
            gain.aim(to * makeup, ahead);
        }
    }

    /// Adds the planned block to `output`.
    #[inline(always)]
    pub(crate) fn add<S: Simd>(&self, simd: S, stage: &Stage, output: &mut Block) {
        for train in &self.trains {
            train.add(simd, stage.source(self.sampler_on).sampler(), self.pace, output);
        }
    }

    pub(crate) fn draw(&self, stage: &Stage, grains: &mut Vec<GrainPicture>) {
        let source = stage.source(self.sampler_on);
        for (train, share) in self.trains.iter().zip([1.0, stage.now.params.overlap]) {
            let level = self.gain.start * share;
            if train.grain.sounds && level > 0.0 {
                let position_s = source.sampler().wrap(train.grain.position) / source.rate_hz();
                let (voice, phase, pitch) = (self.voice, train.phase as f32, self.pitch);
                grains.push(GrainPicture { voice, position_s, phase, pitch, level });
            }
        }
    }
}

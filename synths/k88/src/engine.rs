//! Joins keys, voices and mixer.
//!
//! At each stop it renders a whole block ahead. Should an event come sooner, only the frames before it are kept.

use imago_core::{Attachment, CONTROL_FRAMES, Dice, Engine, NoteEvent, NoteId, Now, Setup};
use imago_dsp::simd::{Level, Simd, dispatch};
use imago_dsp::{BLOCK_FRAMES, SampleHold, Slope};

use crate::echo::EchoControls;
use crate::keys::Keys;
use crate::mixer::{Buses, Mixer};
use crate::params::MOST_VOICES;
use crate::sample::MIDDLE_C_HZ;
use crate::voice::{Stage, Voice, wheels};
use crate::{K88Params, K88Picture, Sample};

const _: () = assert!(CONTROL_FRAMES <= BLOCK_FRAMES);

/// What the voices read, and where.
struct Sources {
    attachment: Option<Attachment>,
    bank: &'static Sample,
    sine: Sample,
    modulation: SampleHold,
    dice: Dice,
    overlap: Slope,
}

impl Sources {
    fn stage<'a>(&'a self, now: &'a Now<K88Params>, channel: u8) -> Stage<'a> {
        // Overlapping grains add up to something between their amplitudes and their powers.
        let share = |overlap: f32| (1.0 + overlap * (0.5 + 0.8 * overlap)).sqrt().recip();
        let overlaps = [self.overlap.start, now.params.overlap];
        let frame_s = f64::from(now.rate_hz).recip();
        Stage {
            now,
            sample: self.attachment.as_ref().and_then(Attachment::get).unwrap_or(self.bank),
            sine: &self.sine,
            modulation: self.modulation,
            shares: [overlaps.map(share), overlaps.map(|overlap| overlap * share(overlap))],
            usual_wheels: (channel, wheels(now, channel)),
            frame_s,
            ahead_s: frame_s * now.ahead as f64,
            grains_a_second: now.params.grains_a_second(),
            highest_ratio: 0.49 * now.rate_hz / MIDDLE_C_HZ as f32,
        }
    }
}

pub(crate) struct K88 {
    level: Level,
    sources: Sources,
    keys: Keys,
    voices: Vec<Voice>,
    echo: EchoControls,
    mixer: Mixer,
    /// Whether any key has had expression since it woke.
    is_expressive: bool,
    /// The number of voices and the width by which they are seated.
    seating: (usize, f32),
    /// The frames to the grid line that the last stop aimed at, and the overlap there. None while asleep.
    planned: Option<(usize, f32)>,
}

#[inline(always)]
fn awake(voices: &mut [Voice]) -> impl Iterator<Item = &mut Voice> {
    voices.iter_mut().filter(|voice| voice.is_awake)
}

#[inline(always)]
fn render_block<S: Simd>(
    simd: S,
    stage: &Stage,
    voices: &mut [Voice],
    keys: &Keys,
    echo: &EchoControls,
    mixer: &mut Mixer,
    is_expressive: bool,
) {
    let turns = if keys.held().len() > stage.now.params.voices { keys.held() } else { &[] };
    // Each step waits for the one before, so it is taken for all voices in a row: the CPU then overlaps them.
    for voice in awake(voices) {
        if is_expressive {
            voice.aim_parts(turns, |part, keys| part.aim_expressively(stage, keys));
        } else {
            voice.aim_parts(
                turns,
                #[inline(always)]
                |part, keys| part.aim(stage, keys),
            );
        }
    }
    for voice in awake(voices) {
        voice.aim_output(stage, echo);
    }
    for voice in awake(voices) {
        voice.render_parts(simd, stage);
    }
    if is_expressive {
        for voice in awake(voices) {
            voice.render_touched_parts(simd, stage);
        }
    }
    let mut buses = [Buses::default(); 2];
    for (side, buses) in buses.iter_mut().enumerate() {
        for voice in awake(voices) {
            voice.add(simd, echo, side, buses);
        }
    }
    mixer.mix(simd, &buses, echo);
}

impl Engine for K88 {
    type Params = K88Params;
    type Picture = K88Picture;

    fn new(setup: &Setup) -> Self {
        let (modulation, overlap) = Default::default();
        Self {
            level: setup.level,
            sources: Sources {
                attachment: None,
                bank: Sample::bank(),
                sine: Sample::sine(),
                modulation,
                dice: Dice::new(0, 0),
                overlap,
            },
            keys: Keys::new(),
            voices: (0..MOST_VOICES).map(|index| Voice::new(index, setup.rate_hz)).collect(),
            echo: EchoControls::default(),
            mixer: Mixer::new(setup.rate_hz),
            is_expressive: false,
            seating: (0, 0.0),
            planned: None,
        }
    }

    fn reset(&mut self, seed: u64) {
        let sources = &mut self.sources;
        sources.dice = Dice::new(seed, u64::MAX);
        sources.modulation = SampleHold::new(|| sources.dice.unit());
        self.keys.reset();
        self.voices.iter_mut().for_each(|voice| voice.reset(seed));
        self.planned = None;
    }

    fn advance(&mut self, now: &Now<K88Params>, frames: usize) {
        let Some((planned_frames, overlap)) = self.planned.as_mut().filter(|_| frames > 0) else { return };
        let (params, seconds) = (now.params, frames as f64 / f64::from(now.rate_hz));
        let at_line = frames == *planned_frames;
        let sources = &mut self.sources;
        sources
            .modulation
            .advance(params.offset_mod_freq, params.offset_mod_smoothness, seconds, || sources.dice.unit());
        sources.overlap.advance(frames);
        if at_line {
            sources.overlap = Slope::flat(*overlap);
        }
        self.keys.advance(seconds as f32);
        let mut sounds = false;
        for voice in awake(&mut self.voices) {
            voice.advance(now, frames, seconds, at_line);
            sounds |= voice.is_awake;
        }
        self.echo.advance(now, frames);
        self.mixer.advance(frames);
        if !sounds && self.mixer.has_rung_out() {
            self.planned = None;
        }
    }

    fn note(&mut self, now: &Now<K88Params>, event: NoteEvent) {
        self.keys.note(now, event, &mut self.voices);
    }

    fn plan(&mut self, now: &Now<K88Params>) -> usize {
        let params = now.params;
        let waking = self.planned.replace((now.ahead, params.overlap)).is_none();
        self.is_expressive = self.is_expressive && !waking || now.has_expression();
        if waking {
            self.sources.overlap = Slope::flat(params.overlap);
        }
        self.sources.overlap.aim(params.overlap, now.ahead);
        if self.seating != (params.voices, params.width) {
            self.seating = (params.voices, params.width);
            self.voices[..params.voices].iter_mut().for_each(|voice| voice.seat(params.voices, params.width));
        }
        self.echo.aim(now, waking);
        self.mixer.aim(now, waking);
        let stage = self.sources.stage(now, self.keys.held().first().map_or(0, |key| key.channel));
        self.keys.conduct(&stage, &mut self.voices);
        let Self { voices, keys, echo, mixer, .. } = self;
        dispatch!(self.level, simd => render_block(simd, &stage, voices, keys, echo, mixer, self.is_expressive));
        now.ahead
    }

    fn render(&mut self, left: &mut [f32], right: &mut [f32]) {
        self.mixer.render(left, right);
    }

    fn is_silent(&self) -> bool {
        self.planned.is_none() && self.keys.held().is_empty()
    }

    fn is_playing(&self, note: NoteId) -> bool {
        self.voices.iter().any(|voice| voice.is_playing(note))
    }

    fn attach(&mut self, attachment: Option<Attachment>) -> Option<Attachment> {
        std::mem::replace(&mut self.sources.attachment, attachment)
    }

    fn draw(&self, now: &Now<K88Params>, picture: &mut K88Picture) {
        picture.modulation = self.sources.modulation.value();
        picture.key = self.keys.last_key;
        picture.held_keys = self.keys.held().len();
        picture.grains.clear();
        let stage = self.sources.stage(now, 0);
        self.voices.iter().for_each(|voice| voice.draw(&stage, &mut picture.grains));
    }
}

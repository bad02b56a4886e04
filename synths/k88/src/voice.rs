//! A voice: the parts that it plays, its place in the stereo field, and its own delay.

use imago_core::{Dice, Note, NoteId, Now};
use imago_dsp::simd::{Simd, SimdBase, f32x8};
use imago_dsp::{Block, SILENT_BLOCK, SampleHold, Slope, pan_gains};

use crate::echo::{Echo, EchoControls};
use crate::mixer::{Buses, approach};
use crate::part::{Entry, Part, SHORTEST_EDGE_S};
use crate::{GrainPicture, K88Params, Sample};

/// One for the key that it plays, and the rest for keys that are fading.
pub(crate) const PARTS: usize = 4;

/// What all voices share at one stop.
#[derive(Clone, Copy)]
pub(crate) struct Stage<'a> {
    pub(crate) now: &'a Now<'a, K88Params>,
    pub(crate) sample: &'a Sample,
    pub(crate) sine: &'a Sample,
    pub(crate) modulation: SampleHold,
    /// Each train's level, now and at the next grid line.
    pub(crate) shares: [[f32; 2]; 2],
    /// The bend and modulation of one channel, which is most often the only one.
    pub(crate) usual_wheels: (u8, [f32; 2]),
    pub(crate) frame_s: f64,
    pub(crate) ahead_s: f64,
    /// At middle C.
    pub(crate) grains_a_second: f64,
    /// The transposition that takes middle C to just under half the rate.
    pub(crate) highest_ratio: f32,
}

pub(crate) fn wheels(now: &Now<K88Params>, channel: u8) -> [f32; 2] {
    [now.bend_semitones(channel), now.modulation(channel)]
}

impl<'a> Stage<'a> {
    /// For a key with parameters of its own.
    pub(crate) fn under(&self, now: &'a Now<'a, K88Params>) -> Self {
        Self { now, grains_a_second: now.params.grains_a_second(), ..*self }
    }

    #[inline(always)]
    pub(crate) fn source(&self, sampler_on: bool) -> &Sample {
        if sampler_on { self.sample } else { self.sine }
    }

    #[inline(always)]
    pub(crate) fn wheels(&self, channel: u8) -> [f32; 2] {
        if channel == self.usual_wheels.0 { self.usual_wheels.1 } else { wheels(self.now, channel) }
    }

    /// Where a voice's playhead will be `in_frames` from now.
    pub(crate) fn playhead_s(&self, voice: usize, in_frames: f64) -> f64 {
        let params = self.now.params;
        let modulation = self.modulation.value_ahead(
            params.offset_mod_freq,
            params.offset_mod_smoothness,
            in_frames * self.frame_s,
        );
        params.playhead_s(voice, modulation, self.sample.seconds())
    }
}

#[repr(align(32))]
struct Aligned([Block; 2]);

pub(crate) struct Voice {
    /// The sum of its parts. Only expression gives it a second side.
    sum: Aligned,
    is_stereo: bool,
    index: usize,
    /// The newest last. Its room is reserved, so it never allocates.
    parts: Vec<Part>,
    /// Whether the newest part's key is down.
    is_held: bool,
    dice: Dice,
    echo: Echo,
    /// Left and right: where they are heading, and where they are.
    seat: [f32; 2],
    gains: [Slope; 2],
    /// Whether it or its delay sounds.
    pub(crate) is_awake: bool,
}

impl Voice {
    pub(crate) fn new(index: usize, rate_hz: f32) -> Self {
        Self {
            sum: Aligned([SILENT_BLOCK; 2]),
            is_stereo: false,
            index,
            parts: Vec::with_capacity(PARTS),
            is_held: false,
            dice: Dice::new(0, 0),
            echo: Echo::new(rate_hz),
            seat: [0.0; 2],
            gains: Default::default(),
            is_awake: false,
        }
    }

    pub(crate) fn reset(&mut self, seed: u64) {
        self.parts.clear();
        self.dice = Dice::new(seed, self.index as u64);
        (self.is_held, self.is_awake) = (false, false);
    }

    /// Takes its place among `voices`: even ones to the left and odd ones to the right, from the outside in.
    pub(crate) fn seat(&mut self, voices: usize, width: f32) {
        let distance = (voices - 1 - self.index / 2 * 2) as f32 / (voices - 1).max(1) as f32;
        let side = if self.index.is_multiple_of(2) { -width } else { width };
        self.seat = pan_gains(side * distance).map(|gain| gain / (voices as f32).sqrt());
    }

    /// The held key that it plays.
    pub(crate) fn key(&self) -> Option<NoteId> {
        self.parts.last().filter(|_| self.is_held).map(|part| part.key.id)
    }

    pub(crate) fn has_room(&self) -> bool {
        self.parts.len() < PARTS
    }

    /// Starts a part. The voice must have room, and no key.
    pub(crate) fn play(&mut self, stage: &Stage, entry: Entry) {
        if !std::mem::replace(&mut self.is_awake, true) {
            self.echo.start(&mut self.dice);
            self.gains = self.seat.map(Slope::flat);
        }
        if self.parts.len() == PARTS - 1 {
            let params = stage.now.params;
            let faintest =
                self.parts.iter_mut().min_by(|a, b| a.loudness(params).total_cmp(&b.loudness(params)));
            faintest.into_iter().for_each(|part| part.release(params, Some(SHORTEST_EDGE_S)));
        }
        let seed = u64::from(self.dice.bits()) << 32 | u64::from(self.dice.bits());
        self.parts.push(Part::new(stage, self.index, entry, [0, 1].map(|train| Dice::new(seed, train))));
        self.is_held = true;
    }

    /// Ends what it plays for a key, over `fade_s` or else the release.
    pub(crate) fn release(&mut self, params: &K88Params, key: NoteId, fade_s: Option<f32>) {
        self.is_held &= self.key() != Some(key);
        self.parts.iter_mut().filter(|part| part.key.id == key).for_each(|part| part.release(params, fade_s));
    }

    /// Fades out the held key that it plays, if any, to play something else.
    pub(crate) fn give_way(&mut self, params: &K88Params, fade_s: f32) {
        self.key().into_iter().for_each(|key| self.release(params, key, Some(fade_s)));
    }

    #[inline]
    pub(crate) fn advance(&mut self, now: &Now<K88Params>, frames: usize, seconds: f64, at_line: bool) {
        self.parts.retain_mut(|part| part.advance(now, frames, seconds, at_line));
        self.gains.iter_mut().for_each(|gain| gain.advance(frames));
        self.echo.advance(frames);
        self.is_awake = !self.parts.is_empty() || !self.echo.has_rung_out();
    }

    /// Plans the next block. `keys` are those that its notes take turns on, if any.
    #[inline(always)]
    pub(crate) fn aim_parts(&mut self, keys: &[Note], aim: impl Fn(&mut Part, &[Note])) {
        let count = self.parts.len();
        for (index, part) in self.parts.iter_mut().enumerate() {
            aim(part, if self.is_held && index + 1 == count { keys } else { &[] });
        }
    }

    #[inline(always)]
    pub(crate) fn aim_output(&mut self, stage: &Stage, echo: &EchoControls) {
        for (gain, seat) in self.gains.iter_mut().zip(self.seat) {
            gain.aim(approach(gain.start, seat, stage.ahead_s as f32), stage.now.ahead);
        }
        self.echo.aim(stage, echo);
    }

    #[inline(always)]
    pub(crate) fn render_parts<S: Simd>(&mut self, simd: S, stage: &Stage) {
        (self.sum.0[0], self.is_stereo) = (SILENT_BLOCK, false);
        for part in &self.parts {
            match part.touch {
                None => part.add(simd, stage, &mut self.sum.0[0]),
                Some(_) => self.is_stereo = true,
            }
        }
    }

    /// Adds the parts that [`render_parts`](Self::render_parts) has left out.
    #[inline(always)]
    pub(crate) fn render_touched_parts<S: Simd>(&mut self, simd: S, stage: &Stage) {
        self.sum.0[1] = self.sum.0[0];
        for part in self.parts.iter_mut().filter(|part| part.touch.is_some()) {
            let mut block = SILENT_BLOCK;
            part.add(simd, stage, &mut block);
            if let Some(touch) = &mut part.touch {
                touch.add(simd, &block, &mut self.sum.0);
            }
        }
    }

    pub(crate) fn is_playing(&self, key: NoteId) -> bool {
        self.parts.iter().any(|part| part.key.id == key)
    }

    /// Adds the block and its delay to one side of the buses.
    #[inline(always)]
    pub(crate) fn add<S: Simd>(&mut self, simd: S, echo: &EchoControls, side: usize, buses: &mut Buses) {
        let (input, mut panned) = (&self.sum.0[side & usize::from(self.is_stereo)], SILENT_BLOCK);
        for (index, sum) in buses.dry.iter_mut().enumerate() {
            let frames = f32x8::load_array(simd, input[index]) * self.gains[side].vector(simd, index);
            panned[index] = frames.to_array();
            *sum = (frames + f32x8::load_array(simd, *sum)).to_array();
        }
        self.echo.add(simd, echo, side, &panned, !self.parts.is_empty(), &mut buses.wet);
    }

    pub(crate) fn draw(&self, stage: &Stage, grains: &mut Vec<GrainPicture>) {
        self.parts.iter().for_each(|part| part.draw(stage, grains));
    }
}

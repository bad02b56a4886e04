//! Joins keys, the note clock, the morph, the voices and the filters.
//!
//! The voices' sum is worked out at each stop, as far as the next grid line. An event that comes sooner
//! throws the rest away.

use imago_core::{Dice, Engine, NoteEvent, NoteId, Now, Setup};
use imago_dsp::Phasor;
use imago_dsp::simd::{Simd, dispatch};

use crate::circuit::Circuit;
use crate::operators::{Span, Target, Timeline};
use crate::output::Output;
use crate::round_robin::RoundRobin;
use crate::voices::{SLOTS, Voices};
use crate::{ModnetParams, ModnetPicture};

/// The streams of dice: the LFO's, and from these numbers up one for each key and each tick.
const LFO_STREAM: u64 = 0;
const KEY_STREAMS: u64 = 1;
const TICK_STREAMS: u64 = 1 << 63;

pub(crate) struct Modnet {
    setup: Setup,
    seed: u64,
    keys_struck: u64,
    keys_held: usize,
    ticks: u64,
    /// The note clock, which ticks at 1.
    tick_progress: f64,
    lfo: Phasor,
    circuit: Circuit,
    /// One for each slot.
    own_circuits: Vec<Circuit>,
    round_robin: RoundRobin,
    voices: Voices,
    mix: [Span; 2],
    /// The length of the span in `mix`, which is 0 after silence, and how much of it has been played.
    planned: usize,
    played: usize,
    output: Output,
}

impl Modnet {
    /// Plays the note that is due, if one is, and returns the frames to the next.
    fn run_note_clock(&mut self, now: &Now<ModnetParams>) -> usize {
        let params = now.params;
        if self.keys_held == 0 || params.note_freq == 0.0 {
            return usize::MAX;
        }
        if self.tick_progress >= 1.0 {
            self.tick_progress = self.tick_progress.fract();
            self.ticks += 1;
            let mut dice = Dice::new(self.seed, TICK_STREAMS + self.ticks);
            let sounds = dice.roll(params.note_chance);
            if let Some(note) =
                now.held_notes().nth(dice.below(self.keys_held as u32) as usize).filter(|_| sounds)
            {
                let degrees =
                    (0..).take_while(|&degree| params.scale.degree(degree) <= params.note_range).count();
                let key = i32::from(note.key) + params.scale.degree(dice.below(degrees as u32) as i32);
                let velocity = note.velocity * (1.0 - 0.4 * dice.unit());
                let gate_s = params.attack + 1.0 / params.note_freq;
                self.voices.start(params, note, key, velocity, dice).gate_s = Some(gate_s);
            }
        }
        ((1.0 - self.tick_progress) * f64::from(now.rate_hz / params.note_freq)).ceil() as usize
    }

    fn blank(setup: Setup, voices: Voices, own_circuits: Vec<Circuit>) -> Self {
        Self {
            setup,
            seed: 0,
            keys_struck: 0,
            keys_held: 0,
            ticks: 0,
            tick_progress: 0.0,
            lfo: Phasor::default(),
            circuit: Circuit::default(),
            own_circuits,
            round_robin: RoundRobin::default(),
            voices,
            mix: Default::default(),
            planned: 0,
            played: 0,
            output: Output::default(),
        }
    }

    /// `wave` is where the morph's LFO will be.
    #[inline(always)]
    fn fill_span<S: Simd>(&mut self, simd: S, now: &Now<ModnetParams>, wave: f32) {
        let (params, played) = (now.params, self.played);
        let undone = (self.planned > 0).then(|| 1.0 - played as f32 / self.planned as f32);
        let last = undone.map(|undone| (undone, now.seconds(played)));
        let cutoffs = [params.lpf_freq / now.rate_hz, params.hpf_freq / now.rate_hz];
        self.output.aim(cutoffs, undone.map_or(0, |_| now.ahead), played == self.planned);
        self.circuit.aim(simd, params, wave, last);
        let turns = self.round_robin.plan(params, now.rate_hz, played);
        let time = Timeline::new(simd, now.ahead);
        self.mix = Default::default();
        for (slot, voice, is_fading) in self.voices.sounding_mut() {
            voice.follow_note(now);
            let mut circuit = &self.circuit;
            if voice.has_own_circuit || voice.own_params.is_some() {
                let (own, mut last) = (&mut self.own_circuits[slot], last);
                if !std::mem::replace(&mut voice.has_own_circuit, true) {
                    // The shared one has been aimed already, so all of its way is still to go.
                    own.clone_from(circuit);
                    last = voice.has_sounded.then_some((1.0, 0.0));
                }
                own.aim(simd, voice.own_params.as_ref().unwrap_or(params), wave, last);
                circuit = own;
            }
            let undone = if std::mem::replace(&mut voice.has_sounded, true) {
                voice.operators.advance(simd, played);
                undone
            } else {
                voice.line_up(&circuit.morph.patch);
                let start = Target { loudness: [0.0; 2], ..voice.target(simd, now, circuit, 0.0, false) };
                voice.operators.aim(simd, &start, None);
                Some(0.0)
            };
            let target = voice.target(simd, now, circuit, now.seconds(now.ahead), is_fading);
            if voice.operators.aim(simd, &target, undone) {
                voice.operators.render(&time, &circuit.wiring, turns.as_ref(), &mut self.mix);
            }
        }
        (self.planned, self.played) = (now.ahead, 0);
    }
}

impl Engine for Modnet {
    type Params = ModnetParams;
    type Picture = ModnetPicture;

    fn new(setup: &Setup) -> Self {
        Self::blank(*setup, Voices::new(), vec![Circuit::default(); SLOTS])
    }

    fn reset(&mut self, seed: u64) {
        let blank =
            Self::blank(self.setup, self.voices.take_cleared(), std::mem::take(&mut self.own_circuits));
        *self = Self { seed, lfo: Phasor::at(Dice::new(seed, LFO_STREAM).unit()), ..blank };
    }

    fn advance(&mut self, now: &Now<ModnetParams>, frames: usize) {
        self.lfo.advance(now.params.morph_mod_freq, now.rate_hz, frames);
        self.tick_progress += frames as f64 * f64::from(now.params.note_freq) / f64::from(now.rate_hz);
        self.voices.advance(now.params, now.seconds(frames));
        if self.is_silent() {
            (self.planned, self.played) = (0, 0);
        }
    }

    fn note(&mut self, now: &Now<ModnetParams>, event: NoteEvent) {
        if std::mem::replace(&mut self.keys_held, now.held_notes().count()) == 0 {
            self.tick_progress = 0.0;
        }
        match event {
            NoteEvent::On(note) => {
                let dice = Dice::new(self.seed, KEY_STREAMS + self.keys_struck);
                self.keys_struck += 1;
                self.voices.start(now.params, note, note.key.into(), note.velocity, dice);
            }
            NoteEvent::Off(id) => self.voices.end(now.params, id, true),
            NoteEvent::Choke(id) => self.voices.end(now.params, id, false),
        }
    }

    fn plan(&mut self, now: &Now<ModnetParams>) -> usize {
        let params = now.params;
        let frames = self.run_note_clock(now);
        let wave = self.lfo.ahead(params.morph_mod_freq, now.rate_hz, now.ahead).sine();
        dispatch!(self.setup.level, simd => self.fill_span(simd, now, wave));
        frames.clamp(1, now.ahead)
    }

    fn render(&mut self, left: &mut [f32], right: &mut [f32]) {
        let input = self.mix.each_ref().map(|span| &span.frames()[self.played..]);
        dispatch!(self.setup.level, simd => self.output.process(simd, input, left, right));
        self.played += left.len();
    }

    fn is_silent(&self) -> bool {
        self.keys_held == 0 && self.voices.sounding().next().is_none() && self.output.is_quiet()
    }

    fn is_playing(&self, id: NoteId) -> bool {
        self.voices.sounding().any(|voice| voice.note.is_some_and(|note| note.id == id))
    }

    fn draw(&self, now: &Now<ModnetParams>, picture: &mut ModnetPicture) {
        picture.morph = if self.is_silent() { now.params.morph } else { self.circuit.position };
        picture.voices.clear();
        picture
            .voices
            .extend(self.voices.sounding().map(|voice| voice.picture(now, &self.circuit.morph.patch)));
        picture.voices.sort_unstable_by(|a, b| b.age_s.total_cmp(&a.age_s));
    }
}

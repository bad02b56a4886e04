//! Poly mode's voices: which plays a note, how loud, at what pitch, and how it gives way.

use imago_core::{Glide, Keyboard, Note, NoteEvent, NoteId, VoicePool};

use super::rack::Rack;
use super::touch::Steps;
use crate::lower::POLY_VOICES;
use crate::params::{Mode, StackParams};
use crate::{MACROS, Machine, RATE_HZ};

/// 4klang is an octave below concert pitch.
pub(super) const TRANSPOSITION: u8 = 12;
const FADE_FRAMES: u64 = 256;
/// Bend and expression move in steps of this many frames.
pub(super) const BEND_FRAMES: u64 = 16;

/// What a voice needs to know of the moment. Frames are at 44.1 kHz.
#[derive(Clone, Copy)]
pub(super) struct Moment<'a> {
    pub(super) frame: u64,
    pub(super) params: &'a StackParams,
    pub(super) keyboard: &'a Keyboard,
}

impl Moment<'_> {
    fn pitch(&self, note: Note, frame: u64) -> f32 {
        let bend = self.keyboard.bend_semitones(note.channel, frame, self.params.bend_range as f32);
        f32::from(note.key + TRANSPOSITION) + bend + self.keyboard.expression(note, frame).semitones
    }
}

#[derive(Clone, Copy, Default)]
struct Voice {
    note: Option<Note>,
    /// A note that found no free voice, and starts when this one has faded.
    waiting: Option<Note>,
    started: u64,
    pitch: f32,
    gain: Glide,
    /// The machine has the gain's last value.
    is_gain_known: bool,
    fade_end: Option<u64>,
    steps: Steps,
    /// No echo of an earlier note rang in it when it started.
    started_silent: bool,
}

impl Voice {
    fn glide_gain(&mut self, target: f32, now: u64) {
        self.gain = Glide::at_rest(self.gain.value(now));
        // Half a frame more, against rounding.
        self.gain.head_for(target.into(), 1.0, now, (FADE_FRAMES as f32 - 0.5) / RATE_HZ, RATE_HZ);
        self.is_gain_known = false;
    }
}

#[derive(Default)]
pub(super) struct Poly {
    pool: VoicePool<POLY_VOICES>,
    voices: [Voice; POLY_VOICES],
}

impl Poly {
    pub(super) fn play(&mut self, event: NoteEvent, rack: &mut Rack, moment: Moment) {
        match event {
            NoteEvent::On(note) => {
                self.pool.limit(moment.params.voices as usize - 1);
                self.tidy(rack, moment);
                let slot = self.pool.claim(moment.params.voices as usize).slot;
                self.voices[slot].waiting = Some(note);
            }
            NoteEvent::Off(id) => {
                let Some(slot) = self.find(id) else { return };
                self.pool.release(slot);
                if self.voices[slot].waiting.is_none() {
                    rack.machine_mut(Mode::Poly).release_voice(slot);
                }
            }
            NoteEvent::Choke(id) => self.find(id).into_iter().for_each(|slot| self.pool.fade(slot)),
        }
        self.tidy(rack, moment);
    }

    fn find(&self, id: NoteId) -> Option<usize> {
        self.voices.iter().position(|voice| voice.waiting.or(voice.note).is_some_and(|note| note.id == id))
    }

    /// Echoes do not count: a voice stays awake for ten seconds after them.
    pub(super) fn is_playing(&self, id: NoteId, machine: &Machine) -> bool {
        self.voices.iter().enumerate().any(|(slot, voice)| {
            let sounding = voice.note.filter(|_| machine.is_alive(slot));
            [sounding, voice.waiting].iter().flatten().any(|note| note.id == id)
        })
    }

    /// Starts and ends what is due. Call it after every block and every change.
    pub(super) fn tidy(&mut self, rack: &mut Rack, moment: Moment) {
        self.pool.limit(moment.params.voices as usize);
        let (now, has_string, scales_echoes) = (moment.frame, rack.has_string, rack.scales_echoes);
        let machine = rack.machine_mut(Mode::Poly);
        for slot in 0..POLY_VOICES {
            if !self.pool.is_active(slot) {
                continue;
            }
            let voice = &mut self.voices[slot];
            if self.pool.is_fading(slot) {
                voice.waiting = None;
            }
            if voice.fade_end.is_some_and(|end| end <= now) {
                machine.end_voice(slot);
            }
            if !machine.is_alive(slot) {
                voice.fade_end = None;
                match voice.waiting.take() {
                    Some(note) => self.start(slot, note, scales_echoes, machine, moment),
                    None if has_string && machine.is_awake(slot) => self.pool.fade(slot),
                    None => self.pool.free(slot),
                }
            }
            if machine.is_alive(slot) && self.voices[slot].fade_end.is_none() {
                self.fade_if_due(slot, machine, now);
            }
        }
    }

    fn start(&mut self, slot: usize, note: Note, scales_echoes: bool, machine: &mut Machine, moment: Moment) {
        let (voice, now) = (&mut self.voices[slot], moment.frame);
        let gain = 1.0 + moment.params.velocity * (note.velocity * note.velocity - 1.0);
        if !(scales_echoes && machine.is_awake(slot)) {
            voice.gain = Glide::at_rest(gain.into());
        }
        voice.glide_gain(gain, now);
        voice.started_silent = !machine.is_awake(slot) || voice.started == now && voice.started_silent;
        (voice.note, voice.started, voice.pitch) = (Some(note), now, moment.pitch(note, now));
        machine.start_voice(slot, voice.pitch);
        if !self.pool.is_held(slot) {
            machine.release_voice(slot);
        }
    }

    fn fade_if_due(&mut self, slot: usize, machine: &mut Machine, now: u64) {
        if machine.is_stuck(slot) {
            self.pool.fade(slot);
        }
        let voice = &mut self.voices[slot];
        if !self.pool.is_fading(slot) {
            return;
        }
        if voice.started == now {
            // Nobody has heard it.
            machine.end_voice(slot);
            self.pool.free(slot);
        } else {
            voice.glide_gain(0.0, now);
            voice.fade_end = Some(now + FADE_FRAMES);
        }
    }

    /// For a machine that has taken over from another.
    pub(super) fn forget_gains(&mut self) {
        self.voices.iter_mut().for_each(|voice| voice.is_gain_known = false);
    }

    /// Readies the machine for a block of up to `frames`, and returns how many it may have.
    pub(super) fn plan(
        &mut self,
        machine: &mut Machine,
        moment: Moment,
        macros: &[Glide; MACROS],
        frames: usize,
    ) -> usize {
        let now = moment.frame;
        let (mut end, next_step) = (now + frames as u64, (now + 1).next_multiple_of(BEND_FRAMES));
        for (slot, voice) in self.voices.iter_mut().enumerate() {
            let Some(note) = voice.note.filter(|_| machine.is_awake(slot)) else { continue };
            // What came on the note's own frame is how it starts.
            let is_new = voice.started == now;
            if is_new && moment.keyboard.has_expression() {
                voice.pitch = moment.pitch(note, now);
                machine.bend_voice(slot, voice.pitch);
            }
            let is_moving = voice.steps.follow(moment.keyboard, note, now, is_new && voice.started_silent);
            if is_moving {
                end = end.min(next_step);
            }
            machine.set_touched(slot, !voice.steps.is_plain());
            if !voice.steps.is_plain() {
                let touch = |index, frame| voice.steps.value(index, frame);
                machine.drive_touch(slot, (touch, is_moving), macros, now, (end - now) as usize);
            }
            if voice.pitch != moment.pitch(note, u64::MAX) {
                end = end.min(next_step);
                if now.is_multiple_of(BEND_FRAMES) {
                    voice.pitch = moment.pitch(note, next_step);
                    machine.bend_voice(slot, voice.pitch);
                }
            }
            end = voice.fade_end.map_or(end, |fade_end| end.min(fade_end));
            if !voice.is_gain_known {
                machine.drive_gain(slot, &voice.gain, now, frames);
                voice.is_gain_known = voice.gain.has_arrived(now);
            }
        }
        (end - now) as usize
    }
}

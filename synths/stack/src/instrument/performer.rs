//! Plays the rack in either mode, at 4klang's own rate.

use imago_core::{Event, Glide, Keyboard, NoteMatch, ParamSet};

use super::poly::{Moment, Poly};
use super::rack::Rack;
use crate::graph::BLOCK;
use crate::lower::POLY_VOICES;
use crate::machine::Scope;
use crate::model::{GLOBAL, INSTRUMENTS};
use crate::params::{Mode, StackParams};
use crate::{Classic, MACROS, RATE_HZ, StackPicture};

/// Poly mode is limited later, and more softly. This only keeps a runaway within reason.
const POLY_LIMIT: f32 = 64.0;

pub(super) struct Performer {
    pub(super) rack: Rack,
    /// Its mode changes only with a restart.
    pub(super) params: StackParams,
    pub(super) keyboard: Keyboard,
    poly: Poly,
    macros: [Glide; MACROS],
    /// Since the last restart.
    frame: u64,
    solo: Option<usize>,
    watched: Option<(usize, usize)>,
    scope: Scope,
}

impl Performer {
    pub(super) fn new(rack: Rack) -> Self {
        Self {
            rack,
            params: StackParams::default(),
            keyboard: Keyboard::new(RATE_HZ).with_params(StackParams::TABLE),
            poly: Poly::default(),
            macros: [Glide::default(); MACROS],
            frame: 0,
            solo: None,
            watched: None,
            scope: Scope::default(),
        }
    }

    /// Forgets all sound, and strikes the held notes again.
    pub(super) fn restart(&mut self, bpm: f32, noise_seed: i32) {
        (self.poly, self.frame) = (Poly::default(), 0);
        let machine = self.rack.machine_mut(self.params.mode);
        machine.reset();
        machine.set_bpm(bpm);
        self.seed_noise(noise_seed);
        self.settle();
        self.keyboard.strike_again();
        if self.params.mode == Mode::Classic {
            for note in self.keyboard.held() {
                self.rack.machine_mut(Mode::Classic).note_on(note.channel.into(), note.key);
            }
        }
        self.deliver_notes();
    }

    /// Classic mode keeps 4klang's own seed.
    pub(super) fn seed_noise(&mut self, seed: i32) {
        self.rack.machine_mut(Mode::Poly).seed_noise(seed);
    }

    /// Skips all smoothing, for when nothing sounds.
    pub(super) fn settle(&mut self) {
        self.keyboard.settle();
        self.macros = self.macros.map(|glide| Glide::at_rest(glide.value(u64::MAX)));
        self.rack.machine_mut(self.params.mode).aim_controls(&self.macros);
    }

    pub(super) fn move_macro(&mut self, number: usize, value: f32, smoothing_s: f32) {
        self.macros[number].head_for(value.into(), 1.0, self.frame, smoothing_s, RATE_HZ);
        self.rack.machine_mut(self.params.mode).aim_controls(&self.macros);
    }

    /// Whether a rack is an edit of what is playing.
    pub(super) fn can_go_on_with(&self, rack: &Rack) -> bool {
        rack.lineage == self.rack.lineage
            && (rack.chosen == self.rack.chosen || self.params.mode == Mode::Classic)
    }

    /// Swaps such a rack in, with no break in the sound.
    pub(super) fn go_on_with(&mut self, rack: &mut Rack) {
        std::mem::swap(&mut self.rack, rack);
        self.rack.machine_mut(self.params.mode).take_over(rack.machine_mut(self.params.mode));
        self.poly.forget_gains();
        self.deliver_notes();
    }

    pub(super) fn send(&mut self, event: Event) {
        if self.params.mode == Mode::Classic {
            if matches!(event, Event::NoteOn { channel, .. } if self.is_muted(usize::from(channel) % INSTRUMENTS))
            {
                return;
            }
            self.rack.machine_mut(Mode::Classic).send(event);
        }
        self.keyboard.handle(event, self.frame);
        self.deliver_notes();
    }

    pub(super) fn release_all(&mut self) {
        self.keyboard.release_all();
        self.deliver_notes();
        self.send(Event::NoteOff(NoteMatch::default()));
    }

    /// Also applies changed parameters to the voices.
    pub(super) fn deliver_notes(&mut self) {
        while let Some(event) = self.keyboard.next_news() {
            if self.params.mode == Mode::Poly {
                let moment = Moment { frame: self.frame, params: &self.params, keyboard: &self.keyboard };
                self.poly.play(event, &mut self.rack, moment);
            }
        }
        if self.params.mode == Mode::Poly {
            let moment = Moment { frame: self.frame, params: &self.params, keyboard: &self.keyboard };
            self.poly.tidy(&mut self.rack, moment);
        }
    }

    fn is_muted(&self, instrument: usize) -> bool {
        self.solo.is_some_and(|solo| solo != instrument)
            && self.rack.machine(Mode::Classic).is_heard(instrument)
    }

    pub(super) fn set_solo(&mut self, solo: Option<usize>) {
        self.solo = solo;
        for instrument in 0..INSTRUMENTS {
            if self.is_muted(instrument) {
                self.rack.machine_mut(Mode::Classic).note_off(instrument);
            }
        }
    }

    pub(super) fn watch(&mut self, program: usize, slot: usize) {
        if self.watched.replace((program, slot)) != Some((program, slot)) {
            self.scope = Scope::default();
        }
    }

    fn watched_voice(&self, program: usize) -> Option<usize> {
        let machine = self.rack.machine(self.params.mode);
        match self.params.mode {
            Mode::Classic => Some(machine.latest_voice(program)),
            Mode::Poly if program == GLOBAL => Some(POLY_VOICES),
            Mode::Poly => (program == self.rack.chosen).then(|| machine.newest_voice()),
        }
    }

    /// Those of instruments that only modulate others do not count.
    pub(super) fn living_voices(&self) -> usize {
        let machine = self.rack.machine(self.params.mode);
        match self.params.mode {
            Mode::Classic => (0..INSTRUMENTS)
                .filter(|&group| machine.is_heard(group))
                .map(|group| machine.living_voices(group))
                .sum(),
            Mode::Poly => (0..POLY_VOICES).filter(|&voice| machine.is_alive(voice)).count(),
        }
    }

    pub(super) fn is_sounding(&self, notes: NoteMatch) -> bool {
        let rings =
            |id| self.params.mode == Mode::Poly && self.poly.is_playing(id, self.rack.machine(Mode::Poly));
        self.keyboard.sounds(notes, rings)
    }

    pub(super) fn render(&mut self, left: &mut [f32], right: &mut [f32]) {
        let (mode, mut done) = (self.params.mode, 0);
        while done < left.len() {
            let watched = self.watched.map(|(program, slot)| (self.watched_voice(program), slot));
            let machine = self.rack.machine_mut(mode);
            let mut frames = (left.len() - done).min(BLOCK);
            if mode == Mode::Poly {
                let moment = Moment { frame: self.frame, params: &self.params, keyboard: &self.keyboard };
                frames = self.poly.plan(machine, moment, &self.macros, frames);
            }
            machine.drive_controls(&self.macros, self.frame, frames);
            if let Some((voice, slot)) = watched {
                self.scope.aim(machine, voice, slot);
            }
            let limit = if mode == Mode::Poly { POLY_LIMIT } else { 1.0 };
            let frames = machine.run_block(&mut left[done..][..frames], &mut right[done..][..frames], limit);
            if watched.is_some() {
                self.scope.take(machine, frames);
            }
            done += frames;
            self.frame += frames as u64;
            self.deliver_notes();
        }
    }

    pub(super) fn draw(&self, picture: &mut StackPicture) {
        let machine = self.rack.machine(self.params.mode);
        picture.scope_s = self.scope.draw(&mut picture.scope);
        picture.levels = std::array::from_fn(|instrument| match self.params.mode {
            Mode::Classic => machine.activity(instrument),
            Mode::Poly if instrument != self.rack.chosen => 0.0,
            Mode::Poly => (0..POLY_VOICES).map(|group| machine.activity(group)).fold(0.0, f32::max),
        });
        (picture.voices, picture.solo) = (self.living_voices(), self.solo);
        (picture.bpm, picture.nodes) = (machine.bpm(), machine.node_counts());
    }
}

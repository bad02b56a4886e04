//! Joins keys, arpeggiator, voices and rack.

use imago_core::{Dice, Engine, Note, NoteEvent, NoteId, Now, Setup};
use imago_dsp::Phasor;

use crate::rack::Rack;
use crate::sequencer::Sequencer;
use crate::voice::{Common, Role};
use crate::voices::Voices;
use crate::{ArpPicture, ArpStep, BobParams, BobPicture};

pub(crate) struct Bob {
    setup: Setup,
    rack: Rack,
    voices: Voices,
    sequencer: Sequencer,
    vibrato: Phasor,
    pwm: Phasor,
    /// The newest and the lowest of the held notes.
    newest: Option<Note>,
    lowest: Option<Note>,
    last_key: u8,
    /// Whether the held keys are playing the arpeggio rather than notes.
    arp: bool,
    seed: u64,
    rolls: u64,
}

fn is_step(role: Role) -> bool {
    matches!(role, Role::Step(_))
}

fn is_note(id: NoteId) -> impl Fn(Role) -> bool {
    move |role| matches!(role, Role::Key(own, _) if own == id)
}

impl Bob {
    fn play_key(&mut self, params: &BobParams, note: &Note) {
        self.voices.start(params, Role::Key(note.id, note.key), note);
    }

    /// With one voice, letting go of a key returns to one that is still down.
    fn release_key(&mut self, params: &BobParams, id: NoteId) {
        match (self.voices.find_held(is_note(id)), self.newest) {
            (Some(slot), Some(note)) if params.voices == 1 => {
                self.voices.slide(params, slot, Role::Key(note.id, note.key), &note);
            }
            _ => self.voices.release(params, is_note(id)),
        }
    }

    /// Hands the held keys over when the arpeggiator is switched.
    fn follow_arp_switch(&mut self, now: &Now<BobParams>) {
        if std::mem::replace(&mut self.arp, now.params.arp) == self.arp {
            return;
        }
        self.sequencer.stop();
        self.voices.release(now.params, |_| true);
        if !self.arp && self.newest.is_some() {
            now.held_notes().for_each(|note| self.play_key(now.params, &note));
        }
    }

    /// Ends and starts the steps that are due, and returns the frames to the next such moment.
    fn run_arpeggio(&mut self, now: &Now<BobParams>, root: &Note) -> usize {
        let params = now.params;
        if !self.sequencer.running {
            self.sequencer.start(now);
        }
        if let Some(due) = self.sequencer.take_due(now) {
            let step = ArpStep::new(params, root.key, due.step, Dice::new(self.seed, self.rolls));
            self.rolls += 1;
            if let Some(slot) = self.voices.find_held(is_step).filter(|_| due.replaces_last) {
                self.voices.slide(params, slot, Role::Step(step.pitch), root);
            } else {
                self.voices.release(params, is_step);
                if step.sounds {
                    self.voices.start(params, Role::Step(step.pitch), root);
                }
            }
        }
        let to_step = self.sequencer.frames_to_step(now);
        match self.sequencer.frames_of_gate(now) {
            0 => {
                self.voices.release(params, is_step);
                to_step
            }
            gate => gate.min(to_step),
        }
    }
}

impl Engine for Bob {
    type Params = BobParams;
    type Picture = BobPicture;

    fn new(setup: &Setup) -> Self {
        Self {
            setup: *setup,
            rack: Rack::new(setup.level, setup.rate_hz),
            voices: Voices::default(),
            sequencer: Sequencer::default(),
            vibrato: Phasor::default(),
            pwm: Phasor::default(),
            newest: None,
            lowest: None,
            last_key: ArpPicture::default().key,
            arp: false,
            seed: 0,
            rolls: 0,
        }
    }

    fn reset(&mut self, seed: u64) {
        // The slow sweep starts anywhere, so that two instances on one part make a chorus.
        let pwm = Phasor::at(Dice::new(seed, u64::MAX).unit());
        *self = Self { seed, pwm, ..Self::new(&self.setup) };
    }

    fn advance(&mut self, now: &Now<BobParams>, frames: usize) {
        self.vibrato.advance(now.params.vibrato_freq, now.rate_hz, frames);
        self.pwm.advance(now.params.pwm_freq, now.rate_hz, frames);
        self.voices.advance(now.params, now.seconds(frames), &mut self.rack);
        if self.sequencer.running {
            self.sequencer.advance(now, frames);
        }
        self.follow_arp_switch(now);
    }

    fn note(&mut self, now: &Now<BobParams>, event: NoteEvent) {
        self.newest = now.held_notes().next_back();
        self.lowest = now.held_notes().min_by_key(|note| note.key);
        self.last_key = self.newest.map_or(self.last_key, |note| note.key);
        match event {
            NoteEvent::On(note) if !self.arp => self.play_key(now.params, &note),
            NoteEvent::On(_) => {}
            NoteEvent::Off(id) => self.release_key(now.params, id),
            NoteEvent::Choke(id) => self.voices.choke(is_note(id)),
        }
        if self.newest.is_none() {
            self.sequencer.stop();
            self.voices.release(now.params, is_step);
            if matches!(event, NoteEvent::Choke(_)) {
                self.voices.choke(|role| !matches!(role, Role::Key(..)));
            }
        }
    }

    fn plan(&mut self, now: &Now<BobParams>) -> usize {
        let params = now.params;
        let root = if self.arp { self.newest } else { self.lowest };
        let frames = match root {
            Some(root) if self.arp => self.run_arpeggio(now, &root).clamp(1, now.ahead),
            _ => now.ahead,
        };
        self.voices.follow_pedal(params, root.filter(|_| params.pedal_amp > 0.0));
        self.rack.begin();
        if !self.voices.is_empty() {
            let vibrato = self.vibrato.ahead(params.vibrato_freq, now.rate_hz, now.ahead);
            let pwm = self.pwm.ahead(params.pwm_freq, now.rate_hz, now.ahead);
            self.voices.aim(now, &Common::new(now, vibrato.turns(), pwm.turns()), &mut self.rack);
        }
        frames
    }

    fn render(&mut self, left: &mut [f32], right: &mut [f32]) {
        self.rack.render(left, right);
    }

    fn is_silent(&self) -> bool {
        self.newest.is_none() && self.voices.is_empty() && self.rack.is_quiet()
    }

    fn is_playing(&self, note: NoteId) -> bool {
        self.voices.is_playing(note)
    }

    fn draw(&self, now: &Now<BobParams>, picture: &mut BobPicture) {
        let Sequencer { running, position, next_step, steps_per_frame, .. } = self.sequencer;
        let steps_per_second = steps_per_frame * f64::from(now.rate_hz);
        let (key, seed, rolls) = (self.last_key, self.seed, self.rolls);
        picture.arp = ArpPicture { running, key, position, steps_per_second, next_step, seed, rolls };
        self.voices.draw(now.params, picture);
    }
}

//! Stack as an instrument, at any sample rate.
//!
//! It does without the player that other instruments share: that stops every 32 frames, and the machine is
//! fast because it does not.

mod outlet;
mod performer;
mod poly;
mod rack;
mod tape;
mod touch;

use std::any::Any;
use std::hash::{BuildHasher, RandomState};

use imago_core::{
    Descriptor, Dice, Event, Fade, Instrument, Kind, NoteMatch, Page, ParamSet, Parcel, Picture, Setup,
    Transport, Trigger,
};
use imago_dsp::FlushDenormals;
use outlet::Outlet;
use performer::Performer;
use rack::Rack;
use tape::Tape;

use crate::classic::followed_bpm;
use crate::params::{Mode, StackParams};
use crate::{Classic, MACROS, Request, StackPicture};

const ALL_SOUND_OFF: u8 = 120;
const ALL_NOTES_OFF: u8 = 123;

/// Stack, for hosts. Its attachment is a [`Document`](crate::Document).
pub static STACK: Descriptor = Descriptor::of_instrument::<StackPicture>(
    "stack",
    "Stack",
    "Stack-machine synthesizer that plays 4klang's instruments and banks",
    Kind::Instrument,
    StackParams::TABLE,
    |setup| Box::new(Stack::new(setup)),
)
.with_attachment(rack::KIND)
.with_pages(&[
    Page::new("Macros 1-8", "macro_1 macro_2 macro_3 macro_4 macro_5 macro_6 macro_7 macro_8"),
    Page::new("Macros 9-16", "macro_9 macro_10 macro_11 macro_12 macro_13 macro_14 macro_15 macro_16"),
    Page::new("Playing", "volume mode voices velocity bend_range mpe"),
]);

struct Stack {
    performer: Performer,
    outlet: Outlet,
    fade: Fade,
    tape: Tape,
    values: Vec<f32>,
    is_playing: bool,
    bpm: f32,
    /// Whether keys played it at the last look, and whether the trigger mode holds middle C.
    follows_keys: bool,
    holds_gate: bool,
    /// In poly mode, nothing runs until the next note.
    is_asleep: bool,
    /// Where seed 0 gets its seeds.
    entropy: Dice,
}

impl Stack {
    fn new(setup: Setup) -> Self {
        let performer = Performer::new(Rack::new(None, setup));
        let mut stack = Self {
            outlet: Outlet::new(setup, performer.params.volume),
            performer,
            fade: Fade::new(setup.rate_hz),
            tape: Tape::new(),
            values: STACK.defaults(),
            is_playing: false,
            bpm: Transport::default().bpm as f32,
            follows_keys: true,
            holds_gate: false,
            is_asleep: true,
            entropy: Dice::new(RandomState::new().hash_one(()), 0),
        };
        stack.restart();
        stack
    }

    fn noise_seed(&mut self) -> i32 {
        match self.performer.params.seed {
            0 => self.entropy.bits() as i32,
            seed => Dice::new(seed as u64, 0).bits() as i32,
        }
    }

    fn restart(&mut self) {
        let seed = self.noise_seed();
        self.performer.restart(self.bpm, seed);
        self.outlet.restart();
        self.is_asleep = self.performer.params.mode == Mode::Poly && self.performer.living_voices() == 0;
    }

    fn has_sounded(&self) -> bool {
        !self.is_asleep && self.outlet.frame > 0
    }

    /// Hands what is sounding to the fade. A restart must follow.
    fn fade_out(&mut self) {
        let [mut left, mut right] = [[0.0; 64]; 2];
        let length = if self.has_sounded() { self.fade.frames() } else { 0 };
        for start in (0..length).step_by(left.len()) {
            let frames = left.len().min(length - start);
            self.outlet.render(&mut self.performer, &mut left[..frames], &mut right[..frames]);
            self.fade.store(start, [&left[..frames], &right[..frames]]);
        }
    }

    fn play(&mut self, event: Event) {
        self.performer.send(event);
        if !self.has_sounded() {
            self.performer.settle();
            self.is_asleep &= self.performer.living_voices() == 0;
        }
    }

    fn release_all(&mut self) {
        self.performer.release_all();
        self.tape.release(None, None);
        self.holds_gate = false;
    }

    /// Holds key 60 of the chosen instrument when the trigger mode says so.
    fn follow_trigger(&mut self) {
        let trigger = self.performer.params.trigger;
        let gate = trigger == Trigger::Free || trigger == Trigger::Transport && self.is_playing;
        let followed_keys = std::mem::replace(&mut self.follows_keys, trigger == Trigger::Midi);
        if followed_keys != self.follows_keys || self.holds_gate && !gate {
            self.release_all();
        }
        if gate && !std::mem::replace(&mut self.holds_gate, true) {
            self.play(Event::NoteOn {
                channel: self.performer.rack.chosen as u8,
                key: 60,
                velocity: 1.0,
                id: None,
            });
        }
    }

    fn record(&mut self, event: Event) {
        let (mode, chosen) = (self.performer.params.mode, self.performer.rack.chosen as u8);
        self.tape.note(event, |channel, key| match mode {
            Mode::Classic => (channel % 16, key.min(127)),
            Mode::Poly => (chosen, key.saturating_add(poly::TRANSPOSITION).min(127)),
        });
    }
}

impl Instrument for Stack {
    fn set(&mut self, index: usize, value: f32) {
        let Some(param) = STACK.params.get(index).filter(|_| !value.is_nan()) else { return };
        let value = param.clamp(value);
        if std::mem::replace(&mut self.values[index], value) == value {
            return;
        }
        let _flush = FlushDenormals::enable();
        let (old, new) = (self.performer.params, StackParams::from_values(&self.values));
        if new.mode != old.mode {
            self.fade_out();
            self.performer.params = new;
            return self.restart();
        }
        self.performer.params = new;
        if index < MACROS {
            self.performer.move_macro(index, value, param.smoothing_s);
        } else if new.volume != old.volume {
            self.outlet.move_volume(value, param.smoothing_s);
        } else if new.seed != old.seed {
            let seed = self.noise_seed();
            self.performer.seed_noise(seed);
        }
        self.performer.keyboard.switch_mpe(new.mpe);
        self.performer.deliver_notes();
        if !self.has_sounded() {
            self.performer.settle();
            self.outlet.settle();
        }
    }

    fn send(&mut self, event: Event) {
        let _flush = FlushDenormals::enable();
        self.follow_trigger();
        match (event, Request::from_event(event)) {
            (_, Some(Request::Watch { program, slot })) => self.performer.watch(program, slot),
            (_, Some(Request::Solo(instrument))) => self.performer.set_solo(instrument),
            (_, Some(Request::Record(is_on))) => self.tape.record(is_on),
            (Event::Controller { number: ALL_SOUND_OFF, .. }, _) => {
                self.fade_out();
                self.release_all();
                self.restart();
            }
            (Event::NoteOn { .. } | Event::NoteOff(_) | Event::Choke(_), _)
            | (Event::Controller { number: ALL_NOTES_OFF..=127, .. }, _)
                if !self.follows_keys => {}
            // Those above it also mean that, but not to 4klang.
            (Event::Controller { number: number @ ALL_NOTES_OFF..=127, .. }, _)
                if number == ALL_NOTES_OFF || self.performer.params.mode == Mode::Poly =>
            {
                self.release_all()
            }
            _ => {
                self.record(event);
                self.play(event);
            }
        }
    }

    fn set_transport(&mut self, transport: Transport) {
        let _flush = FlushDenormals::enable();
        self.bpm = followed_bpm(transport.bpm as f32).unwrap_or(self.bpm);
        let has_started = transport.playing && !self.is_playing;
        self.is_playing = transport.playing;
        if has_started && self.performer.params.seed != 0 {
            self.fade_out();
            self.restart();
        }
        self.performer.rack.machine_mut(self.performer.params.mode).set_bpm(self.bpm);
        self.tape.set_transport(transport);
    }

    fn process(&mut self, left: &mut [f32], right: &mut [f32]) {
        let _flush = FlushDenormals::enable();
        let (length, mut done) = (left.len().min(right.len()), 0);
        if length > 0 {
            self.follow_trigger();
        }
        while done < length && !self.is_asleep {
            let end = length.min(done + self.outlet.span());
            self.outlet.render(&mut self.performer, &mut left[done..end], &mut right[done..end]);
            done = end;
            // Classic mode never sleeps, since 4klang's global program never stops.
            if self.performer.params.mode == Mode::Poly
                && self.outlet.may_sleep()
                && self.performer.living_voices() == 0
            {
                self.is_asleep = true;
                self.performer.settle();
                self.outlet.restart();
            }
        }
        left[done..].fill(0.0);
        right[done..].fill(0.0);
        self.fade.mix_into(left, right);
        self.tape.pass(length as f64 / f64::from(self.outlet.rate_hz) * f64::from(self.bpm) / 60.0);
    }

    fn attach(&mut self, parcel: &mut Parcel) {
        let Some(rack) = parcel.get_mut::<Rack>() else { return };
        let _flush = FlushDenormals::enable();
        // In classic mode the gate's key is on the chosen instrument's channel.
        if self.holds_gate && rack.chosen != self.performer.rack.chosen {
            self.release_all();
        }
        if self.performer.can_go_on_with(rack) {
            self.performer.go_on_with(rack);
        } else {
            self.fade_out();
            std::mem::swap(&mut self.performer.rack, rack);
            self.restart();
        }
    }

    fn reset(&mut self) {
        self.performer.keyboard.reset();
        self.tape.release(None, None);
        self.fade.clear();
        (self.is_playing, self.holds_gate, self.bpm) = (false, false, Transport::default().bpm as f32);
        self.restart();
    }

    fn is_silent(&self) -> bool {
        let is_over = self.is_asleep || self.performer.params.mode == Mode::Classic && self.outlet.is_quiet();
        let is_gate_due = self.performer.params.trigger == Trigger::Free && !self.holds_gate;
        is_over && !is_gate_due && self.performer.living_voices() == 0 && self.fade.is_over()
    }

    fn is_sounding(&self, notes: NoteMatch) -> bool {
        self.performer.is_sounding(notes)
    }

    fn latency_frames(&self) -> usize {
        self.outlet.latency_frames()
    }

    fn rate_hz(&self) -> f32 {
        self.outlet.rate_hz
    }

    fn draw(&self, picture: &mut dyn Picture) {
        if let Some(picture) = (picture as &mut dyn Any).downcast_mut::<StackPicture>() {
            self.performer.draw(picture);
            self.tape.draw(picture);
        }
    }
}

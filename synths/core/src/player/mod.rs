//! Makes an [`Instrument`] of an [`Engine`].

mod controls;
mod effect;
mod fade;

use std::any::Any;
use std::hash::{BuildHasher, RandomState};

use controls::Controls;
pub(crate) use effect::EffectPlayer;
pub use fade::Fade;
use imago_dsp::{FlushDenormals, Ramp};

use crate::keyboard::Keyboard;
use crate::{
    Attachment, CONTROL_FRAMES, Clock, Engine, Event, Instrument, NoteMatch, Now, ParamSet, Parcel, Picture,
    Setup, Transport, Trigger, chance,
};

const ALL_SOUND_OFF: u8 = 120;
/// From this controller up, each also means "all notes off".
const ALL_NOTES_OFF: u8 = 123;
const MIDDLE_C: Event = Event::NoteOn { channel: 0, key: 60, velocity: 1.0, id: None };

/// All that an engine sees of the world, apart from it so that both can be borrowed at once.
struct World<P> {
    rate_hz: f32,
    controls: Controls<P>,
    keyboard: Keyboard,
    clock: Clock,
    /// Frames since the instance was new.
    frame: u64,
    /// Frames to the next line of the control grid.
    ahead: usize,
}

impl<P: ParamSet> World<P> {
    fn now(&self) -> Now<'_, P> {
        Now {
            params: &self.controls.params,
            ahead: self.ahead,
            rate_hz: self.rate_hz,
            clock: &self.clock,
            values: &self.controls.values,
            keyboard: &self.keyboard,
            frame: self.frame,
            bend_range: self.controls.bend_range(),
        }
    }

    fn pass(&mut self, frames: usize) {
        self.frame += frames as u64;
        self.clock.advance(frames);
        self.ahead = (self.ahead + CONTROL_FRAMES - 1 - frames % CONTROL_FRAMES) % CONTROL_FRAMES + 1;
    }
}

pub(crate) struct Player<E: Engine> {
    engine: E,
    world: World<E::Params>,
    volume: Ramp,
    fade: Fade,
    /// Frames that the engine has rendered since it last advanced.
    elapsed: usize,
    /// Frames to the next stop. An event sets it to zero.
    span: usize,
    /// Nothing has sounded since the engine was reset or fell silent.
    asleep: bool,
    /// The engine is to be reset at the next stop.
    cut_off: bool,
    /// The `seed` parameter when the engine was last reset.
    seed: u64,
    /// Where seed 0 gets its seeds.
    entropy: u64,
    /// The trigger mode that the keyboard is in.
    trigger: Trigger,
}

impl<E: Engine> Player<E> {
    pub(crate) fn new(setup: Setup) -> Self {
        let rate_hz = setup.rate_hz;
        let keyboard = Keyboard::new(rate_hz).with_params(E::Params::TABLE);
        let (controls, clock) = (Controls::new(), Clock::new(rate_hz));
        Self {
            engine: E::new(&setup),
            world: World { rate_hz, controls, keyboard, clock, frame: 0, ahead: CONTROL_FRAMES },
            volume: Ramp::default(),
            fade: Fade::new(rate_hz),
            elapsed: 0,
            span: 0,
            asleep: true,
            cut_off: true,
            seed: 0,
            entropy: RandomState::new().hash_one(()),
            trigger: Trigger::Midi,
        }
    }

    /// Brings the engine up to this frame.
    fn catch_up(&mut self) {
        // A seed that is being swept restarts the sound once a fade, not once a frame.
        if self.world.controls.seed() != self.seed && (self.asleep || self.fade.is_over()) {
            self.cut();
        }
        let world = &mut self.world;
        world.keyboard.switch_mpe(world.controls.mpe());
        if self.asleep {
            world.controls.settle();
            world.keyboard.settle();
        }
        if std::mem::take(&mut self.cut_off) {
            self.seed = world.controls.seed();
            self.entropy = chance::mix(self.entropy);
            self.engine.reset(if self.seed == 0 { self.entropy } else { self.seed });
            world.keyboard.strike_again();
            world.ahead = CONTROL_FRAMES;
        }
        world.controls.move_to(world.frame + world.ahead as u64);
        self.engine.advance(&world.now(), std::mem::take(&mut self.elapsed));
        world.clock.forget_jump();
        self.deliver_notes();
        self.follow_trigger();
    }

    fn deliver_notes(&mut self) {
        for &event in &self.world.keyboard.news {
            self.engine.note(&self.world.now(), event);
        }
        self.world.keyboard.news.clear();
    }

    /// Holds middle C when the trigger mode says so.
    fn follow_trigger(&mut self) {
        let trigger = self.world.controls.trigger();
        let gate = trigger == Trigger::Free || trigger == Trigger::Transport && self.world.clock.is_playing();
        let keyboard = &mut self.world.keyboard;
        let had_keys = std::mem::replace(&mut self.trigger, trigger) == Trigger::Midi;
        if had_keys != (trigger == Trigger::Midi) || !had_keys && !gate {
            keyboard.release_all();
        }
        if gate && keyboard.held().next().is_none() {
            keyboard.handle(MIDDLE_C, self.world.frame);
        }
        self.deliver_notes();
    }

    fn plan(&mut self) {
        if self.asleep {
            self.volume = Ramp::at(self.world.controls.volume());
        }
        self.volume.aim(self.world.controls.volume(), self.world.ahead);
        self.asleep = self.engine.is_silent();
        self.span = if self.asleep {
            usize::MAX
        } else {
            self.engine.plan(&self.world.now()).clamp(1, self.world.ahead)
        };
    }

    /// Renders frames that lie within the span.
    fn render(&mut self, left: &mut [f32], right: &mut [f32]) {
        if self.asleep {
            left.fill(0.0);
            right.fill(0.0);
        } else {
            self.engine.render(left, right);
            for (left, right) in left.iter_mut().zip(right) {
                let volume = self.volume.step();
                *left *= volume;
                *right *= volume;
            }
            self.elapsed += left.len();
            self.span -= left.len();
        }
        self.world.pass(left.len());
    }

    /// Hands what is sounding to the fade, and has the engine reset at the next stop.
    fn cut(&mut self) {
        let _flush = FlushDenormals::enable();
        let (clock, frame) = (self.world.clock, self.world.frame);
        let [mut left, mut right] = [[0.0; CONTROL_FRAMES]; 2];
        let mut done = 0;
        while !self.asleep && done < self.fade.frames() {
            self.engine.advance(&self.world.now(), std::mem::take(&mut self.elapsed));
            self.world.clock.forget_jump();
            self.plan();
            let frames = self.span.min(CONTROL_FRAMES).min(self.fade.frames() - done);
            let (left, right) = (&mut left[..frames], &mut right[..frames]);
            self.render(left, right);
            self.fade.store(done, [left, right]);
            left.fill(0.0);
            right.fill(0.0);
            done += frames;
        }
        (self.world.clock, self.world.frame) = (clock, frame);
        (self.asleep, self.cut_off, self.elapsed, self.span) = (true, true, 0, 0);
    }
}

impl<E: Engine> Instrument for Player<E> {
    fn set(&mut self, index: usize, value: f32) {
        if self.world.controls.set(index, value, self.world.frame, self.world.rate_hz) {
            self.span = 0;
        }
    }

    fn send(&mut self, event: Event) {
        let _flush = FlushDenormals::enable();
        let follows_keys = self.world.controls.trigger() == Trigger::Midi;
        if !follows_keys && matches!(event, Event::NoteOn { .. } | Event::NoteOff(_) | Event::Choke(_)) {
            return;
        }
        self.catch_up();
        match event {
            Event::Controller { number: ALL_SOUND_OFF, .. } => {
                self.cut();
                self.world.keyboard.release_all();
            }
            Event::Controller { number: ALL_NOTES_OFF..=127, .. } if follows_keys => {
                self.world.keyboard.release_all();
            }
            _ => self.world.keyboard.handle(event, self.world.frame),
        }
        self.deliver_notes();
        self.span = 0;
    }

    fn set_transport(&mut self, transport: Transport) {
        if transport.playing && !self.world.clock.is_playing() && self.world.controls.seed() != 0 {
            self.cut();
        }
        if self.world.clock.follow(transport) {
            self.span = 0;
        }
    }

    fn process(&mut self, left: &mut [f32], right: &mut [f32]) {
        let _flush = FlushDenormals::enable();
        let length = left.len().min(right.len());
        let mut done = 0;
        while done < length {
            if self.span == 0 {
                self.catch_up();
                self.plan();
            }
            let piece = done..done + self.span.min(length - done);
            done = piece.end;
            let (left, right) = (&mut left[piece.clone()], &mut right[piece]);
            self.render(left, right);
            self.fade.mix_into(left, right);
        }
    }

    fn attach(&mut self, parcel: &mut Parcel) {
        if let Some(attachment) = parcel.get_mut::<Option<Attachment>>() {
            self.cut();
            *attachment = self.engine.attach(attachment.take());
        }
    }

    fn reset(&mut self) {
        self.world.controls.reset();
        self.world.keyboard.reset();
        self.world.clock = Clock::new(self.world.rate_hz);
        self.world.frame = 0;
        self.fade.clear();
        (self.asleep, self.cut_off, self.elapsed, self.span) = (true, true, 0, 0);
    }

    fn is_silent(&self) -> bool {
        self.asleep && self.span > 0 && self.fade.is_over()
    }

    fn is_sounding(&self, notes: NoteMatch) -> bool {
        self.world.keyboard.sounds(notes, |id| !self.cut_off && self.engine.is_playing(id))
    }

    fn rate_hz(&self) -> f32 {
        self.world.rate_hz
    }

    fn draw(&self, picture: &mut dyn Picture) {
        if let Some(picture) = (picture as &mut dyn Any).downcast_mut() {
            self.engine.draw(&self.world.now(), picture);
        }
    }
}

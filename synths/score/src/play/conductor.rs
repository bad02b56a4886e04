//! Makes an [`Instrument`] of an ensemble: keys, trigger, seed, the host's position, volume and sleep.
//!
//! It does without the player, which cuts the sound at each new attachment and hides a value that is set twice.

use std::any::Any;
use std::hash::{BuildHasher, RandomState};

use imago_core::{
    Clock, Dice, Event, Fade, Glide, Instrument, Keyboard, Param, ParamSet, Parcel, Picture, Setup, StemSink,
    Transport, Trigger,
};
use imago_dsp::{BLOCK_FRAMES, FlushDenormals};

use super::ensemble::Ensemble;
use super::mover::Strike;
use super::stage::Stage;
use super::track_latency_frames;
use crate::limits::MOST_CONTROLS;
use crate::{Request, ScoreParams};

const MIDDLE_C: i32 = 60;
const MODULATION: u8 = 1;
const ALL_SOUND_OFF: u8 = 120;
/// From this controller up, each also means "all notes off".
const ALL_NOTES_OFF: u8 = 123;

pub(super) struct Conductor {
    ensemble: Ensemble,
    values: Vec<f32>,
    params: ScoreParams,
    keyboard: Keyboard,
    clock: Clock,
    fade: Fade,
    volume: Glide,
    watched: Option<usize>,
    /// Frames since the instance was new.
    frame: u64,
    /// Before this frame, a change of each slot is one of a stream, and waits for a tick.
    streams_until: [u64; MOST_CONTROLS],
    is_asleep: bool,
    /// Something has happened at this frame.
    has_news: bool,
    has_clock_news: bool,
    /// The seed that was in force at the last start, and the starts that it has had.
    seed: u64,
    starts: u64,
    /// Where seed 0 gets its seeds.
    entropy: u64,
}

impl Conductor {
    pub fn new(stage: Stage, setup: Setup) -> Self {
        let params = ScoreParams::default();
        Self {
            ensemble: Ensemble::new(stage, setup),
            values: ScoreParams::TABLE.iter().map(|param| param.default).collect(),
            params,
            keyboard: Keyboard::new(setup.rate_hz),
            clock: Clock::new(setup.rate_hz),
            fade: Fade::new(setup.rate_hz),
            volume: Glide::at_rest(params.volume.into()),
            watched: None,
            frame: 0,
            streams_until: [0; _],
            is_asleep: true,
            has_news: true,
            has_clock_news: false,
            seed: 0,
            starts: 0,
            entropy: RandomState::new().hash_one(()),
        }
    }

    fn wanted_seed(&self) -> u64 {
        let own = self.ensemble.stage.piece.seed.unwrap_or(0);
        if self.params.seed == 0 { own.into() } else { self.params.seed as u64 }
    }

    fn wanted_gate(&self) -> Option<i32> {
        match self.params.trigger {
            Trigger::Midi => self.keyboard.held().next_back().map(|note| i32::from(note.key) - MIDDLE_C),
            Trigger::Transport => self.clock.is_playing().then_some(0),
            Trigger::Free => Some(0),
        }
    }

    fn bpm(&self) -> f64 {
        self.ensemble.stage.piece.bpm.unwrap_or(self.clock.bpm())
    }

    /// Goes to the host's time if it plays, and otherwise to the start.
    fn locate(&mut self) {
        let bpm = self.bpm();
        let beats = if self.clock.is_playing() { self.clock.beats() * (bpm / self.clock.bpm()) } else { 0.0 };
        let Ensemble { stage, desk, time, .. } = &mut self.ensemble;
        time.anchor(beats, bpm);
        stage.retime(time);
        stage.locate(desk, time);
    }

    fn wake(&mut self) {
        if self.seed != self.wanted_seed() {
            (self.seed, self.starts) = (self.wanted_seed(), 0);
        }
        self.entropy = self.entropy.wrapping_add(1);
        let mut dice = Dice::new(if self.seed == 0 { self.entropy } else { self.seed }, self.starts);
        self.starts += 1;
        self.ensemble.restart(u64::from(dice.bits()) << 32 | u64::from(dice.bits()));
        if self.fade.is_over() {
            self.volume = Glide::at_rest(self.params.volume.into());
        }
        self.is_asleep = false;
    }

    /// Acts on all that has happened since the last frame.
    fn catch_up(&mut self) {
        // A seed that is being swept restarts the sound once a fade, not once a frame.
        if !self.is_asleep && self.wanted_seed() != self.seed && self.fade.is_over() {
            self.cut();
        }
        let gate = self.wanted_gate();
        let was_open = std::mem::replace(&mut self.ensemble.desk.gate, gate).is_some() && !self.is_asleep;
        self.ensemble.desk.lfo_amount = self.params.lfo;
        let has_jumped = self.clock.has_jumped() && self.clock.is_playing();
        let has_clock_news = std::mem::take(&mut self.has_clock_news);
        self.clock.forget_jump();
        self.has_news = false;
        if self.is_asleep && gate.is_none() {
            let Ensemble { stage, desk, buses, .. } = &mut self.ensemble;
            desk.strikes = Default::default();
            return stage.settle(desk, buses, 0);
        }
        if self.is_asleep {
            self.wake();
        }
        let Ensemble { stage, desk, time, .. } = &mut self.ensemble;
        if gate.is_some() && (!was_open || has_jumped) {
            self.locate();
        } else if gate.is_none() && was_open {
            stage.locate(desk, time);
        } else if has_clock_news && stage.piece.bpm.is_none() {
            let follows = self.clock.is_playing() && gate.is_some();
            time.anchor(if follows { self.clock.beats() } else { time.beats() }, self.clock.bpm());
            stage.retime(time);
        }
        self.ensemble.update();
        self.is_asleep = gate.is_none() && self.ensemble.has_died_away();
    }

    /// Hands what is sounding to the fade. The next start is like the first.
    fn cut(&mut self) {
        let _flush = FlushDenormals::enable();
        let [mut left, mut right] = [[0.0; BLOCK_FRAMES]; 2];
        let mut done = 0;
        while !self.is_asleep && done < self.fade.frames() {
            self.ensemble.skip_tick();
            let frames = self.ensemble.next_frames(self.fade.frames() - done);
            let (left, right) = (&mut left[..frames.len()], &mut right[..frames.len()]);
            self.ensemble.render(frames, left, right);
            self.fade.store(done, [left, right]);
            done += left.len();
        }
        (self.is_asleep, self.has_news, self.starts) = (true, true, 0);
    }

    fn strike(&mut self, slot: usize, value: f32) {
        let desk = &mut self.ensemble.desk;
        let first = Strike { before: desk.slots[slot], ..Strike::of(value) };
        let strike = desk.strikes[slot].get_or_insert(first);
        (strike.lowest, strike.highest) = (strike.lowest.min(value), strike.highest.max(value));
    }

    fn grant(&mut self, request: Request) {
        let Ensemble { stage, desk, .. } = &mut self.ensemble;
        match request {
            Request::Watch(track) => self.watched = track,
            Request::Solo(track) => desk.solo = track.filter(|&track| track < stage.channels.len()),
            Request::Pin(is_on) => desk.is_pinned = is_on,
            Request::Fire(slot) => {
                if let Some(far) = stage.piece.controls.get(slot).map(|control| control.far_slot()) {
                    desk.strikes[slot] = Some(Strike::of(far));
                }
            }
        }
    }

    fn render(&mut self, left: &mut [f32], right: &mut [f32], mut sink: Option<StemSink>) {
        let _flush = FlushDenormals::enable();
        let length = left.len().min(right.len());
        let mut done = 0;
        while done < length {
            if self.has_news || !self.is_asleep && self.ensemble.is_tick_due() {
                self.catch_up();
            }
            let most = length - done;
            let frames = match self.is_asleep {
                true => 0..if sink.is_some() { most.min(BLOCK_FRAMES) } else { most },
                false => self.ensemble.next_frames(most),
            };
            let (left, right) = (&mut left[done..][..frames.len()], &mut right[done..][..frames.len()]);
            if let Some(sink) = &mut sink {
                for (index, stem) in self.ensemble.stems().enumerate() {
                    let stem = if self.is_asleep { &Default::default() } else { stem };
                    sink(index, stem.each_ref().map(|side| &side.as_flattened()[frames.clone()]));
                }
            }
            if self.is_asleep {
                left.fill(0.0);
                right.fill(0.0);
            } else {
                self.ensemble.render(frames, left, right);
            }
            if !self.is_asleep || !self.fade.is_over() {
                self.fade.mix_into(left, right);
                self.apply_volume(left, right);
            }
            self.frame += left.len() as u64;
            self.clock.advance(left.len());
            done += left.len();
        }
    }

    fn apply_volume(&self, left: &mut [f32], right: &mut [f32]) {
        if self.params.volume != 1.0 || !self.volume.has_arrived(self.frame) {
            for (frame, (left, right)) in (self.frame + 1..).zip(left.iter_mut().zip(right)) {
                let volume = self.volume.value(frame) as f32;
                (*left, *right) = (*left * volume, *right * volume);
            }
        }
    }
}

impl Instrument for Conductor {
    fn set(&mut self, index: usize, value: f32) {
        let Some(param) = ScoreParams::TABLE.get(index).filter(|_| !value.is_nan()) else { return };
        let value = param.clamp(value);
        let has_changed = std::mem::replace(&mut self.values[index], value) != value;
        let before = std::mem::replace(&mut self.params, ScoreParams::from_values(&self.values));
        if index < MOST_CONTROLS {
            self.strike(index, value);
            self.ensemble.desk.slots[index] = value;
            let tick_frames = self.ensemble.tick_frames;
            let is_lone =
                std::mem::replace(&mut self.streams_until[index], self.frame + tick_frames) <= self.frame;
            self.has_news |= is_lone || self.is_asleep;
        } else if self.params.volume != before.volume {
            self.volume.head_for(value.into(), 1.0, self.frame, Param::VOLUME.smoothing_s, self.rate_hz());
        } else {
            self.has_news |= has_changed;
        }
        if self.params.trigger != before.trigger {
            self.keyboard.release_all();
            while self.keyboard.next_news().is_some() {}
        }
    }

    fn send(&mut self, event: Event) {
        let _flush = FlushDenormals::enable();
        if let Some(request) = Request::from_event(event) {
            self.grant(request);
        }
        match event {
            Event::NoteOn { .. } if self.params.trigger != Trigger::Midi => return,
            Event::Controller { number: ALL_SOUND_OFF, .. } => {
                self.cut();
                self.keyboard.release_all();
            }
            Event::Controller { number: ALL_NOTES_OFF..=127, .. } => self.keyboard.release_all(),
            Event::Bend { value, .. } => self.ensemble.stage.send(Event::Bend { channel: 0, value }),
            Event::Controller { number: MODULATION, value, .. } => {
                self.ensemble.stage.send(Event::Controller { channel: 0, number: MODULATION, value });
            }
            _ => self.keyboard.handle(event, self.frame),
        }
        while self.keyboard.next_news().is_some() {}
        self.has_news = true;
    }

    fn set_transport(&mut self, transport: Transport) {
        if transport.playing && !self.clock.is_playing() && self.wanted_seed() != 0 {
            self.cut();
        }
        if self.clock.follow(transport) {
            (self.has_news, self.has_clock_news) = (true, true);
        }
    }

    fn process(&mut self, left: &mut [f32], right: &mut [f32]) {
        self.render(left, right, None);
    }

    fn process_stems(&mut self, left: &mut [f32], right: &mut [f32], sink: StemSink) {
        self.render(left, right, Some(sink));
    }

    fn attach(&mut self, parcel: &mut Parcel) {
        let Some(stage) = parcel.get_mut::<Stage>() else { return };
        let _flush = FlushDenormals::enable();
        let desk = &mut self.ensemble.desk;
        desk.solo = desk.solo.filter(|&track| track < stage.channels.len());
        let bpm = stage.piece.bpm.unwrap_or(self.clock.bpm());
        if self.is_asleep {
            std::mem::swap(&mut self.ensemble.stage, stage);
        } else if !self.ensemble.change_stage(stage, bpm) && self.ensemble.desk.gate.is_some() {
            // With no track in common it is another piece.
            self.locate();
        }
        self.has_news = true;
    }

    fn reset(&mut self) {
        let desk = &mut self.ensemble.desk;
        for (strike, &slot) in desk.strikes.iter_mut().zip(&desk.slots) {
            *strike = strike.map(|_| Strike::of(slot));
        }
        self.keyboard.reset();
        self.fade.clear();
        self.clock = Clock::new(self.rate_hz());
        self.volume = Glide::at_rest(self.params.volume.into());
        (self.frame, self.streams_until, self.starts) = Default::default();
        (self.is_asleep, self.has_news) = (true, true);
    }

    fn is_silent(&self) -> bool {
        self.is_asleep && self.fade.is_over() && self.wanted_gate().is_none()
    }

    fn latency_frames(&self) -> usize {
        self.stems_latency_frames() + self.ensemble.buses.latency_frames()
    }

    fn stems_latency_frames(&self) -> usize {
        track_latency_frames(self.rate_hz()) + BLOCK_FRAMES
    }

    fn rate_hz(&self) -> f32 {
        self.ensemble.setup.rate_hz
    }

    fn draw(&self, picture: &mut dyn Picture) {
        if let Some(picture) = (picture as &mut dyn Any).downcast_mut() {
            self.ensemble.draw(self.watched, self.is_asleep, picture);
        }
    }
}

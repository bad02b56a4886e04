//! All that belongs to one version of a piece. It is built off the audio thread, and takes over what it can
//! from the version before.

use std::sync::Arc;

use imago_core::{Dice, Event, Setup};

use super::buses::Buses;
use super::channel::Channel;
use super::mover::{Mover, Strike};
use super::routes::Routes;
use super::stream;
use super::timeline::Timeline;
use crate::limits::MOST_CONTROLS;
use crate::{Control, Cue, Piece, Section};

/// What the host and the panel have asked for.
#[derive(Default)]
pub(super) struct Desk {
    pub slots: [f32; MOST_CONTROLS],
    pub strikes: [Option<Strike>; MOST_CONTROLS],
    pub lfo_amount: f32,
    pub is_pinned: bool,
    pub solo: Option<usize>,
    /// While the piece plays, how far its key lies from middle C.
    pub gate: Option<i32>,
}

impl Desk {
    pub fn silences(&self, track: usize) -> bool {
        self.solo.is_some_and(|solo| solo != track)
    }
}

pub(super) struct Stage {
    pub piece: Arc<Piece>,
    pub channels: Vec<Channel>,
    pub movers: Vec<Mover>,
    /// In the controls' own ranges.
    pub positions: [f32; MOST_CONTROLS],
    pub chance_left: f32,
    routes: Routes,
}

pub(super) fn new_mover(control: &Control, slot: f32, seed: u64) -> Mover {
    Mover::new(control, slot, Dice::new(seed.rotate_left(32), stream(&control.name)))
}

impl Cue {
    fn is_reached(&self, control: &Control, value: f32) -> bool {
        // As a slot's value, so that a slot which is set to the cue reaches it.
        let at = control.from_slot(control.to_slot(self.at));
        if self.at > control.default { value >= at } else { value <= at }
    }
}

impl Stage {
    pub fn new(piece: Arc<Piece>, setup: Setup) -> Self {
        Self {
            channels: piece.tracks.iter().map(|track| Channel::new(track, setup)).collect(),
            movers: piece.controls.iter().map(|control| new_mover(control, 0.0, 0)).collect(),
            positions: [0.0; _],
            chance_left: 1.0,
            routes: Routes::new(&piece),
            piece,
        }
    }

    /// Puts the controls where the slots are, and every setting where the controls have it.
    pub fn settle(&mut self, desk: &Desk, buses: &mut Buses, seed: u64) {
        for ((mover, control), &slot) in self.movers.iter_mut().zip(&self.piece.controls).zip(&desk.slots) {
            *mover = new_mover(control, slot, seed);
        }
        self.move_controls(desk, 0.0);
        self.follow_sheets(buses, None);
    }

    /// Starts from silence. No track runs yet.
    pub fn restart(&mut self, desk: &Desk, buses: &mut Buses, seed: u64) {
        self.settle(desk, buses, seed);
        (0..self.channels.len()).for_each(|track| self.restart_track(track, desk, seed));
        buses.restart(seed);
    }

    pub fn restart_track(&mut self, index: usize, desk: &Desk, seed: u64) {
        let (track, channel) = (&self.piece.tracks[index], &mut self.channels[index]);
        channel.restart(track, seed, desk.silences(index));
        channel.transpose(track, desk.gate.unwrap_or(0));
        // A control that merely starts beyond a cue has not reached it, unless it was fired or pinned there.
        channel.is_cued = track.cue.is_some_and(|cue| {
            let control = &self.piece.controls[cue.control];
            !desk.is_pinned
                && control.return_s.is_none()
                && cue.is_reached(control, self.positions[cue.control])
        });
    }

    /// Returns a bit for each control that has moved.
    pub fn move_controls(&mut self, desk: &Desk, seconds: f64) -> u32 {
        let mut moved = 0;
        for (index, (mover, control)) in self.movers.iter_mut().zip(&self.piece.controls).enumerate() {
            mover.advance(control, seconds);
            mover.follow(control, desk.slots[index], desk.strikes[index]);
            if desk.is_pinned {
                mover.pin(desk.slots[index]);
            }
            let position = mover.position(control, if desk.is_pinned { 0.0 } else { desk.lfo_amount });
            moved |= u32::from(std::mem::replace(&mut self.positions[index], position) != position) << index;
        }
        moved
    }

    /// For the controls whose bits are in `moved`, or with `None` for everything.
    pub fn follow_sheets(&mut self, buses: &mut Buses, moved: Option<u32>) {
        for (target, value) in self.routes.values(&self.piece, &self.positions, moved) {
            match target.section {
                Section::Mixer(track) => self.channels[track].strip.knobs.set(target.index, value),
                Section::Instrument(track) => {
                    self.channels[track]
                        .performer_mut()
                        .into_iter()
                        .for_each(|it| it.set(target.index, value));
                }
                Section::Reverb => buses.reverb.set(target.index, value),
                Section::Delay => buses.delay.set(target.index, value),
                Section::Wobble => buses.wobble.set(target.index, value),
                Section::Master => buses.master.set(target.index, value),
            }
        }
    }

    /// Starts and ends vignettes, and ducks the tracks under them.
    pub fn follow_cues(&mut self, desk: &Desk, time: &Timeline, seconds: f64) {
        self.chance_left = 1.0;
        for (track, channel) in self.piece.tracks.iter().zip(&mut self.channels) {
            channel.transpose(track, desk.gate.unwrap_or(0));
            if channel.is_played_out(track, time) {
                channel.stop();
            }
            let Some(cue) = track.cue else { continue };
            let control = &self.piece.controls[cue.control];
            let is_cued = cue.is_reached(control, self.positions[cue.control]);
            let was_cued = std::mem::replace(&mut channel.is_cued, is_cued);
            let returns = control.return_s.is_some() && !desk.is_pinned;
            // The further points of one rising automation curve are not strikes of their own.
            let is_struck_again = desk.strikes[cue.control].is_some_and(|strike| {
                let (value, reaches) =
                    (strike.value(control), |slot| cue.is_reached(control, control.from_slot(slot)));
                returns && reaches(value) && (value == strike.before || !reaches(strike.before))
            });
            let has_come = !was_cued && (returns || !channel.is_running());
            if desk.gate.is_some() && is_cued && (has_come || is_struck_again) {
                let aligned = (time.beats() / cue.align_beats - 1e-9).ceil() * cue.align_beats;
                channel.start(track, time, if cue.align_beats > 1e-3 { aligned } else { time.beats() });
            }
            let recovered = if cue.recover_s > 0.0 { seconds as f32 / cue.recover_s } else { 1.0 };
            channel.ducking = if channel.is_running() { 1.0 } else { (channel.ducking - recovered).max(0.0) };
            self.chance_left *= 1.0 - cue.duck * channel.ducking;
        }
        for (track, channel) in self.piece.tracks.iter().zip(&mut self.channels) {
            if let Some(performer) = channel.performer_mut() {
                performer.duck(if track.cue.is_none() { self.chance_left } else { 1.0 });
            }
        }
    }

    /// To every instrument.
    pub fn send(&mut self, event: Event) {
        self.channels.iter_mut().filter_map(Channel::performer_mut).for_each(|it| it.instrument.send(event));
    }

    /// Tells the instruments the position and the tempo.
    pub fn retime(&mut self, time: &Timeline) {
        self.channels
            .iter_mut()
            .filter_map(Channel::performer_mut)
            .for_each(|performer| performer.retime(time));
    }

    /// Plays the tracks from the timeline's position, or with no gate stops them. Vignettes end.
    pub fn locate(&mut self, desk: &Desk, time: &Timeline) {
        for (track, channel) in self.piece.tracks.iter().zip(&mut self.channels) {
            match desk.gate {
                Some(semitones) if track.cue.is_none() => {
                    channel.transpose(track, semitones);
                    if !(channel.is_running() && track.holds_keys()) {
                        channel.start(track, time, 0.0);
                    }
                }
                _ => channel.stop(),
            }
        }
    }
}

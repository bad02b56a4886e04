//! A piece as it sounds: the tracks fill a block frame by frame, and the mixer takes it when it is whole.
//! So the mixer never sees a host's blocks, at the price of one block of latency.

use std::ops::Range;

use imago_core::Setup;
use imago_dsp::simd::dispatch;
use imago_dsp::{BLOCK_FRAMES, StereoBlock};

use super::buses::Buses;
use super::channel::Channel;
use super::knobs::add;
use super::stage::{Desk, Stage, new_mover};
use super::strip::Sends;
use super::timeline::Timeline;
use crate::{ScorePicture, Track};

/// About how often the controls move. The instruments smooth the steps.
const TICK_S: f32 = 0.005;

pub(super) struct Ensemble {
    pub setup: Setup,
    pub stage: Stage,
    pub buses: Buses,
    pub desk: Desk,
    pub time: Timeline,
    seed: u64,
    /// Whole blocks, so that a tick gives the instruments no stop besides their own.
    pub tick_frames: u64,
    next_tick_frame: u64,
    updated_frame: u64,
}

impl Ensemble {
    pub fn new(stage: Stage, setup: Setup) -> Self {
        let (buses, desk, time) = (Buses::new(setup), Desk::default(), Timeline::new(setup.rate_hz));
        let tick_frames = ((TICK_S * setup.rate_hz) as u64).next_multiple_of(BLOCK_FRAMES as u64);
        Self { setup, stage, buses, desk, time, seed: 0, tick_frames, next_tick_frame: 0, updated_frame: 0 }
    }

    /// Starts from silence. No track runs until the stage is located.
    pub fn restart(&mut self, seed: u64) {
        self.time = Timeline::new(self.setup.rate_hz);
        (self.seed, self.next_tick_frame, self.updated_frame) = (seed, 0, 0);
        self.stage.restart(&self.desk, &mut self.buses, seed);
    }

    pub fn is_tick_due(&self) -> bool {
        self.time.frame >= self.next_tick_frame
    }

    /// Brings the controls, and all that they move, up to this frame.
    pub fn update(&mut self) {
        let frames = self.time.frame - std::mem::replace(&mut self.updated_frame, self.time.frame);
        let seconds = frames as f64 / self.time.rate_hz;
        let moved = self.stage.move_controls(&self.desk, seconds);
        self.stage.follow_sheets(&mut self.buses, Some(moved));
        self.stage.follow_cues(&self.desk, &self.time, seconds);
        self.desk.strikes = Default::default();
        self.skip_tick();
    }

    pub fn skip_tick(&mut self) {
        if self.is_tick_due() {
            self.next_tick_frame += self.tick_frames;
        }
    }

    /// The next frames' place in the block, up to `most` of them and not past a tick.
    pub fn next_frames(&self, most: usize) -> Range<usize> {
        let first = (self.time.frame % BLOCK_FRAMES as u64) as usize;
        first..BLOCK_FRAMES.min(first + most.min((self.next_tick_frame - self.time.frame) as usize))
    }

    /// Each track's and each bus's last block.
    pub fn stems(&self) -> impl Iterator<Item = &StereoBlock> {
        self.stage.channels.iter().map(|channel| &channel.strip.output).chain(&self.buses.returns)
    }

    /// Writes what [`next_frames`](Self::next_frames) gave.
    pub fn render(&mut self, frames: Range<usize>, left: &mut [f32], right: &mut [f32]) {
        left.copy_from_slice(&self.buses.output[0].as_flattened()[frames.clone()]);
        right.copy_from_slice(&self.buses.output[1].as_flattened()[frames.clone()]);
        for (track, channel) in self.stage.piece.tracks.iter().zip(&mut self.stage.channels) {
            channel.render(track, &self.time, frames.clone());
        }
        self.time.frame += frames.len() as u64;
        if frames.end == BLOCK_FRAMES {
            dispatch!(self.setup.level, simd => {
                let mut sends = self.buses.open_sends();
                for (index, channel) in self.stage.channels.iter_mut().enumerate() {
                    channel.strip.mix(simd, self.desk.silences(index), &mut sends);
                }
                self.buses.mix(simd, sends, self.time.bpm);
            });
        }
    }

    pub fn has_died_away(&self) -> bool {
        self.buses.has_died_away(self.time.bpm, self.time.rate_hz)
            && self.stage.channels.iter().all(|it| it.is_silent())
    }

    pub fn draw(&self, watched: Option<usize>, is_asleep: bool, picture: &mut ScorePicture) {
        let Stage { channels, positions, chance_left, .. } = &self.stage;
        self.buses.draw(picture);
        picture.tracks =
            std::array::from_fn(|at| channels.get(at).map_or([0.0; 2], |it| it.strip.meter.take()));
        picture.running =
            std::array::from_fn(|at| !is_asleep && channels.get(at).is_some_and(Channel::is_running));
        (picture.controls, picture.chance_left) = (*positions, *chance_left);
        (picture.beats, picture.bpm, picture.solo) = (self.time.beats(), self.time.bpm, self.desk.solo);
        picture.watched = watched.filter(|&track| track < channels.len());
        let channel = picture.watched.map(|track| &channels[track]);
        let performer = channel.and_then(Channel::performer);
        picture.watched_mixer.clear();
        picture.watched_mixer.extend(channel.iter().flat_map(|channel| &channel.strip.knobs.targets));
        picture.watched_params.clear();
        picture.watched_params.extend(performer.iter().flat_map(|performer| &performer.values));
        if let Some((own, performer)) = picture.gallery.show(performer.map(|it| it.descriptor)).zip(performer)
        {
            performer.instrument.draw(own);
        }
    }

    /// Goes on with another version of the piece, and leaves the old in its place. Tracks and controls are
    /// known by their names. Tells whether any track went on.
    pub fn change_stage(&mut self, other: &mut Stage, bpm: f64) -> bool {
        std::mem::swap(&mut self.stage, other);
        let (new, old) = (&mut self.stage, other);
        for ((mover, control), &slot) in new.movers.iter_mut().zip(&new.piece.controls).zip(&self.desk.slots)
        {
            let before = old.piece.controls.iter().position(|it| it.name == control.name);
            *mover = before.map_or_else(|| new_mover(control, slot, self.seed), |at| old.movers[at].clone());
        }
        // A bit for each track that goes on, by its new number and by its old.
        let (mut kept, mut taken) = (0_u64, 0_u64);
        for (index, (track, channel)) in new.piece.tracks.iter().zip(&mut new.channels).enumerate() {
            let is_same = |it: &Track| it.name == track.name && it.cue.is_some() == track.cue.is_some();
            if let Some(at) =
                old.piece.tracks.iter().position(is_same).filter(|&at| old.channels[at].is_like(channel))
            {
                std::mem::swap(channel, &mut old.channels[at]);
                (kept, taken) = (kept | 1 << index, taken | 1 << at);
            }
        }
        (0..old.channels.len()).filter(|at| taken >> at & 1 == 0).for_each(|at| self.bid_farewell(old, at));

        if bpm != self.time.bpm {
            self.time.anchor(self.time.beats(), bpm);
            self.stage.retime(&self.time);
        }
        self.stage.move_controls(&self.desk, 0.0);
        self.stage.follow_sheets(&mut self.buses, None);
        for index in 0..self.stage.channels.len() {
            let is_new = kept >> index & 1 == 0;
            if is_new {
                self.stage.restart_track(index, &self.desk, self.seed);
            }
            let (track, channel) = (&self.stage.piece.tracks[index], &mut self.stage.channels[index]);
            channel.performer_mut().filter(|_| is_new).into_iter().for_each(|it| it.retime(&self.time));
            if self.desk.gate.is_some() && track.cue.is_none() && !channel.is_running() {
                channel.start(track, &self.time, 0.0);
            } else {
                channel.take_up(track, &self.time);
            }
        }
        kept != 0
    }

    /// Renders a track's next moments early, and fades them out over the blocks to come.
    fn bid_farewell(&mut self, stage: &mut Stage, index: usize) {
        let (track, channel, mut time) = (&stage.piece.tracks[index], &mut stage.channels[index], self.time);
        for block in 0..self.buses.farewells.len() {
            let frames = (time.frame % BLOCK_FRAMES as u64) as usize..BLOCK_FRAMES;
            channel.render(track, &time, frames.clone());
            time.frame += frames.len() as u64;
            let (mut sends, fade) = (Sends::default(), self.buses.farewell_fade(block));
            dispatch!(self.setup.level, simd => {
                channel.strip.mix(simd, self.desk.silences(index), &mut sends);
                for (farewell, send) in self.buses.farewells[block].iter_mut().zip(&sends) {
                    add(simd, farewell, send, fade);
                }
            });
        }
        self.buses.farewells_left = self.buses.farewells.len();
    }
}

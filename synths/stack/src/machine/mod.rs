//! Plays a graph a block at a time.
//!
//! Which voices live and which instruments are awake must stand still within a block, yet both follow from
//! the sound. So a block is run on the guess that they do. If a voice died or an instrument fell asleep
//! before its last frame, the block is taken back and run again up to there.

mod block;
mod lanes;
mod lines;
mod maths;
mod noise;
mod signals;

use block::Memory;
pub(crate) use block::evaluate;
use imago_dsp::FlushDenormals;
use imago_dsp::simd::Level;

use crate::classic::{Classic, followed_bpm};
use crate::files::FileError;
use crate::graph::{BLOCK, Graph, Group, Playing, Schedule, Signal, Task, Voice, When};
use crate::model::{Bank, INSTRUMENTS};
use crate::tuning::ASLEEP;

/// The stage of an envelope that has ended.
const OFF: u8 = 4;

/// The conditions of the present block.
struct Status {
    awake: Vec<bool>,
    alive: Vec<bool>,
    has_changed: bool,
}

impl Status {
    #[inline(always)]
    fn holds(&self, when: When) -> bool {
        match when {
            When::Always => true,
            When::Awake(group) => self.awake[group],
            When::Alive(voice) => self.alive[voice],
        }
    }
}

/// A compiled bank, with all the memory that it needs.
pub struct Machine {
    level: Level,
    schedule: Schedule,
    voices: Vec<Voice>,
    groups: Vec<Group>,
    draws: Vec<When>,
    output: [Signal; 2],
    memory: Memory,
    status: Status,
    /// For each voice.
    playing: Vec<Playing>,
    /// For each group, how many notes it has had.
    notes: Vec<usize>,
}

impl Machine {
    /// Compiles a bank, which allocates: keep it off the audio thread. It fails only for a bank with more
    /// delays than 4klang can hold.
    pub fn new(bank: &Bank, level: Level) -> Result<Self, FileError> {
        let graph = crate::lower::lower(bank)?;
        let schedule = Schedule::new(&graph);
        let memory = Memory::new(&graph, &schedule);
        let Graph { voices, groups, draws, output, .. } = graph;
        let status =
            Status { awake: vec![false; groups.len()], alive: vec![false; voices.len()], has_changed: true };
        let playing = vec![Playing { note: 0, released: false, bpm: 120.0 }; voices.len()];
        let notes = vec![0; groups.len()];
        let mut machine =
            Self { level, schedule, voices, groups, draws, output, memory, status, playing, notes };
        // Clearing also touches every page of the delay lines, which the audio thread must not be the first to do.
        machine.reset();
        Ok(machine)
    }

    /// Makes it like a freshly loaded one, at the same tempo.
    pub fn reset(&mut self) {
        self.memory.clear();
        self.status.awake.fill(false);
        self.notes.fill(0);
        for voice in 0..self.voices.len() {
            let note = self.voices[voice].first_note;
            self.change(voice, |playing| (playing.note, playing.released) = (note, false));
        }
    }

    /// Whether a key is down, or a release is running, in an instrument that can be heard.
    pub fn has_living_voice(&self) -> bool {
        self.groups
            .iter()
            .filter(|group| group.activity.is_some())
            .flat_map(|group| &group.voices)
            .any(|&voice| self.status.alive[voice])
    }

    /// How many nodes run along a block, in vector lanes, and frame by frame.
    pub fn node_counts(&self) -> [usize; 3] {
        self.schedule.tasks.iter().fold([0; 3], |[block, lanes, looped], task| match task {
            Task::Block(_) => [block + 1, lanes, looped],
            Task::Lanes(_, all) => [block, lanes + all.len(), looped],
            Task::Loop(nodes) => [block, lanes, looped + nodes.len()],
        })
    }

    fn change(&mut self, voice: usize, change: impl FnOnce(&mut Playing)) {
        let playing = &mut self.playing[voice];
        change(playing);
        self.status.has_changed = true;
        self.status.alive[voice] = playing.note != 0 && self.status.awake[self.voices[voice].group];
        for (signal, formula) in &self.voices[voice].formulas {
            self.memory.signals.fill(*signal, formula(*playing));
        }
    }

    fn change_group(&mut self, group: usize, change: impl Fn(&mut Playing)) {
        for index in 0..self.groups[group].voices.len() {
            self.change(self.groups[group].voices[index], &change);
        }
    }

    /// The first of `frames` in which a signal passes a test.
    fn first(&self, signal: Option<Signal>, frames: usize, test: impl Fn(f32) -> bool) -> Option<usize> {
        let values = &self.memory.signals.get(signal?).frames()[..frames];
        // It is seldom there, and a search that cannot stop early runs on vectors.
        values
            .iter()
            .fold(false, |found, &value| found | test(value))
            .then(|| values.iter().position(|&value| test(value)))?
    }

    fn death(&self, voice: usize, frames: usize) -> Option<usize> {
        let stage = self.voices[voice].stage.filter(|_| self.status.alive[voice]);
        self.first(stage, frames, |stage| stage.to_bits() & 0xFF == OFF.into())
    }

    fn sleep(&self, group: usize, frames: usize) -> Option<usize> {
        let activity = self.groups[group].activity.filter(|_| self.status.awake[group]);
        self.first(activity.map(|(signal, _)| signal), frames, |activity| activity <= ASLEEP)
    }

    /// Writes at least one frame, and at most a block. Returns how many.
    fn run_block(&mut self, left: &mut [f32], right: &mut [f32]) -> usize {
        let mut frames = left.len().min(BLOCK);
        if std::mem::take(&mut self.status.has_changed) {
            self.memory.prepare(&self.schedule.tasks, &self.status);
        }
        self.memory.noise.begin(self.draws.iter().map(|&when| self.status.holds(when)));
        self.memory.run(self.level, &self.schedule.tasks, &self.status, frames);
        let deaths = (0..self.voices.len()).filter_map(|voice| self.death(voice, frames));
        let last = deaths.chain((0..self.groups.len()).filter_map(|group| self.sleep(group, frames))).min();
        if let Some(last) = last.filter(|last| last + 1 < frames) {
            frames = last + 1;
            self.memory.take_back();
            self.memory.run(self.level, &self.schedule.tasks, &self.status, frames);
        }
        self.memory.commit(self.level, &self.schedule.refills, &self.status, frames);
        for (channel, signal) in [left, right].into_iter().zip(self.output) {
            for (sample, value) in channel[..frames].iter_mut().zip(self.memory.signals.get(signal).frames())
            {
                *sample = value.clamp(-1.0, 1.0);
            }
        }
        if last.is_some() {
            self.end_voices_and_groups(frames);
        }
        frames
    }

    fn end_voices_and_groups(&mut self, frames: usize) {
        for voice in 0..self.voices.len() {
            if self.death(voice, frames).is_some() {
                self.change(voice, |playing| playing.note = 0);
            }
        }
        for group in 0..self.groups.len() {
            if self.sleep(group, frames).is_some() {
                self.status.awake[group] = false;
                self.change_group(group, |_| {});
            }
        }
    }
}

impl Classic for Machine {
    fn note_on(&mut self, instrument: usize, key: u8) {
        let Some(group) = self.groups[..INSTRUMENTS].get(instrument) else { return };
        let voice = group.voices[self.notes[instrument] % group.voices.len()];
        self.notes[instrument] += 1;
        self.voices[voice].registers.iter().for_each(|&register| self.memory.registers[register] = 0.0);
        if let Some((_, register)) = group.activity {
            self.memory.registers[register] = 1.0;
        }
        self.status.awake[instrument] = true;
        self.note_off(instrument);
        self.change(voice, |playing| (playing.note, playing.released) = (key.min(127), false));
    }

    fn note_off(&mut self, instrument: usize) {
        if instrument < INSTRUMENTS {
            self.change_group(instrument, |playing| playing.released = true);
        }
    }

    fn set_bpm(&mut self, bpm: f32) {
        if let Some(bpm) = followed_bpm(bpm).filter(|&bpm| bpm != self.playing[0].bpm) {
            (0..self.voices.len()).for_each(|voice| self.change(voice, |playing| playing.bpm = bpm));
        }
    }

    fn render(&mut self, left: &mut [f32], right: &mut [f32]) {
        let _flush = FlushDenormals::enable();
        let (frames, mut done) = (left.len().min(right.len()), 0);
        while done < frames {
            done += self.run_block(&mut left[done..frames], &mut right[done..frames]);
        }
    }
}

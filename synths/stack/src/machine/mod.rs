//! Plays a graph a block at a time.
//!
//! Which voices live and which instruments are awake must stand still within a block, yet both follow from
//! the sound. So a block is run on the guess that they do. If a voice died or an instrument fell asleep
//! before its last frame, the block is taken back and run again up to there.

mod block;
mod controls;
mod handover;
mod lanes;
mod lines;
mod maths;
mod noise;
mod scope;
mod signals;
mod voices;

use block::Memory;
pub(crate) use block::evaluate;
pub(crate) use controls::Touch;
use imago_dsp::simd::Level;
pub(crate) use scope::Scope;

use crate::Document;
use crate::files::FileError;
use crate::graph::{
    self, BLOCK, CONTROLS, Drive, Graph, Group, Line, Playing, Schedule, Signal, Task, Voice, When,
};
use crate::model::Bank;
use crate::tuning::ASLEEP;

/// The stage of an envelope that has ended.
const OFF: u8 = 4;

/// The conditions of the present block.
struct Status {
    awake: Vec<bool>,
    alive: Vec<bool>,
    touched: Vec<bool>,
    /// The voice that got the latest note, and its group.
    newest: (usize, usize),
    has_changed: bool,
}

impl Status {
    #[inline(always)]
    fn holds(&self, when: When) -> bool {
        match when {
            When::Always => true,
            When::Awake(group) => self.awake[group],
            When::Alive(voice) => self.alive[voice],
            When::Newest(voice) => self.newest.0 == voice && self.awake[self.newest.1],
            When::Touched { voice, group } => self.touched[voice] && self.awake[group],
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
    lines: Vec<Line>,
    drives: Vec<(Signal, Drive)>,
    has_stepped_controls: bool,
    /// A bit for each control whose driven signals have to be filled in.
    stale_controls: u32,
    names: handover::Names,
    /// For each signal, how many tasks must have run before a scope can read it.
    readiness: Vec<Option<usize>>,
    output: [Signal; 2],
    memory: Memory,
    status: Status,
    /// For each voice.
    playing: Vec<Playing>,
    /// For each group, how many notes it has had.
    notes: Vec<usize>,
}

impl Machine {
    /// Compiles a bank for classic mode, which allocates: keep it off the audio thread. It fails only for a
    /// bank with more delays than 4klang can hold.
    pub fn new(bank: &Bank, level: Level) -> Result<Self, FileError> {
        bank.check_lines()?;
        Ok(Self::of_graph(crate::lower::lower(&Document::new(bank.clone()), false), level))
    }

    pub(crate) fn of_graph(graph: Graph, level: Level) -> Self {
        let schedule = Schedule::new(&graph);
        let mut memory = Memory::new(&graph, &schedule);
        // The audio thread must not be the first to touch a page.
        memory.lines.iter_mut().for_each(|line| std::hint::black_box(line).fill(0.0));
        let (names, readiness) =
            (handover::Names::new(&graph), graph::readiness(&graph, &schedule, &memory.signals.places));
        let Graph { voices, groups, draws, lines, drives, has_stepped_controls, output, .. } = graph;
        let (awake, alive) = (vec![false; groups.len()], vec![false; voices.len()]);
        let playing =
            Playing { has_note: false, pitch: 0.0, released: false, bpm: 120.0, controls: [0.0; CONTROLS] };
        let mut machine = Self {
            status: Status { awake, touched: alive.clone(), alive, newest: (0, 0), has_changed: true },
            playing: vec![playing; voices.len()],
            notes: vec![0; groups.len()],
            stale_controls: u32::MAX,
            level,
            schedule,
            voices,
            groups,
            draws,
            lines,
            drives,
            has_stepped_controls,
            names,
            readiness,
            output,
            memory,
        };
        machine.reset();
        machine
    }

    /// Makes it like a freshly loaded one, at the same tempo.
    pub fn reset(&mut self) {
        for (line, memory) in self.lines.iter().zip(&mut self.memory.lines) {
            let group = self.voices[line.voice].group;
            if self.notes[group] > 0 || self.groups[group].is_always_awake {
                memory.fill(0.0);
            }
        }
        self.memory.registers.fill(0.0);
        self.seed_noise(1);
        self.status.awake.fill(false);
        self.notes.fill(0);
        self.stale_controls = u32::MAX;
        for voice in 0..self.voices.len() {
            // 4klang runs its global program with key 1.
            let pitch = u8::from(self.groups[self.voices[voice].group].is_always_awake).into();
            self.change(voice, |playing| {
                (playing.has_note, playing.pitch, playing.released) = (false, pitch, false)
            });
        }
    }

    pub(crate) fn seed_noise(&mut self, seed: i32) {
        self.memory.noise.seed = seed | 1;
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
        self.status.alive[voice] = playing.has_note && self.status.awake[self.voices[voice].group];
        self.work_out_formulas(voice);
    }

    fn work_out_formulas(&mut self, voice: usize) {
        for (signal, formula) in &self.voices[voice].formulas {
            self.memory.signals.fill(*signal, formula(&self.playing[voice]));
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

    /// Writes at least one frame and at most a block, within ±`limit`, and returns how many. It stops after a
    /// frame in which a voice dies or a group falls asleep.
    pub(crate) fn run_block(&mut self, left: &mut [f32], right: &mut [f32], limit: f32) -> usize {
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
                *sample = value.clamp(-limit, limit);
            }
        }
        self.memory.signals.set_gliding(false);
        if last.is_some() {
            self.end_voices_and_groups(frames);
        }
        frames
    }

    fn end_voices_and_groups(&mut self, frames: usize) {
        for voice in 0..self.voices.len() {
            if self.death(voice, frames).is_some() {
                self.end_voice(voice);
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

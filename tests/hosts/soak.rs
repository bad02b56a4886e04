//! Thirty-two instances under everything that a host can do. `cargo xtask soak` runs it for an hour of audio.

use std::env;

use imago_core::{Dice, NoteMatch, Transport};

use crate::support::audio::RATE_HZ;
use crate::support::bundle::{Plugin, plugins};
use crate::support::clap::{Instance, Processor, sent_note, state_of};
use crate::support::heap::{bytes_in_use, calls_during};
use crate::support::process::alone;
use crate::support::script::Action;

const INSTANCES: usize = 32;
const ROUNDS: usize = 4;
const RATES_HZ: [usize; 8] = [22_050, 44_100, 44_100, 48_000, 48_000, 48_000, 96_000, 192_000];
/// The test's own lists and the allocator's caches move by a little.
const SLACK_BYTES: usize = 256 * 1024;

struct Track {
    plugin: Plugin,
    instance: Instance,
    processor: Option<Processor>,
    rate_hz: usize,
    plain_state: Vec<u8>,
    states: Vec<Vec<u8>>,
    dice: Dice,
    /// Channel and key.
    held: Vec<[u8; 2]>,
    sent: [bool; 128],
    loudest: f32,
}

impl Track {
    fn new(plugin: Plugin, seed: u64) -> Self {
        let mut instance = Instance::with_values(plugin, &plugin.triggered(plugin.seeded(), "midi"));
        let (plain_state, processor) = (instance.save(), Some(instance.activate(RATE_HZ)));
        let (dice, held) = (Dice::new(seed, 0), Vec::with_capacity(16));
        Self {
            plugin,
            instance,
            processor,
            rate_hz: RATE_HZ,
            plain_state,
            states: imago_catalog::factory_presets(plugin.descriptor)
                .iter()
                .map(|it| state_of(plugin, it))
                .collect(),
            dice,
            held,
            sent: [false; 128],
            loudest: 0.0,
        }
    }

    fn change_rate(&mut self, rate_hz: usize) {
        self.instance.deactivate(self.processor.take().unwrap());
        (self.processor, self.rate_hz) = (Some(self.instance.activate(rate_hz)), rate_hz);
    }

    fn action(&mut self) -> Action {
        let (dice, params) = (&mut self.dice, self.plugin.descriptor.params);
        let [channel, key, data] = [16, 128, 128].map(|limit| dice.below(limit) as u8);
        match dice.below(10) {
            0..3 if self.held.len() < 8 => {
                self.held.push([channel, key]);
                Action::Midi([0x90 | channel, key, data])
            }
            0..6 if !self.held.is_empty() => {
                let [channel, key] = self.held.swap_remove(dice.below(self.held.len() as u32) as usize);
                Action::NoteOff(NoteMatch::key(channel, key))
            }
            6 => Action::Midi([0xE0 | channel, key, data]),
            7 => Action::Midi([0xB0 | channel, [1, 64, 74, 121][usize::from(key) % 4], data]),
            _ => {
                let index = dice.below(params.len() as u32) as usize;
                Action::Set(index, params[index].denormalize(1.2 * dice.unit() - 0.1))
            }
        }
    }

    /// Returns the peak.
    fn process(&mut self, frames: usize) -> f32 {
        let processor = self.processor.as_mut().unwrap();
        let (calls, _) = calls_during(|| processor.process(frames));
        let output = processor.output(frames);
        assert_eq!(calls, 0, "{} used the heap", self.plugin.entry.name);
        assert!(
            output.iter().all(|channel| channel.iter().all(|sample| sample.is_finite())),
            "{}",
            self.plugin.entry.name
        );
        let peak =
            output.iter().flat_map(|channel| *channel).fold(0.0, |peak: f32, sample| peak.max(sample.abs()));
        for (_, note) in processor.outgoing.iter().filter_map(sent_note) {
            self.sent[usize::from(note.key)] = note.velocity > 0.0;
        }
        processor.outgoing.clear();
        peak
    }

    /// Plays for a second, with a state load, a jump or a new rate now and then.
    fn play_second(&mut self, rarity: f32) {
        if self.dice.roll(1.0 / rarity) {
            let rate_hz = RATES_HZ[self.dice.below(8) as usize];
            self.change_rate(rate_hz);
        }
        let mut frames_left = self.rate_hz;
        while frames_left > 0 {
            let frames = (1 + (self.dice.unit().powi(3) * 4095.0) as usize).min(frames_left);
            let seconds = frames as f32 / self.rate_hz as f32;
            if self.dice.roll(2.0 * seconds / rarity) {
                assert!(self.instance.load(&self.states[self.dice.below(self.states.len() as u32) as usize]));
            }
            if self.dice.roll(4.0 * seconds / rarity) {
                let [bpm, beats] =
                    [30.0 + 270.0 * self.dice.unit(), 1000.0 * self.dice.unit()].map(f64::from);
                self.processor.as_mut().unwrap().transport =
                    Transport { playing: self.dice.roll(0.7), bpm, beats: Some(beats) };
            }
            let mut frame = 0;
            while self.dice.roll((10.0 * seconds).min(0.7)) {
                frame += self.dice.below((frames - frame) as u32) as usize;
                let action = self.action();
                self.processor.as_mut().unwrap().queue(frame, action);
            }
            self.loudest = self.loudest.max(self.process(frames));
            self.instance.clap.call_on_main_thread_callback();
            frames_left -= frames;
        }
    }

    /// Lifts each key and pedal as a player would, and waits for the end under settings that have one.
    fn fall_silent(&mut self) {
        assert!(self.instance.load(&self.plain_state));
        let processor = self.processor.as_mut().unwrap();
        processor.input = |_| [0.0; 2];
        self.held
            .drain(..)
            .for_each(|[channel, key]| processor.queue(0, Action::Midi([0x80 | channel, key, 0])));
        (0..16).for_each(|channel| processor.queue(0, Action::Midi([0xB0 | channel, 64, 0])));
        // The longest pause in a held sound is shorter than this.
        let (blocks_a_second, mut quiet_blocks) = (self.rate_hz / 1000, 0);
        let has_ended = (0..90 * blocks_a_second).any(|_| {
            quiet_blocks = if self.process(1000) == 0.0 { quiet_blocks + 1 } else { 0 };
            quiet_blocks > 2 * blocks_a_second
        });
        assert!(has_ended && !self.sent.contains(&true), "{} has a stuck note", self.plugin.entry.name);
        self.change_rate(RATE_HZ);
        self.instance.clap.call_on_main_thread_callback();
    }
}

#[test]
fn a_long_unruly_session_leaves_no_trace() {
    if !alone::is_alone() {
        return alone::rerun_once();
    }
    let seconds: usize = env::var("IMAGO_SOAK_SECONDS").map_or(24, |text| text.parse().unwrap());
    let all: Vec<Plugin> = plugins().collect();
    let mut tracks: Vec<Track> =
        (0..INSTANCES).map(|number| Track::new(all[number % all.len()], number as u64)).collect();
    let mut footprints = Vec::with_capacity(ROUNDS);
    for _ in 0..ROUNDS {
        for _ in 0..seconds / ROUNDS {
            tracks.iter_mut().for_each(|track| track.play_second((seconds as f32 / 6.0).min(20.0)));
        }
        tracks.iter_mut().for_each(Track::fall_silent);
        footprints.push(bytes_in_use());
    }
    println!("{seconds} s of {INSTANCES} instances; bytes in use after each quarter: {footprints:?}");
    assert!(
        footprints.iter().all(|&bytes| bytes > INSTANCES * 100_000 && bytes < footprints[0] + SLACK_BYTES)
    );
    for mut track in tracks {
        assert!((1e-3..16.0).contains(&track.loudest), "{}: {}", track.plugin.entry.name, track.loudest);
        track.instance.deactivate(track.processor.unwrap());
    }
}

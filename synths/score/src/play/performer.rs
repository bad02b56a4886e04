//! A track's instrument, with what plays it.

use imago_core::{Descriptor, Dice, Instrument, Setup, Transport, Trigger};

use super::sequencer::{Manner, Sequencer};
use super::timeline::Timeline;
use super::{child_seed, stream};
use crate::assets::Loaded;
use crate::phrase::Part;

pub(super) struct Performer {
    pub descriptor: &'static Descriptor,
    pub instrument: Box<dyn Instrument>,
    /// The parameters as the sheets have them, before any ducking.
    pub values: Vec<f32>,
    /// Of its sample or patch.
    fingerprint: Option<u64>,
    /// The parameters that vignettes duck.
    chances: Vec<usize>,
    chance_left: f32,
    sequencer: Sequencer,
    /// The frames for which the sequencer has nothing to do.
    idle_frames: usize,
}

impl Performer {
    pub fn new(descriptor: &'static Descriptor, loaded: Option<&Loaded>, setup: Setup) -> Self {
        let mut instrument = descriptor.create_with(loaded.map(|loaded| loaded.attachment.clone()), setup);
        if let Some(index) = descriptor.index_of("trigger") {
            instrument.set(index, Trigger::Midi.value());
        }
        let rows = 0..descriptor.params.len();
        Self {
            descriptor,
            instrument,
            values: descriptor.defaults(),
            fingerprint: loaded.map(|loaded| loaded.fingerprint),
            chances: rows.filter(|&index| descriptor.params[index].id.ends_with("_chance")).collect(),
            chance_left: 1.0,
            sequencer: Sequencer::new(),
            idle_frames: 0,
        }
    }

    pub fn is_like(&self, other: &Self) -> bool {
        self.descriptor.id == other.descriptor.id && self.fingerprint == other.fingerprint
    }

    pub fn set(&mut self, index: usize, value: f32) {
        if std::mem::replace(&mut self.values[index], value) != value {
            self.instrument
                .set(index, if self.chances.contains(&index) { value * self.chance_left } else { value });
        }
    }

    pub fn duck(&mut self, chance_left: f32) {
        if std::mem::replace(&mut self.chance_left, chance_left) != chance_left {
            self.chances
                .iter()
                .for_each(|&index| self.instrument.set(index, self.values[index] * chance_left));
        }
    }

    pub fn restart(&mut self, seed: u64, name: &str) {
        self.stop();
        if let Some(index) = self.descriptor.index_of("seed") {
            self.instrument.set(index, child_seed(seed, name));
        }
        self.instrument.reset();
        self.sequencer.dice = Dice::new(!seed, stream(name));
    }

    /// Its transport never stops, since a start would cut off what still rings.
    pub fn retime(&mut self, time: &Timeline) {
        self.instrument.set_transport(Transport { playing: true, bpm: time.bpm, beats: Some(time.beats()) });
        self.idle_frames = 0;
    }

    /// Goes on with a part that may be another. With `chases`, it also plays long notes that began earlier.
    pub fn take_up(&mut self, part: &Part, time: &Timeline, manner: Manner, chases: bool) {
        self.follow_keys(part, manner);
        if let Part::Phrase(phrase) = part {
            self.sequencer.seek(phrase, time);
            if chases {
                let manner = self.ducked(manner);
                self.sequencer.chase(self.instrument.as_mut(), phrase, time, manner);
            }
        }
        self.idle_frames = 0;
    }

    pub fn follow_keys(&mut self, part: &Part, manner: Manner) {
        let keys = if let Part::Keys(keys) = part { &keys[..] } else { &[] };
        self.sequencer.hold(self.instrument.as_mut(), keys, manner);
    }

    pub fn stop(&mut self) {
        self.sequencer.release(self.instrument.as_mut());
    }

    fn ducked(&self, manner: Manner) -> Manner {
        Manner { chance: manner.chance * self.chance_left, ..manner }
    }

    /// With no part, the instrument only rings out.
    pub fn render(
        &mut self,
        part: Option<&Part>,
        mut time: Timeline,
        manner: Manner,
        [left, right]: [&mut [f32]; 2],
    ) {
        let phrase = if let Some(Part::Phrase(phrase)) = part { Some(phrase.as_ref()) } else { None };
        let mut done = 0;
        while done < left.len() {
            if self.idle_frames == 0 {
                let manner = self.ducked(manner);
                self.idle_frames = self.sequencer.play_due(self.instrument.as_mut(), phrase, &time, manner);
            }
            let frames = self.idle_frames.min(left.len() - done);
            self.instrument.process(&mut left[done..][..frames], &mut right[done..][..frames]);
            self.idle_frames -= frames;
            time.frame += frames as u64;
            done += frames;
        }
    }
}

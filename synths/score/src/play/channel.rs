//! A track or a vignette as it plays. It holds nothing of the piece, so it can go on into an edited one.

use std::ops::Range;

use imago_core::Setup;

use super::performer::Performer;
use super::sequencer::Manner;
use super::stem::Stem;
use super::strip::Strip;
use super::timeline::Timeline;
use super::track_latency_frames;
use crate::Track;
use crate::model::Material;
use crate::phrase::Part;

enum Sound {
    Performer(Performer),
    Stem(Stem),
}

pub(super) struct Channel {
    sound: Sound,
    pub strip: Strip,
    /// Where its beat 0 lies in the piece, while it runs.
    origin_beats: Option<f64>,
    /// By the key that plays the score.
    semitones: i32,
    /// The transposition that its held keys have.
    held_semitones: i32,
    /// Of a vignette: whether its control is past the cue, and how much of its ducking is in force.
    pub is_cued: bool,
    pub ducking: f32,
}

fn part(track: &Track) -> Option<&Part> {
    if let Material::Instrument { part, .. } = &track.material { Some(part) } else { None }
}

impl Channel {
    pub fn new(track: &Track, setup: Setup) -> Self {
        let (sound, latency_frames) = match &track.material {
            Material::Instrument { descriptor, loaded, .. } => {
                let performer = Performer::new(descriptor, loaded.as_ref(), setup);
                let latency_frames = performer.instrument.latency_frames();
                (Sound::Performer(performer), latency_frames)
            }
            Material::Stem { recording, loop_frames } => {
                (Sound::Stem(Stem::new(recording, *loop_frames, setup)), 0)
            }
        };
        let strip =
            Strip::new(setup.rate_hz, track_latency_frames(setup.rate_hz).saturating_sub(latency_frames));
        Self {
            sound,
            strip,
            origin_beats: None,
            semitones: 0,
            held_semitones: 0,
            is_cued: false,
            ducking: 0.0,
        }
    }

    /// Whether it could stand in for another.
    pub fn is_like(&self, other: &Self) -> bool {
        match (&self.sound, &other.sound) {
            (Sound::Performer(own), Sound::Performer(other)) => own.is_like(other),
            (Sound::Stem(own), Sound::Stem(other)) => own.is_like(other),
            _ => false,
        }
    }

    pub fn performer(&self) -> Option<&Performer> {
        if let Sound::Performer(performer) = &self.sound { Some(performer) } else { None }
    }

    pub fn performer_mut(&mut self) -> Option<&mut Performer> {
        if let Sound::Performer(performer) = &mut self.sound { Some(performer) } else { None }
    }

    pub fn is_running(&self) -> bool {
        self.origin_beats.is_some()
    }

    pub fn is_silent(&self) -> bool {
        match &self.sound {
            Sound::Performer(performer) => performer.instrument.is_silent(),
            Sound::Stem(stem) => stem.is_silent(),
        }
    }

    fn manner(&self) -> Manner {
        let params = &self.strip.knobs.smoothed;
        Manner { semitones: self.semitones + params.transpose, chance: params.chance }
    }

    /// Falls silent at once, and jumps to its settings.
    pub fn restart(&mut self, track: &Track, seed: u64, is_silenced: bool) {
        match &mut self.sound {
            Sound::Performer(performer) => performer.restart(seed, &track.name),
            Sound::Stem(stem) => stem.reset(),
        }
        self.strip.restart(is_silenced);
        (self.origin_beats, self.ducking) = (None, 0.0);
    }

    pub fn start(&mut self, track: &Track, time: &Timeline, origin_beats: f64) {
        self.stop();
        let (time, manner) = (time.since(origin_beats), self.manner());
        match (&mut self.sound, part(track)) {
            (Sound::Performer(performer), Some(part)) => performer.take_up(part, &time, manner, true),
            (Sound::Stem(stem), _) => stem.start(time.seconds()),
            _ => {}
        }
        (self.origin_beats, self.held_semitones) = (Some(origin_beats), manner.semitones);
    }

    pub fn stop(&mut self) {
        match &mut self.sound {
            Sound::Performer(performer) => performer.stop(),
            Sound::Stem(stem) => stem.stop(),
        }
        self.origin_beats = None;
    }

    /// Goes on with an edited track, from where it is.
    pub fn take_up(&mut self, track: &Track, time: &Timeline) {
        let (manner, origin_beats) = (self.manner(), self.origin_beats);
        if let (Some(performer), Some(part), Some(origin)) = (self.performer_mut(), part(track), origin_beats)
        {
            performer.take_up(part, &time.since(origin), manner, false);
        }
    }

    /// Strikes held keys again if they have moved. A phrase's notes keep the pitch that they began with.
    pub fn transpose(&mut self, track: &Track, semitones: i32) {
        self.semitones = semitones;
        let manner = self.manner();
        if std::mem::replace(&mut self.held_semitones, manner.semitones) != manner.semitones
            && self.is_running()
            && let (Some(performer), Some(part)) = (self.performer_mut(), part(track))
        {
            performer.follow_keys(part, manner);
        }
    }

    /// Whether it runs, and has played all that it has to play.
    pub fn is_played_out(&self, track: &Track, time: &Timeline) -> bool {
        self.origin_beats.map(|origin| time.since(origin)).is_some_and(|time| match &track.material {
            Material::Instrument { part: Part::Phrase(phrase), .. } => {
                !phrase.is_looped && time.beats() > phrase.beats
            }
            Material::Stem { recording, loop_frames: None } => time.seconds() > recording.seconds(),
            _ => false,
        })
    }

    /// Fills some frames of the strip's block. The timeline stands at the first.
    pub fn render(&mut self, track: &Track, time: &Timeline, frames: Range<usize>) {
        let (manner, part) = (self.manner(), part(track).filter(|_| self.is_running()));
        let [left, right] = self.strip.input(frames);
        match &mut self.sound {
            Sound::Performer(performer) => {
                performer.render(part, time.since(self.origin_beats.unwrap_or(0.0)), manner, [left, right]);
            }
            Sound::Stem(stem) => stem.render(left, right),
        }
    }
}

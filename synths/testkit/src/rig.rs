//! An instrument on the bench.

use std::ops::Range;

use ebur128::{EbuR128, Mode};
use imago_core::{
    Attachment, Descriptor, Event, Instrument, NoteMatch, Picture, Preset, SentNote, Setup, Transport,
};

use crate::{Spectrum, peak};

/// Stereo sound.
#[derive(Clone, PartialEq)]
pub struct Audio {
    pub left: Vec<f32>,
    pub right: Vec<f32>,
    pub rate_hz: f32,
}

impl Audio {
    /// Sines of one amplitude, alike in both channels. Whole numbers of cycles loop without a seam.
    pub fn sines(freqs_hz: &[f32], amplitude: f32, rate_hz: f32, seconds: f32) -> Self {
        let sample = |frame: usize| {
            let turns =
                freqs_hz.iter().map(|&hz| (f64::from(hz) * frame as f64 / f64::from(rate_hz)).fract());
            turns.map(|turns| amplitude * (std::f32::consts::TAU * turns as f32).sin()).sum()
        };
        let left: Vec<f32> = (0..(seconds * rate_hz) as usize).map(sample).collect();
        Self { right: left.clone(), left, rate_hz }
    }

    /// A stretch of the left channel.
    pub fn during(&self, seconds: Range<f32>) -> &[f32] {
        &self.left[(seconds.start * self.rate_hz) as usize..(seconds.end * self.rate_hz) as usize]
    }

    /// The spectrum of a stretch of the left channel.
    pub fn spectrum(&self, seconds: Range<f32>) -> Spectrum {
        Spectrum::new(self.during(seconds), self.rate_hz)
    }

    /// The highest magnitude in either channel.
    pub fn peak(&self) -> f32 {
        peak(&self.left).max(peak(&self.right))
    }

    /// The highest magnitude, also between the samples, after ITU-R BS.1770.
    pub fn true_peak(&self) -> f32 {
        let mut meter = EbuR128::new(2, self.rate_hz as u32, Mode::TRUE_PEAK).expect("a supported rate");
        meter.add_frames_planar_f32(&[&self.left, &self.right]).expect("two channels");
        (0..2).map(|side| meter.true_peak(side).expect("the mode was set") as f32).fold(0.0, f32::max)
    }

    /// Integrated loudness after ITU-R BS.1770.
    pub fn loudness_lufs(&self) -> f32 {
        let mut meter = EbuR128::new(2, self.rate_hz as u32, Mode::I).expect("a supported rate");
        meter.add_frames_planar_f32(&[&self.left, &self.right]).expect("two channels");
        meter.loudness_global().expect("the mode was set") as f32
    }

    /// This sound followed by another.
    pub fn then(mut self, other: Self) -> Self {
        self.left.extend(other.left);
        self.right.extend(other.right);
        self
    }
}

/// Plays one instance, with seed 1 unless told otherwise.
pub struct Rig {
    pub descriptor: &'static Descriptor,
    pub instrument: Box<dyn Instrument>,
    setup: Setup,
    /// The frames rendered so far.
    pub frame: usize,
    /// The notes that it has sent, each with its frame.
    pub sent: Vec<(usize, SentNote)>,
    /// An effect's input, and the frame at which it began.
    input: Option<(Audio, usize)>,
}

impl Rig {
    /// At 48 kHz, with settings as in [`set`](Self::set).
    pub fn new(descriptor: &'static Descriptor, settings: &str) -> Self {
        Self::with_setup(descriptor, Setup::new(48_000.0), settings)
    }

    pub fn with_setup(descriptor: &'static Descriptor, setup: Setup, settings: &str) -> Self {
        let mut rig = Self {
            descriptor,
            instrument: descriptor.create(setup),
            setup,
            frame: 0,
            sent: Vec::new(),
            input: None,
        };
        if let Some(seed) = descriptor.index_of("seed") {
            rig.instrument.set(seed, 1.0);
        }
        rig.set(settings);
        rig
    }

    /// Applies settings such as `"cutoff=800 arp=on"`.
    pub fn set(&mut self, settings: &str) -> &mut Self {
        for setting in settings.split_whitespace() {
            let (id, text) = setting.split_once('=').expect("id=value");
            let index = self.descriptor.find_param(id).unwrap_or_else(|error| panic!("{error}"));
            let value = self.descriptor.params[index].parse(text).unwrap_or_else(|error| panic!("{error}"));
            self.instrument.set(index, value);
        }
        self
    }

    pub fn load(&mut self, preset: &Preset) -> &mut Self {
        preset.settings().for_each(|(index, value)| self.instrument.set(index, value));
        if self.descriptor.preset_form().is_some() { self.attach(preset.attachment.clone()) } else { self }
    }

    pub fn attach(&mut self, attachment: Option<Attachment>) -> &mut Self {
        self.instrument.attach(&mut self.descriptor.prepare(attachment, self.setup));
        self
    }

    /// Loops a sound into an effect from now on.
    pub fn feed(&mut self, input: Audio) -> &mut Self {
        self.input = Some((input, self.frame));
        self
    }

    pub fn unplug(&mut self) -> &mut Self {
        self.input = None;
        self
    }

    pub fn send(&mut self, event: Event) -> &mut Self {
        self.instrument.send(event);
        self
    }

    /// Presses a key on the first channel at full velocity.
    pub fn press(&mut self, key: u8) -> &mut Self {
        self.send(Event::NoteOn { channel: 0, key, velocity: 1.0, id: None })
    }

    pub fn lift(&mut self, key: u8) -> &mut Self {
        self.send(Event::NoteOff(NoteMatch::key(0, key)))
    }

    /// Moves a controller on the first channel.
    pub fn control(&mut self, number: u8, value: u8) -> &mut Self {
        self.send(Event::Controller { channel: 0, number, value })
    }

    /// Says that the host is playing and where.
    pub fn locate(&mut self, bpm: f64, beats: f64) -> &mut Self {
        self.instrument.set_transport(Transport { playing: true, bpm, beats: Some(beats) });
        self
    }

    /// Says that the host has stopped.
    pub fn halt(&mut self) -> &mut Self {
        self.instrument.set_transport(Transport::default());
        self
    }

    pub fn render(&mut self, seconds: f32) -> Audio {
        self.render_frames((f64::from(seconds) * f64::from(self.instrument.rate_hz())).round() as usize)
    }

    pub fn render_frames(&mut self, frames: usize) -> Audio {
        let mut audio =
            Audio { left: vec![0.0; frames], right: vec![0.0; frames], rate_hz: self.instrument.rate_hz() };
        if let Some((input, start)) = &self.input {
            for (channel, input) in [(&mut audio.left, &input.left), (&mut audio.right, &input.right)] {
                let looped = input.iter().cycle().skip((self.frame - start) % input.len());
                channel.iter_mut().zip(looped).for_each(|(sample, input)| *sample = *input);
            }
        }
        let mut keep = |frame, note| self.sent.push((self.frame + frame, note));
        self.instrument.process_sending(&mut audio.left, &mut audio.right, &mut keep);
        self.frame += frames;
        audio
    }

    /// The engine's state.
    pub fn picture(&self) -> Box<dyn Picture> {
        let mut picture = self.descriptor.blank_picture();
        self.instrument.draw(picture.as_mut());
        picture
    }
}

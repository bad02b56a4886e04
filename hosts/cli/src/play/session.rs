//! The main thread's side of `imago play`: what is playing, what the keys have done to it, and reloading.

use std::path::PathBuf;

use anyhow::Result;
use imago_core::{Monitor, Setup};
use imago_inspect::Label;
use imago_score::ScorePicture;

use super::deck::{self, Act, Deck, Order, Remote};
use super::keys::Key;
use super::knobs::{self, Knob};
use super::watch::Watch;
use crate::args::RenderArgs;
use crate::check::shell_word;
use crate::render::{self, Performance};
use crate::subject::Subject;

pub struct Session {
    args: RenderArgs,
    pub subject: Subject,
    pub knobs: Vec<Knob>,
    pub chosen: usize,
    /// As the file and the flags have them.
    starts: Vec<f32>,
    pub values: Vec<f32>,
    /// The MIDI file or the sample has changed, and has not been taken up yet.
    needs_restart: bool,
    pub rate_hz: u32,
    pub remote: Remote,
    pub monitor: Monitor,
    pub watch: Watch,
    label: Label,
}

fn perform(subject: &Subject, args: &RenderArgs, label: &Label) -> Result<Performance> {
    let publish =
        |instrument| imago_inspect::publish(instrument, subject.instrument(), "play", label.clone());
    let performance = render::perform_through(subject, args, publish)?;
    label.describe(subject.preset.attachment.as_ref());
    Ok(performance)
}

fn files(subject: &Subject, args: &RenderArgs) -> Vec<PathBuf> {
    let sources = subject.preset.attachment.iter().flat_map(|it| it.content().source_files());
    [&subject.file, &args.midi, &args.sample].into_iter().flatten().cloned().chain(sources).collect()
}

impl Session {
    pub fn start(subject: Subject, args: RenderArgs) -> Result<(Self, Deck)> {
        let watch = Watch::new(files(&subject, &args));
        let starts = render::starting_values(&subject, &args)?;
        let label = Label::default();
        let performance = perform(&subject, &args, &label)?;
        let rate_hz = performance.script().rate_hz;
        let (act, monitor) = Act::new(subject.instrument(), performance);
        let (deck, remote) = deck::new(act, rate_hz);
        let (knobs, values, chosen, needs_restart) = (knobs::of(&subject), starts.clone(), 0, false);
        Ok((
            Self {
                args,
                subject,
                knobs,
                chosen,
                starts,
                values,
                needs_restart,
                rate_hz,
                remote,
                monitor,
                watch,
                label,
            },
            deck,
        ))
    }

    /// Where a score's seek, return or LFO has a control now, as a value of its parameter.
    pub fn position(&self, knob: &Knob) -> Option<f32> {
        let picture = self.monitor.picture().get::<ScorePicture>()?;
        Some(knob.control.as_ref()?.to_slot(picture.controls[knob.index]))
    }

    /// What a knob shows. One that returns has no setting of its own.
    pub fn value(&self, knob: &Knob) -> f32 {
        self.position(knob).filter(|_| knob.returns()).unwrap_or(self.values[knob.index])
    }

    /// Returns a line on what was set, if anything.
    pub fn press(&mut self, key: Key) -> Option<String> {
        let (count, knob) = (self.knobs.len(), self.knobs.get(self.chosen)?);
        match key {
            Key::Up | Key::Letter('k') => self.chosen = (self.chosen + count - 1) % count,
            Key::Down | Key::Letter('j') => self.chosen = (self.chosen + 1) % count,
            _ => {}
        }
        let value = knob.after(key, self.value(knob), self.starts[knob.index])?;
        self.values[knob.index] = value;
        self.remote.send(Order::Set(knob.index, value));
        Some(format!("{} = {}", knob.name(), knob.format(value)))
    }

    fn moved_knobs(&self) -> impl Iterator<Item = &Knob> {
        self.knobs.iter().filter(|knob| !knob.returns() && self.values[knob.index] != self.starts[knob.index])
    }

    /// What the keys have changed, as `--set` flags.
    pub fn flags(&self) -> Option<String> {
        let setting = |knob: &Knob| {
            format!("{}={}", knob.name(), knob.format(self.values[knob.index]).replace(' ', ""))
        };
        let flags: Vec<_> =
            self.moved_knobs().map(|knob| format!("--set {}", shell_word(&setting(knob)))).collect();
        (!flags.is_empty()).then(|| flags.join(" "))
    }

    /// Reads everything again. After an error, nothing has changed.
    pub fn reload(&mut self, saved: &[PathBuf]) -> Result<()> {
        self.needs_restart |=
            [&self.args.midi, &self.args.sample].into_iter().flatten().any(|it| saved.contains(it));
        let subject = super::find(&self.args)?;
        let (instrument, knobs) = (subject.instrument(), knobs::of(&subject));
        let starts = render::starting_values(&subject, &self.args)?;
        let is_same_instrument = instrument.id == self.subject.instrument().id;

        // What the keys have moved stays, unless the file has moved it too.
        let mut values = starts.clone();
        for old in self.moved_knobs().filter(|_| is_same_instrument) {
            let is_same =
                |new: &&Knob| new.name() == old.name() && starts[new.index] == self.starts[old.index];
            knobs.iter().find(is_same).inspect(|new| values[new.index] = self.values[old.index]);
        }
        let has_other_slots = !knobs.iter().map(Knob::name).eq(self.knobs.iter().map(Knob::name));
        if self.needs_restart || !is_same_instrument || has_other_slots && !self.args.automate.is_empty() {
            let mut performance = perform(&subject, &self.args, &self.label)?;
            values.iter().enumerate().for_each(|(index, &value)| performance.instrument().set(index, value));
            let act;
            (act, self.monitor) = Act::new(instrument, performance);
            self.remote.send(Order::Replace(act));
        } else {
            for (index, &value) in
                values.iter().enumerate().filter(|(index, value)| self.values[*index] != **value)
            {
                self.remote.send(Order::Set(index, value));
            }
            if instrument.preset_form().is_some() {
                let setup = Setup::new(self.rate_hz as f32);
                self.label.describe(subject.preset.attachment.as_ref());
                self.remote.send(Order::Attach(instrument.prepare(subject.preset.attachment.clone(), setup)));
            }
        }

        let chosen = self.knobs.get(self.chosen).map(Knob::name);
        self.chosen = knobs.iter().position(|knob| Some(knob.name()) == chosen).unwrap_or(0);
        self.watch.follow(files(&subject, &self.args));
        (self.subject, self.knobs, self.starts, self.values, self.needs_restart) =
            (subject, knobs, starts, values, false);
        Ok(())
    }
}

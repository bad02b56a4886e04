//! What is known of an instrument before it plays.

use std::fmt;
use std::ops::RangeInclusive;

use imago_dsp::simd::Level;

use crate::player::{EffectPlayer, Player};
use crate::text::{nearest, same_name};
use crate::{
    Attachment, AttachmentKind, Effect, Engine, Instrument, Page, Param, ParamSet, Parcel, Picture,
    PresetForm,
};

/// Whether something makes sound or changes it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Instrument,
    Effect,
}

/// What stays fixed for the life of an instance.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Setup {
    pub rate_hz: f32,
    /// The vector instructions to use.
    pub level: Level,
}

impl Setup {
    /// The sample rates that an instance can have.
    pub const RATES_HZ: RangeInclusive<f32> = 1000.0..=768_000.0;

    /// For a sample rate, held within [`RATES_HZ`](Self::RATES_HZ), and the best vectors that this CPU has.
    pub fn new(rate_hz: f32) -> Self {
        Self { rate_hz: rate_hz.max(*Self::RATES_HZ.start()).min(*Self::RATES_HZ.end()), level: Level::new() }
    }

    /// With another vector level.
    pub fn with_level(self, level: Level) -> Self {
        Self { level, ..self }
    }
}

/// An instrument's names, its parameter table and the means to create it.
pub struct Descriptor {
    /// What scripts and presets call it. It never changes.
    pub id: &'static str,
    pub name: &'static str,
    pub summary: &'static str,
    pub kind: Kind,
    /// Whether [`Instrument::process_sending`] ever sends a note.
    pub sends_notes: bool,
    /// In panel order.
    pub params: &'static [Param],
    /// For a controller's eight knobs.
    pub pages: &'static [Page],
    /// What it can play besides what is built in.
    pub attachment: Option<AttachmentKind>,
    pub(crate) create: fn(Setup) -> Box<dyn Instrument>,
    pub(crate) blank_picture: fn() -> Box<dyn Picture>,
}

/// A parameter id that an instrument does not have.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[error("{0}")]
pub struct UnknownParam(String);

impl Descriptor {
    /// Describes the instrument that an engine makes.
    pub const fn new<E: Engine>(id: &'static str, name: &'static str, summary: &'static str) -> Self {
        let create = |setup| -> Box<dyn Instrument> { Box::new(Player::<E>::new(setup)) };
        Self::of_instrument::<E::Picture>(id, name, summary, Kind::Instrument, E::Params::TABLE, create)
    }

    /// Describes an effect.
    pub const fn effect<E: Effect>(id: &'static str, name: &'static str, summary: &'static str) -> Self {
        let create = |setup| -> Box<dyn Instrument> { Box::new(EffectPlayer::<E>::new(setup)) };
        let plain =
            Self::of_instrument::<E::Picture>(id, name, summary, Kind::Effect, E::Params::TABLE, create);
        Self { sends_notes: E::SENDS_NOTES, ..plain }
    }

    /// Describes what implements [`Instrument`] by itself, and draws pictures of type `P`.
    pub const fn of_instrument<P: Picture + Default>(
        id: &'static str,
        name: &'static str,
        summary: &'static str,
        kind: Kind,
        params: &'static [Param],
        create: fn(Setup) -> Box<dyn Instrument>,
    ) -> Self {
        Self {
            id,
            name,
            summary,
            kind,
            sends_notes: false,
            params,
            pages: &[],
            attachment: None,
            create,
            blank_picture: || Box::new(P::default()),
        }
    }

    /// For an instrument that takes attachments.
    pub const fn with_attachment(self, kind: AttachmentKind) -> Self {
        Self { attachment: Some(kind), ..self }
    }

    /// For a picture that its type's `Default` cannot make.
    pub const fn with_picture(self, blank_picture: fn() -> Box<dyn Picture>) -> Self {
        Self { blank_picture, ..self }
    }

    /// A new instance with the default parameters. It allocates, so keep it off the audio thread.
    pub fn create(&self, setup: Setup) -> Box<dyn Instrument> {
        (self.create)(setup)
    }

    /// A new instance that plays an attachment.
    pub fn create_with(&self, attachment: Option<Attachment>, setup: Setup) -> Box<dyn Instrument> {
        let mut instrument = self.create(setup);
        if attachment.is_some() {
            instrument.attach(&mut self.prepare(attachment, setup));
        }
        instrument
    }

    /// Gets an attachment, or with `None` what is built in, ready for [`Instrument::attach`] of an instance
    /// with this setup. It allocates, so keep it off the audio thread.
    pub fn prepare(&self, attachment: Option<Attachment>, setup: Setup) -> Parcel {
        self.attachment.map_or(Parcel::new(()), |kind| (kind.prepare)(attachment, setup))
    }

    /// There if its presets hold an attachment.
    pub fn preset_form(&self) -> Option<PresetForm> {
        self.attachment?.presets
    }

    /// A picture for [`Instrument::draw`] to fill in.
    pub fn blank_picture(&self) -> Box<dyn Picture> {
        (self.blank_picture)()
    }

    /// Every parameter's default, in the table's order.
    pub fn defaults(&self) -> Vec<f32> {
        self.params.iter().map(|param| param.default).collect()
    }

    /// The place in the table of the parameter with exactly this id.
    pub fn index_of(&self, id: &str) -> Option<usize> {
        self.params.iter().position(|param| param.id == id)
    }

    /// Like [`index_of`](Self::index_of) for what a user typed: in any letter case, and with a suggestion
    /// when it is wrong.
    pub fn find_param(&self, typed: &str) -> Result<usize, UnknownParam> {
        Ok(self.find_aliased(typed, &[])?.0)
    }

    /// The same under an attachment's aliases. It also gives the alias, if that is what was typed.
    pub fn find_aliased<'a>(
        &self,
        typed: &str,
        aliases: &'a [crate::Alias],
    ) -> Result<(usize, Option<&'a crate::Alias>), UnknownParam> {
        if let Some(alias) = aliases.iter().find(|alias| same_name(&alias.id, typed)) {
            return Ok((alias.index, Some(alias)));
        }
        let index = self.params.iter().position(|param| same_name(param.id, typed));
        index.map(|index| (index, None)).ok_or_else(|| {
            let names: Vec<_> = aliases.iter().map(|alias| alias.id.as_str()).collect();
            let hint = match nearest(typed, self.params.iter().map(|param| param.id).chain(names.clone())) {
                Some(id) => format!("did you mean `{id}`?"),
                None if !names.is_empty() => format!("its controls are {}", names.join(", ")),
                None => format!("`imago params {}` lists them", self.id),
            };
            let shown: String = typed.chars().take(40).flat_map(char::escape_debug).collect();
            UnknownParam(format!("{} has no parameter `{shown}`; {hint}", self.name))
        })
    }
}

impl fmt::Debug for Descriptor {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(self.id)
    }
}

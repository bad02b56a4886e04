//! What a score needs of the catalogue, which depends on this crate and so hands it over as a type.

use std::path::Path;
use std::sync::Arc;

use imago_core::{AttachmentKind, Descriptor, Kind, ParamSet, Preset, PresetForm};

use crate::params::PAGES;
use crate::{Score, ScoreParams, ScorePicture, play, stored};

/// The instruments and presets that a score may name. `imago_catalog::Catalogue` implements it, and
/// `imago_catalog::SCORE` is its [`descriptor`].
pub trait Library: 'static {
    /// The one static that [`descriptor`] made for this library.
    fn score() -> &'static Descriptor;

    /// All that there are. Effects and Score itself are refused as tracks.
    fn instruments() -> Vec<&'static Descriptor>;

    /// An instrument's factory presets, and with `also_users` the user's after them.
    fn presets(instrument: &'static Descriptor, also_users: bool) -> Vec<Preset>;
}

/// A library as a value.
#[derive(Clone, Copy)]
pub(crate) struct Shelf {
    pub score: fn() -> &'static Descriptor,
    pub instruments: fn() -> Vec<&'static Descriptor>,
    pub presets: fn(&'static Descriptor, bool) -> Vec<Preset>,
}

impl Shelf {
    pub fn of<L: Library>() -> Self {
        Self { score: L::score, instruments: L::instruments, presets: L::presets }
    }

    /// Those that a track can have.
    pub fn players(self) -> Vec<&'static Descriptor> {
        let can_play = |it: &&Descriptor| it.kind == Kind::Instrument && it.id != (self.score)().id;
        (self.instruments)().into_iter().filter(can_play).collect()
    }
}

/// Score, for hosts.
pub const fn descriptor<L: Library>() -> Descriptor {
    Descriptor::of_instrument::<ScorePicture>(
        "score",
        "Score",
        "Adaptive pieces: instruments and stems whose form follows named controls",
        Kind::Instrument,
        ScoreParams::TABLE,
        |setup| play::create(&Score::starter::<L>(), setup),
    )
    .with_pages(PAGES)
    .with_picture(|| Box::new(ScorePicture::new(&Shelf::of::<L>().players())))
    .with_attachment(AttachmentKind {
        noun: "score",
        extensions: &["toml"],
        import: |path| Ok(Arc::new(Score::open::<L>(path).map_err(|error| error.to_string())?)),
        restore: |bytes| Ok(Arc::new(stored::restore(Shelf::of::<L>(), bytes)?)),
        prepare: |attachment, setup| match attachment.as_ref().and_then(|attachment| attachment.get()) {
            Some(score) => play::prepare(score, setup),
            None => play::prepare(&Score::starter::<L>(), setup),
        },
        presets: Some(PresetForm {
            read: |text, folder| {
                Ok(Score::parse::<L>(text, folder).map_err(|error| error.to_string())?.preset())
            },
            write: write_preset::<L>,
        }),
    })
}

fn write_preset<L: Library>(preset: &Preset) -> Result<String, String> {
    let attached = preset.attachment.as_ref().and_then(|attachment| attachment.get::<Score>());
    let score = attached.cloned().unwrap_or_else(Score::starter::<L>);
    if let Some((name, _)) = score.files().find(|(name, _)| Path::new(name).is_relative()) {
        return Err(format!("a preset would not find `{name}`; save the score beside its files instead"));
    }
    crate::read::retitled(&score.text_starting_at(&preset.values), preset).map_err(|error| error.to_string())
}

//! What games can play: the catalogue, its factory presets, and files in memory.

use std::sync::{LazyLock, OnceLock};

use imago_core::text::{nearest, same_name};
use imago_core::{Descriptor, Kind, Preset};

use crate::ErrorKind;
use crate::error::Result;

/// A game has nowhere to send notes, so what sends them is left out.
pub(crate) static OFFERS: LazyLock<Vec<Offer>> = LazyLock::new(|| {
    let playable = imago_catalog::ALL.iter().copied().filter(|descriptor| !descriptor.sends_notes);
    playable.map(Offer::new).collect()
});

pub(crate) struct Offer {
    pub descriptor: &'static Descriptor,
    presets: OnceLock<Vec<Preset>>,
}

impl Offer {
    pub const fn new(descriptor: &'static Descriptor) -> Self {
        Self { descriptor, presets: OnceLock::new() }
    }

    pub fn find(id: &str) -> Result<&'static Self> {
        OFFERS.iter().find(|offer| same_name(offer.descriptor.id, id)).ok_or_else(|| {
            let ids: Vec<_> = OFFERS.iter().map(|offer| offer.descriptor.id).collect();
            let hint = suggestion(id, &ids).unwrap_or_else(|| format!("; there are {}", ids.join(", ")));
            ErrorKind::NotFound.because(format_args!("games have no instrument `{}`{hint}", shown(id)))
        })
    }

    pub fn is_effect(&self) -> bool {
        self.descriptor.kind == Kind::Effect
    }

    /// Only the factory's: a game must sound the same on every player's machine.
    pub fn presets(&self) -> &[Preset] {
        self.presets.get_or_init(|| imago_catalog::factory_presets(self.descriptor))
    }

    pub fn preset(&self, name: &str) -> Result<&Preset> {
        self.presets().iter().find(|preset| same_name(&preset.name, name)).ok_or_else(|| {
            let names: Vec<_> = self.presets().iter().map(|preset| preset.name.as_str()).collect();
            let (owner, hint) = (self.descriptor.name, suggestion(name, &names).unwrap_or_default());
            ErrorKind::NotFound.because(format_args!("{owner} has no preset `{}`{hint}", shown(name)))
        })
    }

    /// Refuses another instrument's preset.
    pub fn accept(&self, preset: &Preset) -> Result {
        let (own, theirs) = (self.descriptor, preset.instrument);
        if own.id == theirs.id {
            return Ok(());
        }
        Err(ErrorKind::File.because(format_args!("the file is for {}, not {}", theirs.name, own.name)))
    }
}

pub(crate) fn read_bytes(bytes: &[u8]) -> Result<Preset> {
    imago_catalog::read_preset_bytes(bytes).map_err(|cause| ErrorKind::File.because(cause))
}

fn suggestion(typed: &str, names: &[&str]) -> Option<String> {
    nearest(typed, names.iter().copied()).map(|name| format!("; did you mean `{name}`?"))
}

fn shown(typed: &str) -> String {
    typed.chars().take(40).flat_map(char::escape_debug).collect()
}

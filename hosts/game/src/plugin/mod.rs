//! What FMOD's plugins and Unity's have in common.
//!
//! An engine sets every parameter when it creates a plugin, in an order of its own. So that this does not undo a
//! preset, a parameter overrides it only once it has left its default, and the order does not matter.

pub(crate) mod knobs;

use std::sync::Mutex;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::SeqCst;

use imago_core::Preset;
use knobs::{FILE, FIRST_OWN, KNOBS, Knob, PRESET, TEMPO};

use crate::error::Result;
use crate::instance::lock;
use crate::mailbox::Latest;
use crate::offer::{OFFERS, Offer};
use crate::{ErrorKind, Instance};

/// An engine tells `create` nothing of which plugin it means, so each has its own copy of the function.
macro_rules! for_each_offer {
    ($create:ident) => {
        $crate::plugin::for_each_offer!($create: 0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15)
    };
    ($create:ident: $($index:literal)*) => {
        [$($create::<$index>),*]
    };
}
pub(crate) use for_each_offer;

/// What engines list it as, and find it by in a saved project.
pub(crate) fn title(offer: &Offer) -> String {
    format!("Imago {}", offer.descriptor.name)
}

/// A byte each for the minor and patch numbers, under the major.
pub(crate) fn version() -> u32 {
    let numbers =
        [env!("CARGO_PKG_VERSION_MAJOR"), env!("CARGO_PKG_VERSION_MINOR"), env!("CARGO_PKG_VERSION_PATCH")];
    numbers.iter().fold(0, |version, number| version << 8 | number.parse().unwrap_or(0))
}

struct Setting {
    value: Latest,
    was_set: AtomicBool,
    has_moved: AtomicBool,
}

pub(crate) struct Plugin {
    pub instance: Instance,
    knobs: &'static [Knob],
    settings: Vec<Setting>,
    file: Mutex<Option<Preset>>,
}

impl Plugin {
    pub fn new(offer_index: usize, rate_hz: u32) -> Result<Self> {
        let knobs = &KNOBS[offer_index];
        let setting = |knob: &Knob| Setting {
            value: Latest::new(knob.param.default),
            was_set: false.into(),
            has_moved: false.into(),
        };
        Ok(Self {
            instance: Instance::of(&OFFERS[offer_index], rate_hz)?,
            knobs,
            settings: knobs.iter().map(setting).collect(),
            file: Mutex::new(None),
        })
    }

    pub fn knob(&self, index: i32) -> Result<(usize, &'static Knob)> {
        let found = usize::try_from(index).ok().and_then(|index| Some((index, self.knobs.get(index)?)));
        found.ok_or(ErrorKind::NotFound.saying("no parameter has that index"))
    }

    /// What the engine last set, which it may save. It is never a preset's value.
    pub fn get(&self, index: usize) -> f32 {
        self.settings[index].value.get()
    }

    /// Takes the nearest value that the knob can have. Only a change of preset allocates or waits.
    pub fn set(&self, index: usize, value: f32) -> Result {
        if value.is_nan() {
            return Err(ErrorKind::Argument.saying("the value is not a number"));
        }
        let (param, setting) = (&self.knobs[index].param, &self.settings[index]);
        let (value, before) = (param.clamp(value), setting.value.get());
        setting.value.put(value);
        setting.was_set.store(true, SeqCst);
        setting.has_moved.fetch_or(value != param.default, SeqCst);
        match index {
            PRESET if value != before => self.load(lock(&self.file).as_ref()),
            PRESET | FILE => Ok(()),
            TEMPO => self.instance.set_tempo(value),
            _ => {
                self.apply(index - FIRST_OWN);
                Ok(())
            }
        }
    }

    /// With `None`, goes back to the preset. After an error it plays on as before.
    pub fn set_file(&self, file: Option<Preset>) -> Result {
        let mut kept = lock(&self.file);
        if let Some(file) = &file {
            self.instance.offer.accept(file)?;
        }
        if file.is_some() || kept.is_some() {
            self.load(file.as_ref())?;
        }
        *kept = file;
        Ok(())
    }

    fn load(&self, file: Option<&Preset>) -> Result {
        let offer = self.instance.offer;
        let chosen = (self.get(PRESET) as usize).checked_sub(1).map(|index| &offer.presets()[index]);
        let mut preset = file.or(chosen).cloned().unwrap_or_else(|| Preset::new(offer.descriptor, ""));
        let aliases: Vec<_> = preset.attachment.iter().flat_map(|it| it.content().aliases()).collect();
        for (index, value) in preset.values.iter_mut().enumerate() {
            *value = self.overriding(index, aliases.iter().any(|it| it.index == index)).unwrap_or(*value);
        }
        self.instance.load(&preset)?;
        // The mixer's thread may have set some meanwhile.
        (0..preset.values.len()).for_each(|index| self.apply(index));
        Ok(())
    }

    fn apply(&self, index: usize) {
        if let Some(value) = self.overriding(index, self.instance.alias_ranges[index].get().is_some()) {
            self.instance.mailbox.values[index].put(value);
        }
    }

    /// A score's controls are the game's to set, so for them even a default counts.
    fn overriding(&self, index: usize, is_control: bool) -> Option<f32> {
        let Setting { value, was_set, has_moved } = &self.settings[FIRST_OWN + index];
        (if is_control { was_set } else { has_moved }).load(SeqCst).then(|| value.get())
    }
}

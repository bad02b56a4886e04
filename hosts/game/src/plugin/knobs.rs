//! The parameters that FMOD and Unity show: a preset, a file, a tempo, and then the instrument's own.

use std::sync::LazyLock;

use imago_core::Param;

use crate::mailbox::{SONG_BPM, starting_value};
use crate::offer::{OFFERS, Offer};
use crate::params::choices_of;

pub(crate) const PRESET: usize = 0;
pub(crate) const FILE: usize = 1;
pub(crate) const TEMPO: usize = 2;
pub(crate) const FIRST_OWN: usize = 3;
/// Unity has no data parameters, so there a file goes by a number.
pub(crate) const MOST_FILES: usize = 99;

/// For each offer.
pub(crate) static KNOBS: LazyLock<Vec<Vec<Knob>>> = LazyLock::new(|| OFFERS.iter().map(knobs).collect());

pub(crate) struct Knob {
    pub param: Param,
    /// The names of its values from the lowest up, if it has any.
    pub choices: Vec<&'static str>,
}

impl Knob {
    fn new(mut param: Param) -> Self {
        param.default = starting_value(&param);
        Self { choices: choices_of(&param).into(), param }
    }

    fn number(id: &'static str, highest: usize, help: &'static str) -> Self {
        let mut param = Param::integer(id, 0, highest as i32, 0);
        (param.id, param.help) = (id, help);
        Self::new(param)
    }

    pub fn show(&self, value: f32) -> String {
        let name = self.choices.get((value - self.param.min) as usize);
        name.map_or_else(|| self.param.format(value), |&name| name.into())
    }
}

fn knobs(offer: &'static Offer) -> Vec<Knob> {
    let names = offer.presets().iter().map(|preset| preset.name.as_str());
    let help = "A factory preset. Parameters that have never left their defaults follow it.";
    let preset = Knob {
        choices: ["none"].into_iter().chain(names).collect(),
        ..Knob::number("preset", offer.presets().len(), help)
    };
    let file =
        Knob::number("file", MOST_FILES, "A preset, score or patch of your own. It replaces the preset.");
    let own = offer.descriptor.params.iter().copied().map(Knob::new);
    [preset, file, Knob::new(SONG_BPM)].into_iter().chain(own).collect()
}

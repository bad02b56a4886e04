//! Every instrument and its presets, for the hosts.

mod favourites;
mod memory;
mod score;
mod user_presets;

use std::collections::BTreeMap;
use std::sync::{LazyLock, OnceLock};

use imago_core::text::same_name;
use imago_core::{Descriptor, Preset};

pub use memory::read_preset_bytes;
pub use score::{Catalogue, SCORE};
pub use user_presets::{
    PresetFileError, PresetFolder, UserPreset, read_preset_file, user_preset_folder, user_presets,
};

/// Every instrument and effect that has a panel and presets.
pub static ALL: &[&Descriptor] = &[
    &imago_bob::BOB,
    &imago_k88::K88,
    &imago_modnet::MODNET,
    &imago_weather::WEATHER,
    &imago_stack::STACK,
    &imago_wobble::WOBBLE,
    &imago_vocoder::VOCODER,
    &SCORE,
];

/// Each instrument's factory presets, joined and deflated for the sake of games.
static FACTORY_PRESETS: &[(&str, &[u8])] = include!(concat!(env!("OUT_DIR"), "/presets.rs"));

/// The instrument with this id, in any letter case.
pub fn find(id: &str) -> Option<&'static Descriptor> {
    ALL.iter().copied().find(|descriptor| same_name(descriptor.id, id))
}

/// The presets that ship with an instrument, by category and then by name.
pub fn factory_presets(descriptor: &Descriptor) -> Vec<Preset> {
    // Read once, since every panel and every track of every score looks among them.
    static KEPT: LazyLock<BTreeMap<&str, OnceLock<Vec<Preset>>>> =
        LazyLock::new(|| ALL.iter().map(|instrument| (instrument.id, OnceLock::new())).collect());
    KEPT.get(descriptor.id)
        .map_or_else(Vec::new, |kept| kept.get_or_init(|| read_factory_presets(descriptor)).clone())
}

fn read_factory_presets(descriptor: &Descriptor) -> Vec<Preset> {
    // A test reads every file and counts them, so none is ever dropped here.
    let packed = FACTORY_PRESETS.iter().find(|(id, _)| *id == descriptor.id);
    let texts =
        packed.and_then(|(_, bytes)| miniz_oxide::inflate::decompress_to_vec(bytes).ok()).unwrap_or_default();
    let mut presets: Vec<Preset> = String::from_utf8_lossy(&texts)
        .split('\0')
        .filter_map(|text| Preset::parse(text, ALL).ok())
        .collect();
    presets.sort_by(|a, b| (&a.category, &a.name).cmp(&(&b.category, &b.name)));
    presets
}

//! Score, which plays the rest of the catalogue.

use imago_core::{Descriptor, Preset};
use imago_score::Library;

/// What a score may name.
pub struct Catalogue;

/// Score, for hosts.
pub static SCORE: Descriptor = imago_score::descriptor::<Catalogue>();

impl Library for Catalogue {
    fn score() -> &'static Descriptor {
        &SCORE
    }

    fn instruments() -> Vec<&'static Descriptor> {
        crate::ALL.to_vec()
    }

    fn presets(instrument: &'static Descriptor, also_users: bool) -> Vec<Preset> {
        let users = if also_users { crate::user_presets(instrument) } else { Vec::new() };
        let users = users.into_iter().flatten().map(|user| user.preset);
        crate::factory_presets(instrument).into_iter().chain(users).collect()
    }
}

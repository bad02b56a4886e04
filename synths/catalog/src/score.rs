//! Score, which plays the rest of the catalogue.

use std::collections::BTreeMap;
use std::sync::{LazyLock, OnceLock};

use imago_core::{Descriptor, Preset};
use imago_score::Library;

/// What a score may name.
pub struct Catalogue;

/// Score, for hosts.
pub static SCORE: Descriptor = imago_score::descriptor::<Catalogue>();

/// Read once for each instrument, since every track of every score looks among them.
static FACTORY: LazyLock<BTreeMap<&str, OnceLock<Vec<Preset>>>> =
    LazyLock::new(|| crate::ALL.iter().map(|instrument| (instrument.id, OnceLock::new())).collect());

impl Library for Catalogue {
    fn score() -> &'static Descriptor {
        &SCORE
    }

    fn instruments() -> Vec<&'static Descriptor> {
        crate::ALL.to_vec()
    }

    fn presets(instrument: &'static Descriptor, also_users: bool) -> Vec<Preset> {
        let factory =
            FACTORY.get(instrument.id).map(|kept| kept.get_or_init(|| crate::factory_presets(instrument)));
        let users = if also_users { crate::user_presets(instrument) } else { Vec::new() };
        let users = users.into_iter().flatten().map(|user| user.preset);
        factory.into_iter().flatten().cloned().chain(users).collect()
    }
}

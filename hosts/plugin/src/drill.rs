//! Panics on purpose, so that the tests can see what a panic does in the library that ships.

use crate::params::HostParams;

/// Names the part that is to panic: `engine` or `editor`.
const VARIABLE: &str = "IMAGO_DRILL";
/// Only instances with this seed take part.
const SEED: f32 = 13.0;

pub(crate) struct Drill(Option<&'static str>);

impl Drill {
    pub(crate) fn of(part: &'static str) -> Self {
        Self(std::env::var_os(VARIABLE).filter(|wanted| wanted == part).map(|_| part))
    }

    pub(crate) fn run(&self, params: &HostParams) {
        let Some((part, seed)) = self.0.and_then(|part| Some((part, params.descriptor.index_of("seed")?)))
        else {
            return;
        };
        let seed = params.descriptor.params[seed].denormalize(params.list[seed].place());
        assert!(seed != SEED, "{VARIABLE} asked the {part} to fail");
    }
}

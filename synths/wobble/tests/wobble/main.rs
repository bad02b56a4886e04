//! Wobble, measured from its sound.

mod pitch;
mod transparency;

use imago_core::Setup;
use imago_testkit::{Audio, Rig};
use imago_wobble::WOBBLE;

/// With all three depths at 0 unless the settings say otherwise.
fn wobble(rate_hz: f32, input: Audio, settings: &str) -> Rig {
    let mut rig = Rig::with_setup(&WOBBLE, Setup::new(rate_hz), "wow_cents=0 flutter_cents=0 drift_cents=0");
    rig.set(settings).feed(input);
    rig
}

fn tone(rate_hz: f32, hz: f32, settings: &str) -> Rig {
    wobble(rate_hz, Audio::sines(&[hz], 0.5, rate_hz, 1.0), settings)
}

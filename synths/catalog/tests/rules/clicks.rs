//! Parameters are smoothed, and switches, preset changes and stolen voices do not click.

use imago_core::{Descriptor, Preset};
use imago_testkit::{Rig, peak, roughness};

use crate::{assert_none, chord, instruments, playing, sounds, usual};

/// A cut in a wave of this peak level has a roughness of up to twice that. This part of it is 34 dB less.
const CLICK: f32 = 0.04;

/// The sounds in which a click would stand out most.
fn smoothest(descriptor: &'static Descriptor) -> Vec<Preset> {
    let mut rated: Vec<(f32, Preset)> = Vec::new();
    for preset in sounds(descriptor) {
        let audio = playing(&preset, usual()).render(3.0);
        if peak(audio.during(1.0..1.05)) > 0.02 {
            rated.push((roughness(&audio.left) / audio.peak(), preset));
        }
    }
    rated.sort_by(|a, b| a.0.total_cmp(&b.0));
    assert!(
        rated.len() >= 3 && rated[0].0 < CLICK / 2.0,
        "{} has no sound smooth enough to judge by",
        descriptor.id
    );
    rated.into_iter().take(3).map(|(_, preset)| preset).collect()
}

/// Makes a change after a second. Gives the roughness, as a part of the peak level, if the change is
/// much rougher than the sounds before and after it.
fn click(rig: &mut Rig, change: impl FnOnce(&mut Rig)) -> Option<f32> {
    let before = rig.render(1.003);
    change(rig);
    let audio = before.then(rig.render(1.0));
    let ordinary = roughness(audio.during(0.0..1.0)).max(roughness(audio.during(1.06..2.0)));
    let found = roughness(audio.during(1.0..1.06));
    (found > 3.0 * ordinary + CLICK * audio.peak()).then(|| found / audio.peak())
}

#[test]
fn the_detector_finds_a_cut() {
    for descriptor in instruments() {
        let found =
            |preset: &Preset| click(&mut playing(preset, usual()), |rig| rig.instrument.reset()).is_some();
        assert!(smoothest(descriptor).iter().any(found), "{}", descriptor.id);
    }
}

#[test]
fn no_parameter_clicks_when_it_jumps_to_either_end() {
    let mut findings = Vec::new();
    for descriptor in instruments() {
        for preset in smoothest(descriptor) {
            for (index, param) in descriptor.params.iter().enumerate() {
                // Seed 0 would make the test differ from run to run.
                let low = if param.id == "seed" { 2.0 } else { param.min };
                for value in [low, param.max] {
                    if let Some(size) =
                        click(&mut playing(&preset, usual()), |rig| rig.instrument.set(index, value))
                    {
                        findings.push(format!(
                            "{}: {}, {}={value}: {size:.3}",
                            descriptor.id, preset.name, param.id
                        ));
                    }
                }
            }
        }
    }
    assert_none(&findings);
}

/// A preset that brings its own content strikes held notes again, and a drum is meant to be that rough.
fn own_attack(preset: &Preset) -> f32 {
    let audio = preset.attachment.as_ref().map(|_| playing(preset, usual()).render(0.06));
    audio.map_or(0.0, |audio| roughness(&audio.left) / audio.peak() + CLICK)
}

#[test]
fn no_preset_change_clicks() {
    let mut findings = Vec::new();
    for descriptor in instruments() {
        for smooth in smoothest(descriptor) {
            for other in sounds(descriptor) {
                for (from, to) in [(&smooth, &other), (&other, &smooth)] {
                    let found = click(&mut playing(from, usual()), |rig| _ = rig.load(to));
                    if let Some(size) = found.filter(|&size| size > own_attack(to)) {
                        findings.push(format!("{}: {} to {}: {size:.3}", descriptor.id, from.name, to.name));
                    }
                }
            }
        }
    }
    assert_none(&findings);
}

#[test]
fn stolen_voices_and_restarts_do_not_click() {
    for descriptor in instruments() {
        for preset in smoothest(descriptor) {
            let mut rig = Rig::new(descriptor, "");
            rig.feed(chord(usual()));
            (40..60).fold(rig.load(&preset), Rig::press);
            let stolen = click(&mut rig, |rig| _ = (41..61).fold(rig, Rig::press));
            let restarted = click(&mut rig, |rig| _ = rig.locate(120.0, 0.0));
            let silenced = click(&mut rig, |rig| _ = rig.control(120, 0));
            assert_eq!([stolen, restarted, silenced], [None; 3], "{}: {}", descriptor.id, preset.name);
        }
    }
}

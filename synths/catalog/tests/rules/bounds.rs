//! No parameter value or input gives NaN, infinity, a subnormal number or a runaway level.

use imago_core::{Dice, Event, NoteMatch, Setup, Transport};
use imago_testkit::{Rig, peak};

use crate::performance::{DIMENSIONS, Performance};
use crate::{chord, instruments, usual};

/// 24 dB over full scale: sixteen voices with every level at its highest stay below it.
const RUNAWAY: f32 = 16.0;

#[track_caller]
fn assert_sane(signal: &[f32], what: &str) {
    assert!(peak(signal) < RUNAWAY, "{what}: a peak of {}", peak(signal));
    assert!(!signal.iter().any(|sample| sample.is_subnormal()), "{what}: a subnormal number");
}

#[test]
fn an_unruly_performance_stays_in_bounds_at_any_rate() {
    for descriptor in instruments() {
        for (seed, rate_hz) in
            (100..136).zip([22_050.0, 48_000.0, 192_000.0, 1000.0, 768_000.0, 44_100.0].iter().cycle())
        {
            let mut instrument = descriptor.create(Setup::new(*rate_hz));
            let output = Performance::new(descriptor, seed, 150_000).render(instrument.as_mut(), || 512);
            assert_sane(&output, &format!("{}, performance {seed}", descriptor.id));
        }
    }
}

#[test]
fn corners_of_the_parameter_space_stay_in_bounds() {
    for descriptor in instruments() {
        for seed in 0..150 {
            let mut dice = Dice::new(seed, 0);
            let mut rig = Rig::new(descriptor, "");
            rig.feed(chord(usual()));
            let share_at_max = [0.5, 0.8, 0.2][seed as usize % 3];
            for (index, param) in descriptor.params.iter().enumerate().filter(|(_, param)| param.in_presets) {
                let high = seed == 0 || seed != 1 && dice.roll(share_at_max);
                rig.instrument.set(index, if high { param.max } else { param.min });
            }
            let audio = (0..16).map(|note| 127 - 8 * note - note / 2).fold(&mut rig, Rig::press).render(0.6);
            assert_sane(&[audio.left, audio.right].concat(), &format!("{}, corner {seed}", descriptor.id));
        }
    }
}

#[test]
fn nonsense_from_a_host_is_harmless() {
    for descriptor in instruments() {
        for nonsense in [f32::NAN, f32::INFINITY, f32::NEG_INFINITY, f32::MAX, -1e-42] {
            let mut rig = Rig::with_setup(descriptor, usual(), "");
            rig.press(60).render(0.05);
            rig.send(Event::NoteOn { channel: 255, key: 255, velocity: nonsense, id: Some(i32::MIN) });
            rig.send(Event::Bend { channel: 0, value: nonsense }).control(1, 255).control(255, 255);
            let notes = NoteMatch::default();
            rig.control(101, 0)
                .control(100, 6)
                .control(6, 255)
                .send(Event::Pressure { channel: 255, value: nonsense });
            for dimension in DIMENSIONS {
                rig.send(Event::Expression { notes, dimension, value: nonsense });
            }
            for index in (0..=descriptor.params.len()).chain([usize::MAX]) {
                for notes in [None, Some(notes)] {
                    rig.send(Event::Modulation { notes, index, offset: nonsense });
                }
            }
            rig.instrument.set_transport(Transport {
                playing: true,
                bpm: nonsense.into(),
                beats: Some(nonsense.into()),
            });
            (0..=descriptor.params.len()).for_each(|index| rig.instrument.set(index, nonsense));
            let (mut left, mut right) = (vec![nonsense; 24_000], vec![nonsense; 24_000]);
            rig.instrument.process(&mut left, &mut right);
            assert_sane(&[left, right].concat(), &format!("{}, {nonsense}", descriptor.id));
        }
    }
}

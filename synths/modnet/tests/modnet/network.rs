//! Patches against their formulas.

use std::f64::consts::TAU;

use imago_core::{Dice, Setup};
use imago_dsp::simd::levels;
use imago_modnet::{Network, OPERATORS, Patch};
use imago_testkit::{RATES_HZ, amplitude_at, db, difference_db, peak};

use crate::{MIDDLE_C_HZ, bessel, play};

/// The first operator is heard.
fn patch(frequencies_hz: &[f32]) -> Patch {
    let mut patch = Patch::default();
    patch.offsets_hz[..frequencies_hz.len()].copy_from_slice(frequencies_hz);
    patch.levels[0] = 1.0;
    patch
}

fn render(patch: &Patch, setup: Setup, frames: usize) -> Vec<f32> {
    let mut output = vec![0.0; frames];
    Network::new(setup).render(patch, 0.0, &mut output);
    output
}

/// The worst error, in dB, among pairs of a frequency and its amplitude.
fn worst_db(patch: &Patch, rate_hz: f32, lines: impl Iterator<Item = (f32, f32)>) -> f32 {
    let output = render(patch, Setup::new(rate_hz), rate_hz as usize / 4);
    let errors = lines.map(|(hz, amplitude)| db(amplitude_at(&output, hz, rate_hz) / amplitude.abs()).abs());
    errors.reduce(f32::max).expect("some lines")
}

#[test]
fn two_operators_have_bessels_sidebands() {
    let mut worst: f32 = 0.0;
    for (rate_hz, index) in
        RATES_HZ.into_iter().flat_map(|rate_hz| [0.5, 2.0, 5.0].map(|index| (rate_hz, index)))
    {
        let mut patch = patch(&[4000.0, 310.0]);
        patch.fm[0][1] = index;
        let lines = (-10..=10).map(|order| (4000.0 + 310.0 * order as f32, bessel(order, index)));
        worst = worst.max(worst_db(&patch, rate_hz, lines.filter(|(_, amplitude)| amplitude.abs() > 1e-3)));
    }
    println!("FM sidebands: within {worst:.4} dB");
    assert!(worst < 0.05);
}

#[test]
fn am_has_two_sidebands_of_half_its_depth() {
    let mut worst: f32 = 0.0;
    for (rate_hz, depth) in RATES_HZ.into_iter().zip([0.1, 0.5, 1.0, 2.0, -0.7]) {
        let mut patch = patch(&[1000.0, 170.0]);
        patch.am[0][1] = depth;
        worst = worst.max(worst_db(
            &patch,
            rate_hz,
            [(830.0, depth / 2.0), (1000.0, 1.0), (1170.0, depth / 2.0)].into_iter(),
        ));
    }
    println!("AM sidebands: within {worst:.4} dB");
    assert!(worst < 0.05);
}

#[test]
fn feedback_is_three_substitutions_into_its_equation_at_every_rate() {
    for (rate_hz, index) in RATES_HZ.into_iter().zip([0.2, 0.4, 0.8, 1.4, -0.5]) {
        let mut patch = patch(&[500.0]);
        patch.fm[0][0] = index;
        let direct = (0..1000).map(|frame| {
            let phase = TAU * 500.0 * f64::from(frame) / f64::from(rate_hz);
            (0..3).fold(phase.sin(), |y, _| (phase + f64::from(index) * y).sin()) as f32
        });
        let error_db = difference_db(&render(&patch, Setup::new(rate_hz), 1000), &direct.collect::<Vec<_>>());
        assert!(error_db < -80.0, "{error_db} dB at {rate_hz} Hz");
    }
}

#[test]
fn the_four_operator_example_matches_a_direct_calculation_however_it_is_numbered() {
    let hz = [220.0, 330.0, 97.0, 661.0];
    let direct = (0..4800).map(|frame| {
        let [a, b, c, d] = hz.map(|hz| TAU * f64::from(hz) * f64::from(frame) / 48_000.0);
        (a + 1.5 * (b + 0.8 * c.sin()).sin() + 0.6 * d.sin()).sin() as f32
    });
    let direct: Vec<f32> = direct.collect();
    for places @ [a, b, c, d] in [[0, 1, 2, 3], [15, 9, 4, 0], [5, 2, 11, 7]] {
        let mut patch = Patch::default();
        places.into_iter().zip(hz).for_each(|(place, hz)| patch.offsets_hz[place] = hz);
        (patch.fm[a][b], patch.fm[b][c], patch.fm[a][d], patch.levels[a]) = (1.5, 0.8, 0.6, 1.0);
        for (name, level) in levels() {
            let error_db =
                difference_db(&render(&patch, Setup::new(48_000.0).with_level(level), 4800), &direct);
            println!("four operators at {places:?} on {name}: off by {error_db:.1} dB");
            assert!(error_db < -80.0);
        }
    }
}

fn full_patch(strength: f32) -> Patch {
    let (mut patch, mut dice) = (Patch::default(), Dice::new(1, 0));
    patch.offsets_hz.fill_with(|| 2000.0 * dice.unit());
    patch.levels.fill_with(|| dice.unit() / 16.0);
    for matrix in [&mut patch.fm, &mut patch.am] {
        matrix.as_flattened_mut().fill_with(|| strength * dice.bipolar());
    }
    patch
}

#[test]
fn two_full_matrices_give_the_solution_of_their_equations() {
    let patch = full_patch(0.08);
    let dot =
        |row: &[f32], y: &[f64]| row.iter().zip(y).map(|(&weight, y)| f64::from(weight) * y).sum::<f64>();
    let solved = (0..480).map(|frame| {
        let phase = |index: usize| TAU * f64::from(patch.offsets_hz[index]) * f64::from(frame) / 48_000.0;
        let y = (0..40).fold([0.0; OPERATORS], |y, _| {
            std::array::from_fn(|index| {
                (1.0 + dot(&patch.am[index], &y)) * (phase(index) + dot(&patch.fm[index], &y)).sin()
            })
        });
        dot(&patch.levels, &y) as f32
    });
    let error_db = difference_db(&render(&patch, Setup::new(48_000.0), 480), &solved.collect::<Vec<_>>());
    println!("full matrices: off by {error_db:.1} dB");
    assert!(error_db < -70.0);
    assert!(
        peak(&render(&full_patch(100.0), Setup::new(48_000.0), 4800)) < 4.0,
        "the strongest loops stay bounded"
    );
}

#[test]
fn a_changed_entry_moves_in_every_frame() {
    let (mut patch, mut network) = (patch(&[0.0, 0.0]), Network::new(Setup::new(48_000.0)));
    let mut output = [0.0; 32];
    // A quarter of a turn in the first span, and then standing still at the crest.
    patch.offsets_hz[1] = 250.0;
    network.render(&patch, 0.0, &mut output);
    patch.offsets_hz[1] = 0.0;
    network.render(&patch, 0.0, &mut output);
    patch.fm[0][1] = 1.0;
    network.render(&patch, 0.0, &mut output);
    for (frame, sample) in output.into_iter().enumerate() {
        assert!((sample - ((frame + 1) as f32 / 32.0).sin()).abs() < 1e-4, "frame {frame}: {sample}");
    }
}

#[test]
fn tower_and_ring_with_two_operators_are_plain_fm_and_am() {
    let ratio_db = |settings: &str, hz: f32| {
        let audio = play(&format!("operators=2 {settings}"), 0.6);
        let [line, carrier] = [hz, MIDDLE_C_HZ].map(|hz| amplitude_at(audio.during(0.1..0.6), hz, 48_000.0));
        db(line / carrier)
    };
    for order in [-3, -2, -1, 1, 2, 3] {
        let found = ratio_db(
            "a_algorithm=Tower a_param0=0.3 a_param1=0.1",
            (MIDDLE_C_HZ * (1.0 + 1.4 * order as f32)).abs(),
        );
        assert!(
            (found - db((bessel(order, 1.5) / bessel(0, 1.5)).abs())).abs() < 0.1,
            "sideband {order}: {found} dB"
        );
    }
    for side in [0.75, 1.25] {
        assert!(
            (ratio_db("a_algorithm=Ring a_param0=0.4 a_param1=0.5", side * MIDDLE_C_HZ) - db(0.4)).abs()
                < 0.1
        );
    }
}

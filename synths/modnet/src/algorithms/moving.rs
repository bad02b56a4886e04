//! Algorithms whose last operators are slow and move the others: Waving Chord, Choir and Pulsar.

use imago_dsp::semitones_to_ratio;

use super::{detuned, rise};
use crate::Patch;

/// Richness brightens an open fifth and grows it into a minor ninth. The waves' rates share no multiple.
pub(super) fn waving_chord(patch: &mut Patch, operators: usize, [richness, waves]: [f32; 2]) {
    // Each note's semitones, level, and the richness at which it starts to join.
    const NOTES: [(f32, f32, f32); 8] = [
        (0.0, 1.0, -1.0),
        (7.02, 0.8, -1.0),
        (12.04, 0.65, -1.0),
        (15.1, 0.65, 0.1),
        (22.05, 0.5, 0.35),
        (26.04, 0.42, 0.6),
        (19.0, 0.0, 0.0),
        (24.0, 0.0, 0.0),
    ];
    const WAVES_HZ: [f32; 4] = [0.311, 0.1937, 0.4703, 0.1201];
    for (note, (semitones, level, joins)) in NOTES.into_iter().enumerate() {
        let ratio = semitones_to_ratio(semitones);
        let index = (0.6 + 0.75 * richness) / ratio.sqrt().sqrt();
        let (_, modulator) = patch.pair(note, [ratio; 2], index, level * rise(richness, joins, joins + 0.35));
        patch.fm[modulator][modulator] = 0.55 + 0.3 * richness;
        // Slightly off its carrier, it makes the harmonics shimmer.
        patch.offsets_hz[modulator] = waves * (0.13 + 0.07 * note as f32);
    }
    let count = (operators / 4).max(usize::from(operators > 1));
    let first = operators - count;
    for (operator, hz) in (first..operators).zip(WAVES_HZ) {
        patch.slow(operator, hz * (0.2 + 1.5 * waves * waves));
    }
    for operator in (0..first).filter(|_| count > 0) {
        let note = operator / 2;
        // Neighbours swell against each other, and the root moves least, so the chord's level holds.
        let reach = if note == 0 || operator % 2 == 1 { 0.35 } else { 0.65 };
        let depth = waves * (2.0 - waves) * if note % 2 == 0 { reach } else { -reach };
        patch.am[operator][first + (note / 2 + operator % 2) % count] += depth;
        patch.am[operator][first + (note + 3) % count] += 0.45 * depth;
    }
}

/// The vowel runs from "oo" through "ah" to "ee". The crowd detunes the harmonics and makes them waver.
pub(super) fn choir(patch: &mut Patch, operators: usize, [vowel, crowd]: [f32; 2]) {
    // Each harmonic and its level in the three vowels, for a voice near middle C.
    const HARMONICS: [(f32, [f32; 3]); 7] = [
        (1.0, [1.0, 0.55, 1.0]),
        (3.0, [0.2, 1.0, 0.06]),
        (2.0, [0.55, 0.5, 0.3]),
        (4.0, [0.04, 0.7, 0.04]),
        (9.0, [0.01, 0.05, 0.4]),
        (11.0, [0.015, 0.16, 0.28]),
        (5.0, [0.01, 0.3, 0.03]),
    ];
    for (pair, (harmonic, [oo, ah, ee])) in HARMONICS.into_iter().enumerate() {
        let level = oo + (ah - oo) * rise(vowel, 0.0, 0.5) + (ee - ah) * rise(vowel, 0.5, 1.0);
        // The sidebands land beside the neighbouring harmonics, as other singers would.
        let ratios = [harmonic * detuned(pair, 9.0 * crowd), detuned(7 - pair, 2.0 + 30.0 * crowd)];
        patch.pair(pair, ratios, 0.3 + 0.6 * crowd, level);
    }
    let count = (operators / 4).min(2);
    let first = operators - count;
    for (wave, hz) in [4.87, 5.71].into_iter().enumerate().take(count) {
        patch.slow(first + wave, hz);
    }
    for operator in (0..first).filter(|_| count > 0) {
        patch.fm[operator][first + (operator / 2 + operator % 2) % count] =
            0.4 * crowd * patch.ratios[operator];
    }
}

/// Feedback turns each slow operator into a ramp that jumps up and sinks, so its harmonics are plucked.
pub(super) fn pulsar(patch: &mut Patch, operators: usize, [edge, speed]: [f32; 2]) {
    const HARMONICS: [f32; 8] = [1.0, 3.0, 2.0, 4.0, 6.0, 8.0, 5.0, 7.0];
    // Near 2 : 3 : 4 : 1, so that the cross-rhythm slowly turns.
    const BEATS: [f32; 4] = [1.0, 1.503, 1.996, 0.5007];
    for (pair, harmonic) in HARMONICS.into_iter().enumerate() {
        let ratio = harmonic * detuned(pair, 3.0);
        let level = if pair < 6 { harmonic.powf(-0.4) } else { 0.0 };
        patch.pair(pair, [ratio, 2.0 * ratio], (0.1 + 1.3 * edge) / harmonic.sqrt(), level);
    }
    let count = (operators / 4).max(usize::from(operators > 1));
    let first = operators - count;
    for (operator, beat) in (first..operators).zip(BEATS) {
        patch.slow(operator, beat * 0.25 * (5.0 * speed).exp2());
        patch.fm[operator][operator] = 0.5 + 0.4 * edge;
    }
    for operator in (0..first).filter(|_| count > 0) {
        patch.am[operator][first + operator / 2 % count] = 1.0;
    }
}

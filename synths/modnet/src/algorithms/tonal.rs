//! Algorithms for playing notes: Brass, Bells, Tines and Tower.

use super::{DETUNES, detuned, rise};
use crate::Patch;

/// Chowning's brass, a modulator at the carrier's frequency, whose feedback brings the upper harmonics:
/// a high index would bring them too, but would cancel the fundamental.
/// Blare also raises a formant of higher carriers. The section adds players in unison, then an octave below.
pub(super) fn brass(patch: &mut Patch, _: usize, [blare, section]: [f32; 2]) {
    let joins = |from: f32| rise(section, from, from + 0.4);
    // Each player's pitch, the harmonic that its carrier lies on, and its level.
    let players = [
        (1.0, 1.0, 1.0),
        (1.0, 1.0, 0.6 * joins(-0.05)),
        (1.0, 2.0, 0.25 * joins(-0.05) + 0.5 * blare),
        (0.5, 1.0, 0.6 * joins(0.5)),
        (0.5, 2.0, 0.5 * joins(0.6)),
        (1.0, 1.0, 0.55 * joins(0.0)),
        (1.0, 3.0, 0.6 * blare),
        (1.0, 5.0, 0.4 * blare * blare),
    ];
    for (player, (ratio, harmonic, level)) in players.into_iter().enumerate() {
        let tuned = ratio * detuned(player, 2.0 + 14.0 * section);
        let index = (0.6 + 1.15 * blare) * (1.0 + 0.25 * DETUNES[player]);
        let (_, modulator) = patch.pair(player, [harmonic * tuned, tuned], index, level);
        patch.fm[modulator][modulator] = 0.6 + 0.8 * blare;
    }
}

/// Stretch bends a harmonic chime, through a church bell at a half, into a gong.
pub(super) fn bells(patch: &mut Patch, _: usize, [clang, stretch]: [f32; 2]) {
    // Each partial's ratio in the chime, the bell and the gong, its level, and its modulator's ratio to it.
    const PARTIALS: [([f32; 3], f32, f32); 8] = [
        ([1.0, 1.0, 1.0], 1.0, 3.5),
        ([2.0, 2.0, 2.32], 0.7, 1.41),
        ([1.0, 1.19, 1.47], 0.6, 2.76),
        ([0.5, 0.5, 0.56], 0.45, 5.4),
        ([3.0, 3.01, 3.73], 0.45, 1.41),
        ([4.0, 4.17, 5.11], 0.32, 0.71),
        ([2.0, 2.51, 2.87], 0.3, 1.73),
        ([5.0, 5.43, 6.79], 0.22, 0.59),
    ];
    for (partial, ([chime, bell, gong], level, modulation)) in PARTIALS.into_iter().enumerate() {
        let ratio =
            chime + (bell - chime) * rise(stretch, 0.0, 0.5) + (gong - bell) * rise(stretch, 0.5, 1.0);
        let index = (0.1 + 1.2 * clang + 1.4 * clang * clang) / ratio.sqrt();
        let (carrier, _) = patch.pair(partial, [ratio, ratio * modulation], index, level);
        // A real bell is not quite round, so its partials beat.
        patch.offsets_hz[carrier] = 1.3 * DETUNES[partial];
    }
}

pub(super) fn tines(patch: &mut Patch, _: usize, [bark, tine]: [f32; 2]) {
    let body = 0.3 + 2.2 * bark;
    // The carrier's and modulator's ratios, the index and the level.
    let pairs = [
        ([1.0, 1.0], body, 1.0),
        ([1.0, 14.0], 1.1 * tine, 0.45),
        ([1.0, 7.0], 1.3 * tine, 0.4),
        ([2.0, 1.0], 0.6 * body, 0.15 + 0.2 * bark),
        ([1.0, 3.0], bark * bark, 0.25),
        ([4.0, 5.0], 0.5 * tine, 0.35 * tine),
        ([8.0, 1.0], 0.4, 0.2 * tine),
        ([3.0, 2.0], body, 0.2 * bark),
    ];
    for (pair, (ratios, index, level)) in pairs.into_iter().enumerate() {
        patch.pair(pair, ratios.map(|ratio| ratio * detuned(pair, 5.0)), index, level);
    }
}

/// In each four operators A to D, B modulates A, C modulates B, D modulates A, and only A is heard.
pub(super) fn tower(patch: &mut Patch, _: usize, [index, ratio]: [f32; 2]) {
    for (tower, (root, level)) in [(1.0, 1.0), (1.0, 0.55), (1.0, 0.55), (2.0, 0.35)].into_iter().enumerate()
    {
        let root = root * detuned([0, 1, 2, 6][tower], 7.0);
        let (a, b) = patch.pair(2 * tower, [root, root * (1.0 + 4.0 * ratio)], 5.0 * index, level);
        let (c, d) = (a + 2, a + 3);
        (patch.ratios[c], patch.ratios[d]) = (2.0 * root, root);
        (patch.fm[b][c], patch.fm[a][d]) = (index, index);
    }
}

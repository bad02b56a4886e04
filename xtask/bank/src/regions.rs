//! The bank's timbres. Neighbours are related, so that a sliding playhead hears a gradual change, and each
//! changes from its start to its end, so that the offset is a tone control within it.

use std::f64::consts::{PI, TAU};

use crate::additive::{Partial, Section, Take};

type Region = (&'static str, fn(&mut Take));

pub const REGIONS: [Region; 16] = [
    ("Strings", strings),
    ("Cellos", cellos),
    ("Choir", choir),
    ("Hum", hum),
    ("Flutes", flutes),
    ("Reeds", reeds),
    ("Horns", horns),
    ("Brass", brass),
    ("Sweep", sweep),
    ("Pulse", pulse),
    ("Organ", organ),
    ("Tines", tines),
    ("Glass", glass),
    ("Bells", bells),
    ("Gong", gong),
    ("Scrape", scrape),
];

/// A resonance: its centre and width in hertz, and its gain.
type Formant = [f64; 3];

const AH: [Formant; 4] =
    [[760.0, 190.0, 1.0], [1150.0, 200.0, 0.6], [2850.0, 320.0, 0.3], [3700.0, 400.0, 0.16]];
const OH: [Formant; 4] =
    [[480.0, 150.0, 1.0], [830.0, 170.0, 0.5], [2750.0, 300.0, 0.12], [3500.0, 380.0, 0.07]];
const OO: [Formant; 4] =
    [[320.0, 130.0, 1.0], [700.0, 160.0, 0.2], [2600.0, 300.0, 0.03], [3400.0, 380.0, 0.02]];
const EE: [Formant; 4] =
    [[310.0, 130.0, 1.0], [2100.0, 260.0, 0.3], [2900.0, 320.0, 0.25], [3800.0, 400.0, 0.14]];

const fn section(pairs: i32, detune_cents: f64, vibrato_cents: f64, shimmer: f64) -> Section {
    Section { pairs, detune_cents, vibrato_cents, shimmer }
}

fn between(from: f64, to: f64, time: f64) -> f64 {
    from + (to - from) * time
}

/// With equal time for each octave.
fn glide(from_hz: f64, to_hz: f64, time: f64) -> f64 {
    from_hz * (to_hz / from_hz).powf(time)
}

fn low_pass(hz: f64, cutoff_hz: f64, q: f64) -> f64 {
    let ratio = hz / cutoff_hz;
    1.0 / (1.0 - ratio * ratio).hypot(ratio / q)
}

fn resonances(hz: f64, formants: &[Formant]) -> f64 {
    formants
        .iter()
        .map(|[centre_hz, width_hz, gain]| gain / (1.0 + ((hz - centre_hz) / width_hz).powi(2)))
        .sum()
}

fn vowel(partial: Partial, from: [Formant; 4], to: [Formant; 4]) -> f64 {
    let formants: [Formant; 4] = std::array::from_fn(|index| {
        [0, 1, 2].map(|field| between(from[index][field], to[index][field], partial.time))
    });
    resonances(partial.hz, &formants) / partial.ratio.sqrt()
}

fn is_even(partial: Partial) -> bool {
    partial.ratio % 2.0 == 0.0
}

/// Adds partials, given as their ratio, their level, and how many times that falls by e over the region.
fn struck(take: &mut Take, section: Section, partials: &[[f64; 3]]) {
    for &[ratio, level, decay] in partials {
        take.partials(section, &[ratio], |partial| level * (-decay * partial.time).exp());
    }
}

/// Violins, from muted to open.
fn strings(take: &mut Take) {
    const BODY: [Formant; 4] =
        [[290.0, 70.0, 0.2], [500.0, 110.0, 0.8], [1080.0, 220.0, 0.5], [2600.0, 700.0, 1.0]];
    let body =
        |p: Partial| (0.5 + resonances(p.hz, &BODY)) * low_pass(p.hz, glide(1900.0, 6000.0, p.time), 0.6);
    take.harmonics(section(4, 11.0, 9.0, 0.4), |p| body(p) / p.ratio);
    take.breath(0.005, body);
}

/// A few dark, woody bows with a wide vibrato.
fn cellos(take: &mut Take) {
    const BODY: [Formant; 4] =
        [[420.0, 120.0, 1.0], [800.0, 90.0, 1.3], [1580.0, 160.0, 1.5], [3100.0, 500.0, 0.9]];
    take.harmonics(section(2, 6.0, 13.0, 0.3), |p| {
        let bow = 0.3 + (PI * p.ratio * between(0.19, 0.11, p.time)).sin().abs();
        bow * (0.3 + resonances(p.hz, &BODY)) * low_pass(p.hz, 3400.0, 0.6) / p.ratio.powf(1.15)
    });
}

/// From "ah" to "oh".
fn choir(take: &mut Take) {
    take.harmonics(section(4, 12.0, 15.0, 0.35), |p| vowel(p, AH, OH) + 0.25 / p.ratio.powi(3));
    take.breath(0.012, |p| vowel(p, AH, OH) * p.ratio.sqrt());
}

/// From "oo" to "ee".
fn hum(take: &mut Take) {
    take.harmonics(section(3, 9.0, 11.0, 0.3), |p| vowel(p, OO, EE));
    take.breath(0.01, |p| vowel(p, OO, EE) * p.ratio.sqrt());
}

/// Breathy, and more and more overblown.
fn flutes(take: &mut Take) {
    take.harmonics(section(1, 4.0, 7.0, 0.45), |p| {
        p.ratio.powf(between(-2.7, -1.7, p.time)) * if is_even(p) { between(0.6, 1.7, p.time) } else { 1.0 }
    });
    take.breath(0.016, |p| (0.35 + (PI * p.ratio).cos().powi(8)) * low_pass(p.hz, 2600.0, 0.6));
}

/// From hollow clarinets to nasal oboes.
fn reeds(take: &mut Take) {
    const BORE: [Formant; 2] = [[1200.0, 300.0, 2.2], [3000.0, 500.0, 1.4]];
    take.harmonics(section(1, 5.0, 4.0, 0.25), |p| {
        let evens = if is_even(p) { between(0.04, 1.0, p.time * p.time) } else { 1.0 };
        evens * (0.7 + p.time * resonances(p.hz, &BORE)) * low_pass(p.hz, 2800.0, 0.7) / p.ratio
    });
}

/// Round and far away, swelling a little.
fn horns(take: &mut Take) {
    take.harmonics(section(2, 7.0, 2.0, 0.2), |p| {
        (-p.ratio / between(1.3, 3.4, p.time)).exp() * (1.0 + resonances(p.hz, &[[500.0, 200.0, 0.7]]))
    });
}

/// A crescendo: the harder brass is blown, the more its high partials gain.
fn brass(take: &mut Take) {
    take.harmonics(section(3, 10.0, 4.0, 0.3), |p| {
        let bell = 1.0 + resonances(p.hz, &[[1250.0, 450.0, 0.9]]);
        bell * low_pass(p.hz, glide(900.0, 4200.0, p.time), 1.0) / p.ratio.powf(0.8)
    });
}

/// Detuned saws under a resonant filter that closes.
fn sweep(take: &mut Take) {
    take.harmonics(section(2, 9.0, 0.0, 0.1), |p| {
        let cutoff_hz = glide(4200.0, 520.0, p.time);
        low_pass(p.hz, cutoff_hz, 5.0) * low_pass(p.hz, 1.5 * cutoff_hz, 0.6) / p.ratio
    });
}

/// A string machine's pulse, narrowing as its width wavers.
fn pulse(take: &mut Take) {
    take.harmonics(section(1, 8.0, 3.0, 0.1), |p| {
        let width = between(0.47, 0.14, p.time) + 0.05 * (TAU * 3.0 * p.time).sin();
        (PI * p.ratio * width).sin() * low_pass(p.hz, 4200.0, 0.7) / p.ratio
    });
}

/// Ranks of pipes, drawn one after another up to the mixtures.
fn organ(take: &mut Take) {
    const RANKS: [[f64; 2]; 8] = [
        [1.0, 1.0],
        [2.0, 0.75],
        [4.0, 0.5],
        [3.0, 0.35],
        [8.0, 0.3],
        [6.0, 0.25],
        [12.0, 0.14],
        [16.0, 0.11],
    ];
    for (order, [pitch, level]) in RANKS.into_iter().enumerate() {
        take.partials(section(1, 2.5, 0.0, 0.15), &[1.0, 2.0, 3.0, 4.0, 5.0].map(|n| n * pitch), |p| {
            let drawn = (3.0 + 6.0 * p.time - order as f64).clamp(0.0, 1.0);
            drawn * level * (pitch / p.ratio).powf(2.2)
        });
    }
    take.breath(0.003, |p| low_pass(p.hz, 1800.0, 0.7));
}

/// An electric piano, from the bark of the strike to the bare tine.
fn tines(take: &mut Take) {
    let chorus = section(1, 4.0, 0.0, 0.1);
    take.harmonics(chorus, |p| (-(p.ratio - 1.0) / glide(2.4, 0.65, p.time)).exp());
    struck(take, chorus, &[[7.0, 0.16, 2.0], [14.0, 0.1, 3.0], [20.0, 0.05, 4.5]]);
}

/// Rubbed rims: a few pure octaves and fifths that come and go.
fn glass(take: &mut Take) {
    let partials =
        [[1.0, 1.0, 0.0], [2.0, 0.3, -0.7], [3.0, 0.07, -0.8], [4.0, 0.2, -0.8], [6.0, 0.04, -1.2]];
    struck(take, section(1, 3.0, 0.0, 0.5), &partials);
    struck(take, section(1, 5.0, 0.0, 1.0), &[[8.0, 0.07, -1.0], [12.0, 0.02, -1.0], [16.0, 0.015, -1.0]]);
}

/// A carillon's partials: hum, prime, minor third, fifth, nominal and the strike above them.
fn bells(take: &mut Take) {
    let low = [[0.5, 0.25, 0.0], [1.0, 1.0, 0.2], [1.189, 0.32, 0.9], [1.498, 0.16, 1.0], [2.0, 0.85, 0.7]];
    let middle = [[2.52, 0.15, 1.8], [2.67, 0.12, 2.0], [3.0, 0.5, 1.2], [4.0, 0.3, 1.3], [4.16, 0.25, 1.8]];
    let high = [[5.43, 0.26, 2.0], [6.79, 0.2, 2.4], [8.21, 0.14, 2.8], [9.7, 0.1, 3.2], [12.9, 0.06, 3.8]];
    struck(take, section(1, 3.5, 0.0, 0.2), [low, middle, high].as_flattened());
}

/// A plate over a tuned boss, whose energy climbs into ever higher modes.
fn gong(take: &mut Take) {
    struck(take, section(1, 4.0, 0.0, 0.2), &[[1.0, 1.0, 0.2], [2.0, 0.35, 0.0]]);
    let modes: Vec<f64> =
        (2..70).map(f64::from).map(|n| 0.9 + 0.17 * n.powf(1.2) + 0.11 * (n * n).sin()).collect();
    take.partials(section(0, 14.0, 0.0, 1.0), &modes, |p| {
        0.5 * low_pass(p.hz, glide(700.0, 3600.0, p.time), 0.9) / p.ratio.powf(0.7)
    });
}

/// Trembling bows that creep onto the bridge, until whistles and rasp all but cover the note.
fn scrape(take: &mut Take) {
    let bridge = |p: Partial| {
        let whistles =
            [[glide(1300.0, 2900.0, p.time), 170.0, 2.5], [glide(4300.0, 3500.0, p.time), 300.0, 2.0]];
        0.6 + between(0.7, 1.8, p.time) * resonances(p.hz, &whistles)
    };
    take.harmonics(section(3, 24.0, 14.0, 1.0), |p| {
        let tremolo = 1.0 + 0.5 * (TAU * (p.time * 31.0 + p.ratio * 0.37)).sin() * (1.0 - 1.0 / p.ratio);
        tremolo * bridge(p) / p.ratio
    });
    take.breath(0.02, bridge);
}

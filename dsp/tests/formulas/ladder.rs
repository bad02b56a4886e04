use imago_dsp::simd::{Level, dispatch, levels};
use imago_dsp::{LANES, Ladder, LadderTuning, Lanes};
use imago_testkit::{RATES_HZ, Spectrum, amplitude_at, cents, db, peak};

use crate::sine;

/// The lane that the tests listen to. Not the first, so that a mix-up of lanes shows.
const LANE: usize = 5;

fn lane(frames: &[Lanes]) -> Vec<f32> {
    frames.iter().map(|frame| frame[LANE]).collect()
}

fn filter(level: Level, input: &[f32], cutoff_cycles: f32, resonance: f32) -> Vec<f32> {
    let tuning = LadderTuning::new(cutoff_cycles, resonance);
    let mut ladder = Ladder::default();
    ladder.aim(LANE, &tuning, 0);
    ladder.excite(LANE, resonance);
    let mut frames: Vec<Lanes> = input.iter().map(|&x| [x; LANES]).collect();
    dispatch!(level, simd => ladder.process(simd, &mut frames));
    lane(&frames).iter().map(|x| x * tuning.makeup).collect()
}

#[test]
fn a_quiet_signal_meets_the_analogue_response() {
    let (cutoff_hz, rate_hz) = (1000.0, 96_000.0);
    for (name, level) in levels() {
        for resonance in [0.0, 0.4, 0.8] {
            for ratio in [0.1, 0.5, 0.9, 1.0, 2.0, 4.0] {
                let hz = ratio * cutoff_hz;
                let output = filter(level, &sine(0.001, hz, rate_hz, 24_000), cutoff_hz / rate_hz, resonance);
                let gain = amplitude_at(&output[12_000..], hz, rate_hz) / 0.001;
                let error_db = db(gain / LadderTuning::response(ratio, resonance));
                assert!(error_db.abs() < 0.25, "{name}, resonance {resonance}, {hz} Hz: {error_db} dB");
            }
        }
    }
    assert!((db(LadderTuning::response(1.0, 0.0)) + 12.04).abs() < 0.01);
    assert!(
        (db(LadderTuning::response(100.0, 0.0) / LadderTuning::response(200.0, 0.0)) - 24.08).abs() < 0.01
    );
}

#[test]
fn it_sings_in_tune_at_every_rate() {
    for rate_hz in RATES_HZ.map(|rate_hz| 2.0 * rate_hz) {
        for resonance in [0.94, 0.97, 1.0] {
            for cutoff_hz in [110.0, 440.0, 2000.0, 5000.0] {
                let silence = vec![0.0; (rate_hz * (0.5 + 500.0 / cutoff_hz)) as usize];
                let output = filter(Level::new(), &silence, cutoff_hz / rate_hz, resonance);
                let settled = &output[output.len() - (0.4 * rate_hz) as usize..];
                let error = cents(Spectrum::new(settled, rate_hz).peak_hz(), cutoff_hz);
                assert!(peak(settled) > 0.05, "{cutoff_hz} Hz at {rate_hz}, resonance {resonance} is quiet");
                assert!(
                    error.abs() < 1.0,
                    "{cutoff_hz} Hz at {rate_hz}, resonance {resonance}: {error} cents"
                );
            }
        }
    }
}

#[test]
fn it_rings_out_below_full_resonance() {
    let mut impulse = vec![0.0; 96_000];
    impulse[0] = 1.0;
    for cutoff_cycles in [0.01, 0.1, 0.24, 0.5] {
        assert!(peak(&filter(Level::new(), &impulse, cutoff_cycles, 0.89)[48_000..]) < 1e-6);
    }
}

#[test]
fn a_loud_signal_gains_odd_harmonics() {
    let third = |amplitude| {
        let output = filter(Level::new(), &sine(amplitude, 500.0, 96_000.0, 24_000), 0.02, 0.0);
        db(amplitude_at(&output, 1500.0, 96_000.0) / amplitude_at(&output, 500.0, 96_000.0))
    };
    assert!(third(0.01) < -80.0 && third(2.0) > -35.0, "{} and {} dB", third(0.01), third(2.0));
}

#[test]
fn no_modulation_makes_it_run_away() {
    let mut state = 1_u32;
    let mut random = move || {
        state = state.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
        (state >> 8) as f32 / 16_777_216.0
    };
    let mut ladder = Ladder::default();
    for _ in 0..200_000 {
        let steps = 1 + (random().powi(4) * 63.0) as usize;
        for lane in 0..LANES {
            ladder.aim(lane, &LadderTuning::new(0.0001 + random().powi(3), (2.0 * random()).min(1.0)), steps);
        }
        let mut frames = vec![std::array::from_fn(|lane| 10.0 * lane as f32 * (random() - 0.5)); steps];
        dispatch!(Level::new(), simd => ladder.process(simd, &mut frames));
        assert!(peak(frames.as_flattened()) < 5.0);
    }
}

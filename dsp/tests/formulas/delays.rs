use imago_dsp::simd::{dispatch, levels};
use imago_dsp::{AllPass, BLOCK_FRAMES, Block, ModDelay, SILENT_BLOCK, Slope};
use imago_testkit::{difference_db, peak, rms, roughness};

use crate::sine;

/// Feeds a signal in blocks, of which `step` gets the first frame's number and how many frames are kept.
fn in_blocks(input: &[f32], mut step: impl FnMut(Block, usize, usize) -> Block) -> Vec<f32> {
    let mut output = Vec::new();
    for wanted in [32, 32, 1, 31, 32, 7, 19].into_iter().cycle() {
        let (rest, mut block) = (&input[output.len()..], SILENT_BLOCK);
        if rest.is_empty() {
            break;
        }
        block.as_flattened_mut().iter_mut().zip(rest).for_each(|(frame, value)| *frame = *value);
        let kept = rest.len().min(wanted);
        output.extend(&step(block, output.len(), kept).as_flattened()[..kept]);
    }
    output
}

fn past(signal: &[f32], frame: f64) -> f32 {
    let at = |frame: f64| if frame < 0.0 { 0.0 } else { signal[frame as usize] };
    at(frame.floor()) + (at(frame.floor() + 1.0) - at(frame.floor())) * (frame - frame.floor()) as f32
}

#[test]
fn the_modulation_delay_follows_its_difference_equation() {
    let input = sine(1.0, 3001.0, 48_000.0, 20_000);
    let wanted = |frame: usize| 140.0 + 60.0 * (frame as f32 / 2000.0).sin();
    for (name, level) in levels() {
        let mut delay = ModDelay::new(2000.0);
        // The second pass shows that a restart leaves nothing behind.
        for _ in 0..2 {
            delay.restart(wanted(0));
            let output = in_blocks(&input, |block, frame, kept| {
                delay.aim(wanted(frame + kept), kept);
                let output =
                    dispatch!(level, simd => delay.process(simd, &block, Slope::flat(0.5), Slope::flat(0.7)));
                delay.advance(kept);
                output
            });
            let (mut stored, mut expected) = (Vec::new(), Vec::new());
            for (frame, value) in input.iter().enumerate() {
                expected.push(past(&stored, frame as f64 - f64::from(wanted(frame))));
                stored.push(0.5 * value + 0.7 * expected[frame]);
            }
            assert!(difference_db(&output, &expected) < -55.0, "{name}");
        }
    }
}

#[test]
fn the_delay_time_slews() {
    // A delayed ramp shows the delay.
    let ramp: Vec<f32> = (0..200_000).map(|frame| frame as f32).collect();
    let mut delay = ModDelay::new(2900.0);
    delay.restart(100.0);
    let output = in_blocks(&ramp, |block, frame, kept| {
        delay.aim(if frame < 100_000 { 9999.0 } else { 100.0 }, BLOCK_FRAMES);
        let output =
            dispatch!(levels()[0].1, simd => delay.process(simd, &block, Slope::flat(1.0), Slope::flat(0.0)));
        delay.advance(kept);
        output
    });
    for (time, value) in ramp.iter().zip(output).skip(200) {
        let expected = 100.0 + ModDelay::SLEW * time.min(189_600.0 - time).clamp(0.0, 89_600.0);
        // It turns round at the first block after frame 100,000.
        let tolerance = if *time < 100_000.0 { 0.4 } else { 1.0 };
        assert!((time - value - expected).abs() < tolerance, "frame {time}");
    }
}

#[test]
fn the_all_pass_has_schroeders_impulse_response() {
    let mut impulse = vec![0.0; 5000];
    impulse[0] = 1.0;
    for (name, level) in levels() {
        for (delay, gain) in [(32, 0.6_f32), (45, 0.9), (211, 0.3)] {
            let mut all_pass = AllPass::new(211);
            all_pass.set_delay(delay, 0);
            let [gains, complements] = [gain, AllPass::complement(gain)].map(Slope::flat);
            let output = in_blocks(&impulse, |mut block, _, kept| {
                dispatch!(level, simd => all_pass.process(simd, &mut block, gains, complements));
                all_pass.advance(kept);
                block
            });
            let errors =
                output.iter().enumerate().map(|(frame, value)| match (frame / delay, frame % delay) {
                    (0, 0) => value + gain,
                    (echo, 0) => value - (1.0 - gain * gain) * gain.powi(echo as i32 - 1),
                    _ => *value,
                });
            assert!(peak(&errors.collect::<Vec<_>>()) < 1e-6, "{name}, {delay} frames");
        }
    }
}

#[test]
fn a_new_all_pass_delay_comes_without_a_click() {
    let mut all_pass = AllPass::new(400);
    let [gains, complements] = [0.5, AllPass::complement(0.5)].map(Slope::flat);
    let mut change = Some(290);
    let output = in_blocks(&sine(1.0, 200.0, 48_000.0, 48_000), |mut block, frame, kept| {
        change.take_if(|_| frame > 20_000).into_iter().for_each(|delay| all_pass.set_delay(delay, 2000));
        dispatch!(levels()[0].1, simd => all_pass.process(simd, &mut block, gains, complements));
        all_pass.advance(kept);
        block
    });
    assert!(roughness(&output[15_000..]) < 0.002);
    assert!(!all_pass.is_fading() && (rms(&output[36_000..]) - 0.5_f32.sqrt()).abs() < 1e-3);
    assert!(difference_db(&output[36_000..38_400], &output[12_000..14_400]) > -10.0, "the phase has moved");
}

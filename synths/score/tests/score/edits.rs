//! A new version of a score takes over from the old while it plays.

use imago_catalog::{SCORE, factory_presets};
use imago_core::Dice;
use imago_score::Score;
use imago_testkit::{amplitude_at, heap, peak, roughness};

use crate::stored::fixture;
use crate::{RATE_HZ, SINE, Studio, assert_near, attach, play, seen};

fn pieces() -> impl Iterator<Item = Score> {
    let factory = factory_presets(&SCORE).into_iter().filter_map(|preset| preset.attachment?.get().cloned());
    factory.chain([fixture().clone()])
}

#[test]
fn an_edit_that_changes_no_sound_changes_no_bit() {
    for score in pieces() {
        let (mut edited, mut untouched) = (play(&score), play(&score));
        let commented = score.edited(&format!("# A note\n{}", score.text())).unwrap();
        // A whole number of the controls' ticks, since an edit moves them on as a tick does.
        for _ in 0..5 {
            assert!(edited.render_frames(5120) == untouched.render_frames(5120), "{score:?}");
            attach(&mut edited, &commented);
        }
    }
}

#[test]
fn tracks_come_and_go_without_a_click_while_tails_and_controls_go_on() {
    let studio = Studio::new();
    let version = |tracks: &str| {
        studio.score(&format!(
            "[controls.a]\nseek = 4\n[tracks.z]\nstem = \"click.wav\"\nmute = true\n{tracks}"
        ))
    };
    let (stem, sine) =
        ("[tracks.a]\nstem = \"tone.wav\"\n", format!("[tracks.a]\n{SINE}keys = [69]\nreverb = 0.5\n"));
    let mut rig = play(&version(""));
    rig.render(0.01);
    let mut audio = rig.set("control_1=1").render(0.0503);
    for tracks in [stem, &format!("{stem}level = -20"), &sine.replace("aenv_attack = 0,", ""), ""] {
        attach(&mut rig, &version(tracks));
        audio = audio.then(rig.render(0.2003));
    }
    assert!(roughness(&audio.left) < 0.005, "{}", roughness(&audio.left));
    assert_near(amplitude_at(audio.during(0.15..0.25), 200.0, RATE_HZ), 0.25, 0.01);
    assert_near(amplitude_at(audio.during(0.35..0.45), 200.0, RATE_HZ), 0.025, 0.001);
    assert!(peak(audio.during(0.8..0.85)) > 0.002, "the reverb was cut");
    assert_near(seen(&rig, |picture| picture.controls[0]), 0.2129, 0.002);
}

#[test]
fn an_edit_of_the_keys_keeps_those_that_stay() {
    let studio = Studio::new();
    let slow = SINE.replace("aenv_attack = 0", "aenv_attack = 0.3");
    let version = |keys: &str| studio.score(&format!("[tracks.a]\n{slow}keys = [{keys}]"));
    let mut rig = play(&version("69, 57"));
    let before = rig.render(0.6);
    attach(&mut rig, &version("69, 81"));
    let after = rig.render(0.1);
    let held = amplitude_at(before.during(0.55..0.6), 440.0, RATE_HZ);
    let levels = [220.0, 440.0, 880.0].map(|hz| amplitude_at(after.during(0.05..0.1), hz, RATE_HZ) / held);
    assert!(
        levels[0] < 0.02 && (levels[1] - 1.0).abs() < 0.03 && (0.05..0.8).contains(&levels[2]),
        "{levels:?}"
    );
}

/// The catalogue's rules move parameters and notes; this also swaps whole pieces under them.
#[test]
fn swapping_pieces_gives_the_same_bits_at_any_block_size_and_never_touches_the_heap() {
    let pieces: Vec<Score> = pieces().collect();
    let render = |block: &mut dyn FnMut() -> usize| {
        let (mut rig, mut dice, mut output) = (play(fixture()), Dice::new(3, 0), Vec::new());
        let mut picture = SCORE.blank_picture();
        for step in 0..60 {
            if step % 6 == 5 {
                attach(&mut rig, &pieces[step / 6 % pieces.len()]);
            }
            let [mut left, mut right] = [(); 2].map({
                let frames = dice.below(3000) as usize;
                move |()| vec![0.0; frames]
            });
            let (usage, ()) = heap::usage(|| {
                rig.instrument.set(dice.below(4) as usize, dice.unit());
                rig.send(imago_score::Request::Watch(Some(step % 5)).event());
                if step % 9 == 0 {
                    rig.locate(90.0 + step as f64, 20.0 * f64::from(dice.unit()));
                }
                let mut done = 0;
                while done < left.len() {
                    let end = left.len().min(done + block());
                    rig.instrument.process(&mut left[done..end], &mut right[done..end]);
                    done = end;
                }
                rig.instrument.draw(picture.as_mut());
            });
            assert_eq!(usage.calls, 0, "step {step}");
            output.extend(left);
        }
        output
    };
    let mut dice = Dice::new(0, 0);
    let reference = render(&mut || 4096);
    assert!(peak(&reference) > 0.05 && reference == render(&mut || dice.below(50) as usize));
}

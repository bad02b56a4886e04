//! BOB's pictures, read back from the shapes on the screen.

use egui::{Pos2, Rect, Shape, vec2};
use imago_bob::BobPicture;
use imago_core::Trigger;

use crate::rig::Rig;

/// The shapes in the well under a card's title.
fn shapes<'a>(rig: &'a Rig, title: &str) -> impl Iterator<Item = &'a Shape> {
    let title = rig.texts().into_iter().rfind(|text| text.text == title).unwrap().ink;
    let inside = title.left_bottom() + vec2(100.0, 30.0);
    let in_well = move |clip: Rect| clip.contains(inside) && clip.top() > title.bottom();
    rig.window.output().shapes.iter().filter(move |shape| in_well(shape.clip_rect)).map(|shape| &shape.shape)
}

/// The bars of the notes that sound, from left to right.
fn notes(rig: &Rig) -> Vec<Rect> {
    let outlines = shapes(rig, "COMING NOTES").filter_map(|shape| match shape {
        Shape::Path(path) if path.closed => Some(Rect::from_points(&path.points)),
        _ => None,
    });
    outlines.collect()
}

/// The line that is drawn last.
fn curve(rig: &Rig, title: &str) -> Vec<Pos2> {
    let lines = shapes(rig, title).filter_map(|shape| match shape {
        Shape::Path(path) => Some(path.points.clone()),
        _ => None,
    });
    lines.last().unwrap_or_default()
}

fn arpeggiating() -> Rig {
    let mut rig = Rig::bob();
    for (id, value) in [("arp", 1.0), ("arp_bpm", 150.0), ("trigger", Trigger::Free.value()), ("seed", 3.0)] {
        rig.automate(id, value);
    }
    rig
}

#[test]
fn the_roll_foretells_the_pitches_of_a_random_arpeggio() {
    let mut rig = arpeggiating();
    rig.automate("arp_random", 1.0);
    rig.play(0.04);
    let foretold: Vec<f32> = notes(&rig).iter().map(|note| note.center().y).collect();
    let played = (0..10).map(|_| {
        let mut picture = BobPicture::default();
        rig.instrument.draw(&mut picture);
        rig.play(0.1);
        picture.voices.last().unwrap().pitch
    });
    let played: Vec<f32> = played.collect();
    let other = played.iter().position(|pitch| *pitch != played[0]).unwrap();
    let lane_height = (foretold[0] - foretold[other]) / (played[other] - played[0]);
    assert!(lane_height > 1.0);
    for (y, pitch) in foretold.iter().zip(&played) {
        assert!(
            (foretold[0] - y - lane_height * (pitch - played[0])).abs() < 0.01,
            "{foretold:?} is not {played:?}"
        );
    }
}

#[test]
fn the_roll_scrolls_a_step_in_the_time_of_a_step() {
    let mut rig = arpeggiating();
    rig.play(0.04);
    let before = notes(&rig);
    rig.play(0.1);
    assert!((notes(&rig)[1].left() - before[0].left()).abs() < 0.01);
}

#[test]
fn the_roll_follows_the_knobs_with_no_engine_running() {
    let mut rig = arpeggiating();
    let rises = |rig: &Rig| notes(rig)[1].top() < notes(rig)[0].top();
    assert!(rises(&rig));
    rig.automate("arp_multiply", -1.0);
    rig.wait(0.3);
    assert!(!rises(&rig));
    rig.automate("arp_chance", 0.0);
    assert_eq!(notes(&rig), []);
}

#[test]
fn the_filter_peak_moves_by_equal_steps_for_equal_ratios() {
    let mut rig = Rig::bob();
    rig.automate("resonance", 0.8);
    rig.automate("fenv_amount", 0.0);
    let [low, middle, high] = [100.0, 700.0, 4900.0].map(|cutoff_hz| {
        rig.automate("cutoff", cutoff_hz);
        curve(&rig, "FILTER").into_iter().min_by(|one, other| one.y.total_cmp(&other.y)).unwrap().x
    });
    assert!(middle - low > 50.0 && ((high - middle) - (middle - low)).abs() < 2.0);
}

#[test]
fn each_release_falls_from_its_own_sustain() {
    let mut rig = Rig::bob();
    rig.automate("fenv_sustain", 0.25);
    rig.automate("aenv_sustain", 1.0);
    let [filter, amp] = ["FENV", "AENV"].map(|title| Rect::from_points(&curve(&rig, title)).height());
    assert!((filter / amp - 0.25).abs() < 0.001);
}

#[test]
fn the_scope_holds_a_steady_tone_still() {
    let mut rig = Rig::bob();
    let mut frames =
        (0..).map(|frame: u32| 0.5 * (std::f32::consts::TAU * ((frame % 218) as f32 + 0.5) / 218.0).sin());
    let traces = [20_000, 77].map(|count| {
        let block: Vec<f32> = frames.by_ref().take(count).collect();
        rig.hear(&block, &block);
        curve(&rig, "SCOPE")
    });
    assert!(Rect::from_points(&traces[0]).height() > 50.0);
    assert_eq!(traces[0], traces[1]);
}

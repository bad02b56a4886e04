//! A panic stays inside its instance. `IMAGO_DRILL` makes those with seed 13 have one.

use crate::support::audio::{RATE_HZ, assert_same, peak};
use crate::support::bundle::Plugin;
use crate::support::clap::{Instance, sent_note};
use crate::support::desk::at_one_desk;
use crate::support::process::alone;
use crate::support::script::{Action, Bare, Cue, KEY_DOWN};

const NOTE: &[Cue] = &[(0, KEY_DOWN)];
const RED: [u8; 3] = [255, 107, 107];

fn failure(plugin: Plugin) -> Action {
    Action::Set(plugin.index("seed"), 13.0)
}

#[test]
fn an_engine_that_panics_goes_quiet_can_be_saved_and_leaves_others_playing() {
    let Some(plugin) = alone::plugin() else { return alone::rerun(&[("IMAGO_DRILL", "engine")]) };
    let values = plugin.with(plugin.seeded(), "volume", "0.4321");
    let [mut failing, mut sound] = [(); 2].map(|()| Instance::with_values(plugin, &values));
    let mut processor = failing.activate(RATE_HZ);
    assert!(peak(&processor.play(NOTE, RATE_HZ)) > 1e-3);
    assert_eq!(peak(&processor.play(&[(0, failure(plugin))], 4000)), 0.0);
    let mut keys_down = [false; 128];
    for (_, note) in processor.outgoing.iter().filter_map(sent_note) {
        keys_down[usize::from(note.key)] = note.velocity > 0.0;
    }
    assert!(!keys_down.contains(&true));

    // It stays quiet when the cause is gone, and still takes and saves settings.
    processor.clap.reset();
    assert_eq!(
        peak(&processor.play(&[(0, Action::Set(plugin.index("seed"), 7.0)), (1, KEY_DOWN)], 4000)),
        0.0
    );
    failing.deactivate(processor);
    assert_eq!(peak(&failing.play(NOTE, 4000)), 0.0);
    let mut reopened = Instance::new(plugin);
    assert!(reopened.load(&failing.save()));
    let expected = Bare::default().play(plugin, &values, NOTE, RATE_HZ);
    assert_same(&reopened.play(NOTE, RATE_HZ), &expected);
    assert_same(&sound.play(NOTE, RATE_HZ), &expected);
}

#[test]
fn the_window_says_so_when_the_engine_or_the_editor_has_panicked() {
    for part in ["engine", "editor"] {
        at_one_desk("wobble", &[("IMAGO_DRILL", part)], |desk| {
            assert!(!desk.window.pixels().contains(&RED));
            desk.processor.queue(0, failure(desk.plugin));
            desk.expect("the message", |desk| desk.window.pixels().contains(&RED));
            assert_eq!(peak(&desk.processor.play(NOTE, 4000)), 0.0);
            desk.mouse("mousemove 10 10");
            assert!(desk.strike("space"));
            let mut reopened = Instance::new(desk.plugin);
            assert!(reopened.load(&desk.instance.save()) && reopened.values() == desk.instance.values());
        });
        if alone::plugin().is_some() {
            break;
        }
    }
}

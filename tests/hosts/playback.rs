//! A saved and reopened plugin plays a MIDI file with automation, and sounds as `imago render` does.

use std::fs;
use std::process::Command;

use imago_core::Transport;
use serde_json::json;

use crate::support::audio::{Audio, RATE_HZ, null_db};
use crate::support::bundle::{Plugin, bundle, instruments, root};
use crate::support::clap::Instance;
use crate::support::performance::{FRAMES, Performance};
use crate::support::process::{output_of, pedalboard_python};
use crate::support::script::{Action, Bare, Cue, FROM_THE_TOP};

/// Room for the last bit of a point on the fade, which the command works out for itself.
const NULL_DB: f32 = -120.0;

/// The defaults, and factory presets from all through the list.
fn performances(plugin: Plugin, preset_step: usize) -> impl Iterator<Item = Performance> {
    let presets = plugin.presets().into_iter().step_by(preset_step);
    [("the defaults".into(), plugin.seeded())].into_iter().chain(presets).map(move |(name, values)| {
        print!("{name}: ");
        Performance::new(plugin, values)
    })
}

/// The command always has a running transport. In a host without one, a sound that follows the transport
/// is held against the bare instrument instead.
fn expected(performance: &Performance, transport: Transport) -> Audio {
    let (Performance { plugin, values, .. }, cues) = (performance, performance.cues());
    let bare = |transport| Bare { transport, ..Bare::default() }.play(*plugin, values, &cues, FRAMES);
    let in_this_host = bare(transport);
    if in_this_host == bare(FROM_THE_TOP) {
        return performance.render();
    }
    print!("(against the bare instrument) ");
    in_this_host
}

fn check_host(preset_step: usize, transport: Transport, play: impl Fn(&Performance, &[Cue]) -> Audio) {
    for plugin in instruments() {
        for performance in performances(plugin, preset_step) {
            let null_db =
                null_db(&play(&performance, &performance.cues()), &expected(&performance, transport));
            println!("{null_db:.1} dB");
            assert!(null_db < NULL_DB);
        }

        // The same comparison hears a host that is one frame late.
        let performance = Performance::new(plugin, plugin.seeded());
        let late: Vec<Cue> =
            performance.cues().into_iter().map(|(frame, action)| (frame + 1, action)).collect();
        let null_db = null_db(&play(&performance, &late), &performance.render());
        println!("one frame late: {null_db:.1} dB");
        assert!(null_db > -60.0);
    }
}

#[test]
fn clap_in_clack_matches_the_command() {
    check_host(3, FROM_THE_TOP, |performance, cues| {
        let saved = Instance::with_values(performance.plugin, &performance.values).save();
        let mut reopened = Instance::new(performance.plugin);
        assert!(reopened.load(&saved));
        reopened.play(cues, FRAMES)
    });
}

#[test]
fn vst3_in_pedalboard_matches_the_command() {
    let Some(python) = pedalboard_python() else { return };
    // pedalboard has no transport.
    check_host(4, Transport::default(), |Performance { plugin, values, folder }, cues| {
        let set = |index: usize, value| {
            let param = &plugin.descriptor.params[index];
            json!({ "param": param.name, "place": param.normalize(value) })
        };
        let cues = cues.iter().map(|&(frame, action)| match action {
            Action::Set(index, value) => (frame, set(index, value)),
            Action::Midi(bytes) => (frame, json!({ "midi": bytes })),
            other => panic!("pedalboard cannot send {other:?}"),
        });
        let job = json!({
            "bundle": bundle("vst3"),
            "name": plugin.entry.name,
            "rate_hz": RATE_HZ,
            "frames": FRAMES,
            "settings": values.iter().enumerate().map(|(index, &value)| set(index, value)).collect::<Vec<_>>(),
            "cues": cues.collect::<Vec<_>>(),
        });
        let [job_file, audio_file] = ["job.json", "audio.f32"].map(|name| folder.path().join(name));
        fs::write(&job_file, job.to_string()).unwrap();
        output_of(
            Command::new(&python).arg(root().join("tests/play_vst3.py")).args([&job_file, &audio_file]),
        );

        let bytes = fs::read(audio_file).unwrap();
        let samples: Vec<f32> = bytes.as_chunks().0.iter().copied().map(f32::from_le_bytes).collect();
        samples.as_chunks().0.to_vec()
    });
}

//! What holds in both FMOD and Unity.

use std::collections::BTreeSet;

use imago_catalog::factory_presets;
use imago_core::{Descriptor, ParamKind, Unit};
use imago_game::Instance;

use crate::support::*;

static BOTH: [&Engine; 2] = [&FMOD, &UNITY];

fn check_table(engine: &Engine, descriptor: &Descriptor, listed: &str) {
    let rows: Vec<Vec<_>> = listed.lines().map(|line| line.split('\t').collect()).collect();
    let role = if is_effect(descriptor) { "effect" } else { "generator" };
    assert_eq!(rows[0], [&format!("Imago {}", descriptor.name), role]);
    let names: Vec<_> = rows[1..].iter().map(|row| row[0]).collect();
    assert_eq!(names[..3], ["preset", "file", "song_bpm"]);
    assert_eq!(BTreeSet::from_iter(&names).len(), 3 + descriptor.params.len(), "names repeat: {names:?}");
    let is_fmod = engine.name == "fmod";
    if is_fmod {
        let presets = factory_presets(descriptor);
        assert!(rows[1][6..].iter().eq(presets.iter().map(|preset| &preset.name)));
    }
    for (row, param) in rows[4..].iter().zip(descriptor.params) {
        let unit = if is_fmod && param.unit == Unit::Percent { "" } else { param.unit.symbol() };
        assert_eq!(row[..2], [&param.id[..param.id.len().min(15)], unit]);
        let default = if param.id == "trigger" { param.parse("free").unwrap() } else { param.default };
        assert_eq!([2, 3, 4].map(|at| row[at].parse::<f32>().unwrap()), [param.min, param.max, default]);
        if let (ParamKind::Choice(choices), true) = (param.kind, is_fmod) {
            assert_eq!(&row[5..], choices);
        }
    }
}

#[test]
fn every_parameter_is_listed_under_a_short_name_of_its_own() {
    for engine in BOTH {
        let listed = text(&engine.run(&Studio::new(), "list").stdout);
        assert_eq!(listed.matches("#Imago").count(), offered().count());
        let plugins = format!("\n{listed}");
        for (descriptor, listed) in offered().zip(plugins.split("\n#").skip(1)) {
            check_table(engine, descriptor, listed);
        }
    }
}

/// The engine sets every default after the preset, which must survive that. Only a score's controls obey.
#[test]
fn every_plugin_equals_a_render_of_the_same_preset_and_seed() {
    let studio = Studio::new();
    studio.make_input();
    for descriptor in offered() {
        let (id, presets) = (descriptor.id, factory_presets(descriptor));
        let (flag, word, late) = match is_effect(descriptor) {
            true => {
                ("--input input.wav", "input input.raw", Instance::new(id, 48_000).unwrap().latency_frames())
            }
            false => ("", "", 0),
        };
        for number in [1, presets.len()] {
            let (preset, mut flags) = (&presets[number - 1], format!("--seed 7 --frames 72000 {flag}"));
            for alias in preset.attachment.iter().flat_map(|it| it.content().aliases()) {
                flags += &format!(" --set {}=0", descriptor.params[alias.index].id);
            }
            let wanted = studio.render(&format!("{id} --preset \"{}\" {flags}", preset.name));
            for engine in BOTH {
                let words = format!("set preset {number} defaults set preset {number} set seed 7 {word}");
                let got = engine.play(&studio, descriptor.name, &format!("{words} render {}", 72_000 + late));
                assert_same(&got[2 * late..], &wanted, &format!("{} in {}", preset.name, engine.name));
            }
        }
    }
}

#[test]
fn a_moved_parameter_and_the_tempo_count_in_any_order() {
    let studio = Studio::new();
    let presets = factory_presets(imago_catalog::find("bob").unwrap());
    let number = 1 + presets.iter().position(|preset| preset.name == "Berlin Night Train").unwrap();
    let flags = "--preset \"Berlin Night Train\" --seed 3 --set cutoff=777 --set arp_sync=on --frames 30000";
    let wanted = studio.render(&format!("bob {flags} --bpm 200"));
    assert!(wanted != studio.render(&format!("bob {flags}")));
    let preset = format!("set preset {number}");
    let own = "set cutoff 777 set arp_sync 1 set seed 3 set song_bpm 200";
    let rest = "refused set cutoff nan refused set nothing 1 render 30000 reset render 30000";
    for engine in BOTH {
        for words in [format!("{preset} {own} {rest}"), format!("{own} {preset} {rest}")] {
            assert_same(&engine.play(&studio, "BOB", &words), &wanted.repeat(2), &words);
        }
    }
}

#[test]
fn files_play_from_memory_and_a_wrong_one_changes_nothing() {
    let studio = Studio::new();
    studio.make_input();
    studio.write("stems.toml", "version = 1\ninstrument = \"score\"\n[tracks.loop]\nstem = \"input.wav\"\n");
    run(&mut studio.imago("pack stems.toml -o stems.imago"));
    assert!(!studio.imago("pack stems.toml -o input.wav").output().unwrap().status.success());
    studio.write("boss.toml", include_str!("../../../../assets/scores/boss-fight.toml"));
    studio.write("acid.toml", include_str!("../../../../assets/presets/stack/acid-line.toml"));
    studio.write("train.toml", include_str!("../../../../assets/presets/bob/berlin-night-train.toml"));
    run(&mut studio.imago("convert acid.toml -o acid.4ki"));
    studio.write("empty", "");
    studio.write("foreign.toml", "version = 1\ninstrument = \"weather\"\n");
    for (instrument, source, file) in [
        ("Score", "boss.toml", "boss.toml"),
        ("Score", "stems.toml", "stems.imago"),
        ("Stack", "acid.toml", "acid.toml"),
        ("Stack", "acid.4ki", "acid.4ki"),
        ("BOB", "train.toml", "train.toml"),
    ] {
        let wanted = studio.render(&format!("{source} --seed 7 --frames 20000"));
        let wrong = "refused file foreign.toml refused file input.wav refused file stems.toml";
        for engine in BOTH {
            let words = format!("file {file} set preset 1 set seed 7 render 10000 {wrong} render 10000");
            assert_same(
                &engine.play(&studio, instrument, &words),
                &wanted,
                &format!("{file} in {}", engine.name),
            );
        }
    }
    for engine in BOTH {
        let [cleared, plain] = ["file acid.4ki file empty", ""].map(|words| {
            engine.play(&studio, "Stack", &format!("set preset 2 {words} set seed 7 render 9000"))
        });
        assert_same(&cleared, &plain, "the preset after the file is taken away");
    }
}

/// On the mixer's small stack too.
#[test]
fn presets_change_while_it_plays() {
    for descriptor in offered().filter(|descriptor| !is_effect(descriptor)) {
        let play =
            |words| FMOD.play(&Studio::new(), descriptor.name, &format!("set seed 7 set preset 1 {words}"));
        let (kept, changed) =
            (play("render 9000"), play("render 3000 set preset 2 render 6000 reset render 1"));
        assert!(
            kept[..6000] == changed[..6000] && kept[6000..] != changed[6000..18_000],
            "{}",
            descriptor.id
        );
    }
}

#[test]
fn any_speaker_layout_works() {
    let studio = Studio::new();
    let input = studio.make_input();
    let frames = 4000 + Instance::new("wobble", 48_000).unwrap().latency_frames();
    let dry: Vec<_> = input.iter().step_by(2).take(frames).copied().collect();
    for (engine, channels) in
        BOTH.into_iter().flat_map(|engine| [1, 3, 6, 12, 32].map(|count| (engine, count)))
    {
        let layout = format!("channels {channels} {channels}");
        let spread = |pair: &[f32]| match channels {
            1 => vec![0.5 * (pair[0] + pair[1])],
            _ => [pair, &vec![0.0; channels - 2]].concat(),
        };
        let got = engine.play(&studio, "K88", &format!("{layout} set seed 1 render 2000"));
        assert_same(&got, &input[..4000].chunks(2).flat_map(spread).collect::<Vec<_>>(), &layout);

        studio.write_floats(
            "wide.raw",
            &dry.iter().flat_map(|&sample| vec![sample; channels]).collect::<Vec<_>>(),
        );
        let got =
            engine.play(&studio, "Wobble", &format!("{layout} set preset 1 input wide.raw render {frames}"));
        let channel = |at: usize| got.iter().skip(at).step_by(channels).copied().collect::<Vec<_>>();
        assert!(channel(0) != dry && channel(channels.min(12) - 1) != dry, "{layout}");
        assert!(got.iter().all(|sample| sample.is_finite()));
        // With seed 0 too, the front speakers and the last pair move as one.
        if channels % 2 == 0 {
            assert_same(&channel(channels.min(12) - 2), &channel(0), &layout);
        }
        assert!(channels <= 12 || channel(12) == dry);
    }
}

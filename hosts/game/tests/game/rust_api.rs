//! The instance that all the wrappers share.

use std::thread;

use imago_game::Instance;
use imago_testkit::heap;

use crate::support::*;

#[global_allocator]
static ALLOCATOR: heap::Counting = heap::Counting;

fn play(instance: &Instance, frames: usize) -> Vec<f32> {
    let mut samples = vec![f32::NAN; 2 * frames];
    instance.render(&mut samples, 2).unwrap();
    samples
}

#[test]
fn notes_sound_as_in_a_midi_file() {
    let studio = Studio::new();
    // Two keys from the start, and one let go after a quarter of a second.
    let track = [0, 0x90, 57, 127, 0, 0x90, 64, 80, 48, 0x80, 57, 0, 96, 0xFF, 0x2F, 0];
    studio.write("keys.mid", [&b"MThd\0\0\0\x06\0\0\0\x01\0\x60MTrk\0\0\0\x10"[..], &track].concat());
    for descriptor in offered().filter(|descriptor| !is_effect(descriptor)) {
        let instance = Instance::new(descriptor.id, 48_000).unwrap();
        instance.set_text("seed", "7").unwrap();
        instance.note_on(57, 1.0).unwrap();
        instance.send_midi(&[0x90, 64, 80]).unwrap();
        let held = play(&instance, 12_000 - instance.latency_frames());
        instance.note_off(57).unwrap();
        let got = [held, play(&instance, 12_000 + instance.latency_frames())].concat();
        let wanted = studio.render(&format!("{} --midi keys.mid --seed 7 --frames 24000", descriptor.id));
        assert_same(&got, &wanted, descriptor.id);
    }
}

#[test]
fn a_sample_and_a_scores_stems_come_from_the_disk() {
    let studio = Studio::new();
    studio.make_input();
    studio.write("stems.toml", "version = 1\ninstrument = \"score\"\n[tracks.loop]\nstem = \"input.wav\"\n");
    for (id, file, what) in
        [("k88", "input.wav", "k88 --sample input.wav"), ("score", "stems.toml", "stems.toml")]
    {
        let instance = Instance::new(id, 48_000).unwrap();
        instance.load_file(&studio.path(file)).unwrap();
        instance.set_text("seed", "1").unwrap();
        assert_same(&play(&instance, 6000), &studio.render(&format!("{what} --frames 6000")), file);
    }
}

#[test]
fn a_score_in_memory_reads_alike_in_every_encoding() {
    let clean = include_str!("../../../../assets/scores/boss-fight.toml");
    let windows = format!("\u{FEFF}{}", clean.lines().collect::<Vec<_>>().join("\r\n"));
    let wide: Vec<u8> = windows.encode_utf16().flat_map(u16::to_le_bytes).collect();
    let [clean, others @ ..] = [clean.as_bytes(), windows.as_bytes(), &wide].map(|bytes| {
        let instance = Instance::from_bytes(bytes, 48_000).unwrap();
        instance.set_text("seed", "1").unwrap();
        play(&instance, 4000)
    });
    others.iter().for_each(|other| assert_same(other, &clean, "the score"));
}

#[test]
fn the_audio_thread_never_touches_the_heap_while_another_steers_and_loads() {
    for descriptor in offered() {
        let instance = Instance::new(descriptor.id, 48_000).unwrap();
        let (volume, mut block) = (instance.find_param("volume").unwrap(), [0.1; 6 * 128]);
        for name in instance.presets().unwrap().into_iter().take(6) {
            thread::scope(|threads| {
                let game = threads.spawn(|| {
                    instance.load_preset(name).unwrap();
                    (0..=100).for_each(|step| instance.set(volume, step as f32 / 200.0).unwrap());
                });
                let (usage, ()) = heap::usage(|| {
                    let mut blocks_after = 0;
                    while blocks_after < 4 {
                        blocks_after += usize::from(game.is_finished());
                        instance.note_on(60, 1.0).and(instance.set_tempo(97.0)).unwrap();
                        instance.set(volume, f32::NAN).or(instance.set(usize::MAX, 0.0)).unwrap_err();
                        instance.render(&mut block, 6).unwrap();
                        thread::yield_now();
                    }
                    instance.reset();
                });
                assert_eq!(usage.calls, 0, "{name}");
            });
            assert!(block.iter().all(|sample| sample.is_finite()) && instance.get(volume) == Ok(0.5));
        }
    }
}

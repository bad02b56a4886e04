//! The files that `render` writes.

use crate::sound::Sound;
use crate::studio::{Studio, midi_file};

#[test]
fn integer_formats_hold_the_float_render_to_half_a_step() {
    let studio = Studio::new();
    for (name, depth, bits, flags) in [
        ("a.wav", "--bits 16", 16, "--frames 9000"),
        ("a.WAV", "--bits 24", 24, "--frames 9001"),
        ("a.flac", "--bits 16", 16, "--frames 8192 --rate 22050"),
        ("a.flac", "", 24, "--frames 8193"),
        ("a.flac", "", 24, "--frames 9000 --rate 192000"),
        ("a.flac", "", 24, "--frames 5"),
    ] {
        let exact = studio.render(&format!("bob {flags}"));
        studio.run(&format!("render bob {flags} {depth} -o {name}"));
        let rounded = Sound::open(&studio.path(name));
        let steps = (1 << (bits - 1)) as f32;
        let frames = exact.frames.iter().map(|frame| frame.map(|sample| (sample * steps).round() / steps));
        assert!(rounded == Sound { frames: frames.collect(), ..exact }, "{name} {depth} {flags}");
    }
}

#[test]
fn clipping_is_reported_in_integer_formats_and_float_keeps_the_peaks() {
    let studio = Studio::new();
    let chord = (48..64).flat_map(|key| [0, 0x90, key, 127]).chain([96, 0xff, 0x2f, 0]).collect::<Vec<_>>();
    studio.write("loud.mid", midi_file([0, 96], &chord));
    let loud = "bob --midi loud.mid --set voices=16 --set volume=1 --set saw_amp=1 --set square_amp=1 --set sine_amp=1";
    let exact = studio.render(loud);
    let over = exact.frames.as_flattened().iter().filter(|sample| sample.abs() > 1.0).count();
    assert!(over > 0, "the peak is only {}", exact.peak());
    for output in ["a.flac", "a.wav --bits 16"] {
        let (_, report) = studio.run(&format!("render {loud} -o {output}"));
        assert!(report.contains(&format!("warning: {over} samples clipped")), "{report}");
    }
    assert!(!studio.run(&format!("render {loud} -o a.wav")).1.contains("clipped"));
}

#[test]
fn an_output_that_cannot_be_right_is_refused() {
    let studio = Studio::new();
    studio.write("song.wav", midi_file([0, 96], &[]));
    studio.write("folder.wav/inside", "");
    studio.assert_refuses("render bob -o a.mp3", "must end in .wav or .flac");
    studio.assert_refuses("render bob -o a.flac --bits 32", "FLAC holds 16 or 24 bits");
    studio.assert_refuses("render bob -o folder.wav", "cannot write folder.wav: it is a folder");
    studio.assert_refuses("render bob --midi song.wav -o ./song.wav", "is also an input");
    assert_eq!(studio.files(), ["folder.wav", "song.wav"]);
}

#[cfg(unix)]
#[test]
fn a_link_stays_a_link_and_a_new_file_has_the_usual_permissions() {
    let studio = Studio::new();
    studio.write("real.wav", "old");
    std::os::unix::fs::symlink("real.wav", studio.path("link.wav")).unwrap();
    studio.run("render bob --frames 10 -o link.wav --plot new.png");
    assert!(studio.path("link.wav").is_symlink() && studio.read("real.wav").starts_with(b"RIFF"));
    studio.write("usual", "");
    let permissions = |name| studio.path(name).metadata().unwrap().permissions();
    assert_eq!(permissions("new.png"), permissions("usual"));
}

#[cfg(unix)]
#[test]
fn ctrl_c_leaves_the_old_output_and_nothing_else() {
    use std::process::{Command, Stdio};

    let studio = Studio::new();
    studio.write("out.flac", "precious");
    let mut command = studio.command("render bob --seconds 3600 -o out.flac --plot out.png");
    let mut child = command.stderr(Stdio::null()).spawn().unwrap();
    while studio.files().len() < 3 {
        assert_eq!(child.try_wait().unwrap(), None);
        std::thread::sleep(std::time::Duration::from_millis(2));
    }
    Command::new("sh").args(["-c", "kill -INT $0", &child.id().to_string()]).status().unwrap();
    assert_eq!(child.wait().unwrap().code(), Some(130));
    assert_eq!((studio.files(), studio.read("out.flac")), (vec!["out.flac".into()], b"precious".to_vec()));
}

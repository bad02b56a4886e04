//! What the flags of `render` do to the sound.

use crate::studio::{SINE, Studio, midi_file};

const RANDOM: &str = "bob --set arp=on --set arp_random=on --set arp_bpm=240 --seconds 2";

#[test]
fn the_block_size_changes_neither_a_bit_nor_the_length() {
    let studio = Studio::new();
    let track =
        [5, 0x90, 60, 99, 31, 0xff, 0x51, 3, 7, 0, 1, 13, 0xe0, 0, 99, 7, 0x90, 67, 80, 50, 0xff, 0x2f, 0];
    studio.write("song.mid", midi_file([0, 97], &track));
    for sound in ["", "--set arp=on --set arp_sync=on"] {
        let flags = format!("bob --midi song.mid --automate cutoff=0.1:300,0.33:4000,0.33:900 {sound}");
        let usual = studio.render(&flags);
        assert!(usual.peak() > 0.01);
        for block in [1, 37, 1000, 65_536] {
            assert!(
                studio.render(&format!("{flags} --block {block}")) == usual,
                "block {block} with `{sound}`"
            );
        }
    }
}

#[test]
fn the_length_and_the_rate_are_exact() {
    let studio = Studio::new();
    for (flags, rate_hz, frames) in
        [("", 48e3, 1_440_000), ("--frames 1", 48e3, 1), ("--seconds 0.33333 --rate 44100", 44.1e3, 14_700)]
    {
        let sound = studio.render(&format!("BOB {flags}"));
        assert_eq!((sound.rate_hz, sound.frames.len()), (rate_hz, frames));
    }
}

#[test]
fn the_seed_is_1_unless_a_flag_says_otherwise_and_set_wins() {
    let studio = Studio::new();
    let with = |flags| studio.render(&format!("{RANDOM} {flags}"));
    assert!(with("") == with("--seed 1") && with("") != with("--seed 2"));
    assert!(with("--set seed=2 --seed 3") == with("--seed 2"));
}

#[test]
fn it_plays_by_itself_unless_the_trigger_is_set() {
    let studio = Studio::new();
    let with = |flags| studio.render(&format!("bob {SINE} --seconds 0.5 {flags}"));
    assert_eq!(with("").keys(0.1..0.4), [60]);
    assert_eq!(with("--set trigger=transport").keys(0.1..0.4), [60]);
    assert_eq!(with("--set TRIGGER=Midi").peak(), 0.0);
}

#[test]
fn automation_holds_then_moves_in_a_line_then_steps() {
    let flags = format!("bob {SINE} --seconds 2 --automate sine_pitch=0.5:2,1.5:12,1.5:-5");
    let sound = Studio::new().render(&flags);
    // The instrument follows a line as late as it smooths.
    let bob = imago_catalog::find("bob").unwrap();
    let lag_s = f64::from(bob.params[bob.index_of("sine_pitch").unwrap()].smoothing_s);
    for (at_s, key) in [(0.25, 62.0), (0.75, 64.5), (1.25, 69.5), (1.6, 55.0)] {
        let pitch = sound.pitch(at_s + lag_s - 0.02..at_s + lag_s + 0.02);
        assert!((pitch - key).abs() < 0.05, "key {pitch} at {at_s} s");
    }
}

#[test]
fn the_report_gives_length_peak_and_loudness() {
    let studio = Studio::new();
    // BS.1770 is tuned so that a sine near 1 kHz in both channels is as loud in LUFS as its peak in dBFS.
    let (stdout, report) =
        studio.run(&format!("render bob {SINE} --set octave=6 --set semitone=-1 --seconds 3 -o a.wav"));
    let peak_db = 20.0 * crate::sound::Sound::open(&studio.path("a.wav")).peak().log10();
    let start = format!("a.wav: 3.000 s, peak {peak_db:.1} dBFS, loudness ");
    let loudness = report.strip_prefix(&start).and_then(|rest| rest.strip_suffix(" LUFS\n")).expect(&report);
    assert!(stdout.is_empty() && (loudness.parse::<f32>().unwrap() - peak_db).abs() < 0.3, "{report}");
}

#[test]
fn the_plot_is_brightest_at_the_pitch_and_only_while_it_sounds() {
    let studio = Studio::new();
    studio.write("song.mid", midi_file([0, 96], &[96, 0x90, 69, 127, 96, 69, 0]));
    studio.render(&format!("bob {SINE} --midi song.mid --seconds 1.5 --plot plot.png"));
    let mut png = png::Decoder::new(std::io::Cursor::new(studio.read("plot.png"))).read_info().unwrap();
    assert_eq!(png.info().size(), (1400, 800));
    let mut pixels = vec![0; 1400 * 800 * 3];
    png.next_frame(&mut pixels).unwrap();
    let light =
        |x: usize, y: usize| pixels[(y * 1400 + x) * 3..][..3].iter().copied().map(u32::from).sum::<u32>();
    // 20 Hz to 20 kHz lie between rows 754 and 234, and 1.5 s between columns 76 and 1268.
    let row = (754.0 - 520.0 * (440.0_f64 / 20.0).log(1000.0)) as usize;
    assert_eq!((234..754).max_by_key(|&y| light(672, y)), Some(row));
    assert!(light(672, row) > 400 && light(280, row) < 50 && light(1100, row) < 50);
}

#[test]
fn mistakes_are_refused_with_their_cause_and_the_old_output_survives() {
    let studio = Studio::new();
    let song = midi_file([0, 96], &[0, 0x90, 60, 100, 96, 60, 0]);
    studio.write("cut.mid", &song[..25]);
    studio.write("words.mid", "not music");
    studio.write("years.mid", midi_file([0, 1], &[0xff, 0xff, 0xff, 0x7f, 0xff, 0x2f, 0]));
    studio.write("out.wav", "precious");
    let before = studio.files();
    for (flags, cause) in [
        ("bobb", "did you mean `bob`?"),
        ("lost.toml", "lost.toml: "),
        ("cut.mid", "add --midi cut.mid"),
        ("bob --set cutof=1", "--set cutof=1: BOB has no parameter `cutof`; did you mean `cutoff`?"),
        ("bob --set trigger=fre", "did you mean `free`?"),
        ("bob --set cutoff", "expected ID=VALUE"),
        ("bob --set cutoff=nan", "`cutoff` takes"),
        ("bob --automate pwm=0:0 --automate PWM=1:1", "`pwm` twice"),
        ("bob --midi cut.mid", "cut.mid: in track 1 of 1: cut off at byte 25"),
        ("bob --midi words.mid", "words.mid: not a MIDI file"),
        ("bob --midi years.mid", "limit of 24 hours"),
        ("bob --input words.mid", "--input is for effects"),
        ("bob --seconds nan", "from 0 to 86400"),
        ("bob --seconds -1", "from 0 to 86400"),
        ("bob --frames 0", "at least one frame"),
        ("bob --frames 18446744073709551615", "limit of 24 hours"),
        ("bob --frames 5 --seconds 1", "cannot be used with"),
        ("bob --seconds 12000", "a WAV holds 4 GB"),
        ("bob --rate 0", "from 22050 to 192000"),
        ("bob --block 0", "from 1 to 65536"),
        ("bob --bpm inf", "from 1 to 1000"),
        ("bob --seed 1000000", "--seed: `seed` takes a whole number"),
        ("bob --bits 8", "16, 24, 32"),
        ("bob --plot out.wav", "must end in .png"),
        ("bob --plot lost/plot.png", "there is no folder"),
    ] {
        studio.assert_refuses(&format!("render {flags} -o out.wav"), cause);
        assert_eq!(
            (studio.read("out.wav"), studio.files()),
            (b"precious".to_vec(), before.clone()),
            "{flags}"
        );
    }
}

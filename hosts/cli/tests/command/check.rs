//! `imago check`, on pieces that clip in just one place.

use crate::studio::Studio;

/// A steady sine about 20 dB under full scale.
const PIECE: &str = r#"version = 1
instrument = "score"
[tracks.tone]
instrument = "bob"
level = -6
[tracks.tone.params]
square_amp = 0
saw_amp = 0
sine_amp = 1
cutoff = 20000
fenv_amount = 0
aenv_attack = 0.01
aenv_sustain = 1
"#;
const QUICK: &str = "--seconds 0.4 --seeds 2 --rate 22050";

/// The report and the error of a piece that clips.
fn caught(more: &str) -> (Studio, String, String) {
    let studio = Studio::new();
    studio.write("piece.toml", format!("{PIECE}{more}"));
    let output = studio.command(&format!("check piece.toml {QUICK} --plot peaks.png")).output().unwrap();
    let [report, error] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    assert_eq!(output.status.code(), Some(1), "{report}{error}");
    assert!(studio.read("peaks.png").starts_with(b"\x89PNG"));
    (studio, report, error)
}

fn clipping_rows(report: &str) -> Vec<&str> {
    report.lines().filter(|line| line.ends_with("CLIPS")).filter_map(|line| line.split("  ").next()).collect()
}

fn word_before<'a>(text: &'a str, next: &str) -> &'a str {
    text.split(next).next().unwrap().split_whitespace().last().unwrap()
}

fn assert_reproduces(studio: &Studio, error: &str) {
    let command = error.lines().last().unwrap().trim().strip_prefix("imago ").unwrap();
    let (_, warning) = studio.run(command);
    assert_eq!(word_before(&warning, " dBTP"), word_before(error, " dBTP"), "{error}{warning}");
}

#[test]
fn a_clip_in_one_corner_is_named_and_its_command_reproduces_it() {
    let (studio, report, error) = caught(
        "[controls.near]\nmax = 100\n[controls.calm]\ndefault = 1\n[controls.idle]\n\
         [sheets.near]\ntone.level = [[0, -6], [100, 10]]\n[sheets.calm]\nmaster.level = [[0, 16], [1, 0]]\n",
    );
    assert!(report.contains("all 8 corners, seeds 1 to 2"), "{report}");
    assert!(clipping_rows(&report).contains(&"corners"), "{report}");
    assert!(!clipping_rows(&report).iter().any(|row| row.starts_with("sweep")), "{report}");
    assert!(error.contains("near=100 calm=0 idle=") && error.contains(", seed "), "{error}");
    assert_reproduces(&studio, &error);
}

#[test]
fn a_narrow_peak_in_the_middle_of_a_sweep_is_named() {
    let (studio, report, error) = caught(
        "[controls.form]\nmax = 10\n[sheets.form]\ntone.level = [[3.69, -6], [3.7, 24], [3.71, -6]]\n",
    );
    assert_eq!(clipping_rows(&report), ["sweep form"]);
    assert!(error.contains("form=3.7, seed"), "{error}");
    assert_reproduces(&studio, &error);
}

#[test]
fn a_peak_in_the_middle_that_needs_another_control_is_found() {
    let (_, report, error) = caught(
        "[controls.form]\n[controls.near]\n[sheets.form]\ntone.level = [[0, -6], [0.5, 10], [1, -6]]\n\
         [sheets.near]\nmaster.level = [[0, 0], [1, 16]]\n",
    );
    assert_eq!(clipping_rows(&report), ["loud sweep form"]);
    assert!(error.contains(" near=1, seed"), "{error}");
}

#[test]
fn a_vignette_is_fired_and_heard_to_its_end() {
    let (studio, report, error) = caught(
        "[controls.hit]\nreturn = 0.2\n[vignettes.crash]\ncontrol = \"hit\"\ninstrument = \"bob\"\nlevel = 24\n\
         notes = [[0, 60, 0.1, 0.001], [4, 48, 0.5], [4, 55, 0.5], [4, 60, 0.5]]\n",
    );
    assert!(
        clipping_rows(&report).contains(&"vignette crash") && !clipping_rows(&report).contains(&"at rest"),
        "{report}"
    );
    assert_reproduces(&studio, &error);
}

#[test]
fn silence_is_reported_and_is_no_failure() {
    let studio = Studio::new();
    studio.write(
        "piece.toml",
        format!("{PIECE}[controls.hush]\n[sheets.hush]\ntone.mute = [[0, false], [1, true]]\n"),
    );
    let (report, _) = studio.run("check piece.toml --seconds 2.5 --seeds 1 --rate 22050");
    assert!(report.contains("Silent for 2.5 s in corners: hush=1, seed 1"), "{report}");
    assert!(!report.contains("s in at rest") && report.contains("It never clips."), "{report}");

    let at_rest = report.lines().find(|line| line.starts_with("at rest")).unwrap();
    let (_, summary) = studio.run("render piece.toml --seconds 10 --rate 22050 -o rest.wav");
    assert_eq!(word_before(at_rest, "  seed"), word_before(&summary, " LUFS"));
}

#[test]
fn sixteen_controls_are_bounded_and_it_says_so() {
    let studio = Studio::new();
    let controls: String = (1..=16).map(|number| format!("[controls.c{number}]\n")).collect();
    studio.write("piece.toml", format!("{PIECE}{controls}"));
    let (report, _) = studio.run("check piece.toml --seconds 0.1 --seeds 1 --rate 22050");
    assert!(report.contains("64 of 65536 corners") && report.contains("any three controls"), "{report}");
}

#[test]
fn the_shipped_pieces_pass_a_short_check() {
    let (studio, folder) = (Studio::new(), concat!(env!("CARGO_MANIFEST_DIR"), "/../../assets/scores"));
    let paths = std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let scores: Vec<_> = paths.filter(|path| path.extension().is_some_and(|it| it == "toml")).collect();
    assert!(scores.len() >= 4);
    for path in scores {
        let output = studio
            .command("check --seconds 1 --seeds 1 --corners 2 --rate 22050")
            .arg(&path)
            .output()
            .unwrap();
        assert!(output.status.success(), "{}: {}", path.display(), String::from_utf8_lossy(&output.stderr));
    }
}

#[test]
fn what_is_no_score_is_refused() {
    let studio = Studio::new();
    studio.assert_refuses("check bob", "bob is not a score");
    studio.assert_refuses("check score --plot peaks.jpg", "must end in .png");
    studio.assert_refuses("check score --seeds 0", "from 1 to 1000");
    assert!(studio.files().is_empty());
}

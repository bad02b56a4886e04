//! Named edits change the text where they must, and nowhere else.

use std::fs;

use imago_catalog::Catalogue;
use imago_core::{Content, Dice};
use imago_score::edit::{Dial, Edit};
use imago_score::{Point, Score, Section, Shape, Target};

use crate::Studio;

const TEXT: &str = include_str!("hand-written.toml");
/// The same tables in TOML's other forms.
const INLINE: &str = r#"version = 1 # kept
instrument = "score"
controls.form.return = 1
tracks = { pad = { instrument = "bob", params = {} }, bass = {
  instrument = "bob", # low
} }
[sheets.form.pad.cutoff]
steps = [[0, 200]]"#;

fn read(text: &str) -> Score {
    Score::parse::<Catalogue>(text, None).unwrap()
}

fn target(section: Section, id: &str) -> Target {
    let index = read(TEXT).piece().settings(section).table.iter().position(|param| param.id == id);
    Target { section, index: index.unwrap() }
}

#[track_caller]
fn assert_rewrites(edit: Edit, changes: &[(&str, &str)]) {
    let expected = changes.iter().fold(TEXT.to_owned(), |text, (old, new)| {
        assert!(text.contains(old), "{old}");
        text.replace(old, new)
    });
    assert_eq!(read(TEXT).after(edit).unwrap().text(), expected);
}

#[test]
fn a_setting_is_written_in_the_files_own_manner() {
    let set = |section, id, value| Edit::Set(target(section, id), value);
    assert_rewrites(set(Section::Mixer(0), "level", -4.5), &[("= -3    # ears", "= -4.5    # ears")]);
    assert_rewrites(set(Section::Mixer(0), "mute", 1.0), &[("\"2 kHz\"\n", "\"2 kHz\"\n    mute = true\n")]);
    assert_rewrites(
        set(Section::Instrument(0), "drive", 0.1),
        &[("\"2 kHz\"\n", "\"2 kHz\"\n    params.drive = 0.1\n")],
    );
    assert_rewrites(
        set(Section::Instrument(1), "arp_scale", 2.0),
        &[("=0.5}", "=0.5, arp_scale = \"Fifth\"}")],
    );
    assert_rewrites(
        set(Section::Instrument(2), "drive", 1.0),
        &[("1]]\n\n[sh", "1]]\nparams = { drive = 1 }\n\n[sh")],
    );
    assert_rewrites(set(Section::Reverb, "decay", 9.0), &[("[sheets", "[reverb]\ndecay = 9\n\n[sheets")]);
    assert_rewrites(
        Edit::SetName("a = 1\n\"#".into()),
        &[("always\n", "always\nname = \"\"\"\na = 1\n\"#\"\"\"\n")],
    );
}

#[test]
fn points_keep_their_comments_and_spellings() {
    let point = |at, value| Point { at, value };
    assert_rewrites(
        Edit::MovePoint { curve: 0, index: 0, to: point(1.0, 200.0) },
        &[("[0, \"200", "[1, \"200")],
    );
    assert_rewrites(Edit::MovePoint { curve: 1, index: 0, to: point(7.0, -1.0) }, &[("[0, -12]", "[5, -1]")]);
    assert_rewrites(
        Edit::AddPoint { curve: 0, point: point(4.0, 50.0) },
        &[("dark\n", "dark\n  [4, 50],\n")],
    );
    assert_rewrites(
        Edit::AddPoint { curve: 0, point: point(10.0, 50.0) },
        &[("]   # open\n", "],   # open\n  [10, 50]\n")],
    );
    assert_rewrites(Edit::RemovePoint { curve: 0, index: 0 }, &[("  [0, \"200 Hz\"],  # dark\n", "")]);
    assert_rewrites(Edit::RemovePoint { curve: 1, index: 1 }, &[("[5, -6], ", "")]);
    assert_rewrites(Edit::RemovePoint { curve: 1, index: 2 }, &[(", [10, 0]", "")]);
    assert_rewrites(Edit::SetShape(1, Shape::Steps), &[("smooth", "steps")]);
    assert_rewrites(
        Edit::SetShape(2, Shape::Smooth),
        &[("[[0, 0], [10, 1]]", "{ smooth = [[0, 0], [10, 1]] }")],
    );
}

#[test]
fn names_and_ranges_are_followed_everywhere() {
    let names = [(".Pad]", ".\"bäd\"]"), ("pad.cutoff", "\"bäd\".cutoff"), ("\"pad.reverb", "\"bäd.reverb")];
    assert_rewrites(Edit::RenameTrack(0, "bäd".into()), &names);
    assert_rewrites(Edit::RenameControl(1, "boom".into()), &[("hit", "boom")]);
    let stretched =
        [("[10,", "[20,"), ("[5,", "[10,"), ("max = 10", "max = 20"), ("depth = 2 }", "depth = 4 }")];
    assert_rewrites(Edit::SetDial(0, Dial::Max, 20.0), &stretched);
}

#[test]
fn tables_come_and_go_in_their_place() {
    let new = [("[vignettes", "[Tracks.bob]\ninstrument = \"bob\"\n\n[vignettes")];
    assert_rewrites(Edit::AddTrack(imago_catalog::find("bob").unwrap()), &new);
    assert_rewrites(Edit::AddControl, &[("# The bed", "[controls.form_2]\ndefault = 0\n\n# The bed")]);
    let curve = Edit::AddCurve { control: 1, target: target(Section::Master, "level") };
    assert_rewrites(curve, &[("# The end", "\n[sheets.hit]\nmaster.level = [[0, 0], [1, 0]]\n# The end")]);
    let table = "[Tracks.bass]\ninstrument = \"bob\"\nparams = {resonance=0.5}\n\n";
    assert_rewrites(
        Edit::RemoveTrack(1),
        &[(table, ""), ("bass.level = { smooth = [[0, -12], [5, -6], [10, 0]] }\n", "")],
    );
}

#[test]
fn what_cannot_be_done_is_refused_with_its_cause() {
    for (edit, cause) in [
        (Edit::RenameTrack(1, "PAD".into()), "`Pad` is taken"),
        (Edit::RenameTrack(1, "reverb".into()), "`reverb` is taken"),
        (Edit::RenameTrack(1, "a]\nb".into()), "letters and digits"),
        (Edit::RenameControl(0, "volume".into()), "`volume` is taken"),
        (Edit::RemoveControl(1), "starts the vignette `stab`"),
        (Edit::SetDial(0, Dial::Min, 10.0), "a maximum above its minimum"),
        (Edit::SetKeys(0, "C3 H9".into()), "`H9` is no key"),
        (Edit::RemoveTrack(9), "there is no track 10"),
    ] {
        let error = read(TEXT).after(edit).unwrap_err();
        assert!(error.contains(cause), "{error}");
    }
}

/// An edit that is always allowed, and the numbers of tracks, controls, curves and points that it adds.
fn any_edit(score: &Score, dice: &mut Dice) -> Option<(Edit, [isize; 3])> {
    let piece = score.piece();
    let mut below = |count: usize| (count > 0).then(|| dice.below(count as u32) as usize);
    let curves_where = |is_it: &dyn Fn(&imago_score::Curve) -> bool| {
        -(piece.curves.iter().filter(|it| is_it(it)).count() as isize)
    };
    let (track, control, curve) =
        (below(piece.tracks.len()), below(piece.controls.len()), below(piece.curves.len()));
    let section = piece.sections().nth(below(piece.sections().count())?)?;
    let target = piece.targets(section).nth(below(6)?)?;
    let name = format!("é{}", below(1_000_000)?);
    let on_curve = |curve: usize, part: f32| {
        let curve = &piece.curves[curve];
        Point {
            at: piece.controls[curve.control].from_slot(part),
            value: piece.param(curve.target).denormalize(part),
        }
    };
    Some(match below(16)? {
        0 => (Edit::AddTrack(imago_catalog::find("bob")?), [1, 0, 0]),
        1 => {
            let (track, is_its) = (track?, |it| [Section::Mixer(it), Section::Instrument(it)]);
            (
                Edit::RemoveTrack(track),
                [-1, 0, curves_where(&|it| is_its(track).contains(&it.target.section))],
            )
        }
        2 => (Edit::AddControl, [0, 1, 0]),
        3 if piece.tracks.iter().all(|it| it.cue.is_none()) => {
            (Edit::RemoveControl(control?), [0, -1, curves_where(&|it| Some(it.control) == control)])
        }
        4 | 5 if !piece.curves.iter().any(|it| it.target == target) => {
            (Edit::AddCurve { control: control?, target }, [0, 0, 1])
        }
        6 => (Edit::RemoveCurve(curve?), [0, 0, -1]),
        7 => (Edit::RenameTrack(track?, name), [0; 3]),
        8 => (Edit::RenameControl(control?, name), [0; 3]),
        9 => (Edit::SetShape(curve?, Shape::ALL[below(3)?]), [0; 3]),
        10 => (Edit::AddPoint { curve: curve?, point: on_curve(curve?, below(5)? as f32 / 4.0) }, [0; 3]),
        11 => (
            Edit::RemovePoint { curve: curve?, index: below(piece.curves[curve?].points.len() - 1)? },
            [0; 3],
        ),
        12 => (
            Edit::SetDial(control?, [Dial::Return, Dial::LfoFreq, Dial::Seek][below(3)?], below(2)? as f32),
            [0; 3],
        ),
        13 => (Edit::SetDial(control?, Dial::Max, 0.7 + below(90)? as f32), [0; 3]),
        _ => (Edit::Set(target, piece.param(target).max), [0; 3]),
    })
}

#[test]
fn any_run_of_edits_does_what_it_says_and_keeps_the_comment_lines() {
    let counts = |score: &Score| {
        let piece = score.piece();
        [piece.tracks.len(), piece.controls.len(), piece.curves.len()].map(|count| count as isize)
    };
    for (seed, text) in (0..40).zip([TEXT, INLINE].into_iter().cycle()) {
        let (mut score, mut dice) = (read(text), Dice::new(seed, 0));
        for _ in 0..30 {
            let Some((edit, added)) = any_edit(&score, &mut dice) else { continue };
            let edited = score
                .after(edit.clone())
                .unwrap_or_else(|error| panic!("{edit:?}: {error}\n{}", score.text()));
            assert_eq!(
                counts(&edited),
                std::array::from_fn(|at| counts(&score)[at] + added[at]),
                "{edit:?}\n{}",
                score.text()
            );
            if let Edit::Set(target, value) = edit {
                assert_eq!(edited.piece().base(target), value);
            }
            score = edited;
        }
        assert!(text.lines().filter(|line| line.starts_with('#')).all(|line| score.text().contains(line)));
    }
}

const STEMS: &str = "[tracks.a]\nstem = \"tone.wav\" # mine\n[tracks.b]\nstem = \"click.wav\"\n";

#[test]
fn a_score_saved_elsewhere_still_finds_its_stems() {
    let studio = Studio::new();
    let (score, folder) = (studio.score(STEMS), studio.0.path());
    score.save(&folder.join("here.toml")).unwrap();
    assert_eq!(fs::read_to_string(folder.join("here.toml")).unwrap(), score.text());

    fs::create_dir(folder.join("deep")).unwrap();
    // Not the stem that it plays.
    studio.record("deep/tone.wav", 48_000, 10, |_| 0.1);
    let saved = score.save(&folder.join("deep/there.toml")).unwrap();
    assert_eq!(saved.text(), score.text().replace("stem = \"", "stem = \"../"));
    assert!(Score::open::<Catalogue>(&folder.join("deep/there.toml")).unwrap().files().eq(saved.files()));
    assert!(score.save(&folder.join("tone.wav")).unwrap_err().contains("choose another name"));
}

#[test]
fn stems_that_only_a_project_holds_are_written_out_and_replace_nothing() {
    let (studio, other) = (Studio::new(), Studio::new());
    let score = studio.score(STEMS);
    let restored = (imago_catalog::SCORE.attachment.unwrap().restore)(&score.to_bytes()).unwrap();
    let restored = imago_core::Attachment::new("", restored);
    fs::create_dir(other.0.path().join("new files")).unwrap();
    ["tone.wav", "new files/tone.wav"].into_iter().for_each(|name| other.write(name, "another's"));

    let path = other.0.path().join("new.toml");
    restored.get::<Score>().unwrap().save(&path).unwrap();
    let opened = Score::open::<Catalogue>(&path).unwrap();
    assert!(opened.files().map(|file| file.0).eq(["new files/2 tone.wav", "click.wav"]));
    assert!(opened.files().map(|file| file.1).eq(score.files().map(|file| file.1)));
    assert_eq!(fs::read(other.0.path().join("new files/tone.wav")).unwrap(), b"another's");
}

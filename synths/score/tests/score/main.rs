//! Score, from its text to its sound.

mod controls;
mod edits;
mod mixing;
mod phrases;
mod reading;
mod rewriting;
mod stored;

use std::fs;

use imago_catalog::{Catalogue, SCORE};
use imago_core::Setup;
use imago_score::{Request, Score, ScoreError, ScorePicture};
use imago_testkit::{Audio, Rig, heap};
use tempfile::TempDir;

#[global_allocator]
static ALLOCATOR: heap::Counting = heap::Counting;

const RATE_HZ: f32 = 48_000.0;
const HEADER: &str = "version = 1\ninstrument = \"score\"\n";
/// A track's lines for a bare sine that starts and stops at once.
const SINE: &str = r#"instrument = "bob"
params = { saw_amp = 0, sine_amp = 0.5, cutoff = 20000, fenv_amount = 0, resonance = 0, aenv_attack = 0, aenv_sustain = 1, aenv_release = 0 }
"#;

/// A folder with `click.wav`, which has one click in a quarter of a second, and `tone.wav`, a loop of 200 Hz.
struct Studio(TempDir);

impl Studio {
    fn new() -> Self {
        let studio = Self(tempfile::tempdir().unwrap());
        studio.record("click.wav", 48_000, 12_000, |frame| if frame == 0 { 0.5 } else { 0.0 });
        studio.record("tone.wav", 48_000, 4800, |frame| {
            0.25 * (frame as f32 * std::f32::consts::TAU / 240.0).cos()
        });
        studio
    }

    fn write(&self, name: &str, bytes: impl AsRef<[u8]>) {
        fs::write(self.0.path().join(name), bytes).unwrap();
    }

    /// Writes a mono WAV of floats.
    fn record(&self, name: &str, rate_hz: u32, frames: u32, sample: impl Fn(u32) -> f32) {
        let word = u32::to_le_bytes;
        let format = [word(16), word(0x1_0003), word(rate_hz), word(4 * rate_hz), word(0x20_0004)];
        let header = [
            b"RIFF",
            &word(36 + 4 * frames),
            &b"WAVEfmt "[..],
            format.as_flattened(),
            b"data",
            &word(4 * frames),
        ];
        let samples: Vec<u8> = (0..frames).flat_map(|frame| sample(frame).to_le_bytes()).collect();
        self.write(name, [header.concat(), samples].concat());
    }

    fn read(&self, body: &str) -> Result<Score, ScoreError> {
        Score::parse::<Catalogue>(&format!("{HEADER}{body}"), Some(self.0.path()))
    }

    #[track_caller]
    fn score(&self, body: &str) -> Score {
        self.read(body).unwrap_or_else(|error| panic!("{error}"))
    }

    #[track_caller]
    fn play(&self, body: &str) -> Rig {
        play(&self.score(body))
    }
}

/// It plays by itself, with its controls at their defaults.
fn play(score: &Score) -> Rig {
    let mut rig = Rig::new(&SCORE, "trigger=free");
    rig.load(&score.preset());
    rig
}

fn attach(rig: &mut Rig, score: &Score) {
    let mut parcel = SCORE.prepare(Some(score.attachment("")), Setup::new(RATE_HZ));
    let (usage, ()) = heap::usage(|| rig.instrument.attach(&mut parcel));
    assert_eq!(usage.calls, 0, "attaching touched the heap");
}

/// The first seconds, without the latency.
fn heard(rig: &mut Rig, seconds: f32) -> Audio {
    assert!(rig.render_frames(rig.instrument.latency_frames() - 100).peak() < 1e-3);
    rig.render_frames(100);
    rig.render(seconds)
}

fn seen<T>(rig: &Rig, look: impl FnOnce(&ScorePicture) -> T) -> T {
    look(rig.picture().get().unwrap())
}

/// One of the first track's parameters, as the sheets have moved it.
fn bobs(rig: &mut Rig, id: &str) -> f32 {
    rig.send(Request::Watch(Some(0)).event()).render_frames(1);
    seen(rig, |picture| picture.watched_params[imago_catalog::find("bob").unwrap().index_of(id).unwrap()])
}

#[track_caller]
fn assert_near(found: f32, expected: f32, tolerance: f32) {
    assert!((found - expected).abs() <= tolerance, "{found} is not {expected}");
}

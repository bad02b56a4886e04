//! Plays one trial, and takes its measure.

use anyhow::Result;
use imago_score::limits::MOST_CONTROLS;
use imago_score::{Piece, ScorePicture};
use indicatif::ProgressBar;

use super::plan::{Kind, Trial};
use crate::interrupt;
use crate::render::{Meter, Performance};

/// -60 dBFS.
pub const SILENCE: f32 = 0.001;
pub const LEAST_SILENCE_S: f64 = 2.0;
/// A trial waits no longer than this for a vignette to end.
pub const LONGEST_OVERTIME_S: f64 = 300.0;
/// What is heard after a vignette's end, in which the reverb and the delay peak.
const AFTERMATH_S: f64 = 1.0;
/// How finely a sweep's peaks are kept along its control.
pub const PROFILE_STEPS: usize = 81;

/// A time in a trial, and where the controls were then.
#[derive(Clone, Copy, Default)]
pub struct Moment {
    pub time_s: f64,
    pub controls: [f32; MOST_CONTROLS],
}

#[derive(Clone, Copy)]
pub struct Silence {
    pub start: Moment,
    pub end: Moment,
}

impl Silence {
    pub fn length_s(&self) -> f64 {
        self.end.time_s - self.start.time_s
    }
}

pub struct Finding {
    pub trial: Trial,
    /// The true peak before the limiter.
    pub peak_db: f32,
    pub peak_at: Moment,
    pub loudness_lufs: f64,
    pub silences: Vec<Silence>,
    /// In a sweep, the peak before the limiter at each step of the control, if it has been there.
    pub profile: Vec<Option<f32>>,
    pub length_s: f64,
}

impl Finding {
    pub fn clips(&self) -> bool {
        self.peak_db > 0.0
    }
}

pub fn listen(
    piece: &Piece,
    trial: &Trial,
    mut performance: Performance,
    progress: &ProgressBar,
) -> Result<Finding> {
    let rate_hz = performance.instrument().rate_hz();
    let (mut meter, mut picture) = (Meter::new(rate_hz as u32)?, ScorePicture::default());
    let (mut peak, mut peak_at, mut now) = (0.0, Moment::default(), Moment::default());
    let (mut silences, mut silent_since, mut profile) = (Vec::new(), None, vec![None; PROFILE_STEPS]);
    let (mut end_s, mut frames, mut reported_s) = (trial.length_s, 0, 0);
    let mut trail = None;
    while now.time_s < end_s
        && let Some([left, right]) = performance.next_block()?
    {
        interrupt::check()?;
        meter.push(left, right)?;
        let is_silent = left.iter().chain(right).all(|sample| sample.abs() < SILENCE);
        frames += left.len();
        performance.instrument().draw(&mut picture);
        // What is heard follows the controls by their smoothing and the latency, which take a block or two.
        let trail = trail.get_or_insert([picture.controls; 2]);
        let before = Moment { controls: trail[0], ..now };
        *trail = [trail[1], picture.controls];
        now = Moment { time_s: frames as f64 / f64::from(rate_hz), ..before };

        if picture.peak_before_limiter > peak {
            (peak, peak_at) = (picture.peak_before_limiter, now);
        }
        if let Kind::Sweep(control) | Kind::LoudSweep(control) = trial.kind {
            let step = piece.controls[control].to_slot(now.controls[control]) * (PROFILE_STEPS - 1) as f32;
            let highest = profile[step.round() as usize].get_or_insert(0.0);
            *highest = picture.peak_before_limiter.max(*highest);
        }
        if is_silent {
            silent_since.get_or_insert(before);
        } else {
            silences.extend(silent_since.take().and_then(|start| long_silence(start, before)));
        }
        if piece
            .tracks
            .iter()
            .zip(picture.running)
            .any(|(track, is_running)| is_running && track.cue.is_some())
        {
            end_s = end_s.max(now.time_s + AFTERMATH_S);
        }
        let done_s = now.time_s.min(trial.length_s) as u64;
        if done_s > reported_s {
            progress.inc(done_s - std::mem::replace(&mut reported_s, done_s));
        }
    }
    silences.extend(silent_since.and_then(|start| long_silence(start, now)));
    let (trial, peak_db, loudness_lufs) = (trial.clone(), 20.0 * peak.log10(), meter.loudness_lufs()?);
    Ok(Finding { trial, peak_db, peak_at, loudness_lufs, silences, profile, length_s: now.time_s })
}

fn long_silence(start: Moment, end: Moment) -> Option<Silence> {
    Some(Silence { start, end }).filter(|silence| silence.length_s() >= LEAST_SILENCE_S)
}

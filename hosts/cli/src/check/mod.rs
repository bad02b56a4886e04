//! `imago check`: plays a score all over its controls, and fails if it clips anywhere.

mod charts;
mod listen;
mod plan;
mod report;

use std::io::{BufWriter, Write};
use std::path::PathBuf;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::thread;

use anyhow::{Context, Result, bail, ensure};
use clap::Args;
use imago_core::{Instrument, Param};
use imago_score::{Piece, ScorePicture};
use indicatif::ProgressBar;

use crate::args::{RenderArgs, within};
use crate::limits::{MAX_LENGTH_S, RATES_HZ, TEMPOS_BPM};
use crate::output::{PendingFile, cannot_write, ensure_distinct, extension};
use crate::subject::Subject;
use crate::{interrupt, plot, print, render};
use listen::{Finding, LONGEST_OVERTIME_S};
use plan::{Kind, Plan, Trial};
pub use report::{shell_word, value as control_value};

/// How often a trial looks at the controls.
const BLOCKS_HZ: u32 = 100;

#[derive(Args)]
pub struct CheckArgs {
    /// A score's file, or `score` with --preset
    score: PathBuf,
    /// A factory or user score from `imago presets score`
    #[arg(long, value_name = "NAME")]
    preset: Option<String>,
    /// How many seeds to play everything with, counting up from the score's own, or from 1
    #[arg(long, value_name = "N", default_value_t = 3, value_parser = within(1..=1000_u64, "a whole number"))]
    seeds: u64,
    /// How long each corner plays; a sweep takes four times as long
    #[arg(long, value_name = "S", default_value_t = 10.0, value_parser = within(0.1..=3600.0, "a number"))]
    seconds: f64,
    /// The most corners to play; it is rounded down to a power of two
    #[arg(long, value_name = "N", default_value_t = 64, value_parser = within(2..=65_536_usize, "a whole number"))]
    corners: usize,
    /// The sample rate [default: 48000]
    #[arg(long, value_name = "HZ", value_parser = within(RATES_HZ, "a whole number"))]
    rate: Option<u32>,
    /// The tempo of a score that has none of its own [default: 120]
    #[arg(long, value_parser = within(TEMPOS_BPM, "a number"))]
    bpm: Option<f64>,
    /// Also draw the peaks along each control and at each corner
    #[arg(long, value_name = "FILE.png")]
    plot: Option<PathBuf>,
}

struct Check<'a> {
    subject: &'a Subject,
    piece: &'a Piece,
    args: &'a CheckArgs,
}

pub fn run(args: &CheckArgs) -> Result<()> {
    let subject = &Subject::find(&args.score, args.preset.as_deref())?;
    let score = subject.score();
    let score = score.with_context(|| format!("{} is not a score", args.score.display()))?;
    let check = Check { subject, piece: score.piece(), args };
    interrupt::catch();
    let plot_file = check.plot_file()?;

    let (piece, last_seed) = (check.piece, Param::SEED.max as u64);
    let first_seed = u64::from(piece.seed.unwrap_or(1)).min(last_seed + 1 - args.seeds);
    let (seeds, corners) =
        ((first_seed..first_seed + args.seeds).collect(), plan::corners(piece.controls.len(), args.corners));
    let plan = Plan { piece, seeds, hold_s: args.seconds, corners };
    let findings = check.play(&plan)?;
    print(&report::table(&plan, &subject.title(), &findings))?;

    if let Some((pending, path)) = plot_file.zip(args.plot.as_ref()) {
        let (mut file, charts) = (BufWriter::new(pending.file()), charts::charts(&plan, &findings));
        let written =
            plot::levels::write_png(&mut file, &subject.title(), &report::scope(&plan, &findings), &charts);
        written.and_then(|()| Ok(file.flush()?)).with_context(|| cannot_write(path))?;
        drop(file);
        pending.commit()?;
    }
    let highest = report::highest(findings.iter()).context("nothing was played")?;
    if highest.clips() {
        let (count, all) = (findings.iter().filter(|finding| finding.clips()).count(), findings.len());
        let (peak, command) = (report::peak(piece, highest), check.command(highest));
        bail!("it clips in {count} of {all} runs, most of all with {peak}. To hear it:\n  {command}");
    }
    print(&format!("It never clips. The highest peak is {}.\n", report::peak(piece, highest)))
}

/// A score's true peak before its limiter, since it was last asked, if that is over full scale.
pub fn overshoot_db(instrument: &dyn Instrument) -> Option<f32> {
    let mut picture = ScorePicture::default();
    instrument.draw(&mut picture);
    Some(20.0 * picture.peak_before_limiter.log10()).filter(|&peak_db| peak_db > 0.0)
}

impl Check<'_> {
    fn plot_file(&self) -> Result<Option<PendingFile>> {
        let Some(path) = &self.args.plot else { return Ok(None) };
        ensure!(extension(path) == "png", "{}: the plot's name must end in .png", path.display());
        self.subject.file.iter().try_for_each(|input| ensure_distinct(path, input))?;
        PendingFile::create(path).map(Some)
    }

    fn play(&self, plan: &Plan) -> Result<Vec<Finding>> {
        let trials = plan.first_round();
        let length_s = trials.iter().map(|trial| trial.length_s).sum::<f64>() + plan.second_round_length_s();
        let progress = render::progress_bar(self.subject.title(), length_s as u64)?;
        let mut findings = self.play_all(&trials, &progress)?;
        let corners = findings.iter().filter(|finding| matches!(finding.trial.kind, Kind::Corner(_)));
        if let Some(Kind::Corner(loudest)) = report::highest(corners).map(|finding| finding.trial.kind) {
            findings.extend(self.play_all(&plan.second_round(loudest), &progress)?);
        }
        Ok(findings)
    }

    /// On every core. The findings are in the trials' order, however the work was shared.
    fn play_all(&self, trials: &[Trial], progress: &ProgressBar) -> Result<Vec<Finding>> {
        let next = AtomicUsize::new(0);
        let work = || {
            let numbers = std::iter::repeat_with(|| next.fetch_add(1, Ordering::Relaxed));
            let mine = numbers.map_while(|number| Some((number, trials.get(number)?)));
            mine.map(|(number, trial)| Ok((number, self.play_one(trial, progress)?)))
                .collect::<Result<Vec<_>>>()
        };
        let cores = thread::available_parallelism().map_or(1, usize::from);
        let shares = thread::scope(|scope| {
            let workers: Vec<_> = (0..cores.min(trials.len())).map(|_| scope.spawn(work)).collect();
            let shares = workers
                .into_iter()
                .map(|worker| worker.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)));
            shares.collect::<Result<Vec<_>>>()
        })?;
        let mut findings: Vec<_> = shares.into_iter().flatten().collect();
        findings.sort_by_key(|(number, _)| *number);
        Ok(findings.into_iter().map(|(_, finding)| finding).collect())
    }

    fn play_one(&self, trial: &Trial, progress: &ProgressBar) -> Result<Finding> {
        let args = RenderArgs {
            set: trial.set.clone(),
            automate: trial.automate.clone(),
            seconds: Some((trial.length_s + LONGEST_OVERTIME_S).min(MAX_LENGTH_S)),
            rate: self.args.rate,
            bpm: self.args.bpm,
            seed: Some(trial.seed),
            block: (self.args.rate.unwrap_or(render::DEFAULT_RATE_HZ) / BLOCKS_HZ) as usize,
            ..RenderArgs::default()
        };
        listen::listen(self.piece, trial, render::perform(self.subject, &args)?, progress)
    }

    /// Renders a trial to a second or two past its peak.
    fn command(&self, finding: &Finding) -> String {
        let (args, trial, path) = (self.args, &finding.trial, self.args.score.to_string_lossy());
        let mut words = vec![if path.starts_with('-') { format!("./{path}") } else { path.into() }];
        let mut flag = |name: &str, value: String| words.extend([name.into(), value]);
        args.preset.iter().for_each(|name| flag("--preset", name.clone()));
        args.rate.iter().for_each(|rate| flag("--rate", rate.to_string()));
        args.bpm.iter().for_each(|bpm| flag("--bpm", bpm.to_string()));
        flag("--seed", trial.seed.to_string());
        trial.set.iter().for_each(|setting| flag("--set", setting.clone()));
        trial.automate.iter().for_each(|line| flag("--automate", line.clone()));
        flag("--seconds", (finding.peak_at.time_s.ceil() + 1.0).to_string());
        let words: Vec<_> = words.iter().map(|word| shell_word(word)).collect();
        format!("imago render {} -o clip.wav", words.join(" "))
    }
}

//! What is asked of each plugin.

use std::path::PathBuf;

use anyhow::{Context, Result, ensure};
use imago_core::{Descriptor, Setup, Trigger};
use imago_manifest::{Manifest, Plugin};

use crate::{clap, vst3};

pub const RATE_HZ: f64 = 48_000.0;
pub const BLOCK_FRAMES: usize = 1000;
const FRAMES: usize = 96 * BLOCK_FRAMES;
const WORST_NULL_DB: f32 = -90.0;

/// One plugin's part.
pub struct Job<'a> {
    pub plugin: &'a Plugin,
    pub descriptor: &'static Descriptor,
    /// Parameters by their place in the table.
    pub settings: Vec<(usize, f32)>,
    /// An effect's input, and then the output.
    pub sides: [Vec<f32>; 2],
}

impl<'a> Job<'a> {
    fn new(plugin: &'a Plugin) -> Result<Self> {
        let descriptor = imago_catalog::find(&plugin.instrument).context("not in the catalogue")?;
        let settings = [("seed", 7.0), ("trigger", Trigger::Free.value())].into_iter();
        let settings = settings.filter_map(|(id, value)| Some((descriptor.index_of(id)?, value))).collect();
        let sides =
            [0.05, 0.08].map(|step| (0..FRAMES).map(|frame| 0.3 * (step * frame as f32).sin()).collect());
        Ok(Self { plugin, descriptor, settings, sides })
    }

    /// Where a host should put the parameter of this name, from 0 to 1.
    pub fn place(&self, name: &str) -> Option<f64> {
        let mut settings =
            self.settings.iter().map(|&(index, value)| (&self.descriptor.params[index], value));
        settings.find(|(param, _)| param.name == name).map(|(param, value)| param.normalize(value).into())
    }

    pub fn blocks(&mut self) -> impl Iterator<Item = [&mut [f32]; 2]> {
        let [left, right] = self.sides.each_mut().map(|side| side.chunks_mut(BLOCK_FRAMES));
        left.zip(right).map(Into::into)
    }

    fn play_bare(mut self) -> Vec<f32> {
        let mut instrument = self.descriptor.create(Setup::new(RATE_HZ as f32));
        self.settings.iter().for_each(|&(index, value)| instrument.set(index, value));
        self.blocks().for_each(|[left, right]| instrument.process(left, right));
        self.sides.concat()
    }
}

pub fn run() -> Result<()> {
    let manifest = Manifest::parse(include_str!("../../../bundle.toml"))?;
    let common = PathBuf::from(std::env::var_os("CommonProgramFiles").context("no folder of common files")?);
    let name = &manifest.name;
    let formats: [(_, _, fn(&_, &mut Job) -> _); 2] = [
        ("CLAP", common.join(format!("CLAP/{name}.clap")), clap::play),
        ("VST3", common.join(format!("VST3/{name}.vst3/Contents/x86_64-win/{name}.vst3")), vst3::play),
    ];
    for plugin in &manifest.plugins {
        let expected = Job::new(plugin)?.play_bare();
        for (format, path, play) in &formats {
            let (mut job, title) = (Job::new(plugin)?, format!("{} as {format}", plugin.name));
            let colours: usize = play(path.as_path(), &mut job).context(title.clone())?;
            let error: f32 = job.sides.concat().iter().zip(&expected).map(|(a, b)| (a - b).powi(2)).sum();
            let null_db = 10.0 * (error / expected.iter().map(|sample| sample * sample).sum::<f32>()).log10();
            println!("{title}: {null_db:.0} dB from the bare instrument; its editor shows {colours} colours");
            ensure!(null_db < WORST_NULL_DB, "{title} is silent or sounds different");
        }
    }
    Ok(())
}

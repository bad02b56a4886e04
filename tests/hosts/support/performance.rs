//! One piece, for `imago render` and for a host: a MIDI file, a sound, and automation.

use std::path::{Path, PathBuf};
use std::process::Command;

use imago_core::{ParamKind, Setup};
use midly::live::LiveEvent;
use midly::{Format, Header, MetaMessage, Smf, Timing, TrackEvent, TrackEventKind};
use tempfile::TempDir;

use super::audio::{Audio, RATE_HZ, read_wav};
use super::bundle::{BUNDLED, Plugin};
use super::process::output_of;
use super::script::{Action, Cue};

pub const FRAMES: usize = 3 * RATE_HZ;

/// At MIDI's default of 120 BPM a tick is then 25 frames.
const TICKS_PER_BEAT: u16 = 960;
/// `imago render` reads an automation line this often.
const LINE_STEP_FRAMES: usize = 16;
const FADE: [(usize, f32); 2] = [(96_000, 0.5), (100_800, 0.2)];

/// A chord on three channels, with the sustain pedal and the pitch wheel, by tick.
const TUNE: &[(u32, [u8; 3])] = &[
    (3, [0x90, 48, 110]),
    (481, [0x95, 55, 64]),
    (967, [0x9F, 63, 90]),
    (1500, [0xBF, 64, 127]),
    (1921, [0x8F, 63, 0]),
    (2207, [0xEF, 0x11, 0x68]),
    (2403, [0xE0, 0x00, 0x20]),
    (2801, [0x95, 55, 0]),
    (3001, [0xE0, 0x00, 0x40]),
    (3303, [0xBF, 64, 0]),
    (3509, [0x90, 70, 127]),
    (4801, [0x80, 48, 0]),
    (5003, [0x80, 70, 0]),
];

pub struct Performance {
    pub plugin: Plugin,
    pub values: Vec<f32>,
    pub folder: TempDir,
}

impl Performance {
    pub fn new(plugin: Plugin, values: Vec<f32>) -> Self {
        let values = plugin.with(values, "volume", &FADE[0].1.to_string());
        let performance = Self { plugin, values, folder: TempDir::new().unwrap() };
        write_tune(&performance.midi_file());
        performance
    }

    fn midi_file(&self) -> PathBuf {
        self.folder.path().join("tune.mid")
    }

    /// Each continuous parameter but the volume takes one step, at a frame of its own.
    fn steps(&self) -> impl Iterator<Item = (usize, usize, f32)> {
        let params = self.plugin.descriptor.params;
        let stepped = params.iter().enumerate();
        stepped.filter(|(_, param)| param.kind == ParamKind::Continuous && param.id != "volume").map(
            move |(index, param)| {
                let nearby = param.denormalize(0.05 + 0.9 * param.normalize(self.values[index]));
                (30_001 + 60_000 * index / params.len(), index, nearby)
            },
        )
    }

    /// What a host sends: the steps, a fade of the volume, and the MIDI file.
    pub fn cues(&self) -> Vec<Cue> {
        let steps = self.steps().map(|(frame, index, value)| (frame, Action::Set(index, value)));
        let [(start, from), (end, to)] = FADE;
        let fade = (start..=end).step_by(LINE_STEP_FRAMES).map(|frame| {
            let value = from + (to - from) * (frame - start) as f32 / (end - start) as f32;
            // Every point is a whole thousandth, which a host's parameter holds exactly.
            (frame, Action::Set(self.plugin.index("volume"), (value * 1000.0).round() / 1000.0))
        });
        let mut cues: Vec<Cue> = steps.chain(fade).chain(read_tune(&self.midi_file())).collect();
        cues.sort_by_key(|&(frame, _)| frame);
        cues
    }

    /// What the `imago` command makes of it.
    pub fn render(&self) -> Audio {
        let (params, wav) = (self.plugin.descriptor.params, self.folder.path().join("render.wav"));
        let mut command = Command::new(BUNDLED.join("imago"));
        command.args(["render", self.plugin.descriptor.id, "--frames", &FRAMES.to_string()]);
        command.arg("--midi").arg(self.midi_file()).arg("-o").arg(&wav);

        let step = |(frame, index, value)| (index, [(frame, self.values[index]), (frame, value)]);
        let lines: Vec<_> = self.steps().map(step).chain([(self.plugin.index("volume"), FADE)]).collect();
        for (index, (param, value)) in params.iter().zip(&self.values).enumerate() {
            let point = |(frame, value): (usize, f32)| format!("{}:{value}", frame as f64 / RATE_HZ as f64);
            match lines.iter().find(|line| line.0 == index) {
                Some((_, points)) => {
                    command.arg(format!("--automate={}={}", param.id, points.map(point).join(",")))
                }
                None if param.id == "seed" => command.arg(format!("--seed={value}")),
                None => command.arg(format!("--set={}={value}", param.id)),
            };
        }
        output_of(&mut command);
        // The command removes the latency, which a plugin only reports.
        let latency = self.plugin.descriptor.create(Setup::new(RATE_HZ as f32)).latency_frames();
        std::iter::repeat_n([0.0; 2], latency).chain(read_wav(&wav)).take(FRAMES).collect()
    }
}

fn write_tune(path: &Path) {
    let mut previous = 0;
    let events = TUNE.iter().map(|(tick, bytes)| {
        let Ok(LiveEvent::Midi { channel, message }) = LiveEvent::parse(bytes) else { panic!("{bytes:?}") };
        let delta = tick - std::mem::replace(&mut previous, *tick);
        TrackEvent { delta: delta.into(), kind: TrackEventKind::Midi { channel, message } }
    });
    let end = TrackEvent { delta: 0.into(), kind: TrackEventKind::Meta(MetaMessage::EndOfTrack) };
    let header = Header::new(Format::SingleTrack, Timing::Metrical(TICKS_PER_BEAT.into()));
    Smf { header, tracks: vec![events.chain([end]).collect()] }.save(path).unwrap();
}

fn read_tune(path: &Path) -> Vec<Cue> {
    let (file, mut tick) = (std::fs::read(path).unwrap(), 0);
    let cue = |event: &TrackEvent| {
        tick += event.delta.as_int() as usize;
        let mut bytes = Vec::new();
        event.kind.as_live_event()?.write_std(&mut bytes).unwrap();
        Some((tick * RATE_HZ / 2 / usize::from(TICKS_PER_BEAT), Action::Midi(bytes.try_into().unwrap())))
    };
    Smf::parse(&file).unwrap().tracks[0].iter().filter_map(cue).collect()
}

//! The command line. Doc comments here are the user's help.

use std::fmt::Display;
use std::ops::RangeInclusive;
use std::path::PathBuf;
use std::str::FromStr;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, Parser};

use crate::check::CheckArgs;
use crate::export::ExportArgs;
use crate::limits::{BLOCK_FRAMES, MAX_LENGTH_S, RATES_HZ, TEMPOS_BPM};
use crate::play::PlayArgs;

const EXAMPLES: &str = "Examples:
  imago render bob -o bob.wav --plot bob.png
  imago render bob --midi song.mid --set resonance=60% -o song.flac
  imago render bob --automate cutoff=0:200,8:5000 --seconds 10 -o sweep.wav";

/// Imago's instruments without a host: look them up, and render them to audio files
#[derive(Parser)]
#[command(name = "imago", version, after_help = EXAMPLES)]
pub enum Command {
    /// List the instruments and effects
    List,
    /// List an instrument's parameters, or a score's controls
    Params {
        /// An id from `imago list`, or a score's file
        what: PathBuf,
        /// List the controls of a factory or user score
        #[arg(long, value_name = "NAME")]
        preset: Option<String>,
        /// Print a JSON list
        #[arg(long)]
        json: bool,
    },
    /// List an instrument's factory and user presets
    Presets {
        /// An id from `imago list`
        id: String,
    },
    /// Render an instrument, a preset, a score or a 4klang patch to WAV or FLAC
    #[command(after_help = EXAMPLES, allow_negative_numbers = true)]
    Render(Box<RenderArgs>),
    /// Play the same to the sound card, with controls on the keyboard, and reload it when it is saved
    #[command(allow_negative_numbers = true)]
    Play(PlayArgs),
    /// Sweep a score's controls, and fail if it clips anywhere
    #[command(allow_negative_numbers = true)]
    Check(CheckArgs),
    /// Turn audio into a MIDI file with the MIDI Vocoder
    Vocode(VocodeArgs),
    /// Convert between 4klang's files and their readable TOML form
    Convert {
        /// A .4ki or .4kp of any version, or the TOML form
        input: PathBuf,
        /// The file to write: .4ki, .4kp or .toml
        #[arg(short, long, value_name = "OUT")]
        output: PathBuf,
    },
    /// Put a score and every file that it names in one file, for a game
    Pack {
        /// The score's file
        score: PathBuf,
        /// The file to write
        #[arg(short, long, value_name = "OUT")]
        output: PathBuf,
    },
    /// Write a bank and a MIDI file as a song for 4klang's assembler player
    Export(ExportArgs),
    /// Show the instances that are running in any host or game
    Inspect {
        /// Print one snapshot as JSON
        #[arg(long)]
        json: bool,
    },
    /// Print a script that completes these commands and their flags in a shell
    Completions { shell: clap_complete::Shell },
}

#[derive(Args, Default)]
pub struct RenderArgs {
    /// An id from `imago list`, a preset or score file, or a .4ki or .4kp or their TOML form
    pub what: PathBuf,
    /// The file to write: .wav or .flac
    #[arg(short, long, value_name = "OUT")]
    pub output: PathBuf,
    /// Bits a sample; 32 is floating point [default: 32 for WAV, 24 for FLAC]
    #[arg(long, value_parser = PossibleValuesParser::new(["16", "24", "32"]).try_map(|bits| bits.parse::<u16>()))]
    pub bits: Option<u16>,
    /// Start from a factory or user preset instead of the defaults
    #[arg(long, value_name = "NAME")]
    pub preset: Option<String>,
    /// Set a parameter, such as cutoff=800 or resonance=50% (repeatable)
    #[arg(long, value_name = "ID=VALUE")]
    pub set: Vec<String>,
    /// Move a parameter along straight lines between points, T in seconds (repeatable)
    #[arg(long, value_name = "ID=T:V,T:V,...")]
    pub automate: Vec<String>,
    /// Play a MIDI file's notes, controllers and tempo map
    #[arg(long, value_name = "FILE")]
    pub midi: Option<PathBuf>,
    /// Audio for an effect: WAV, AIFF, FLAC, MP3 or Ogg Vorbis
    #[arg(long, value_name = "FILE")]
    pub input: Option<PathBuf>,
    /// Your own audio for K88 to play in place of its bank: WAV, AIFF, FLAC, MP3 or Ogg Vorbis
    #[arg(long, value_name = "FILE")]
    pub sample: Option<PathBuf>,
    /// The exact length [default: the MIDI or input file and its tail, else 30]
    #[arg(long, value_name = "S", value_parser = within(0.0..=MAX_LENGTH_S, "a number"))]
    pub seconds: Option<f64>,
    /// The exact length in frames
    #[arg(long, value_name = "N", conflicts_with = "seconds", value_parser = count)]
    pub frames: Option<u64>,
    /// The sample rate [default: the input file's, else 48000]
    #[arg(long, value_name = "HZ", value_parser = within(RATES_HZ, "a whole number"))]
    pub rate: Option<u32>,
    /// The most frames processed at once; it does not change the output
    #[arg(long, value_name = "N", default_value_t = 256, value_parser = within(BLOCK_FRAMES, "a whole number"))]
    pub block: usize,
    /// The tempo, which replaces a MIDI file's [default: the file's, else 120]
    #[arg(long, value_parser = within(TEMPOS_BPM, "a number"))]
    pub bpm: Option<f64>,
    /// The seed of all chance; 0 differs on every run [default: a score's own, else 1]
    #[arg(long, value_name = "N", value_parser = count)]
    pub seed: Option<u64>,
    /// Also write each of a score's tracks and buses into this folder
    #[arg(long, value_name = "DIR")]
    pub stems: Option<PathBuf>,
    /// Also draw the waveform and spectrogram
    #[arg(long, value_name = "FILE.png")]
    pub plot: Option<PathBuf>,
}

#[derive(Args)]
pub struct VocodeArgs {
    /// WAV, AIFF, FLAC, MP3 or Ogg Vorbis
    pub input: PathBuf,
    /// The file to write: .mid
    #[arg(short, long, value_name = "OUT")]
    pub output: PathBuf,
    /// Start from a preset in `imago presets vocoder` instead of the defaults
    #[arg(long, value_name = "NAME")]
    pub preset: Option<String>,
    /// Set a parameter in `imago params vocoder`, such as note_chance=40% (repeatable)
    #[arg(long, value_name = "ID=VALUE")]
    pub set: Vec<String>,
    /// The seed of all chance; 0 differs on every run
    #[arg(long, value_name = "N", default_value_t = 1, value_parser = count)]
    pub seed: u64,
}

pub fn count(text: &str) -> Result<u64, &'static str> {
    text.parse().map_err(|_| "expected a whole number that is not negative")
}

pub fn within<T>(range: RangeInclusive<T>, kind: &'static str) -> impl Fn(&str) -> Result<T, String> + Clone
where
    T: FromStr + PartialOrd + Display + Clone,
{
    move |text| {
        let number = text.parse().ok().filter(|number| range.contains(number));
        number.ok_or_else(|| format!("expected {kind} from {} to {}", range.start(), range.end()))
    }
}

//! The bundle, the C compiler, and `imago render` to compare with.
#![cfg_attr(not(unix), allow(dead_code))]

use std::env::consts::{DLL_PREFIX, DLL_SUFFIX};
use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};
use std::sync::{LazyLock, OnceLock};
use std::{env, fs};

use imago_audio_file::Decoder;
use imago_core::{Descriptor, Kind};
use imago_testkit::{difference_db, peak};
use tempfile::TempDir;

pub const CRATE: &str = env!("CARGO_MANIFEST_DIR");
const SCRATCH: &str = env!("CARGO_TARGET_TMPDIR");

/// `cargo xtask test` has built the bundle. Under plain `cargo test` it is built here.
pub static BUNDLED: LazyLock<PathBuf> = LazyLock::new(|| {
    env::var_os("IMAGO_BUNDLED").map(PathBuf::from).unwrap_or_else(|| {
        run(Command::new(env!("CARGO")).current_dir(CRATE).args(["xtask", "bundle"]));
        Path::new(SCRATCH).with_file_name("bundled")
    })
});

pub fn run(command: &mut Command) -> Output {
    let output = command.output().unwrap_or_else(|error| panic!("{command:?}: {error}"));
    assert!(output.status.success(), "{command:?}: {}\n{}", output.status, text(&output.stderr));
    output
}

pub fn text(bytes: &[u8]) -> String {
    String::from_utf8_lossy(bytes).into()
}

pub fn floats(bytes: &[u8]) -> Vec<f32> {
    bytes.as_chunks().0.iter().map(|&sample| f32::from_ne_bytes(sample)).collect()
}

/// Builds a C file of this crate, with every warning an error.
pub fn compile(source: &str, name: &str, linking: &[&OsStr]) -> PathBuf {
    let program = Path::new(SCRATCH).join(name);
    let mut command = Command::new(env::var_os("CC").unwrap_or("cc".into()));
    command.args(["-std=gnu11", "-Wall", "-Wextra", "-Werror", "-I"]).arg(&*BUNDLED);
    command.arg(Path::new(CRATE).join(source)).args(linking).args(["-pthread", "-ldl", "-lm", "-o"]);
    run(command.arg(&program));
    program
}

/// What games are offered.
pub fn offered() -> impl Iterator<Item = &'static Descriptor> {
    imago_catalog::ALL.iter().copied().filter(|descriptor| !descriptor.sends_notes)
}

pub fn is_effect(descriptor: &Descriptor) -> bool {
    descriptor.kind == Kind::Effect
}

/// A folder for a test's files, in which its programs run.
pub struct Studio(TempDir);

impl Studio {
    pub fn new() -> Self {
        Self(TempDir::new().unwrap())
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, bytes: impl AsRef<[u8]>) {
        fs::write(self.path(name), bytes).unwrap();
    }

    pub fn write_floats(&self, name: &str, samples: &[f32]) {
        self.write(name, samples.iter().flat_map(|sample| sample.to_ne_bytes()).collect::<Vec<_>>());
    }

    pub fn command(&self, program: &Path) -> Command {
        let mut command = Command::new(program);
        command.current_dir(self.0.path()).env("IMAGO_PRESETS", self.path("presets"));
        command
    }

    pub fn imago(&self, words: &str) -> Command {
        let mut command = self.command(&BUNDLED.join("imago"));
        command.args(split(words));
        command
    }

    /// What `imago render` makes, interleaved. It is left in `render.wav`.
    pub fn render(&self, words: &str) -> Vec<f32> {
        run(&mut self.imago(&format!("render {words} -o render.wav")));
        self.read("render.wav")
    }

    /// Half a second of K88 with seed 1, left in `input.wav` and `input.raw`.
    pub fn make_input(&self) -> Vec<f32> {
        let input = self.render("k88 --frames 24000");
        fs::rename(self.path("render.wav"), self.path("input.wav")).unwrap();
        self.write_floats("input.raw", &input);
        input
    }

    pub fn read(&self, name: &str) -> Vec<f32> {
        let (mut decoder, mut samples) = (Decoder::open(&self.path(name)).unwrap(), Vec::new());
        while let Some(chunk) = decoder.next_chunk().unwrap() {
            samples.extend(chunk.as_flattened());
        }
        samples
    }
}

/// At spaces, except between double quotes.
fn split(words: &str) -> impl Iterator<Item = &str> {
    words.split('"').enumerate().flat_map(|(index, part)| match index % 2 {
        0 => part.split_whitespace().collect(),
        _ => vec![part],
    })
}

#[track_caller]
pub fn assert_same(got: &[f32], wanted: &[f32], what: &str) {
    assert_eq!(got.len(), wanted.len(), "{what}");
    assert!(peak(wanted) > 1e-4, "{what} is silent, which proves nothing");
    assert!(got == wanted, "{what} differs by {} dB", difference_db(got, wanted));
}

/// A stand-in for an engine. `tests/hosts/script.h` lists the words that it takes.
pub struct Engine {
    pub name: &'static str,
    prefix: &'static str,
    stem: &'static str,
    host: OnceLock<PathBuf>,
}

pub static FMOD: Engine = Engine {
    name: "fmod",
    prefix: if cfg!(target_os = "linux") { DLL_PREFIX } else { "" },
    stem: "imago_fmod",
    host: OnceLock::new(),
};
pub static UNITY: Engine =
    Engine { name: "unity", prefix: "", stem: "audioplugin_imago", host: OnceLock::new() };

impl Engine {
    pub fn library(&self) -> PathBuf {
        BUNDLED.join(format!("{}{}{DLL_SUFFIX}", self.prefix, self.stem))
    }

    pub fn run(&self, studio: &Studio, words: &str) -> Output {
        let host = self.host.get_or_init(|| compile(&format!("tests/hosts/{}.c", self.name), self.name, &[]));
        run(studio.command(host).arg(self.library()).args(split(words)))
    }

    pub fn play(&self, studio: &Studio, instrument: &str, words: &str) -> Vec<f32> {
        floats(&self.run(studio, &format!("\"Imago {instrument}\" {words}")).stdout)
    }
}

//! A folder of its own for each test, and the command in it.

use std::fs;
use std::path::PathBuf;
use std::process::Command;

use tempfile::TempDir;

use crate::sound::Sound;

/// Flags that make BOB a plain sine that starts and stops at once.
pub const SINE: &str = "--set square_amp=0 --set saw_amp=0 --set sine_amp=1 --set sine_pitch=0 \
    --set vibrato=0 --set cutoff=20000 --set resonance=0 --set fenv_amount=0 \
    --set aenv_attack=2ms --set aenv_sustain=1 --set aenv_release=5ms";

pub struct Studio(TempDir);

impl Studio {
    pub fn new() -> Self {
        Self(TempDir::new().unwrap())
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, bytes: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), bytes).unwrap();
    }

    pub fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap()
    }

    pub fn files(&self) -> Vec<String> {
        let entries = fs::read_dir(&self.0).unwrap();
        let mut names: Vec<_> =
            entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
        names.sort();
        names
    }

    pub fn command(&self, words: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_imago"));
        command.args(words.split_whitespace()).current_dir(&self.0);
        command.env("IMAGO_PRESETS", self.path("presets")).env("RUST_BACKTRACE", "1");
        command
    }

    /// Standard output and standard error of a command that must succeed.
    pub fn run(&self, words: &str) -> (String, String) {
        let output = self.command(words).output().unwrap();
        let [stdout, stderr] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        assert!(output.status.success(), "imago {words}: {stderr}");
        (stdout, stderr)
    }

    pub fn assert_refuses(&self, words: &str, cause: &str) {
        let output = self.command(words).output().unwrap();
        let stderr = String::from_utf8(output.stderr).unwrap();
        assert!(matches!(output.status.code(), Some(1 | 2)), "imago {words}: {}: {stderr}", output.status);
        assert!(stderr.contains(cause) && !stderr.contains("backtrace"), "imago {words}: {stderr}");
    }

    pub fn render(&self, words: &str) -> Sound {
        self.run(&format!("render {words} -o out.wav"));
        Sound::open(&self.path("out.wav"))
    }
}

/// A type 0 file of one track.
pub fn midi_file(division: [u8; 2], track: &[u8]) -> Vec<u8> {
    [&b"MThd\0\0\0\x06\0\0\0\x01"[..], &division, b"MTrk", &(track.len() as u32).to_be_bytes(), track]
        .concat()
}

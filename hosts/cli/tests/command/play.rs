//! `imago play` through ALSA's own `file` device, which writes into a pipe. The test is the sound card's clock.

#![cfg(target_os = "linux")]

use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{self, Receiver};
use std::time::Duration;

use crate::studio::Studio;

/// Only these devices exist.
const ALSA: &str = "pcm.null { type null }\npcm.default { type file; slave.pcm null; file 1; format raw }\n";
const PATIENCE: Duration = Duration::from_secs(120);
/// More than the pipe and ALSA hold.
const BUFFERED_FRAMES: usize = 24_000;

fn score(level_db: i32) -> String {
    format!(
        "version = 1\ninstrument = \"score\"\n[controls.gain]\nmax = 10\n[tracks.tone]\ninstrument = \"bob\"\n\
         level = {level_db}\nparams = {{ square_amp = 0, saw_amp = 0, sine_amp = 1, fenv_amount = 0, aenv_sustain = 1 }}\n\
         [sheets.gain]\nmaster.level = [[0, 0], [10, -20]]\n"
    )
}

fn with_alsa(studio: &Studio, mut command: Command) -> Command {
    studio.write("alsa.conf", ALSA);
    command.env("ALSA_CONFIG_PATH", studio.path("alsa.conf")).stdin(Stdio::null());
    command
}

fn samples(bytes: &[u8]) -> Vec<f32> {
    bytes.as_chunks().0.iter().copied().map(f32::from_ne_bytes).collect()
}

struct Player {
    child: Child,
    lines: Receiver<String>,
}

impl Player {
    fn start(studio: &Studio, words: &str) -> Self {
        let mut command = with_alsa(studio, studio.command(&format!("play {words}")));
        let mut child =
            command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
        let ((sender, lines), log) = (mpsc::channel(), BufReader::new(child.stderr.take().unwrap()));
        std::thread::spawn(move || log.lines().map_while(Result::ok).try_for_each(|line| sender.send(line)));
        let player = Self { child, lines };
        player.expect("playing");
        player
    }

    #[track_caller]
    fn expect(&self, part: &str) {
        let line = self.lines.recv_timeout(PATIENCE).unwrap();
        assert!(line.contains(part), "`{line}` lacks `{part}`");
    }

    fn press(&mut self, keys: &str) {
        self.child.stdin.as_mut().unwrap().write_all(keys.as_bytes()).unwrap();
    }

    fn hear(&mut self, frames: usize) -> Vec<f32> {
        let mut bytes = vec![0; 8 * frames];
        self.child.stdout.as_mut().unwrap().read_exact(&mut bytes).unwrap();
        samples(&bytes)
    }

    /// Once all that was under way has been heard.
    fn level_db(&mut self) -> f32 {
        self.hear(BUFFERED_FRAMES);
        20.0 * self.hear(4800).into_iter().fold(0.0, f32::max).log10()
    }

    #[track_caller]
    fn assert_level(&mut self, expected_db: f32) {
        let level_db = self.level_db();
        assert!((level_db - expected_db).abs() < 0.5, "{level_db} dB is not {expected_db} dB");
    }
}

impl Drop for Player {
    fn drop(&mut self) {
        _ = self.child.kill();
        _ = self.child.wait();
    }
}

#[test]
fn it_plays_the_bits_that_render_writes() {
    let (studio, words) =
        (Studio::new(), "bob --set resonance=60% --automate cutoff=0:200,0.4:5000 --seed 7 --seconds 0.5");
    let output = with_alsa(&studio, studio.command(&format!("play {words}"))).output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    studio.run(&format!("render {words} -o out.wav"));
    let rendered = hound::WavReader::open(studio.path("out.wav")).unwrap().into_samples().map(Result::unwrap);
    let (played, rendered): (_, Vec<f32>) = (samples(&output.stdout), rendered.collect());
    assert!(rendered.iter().any(|sample| sample.abs() > 0.01));
    assert!(played.starts_with(&rendered) && played[rendered.len()..].iter().all(|&sample| sample == 0.0));
}

#[test]
fn keys_move_controls_and_saves_are_heard_unless_they_are_broken() {
    let studio = Studio::new();
    studio.write("piece.toml", score(0));
    let mut player = Player::start(&studio, "piece.toml");
    let full_db = player.level_db();
    player.press("4\x1b[C\x1b[C");
    ["gain = 4", "gain = 4.5", "gain = 5"].into_iter().for_each(|line| player.expect(line));
    player.assert_level(full_db - 10.0);

    studio.write("piece.toml", score(0).replace("level = 0", "levle = -20"));
    player.expect("line 7, column 1: `levle` is unknown in `tone`; did you mean `level`?");
    player.assert_level(full_db - 10.0);

    studio.write(".piece.toml.swp", score(-6));
    std::fs::rename(studio.path(".piece.toml.swp"), studio.path("piece.toml")).unwrap();
    player.expect("reloaded");
    player.assert_level(full_db - 16.0);

    player.press("q");
    let mut rest = Vec::new();
    player.child.stdout.as_mut().unwrap().read_to_end(&mut rest).unwrap();
    player.expect("--set gain=5");
    assert!(player.child.wait().unwrap().success());
    let steepest = samples(&rest).windows(3).map(|it| (it[2] - it[0]).abs()).fold(0.0, f32::max);
    assert!(steepest < 0.05 * 10_f32.powf((full_db - 16.0) / 20.0), "the end clicks");
}

#[test]
fn a_file_may_change_its_instrument() {
    let studio = Studio::new();
    studio.write("sound.toml", "version = 1\ninstrument = \"bob\"\n[params]\nvolume = 0\n");
    let mut player = Player::start(&studio, "sound.toml");
    assert_eq!(player.level_db(), f32::NEG_INFINITY);
    studio.write("sound.toml", score(0));
    player.expect("reloaded");
    assert!(player.level_db() > -30.0);
    player.press("\x1b[F");
    player.expect("gain = 10");
}

/// `script` gives the shell a terminal. The command's sound goes into a pipe that is slow to empty.
#[test]
fn the_terminal_is_restored_after_a_key_and_after_ctrl_c() {
    for key in ["q", "\x03"] {
        let studio = Studio::new();
        let shell = "trap : INT; stty -g > before; \"$IMAGO\" play bob --seconds 60 | { trap '' INT; while [ $(head -c 30000 | wc -c) != 0 ]; \
                     do sleep 0.05; done; }; stty -g > after";
        let mut command = with_alsa(&studio, Command::new("script"));
        command.args(["--quiet", "--command", shell, "/dev/null"]).current_dir(studio.path(""));
        command.envs([("IMAGO", env!("CARGO_BIN_EXE_imago")), ("SHELL", "/bin/sh"), ("TERM", "xterm")]);
        let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let (mut screen, mut keys) =
            (BufReader::new(child.stdout.take().unwrap()), child.stdin.take().unwrap());
        let mut wait_for = |part: &str| {
            let mut seen = Vec::new();
            while !seen.ends_with(part.as_bytes()) {
                seen.push(screen.by_ref().bytes().next().expect("it ended first").unwrap());
            }
        };
        wait_for("1/");
        // With no line feed, this arrives only if the terminal has been changed.
        keys.write_all(b"\x1b[B").unwrap();
        wait_for("2/");
        keys.write_all(key.as_bytes()).unwrap();
        screen.read_to_end(&mut Vec::new()).unwrap();
        child.wait().unwrap();
        assert!(studio.read("before").len() > 20 && studio.read("before") == studio.read("after"));
    }
}

#[test]
fn a_missing_device_and_an_effect_are_refused_in_one_line() {
    let studio = Studio::new();
    for (words, cause) in
        [("bob --device absent", "cannot open the sound device `absent`"), ("wobble", "is an effect")]
    {
        let output = with_alsa(&studio, studio.command(&format!("play {words}"))).output().unwrap();
        let error = String::from_utf8(output.stderr).unwrap();
        assert!(
            output.status.code() == Some(1) && error.contains(cause) && error.lines().count() == 1,
            "{error}"
        );
    }
}

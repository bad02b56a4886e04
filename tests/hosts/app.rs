//! The standalone app, between a pipe for a keyboard and ALSA's `file` device. The test is the sound card's clock.

use std::fs::{self, OpenOptions};
use std::io::{Read, Write};
use std::process::{Child, Command, Stdio};
use std::thread;
use std::time::Duration;

use serde_json::Value;
use tempfile::TempDir;

use crate::support::bundle::BUNDLED;
use crate::support::process::output_of;
use crate::support::screen::Screen;

const ALSA: &str = "pcm.null { type null }\npcm.default { type file; slave.pcm null; file 1; format raw }\n";

struct App(Child);

impl App {
    fn hears_something(&mut self) -> bool {
        let mut bytes = vec![0; 8 * 24_000];
        self.0.stdout.as_mut().unwrap().read_exact(&mut bytes).unwrap();
        bytes.as_chunks().0.iter().any(|&sample| f32::from_ne_bytes(sample).abs() > 1e-4)
    }

    #[track_caller]
    fn wait_until(&mut self, mut is_done: impl FnMut(&mut Self) -> bool) {
        assert!((0..600).any(|_| {
            thread::sleep(Duration::from_millis(100));
            is_done(self)
        }));
    }
}

impl Drop for App {
    fn drop(&mut self) {
        _ = self.0.kill();
        _ = self.0.wait();
    }
}

#[test]
fn a_keyboard_plays_the_chosen_instrument_until_it_is_pulled_out() {
    let Some(screen) = Screen::start() else { return };
    let folder = TempDir::new().unwrap();
    let at = |name: &str| folder.path().join(name);
    fs::write(at("alsa.conf"), ALSA).unwrap();
    let command = |program: &std::path::Path| {
        let mut command = Command::new(program);
        command.env("DISPLAY", &screen.display).env("ALSA_CONFIG_PATH", at("alsa.conf"));
        command.env("IMAGO_PRESETS", at("presets")).env("IMAGO_INSPECT_DIR", at("inspect"));
        command
    };
    let mut start = command(&BUNDLED.join("imago-app"));
    let mut app =
        App(start.args(["stack", "--midi"]).arg(at("keys")).stdout(Stdio::piped()).spawn().unwrap());
    assert!(!app.hears_something());

    output_of(Command::new("mkfifo").arg(at("keys")));
    let mut keys = OpenOptions::new().read(true).write(true).open(at("keys")).unwrap();
    keys.write_all(&[0xB0, 64, 127, 0x90, 57, 100]).unwrap();
    app.wait_until(App::hears_something);

    // The first tab is BOB's. The note that Stack holds ends with the change.
    let click = "search --name ^Imago$ getwindowgeometry --shell".split(' ');
    app.wait_until(|app| {
        let geometry = command("xdotool".as_ref()).args(click.clone()).output().unwrap().stdout;
        let geometry = String::from_utf8(geometry).unwrap();
        let fact = |key| geometry.lines().find_map(|line| line.strip_prefix(key)?.parse::<i32>().ok());
        let (Some(x), Some(y), Some(height)) = (fact("X="), fact("Y="), fact("HEIGHT=")) else {
            return false;
        };
        let words = format!("mousemove {} {} sleep 0.2 click 1", x + 50, y + height - 20);
        output_of(command("xdotool".as_ref()).args(words.split(' ')));
        !app.hears_something()
    });
    keys.write_all(&[0xB0, 64, 127, 0x90, 45, 100]).unwrap();
    app.wait_until(App::hears_something);
    let mut inspect = command(&BUNDLED.join("imago"));
    let inspector = thread::spawn(move || output_of(inspect.args(["inspect", "--json"])));
    app.wait_until(|app| app.hears_something() && inspector.is_finished());
    let instances: Vec<Value> = serde_json::from_str(&inspector.join().unwrap()).unwrap();
    let playing: Vec<_> = instances.iter().filter(|it| !it["peak"].is_null()).map(|it| &it["id"]).collect();
    assert_eq!(playing, ["bob"]);

    fs::remove_file(at("keys")).unwrap();
    drop(keys);
    app.wait_until(|app| !app.hears_something());
}

//! `imago inspect` and two host processes: clack with every CLAP, and pedalboard with a VST3.

use std::io::{self, BufRead, BufReader, Read};
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::time::Duration;
use std::{env, fs, thread};

use serde_json::Value;
use tempfile::TempDir;

use crate::support::audio::{Audio, RATE_HZ, assert_same};
use crate::support::bundle::{BUNDLED, Plugin, bundle, plugins, root};
use crate::support::clap::Instance;
use crate::support::heap::calls_during;
use crate::support::process::{alone, output_of, pedalboard_python};
use crate::support::script::{Bare, KEY_DOWN};

const FOLDER: &str = "IMAGO_INSPECT_DIR";
const BLOCK_FRAMES: usize = 256;
const PAUSE: Duration = Duration::from_millis(20);

/// A process of the test's own, which does not outlive it.
struct Running(Child);

impl Running {
    fn start(command: &mut Command, folder: &Path) -> Self {
        Self(command.env(FOLDER, folder).stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap())
    }

    fn wait_for(&mut self, words: &str) {
        let mut lines = BufReader::new(self.0.stdout.as_mut().unwrap()).lines();
        assert!(lines.any(|line| line.unwrap().contains(words)), "it ended without `{words}`");
    }
}

impl Drop for Running {
    fn drop(&mut self) {
        _ = self.0.kill();
        _ = self.0.wait();
    }
}

fn inspect() -> Command {
    let mut command = Command::new(BUNDLED.join("imago"));
    command.args(["inspect", "--json"]);
    command
}

fn snapshot(folder: &Path) -> Vec<Value> {
    serde_json::from_str(&output_of(inspect().env(FOLDER, folder))).unwrap()
}

/// On a busy machine a host may miss one.
fn snapshot_of(count: usize, folder: &Path) -> Vec<Value> {
    let is_whole = |all: &Vec<Value>| all.len() == count && all.iter().all(|it| !it["cpu"].is_null());
    (0..20).map(|_| snapshot(folder)).find(is_whole).unwrap_or_else(|| panic!("{count} never showed"))
}

fn wait_for_reports(folder: &Path, are_there: bool) {
    let holds = |_| {
        thread::sleep(PAUSE);
        let mut paths = fs::read_dir(folder).into_iter().flatten().map(|entry| entry.unwrap().path());
        paths.any(|path| path.extension().is_some()) == are_there
    };
    assert!((0..1500).any(holds));
}

fn values(plugin: Plugin) -> Vec<f32> {
    plugin.with(plugin.seeded(), "volume", "0.4321")
}

fn service_threads() -> usize {
    let tasks = fs::read_dir("/proc/self/task").unwrap().flatten();
    tasks
        .filter(|task| fs::read(task.path().join("comm")).is_ok_and(|name| name == b"imago-inspect\n"))
        .count()
}

/// Plays every plugin until standard input ends, and then checks all that it played.
fn be_the_clap_host() {
    let start = |plugin| {
        let mut instance = Instance::with_values(plugin, &values(plugin));
        let mut processor = instance.activate(RATE_HZ);
        if !plugin.is_effect() {
            processor.queue(0, KEY_DOWN);
        }
        (plugin, instance, processor, Audio::new())
    };
    let mut playing: Vec<_> = plugins().map(start).collect();
    println!("playing");
    let input = thread::spawn(|| io::stdin().read_to_end(&mut Vec::new()));
    while !input.is_finished() {
        for (plugin, _, processor, audio) in &mut playing {
            assert_eq!(calls_during(|| processor.process(BLOCK_FRAMES)).0, 0, "{plugin:?}");
            let [left, right] = processor.output(BLOCK_FRAMES);
            audio.extend(left.iter().zip(right).map(|(&left, &right)| [left, right]));
        }
        thread::sleep(PAUSE);
    }
    for (plugin, mut instance, processor, audio) in playing {
        assert_eq!(service_threads(), 1);
        instance.deactivate(processor);
        assert_same(&audio, &Bare::default().play(plugin, &values(plugin), &[(0, KEY_DOWN)], audio.len()));
    }
    assert_eq!(service_threads(), 0);
}

#[test]
fn two_hosts_are_seen_and_sound_the_same_while_inspectors_and_hosts_die() {
    if alone::is_alone() {
        return be_the_clap_host();
    }
    let Some(python) = pedalboard_python() else { return };
    let parent = TempDir::new().unwrap();
    let (folder, all) = (&parent.path().join("inspect"), Vec::from_iter(plugins()));
    let mut clap = Running::start(&mut alone::command("all"), folder);
    let script = root().join("tests/hold_vst3.py");
    let mut vst3 =
        Running::start(Command::new(python).args([script, bundle("vst3")]).arg("Imago BOB"), folder);
    clap.wait_for("playing");
    vst3.wait_for("playing");
    assert!(!folder.exists());

    let seen = snapshot_of(all.len() + 1, folder);
    let (claps, vst3s): (Vec<_>, Vec<_>) = seen.iter().partition(|it| it["format"] == "CLAP");
    let program = env::current_exe().unwrap();
    for (seen, plugin) in claps.iter().zip(&all) {
        assert_eq!(seen["pid"], clap.0.id());
        assert_eq!(seen["process"], program.file_name().unwrap().to_str().unwrap());
        assert_eq!([&seen["id"], &seen["version"]], [plugin.descriptor.id, env!("CARGO_PKG_VERSION")]);
        assert_eq!(seen["params"]["volume"], 0.4321);
        assert!(seen["cpu"].as_f64().unwrap() > 0.0 && !seen["state"].as_object().unwrap().is_empty());
    }
    let [bob] = vst3s[..] else { panic!("{vst3s:?}") };
    assert_eq!([&bob["format"], &bob["name"], &bob["state"]["voices"]], ["VST3", "BOB", "1"]);
    assert_eq!([&bob["pid"], &bob["rate_hz"]], [vst3.0.id(), 44_100]);
    let samples = bob["waveform"][0].as_array().unwrap().iter();
    let peak = samples.fold(0.0, |peak: f64, sample| peak.max(sample.as_f64().unwrap().abs()));
    assert!(peak > 0.0 && peak <= bob["peak"][0].as_f64().unwrap());

    drop(vst3);
    assert!(snapshot(folder).iter().all(|it| it["format"] == "CLAP"));

    fs::rename(folder, parent.path().join("former")).unwrap();
    let crashing = Running::start(&mut inspect(), folder);
    wait_for_reports(folder, true);
    drop(crashing);
    wait_for_reports(folder, false);
    thread::scope(|scope| {
        [(); 2].map(|()| scope.spawn(|| snapshot_of(all.len(), folder))).map(|it| it.join().unwrap())
    });

    clap.0.stdin = None;
    clap.wait_for("1 passed");
}

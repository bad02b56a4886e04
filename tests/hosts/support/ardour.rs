//! Ardour 7 with no display, in a home of its own, run by the Lua scripts in `tests/ardour/`.

use std::fmt::Write;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use serde_json::{Map, Value, json};
use tempfile::TempDir;

use super::audio::{Audio, RATE_HZ};
use super::bundle::{Plugin, bundle, root};
use super::process::{output_of, skip};

const PROGRAM: &str = "ardour7-lua";
const LIBRARY_FOLDERS: [&str; 3] = ["/usr/lib/ardour7", "/usr/lib64/ardour7", "/usr/local/lib/ardour7"];
/// The scripts that are processors, which Ardour looks for among its settings.
const PROCESSORS: [&str; 2] = ["chord.lua", "keys.lua"];
/// Printed after a script, since Ardour's exit status does not tell whether one failed.
const FINISHED: &str = "the script has finished";

pub struct Ardour {
    home: TempDir,
}

impl Ardour {
    /// Installs the VST3 bundle and has it scanned. Without Ardour, says that the running test is skipped.
    pub fn start() -> Option<Self> {
        let Some(libraries) = LIBRARY_FOLDERS.into_iter().map(Path::new).find(|path| path.is_dir()) else {
            skip("Ardour 7 is missing; install the package `ardour` to run this test");
            return None;
        };
        let ardour = Self { home: TempDir::new().unwrap() };
        let [plugins, scripts] =
            [".vst3", ".config/ardour7/scripts"].map(|name| ardour.home.path().join(name));
        [&plugins, &scripts].into_iter().for_each(|folder| fs::create_dir_all(folder).unwrap());
        for name in PROCESSORS {
            fs::copy(root().join("tests/ardour").join(name), scripts.join(name)).unwrap();
        }
        let installed = plugins.join(bundle("vst3").file_name().unwrap());
        std::os::unix::fs::symlink(bundle("vst3"), &installed).unwrap();
        let mut scanner = ardour.command(&libraries.join("ardour-vst3-scanner"));
        output_of(scanner.env("LD_LIBRARY_PATH", libraries).arg("-f").arg(installed));
        Some(ardour)
    }

    fn command(&self, program: &Path) -> Command {
        let mut command = Command::new(program);
        command.env("HOME", self.home.path()).env_remove("XDG_CONFIG_HOME").env_remove("XDG_CACHE_HOME");
        command
    }

    /// What `studio.add_plugin` takes: a plugin, and settings such as `"arp=off voices=8"`.
    pub fn sound(plugin: Plugin, settings: &str) -> Value {
        let places = settings.split_whitespace().map(|setting| {
            let (id, text) = setting.split_once('=').unwrap();
            let param = &plugin.descriptor.params[plugin.index(id)];
            (param.name.into(), json!(param.normalize(param.parse(text).unwrap())))
        });
        json!({ "name": plugin.entry.name, "places": places.collect::<Map<_, _>>() })
    }

    /// Runs `tests/ardour/SCRIPT.lua`, which finds `job` as a global, and returns what it printed.
    pub fn run(&self, script: &str, mut job: Value) -> String {
        (job["folder"], job["rate_hz"]) = (json!(self.home.path()), json!(RATE_HZ));
        let [job, path, script, finished] =
            [job, json!(root().join("tests/ardour/?.lua")), json!(script), json!(FINISHED)]
                .map(|it| lua(&it));
        let main = self.home.path().join("main.lua");
        fs::write(
            &main,
            format!("job = {job}\npackage.path = {path}\nrequire({script})\nprint({finished})\n"),
        )
        .unwrap();
        let output = self.command(Path::new(PROGRAM)).arg(main).output().unwrap();
        let printed = String::from_utf8_lossy(&[output.stdout, output.stderr].concat()).into_owned();
        assert!(output.status.success() && printed.contains(FINISHED), "{}\n{printed}", output.status);
        printed
    }

    /// The files that a track has recorded, in order. `kind` is `audiofiles` or `midifiles`.
    fn takes(&self, session: &str, kind: &str, track: &str) -> Vec<PathBuf> {
        let folder = self.home.path().join(session).join("interchange").join(session).join(kind);
        let paths = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
        let is_its =
            |path: &PathBuf| path.file_name().unwrap().to_string_lossy().contains(&format!("{track}-"));
        let mut paths: Vec<PathBuf> = paths.filter(is_its).collect();
        paths.sort();
        paths
    }

    pub fn recorded_midi(&self, session: &str, track: &str) -> Vec<u8> {
        fs::read(&self.takes(session, "midifiles", track)[0]).unwrap()
    }

    pub fn recorded_audio(&self, session: &str, track: &str) -> Audio {
        let takes = self.takes(session, "audiofiles", track);
        let [left, right] =
            [0, 1].map(|side| hound::WavReader::open(&takes[side]).unwrap().into_samples::<f32>());
        left.zip(right).map(|(left, right)| [left.unwrap(), right.unwrap()]).collect()
    }
}

/// A value as Lua source. Text goes byte by byte, so that no path can end its string.
fn lua(value: &Value) -> String {
    let table = |entries: Vec<String>| format!("{{{}}}", entries.join(", "));
    match value {
        Value::Null => "nil".into(),
        Value::String(text) => {
            let escape = |mut code: String, byte| write!(code, "\\{byte}").map(|()| code).unwrap();
            format!("\"{}\"", text.bytes().fold(String::new(), escape))
        }
        Value::Array(items) => table(items.iter().map(lua).collect()),
        Value::Object(fields) => table(
            fields.iter().map(|(key, value)| format!("[{}] = {}", lua(&json!(key)), lua(value))).collect(),
        ),
        number_or_bool => number_or_bool.to_string(),
    }
}

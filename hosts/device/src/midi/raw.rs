//! ALSA's raw MIDI devices, which are files that give a keyboard's bytes.

use std::fs::{self, File, OpenOptions};
use std::io::{BufReader, Read};
use std::os::unix::fs::OpenOptionsExt;
use std::path::Path;
use std::thread::{self, JoinHandle};

use super::stream::Decoder;
use super::{Port, Sink, is_wanted};

pub(super) fn ports(wanted: Option<&str>) -> Vec<Port> {
    if let Some(path) = wanted.filter(|wanted| wanted.contains('/')) {
        return vec![Port { id: path.into(), name: path.into() }];
    }
    let describe = |path: &Path| {
        let file_name = path.file_name()?.to_str()?;
        let (card, device) = file_name.strip_prefix("midiC")?.split_once('D')?;
        let facts = fs::read_to_string(format!("/proc/asound/card{card}/midi{device}")).unwrap_or_default();
        Some(Port { id: path.to_str()?.into(), name: facts.lines().next().unwrap_or(file_name).into() })
    };
    let files = fs::read_dir("/dev/snd").into_iter().flatten().flatten();
    files.filter_map(|file| describe(&file.path())).filter(|port| is_wanted(&port.name, wanted)).collect()
}

pub(super) struct Connection(JoinHandle<()>);

impl Connection {
    pub fn open(port: &Port, sink: Sink) -> Option<Self> {
        // A device that another program holds would make a plain opening wait for it.
        let trial = OpenOptions::new().read(true).custom_flags(libc::O_NONBLOCK).open(&port.id).ok()?;
        drop(trial);
        let path = port.id.clone();
        let listen = move || {
            let Ok(file) = File::open(path) else { return };
            let mut decoder = Decoder::default();
            let bytes = BufReader::new(file).bytes().map_while(Result::ok);
            bytes.filter_map(|byte| decoder.push(byte)).for_each(&*sink);
        };
        thread::Builder::new().name("midi".into()).spawn(listen).ok().map(Self)
    }

    pub fn is_alive(&self) -> bool {
        !self.0.is_finished()
    }
}

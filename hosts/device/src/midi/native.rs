//! WinMM on Windows and Core MIDI on macOS, through midir.

use imago_core::Event;
use midir::{MidiInput, MidiInputConnection};

use super::{Port, Sink, is_wanted};

const CLIENT: &str = "Imago";

thread_local! {
    /// Kept, since Core MIDI allows a process only so many clients.
    static LISTER: Option<MidiInput> = MidiInput::new(CLIENT).ok();
}

pub(super) fn ports(wanted: Option<&str>) -> Vec<Port> {
    LISTER.with(|input| {
        let Some(input) = input else { return Vec::new() };
        let named = |port| Some(Port { name: input.port_name(&port).ok()?, id: port.id() });
        input.ports().into_iter().filter_map(named).filter(|port| is_wanted(&port.name, wanted)).collect()
    })
}

pub(super) struct Connection {
    _listening: MidiInputConnection<()>,
}

impl Connection {
    pub fn open(port: &Port, sink: Sink) -> Option<Self> {
        let input = MidiInput::new(CLIENT).ok()?;
        let port = input.find_port_by_id(&port.id)?;
        let receive =
            move |_, message: &[u8], _: &mut ()| Event::from_midi(message).into_iter().for_each(&*sink);
        Some(Self { _listening: input.connect(&port, CLIENT, receive, ()).ok()? })
    }

    /// One that is pulled out leaves the list of ports.
    pub fn is_alive(&self) -> bool {
        true
    }
}

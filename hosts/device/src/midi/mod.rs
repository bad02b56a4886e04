//! MIDI keyboards, which may be plugged in and pulled out at any time.

#[cfg(any(windows, target_os = "macos"))]
mod native;
#[cfg(not(any(windows, target_os = "macos")))]
mod raw;
#[cfg(not(any(windows, target_os = "macos")))]
mod stream;

use std::collections::BTreeMap;
use std::sync::{Arc, Mutex, PoisonError, Weak};
use std::thread;
use std::time::Duration;

use imago_core::Event;

#[cfg(any(windows, target_os = "macos"))]
use self::native::{Connection, ports};
#[cfg(not(any(windows, target_os = "macos")))]
use self::raw::{Connection, ports};

const SEARCH_PERIOD: Duration = Duration::from_secs(1);
const SUSTAIN: u8 = 64;
const ALL_NOTES_OFF: u8 = 123;

type Sink = Arc<dyn Fn(Event) + Send + Sync>;

/// Listens to keyboards until it is dropped.
pub struct Keyboards {
    names: Arc<Mutex<Vec<String>>>,
}

impl Keyboards {
    /// Listens to all of them, or to those whose name contains `wanted`. On Linux that may also be a path.
    /// `on_change` is called when one comes or goes.
    pub fn listen(
        wanted: Option<String>,
        on_event: impl Fn(Event) + Send + Sync + 'static,
        on_change: impl Fn() + Send + 'static,
    ) -> Self {
        let names = Arc::default();
        let (shared, sink): (_, Sink) = (Arc::downgrade(&names), Arc::new(on_event));
        thread::spawn(move || search(wanted.as_deref(), &sink, &shared, on_change));
        Self { names }
    }

    /// Of those that are connected.
    pub fn names(&self) -> Vec<String> {
        self.names.lock().unwrap_or_else(PoisonError::into_inner).clone()
    }
}

/// A keyboard that the system offers.
struct Port {
    /// Tells apart two of one make.
    id: String,
    name: String,
}

fn is_wanted(name: &str, wanted: Option<&str>) -> bool {
    wanted.is_none_or(|wanted| name.to_lowercase().contains(&wanted.to_lowercase()))
}

fn search(wanted: Option<&str>, sink: &Sink, names: &Weak<Mutex<Vec<String>>>, on_change: impl Fn()) {
    let mut connections = BTreeMap::<String, (String, Connection)>::new();
    while let Some(names) = names.upgrade() {
        let (ports, before) = (ports(wanted), connections.len());
        connections.retain(|id, (_, it)| it.is_alive() && ports.iter().any(|port| port.id == *id));
        if connections.len() < before {
            // Its keys and its pedal will never come up.
            for channel in 0..16 {
                for number in [SUSTAIN, ALL_NOTES_OFF] {
                    sink(Event::Controller { channel, number, value: 0 });
                }
            }
        }
        for port in ports {
            if !connections.contains_key(&port.id)
                && let Some(connection) = Connection::open(&port, Arc::clone(sink))
            {
                connections.insert(port.id, (port.name, connection));
            }
        }
        let present: Vec<String> = connections.values().map(|(name, _)| name.clone()).collect();
        let last =
            std::mem::replace(&mut *names.lock().unwrap_or_else(PoisonError::into_inner), present.clone());
        if last != present {
            on_change();
        }
        drop(names);
        thread::sleep(SEARCH_PERIOD);
    }
}

//! The one thread that looks out for inspectors and writes the reports. It lives as long as any instance.

use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::sync::{Arc, Mutex, PoisonError, Weak};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};
use std::{env, mem, process};

use super::source::Source;
use crate::folder::{Folder, new_report_name};
use crate::wire::{self, MOST_INSTANCES};
use crate::{Host, Inspector};

const LOOKOUT_PERIOD: Duration = Duration::from_millis(250);

static SHARED: Mutex<Weak<Service>> = Mutex::new(Weak::new());

pub(crate) struct Service {
    /// A forked child has a copy of the service, but not its thread.
    pid: u32,
    thread: Option<(Sender<Source>, JoinHandle<()>)>,
}

impl Service {
    pub fn shared() -> Option<Arc<Self>> {
        let mut shared = SHARED.lock().unwrap_or_else(PoisonError::into_inner);
        let running = shared.upgrade().filter(|service| service.pid == process::id());
        let service = running.or_else(|| Self::start(Folder::of_user()))?;
        *shared = Arc::downgrade(&service);
        Some(service)
    }

    pub fn start(folder: Folder) -> Option<Arc<Self>> {
        let (sender, arrivals) = mpsc::channel();
        let work = move || Reporter::new(folder).run(&arrivals);
        let handle = thread::Builder::new().name("imago-inspect".into()).spawn(work).ok()?;
        Some(Arc::new(Self { pid: process::id(), thread: Some((sender, handle)) }))
    }

    pub(super) fn add(&self, source: Source) {
        if let Some((sender, _)) = &self.thread {
            _ = sender.send(source);
        }
    }
}

impl Drop for Service {
    fn drop(&mut self) {
        match self.thread.take() {
            Some((sender, handle)) if self.pid == process::id() => {
                drop(sender);
                _ = handle.join();
            }
            inherited => mem::forget(inherited),
        }
    }
}

struct Reporter {
    folder: Folder,
    file_name: String,
    process: String,
    sources: Vec<Source>,
    spell: u32,
    is_watched: bool,
}

impl Reporter {
    fn new(folder: Folder) -> Self {
        let program = env::current_exe().unwrap_or_default();
        let process = program.file_name().unwrap_or_default().to_string_lossy().into();
        Self {
            folder,
            file_name: new_report_name(),
            process,
            sources: Vec::new(),
            spell: 0,
            is_watched: false,
        }
    }

    fn run(mut self, arrivals: &Receiver<Source>) {
        let mut due = Instant::now() + Inspector::PERIOD;
        loop {
            let arrival = arrivals.recv_timeout(due.saturating_duration_since(Instant::now()));
            self.sources.retain(Source::is_alive);
            match arrival {
                Ok(source) => self.sources.push(source),
                Err(RecvTimeoutError::Disconnected) => return,
                Err(RecvTimeoutError::Timeout) if self.folder.is_beacon_lit() => {
                    self.report();
                    due = Instant::now() + Inspector::PERIOD;
                }
                Err(RecvTimeoutError::Timeout) => {
                    self.rest();
                    due = Instant::now() + LOOKOUT_PERIOD;
                }
            }
        }
    }

    fn report(&mut self) {
        self.spell += u32::from(!mem::replace(&mut self.is_watched, true));
        let listed = self.sources.iter_mut().take(MOST_INSTANCES);
        let host = Host {
            process: self.process.clone(),
            pid: process::id(),
            instances: listed.map(|source| source.report(self.spell)).collect(),
            unlisted: self.sources.len().saturating_sub(MOST_INSTANCES) as u32,
        };
        // With the folder full or gone, the inspector does without.
        _ = self.folder.write(&self.file_name, &wire::encode(&host));
    }

    fn rest(&mut self) {
        if mem::take(&mut self.is_watched) {
            self.sources.iter_mut().for_each(Source::rest);
            self.folder.remove(&self.file_name);
        }
    }
}

impl Drop for Reporter {
    fn drop(&mut self) {
        self.rest();
    }
}

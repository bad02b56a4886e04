//! Work that would hold up the window, which on some systems is the DAW's own thread.

use std::sync::mpsc::{self, Receiver, Sender};
use std::thread::{self, JoinHandle};
use std::time::Duration;

use egui::Context;

const LOOK_AGAIN: Duration = Duration::from_millis(40);

/// Runs jobs one after another on other threads, and collects their results.
pub(crate) struct Errands<T> {
    last: Option<JoinHandle<()>>,
    results: (Sender<T>, Receiver<T>),
}

impl<T> Default for Errands<T> {
    fn default() -> Self {
        Self { last: None, results: mpsc::channel() }
    }
}

impl<T: Send + 'static> Errands<T> {
    pub fn start(&mut self, job: impl FnOnce() -> T + Send + 'static) {
        let (before, sender) = (self.last.take(), self.results.0.clone());
        let thread = thread::Builder::new().name("imago-errand".into()).spawn(move || {
            _ = before.map(JoinHandle::join);
            _ = sender.send(job());
        });
        self.last = thread.ok();
    }
}

impl<T> Errands<T> {
    pub fn is_busy(&self) -> bool {
        self.last.as_ref().is_some_and(|thread| !thread.is_finished())
    }

    /// The results so far. Call it last in a frame, since it asks for another while more are to come.
    pub fn collect(&mut self, context: &Context) -> Vec<T> {
        if self.is_busy() {
            context.request_repaint_after(LOOK_AGAIN);
        }
        let results: Vec<T> = self.results.1.try_iter().collect();
        if !results.is_empty() {
            context.request_repaint();
        }
        results
    }

    /// Waits for all the results.
    pub fn finish(&mut self) -> Vec<T> {
        _ = self.last.take().map(JoinHandle::join);
        self.results.1.try_iter().collect()
    }
}

impl<T> Drop for Errands<T> {
    /// The host may unload the library next.
    fn drop(&mut self) {
        self.finish();
    }
}

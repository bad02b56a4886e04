//! Both sides in one process. `tests/hosts/inspect.rs` has them in real hosts.

mod format;
#[cfg(unix)]
mod privacy;
mod publishing;

use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::thread;
use std::time::{Duration, SystemTime};

use tempfile::TempDir;

use crate::Inspector;
use crate::folder::{Folder, is_report_name};

#[global_allocator]
static HEAP: imago_testkit::heap::Counting = imago_testkit::heap::Counting;

const VERSION_1: &[u8] = include_bytes!("version-1.imago-report");

/// A meeting place that does not exist yet.
struct Place(TempDir);

impl Place {
    fn new() -> Self {
        Self(TempDir::new().unwrap())
    }

    fn path(&self) -> PathBuf {
        self.0.path().join("inspect")
    }

    fn folder(&self) -> Folder {
        Folder(self.path())
    }

    fn inspector(&self) -> Inspector {
        Inspector::in_folder(self.folder())
    }

    fn reports(&self) -> Vec<PathBuf> {
        let paths = fs::read_dir(self.path()).unwrap().map(|entry| entry.unwrap().path());
        paths.filter(|path| is_report_name(path.to_str().unwrap())).collect()
    }
}

fn date(path: &Path, time: SystemTime) {
    File::options().write(true).open(path).unwrap().set_modified(time).unwrap();
}

#[track_caller]
fn eventually<T>(mut attempt: impl FnMut() -> Option<T>) -> T {
    let attempts = (0..1500).map(|_| {
        thread::sleep(Duration::from_millis(20));
        attempt()
    });
    attempts.flatten().next().expect("it never happened")
}

//! Notices that a file has been saved. It looks at the name and not at an open file, so an editor that
//! renames a new file over the old one is noticed too.

use std::fs;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant, SystemTime};

/// A file must look the same twice, this far apart, so that one being written is not read in half.
const INTERVAL: Duration = Duration::from_millis(120);

/// The length, the time of the last write, and where the system has them, the file's number and the time
/// of its last change of any kind.
type Stamp = (u64, Option<SystemTime>, [i64; 3]);

struct File {
    path: PathBuf,
    loaded: Option<Stamp>,
    seen: Option<Stamp>,
}

pub struct Watch {
    files: Vec<File>,
    looked: Instant,
}

impl Watch {
    pub fn new(paths: Vec<PathBuf>) -> Self {
        let mut watch = Self { files: Vec::new(), looked: Instant::now() };
        watch.follow(paths);
        watch
    }

    /// Watches these from now on. A save of one that it was watching already is not forgotten.
    pub fn follow(&mut self, paths: Vec<PathBuf>) {
        self.files.retain(|file| paths.contains(&file.path));
        for path in paths {
            if self.files.iter().all(|file| file.path != path) {
                let now = stamp(&path);
                self.files.push(File { path, loaded: now, seen: now });
            }
        }
    }

    /// The files that have been saved since the last time that they were returned.
    pub fn saved(&mut self) -> Vec<PathBuf> {
        if self.looked.elapsed() < INTERVAL {
            return Vec::new();
        }
        self.looked = Instant::now();
        let is_saved = |File { path, loaded, seen }: &mut File| {
            let now = stamp(path);
            (std::mem::replace(seen, now) == now && std::mem::replace(loaded, now) != now)
                .then(|| path.clone())
        };
        self.files.iter_mut().filter_map(is_saved).collect()
    }
}

/// `None` for what is missing, or is a pipe and cannot be read again.
fn stamp(path: &Path) -> Option<Stamp> {
    let file = fs::metadata(path).ok().filter(fs::Metadata::is_file)?;
    #[cfg(unix)]
    let identity = {
        use std::os::unix::fs::MetadataExt;
        [file.ino() as i64, file.ctime(), file.ctime_nsec()]
    };
    #[cfg(not(unix))]
    let identity = [0; 3];
    Some((file.len(), file.modified().ok(), identity))
}

//! Where hosts and inspectors meet, and the checks that keep it private.

use std::env;
use std::fs::{self, DirBuilder, File, Metadata, OpenOptions};
use std::hash::{BuildHasher, RandomState};
use std::io::{self, Read, Write};
use std::path::{self, PathBuf};
use std::time::{Duration, SystemTime};

use crate::wire::MOST_BYTES;

const VARIABLE: &str = "IMAGO_INSPECT_DIR";
/// An empty file, which every inspector keeps touching.
pub(crate) const BEACON: &str = "inspector";
const REPORT_ENDING: &str = ".imago-report";
/// Whoever has not touched their file for this long has gone.
const PATIENCE: Duration = Duration::from_secs(2);

pub(crate) struct Folder(pub PathBuf);

/// A time in the future counts alike, since the clock may have been put back.
pub(crate) fn is_fresh(metadata: &Metadata) -> bool {
    metadata.modified().is_ok_and(|time| time.elapsed().unwrap_or_else(|ahead| ahead.duration()) < PATIENCE)
}

/// A process may hold several copies of the library, and containers repeat process ids.
pub(crate) fn new_report_name() -> String {
    format!("{:016x}{REPORT_ENDING}", RandomState::new().hash_one(std::process::id()))
}

pub(crate) fn is_report_name(name: &str) -> bool {
    name.ends_with(REPORT_ENDING)
}

fn require(holds: bool, complaint: &'static str) -> io::Result<()> {
    if holds { Ok(()) } else { Err(io::Error::new(io::ErrorKind::PermissionDenied, complaint)) }
}

impl Folder {
    pub fn of_user() -> Self {
        let chosen = env::var_os(VARIABLE).filter(|path| !path.is_empty());
        let path = chosen.map_or_else(system::usual_folder, PathBuf::from);
        // Without a final slash, which would make the system follow a link.
        Self(path::absolute(&path).unwrap_or(path).components().collect())
    }

    pub fn check(&self) -> io::Result<()> {
        let metadata = fs::symlink_metadata(&self.0)?;
        require(metadata.is_dir(), "it is a link or a file, not a folder")?;
        system::check_private(&metadata)
    }

    /// Asks the hosts to publish for a while.
    pub fn light_beacon(&self) -> io::Result<()> {
        let created = system::private_folder(DirBuilder::new().recursive(true)).create(&self.0);
        let light = || {
            if fs::symlink_metadata(&self.0).is_err() {
                created?;
            }
            self.open(BEACON, OpenOptions::new().write(true).create(true))?.set_modified(SystemTime::now())
        };
        light().map_err(|error| {
            let advice = format!("{VARIABLE} names another folder");
            io::Error::new(error.kind(), format!("cannot use {}: {error}; {advice}", self.0.display()))
        })
    }

    pub fn is_beacon_lit(&self) -> bool {
        fs::symlink_metadata(self.0.join(BEACON)).is_ok_and(|it| it.is_file() && is_fresh(&it))
            && self.check().is_ok()
    }

    pub fn write(&self, name: &str, bytes: &[u8]) -> io::Result<()> {
        require(system::may_write(bytes.len()), "the process may not write so large a file")?;
        self.open(name, OpenOptions::new().write(true).create(true))?.write_all(bytes)
    }

    pub fn read(&self, name: &str) -> io::Result<Vec<u8>> {
        let file = self.open(name, OpenOptions::new().read(true))?;
        let mut bytes = Vec::new();
        file.take(MOST_BYTES).read_to_end(&mut bytes)?;
        Ok(bytes)
    }

    pub fn remove(&self, name: &str) {
        _ = self.check().and_then(|()| fs::remove_file(self.0.join(name)));
    }

    /// The open file is checked too, so it does not help to swap anything after the folder's check.
    fn open(&self, name: &str, options: &mut OpenOptions) -> io::Result<File> {
        self.check()?;
        let file = system::private_file(options).open(self.0.join(name))?;
        let metadata = file.metadata()?;
        require(metadata.is_file(), "something in it is not a plain file")?;
        system::check_private(&metadata)?;
        Ok(file)
    }
}

#[cfg(unix)]
#[expect(unsafe_code, reason = "std tells neither the user nor the process's limits")]
mod system {
    use std::os::unix::fs::{DirBuilderExt, MetadataExt, OpenOptionsExt};

    use super::*;

    fn user() -> u32 {
        // SAFETY: it takes nothing and cannot fail.
        unsafe { libc::geteuid() }
    }

    pub fn usual_folder() -> PathBuf {
        let parent = if cfg!(target_os = "linux") { "/dev/shm".into() } else { env::temp_dir() };
        parent.join(format!("imago-{}", user()))
    }

    pub fn private_folder(builder: &mut DirBuilder) -> &mut DirBuilder {
        builder.mode(0o700)
    }

    /// Opening a planted pipe must not wait for its other end.
    pub fn private_file(options: &mut OpenOptions) -> &mut OpenOptions {
        options.mode(0o600).custom_flags(libc::O_NOFOLLOW | libc::O_NONBLOCK | libc::O_NOCTTY)
    }

    pub fn check_private(metadata: &Metadata) -> io::Result<()> {
        require(metadata.uid() == user(), "it belongs to another user")?;
        require(metadata.mode() & 0o077 == 0, "other users have access to it")?;
        require(metadata.is_dir() || metadata.nlink() <= 1, "a file in it has another name elsewhere")
    }

    /// A write beyond `ulimit -f` would end the host with a signal.
    pub fn may_write(length: usize) -> bool {
        let mut limit = libc::rlimit { rlim_cur: 0, rlim_max: 0 };
        // SAFETY: `limit` outlives the call, and stays zero if that fails.
        unsafe { libc::getrlimit(libc::RLIMIT_FSIZE, &mut limit) };
        length as libc::rlim_t <= limit.rlim_cur
    }
}

/// Privacy comes from the access list that everything in a user's profile inherits.
#[cfg(windows)]
mod system {
    use std::os::windows::fs::OpenOptionsExt;

    use super::*;

    /// Keeps the content in the cache, off the disk.
    const FILE_ATTRIBUTE_TEMPORARY: u32 = 0x100;
    const FILE_FLAG_OPEN_REPARSE_POINT: u32 = 0x20_0000;

    pub fn usual_folder() -> PathBuf {
        env::var_os("LOCALAPPDATA").map_or_else(env::temp_dir, PathBuf::from).join("Imago").join("inspect")
    }

    pub fn private_folder(builder: &mut DirBuilder) -> &mut DirBuilder {
        builder
    }

    pub fn private_file(options: &mut OpenOptions) -> &mut OpenOptions {
        options.attributes(FILE_ATTRIBUTE_TEMPORARY).custom_flags(FILE_FLAG_OPEN_REPARSE_POINT)
    }

    pub fn check_private(_: &Metadata) -> io::Result<()> {
        Ok(())
    }

    pub fn may_write(_: usize) -> bool {
        true
    }
}

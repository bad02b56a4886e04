//! The reading side.

use std::collections::BTreeMap;
use std::time::{Duration, SystemTime};
use std::{fs, io, thread};

use crate::Host;
use crate::folder::{Folder, is_fresh, is_report_name};
use crate::wire::{self, Refusal};

pub(crate) const MOST_HOSTS: usize = 256;
const MOST_ENTRIES: usize = 4096;
/// Long enough for a host to notice the beacon and measure a few times.
const SNAPSHOT_LOOKS: u32 = 10;

/// Hosts publish for as long as it keeps looking. Any number may run at once.
pub struct Inspector {
    folder: Folder,
    started: SystemTime,
    /// By file name. Each stands in for a report that is caught half written.
    known: BTreeMap<String, Host>,
}

/// All that is running.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Survey {
    /// By process id.
    pub hosts: Vec<Host>,
    /// Hosts whose reports are in another version of the format.
    pub other_versions: usize,
    /// Hosts beyond the limit.
    pub unlisted_hosts: usize,
}

impl Default for Inspector {
    fn default() -> Self {
        Self::in_folder(Folder::of_user())
    }
}

impl Inspector {
    /// How often hosts report, and so how often to look.
    pub const PERIOD: Duration = Duration::from_millis(100);

    pub(crate) fn in_folder(folder: Folder) -> Self {
        Self { folder, started: SystemTime::now(), known: BTreeMap::new() }
    }

    /// Calls for reports, and reads those that have come. It fails only if the folder cannot be used.
    pub fn look(&mut self) -> io::Result<Survey> {
        self.folder.light_beacon()?;
        self.started = self.started.min(SystemTime::now());
        let (mut survey, mut former) = (Survey::default(), std::mem::take(&mut self.known));
        for entry in fs::read_dir(&self.folder.0)?.take(MOST_ENTRIES).flatten() {
            let (Ok(name), Ok(metadata)) =
                (entry.file_name().into_string(), fs::symlink_metadata(entry.path()))
            else {
                continue;
            };
            // What was written before the start may be the last words of a killed host.
            let is_news = metadata.modified().is_ok_and(|time| time >= self.started);
            match is_report_name(&name) {
                false => {}
                // A host that was only held up writes it again.
                true if !is_fresh(&metadata) => self.folder.remove(&name),
                true if !is_news => {}
                true if self.known.len() == MOST_HOSTS => survey.unlisted_hosts += 1,
                true => match self.read(&name) {
                    Ok(host) => _ = self.known.insert(name, host),
                    Err(Refusal::OtherVersion) => survey.other_versions += 1,
                    Err(Refusal::Damaged) => self.known.extend(former.remove_entry(&name)),
                },
            }
        }
        survey.hosts.extend(self.known.values().cloned());
        survey.hosts.sort_by_key(|host| host.pid);
        Ok(survey)
    }

    /// Looks for a second, so that every host has answered.
    pub fn snapshot(mut self) -> io::Result<Survey> {
        for _ in 0..SNAPSHOT_LOOKS {
            self.look()?;
            thread::sleep(Self::PERIOD);
        }
        self.look()
    }

    fn read(&self, name: &str) -> Result<Host, Refusal> {
        wire::decode(&self.folder.read(name).or(Err(Refusal::Damaged))?)
    }
}

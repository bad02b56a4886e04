//! Unity's parameters are all numbers, so a script gives each file a number, which a plugin's `file` picks.

use std::collections::BTreeMap;
use std::sync::{Arc, Mutex, Weak};

use imago_core::Preset;

use crate::ErrorKind;
use crate::error::{Result, on_large_stack};
use crate::instance::lock;
use crate::offer::read_bytes;
use crate::plugin::Plugin;
use crate::plugin::knobs::{FILE, MOST_FILES};

struct Shelf {
    files: BTreeMap<usize, Preset>,
    /// A mixer's plugins are made before any script runs, so a file must reach those that already wait for it.
    plugins: Vec<Weak<Plugin>>,
}

static SHELF: Mutex<Shelf> = Mutex::new(Shelf { files: BTreeMap::new(), plugins: Vec::new() });

/// Hands a plugin the file that it has just picked, now and whenever that changes.
pub(super) fn follow(plugin: &Arc<Plugin>) -> Result {
    let mut shelf = lock(&SHELF);
    shelf.plugins.retain(|other| other.strong_count() > 0 && other.as_ptr() != Arc::as_ptr(plugin));
    shelf.plugins.push(Arc::downgrade(plugin));
    plugin.set_file(shelf.files.get(&(plugin.get(FILE) as usize)).cloned())
}

/// With no bytes, frees the number.
pub(crate) fn set_file(number: usize, bytes: &[u8]) -> Result {
    if !(1..=MOST_FILES).contains(&number) {
        return Err(ErrorKind::Argument.saying("a file's number must be from 1 to 99"));
    }
    let file = (!bytes.is_empty()).then(|| on_large_stack(|| read_bytes(bytes))).transpose()?;
    let mut shelf = lock(&SHELF);
    let alive = shelf.plugins.iter().filter_map(Weak::upgrade);
    let waiting: Vec<_> = alive.filter(|plugin| plugin.get(FILE) as usize == number).collect();
    match &file {
        Some(file) => {
            waiting.iter().try_for_each(|plugin| plugin.instance.offer.accept(file))?;
            shelf.files.insert(number, file.clone())
        }
        None => shelf.files.remove(&number),
    };
    waiting.iter().try_for_each(|plugin| plugin.set_file(file.clone()))
}

use std::fs::{self, Permissions};
use std::os::unix::fs::{PermissionsExt, symlink};
use std::process::Command;

use super::{Place, VERSION_1};
use crate::folder::BEACON;

#[test]
fn what_is_made_is_the_users_alone() {
    let place = Place::new();
    place.inspector().look().unwrap();
    place.folder().write("a", VERSION_1).unwrap();
    let mode = |name| fs::metadata(place.path().join(name)).unwrap().permissions().mode() & 0o777;
    assert_eq!(["", BEACON, "a"].map(mode), [0o700, 0o600, 0o600]);
}

#[test]
fn an_open_or_linked_folder_is_refused_by_both_sides() {
    let place = Place::new();
    let assert_refused = |cause| {
        assert!(!place.folder().is_beacon_lit() && place.folder().write("a", VERSION_1).is_err());
        let error = place.inspector().look().unwrap_err().to_string();
        assert!(error.contains(cause) && error.contains(place.path().to_str().unwrap()), "{error}");
    };
    place.inspector().look().unwrap();
    assert!(place.folder().is_beacon_lit());
    fs::set_permissions(place.path(), Permissions::from_mode(0o750)).unwrap();
    assert_refused("other users");

    let elsewhere = place.0.path().join("elsewhere");
    fs::set_permissions(place.path(), Permissions::from_mode(0o700)).unwrap();
    fs::rename(place.path(), &elsewhere).unwrap();
    symlink(elsewhere, place.path()).unwrap();
    assert_refused("a link");
}

#[test]
fn links_and_pipes_in_it_are_neither_written_nor_read() {
    let place = Place::new();
    place.inspector().look().unwrap();
    let precious = place.0.path().join("precious");
    fs::write(&precious, "a song").unwrap();
    fs::set_permissions(&precious, Permissions::from_mode(0o600)).unwrap();
    let assert_refused = |name| {
        assert!(place.folder().write(name, VERSION_1).is_err() && place.folder().read(name).is_err());
        assert_eq!(fs::read(&precious).unwrap(), b"a song");
    };
    symlink(&precious, place.path().join("soft")).unwrap();
    assert_refused("soft");
    fs::hard_link(&precious, place.path().join("hard")).unwrap();
    assert_refused("hard");
    assert!(Command::new("mkfifo").arg("-m600").arg(place.path().join("pipe")).status().unwrap().success());
    assert_refused("pipe");
}

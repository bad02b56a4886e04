//! The Linux archive and package, as a user receives them.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use tempfile::TempDir;

use crate::support::bundle::{BUNDLED, MANIFEST, bundle};
use crate::support::process::{output_of, require};

fn download(ending: &str) -> PathBuf {
    let sums = fs::read_to_string(BUNDLED.join("SHA256SUMS")).unwrap();
    BUNDLED.join(&sums.lines().find(|line| line.ends_with(ending)).unwrap()[66..])
}

fn assert_renders_a_score(command: &Path) {
    let elsewhere = TempDir::new().unwrap();
    let words = ["render", "score", "--preset", "Boss Fight", "--seconds", "1", "-o", "boss.wav"];
    output_of(Command::new(command).current_dir(&elsewhere).args(words));
    let mut samples =
        hound::WavReader::open(elsewhere.path().join("boss.wav")).unwrap().into_samples::<f32>();
    assert!(samples.any(|sample| sample.unwrap() > 0.01));
}

#[test]
fn the_archive_has_its_checksum_both_formats_and_the_notices() {
    output_of(Command::new("sha256sum").current_dir(&*BUNDLED).args(["--check", "--strict", "SHA256SUMS"]));
    let folder = TempDir::new().unwrap();
    output_of(
        Command::new("tar")
            .current_dir(&folder)
            .args(["--strip-components=1", "-xf"])
            .arg(download(".tar.gz")),
    );
    let read = |name: &str| fs::read(folder.path().join(name)).unwrap();
    let library = fs::read(bundle("clap")).unwrap();
    assert!(library.len() <= 20_000_000, "{} bytes", library.len());
    assert!(read("Imago.clap") == library);
    assert!(read(&format!("Imago.vst3/Contents/{}-linux/Imago.so", std::env::consts::ARCH)) == library);
    assert_renders_a_score(&folder.path().join("imago"));

    let notices = String::from_utf8(read("manual/THIRD-PARTY-NOTICES.txt")).unwrap();
    for part in
        ["\nnice-plug v", "\nsymphonia v", "Mozilla Public License Version 2.0", "SIL OPEN FONT LICENSE"]
    {
        assert!(notices.contains(part), "{part}");
    }
    assert!(!notices.contains("proptest v"), "it lists what only the tests use");
}

#[test]
fn dpkg_installs_the_package_and_removes_all_of_it() {
    if !require(Command::new("dpkg-deb").arg("--version"), "only then is a .deb made") {
        return;
    }
    let root = TempDir::new().unwrap();
    let at = |path: &str| root.path().join(path);
    fs::create_dir_all(at("var/lib/dpkg")).unwrap();
    let dpkg = || {
        let mut command = Command::new("dpkg");
        command.arg("--root").arg(root.path()).arg("--log").arg(at("var/log"));
        command.args(["--force-not-root", "--force-depends", "--force-bad-path"]);
        command
    };
    output_of(dpkg().arg("--install").arg(download(".deb")));
    assert!(
        output_of(dpkg().args(["--status", "imago"])).contains(&format!("Version: {}\n", MANIFEST.version))
    );
    for path in ["lib/clap/Imago.clap", "lib/vst3/Imago.vst3/Contents", "bin/imago-app", "share/zsh"] {
        assert!(at("usr").join(path).exists(), "{path}");
    }
    assert_renders_a_score(&at("usr/bin/imago"));
    output_of(dpkg().args(["--remove", "imago"]));
    assert!(!at("usr").exists());
}

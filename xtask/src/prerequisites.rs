//! Installs what the tests and the linters need beyond Rust.

use std::fs;
use std::path::PathBuf;
use std::process::Command;

use anyhow::{Context, Result, ensure};

use crate::command::{read, run, succeeds};
use crate::workspace::Workspace;

/// A screen in memory, a hand on its mouse, and what the editor loads in order to draw there.
pub(crate) const WINDOW_PACKAGES: &[&str] = &[
    "xvfb",
    "xdotool",
    "libgl1",
    "libegl1",
    "libgl1-mesa-dri",
    "libglx-mesa0",
    "libx11-6",
    "libx11-xcb1",
    "libxcb1",
    "libxcursor1",
    "libxkbcommon-x11-0",
];

/// What pedalboard's wheel links against.
pub(crate) const PEDALBOARD_PACKAGES: &[&str] = &["libatomic1"];

/// Installs those of the Debian packages that are missing. On other systems it does nothing.
pub(crate) fn system_packages(packages: &[&str]) -> Result<()> {
    if !succeeds(Command::new("apt-get").arg("--version")) {
        return Ok(());
    }
    let missing: Vec<_> = packages.iter().copied().filter(|package| !is_installed(package)).collect();
    if missing.is_empty() {
        return Ok(());
    }
    let list = missing.join(" ");
    eprintln!("Installing {list}");
    run(apt_get().arg("update"))
        .and_then(|()| run(apt_get().args(["install", "--yes", "--no-install-recommends"]).args(&missing)))
        .with_context(|| format!("install these packages as root: {list}"))
}

fn is_installed(package: &str) -> bool {
    read(Command::new("dpkg-query").args(["--show", "--showformat=${db:Status-Status}\n", package]))
        .is_ok_and(|statuses| statuses.lines().any(|status| status == "installed"))
}

fn apt_get() -> Command {
    let is_root = read(Command::new("id").arg("-u")).is_ok_and(|id| id.trim() == "0");
    let mut command = Command::new(if is_root { "env" } else { "sudo" });
    command.args(["DEBIAN_FRONTEND=noninteractive", "apt-get", "--quiet", "-oDPkg::Lock::Timeout=300"]);
    command
}

/// The Python of a folder in `target`, with the packages that a file in `tests/` pins.
pub(crate) fn python(workspace: &Workspace, folder: &str, requirements: &str) -> Result<PathBuf> {
    let venv = workspace.target.join(folder);
    let python = venv.join(if cfg!(windows) { "Scripts/python.exe" } else { "bin/python" });
    let pip = || {
        let mut command = Command::new(&python);
        command.args(["-m", "pip"]);
        command
    };
    if !succeeds(pip().arg("--version")) {
        let system_python = || Command::new(if cfg!(windows) { "python" } else { "python3" });
        let can_make_venv = || succeeds(system_python().args(["-c", "import ensurepip, venv"]));
        if !can_make_venv() {
            system_packages(&["python3-venv"])?;
        }
        ensure!(can_make_venv(), "there is no Python 3 with the venv module");
        run(system_python().args(["-m", "venv", "--clear"]).arg(&venv))?;
    }

    // A copy of the list records what is installed, so that later runs need no network.
    let (wanted, installed) = (workspace.root.join("tests").join(requirements), venv.join(requirements));
    if fs::read(&installed).ok() != Some(fs::read(&wanted)?) {
        eprintln!("Installing tests/{requirements} into {}", venv.display());
        run(pip().args(["install", "--quiet", "--requirement"]).arg(&wanted))?;
        fs::copy(wanted, installed)?;
    }
    Ok(python)
}

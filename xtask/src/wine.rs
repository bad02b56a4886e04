//! `cargo xtask wine`: the Windows installer's whole life, in a Wine prefix that is thrown away.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, ensure};

use crate::bundle::{Options, bundle};
use crate::command::{read, run};
use crate::prerequisites::{WINDOW_PACKAGES, system_packages};
use crate::replace::{files_in, write};
use crate::workspace::Workspace;
use crate::{cross, package};

const PRESET: &str = "version = 1\ninstrument = \"bob\"\nname = \"My Own\"\n";
/// Rust's standard library takes its random numbers from a library that Wine 8 lacks.
const RANDOM_SOURCE: &str = "#include <windows.h>\n#include <ntsecapi.h>\n\
    __declspec(dllexport) BOOL WINAPI ProcessPrng(PBYTE bytes, SIZE_T count) { return RtlGenRandom(bytes, count); }\n";

struct Wine {
    prefix: PathBuf,
}

impl Wine {
    /// Runs a program on a screen in memory, waits for all that it starts, and returns what it printed.
    fn run(&self, program: impl AsRef<Path>, arguments: &[&str]) -> Result<String> {
        let mut command = Command::new("xvfb-run");
        command.args(["--auto-servernum", "--server-args=-screen 0 1600x1000x24"]);
        command.args(["sh", "-c", "wine \"$@\"; status=$?; wineserver --wait; exit $status", "wine"]);
        command.env("WINEPREFIX", &self.prefix).env("WINEDEBUG", "-all").env_remove("IMAGO_PRESETS");
        command.env("WINEDLLOVERRIDES", "mscoree=;mshtml=;winemenubuilder.exe=");
        read(command.arg(program.as_ref()).args(arguments))
    }

    fn at(&self, path: &str) -> PathBuf {
        self.prefix.join("drive_c").join(path)
    }
}

pub(crate) fn trial(workspace: &Workspace) -> Result<()> {
    system_packages(&[WINDOW_PACKAGES, &["wine", "wine64", "nsis", "xauth"]].concat())?;
    let options = Options { target: Some(cross::WINDOWS.into()), ..Options::default() };
    let (bundled, built) = bundle(workspace, options, &["imago-trial-host"])?;
    let setup = bundled.folder.join(format!("{}-setup.exe", package::stem(&bundled)));

    let scratch = tempfile::tempdir()?;
    let wine = Wine { prefix: scratch.path().join("prefix") };
    wine.run("wineboot", &["--init"])?;
    let (source, library) =
        (scratch.path().join("random.c"), wine.at("windows/system32/bcryptprimitives.dll"));
    if !library.exists() {
        write(&source, RANDOM_SOURCE)?;
        run(Command::new("x86_64-w64-mingw32-gcc").arg("-shared").arg(source).arg("-o").arg(library))?;
    }
    let (programs, menu) = (wine.at("Program Files"), wine.at("ProgramData"));
    let installed = || -> Result<_> { Ok([files_in(&programs)?, files_in(&menu)?].concat()) };
    let before = installed()?;

    wine.run(&setup, &["/S"])?;
    let user = fs::read_dir(wine.at("users"))?.flatten().find(|user| user.file_name() != "Public");
    let preset =
        user.context("Wine has no user")?.path().join("AppData/Roaming/Imago/presets/bob/My Own.toml");
    write(&preset, PRESET)?;
    let (after, clap) = (installed()?, programs.join("Common Files/CLAP/Imago.clap"));
    write(&clap, "an older version")?;
    write(&programs.join("Imago/manual/docs/older.md"), "a page of an older version")?;
    wine.run(&setup, &["/S"])?;
    ensure!(installed()? == after, "the upgrade left other files than the first installation");
    ensure!(
        fs::read(clap)? == fs::read(bundled.folder.join("Imago.clap"))?,
        "the upgrade kept the old plugin"
    );
    let presets = wine.run(programs.join("Imago/imago.exe"), &["presets", "bob"])?;
    ensure!(
        presets.lines().any(|name| name == "My Own"),
        "the user's preset is not listed after the upgrade"
    );
    println!("Installed and upgraded {} files, and the user's preset is listed.", after.len() - before.len());

    print!("{}", wine.run(built.join("imago-trial-host.exe"), &[])?);

    wine.run(programs.join("Imago/uninstall.exe"), &["/S"])?;
    ensure!(installed()? == before && !programs.join("Imago").exists(), "the uninstaller left files behind");
    ensure!(fs::read_to_string(preset)? == PRESET, "the uninstaller changed the user's preset");
    println!("Uninstalled, and the user's preset is still there.");
    Ok(())
}

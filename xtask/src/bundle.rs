//! `cargo xtask bundle`.

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, bail, ensure};
use imago_manifest::Manifest;

use crate::command::run;
use crate::layout::{self, Format};
use crate::platform::{Platform, System};
use crate::replace::{copy, replace};
use crate::workspace::Workspace;
use crate::{compile, game, package};

#[derive(Debug, Default, PartialEq)]
pub(crate) struct Options {
    pub(crate) target: Option<String>,
    /// Identities in the macOS keychain, for the code and for the installer.
    pub(crate) sign: Option<String>,
    pub(crate) sign_installer: Option<String>,
}

impl Options {
    pub(crate) fn parse(arguments: &[OsString]) -> Result<Self> {
        let (mut options, mut words) = (Self::default(), arguments.iter().map(|it| it.to_string_lossy()));
        while let Some(word) = words.next() {
            let (flag, joined) =
                word.split_once('=').map_or((&*word, None), |(flag, it)| (flag, Some(it.into())));
            let place = match flag {
                "--target" => &mut options.target,
                "--sign" => &mut options.sign,
                "--sign-installer" => &mut options.sign_installer,
                _ => bail!("bundle takes --target, --sign and --sign-installer, but not `{flag}`"),
            };
            *place = Some(
                joined.or_else(|| words.next()).with_context(|| format!("{flag} needs a value"))?.into(),
            );
        }
        Ok(options)
    }
}

/// A folder of bundles and programs for one platform.
pub(crate) struct Bundled {
    pub(crate) manifest: Manifest,
    pub(crate) platform: Platform,
    pub(crate) options: Options,
    pub(crate) folder: PathBuf,
}

impl Bundled {
    /// Has `make` create a file or folder, which then takes the place of the last one.
    pub(crate) fn place(&self, name: &str, make: impl FnOnce(&Path) -> Result<()>) -> Result<()> {
        let destination = self.folder.join(name);
        replace(&destination, make)?;
        println!("Bundled {}", destination.display());
        Ok(())
    }

    /// Apple silicon loads no unsigned code; without an identity, the signature is ad hoc.
    pub(crate) fn sign(&self, path: &Path) -> Result<()> {
        if self.platform.system != System::MacOs {
            return Ok(());
        }
        let mut command = Command::new("codesign");
        command.args(["--force", "--sign", self.options.sign.as_deref().unwrap_or("-")]);
        if self.options.sign.is_some() {
            // Notarisation asks for both.
            command.args(["--timestamp", "--options", "runtime"]);
        }
        run(command.arg(path))
    }

    pub(crate) fn command_name(&self) -> String {
        self.platform.system.program("imago")
    }

    pub(crate) fn app_name(&self) -> String {
        match self.platform.system {
            System::MacOs => format!("{}.app", self.manifest.name),
            system => system.program("imago-app"),
        }
    }
}

/// The bundles, the games' libraries and the installers.
pub(crate) fn bundle(workspace: &Workspace, options: Options, extras: &[&str]) -> Result<(Bundled, PathBuf)> {
    let (bundled, built) = plugins_and_programs(workspace, options, extras)?;
    game::bundle(workspace, &bundled, &compile::game(workspace, &bundled.platform)?)?;
    package::package(workspace, &bundled)?;
    Ok((bundled, built))
}

/// Also returns the folder that Cargo built into.
pub(crate) fn plugins_and_programs(
    workspace: &Workspace,
    options: Options,
    extras: &[&str],
) -> Result<(Bundled, PathBuf)> {
    let platform = options.target.as_deref().map_or_else(Platform::current, Platform::of)?;
    let system = platform.system;
    let is_for_mac = system == System::MacOs;
    ensure!(!is_for_mac || System::current()? == system, "macOS bundles can be made only on a Mac");
    ensure!(
        is_for_mac || (&options.sign, &options.sign_installer) == (&None, &None),
        "only macOS bundles are signed"
    );
    let folder =
        options.target.as_ref().map_or(workspace.bundled(), |it| workspace.target.join(it).join("bundled"));
    let bundled = Bundled { manifest: Manifest::load(&workspace.root)?, platform, options, folder };
    let built = compile::programs(workspace, &bundled.platform, extras)?;
    lay_out(&bundled, &built, |path| bundled.sign(path))?;
    Ok((bundled, built))
}

pub(crate) fn lay_out(bundled: &Bundled, built: &Path, sign: impl Fn(&Path) -> Result<()>) -> Result<()> {
    let Bundled { manifest, platform, .. } = bundled;
    let library = built.join(platform.system.library("imago_plugin"));
    for format in Format::ALL {
        bundled.place(&format.file_name(manifest), |path| {
            layout::write(manifest, format, platform, &library, path).and_then(|()| sign(path))
        })?;
    }
    let command = bundled.command_name();
    bundled.place(&command, |path| copy(&built.join(&command), path).and_then(|()| sign(path)))?;
    let app = built.join(platform.system.program("imago-app"));
    bundled.place(&bundled.app_name(), |path| match platform.system {
        System::MacOs => layout::write_app(manifest, &app, path).and_then(|()| sign(path)),
        _ => copy(&app, path),
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn parse(words: &[&str]) -> Result<Options, String> {
        Options::parse(&words.iter().map(OsString::from).collect::<Vec<_>>())
            .map_err(|error| error.to_string())
    }

    #[test]
    fn flags_take_their_values_either_way_and_mistakes_are_named() {
        let (target, sign) = (Some("t".into()), Some("Us: a=b".into()));
        assert_eq!(
            parse(&["--target=t", "--sign", "Us: a=b"]),
            Ok(Options { target, sign, sign_installer: None })
        );
        assert_eq!(parse(&["--target"]), Err("--target needs a value".into()));
        assert!(parse(&["--release"]).unwrap_err().contains("not `--release`"));
    }
}

//! The `.pkg`.

use std::path::Path;
use std::process::Command;

use anyhow::Result;

use super::{Installer, stem};
use crate::bundle::Bundled;
use crate::command::run;
use crate::install::plugin_folder;
use crate::layout::Format;
use crate::platform::System;
use crate::replace::{copy, write};

pub(super) fn installer(bundled: &Bundled) -> Installer {
    let remedy = "run `xcode-select --install`";
    Installer { file_name: format!("{}.pkg", stem(bundled)), tool: "pkgbuild", remedy, make }
}

fn make(bundled: &Bundled, contents: &Path, work: &Path, package: &Path) -> Result<()> {
    lay_out(bundled, contents, work)?;
    let mut command = Command::new("pkgbuild");
    command
        .current_dir(work)
        .args("--root root --component-plist components.plist --install-location /".split(' '));
    command.args(["--identifier", &bundled.manifest.bundle_id, "--version", &bundled.manifest.version]);
    command.args(bundled.options.sign_installer.iter().flat_map(|identity| ["--sign", identity]));
    run(command.arg(package))
}

/// Writes `root`, which is laid out as the disk will be, and `components.plist`.
pub(super) fn lay_out(bundled: &Bundled, contents: &Path, work: &Path) -> Result<()> {
    let (root, manifest) = (work.join("root"), &bundled.manifest);
    let plugins =
        Format::ALL.map(|format| (plugin_folder(System::MacOs, format), format.file_name(manifest)));
    let mut components = String::new();
    for (folder, name) in plugins.into_iter().chain([("Applications", bundled.app_name())]) {
        copy(&contents.join(&name), &root.join(folder).join(&name))?;
        // Otherwise Installer would update a copy that it finds anywhere, such as in a build folder.
        components += &format!(
            "<dict>\n  <key>RootRelativeBundlePath</key><string>{folder}/{name}</string>\n  \
             <key>BundleIsRelocatable</key><false/>\n  <key>BundleIsVersionChecked</key><false/>\n  \
             <key>BundleOverwriteAction</key><string>upgrade</string>\n</dict>\n"
        );
    }
    copy(&contents.join("imago"), &root.join("usr/local/bin/imago"))?;
    copy(&contents.join("manual"), &root.join("Library/Documentation").join(&manifest.name))?;
    let head = "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<plist version=\"1.0\">";
    write(&work.join("components.plist"), format!("{head}\n<array>\n{components}</array>\n</plist>\n"))
}

//! The `.deb`.

use std::fs;
use std::path::Path;
use std::process::Command;

use anyhow::Result;

use super::{Installer, plain_name};
use crate::bundle::Bundled;
use crate::command::{read, run};
use crate::layout::Format;
use crate::replace::{copy, files_in, write};

/// What the programs link, and what a panel loads when it opens.
const DEPENDS: &str =
    "libgcc-s1, libgl1, libegl1, libx11-6, libx11-xcb1, libxcb1, libxcursor1, libxkbcommon-x11-0";
const RECOMMENDS: &str = "libasound2, xdg-desktop-portal | zenity";
const COMPLETIONS: [(&str, &str); 3] = [
    ("bash", "bash-completion/completions/imago"),
    ("zsh", "zsh/vendor-completions/_imago"),
    ("fish", "fish/vendor_completions.d/imago.fish"),
];

pub(super) fn installer(bundled: &Bundled) -> Installer {
    let file_name =
        format!("{}_{}_{}.deb", plain_name(bundled), bundled.manifest.version, architecture(bundled));
    Installer { file_name, tool: "dpkg-deb", remedy: "install the package `dpkg`", make }
}

fn architecture(bundled: &Bundled) -> &str {
    match bundled.platform.arch.as_str() {
        "x86_64" => "amd64",
        "aarch64" => "arm64",
        "x86" => "i386",
        other => other,
    }
}

fn make(bundled: &Bundled, contents: &Path, root: &Path, package: &Path) -> Result<()> {
    let (name, share) = (plain_name(bundled), root.join("usr/share"));
    for (folder, file) in [
        ("lib/clap", Format::Clap.file_name(&bundled.manifest)),
        ("lib/vst3", Format::Vst3.file_name(&bundled.manifest)),
        ("bin", bundled.command_name()),
        ("bin", bundled.app_name()),
    ] {
        copy(&contents.join(&file), &root.join("usr").join(folder).join(file))?;
    }
    copy(&contents.join("manual"), &share.join("doc").join(&name))?;
    copy(&contents.join("manual/LICENSE-MIT"), &share.join(format!("doc/{name}/copyright")))?;
    write(
        &share.join(format!("icons/hicolor/scalable/apps/{name}.svg")),
        include_str!("../../../assets/icon.svg"),
    )?;
    write(&share.join(format!("applications/{name}.desktop")), menu_entry(bundled))?;
    // Another processor's command cannot be asked for them.
    if bundled.platform.arch == std::env::consts::ARCH {
        for (shell, file) in COMPLETIONS {
            write(
                &share.join(file),
                read(Command::new(root.join("usr/bin/imago")).args(["completions", shell]))?,
            )?;
        }
    }

    let sizes =
        files_in(root)?.into_iter().map(|file| Ok(fs::metadata(root.join(file))?.len().div_ceil(1024)));
    let size_kib = sizes.sum::<Result<u64>>()?;
    write(&root.join("DEBIAN/control"), control(bundled, size_kib))?;
    // Whatever the builder's umask is.
    run(Command::new("chmod").args(["-R", "u+w,go=rX"]).arg(root))?;
    read(
        Command::new("dpkg-deb")
            .args(["--root-owner-group", "-Zxz", "-z1", "--build"])
            .arg(root)
            .arg(package),
    )
    .map(drop)
}

fn menu_entry(bundled: &Bundled) -> String {
    format!(
        "[Desktop Entry]\nType=Application\nName={}\nComment=Generative synthesizers\nExec={}\nIcon={}\n\
         Categories=AudioVideo;Audio;Midi;\n",
        bundled.manifest.name,
        bundled.app_name(),
        plain_name(bundled),
    )
}

pub(super) fn control(bundled: &Bundled, size_kib: u64) -> String {
    // Programs run on the C library that they were linked with, or a later one.
    let libc = read(Command::new("getconf").arg("GNU_LIBC_VERSION")).unwrap_or_default();
    let libc =
        libc.trim().strip_prefix("glibc ").map(|version| format!(" (>= {version})")).unwrap_or_default();
    // A line break in a description would start another field.
    let lines = bundled.manifest.plugins.iter().map(|plugin| {
        let line = format!("{}: {}", plugin.name, plugin.description);
        format!("  {}\n", line.split_whitespace().collect::<Vec<_>>().join(" "))
    });
    format!(
        "Package: {}\nVersion: {}\nArchitecture: {}\nMaintainer: {}\nInstalled-Size: {size_kib}\n\
         Depends: libc6{libc}, {DEPENDS}\nRecommends: {RECOMMENDS}\nSection: sound\nPriority: optional\n\
         Description: generative synthesizers as CLAP and VST3 plugins\n \
         With a standalone app, and a command that renders them offline.\n .\n{}",
        plain_name(bundled),
        bundled.manifest.version,
        architecture(bundled),
        bundled.manifest.vendor,
        lines.collect::<String>(),
    )
}
